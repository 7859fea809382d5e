"""What the index says of all exhibits together."""

from __future__ import annotations

from bisect import bisect_right
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from rfaudit.batch.file_types import advice_on
from rfaudit.batch.sources import source_of
from rfaudit.output.safe_text import visible
from rfaudit.output.sentences import count
from rfaudit.report import words
from rfaudit.report.dossier import Dossier
from rfaudit.report.filing_pages import FilingEntry
from rfaudit_warehouse.provenance import PassedOver, SeenFile
from rfaudit_warehouse.records import Severity, Status

MARGIN_EDGES_DB = (0, 1, 3, 6, 10, 20, 30)
MARGIN_BIN_NAMES = (
    "Over limit",
    *(f"{low}–{high}" for low, high in pairwise(MARGIN_EDGES_DB)),
    f"{MARGIN_EDGES_DB[-1]}+",
)
_STATUS_ORDER = list(Status)


class QueueEntry(NamedTuple):
    """One line of the queue. The index's script reads these fields by name."""

    stem: str
    status: Status
    title: str
    file: str
    applicant: str
    product: str
    lab: str
    critical: int
    errors: int
    tally: str
    summary: str
    codes: list[str]
    margin_db: float | None
    margin_bin: int | None


@dataclass(slots=True)
class Kind:
    name: str
    severities: Counter[Severity] = field(default_factory=Counter)
    dismissed: int = 0


@dataclass(slots=True)
class Overview:
    entries: list[QueueEntry] = field(default_factory=list)
    kinds: dict[str, Kind] = field(default_factory=dict)  # by code
    passed_over: list[tuple[str, str]] = field(default_factory=list)  # each path with its reason
    filings: list[FilingEntry] = field(default_factory=list)

    def add(self, dossier: Dossier, has_problem: bool) -> None:
        self.entries.append(_entry(dossier, has_problem))
        for item in dossier.items:
            kind = self.kinds.setdefault(item.finding.code, Kind(item.finding.name))
            if item.is_dismissed:
                kind.dismissed += 1
            else:
                kind.severities[item.finding.severity] += 1

    def queue(self) -> list[QueueEntry]:
        return sorted(self.entries, key=_worst_first)

    def status_counts(self) -> dict[Status, int]:
        counts = Counter(entry.status for entry in self.entries)
        return {status: counts[status] for status in Status}

    def margin_counts(self) -> dict[str, int]:
        counts = Counter(entry.margin_bin for entry in self.entries)
        return {name: counts[index] for index, name in enumerate(MARGIN_BIN_NAMES)}

    def kinds_worst_first(self) -> list[tuple[str, Kind]]:
        return sorted(
            self.kinds.items(),
            key=lambda named: ([-named[1].severities[each] for each in Severity], named[0]),
        )


def listed(files: Iterable[PassedOver]) -> list[tuple[str, str]]:
    """Office files first, since they may well be exhibits."""
    named = ((source_of(SeenFile("", *file[:2])).shown_path, file.reason) for file in files)
    return sorted(named, key=lambda each: advice_on(each[0]) is None)


def _entry(dossier: Dossier, has_problem: bool) -> QueueEntry:
    identity, margin = dossier.exhibit.identity, dossier.thinnest_margin_db
    return QueueEntry(
        dossier.stem,
        dossier.assessment.status,
        visible(dossier.title),
        visible(dossier.name),
        visible(identity.applicant or ""),
        visible(identity.product or ""),
        visible(identity.lab or ""),
        dossier.count(Severity.CRITICAL),
        dossier.count(Severity.ERROR),
        _tally(dossier, has_problem),
        visible(_summary(dossier)),
        sorted({item.finding.code for item in dossier.items}),
        margin,
        None if margin is None else bisect_right(MARGIN_EDGES_DB, margin),
    )


def _tally(dossier: Dossier, has_problem: bool) -> str:
    counts = {
        "critical finding": dossier.count(Severity.CRITICAL),
        "error": dossier.count(Severity.ERROR),
        "note": dossier.count(Severity.NOTE),
        "question": len(dossier.open_questions),
        "open place": len(dossier.open_places),
        "dismissed finding": len(dossier.items) - len(dossier.standing),
        "decision": sum(entry.can_be_undone for entry in dossier.decisions),
        "unmatched decision": len(dossier.reviewed.unmatched),
    }
    parts = [count(number, noun) for noun, number in counts.items() if number]
    return ", ".join([*parts, *["evidence missing"] * has_problem])


def _summary(dossier: Dossier) -> str:
    assessment = dossier.assessment
    if assessment.status is Status.FLAGGED and dossier.standing:
        return dossier.standing[0].finding.message
    if assessment.gaps:
        gap = min(assessment.gaps, key=lambda each: not each.suspected)
        return f"Page {gap.page}: {words.as_sentence(words.capitalised(gap.reason))}"
    notes = (item.finding.message for item in dossier.standing)
    return words.capitalised(assessment.reason or next(notes, ""))


def _worst_first(entry: QueueEntry) -> tuple[object, ...]:
    margin = float("inf") if entry.margin_db is None else entry.margin_db
    rank = _STATUS_ORDER.index(entry.status)
    return rank, -entry.critical, -entry.errors, margin, entry.title, entry.stem
