"""The whole way from the sample files to the report, through the real reader and checks."""

import html
import json
import re
from pathlib import Path

import pytest

from rfaudit_warehouse.store import Warehouse
from tests.report.exhibits import paste, run

SAMPLES = Path(__file__).parents[2] / "samples"
SLIP = SAMPLES / "access-point-decimal-slip.pdf"


def audit(folder, *arguments):
    common = ("--db", folder / "audit.duckdb", "--jobs", 1, "--format", "jsonl")
    output = run("audit", *arguments, *common, "--report", folder / "report")
    return [json.loads(line) for line in output.splitlines() if line.startswith("{")]


def page_of(folder, result):
    path = folder / "report" / "report_files" / f"{result['sha256'][:20]}.html"
    return html.unescape(path.read_text(encoding="utf-8"))


def first_command(page, verb):
    return re.search(f"<code>([^<]* review {verb} [^<]*)</code>", page)[1]


def test_every_error_in_the_samples_has_its_evidence(tmp_path):
    flagged = [result for result in audit(tmp_path, SAMPLES) if result["status"] == "flagged"]
    assert flagged
    for result in flagged:
        page = page_of(tmp_path, result)
        cards = re.findall('class="card (?:error|critical)".*?</article>', page, re.DOTALL)
        assert cards
        assert all("<figure>" in card for card in cards), result["path"]
        assert ("Annotated PDF" in page) == result["path"].endswith(".pdf")


def test_fcc_and_ised_columns_are_two_groups_with_one_line_of_inputs(tmp_path):
    [result] = audit(tmp_path, SLIP)
    page = page_of(tmp_path, result)
    assert page.count('class="group"') == 2
    assert page.count("22.00 dBm (158.5 mW)") == 1


@pytest.mark.parametrize(("verb", "answers"), [("dismiss", ""), ("correct", "0.131\n")])
def test_a_pasted_decision_survives_rereading_and_rechecking(tmp_path, verb, answers):
    [result] = audit(tmp_path, SLIP)
    paste(first_command(page_of(tmp_path, result), verb), f"{answers}See the letter\n")
    [result] = audit(tmp_path, SLIP, "--force")
    assert result["status"] == "consistent"
    assert "See the letter" in page_of(tmp_path, result)
    run("recheck", "--db", tmp_path / "audit.duckdb")
    with Warehouse(tmp_path / "audit.duckdb") as warehouse:
        assert warehouse.get(result["sha256"]).audit.assessment.status == "consistent"
    assert "consistent -> flagged" in paste(first_command(page_of(tmp_path, result), "undo"), "")
