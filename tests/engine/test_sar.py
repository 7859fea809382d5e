"""SAR limits, reported SAR and the separation ratio."""

import pytest
from pytest import approx

from rfaudit_checks.engine import sar
from rfaudit_checks.engine.sar import Region, Regulator, SarMass
from rfaudit_checks.engine.simultaneous import Peak, is_simultaneous_test_excluded
from rfaudit_warehouse.records import Tier


@pytest.mark.parametrize(
    ("regulator", "tier", "limits"),
    [
        (Regulator.FCC, Tier.GENERAL, [0.08, 1.6, 4]),
        (Regulator.FCC, Tier.OCCUPATIONAL, [0.4, 8, 20]),
        (Regulator.ISED, Tier.GENERAL, [0.08, 1.6, 4]),
        (Regulator.ISED, Tier.OCCUPATIONAL, [0.4, 8, 20]),
        (Regulator.EU, Tier.GENERAL, [0.08, 2, 4]),
        (Regulator.EU, Tier.OCCUPATIONAL, [None] * 3),
    ],
)
def test_limits(regulator, tier, limits):
    answers = [sar.limit_w_kg(regulator, 2450, tier, region) for region in Region]
    assert [answer.value for answer in answers] == limits
    assert all(answer.rule.name.startswith(regulator.upper()) for answer in answers)


def test_a_limit_holds_for_its_own_mass_and_range():
    assert sar.limit_w_kg(Regulator.EU, 2450, mass=SarMass.TEN_GRAM).value == 2
    assert "for 1g SAR" in sar.limit_w_kg(Regulator.FCC, 2450, mass=SarMass.TEN_GRAM).out_of_range
    assert [sar.limit_w_kg(regulator, 7000).value for regulator in Regulator] == [None, None, 2]


@pytest.mark.parametrize(
    ("tune_up_dbm", "options", "reported"),
    [
        (23, {}, 1.2589),
        (21, {}, 1),
        (23, {"is_push_to_talk": True}, 0.6295),
        (22, {"drift_db": -0.2}, 1.0471),
        (22, {"drift_db": 0.2}, 1),
        (22, {"test_duty_fraction": 0.8}, 1.25),
        (22, {"test_duty_fraction": 0.629, "greatest_duty_fraction": 0.633}, 1.0064),
    ],
)
def test_reported_sar(tune_up_dbm, options, reported):
    assert sar.reported_w_kg(1, 22, tune_up_dbm, **options) == approx(reported, abs=1e-4)


@pytest.mark.parametrize(
    ("values", "count"),
    [((0.79,), 0), ((0.8,), 1), ((1, 1.2), 1), ((1.21, 1), 2), ((1.4, 1.45), 2), ((1.45,), 2)],
)
def test_repeats(values, count):
    assert sar.repeats_needed(*values) == count


def test_drift():
    assert [sar.drift_needs_retest(db) for db in (-0.22, -0.21, 0.21, 0.22)] == [1, 0, 0, 1]


def test_the_separation_ratio_limit_is_the_fccs_alone():
    assert [sar.separation_ratio_limit(each).value for each in Regulator] == [0.04, None, None]


@pytest.mark.parametrize(
    ("sar_and_x_mm", "options", "is_excluded"),
    [
        ([(0.8, 0), (0.8, 0)], {}, True),
        ([(1, 0), (1, 0)], {}, False),
        ([(1, 0), (1, 63)], {}, True),  # 0.0449 rounds to 0.04
        ([(1, 0), (1, 62)], {}, False),
        ([(1, 0), (1, 100), (1, 110)], {}, False),
        ([(1.7, 0), (0.1, 200)], {}, False),
        ([(2.5, 0), (2.5, 110)], {"is_extremity": True}, True),
        ([(0.8, 0)], {"mpe_ratio_sum": 0.5}, True),
        ([(0.8, 0)], {"mpe_ratio_sum": 0.6}, False),
        ([(1, 0), (1, 100)], {"mpe_ratio_sum": 0.6}, True),
        ([(1, 0), (1, 100)], {"mpe_ratio_sum": 1.1}, False),
    ],
)
def test_simultaneous_exclusion(sar_and_x_mm, options, is_excluded):
    peaks = [Peak(w_kg, (x_mm, 0, 0)) for w_kg, x_mm in sar_and_x_mm]
    assert is_simultaneous_test_excluded(peaks, **options) is is_excluded
