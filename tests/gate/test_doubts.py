"""A mismatch is a finding only where the reading is borne out. Otherwise it is a question."""

import pytest

from rfaudit_warehouse.records import Status
from tests.checks.auditing import (
    KDB,
    MPE,
    audit,
    density_list,
    exclusion_list,
    lines,
    only_error,
    only_question,
    questions,
    table,
    told,
)

HEADER = "Mode | Frequency (MHz) | Power (mW) | Gain (dBi) | Distance (cm) | S (mW/cm²) | Limit"
# The right densities are 0.0397, 0.0250 and 0.0126 mW/cm².
ROWS = (
    "802.11b | 2437 | 100 | 3 | 20",
    "802.11g | 2437 | 63.1 | 3 | 20",
    "802.11n | 2437 | 31.6 | 3 | 20",
)


def densities(*results, header=HEADER, more=""):
    rows = (f"{row} | {result} | 1.0{more}" for row, result in zip(ROWS, results, strict=True))
    return MPE + table(header, *rows)


def test_a_row_that_misses_beside_rows_that_hold_is_a_finding():
    assert only_error(densities("0.0397", "0.0310", "0.0126")).figure.value == 0.031


def test_a_lone_result_whose_inputs_are_labelled_is_a_finding():
    text = density_list("Power: 100 mW", "Antenna gain: 3 dBi", density="0.0310 mW/cm²")
    assert only_error(text).code == "AR11"


def test_a_question_gives_both_numbers_their_ratio_and_what_may_explain_it():
    header = f"{HEADER} | Antenna efficiency (%)"
    question = only_question(densities("0.0278", "0.0175", "0.0088", header=header, more=" | 70"))
    for part in ("0.0278", "0.03969", "0.7 times", "Antenna efficiency", "70"):
        assert part in question.reason
    assert (question.page, question.text, question.suspected.code) == (1, "0.0278", "AR11")
    assert question.box is not None


ASKED = {
    "common-factor": (densities("0.0278", "0.0175", "0.0088"), "does not print"),
    "unprinted-duty-cycle": (
        density_list("EIRP: 200 mW", density="0.0199 mW/cm²"),
        "duty cycle of 50%",
    ),
    "factor-in-words": (
        density_list("EIRP: 200 mW", "The housing lets 70% through.", density="0.0279 mW/cm²"),
        "70%",
    ),
    "factor-in-the-formula": (
        density_list("S = P·G·η/(4πR²)", "EIRP: 200 mW", density="0.0279 mW/cm²"),
        "formula has a factor",
    ),
    "negative-power": (
        exclusion_list("Tune-up power: -2.1 mW", value="0.66"),
        "no possible power",
    ),
    "another-distance-would-give-it": (
        density_list("EIRP: 200 mW", density="0.0116 mW/cm²") + "The housing is 37 cm deep.\n",
        "37 cm",
    ),
    "the-right-limit-is-printed-too": (
        lines(
            "SAR-based exemption, 47 CFR 1.1307(b)(3)(i)(B)",
            "Frequency: 2480 MHz",
            "Distance: 0.5 cm",
            "ERP20cm: 3060 mW",
            "max(P, ERP): 2.089 mW",
            "Pth: 2.717 mW",
        ),
        "2.717 mW",
    ),
    "power-carried-over-from-another-table": (
        "SAR-based exemption, 47 CFR 1.1307(b)(3)(i)(B)"
        + table("Radio | f (MHz) | P (dBm) | G (dBi) | ERP (dBm)",
                "BLE | 2480 | 0.50 | 3.10 | 1.45")
        + "\nResult\n"
        + table("Radio | Distance (cm) | Power used (dBm) | Pth (mW)", "BLE | 0.5 | 1.45 | 2.717"),
        "which kind of power",
    ),
    "eirp-under-an-unknown-name": (
        MPE + table("f (MHz) | Power (dBm) | Gain (dBi) | Tune-up Zoku (dBm) | S (mW/cm²) | Limit",
                    "2412 | 22.50 | 2.71 | 25.21 | 0.0660 | 1.0") + "Distance: 20 cm\n",
        "the EIRP?",
    ),
    "limit-under-an-unknown-name": (
        lines(MPE, "Frequency: 903.2 MHz", "EIRP: 1429 mW", "Distance: 23 cm",
              "Zoku power density: 0.602133 mW/cm²"),
        "the limit?",
    ),
    "term-of-no-row": (
        densities("0.0397", "0.0250", "0.0126") + "Sum of ratios: 0.0397 + 0.3100 = 0.2200 < 1\n",
        "0.3100",
    ),
}  # fmt: skip


@pytest.mark.parametrize("case", ASKED)
def test_a_mismatch_that_may_be_ours_is_asked(case):
    text, hint = ASKED[case]
    result = audit(text)
    assert result.assessment.status is Status.INCOMPLETE, told(result)
    assert any(hint in gap.reason for gap in questions(result)), told(result)


def test_a_recited_distance_excuses_nothing():
    recital = "The test applies from 100 MHz to 6 GHz at distances up to 50 mm.\n"
    text = exclusion_list("Tune-up power: 3.16 mW", value="0.0995").replace(
        KDB, f"{KDB}\n{recital}"
    )
    assert only_error(text).code == "AR12"
