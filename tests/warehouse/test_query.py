import csv
import io
from dataclasses import replace

import pytest

import rfaudit
from rfaudit_warehouse.views import named_queries
from tests.warehouse.builders import full_audit, store
from tests.warehouse.command_line import run

ACTIVE_TEXT = "=1+1 \x1b[31m[bold]red"


@pytest.fixture(scope="module")
def db(tmp_path_factory):
    return store(tmp_path_factory.mktemp("query") / "w.duckdb", [full_audit(text=ACTIVE_TEXT)])


def test_jsonl_keeps_types_and_columns_of_one_name(db):
    sql = "SELECT fcc_id, report_date, module_fcc_ids, 1.5 AS a, NULL AS a FROM exhibits;"
    assert run("query", sql, "--db", db, "--format", "jsonl").records == [
        {
            "fcc_id": "2ZZAB-X1",
            "report_date": "2023-05-17",
            "module_fcc_ids": ["ZZM-A", "ZZM-B"],
            "a": 1.5,
            "a_": None,
        }
    ]


def test_text_stays_text_in_a_table_and_in_csv(db):
    sql = "SELECT applicant FROM exhibits"
    assert r"=1+1 \x1b[31m[bold]red" in run("query", sql, "--db", db).out
    printed = run("query", sql, "--db", db, "--format", "csv").out
    assert list(csv.reader(io.StringIO(printed))) == [["applicant"], [r"'=1+1 \x1b[31m[bold]red"]]


def test_only_a_table_is_cut_short_and_says_so(db):
    table = run("query", "FROM range(1000, 4000)", "--db", db)
    assert "1199" in table.out
    assert "1200" not in table.out
    assert "first 200 rows" in table.err
    whole = run("query", "FROM range(3000)", "--db", db, "--format", "jsonl")
    assert (len(whole.records), whole.err) == (3000, "")
    assert "1200" in run("query", "FROM range(1000, 1201)", "--db", db, "--limit", 0).out


@pytest.mark.parametrize(
    "sql",
    [
        "DESCRIBE exhibits",
        "SHOW TABLES",
        "EXPLAIN SELECT 1",
        "PIVOT exhibits ON status USING count(*) GROUP BY lab",
        "SELECT now(), 'copy' -- export",
    ],
)
def test_statements_that_only_read_work(db, sql):
    assert len(rfaudit.query(sql, db=db)) >= 1


@pytest.mark.parametrize(
    "sql",
    [
        "DELETE FROM findings",
        "DROP TABLE decisions",
        "SELECT 1; DELETE FROM findings",
        "EXPLAIN ANALYZE DELETE FROM findings",
        "COPY exhibits TO '{folder}/out.csv'",
        "EXPLAIN ANALYZE /* €€€ */ COPY exhibits TO '{db}'",
        "EXPORT DATABASE '{folder}/out'",
        "ATTACH '{folder}/other.duckdb'",
        "SET enable_external_access = true",
        "FROM read_blob('{outside}')",
        "",
    ],
)
def test_a_query_changes_nothing_and_reaches_no_file(db, tmp_path, sql):
    (tmp_path / "outside.txt").write_text("x")
    before = {path: path.read_bytes() for path in db.parent.iterdir()}
    sql = sql.format(db=db, folder=db.parent, outside=tmp_path / "outside.txt")
    outcome = run("query", sql, "--db", db)
    assert (outcome.code, outcome.out) == (2, "")
    assert outcome.err
    assert {path: path.read_bytes() for path in db.parent.iterdir()} == before


@pytest.mark.parametrize(
    ("sql", "message"),
    [
        ("SELEC 1", "syntax error"),
        ("SELECT fccid FROM exhibits", '"fcc_id"'),
        ("SELECT applicant::INT FROM exhibits", r"\x1b"),
    ],
)
def test_a_bad_query_gets_duckdbs_message(db, sql, message):
    outcome = run("query", sql, "--db", db)
    assert outcome.code == 2
    assert message in outcome.err
    with pytest.raises(rfaudit.WarehouseError):
        rfaudit.query(sql, db=db)


def test_every_listed_query_runs(db):
    names = [row["name"] for row in run("query", "--list", "--format", "jsonl").records]
    assert names == [view.name for view in named_queries()] != []
    for name in names:
        outcome = run("query", "--named", name.replace("_", "-"), "--db", db, "--format", "csv")
        assert outcome.out.splitlines()[0] == ",".join(rfaudit.named_query(name, db=db).columns)


def test_only_the_table_of_a_named_query_shortens_hashes(tmp_path):
    audit = full_audit()
    passing = [replace(row, claims_pass=True) for row in audit.exhibit.evaluations]
    audit = replace(audit, exhibit=replace(audit.exhibit, evaluations=tuple(passing)))
    db = store(tmp_path / "w.duckdb", [audit])
    named = ("query", "--named", "thinnest_margins", "--db", db)
    assert run(*named).out.split()[-1] == audit.sha256[:12]
    assert audit.sha256 in run(*named, "--format", "csv").out
    assert audit.sha256 in run("query", "FROM thinnest_margins", "--db", db).out


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--named", "nope"], "error_rate_by_lab"),
        ([], "exactly one"),
        (["SELECT 1", "--list"], "exactly one"),
        (["SELECT 1", "--db", "missing.duckdb"], "no warehouse"),
    ],
)
def test_misuse_gets_one_line(db, arguments, message):
    outcome = run("query", "--db", db, *arguments)
    assert outcome.code == 2
    [line] = outcome.err.splitlines()
    assert message in line
