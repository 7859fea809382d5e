"""The limit that each method of evaluation is held to, and the variants that labs may use."""

from __future__ import annotations

from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from rfaudit_checks.engine import (
    chargers,
    eu_limits,
    fcc_exemptions,
    fcc_legacy,
    fcc_limits,
    ised_exemptions,
    ised_limits,
    kdb_exclusion,
    published_grids,
    sar,
)
from rfaudit_checks.engine.answer import Limit
from rfaudit_checks.engine.ised_issues import Issue
from rfaudit_warehouse.records import Citation, Method, Tier
from rfaudit_warehouse.units import Dimension, to_base

DENSITY_METHODS = frozenset({Method.FCC_MPE, Method.ISED_MPE, Method.EU_DENSITY})
DISTANCE_METHODS = frozenset({Method.FCC_MIN_DISTANCE, Method.ISED_MIN_DISTANCE})
DENSITY_LIMITED_METHODS = DENSITY_METHODS | DISTANCE_METHODS | {Method.FCC_MAX_GAIN}
SAR_METHODS = frozenset(
    {Method.KDB_SAR_EXCLUSION, Method.KDB_60_OVER_F, Method.FCC_EXEMPT_SAR, Method.ISED_SAR_EXEMPT}
)
CONDUCTED_METHODS = frozenset(
    {Method.KDB_SAR_EXCLUSION, Method.KDB_60_OVER_F, Method.FCC_EXEMPT_1MW}
)
EIRP_METHODS = DENSITY_METHODS | DISTANCE_METHODS | {Method.EU_FIELD}
# A field is the root of a share of the limit on power.
FIELD_METHODS = frozenset({Method.FIELD, Method.EU_FIELD})
# These have a laxer limit for the limbs.
LIMB_METHODS = SAR_METHODS | {Method.SAR_MEASURED, Method.EU_LOW_POWER}
CHARGER_SHARE = 0.5
CACHED_CASES = 4096
_CITED_ISSUES = {
    Citation.RSS_102_6: Issue.SIX,
    Citation.RSS_102_5: Issue.FIVE,
    Citation.RSS_102_4: Issue.FOUR,
}


class Case(NamedTuple):
    method: Method
    dimension: Dimension  # of the limit: the KDB's is a plain number or a power
    frequency_mhz: float
    distance_cm: float
    tier: Tier = Tier.GENERAL
    is_extremity: bool = False
    issue: Issue = Issue.SIX
    is_fcc_only: bool = False  # a field, which may otherwise be held to either regulator's limit
    is_european: bool = False  # a measured SAR


def issues_cited(rules_cited: Iterable[str]) -> tuple[Issue, ...]:
    """The issues of RSS-102 that an exhibit may be working to, the latest first."""
    cited = set(rules_cited)
    named = tuple(issue for citation, issue in _CITED_ISSUES.items() if citation in cited)
    return named or (Issue.FIVE, Issue.SIX, Issue.FOUR)


def in_base_unit(limit: Limit) -> float | None:
    return None if limit.value is None else to_base(limit.value, limit.unit)


@lru_cache(CACHED_CASES)
def limit_of(case: Case) -> Limit:
    method, dimension, frequency_mhz, distance_cm, tier, is_extremity, issue, *_ = case
    distance_mm = 10 * distance_cm
    match method:
        case Method.FCC_MPE | Method.FCC_MIN_DISTANCE | Method.FCC_MAX_GAIN:
            return fcc_limits.density_limit_mw_cm2(frequency_mhz, tier)
        case Method.ISED_MPE | Method.ISED_MIN_DISTANCE:
            return ised_limits.density_limit_w_m2(frequency_mhz, tier, issue)
        case Method.FCC_EXEMPT_1MW:
            return fcc_exemptions.one_mw_threshold_mw(frequency_mhz, any_frequency=True)
        case Method.FCC_EXEMPT_SAR:
            return fcc_exemptions.pth_mw(frequency_mhz, distance_cm, is_extremity=is_extremity)
        case Method.FCC_EXEMPT_MPE:
            return fcc_exemptions.erp_threshold_w(frequency_mhz, distance_cm)
        case Method.KDB_SAR_EXCLUSION if dimension is Dimension.RATIO:
            return kdb_exclusion.numeric_threshold(
                frequency_mhz, distance_mm, is_extremity=is_extremity
            )
        case Method.KDB_SAR_EXCLUSION:
            return kdb_exclusion.threshold_mw(frequency_mhz, distance_mm, is_extremity=is_extremity)
        case Method.KDB_60_OVER_F:
            return fcc_legacy.sixty_over_f_mw(frequency_mhz)
        case Method.ISED_SAR_EXEMPT if frequency_mhz > ised_exemptions.SAR_HIGH_MHZ:
            return ised_exemptions.density_exemption_mw(frequency_mhz)
        case Method.ISED_SAR_EXEMPT:
            return ised_exemptions.sar_exemption_mw(
                frequency_mhz,
                distance_mm,
                issue,
                tier,
                is_extremity=is_extremity,
                interpolate_distance=True,
            )
        case Method.ISED_EIRP_EXEMPT:
            return ised_exemptions.eirp_exemption_w(frequency_mhz, distance_cm, issue)
        case Method.FIELD if dimension is Dimension.ELECTRIC_FIELD:
            return chargers.electric_limit_v_m(frequency_mhz, tier)
        case Method.FIELD:
            return chargers.magnetic_limit_a_m(frequency_mhz, tier)
        case Method.SAR_MEASURED:
            regulator = sar.Regulator.EU if case.is_european else sar.Regulator.FCC
            region = eu_limits.Region.LIMBS if is_extremity else eu_limits.Region.HEAD_TRUNK
            return sar.limit_w_kg(regulator, frequency_mhz, tier, region)
        case Method.EU_FIELD | Method.EU_DENSITY if tier is Tier.OCCUPATIONAL:
            return Limit(
                None, dimension.value, eu_limits.DENSITY, "workers' levels are not covered"
            )
        case Method.EU_FIELD if dimension is Dimension.MAGNETIC_FIELD:
            return eu_limits.magnetic_limit_a_m(frequency_mhz)
        case Method.EU_FIELD:
            return eu_limits.electric_limit_v_m(frequency_mhz)
        case Method.EU_DENSITY:
            return eu_limits.density_limit_w_m2(frequency_mhz)
        case Method.EU_LOW_POWER:
            return eu_limits.low_power_threshold_mw(frequency_mhz, tier, is_extremity=is_extremity)


