"""A duty cycle, loss or tolerance from a note applies to a row only where the row shows it."""

from __future__ import annotations

from rfaudit_ingest.assembly import fit
from rfaudit_ingest.assembly.draft import Draft
from rfaudit_ingest.assembly.facts import Fact
from rfaudit_warehouse.records import Origin, Role

MAX_TRIED = 10


def with_explaining_factors(draft: Draft, facts: list[Fact]) -> Draft:
    if not facts or not (unexplained := _unexplained(draft)):
        return draft
    tried = set()
    for fact in facts:
        factor = fact.main
        key = (factor.role, factor.base)
        if key in tried or len(tried) > MAX_TRIED or (factor.role and draft.first(factor.role)):
            continue
        tried.add(key)
        trial = draft.having([factor.as_role(factor.role, Origin.SCOPE)])
        if (left := _unexplained(trial)) < unexplained:
            draft, unexplained = trial, left
    if unexplained and not fit.result_fits(draft):
        # Two of them may be needed at once, as with a tolerance and a cable loss.
        firsts = {fact.main.role: fact.main for fact in reversed(facts)}
        trial = draft.having(
            [
                r.as_role(role, Origin.SCOPE)
                for role, r in firsts.items()
                if role and not draft.first(role)
            ]
        )
        if fit.result_fits(trial):
            return trial
    return _with_sole_duty_cycle(draft, facts) if unexplained else draft


def _with_sole_duty_cycle(draft: Draft, facts: list[Fact]) -> Draft:
    """An averaged power that the exhibit's only duty cycle does not give needs a look."""
    duties = [fact for fact in facts if fact.main.role is Role.DUTY_CYCLE]
    if (
        not duties
        or draft.first(Role.DUTY_CYCLE)
        or not draft.all(Role.AVERAGE_POWER, Role.AVERAGE_EIRP)
    ):
        return draft
    is_sole = duties[0].main.base != 1 and all(fact.agrees_with(duties[0]) for fact in duties)
    return (
        draft.having([duties[0].main.as_role(Role.DUTY_CYCLE, Origin.ASSUMED)])
        if is_sole
        else draft
    )


def _unexplained(draft: Draft) -> int:
    return fit.unexplained_steps(draft) + (not fit.result_fits(draft))
