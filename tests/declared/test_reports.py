"""What is read from a test report, in the layouts that labs use."""

import pytest

from tests.declared.documents import one, radios_of, report, table, values

WIFI = "Operation Frequency: 2412-2462 MHz (802.11b/g/n)"
POWER = "5.3 Maximum Conducted Output Power\n\n"

POWER_TABLES = {
    "bare result, then other tests": (
        "Appendix C: Maximum conducted output power\n\nTest Result Peak"
        + table(
            "Test Mode | Antenna | Channel | Result[dBm] | Limit[dBm] | Verdict",
            "11B | Ant1 | 2412 | 15.21 | ≤30 | PASS",
            "^ | ^ | 2437 | 16.02 | ≤30 | PASS",
        )
        + "Appendix E: Band edge measurements"
        + table(
            "Test Mode | Channel | RefLevel[dBm] | Result[dBm] | Limit[dBm] | Verdict",
            "11B | 2412 | 26.20 | 17.50 | ≤6.2 | PASS",
        ),
        [16.02],
    ),
    "duty factor and total": (
        POWER
        + table(
            "Mode | Frequency (MHz) | Conducted Power (dBm) | Duty Factor (dB) | Total Power (dBm)"
            " | Limit (dBm)",
            "b | 2412 | 14.10 | 0.22 | 14.32 | 30",
        ),
        [14.32],
    ),
    "ports under one header": (
        POWER
        + table(
            "Mod. | NTX | CH. | Freq. (MHz) | Peak Conducted Power (dBm) | < | < | Limit (dBm)"
            " | DG (dBi)",
            "^ | ^ | ^ | ^ | Ant 1 | Ant 2 | SUM | ^ | ^",
            "11g | 2 | 1 | 2412 | 18.10 | 18.30 | 21.21 | 30.00 | 2.00",
        ),
        [21.21],
    ),
    "a column for each port": (
        POWER
        + table(
            "Channel | Port 1 (dBm) | Port 2 (dBm) | Total Power (dBm)",
            "2437MHz | -3.1 | -3.3 | -0.19",
        ),
        [-0.19],
    ),
    "milliwatts beside decibels": (
        POWER
        + table(
            "CHANNEL | FREQUENCY (MHz) | PEAK POWER (mW) | PEAK POWER (dBm) | LIMIT (dBm)",
            "1 | 2412 | 101.158 | 20.05 | 30",
        ),
        [20.05],
    ),
    "a rounded watt is no higher": (
        POWER + table("Frequency (MHz) | Power (dBm) | Power (W)", "2412 | 2.01 | 0.002"),
        [2.01],
    ),
    "channels as columns": (
        POWER
        + table(
            "Test conditions | Maximum output power [dBm] | < | <",
            "Frequency | 2412 MHz | 2437 MHz | 2462 MHz",
            "DSSS | 17.2 | 17.9 | 17.4",
            "Measurement uncertainty | ± 1.5 dB | < | <",
        ),
        [17.9],
    ),
    "unit in the caption": (
        POWER
        + "Average power (dBm)"
        + table("Mode | Rate | Low | Middle | High", "802.11b | 54 | 12.1 | 12.6 | 12.3"),
        [12.6],
    ),
    "units in the cells": (
        POWER
        + table(
            "Test channel | Peak Output Power | Limit | Result",
            "Lowest | 9.37 dBm | 30.00 dBm | Pass",
            "Highest | 9.81 dBm | 30.00 dBm | Pass",
        ),
        [9.81],
    ),
    "the rule's table first": (
        POWER
        + table(
            "Section | Test Item | Frequency Range (MHz) | Output power",
            "15.247(b)(3) | Peak Output Power | 2400-2483.5 | 1 W (30 dBm)",
        )
        + "The maximum peak output power shall not exceed 1 Watt (30.0 dBm)."
        + table("Frequency (MHz) | Output power (dBm)", "2412 | 8.12"),
        [8.12],
    ),
    "density in the same table": (
        "8.3 Conducted output power and PSD\n"
        + table(
            "Frequency (MHz) | Meas Power (dBm) | Power Limit (dBm) | Meas PSD (dBm) | Setting",
            "2412 | 3.10 | 30.00 | 7.90 | 18.5",
        ),
        [3.1],
    ),
    "continued overleaf": (
        POWER
        + table("Mode | Frequency (MHz) | Result (dBm) | Limit (dBm)", "b | 2412 | 11.10 | 30")
        + "\f"
        + table("g | 2412 | 13.75 | 30", "g | 2437 | 13.15 | 30"),
        [13.75],
    ),
    "aligned with spaces": (
        POWER
        + "Channel    Frequency (MHz)    Level (dBm)    Limit (dBm)\n"
        + "Low        2412               6.40           30\n"
        + "High       2462               6.90           30\n",
        [6.9],
    ),
    "a table of limits with a column of maxima": (
        POWER
        + table("Frequency (MHz) | FCC Limit (dBm) | Max Power (dBm)", "2412 | 30.00 | 30.00")
        + table(
            "Frequency (MHz) | Total Corr'd Power (dBm) | Margin (dB)", "2412 | 17.05 | -12.95"
        ),
        [17.05],
    ),
    "a limit restated in decibels": (
        POWER
        + "5.3.1 Limit\n\nOutput power for other hopping systems: 125 mW (20.97 dBm)\n\nResults"
        + table("Frequency (MHz) | Output power (dBm)", "2412 | 8.12"),
        [8.12],
    ),
    "conducted and radiated": (
        POWER
        + table(
            "Frequency (MHz) | Output Power (dBm) | Gain (dBi) | EIRP (dBm) | EIRP limit (dBm)",
            "2412 | 10.00 | 2.00 | 12.00 | 36",
        ),
        [10.0, 12.0],
    ),
}


