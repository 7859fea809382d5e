"""Takes a bare draft to a whole one: its method, its missing inputs and its compared power."""

from __future__ import annotations

from dataclasses import replace
from enum import IntEnum

from rfaudit_checks.engine import by_method
from rfaudit_checks.engine.by_method import Case
from rfaudit_checks.engine.fcc_exemptions import ONE_MW
from rfaudit_ingest.binding import fit
from rfaudit_ingest.binding.compared_power import take_compared_power
from rfaudit_ingest.binding.draft import Draft
from rfaudit_ingest.binding.inputs.choices import Choices, is_printed
from rfaudit_ingest.binding.inputs.completion import complete
from rfaudit_ingest.binding.inputs.scope import Scope
from rfaudit_ingest.binding.kinds import METHODS_WITHOUT_DISTANCE
from rfaudit_ingest.binding.methods import candidate_methods, is_named_anywhere, is_named_in_row
from rfaudit_ingest.binding.setting import Setting
from rfaudit_ingest.binding.tags import tags_with_heading
from rfaudit_ingest.candidates.model import Candidate
from rfaudit_ingest.text.concepts import Concept
from rfaudit_warehouse.records import Citation, Method, Role, Tier
from rfaudit_warehouse.units import Dimension


class _Support(IntEnum):
    """How well a method explains the printed limit."""

    NONE = 0
    POSSIBLE = 1
    LIKELY = 2
    SURE = 3


def settle(
    draft: Draft, scope: Scope, local: Choices | None = None, method: Method | None = None
) -> Draft | None:
    """None where no rule that we know has a result of this kind."""
    methods = [method] if method else candidate_methods(draft, scope.setting)
    best, best_support = None, _Support.NONE
    for candidate in methods:
        trial = complete(replace(draft, method=candidate), scope, local or {})
        support = _support(trial, scope.setting)
        if best is None or support > best_support:
            best, best_support = trial, support
        if support is _Support.SURE:
            break
    if best is not None and best.result is None and best.has_limit_in(Dimension.POWER):
        take_compared_power(best)
    return best


def _support(draft: Draft, setting: Setting) -> _Support:
    if draft.limit is None:
        return _Support.SURE
    if draft.method is Method.FCC_EXEMPT_1MW and draft.limit.base == ONE_MW:
        return _Support.SURE
    if draft.method is Method.KDB_60_OVER_F:
        if is_named_in_row(draft):
            return _Support.SURE
        is_outdated = Citation.KDB_D01_V06 in setting.cited
        if is_outdated and not is_named_anywhere(draft.method, setting):
            return _Support.NONE
    case = fit.fitting_case(draft, setting)
    if case is None:
        return _support_despite_limit(draft, draft.limit, setting)
    return _Support.SURE if _is_claimed(case, draft, setting) else _Support.LIKELY


def _support_despite_limit(draft: Draft, limit: Candidate, setting: Setting) -> _Support:
    is_named = is_named_anywhere(draft.method, setting)
    if draft.method in METHODS_WITHOUT_DISTANCE:
        # Only words can speak for these.
        if is_named_in_row(draft):
            return _Support.LIKELY
        return _Support.POSSIBLE if is_named else _Support.NONE
    distance = draft.first(Role.DISTANCE)
    if distance is not None and not is_printed(distance):
        return _Support.NONE
    return _Support.POSSIBLE if is_named or _is_in_range(draft, limit, setting) else _Support.NONE


def _is_in_range(draft: Draft, limit: Candidate, setting: Setting) -> bool:
    cases = list(fit.cases_of(draft, setting, limit.dimension))
    return not cases or any(by_method.limit_of(case).value is not None for case in cases)


def _is_claimed(case: Case, draft: Draft, setting: Setting) -> bool:
    """A laxer limit than the usual one takes words that claim it."""
    words = draft.tags | tags_with_heading(draft.statement)
    if case.is_extremity and Concept.EXTREMITY not in words:
        return False
    return case.tier is Tier.GENERAL or Concept.OCCUPATIONAL in words or setting.tier is case.tier
