import json
import zipfile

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


def test_decisions_on_findings_outlive_a_recheck(old):
    assert rfaudit.recheck(db=old).failures == {}
    decided = rfaudit.query("SELECT decision FROM findings WHERE decision NOT NULL", db=old)
    assert sorted(decided["decision"]) == ["confirm", "dismiss"]
