"""A wrong figure does not hold just because some accepted practice comes near it."""

import pytest

from rfaudit_warehouse.records import Status
from tests.checks.auditing import (
    KDB,
    MPE,
    audit,
    consistent,
    density_list,
    errors,
    exclusion_list,
    lines,
    only_question,
    table,
    told,
)


def rounded_result(value):
    return exclusion_list("Tune-up power: 1.41 mW", value=value)


def restated_power(milliwatts):
    return lines(
        "RF exposure evaluation, 47 CFR 1.1307(b)(3)(i)(A)",
        "Frequency: 319.5 MHz",
        f"The conducted power is -13.6 dBm, or {milliwatts} mW, which is less than 1 mW.",
    )


def numeric_gain(ratio):
    header = (
        "Frequency (MHz) | Ant 1 gain (dBi) | Ant 2 gain (dBi) | Directional gain (dBi) "
        "| Gain (numeric) | Power (mW) | Distance (cm) | Power density (mW/cm²) | Limit (mW/cm²)"
    )
    return lines(MPE) + table(header, f"5180 | 4.6 | 5.3 | 7.97 | {ratio} | 100 | 20 | 0.1247 | 1")


def operand(milliwatts, value):
    return lines(
        KDB,
        "The highest conducted power is -2.93 dBm, and the maximum tune-up power is -2.5 dBm.",
        f"({milliwatts} mW / 5 mm) x sqrt(2.474) = {value} < 3.0",
    )


def top_of_tolerance(milliwatts):
    return lines(
        KDB,
        "Antenna gain: 0 dBi",
        "Production tolerance: +/- 3 dB",
        "At the top of the tolerance the field is 96.2 dBuV/m at 3 m.",
        "EIRP = 1.251 mW",
        f"Conducted power = {milliwatts} mW",
        "Threshold = 3.0 * 5 / sqrt(2.460) = 9.56 mW",
    )


@pytest.mark.parametrize(
    ("right", "wrong", "blamed"),
    [
        (rounded_result("0.4"), rounded_result("0.41"), 0.41),
        (restated_power("0.044"), restated_power("0.064"), 0.064),
        (numeric_gain("6.266"), numeric_gain("3.140"), 3.14),
        (operand("0.562", "0.177"), operand("2.5", "0.79"), 2.5),
    ],
    ids=["one-decimal", "restated", "other-combination", "dbm-as-mw"],
)
def test_only_the_right_figure_holds(right, wrong, blamed):
    consistent(right)
    result = audit(wrong)
    assert [finding.figure.value for finding in errors(result)] == [blamed], told(result)


def test_a_tolerance_that_is_added_twice_does_not_hold():
    consistent(top_of_tolerance("1.251"))
    assert only_question(top_of_tolerance("2.502")).suspected.figure.value == 2.502


def test_a_sum_for_a_limb_is_held_to_the_ten_gram_limit():
    header = (
        "Mode | Frequency (MHz) | Power (mW) | Distance (mm) | Result | 10-g threshold "
        "| Estimated SAR (W/kg)"
    )
    radios = [f"{mode} | 2450 | 22 | 5 | 6.89 | 7.5 | 0.37" for mode in ("BLE", "WLAN")]
    total = "Simultaneous sum: 0.37 W/kg + 0.37 W/kg + 1.43 W/kg = 2.17 W/kg"
    consistent(lines(KDB, "Extremity exposure") + table(header, *radios) + lines("", total))


def test_prose_beside_an_unread_result_accuses_nobody():
    wrong = density_list("EIRP: 100 mW", density="0.199 mW/cm²")
    assert audit(wrong).assessment.status is Status.FLAGGED
    unread = table("Mode | A | B | C", "x | 0.1234 | 0.2345 | 0.3456", "y | 0.1 | 0.2001 | 0.3")
    result = audit(wrong + unread)
    assert result.assessment.status is Status.INCOMPLETE, told(result)
