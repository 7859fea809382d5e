import subprocess
import sys
from dataclasses import replace

import pytest

from rfaudit_warehouse import store as store_module
from rfaudit_warehouse.decisions import Decision, DecisionKind, finding_ids, in_force
from rfaudit_warehouse.errors import WarehouseError
from rfaudit_warehouse.provenance import ReadState, SeenFile
from rfaudit_warehouse.records import Assessment, Severity, Status
from rfaudit_warehouse.schema import AUDIT_TABLES
from rfaudit_warehouse.store import Warehouse
from tests.warehouse.builders import VERSIONS, empty_audit, full_audit, sha


@pytest.fixture
def warehouse(tmp_path):
    with Warehouse(tmp_path / "w.duckdb", create=True) as opened:
        yield opened


@pytest.fixture
def run(warehouse):
    return warehouse.start_run("audit", "0.1.0", VERSIONS)


def row_counts(warehouse):
    return [warehouse.fetch(f"SELECT count(*) FROM {table.name}")[0][0] for table in AUDIT_TABLES]


def decide(warehouse, audit, kind, target):
    decision = Decision(audit.sha256, kind, target, "reviewer", "why", {"value": 1.5})
    return warehouse.add_decision(decision, lambda stored: stored.audit.assessment, 4)


def test_audits_come_back_equal_and_in_the_order_asked(warehouse, run, monkeypatch):
    monkeypatch.setattr(store_module, "CHUNK_EXHIBITS", 2)
    audits = [full_audit("a"), empty_audit("b"), full_audit("c", None, "nul\0here")]
    warehouse.store(run, audits)
    asked = [sha("c"), sha("missing"), sha("a"), sha("b")]
    assert [stored.audit for stored in warehouse.load(asked)] == [audits[2], *audits[:2]]
    assert [[s.audit for s in chunk] for chunk in warehouse.chunks()] == [audits[:2], audits[2:]]


def test_values_land_in_the_columns_named_for_them(warehouse, run):
    warehouse.store(run, [full_audit()])
    assert warehouse.fetch(
        "SELECT fcc_id, grantee_code, lab, year, technology, band, power_mw, engine_limit "
        "FROM evaluations WHERE evaluation_index = 0"
    ) == [("2ZZAB-X1", "2ZZAB", "ACME", 2023, "wifi", "2.4 GHz", 25.12, 5.0)]
    assert warehouse.fetch(
        "SELECT fcc_id, stated, expected FROM findings WHERE severity = 'error'"
    ) == [("2ZZAB-X1", 0.0997, 0.00997)]
    assert warehouse.fetch(
        "SELECT text, unit, page, box_x0, box_bottom FROM figures WHERE role = 'result'"
    ) == [("0.0997", "mW/cm2", 2, 50.1, 109.3)]


def test_lone_surrogates_are_replaced_in_text_and_kept_in_paths(warehouse, run):
    audit = full_audit(text="a\ud835b")
    file = SeenFile(audit.sha256, "in/caf\udce9.zip", "\udcff.pdf", 10, 2**62 + 1)
    warehouse.store(run, [audit], [file])
    assert warehouse.get(audit.sha256).audit == full_audit(text="a\ufffdb")
    assert warehouse.known_files([file.path, "other"]) == {(file.path, file.member): file}


def test_reading_again_replaces_every_row(warehouse, run):
    warehouse.store(run, [full_audit("a"), full_audit("b"), full_audit("c")])
    before = row_counts(warehouse)
    later = warehouse.start_run("audit", "0.2.0", VERSIONS._replace(reader=9))
    warehouse.store(later, [full_audit("a"), full_audit("c"), full_audit("c")])
    assert row_counts(warehouse) == before
    assert warehouse.read_states([sha("a"), sha("b"), sha("d")]) == {
        sha("a"): ReadState(later.versions, True),
        sha("b"): ReadState(VERSIONS, True),
    }


