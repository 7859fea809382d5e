"""`rfaudit inspect`, as a user runs it."""

import re
import zipfile
from pathlib import Path

import pytest
from PIL import Image

from tests.checks.auditing import MPE, table
from tests.warehouse.command_line import run

SAMPLE = Path(__file__).parents[2] / "samples" / "gateway-mpe-sum.pdf"
TEXT = MPE + table(
    "Mode | Frequency (MHz) | Tehotaso (dBm) | Power density at 20 cm (mW/cm²)",
    "[red]b\u202e\x9b2J | 2437 | 23 | 0.0397",
)


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("exhibit.md").write_text(TEXT, encoding="utf-8")
    return tmp_path


def test_it_writes_a_picture_here_and_prints_the_same(folder):
    outcome = run("inspect", SAMPLE, "--page", 2)
    assert (outcome.code, outcome.err) == (0, "Picture: gateway-mpe-sum-page2.png\n")
    assert outcome.out.startswith("Page 2 of 2. The exhibit is consistent.")
    assert re.search(r"^T1 +ruled +7 +9 ", outcome.out, re.MULTILINE)
    assert re.search(r"^0\.0739 +result +row +Power density", outcome.out, re.MULTILINE)
    assert re.search(r"^0\.1905 +sum total .* S1 ", outcome.out, re.MULTILINE)
    with Image.open("gateway-mpe-sum-page2.png") as picture:
        assert picture.format == "PNG" and picture.width > 1000
    assert not list(folder.glob("*.duckdb"))


def test_a_vocabulary_changes_the_role_and_the_text_cannot_act_on_the_terminal():
    Path("words.toml").write_text('eirp = ["Tehotaso"]')
    outcome = run("inspect", "exhibit.md", "--vocabulary", "words.toml", "--out", "seen.png")
    assert re.search(r"^23 +EIRP +row", outcome.out, re.MULTILINE)
    assert "[red]b" in outcome.out and not set("\u202e\x9b\x1b") & set(outcome.out)
    assert Path("seen.png").exists()


def test_a_member_of_a_zip():
    with zipfile.ZipFile("filing.zip", "w") as archive:
        archive.writestr("rf/inner.md", TEXT)
    assert "filing.zip!/NAME.pdf" in run("inspect", "filing.zip").err
    assert run("inspect", "filing.zip!/rf/inner.md").code == 0
    assert Path("inner-page1.png").exists()


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["exhibit.md", "--page", 0], "counted from 1"),
        (["exhibit.md", "--page", 2], "there is no page 2; the last is page 1"),
        (["missing.pdf"], "no file missing.pdf"),
        (["."], "is a folder"),
        (["exhibit.md", "--out", "exhibit.md"], "ends in .png"),
        (["exhibit.md", "--out", "missing/page.png"], "Cannot write"),
        (["exhibit.md", "--vocabulary", "missing.toml"], "cannot read the vocabulary"),
    ],
)
def test_a_wrong_argument_is_one_line(folder, arguments, cause):
    outcome = run("inspect", *arguments)
    assert (outcome.code, outcome.out, outcome.err.count("\n")) == (2, "", 1)
    assert cause in outcome.err
    assert [path.read_text("utf-8") for path in folder.iterdir()] == [TEXT]


def test_an_unreadable_file_is_one_line():
    Path("cut.pdf").write_bytes(SAMPLE.read_bytes()[:2000])
    outcome = run("inspect", "cut.pdf")
    assert (outcome.code, outcome.out, outcome.err.count("\n")) == (1, "", 1)
    assert "Cannot read cut.pdf: the PDF is truncated" in outcome.err
