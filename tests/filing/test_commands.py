"""Filings in the warehouse: later runs, decisions, queries, the commands and the report."""

import csv
import html
import io
import re
import shutil
import zipfile
from pathlib import Path

import pytest
from pytest import approx

import rfaudit
from rfaudit.filing.refresh import refresh_filings
from rfaudit.report.build import write_report
from rfaudit.report.filters import Filters
from rfaudit_warehouse.records import Status
from rfaudit_warehouse.store import Warehouse
from tests.filing.building import store
from tests.filing.test_checks import GRANT, ID, MANUAL, document, gain, mpe, power, with_identity
from tests.warehouse.command_line import run

SAMPLE = Path(__file__).parents[2] / "samples" / "speaker-filing"
MENDED_ROW = "Wi-Fi | 2437 | 18.0 | 4.0 | 20 | 0.0315 | 1.0"


@pytest.fixture
def db(tmp_path):
    return tmp_path / "w.duckdb"


@pytest.fixture(scope="module")
def audited(tmp_path_factory):
    folder = tmp_path_factory.mktemp("sample")
    options = ("--db", folder / "w.duckdb", "--report", folder / "out", "--jobs", 1)
    return folder, run("audit", SAMPLE, *options, "--fail-on", "error")


@pytest.fixture
def sample_db(audited, db):
    return shutil.copy(audited[0] / "w.duckdb", db)


def indexed(db):
    with Warehouse(db) as warehouse:
        return warehouse.fetch("SELECT status, error_count, question_count FROM filings")


def test_the_table_ends_with_the_filing_whose_finding_sets_the_exit_code(audited, sample_db):
    outcome = audited[1]
    assert outcome.code == 1
    assert outcome.out.index("4 files: 1 consistent") < outcome.out.index("Filing 2ZZSK-SP220")
    assert outcome.out.splitlines()[-1].startswith("1 filing: 1 flagged")
    again = ("audit", SAMPLE, "--db", sample_db, "--format", "jsonl", "--fail-on")
    assert [run(*again, level).code for level in ("critical", "error")] == [0, 1]
    ignored = run(*again, "incomplete", "--ignore", "FL02")
    assert (ignored.code, len(ignored.records)) == (0, 4)


def test_filings_prints_the_contract(sample_db):
    [record] = run("filings", "2zzsk-sp220", "--db", sample_db, "--format", "jsonl").records
    assert (record["fcc_id"], record["status"]) == ("2ZZSK-SP220", "flagged")
    assert [each["kind"] for each in record["documents"]] == [
        "grant",
        "exposure",
        "manual",
        "test_report",
    ]
    figures = {(each["quantity"], each["value"], each["unit"]) for each in record["declared"]}
    assert figures == {
        ("power", 0.0731, "W"),
        ("power", 18.64, "dBm"),
        ("gain", 4.6, "dBi"),
        ("distance", 20, "cm"),
    }
    [found] = record["findings"]
    assert [found[key] for key in ("kind", "severity", "stated", "other")] == [
        "gain",
        "error",
        2,
        4.6,
    ]
    [row] = csv.DictReader(io.StringIO(run("filings", "--db", sample_db, "--format", "csv").out))
    assert row["error_count"] == "1"
    assert found["finding_id"] in run("filings", "--db", sample_db).out
    unknown = run("filings", "2ZZZZ-NONE", "--db", sample_db)
    assert (unknown.code, unknown.out) == (2, "") and "no filing 2ZZZZ-NONE" in unknown.err


def test_the_report_shows_both_pages_and_has_one_letter_and_the_sheets(audited):
    out = audited[0] / "out"
    [path] = (out / "report_files").glob("filing-*.html")
    page = path.read_text("utf-8")
    pictures = re.findall('<img src="([^"]+)"', page)
    assert len(pictures) == 2
    links = re.findall('href="([^"#:]+)["#]', page)
    assert all((path.parent / name).exists() for name in pictures + links)
    assert path.name in (out / "index.html").read_text("utf-8")
    letters = html.unescape((out / "comments.html").read_text("utf-8"))
    assert letters.count("<pre>") == 1 and "F1. The exhibit evaluates Wi-Fi" in letters
    with zipfile.ZipFile(out / "audit.xlsx") as book:
        assert b"Filing findings" in book.read("xl/workbook.xml")
        assert any(b"4.6 dBi" in book.read(name) for name in book.namelist())


