"""An exhibit passes only where nothing is unexplained, and its words can be sent as they are."""

import pytest

from rfaudit_warehouse.records import Status
from tests.checks.auditing import (
    KDB,
    MPE,
    audit,
    codes,
    consistent,
    density_list,
    lines,
    only_error,
    table,
    told,
)

HEADER = "Mode | Frequency (MHz) | EIRP (mW) | Distance (cm) | Power density (mW/cm²) | Limit"
RIGHT_ROW = "802.11b | 2437 | 200 | 20 | 0.0398 | 1.0"
CALCULATION = density_list("EIRP: 200 mW", density="0.0398 mW/cm²")

MUST_NOT_PASS = {
    "bare-number-in-a-sentence": CALCULATION + "For the second radio we arrive at 1.87.\n",
    "row-named-like-a-regulator": MPE
    + table(HEADER, RIGHT_ROW, "LTE-M CE mode A | 700 | 16730 | 20 | 3.328 | 0.467"),
    "field-beside-a-density": MPE + table(f"{HEADER} | E-field (V/m)", f"{RIGHT_ROW} | 21.25"),
    "statement-with-no-known-figure": lines(
        "RF exposure statement, 47 CFR 2.1093", "Our figure comes out as 4.71 against 3.0."
    ),
    "operand-that-is-not-the-stated-power": lines(
        KDB, "The maximum power is 5 dBm (3.16 mW).", "(3.61 mW / 5 mm) × √2.480 = 1.00 < 3.0"
    ),
    "second-radio-with-the-result-of-the-first": lines(
        KDB,
        "Left: 2.480 GHz, tune-up: 3.16 mW, distance: 5 mm, result: 1.00; "
        "right: 2.480 GHz, tune-up: 5.01 mW, distance: 5 mm, result: 1.00",
    ),
    "result-that-looks-like-pi": lines(
        KDB, "(2.911/5)*√2.402 = 0.902 < 3.0", "(3.648/5)*√2.441 = 3.140 < 3.0"
    ),
    "second-distance-that-does-not-follow": lines(
        MPE,
        "The EIRP is 3673 mW. At 902 MHz the limit of 0.601 mW/cm² is met at 22.0 cm.",
        "For Canada, RSS-102 sets 2.74 W/m², and the minimum distance becomes 52.7 cm.",
    ),
    "wrong-conversion-that-no-result-uses": CALCULATION
    + "For Canada, the EIRP is 23.0 dBm, or 0.100 W.\n",
    "wrong-power-worked-back-from-the-eirp": lines(
        KDB,
        "EIRP = -1.74 dBm",
        "Antenna gain = -1.52 dBi",
        "Conducted power = EIRP - gain = -0.82 dBm",
        "The tune-up power is 0 dBm (1 mW).",
        "(1 mW / 5 mm) × √2.480 = 0.315 < 3.0",
    ),
    "factor-left-out-of-one-row": MPE
    + table(
        "Mode | Frequency (MHz) | EIRP (mW) | Duty cycle (%) | Distance (cm) | S (mW/cm²) | Limit",
        "802.11b | 2437 | 200 | 40 | 20 | 0.0159 | 1.0",
        "802.11g | 2437 | 100 | 60 | 20 | 0.0119 | 1.0",
        "802.11a | 5200 | 150 | 30 | 20 | 0.0298 | 1.0",
    ),
}


@pytest.mark.parametrize("case", MUST_NOT_PASS)
def test_what_was_not_accounted_for_does_not_pass(case):
    result = audit(MUST_NOT_PASS[case])
    assert result.assessment.status in (Status.FLAGGED, Status.INCOMPLETE), told(result)


def test_the_field_beside_a_density_passes_when_it_is_right():
    consistent(MPE + table(f"{HEADER} | E-field (V/m)", f"{RIGHT_ROW} | 12.25"))


@pytest.mark.parametrize("opening", ["Here, For wifi", "For wifi, that is the share of"])
def test_a_row_is_named_by_its_radio_unless_its_label_is_a_clean_name(opening):
    text = density_list(opening, "EIRP: 200 mW", density="0.0312 mW/cm²", frequency="2462 MHz")
    assert only_error(text).message.startswith("The power density for Wi-Fi at 2462 MHz is")


def test_the_radio_beside_a_charger_is_not_called_the_charger():
    text = lines(KDB, "Product: wireless charger") + table(
        "Frequency (MHz) | Power (mW) | Distance (mm) | Result | Limit", "2480 | 2 | 5 | 0.83 | 3.0"
    )
    assert only_error(text).message.startswith("The exclusion value for 2480 MHz is")


def test_radios_are_listed_by_their_names():
    text = MPE + table(
        HEADER,
        RIGHT_ROW,
        "ble | 2440 | 20 | 20 | 0.00398 | 1.0",
        "rfid | 915 | 20 | 20 | 0.00398 | 0.61",
    )
    assert "for Bluetooth, RFID and Wi-Fi;" in told(consistent(text))


def test_a_small_figure_is_written_out():
    text = density_list("EIRP: 0.0012 mW", density="0.00000071 mW/cm²")
    assert "0.0000002387 mW/cm²" in only_error(text).message


def test_a_worse_channel_is_not_noted_far_below_the_limit():
    text = lines(KDB, "Frequency range: 2402-2480 MHz") + table(
        "Frequency (MHz) | Tune-up power (mW) | Distance (mm) | Result | Limit",
        "2402 | {} | 5 | {} | 3.0",
    )
    assert "NT01" in codes(consistent(text.format("5.01", "1.553")))
    assert "NT01" not in codes(consistent(text.format("0.001", "0.00031")))


def test_a_lone_listed_power_is_held_to_the_exclusion_that_its_page_names():
    text = lines(
        KDB,
        "Frequency band: 2400-2483.5 MHz",
        "Maximum power fed to antenna: 16.634 mW",
        "Separation distance: 5 mm",
        "The device complies.",
    )
    assert only_error(text).code == "OC01"
