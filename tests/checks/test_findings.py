"""What a finding tells a reviewer, and when there is none."""

from dataclasses import replace

import pytest

from rfaudit_checks.assess import assess
from rfaudit_checks.catalogue import CHECKS
from rfaudit_checks.catalogue.manual import load_examples
from rfaudit_checks.selection import ALL, Selection
from rfaudit_ingest.limits import ReadLimits
from rfaudit_ingest.pages.frames import box_of, holds_centre
from rfaudit_ingest.reader import read_exhibit
from rfaudit_warehouse.records import Direction, Role, Severity, Status
from tests.checks.auditing import (
    KDB,
    MPE,
    audit,
    consistent,
    density_list,
    errors,
    exclusion_list,
    lines,
    only_error,
    table,
    told,
)

HEADER = (
    "Mode | Frequency (MHz) | Tune-up power (dBm) | Gain (dBi) | Distance (cm) "
    "| Power density (mW/cm²) | Limit (mW/cm²)"
)


def density(printed, power="20 dBm", gain="3 dBi"):
    """With the default inputs, 0.0397 is right."""
    inputs = (f"Tune-up power: {power}", f"Antenna gain: {gain}")
    return density_list(*inputs, density=f"{printed} mW/cm²")


CAUSES = {
    "decimal-place": (density("0.397"), "decimal point is 1 place out"),
    "swapped-digits": (density("0.0937"), "digits 9 and 3 were swapped"),
    "dbi-as-linear": (density("0.0995", gain="5 dBi"), "gain in dBi was used as if it were linear"),
    "dbm-as-linear": (
        density("0.00675", power="17 dBm"),
        "power in dBm was used as if it were linear",
    ),
    "watts-for-milliwatts": (density("0.0000397"), "Watts and milliwatts"),
    "lost-root-of-frequency": (
        exclusion_list("Tune-up power: 2.51 mW", value="1.245"),
        "square root of the frequency",
    ),
    "lost-root-of-distance": (
        lines(
            MPE,
            "Frequency: 2437 MHz",
            "EIRP: 200 mW",
            "Limit: 1.0 mW/cm²",
            "Minimum safe distance: 15.92 cm",
        ),
        "square root was not taken",
    ),
    "20-log-on-an-input": (
        density("0.0397", gain="6 dBi"),
        "gain in dBi was converted with 20·log",
    ),
    "20-log-on-a-result": (load_examples()["AR17"].failing, "20·log was used in place of 10·log"),
    "another-rows-input": (
        MPE
        + table(
            HEADER,
            "802.11b | 2437 | 20 | 3 | 20 | 0.0397 | 1.0",
            "802.11a | 5180 | 14.5 | 4 | 20 | 0.0500 | 1.0",
        ),
        "20 dBm, which belongs to another row (802.11b)",
    ),
    "another-distance": (density("0.0254"), "value for 25 cm"),
    "another-channel": (
        KDB
        + table(
            "Frequency (MHz) | Tune-up power (mW) | Distance (mm) | Calculated value | Threshold",
            "2402 | 5.012 | 5 | 1.554 | 3.0",
            "2480 | 6.310 | 5 | 1.956 | 3.0",
        ),
        "value for 2402 MHz",
    ),
    "gain-left-out": (density("0.0199"), "gain was left out"),
    "distance-not-squared": (density("0.794"), "distance was not squared"),
}


@pytest.mark.parametrize("slip", CAUSES)
def test_likely_cause(slip):
    text, wording = CAUSES[slip]
    assert wording in (only_error(text).likely_cause or "no cause")


def test_no_cause_is_given_where_no_slip_fits():
    assert only_error(density("0.0461")).likely_cause is None


def test_a_finding_gives_both_figures_and_the_accepted_range():
    finding = only_error(density("0.0461", power="20.0 dBm", gain="3.0 dBi"))
    assert (finding.code, finding.name, finding.figure.value) == ("AR11", "power-density", 0.0461)
    assert finding.expected == pytest.approx(0.039694, rel=1e-4)
    # Two inputs, each ± 0.05 dB.
    assert finding.expected_low == pytest.approx(0.03879, rel=0.005)
    assert finding.expected_high == pytest.approx(0.04062, rel=0.005)
    assert "0.0461" in finding.message and "0.03969" in finding.message
    assert "OET Bulletin 65" in finding.citation


