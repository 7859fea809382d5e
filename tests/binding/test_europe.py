"""A European row is judged by the European levels, and never by a North American rule."""

import pytest
from pytest import approx

from rfaudit_warehouse.records import Method, Status
from tests.checks.auditing import MPE, audit, consistent, lines, only_error, table, told

EN_62311 = "RF exposure assessment to EN 62311:2008"
EN_62479 = "Assessment of low-power equipment to EN 62479:2010"
DENSITY_HEADER = "Frequency (MHz) | EIRP (mW) | Distance (m) | Power density (W/m²) | Limit (W/m²)"
FIELD_HEADER = "Radio | Frequency (MHz) | EIRP (mW) | Distance (cm) | E (V/m) | Limit (V/m)"
FIELDS = table(
    FIELD_HEADER, "LoRa | 868 | 25 | 20 | 4.33 | 40.51", "Wi-Fi | 2437 | 100 | 20 | 8.66 | 61"
)

CORRECT = {
    "density": (
        EN_62311 + table(DENSITY_HEADER, "868 | 25 | 0.2 | 0.0497 | 4.34"),
        Method.EU_DENSITY,
        4.34,
    ),
    "field": (EN_62311 + FIELDS, Method.EU_FIELD, 40.51),
    "worked-field": (
        lines(
            EN_62311,
            "The radio works at 2437 MHz.",
            "E = √(30 × 0.1 × 1.585) / 0.2 = 10.90 V/m < 61 V/m",
        ),
        Method.EU_FIELD,
        61,
    ),
    "swapped-headings": (
        EN_62311
        + table(
            "Frequency (MHz) | EIRP (mW) | Distance (cm) | Limit (V/m) | E (V/m)",
            "2437 | 100 | 20 | 8.66 | 61",
        ),
        Method.EU_FIELD,
        61,
    ),
    "low-power-sentence": (
        lines(EN_62479, "The output power is 2.88 dBm (1.94 mW), which is less than 20 mW."),
        Method.EU_LOW_POWER,
        20,
    ),
    "low-power-table": (
        EN_62479 + table("Frequency (MHz) | EIRP (mW) | Pmax (mW)", "2402 | 5.16 | 20"),
        Method.EU_LOW_POWER,
        20,
    ),
}


@pytest.mark.parametrize("case", CORRECT)
def test_a_correct_assessment_is_held_to_the_european_limit(case):
    text, method, limit = CORRECT[case]
    result = consistent(text)
    assert {evaluation.method for evaluation in result.exhibit.evaluations} == {method}
    assert result.assessment.recomputations[0].limit == approx(limit, abs=0.01)


def test_the_fccs_limit_in_a_european_assessment_is_an_error():
    finding = only_error(EN_62311 + table(DENSITY_HEADER, "868 | 25 | 0.2 | 0.0497 | 5.79"))
    assert (finding.code, finding.expected) == ("LM04", approx(4.34))


def test_a_power_above_the_low_power_threshold_is_critical():
    text = EN_62479 + table(
        "Frequency (MHz) | Power (mW) | Limit (mW) | Result", "2437 | 31.6 | 20 | Pass"
    )
    assert only_error(text).changes_outcome


@pytest.mark.parametrize(
    ("total", "is_right"), [("0.0316", True), ("0.249", True), ("0.0412", False)]
)
def test_fields_add_by_their_squares_or_as_they_are(total, is_right):
    result = audit(f"{EN_62311}{FIELDS}The sum of ratios for simultaneous use is {total} < 1.\n")
    assert (result.assessment.status is Status.CONSISTENT) == is_right, told(result)


def test_each_regulators_table_keeps_its_own_rule():
    header = "Frequency (MHz) | EIRP (mW) | Distance (cm) | Power density (mW/cm²) | Limit (mW/cm²)"
    text = MPE + table(header, "915 | 25 | 20 | 0.00497 | 0.61")
    text += "\n2 Europe: EN 62311\n" + table(header, "868 | 25 | 20 | 0.00497 | 0.434")
    methods = [evaluation.method for evaluation in consistent(text).exhibit.evaluations]
    assert methods == [Method.FCC_MPE, Method.EU_DENSITY]


@pytest.mark.parametrize(
    ("heading", "reason"),
    [
        ("Assessment to AS/NZS 2772.2, by the method of IEC 62311", "AS/NZS assessment"),
        ("Power density against our company limit", "assessment to the maker's own limit"),
        ("Power density against the ICNIRP guidelines", "assessment to another exposure standard"),
    ],
)
def test_an_assessment_to_other_limits_is_named_and_not_judged(heading, reason):
    assessment = audit(heading + table(DENSITY_HEADER, "868 | 25 | 0.2 | 0.0497 | 0.5")).assessment
    assert (assessment.status, assessment.reason) == (Status.NOT_APPLICABLE, reason)
