"""Takes a bare draft to a whole one: its method, its missing inputs and its compared power."""

from __future__ import annotations

from dataclasses import replace

from rfaudit_checks.engine import by_method
from rfaudit_ingest.assembly import fit
from rfaudit_ingest.assembly.draft import Draft, Setting
from rfaudit_ingest.assembly.facts import Slot
from rfaudit_ingest.assembly.methods import candidate_methods, compared_power, is_named
from rfaudit_ingest.assembly.scope import Choice, Scope
from rfaudit_warehouse.records import Citation, Method, Role, Tier
from rfaudit_warehouse.units import Dimension

_SURE = 3
# These take no distance, so only words can speak for them where the limit is wrong.
_NAMED_BY = {Method.FCC_EXEMPT_1MW: "one_milliwatt", Method.KDB_60_OVER_F: "sixty_over_f"}


def settle(
    draft: Draft,
    scope: Scope,
    local: dict[Slot, Choice] | None = None,
    method: Method | None = None,
) -> Draft | None:
    """None where no rule that we know has a result of this kind."""
    methods = [method] if method else candidate_methods(draft, scope.setting)
    best, best_rank = None, -1
    for candidate in methods:
        trial = scope.complete(replace(draft, method=candidate), local)
        if (rank := _rank(trial, scope.setting)) > best_rank:
            best, best_rank = trial, rank
        if rank == _SURE:
            break
    if (
        best is not None
        and best.result is None
        and best.limit is not None
        and best.limit.dimension is Dimension.POWER
    ):
        power = compared_power(best)
        best.result = power.as_role(Role.RESULT) if power else None
    return best


def _is_in_range(draft: Draft, setting: Setting) -> bool:
    cases = list(fit.cases_of(draft, setting, draft.limit.dimension)) if draft.limit else []
    return not cases or any(by_method.limit_of(case).value is not None for case in cases)


def _rank(draft: Draft, setting: Setting) -> int:
    """How well the method explains the printed limit, up to `_SURE`."""
    if draft.limit is None or (draft.method is Method.FCC_EXEMPT_1MW and draft.limit.base == 1):
        return _SURE
    if draft.method is Method.KDB_60_OVER_F and "sixty_over_f" in draft.tags | draft.record.tags:
        return _SURE
    is_outdated = Citation.KDB_D01_V06 in setting.cited and "sixty_over_f" not in setting.words
    if draft.method is Method.KDB_60_OVER_F and is_outdated:
        return 0
    distance = draft.first(Role.DISTANCE)
    is_placed = distance is None or distance.quantity.step > 0
    case = fit.fitting_case(draft, setting)
    if case is None and draft.method in _NAMED_BY:
        word = _NAMED_BY[draft.method]
        return 2 if word in draft.tags | draft.record.tags else int(word in setting.words)
    if case is None:
        return int(is_placed and (_is_in_range(draft, setting) or is_named(draft.method, setting)))
    words = draft.tags | draft.record.tags | draft.record.context.tags
    is_plain = (not case.is_extremity or "extremity" in words) and (
        case.tier is Tier.GENERAL or "occupational" in words or setting.tier is case.tier
    )
    return _SURE if is_plain else _SURE - 1
