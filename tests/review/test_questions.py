import csv
import io
import json
from dataclasses import replace

import pytest

import rfaudit
from rfaudit.errors import RfauditError
from rfaudit.review.apply import apply_decisions
from rfaudit_warehouse.decisions import Decision, DecisionKind, finding_ids, ids_of
from rfaudit_warehouse.records import Assessment, Box, Exhibit, Gap, Status
from tests.report.exhibits import (
    QUESTION,
    audit_of,
    errors_of,
    exhibit_of,
    questioned,
    run,
    store,
    stored,
)

ASKED = audit_of(questioned())
QUESTION_ID, PLACE_ID = ids_of(ASKED).gaps


@pytest.fixture
def db(tmp_path):
    store(tmp_path / "w.duckdb", ASKED, tmp_path / "moved.pdf")
    return tmp_path / "w.duckdb"


def review(db, *arguments):
    return run("review", *arguments, "--reason", "Looked", "--by", "qa", "--db", db)


def record(db):
    return json.loads(run("show", "2ZZAB-X1", "--format", "jsonl", "--db", db))


def decided(audit, kind, *names):
    log = [Decision("", kind, name, "qa", decision_id=at) for at, name in enumerate(names, 1)]
    return apply_decisions(audit, log)


def test_a_question_is_shown_everywhere_but_among_the_findings(db):
    shown = record(db)
    [question] = shown["questions"]
    assert (question["question_id"], question["question"]) == (QUESTION_ID, QUESTION)
    assert (question["stated"], question["figure"]["text"]) == (0.0997, "0.0997")
    assert (question["expected"], question["ratio"]) == pytest.approx((0.00997, 10), rel=1e-3)
    assert [(gap["gap_id"], gap["is_question"]) for gap in shown["gaps"]] == [
        (QUESTION_ID, True),
        (PLACE_ID, False),
    ]
    assert (shown["numbers"]["total"], shown["numbers"]["accounted_for"]) == (13, 12)
    assert [place["reason"] for place in shown["skipped"]] == ["a photo"]
    text = run("show", QUESTION_ID, "--db", db)
    assert "Not read by OCR on page 1: a photo." in text
    assert all(part in text for part in (QUESTION, QUESTION_ID, PLACE_ID, "12 of 13 numbers"))
    *_, last = csv.DictReader(io.StringIO(run("show", PLACE_ID, "--format", "csv", "--db", db)))
    assert last["gaps"].startswith(f"question, page 1: {QUESTION}")
    assert list(rfaudit.query("FROM questions", db=db)["question_id"]) == [QUESTION_ID]
    assert rfaudit.query("FROM findings WHERE severity != 'note'", db=db).empty
    assert list(rfaudit.named_query("error_rate_by_lab", db=db)["flagged"]) == [0]


def test_a_confirmed_question_is_a_finding_under_the_same_id_until_undone(db):
    assert "incomplete -> flagged" in review(db, "confirm", QUESTION_ID)
    shown = record(db)
    assert (shown["questions"], len(shown["gaps"])) == ([], 1)
    assert [f["finding_id"] for f in shown["findings"] if f["decision"]] == [QUESTION_ID]
    assert list(rfaudit.named_query("error_rate_by_lab", db=db)["flagged"]) == [1]
    assert "flagged -> incomplete" in review(db, "undo", 1)
    assert stored(db, ASKED).audit == ASKED


def test_closing_everything_clears_it_and_outlasts_a_new_reading_and_a_recheck(db, tmp_path):
    assert "still incomplete" in review(db, "close", QUESTION_ID)
    assert record(db)["reason"] == "a picture was not read"
    assert "incomplete -> consistent" in review(db, "close", PLACE_ID)
    reworded = tuple(replace(gap, reason="in other words") for gap in ASKED.exhibit.gaps[::-1])
    store(db, audit_of(replace(ASKED.exhibit, gaps=reworded)), tmp_path / "moved.pdf")
    assert rfaudit.recheck(db=db).changed == 0
    shown = record(db)
    assert (shown["status"], shown["gaps"], len(shown["closed_gaps"])) == ("consistent", [], 2)
    assert shown["questions"][0]["decision"]["reason"] == "Looked"
    assert all(decision["is_matched"] for decision in shown["decisions"])
    assert "consistent -> incomplete" in review(db, "undo", 2)


def test_an_unread_place_cannot_be_confirmed_nor_a_finding_closed(db, tmp_path):
    with pytest.raises(RfauditError, match="no finding to confirm"):
        review(db, "confirm", PLACE_ID)
    faulty = store(db, audit_of(exhibit_of(), b"other"), tmp_path / "other.pdf")
    with pytest.raises(RfauditError, match="is a finding"):
        review(db, "close", finding_ids(faulty)[0])


@pytest.mark.parametrize(
    ("kind", "status"),
    [(DecisionKind.CONFIRM, Status.FLAGGED), (DecisionKind.DISMISS, Status.CONSISTENT)],
)
def test_a_verdict_on_a_finding_holds_once_it_is_only_a_question(kind, status, monkeypatch):
    accused = audit_of(exhibit_of())
    [error] = errors_of(accused.assessment)
    name = finding_ids(accused)[accused.assessment.findings.index(error)]
    asked = Assessment(Status.INCOMPLETE, gaps=(Gap(1, QUESTION, suspected=error),))
    monkeypatch.setattr("rfaudit.pipeline.assess", lambda exhibit: asked)
    reviewed = decided(accused, kind, name)
    assert (reviewed.audit.assessment.status, reviewed.unmatched) == (status, ())


def test_closing_one_of_two_gaps_in_one_place_leaves_the_other_open_under_its_own_id():
    audit = audit_of(Exhibit(gaps=(Gap(1, "damaged"), Gap(1, "a picture"))))
    first, second = ids_of(audit).gaps
    reviewed = decided(audit, DecisionKind.DISMISS, first)
    assert [(each.gap_id, bool(each.verdict)) for each in reviewed.gaps] == [
        (second, False),
        (first, True),
    ]
    assert reviewed.audit.assessment.status is Status.INCOMPLETE


def test_a_place_that_has_grown_is_open_again():
    small, large = (audit_of(Exhibit(gaps=(Gap(1, "x", box=Box(0, 0, 50, y)),))) for y in (9, 90))
    reviewed = decided(large, DecisionKind.DISMISS, *ids_of(small).gaps)
    assert (reviewed.audit.assessment.status, len(reviewed.unmatched)) == (Status.INCOMPLETE, 1)


def test_closing_every_gap_of_a_file_without_an_evaluation_does_not_make_it_consistent():
    audit = audit_of(Exhibit(gaps=(Gap(1, "a scan"),)))
    assessment = decided(audit, DecisionKind.DISMISS, *ids_of(audit).gaps).audit.assessment
    assert assessment.status is Status.NOT_APPLICABLE
    assert "a reviewer closed" in assessment.reason