@lru_cache(CACHED_CASES)
def accepted_limits(case: Case) -> tuple[float, ...]:
    """Every value that the rule's own wording can give, in the base unit."""
    values = [in_base_unit(limit) for limit in (limit_of(case), *_variants(case))]
    found = tuple(value for value in values if value is not None)
    if case.method is Method.FIELD:
        return found + tuple(CHARGER_SHARE * value for value in found)
    return found


def _variants(case: Case) -> list[Limit]:
    method, dimension, frequency_mhz, distance_cm, tier, is_extremity, issue, is_fcc_only, _ = case
    distance_mm = 10 * distance_cm
    match method:
        case Method.FIELD if is_fcc_only:
            return []
        case Method.FCC_EXEMPT_MPE:
            return [fcc_exemptions.erp_formula_w(frequency_mhz, distance_cm)]
        case Method.KDB_SAR_EXCLUSION if dimension is Dimension.POWER:
            return [
                kdb_exclusion.threshold_mw(
                    frequency_mhz,
                    distance_mm,
                    is_extremity=is_extremity,
                    round_ta=True,
                    flat_below_100_mhz=flat,
                )
                for flat in (False, True)
            ]
        case Method.KDB_60_OVER_F:
            return [fcc_legacy.sixty_over_f_mw(frequency_mhz, distance_cm)]
        case Method.ISED_SAR_EXEMPT:
            return [
                ised_exemptions.sar_exemption_mw(
                    frequency_mhz, distance_mm, issue, tier, is_extremity=is_extremity
                )
            ]
        case Method.ISED_EIRP_EXEMPT:
            return [
                ised_exemptions.eirp_exemption_w(
                    frequency_mhz, distance_cm, issue, early_printing=True
                )
            ]
        case Method.FIELD if dimension is Dimension.ELECTRIC_FIELD:
            return [ised_limits.electric_limit_v_m(frequency_mhz, tier, issue)]
        case Method.FIELD:
            return [ised_limits.magnetic_limit_a_m(frequency_mhz, tier, issue)]
        case Method.EU_FIELD if dimension is Dimension.MAGNETIC_FIELD:
            return [eu_limits.flux_density_limit_ut(frequency_mhz)]
    return []


@lru_cache(CACHED_CASES)
def table_cells_mw(case: Case) -> tuple[float, ...]:
    """The cells of the regulator's printed table that lie around this case."""
    frequency_mhz, distance_mm = case.frequency_mhz, 10 * case.distance_cm
    if case.dimension is not Dimension.POWER or limit_of(case).value is None:
        return ()
    if case.method is Method.ISED_SAR_EXEMPT:
        cells = ised_exemptions.sar_cells_around_mw(frequency_mhz, distance_mm, case.issue)
    elif case.method is Method.FCC_EXEMPT_SAR:
        cells = published_grids.D04_TABLE_B2.cells_around_mw(frequency_mhz, distance_mm)
    elif case.method is Method.KDB_SAR_EXCLUSION and frequency_mhz >= kdb_exclusion.LOW_MHZ:
        is_near = distance_mm <= kdb_exclusion.STEP_A_MAX_DISTANCE_MM
        grid = published_grids.KDB_APPENDIX_A if is_near else published_grids.KDB_APPENDIX_B
        cells = grid.cells_around_mw(frequency_mhz, distance_mm)
    else:
        return ()
    return tuple(cell * (ised_exemptions.LIMB_FACTOR if case.is_extremity else 1) for cell in cells)
