"""The log of an exhibit's decisions, each with what became of it."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from enum import StrEnum
from typing import NamedTuple

from rfaudit.review.apply import Reviewed
from rfaudit.review.wording import filing_key_of, subject_of
from rfaudit_warehouse.decisions import Decision, DecisionKind, in_force


class State(StrEnum):
    IN_FORCE = "in force"
    REPLACED = "replaced"  # by a later decision on the same thing
    UNDONE = "undone"
    UNMATCHED = "no longer matches"


class Entry(NamedTuple):
    decision: Decision
    state: State | None  # None for an undo, which only acts on another entry

    @property
    def subject(self) -> str:
        return subject_of(self.decision)

    @property
    def can_be_undone(self) -> bool:
        return self.state not in (None, State.UNDONE)


def history(
    log: Sequence[Decision], reviewed: Reviewed, filing_ids: Collection[str] | None = None
) -> list[Entry]:
    """`filing_ids`, if known, are those of the findings that the exhibit's filings now have."""
    standing = in_force(log)
    states = {decision.decision_id: State.REPLACED for decision in standing}
    latest = {decision.target: decision for decision in standing}
    states |= {decision.decision_id: State.IN_FORCE for decision in latest.values()}
    lost = [*reviewed.unmatched]
    if filing_ids is not None:
        lost += (d for name, d in latest.items() if filing_key_of(d) and name not in filing_ids)
    states |= {decision.decision_id: State.UNMATCHED for decision in lost}
    return [
        Entry(each, None)
        if each.kind is DecisionKind.UNDO
        else Entry(each, states.get(each.decision_id, State.UNDONE))
        for each in log
    ]
