"""Merged cells in tables whose markup can only show them as empty ones."""

from __future__ import annotations

import re

from rfaudit_ingest.pages.transcription.table import CellBudget, Table, TableCell

_MAX_HEADER_ROWS = 4
# A figure, a range or a figure with a short unit; not a header such as "1-g SAR" or "20 cm limit".
_FIGURE = re.compile(r"[-+−<>≤≥*( ]*\.?\d[-\d.,±~–/%() ]*+(?:[kMG]Hz|dB[mid]?|m?W|[cm]?m)?")
# Rows that begin like this do not continue the row above, so they inherit nothing from it.
_SUM_LABEL = re.compile(r"\b(?:total|sum|simultaneous|combined|notes?|remarks?)\b|[Σ∑]", re.I)
_QUANTITY_LABEL = re.compile(
    r"\b(?:power|gain|distance|separation|frequency|limit|threshold|density|loss|duty|tolerance"
    r"|ratio|result|margin|ei?rp|dB[mid]?|mW)\b|:$",
    re.IGNORECASE,
)


def is_figure(text: str) -> bool:
    return _FIGURE.fullmatch(text) is not None


def infer_table(rows: list[list[str]], budget: CellBudget) -> Table:
    """Pad ragged rows, and give each empty slot to the cell that it continues, if there is one."""
    width = max(map(len, rows))
    budget.spend(width * len(rows))
    rows = [row + [""] * (width - len(row)) for row in rows]
    header_count = _count_header_rows(rows)
    cells: list[TableCell] = []
    above: dict[int, TableCell] = {}  # by first column: the cells that may grow downwards
    for index, row in enumerate(rows):
        below = [any(texts) for texts in zip(*rows[index + 1 : header_count], strict=True)]
        stands_alone = _is_section_row(row) or (index >= header_count and _has_own_label(row))
        if stands_alone or index == header_count:
            above = {}
        above = _place_row(index, row, above, below, cells, spreads=stands_alone)
        if stands_alone:
            above = {}
    return Table(len(rows), width, cells)


def _count_header_rows(rows: list[list[str]]) -> int:
    """The rows before the first with a figure; one, where no figure comes soon."""
    for index, row in enumerate(rows[: _MAX_HEADER_ROWS + 1]):
        if any(map(is_figure, row)):
            return index
    return 1


def _is_section_row(row: list[str]) -> bool:
    return bool(row[0]) and not any(row[1:]) and not is_figure(row[0])


def _has_own_label(row: list[str]) -> bool:
    """True for a total, and for a row of a list or of a transposed table."""
    return bool(_SUM_LABEL.search(row[0]) or _QUANTITY_LABEL.search(row[0]))


def _place_row(
    index: int,
    row: list[str],
    above: dict[int, TableCell],
    has_sub_header: list[bool],
    cells: list[TableCell],
    *,
    spreads: bool,
) -> dict[int, TableCell]:
    """Add the row's new cells to `cells`; return the filled cells that reach this row."""
    reaching: dict[int, TableCell] = {}
    spreads = spreads and sum(map(bool, row[1:])) <= 1
    column = 0
    while column < len(row):
        cell = above.get(column)
        if cell and not any(row[column : column + cell.column_span]):
            cell.row_span += 1
        else:
            cell = TableCell(index, column, row[column])
            if spreads and cell.text:
                cell.column_span = _span(row, column, [], {})
            elif cell.text and has_sub_header and has_sub_header[column]:
                cell.column_span = _span(row, column, has_sub_header, above)
            cells.append(cell)
        if cell.text:
            reaching[column] = cell
        column += cell.column_span
    return reaching


def _span(
    row: list[str], column: int, has_sub_header: list[bool], above: dict[int, TableCell]
) -> int:
    """How many slots a cell takes with the free ones after it; in a header, over sub-headers."""
    end = column + 1
    while end < len(row) and not row[end] and end not in above:
        if has_sub_header and not has_sub_header[end]:
            break
        end += 1
    return end - column
