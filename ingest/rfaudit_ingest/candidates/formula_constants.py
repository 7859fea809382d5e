"""The numbers that belong to a rule or a formula, and not to the device."""

from __future__ import annotations

import math
from functools import lru_cache

from rfaudit_checks.engine import rule_numbers
from rfaudit_checks.engine.far_field import FREE_SPACE_OHM, GROUND_REFLECTION, W_M2_PER_MW_CM2
from rfaudit_ingest.text.vocabulary import CACHED_LABELS
from rfaudit_warehouse.units import dimension_of, to_base

FIELD_FACTOR = 30  # E = √(30·P·G)/d
IMPEDANCE_DIVISORS = (FREE_SPACE_OHM, FREE_SPACE_OHM * W_M2_PER_MW_CM2)  # for W/m², for mW/cm²
FIELD_DB_PER_DECADE = 20
# From dBµV/m to dBm, at 3 m and at 1 m, as labs round them.
FIELD_CONSTANTS_DB = ((95.1, 95.3), (104.6, 104.9))
SPHERE_AT_20_CM2 = (5020.0, 5030.0)
CONSTANT_TOLERANCE = 0.001

# Powers, roots, changes of unit and decibels.
_OF_ARITHMETIC = frozenset({0, 0.5, 1, 2, 3, 4, 10, 20, 30, 100, 120, 1000, 1e4, 1e6})
# Of the dipole, the far field and the field at 3 m.
_OF_PHYSICS = (
    *(1.64, 2.14, 2.15, 2.17, 37.7, 106, 107, GROUND_REFLECTION),
    *(1 / (4 * math.pi), 0.0795, 1 / math.sqrt(4 * math.pi), 0.000199),
    *(1.25, 0.4 * math.pi, 2.54),  # between µT and A/m, and between inches and cm
    *(10 * math.log10(3), 20 * math.log10(3)),
)


def is_constant(value: float) -> bool:
    return value in _OF_ARITHMETIC or is_telling_constant(value)


@lru_cache(CACHED_LABELS)
def is_telling_constant(value: float) -> bool:
    """One that is known by its value alone, even outside an equation."""
    if value in _OF_ARITHMETIC:
        return False
    if is_sphere_constant(value) or is_field_constant(value) or value in rule_numbers.IN_FORMULAS:
        return True
    return any(_is_near(value, constant) for constant in _OF_PHYSICS)


def is_flat_limit(value: float, unit: str) -> bool:
    """Whether a rule sets this density or field for a whole range of frequencies."""
    limits = rule_numbers.flat_limits(dimension_of(unit))
    return any(_is_near(to_base(value, unit), limit) for limit in limits)


def is_pi(value: float) -> bool:
    return _is_near(value, math.pi)


def is_field_constant(value_db: float) -> bool:
    return any(low <= abs(value_db) <= high for low, high in FIELD_CONSTANTS_DB)


def is_sphere_constant(value: float) -> bool:
    """What divides a far-field formula besides the distance: 4, π, 4π, 4π·20² or 377 Ω."""
    if value in (4, *IMPEDANCE_DIVISORS) or SPHERE_AT_20_CM2[0] < value < SPHERE_AT_20_CM2[1]:
        return True
    return _is_near(value, math.pi) or _is_near(value, 4 * math.pi)


def _is_near(value: float, constant: float) -> bool:
    return math.isclose(value, constant, rel_tol=CONSTANT_TOLERANCE)
