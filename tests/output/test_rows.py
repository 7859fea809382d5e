import csv
import datetime
import io
import json
from decimal import Decimal

import pytest

from rfaudit.output.rows import Format, print_rows
from rfaudit.output.safe_text import csv_cell, visible


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("\x1b[2Jgone", r"\x1b[2Jgone"),
        ("\x9b31m", r"\x9b31m"),
        ("a\u202efdp.exe", r"a\u202efdp.exe"),
        ("two\r\nlines", "two lines"),
        ("caf\udce9.pdf", r"caf\udce9.pdf"),
        ("报告 mW/cm²", "报告 mW/cm²"),
    ],
)
def test_active_characters_are_spelled_out(text, shown):
    assert visible(text) == shown


@pytest.mark.parametrize("text", ["=1+1", "+1", "-1+2", "@SUM(A1)", "\t=1", " =1", "＝1"])
def test_a_formula_stays_text(text):
    assert csv_cell(text).startswith("'")


def test_csv_keeps_negative_numbers_as_numbers(capsys):
    print_rows(["gain", "label", "none"], [(-1.5, "=A1", None)], Format.CSV)
    rows = list(csv.reader(io.StringIO(capsys.readouterr().out)))
    assert rows == [["gain", "label", "none"], ["-1.5", "'=A1", ""]]


def test_json_is_strict(capsys):
    row = ([float("nan"), 1.0], float("inf"), Decimal("1.5"), datetime.date(2024, 2, 1))
    print_rows(list("abcd"), [row], Format.JSONL)
    expected = {"a": [None, 1.0], "b": None, "c": 1.5, "d": "2024-02-01"}
    assert json.loads(capsys.readouterr().out) == expected


def test_a_table_reads_no_markup(capsys):
    print_rows(["[b]name"], [("[/red] :smile: \x1b[0m",)], Format.TABLE)
    printed = capsys.readouterr().out
    assert "[b]name" in printed
    assert r"[/red] :smile: \x1b[0m" in printed
