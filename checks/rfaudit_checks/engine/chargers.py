"""Wireless power transfer: KDB 680106 D01, which carries the FCC's field limits below 300 kHz."""

from __future__ import annotations

import math

from rfaudit_checks.engine import fcc_limits
from rfaudit_checks.engine.answer import Limit, Rule
from rfaudit_warehouse.records import Tier

ELECTRIC = Rule("FCC electric field limit", "KDB 680106 D01", "below 300 kHz")
MAGNETIC = Rule("FCC magnetic field limit", "KDB 680106 D01", "below 300 kHz")
SIMPLIFIED_APPROVAL = Rule(
    "Simplified charger approval",
    "KDB 680106 D01 v03r01, section 5",
    "below 1 MHz, up to 15 W a coil, client in contact, mobile exposure",
)
SIMPLIFIED_APPROVAL_V02 = SIMPLIFIED_APPROVAL._replace(
    citation="KDB 680106 D01 v02",
    validity="below 1 MHz, under 5 W a coil, client in contact, mobile exposure",
)

_LOW_BAND_TOP_MHZ = 0.1
_TABLE_1_START_MHZ = 0.3
SIMPLIFIED_TOP_MHZ = 1.0
# By KDB version: watts for each primary coil, and share of the field limit (not of its square).
_SIMPLIFIED_TERMS = {2: (5.0, 0.3), 3: (15.0, 0.5), 4: (15.0, 0.5)}


def electric_limit_v_m(frequency_mhz: float, tier: Tier = Tier.GENERAL) -> Limit:
    """From 300 kHz up, the answer is that of 47 CFR 1.1310 Table 1."""
    if not 0 < frequency_mhz < _TABLE_1_START_MHZ:
        return fcc_limits.electric_limit_v_m(frequency_mhz, tier)
    return ELECTRIC.gives(83.0 if frequency_mhz < _LOW_BAND_TOP_MHZ else 614.0, "V/m")


def magnetic_limit_a_m(frequency_mhz: float, tier: Tier = Tier.GENERAL) -> Limit:
    """From 300 kHz up, the answer is that of 47 CFR 1.1310 Table 1."""
    if not 0 < frequency_mhz < _TABLE_1_START_MHZ:
        return fcc_limits.magnetic_limit_a_m(frequency_mhz, tier)
    return MAGNETIC.gives(90.0 if frequency_mhz < _LOW_BAND_TOP_MHZ else 1.63, "A/m")


def simplified_threshold(
    frequency_mhz: float, coil_power_w: float, *, is_electric: bool = False, kdb_version: int = 3
) -> Limit:
    """The field that a charger must stay below. Missing it loses the route, not compliance."""
    limit = (electric_limit_v_m if is_electric else magnetic_limit_a_m)(frequency_mhz)
    max_power_w, share = _SIMPLIFIED_TERMS[kdb_version]
    is_unconfirmed = is_electric or kdb_version == 2
    rule = SIMPLIFIED_APPROVAL_V02 if kdb_version == 2 else SIMPLIFIED_APPROVAL
    if limit.value is None or frequency_mhz >= SIMPLIFIED_TOP_MHZ:
        return rule.excludes(f"{frequency_mhz:g} MHz", limit.unit)
    if coil_power_w > max_power_w or (kdb_version == 2 and coil_power_w == max_power_w):
        relation = "over" if coil_power_w > max_power_w else "not under"
        reason = f"{coil_power_w:g} W is {relation} {max_power_w:g} W a coil"
        return Limit(None, limit.unit, rule, reason, is_unconfirmed)
    return rule.gives(limit.value * share, limit.unit, is_unconfirmed=is_unconfirmed)


def magnetic_field_a_m(flux_density_ut: float) -> float:
    """H = B/µ0. Labs that divide by 1.25 read 0.5 % high."""
    return flux_density_ut / (0.4 * math.pi)
