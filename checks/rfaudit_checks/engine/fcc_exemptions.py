"""The exemptions of 47 CFR 1.1307(b)(3). Missing one calls for an evaluation, nothing more."""

from __future__ import annotations

import datetime
import math
from collections.abc import Sequence

from rfaudit_checks.engine.answer import Limit, Rule, is_below, is_within
from rfaudit_checks.engine.bands import Band, look_up
from rfaudit_checks.engine.far_field import near_field_edge_cm, wavelength_m
from rfaudit_checks.engine.power import DIPOLE_GAIN_DBI

TEST_A = Rule("FCC 1 mW exemption", "47 CFR 1.1307(b)(3)(i)(A)", "100 kHz to 100 GHz")
TEST_B = Rule(
    "FCC SAR-based exemption", "47 CFR 1.1307(b)(3)(i)(B)", "300 MHz to 6 GHz, up to 40 cm"
)
_TEST_B_BY_D04 = TEST_B._replace(citation=f"{TEST_B.citation}, as extended by KDB 447498 D04")
TEST_C = Rule(
    "FCC MPE-based exemption", "47 CFR 1.1307(b)(3)(i)(C)", "0.3 MHz to 100 GHz, λ/2π or farther"
)

IN_FORCE_FROM = datetime.date(2021, 5, 3)
D04_ISSUED = datetime.date(2021, 11, 29)  # the successor of KDB 447498 D01 v06
ONE_MW = 1.0
ONE_MW_SPACING_CM = 2.0
ERP_20_CM_MW_PER_GHZ = 2040.0
ERP_20_CM_CEILING_MW = 3060.0  # reached at 1.5 GHz
PTH_MIN_DISTANCE_CM = 0.5
PTH_MAX_DISTANCE_CM = 40.0
PTH_EXTREMITY_FACTOR = 2.5  # KDB 447498 D04, unconfirmed; the CFR has no such factor
# Both circulate as the estimated SAR of a source at its threshold. Unconfirmed.
ESTIMATED_SAR_AT_PTH_W_KG = (0.4, 1.6)
_UNDER_5_MM = "computed at 5 mm by lab practice and KDB 447498 D04; the CFR starts at 5 mm"
_EXTREMITY = (
    "2.5 times the threshold by lab practice and KDB 447498 D04; the CFR has no such factor"
)

ERP_AT_ONE_METRE_W = (
    Band(0.3, 1.34, 1920),
    Band(1.34, 30, 3450, -2),
    Band(30, 300, 3.83),
    Band(300, 1500, 0.0128, 1),
    Band(1500, 100_000, 19.2),
)


def one_mw_threshold_mw(frequency_mhz: float, *, any_frequency: bool = False) -> Limit:
    """Test A, for the available power: without antenna gain, and before any cable loss.

    Its range is from KDB 447498 D04. `any_frequency` follows the CFR, which sets none.
    """
    if 0.1 <= frequency_mhz <= 100_000:
        return TEST_A.gives(ONE_MW, "mW")
    if not any_frequency:
        return TEST_A.excludes(f"{frequency_mhz:g} MHz", "mW", is_unconfirmed=True)
    rule = TEST_A._replace(validity="any frequency")
    note = "the CFR sets no frequency range, but KDB 447498 D04 gives 100 kHz to 100 GHz"
    return rule.gives(ONE_MW, "mW", is_unconfirmed=True, note=note)


def _erp_20_cm_mw(frequency_mhz: float) -> float:
    return min(ERP_20_CM_MW_PER_GHZ * frequency_mhz / 1000, ERP_20_CM_CEILING_MW)


def pth_exponent(frequency_mhz: float) -> float:
    """The x of Pth = ERP20·(d/20)^x."""
    return -math.log10(60 / (_erp_20_cm_mw(frequency_mhz) * math.sqrt(frequency_mhz / 1000)))


def pth_mw(frequency_mhz: float, distance_cm: float, *, is_extremity: bool = False) -> Limit:
    """Test B, for the greater of the available power and the ERP."""
    if not 300 <= frequency_mhz <= 6000:
        return TEST_B.excludes(f"{frequency_mhz:g} MHz", "mW")
    if not 0 <= distance_cm <= PTH_MAX_DISTANCE_CM:
        return TEST_B.excludes(f"{distance_cm:g} cm", "mW")
    at_20_cm_mw = _erp_20_cm_mw(frequency_mhz)
    exponent = pth_exponent(frequency_mhz)
    used_cm = min(max(distance_cm, PTH_MIN_DISTANCE_CM), 20)
    threshold_mw = at_20_cm_mw * math.pow(used_cm / 20, exponent)
    applied = {_UNDER_5_MM: distance_cm < PTH_MIN_DISTANCE_CM, _EXTREMITY: is_extremity}
    note = "; ".join(text for text, is_applied in applied.items() if is_applied)
    return (_TEST_B_BY_D04 if note else TEST_B).gives(
        threshold_mw * (PTH_EXTREMITY_FACTOR if is_extremity else 1),
        "mW",
        is_unconfirmed=is_extremity,
        note=note or None,
    )


def erp_formula_w(frequency_mhz: float, distance_cm: float) -> Limit:
    """The table of test C without its λ/2π condition: what a lab gets that overlooks it."""
    at_one_metre = look_up(TEST_C, ERP_AT_ONE_METRE_W, frequency_mhz, "W")
    if at_one_metre.value is None:
        return at_one_metre
    return TEST_C.gives(at_one_metre.value * (distance_cm / 100) ** 2, "W")


def erp_threshold_w(frequency_mhz: float, distance_cm: float) -> Limit:
    """Test C, for the ERP."""
    threshold = erp_formula_w(frequency_mhz, distance_cm)
    if threshold.value is None or distance_cm >= (edge_cm := near_field_edge_cm(frequency_mhz)):
        return threshold
    reason = f"{distance_cm:g} cm is inside λ/2π, which is {edge_cm:.4g} cm"
    return Limit(None, "W", TEST_C, reason)


def power_may_replace_erp(
    frequency_mhz: float, gain_dbi: float | None = None, radiator_length_cm: float | None = None
) -> bool:
    """Test C takes the available power for a radiator within λ/4, or with gain below a dipole."""
    if gain_dbi is not None and gain_dbi < DIPOLE_GAIN_DBI:
        return True
    quarter_wave_cm = 100 * wavelength_m(frequency_mhz) / 4
    return radiator_length_cm is not None and radiator_length_cm <= quarter_wave_cm


def are_one_mw_sources_exempt(powers_mw: Sequence[float], spacing_cm: float = 0.0) -> bool:
    """47 CFR 1.1307(b)(3)(ii)(A), the only way in which test A combines with other sources."""
    if spacing_cm >= ONE_MW_SPACING_CM and all(is_within(power, ONE_MW) for power in powers_mw):
        return True
    return is_below(sum(powers_mw), ONE_MW)
