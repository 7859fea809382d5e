"""Reviewers' decisions, and the finding IDs by which they name their target."""

from __future__ import annotations

import datetime
import hashlib
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any

from rfaudit_warehouse.records import Audit, Exhibit, Figure, Finding, Role, Severity

# 48 bits: two of a million findings share an ID in about one warehouse out of 500.
FINDING_ID_LENGTH = 12
# Finer than a line of print, and coarse enough that a slightly different box is the same place.
PLACE_GRID_PT = 5


class DecisionKind(StrEnum):
    CONFIRM = "confirm"
    DISMISS = "dismiss"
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
    target: str  # a finding ID; the figure or input concerned; for an undo, a decision ID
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
    """The latest standing confirmation or dismissal for each finding ID."""
    kinds = (DecisionKind.CONFIRM, DecisionKind.DISMISS)
    return {decision.target: decision for decision in in_force(decisions) if decision.kind in kinds}


def finding_ids(audit: Audit) -> list[str]:
    """An ID for each finding, from the check and the place: no wording or row number enters."""
    seen: Counter[str] = Counter()
    ids = []
    for finding in audit.assessment.findings:
        key = f"{audit.sha256} {_finding_key(finding, audit.exhibit)}"
        seen[key] += 1
        digest = hashlib.sha256(f"{key} {seen[key]}".encode(errors="replace"))
        ids.append(digest.hexdigest()[:FINDING_ID_LENGTH])
    return ids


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
