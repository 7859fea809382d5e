"""Seeded properties of the rules: band edges, monotonicity and round trips."""

import math
from functools import partial

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from rfaudit_checks.engine import (
    chargers,
    far_field,
    fcc_exemptions,
    fcc_legacy,
    fcc_limits,
    ised_exemptions,
    ised_limits,
    kdb_exclusion,
    power,
)
from rfaudit_checks.engine.answer import is_within
from rfaudit_checks.engine.ised_issues import Issue
from rfaudit_warehouse.records import Tier
from rfaudit_warehouse.units import UNITS, to_base

seeded = settings(derandomize=True, database=None, deadline=None, max_examples=60)

EDGES_MHZ = (1, 1.1, 1.29, 1.34, 3, 10, 20, 30, 48, 100, 300, 1500, 6000, 150_000)
# The tables print three or four digits, so neighbouring bands meet only roughly.
EDGE_MISMATCH = 0.03
PLANE_WAVE_MISMATCH = 0.05

FCC_LEVELS = (
    fcc_limits.density_limit_mw_cm2,
    fcc_limits.electric_limit_v_m,
    fcc_limits.magnetic_limit_a_m,
)
ISED_LEVELS = (
    ised_limits.density_limit_w_m2,
    ised_limits.electric_limit_v_m,
    ised_limits.magnetic_limit_a_m,
)
# Density, electric and magnetic limit of each regulator and issue.
LEVEL_SETS = [FCC_LEVELS] + [
    [partial(level, issue=issue) for level in ISED_LEVELS] for issue in Issue
]
LEVELS = [level for levels in LEVEL_SETS for level in levels]
BY_DISTANCE = [
    fcc_exemptions.pth_mw,
    fcc_exemptions.erp_threshold_w,
    kdb_exclusion.threshold_mw,
    kdb_exclusion.numeric_threshold,
    fcc_legacy.mobile_erp_threshold_w,
    ised_exemptions.eirp_exemption_w,
    *(partial(ised_exemptions.sar_exemption_mw, issue=issue) for issue in Issue),
    partial(ised_exemptions.sar_exemption_mw, interpolate_distance=True),
]
BY_FREQUENCY = [
    *LEVELS,
    fcc_limits.sar_limit_w_kg,
    fcc_exemptions.one_mw_threshold_mw,
    fcc_legacy.sixty_over_f_mw,
    chargers.electric_limit_v_m,
    chargers.magnetic_limit_a_m,
    ised_exemptions.density_exemption_mw,
    ised_limits.local_density_limit_w_m2,
]


def decades(low, high):
    return st.floats(math.log10(low), math.log10(high)).map(lambda exponent: 10**exponent)


frequencies_mhz = st.sampled_from(EDGES_MHZ) | decades(0.003, 300_000)
powers_mw = decades(1e-6, 1e6)


@pytest.mark.parametrize("tier", Tier)
@pytest.mark.parametrize("level", [*LEVELS, lambda mhz, _: fcc_exemptions.erp_formula_w(mhz, 100)])
def test_bands_meet_and_the_edge_takes_the_lower_side(level, tier):
    sides = [
        [level(edge * nudge, tier).value for nudge in (1 - 1e-12, 1, 1 + 1e-12)]
        for edge in EDGES_MHZ
    ]
    inner = [values for values in sides if None not in values]
    assert inner
    for below, at_edge, above in inner:
        assert below == approx(above, rel=EDGE_MISMATCH)
        assert at_edge == approx(min(below, above))


@pytest.mark.parametrize("tier", Tier)
@pytest.mark.parametrize("levels", LEVEL_SETS)
def test_field_limits_agree_with_the_density_limit(levels, tier):
    for frequency_mhz in (10 ** (twentieth / 20) for twentieth in range(-10, 110)):
        density, electric, magnetic = (level(frequency_mhz, tier) for level in levels)
        if density.value and electric.value:
            expected = approx(to_base(density.value, density.unit), rel=PLANE_WAVE_MISMATCH)
            assert far_field.density_from_electric_field_mw_cm2(electric.value) == expected
            assert far_field.density_from_magnetic_field_mw_cm2(magnetic.value) == expected


