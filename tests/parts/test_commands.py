import csv
import io
import json
import shutil

import pytest

import rfaudit
from rfaudit.errors import RfauditError
from rfaudit.output.contract import as_record
from rfaudit.report.build import write_report
from tests.parts.files import CLEAN, FAULTY, attached, audit, joined
from tests.report.exhibits import run, store

CLEAN_ID, FAULTY_ID = (audit(data).exhibit.identity.fcc_id for data in (CLEAN, FAULTY))
# The same exhibit twice, so that only the part tells its figures and findings apart.
FILE = attached(
    joined(CLEAN, FAULTY),
    [("a.pdf", FAULTY), ("b.pdf", FAULTY + b"\n"), ("c.docx", b"PK")],
)


@pytest.fixture(scope="module")
def audited(tmp_path_factory):
    folder = tmp_path_factory.mktemp("parts")
    (folder / "in").mkdir()
    (folder / "in" / "file.pdf").write_bytes(FILE)
    (folder / "in" / "<b>.xlsx").write_bytes(b"PK")
    [result] = rfaudit.audit(folder / "in", db=folder / "w.duckdb")
    return folder, as_record(result)


@pytest.fixture
def db(audited, tmp_path):
    return shutil.copy(audited[0] / "w.duckdb", tmp_path)


def review(db, *arguments):
    return run("review", *arguments, "--reason", "Looked", "--by", "qa", "--db", db)


def shown(db):
    return json.loads(run("show", CLEAN_ID, "--format", "jsonl", "--db", db))


def errors(record):
    return [finding for finding in record["findings"] if finding["severity"] != "note"]


def test_one_result_names_the_part_and_fcc_id_of_each_row_and_finding(audited, db):
    record = audited[1]
    first, second, *_ = record["parts"]
    assert record["status"] == "flagged"
    assert [part["status"] for part in record["parts"]] == [
        "consistent",
        *["flagged"] * 3,
        "incomplete",
    ]
    assert [(f["part"], f["fcc_id"]) for f in errors(record)] == [
        (name, FAULTY_ID) for name in (second["part"], "a.pdf", "b.pdf")
    ]
    assert errors(record)[0]["page"] == errors(record)[1]["page"] + first["page_count"]
    for finding in errors(record):
        assert record["evaluations"][finding["evaluation_index"]]["part"] == finding["part"]
    charged = rfaudit.query("SELECT DISTINCT fcc_id FROM findings WHERE severity != 'note'", db=db)
    assert list(charged["fcc_id"]) == [FAULTY_ID]
    rows = csv.DictReader(io.StringIO(run("show", FAULTY_ID, "--format", "csv", "--db", db)))
    assert {(row["part"], row["fcc_id"]) for row in rows} == {
        (part["part"], part["fcc_id"] or "") for part in record["parts"]
    }


def test_decisions_reach_one_part_only_and_outlast_a_new_reading_and_a_recheck(audited, db):
    record = audited[1]
    joined_error, _, last_error = errors(record)
    listed = run("review", "figures", CLEAN_ID, "--format", "jsonl", "--db", db).splitlines()
    [figure_id] = {
        each["figure_id"]
        for each in map(json.loads, listed)
        if (each["part"], each["role"]) == ("a.pdf", "result")
        and each["as_read"].startswith(last_error["figure"]["text"])
    }
    review(db, "correct", figure_id, "--value", f"{last_error['expected']:.4f}")
    assert [finding["part"] for finding in errors(shown(db))] == [joined_error["part"], "b.pdf"]
    review(db, "dismiss", joined_error["finding_id"])
    assert "flagged -> incomplete" in review(db, "dismiss", last_error["finding_id"])
    assert "incomplete -> consistent" in review(db, "close", record["gaps"][0]["gap_id"])
    store(db, audit(FILE), "file.pdf")
    assert rfaudit.recheck(db=db).changed == 0
    assert shown(db)["status"] == "consistent"


def test_an_input_is_supplied_to_the_part_that_is_named(db):
    with pytest.raises(RfauditError, match="holds several exhibits") as refusal:
        review(db, "supply", FAULTY_ID, "loss", "--value", "1 dB")
    last_handle = str(refusal.value).split()[-2]
    for name in (CLEAN_ID, last_handle):
        review(db, "supply", name, "loss", "--value", "1 dB")
    record = shown(db)
    supplied = {row["part"] for row in record["evaluations"] if row["from_reviewer"]}
    assert supplied == {record["parts"][0]["part"], "b.pdf"}


def test_the_report_gives_each_part_its_own_page_crops_and_comments(audited, db, tmp_path):
    written = write_report(db, tmp_path / "out")
    assert (written.exhibit_count, written.warnings) == (5, [])
    files = tmp_path / "out" / "report_files"
    crops = [path.read_bytes() for path in files.glob("*-finding-1-*.png")]
    assert crops.count(max(crops, key=crops.count)) == 3
    letters = [path for path in files.glob("*-comments.txt") if "filing" not in path.name]
    drafts = [path.read_text(encoding="utf-8-sig") for path in letters]
    assert [(FAULTY_ID in draft, CLEAN_ID in draft) for draft in drafts] == [(True, False)] * 3
    index = written.index.read_text(encoding="utf-8")
    assert "&lt;b&gt;.xlsx</th><td>A spreadsheet; save it as PDF" in index


def test_inspect_looks_into_a_part_or_an_attachment(audited, tmp_path):
    folder, record = audited
    command = ("inspect", folder / "in" / "file.pdf", "--out", tmp_path / "page.png")
    text = run(*command, "--page", errors(record)[0]["page"])
    assert f"The exhibit ({record['parts'][1]['part']}) is flagged" in text
    assert "a.pdf, b.pdf, c.docx" in text
    assert "The exhibit (b.pdf) is flagged" in run(*command, "--attachment", "b.pdf")
    with pytest.raises(RfauditError, match=r"there is no attachment d\.pdf; it has a\.pdf"):
        run(*command, "--attachment", "d.pdf")
