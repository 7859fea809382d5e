"""Worked values of the prediction formulas."""

from pytest import approx

from rfaudit_checks.engine import aperture, directional_gain, far_field, power


def test_duty_cycle_and_loss():
    assert power.average_power_mw(1000, duty_fraction=0.25, loss_db=10) == approx(25)


def test_chain_powers_add_in_mw():
    assert power.total_power_dbm([17, 17]) == approx(20.01, abs=0.005)


def test_reflection_lengthens_the_distance():
    free_cm = far_field.min_distance_cm(1000, 0.2)
    assert far_field.min_distance_cm(1000, 0.2, far_field.GROUND_REFLECTION) == approx(
        1.6 * free_cm
    )
    assert far_field.min_distance_cm(1000, 0.2, far_field.TOTAL_REFLECTION) == approx(2 * free_cm)


def test_field_at_three_metres():
    assert far_field.eirp_from_field_dbm(95.23, 3) == approx(0, abs=0.005)


def test_equal_antennas():
    assert directional_gain.correlated_gain_dbi([2, 2]) == approx(5.01, abs=0.005)
    assert directional_gain.uncorrelated_gain_dbi([2, 2]) == approx(2)
    assert directional_gain.spatial_stream_gain_dbi(2, 4, 2) == approx(5.01, abs=0.005)
    assert directional_gain.cyclic_delay_gain_dbi(2, 4, 20) == 2
    assert directional_gain.cyclic_delay_gain_dbi(2, 8, 40) == 2
    assert directional_gain.cyclic_delay_gain_dbi(2, 8, 20) is None


def test_the_regions_of_a_dish():
    # 100 W into 2 m and 40 dBi at λ = 5 cm: near field to 20 m, far field from 48 m.
    def density_w_m2(distance_m):
        return aperture.on_axis_density_w_m2(100, 40, 2, 0.05, distance_m)

    assert aperture.aperture_efficiency(40, 2, 0.05) == approx(0.6333, abs=1e-4)
    assert aperture.surface_density_w_m2(100, 2) == approx(127.3, abs=0.05)
    assert density_w_m2(1) == density_w_m2(19) == approx(80.63, abs=0.005)
    assert density_w_m2(40) == approx(40.31, abs=0.005)
    assert density_w_m2(50) == approx(31.83, abs=0.005)
    assert aperture.off_axis_density_w_m2(80) == approx(0.8)
