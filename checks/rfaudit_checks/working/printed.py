"""What a printed figure can stand for.

An input of 2.48 is anything from 2.475 to 2.485. A result of 2.48 is anything from 2.47 to 2.49,
because labs also truncate and round up. A chosen value, such as 20 cm or 14 dBm, is exact.
"""

from __future__ import annotations

from dataclasses import replace
from typing import Protocol

from rfaudit_checks.engine.interval import Interval
from rfaudit_warehouse.records import Figure, Origin, Qualifier, Role
from rfaudit_warehouse.units import Dimension, dimension_of, from_base, is_logarithmic, to_base

# Covers π as 3.14, 0.282 for 1/√(4π) and a conversion that is 0.01 dB off.
SLACK = 0.0025
LINEAR_RESULT_DIGITS = 0.999
DECIBEL_RESULT_DIGITS = 0.9
DECLARED_STEP_DB = 0.5
DECLARED_STEP_SLACK = SLACK / 5
MAX_PASSING_RATIO = 1 + SLACK
# From here up a last zero may be padding: 398 mW is often printed as 400.
MIN_PADDED_VALUE = 200
PADDED_REACH = 5
ONE_DECIMAL_STEP = 0.1

_CHOSEN_ROLES = frozenset({Role.TOLERANCE, Role.ANTENNA_COUNT, Role.REFLECTION})


class Number(Protocol):
    """A figure, or a number that the reader has yet to make one of."""

    @property
    def value(self) -> float: ...
    @property
    def unit(self) -> str: ...
    @property
    def step(self) -> float: ...


def base_of(figure: Number) -> float:
    return to_base(figure.value, figure.unit)


def band_of(figure: Figure) -> tuple[float, float]:
    high = figure.value if figure.high is None else max(figure.high, figure.value)
    return base_of(figure), to_base(high, figure.unit)


def around(figure: Number, reach: float) -> Interval:
    value, unit = figure.value, figure.unit
    return Interval(to_base(value - reach, unit), to_base(value + reach, unit))


def input_span(figure: Figure) -> Interval:
    return around(figure, 0 if _is_chosen(figure) else figure.step / 2)


def result_span(figure: Number) -> Interval:
    if is_logarithmic(figure.unit):
        return around(figure, DECIBEL_RESULT_DIGITS * figure.step)
    is_padded = figure.step == 1 and figure.value >= MIN_PADDED_VALUE and figure.value % 10 == 0
    return around(figure, PADDED_REACH if is_padded else LINEAR_RESULT_DIGITS * figure.step)


def scaled(figure: Figure, factor: float) -> Figure:
    """The same digits, with the decimal point moved."""
    return replace(figure, value=figure.value * factor, step=figure.step * factor)


def has_telling_digits(figure: Figure) -> bool:
    """Two or more: some slip or other always fits a single digit."""
    return abs(figure.value) >= 10 * figure.step


def is_carried_over(source: Figure, figure: Figure) -> bool:
    """Whether `figure` stands in the result's row and `source` somewhere else."""
    return source.origin is Origin.SCOPE and figure.origin is Origin.ROW


def is_same_print(first: Figure, second: Figure) -> bool:
    place = (first.page, first.box, first.value, first.unit)
    return place == (second.page, second.box, second.value, second.unit)


def may_be_equal(first: Number, second: Number) -> bool:
    """Whether one can be the other, rounded or in another unit."""
    if dimension_of(first.unit) is not dimension_of(second.unit):
        return False
    if (first.unit, first.step) == (second.unit, second.step):
        return first.value == second.value
    if first.unit == second.unit and not is_logarithmic(first.unit):
        reach = PADDED_REACH * max(first.step, second.step) + 2 * SLACK * abs(first.value)
        if abs(first.value - second.value) > reach:
            return False  # most pairs, and far quicker to tell
    return _may_round_to(first, second) or _may_round_to(second, first)


def _may_round_to(fine: Number, coarse: Number) -> bool:
    is_single_unit = abs(coarse.value) == coarse.step >= 1
    span = around(coarse, coarse.step / 2) if is_single_unit else result_span(coarse)
    return span.overlaps(around(fine, 0).widen(SLACK))


def is_round_in_decibels(figure: Figure, above_mw: float = 1.0) -> bool:
    """Tune-up powers are chosen in steps of half a decibel."""
    if base_of(figure) <= 0 or above_mw <= 0:
        return False
    level_db = from_base(base_of(figure) / above_mw, "dB")
    nearest = above_mw * to_base(round(level_db / DECLARED_STEP_DB) * DECLARED_STEP_DB, "dB")
    reach = 0 if is_logarithmic(figure.unit) else figure.step
    return nearest in around(figure, reach).widen(DECLARED_STEP_SLACK)


def is_called_measured(figure: Figure) -> bool:
    return figure.role is Role.MEASURED_POWER or Qualifier.MEASURED in figure.qualifiers


def is_called_declared(figure: Figure) -> bool:
    return figure.role is Role.TARGET_POWER or Qualifier.DECLARED in figure.qualifiers


def _is_chosen(figure: Figure) -> bool:
    if figure.role in _CHOSEN_ROLES:
        return True
    dimension = dimension_of(figure.unit)
    if dimension is Dimension.LENGTH:
        return figure.step >= 1 or figure.value == float(f"{figure.value:.2g}")
    if figure.unit in ("W", "kW") or (figure.role is Role.DUTY_CYCLE and not figure.unit):
        return figure.step >= ONE_DECIMAL_STEP
    is_whole_by_choice = is_logarithmic(figure.unit) or figure.role is Role.GAIN
    return is_whole_by_choice and figure.step >= 1
