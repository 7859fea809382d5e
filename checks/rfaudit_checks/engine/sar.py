"""Measured SAR: each regulator's limit, and the way from a measured to a reported value."""

from __future__ import annotations

from enum import StrEnum

from rfaudit_checks.engine import eu_limits, fcc_limits, ised_limits, simultaneous
from rfaudit_checks.engine.answer import Limit, Rule, is_below, is_within
from rfaudit_checks.engine.eu_limits import Region
from rfaudit_checks.engine.fcc_limits import SarMass
from rfaudit_checks.engine.power import db_to_ratio
from rfaudit_warehouse.records import Tier

REPORTED = Rule("Reported SAR", "KDB 447498 D01 v06 4.1", "scaled up to the tune-up maximum")
REPEATS = Rule("Repeated SAR measurement", "KDB 865664 D01", "the highest 1 g SAR of each band")

PUSH_TO_TALK_DUTY = 0.5
MAX_DRIFT_FRACTION = 0.05
FIRST_REPEAT_FROM_W_KG = 0.8
SECOND_REPEAT_FROM_W_KG = 1.45
MAX_REPEAT_RATIO = 1.2


class Regulator(StrEnum):
    FCC = "fcc"
    ISED = "ised"
    EU = "eu"


def averaging_mass(regulator: Regulator, region: Region) -> SarMass:
    if region is Region.WHOLE_BODY:
        return SarMass.WHOLE_BODY
    is_ten_gram = region is Region.LIMBS or regulator is Regulator.EU
    return SarMass.TEN_GRAM if is_ten_gram else SarMass.ONE_GRAM


def limit_w_kg(
    regulator: Regulator,
    frequency_mhz: float,
    tier: Tier = Tier.GENERAL,
    region: Region = Region.HEAD_TRUNK,
    mass: SarMass | None = None,
) -> Limit:
    """The mass alone does not settle it: over 10 g, Europe allows 2 W/kg or 4 W/kg.

    Given a `mass` that the regulator does not average this region over, there is no limit.
    """
    own_mass = averaging_mass(regulator, region)
    if regulator is Regulator.EU:
        limit = eu_limits.sar_limit_w_kg(frequency_mhz, tier, region)
    else:
        rules = fcc_limits if regulator is Regulator.FCC else ised_limits
        limit = rules.sar_limit_w_kg(frequency_mhz, tier, own_mass)
    if mass in (None, own_mass):
        return limit
    return Limit(None, "W/kg", limit.rule, f"this limit is for {own_mass} SAR, not {mass}")


def tune_up_factor(measured_dbm: float, tune_up_dbm: float) -> float:
    """Never below 1: a sample that runs above its tune-up maximum is not scaled down."""
    return max(db_to_ratio(tune_up_dbm - measured_dbm), 1.0)


def drift_factor(drift_db: float) -> float:
    """Makes up for power that fell during the scan. Only some labs apply it."""
    return db_to_ratio(max(-drift_db, 0.0))


def reported_w_kg(
    measured_w_kg: float,
    measured_dbm: float,
    tune_up_dbm: float,
    *,
    test_duty_fraction: float = 1.0,
    greatest_duty_fraction: float = 1.0,
    drift_db: float = 0.0,
    is_push_to_talk: bool = False,
) -> float:
    """The value that is held to the limit. See `REPORTED`."""
    duty_factor = greatest_duty_fraction / test_duty_fraction
    if is_push_to_talk:
        duty_factor *= PUSH_TO_TALK_DUTY
    power_factor = tune_up_factor(measured_dbm, tune_up_dbm) * drift_factor(drift_db)
    return measured_w_kg * power_factor * duty_factor


def drift_needs_retest(drift_db: float) -> bool:
    """More than 5 %, which is 0.21 dB, either way."""
    return not is_within(db_to_ratio(abs(drift_db)), 1 + MAX_DRIFT_FRACTION)


def repeats_needed(measured_w_kg: float, first_repeat_w_kg: float | None = None) -> int:
    """None, one or two, as far as the values so far can tell. See `REPEATS`."""
    if is_below(measured_w_kg, FIRST_REPEAT_FROM_W_KG):
        return 0
    low, high = sorted((measured_w_kg, first_repeat_w_kg or measured_w_kg))
    is_settled = is_within(high, MAX_REPEAT_RATIO * low) and is_below(high, SECOND_REPEAT_FROM_W_KG)
    return 1 if is_settled else 2


def separation_ratio_limit(regulator: Regulator, *, is_extremity: bool = False) -> Limit:
    """For `simultaneous.separation_ratio`. RSS-102 Issue 6 has lower ones, not covered here."""
    limit = simultaneous.separation_ratio_limit(is_extremity=is_extremity)
    if regulator is Regulator.FCC:
        return limit
    return Limit(None, "", limit.rule, "this limit is the FCC's alone")