def test_a_report_on_what_is_flagged_holds_a_filing_whose_exhibit_is_not(sample_db, tmp_path):
    write_report(sample_db, tmp_path / "out", filters=Filters(statuses=[Status.FLAGGED]))
    assert len(list((tmp_path / "out" / "report_files").glob("filing-*.html"))) == 1


def test_a_decision_survives_recheck_and_reading_again_and_can_be_undone(db):
    audits = {"mpe.pdf": mpe(), "report.pdf": document(gain(4.0), power(24.0, detector=None))}
    error, question = store(db, audits)[0].findings
    assert indexed(db) == [("flagged", 1, 1)]
    options = ("--reason", "See the letter", "--by", "qa", "--db", db)
    assert "flagged -> incomplete" in run("review", "dismiss", error.finding_id, *options).out
    assert "-> consistent" in run("review", "close", question.finding_id, *options).out
    rfaudit.recheck(db=db)
    assert store(db, audits)[0].status is Status.CONSISTENT
    assert indexed(db) == [("consistent", 0, 0)]
    listed = run("review", "list", "--db", db, "--format", "jsonl").records
    assert [each["state"] for each in listed] == ["in force"] * 2
    run("review", "confirm", question.finding_id, *options)
    assert indexed(db) == [("flagged", 1, 0)]
    run("review", "undo", 1, *options)
    assert indexed(db) == [("flagged", 2, 0)]


def test_a_later_document_joins_and_a_revised_exhibit_takes_the_old_ones_place(db):
    assert store(db, {"mpe.pdf": mpe()})[0].status is Status.NOT_APPLICABLE
    [filing] = store(db, {"report.pdf": document(gain(4.0))}, "/in/later")
    run("review", "confirm", filing.findings[0].finding_id, "--reason", "So", "--db", db)
    [filing] = store(db, {"new.pdf": mpe(MENDED_ROW)}, "/in/answer")
    assert filing.status is Status.CONSISTENT
    assert [each.name for each in filing.documents if each.is_replaced] == ["mpe.pdf"]
    [entry] = run("review", "list", "--db", db, "--format", "jsonl").records
    assert entry["state"] == "no longer matches"


@pytest.mark.parametrize(
    ("second", "date", "status"),
    [
        ("other.pdf", "2024-04-01", "flagged"),
        ("mpe Rev B.pdf", "2024-03-01", "flagged"),
        ("other.pdf", "2024-02-01", "consistent"),
        ("other.pdf", "2024-03-01", "consistent"),
    ],
)
def test_of_two_exhibits_the_later_is_compared_or_else_both(db, second, date, status):
    audits = {"mpe.pdf": mpe(MENDED_ROW), second: mpe(date=date), "report.pdf": document(gain(4.0))}
    assert store(db, audits)[0].status == status


def test_a_file_that_is_saved_over_is_replaced(db):
    store(db, {"mpe.pdf": mpe(), "manual.pdf": document(gain(4.0), kind=MANUAL, fcc_id=None)})
    [filing] = store(db, {"manual.pdf": document(gain(2.0), kind=MANUAL, fcc_id=None)})
    assert filing.status is Status.CONSISTENT


def test_only_changed_filings_are_checked_again_and_a_stale_index_is_not_believed(db):
    store(db, {"mpe.pdf": mpe(), "report.pdf": document(gain(2.0))})
    with Warehouse(db, write=True) as warehouse:
        assert refresh_filings(warehouse) == 0
        cut_short = warehouse.start_run("audit", "1", warehouse.runs()[0].versions)
        warehouse.store(cut_short, [document(gain(5.0), kind=GRANT)])
    assert [filing.status for filing in rfaudit.filings(db=db)] == [Status.FLAGGED]
    assert rfaudit.recheck(db=db).filings == 1
    assert indexed(db) == [("flagged", 1, 0)]


def test_the_named_queries(db):
    host = with_identity(mpe(), module_fcc_ids=("ZZM-1",))
    grant = document(power(0.1, "W"), kind=GRANT, fcc_id="ZZM-1")
    store(db, {"mpe.pdf": host, "report.pdf": document(gain(4.0)), "module.pdf": grant})
    with Warehouse(db) as warehouse:
        rates = warehouse.fetch("SELECT kind, compared, flagged, asked FROM mismatch_rates")
        powers = warehouse.fetch("FROM host_power_against_grant")
    assert rates == [("gain", 1, 1, 0), ("id", 1, 0, 0), ("power", 1, 0, 1)]
    assert powers == [
        (ID, "ZZM-1", "wifi", "2.4 GHz", *(approx(db, abs=0.01) for db in (18, 20, 2)))
    ]
