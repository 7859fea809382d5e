"""The ways in which a figure gets mistyped or miscalculated."""

from __future__ import annotations

import math
import random
from collections.abc import Callable
from decimal import Decimal

from benchmarks.links import Link
from benchmarks.numerals import plain_digits
from rfaudit_warehouse.units import is_logarithmic

FACTORS = (2, 1 / 2, 1.64, 1 / 1.64, 4, 1 / 4)
OFFSETS_DB = (1, -1, 2.15, -2.15, 3, -3)

# From plain digits, and whether they are decibels, to every way of making that slip.
Slip = Callable[[str, bool], list[str]]


def _decimal_place(digits: str, is_decibels: bool) -> list[str]:
    return [f"{Decimal(digits).scaleb(places):f}" for places in (1, -1)]


def _swapped_digits(digits: str, is_decibels: bool) -> list[str]:
    pairs = (i for i in range(len(digits) - 1) if digits[i : i + 2].isdigit())
    return [digits[:i] + digits[i + 1] + digits[i] + digits[i + 2 :] for i in pairs]


def _changed_digit(digits: str, is_decibels: bool) -> list[str]:
    first = len(digits) - len(digits.lstrip("0."))
    places = (i for i in range(first, len(digits)) if digits[i].isdigit())
    return [digits[:i] + digit + digits[i + 1 :] for i in places for digit in "0123456789"]


def _scaled(digits: str, is_decibels: bool, factor: float) -> str:
    value = float(digits) + 10 * math.log10(factor) if is_decibels else float(digits) * factor
    return f"{value:.{_decimals(digits)}f}"


def _factor(digits: str, is_decibels: bool) -> list[str]:
    return [_scaled(digits, is_decibels, factor) for factor in FACTORS]


def _offset(digits: str, is_decibels: bool) -> list[str]:
    return [_scaled(digits, is_decibels, 10 ** (offset / 10)) for offset in OFFSETS_DB]


SLIPS: dict[str, Slip] = {
    "decimal place": _decimal_place,
    "swapped digits": _swapped_digits,
    "changed digit": _changed_digit,
    "factor": _factor,
    "dB offset": _offset,
}


def _decimals(digits: str) -> int:
    return len(digits.partition(".")[2])


def wrong_numeral(link: Link, rng: random.Random) -> tuple[str, str] | None:
    """A kind of slip and the digits that it prints; None if no slip is clearly wrong."""
    printed = link.numeral.text
    digits = plain_digits(printed)
    has_decimal_comma = "," in printed and "." not in printed
    if has_decimal_comma and math.isclose(abs(link.value), float(printed.replace(",", ""))):
        digits, has_decimal_comma = printed.replace(",", ""), False  # it groups thousands
    # The sign and the exponent stay as they are printed.
    scale = link.value / float(digits) if float(digits) else 1.0

    def is_wrong(new: str) -> bool:
        is_malformed = new[0] == "-" or (new[0] == "0" and new[1:2].isdigit())
        if is_malformed or not float(new):
            return False
        step = abs(scale) * 10.0 ** -max(_decimals(digits), _decimals(new))
        return not link.leeway.allows(link.value, float(new) * scale, step, link.unit)

    for name in rng.sample(list(SLIPS), len(SLIPS)):
        if wrong := list(filter(is_wrong, SLIPS[name](digits, is_logarithmic(link.unit)))):
            new = rng.choice(wrong)
            return name, new.replace(".", ",") if has_decimal_comma else new
    return None
