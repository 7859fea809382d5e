"""Reads a value as a person types it: "20dBm", "2,4 GHz", "5 MM"."""

from __future__ import annotations

import re
import unicodedata
from typing import NamedTuple

from rfaudit.errors import RfauditError
from rfaudit_warehouse.units import from_base, is_logarithmic, to_base


class _Quantity(NamedTuple):
    name: str
    units: dict[str, str]  # as typed -> a key of `units.UNITS`
    low: float  # in the base unit; the bounds only keep the arithmetic finite and meaningful
    high: float
    bounds: str
    example: str


def _as_named(*units: str) -> dict[str, str]:
    return {unit: unit for unit in units}


_POWER_UNITS = _as_named("dBm", "dBW", "nW", "uW", "mW", "W", "kW")
_POWER = _Quantity("power", _POWER_UNITS, 1e-20, 1e12, "-200 dBm and 120 dBm", "20dBm")
_FREQUENCY = _Quantity(
    "frequency", _as_named("Hz", "kHz", "MHz", "GHz"), 1e-6, 3e6, "1 Hz and 3000 GHz", "2437MHz"
)
_DISTANCE = _Quantity(
    "distance", _as_named("mm", "cm", "m", "in", "ft"), 0, 1e8, "0 and 1000 km", "20cm"
)
_GAIN_UNITS = _as_named("dBi", "dBd", "dB") | {"x": ""}
_GAIN = _Quantity("gain", _GAIN_UNITS, 1e-10, 1e10, "-100 dBi and 100 dBi", "3dBi")
_DUTY = _Quantity("duty", _as_named("%", "dB", ""), 1e-10, 1, "0 (excluded) and 100%", "50%")
_LOSS = _Quantity("loss", {"dB": "dB", "": "dB"}, 1, 1e10, "0 dB and 100 dB", "1.5dB")

_TYPED = re.compile(r"([+-]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:e[+-]?\d+)?) *([a-z%]*)")
_MAY_BE_THOUSANDS = re.compile(r"\+?[1-9]\d{0,2},\d{3}")
_LOOK_ALIKES = str.maketrans("−–μ", "--u")


def power_mw(text: str) -> float:
    return _in_base_unit(text, _POWER)


def frequency_mhz(text: str) -> float:
    return _in_base_unit(text, _FREQUENCY)


def distance_cm(text: str) -> float:
    """To the nanometre, so that the square of a tiny distance cannot underflow."""
    return round(_in_base_unit(text, _DISTANCE), 7)


def gain_dbi(text: str) -> float:
    """A numeric gain is typed "2x", since a bare 2 is so often meant as dBi."""
    return _without_noise(from_base(_in_base_unit(text, _GAIN), "dBi"))


def duty_fraction(text: str) -> float:
    return _in_base_unit(text, _DUTY)


def loss_db(text: str) -> float:
    return _without_noise(from_base(_in_base_unit(text, _LOSS), "dB"))


def _in_base_unit(text: str, quantity: _Quantity) -> float:
    def refuse(problem: str) -> RfauditError:
        return RfauditError(f"{quantity.name} {text!r} {problem}")

    plain = unicodedata.normalize("NFKC", str(text)).lower().translate(_LOOK_ALIKES)
    match = _TYPED.fullmatch(plain.strip())
    if match is None:
        raise refuse(f"is not one number with a unit, such as {quantity.example}")
    digits, typed_unit = match.groups()
    unit = {typed.lower(): unit for typed, unit in quantity.units.items()}.get(typed_unit)
    if unit is None:
        raise refuse(f"needs one of the units {', '.join(filter(None, quantity.units))}")
    decimal = digits.replace(",", ".")
    # Thousands of dB or of GHz are never meant.
    if _MAY_BE_THOUSANDS.fullmatch(digits) and not is_logarithmic(unit) and unit != "GHz":
        raise refuse(f"is ambiguous: write {digits.replace(',', '')} or {decimal}")
    value = _without_noise(to_base(float(decimal), unit))
    if not quantity.low <= value <= quantity.high:
        raise refuse(f"is not between {quantity.bounds}")
    return value


def _without_noise(value: float) -> float:
    """A conversion must not move a value off a band edge: 300 kHz is 0.3 MHz exactly."""
    return float(f"{value:.14g}")
