"""Turns a matrix, with inputs down its side and across its top, into an ordinary table."""

from __future__ import annotations

from rfaudit_ingest.layout.blocks import Block, Row, Table
from rfaudit_ingest.layout.tables import header_string

MIN_MATRIX_COLUMNS = 3


def with_matrices_unfolded(blocks: list[Block]) -> list[Block]:
    """Each input across the top was read as a table of one row, under a header over all columns."""
    unfolded: list[Block] = []
    for block in blocks:
        across: list[Table] = []
        if isinstance(block, Table) and _has_one_header_across(block) and not _is_across(block):
            while unfolded and isinstance(above := unfolded[-1], Table) and _heads(above, block):
                across.insert(0, above)
                unfolded.pop()
            block = _unfolded(across, block) if across else block
        unfolded.append(block)
    return unfolded


def _has_one_header_across(table: Table) -> bool:
    names = {header_string(texts) for texts in table.headers[1:]}
    return len(table.headers) > MIN_MATRIX_COLUMNS and len(names) == 1 and all(names)


def _is_across(table: Table) -> bool:
    """One row of figures, with none in the first column."""
    corner = table.rows[0].fields[0] if len(table.rows) == 1 else None
    return len(table.rows) == 1 and not (corner and corner.quantities)


def _heads(above: Table, matrix: Table) -> bool:
    is_level = len(above.headers) == len(matrix.headers) and above.page is matrix.page
    return is_level and _has_one_header_across(above) and _is_across(above)


def _unfolded(across: list[Table], matrix: Table) -> Table:
    """A row for each cell."""
    headers = [matrix.headers[0], *(each.headers[1] for each in (*across, matrix))]
    rows = [
        Row([row.fields[0], *(each.rows[0].fields[column] for each in across), cell], row.section)
        for row in matrix.rows
        for column, cell in enumerate(row.fields)
        if column and cell is not None
    ]
    return Table(matrix.page, headers, rows)
