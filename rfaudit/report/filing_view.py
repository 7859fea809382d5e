"""The parts of a filing's page that take more than a template to work out."""

from __future__ import annotations

import hashlib
from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import NamedTuple

from rfaudit.filing.model import Filing, FilingFinding
from rfaudit.output.filings import standing_of
from rfaudit.report.dossier import FILE_STEM_LENGTH, Dossier, dossiers_of
from rfaudit.report.exhibit_view import FINDING_VERBS, QUESTION_VERBS, Action, action, undoing
from rfaudit.report.marks import Mark, MarkKind
from rfaudit.report.originals import Original
from rfaudit.report.shell import Shell
from rfaudit.review.history import Entry, history
from rfaudit.review.wording import filing_key_of
from rfaudit_checks.across.documents import KIND_NAMES
from rfaudit_warehouse.decisions import Decision
from rfaudit_warehouse.declared import DocumentKind
from rfaudit_warehouse.filing_records import Side

MAX_FINDINGS_PICTURED = 30
_KIND_ORDER = list(DocumentKind)


class Point(NamedTuple):
    """A finding under the name that it has on the page and in the letter."""

    name: str
    finding: FilingFinding

    @property
    def html_id(self) -> str:
        return f"filing-{self.finding.finding_id}"

    @property
    def sides(self) -> dict[str, Side]:
        """By the name of each one's picture."""
        mismatch = self.finding.mismatch
        sides = {"stated": mismatch.stated, "other": mismatch.other}
        return {f"{self.html_id}-{name}": side for name, side in sides.items() if side}


def points_of(filing: Filing) -> list[Point]:
    ranked = sorted(filing.findings, key=lambda each: (each.is_dismissed, each.is_question))
    return [Point(f"F{number}", each) for number, each in enumerate(ranked, 1)]


def places_of(filing: Filing) -> dict[int, dict[str, list[Mark]]]:
    """What to picture in each document, by its index."""
    places: dict[int, dict[str, list[Mark]]] = {}
    for point in points_of(filing)[:MAX_FINDINGS_PICTURED]:
        for name, side in point.sides.items():
            marks = [Mark(side.page, side.box, MarkKind.SUBJECT)]
            places.setdefault(side.document_index, {})[name] = marks
    return places


def stem_of(key: str) -> str:
    """Keys are hashed, so that no text from a document can steer a path."""
    return f"filing-{hashlib.sha256(key.encode()).hexdigest()[:FILE_STEM_LENGTH]}"


class FilingView:
    def __init__(self, filing: Filing, shell: Shell, stems: Collection[str] | None = None) -> None:
        """`stems` are those of the documents that have a page of their own; by default all."""
        self.filing, self._shell, self._stems = filing, shell, stems
        self.points = points_of(filing)
        self.dossiers = [dossiers_of(each.file)[each.part_index] for each in filing.documents]
        self.originals: Mapping[int, Original] = {}  # of the documents that `pictured` gives

    def pictured(self) -> dict[int, Dossier]:
        """The documents to take pictures from, each with this page's places for its own."""
        return {
            index: replace(self.dossiers[index], items=[], questions=[], places=[], cited=places)
            for index, places in places_of(self.filing).items()
        }

    def in_reading_order(self) -> list[int]:
        def rank(index: int) -> tuple[bool, bool, int]:
            each = self.filing.documents[index]
            return not each.tie.is_own, each.is_replaced, _KIND_ORDER.index(each.kind)

        return sorted(range(len(self.dossiers)), key=rank)

    def exhibits(self) -> list[Dossier]:
        return [
            self.dossiers[at] for at, each in enumerate(self.filing.documents) if each.is_exposure
        ]

    def has_page(self, dossier: Dossier) -> bool:
        return self._stems is None or dossier.stem in self._stems

    def link(self, dossier: Dossier) -> str:
        return f"{dossier.stem}.html"

    def kind_name(self, index: int) -> str:
        document = self.filing.documents[index]
        return "unknown" if document.status == "unreadable" else KIND_NAMES[document.kind]

    def standing(self, index: int) -> str:
        return standing_of(self.filing.documents[index])

    def point_on(self, side: Side) -> Point | None:
        """The standing finding that a figure of the table of radios is part of."""
        for point in self.points:
            mismatch = point.finding.mismatch
            sides = (mismatch.stated, mismatch.other, *mismatch.also)
            if not point.finding.is_dismissed and any(
                each and each.value is not None and (each[:3], each.value) == (side[:3], side.value)
                for each in sides
            ):
                return point
        return None

    def actions(self, point: Point) -> list[Action]:
        finding, verdict = point.finding, point.finding.verdict
        is_asked = finding.mismatch.question is not None
        verbs = QUESTION_VERBS if is_asked else FINDING_VERBS
        return [
            action(self._shell, label, verb, finding.finding_id)
            for kind, (label, verb) in verbs.items()
            if not verdict or verdict.kind is not kind
        ] + self.undo(verdict)

    def undo(self, decision: Decision | None) -> list[Action]:
        return undoing(self._shell, decision)

    def decisions(self) -> list[Entry]:
        names = {point.finding.finding_id for point in self.points}
        entries = {
            entry.decision.decision_id: entry
            for dossier in self.dossiers
            for entry in history(dossier.file.decisions, dossier.reviewed, names)
            if filing_key_of(entry.decision) == self.filing.key or entry.decision.target in names
        }
        return [entries[number] for number in sorted(entries)]