@pytest.mark.parametrize("name", POWER_TABLES)
def test_the_highest_power_is_declared(name):
    page, expected = POWER_TABLES[name]
    declared = report(page, described=WIFI)
    assert values(declared, "power") == expected
    power = one(declared, expected[0])
    assert (power.basis, power.radio.technology) == ("conducted", "wifi")
    assert power.radio.band_mhz == (2412, 2462)
    assert power.figure.page >= 3
    assert power.figure.box is not None


def test_each_band_and_kind_of_radio_has_its_own_highest():
    rows = table(
        "Mode | Frequency (MHz) | Peak Power (dBm) | Average Power (dBm)",
        "BLE_1M | 2402 | 2.10 | 1.20",
        "3-DH5 | 2441 | 6.30 | 3.30",
        "802.11a | 5180 | 14.40 | 11.40",
        "802.11a | 5260 | 13.50 | 10.50",
    )
    declared = report(POWER + rows)
    assert values(declared, "power") == [1.2, 2.1, 3.3, 6.3, 10.5, 11.4, 13.5, 14.4]
    assert (one(declared, 2.1).detector, one(declared, 1.2).detector) == ("peak", "average")
    assert one(declared, 2.1).radio.name == "Bluetooth LE"


def test_stacked_cellular_tables_are_read_by_row_and_column():
    rows = table(
        "Mode | Burst Average power (dBm) | < | <",
        "^ | 128 | 190 | 251",
        "^ | 824.2 MHz | 836.6 MHz | 848.8 MHz",
        "GPRS 850 | 32.32 | 32.53 | 32.20",
        "Max. ERP (dBm) | 31.13 | < | <",
        "ERP Limit (dBm) | 38.45 | < | <",
        "Mode | Frame Average power (dBm) | < | <",
        "^ | 1850.2 MHz | 1880.0 MHz | 1909.8 MHz",
        "GPRS 1900 | 20.61 | 20.66 | 20.20",
    )
    declared = report(POWER + rows)
    assert values(declared, "power") == [20.66, 31.13, 32.53]
    assert one(declared, 31.13).basis == "erp"
    assert one(declared, 20.66).detector == "frame_average"
    assert one(declared, 20.66).radio.band_mhz == (1850.2, 1909.8)


def test_cellular_bands_are_known_by_number():
    rows = table(
        "Band | Bandwidth | Modulation | Channel | RB | Result(dBm) | Verdict",
        "Band2 | 1.4MHz | QPSK | 18607 | 1RB#0 | 22.81 | PASS",
        "Band12 | 10MHz | QPSK | 23060 | 1RB#0 | 23.40 | PASS",
    )
    declared = report(POWER + rows, described="LTE module, LTE Cat 1")
    assert one(declared, 22.81).radio.band_mhz == (1850, 1910)
    assert one(declared, 23.4).radio.band_mhz == (699, 716)


def test_a_substitution_table_gives_neither_gain_nor_generator_level():
    header = "Frequency (MHz) | SG Level (dBm) | Antenna Gain (dBi) | ERP (dBm) | Limit (dBm)"
    declared = report(
        "6.1 Effective Radiated Power" + table(header, "836.6 | 33.10 | 6.20 | 28.40 | 38.45"),
        "6.2 Radiated Spurious" + table(header, "1673.2 | -50.10 | 9.20 | -42.40 | -13"),
    )
    assert [(each.figure.value, each.basis) for each in declared.figures] == [(28.4, "erp")]


