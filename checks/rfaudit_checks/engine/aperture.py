"""Circular aperture antennas: OET Bulletin 65, equations 11 to 18.

Valid on the axis of a dish that is many wavelengths across. The power is that fed to the antenna.
"""

from __future__ import annotations

import math

from rfaudit_checks.engine.power import db_to_ratio

CITATION = "OET Bulletin 65, equations 11 to 18"
# One diameter or more off the axis, in the near field. Unconfirmed.
OFF_AXIS_REDUCTION_DB = 20.0


def surface_density_w_m2(power_w: float, diameter_m: float) -> float:
    """Equation 11: 4P/A."""
    return 4 * power_w / (math.pi * diameter_m**2 / 4)


def near_field_extent_m(diameter_m: float, wavelength_m: float) -> float:
    """Equation 12."""
    return diameter_m**2 / (4 * wavelength_m)


def far_field_start_m(diameter_m: float, wavelength_m: float) -> float:
    """Equation 16."""
    return 0.6 * diameter_m**2 / wavelength_m


def aperture_efficiency(gain_dbi: float, diameter_m: float, wavelength_m: float) -> float:
    return db_to_ratio(gain_dbi) * (wavelength_m / (math.pi * diameter_m)) ** 2


def near_field_density_w_m2(power_w: float, diameter_m: float, efficiency: float) -> float:
    """Equation 13."""
    return 16 * efficiency * power_w / (math.pi * diameter_m**2)


def off_axis_density_w_m2(near_field_w_m2: float) -> float:
    """An upper bound, one diameter or more off the axis."""
    return near_field_w_m2 * db_to_ratio(-OFF_AXIS_REDUCTION_DB)


def on_axis_density_w_m2(
    power_w: float, gain_dbi: float, diameter_m: float, wavelength_m: float, distance_m: float
) -> float:
    """Equation 13, 17 or 18, by the region in which the distance lies."""
    if distance_m >= far_field_start_m(diameter_m, wavelength_m):
        return power_w * db_to_ratio(gain_dbi) / (4 * math.pi * distance_m**2)
    efficiency = aperture_efficiency(gain_dbi, diameter_m, wavelength_m)
    near_field_w_m2 = near_field_density_w_m2(power_w, diameter_m, efficiency)
    extent_m = near_field_extent_m(diameter_m, wavelength_m)
    return near_field_w_m2 * extent_m / max(distance_m, extent_m)