def test_the_expected_value_is_in_the_printed_unit():
    finding = only_error(density_list("EIRP: 23 dBm", density="0.461 W/m²", limit="10 W/m²"))
    assert finding.figure.unit == "W/m2"
    assert finding.expected == pytest.approx(0.39694, rel=1e-4)


def test_the_working_uses_the_exhibits_own_numbers():
    finding = only_error(density_list("EIRP: 199.5 mW", density="0.0461 mW/cm²", distance="25 cm"))
    assert all(number in finding.working for number in ("199.5", "25", "0.0254"))
    assert {figure.role for figure in finding.inputs} == {Role.EIRP, Role.DISTANCE}


def test_a_finding_has_the_page_and_box_of_the_wrong_figure():
    text = "Test report for a Wi-Fi module\n\f" + density("0.0461")
    finding = only_error(text)
    page = read_exhibit(text.encode(), "exhibit.md", ReadLimits()).pages[-1]
    boxed = [word.text for word in page.words if holds_centre(finding.figure.box, box_of(word))]
    assert (finding.page, finding.figure.page) == (2, 2)
    assert boxed in (["0.0461"], ["0.0461", "mW/cm^2"], ["0.0461", "mW/cm²"])


@pytest.mark.parametrize(
    ("text", "direction"),
    [
        (density("0.0300"), Direction.UNDERSTATES),
        (density("0.0461"), Direction.OVERSTATES),
        (load_examples()["LM02"].failing, Direction.UNDERSTATES),
        (load_examples()["AR14"].failing, Direction.UNDERSTATES),
        (load_examples()["AR15"].failing, Direction.OVERSTATES),
        (load_examples()["AR17"].failing, Direction.UNDERSTATES),
    ],
    ids=["low", "high", "limit-too-high", "distance-too-short", "gain-too-low", "margin-too-wide"],
)
def test_direction(text, direction):
    assert only_error(text).direction is direction


@pytest.mark.parametrize(
    ("printed", "gain", "severity"),
    [("0.0629", "5 dBi", Severity.ERROR), ("0.1255", "8 dBi", Severity.CRITICAL)],
)
def test_a_slip_is_critical_only_if_the_right_figure_fails(printed, gain, severity):
    finding = only_error(density(printed, "30 dBm", gain) + "Result: Pass\n")
    assert (finding.code, finding.severity) == ("AR11", severity)
    assert finding.changes_outcome is (severity is Severity.CRITICAL)


def test_a_wrong_limit_that_hides_a_failure_is_critical():
    text = density_list("EIRP: 4000 mW", density="0.796 mW/cm²", frequency="902 MHz")
    finding = only_error(text + "Result: Pass\n")
    assert (finding.code, finding.severity) == ("LM01", Severity.CRITICAL)


def test_one_root_error_gives_one_finding_with_its_inherited_figures():
    finding = only_error(
        MPE
        + table(
            "Frequency (MHz) | Power (dBm) | Power (mW) | Gain (dBi) | EIRP (mW) | Distance (cm) "
            "| Power density (mW/cm²) | Limit (mW/cm²) | Ratio",
            "902 | 27 | 50.12 | 3 | 100.0 | 20 | 0.0199 | 0.601 | 0.0331",
        )
    )
    assert (finding.code, finding.figure.value) == ("AR01", 50.12)
    assert {figure.value for figure in finding.inherited} == {100.0, 0.0199, 0.0331}


def test_one_wrong_limit_in_several_rows_is_one_finding():
    rows = (
        "802.11b | 2437 | 20 | 3 | 20 | 0.0397 | 1.6",
        "802.11g | 2437 | 17 | 3 | 20 | 0.0199 | 1.6",
    )
    finding = only_error(MPE + table(HEADER, *rows))
    assert finding.code == "LM01"
    assert [figure.value for figure in finding.inherited] == [1.6]


