"""Numbers and units as they are written in a finding."""

from __future__ import annotations

import math
from collections.abc import Iterable
from decimal import Decimal
from functools import cache

from rfaudit_warehouse.records import Figure
from rfaudit_warehouse.units import dimension_of, from_base, is_logarithmic, to_base

SIGNIFICANT_DIGITS = 4
KEPT_DIGITS = 6
MAX_ZEROS = 15
RADIO_NAMES = {
    "wifi": "Wi-Fi", "bluetooth": "Bluetooth", "cellular": "Cellular", "zigbee": "Zigbee",
    "lora": "LoRa", "nfc": "NFC", "rfid": "RFID", "uwb": "UWB", "dect": "DECT", "radar": "Radar",
    "charger": "Charger", "srd": "SRD",
}  # fmt: skip

_UNIT_SIGNS = {"cm2": "cm²", "/m2": "/m²", "uW": "µW", "uV": "µV", "uT": "µT"}


def with_unit(number: str, unit: str) -> str:
    return f"{number} {_with_signs(unit)}".rstrip()


@cache
def _with_signs(unit: str) -> str:
    for plain, sign in _UNIT_SIGNS.items():
        unit = unit.replace(plain, sign)
    return unit


def spell(base_value: float, unit: str, digits: int = SIGNIFICANT_DIGITS) -> str:
    """A computed value, given in its base unit, in `unit`."""
    value = from_base(base_value, unit)
    if is_logarithmic(unit):
        return with_unit(f"{value:.2f}", unit)
    return with_unit(_positional(f"{value:.{digits}g}"), unit)


def spell_share(share: float) -> str:
    """As a percentage, with digits enough to be told from zero."""
    return f"{_positional(f'{100 * share:.3g}')}%"


def _positional(number: str) -> str:
    """ "2.4e-07" as 0.00000024, the way an exhibit prints it."""
    is_writable = "e" in number and abs(int(number.partition("e")[2])) <= MAX_ZEROS
    return f"{Decimal(number):f}" if is_writable else number


def tidy(value: float | None) -> float | None:
    """A number as the output keeps it; None unless it is finite."""
    if value is None or not math.isfinite(value):
        return None
    return float(f"{value:.{KEPT_DIGITS}g}")


def digits_of(figure: Figure) -> str:
    """The figure's number with as many decimals as were printed."""
    if not 1e-8 <= figure.step <= 1:
        return _positional(f"{figure.value:g}")
    decimals = len(f"{figure.step:.8f}".rstrip("0").partition(".")[2])
    return f"{figure.value:.{decimals}f}"


def operand(figure: Figure) -> str:
    """As a factor in a working: decibels add, so their linear value is what is multiplied."""
    if not is_logarithmic(figure.unit):
        return quote(figure)
    linear = spell(to_base(figure.value, figure.unit), dimension_of(figure.unit).value)
    return f"{linear} [{quote(figure)}]"


def quote(figure: Figure) -> str:
    upper_end = "" if figure.high is None else f"-{figure.high:g}"
    return with_unit(digits_of(figure) + upper_end, figure.unit)


def list_radios(technologies: Iterable[str]) -> str:
    """Such as "Bluetooth, RFID and Wi-Fi"."""
    *others, last = sorted(RADIO_NAMES.get(each, each) for each in technologies)
    return f"{', '.join(others)} and {last}" if others else last
