"""A report of measured SAR: its lines, its highest values, its sums, and what is no result."""

import pytest
from pytest import approx

from rfaudit_warehouse.records import Method, Severity, Status, Tier
from tests.checks.auditing import (
    audit,
    codes,
    consistent,
    lines,
    only_error,
    only_question,
    table,
    told,
)

COVER = lines("SAR test report, 47 CFR 2.1093", "Measured to IEEE 1528 in a flat phantom.")
HEADER = (
    "Band | Position | Freq. (MHz) | Meas. power (dBm) | Tune-up limit (dBm) | Power drift (dB) "
    "| Measured 1g SAR (W/kg) | Reported 1g SAR (W/kg)"
)
ROWS = (
    "LTE Band 2 | Right cheek | 1880 | 23.50 | 24.00 | 0.02 | 0.500 | 0.561",
    "LTE Band 2 | Body back | 1880 | 23.50 | 24.00 | -0.04 | 0.790 | 0.886",
    "WLAN 2.4GHz | Body back | 2437 | 17.20 | 18.00 | 0.05 | 0.710 | 0.854",
    "WLAN 2.4GHz | Right cheek | 2437 | 17.20 | 18.00 | 0.01 | 0.210 | 0.252",
)
RESULTS = "\nSAR results\n" + table(HEADER, *ROWS)
SUM_HEADER = "Position | WWAN SAR (W/kg) | WLAN SAR (W/kg) | Sum (W/kg)"


def report(*rows, header=HEADER, cover=COVER):
    return cover + table(header, *rows)


def test_each_line_gives_its_reported_sar_its_tune_up_power_and_its_limit():
    result = consistent(COVER + RESULTS)
    assert {row.method for row in result.exhibit.evaluations} == {Method.SAR_MEASURED}
    first = result.assessment.recomputations[0]
    assert (first.stated, first.stated_unit, first.limit) == (0.561, "W/kg", 1.6)
    assert (first.frequency_mhz, first.power_mw) == (1880, approx(251.2, abs=0.1))


def test_a_line_that_is_not_scaled_is_an_error_with_its_cause():
    finding = only_error(report(ROWS[0], ROWS[1].replace("0.886", "0.790")))
    assert (finding.code, finding.likely_cause) == ("SR02", "The measured SAR was not scaled.")


def test_a_sample_above_its_tune_up_power_is_not_scaled_down():
    row = "LTE Band 2 | Back | 1880 | 24.40 | 24.00 | 0.02 | 0.500 | {}"
    consistent(report(row.format("0.500")))
    assert only_error(report(row.format("0.456"))).expected == approx(0.5)


def test_a_slightly_high_value_may_hold_a_duty_cycle_and_is_asked():
    assert only_question(report(ROWS[0], ROWS[2].replace("0.854", "0.889"))).text == "0.889"


def test_a_drift_may_be_made_up_for_and_is_noted():
    result = consistent(report("LTE Band 2 | Back | 1880 | 23.50 | 24.00 | -0.60 | 0.500 | 0.644"))
    assert "NT13" in codes(result)


def test_a_push_to_talk_radio_may_be_halved_and_takes_the_limit_of_its_summary():
    summary = table(
        "Position | Highest reported SAR (W/kg) | Limit (W/kg)", "Face up | 3.905 | 8.0"
    )
    text = report(
        "FM | Face up | 400.0125 | 37.02 | 37.80 | 0.03 | 6.526 | 7.810 | 3.905",
        header=f"{HEADER} | 50%",
        cover=COVER + lines("This is a PTT radio.") + summary + "\nResults\n",
    )
    [line] = consistent(text).assessment.recomputations
    assert (line.stated, line.tier, line.limit) == (3.905, Tier.OCCUPATIONAL, 8.0)


@pytest.mark.parametrize(
    ("cover", "mass", "limit"),
    [
        (COVER, "1g", 1.6),
        (COVER, "10g", 4.0),
        (COVER.replace("47 CFR 2.1093", "EN 50360"), "10g", 2.0),
    ],
)
def test_the_limit_is_that_of_the_mass_and_the_regulator(cover, mass, limit):
    result = consistent(report(ROWS[0], header=HEADER.replace("1g", mass), cover=cover))
    assert result.assessment.recomputations[0].limit == limit


