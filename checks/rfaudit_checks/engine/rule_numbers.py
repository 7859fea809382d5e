"""The numbers that the rules print, by which a recital of a rule is told from a device's figure."""

from __future__ import annotations

from functools import cache

from rfaudit_checks.engine import (
    by_method,
    eu_limits,
    fcc_exemptions,
    fcc_limits,
    ised_sar_tables,
    kdb_exclusion,
    published_grids,
    simultaneous,
)
from rfaudit_warehouse.records import Method, Tier
from rfaudit_warehouse.units import Dimension

# Where the rows of the tables of limits begin and end.
RULE_EDGES_MHZ = frozenset(
    {0.003, 0.1, 0.3, 1, 1.1, 1.29, 1.34, 3, 10, 20, 30, 48, 100, 300, 400, 1000, 1500, 2000, 2200}
    | {3000, 6000, 10000, 15000, 30000, 100000, 150000, 300000}
)
# The rows of the published grids of thresholds.
GRID_ROWS_MHZ = frozenset(
    {*published_grids.KDB_APPENDIX_B.frequencies_mhz, *ised_sar_tables.FREQUENCIES_MHZ}
)
KDB_THRESHOLDS = frozenset({kdb_exclusion.ONE_GRAM_THRESHOLD, kdb_exclusion.TEN_GRAM_THRESHOLD})
_GENERAL_SAR_W_KG = fcc_limits.SAR_LIMITS_W_KG[Tier.GENERAL]
SUM_LIMITS = frozenset(
    {
        simultaneous.RATIO_SUM_LIMIT,
        _GENERAL_SAR_W_KG[fcc_limits.SarMass.ONE_GRAM],
        _GENERAL_SAR_W_KG[fcc_limits.SarMass.TEN_GRAM],
    }
)
# What rule parts allow a transmitter to put out. These are no exposure limits.
OUTPUT_LIMITS_DBM = frozenset(
    {20.97, 21, 23, 23.98, 24, 30, 33, 33.01, 34.77, 36, 36.02, 38.45, 38.5, 40.6}
)

SIXTY_OVER_F = 60
LIMIT_DIVISORS = frozenset({1500, 300, 150})  # f/1500
LIMIT_COEFFICIENTS = frozenset({0.02619, 0.0131, fcc_exemptions.ERP_20_CM_MW_PER_GHZ})
ERP_THRESHOLD_COEFFICIENTS = frozenset(b.coefficient for b in fcc_exemptions.ERP_AT_ONE_METRE_W)
IN_FORMULAS = frozenset().union(
    KDB_THRESHOLDS,
    SUM_LIMITS,
    GRID_ROWS_MHZ,
    LIMIT_DIVISORS,
    LIMIT_COEFFICIENTS,
    ERP_THRESHOLD_COEFFICIENTS,
    (SIXTY_OVER_F, fcc_exemptions.ERP_20_CM_CEILING_MW, fcc_exemptions.PTH_EXTREMITY_FACTOR),
    (kdb_exclusion.STEP_A_MAX_DISTANCE_MM, simultaneous.TEN_GRAM_SAR_DIVISOR),
    (180, 900, 824, 1842, 2.19, 4.89),  # 47 CFR 1.1310
    (1.31, 0.6834, 0.6455, 0.3417, 4.49, 22.48, 8.944),  # RSS-102
)

SAR_LIMITS_W_KG = frozenset({0.08, 0.4, 1.6, 2, 4, 8, 10, 20})  # of every tier and regulator
# The values of SAR at which the KDB procedures ask for more tests, or for fewer.
SAR_PROCEDURE_STEPS_W_KG = frozenset(
    {0.1, 0.3, 0.4, 0.6, 0.8, 1, 1.2, 1.45, 1.5, 3, 3.5, 3.6, 6, 7}
)
LOW_POWER_THRESHOLDS_MW = frozenset({20, 40, 100, 200})
# A reprinted list of such limits holds all of one of these sets, and nothing but limits and masses.
LIMIT_LIST_MARKS = (frozenset({0.08, 4}), frozenset({1.6, 4, 8}), LOW_POWER_THRESHOLDS_MW)
IN_LIMIT_LISTS = SAR_LIMITS_W_KG | LOW_POWER_THRESHOLDS_MW | {1}
# The tables and notes of 1999/519/EC and EN 62479, which European assessments reprint.
IN_EUROPEAN_TABLES = frozenset(
    {3.2, 6.25, 0.73, 0.92, 0.073, 0.092, 0.095, 1.375, 0.0037, 0.0046, 0.16, 0.2, 0.08, 0.025}
    | {0.8, 0.15, 1.05, 1.414, 1.5, 87, 28, 61, 68, 20, 40, 100, 200, 13.01}
)
# A frequency in each range over which a limit is flat.
_FLAT_RANGES_MHZ = {
    Dimension.DENSITY: (Method.FCC_MPE, (1.0, 100.0, 2450.0)),
    Dimension.ELECTRIC_FIELD: (Method.FIELD, (0.05, 0.2)),
    Dimension.MAGNETIC_FIELD: (Method.FIELD, (0.05, 0.2)),
}


@cache
def flat_limits(dimension: Dimension) -> frozenset[float]:
    """The limits that hold for a whole range of frequencies, in the base unit."""
    method, frequencies_mhz = _FLAT_RANGES_MHZ.get(dimension, (Method.FIELD, ()))
    cases = (
        by_method.Case(
            method, dimension, mhz, fcc_limits.MOBILE_DISTANCE_CM, tier, is_fcc_only=True
        )
        for mhz in frequencies_mhz
        for tier in Tier
    )
    limits = {limit for case in cases for limit in by_method.accepted_limits(case)}
    if dimension is Dimension.ELECTRIC_FIELD:
        limits |= {eu_limits.electric_limit_v_m(mhz).value or 0 for mhz in (100.0, 2450.0)}
    return frozenset(limits)
