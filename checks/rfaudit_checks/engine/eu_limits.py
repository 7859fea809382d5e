"""The European limits: Recommendation 1999/519/EC, which EN 62311 assesses against, and EN 62479.

The Recommendation is for the public. Densities are in W/m², not mW/cm².
"""

from __future__ import annotations

import math
from collections.abc import Iterable
from enum import StrEnum

from rfaudit_checks.engine.answer import Limit, Rule
from rfaudit_checks.engine.bands import Band, look_up
from rfaudit_warehouse.records import Tier

_LEVELS = "1999/519/EC, reference levels; EN 62311"
DENSITY = Rule("EU power density limit", _LEVELS, "10 MHz to 300 GHz")
ELECTRIC = Rule("EU electric field limit", _LEVELS, "3 kHz to 300 GHz")
MAGNETIC = Rule("EU magnetic field limit", _LEVELS, "3 kHz to 300 GHz")
FLUX_DENSITY = Rule("EU magnetic flux density limit", _LEVELS, "3 kHz to 300 GHz")
SAR = Rule("EU SAR limit", "1999/519/EC, basic restrictions", "the public, 100 kHz to 10 GHz")
LOW_POWER = Rule("EU low-power exclusion", "EN 62479:2010", "10 MHz to 300 GHz")
SUM = Rule("EU sum of ratios", "1999/519/EC; EN 62311", "each level over its own limit")

SAR_LOW_MHZ = 0.1
SAR_HIGH_MHZ = 10_000.0


class Region(StrEnum):
    WHOLE_BODY = "whole_body"
    HEAD_TRUNK = "head_trunk"
    LIMBS = "limbs"


_DENSITY_W_M2 = (Band(10, 400, 2), Band(400, 2000, 1 / 200, 1), Band(2000, 300_000, 10))
_ELECTRIC_V_M = (
    Band(0.003, 1, 87),
    Band(1, 10, 87, -0.5),
    Band(10, 400, 28),
    Band(400, 2000, 1.375, 0.5),
    Band(2000, 300_000, 61),
)
_MAGNETIC_A_M = (
    Band(0.003, 0.15, 5),
    Band(0.15, 10, 0.73, -1),
    Band(10, 400, 0.073),
    Band(400, 2000, 0.0037, 0.5),
    Band(2000, 300_000, 0.16),
)
_FLUX_DENSITY_UT = (
    Band(0.003, 0.15, 6.25),
    Band(0.15, 10, 0.92, -1),
    Band(10, 400, 0.092),
    Band(400, 2000, 0.0046, 0.5),
    Band(2000, 300_000, 0.20),
)
_SAR_W_KG = {Region.WHOLE_BODY: 0.08, Region.HEAD_TRUNK: 2.0, Region.LIMBS: 4.0}
# For the head and trunk, and for the limbs.
_LOW_POWER_MW = {Tier.GENERAL: (20.0, 40.0), Tier.OCCUPATIONAL: (100.0, 200.0)}


def density_limit_w_m2(frequency_mhz: float) -> Limit:
    return look_up(DENSITY, _DENSITY_W_M2, frequency_mhz, "W/m2")


def electric_limit_v_m(frequency_mhz: float) -> Limit:
    return look_up(ELECTRIC, _ELECTRIC_V_M, frequency_mhz, "V/m")


def magnetic_limit_a_m(frequency_mhz: float) -> Limit:
    return look_up(MAGNETIC, _MAGNETIC_A_M, frequency_mhz, "A/m")


def flux_density_limit_ut(frequency_mhz: float) -> Limit:
    return look_up(FLUX_DENSITY, _FLUX_DENSITY_UT, frequency_mhz, "uT")


def averaging_minutes(frequency_mhz: float) -> float:
    """The averaging time of the reference levels, from 100 kHz up."""
    return 6.0 if frequency_mhz <= 10_000 else 68 / math.pow(frequency_mhz / 1000, 1.05)


def field_ratio_sum(fields_and_limits: Iterable[tuple[float, float]]) -> float:
    """Σ (field/limit)², to compare with `sum_limit`. Densities add by `simultaneous.ratio_sum`.

    Some labs add the ratios unsquared, which is on the safe side.
    """
    return math.fsum((field / limit) ** 2 for field, limit in fields_and_limits)


def sum_limit() -> Limit:
    return SUM.gives(1.0, "", is_unconfirmed=True)


def low_power_threshold_mw(
    frequency_mhz: float, tier: Tier = Tier.GENERAL, *, is_extremity: bool = False
) -> Limit:
    """For the power averaged over 6 minutes. Labs compare it without antenna gain."""
    if not 10 <= frequency_mhz <= 300_000:
        return LOW_POWER.excludes(f"{frequency_mhz:g} MHz", "mW", is_unconfirmed=True)
    head_trunk_mw, limbs_mw = _LOW_POWER_MW[tier]
    return LOW_POWER.gives(limbs_mw if is_extremity else head_trunk_mw, "mW")


def sar_limit_w_kg(
    frequency_mhz: float, tier: Tier = Tier.GENERAL, region: Region = Region.HEAD_TRUNK
) -> Limit:
    """Both localised limits are averaged over 10 g."""
    if tier is not Tier.GENERAL:
        return SAR.excludes(f"{tier} exposure", "W/kg")
    if not SAR_LOW_MHZ <= frequency_mhz <= SAR_HIGH_MHZ:
        return SAR.excludes(f"{frequency_mhz:g} MHz", "W/kg", is_unconfirmed=True)
    return SAR.gives(_SAR_W_KG[region], "W/kg", is_unconfirmed=True)
