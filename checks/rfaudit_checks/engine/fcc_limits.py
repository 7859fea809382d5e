"""The FCC's exposure limits, 47 CFR 1.1310, and which of them governs a device."""

from __future__ import annotations

from enum import StrEnum

from rfaudit_checks.engine.answer import Limit, Rule
from rfaudit_checks.engine.bands import Band, look_up
from rfaudit_warehouse.records import Tier

MPE_DENSITY = Rule("FCC power density limit", "47 CFR 1.1310 Table 1", "0.3 MHz to 100 GHz")
MPE_ELECTRIC = Rule("FCC electric field limit", "47 CFR 1.1310 Table 1", "0.3 to 300 MHz")
MPE_MAGNETIC = Rule("FCC magnetic field limit", "47 CFR 1.1310 Table 1", "0.3 to 300 MHz")
SAR = Rule("FCC SAR limit", "47 CFR 1.1310(a)-(c)", "100 kHz to 6 GHz")

MOBILE_DISTANCE_CM = 20.0
SAR_LOW_MHZ = 0.1
SAR_HIGH_MHZ = 6000.0
AVERAGING_MINUTES = {Tier.GENERAL: 30.0, Tier.OCCUPATIONAL: 6.0}


class SarMass(StrEnum):
    WHOLE_BODY = "whole_body"
    ONE_GRAM = "1g"
    TEN_GRAM = "10g"


SAR_LIMITS_W_KG = {
    Tier.GENERAL: {SarMass.WHOLE_BODY: 0.08, SarMass.ONE_GRAM: 1.6, SarMass.TEN_GRAM: 4.0},
    Tier.OCCUPATIONAL: {SarMass.WHOLE_BODY: 0.4, SarMass.ONE_GRAM: 8.0, SarMass.TEN_GRAM: 20.0},
}
_DENSITY_MW_CM2 = {
    Tier.GENERAL: (
        Band(0.3, 1.34, 100),
        Band(1.34, 30, 180, -2),
        Band(30, 300, 0.2),
        Band(300, 1500, 1 / 1500, 1),
        Band(1500, 100_000, 1),
    ),
    Tier.OCCUPATIONAL: (
        Band(0.3, 3, 100),
        Band(3, 30, 900, -2),
        Band(30, 300, 1),
        Band(300, 1500, 1 / 300, 1),
        Band(1500, 100_000, 5),
    ),
}
_ELECTRIC_V_M = {
    Tier.GENERAL: (Band(0.3, 1.34, 614), Band(1.34, 30, 824, -1), Band(30, 300, 27.5)),
    Tier.OCCUPATIONAL: (Band(0.3, 3, 614), Band(3, 30, 1842, -1), Band(30, 300, 61.4)),
}
_MAGNETIC_A_M = {
    Tier.GENERAL: (Band(0.3, 1.34, 1.63), Band(1.34, 30, 2.19, -1), Band(30, 300, 0.073)),
    Tier.OCCUPATIONAL: (Band(0.3, 3, 1.63), Band(3, 30, 4.89, -1), Band(30, 300, 0.163)),
}


def density_limit_mw_cm2(frequency_mhz: float, tier: Tier = Tier.GENERAL) -> Limit:
    return look_up(MPE_DENSITY, _DENSITY_MW_CM2[tier], frequency_mhz, "mW/cm2")


def electric_limit_v_m(frequency_mhz: float, tier: Tier = Tier.GENERAL) -> Limit:
    return look_up(MPE_ELECTRIC, _ELECTRIC_V_M[tier], frequency_mhz, "V/m")


def magnetic_limit_a_m(frequency_mhz: float, tier: Tier = Tier.GENERAL) -> Limit:
    return look_up(MPE_MAGNETIC, _MAGNETIC_A_M[tier], frequency_mhz, "A/m")


def sar_limit_w_kg(
    frequency_mhz: float, tier: Tier = Tier.GENERAL, mass: SarMass = SarMass.ONE_GRAM
) -> Limit:
    if not SAR_LOW_MHZ <= frequency_mhz <= SAR_HIGH_MHZ:
        return SAR.excludes(f"{frequency_mhz:g} MHz", "W/kg")
    return SAR.gives(SAR_LIMITS_W_KG[tier][mass], "W/kg")


def is_judged_by_sar(frequency_mhz: float, distance_cm: float) -> bool:
    """Power density may not replace SAR here: 47 CFR 1.1310(d)(2). Exactly 20 cm is mobile."""
    return distance_cm < MOBILE_DISTANCE_CM and SAR_LOW_MHZ <= frequency_mhz <= SAR_HIGH_MHZ
