import json

import pytest

from rfaudit.errors import RfauditError
from rfaudit_warehouse.decisions import finding_ids
from rfaudit_warehouse.records import Role, Status
from tests.report.exhibits import (
    CLEAN_ROWS,
    add_file,
    audit_of,
    errors_of,
    exhibit_of,
    run,
    store,
    stored,
    with_figures,
)


@pytest.fixture
def db(tmp_path):
    return tmp_path / "audit.duckdb"


@pytest.fixture
def audit(db, tmp_path):
    return add_file(db, tmp_path / "exhibit.pdf")


@pytest.fixture
def finding(audit):
    return finding_ids(audit)[audit.assessment.findings.index(errors_of(audit.assessment)[0])]


def listed(db, *arguments):
    output = run("review", *arguments, "--db", db, "--format", "jsonl")
    return [json.loads(line) for line in output.splitlines()]


def test_dismiss_and_undo_are_both_logged_with_who_and_when(db, audit, finding):
    output = run("review", "dismiss", finding, "--reason", "See letter", "--by", "qa", "--db", db)
    assert "flagged -> consistent" in output
    assert "consistent -> flagged" in run("review", "undo", 1, "--by", "lead", "--db", db)
    log = listed(db, "list")
    assert [(row["action"], row["state"], row["reviewer"], row["reason"]) for row in log] == [
        ("dismiss", "undone", "qa", "See letter"),
        ("undo", None, "lead", ""),
    ]
    assert log[0]["decided_at"].endswith("+00:00")
    for number, problem in [(1, "already undone"), (2, "is an undo"), (3, "no decision 3")]:
        with pytest.raises(RfauditError, match=problem):
            run("review", "undo", number, "--db", db)


def test_a_correction_is_asked_for_and_survives_a_new_reading(db, audit, tmp_path):
    figures = listed(db, "figures", tmp_path / "exhibit.pdf")
    power = next(row["figure_id"] for row in figures if row["as_read"] == "14.00 dBm")
    output = run("review", "correct", power, "--db", db, answers="\ufeff24,00\nSmudged\n")
    assert "Corrected to 24.00 dBm" in output
    add_file(db, tmp_path / "exhibit.pdf")
    after = stored(db, audit).audit
    assert (after.assessment.status, after.exhibit) == (Status.CONSISTENT, audit.exhibit)


def test_an_input_is_supplied_to_one_row_or_to_all(db, tmp_path):
    exhibit = with_figures(exhibit_of(), lambda f: None if f.role is Role.DISTANCE else f)
    audit = store(db, audit_of(exhibit), tmp_path / "gone.pdf")

    def distances():
        return [each.distance_cm for each in stored(db, audit).audit.assessment.recomputations]

    common = ("--reason", "Manual", "--db", db)
    output = run("review", "supply", "2zzab-x1", "distance", "--value", "25 cm", *common)
    assert (distances(), "limit: 2 of 2" in output) == ([25, 25], True)
    row = listed(db, "figures", "2ZZAB-X1")[0]["row_id"]
    output = run("review", "supply", row, "distance", "--value", "0,3 m", *common)
    assert (distances(), "limit: 1 of 2" in output) == ([30, 25], True)


@pytest.mark.parametrize(
    ("arguments", "problem"),
    [
        (["dismiss", "0123456789ab"], "No finding"),
        (["dismiss", "2ZZAB-X1"], "No finding"),
        (["correct", "0123456789-v012345"], "No figure"),
        (["supply", "0123456789-r012345", "gain"], "No row"),
        (["supply", "2ZZAB-X1", "gain"], "prints the gain"),
        (["supply", "2ZZAB-X9", "gain"], "no exhibit 2ZZAB-X9"),
        (["supply", "2ZZAB-X1", "loss"], "use --value"),
        (["supply", "2ZZAB-X1", "loss", "--value", "1dB", "--reason", " "], "needs a reason"),
        (["supply", "2ZZAB-X1", "loss", "--value", "1dB", "--reason", "M\udcfcller"], "encoding"),
    ],
)
def test_a_refused_decision_records_nothing(db, audit, arguments, problem):
    with pytest.raises(RfauditError, match=problem):
        run("review", *arguments, "--db", db)
    assert not stored(db, audit).decisions


def test_an_fcc_id_with_two_exhibits_is_not_guessed_at(db, audit, tmp_path):
    add_file(db, tmp_path / "second.pdf", CLEAN_ROWS)
    with pytest.raises(RfauditError, match=f"several exhibits.*{audit.sha256[:10]}"):
        run("review", "supply", "2ZZAB-X1", "loss", "--db", db)


def test_a_reason_stays_text_in_the_terminal_and_in_csv(db, finding):
    reason = "=1+1 \x1b[2J [red]x"
    output = run("review", "confirm", finding, "--reason", reason, "--db", db)
    assert r"=1+1 \x1b[2J [red]x" in output
    assert r",'=1+1 \x1b[2J [red]x," in run("review", "list", "--db", db, "--format", "csv")
