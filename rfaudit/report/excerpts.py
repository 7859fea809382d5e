"""The lines and table rows of a text exhibit that a finding is about."""

from __future__ import annotations

from itertools import groupby
from typing import NamedTuple

from rfaudit.report.marks import Mark, MarkKind
from rfaudit_ingest.pages.frames import box_of, holds_centre
from rfaudit_ingest.pages.model import Grid, Page, Word
from rfaudit_warehouse.records import Box

HEADER_ROWS = 2
CONTEXT_LINES = 1


class Span(NamedTuple):
    text: str
    kind: MarkKind | None


Passage = list[Span]


class Excerpt(NamedTuple):
    page: int
    tables: list[list[list[Passage]]]  # rows of cells
    lines: list[Passage]


def excerpt(page: Page, marks: list[Mark]) -> Excerpt | None:
    """None where no mark touches a word."""
    tables = [rows for grid in page.grids if (rows := _marked_rows(grid, marks))]
    outside = (
        word
        for word in page.words
        if not any(holds_centre(grid.box, box_of(word)) for grid in page.grids)
    )
    lines = [_passage(list(words), marks) for _, words in groupby(outside, lambda word: word.top)]
    shown = {
        index + offset
        for index, line in enumerate(lines)
        if _is_marked(line)
        for offset in range(-CONTEXT_LINES, CONTEXT_LINES + 1)
    }
    near = [line for index, line in enumerate(lines) if index in shown]
    return Excerpt(page.number, tables, near) if tables or near else None


def _marked_rows(grid: Grid, marks: list[Mark]) -> list[list[Passage]]:
    """The header and the rows with a mark. A merged cell is repeated in each of its places."""
    cells = [(cell, _passage(cell.words, marks)) for cell in grid.cells]
    marked = {cell.row for cell, passage in cells if _is_marked(passage)}
    if not marked:
        return []
    shown = sorted(marked.union(range(min(HEADER_ROWS, grid.row_count))))
    rows: dict[int, list[Passage]] = {row: [[]] * grid.column_count for row in shown}
    for cell, passage in cells:
        for row in rows.keys() & range(cell.row, cell.row + cell.row_span):
            rows[row][cell.column : cell.column + cell.column_span] = [passage] * cell.column_span
    return list(rows.values())


def _passage(words: list[Word], marks: list[Mark]) -> Passage:
    """A number and its unit are two words under one mark."""

    def mark_on(word: Word) -> Mark | None:
        return next((mark for mark in marks if _touches(mark.box, word)), None)

    return [
        Span(" ".join(word.text for word in run), mark.kind if mark else None)
        for mark, run in groupby(words, mark_on)
    ]


def _is_marked(passage: Passage) -> bool:
    return any(span.kind for span in passage)


def _touches(box: Box | None, word: Word) -> bool:
    return box is not None and (holds_centre(box, box_of(word)) or holds_centre(box_of(word), box))
