"""The ways in which exhibits write numbers, units and formulas."""

import pytest

from rfaudit_ingest.text.quantities import scan
from rfaudit_warehouse.records import Origin, Role, Status
from tests.checks.auditing import (
    KDB,
    MPE,
    audit,
    consistent,
    density_list,
    errors,
    exclusion_list,
    lines,
    table,
    told,
)


def read(text, **options):
    return [(quantity.value, quantity.unit) for quantity in scan(text, **options)]


def recomputed(text):
    """The one row of an exhibit that must be consistent."""
    result = consistent(text)
    assert len(result.assessment.recomputations) == 1, told(result)
    return result.assessment.recomputations[0]


def close_to(value):
    return pytest.approx(value, rel=0.005)


@pytest.mark.parametrize(
    ("text", "value", "step"),
    [
        ("20,37", 20.37, 0.01),
        ("0,034334", 0.034334, 1e-6),
        ("1,25E-06", 1.25e-6, 1e-8),
        ("24,110 MHz", 24110, 1),
        ("100,000", 100_000, 1),
        ("1,920 R²", 1920, 1),
        ("2 480 MHz", 2480, 1),
        ("1.4 Exp-5", 1.4e-5, 1e-6),
        ("0.3Exp-8", 0.3e-8, 1e-9),
        ("9,68E-07", 9.68e-7, 1e-9),
        ("7.82 x 10-7", 7.82e-7, 1e-9),
        (".02", 0.02, 0.01),
        ("–2.5 dBm", -2.5, 0.1),
    ],
)
def test_number(text, value, step):
    assert [(quantity.value, quantity.step) for quantity in scan(text)] == [(value, step)]


def test_a_comma_and_a_point_on_one_page():
    assert read("2,75 m or 1.67 m") == [(2.75, "m"), (1.67, "m")]


def test_three_digits_after_a_comma_follow_the_documents_style():
    inputs = ("Power: 20,00 dBm", "Antenna gain (numeric): 1,585")
    row = recomputed(density_list(*inputs, density="0,0315 mW/cm²", limit="1,0 mW/cm²"))
    assert row.gain_dbi == close_to(2)


def test_a_point_that_groups_thousands_in_a_limit_table_does_no_harm():
    limits = table(
        "Frequency range (MHz) | Power density (mW/cm²) | Averaging time (minutes)",
        "300-1.500 | f/1500 | 30",
        "1.500-100.000 | 1,0 | 30",
    )
    row = recomputed(limits + "\n" + density_list("EIRP: 200 mW", density="0,0398 mW/cm²"))
    assert (row.frequency_mhz, row.limit) == (2437, 1)


@pytest.mark.parametrize(
    ("text", "value", "tolerance"),
    [("8±1", 8, 1), ("-5 ± 1", -5, 1), ("-2±1(-1)", -2, 1), ("10 dBm (+/- 3dB)", 10, 3)],
)
def test_tolerance(text, value, tolerance):
    first = scan(text)[0]
    assert (first.value, first.tolerance.value) == (value, tolerance)


def exclusion_row(header, cells, power_mw, frequency="2480"):
    return KDB + table(
        f"Frequency (MHz) | {header} | Distance (mm) | Calculated value | Threshold",
        f"{frequency} | {cells} | 5 | {power_mw / 5 * 2.48**0.5:.3f} | 3.0",
    )


@pytest.mark.parametrize(
    ("header", "cells", "power_mw"),
    [
        ("Tune-up power (dBm)", "8±1", 7.943),
        ("Tune-up power (dBm)", "-5 ± 1", 0.3981),
        ("Tune-up power (dBm)", "-2±1(-1)", 0.7943),
        ("Power (dBm) | Tolerance (dB)", "3.920 | ±1", 3.105),
        ("Rated power", "3 dBm (+/- 3dB)", 3.981),
        ("Rated power (mW) | Tolerance", "5 | 20%", 6),
        ("Power (dBm/mW)", "4.753/2.9874", 2.9874),
        ("Power", "-8.112dBm (0.00015W)", 0.1545),
        ("Power (dBm/mW)", "2.51", 2.51),
        ("Power (dBm/mW)", "4.00", 2.512),
        ("Power (mW)", "2.51 (1)", 2.51),
        ("Power (mW)", "2.51①", 2.51),
    ],
)
def test_power_in_a_cell(header, cells, power_mw):
    assert recomputed(exclusion_row(header, cells, power_mw)).power_mw == close_to(power_mw)


