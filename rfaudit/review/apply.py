"""From an exhibit as read and its decisions to the corrected exhibit and its assessment."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from rfaudit.review.edits import edit
from rfaudit_checks.assess import assess, status_of
from rfaudit_warehouse.decisions import Decision, DecisionKind, finding_ids, in_force, verdicts
from rfaudit_warehouse.records import Audit, Exhibit, Figure, Status


@dataclass(frozen=True, slots=True)
class Reviewed:
    audit: Audit  # to store: the exhibit as read, with the assessment after the decisions
    exhibit: Exhibit  # to show: with the corrected and supplied figures
    verdicts: Mapping[str, Decision] = field(default_factory=dict)  # by finding ID
    unmatched: tuple[Decision, ...] = ()  # standing, but what they name is no longer there
    as_read: Mapping[Figure, Figure] = field(default_factory=dict)  # by the corrected figure


def apply_decisions(audit: Audit, decisions: Sequence[Decision]) -> Reviewed:
    """Check the exhibit again under its whole log of decisions, undos included.

    A dismissed finding stays in the assessment, but no longer sets the status.
    """
    if not decisions or audit.assessment.status is Status.UNREADABLE:
        return as_reviewed(audit, decisions)
    exhibit = edit(audit.exhibit, in_force(decisions)).exhibit
    assessment = assess(exhibit)
    dismissed = {
        finding_id
        for finding_id, verdict in verdicts(decisions).items()
        if verdict.kind is DecisionKind.DISMISS
    }
    named = zip(
        finding_ids(replace(audit, assessment=assessment)), assessment.findings, strict=True
    )
    standing = tuple(finding for finding_id, finding in named if finding_id not in dismissed)
    if len(standing) < len(assessment.findings):
        assessment = replace(assessment, status=status_of(exhibit, standing, assessment.gaps))
    return as_reviewed(replace(audit, assessment=assessment), decisions)


def as_reviewed(audit: Audit, decisions: Sequence[Decision]) -> Reviewed:
    """For showing a stored audit, whose assessment already has the decisions applied."""
    standing = in_force(decisions)
    if not standing:
        return Reviewed(audit, audit.exhibit)
    edited = edit(audit.exhibit, standing)
    present = set(finding_ids(audit))
    latest = verdicts(decisions)
    unmatched = [*edited.unmatched, *(latest[name] for name in latest.keys() - present)]
    return Reviewed(
        audit,
        edited.exhibit,
        {name: verdict for name, verdict in latest.items() if name in present},
        tuple(sorted(unmatched, key=lambda decision: decision.decision_id)),
        edited.as_read,
    )
