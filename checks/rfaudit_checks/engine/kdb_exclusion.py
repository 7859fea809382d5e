"""Standalone SAR test exclusion: KDB 447498 D01 v06, section 4.3.1 (v05 has the same formulas).

For the general population. The power is conducted, without antenna gain.
"""

from __future__ import annotations

import math

from rfaudit_checks.engine.answer import FLOAT_SLACK, Limit, Rule

_NAME = "KDB SAR test exclusion"
STEP_A = Rule(_NAME, "KDB 447498 D01 v06 4.3.1 a)", "100 MHz to 6 GHz, up to 50 mm")
STEP_B = Rule(_NAME, "KDB 447498 D01 v06 4.3.1 b)", "100 MHz to 6 GHz, beyond 50 mm")
STEP_C = Rule(_NAME, "KDB 447498 D01 v06 4.3.1 c)", "below 100 MHz, under 200 mm")

LOW_MHZ = 100.0
HIGH_MHZ = 6000.0
MIN_DISTANCE_MM = 5.0
STEP_A_MAX_DISTANCE_MM = 50.0
STEP_C_MAX_DISTANCE_MM = 200.0
ONE_GRAM_THRESHOLD = 3.0
TEN_GRAM_THRESHOLD = 7.5


def round_half_up(value: float, decimals: int = 0) -> float:
    """The KDB does not say how a tie rounds; `round` would send 2.5 mW down to 2."""
    scale = math.pow(10, decimals)
    return math.floor(value * scale + 0.5 + FLOAT_SLACK) / scale


def exclusion_value(
    power_mw: float,
    distance_mm: float,
    frequency_mhz: float,
    *,
    round_inputs: bool = False,
    round_result: bool = False,
) -> float:
    """(P/d)·√F of step a). The KDB asks for both roundings; most labs apply neither."""
    if round_inputs:
        power_mw, distance_mm = round_half_up(power_mw), round_half_up(distance_mm)
    value = power_mw / max(distance_mm, MIN_DISTANCE_MM) * math.sqrt(frequency_mhz / 1000)
    return round_half_up(value, 1) if round_result else value


def numeric_threshold(
    frequency_mhz: float, distance_mm: float, *, is_extremity: bool = False
) -> Limit:
    """What `exclusion_value` is compared with: 3.0 for 1 g, 7.5 for 10 g."""
    if not LOW_MHZ <= frequency_mhz <= HIGH_MHZ:
        return STEP_A.excludes(f"{frequency_mhz:g} MHz", "")
    if not 0 <= distance_mm <= STEP_A_MAX_DISTANCE_MM:
        return STEP_A.excludes(f"{distance_mm:g} mm", "")
    return STEP_A.gives(_numeric(is_extremity), "")


def threshold_mw(
    frequency_mhz: float,
    distance_mm: float,
    *,
    is_extremity: bool = False,
    round_ta: bool = False,
    flat_below_100_mhz: bool = False,
) -> Limit:
    """The threshold as a power, by step a), b) or c); the answer's rule says which.

    `round_ta` rounds the step a) power to whole mW first, as the KDB's appendices do.
    `flat_below_100_mhz` is the reading of c) 2) that drops the frequency factor.
    """
    step = _step_for(frequency_mhz, distance_mm)
    if not 0 < frequency_mhz <= HIGH_MHZ:
        return step.excludes(f"{frequency_mhz:g} MHz", "mW")
    if distance_mm < 0 or (step is STEP_C and distance_mm >= STEP_C_MAX_DISTANCE_MM):
        return step.excludes(f"{distance_mm:g} mm", "mW")
    if step is not STEP_C:
        power_mw = _step_a_or_b_mw(frequency_mhz, distance_mm, is_extremity, round_ta)
        note = "computed at 5 mm" if distance_mm < MIN_DISTANCE_MM else None
        return step.gives(power_mw, "mW", note=note)
    factor = 1 + math.log10(LOW_MHZ / frequency_mhz)
    if distance_mm <= STEP_A_MAX_DISTANCE_MM:
        factor = (1 if flat_below_100_mhz else factor) / 2
    used_mm = max(distance_mm, STEP_A_MAX_DISTANCE_MM)
    return step.gives(factor * _step_a_or_b_mw(LOW_MHZ, used_mm, is_extremity, round_ta), "mW")


def _numeric(is_extremity: bool) -> float:
    return TEN_GRAM_THRESHOLD if is_extremity else ONE_GRAM_THRESHOLD


def _step_for(frequency_mhz: float, distance_mm: float) -> Rule:
    if frequency_mhz < LOW_MHZ:
        return STEP_C
    return STEP_A if distance_mm <= STEP_A_MAX_DISTANCE_MM else STEP_B


def _step_a_or_b_mw(
    frequency_mhz: float, distance_mm: float, is_extremity: bool, round_ta: bool
) -> float:
    near_mm = min(max(distance_mm, MIN_DISTANCE_MM), STEP_A_MAX_DISTANCE_MM)
    ta_mw = _numeric(is_extremity) * near_mm / math.sqrt(frequency_mhz / 1000)
    slope_mw_per_mm = min(frequency_mhz, 1500) / 150
    beyond_mm = max(distance_mm - STEP_A_MAX_DISTANCE_MM, 0)
    return (round_half_up(ta_mw) if round_ta else ta_mw) + beyond_mm * slope_mw_per_mm
