"""Figures that several parts of the working share."""

from __future__ import annotations

from rfaudit_checks.engine import by_method, fcc_limits, kdb_exclusion, simultaneous
from rfaudit_warehouse.records import Method, Tier
from rfaudit_warehouse.units import MM_PER_CM

PERCENT = 100

# The SAR rules treat any nearer distance as this one.
MIN_SAR_DISTANCE_CM = kdb_exclusion.MIN_DISTANCE_MM / MM_PER_CM
ONE_GRAM_SAR_LIMIT_W_KG = fcc_limits.SAR_LIMITS_W_KG[Tier.GENERAL][fcc_limits.SarMass.ONE_GRAM]
TEN_GRAM_SAR_LIMIT_W_KG = fcc_limits.SAR_LIMITS_W_KG[Tier.GENERAL][fcc_limits.SarMass.TEN_GRAM]
ESTIMATED_SAR_DIVISORS = (simultaneous.ONE_GRAM_SAR_DIVISOR, simultaneous.TEN_GRAM_SAR_DIVISOR)
FAR_SAR_ESTIMATES_W_KG = (simultaneous.FAR_ONE_GRAM_SAR_W_KG, simultaneous.FAR_TEN_GRAM_SAR_W_KG)

# These hold the exposure itself to a limit; every other method is an exemption or an exclusion.
EXPOSURE_METHODS = (
    by_method.DENSITY_LIMITED_METHODS | by_method.FIELD_METHODS | {Method.SAR_MEASURED}
)
# These solve for the distance or the gain that meets the limit, so they have no share of it.
SOLVED_METHODS = by_method.DISTANCE_METHODS | {Method.FCC_MAX_GAIN}