@seeded
@given(frequencies_mhz)
def test_workers_never_have_the_stricter_limit(frequency_mhz):
    for level in LEVELS:
        general, occupational = (level(frequency_mhz, tier).value for tier in Tier)
        assert general is occupational is None or is_within(general, occupational)


@seeded
@given(frequencies_mhz | st.sampled_from([-1, 0, 1e9, math.inf]), st.floats(-1, 1000))
def test_every_answer_is_a_positive_value_or_a_reason(frequency_mhz, distance):
    answers = [rule(frequency_mhz) for rule in BY_FREQUENCY]
    answers += [rule(frequency_mhz, distance) for rule in BY_DISTANCE]
    for answer in answers:
        assert bool(answer.out_of_range) if answer.value is None else answer.value > 0
        assert answer.unit in UNITS
        assert all(answer.rule)


@seeded
@given(frequencies_mhz, decades(0.1, 200), st.floats(1, 3))
def test_thresholds_never_fall_with_distance(frequency_mhz, distance, factor):
    for rule in BY_DISTANCE:
        near, far = (rule(frequency_mhz, d).value for d in (distance, distance * factor))
        assert near is None or far is None or is_within(near, far)


@seeded
@given(st.floats(0.5, 40))
def test_pth_is_continuous_at_1500_mhz(distance_cm):
    below, above = (fcc_exemptions.pth_mw(mhz, distance_cm).value for mhz in (1500 - 1e-6, 1500))
    assert below == approx(above)


@seeded
@given(st.floats(100, 6000), st.floats(0, 50), st.booleans())
def test_the_threshold_power_gives_the_numeric_threshold(frequency_mhz, distance_mm, is_extremity):
    place = (frequency_mhz, distance_mm)
    power_mw = kdb_exclusion.threshold_mw(*place, is_extremity=is_extremity).value
    numeric = kdb_exclusion.numeric_threshold(*place, is_extremity=is_extremity).value
    assert kdb_exclusion.exclusion_value(power_mw, distance_mm, frequency_mhz) == approx(numeric)


@seeded
@given(st.floats(1, 6000), st.floats(0, 200), st.sampled_from([Issue.FIVE, Issue.SIX]))
def test_interpolation_stays_between_its_cells(frequency_mhz, distance_mm, issue):
    place = (frequency_mhz, distance_mm, issue)
    cells_mw = ised_exemptions.sar_cells_around_mw(*place)
    power_mw = ised_exemptions.sar_exemption_mw(*place, interpolate_distance=True).value
    assert is_within(min(cells_mw), power_mw)
    assert is_within(power_mw, max(cells_mw))


@seeded
@given(powers_mw, decades(0.1, 1e4), decades(0.01, 100), st.sampled_from([1, 2.56, 4]))
def test_distance_and_gain_lead_back_to_the_limit(power_mw, distance_cm, limit, reflection):
    edge_cm = far_field.min_distance_cm(power_mw, limit, reflection)
    assert far_field.power_density_mw_cm2(power_mw, edge_cm, reflection) == approx(limit)
    eirp_mw = power.eirp_mw(
        power_mw, far_field.max_gain_dbi(power_mw, distance_cm, limit, reflection)
    )
    assert far_field.power_density_mw_cm2(eirp_mw, distance_cm, reflection) == approx(limit)


@seeded
@given(powers_mw, decades(0.1, 300))
def test_field_and_erp_lead_back_to_the_eirp(eirp_mw, distance_m):
    field_dbuv_m = 20 * math.log10(far_field.electric_field_v_m(eirp_mw, distance_m * 100) * 1e6)
    assert power.db_to_ratio(far_field.eirp_from_field_dbm(field_dbuv_m, distance_m)) == approx(
        eirp_mw
    )
    assert power.eirp_from_erp_mw(power.erp_from_eirp_mw(eirp_mw)) == approx(eirp_mw)