FIELD = "Freq. (MHz) | Reading (dBuV) | Factor (dB) | Result (dBuV/m) | Limit (dBuV/m) | Remark"


@pytest.mark.parametrize(
    ("band", "rows", "expected"),
    [
        (
            "2405-2470 MHz",
            [
                "2405 | 99.86 | -6.34 | 93.52 | 114 | peak",
                "2405 | 94.70 | -6.34 | 88.36 | 94 | AVG",
                "4810 | 50.00 | 2.00 | 52.00 | 74 | peak",
            ],
            [88.36, 93.52],
        ),
        (
            "433.92MHz",
            ["433.920 | 90.10 | -8.00 | 82.10 | 100.8 | PK", "867.84 | 50 | 1 | 51.00 | 80.8 | PK"],
            [82.1],
        ),
        (
            "13.56 MHz",
            ["0.150 | 60.00 | 20.00 | 80.00 | 104.1 | QP", "13.56 | 40 | 20 | 60.20 | 124 | QP"],
            [60.2],
        ),
        ("2400-2483.5 MHz", ["2483.5 | 60.00 | -6.00 | 54.30 | 74 | peak"], []),
    ],
)
def test_a_fundamental_is_found_among_spurious_emissions(band, rows, expected):
    page = "7.2 Radiated Emissions at 3 m" + table(FIELD, *rows)
    declared = report(page, described=f"Operating Frequency: {band}")
    assert values(declared, "power") == expected
    assert all(each.basis == "field" and each.test_distance_m == 3 for each in declared.figures)


def test_a_fundamental_is_left_out_where_power_was_measured_at_the_port():
    declared = report(
        POWER + table("Frequency (MHz) | Output power (dBm)", "2412 | 8.12"),
        "7.2 Band edge" + table(FIELD, "2412 | 110.00 | -6.00 | 104.00 | / | Fundamental"),
        described=WIFI,
    )
    assert values(declared, "power") == [8.12]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Antenna Gain: -0.46 dBi", [-0.46]),
        ("Antenna gain (dBi): 2.5", [2.5]),
        ("Antenna Type / Gain: PIFA antenna with gain 1.8 dBi", [1.8]),
        ("The antenna is a PCB antenna. The antenna gain is 1dB, which fulfils the rule.", [1.0]),
        ("The antenna gain is 2 dBi, which is less than 6 dBi.", [2.0]),
        (
            "If antennas of directional gain greater than 6 dBi are used, power shall be reduced.",
            [],
        ),
        ("The limit is based on the use of antennas with directional gains of 6 dBi.", []),
        ("The substitution antenna has a gain of 7.2 dBi.", []),
        ("Preamplifier gain: 32 dB", []),
        ("ERP = EIRP - 2.15 dBi, the gain of a dipole antenna", []),
    ],
)
def test_gains(text, expected):
    assert values(report(described=f"{WIFI}\n\n{text}"), "gain") == expected


@pytest.mark.parametrize(
    "text",
    [
        "Antenna Gain: 1.5 dBi for 2.4 GHz, 3.5 dBi for 5 GHz",
        "Antenna Gain: 2412-2462MHz: 1.5dBi; 5180-5240MHz: 3.5dBi",
        "Antenna Gain: 1.5dBi (2.4G Wi-Fi), 3.5dBi (5G Wi-Fi)",
        "Antenna Gain:   2.4G WLAN: 1.5 dBi\n                5G WLAN: 3.5 dBi",
        table("Ant. | Type | Gain (dBi) | <", "^ | ^ | 2.4GHz | UNII-1", "1 | PIFA | 1.5 | 3.5"),
        table("Frequency (MHz) | Peak gain (dBi)", "2400-2500 | 1.5", "5150-5850 | 3.5"),
    ],
)
def test_each_gain_has_its_own_band(text):
    declared = report(described=text)
    assert one(declared, 1.5).radio.band_mhz[1] <= 2500 < one(declared, 3.5).radio.band_mhz[0]


def test_a_gain_that_may_be_of_either_band_or_of_an_array_is_doubtful():
    bands = "Operation Frequency: 2412-2462 MHz, 5180-5240 MHz\n\n"
    declared = report(described=bands + "Antenna Gain: 1.5 / 3.5 dBi\n\nDirectional gain: 6.51 dBi")
    assert [each.figure.is_doubtful for each in declared.figures] == [True] * 3
    assert not one(report(described=bands + "Antenna Gain: 1.5 dBi"), 1.5).figure.is_doubtful


def test_a_summary_is_kept_unless_a_table_repeats_it():
    summary = f"{WIFI}\n\nMax. Output Power: 802.11b: 8.12 dBm (0.0065 W)"
    assert values(report(described=summary), "power") == [8.12]
    measured = report(POWER + table("MHz | Peak power (dBm)", "2412 | 8.12"), described=summary)
    assert [(each.figure.page, each.detector) for each in measured.figures] == [(3, "peak")]


