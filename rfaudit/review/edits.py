"""Puts a reviewer's corrected and supplied figures into an exhibit."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from rfaudit.review.anchors import Target, figure_anchor, figures_of, find, print_of, row_anchors
from rfaudit_warehouse.decisions import Decision, DecisionKind
from rfaudit_warehouse.parts import attachment_of
from rfaudit_warehouse.records import Evaluation, Exhibit, Figure, Origin, Role, Sum, SumTerm


class Entry(NamedTuple):
    """A value that a reviewer typed. The fields are those of `Figure`."""

    value: float
    unit: str
    text: str
    step: float
    high: float | None = None


@dataclass(slots=True)
class Edited:
    exhibit: Exhibit
    as_read: dict[Figure, Figure] = field(default_factory=dict)  # by the figure that corrects it
    unmatched: list[Decision] = field(default_factory=list)


def edit(exhibit: Exhibit, decisions: Iterable[Decision]) -> Edited:
    """Apply standing decisions, oldest first. Of two on one figure, the later holds."""
    decisions = list(decisions)
    edited = Edited(exhibit)
    _correct(edited, [each for each in decisions if each.kind is DecisionKind.CORRECT])
    for decision in decisions:
        if decision.kind is DecisionKind.SUPPLY:
            _supply(edited, exhibit, decision)
    return edited


def lacks(row: Evaluation, role: Role) -> bool:
    """Whether the exhibit prints no such input for this row. An assumed one does not count."""
    return all(figure.origin is Origin.ASSUMED for figure in row.all(role))


def _entry(decision: Decision) -> Entry:
    return Entry(**decision.payload["entry"])


def _correct(edited: Edited, decisions: list[Decision]) -> None:
    if not decisions:
        return
    exhibit = edited.exhibit
    anchors = [anchor for _, anchor in figures_of(exhibit)]
    entries = {}
    for decision in decisions:
        wanted = Target.from_text(decision.target).anchor
        if wanted and (found := find(wanted, anchors)):
            entries[print_of(found)] = _entry(decision)
        else:
            edited.unmatched.append(decision)

    def corrected(figure: Figure, owner: Evaluation | Sum) -> Figure:
        anchor = figure_anchor(figure, owner.label, attachment_of(exhibit, owner.part_index))
        entry = entries.get(print_of(anchor))
        if entry is None or figure.origin is Origin.ASSUMED:
            return figure
        typed = replace(
            figure, **entry._asdict(), origin=Origin.REVIEWER, is_ocr=False, is_doubtful=False
        )
        edited.as_read[typed] = figure
        return typed

    def corrected_sum(total: Sum) -> Sum:
        terms = tuple(
            SumTerm(corrected(term.value, total), term.divisor and corrected(term.divisor, total))
            for term in total.terms
        )
        limit = total.limit and corrected(total.limit, total)
        separation = tuple(corrected(figure, total) for figure in total.separation)
        stated = corrected(total.total, total)
        return replace(total, terms=terms, total=stated, limit=limit, separation=separation)

    rows = tuple(
        replace(row, figures=tuple(corrected(figure, row) for figure in row.figures))
        for row in exhibit.evaluations
    )
    edited.exhibit = replace(
        exhibit, evaluations=rows, sums=tuple(map(corrected_sum, exhibit.sums))
    )


def _supply(edited: Edited, as_read: Exhibit, decision: Decision) -> None:
    target = Target.from_text(decision.target)
    anchors = row_anchors(as_read)
    wanted = [find(target.anchor, anchors)] if target.anchor else anchors
    indexes = [
        index
        for index, row in enumerate(as_read.evaluations)
        if anchors[index] in wanted and lacks(row, target.role)
        if target.anchor or _is_within(row, as_read, target.part)
    ]
    if not indexes:
        edited.unmatched.append(decision)
    rows = list(edited.exhibit.evaluations)
    for index in indexes:
        rows[index] = _with_input(rows[index], target.role, _entry(decision))
    edited.exhibit = replace(edited.exhibit, evaluations=tuple(rows))


def _is_within(row: Evaluation, exhibit: Exhibit, part_name: str) -> bool:
    """A decision that names no part was made on the file's own pages."""
    if not part_name:
        return not attachment_of(exhibit, row.part_index)
    return bool(exhibit.parts) and exhibit.parts[row.part_index].name == part_name


def _with_input(row: Evaluation, role: Role, entry: Entry) -> Evaluation:
    supplied = Figure(role, page=row.page, box=None, origin=Origin.REVIEWER, **entry._asdict())
    others = (figure for figure in row.figures if figure.role is not role)
    return replace(row, figures=(*others, supplied))
