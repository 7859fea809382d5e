import html
import json
import os
import re
import shutil
import subprocess
import sysconfig
import zipfile
from dataclasses import replace

import openpyxl
import pytest
from pypdf import PdfReader

from rfaudit.errors import RfauditError
from rfaudit.report import workbook
from rfaudit.report.build import write_report
from rfaudit.report.shell import shell_for
from rfaudit_warehouse.records import Identity, Origin, Role, Status
from tests.report.exhibits import (
    CLEAN_ROWS,
    WRONG,
    add_file,
    audit_of,
    errors_of,
    exhibit_of,
    paste,
    pdf_bytes,
    run,
    store,
    stored,
    with_figures,
)


@pytest.fixture
def db(tmp_path):
    return tmp_path / "audit.duckdb"


@pytest.fixture
def out(tmp_path):
    return tmp_path / "report"


def file_of(out, audit, ending=".html"):
    return out / "report_files" / f"{audit.sha256[:20]}{ending}"


def page_of(out, audit):
    return html.unescape(file_of(out, audit).read_text(encoding="utf-8"))


def command_in(page, verb):
    return re.search(f"<code>([^<]* review {verb} [^<]*)</code>", page)[1]


def sheet_rows(out, name):
    header, *rows = openpyxl.load_workbook(out / "audit.xlsx")[name].values
    return [dict(zip(header, row, strict=True)) for row in rows]


def queue_of(out):
    index = (out / "index.html").read_text(encoding="utf-8")
    data = json.loads(re.search('id="queue-data">(.*)</script>', index)[1])
    return [dict(zip(data["fields"], entry, strict=True)) for entry in data["entries"]]


def test_a_flagged_exhibit_gets_every_product_and_its_original_is_untouched(db, out, tmp_path):
    clean = add_file(db, tmp_path / "clean.pdf", CLEAN_ROWS, "2ZZAB-OK")
    audit = add_file(db, tmp_path / "faulty.pdf")
    [finding] = errors_of(audit.assessment)
    assert "2 exhibits" in run("report", "--out", out, "--db", db)

    page = page_of(out, audit)
    for text in (finding.message, finding.working, finding.citation, audit.sha256, "14.00 dBm"):
        assert text in page
    links = re.findall(r'(?:src|href)="(?!#|file:)([^"#]+)', page)
    assert any(link.endswith(".png") for link in links)
    assert all((out / "report_files" / link).is_file() for link in links)
    draft = file_of(out, audit, "-comments.txt").read_text(encoding="utf-8-sig")
    for text in ("FCC ID 2ZZAB-X1", "\n1. Page 1", WRONG, "0.00997", finding.citation):
        assert text in draft
    annotations = PdfReader(file_of(out, audit, "-annotated.pdf")).pages[0]["/Annots"]
    assert finding.message in annotations[0].get_object()["/Contents"]
    assert (tmp_path / "faulty.pdf").read_bytes() == pdf_bytes()
    assert not file_of(out, clean, "-annotated.pdf").exists()
    assert [entry["status"] for entry in queue_of(out)] == ["flagged", "consistent"]


def test_the_workbook_has_numbers_filters_and_frozen_headers(db, out, tmp_path, monkeypatch):
    monkeypatch.setattr(workbook, "ROWS_PER_SHEET", 3)
    add_file(db, tmp_path / "faulty.txt")
    add_file(db, tmp_path / "clean.txt", CLEAN_ROWS)
    write_report(db, out)
    for sheet in openpyxl.load_workbook(out / "audit.xlsx"):
        assert sheet.freeze_panes == "B2"
        assert sheet.auto_filter.ref == sheet.dimensions
    rows = sheet_rows(out, "Evaluations") + sheet_rows(out, "Evaluations 2")
    assert [row["Stated"] for row in rows] == [0.0997, 0.002, 0.00997, 0.002]
    assert rows[0]["Margin (dB)"] == pytest.approx(20.01, abs=0.01)
    assert sheet_rows(out, "Findings")[0]["Expected"] == pytest.approx(0.00997, abs=1e-5)


def test_filters_narrow_the_report_and_leave_no_stale_page(db, out, tmp_path):
    faulty = add_file(db, tmp_path / "faulty.txt")
    clean = add_file(db, tmp_path / "clean.txt", CLEAN_ROWS, "2ZZAB-OK")
    for option, value, shown, hidden in [
        ("--fcc-id", "2zzab-ok", clean, faulty),
        ("--status", "flagged", faulty, clean),
        ("--run", "last", clean, faulty),
        ("--severity", "error", faulty, clean),
    ]:
        run("report", "--out", out, "--db", db, option, value)
        assert (file_of(out, shown).exists(), file_of(out, hidden).exists()) == (True, False)
    for option, value, problem in [("--fcc-id", "X", "no exhibit"), ("--run", "9", "last is 2")]:
        with pytest.raises(RfauditError, match=problem):
            run("report", "--out", out, "--db", db, option, value)
    assert file_of(out, faulty).exists()


