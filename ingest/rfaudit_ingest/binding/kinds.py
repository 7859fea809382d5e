"""The kinds of role, unit, distance and limit that several steps of assembly tell apart."""

from __future__ import annotations

from rfaudit_checks.engine import kdb_exclusion
from rfaudit_ingest.candidates.phrases import FLAT_DENSITY_LIMITS
from rfaudit_warehouse.records import Method, Role
from rfaudit_warehouse.units import MM_PER_CM, Dimension

CLOSEST_CM = kdb_exclusion.MIN_DISTANCE_MM / MM_PER_CM
KDB_REACH_CM = kdb_exclusion.STEP_A_MAX_DISTANCE_MM / MM_PER_CM

FACTOR_ROLES = (Role.TOLERANCE, Role.DUTY_CYCLE, Role.LOSS, Role.ANTENNA_COUNT, Role.REFLECTION)
GAIN_ROLES = frozenset({Role.GAIN, Role.CHAIN_GAIN})
# Worked out from a result and its limit.
BY_PRODUCT_ROLES = (Role.RATIO, Role.MARGIN, Role.ESTIMATED_SAR, Role.ALLOWED_GAIN)
FIELD_DIMENSIONS = (Dimension.ELECTRIC_FIELD, Dimension.MAGNETIC_FIELD)
GAIN_UNITS = ("dBi", "dBd")
METHODS_WITHOUT_DISTANCE = (Method.FCC_EXEMPT_1MW, Method.KDB_60_OVER_F)
_NOISE_FREE_DIGITS = 9


def is_flat_limit(density_mw_cm2: float) -> bool:
    """Whether it is one of the limits that hold over a whole range of frequencies."""
    return round(density_mw_cm2, _NOISE_FREE_DIGITS) in FLAT_DENSITY_LIMITS
