"""Limits in running text that no evaluation has taken, and that may contradict one."""

from __future__ import annotations

from itertools import pairwise

from rfaudit_ingest.assembly import fit
from rfaudit_ingest.assembly.draft import Draft, readings_of
from rfaudit_ingest.assembly.elsewhere.repeats import is_among
from rfaudit_ingest.assembly.kinds import is_flat_limit
from rfaudit_ingest.assembly.setting import Setting
from rfaudit_ingest.assembly.tags import tags_with_heading
from rfaudit_ingest.readings.model import Reading, Record
from rfaudit_warehouse.records import Method, Origin, Role
from rfaudit_warehouse.units import Dimension

CLOSING_REACH_RECORDS = 3


def add_stray_limits(records: list[Record], drafts: list[Draft], setting: Setting) -> None:
    """A density limit stated in a sentence, which is right for no evaluation."""
    limited = [draft for draft in drafts if draft.method in fit.METHODS_WITH_GAIN]
    if not limited:
        return
    known = [r for r in readings_of(limited) if r.dimension is Dimension.DENSITY]
    for record in records:
        if record.table is not None or tags_with_heading(record) & {"example", "foreign", "sum"}:
            continue
        for limit in record.all(Role.LIMIT):
            if _is_stated_density_limit(limit, record) and not is_among(limit, known):
                _attach_if_wrong(limit, record, limited, setting)


def _is_stated_density_limit(limit: Reading, record: Record) -> bool:
    if limit.dimension is not Dimension.DENSITY or limit.tags & {"rule", "restates", "operand"}:
        return False
    return "limit" in limit.tags | record.context.tags or "worked" in limit.tags


def _attach_if_wrong(limit: Reading, record: Record, drafts: list[Draft], setting: Setting) -> None:
    meant = [
        d for d in drafts if not d.subject.conflicts_with(limit.subject) and d.first(Role.FREQUENCY)
    ]
    if not meant or any(_is_a_limit_for(limit, draft, setting) for draft in meant):
        return
    nearest = min(meant, key=lambda d: (d.limit is not None, abs(d.record.order - record.order)))
    if "ised" in limit.tags | record.context.tags and not nearest.method.is_ised:
        return
    if nearest.limit is None:
        nearest.limit = limit.as_role(Role.LIMIT, Origin.SCOPE)
    elif not is_flat_limit(limit.base):
        nearest.refer_to(limit, Role.QUOTED_LIMIT)


def _is_a_limit_for(limit: Reading, draft: Draft, setting: Setting) -> bool:
    trials = (
        Draft(method, draft.record, None, limit, draft.inputs, draft.subject)
        for method in (Method.FCC_MPE, Method.ISED_MPE)
    )
    return any(fit.limit_fits(trial, setting) for trial in trials)


def add_stray_thresholds(records: list[Record], drafts: list[Draft]) -> None:
    """A closing sentence holds the last result to a threshold that no evaluation has."""
    known = readings_of(drafts)
    orders = [*(draft.record.order for draft in drafts), len(records)]
    for draft, (start, next_start) in zip(drafts, pairwise(orders), strict=True):
        if draft.result is None or draft.result.dimension not in (Dimension.RATIO, Dimension.POWER):
            continue
        closing = records[start : min(start + CLOSING_REACH_RECORDS + 1, next_start)]
        for limit in _limits_in(closing, draft.result.dimension):
            if is_among(limit, known) or not _is_bound_of(draft, limit):
                continue
            if draft.has_own_limit():
                draft.refer_to(limit, Role.QUOTED_LIMIT)
            else:
                draft.limit = limit


def _limits_in(records: list[Record], dimension: Dimension) -> list[Reading]:
    limits = [r for record in records if record.table is None for r in record.all(Role.LIMIT)]
    return [limit for limit in limits if limit.dimension is dimension]


def _is_bound_of(draft: Draft, limit: Reading) -> bool:
    """A number that is only called a threshold counts where a working has no other."""
    if "bound" in limit.tags:
        return True
    is_threshold = not limit.unit and "limit" in limit.tags and "rule" not in limit.tags
    return is_threshold and limit.value != 1 and not draft.is_row and draft.limit is None


def add_worked_thresholds(records: list[Record], drafts: list[Draft]) -> None:
    """A threshold is worked out, and the comparison then prints another."""
    owners = {id(r.quantity): draft for draft in drafts for r in draft.readings()}
    for record in records:
        draft = next(filter(None, (owners.get(id(r.quantity)) for r in record.readings)), None)
        if draft is None or not draft.has_limit_in(Dimension.POWER):
            continue
        for limit in record.all(Role.LIMIT):
            is_loose = id(limit.quantity) not in owners and "rule" not in limit.tags
            if is_loose and limit.dimension is Dimension.POWER and "worked" in limit.tags:
                draft.refer_to(limit, Role.QUOTED_LIMIT)
