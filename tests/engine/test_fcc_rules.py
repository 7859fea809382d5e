"""Worked values, ranges and variants of the FCC rules that vectors.csv does not reach."""

import pytest
from pytest import approx

from rfaudit_checks.engine import chargers, fcc_exemptions, fcc_legacy, fcc_limits, simultaneous
from rfaudit_checks.engine import kdb_exclusion as kdb
from rfaudit_checks.engine.answer import is_below, is_within
from rfaudit_checks.engine.published_grids import D04_TABLE_B2, KDB_APPENDIX_A, KDB_APPENDIX_B
from rfaudit_warehouse.records import Tier


def test_a_shared_edge_takes_the_lower_limit():
    assert fcc_limits.density_limit_mw_cm2(1.34).value == 100
    assert fcc_limits.electric_limit_v_m(30).value == approx(824 / 30)
    assert fcc_exemptions.erp_threshold_w(300, 100).value == 3.83


def test_equality_complies_despite_binary_rounding():
    assert is_within(0.1 + 0.2, 0.3)
    assert not is_within(0.3001, 0.3)
    assert not is_below(0.3, 0.1 + 0.2)


@pytest.mark.parametrize(
    ("answer", "reason"),
    [
        (fcc_limits.density_limit_mw_cm2(0.125), "0.125 MHz"),
        (fcc_limits.electric_limit_v_m(915), "915 MHz"),
        (fcc_limits.sar_limit_w_kg(6001), "6001 MHz"),
        (chargers.simplified_threshold(0.128, 5, kdb_version=2), "not under 5 W"),
        (fcc_exemptions.one_mw_threshold_mw(0.05), "0.05 MHz"),
        (fcc_exemptions.pth_mw(13.56, 1), "13.56 MHz"),
        (fcc_exemptions.pth_mw(2450, 41), "41 cm"),
        (fcc_exemptions.erp_threshold_w(150, 20), "inside λ/2π, which is 31.81 cm"),
        (kdb.numeric_threshold(13.56, 5), "13.56 MHz"),
        (kdb.numeric_threshold(2450, 80), "80 mm"),
        (kdb.threshold_mw(6500, 5), "6500 MHz"),
        (kdb.threshold_mw(13.56, 200), "200 mm"),
        (fcc_legacy.mobile_erp_threshold_w(850, 5), "5 cm"),
        (simultaneous.estimated_sar_w_kg(50, 5, 2450), "50 mW at 5 mm"),
        (chargers.simplified_threshold(6.78, 5), "6.78 MHz"),
        (chargers.simplified_threshold(0.128, 20), "over 15 W"),
    ],
)
def test_out_of_range_is_an_answer(answer, reason):
    assert answer.value is None
    assert reason in answer.out_of_range


@pytest.mark.parametrize(
    ("frequency_mhz", "distance_cm", "is_sar"),
    [(6000, 19.9, True), (2450, 20, False), (6001, 1, False)],
)
def test_sar_governs_portable_devices(frequency_mhz, distance_cm, is_sar):
    assert fcc_limits.is_judged_by_sar(frequency_mhz, distance_cm) is is_sar


def test_pth():
    assert fcc_exemptions.pth_mw(2480, 0.5).value == approx(2.717, abs=5e-4)
    assert fcc_exemptions.pth_mw(2480, 0).value == fcc_exemptions.pth_mw(2480, 0.5).value
    assert fcc_exemptions.pth_mw(2480, 40).value == 3060
    assert fcc_exemptions.pth_mw(900, 30).value == approx(1836)


@pytest.mark.parametrize("frequency_mhz", [0.05, 122_000])
def test_the_one_mw_test_has_no_frequency_range(frequency_mhz):
    threshold = fcc_exemptions.one_mw_threshold_mw(frequency_mhz, any_frequency=True)
    assert threshold.value == 1 and "D04" in threshold.note
    assert fcc_exemptions.one_mw_threshold_mw(2450).note is None


