"""What to highlight on the original's pages."""

from __future__ import annotations

import math
from enum import StrEnum
from typing import NamedTuple

from rfaudit_warehouse.records import Box, Evaluation, Figure, Finding, Gap, Origin, Severity


class MarkKind(StrEnum):
    """Each has its own outline as well as its own colour."""

    SUBJECT = "subject"  # solid
    INPUT = "input"  # dashed
    INHERITED = "inherited"  # dotted


class Mark(NamedTuple):
    page: int
    box: Box | None  # None where only the page is known
    kind: MarkKind
    may_continue_table: bool = True  # from an earlier page, whose header is then looked for


class Comment(NamedTuple):
    """For the annotated PDF. The first mark carries the text."""

    title: str
    text: str
    marks: list[Mark]


def finding_marks(finding: Finding, row: Evaluation | None) -> list[Mark]:
    """The wrong figure first. An error that names no figure shows its row."""
    inputs = list(finding.inputs)
    if row and not inputs and not finding.figure and finding.severity is not Severity.NOTE:
        inputs = [figure for figure in row.figures if figure.origin is Origin.ROW]
    kinds: list[tuple[Figure | None, MarkKind]] = [(finding.figure, MarkKind.SUBJECT)]
    kinds += [(figure, MarkKind.INPUT) for figure in inputs]
    kinds += [(figure, MarkKind.INHERITED) for figure in finding.inherited]
    marks: dict[tuple[int, Box | None], Mark] = {}
    for figure, kind in kinds:
        if figure and _is_drawable(figure.box):
            marks.setdefault((figure.page, figure.box), Mark(figure.page, figure.box, kind))
    return list(marks.values()) or [Mark(finding.page, None, MarkKind.SUBJECT)]


def gap_marks(gap: Gap) -> list[Mark]:
    return [Mark(gap.page, gap.box if _is_drawable(gap.box) else None, MarkKind.SUBJECT)]


def by_page(marks: list[Mark]) -> dict[int, list[Mark]]:
    """In the order of first mention."""
    pages: dict[int, list[Mark]] = {}
    for mark in marks:
        pages.setdefault(mark.page, []).append(mark)
    return pages


def _is_drawable(box: Box | None) -> bool:
    if box is None or not all(map(math.isfinite, box)):
        return False
    return box.x0 < box.x1 and box.top < box.bottom
