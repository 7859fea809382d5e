"""Reviewers' decisions, and the IDs by which they name a finding, a question or a gap."""

from __future__ import annotations

import datetime
import hashlib
import math
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any, NamedTuple

from rfaudit_warehouse.parts import attachment_of
from rfaudit_warehouse.records import Audit, Exhibit, Figure, Finding, Gap, Role, Severity

# 48 bits: two of a million findings share an ID in about one warehouse out of 500.
FINDING_ID_LENGTH = 12
# Finer than a line of print, and coarse enough that a slightly different box is the same place.
PLACE_GRID_PT = 5
_LONE_SURROGATES = dict.fromkeys(range(0xD800, 0xE000), "\ufffd")  # as the warehouse stores them


class DecisionKind(StrEnum):
    """What a reviewer did."""

    CONFIRM = "confirm"
    DISMISS = "dismiss"  # also closes a question or another gap
    CORRECT = "correct"
    SUPPLY = "supply"
    UNDO = "undo"


def utc_now() -> datetime.datetime:
    return datetime.datetime.now(datetime.UTC).replace(microsecond=0)


@dataclass(frozen=True, slots=True)
class Decision:
    """One entry of the append-only log of what reviewers decided about an exhibit."""

    sha256: str
    kind: DecisionKind
    target: str  # a finding's or gap's ID; the figure or input; for an undo, a decision ID
    reviewer: str
    reason: str = ""
    payload: Mapping[str, Any] = field(default_factory=dict)  # JSON values only
    decided_at: datetime.datetime = field(default_factory=utc_now)
    decision_id: int = 0  # from 1, given when it is stored


def in_force(decisions: Iterable[Decision]) -> list[Decision]:
    """The decisions, given oldest first, without the undos and what they took back."""
    undone: set[str] = set()
    standing = []
    for decision in reversed(list(decisions)):
        if str(decision.decision_id) in undone:
            continue
        if decision.kind is DecisionKind.UNDO:
            undone.add(decision.target)
        else:
            standing.append(decision)
    return standing[::-1]


def verdicts(decisions: Iterable[Decision]) -> dict[str, Decision]:
    """The latest standing confirmation or dismissal for each ID of a finding or gap."""
    kinds = (DecisionKind.CONFIRM, DecisionKind.DISMISS)
    return {decision.target: decision for decision in in_force(decisions) if decision.kind in kinds}


class Ids(NamedTuple):
    findings: list[str]
    gaps: list[str]  # of the open ones; a settled gap carries its own


def finding_ids(audit: Audit) -> list[str]:
    return ids_of(audit).findings


def ids_of(audit: Audit) -> Ids:
    """IDs from the check and the place: no wording or row number enters.

    A question has the ID of the finding that it suspects, so a decision holds for either.
    """
    exhibit, assessment = audit.exhibit, audit.assessment
    taken = {each.gap_id for each in assessment.settled}
    confirmed = [each for each in assessment.settled if each.is_confirmed]
    seen: Counter[str] = Counter()

    def new_id(key: str, part_index: int) -> str:
        key = " ".join(filter(None, (audit.sha256, attachment_of(exhibit, part_index), key)))
        while True:
            seen[key] += 1
            digest = hashlib.sha256(f"{key} {seen[key]}".encode(errors="replace"))
            if (name := digest.hexdigest()[:FINDING_ID_LENGTH]) not in taken:
                return name

    def finding_id(finding: Finding) -> str:
        for index, question in enumerate(confirmed):
            if question.gap.suspected == finding:
                return confirmed.pop(index).gap_id
        return new_id(_finding_key(finding, exhibit), finding.part_index)

    return Ids(
        [finding_id(finding) for finding in assessment.findings],
        [new_id(_gap_key(gap, exhibit), gap.part_index) for gap in assessment.gaps],
    )


def _gap_key(gap: Gap, exhibit: Exhibit) -> str:
    """The migration to schema version 2 spells the same key in SQL."""
    if gap.suspected:
        return _finding_key(gap.suspected, exhibit)
    if gap.box is None or not all(map(math.isfinite, gap.box)):
        return f"gap {gap.page} {gap.text.translate(_LONE_SURROGATES)}"
    return f"gap {gap.page} {[math.floor(pt / PLACE_GRID_PT + 0.5) for pt in gap.box]}"


def _finding_key(finding: Finding, exhibit: Exhibit) -> str:
    parts = [finding.code, str(finding.page), _place(finding.figure)]
    if finding.severity is Severity.CRITICAL:
        parts.append("critical")  # a dismissed error that comes to change the outcome is new
    if finding.evaluation_index is not None:
        evaluation = exhibit.evaluations[finding.evaluation_index]
        result = evaluation.first(Role.RESULT)
        parts += [evaluation.method, _place(result)]
        if result is None or result.box is None:
            parts += [evaluation.label, _place(evaluation.first(Role.FREQUENCY))]
    return " ".join(parts)


def _place(figure: Figure | None) -> str:
    if figure is None:
        return ""
    corner = (figure.box.x0, figure.box.top) if figure.box else ()
    return f"{float(figure.value)}@{figure.page}{[round(pt / PLACE_GRID_PT) for pt in corner]}"
