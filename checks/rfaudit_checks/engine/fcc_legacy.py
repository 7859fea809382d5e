"""Superseded FCC thresholds, which older exhibits rightly use."""

from __future__ import annotations

from rfaudit_checks.engine.answer import Limit, Rule
from rfaudit_checks.engine.fcc_limits import MOBILE_DISTANCE_CM, SAR_HIGH_MHZ, SAR_LOW_MHZ

SIXTY_OVER_F = Rule("KDB 60/f threshold", "KDB 447498 D01 v04 and earlier", "100 kHz to 6 GHz")
MOBILE_ERP = Rule(
    "FCC mobile ERP exclusion", "47 CFR 2.1091(c), until 2021-05-02", "20 cm or farther"
)

DOUBLED_FROM_CM = 2.5
# 47 CFR 2.1093(d), until 2021-05-02: above 6 GHz a portable device was evaluated no nearer.
LEAST_DENSITY_DISTANCE_CM = 5.0


def sixty_over_f_mw(frequency_mhz: float, tcb_list_distance_cm: float = 0.0) -> Limit:
    """60/F(GHz). Given a distance of 2.5 cm or more, the TCB exclusion list's 120/F."""
    if not SAR_LOW_MHZ <= frequency_mhz <= SAR_HIGH_MHZ:
        return SIXTY_OVER_F.excludes(f"{frequency_mhz:g} MHz", "mW")
    is_doubled = tcb_list_distance_cm >= DOUBLED_FROM_CM
    threshold_mw = (120 if is_doubled else 60) / (frequency_mhz / 1000)
    return SIXTY_OVER_F.gives(threshold_mw, "mW", is_unconfirmed=is_doubled)


def mobile_erp_threshold_w(
    frequency_mhz: float, distance_cm: float = MOBILE_DISTANCE_CM, *, is_unlicensed: bool = False
) -> Limit:
    """Excluded only strictly below it. Unlicensed means PCS, U-NII and millimetre-wave devices."""
    if distance_cm < MOBILE_DISTANCE_CM:
        return MOBILE_ERP.excludes(f"{distance_cm:g} cm", "W")
    return MOBILE_ERP.gives(3.0 if is_unlicensed or frequency_mhz > 1500 else 1.5, "W")