def test_pth_says_where_it_goes_beyond_the_cfr():
    plain = fcc_exemptions.pth_mw(2480, 0.5)
    assert (plain.rule, plain.note) == (fcc_exemptions.TEST_B, None)
    near, limb = fcc_exemptions.pth_mw(2480, 0.2), fcc_exemptions.pth_mw(2480, 1, is_extremity=True)
    assert "5 mm by lab practice" in near.note and "2.5 times" not in near.note
    assert "2.5 times the threshold by lab practice" in limb.note
    assert "D04" in near.rule.citation and "D04" in limb.rule.citation


def test_the_extremity_factor_of_pth_is_unconfirmed():
    body, limb = fcc_exemptions.pth_mw(2480, 20), fcc_exemptions.pth_mw(2480, 20, is_extremity=True)
    assert (body.is_unconfirmed, limb.is_unconfirmed, limb.value) == (False, True, 7650)


@pytest.mark.parametrize(
    ("frequency_mhz", "distance_cm", "watts"),
    [(1, 5000, 4.8e6), (10, 1000, 3450), (900, 20, 0.4608), (2450, 20, 0.768)],
)
def test_erp_threshold(frequency_mhz, distance_cm, watts):
    assert fcc_exemptions.erp_threshold_w(frequency_mhz, distance_cm).value == approx(watts)


def test_power_replaces_erp_for_a_short_or_weak_radiator():
    assert fcc_exemptions.power_may_replace_erp(915, gain_dbi=2)
    assert fcc_exemptions.power_may_replace_erp(915, gain_dbi=3, radiator_length_cm=8)
    assert not fcc_exemptions.power_may_replace_erp(915, gain_dbi=3, radiator_length_cm=9)
    assert not fcc_exemptions.power_may_replace_erp(915)


@pytest.mark.parametrize(
    ("powers_mw", "spacing_cm", "is_exempt"),
    [
        ([1, 1], 2, True),
        ([1, 1], 1.9, False),
        ([0.5, 0.4], 0, True),
        ([0.5, 0.5], 0, False),
        ([1.1, 0.1], 5, False),
    ],
)
def test_several_one_mw_sources(powers_mw, spacing_cm, is_exempt):
    assert fcc_exemptions.are_one_mw_sources_exempt(powers_mw, spacing_cm) is is_exempt


@pytest.mark.parametrize(
    ("power_mw", "frequency_mhz", "exact", "rounded"),
    [(9.5, 2480, 2.99, 3.1), (14.4, 1150, 3.09, 3.0)],
)
def test_kdb_rounding_can_change_the_verdict(power_mw, frequency_mhz, exact, rounded):
    inputs = (power_mw, 5, frequency_mhz)
    assert kdb.exclusion_value(*inputs) == approx(exact, abs=0.005)
    assert kdb.exclusion_value(*inputs, round_inputs=True, round_result=True) == rounded


def test_ties_round_up():
    assert (kdb.round_half_up(2.5), kdb.round_half_up(3.05, 1), kdb.round_half_up(1.005, 2)) == (
        3,
        3.1,
        1.01,
    )


@pytest.mark.parametrize(
    ("frequency_mhz", "distance_mm", "cell_mw"),
    [
        (100, 60, 481),
        (100, 190, 567),
        (835, 100, 442),
        (1900, 60, 209),
        (50, 5, 308),
        (0.1, 5, 948),
        (50, 60, 625),
        (0.1, 60, 1923),
    ],
)
def test_appendices_round_ta_first(frequency_mhz, distance_mm, cell_mw):
    assert round(kdb.threshold_mw(frequency_mhz, distance_mm, round_ta=True).value) == cell_mw


def test_step_c():
    assert kdb.threshold_mw(27.145, 5, round_ta=True).value == approx(371.2, abs=0.05)
    assert kdb.threshold_mw(13.56, 5).value == approx(443, abs=0.5)
    assert kdb.threshold_mw(13.56, 5, flat_below_100_mhz=True).value == approx(237.2, abs=0.05)