def test_moved_changed_zipped_and_broken_originals_all_get_a_page(db, out, tmp_path):
    moved = add_file(db, tmp_path / "moved.pdf", rotate=90)
    (tmp_path / "moved.pdf").unlink()
    changed = add_file(db, tmp_path / "changed.pdf", rotate=180)
    (tmp_path / "changed.pdf").write_bytes(pdf_bytes(CLEAN_ROWS))
    (tmp_path / "broken.pdf").write_bytes(b"%PDF-1.4")
    broken = store(db, audit_of(exhibit_of(), b"%PDF-1.4"), tmp_path / "broken.pdf")
    with zipfile.ZipFile(tmp_path / "filing.zip", "w") as archive:
        archive.writestr("../a.pdf", pdf_bytes())
    zipped = store(db, audit_of(exhibit_of(), pdf_bytes()), tmp_path / "filing.zip", "../a.pdf")

    warnings = "\n".join(write_report(db, out).warnings)
    for audit, notice in [(moved, "has moved"), (changed, "has changed"), (broken, "not be made")]:
        page = page_of(out, audit)
        assert (notice in warnings, notice in page, WRONG in page) == (True, True, True)
        assert "<img" not in page
    assert "<img" in page_of(out, zipped)
    assert file_of(out, zipped, "-annotated.pdf").exists()


def test_a_pasted_dismissal_shows_in_every_product(db, out, tmp_path):
    audit = add_file(db, tmp_path / "faulty.pdf")
    write_report(db, out)
    paste(command_in(page_of(out, audit), "dismiss"), "Explained by letter\n")
    write_report(db, out)

    page = page_of(out, audit)
    assert "Explained by letter" in page
    assert "Every printed result was recomputed and agrees" not in page
    assert not file_of(out, audit, "-comments.txt").exists()
    assert "Dismissed and left out" in (out / "comments.html").read_text(encoding="utf-8")
    assert "1 dismissed finding" in queue_of(out)[0]["tally"]
    assert "dismissed" in [row["Decision"] for row in sheet_rows(out, "Findings")]
    assert sheet_rows(out, "Decisions")[0]["Reason"] == "Explained by letter"
    paste(command_in(page, "undo"), "")
    assert stored(db, audit).audit == audit


def test_corrected_supplied_assumed_and_unmatched_are_all_marked(db, out, tmp_path):
    def assumed(figure):
        return replace(figure, origin=Origin.ASSUMED, box=None) if figure.text == "20.0" else figure

    audit = store(db, audit_of(with_figures(exhibit_of(), assumed)), tmp_path / "gone.pdf")
    write_report(db, out)
    page = page_of(out, audit)
    assert "Distance 20.0 cm (assumed" in page
    paste(command_in(page, "confirm"), "Seen\n")
    paste(command_in(page, "correct"), "0,00997\nMisread\n")
    paste(command_in(page, rf"supply \S+ {Role.DISTANCE}"), "20 cm\nManual\n")
    write_report(db, out)
    page = page_of(out, audit)
    for text in (
        f"read as {WRONG}",
        "supplied by a reviewer",
        "No longer matches",
        "corrected or supplied",
    ):
        assert text in page
    assert stored(db, audit).audit.assessment.status is Status.CONSISTENT


def test_an_unsure_figure_is_settled_by_the_command_at_its_question(db, out, tmp_path):
    def doubted(figure):
        return replace(figure, is_ocr=True, is_doubtful=True) if figure.text == WRONG else figure

    audit = store(db, audit_of(with_figures(exhibit_of(), doubted)), tmp_path / "gone.pdf")
    assert audit.assessment.status is Status.INCOMPLETE
    write_report(db, out)
    assert 'href="#question-1">Question 1</a>' in page_of(out, audit)
    place = re.search('id="question-1".*?</article>', page_of(out, audit), re.DOTALL)[0]
    paste(command_in(place, "correct"), f"{WRONG}\nIt is printed so\n")
    assert stored(db, audit).audit.assessment.status is Status.FLAGGED


def test_a_critical_comment_says_how_far_over_the_limit_the_row_is(db, out, tmp_path):
    rows = (("Link", "2412", "37.00", "3.00", "20", "0.199", "1.0"),)
    audit = add_file(db, tmp_path / "over.txt", rows)
    write_report(db, out)
    draft = file_of(out, audit, "-comments.txt").read_text(encoding="utf-8-sig")
    assert "1.989 mW/cm², which is 199% of the limit of 1 mW/cm²" in draft
    assert "point 1 affects the conclusion" in draft


def test_text_from_a_file_stays_text_and_steers_no_path(db, out, tmp_path):
    identity = Identity("../../x", applicant="=1+1", lab="<r><t>x</t></r>", model="a\x1b\u202eb")
    exhibit = replace(exhibit_of(), identity=replace(identity, product="mailto:a@b.example"))
    store(db, audit_of(exhibit), tmp_path / "@SUM(1).pdf")
    write_report(db, out)
    [row] = sheet_rows(out, "Exhibits")
    assert [row[name] for name in ("Applicant", "Lab", "Model", "File")] == [
        *("=1+1", "<r><t>x</t></r>", r"a\x1b\u202eb", "@SUM(1).pdf")
    ]
    cells = openpyxl.load_workbook(out / "audit.xlsx")["Exhibits"][2]
    assert not any(cell.data_type == "f" or cell.hyperlink for cell in cells)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["audit.duckdb", "report"]


@pytest.mark.skipif(not shutil.which("sh"), reason="needs sh")
@pytest.mark.parametrize("name", ["My filings (é) & more/a.duckdb", "$5 100%/a.duckdb", "a/$x'.db"])
def test_commands_work_in_a_real_shell(tmp_path, name):
    db = tmp_path / name
    db.parent.mkdir()
    store(db, audit_of(exhibit_of()), tmp_path / "gone.pdf")
    shell = shell_for(db)
    path = os.pathsep.join((sysconfig.get_path("scripts"), os.environ["PATH"]))
    result = subprocess.run(
        ["sh", "-c", shell.review("list")],
        cwd=shell.folder or tmp_path,
        env={**os.environ, "PATH": path},
        capture_output=True,
        text=True,
    )
    assert result.stdout == "No decisions yet.\n", result.stderr
