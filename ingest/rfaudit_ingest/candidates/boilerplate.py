"""Figures that belong to a reprinted rule, not to the device."""

from __future__ import annotations

import re
from itertools import pairwise

from rfaudit_checks.engine.rule_numbers import (
    GRID_ROWS_MHZ,
    IN_LIMIT_LISTS,
    LIMIT_LIST_MARKS,
    RULE_EDGES_MHZ,
)
from rfaudit_ingest.layout.blocks import Row, Table
from rfaudit_ingest.text.subjects import Band

MIN_GRID_CELLS = 4
MIN_GRID_CELLS_UNDER_DISTANCES = 2

MIN_FORMULA_CELLS = 3
_FORMULA_IN_F = re.compile(r"[\d.,*×^ ]+/ ?f[\d^/.,]*|f ?/ ?\d+")
_MILLIMETRES = re.compile(r"\d ?mm")


def is_rule_band(band_mhz: Band) -> bool:
    low, high = (round(end, 6) for end in band_mhz)
    # "1500-100.000" reads as falling, so only its first number is left.
    return low in RULE_EDGES_MHZ and high in RULE_EDGES_MHZ


def is_reprinted_rule(table: Table) -> bool:
    """A table of limits by frequency range, or a grid of thresholds by frequency and distance."""
    distance_columns = sum(
        any(_MILLIMETRES.search(text.string) for text in header) for header in table.headers
    )
    least_cells = MIN_GRID_CELLS_UNDER_DISTANCES if distance_columns > 1 else MIN_GRID_CELLS
    cells = {field.text.string for row in table.rows for field in row.fields if field}
    if sum(map(bool, map(_FORMULA_IN_F.fullmatch, cells))) >= MIN_FORMULA_CELLS:
        return True
    values = {
        q.value
        for row in table.rows
        for field in row.fields
        if field
        for q in field.quantities
        if q.high is None and not q.unit.endswith("Hz")
    }
    if values <= IN_LIMIT_LISTS and any(values >= marks for marks in LIMIT_LIST_MARKS):
        return True
    quoted = sum(_is_rule_row(row, least_cells) for row in table.rows)
    return quoted > 0 and 2 * quoted >= len(table.rows)


def _is_rule_row(row: Row, least_cells: int) -> bool:
    numbers = [q for field in dict.fromkeys(row.fields) if field for q in field.quantities]
    if not numbers:
        return False
    first = numbers[0]
    if first.high is not None and is_rule_band((first.value, first.high)):
        return True
    if first.value not in GRID_ROWS_MHZ:
        return False
    cells = [number.value for number in numbers[1:]]
    are_rising = all(left <= right for left, right in pairwise(cells))
    return are_rising and len(set(cells)) >= least_cells and all(c >= 1 for c in cells)
