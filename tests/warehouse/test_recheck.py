from dataclasses import replace

import rfaudit
from rfaudit_checks.assess import RULES_VERSION, assess
from rfaudit_warehouse import records as r
from rfaudit_warehouse import store as store_module
from rfaudit_warehouse.decisions import Decision, DecisionKind, finding_ids
from rfaudit_warehouse.records import Role, Status
from rfaudit_warehouse.store import Warehouse
from tests.warehouse.builders import VERSIONS, figure, sha, store
from tests.warehouse.command_line import run

RIGHT, WRONG = 0.00997, 0.0997


def passed_by_older_rules(name, density):
    figures = (
        figure(Role.FREQUENCY, 2412, "MHz"),
        figure(Role.POWER, 14.0, "dBm"),
        figure(Role.GAIN, 3.0, "dBi"),
        figure(Role.DISTANCE, 20, "cm"),
        figure(Role.RESULT, density, "mW/cm2"),
    )
    row = r.Evaluation(r.Method.FCC_MPE, 2, "802.11b", figures, claims_pass=True)
    exhibit = r.Exhibit(r.Identity("ZZA-1"), 2, (row,))
    return r.Audit(sha(name), exhibit, r.Assessment(Status.CONSISTENT))


def test_todays_checks_replace_the_stored_result_and_a_second_run_changes_nothing(
    tmp_path, monkeypatch
):
    monkeypatch.setattr(store_module, "CHUNK_EXHIBITS", 2)
    broken = r.Audit(sha("c"), r.Exhibit(), r.Assessment(Status.UNREADABLE, "Too large."), True)
    audits = [passed_by_older_rules("a", RIGHT), passed_by_older_rules("b", WRONG), broken]
    db, progress = store(tmp_path / "w.duckdb", audits), []

    summary = rfaudit.recheck(db=db, on_progress=lambda *counts: progress.append(counts))

    assert (summary.exhibits, summary.changed, progress) == (3, 2, [(2, 3), (3, 3)])
    with Warehouse(db) as warehouse:
        stored = list(warehouse.load(audit.sha256 for audit in audits))
        assert [each.command for each in warehouse.runs()] == ["audit", "recheck"]
    expected = [*(replace(a, assessment=assess(a.exhibit)) for a in audits[:2]), broken]
    assert [each.audit for each in stored] == expected
    assert [a.assessment.status for a in expected] == ["consistent", "flagged", "unreadable"]
    assert {each.versions for each in stored} == {VERSIONS._replace(rules=RULES_VERSION)}
    assert rfaudit.recheck(db=db).changed == 0


def test_a_dismissal_still_holds_afterwards(tmp_path):
    audits = [passed_by_older_rules(name, WRONG) for name in "ab"]
    db = store(tmp_path / "w.duckdb", audits)
    found = replace(audits[0], assessment=assess(audits[0].exhibit))
    with Warehouse(db, write=True) as warehouse:
        for finding_id in finding_ids(found):
            decision = Decision(found.sha256, DecisionKind.DISMISS, finding_id, "reviewer")
            warehouse.add_decision(decision, lambda stored: stored.audit.assessment, 0)

    assert run("recheck", "--db", db, "--format", "jsonl").records == [
        {"status_before": "consistent", "status_after": "consistent", "exhibits": 1},
        {"status_before": "consistent", "status_after": "flagged", "exhibits": 1},
    ]
    with Warehouse(db) as warehouse:
        decided = warehouse.fetch("SELECT sha256, decision FROM findings WHERE severity = 'error'")
    assert dict(decided) == {sha("a"): "dismiss", sha("b"): None}


def test_a_check_that_fails_costs_one_exhibit_and_is_reported(tmp_path, monkeypatch):
    audits = [passed_by_older_rules("a", RIGHT), passed_by_older_rules("b", WRONG)]
    db = store(tmp_path / "w.duckdb", audits)
    monkeypatch.setattr(
        "rfaudit.pipeline.assess",
        lambda exhibit: 1 / 0 if exhibit == audits[0].exhibit else assess(exhibit),
    )
    outcome = run("recheck", "--db", db)
    assert outcome.code == 1
    assert f"{sha('a')} keeps its old result" in outcome.err
    with Warehouse(db) as warehouse:
        assert warehouse.get(sha("a")).versions == VERSIONS
        assert warehouse.matching(statuses=[Status.FLAGGED]) == [sha("b")]
