"""The parts of an exhibit's page that take more than a template to work out."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from rfaudit.batch.sources import Source
from rfaudit.report import words
from rfaudit.report.dossier import Dossier, Item, Row
from rfaudit.report.shell import Shell
from rfaudit.report.tables import POWER_ROLES
from rfaudit.review import anchors
from rfaudit.review.apply import ReviewedGap
from rfaudit.review.edits import lacks
from rfaudit.review.wording import role_name
from rfaudit_warehouse.decisions import Decision, DecisionKind
from rfaudit_warehouse.records import Figure, Method, Origin, Role

_OFFERED_INPUTS = (Role.FREQUENCY, Role.POWER, Role.GAIN, Role.DISTANCE, Role.DUTY_CYCLE)
FINDING_VERBS = {
    DecisionKind.CONFIRM: ("Confirm", "confirm"),
    DecisionKind.DISMISS: ("Dismiss", "dismiss"),
}
QUESTION_VERBS = {
    DecisionKind.CONFIRM: ("Make it a finding", "confirm"),
    DecisionKind.DISMISS: ("Close it", "close"),
}


class Action(NamedTuple):
    label: str
    command: str
    arguments: tuple[str, ...] = ()  # the command's words after `rfaudit review`
    figure: Figure | None = None  # that it corrects


class Caveat(NamedTuple):
    text: str
    rows: list[int]


class ExhibitView:
    def __init__(self, dossier: Dossier, shell: Shell) -> None:
        self._dossier, self._shell = dossier, shell
        self.rows = dossier.rows
        self._row_anchors = anchors.row_anchors(dossier.stored.audit.exhibit)
        self._handles = {
            figure: anchors.figure_handle(dossier.sha256, anchor)
            for figure, anchor in anchors.figures_of(dossier.stored.audit.exhibit)
        }

    @property
    def has_reviewer_figures(self) -> bool:
        return self._dossier.exhibit != self._dossier.stored.audit.exhibit

    def finding_actions(self, item: Item) -> list[Action]:
        verbs = QUESTION_VERBS if item.question else FINDING_VERBS
        actions = [
            action(self._shell, label, verb, item.finding_id)
            for kind, (label, verb) in verbs.items()
            if not item.verdict or item.verdict.kind is not kind
        ]
        figures = filter(None, (item.finding.figure, *item.finding.inputs))
        actions += self.undo(item.verdict) + self.corrections(figures)
        if item.question and item.finding.evaluation_index is not None:
            actions += self.row_supplies(self.rows[item.finding.evaluation_index])
        return actions

    def undo(self, decision: Decision | None) -> list[Action]:
        return undoing(self._shell, decision)

    def corrections(self, figures: Iterable[Figure]) -> list[Action]:
        actions = {}
        for figure in figures:
            if handle := self._handles.get(self._dossier.reviewed.as_read.get(figure, figure)):
                label = f"Correct {role_name(figure.role)} {words.as_printed(figure)}"
                actions[handle] = action(self._shell, label, "correct", handle)._replace(
                    figure=figure
                )
        return list(actions.values())

    def gap_actions(self, number: int, place: ReviewedGap) -> list[Action]:
        """What would settle it. One that is a figure of a row can also be corrected."""
        if place.verdict:
            return self.undo(place.verdict)
        actions = [action(self._shell, "Close it", "close", place.gap_id)]
        if row := next((row for row in self.rows if number in row.open_places), None):
            figures = (f for f in row.evaluation.figures if f.box == place.gap.box or f.is_doubtful)
            actions += self.corrections(figures) + self.row_supplies(row)
        return actions

    def row_supplies(self, row: Row) -> list[Action]:
        handle = anchors.row_handle(self._dossier.sha256, self._row_anchors[row.number - 1])
        return self._supplies(handle, _missing_inputs(row))

    def exhibit_supplies(self) -> list[Action]:
        missing = {role for row in self.rows for role in _missing_inputs(row)}
        handle = anchors.part_handle(self._dossier.sha256, self._dossier.exhibit)
        return self._supplies(handle, (role for role in _OFFERED_INPUTS if role in missing))

    def source(self, figure: Figure) -> str:
        """Where a figure comes from, in a few words."""
        if figure.origin is Origin.ASSUMED:
            if figure.box:
                return f"assumed to apply, from page {figure.page}"
            reason = figure.label or figure.text
            return f"assumed: {reason}" if reason else "assumed"
        if read := self._dossier.reviewed.as_read.get(figure):
            return f"corrected by a reviewer; read as {words.as_printed(read)}, page {read.page}"
        if figure.origin is Origin.REVIEWER:
            return "supplied by a reviewer"
        if figure.is_ocr:
            return f"page {figure.page}, by OCR" + "; two readings differed" * figure.is_doubtful
        return f"page {figure.page}"

    def caveats(self) -> list[Caveat]:
        """What was assumed, read by OCR or typed in, with the rows that rest on it."""
        found: dict[str, dict[int, None]] = {}
        for row in self.rows:
            for figure in row.evaluation.figures:
                if text := self._caveat(figure):
                    found.setdefault(text, {})[row.number] = None
        return [Caveat(text, list(rows)) for text, rows in found.items()]

    def _caveat(self, figure: Figure) -> str | None:
        if figure.origin in (Origin.ASSUMED, Origin.REVIEWER) or figure.is_doubtful:
            name = words.capitalised(role_name(figure.role))
            return f"{name} {words.as_printed(figure)} ({self.source(figure)})"
        return f"Figures read by OCR on page {figure.page}" if figure.is_ocr else None

    def _supplies(self, handle: str, roles: Iterable[Role]) -> list[Action]:
        return [
            action(self._shell, f"Supply {role_name(role)}", "supply", handle, role)
            for role in roles
        ]


def action(shell: Shell, label: str, *arguments: object) -> Action:
    return Action(label, shell.review(*arguments), tuple(map(str, arguments)))


def undoing(shell: Shell, decision: Decision | None) -> list[Action]:
    return [action(shell, "Undo", "undo", decision.decision_id)] if decision else []


def link_to(source: Source | None) -> str | None:
    """Only a PDF on disk is linked: a browser cannot open a zip's member, and would run a page."""
    if source is None or source.members or not source.file.lower().endswith(".pdf"):
        return None
    return Path(source.file).absolute().as_uri()


def _missing_inputs(row: Row) -> list[Role]:
    offered = list(_OFFERED_INPUTS)
    if row.evaluation.method is Method.FIELD:
        offered = [Role.FREQUENCY]
    elif row.evaluation.method is Method.SAR_MEASURED:
        offered = [Role.FREQUENCY, Role.DISTANCE]
    elif not all(lacks(row.as_read, role) for role in POWER_ROLES):
        offered.remove(Role.POWER)
    return [role for role in offered if lacks(row.as_read, role)]
