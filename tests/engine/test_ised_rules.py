"""RSS-102: interpolation, factors, issues and the marks on unconfirmed entries."""

import pytest
from pytest import approx

from rfaudit_checks.engine import ised_exemptions, ised_limits
from rfaudit_checks.engine.fcc_limits import SarMass
from rfaudit_checks.engine.ised_exemptions import eirp_exemption_w, sar_exemption_mw
from rfaudit_checks.engine.ised_issues import Issue
from rfaudit_warehouse.records import Tier


@pytest.mark.parametrize(
    ("frequency_mhz", "distance_mm", "issue", "power_mw"),
    [
        (2402, 5, Issue.FIVE, 4.26),
        (2480, 5, Issue.FIVE, 3.94),
        (2402, 5, Issue.SIX, 3.26),
        (2480, 0, Issue.SIX, 2.97),
        (902.4, 14, Issue.FIVE, 28.73),
        (13.56, 5, Issue.FIVE, 71),
        (2450, 200, Issue.SIX, 245),
        (1000, 5, Issue.FOUR, 200),
        (2200, 5, Issue.FOUR, 100),
        (2450, 5, Issue.FOUR, 20),
        (6000, 5, Issue.FOUR, 10),
    ],
)
def test_sar_exemption(frequency_mhz, distance_mm, issue, power_mw):
    assert sar_exemption_mw(frequency_mhz, distance_mm, issue).value == approx(power_mw, abs=0.005)


def test_distance_is_interpolated_on_request():
    assert sar_exemption_mw(2450, 12, Issue.FIVE).value == 7
    assert sar_exemption_mw(2450, 12, Issue.FIVE, interpolate_distance=True).value == approx(10.2)
    assert sar_exemption_mw(2175, 7.5, Issue.FIVE, interpolate_distance=True).value == approx(7)


def test_limb_controlled_and_implant_variants():
    assert sar_exemption_mw(2450, 5, Issue.FIVE, is_extremity=True).value == 10
    assert sar_exemption_mw(2450, 5, Issue.FIVE, Tier.OCCUPATIONAL).value == 20
    assert sar_exemption_mw(2450, 5, Issue.FOUR, Tier.OCCUPATIONAL).value == 100
    assert sar_exemption_mw(403, 5, is_implant=True).value == 1


def test_the_last_row_serves_to_6_ghz_and_says_so():
    answer = sar_exemption_mw(5900, 10)
    assert answer.value == 5
    assert "5800 MHz" in answer.note


@pytest.mark.parametrize(
    ("answer", "is_unconfirmed"),
    [
        (sar_exemption_mw(2450, 5, Issue.FIVE), False),
        (sar_exemption_mw(2450, 10, Issue.FIVE), False),
        (sar_exemption_mw(2450, 5, Issue.SIX), False),
        (sar_exemption_mw(2450, 10, Issue.SIX), True),
        (sar_exemption_mw(2440, 5, Issue.FIVE), True),
        (sar_exemption_mw(2450, 5, Issue.FIVE, is_extremity=True), True),
        (sar_exemption_mw(2450, 5, Issue.FOUR), True),
        (eirp_exemption_w(2450), False),
        (eirp_exemption_w(2450, issue=Issue.FOUR), True),
        (eirp_exemption_w(27, early_printing=True), True),
        (ised_limits.density_limit_w_m2(2450, issue=Issue.FIVE), False),
        (ised_limits.density_limit_w_m2(2450, issue=Issue.SIX), True),
        (ised_limits.density_limit_w_m2(2450, issue=Issue.FOUR), False),
        (ised_limits.density_limit_w_m2(900, issue=Issue.FOUR), True),
        (ised_limits.electric_limit_v_m(2450, issue=Issue.FIVE), False),
        (ised_limits.magnetic_limit_a_m(2450, issue=Issue.FIVE), True),
        (ised_limits.sar_limit_w_kg(2450), False),
        (ised_limits.sar_limit_w_kg(2450, mass=SarMass.TEN_GRAM), True),
    ],
)
def test_unconfirmed_entries_are_marked(answer, is_unconfirmed):
    assert answer.is_unconfirmed is is_unconfirmed


def test_cells_around_a_channel():
    assert ised_exemptions.sar_cells_around_mw(2402, 7, Issue.FIVE) == [7, 10, 4, 7]
    assert ised_exemptions.sar_cells_around_mw(2402, 7, Issue.FOUR) == []


@pytest.mark.parametrize(
    ("frequency_mhz", "issue", "watts"),
    [
        (25, Issue.FIVE, 0.898),
        (48, Issue.SIX, 0.6),
        (300, Issue.SIX, 0.646),
        (896.1, Issue.FIVE, 1.364),
        (1499, Issue.FOUR, 2.5),
        (1500, Issue.FOUR, 5),
    ],
)
def test_eirp_exemption(frequency_mhz, issue, watts):
    assert eirp_exemption_w(frequency_mhz, issue=issue).value == approx(watts, abs=5e-4)


def test_the_early_printing_differs_in_one_band():
    assert eirp_exemption_w(25, early_printing=True).value == approx(4.496)
    assert eirp_exemption_w(100, early_printing=True) == eirp_exemption_w(100)


def test_ranges():
    assert "201 mm" in sar_exemption_mw(2450, 201).out_of_range
    assert "6001 MHz" in sar_exemption_mw(6001, 5).out_of_range
    assert "19 cm" in eirp_exemption_w(2450, 19).out_of_range
    assert "60000 MHz" in ised_exemptions.density_exemption_mw(60_000).out_of_range
    assert "Issue 4" in ised_exemptions.density_exemption_mw(8000, Issue.FOUR).out_of_range
    assert "50 MHz" in ised_limits.density_limit_w_m2(50, issue=Issue.FOUR).out_of_range


def test_reference_levels():
    assert ised_limits.density_limit_w_m2(2402).value == approx(5.35, abs=0.005)
    assert ised_limits.density_limit_w_m2(900, issue=Issue.FOUR).value == approx(6)
    assert ised_limits.magnetic_limit_a_m(0.09).value == 90
    assert ised_limits.magnetic_limit_a_m(0.146).value == approx(5)
    assert ised_limits.electric_limit_v_m(0.146).value == 83
    assert ised_limits.electric_limit_v_m(4, Tier.OCCUPATIONAL).value == 96.5
    assert ised_limits.averaging_minutes(2450) == 6
    assert ised_limits.averaging_minutes(60_000) == approx(1.137, abs=0.001)


def test_close_to_the_body():
    assert ised_limits.local_density_limit_w_m2(30_000).value == approx(30.1, abs=0.05)
    absorbed = ised_limits.local_density_limit_w_m2(8000, Tier.OCCUPATIONAL, is_absorbed=True)
    assert absorbed.value == 100
    assert ised_exemptions.density_exempt_ratio(0.5) == 0.05
    assert ised_exemptions.estimated_sar_w_kg(3, 3) == 0.4


@pytest.mark.parametrize("level", [ised_limits.electric_limit_v_m, ised_limits.magnetic_limit_a_m])
def test_issue_6_has_other_tables_below_10_mhz(level):
    assert level(0.128).rule.citation.endswith("5.3.1, Tables 5 and 6")
    assert level(0.128).is_unconfirmed and "may be lower" in level(0.128).note
    assert level(13.56).rule.citation.endswith("Tables 7 and 8")
    assert level(0.128, issue=Issue.FIVE).rule.citation.endswith("Tables 4 and 6")
