"""Conclusions and summaries that repeat a result."""

from __future__ import annotations

from rfaudit_ingest.assembly.agreement import agree, is_printed_among, sole_figure
from rfaudit_ingest.assembly.draft import Draft
from rfaudit_ingest.readings.model import Reading, Record
from rfaudit_warehouse.records import Role
from rfaudit_warehouse.units import Dimension


def quoted_draft(draft: Draft, drafts: list[Draft], has_own_power: bool) -> Draft | None:
    """The evaluation that `draft` only repeats, if there is one."""

    def closeness(other: Draft) -> tuple[bool, bool, float, int]:
        return (
            other.method is draft.method,
            agree(other.limit, draft.limit),
            draft.subject.likeness(other.subject),
            -abs(other.record.order - draft.record.order),
        )

    same = [other for other in drafts if _may_quote(draft, other, has_own_power)]
    return max(same, key=closeness, default=None)


def attach_quote(draft: Draft, record: Record, result: Reading, limit: Reading | None) -> None:
    draft.refer_to(result, Role.QUOTED_RESULT)
    if limit is not None and is_printed_among(limit, record.readings):
        draft.refer_to(limit, Role.QUOTED_LIMIT)
    distances = [
        r for r in record.all(Role.DISTANCE) if not r.tags & {"restates", "rule", "guessed"}
    ]
    if result.dimension is not Dimension.LENGTH and (distance := sole_figure(distances)):
        draft.refer_to(distance, Role.QUOTED_DISTANCE)


def _may_quote(draft: Draft, other: Draft, has_own_power: bool) -> bool:
    if not agree(draft.result, other.result) or _applies_other_rule(draft, other):
        return False
    if other.subject.conflicts_with(draft.subject):
        return not has_own_power and not draft.has_result_in(Dimension.POWER)
    return not (has_own_power and _is_second_working(draft, other))


def _applies_other_rule(draft: Draft, other: Draft) -> bool:
    if other.method is draft.method or not draft.has_own_limit() or agree(other.limit, draft.limit):
        return False
    if other.method.is_ised != draft.method.is_ised:
        return True
    return draft.has_result_in(Dimension.POWER) and not other.is_row


def _is_second_working(draft: Draft, other: Draft) -> bool:
    """Another list or equation, which happens to come to the same result."""
    if draft.is_row or other.is_row or other.record is draft.record:
        return False
    return bool(draft.anchor.tags & {"listed", "worked"}) and "pass" not in draft.record.tags
