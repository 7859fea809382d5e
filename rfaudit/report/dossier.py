"""One exhibit as the whole report sees it: decisions applied, findings and questions numbered."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import PureWindowsPath
from typing import NamedTuple

from rfaudit.batch.sources import source_of
from rfaudit.report.marks import Mark
from rfaudit.review.apply import Reviewed, ReviewedGap, as_reviewed
from rfaudit.review.history import Entry, history
from rfaudit.review.wording import part_of
from rfaudit_warehouse.decisions import Decision, DecisionKind, finding_ids
from rfaudit_warehouse.provenance import StoredAudit
from rfaudit_warehouse.records import (
    Assessment,
    Evaluation,
    Exhibit,
    Figure,
    Finding,
    Part,
    Recomputation,
    Severity,
)

# Files are named by hash alone, so that no text from an exhibit can steer a path.
FILE_STEM_LENGTH = 20
_SEVERITY_ORDER = list(Severity)


@dataclass(frozen=True, slots=True)
class Item:
    """A finding under the number that it has on the page, in the comments and in the PDF."""

    number: int
    finding_id: str
    finding: Finding
    verdict: Decision | None
    row: Evaluation | None
    computed: Recomputation
    question: str | None = None  # where `finding` is only suspected; questions count on their own

    @property
    def name(self) -> str:
        return f"Q{self.number}" if self.question else str(self.number)

    @property
    def html_id(self) -> str:
        return f"{'question' if self.question else 'finding'}-{self.number}"

    @property
    def is_dismissed(self) -> bool:
        return _is_dismissal(self.verdict)

    @property
    def is_for_applicant(self) -> bool:
        if self.question:
            return not self.is_dismissed
        return _is_for_applicant(self.finding, self.verdict)


class Row(NamedTuple):
    number: int
    as_read: Evaluation
    evaluation: Evaluation
    computed: Recomputation
    items: list[Item]
    open_places: list[int]  # numbers, from 1, of the gaps that lie on one of its figures
    questions: list[Item]

    @property
    def has_error(self) -> bool:
        standing = (item.finding for item in self.items if not item.is_dismissed)
        return any(finding.severity is not Severity.NOTE for finding in standing)


@dataclass(frozen=True, slots=True)
class Dossier:
    """Of a file, or of one of its parts."""

    stored: StoredAudit
    reviewed: Reviewed
    items: list[Item]
    questions: list[Item]
    places: list[ReviewedGap]  # the gaps that are no questions, open ones first
    decisions: list[Entry]
    file: StoredAudit  # with all of its parts
    part_index: int
    cited: Mapping[str, list[Mark]] = field(default_factory=dict)  # places for a filing's page

    @property
    def part(self) -> Part | None:
        return next(iter(self.exhibit.parts), None)

    @property
    def attachment(self) -> str:
        return self.part.attachment if self.part else ""

    @property
    def sha256(self) -> str:
        return self.stored.audit.sha256

    @property
    def stem(self) -> str:
        return self.stem_of(self.part_index)

    def stem_of(self, part_index: int) -> str:
        return self.sha256[:FILE_STEM_LENGTH] + (f"-{part_index + 1}" if part_index else "")

    @property
    def exhibit(self) -> Exhibit:
        return self.reviewed.exhibit

    @property
    def assessment(self) -> Assessment:
        return self.stored.audit.assessment

    @property
    def paths(self) -> list[str]:
        return [source_of(file).shown_path for file in self.stored.files]

    @property
    def file_name(self) -> str:
        """Either slash may part a path, since a warehouse can come from another system."""
        return next((PureWindowsPath(path).name for path in self.paths), self.stem)

    @property
    def name(self) -> str:
        return f"{self.file_name}, {self.part.name}" if self.part else self.file_name

    @property
    def title(self) -> str:
        return self.stored.fcc_id or self.name

    @property
    def open_questions(self) -> list[Item]:
        return [item for item in self.questions if not item.is_dismissed]

    @property
    def open_places(self) -> list[ReviewedGap]:
        return [place for place in self.places if not place.verdict]

    @property
    def standing(self) -> list[Item]:
        return [item for item in self.items if not item.is_dismissed]

    @property
    def has_dismissed_error(self) -> bool:
        dismissed = (item.finding for item in self.items if item.is_dismissed)
        return any(finding.severity is not Severity.NOTE for finding in dismissed)

    @property
    def rows(self) -> list[Row]:
        as_read, corrected = self.stored.audit.exhibit.evaluations, self.exhibit.evaluations
        computed = self.assessment.recomputations or [Recomputation()] * len(as_read)
        return [
            Row(
                index + 1,
                as_read[index],
                row,
                computed[index],
                _items_on(self.items, index, row),
                self._gaps_on(row),
                _items_on(self.open_questions, index, row),
            )
            for index, row in enumerate(corrected)
        ]

    @property
    def thinnest_margin_db(self) -> float | None:
        margins = (margin_db(computed.ratio) for computed in self.assessment.recomputations)
        return min((margin for margin in margins if margin is not None), default=None)

    def other_row_of(self, figure: Figure, item: Item) -> Evaluation | None:
        """The row that holds a figure, unless it is the finding's own."""
        if item.row and figure in item.row.figures:
            return None
        return next((row for row in self.exhibit.evaluations if figure in row.figures), None)

    def count(self, severity: Severity) -> int:
        return sum(item.finding.severity == severity for item in self.standing)

    def _gaps_on(self, row: Evaluation) -> list[int]:
        places = {(figure.page, figure.box) for figure in row.figures if figure.box}
        gaps = enumerate((place.gap for place in self.open_places), 1)
        return [number for number, gap in gaps if (gap.page, gap.box) in places]