def test_two_errors_that_are_independent_give_two_findings():
    text = density_list("EIRP: 200 mW", density="0.398 mW/cm²", frequency="902 MHz")
    assert sorted(finding.code for finding in errors(audit(text))) == ["AR11", "LM01"]


def test_a_finding_says_when_its_rule_is_unconfirmed():
    ised = lines(
        "SAR evaluation exemption, RSS-102 Issue 5",
        "Frequency: 835 MHz",
        "Tune-up power: 10 mW",
        "Antenna gain: 0 dBi",
        "Separation distance: 15 mm",
        "Exemption limit: 85 mW",
    )
    assert only_error(ised).rests_on_unconfirmed_rule
    assert not only_error(load_examples()["LM01"].failing).rests_on_unconfirmed_rule


def mobile_without_distance(printed):
    return lines(
        "RF exposure evaluation of a mobile device, 47 CFR 2.1091",
        "Frequency: 2437 MHz",
        "EIRP: 200 mW",
        f"Power density: {printed} mW/cm²",
        "Limit: 1.0 mW/cm²",
    )


def test_a_mismatch_on_an_assumed_input_is_incomplete():
    assert consistent(mobile_without_distance("0.0398")).assessment.recomputations[0].ratio < 1
    result = audit(mobile_without_distance("0.0177"))
    assert (result.assessment.status, errors(result)) == (Status.INCOMPLETE, []), told(result)
    (gap,) = result.assessment.gaps
    assert "0.0177" in gap.text and "assumed" in gap.reason


def test_a_mismatch_on_a_doubtful_reading_is_incomplete():
    exhibit = audit(density("0.0461")).exhibit
    (row,) = exhibit.evaluations
    figures = tuple(replace(f, is_doubtful=f.role is Role.RESULT) for f in row.figures)
    assessment = assess(replace(exhibit, evaluations=(replace(row, figures=figures),)))
    assert assessment.status is Status.INCOMPLETE


OVER_THRESHOLD = exclusion_list("Tune-up power: 15.85 mW", value="4.99")


@pytest.mark.parametrize(
    "verdict",
    [
        "Result: Fail",
        "Result: not exempt",
        "The value is above the threshold, so SAR testing is required.",
        "Conclusion: a SAR test is needed; see the separate SAR report.",
    ],
)
def test_an_exhibit_that_says_a_test_is_needed_is_not_at_fault(verdict):
    (row,) = consistent(lines(OVER_THRESHOLD, verdict)).assessment.recomputations
    assert row.ratio > 1


@pytest.mark.parametrize("verdict", ["Result: Pass", "SAR testing is not required."])
def test_an_exhibit_that_passes_what_is_over_the_threshold_is_critical(verdict):
    finding = only_error(lines(OVER_THRESHOLD, verdict))
    assert (finding.code, finding.severity) == ("OC01", Severity.CRITICAL)


def with_prefix(*prefixes):
    return {code for code in CHECKS if code.startswith(prefixes)}


@pytest.mark.parametrize(
    ("select", "ignore", "kept"),
    [
        ([], [], set(CHECKS)),
        (["AR11"], [], {"AR11"}),
        (["lm", " Power-Density "], [], with_prefix("LM", "AR11")),
        ([], ["NT"], set(CHECKS) - with_prefix("NT")),
        (["CN"], ["other-limit"], with_prefix("CN") - {"CN03"}),
        (["AR11"], ["AR"], set()),
    ],
)
def test_selection(select, ignore, kept):
    assert set(filter(Selection.parse(select, ignore).keeps, CHECKS)) == kept


def test_the_default_selection_keeps_a_code_that_only_a_later_version_knows():
    assert ALL.keeps("ZZ01")


@pytest.mark.parametrize("name", ["ZZ", "", "power"])
def test_an_unknown_check_is_refused(name):
    for select, ignore in (([name], []), ([], [name])):
        with pytest.raises(ValueError, match="there is no check"):
            Selection.parse(select, ignore)
