"""Every check's examples, the manual that shows them, and `rfaudit rules`."""

import csv
import io
import re
from pathlib import Path

import pytest

from rfaudit_checks.catalogue import CHECKS, manual
from rfaudit_checks.registry import ALL_CHECKS
from rfaudit_warehouse.records import Status
from tests.checks.auditing import audit, codes, consistent, errors, told
from tests.warehouse.command_line import run

EXAMPLES = manual.load_examples()
MANUAL = Path(__file__).parents[2] / "docs" / "checks.md"


def test_every_check_has_examples():
    assert list(EXAMPLES) == list(ALL_CHECKS)


def test_every_check_has_a_code_a_name_of_its_own_and_a_citation():
    assert len({check.name for check in ALL_CHECKS.values()}) == len(ALL_CHECKS)
    for check in ALL_CHECKS.values():
        assert re.fullmatch(r"[A-Z]{2}\d\d", check.code)
        assert re.fullmatch(r"[a-z\d]+(-[a-z\d]+)*", check.name)
        assert check.citation and check.summary.endswith(".")


@pytest.mark.parametrize("code", CHECKS)
def test_passing_example(code):
    result = consistent(EXAMPLES[code].passing)
    assert code not in codes(result), told(result)


@pytest.mark.parametrize("code", CHECKS)
def test_failing_example(code):
    result = audit(EXAMPLES[code].failing)
    assert code in codes(result), told(result)
    assert {finding.code for finding in errors(result)} <= {code}, told(result)
    expected = Status.CONSISTENT if CHECKS[code].is_note else Status.FLAGGED
    assert result.assessment.status is expected, told(result)


def test_the_manual_is_up_to_date():
    is_current = MANUAL.read_text("utf-8") == manual.render()
    assert is_current, f"run: {manual.COMMAND}"


def test_rules_lists_every_check():
    outcome = run("rules")
    assert outcome.code == 0
    assert re.findall(r"^[A-Z]{2}\d\d", outcome.out, re.MULTILINE) == list(ALL_CHECKS)


@pytest.mark.parametrize("name", ["AR11", "ar11", "power-density"])
def test_rules_explains_one_check(name):
    outcome = run("rules", name)
    assert outcome.out.startswith("AR11 power-density")
    assert CHECKS["AR11"].citation in outcome.out
    for text in EXAMPLES["AR11"]:
        assert all(line in outcome.out for line in text.splitlines())


def test_rules_explains_every_check_with_a_prefix():
    explained = re.findall(r"^[A-Z]{2}\d\d", run("rules", "cn").out, re.MULTILINE)
    assert explained == [code for code in CHECKS if code.startswith("CN")]


def test_rules_as_json_holds_the_examples():
    (record,) = run("rules", "NT06", "--format", "jsonl").records
    assert (record["name"], record["topic"], record["is_note"]) == ("thin-margin", "Notes", True)
    assert (record["passing"], record["failing"]) == EXAMPLES["NT06"]


def test_rules_as_csv_has_a_row_for_each_check():
    rows = csv.DictReader(io.StringIO(run("rules", "--format", "csv").out))
    assert {row["code"]: row["citation"] for row in rows} == {
        code: check.citation for code, check in ALL_CHECKS.items()
    }


@pytest.mark.parametrize("name", ["ZZ99", "", "\x1b[2J"])
def test_an_unknown_code_is_one_line(name):
    outcome = run("rules", name)
    assert (outcome.code, outcome.out) == (2, "")
    assert outcome.err.count("\n") == 1 and "\x1b" not in outcome.err
    assert "there is no check" in outcome.err
