"""Conclusions and summaries that repeat a result."""

from __future__ import annotations

from rfaudit_ingest.binding.agreement import agree, is_printed_among, sole_figure
from rfaudit_ingest.binding.draft import Draft
from rfaudit_ingest.candidates.model import Candidate, Statement
from rfaudit_ingest.text.concepts import Concept, Cue
from rfaudit_warehouse.records import Role
from rfaudit_warehouse.units import Dimension


def quoted_draft(draft: Draft, drafts: list[Draft], has_own_power: bool) -> Draft | None:
    """The evaluation that `draft` only repeats, if there is one."""

    def closeness(other: Draft) -> tuple[bool, bool, float, int]:
        return (
            other.method is draft.method,
            agree(other.limit, draft.limit),
            draft.subject.likeness(other.subject),
            -abs(other.statement.order - draft.statement.order),
        )

    same = [other for other in drafts if _may_quote(draft, other, has_own_power)]
    return max(same, key=closeness, default=None)


def attach_quote(
    draft: Draft, statement: Statement, result: Candidate, limit: Candidate | None
) -> None:
    draft.refer_to(result, Role.QUOTED_RESULT)
    if limit is not None and is_printed_among(limit, statement.candidates):
        draft.refer_to(limit, Role.QUOTED_LIMIT)
    distances = [
        c
        for c in statement.all(Role.DISTANCE)
        if not c.tags & {Cue.RESTATES, Cue.RECITED, Cue.GUESSED}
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
    if draft.is_row or other.is_row or other.statement is draft.statement:
        return False
    return (
        bool(draft.anchor.tags & {Cue.LISTED, Cue.WORKED})
        and Concept.PASS not in draft.statement.tags
    )
