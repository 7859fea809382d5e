"""Findings, questions and unread places, as lines of one list to work down."""

from __future__ import annotations

from typing import NamedTuple

from rfaudit.output.safe_text import visible
from rfaudit.report import filing_letter, words
from rfaudit.report.dossier import Dossier
from rfaudit.report.filing_view import FilingView
from rfaudit.report.marks import Mark, MarkKind, finding_marks, gap_marks
from rfaudit.review.wording import PAST_TENSE
from rfaudit_warehouse.decisions import Decision
from rfaudit_warehouse.records import Severity

QUESTION, NOT_READ, CLOSED = "question", "not read", "closed"


class Task(NamedTuple):
    item_id: str
    html_id: str
    title: str
    message: str
    state: str
    where: str
    is_in_letter: bool
    places: dict[str, list[Mark]]  # by the name of each picture

    @property
    def is_open(self) -> bool:
        """A note needs no decision."""
        return self.state in (Severity.CRITICAL, Severity.ERROR, QUESTION, NOT_READ)

    @property
    def marks(self) -> list[Mark]:
        return [mark for marks in self.places.values() for mark in marks]


def tasks_of(dossier: Dossier) -> list[Task]:
    tasks = [
        Task(
            item.finding_id,
            item.html_id,
            f"{item.name}. {words.check_name(item.finding.name)}",
            item.question or item.finding.message,
            _state(item.finding.severity, bool(item.question), item.verdict),
            f"page {item.finding.page}",
            item.is_for_applicant,
            {item.html_id: finding_marks(item.finding, item.row)},
        )
        for item in (*dossier.items, *dossier.questions)
    ]
    for number, (gap_id, gap, verdict) in enumerate(dossier.places, 1):
        name, reason = f"open-{number}", words.capitalised(gap.reason)
        state, places = CLOSED if verdict else NOT_READ, {name: gap_marks(gap)}
        tasks.append(Task(gap_id, name, reason, reason, state, f"page {gap.page}", False, places))
    return tasks


def filing_tasks(view: FilingView, within: Dossier | None = None) -> list[Task]:
    """Each with its places in the document `within`."""
    return [
        Task(
            point.finding.finding_id,
            point.html_id,
            f"{point.name}. {words.check_name(point.finding.mismatch.name)}",
            visible(point.finding.message),
            _state(point.finding.severity, point.finding.is_question, point.finding.verdict),
            view.kind_name(point.finding.mismatch.other.document_index),
            filing_letter.is_for_applicant(point.finding),
            {
                name: [Mark(side.page, side.box, MarkKind.SUBJECT)]
                for name, side in point.sides.items()
                if within and view.dossiers[side.document_index].stem == within.stem
            },
        )
        for point in view.points
    ]


def _state(severity: Severity, is_question: bool, verdict: Decision | None) -> str:
    if verdict:
        return CLOSED if is_question else PAST_TENSE[verdict.kind]
    return QUESTION if is_question else severity
