import json
import zipfile
from dataclasses import replace

import duckdb
import pytest

import rfaudit
from rfaudit_warehouse.decisions import DecisionKind, finding_ids, ids_of
from rfaudit_warehouse.migrations import schema_version
from rfaudit_warehouse.schema import DATA_TABLES
from rfaudit_warehouse.store import Warehouse
from rfaudit_warehouse.views import base_views, named_queries
from tests.report.exhibits import run
from tests.warehouse.make_fixture import FIXTURES, RECORDS_NAME, WAREHOUSE_NAME, records_of

COLUMNS = (
    "SELECT table_name, column_name, data_type FROM duckdb_columns() "
    "WHERE NOT internal ORDER BY ALL"
)


@pytest.fixture(params=range(1, schema_version() + 1), ids="schema-{}".format)
def old(request, tmp_path):
    with zipfile.ZipFile(FIXTURES / f"schema-{request.param}.zip") as archive:
        archive.extractall(tmp_path)
    return tmp_path / WAREHOUSE_NAME


def version_of(path):
    with duckdb.connect(path, read_only=True) as connection:
        return connection.execute("SELECT schema_version FROM rfaudit_format").fetchone()[0]


def as_far_as_known(now, then):
    """`now` without the fields that records have gained since."""
    if isinstance(then, dict) and isinstance(now, dict):
        return {key: as_far_as_known(now[key], then[key]) for key in then if key in now}
    if isinstance(then, list) and isinstance(now, list) and len(now) == len(then):
        return list(map(as_far_as_known, now, then))
    return now


def test_every_record_of_a_released_version_comes_back(old):
    then = json.loads(old.with_name(RECORDS_NAME).read_text(encoding="utf-8"))
    with Warehouse(old, write=True) as warehouse:
        now = records_of(warehouse)
    assert now.keys() == then.keys()
    assert as_far_as_known(now, then) == then
    assert {d["kind"] for audit in now.values() for d in audit["decisions"]} == set(DecisionKind)


def test_a_reader_sees_what_an_upgrade_would_give_and_changes_nothing(old):
    def everything(warehouse):
        names = [each.name for each in (*DATA_TABLES, *base_views(), *named_queries())]
        rows = {name: sorted(map(repr, warehouse.fetch(f"FROM {name}"))) for name in names}
        return rows, records_of(warehouse)

    content = old.read_bytes()
    with Warehouse(old) as warehouse:
        seen = everything(warehouse)
    assert old.read_bytes() == content
    with Warehouse(old, write=True) as warehouse:
        assert everything(warehouse) == seen


def test_commands_that_only_read_open_it(old, tmp_path):
    content = old.read_bytes()
    assert "confirm" in run("review", "list", "--db", old)
    assert "ZZF-1" in run("show", "ZZF-1", "--db", old)
    assert "flagged" in run("query", "--named", "error_rate_by_lab", "--db", old)
    run("report", "--out", tmp_path / "report", "--db", old, "--status", "incomplete")
    assert tmp_path / "tables" / "questions.csv" in rfaudit.export(
        tmp_path / "tables", db=old, format="csv"
    )
    assert old.read_bytes() == content


def test_the_upgrade_gives_each_gap_the_id_that_it_has_in_the_output(old):
    if version_of(old) == 1:
        odd = """(100, 2.5, -7.5, 12.49, 1e20, ''), (101, 2.6, -7.4, 12.4, 1e20, 'same place'),
            (102, NULL, NULL, NULL, NULL, 'é'), (103, 'nan'::DOUBLE, 1, 2, 3, 'é')"""
        with duckdb.connect(old) as connection:
            connection.execute(
                "INSERT INTO gaps SELECT row_key, sha256, NULL, n, 1, 'r', t, a, b, c, d "
                f"FROM (FROM gaps LIMIT 1), (VALUES {odd}) AS odd(n, a, b, c, d, t)"
            )
    with Warehouse(old, write=True) as warehouse:
        query = "SELECT gap_id FROM gaps WHERE open_index NOT NULL ORDER BY row_key, open_index"
        stored_ids = [name for (name,) in warehouse.fetch(query)]
        audits = [stored.audit for stored in warehouse.load(warehouse.matching())]
    assert [name for audit in audits for name in ids_of(audit).gaps] == stored_ids != []


def test_the_upgrade_draws_qualifiers_from_the_labels(tmp_path):
    with zipfile.ZipFile(FIXTURES / "schema-1.zip") as archive:
        path = archive.extract(WAREHOUSE_NAME, tmp_path)
    with duckdb.connect(path) as connection:
        connection.execute(
            "UPDATE figures SET label = 'Peak power incl. tune-up';"
            "UPDATE finding_figures SET label = 'Peak power incl. tune-up';"
            "UPDATE evaluations SET label = 'Band 5 DL'; UPDATE sums SET label = 'All: BT + WLAN'"
        )
    with Warehouse(path) as warehouse:
        found = dict(
            warehouse.fetch("SELECT role, list(DISTINCT qualifiers) FROM figures GROUP BY 1")
        )
        evidence = "SELECT DISTINCT qualifiers FROM finding_figures WHERE role = 'result'"
        assert warehouse.fetch(evidence) == [(["downlink"],)]
        assert warehouse.fetch("SELECT DISTINCT named_radio_count FROM sums") == [(2,)]
    assert found["power"] == [["declared", "peak", "with_tolerance"]]
    assert (found["gain"], found["result"]) == ([[]], [["downlink"]])
    assert found["sum_total"] == [["all_radios", "all_wifi_bands"]]


def test_an_upgraded_file_has_the_columns_of_a_new_one(old, tmp_path):
    with Warehouse(old, write=True) as upgraded, Warehouse(tmp_path / "new", create=True) as new:
        assert upgraded.fetch(COLUMNS) == new.fetch(COLUMNS)
        for view in named_queries():
            upgraded.fetch(f"FROM {view.name}")


def test_finding_ids_are_still_made_the_same_way(old):
    with Warehouse(old, write=True) as warehouse:
        stored_ids = {name for (name,) in warehouse.fetch("SELECT finding_id FROM findings")}
        audits = [stored.audit for stored in warehouse.load(warehouse.matching())]
    assert {name for audit in audits for name in finding_ids(audit)} == stored_ids != set()


def test_todays_checks_can_run_on_it_and_leave_what_was_read_and_decided(old):
    def kept():
        with Warehouse(old, write=True) as warehouse:
            audits = warehouse.load(sorted(warehouse.matching()))
            return [(each.audit.exhibit, each.files, each.decisions) for each in audits]

    before = kept()
    assert rfaudit.recheck(db=old).failures == {}
    assert kept() == before != []


def test_decisions_on_findings_outlive_a_rewrite(old):
    query = "SELECT decision FROM findings WHERE decision NOT NULL"
    before = sorted(rfaudit.query(query, db=old)["decision"])
    with Warehouse(old, write=True) as warehouse:
        audits = list(warehouse.load(warehouse.matching()))
        reworded = [(each, replace(each.audit.assessment, reason="new")) for each in audits]
        warehouse.store_assessments(reworded, rules_version=1)
    assert sorted(rfaudit.query(query, db=old)["decision"]) == before
    assert set(before) == {"confirm", "dismiss"}


def test_it_holds_no_path_of_the_machine_that_made_it(old):
    with Warehouse(old, write=True) as warehouse:
        folders = warehouse.fetch("SELECT DISTINCT parse_path(path)[1] FROM run_files ORDER BY 1")
    assert folders == [("filing.zip",), ("samples",)]