def test_the_answer_cites_its_step():
    places = ((100, 50), (100, 51), (99, 50))
    assert [kdb.threshold_mw(*place).rule for place in places] == [
        kdb.STEP_A,
        kdb.STEP_B,
        kdb.STEP_C,
    ]


def test_ten_grams_scale_ta_but_not_the_slope():
    assert kdb.numeric_threshold(1000, 5, is_extremity=True).value == 7.5
    assert kdb.threshold_mw(4000, 60, is_extremity=True).value == approx(7.5 * 50 / 2 + 100)


def test_cells_around_a_channel():
    assert KDB_APPENDIX_A.cells_around_mw(2402, 3) == [11, 10]
    assert KDB_APPENDIX_B.cells_around_mw(2450, 65) == [196, 296]
    assert D04_TABLE_B2.cells_around_mw(2480, 12) == [10, 22, 8, 18]
    assert KDB_APPENDIX_A.cell_mw(2402, 5) is None


@pytest.mark.parametrize("is_extremity", [False, True])
def test_estimated_sar_at_the_threshold(is_extremity):
    power_mw = kdb.threshold_mw(2450, 10, is_extremity=is_extremity).value
    estimate = simultaneous.estimated_sar_w_kg(power_mw, 10, 2450, is_extremity=is_extremity)
    assert (estimate.value, estimate.is_unconfirmed) == (approx(0.4), True)


def test_estimated_sar_beyond_50_mm_and_after_rounding():
    assert simultaneous.estimated_sar_w_kg(10, 60, 2450).value == 0.4
    assert simultaneous.estimated_sar_w_kg(10, 60, 2450, is_extremity=True).value == 1.0
    assert simultaneous.estimated_sar_w_kg(14.4, 5, 1150).value == approx(0.4118, abs=1e-4)


def test_sar_sum_and_separation_ratio():
    assert simultaneous.sar_sum_limit_w_kg().value == 1.6
    assert simultaneous.sar_sum_limit_w_kg(is_extremity=True).value == 4.0
    assert simultaneous.separation_ratio(1.2, 0.8, 64) == 0.04
    assert simultaneous.separation_ratio_limit().value == 0.04
    assert simultaneous.separation_ratio_limit(is_extremity=True).value == 0.10


def test_superseded_thresholds():
    doubled = fcc_legacy.sixty_over_f_mw(2400, tcb_list_distance_cm=2.5)
    assert (doubled.value, doubled.is_unconfirmed) == (50, True)
    assert fcc_legacy.mobile_erp_threshold_w(1500).value == 1.5
    assert fcc_legacy.mobile_erp_threshold_w(1501).value == 3
    assert fcc_legacy.mobile_erp_threshold_w(900, is_unlicensed=True).value == 3


@pytest.mark.parametrize(
    ("frequency_mhz", "tier", "v_m", "a_m"),
    [
        (0.085, Tier.GENERAL, 83, 90),
        (0.1, Tier.GENERAL, 614, 1.63),
        (0.36, Tier.GENERAL, 614, 1.63),
        (10, Tier.GENERAL, 82.4, 0.219),
        (10, Tier.OCCUPATIONAL, 184.2, 0.489),
    ],
)
def test_charger_limits(frequency_mhz, tier, v_m, a_m):
    assert chargers.electric_limit_v_m(frequency_mhz, tier).value == approx(v_m)
    assert chargers.magnetic_limit_a_m(frequency_mhz, tier).value == approx(a_m)


def test_simplified_charger_approval():
    assert chargers.simplified_threshold(0.128, 15).value == 0.815
    assert chargers.simplified_threshold(0.128, 15, is_electric=True, kdb_version=4).value == 307
    old = chargers.simplified_threshold(0.128, 4.9, kdb_version=2)
    assert (old.value, old.is_unconfirmed) == (approx(0.489), True)
    assert chargers.magnetic_field_a_m(2.05) == approx(1.63, abs=0.005)
