from dataclasses import replace

import rfaudit
from rfaudit_warehouse.decisions import ids_of
from rfaudit_warehouse.parts import join_assessments, join_exhibits, split_audit
from rfaudit_warehouse.provenance import PassedOver, SeenFile
from rfaudit_warehouse.records import Status
from rfaudit_warehouse.store import Warehouse
from tests.warehouse.builders import VERSIONS, parted_audit, store

AUDIT = parted_audit()


def test_parts_questions_and_the_ledger_come_back_as_they_were_stored(tmp_path):
    with Warehouse(store(tmp_path / "w.duckdb", [AUDIT])) as warehouse:
        assert warehouse.get(AUDIT.sha256).audit == AUDIT
        assert warehouse.find("2zzcd-y2") == warehouse.matching(fcc_ids=["2ZZCD-Y2"]) != []


def test_the_view_of_the_ledger_has_every_field(tmp_path):
    with Warehouse(store(tmp_path / "w.duckdb", [AUDIT])) as warehouse:
        rows = warehouse.fetch("SELECT * EXCLUDE (row_key, sha256) FROM ledger ORDER BY 1")
    assert rows == [
        (index, each.page, *(each.box or [None] * 4), *each[2:7], list(each[7]), *each[8:])
        for index, each in enumerate(AUDIT.exhibit.ledger)
    ]


def test_a_part_alone_counts_its_rows_from_the_start_and_keeps_its_ids():
    first, second = split_audit(AUDIT)
    assert AUDIT.assessment.findings[0].evaluation_index == 2
    assert second.assessment.findings[0].evaluation_index == 0
    assert ids_of(first).gaps + ids_of(second).gaps == ids_of(AUDIT).gaps
    assert len(set(ids_of(AUDIT).gaps)) == len(AUDIT.assessment.gaps)
    exhibit = join_exhibits([first.exhibit, second.exhibit])
    assessment = join_assessments(exhibit, [first.assessment, second.assessment])
    assert replace(AUDIT, exhibit=exhibit, assessment=assessment) == AUDIT
    assert assessment.status is Status.FLAGGED


def test_each_part_is_charged_to_its_own_fcc_id_and_lab(tmp_path):
    db = store(tmp_path / "w.duckdb", [AUDIT])
    assert list(rfaudit.query("SELECT status FROM exhibits", db=db)["status"]) == ["flagged"]
    for table in ("findings", "questions"):
        assert set(rfaudit.query(f"FROM {table}", db=db)["fcc_id"]) == {"2ZZCD-Y2"}
    rates = rfaudit.named_query("error_rate_by_lab", db=db)
    assert rates[["lab", "flagged", "not_read"]].values.tolist() == [
        ["OTHER", 1, 0],
        ["ACME", 0, 1],
    ]


def test_a_file_that_was_passed_over_is_listed_until_it_is_read(tmp_path):
    files = [PassedOver("/in/a.docx", "", "a Word file"), PassedOver("/in/b\udcff", "c", "odd")]
    with Warehouse(tmp_path / "w.duckdb", create=True) as warehouse:
        run = warehouse.start_run("audit", "1", VERSIONS)
        warehouse.store_passed_over(run, files)
        assert warehouse.passed_over() == files
        warehouse.store(run, [AUDIT], [SeenFile(AUDIT.sha256, "/in/a.docx")])
        assert (warehouse.passed_over(), warehouse.passed_over(run.run_id)) == (files[1:], files)
