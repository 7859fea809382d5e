"""A duty cycle, loss or tolerance from a note applies to a row only where the row shows it."""

from __future__ import annotations

from rfaudit_ingest.binding import fit
from rfaudit_ingest.binding.draft import Draft
from rfaudit_ingest.binding.facts import Fact
from rfaudit_warehouse.records import AVERAGED_ROLES, Origin, Role

MAX_TRIED = 10


def with_explaining_factors(draft: Draft, facts: list[Fact]) -> Draft:
    if not facts or not (unexplained := _unexplained(draft)):
        return draft
    draft, unexplained = _with_each_that_helps(draft, facts, unexplained)
    if not unexplained:
        return draft
    if not fit.result_fits(draft):
        trial = _with_one_of_each(draft, facts)
        if fit.result_fits(trial):
            return trial
    return _with_sole_duty_cycle(draft, facts)


def _unexplained(draft: Draft) -> int:
    return fit.unexplained_steps(draft) + (not fit.result_fits(draft))


def _with_each_that_helps(draft: Draft, facts: list[Fact], unexplained: int) -> tuple[Draft, int]:
    """Also gives how many figures are still unexplained."""
    tried: set[tuple[Role | None, float]] = set()
    for fact in facts:
        if len(tried) > MAX_TRIED:
            break
        factor = fact.main
        key = (factor.role, factor.base)
        if key in tried or (factor.role and draft.first(factor.role)):
            continue
        tried.add(key)
        trial = draft.having([factor.as_role(factor.role, Origin.SCOPE)])
        if (left := _unexplained(trial)) < unexplained:
            draft, unexplained = trial, left
    return draft, unexplained


def _with_one_of_each(draft: Draft, facts: list[Fact]) -> Draft:
    """Two of them may be needed at once, as with a tolerance and a cable loss."""
    firsts = {fact.main.role: fact.main for fact in reversed(facts)}
    lacking = [factor for role, factor in firsts.items() if role and not draft.first(role)]
    return draft.having([factor.as_role(factor.role, Origin.SCOPE) for factor in lacking])


def _with_sole_duty_cycle(draft: Draft, facts: list[Fact]) -> Draft:
    """An averaged power that the exhibit's only duty cycle does not give needs a look."""
    if draft.first(Role.DUTY_CYCLE) or not draft.all(*AVERAGED_ROLES):
        return draft
    duties = [fact for fact in facts if fact.main.role is Role.DUTY_CYCLE]
    if not duties or duties[0].main.base == 1:
        return draft
    if not all(fact.agrees_with(duties[0]) for fact in duties):
        return draft
    return draft.having([duties[0].main.as_role(Role.DUTY_CYCLE, Origin.ASSUMED)])
