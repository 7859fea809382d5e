"""Finds the sentences that recite a rule, or a line of its grid, and say nothing of the device."""

from __future__ import annotations

import re
from itertools import pairwise

from rfaudit_ingest.readings.boilerplate import GRID_ROWS_MHZ
from rfaudit_ingest.readings.model import Reading
from rfaudit_warehouse.records import Role

# Up to here, a whole number of MHz may be the rule's as well as the device's.
MAX_RECITED_MHZ = 2000

_GRID_LINE = re.compile(r"(?:\t\d{1,4}){5}(?![\d.,])|(?:\t\d{1,3} ?mm){3}")


def mark_recital(readings: list[Reading], sentence: str) -> None:
    if _GRID_LINE.search(sentence) or _quotes_grid_cells(readings):
        quoted = readings
    elif _recites_rule(readings):
        quoted = [reading for reading in readings if _may_be_recited(reading)]
    else:
        return
    for reading in quoted:
        reading.tags |= {"rule"}


def _quotes_grid_cells(readings: list[Reading]) -> bool:
    """As in "3 mW at 2450 MHz and 2 mW at 3500 MHz", before an interpolation."""
    cells = [
        frequency
        for power, frequency in pairwise(readings)
        if power.unit == "mW" and frequency.role is Role.FREQUENCY and "operand" not in power.tags
    ]
    return len(cells) > 1 and all(cell.base in GRID_ROWS_MHZ for cell in cells)


def _recites_rule(readings: list[Reading]) -> bool:
    frequencies = [reading for reading in readings if reading.role is Role.FREQUENCY]
    if not any("rule" in frequency.tags for frequency in frequencies):
        return False
    is_worked = any(reading.tags & {"worked", "operand"} for reading in readings)
    return not is_worked and not any(map(_is_own_channel, frequencies))


def _is_own_channel(frequency: Reading) -> bool:
    if frequency.tags & {"rule", "nominal"}:
        return False
    is_fractional = frequency.quantity.high is None and not frequency.base.is_integer()
    return is_fractional or frequency.base > MAX_RECITED_MHZ


def _may_be_recited(reading: Reading) -> bool:
    """A gain or a listed input is the device's, even beside a rule's band."""
    return reading.unit != "dBi" and ("listed" not in reading.tags or reading.role is Role.LIMIT)
