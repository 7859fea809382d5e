"""Figures that belong to a reprinted rule, not to the device."""

from __future__ import annotations

import re
from itertools import pairwise

from rfaudit_ingest.layout.blocks import Table
from rfaudit_ingest.text.subjects import Band

# Where the rows of the FCC's and ISED's tables begin and end.
RULE_EDGES_MHZ = frozenset(
    {0.003, 0.1, 0.3, 1, 1.1, 1.29, 1.34, 3, 10, 20, 30, 48, 100, 300, 400, 1000, 1500, 2000, 2200}
    | {3000, 6000, 10000, 15000, 30000, 100000, 150000, 300000}
)
GRID_ROWS_MHZ = frozenset(
    {100, 150, 300, 450, 835, 900, 1500, 1900, 2450, 3500, 3600, 5200, 5400, 5800}
)
MIN_GRID_CELLS = 4

_MILLIMETRES = re.compile(r"\d ?mm")


def is_rule_band(band_mhz: Band) -> bool:
    low, high = (round(end, 6) for end in band_mhz)
    # "1500-100.000" reads as falling, so only its first number is left.
    return low in RULE_EDGES_MHZ and high in RULE_EDGES_MHZ


def is_reprinted_rule(table: Table) -> bool:
    """A table of limits by frequency range, or a grid of thresholds by frequency and distance."""
    quoted = 0
    distance_columns = sum(
        any(_MILLIMETRES.search(text.string) for text in header) for header in table.headers
    )
    least_cells = MIN_GRID_CELLS if distance_columns < 2 else 2
    for row in table.rows:
        numbers = [q for field in dict.fromkeys(row.fields) if field for q in field.quantities]
        if not numbers:
            continue
        first = numbers[0]
        is_limit_row = first.high is not None and is_rule_band((first.value, first.high))
        cells = [number.value for number in numbers[1:]]
        is_grid_row = (
            first.value in GRID_ROWS_MHZ
            and len(cells) >= least_cells
            and all(left <= right for left, right in pairwise(cells))
            and len(set(cells)) >= least_cells
        )
        quoted += is_limit_row or is_grid_row
    return quoted > 0 and 2 * quoted >= len(table.rows)
