import html

import openpyxl
import pytest
from pypdf import PdfReader

from rfaudit.report.build import write_report
from rfaudit_warehouse.decisions import ids_of
from tests.report.exhibits import QUESTION, audit_of, pdf_bytes, questioned, run, store


@pytest.fixture
def audit(tmp_path):
    (tmp_path / "exhibit.pdf").write_bytes(pdf_bytes())
    audit = audit_of(questioned(), pdf_bytes())
    return store(tmp_path / "w.duckdb", audit, tmp_path / "exhibit.pdf")


def written(tmp_path, audit):
    write_report(tmp_path / "w.duckdb", tmp_path / "out")
    return lambda end: tmp_path / "out" / "report_files" / f"{audit.sha256[:20]}{end}"


def test_a_question_has_its_crop_its_commands_its_comment_and_its_sheet(tmp_path, audit):
    file = written(tmp_path, audit)
    page = file(".html").read_text(encoding="utf-8")
    question_id, place_id = ids_of(audit).gaps
    assert html.escape(QUESTION) in page
    assert file("-question-1-p1.png").name in page
    assert file("-question-1-p1.png").exists()
    for command in (f"confirm {question_id}", f"close {question_id}", f"close {place_id}"):
        assert f"review {command}" in page
    assert "Accounted for 12 of 13 numbers: 12 used, 1 unexplained." in page
    assert "Not read by OCR on page 1: a photo." in page
    draft = file("-comments.txt").read_text(encoding="utf-8-sig")
    assert f"Q1. Page 1, 802.11b: {QUESTION}" in draft
    assert "revise" not in draft
    annotations = PdfReader(file("-annotated.pdf")).pages[0].annotations
    assert any(QUESTION in each.get_object()["/Contents"] for each in annotations)
    heading, row = openpyxl.load_workbook(tmp_path / "out" / "audit.xlsx")["Questions"].values
    cells = dict(zip(heading, row, strict=True))
    assert (cells["Question"], cells["Question ID"]) == (QUESTION, question_id)
    assert cells["Stated / expected"] == pytest.approx(10, rel=1e-3)


def test_what_was_closed_stays_on_the_page_and_leaves_the_comments(tmp_path, audit):
    for name in ids_of(audit).gaps:
        run(
            "review", "close", name, "--reason", "Fine", "--by", "qa", "--db", tmp_path / "w.duckdb"
        )
    file = written(tmp_path, audit)
    page = file(".html").read_text(encoding="utf-8")
    assert "a reviewer closed what could not be read" in page
    assert page.count('<p class="verdict">Closed by qa') == 2
    assert not file("-comments.txt").exists()
