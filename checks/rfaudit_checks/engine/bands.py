"""Limits that a table gives band by band, as a power of the frequency."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import NamedTuple

from rfaudit_checks.engine.answer import Limit, Rule


class Band(NamedTuple):
    """The limit is coefficient · f^exponent, with f in MHz and both ends included."""

    low_mhz: float
    high_mhz: float
    coefficient: float
    exponent: float = 0.0
    is_unconfirmed: bool = False


def look_up(rule: Rule, bands: Iterable[Band], frequency_mhz: float, unit: str) -> Limit:
    """The tables leave a shared edge to neither row, so the lower value is taken there."""
    matches = [
        (band.coefficient * math.pow(frequency_mhz, band.exponent), band.is_unconfirmed)
        for band in bands
        if band.low_mhz <= frequency_mhz <= band.high_mhz
    ]
    if not matches:
        return rule.excludes(f"{frequency_mhz:g} MHz", unit)
    value, is_unconfirmed = min(matches)
    return rule.gives(value, unit, is_unconfirmed=is_unconfirmed)
