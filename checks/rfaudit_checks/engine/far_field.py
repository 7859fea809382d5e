"""Far-field prediction: OET Bulletin 65, section 2. It over-predicts in the near field."""

from __future__ import annotations

import math

from rfaudit_checks.engine.power import ratio_to_db

CITATION = "OET Bulletin 65, section 2"
GROUND_REFLECTION = 2.56  # equation 7: the field grows by 1.6
TOTAL_REFLECTION = 4.0  # equation 6: the field doubles
FREE_SPACE_OHM = 377.0
LIGHT_SPEED_M_S = 299_792_458.0
# 10·log(30) + 90. Labs print 104.77, 104.8 or 104.7; at 3 m it becomes 95.23 or 95.2.
FIELD_TO_EIRP_DB = 10 * math.log10(30) + 90
W_M2_PER_MW_CM2 = 10.0


def power_density_mw_cm2(eirp_mw: float, distance_cm: float, reflection: float = 1.0) -> float:
    """Equations 3 and 4."""
    return reflection * eirp_mw / (4 * math.pi * distance_cm**2)


def min_distance_cm(eirp_mw: float, limit_mw_cm2: float, reflection: float = 1.0) -> float:
    """Where the density falls to the limit."""
    return math.sqrt(reflection * eirp_mw / (4 * math.pi * limit_mw_cm2))


def max_gain_dbi(
    power_mw: float, distance_cm: float, limit_mw_cm2: float, reflection: float = 1.0
) -> float:
    """The gain at which the density reaches the limit."""
    return ratio_to_db(limit_mw_cm2 / power_density_mw_cm2(power_mw, distance_cm, reflection))


def electric_field_v_m(eirp_mw: float, distance_cm: float) -> float:
    """E = √(30·P·G)/d, in watts and metres."""
    return math.sqrt(30 * eirp_mw / 1000) / (distance_cm / 100)


def density_from_electric_field_mw_cm2(field_v_m: float) -> float:
    """Equation 1, for a plane wave."""
    return field_v_m**2 / FREE_SPACE_OHM / W_M2_PER_MW_CM2


def density_from_magnetic_field_mw_cm2(field_a_m: float) -> float:
    """Equation 1, for a plane wave."""
    return field_a_m**2 * FREE_SPACE_OHM / W_M2_PER_MW_CM2


def eirp_from_field_dbm(
    field_dbuv_m: float, test_distance_m: float, constant_db: float = FIELD_TO_EIRP_DB
) -> float:
    """EIRP = (E·d)²/30, in decibels."""
    return field_dbuv_m + 20 * math.log10(test_distance_m) - constant_db


def wavelength_m(frequency_mhz: float, light_speed_m_s: float = LIGHT_SPEED_M_S) -> float:
    return light_speed_m_s / (frequency_mhz * 1e6)


def near_field_edge_cm(frequency_mhz: float) -> float:
    """λ/2π, where the reactive near field ends: 47 CFR 1.1307(b)(3)(i)(C)."""
    return 100 * wavelength_m(frequency_mhz) / (2 * math.pi)
