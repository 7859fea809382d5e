"""Worked values of the European rules that vectors.csv does not reach."""

import pytest
from pytest import approx

from rfaudit.engine import chargers, eu_limits

LEVELS = (
    eu_limits.electric_limit_v_m,
    eu_limits.magnetic_limit_a_m,
    eu_limits.flux_density_limit_ut,
    eu_limits.density_limit_w_m2,
)


@pytest.mark.parametrize(
    ("frequency_mhz", "values"),
    [
        (0.002, [None] * 4),
        (0.5, [87, 1.46, 1.84, None]),
        (4, [43.5, 0.1825, 0.23, None]),
        (400, [27.5, 0.073, 0.092, 2]),
        (900, [41.25, 0.111, 0.138, 4.5]),
        (2000, [61, 0.16, 0.2, 10]),
        (300_001, [None] * 4),
    ],
)
def test_reference_levels(frequency_mhz, values):
    assert [level(frequency_mhz).value for level in LEVELS] == approx(values)


@pytest.mark.parametrize("frequency_mhz", [0.01, 0.15, 1, 10, 100, 1800, 60_000])
def test_flux_density_agrees_with_the_magnetic_field(frequency_mhz):
    as_field = chargers.magnetic_field_a_m(eu_limits.flux_density_limit_ut(frequency_mhz).value)
    assert as_field == approx(eu_limits.magnetic_limit_a_m(frequency_mhz).value, rel=0.015)


def test_fields_add_as_squares():
    assert eu_limits.field_ratio_sum([(36.6, 61), (33, 41.25)]) == approx(1)
    assert eu_limits.sum_limit().value == 1


def test_averaging_shortens_above_10_ghz():
    assert eu_limits.averaging_minutes(10_000) == 6
    assert eu_limits.averaging_minutes(60_000) == approx(0.9235, abs=1e-4)


def test_the_low_power_exclusion_starts_at_10_mhz():
    assert eu_limits.low_power_threshold_mw(10).value == 20
    assert "0.125 MHz" in eu_limits.low_power_threshold_mw(0.125).out_of_range