def dossiers_of(file: StoredAudit) -> list[Dossier]:
    """One for each part, since each may have its own applicant to write to."""
    whole = as_reviewed(file.audit, file.decisions)
    log, parts = history(file.decisions, whole), file.split()
    dossiers = []
    for index, stored in enumerate(parts):
        own = [each for each in log if min(part_of(each.decision), len(parts) - 1) == index]
        reviewed = whole if stored is file else as_reviewed(stored.audit, stored.decisions)
        unmatched = tuple(each.decision for each in own if each.decision in whole.unmatched)
        reviewed = replace(reviewed, unmatched=unmatched)
        gaps = reviewed.gaps
        asked = [(name, gap.suspected, gap.reason) for name, gap, _ in gaps if gap.suspected]
        questions = [_item(reviewed, number, *each) for number, each in enumerate(asked, 1)]
        places = [each for each in gaps if not each.gap.suspected]
        dossiers.append(
            Dossier(stored, reviewed, _findings(reviewed), questions, places, own, file, index)
        )
    return dossiers


def _findings(reviewed: Reviewed) -> list[Item]:
    def rank(named: tuple[str, Finding]) -> tuple[bool, bool, int]:
        finding, verdict = named[1], reviewed.verdicts.get(named[0])
        is_internal = not _is_for_applicant(finding, verdict)
        return _is_dismissal(verdict), is_internal, _SEVERITY_ORDER.index(finding.severity)

    named = zip(finding_ids(reviewed.audit), reviewed.audit.assessment.findings, strict=True)
    ranked = enumerate(sorted(named, key=rank), 1)
    return [_item(reviewed, number, *each) for number, each in ranked]


def _item(
    reviewed: Reviewed, number: int, name: str, finding: Finding, question: str | None = None
) -> Item:
    index, results = finding.evaluation_index, reviewed.audit.assessment.recomputations
    row = None if index is None else reviewed.exhibit.evaluations[index]
    computed = Recomputation() if index is None or not results else results[index]
    return Item(number, name, finding, reviewed.verdicts.get(name), row, computed, question)


def _items_on(items: list[Item], index: int, row: Evaluation) -> list[Item]:
    return [item for item in items if item.finding.touches(index, row)]


def margin_db(ratio: float | None) -> float | None:
    """How far the recomputed exposure lies below its limit; negative above it."""
    if ratio is None or not 0 < ratio < math.inf:
        return None
    return 10 * math.log10(1 / ratio)


def _is_dismissal(verdict: Decision | None) -> bool:
    return verdict is not None and verdict.kind is DecisionKind.DISMISS


def _is_for_applicant(finding: Finding, verdict: Decision | None) -> bool:
    """Errors go to the applicant unless dismissed; a note only once it is confirmed."""
    if verdict:
        return verdict.kind is DecisionKind.CONFIRM
    return finding.severity is not Severity.NOTE