def test_a_batch_that_fails_stores_nothing(warehouse, run, monkeypatch):
    warehouse.store(run, [full_audit("a")])
    before, append = row_counts(warehouse), store_module.append

    def interrupt_at_figures(connection, table, rows):
        if table.name == "figures":
            raise KeyboardInterrupt
        append(connection, table, rows)

    monkeypatch.setattr(store_module, "append", interrupt_at_figures)
    with pytest.raises(KeyboardInterrupt):
        warehouse.store(run, [empty_audit("a"), full_audit("b")], [SeenFile(sha("b"), "b.pdf")])
    assert row_counts(warehouse) == before
    assert warehouse.known_files(["b.pdf"]) == {}


def test_content_keeps_all_its_paths_and_a_path_names_its_latest_content(warehouse, run):
    old, copy = SeenFile(sha("a"), "x.pdf", "", 1, 1), SeenFile(sha("a"), "y.zip", "x.pdf", 1, 1)
    warehouse.store(run, [empty_audit("a")], [old, copy])
    later, new = warehouse.start_run("audit", "0.1.0", VERSIONS), SeenFile(sha("b"), "x.pdf")
    warehouse.store(later, [empty_audit("b")], [new, copy])
    assert warehouse.get(sha("a")).files == (old, copy)
    assert warehouse.known_files(["x.pdf"]) == {("x.pdf", ""): new}
    assert warehouse.fetch("SELECT count(*) FROM paths") == [(3,)]
    assert warehouse.matching(run_id=run.run_id) == [sha("a")]


def test_a_folder_supplies_the_fcc_id_only_where_none_is_printed(warehouse, run):
    audits = [full_audit("printed"), full_audit("bare", None), full_audit("late", None)]
    files = [SeenFile(a.sha256, f"ZZF-1/{n}", folder_fcc_id="ZZF-1") for n, a in enumerate(audits)]
    warehouse.store(run, audits, files[:2])
    assert warehouse.get(sha("late")).fcc_id is None
    warehouse.store(run, [], files[2:])
    for table in ("exhibits", "evaluations", "findings"):
        assert dict(warehouse.fetch(f"SELECT DISTINCT sha256, fcc_id FROM {table}")) == {
            sha("printed"): "2ZZAB-X1",
            sha("bare"): "ZZF-1",
            sha("late"): "ZZF-1",
        }
    marked = warehouse.fetch("SELECT sha256 FROM exhibits WHERE is_fcc_id_from_path")
    assert sorted(marked) == sorted([(sha("bare"),), (sha("late"),)])
    assert warehouse.get(sha("late")).audit == audits[2]


def test_find_and_matching(warehouse, run):
    audit = full_audit()
    warehouse.store(run, [audit, empty_audit("b")])
    for name in ("2zzab -x1", audit.sha256[:8].upper(), finding_ids(audit)[1]):
        assert warehouse.find(name) == [audit.sha256]
    assert warehouse.find(audit.sha256[:2]) == warehouse.find("' OR 1=1 --") == []
    assert warehouse.matching(statuses=[Status.UNREADABLE]) == [sha("b")]
    assert warehouse.matching(fcc_ids=["2zzab-x1"], severities=[Severity.ERROR]) == [audit.sha256]
    assert warehouse.matching(severities=[Severity.CRITICAL]) == []


def test_a_decision_shows_in_sql_survives_reading_again_and_can_be_undone(warehouse, run):
    audit = full_audit()
    warehouse.store(run, [audit])
    query = "SELECT decision, decision_id FROM findings ORDER BY finding_index"
    decide(warehouse, audit, DecisionKind.CONFIRM, finding_ids(audit)[0])
    decided = decide(warehouse, audit, DecisionKind.DISMISS, finding_ids(audit)[0])
    warehouse.store(run, [empty_audit("full")])
    warehouse.store(run, [audit])
    assert warehouse.fetch(query) == [("dismiss", 2), (None, None)]
    assert warehouse.get(audit.sha256).decisions == decided.decisions
    assert decided.decisions[1].payload == {"value": 1.5}
    assert warehouse.matching(severities=[Severity.ERROR]) == []

    undone = decide(warehouse, audit, DecisionKind.UNDO, "2")
    assert warehouse.fetch(query) == [("confirm", 1), (None, None)]
    assert [decision.decision_id for decision in in_force(undone.decisions)] == [1]
    assert len(warehouse.decisions()[audit.sha256]) == 3


