"""The numbers in a worked equation that belong to the formula, not to the device."""

from __future__ import annotations

import math

from rfaudit_checks.engine.far_field import FREE_SPACE_OHM, W_M2_PER_MW_CM2
from rfaudit_ingest.candidates.boilerplate import GRID_ROWS_MHZ

FIELD_FACTOR = 30  # E = √(30·P·G)/d
IMPEDANCE_DIVISORS = (FREE_SPACE_OHM, FREE_SPACE_OHM * W_M2_PER_MW_CM2)  # for W/m², for mW/cm²
FIELD_DB_PER_DECADE = 20
SIXTY_OVER_F = 60
LIMIT_DIVISORS = frozenset({1500, 300, 150})  # f/1500
LIMIT_COEFFICIENTS = frozenset({0.02619, 0.0131, 2040})  # 0.02619·f^0.6834
ERP_THRESHOLD_COEFFICIENTS = frozenset({0.0128, 3.83, 19.2, 1920, 3450})  # 0.0128·R²·f
ERP_20_CM_CEILING_MW = 3060  # 3060·(d/20)^x

# From dBµV/m to dBm, at 3 m and at 1 m, as labs round them.
FIELD_CONSTANTS_DB = ((95.1, 95.3), (104.6, 104.9))
SPHERE_AT_20_CM2 = (5020.0, 5030.0)
OTHER_CONSTANTS = frozenset({
    0.000199, 0.0128, 0.0131, 0.02619, 0.0795, 0.0796, 0.282, 0.6455, 0.6834, 1.31, 1.64, 2.14,
    2.15, 2.17, 3.83, 4.49, 4.77, 8.944, 9.54, 9.542, 18.75, 19.2, 27.46, 37.7, 97.38, 106, 107,
    202, 237, 474, 2040, 3060,
})  # fmt: skip
CONSTANT_TOLERANCE = 0.001
_WHOLE_CONSTANTS = GRID_ROWS_MHZ | ERP_THRESHOLD_COEFFICIENTS


def is_constant(value: float) -> bool:
    if is_sphere_constant(value) or is_field_constant(value) or value in _WHOLE_CONSTANTS:
        return True
    return any(_is_near(value, constant) for constant in OTHER_CONSTANTS)


def is_field_constant(value_db: float) -> bool:
    return any(low <= abs(value_db) <= high for low, high in FIELD_CONSTANTS_DB)


def is_sphere_constant(value: float) -> bool:
    """What divides a far-field formula besides the distance: 4, π, 4π, 4π·20² or 377 Ω."""
    if value in (4, *IMPEDANCE_DIVISORS) or SPHERE_AT_20_CM2[0] < value < SPHERE_AT_20_CM2[1]:
        return True
    return _is_near(value, math.pi) or _is_near(value, 4 * math.pi)


def _is_near(value: float, constant: float) -> bool:
    return math.isclose(value, constant, rel_tol=CONSTANT_TOLERANCE)
