"""Slips in writing a number down."""

from __future__ import annotations

from dataclasses import replace

from rfaudit_checks.working.amounts import Amount
from rfaudit_checks.working.printed import scaled
from rfaudit_checks.working.spelling import digits_of
from rfaudit_warehouse.records import Figure
from rfaudit_warehouse.units import Dimension, dimension_of, is_logarithmic

_POINT_SHIFTS = (1, -1, 2, -2, 3, -3)
_MILLI_PLACES = 3


def misprint_of(figure: Figure, right: Amount) -> str | None:
    """The slip that turns `right` into the figure, in words."""
    return (
        _moved_point(figure, right) or _swapped_digits(figure, right) or _wrong_sign(figure, right)
    )


def _moved_point(figure: Figure, right: Amount) -> str | None:
    if not figure.value:
        return None
    for places in _POINT_SHIFTS:
        is_telling = places < 0 or abs(figure.value) > figure.step
        if is_telling and right.explains(scaled(figure, 10**places)):
            return _shift_in_words(abs(places), figure)
    return None


def _shift_in_words(places: int, figure: Figure) -> str:
    has_watts = dimension_of(figure.unit) in (Dimension.POWER, Dimension.DENSITY)
    if places == _MILLI_PLACES and has_watts:
        return "Watts and milliwatts were mixed up: it is 1000 times out."
    return f"The decimal point is {places} {'places' if places > 1 else 'place'} out."


def _swapped_digits(figure: Figure, right: Amount) -> str | None:
    digits = digits_of(figure)
    if "e" in digits:
        return None
    for index in range(len(digits) - 1):
        pair = digits[index : index + 2]
        if not pair.isdigit():
            continue
        swapped = float(digits[:index] + pair[::-1] + digits[index + 2 :])
        if right.explains(replace(figure, value=swapped, step=figure.step / 2)):
            return f"The digits {pair[0]} and {pair[1]} were swapped."
    return None


def _wrong_sign(figure: Figure, right: Amount) -> str | None:
    if is_logarithmic(figure.unit) and right.explains(replace(figure, value=-figure.value)):
        return "The sign is wrong."
    return None
