"""Whether two printed figures can be the same one, given how each was rounded."""

from __future__ import annotations

import math
from collections.abc import Iterable

from rfaudit_ingest.assembly.draft import Draft
from rfaudit_ingest.readings.model import Reading
from rfaudit_warehouse.records import Role
from rfaudit_warehouse.units import Dimension, is_logarithmic, to_base

SLACK = 0.015
SAME_FIGURE_SLACK = 0.003
# A frequency or a separation is chosen, not computed, so it is not rounded either.
CHOSEN_FIGURE_SLACK = 1e-3
# In last digits: a figure may be rounded to the nearest, or cut off or rounded up.
HALF_DIGIT = 0.5
WHOLE_DIGIT = 1

Range = tuple[float, float]


def range_of(reading: Reading, digits: float = HALF_DIGIT) -> Range:
    """In the base unit. Whole decibels are taken as exact."""
    step = reading.quantity.step * digits
    if is_logarithmic(reading.unit) and reading.quantity.step >= 1:
        step = 0
    return to_base(reading.value - step, reading.unit), to_base(reading.value + step, reading.unit)


def has_decimals(reading: Reading) -> bool:
    return reading.quantity.step < 1


def meets(first: Range, second: Range, slack: float = SLACK) -> bool:
    return first[0] <= second[1] * (1 + slack) and second[0] <= first[1] * (1 + slack)


def agree(first: Reading | None, second: Reading | None) -> bool:
    """Whether two readings can be one figure, rounded differently. False if one is missing."""
    if first is None or second is None or first.dimension is not second.dimension:
        return False
    if first.unit == second.unit and first.quantity.step == second.quantity.step:
        return first.value == second.value
    if first.dimension in (Dimension.LENGTH, Dimension.FREQUENCY) and first.role is not Role.RESULT:
        return math.isclose(first.base, second.base, rel_tol=CHOSEN_FIGURE_SLACK)
    return meets(range_of(first), range_of(second), SAME_FIGURE_SLACK)


def agrees_with_any(reading: Reading, others: Iterable[Reading]) -> bool:
    return any(agree(reading, other) for other in others)


def agrees_with_all(reading: Reading, others: Iterable[Reading]) -> bool:
    return all(agree(reading, other) for other in others)


def sole_figure(readings: list[Reading]) -> Reading | None:
    """The first, if all of them are one figure."""
    return readings[0] if readings and agrees_with_all(readings[0], readings) else None


def is_printed_among(reading: Reading, others: Iterable[Reading]) -> bool:
    """Whether one of the others is the same ink on the page, in whatever role."""
    return any(reading.is_same_print(other) for other in others)


def is_same_channel(first: Draft, second: Draft) -> bool:
    return agree(first.first(Role.FREQUENCY), second.first(Role.FREQUENCY))
