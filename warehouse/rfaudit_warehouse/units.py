"""The units that a figure can carry, and their conversion to one base unit for each dimension."""

from __future__ import annotations

import math
from enum import StrEnum
from typing import NamedTuple

MM_PER_CM = 10
CM_PER_M = 100
MHZ_PER_GHZ = 1000
MW_PER_W = 1000


class Dimension(StrEnum):
    """Named with its base unit."""

    POWER = "mW"
    DENSITY = "mW/cm2"
    LENGTH = "cm"
    FREQUENCY = "MHz"
    ELECTRIC_FIELD = "V/m"
    MAGNETIC_FIELD = "A/m"
    SAR = "W/kg"
    RATIO = ""


class Unit(NamedTuple):
    dimension: Dimension
    factor: float  # worth in the base unit of 1, or of 0 dB
    db_per_decade: int = 0  # 0 for a linear unit


UNITS = {
    "mW": Unit(Dimension.POWER, 1.0),
    "W": Unit(Dimension.POWER, 1e3),
    "kW": Unit(Dimension.POWER, 1e6),
    "uW": Unit(Dimension.POWER, 1e-3),
    "nW": Unit(Dimension.POWER, 1e-6),
    "dBm": Unit(Dimension.POWER, 1.0, 10),
    "dBW": Unit(Dimension.POWER, 1e3, 10),
    "mW/cm2": Unit(Dimension.DENSITY, 1.0),
    "uW/cm2": Unit(Dimension.DENSITY, 1e-3),
    "W/cm2": Unit(Dimension.DENSITY, 1e3),
    "W/m2": Unit(Dimension.DENSITY, 0.1),
    "mW/m2": Unit(Dimension.DENSITY, 1e-4),
    "cm": Unit(Dimension.LENGTH, 1.0),
    "mm": Unit(Dimension.LENGTH, 0.1),
    "m": Unit(Dimension.LENGTH, 100.0),
    "in": Unit(Dimension.LENGTH, 2.54),
    "ft": Unit(Dimension.LENGTH, 30.48),
    "Hz": Unit(Dimension.FREQUENCY, 1e-6),
    "kHz": Unit(Dimension.FREQUENCY, 1e-3),
    "MHz": Unit(Dimension.FREQUENCY, 1.0),
    "GHz": Unit(Dimension.FREQUENCY, 1e3),
    "V/m": Unit(Dimension.ELECTRIC_FIELD, 1.0),
    "dBuV/m": Unit(Dimension.ELECTRIC_FIELD, 1e-6, 20),
    "A/m": Unit(Dimension.MAGNETIC_FIELD, 1.0),
    "uT": Unit(Dimension.MAGNETIC_FIELD, 1 / (0.4 * math.pi)),
    "W/kg": Unit(Dimension.SAR, 1.0),
    "": Unit(Dimension.RATIO, 1.0),
    "%": Unit(Dimension.RATIO, 0.01),
    "dB": Unit(Dimension.RATIO, 1.0, 10),
    "dBi": Unit(Dimension.RATIO, 1.0, 10),
    "dBd": Unit(Dimension.RATIO, 10**0.215, 10),
}
# A misread figure such as "2412 dBm" must give a huge number, not an overflow.
MAX_DECADES = 60.0


def to_base(value: float, unit: str) -> float:
    """20 dBm is 100 (mW); 3 dBi is 2.0; 5 mm is 0.5 (cm)."""
    _, factor, db_per_decade = UNITS[unit]
    if not db_per_decade:
        return value * factor
    decades = value / db_per_decade
    if not -MAX_DECADES < decades < MAX_DECADES:
        decades = MAX_DECADES if decades > 0 else -MAX_DECADES
    return factor * math.pow(10, decades)


def from_base(value: float, unit: str) -> float:
    _, factor, db_per_decade = UNITS[unit]
    if not db_per_decade:
        return value / factor
    return db_per_decade * (math.log10(value / factor) if value > 0 else -MAX_DECADES)


def dimension_of(unit: str) -> Dimension:
    return UNITS[unit].dimension


def is_logarithmic(unit: str) -> bool:
    return UNITS[unit].db_per_decade > 0
