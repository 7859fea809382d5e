"""Each result gets its method and its inputs, and each input says how it was bound."""

import pytest
from pytest import approx

from rfaudit_warehouse.records import Binding, Method, Origin, Role
from tests.checks.auditing import (
    KDB,
    MPE,
    audit,
    consistent,
    density_list,
    exclusion_list,
    lines,
    only_error,
    table,
)

SHORT_HEADER = "Band | Frequency (MHz) | Power (mW) | S (mW/cm²) | Limit (mW/cm²)"


def figure(result, role, row=0):
    return result.exhibit.evaluations[row].first(role)


def test_an_input_records_how_it_was_bound():
    result = consistent(
        lines(MPE, "Antennas of 2 dBi and 5 dBi are offered.")
        + table("Frequency (MHz) | (mW) | S (mW/cm²) | Limit", "2437 | 100 | 0.0629 | 1.0")
    )
    bindings = {each.role: each.binding for each in result.exhibit.evaluations[0].figures}
    assert bindings[Role.FREQUENCY] is Binding.LABEL
    assert bindings[Role.POWER] is Binding.UNIT
    assert bindings[Role.DISTANCE] is Binding.ASSUMPTION
    assert (figure(result, Role.GAIN).value, figure(result, Role.GAIN).origin) == (5, Origin.SCOPE)


def test_arithmetic_does_not_overrule_a_clear_label():
    text = lines(MPE, "Another model has 5 dBi.") + table(
        "Frequency (MHz) | Power (mW) | Gain (dBi) | Distance (cm) | S (mW/cm²) | Limit",
        "2437 | 100 | 2 | 20 | 0.0629 | 1.0",
    )
    assert figure(audit(text), Role.GAIN).value == 2


def test_a_gain_belongs_to_the_band_in_brackets_after_it():
    result = consistent(
        lines(MPE, "Antenna: FPC; 2.6 dBi (2.4 GHz), 3.9 dBi (5 GHz)", "Separation: 20 cm")
        + table(
            SHORT_HEADER,
            "2.4 GHz | 2437 | 50.12 | 0.0181 | 1.0",
            "5 GHz | 5200 | 28.18 | 0.0138 | 1.0",
        )
    )
    assert [figure(result, Role.GAIN, row).value for row in (0, 1)] == [2.6, 3.9]


def test_a_gain_cell_gives_the_ratio_and_the_decibels_under_a_lone_symbol():
    text = MPE + table(
        "Frequency (MHz) | P (mW) | G | R (cm) | S (mW/cm²) | Limit",
        "5800 | 100 | 158<br>(22dBi) | 50 | {} | 1.0",
    )
    assert consistent(text.format("0.503")).assessment.recomputations[0].gain_dbi == approx(
        22, abs=0.02
    )
    assert only_error(text.format("0.410")).code == "AR11"


def test_a_sum_of_decibels_may_have_one_trailing_unit():
    text = lines(
        KDB,
        "Frequency: 2480 MHz",
        "Maximum power = 2.2 + 0 dBm = 1.66 mW",
        "(1.66 mW / 5 mm) × √2.48 = {} mW < 3.0",
    )
    recomputed = consistent(text.format("0.52")).assessment.recomputations[0]
    assert (recomputed.stated, recomputed.stated_unit) == (0.52, None)
    assert only_error(text.format("0.91")).figure.value == 0.91


READ_AS_WRITTEN = {
    "address-in-the-north-west": density_list(
        "Laboratory: 849 NW State Road 45", "EIRP: 200 mW", density="0.0398 mW/cm²"
    ),
    "address-in-canada": lines("Power density", "482 Alder Drive, Kanata, ON, Canada")
    + table("Frequency (MHz) | EIRP (mW) | Distance (cm) | S (mW/cm²) | Limit (mW/cm²)",
            "824.2 | 443.5 | 20 | 0.088 | 0.549"),
    "tolerance-in-brackets": exclusion_list(
        "Rated output: 4 mW", "Output with tolerance (+1 dB): 5.04 mW", value="1.59"
    ),
    "power-worked-back-from-the-eirp": lines(
        "RF exposure exemption, 47 CFR 1.1307(b)(3)(i)(A)",
        "Frequency: 433.92 MHz",
        "Field strength at 3 m: 78.40 dBuV/m",
        "EIRP = E - 95.2\t-16.80 dBm",
        "Antenna gain: -3.5 dBi",
        "Available power = EIRP - gain\t-13.30 dBm = 0.0468 mW",
        "Exemption limit: 1 mW",
    ),
    "limit-worked-under-the-symbol-of-a-density": lines(
        MPE, "f = 406.1 MHz", "S = f/1500 = 0.271 mW/cm²", "P = 40,000 mW", "G = 6 dBi",
        "d = 216.3 cm",
    ),
    "ratio-headed-by-symbols": MPE
    + table("F MHz | EIRP mW | R cm | S mW/cm2 | Lim mW/cm2 | S/Lim",
            "902.4 | 287.72 | 20 | 0.0572 | 0.6016 | 0.095"),
    "unit-wrapped-to-the-next-line": lines(
        "Under KDB 447498 D01 v04, no SAR test is needed within 60/f(GHz) mW.",
        "The power is 4.2 dBm (2.63 mW) and the gain 1.5 dBi, so the EIRP is 5.70",
        "dBm = 3.72 mW.",
        "Threshold = 60 / 2.48 GHz = 24.19 mW",
    ),
    "one-gram-is-no-gain": KDB
    + table("f (GHz) | Power (mW) | Distance (mm) | Result | Exclusion limit (1 g)",
            "2.402 | 2.24 | 5 | 0.69 | 3.0"),
    "exponent-of-pth-in-a-column": "SAR-based exemption, 47 CFR 1.1307(b)(3)(i)(B)"
    + table("f (MHz) | Distance (cm) | Maximum of P and ERP (mW) | x | Pth (mW)",
            "2410 | 2.5 | 31.62 | 1.899 | 59.0"),
    "density-by-way-of-the-field": lines(
        MPE, "Frequency: 2437 MHz", "E = √(30 × 0.0631 × 1.585) / 0.2 = 8.66 V/m",
        "Power density: 0.0199 mW/cm²", "Limit: 1.0 mW/cm²",
    ),
    "dipole-in-a-note": "SAR-based exemption, 47 CFR 1.1307(b)(3)(i)(B)"
    + table("f (MHz) | P (dBm) | Gain (dBi) | ERP (mW) | Distance (mm) | Pth (mW)",
            "2480 | 3.00 | 2.10 | 1.97 | 10 | 10.17")
    + "Note. ERP = tune-up power + gain - 2.15 dB.\n",
    "ground-reflection": density_list(
        "Ground reflection is included.", "EIRP: 200 mW", density="0.1019 mW/cm²"
    ),
}  # fmt: skip


@pytest.mark.parametrize("case", READ_AS_WRITTEN)
def test_a_correct_exhibit_gives_one_row_that_holds(case):
    [evaluation] = consistent(READ_AS_WRITTEN[case]).exhibit.evaluations
    assert not evaluation.method.is_ised


def test_a_density_over_the_limit_is_no_fault_where_the_row_gives_the_safe_distance():
    result = consistent(
        MPE
        + table(
            "Frequency (MHz) | EIRP (mW) | S at 20 cm (mW/cm²) | Limit | Safe distance (cm)",
            "5800 | 20000 | 3.979 | 1.0 | 39.9",
        )
    )
    methods = {evaluation.method for evaluation in result.exhibit.evaluations}
    assert methods == {Method.FCC_MPE, Method.FCC_MIN_DISTANCE}
