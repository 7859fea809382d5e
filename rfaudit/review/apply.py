"""From an exhibit as read and its decisions to the corrected exhibit and its assessment."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from rfaudit.pipeline import assess_part
from rfaudit.review.apart import kept_apart
from rfaudit.review.edits import edit
from rfaudit.review.wording import filing_key_of
from rfaudit_checks.assess import status_of
from rfaudit_warehouse.decisions import Decision, DecisionKind, ids_of, in_force, verdicts
from rfaudit_warehouse.parts import join_assessments, split_exhibit
from rfaudit_warehouse.records import Assessment, Audit, Exhibit, Figure, Gap, SettledGap, Status

NOTHING_LEFT = "no calculation was read, and a reviewer closed what was left open"


class ReviewedGap(NamedTuple):
    gap_id: str
    gap: Gap
    verdict: Decision | None = None  # what closed it


@dataclass(frozen=True, slots=True)
class Reviewed:
    audit: Audit  # to store: the exhibit as read, with the assessment after the decisions
    exhibit: Exhibit  # to show: with the corrected and supplied figures
    verdicts: Mapping[str, Decision] = field(default_factory=dict)  # by finding or gap ID
    unmatched: tuple[Decision, ...] = ()  # standing, but what they name is no longer there
    as_read: Mapping[Figure, Figure] = field(default_factory=dict)  # by the corrected figure

    @property
    def gaps(self) -> list[ReviewedGap]:
        """The open ones, then the closed. A confirmed question is a finding instead."""
        assessment = self.audit.assessment
        names = ids_of(self.audit).gaps if assessment.gaps else []
        return [
            *map(ReviewedGap, names, assessment.gaps),
            *(
                ReviewedGap(name, gap, self.verdicts.get(name))
                for name, gap, is_confirmed in assessment.settled
                if not is_confirmed
            ),
        ]


def apply_decisions(audit: Audit, decisions: Sequence[Decision]) -> Reviewed:
    """Check the exhibit again under its whole log of decisions, undos included.

    A dismissed finding stays in the assessment, but no longer sets the status.
    """
    if not decisions or audit.assessment.status is Status.UNREADABLE:
        return as_reviewed(audit, decisions)
    edited = edit(audit.exhibit, in_force(decisions)).exhibit
    latest = verdicts(decisions)
    assessments = [
        _decided(Audit(audit.sha256, as_read, assess_part(exhibit)), exhibit, latest)
        for as_read, exhibit in zip(
            split_exhibit(audit.exhibit), split_exhibit(edited), strict=True
        )
    ]
    return as_reviewed(replace(audit, assessment=join_assessments(edited, assessments)), decisions)


def as_reviewed(audit: Audit, decisions: Sequence[Decision]) -> Reviewed:
    """For showing a stored audit, whose assessment already has the decisions applied."""
    standing = in_force(decisions)
    if not standing:
        return Reviewed(audit, audit.exhibit)
    edited = edit(audit.exhibit, standing)
    present = {*ids_of(audit).findings, *(each.gap_id for each in audit.assessment.settled)}
    latest = verdicts(decisions)
    lost = (latest[name] for name in latest.keys() - present)
    unmatched = [*edited.unmatched, *(each for each in lost if not filing_key_of(each))]
    return Reviewed(
        audit,
        edited.exhibit,
        {name: verdict for name, verdict in latest.items() if name in present},
        tuple(sorted(unmatched, key=lambda decision: decision.decision_id)),
        edited.as_read,
    )


def _decided(audit: Audit, edited: Exhibit, latest: Mapping[str, Decision]) -> Assessment:
    """The assessment of one part, once its findings and gaps have their verdicts."""
    audit = kept_apart(audit, edited, latest)
    assessment, ids = audit.assessment, ids_of(audit)
    kinds = {name: verdict.kind for name, verdict in latest.items()}
    if kinds.keys().isdisjoint((*ids.findings, *ids.gaps)):
        return assessment
    gaps, settled, confirmed = [], [], []
    for name, gap in zip(ids.gaps, assessment.gaps, strict=True):
        if kinds.get(name) is DecisionKind.DISMISS:
            settled.append(SettledGap(name, gap))
        elif kinds.get(name) is DecisionKind.CONFIRM and gap.suspected:
            settled.append(SettledGap(name, gap, is_confirmed=True))
            confirmed.append(gap.suspected)
        else:
            gaps.append(gap)
    named = zip(ids.findings, assessment.findings, strict=True)
    standing = [each for name, each in named if kinds.get(name) is not DecisionKind.DISMISS]
    status = status_of(edited, (*standing, *confirmed), gaps)
    reason = gaps[0].reason if gaps and status is Status.INCOMPLETE else None
    if status is assessment.status and not settled:
        reason = assessment.reason
    elif not edited.evaluations and status in (Status.CONSISTENT, Status.NOT_APPLICABLE):
        status, reason = Status.NOT_APPLICABLE, NOTHING_LEFT
    return replace(
        assessment,
        status=status,
        reason=reason,
        findings=(*assessment.findings, *confirmed),
        gaps=tuple(gaps),
        settled=tuple(settled),
    )