def test_a_line_over_its_limit_is_critical():
    finding = only_error(report("LTE Band 2 | Back | 1880 | 23.50 | 24.00 | 0.02 | 1.500 | 1.683"))
    assert (finding.code, finding.severity) == ("OC01", Severity.CRITICAL)


def with_summary(head, body):
    header = "Band | Highest reported SAR (W/kg) Head | Highest reported SAR (W/kg) Body"
    return COVER + table(header, f"LTE Band 2 | {head} | {body}", "WLAN | 0.25 | 0.85") + RESULTS


def test_a_headline_is_held_to_the_highest_line_that_it_covers():
    consistent(with_summary("0.56", "0.89"))
    finding = only_error(with_summary("0.56", "0.79"))
    assert (finding.code, finding.figure.value, finding.expected) == ("CN02", 0.79, 0.886)


def test_a_headline_that_is_in_no_line_is_asked():
    assert only_question(with_summary("0.67", "0.89")).text == "0.67"


def with_sums(*rows, header=SUM_HEADER):
    return COVER + RESULTS + "\nSimultaneous transmission\n" + table(header, *rows)


def test_a_sum_is_recomputed():
    consistent(with_sums("Right cheek | 0.561 | 0.252 | 0.813"))
    assert only_error(with_sums("Right cheek | 0.561 | 0.252 | 0.613")).code == "SM01"


def test_a_sum_over_the_limit_needs_its_separation_ratio():
    row = "Back | 0.886 | 0.854 | 1.740"
    assert only_error(with_sums(row)).code == "SM05"
    consistent(with_sums(f"{row} | 112.0 | 0.02", header=f"{SUM_HEADER} | Distance (mm) | SPLSR"))


NOT_READ = {
    "term-of-no-line": with_sums("Right cheek | 0.561 | 0.152 | 0.713"),
    "unknown-column": report(f"{ROWS[0]} | 1.37", header=f"{HEADER} | Kerroin"),
    "line-that-was-not-scaled": report(ROWS[0], ROWS[1].replace("0.886", "-")),
    "garbled-value": report(ROWS[0], ROWS[1].replace("0.886", "O.8B6")),
    "summary-without-lines": with_summary("0.56", "0.89").removesuffix(RESULTS),
}


@pytest.mark.parametrize("case", NOT_READ)
def test_what_was_not_understood_does_not_pass(case):
    result = audit(NOT_READ[case])
    assert result.assessment.status is Status.INCOMPLETE, told(result)


NO_RESULTS = {
    "system-check": table(
        "f (MHz) | Input power (mW) | Measured SAR (W/kg) | Normalized (W/kg) | Target (W/kg)",
        "1900 | 250 | 9.86 | 39.44 | 39.70",
    ),
    "liquid": table("Frequency (MHz) | Permittivity | Conductivity (S/m)", "1900 | 39.62 | 1.42"),
    "limits": table(
        "Exposure | General (W/kg) | Occupational (W/kg)",
        "1 g | 1.60 | 8.00",
        "Whole body | 0.08 | 0.40",
        "Limbs | 4.00 | 20.00",
    ),
    "conducted-powers": table(
        "Mode | Power (dBm) | Tune-up (dBm) | SAR test", "802.11g | 14.21 | 15.00 | No"
    ),
    "procedure": "No other channel is tested if the highest reported SAR is 0.8 W/kg or less.\n",
}


@pytest.mark.parametrize("case", NO_RESULTS)
def test_the_rig_and_the_procedure_are_no_results(case):
    assert len(consistent(f"{COVER}\n{NO_RESULTS[case]}{RESULTS}").exhibit.evaluations) == len(ROWS)


def test_an_exclusion_in_a_sar_report_is_checked_too():
    header = "Mode | f (MHz) | Power (mW) | Distance (mm) | Result | SAR exclusion threshold"
    text = (
        COVER
        + RESULTS
        + "\nSAR test exclusion, KDB 447498\n"
        + table(header, "BLE | 2480 | 3.16 | 5 | {} | 3.0")
    )
    assert (
        consistent(text.format("0.995")).exhibit.evaluations[-1].method is Method.KDB_SAR_EXCLUSION
    )
    assert only_error(text.format("0.795")).code == "AR12"
