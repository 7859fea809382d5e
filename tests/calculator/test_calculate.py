import json
import subprocess
import sys

import pytest
from pytest import approx
from typer.testing import CliRunner

from rfaudit.calculator import calculate
from rfaudit.cli import app
from rfaudit.errors import RfauditError

ROUTER = {"power": "20dBm", "gain": "3dBi", "distance": "20cm", "frequency": "2437MHz"}
EARBUD = {"power": "4mW", "gain": "-1dBi", "distance": "5mm", "frequency": "2480MHz"}


def by_rule(values, **changes):
    return {c.rule: c for c in calculate(**values | changes).comparisons}


def arguments(values):
    return ["calc", *(part for name, value in values.items() for part in (f"--{name}", value))]


def test_a_mobile_device():
    rules = by_rule(ROUTER)
    density = rules["FCC power density limit"]
    assert (density.verdict, density.value, density.limit) == (
        "within_limit",
        approx(0.039694, rel=1e-4),
        1,
    )
    assert (density.margin_db, density.min_distance_cm, density.max_gain_dbi) == approx(
        (14.01, 3.985, 17.01), abs=0.005
    )
    assert rules["ISED power density limit"].value == approx(0.39694, rel=1e-4)
    assert rules["FCC MPE-based exemption"].ratio == approx(0.1216 / 0.768, rel=1e-3)
    assert rules["FCC 1 mW exemption"].verdict == "not_exempt"
    assert "not portable" in rules["KDB SAR test exclusion"].note


def test_a_portable_device():
    rules = by_rule(EARBUD)
    assert rules["FCC power density limit"].verdict == "out_of_range"
    assert "λ/2π" in rules["FCC MPE-based exemption"].note
    assert rules["KDB SAR test exclusion"].value == approx(1.26, abs=0.005)
    pth = rules["FCC SAR-based exemption"]
    assert (pth.quantity, pth.value, pth.verdict) == ("power", 4, "not_exempt")
    assert rules["ISED SAR exemption"].is_unconfirmed


def test_radiated_power_counts_where_it_is_greater():
    rules = by_rule(EARBUD, gain="2dBi")
    assert rules["FCC SAR-based exemption"].quantity == "power"
    assert rules["ISED SAR exemption"].quantity == "EIRP"
    assert by_rule(ROUTER)["FCC SAR-based exemption"].quantity == "ERP"


def test_options_reach_the_rules():
    assert calculate(**ROUTER, duty="25%", loss="10dB").source.power_mw == approx(2.5)
    assert by_rule(ROUTER, tier="Occupational")["FCC power density limit"].limit == 5
    assert by_rule(ROUTER, rss_issue=4)["ISED EIRP exemption"].limit == 5
    assert by_rule(EARBUD, extremity=True)["KDB SAR test exclusion"].limit == 7.5
    assert by_rule(ROUTER, power="10W")["FCC power density limit"].verdict == "over_limit"


def test_both_kdb_verdicts_are_given_where_rounding_changes_it():
    comparisons = calculate(**EARBUD | {"power": "9.5mW"}).comparisons
    verdicts = [(c.quantity, c.verdict) for c in comparisons if c.rule == "KDB SAR test exclusion"]
    assert verdicts == [("value", "exempt"), ("rounded", "not_exempt")]


def test_other_ranges():
    assert by_rule(EARBUD, frequency="13.56MHz")["KDB SAR test exclusion"].limit == approx(
        443, abs=0.5
    )
    assert "interpolation gives" in by_rule(EARBUD, distance="12mm")["ISED SAR exemption"].note
    radar = by_rule(EARBUD, frequency="24GHz")
    assert radar["FCC power density limit"].verdict == "over_limit"
    assert radar["ISED localised power density limit"].limit == approx(31.3, abs=0.05)
    assert radar["ISED power density exemption"].verdict == "not_exempt"
    assert (
        "zero"
        in by_rule(EARBUD, frequency="24GHz", distance="1e-200mm")["FCC power density limit"].note
    )


@pytest.mark.parametrize(
    ("name", "spellings"),
    [
        (
            "power",
            ["20 DBM", "100mw", "100MW", "0,1W", ",1 w", "-10dBW", "−10 dbw", "1e5µW", "20,000dBm"],
        ),
        ("frequency", ["2437 mhz", "2,437GHz", "2437000kHz", "2437㎒", "2437,0 MHz"]),
        ("distance", ["200MM", "0.2m", " 20\u00a0cm "]),
        ("gain", ["+3 dbi", "0,85dBd", "3dB"]),
        ("duty", ["1", "100 %", "0dB"]),
    ],
)
def test_spellings_give_the_same_calculation(name, spellings):
    for spelling in spellings:
        assert calculate(**ROUTER | {name: spelling}) == calculate(**ROUTER), spelling