@pytest.mark.parametrize(
    ("header", "cells", "eirp_mw"),
    [
        ("Power (mW) | Gain (numeric)", "100 | 1.995(3dBi)", 199.5),
        ("Power (mW) | Gain (dBi)", "406.4( 26.09dBm) | 0", 406.4),
        ("Power | Gain (dBi)", "11.58 dBm / 14.39 mW | 3", 28.71),
        ("Power (dBm) | Gain (dB)", "20 | 3", 199.5),
        ("Power (db) | Gain (dbi)", "20 | 3", 199.5),
        ("Power (dBW) | Gain (db)", "-10 | 3", 199.5),
        *(
            ("Power (dBm) | Duty cycle (%) | Gain (dBi)", f"20 | {blank} | 3", 199.5)
            for blank in ("/", "-", "--", "~")
        ),
    ],
)
def test_power_and_gain_in_cells(header, cells, eirp_mw):
    text = MPE + table(
        f"Frequency (MHz) | {header} | Distance (cm) | Power density (mW/cm²) | Limit (mW/cm²)",
        f"2437 | {cells} | 20 | {eirp_mw / 5026.55:.5f} | 1.0",
    )
    assert recomputed(text).eirp_mw == close_to(eirp_mw)


def test_a_space_groups_the_digits_of_a_cell():
    assert recomputed(exclusion_row("Power (mW)", "2.51", 2.51, "2 480")).frequency_mhz == 2480


@pytest.mark.parametrize(
    "formula",
    [
        "S = 100 × 2 / (4π × 202)",
        "S = 100 × 2 / (4π × 20²)",
        "S = PG/4pR2 = 100 × 2 / (4p × 20²)",
        "S = PG/4ʌR2 = 100 × 2 / (4ʌ × 20²)",
        "S = PG/4R² = 100 × 2 / (4 × 20²)",
        "S = 100 × 2 / (4\uf070 × 20²)",
        "S = 100*2 / 4*3.14*20*20",
        "S = (100*2) \\ (4*3.14*400)",
        "S = 100 × Log-1(3.01/10) / (4π × 20²)",
        *(f"S = (100 {sign} 2) / (4 {sign} 3.14 {sign} 400)" for sign in "xX*∗·∙ꞏ."),
    ],
)
def test_density_formula(formula):
    text = lines(
        MPE,
        "At 2437 MHz the power is 100 mW, the numeric gain is 2 and the distance is 20 cm.",
        f"{formula} = 0.0398 mW/cm²",
        "The limit is 1.0 mW/cm².",
    )
    row = recomputed(text)
    assert (row.stated, row.recomputed, row.distance_cm) == (0.0398, close_to(0.0398), 20)


@pytest.mark.parametrize(
    "formula",
    [
        "(2.51/5) × (2.480)1/2 = 0.79 < 3.0",
        "(2.51/5) × \uf0d62.480 = 0.79 \uf0a3 3.0",
        "(2.51 mW/5 mm) × 2.480 GHz = 0.79 < 3.0",
        "(2.51 mW/5 mm) × 2.480 GHz = 0.79 3.0",
        "(2.51/5) ꞏ √2.480 = 0.79 ≤ 3.0",
        "(2.51\\5) * √2.480 = 0.79 < 3.0",
    ],
)
def test_exclusion_formula(formula):
    row = recomputed(lines(KDB, "The tune-up power is 2.51 mW.", formula))
    assert (row.stated, row.frequency_mhz, row.distance_cm) == (0.79, 2480, 0.5)


def test_flattened_powers_in_a_field_strength_conversion():
    text = lines(
        KDB,
        "The field strength at 3 m is 93.90 dBµV/m at 2480 MHz.",
        "E = 10(93.90/20)/106 = 0.04955 V/m",
        "EIRP = (EXd)2/30 = (0.04955X3)2/30 = 0.736 mW",
        "(0.736 mW / 5 mm) × √2.480 = 0.232 < 3.0",
    )
    assert recomputed(text).recomputed == close_to(0.232)


def test_a_flattened_exponent_in_a_limit_formula():
    text = lines(
        "RF exposure evaluation exemption, RSS-102 Issue 5, section 2.5.2",
        "Frequency: 2402 MHz",
        "EIRP: 0.100 W",
        "Exemption limit = 1.31 x 10-2 f0.6834 = 2.676 W",
    )
    assert recomputed(text).stated_limit == 2.676