def test_a_power_left_to_a_module_is_on_record():
    page = POWER + "Limit: 30dBm\n\nTest results: Refer to the FCC ID: 2ZZAC-M1"
    declared = report(page, described=WIFI)
    assert values(declared, "power") == []
    assert {each.topic for each in declared.remarks} == {"power_elsewhere", "radio", "fcc_id"}
    assert (3, "it leaves the power to another report", "power") in declared.unread


def test_a_table_that_is_not_understood_is_on_record():
    known = POWER + table("Frequency (MHz) | Output power (dBm)", "2412 | 8.12")
    unknown = table(
        "Modus | Tief | Mitte | Hoch", "g | 9.10 | 9.20 | 9.30", "n | 9.11 | 9.21 | 9.31"
    )
    declared = report(known, unknown, described=WIFI)
    assert (4, "figures in the section on power were not understood", "power") in declared.unread


def test_receivers_and_scanned_ranges_are_no_radios():
    described = (
        "Operation Frequency: 902.3-914.9 MHz (LoRa)\n\nReceiver frequency range: 1559-1610 MHz\n\n"
        "Test Frequency Range: 150 kHz to 30 MHz"
    )
    radios = radios_of(report(described=described))
    assert radios == [("lora", "LoRa", (902.3, 914.9))]


def test_a_field_strength_without_a_limit_is_known_by_its_heading():
    page = "11.2 Field strength of the fundamental\n\nResult:" + table(
        "Distance | @ 3 m | @ 30 m", "Measured value | 63.4 dBμV/m | 23.4 dBμV/m"
    )
    (power,) = report(page, described="Operating frequency: 13.56 MHz").figures
    assert (power.figure.value, power.test_distance_m) == (63.4, 3)
    assert power.radio.band_mhz == (13.56, 13.56)


def test_a_description_in_a_grid_with_several_columns():
    grid = table(
        "Product | Hub | < | <",
        "Modulation | WLAN | DSSS | OFDM",
        "^ | Bluetooth | GFSK | <",
        "Antenna gain | WLAN | PIFA, 2.2 dBi | <",
        "^ | Bluetooth | Chip, 0.5 dBi | <",
        "Power supply | 5 | 12 | 24",
        "Operating frequency | 2412-2462 MHz | < | <",
        "Max. output power | 17.35 dBm | < | <",
    )
    declared = report(described=grid)
    assert (values(declared, "gain"), values(declared, "power")) == ([0.5, 2.2], [17.35])
    assert one(declared, 0.5).radio.technology == "bluetooth"
    assert one(declared, 17.35).radio.band_mhz == (2412, 2462)


def test_the_printout_of_an_emission_program():
    page = """7.2 Radiated emission

                       Reading    Correct   Measure-
No.  Mk.   Freq.       Level      Factor    ment       Limit     Over
           MHz         dBuV       dB        dBuV/m     dBuV/m    dB       Detector
1    *     433.9200    91.20      -9.10     82.10      100.80    -18.70   peak
2          867.8400    50.10      -1.00     49.10      80.80     -31.70   peak
"""
    (power,) = report(page, described="Operation frequency: 433.92 MHz").figures
    assert (power.figure.value, power.detector) == (82.1, "peak")


def test_a_figure_in_plain_db_is_a_sure_gain_only_if_it_is_called_one():
    page = "Antenna gain: 2.2 dB\n\n11G_Ant1_2437 Ref Offset 11.2 dB\n\nAnt 2 path 4.4 dB"
    sure = [each for each in report(described=page).figures if not each.figure.is_doubtful]
    assert [each.figure.value for each in sure] == [2.2]


def test_a_caption_gives_its_unit_though_it_has_a_figure_in_another():
    caption = "LTE Band 2 Maximum Average Power [dBm] (GT - LC = 2.6 dB)"
    rows = table("BW [MHz] | Mod | Lowest | Middle | Highest", "20 | QPSK | 23.05 | 23.31 | 23.12")
    assert values(report(POWER + caption + rows), "power") == [23.31]


def test_a_fundamental_is_known_by_its_limit_where_no_band_is_described():
    rows = table(
        "Freq MHz | Det | Rdng dBuV | Corr'd dBuV/m | Spec dBuV/m",
        "433.920 | Pk | 69.5 | 88.9 | 100.8",
        "867.840 | Pk | 30.1 | 56.1 | 80.8",
    )
    assert values(report(f"Radiated emissions, FCC 15.231{rows}"), "power") == [88.9]
