"""A phone's SAR report of 263 lines, with a sum that passes by its SPLSR, in each output."""

import json
import re
from pathlib import Path

import openpyxl
import pytest

from tests.report.exhibits import run

PHONE = Path(__file__).parents[1] / "corpus/measured-sar/phone-large-taiwan-splsr.pdf"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("phone")
    run("audit", PHONE, "--db", folder / "db", "--jobs", 1, "--report", folder / "report")
    return folder


def test_show_and_json_give_the_measured_sar_and_the_separation(folder):
    shown = run("show", PHONE, "--db", folder / "db")
    assert "Measured" in shown
    assert "= 1.840; peaks 132.8 mm apart, SPLSR 0.02" in shown
    record = json.loads(run("show", PHONE, "--db", folder / "db", "--format", "jsonl"))
    assert record["evaluations"][0]["measured_sar_w_kg"] == 0.546
    [excused] = [each for each in record["sums"] if each["separation_ratio"]]
    assert (excused["peak_spacing_mm"], excused["separation_ratio"]) == (132.8, 0.02)


def test_the_page_leads_with_the_highest_rows_and_still_has_each_row_once(folder):
    [path] = (folder / "report/report_files").glob("*.html")
    page = path.read_text(encoding="utf-8")
    unfolded = page.partition('<details class="long">')[0]
    assert unfolded.count('id="row-') == 10
    assert "67.3%" in unfolded
    assert sorted(map(int, re.findall(r'id="row-(\d+)"', page))) == list(range(1, 264))
    assert "SPLSR 0.02" in page
    assert "Supply gain" not in page


def test_the_workbook_gives_the_measured_sar(folder):
    headings, first, *_ = openpyxl.load_workbook(folder / "report/audit.xlsx")["Evaluations"].values
    assert first[headings.index("Measured SAR (W/kg)")] == 0.546
