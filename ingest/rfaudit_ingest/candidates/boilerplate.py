"""Figures that belong to a reprinted rule, not to the device."""

from __future__ import annotations

import re
from itertools import pairwise

from rfaudit_checks.engine.rule_numbers import GRID_ROWS_MHZ, RULE_EDGES_MHZ
from rfaudit_ingest.layout.blocks import Row, Table
from rfaudit_ingest.text.subjects import Band

MIN_GRID_CELLS = 4
MIN_GRID_CELLS_UNDER_DISTANCES = 2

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