def test_a_decision_on_an_unknown_exhibit_is_not_logged(warehouse):
    with pytest.raises(WarehouseError, match="has no exhibit"):
        decide(warehouse, full_audit(), DecisionKind.CONFIRM, "x")
    assert warehouse.decisions() == {}


def test_a_finding_id_depends_on_check_place_and_being_critical():
    audit = full_audit()
    finding = audit.assessment.findings[0]

    def ids(*findings, evaluations=audit.exhibit.evaluations):
        exhibit = replace(audit.exhibit, evaluations=evaluations)
        assessment = replace(audit.assessment, findings=findings)
        return finding_ids(replace(audit, exhibit=exhibit, assessment=assessment))

    reworded = replace(finding, message="Other words.", evaluation_index=1, expected=1.0)
    assert ids(reworded, evaluations=audit.exhibit.evaluations[::-1]) == ids(finding)
    lower = replace(finding.figure, box=finding.figure.box._replace(top=112))
    twin = replace(finding, figure=lower)
    assert ids(finding, twin)[1] == ids(twin)[0] != ids(finding)[0]
    assert len(set(ids(finding, finding, replace(finding, code="AR01")))) == 3
    assert ids(replace(finding, severity=Severity.CRITICAL)) != ids(finding)
    assert finding_ids(full_audit("other file"))[0] != ids(finding)[0]


def test_new_assessments_leave_the_reading_and_its_run(warehouse, run, monkeypatch):
    monkeypatch.setattr(store_module, "CHUNK_EXHIBITS", 1)
    warehouse.store(run, [full_audit("a"), full_audit("b")])
    clean, visited = Assessment(Status.CONSISTENT), []
    for [stored] in warehouse.chunks():
        visited.append(stored.audit.sha256)
        assessment = clean if stored.audit.sha256 == sha("a") else stored.audit.assessment
        warehouse.store_assessments([(stored, assessment)], rules_version=8)
    first, second = warehouse.load(visited)
    assert first.audit == replace(full_audit("a"), assessment=clean)
    assert second.audit == full_audit("b")
    assert first.versions == second.versions == VERSIONS._replace(rules=8)
    assert first.run_id == run.run_id


def test_a_run_records_when_it_ended(warehouse, run):
    assert warehouse.runs() == [run]
    warehouse.finish_run(run)
    assert warehouse.runs()[0].finished_at >= run.started_at


def test_storing_and_loading_import_neither_pandas_nor_numpy(tmp_path):
    script = (
        "import sys; from tests.warehouse.builders import *\n"
        "with Warehouse(store(sys.argv[1], [full_audit()])) as w:\n"
        "    assert w.get(sha('full')) and w.find('2ZZAB-X1') and list(w.chunks())\n"
        "print([name for name in ('pandas', 'numpy') if name in sys.modules])"
    )
    command = [sys.executable, "-c", script, str(tmp_path / "w.duckdb")]
    assert subprocess.run(command, capture_output=True, text=True, check=True).stdout == "[]\n"


def test_forget_removes_an_exhibit_and_its_paths_and_no_other(warehouse, run):
    warehouse.store(run, [full_audit("a")], [SeenFile(sha("a"), "a.pdf")])
    before = row_counts(warehouse)
    warehouse.store(run, [full_audit("b")], [SeenFile(sha("b"), "b.pdf")])
    warehouse.forget([sha("b"), sha("never stored")])
    assert row_counts(warehouse) == before
    assert list(warehouse.known_files(["a.pdf", "b.pdf"])) == [("a.pdf", "")]
