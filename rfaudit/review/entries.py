"""Turns a typed value into a figure's number and unit."""

from __future__ import annotations

import math
import re
import unicodedata

from rfaudit.errors import RfauditError
from rfaudit.review.edits import Entry
from rfaudit.review.wording import role_name
from rfaudit_warehouse.records import Figure, Role
from rfaudit_warehouse.units import UNITS, Dimension, dimension_of, is_logarithmic, to_base


def _units_of(dimension: Dimension) -> tuple[str, ...]:
    return tuple(name for name, unit in UNITS.items() if unit.dimension is dimension)


_POWER, _LENGTH = _units_of(Dimension.POWER), _units_of(Dimension.LENGTH)
_GAIN = ("dBi", "dBd", "dB", "")
# The inputs that can be supplied, each with its units and an example.
INPUTS = {
    Role.FREQUENCY: (_units_of(Dimension.FREQUENCY), "2437 MHz"),
    Role.POWER: (_POWER, "17.5 dBm"),
    Role.GAIN: (_GAIN, "3 dBi"),
    Role.DISTANCE: (_LENGTH, "20 cm"),
    Role.DUTY_CYCLE: (("%", "dB", ""), "50%"),
    Role.LOSS: (("dB",), "1.5 dB"),
    Role.EIRP: (_POWER, "20.5 dBm"),
    Role.ERP: (_POWER, "18.4 dBm"),
    Role.TEST_DISTANCE: (_LENGTH, "3 m"),
}
# A result or a limit can be of any dimension, so its unit may have been misread altogether.
_OF_ANY_UNIT = (Role.RESULT, Role.LIMIT, Role.QUOTED_RESULT, Role.QUOTED_LIMIT)
_NUMERIC = "x"  # a numeric gain is typed "2x", since a bare 2 is so often meant as dBi
MAX_MAGNITUDE = 1e15
_TYPED = re.compile(r"[+-]?(?=[.,]?\d)\d*(?:[.,](?P<decimals>\d*))?(?P<power>e[+-]?\d+)?")
_RANGE = re.compile(r"(?P<low>.*?\d\s*[A-Za-z]*?)(?<![\d.][eE])\s*(?:to|[-–~])\s*(?P<high>.+)")
_MAY_BE_THOUSANDS = re.compile(r"\+?[1-9]\d{0,2},\d{3}")
_LOOK_ALIKES = str.maketrans("−–μ", "--u", "^")


def input_role(name: str) -> Role:
    role = name.lower().replace("-", "_").replace(" ", "_")
    if role not in INPUTS:
        raise RfauditError(f"{name!r} cannot be supplied; choose one of {', '.join(INPUTS)}.")
    return Role(role)


def supplied_entry(text: str, role: Role) -> Entry:
    units, example = INPUTS[role]
    return _entry_or_range(text, role, {unit or _NUMERIC: unit for unit in units}, example)


def corrected_entry(text: str, figure: Figure) -> Entry:
    """Without a unit, the figure keeps the one that it was read with."""
    if figure.role in _OF_ANY_UNIT:
        units = tuple(UNITS)
    elif figure.role in INPUTS:
        units = INPUTS[figure.role][0]
    else:
        units = _units_of(dimension_of(figure.unit))
    typed = {unit or _NUMERIC: unit for unit in units} | {"": figure.unit}
    example = f"{figure.value:g} {figure.unit}".strip()
    if figure.role is Role.TOLERANCE:
        text = text.strip().removeprefix("±").removeprefix("+/-")
    return _entry_or_range(text, figure.role, typed, example, is_range=figure.high is not None)


def _entry_or_range(
    text: str, role: Role, units: dict[str, str], example: str, *, is_range: bool = False
) -> Entry:
    ends = _RANGE.fullmatch(text.strip())
    if ends is None or not (is_range or role in (Role.FREQUENCY, Role.BAND)):
        return _entry(text, role, units, example)
    high = _entry(ends["high"], role, units, example)
    low = _entry(ends["low"], role, {"": high.unit, high.unit: high.unit}, example)
    if low.value > high.value:
        raise RfauditError(f"The range {text!r} must give its lower end first.")
    return low._replace(text=f"{low.text} to {high.text}", high=high.value)


def _entry(text: str, role: Role, units: dict[str, str], example: str) -> Entry:
    """`units` maps each spelling that may be typed to its key in `UNITS`."""

    def refuse(problem: str) -> RfauditError:
        return RfauditError(f"The {role_name(role)} {text!r} {problem}. Nothing was recorded.")

    plain = unicodedata.normalize("NFKC", text).lower().translate(_LOOK_ALIKES).strip()
    number = _TYPED.match(plain)
    if number is None:
        raise refuse(f"is not one number with a unit, such as {example}")
    unit = {typed.lower(): key for typed, key in units.items()}.get(plain[number.end() :].strip())
    if unit is None:
        raise refuse(f"needs one of the units {', '.join(filter(None, units))}")
    digits = number[0].replace(",", ".")
    # Thousands of dB or of GHz are never meant.
    if _MAY_BE_THOUSANDS.fullmatch(number[0]) and not is_logarithmic(unit) and unit != "GHz":
        raise refuse(f"is ambiguous: write {digits.replace('.', '')} or {digits}")
    decimals = number["decimals"] or ""
    last_digit = f"0.{'1'.rjust(len(decimals), '0')}" if decimals else "1"
    value, step = float(digits), float(last_digit + (number["power"] or ""))
    if problem := _problem(value, step, unit, role):
        raise refuse(problem)
    return Entry(value, unit, digits, step)


def _problem(value: float, step: float, unit: str, role: Role) -> str | None:
    if abs(value) > MAX_MAGNITUDE or not 0 < step < math.inf:
        return "is out of range"
    if role in INPUTS and not is_logarithmic(unit) and value <= 0:
        return "must be above zero"
    if role is Role.DUTY_CYCLE and not is_logarithmic(unit) and to_base(value, unit) > 1:
        return "is above 100%"
    return None