def test_a_lost_lambda():
    text = "MPE-based exemption from RF exposure evaluation, 47 CFR 1.1307(b)(3)(i)(C)" + table(
        "Frequency (MHz) | /2π (m) | Distance (m) | ERP (W) | ERP threshold (W)",
        "915 | 0.052 | 0.2 | 0.100 | 0.468",
    )
    assert recomputed(text).distance_cm == 20


def test_the_square_of_a_unit_on_the_line_above():
    text = lines(
        MPE,
        "Frequency: 2437 MHz",
        "EIRP: 200 mW",
        "Distance: 20 cm",
        "                           2",
        "Power density: 0.0398 mW/cm",
    )
    row = recomputed(text)
    assert (row.stated, row.stated_unit, row.distance_cm) == (0.0398, "mW/cm2", 20)


def test_footnote_marks_are_no_figures():
    rule = (
        "The threshold is 3.0 for 1-g SAR and 7.5 for 10-g extremity SAR,16 where power and "
        "distance are rounded before calculation17 (see D1)."
    )
    row = recomputed(exclusion_list("Tune-up power: 2.51 mW", value="0.79") + "\n" + rule)
    assert (row.power_mw, row.distance_cm, row.limit) == (2.51, 0.5, 3)


@pytest.mark.parametrize(("frequency", "power"), [("2480 ㎒", "2.51 ㎽"), ("2.48㎓", "4 ㏈m")])
def test_single_glyph_units(frequency, power):
    text = exclusion_list(f"Power: {power}", value="0.79", frequency=frequency, distance="5 ㎜")
    row = recomputed(text)
    assert (row.frequency_mhz, row.power_mw, row.distance_cm) == (2480, close_to(2.51), 0.5)


@pytest.mark.parametrize(
    ("spelling", "unit"),
    [
        *((each, "mW/cm2") for each in ("mW/cm2", "mW/cm^2", "mW/ cm2", "mW/cm 2", "mW/cm")),
        *((each, "W/m2") for each in ("w/m2", "W/m")),
        *((each, "dBuV/m") for each in ("dBuV/m", "dB\u00b5V/m", "dB\u03bcV/m")),
        ("µW/cm2", "uW/cm2"),
        ("mw", "mW"),
        ("Cm", "cm"),
        ("dbi", "dBi"),
        ("db", "dB"),
        ("dBW", "dBW"),
        ("feet", "ft"),
    ],
)
def test_unit(spelling, unit):
    assert read(f"4.5 {spelling}") == [(4.5, unit)]


def test_feet_are_converted():
    text = density_list("EIRP: 20 dBW", density="0.535 mW/cm²", distance="4 feet")
    assert recomputed(text).distance_cm == close_to(121.92)


@pytest.mark.parametrize(
    "band", ["2402.00 ~ 2480.00 MHz", "2402–2480 MHz", "2402 MHz - 2480 MHz", "2402 to\n2480 MHz"]
)
def test_range(band):
    row = recomputed(exclusion_list("Tune-up power: 2.51 mW", value="0.79", frequency=band))
    assert row.band_mhz == (2402, 2480)


def test_units_without_a_value_give_no_figure():
    text = density_list("Peak power:     dBm,    mW", "EIRP: 200 mW", density="0.0398 mW/cm²")
    (row,) = consistent(text).exhibit.evaluations
    assert [f.role for f in row.figures if f.unit in ("dBm", "mW")] == [Role.EIRP]


def test_a_density_with_no_frequency_is_still_recomputed():
    text = lines(
        MPE, "EIRP: 200 mW", "Distance: 20 cm", "Power density: 0.0398 mW/cm²", "Limit: 1 mW/cm²"
    )
    row = recomputed(text)
    assert (row.frequency_mhz, row.recomputed) == (None, close_to(0.0398))


def test_an_exclusion_with_no_frequency_accuses_nobody():
    text = lines(KDB, "Power: 2.51 mW", "Distance: 5 mm", "Calculated value: 0.79", "Limit: 3.0")
    result = audit(text)
    assert (result.assessment.status, errors(result)) == (Status.INCOMPLETE, []), told(result)


def test_a_distance_that_is_only_in_the_boilerplate():
    text = lines(
        MPE,
        "A mobile device is one that is normally used at least 20 cm from the body.",
    ) + table(
        "Frequency (MHz) | EIRP (mW) | Power density (mW/cm²) | Limit (mW/cm²)",
        "2437 | 200 | 0.0398 | 1.0",
    )
    distance = consistent(text).exhibit.evaluations[0].first(Role.DISTANCE)
    assert distance.value == 20 and distance.origin is not Origin.ROW
