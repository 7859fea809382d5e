"""Sources that transmit together: sums of ratios, estimated SAR and the separation ratio."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from itertools import combinations
from typing import NamedTuple

from rfaudit_checks.engine import kdb_exclusion
from rfaudit_checks.engine.answer import Limit, Rule, is_within
from rfaudit_checks.engine.fcc_limits import SAR_LIMITS_W_KG, SarMass
from rfaudit_warehouse.records import Tier

EXEMPTION_SUM = Rule(
    "FCC multi-source exemption",
    "47 CFR 1.1307(b)(3)(ii)(B)",
    "terms from test B, test C or an evaluation, never from the 1 mW test",
)
MPE_SUM = Rule(
    "Sum of MPE ratios", "KDB 447498 D01 v06 7.2", "each density over the limit at its frequency"
)
_KDB_SECTION = "KDB 447498 D01 v06 4.3.2"
ESTIMATED_SAR = Rule("KDB estimated SAR", _KDB_SECTION, "100 MHz to 6 GHz, excluded under 4.3.1")
SAR_SUM = Rule("Sum of SAR", _KDB_SECTION, "reported and estimated SAR over one mass")
SEPARATION_RATIO = Rule("SAR to peak location separation ratio", _KDB_SECTION, "each antenna pair")

RATIO_SUM_LIMIT = 1.0
# The estimates beyond 50 mm.
FAR_ONE_GRAM_SAR_W_KG = 0.4
FAR_TEN_GRAM_SAR_W_KG = 1.0
# An exclusion value over one of these is an estimated SAR.
ONE_GRAM_SAR_DIVISOR = 7.5
TEN_GRAM_SAR_DIVISOR = 18.75
ONE_GRAM_SEPARATION_RATIO = 0.04
TEN_GRAM_SEPARATION_RATIO = 0.10


class Peak(NamedTuple):
    """One antenna's reported or estimated SAR, and where it peaks."""

    sar_w_kg: float
    position_mm: tuple[float, ...]


def ratio_sum(values_and_limits: Iterable[tuple[float, float]]) -> float:
    """Σ value/limit, each pair in one unit. Exemption, MPE and SAR terms may be mixed."""
    return math.fsum(value / limit for value, limit in values_and_limits)


def estimated_sar_w_kg(
    power_mw: float, distance_mm: float, frequency_mhz: float, *, is_extremity: bool = False
) -> Limit:
    """What a source that needs no SAR test adds to a sum."""
    if not kdb_exclusion.LOW_MHZ <= frequency_mhz <= kdb_exclusion.HIGH_MHZ:
        return ESTIMATED_SAR.excludes(f"{frequency_mhz:g} MHz", "W/kg", is_unconfirmed=True)
    if not _is_excluded(power_mw, distance_mm, frequency_mhz, is_extremity):
        source = f"{power_mw:g} mW at {distance_mm:g} mm"
        return ESTIMATED_SAR.excludes(source, "W/kg", is_unconfirmed=True)
    if distance_mm > kdb_exclusion.STEP_A_MAX_DISTANCE_MM:
        sar_w_kg = FAR_TEN_GRAM_SAR_W_KG if is_extremity else FAR_ONE_GRAM_SAR_W_KG
    else:
        value = kdb_exclusion.exclusion_value(power_mw, distance_mm, frequency_mhz)
        sar_w_kg = value / (TEN_GRAM_SAR_DIVISOR if is_extremity else ONE_GRAM_SAR_DIVISOR)
    return ESTIMATED_SAR.gives(sar_w_kg, "W/kg", is_unconfirmed=True)


def sar_sum_limit_w_kg(*, is_extremity: bool = False) -> Limit:
    mass = SarMass.TEN_GRAM if is_extremity else SarMass.ONE_GRAM
    return SAR_SUM.gives(SAR_LIMITS_W_KG[Tier.GENERAL][mass], "W/kg", is_unconfirmed=True)


def separation_ratio(first_w_kg: float, second_w_kg: float, peak_spacing_mm: float) -> float:
    """SPLSR, for a pair whose SAR sum fails, rounded to two decimals as the KDB asks."""
    return kdb_exclusion.round_half_up(math.pow(first_w_kg + second_w_kg, 1.5) / peak_spacing_mm, 2)


def separation_ratio_limit(*, is_extremity: bool = False) -> Limit:
    limit = TEN_GRAM_SEPARATION_RATIO if is_extremity else ONE_GRAM_SEPARATION_RATIO
    return SEPARATION_RATIO.gives(limit, "", is_unconfirmed=is_extremity)


def are_peaks_apart(peaks: Sequence[Peak], *, is_extremity: bool = False) -> bool:
    """Whether every pair of antennas meets the limit on the separation ratio."""
    limit = TEN_GRAM_SEPARATION_RATIO if is_extremity else ONE_GRAM_SEPARATION_RATIO
    for first, second in combinations(peaks, 2):
        spacing_mm = math.dist(first.position_mm, second.position_mm)
        if not spacing_mm or separation_ratio(first.sar_w_kg, second.sar_w_kg, spacing_mm) > limit:
            return False
    return True


def is_simultaneous_test_excluded(
    peaks: Sequence[Peak], mpe_ratio_sum: float = 0.0, *, is_extremity: bool = False
) -> bool:
    """By the sum, or else by the separation ratio: KDB 447498 D01 v06 4.3.2 and 7.2. Unconfirmed.

    `mpe_ratio_sum` is for the mobile transmitters of the same device.
    """
    mass = SarMass.TEN_GRAM if is_extremity else SarMass.ONE_GRAM
    shares = [peak.sar_w_kg / SAR_LIMITS_W_KG[Tier.GENERAL][mass] for peak in peaks]
    if is_within(math.fsum(shares) + mpe_ratio_sum, RATIO_SUM_LIMIT):
        return True
    # Distance between peaks excuses neither a lone antenna nor one that is itself over the limit.
    each_complies = all(is_within(share, RATIO_SUM_LIMIT) for share in (*shares, mpe_ratio_sum))
    return len(peaks) > 1 and each_complies and are_peaks_apart(peaks, is_extremity=is_extremity)


def _is_excluded(
    power_mw: float, distance_mm: float, frequency_mhz: float, is_extremity: bool
) -> bool:
    """With or without the KDB's rounding, since labs do both."""
    threshold = kdb_exclusion.threshold_mw(frequency_mhz, distance_mm, is_extremity=is_extremity)
    if threshold.value is not None and is_within(power_mw, threshold.value):
        return True
    numeric = kdb_exclusion.numeric_threshold(frequency_mhz, distance_mm, is_extremity=is_extremity)
    rounded = kdb_exclusion.exclusion_value(
        power_mw, distance_mm, frequency_mhz, round_inputs=True, round_result=True
    )
    return numeric.value is not None and is_within(rounded, numeric.value)
