"""Keeps findings apart that the checks would merge, once a reviewer has decided on one alone.

The checks give one finding for all rows that miss in the same way. A verdict on one of those
rows, given while it was a finding of its own, must neither be lost nor spread to the others.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from rfaudit.review.wording import subject_of
from rfaudit_checks.catalogue import CHECKS
from rfaudit_checks.gate.findings import finding_of
from rfaudit_checks.working.exhibit import Worked, work
from rfaudit_warehouse.decisions import Decision, finding_ids
from rfaudit_warehouse.records import Assessment, Audit, Exhibit, Figure, Finding, Gap

_SAID_OF_MERGED = "The same goes for"


def kept_apart(audit: Audit, edited: Exhibit, verdicts: Mapping[str, Decision]) -> Audit:
    """`audit` is one part as read, with the assessment of `edited`."""
    alone = {name for name, each in verdicts.items() if _SAID_OF_MERGED not in subject_of(each)}
    if not alone:
        return audit
    assessment, worked = audit.assessment, work(edited)

    def split(merged: Finding) -> list[Finding]:
        members = _members(merged, worked) if _SAID_OF_MERGED in merged.message else []
        apart = replace(audit, assessment=Assessment(assessment.status, findings=tuple(members)))
        is_decided = len(members) > 1 and not alone.isdisjoint(finding_ids(apart))
        return members if is_decided else [merged]

    def split_gap(gap: Gap) -> list[Gap]:
        return [_asking(gap, each) for each in split(gap.suspected)] if gap.suspected else [gap]

    findings = tuple(each for merged in assessment.findings for each in split(merged))
    gaps = tuple(each for gap in assessment.gaps for each in split_gap(gap))
    return replace(audit, assessment=replace(assessment, findings=findings, gaps=gaps))


def _members(merged: Finding, worked: Worked) -> list[Finding]:
    """One for each wrong value. A value that several rows print is still one finding."""
    check = CHECKS[merged.code]
    by_value: dict[tuple[float, str], list[tuple[Figure, Finding]]] = {}
    for fault in check.find(worked):
        if (figure := fault.figure) and figure in (merged.figure, *merged.inherited):
            found = finding_of(check, fault, worked)
            by_value.setdefault((figure.value, figure.unit), []).append((figure, found))
    members = []
    for group in by_value.values():
        first = max((found for _, found in group), key=lambda found: found.changes_outcome)
        figures = dict.fromkeys(f for figure, found in group for f in (figure, *found.inherited))
        members.append(replace(first, inherited=tuple(f for f in figures if f != first.figure)))
    return members


def _asking(question: Gap, member: Finding) -> Gap:
    """The question of a merged finding, asked of one member."""
    merged, figure = question.suspected, member.figure
    if merged is None or figure is None or member is merged:
        return question
    reason = question.reason.replace(merged.message, member.message)
    return Gap(member.page, reason, figure.text, figure.box, member)
