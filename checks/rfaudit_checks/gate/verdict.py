"""One finding or one question for each root cause, and a gap for each unexplained number."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import replace

from rfaudit_checks.catalogue import CHECKS
from rfaudit_checks.gate.doubts import Doubts
from rfaudit_checks.gate.entries import name_entry
from rfaudit_checks.gate.findings import finding_of
from rfaudit_checks.gate.root_causes import RootCause, miss_factor, root_causes
from rfaudit_checks.working import printed
from rfaudit_checks.working.exhibit import DECISIVE_PLACES, Worked
from rfaudit_checks.working.spelling import spell
from rfaudit_warehouse.records import Account, Finding, Gap, LedgerEntry, Place, Severity

_SEVERITIES = list(Severity)


def judge(worked: Worked) -> tuple[list[Finding], list[Gap]]:
    """The findings, worst first, and the questions and other gaps."""
    faults = {check: list(check.find(worked)) for check in CHECKS.values() if worked.rows}
    doubts = Doubts(worked, (f for check in faults if not check.is_note for f in faults[check]))
    findings, questions = [], []
    for check, found in faults.items():
        for cause in root_causes(check, found):
            finding = _merged([finding_of(check, fault, worked) for fault in cause.faults], cause)
            if check.is_note or (doubt := doubts.about(cause)) is None:
                findings.append(finding)
            else:
                questions.append(_question(finding, cause, doubt))
    findings.sort(key=lambda finding: (_SEVERITIES.index(finding.severity), finding.page))
    unchecked = (gap for row in worked.rows for gap in row.gaps)
    gaps = [*questions, *worked.exhibit.gaps, *unchecked, *_unexplained(worked.exhibit.ledger)]
    return findings, list(dict.fromkeys(gaps))


def _merged(findings: list[Finding], cause: RootCause) -> Finding:
    """The worst one stands for them all, and lists the others' figures."""
    first = min(findings, key=lambda finding: _SEVERITIES.index(finding.severity))
    if cause.slip or cause.common_factor:
        first = replace(first, likely_cause=cause.slip)
    if first.figure is None or first.severity is Severity.NOTE or len(findings) == 1:
        return first
    figures = [f for each in findings for f in (each.figure, *each.inherited) if f]
    others = [figure for figure in figures if not printed.is_same_print(figure, first.figure)]
    rows = len({each.figure for each in findings}) - 1
    more = f" The same goes for {rows} more {'figures' if rows > 1 else 'figure'}." if rows else ""
    return replace(first, message=first.message + more, inherited=tuple(dict.fromkeys(others)))


def _question(finding: Finding, cause: RootCause, doubt: str) -> Gap:
    place = finding.figure or next(iter(finding.inputs), None)
    factor = cause.common_factor or miss_factor(cause.faults[0])
    subject = "Each" if cause.common_factor else "That"
    ratio = f" {subject} is {spell(factor, '', 2)} times what is expected." if factor else ""
    reason = f"{finding.message}{ratio} {doubt}"
    return Gap(
        finding.page, reason, place.text if place else "", place.box if place else None, finding
    )


def _unexplained(ledger: Iterable[LedgerEntry]) -> Iterator[Gap]:
    """One gap for each column of a table, and for each line of text."""
    groups: dict[Hashable, list[LedgerEntry]] = defaultdict(list)
    for entry in ledger:
        if entry.account is Account.UNEXPLAINED and entry.place in DECISIVE_PLACES:
            is_by_label = entry.place is Place.RESULT_TABLE or entry.box is None
            groups[
                entry.page, entry.label if is_by_label else entry.box and round(entry.box.top)
            ].append(entry)
    for first, *rest in groups.values():
        more = (
            f", nor {'were' if len(rest) > 1 else 'was'} {len(rest)} more beside it" if rest else ""
        )
        yield Gap(
            first.page, f"{name_entry(first)} was not understood{more}", first.text, first.box
        )
