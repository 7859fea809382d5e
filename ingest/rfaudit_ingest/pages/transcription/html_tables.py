"""HTML tables, with their spans. End tags are optional, as they are in a browser."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from rfaudit_ingest.pages.transcription.merges import infer_table
from rfaudit_ingest.pages.transcription.table import CellBudget, Table, TableCell, cell_text

_TABLE_TAG = re.compile(r"<(/?)(table|tr|td|th)(?=[\s/>])([^<>]*)>", re.IGNORECASE)
_SPAN = re.compile(r"""(row|col)span\s*=\s*["']?(\d{1,6})""", re.IGNORECASE)
_MAX_COLUMN_SPAN = 1000  # as in the HTML standard


@dataclass(slots=True)
class _SourceCell:
    attributes: str
    text: str = ""


@dataclass(slots=True)
class _OpenTable:
    rows: list[list[_SourceCell]] = field(default_factory=lambda: [[]])
    cell: _SourceCell | None = None


def split_html_tables(source: str, budget: CellBudget) -> Iterator[str | Table]:
    """The tables, and the text around them. A table inside another interrupts the outer one."""
    table = _OpenTable()
    depth = position = 0
    for tag in _TABLE_TAG.finditer(source):
        is_end, name = bool(tag[1]), tag[2].lower()
        if not depth and name != "table":
            continue
        between, position = source[position : tag.start()], tag.end()
        if table.cell:
            table.cell.text = cell_text(" ".join(between.split()))
        elif not depth or cell_text(between):  # within a table, this is its caption
            yield between
        table.cell = None
        if name == "table":
            yield from _finish(table, budget)
            table = _OpenTable()
            depth = max(0, depth - 1) if is_end else depth + 1
        elif name == "tr":
            table.rows.append([])
        elif not is_end:
            table.cell = _SourceCell(tag[3])
            table.rows[-1].append(table.cell)
    rest = source[position:]
    if table.cell:
        last_cell, _, rest = rest.partition("\n")
        table.cell.text = cell_text(last_cell)
    yield from _finish(table, budget)
    yield rest


def _finish(table: _OpenTable, budget: CellBudget) -> Iterator[Table]:
    rows = [row for row in table.rows if row]
    cells = [cell for row in rows for cell in row]
    if not any(cell.text for cell in cells):
        return
    if any(_spans(cell) != (1, 1) for cell in cells):
        yield _place_spans(rows, budget)
    else:
        yield infer_table([[cell.text for cell in row] for row in rows], budget)


def _spans(cell: _SourceCell) -> tuple[int, int]:
    spans = {axis.lower(): max(1, int(count)) for axis, count in _SPAN.findall(cell.attributes)}
    return spans.get("row", 1), min(spans.get("col", 1), _MAX_COLUMN_SPAN)


def _place_spans(rows: list[list[_SourceCell]], budget: CellBudget) -> Table:
    cells: list[TableCell] = []
    taken: set[tuple[int, int]] = set()
    for row, sources in enumerate(rows):
        column = 0
        for source in sources:
            while (row, column) in taken:
                column += 1
            row_span, column_span = _spans(source)
            row_span = min(row_span, len(rows) - row)
            column_span = next(
                (step for step in range(column_span) if (row, column + step) in taken), column_span
            )
            budget.spend(row_span * column_span)
            taken.update(
                (row + down, column + right)
                for down in range(row_span)
                for right in range(column_span)
            )
            cells.append(TableCell(row, column, source.text, row_span, column_span))
    width = max(cell.column + cell.column_span for cell in cells)
    budget.spend(width * len(rows) - len(taken))
    slots = ((row, column) for row in range(len(rows)) for column in range(width))
    cells.extend(TableCell(*slot, "") for slot in slots if slot not in taken)
    return Table(len(rows), width, sorted(cells, key=lambda cell: (cell.row, cell.column)))
