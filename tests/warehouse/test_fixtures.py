import json
import zipfile
from dataclasses import replace

import pytest

import rfaudit
from rfaudit_warehouse.decisions import DecisionKind, finding_ids
from rfaudit_warehouse.migrations import schema_version
from rfaudit_warehouse.store import Warehouse
from rfaudit_warehouse.views import named_queries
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
    with Warehouse(old, write=True) as warehouse:
        audits = list(warehouse.load(warehouse.matching()))
        reworded = [(each, replace(each.audit.assessment, reason="new")) for each in audits]
        warehouse.store_assessments(reworded, rules_version=1)
    decided = rfaudit.query("SELECT decision FROM findings WHERE decision NOT NULL", db=old)
    assert sorted(decided["decision"]) == ["confirm", "dismiss"]


def test_it_holds_no_path_of_the_machine_that_made_it(old):
    with Warehouse(old, write=True) as warehouse:
        folders = warehouse.fetch("SELECT DISTINCT parse_path(path)[1] FROM run_files ORDER BY 1")
    assert folders == [("filing.zip",), ("samples",)]
