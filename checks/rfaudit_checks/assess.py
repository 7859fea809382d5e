"""The way in: from an exhibit as read to its findings and its status."""

from __future__ import annotations

from collections.abc import Sequence

from rfaudit_checks.gate.verdict import judge
from rfaudit_checks.working.exhibit import work
from rfaudit_checks.working.recomputation import recomputation_of
from rfaudit_warehouse.records import Assessment, Exhibit, Finding, Gap, Severity, Status

# Raise this with any change to a rule or a check, so that stored exhibits are checked again.
RULES_VERSION = 2


def assess(exhibit: Exhibit) -> Assessment:
    worked = work(exhibit)
    findings, gaps = judge(worked)
    status = status_of(exhibit, findings, gaps)
    reasons = {
        Status.INCOMPLETE: gaps[0].reason if gaps else None,
        Status.NOT_APPLICABLE: exhibit.other_kind or "other",
    }
    recomputations = tuple(map(recomputation_of, worked.rows))
    return Assessment(status, reasons.get(status), recomputations, tuple(findings), tuple(gaps))


def status_of(exhibit: Exhibit, findings: Sequence[Finding], gaps: Sequence[Gap]) -> Status:
    if any(finding.severity is not Severity.NOTE for finding in findings):
        return Status.FLAGGED
    if gaps:
        return Status.INCOMPLETE
    return Status.CONSISTENT if exhibit.evaluations else Status.NOT_APPLICABLE