@pytest.mark.parametrize(
    ("name", "value", "cause"),
    [
        ("power", "20", "power '20' needs one of the units dBm"),
        ("power", "20cm", "needs one of the units"),
        ("power", "-5mW", "is not between"),
        ("power", "1e999W", "is not between"),
        ("power", "nan", "not one number"),
        ("gain", "3", "dBi, dBd, dB, x"),
        ("frequency", "2,437MHz", "write 2437 or 2.437"),
        ("frequency", "2402-2480MHz", "not one number"),
        ("frequency", "0Hz", "is not between"),
        ("distance", "", "such as 20cm"),
        ("duty", "50", "100%"),
        ("loss", "-1dB", "0 dB and 100 dB"),
        ("tier", "public", "general nor occupational"),
        ("rss_issue", 3, "4, 5 or 6"),
    ],
)
def test_a_bad_value_is_named(name, value, cause):
    with pytest.raises(RfauditError, match=cause):
        calculate(**ROUTER | {name: value})


def test_the_table_gives_margins_marks_and_reasons():
    output = CliRunner().invoke(app, arguments(EARBUD)).stdout
    exclusion = next(line for line in output.splitlines() if line.startswith("KDB SAR"))
    assert exclusion.split()[-3:] == ["+3.77", "dB", "exempt"]
    assert "KDB 447498 D01 v06 4.3.1 a)" in output
    assert "2.971 mW *" in output
    assert "* Unconfirmed" in output
    assert "SAR governs" in output.partition("Out of range")[2]


def test_jsonl_has_a_line_for_each_rule():
    output = CliRunner().invoke(app, arguments(ROUTER | {"format": "jsonl"})).stdout
    records = [json.loads(line) for line in output.splitlines()]
    assert [record["rule"] for record in records] == list(by_rule(ROUTER))
    assert (records[0]["verdict"], records[0]["eirp_mw"]) == ("within_limit", approx(199.5262))


def test_the_command_refuses_in_one_line():
    command = [sys.executable, "-c", "from rfaudit.cli import main; main()"]
    run = subprocess.run(
        [*command, *arguments(ROUTER | {"power": "20"})], capture_output=True, text=True
    )
    assert (run.returncode, run.stdout, len(run.stderr.splitlines())) == (2, "", 1)
    assert "power '20'" in run.stderr


def test_the_one_mw_test_takes_no_credit_for_cable_loss():
    test = by_rule(EARBUD, power="3mW", duty="50%", loss="3dB")["FCC 1 mW exemption"]
    assert (test.value, test.verdict) == (approx(1.5), "not_exempt")


@pytest.mark.parametrize(("issue", "is_localised"), [(4, False), (5, True), (6, True)])
def test_the_localised_limit_applies_from_issue_5(issue, is_localised):
    rules = by_rule(EARBUD, frequency="60GHz", rss_issue=issue)
    assert ("ISED localised power density limit" in rules) is is_localised


def test_the_european_limits_are_added_only_on_request():
    usual, wider = (calculate(**ROUTER, europe=europe).comparisons for europe in (False, True))
    assert wider[:-3] == usual
    density, field, low_power = wider[-3:]
    assert (density.value, density.limit) == (approx(0.39694, rel=1e-4), 10)
    assert (field.value, field.limit, field.margin_db) == approx((12.233, 61, 13.956), abs=1e-3)
    assert (low_power.value, low_power.limit, low_power.verdict) == (100, 20, "not_exempt")
    assert "field 12.23 V/m" in CliRunner().invoke(app, [*arguments(ROUTER), "--europe"]).stdout


def test_the_european_levels_say_what_they_leave_out():
    rules = by_rule(EARBUD, europe=True, tier="occupational", extremity=True)
    assert "workers" in rules["EU power density limit"].note
    assert "SAR may govern" in rules["EU electric field limit"].note
    assert rules["EU low-power exclusion"].limit == 200
    touching = by_rule(EARBUD, europe=True, distance="0mm")
    assert touching["EU electric field limit"].verdict == "out_of_range"
