import datetime
from dataclasses import replace

import pytest

import rfaudit
from rfaudit.research.diff import compare
from rfaudit_warehouse import records as r
from rfaudit_warehouse.decisions import Decision, DecisionKind, finding_ids
from rfaudit_warehouse.provenance import StoredAudit
from rfaudit_warehouse.records import Role, Status
from tests.warehouse.builders import VERSIONS, empty_audit, figure, sha, store
from tests.warehouse.command_line import run


def row(label, result, power=14.0, mhz=2412, page=2):
    figures = (
        figure(Role.FREQUENCY, mhz, "MHz"),
        figure(Role.POWER, power, "dBm"),
        figure(Role.RESULT, result, "mW/cm2"),
    )
    return r.Evaluation(r.Method.FCC_MPE, page, label, figures)


def audit(name, *rows, wrong=(), gaps=(), sums=(), year=2020, fcc_id="ZZA-1"):
    findings = tuple(
        r.Finding(
            *("AR09", "result", r.Severity.ERROR, 2, f"{rows[index].label} is wrong.", ""),
            figure=rows[index].first(Role.RESULT),
            evaluation_index=index,
        )
        for index in wrong
    )
    status = Status.FLAGGED if wrong else Status.INCOMPLETE if gaps else Status.CONSISTENT
    recomputed = (r.Recomputation(recomputed=1),) * len(rows)
    identity = r.Identity(fcc_id, report_date=datetime.date(year, 1, 1))
    return r.Audit(
        sha(name),
        r.Exhibit(identity, 3, rows, sums),
        r.Assessment(status, None, recomputed, findings, gaps),
    )


def changes(a, b, decisions_a=(), decisions_b=()):
    sides = (StoredAudit(x, 1, VERSIONS, (), d) for x, d in ((a, decisions_a), (b, decisions_b)))
    return [change[:4] for change in compare(*sides).changes]


def kinds(*arguments, **decisions):
    return [kind for kind, *_ in changes(*arguments, **decisions) if kind.startswith("finding")]


def test_a_resubmission_shows_figures_changed_and_findings_fixed_new_and_remaining():
    a = audit("a", row("b", 0.1), row("g", 0.2), row("n", 0.3), row("BT", 0.4), wrong=[0, 2])
    b = audit("b", row("n", 0.3), row("b", 0.01), row("g", 0.2, power=15.0), wrong=[0, 2])
    error = "AR09 result (error)"
    assert changes(a, b) == [
        ("finding_new", error, None, "g is wrong."),
        ("finding_remains", error, "n is wrong.", "n is wrong."),
        ("finding_fixed", error, "b is wrong.", None),
        ("figure_changed", "b 2412 MHz fcc_mpe: result", "0.1 mW/cm2", "0.01 mW/cm2"),
        ("figure_changed", "g 2412 MHz fcc_mpe: power", "14 dBm", "15 dBm"),
        ("row_removed", "BT 2412 MHz fcc_mpe", "0.4 mW/cm2", None),
    ]


def test_rows_that_only_move_or_are_renamed_are_no_change():
    a = audit("a", row("b", 0.1), row("b", 0.2), row("BLE", 0.3, mhz=2480))
    b = audit("b", row("Bluetooth LE", 0.3, mhz=2480), row("b", 0.2, page=3), row("B", 0.1))
    assert changes(a, b) == []


def test_a_renamed_row_is_matched_by_the_figures_printed_in_it():
    def named(label, technology, quoted_cm):
        quoted = figure(Role.QUOTED_DISTANCE, quoted_cm, "cm", origin=r.Origin.SCOPE)
        plain = row(label, 0.1)
        return replace(plain, technology=technology, figures=(*plain.figures, quoted))

    assert changes(audit("a", named("WLAN", "wifi", 30)), audit("b", named("Main", None, 20))) == [
        ("figure_changed", "Main 2412 MHz fcc_mpe: quoted distance", "30 cm", "20 cm")
    ]


def test_a_channel_added_among_rows_of_one_name_shifts_nothing():
    a = audit("a", row("b", 0.1), row("b", 0.3, mhz=2462))
    b = audit("b", row("b", 0.1), row("b", 0.2, mhz=2437), row("b", 0.4, mhz=2462))
    assert [change[:2] for change in changes(a, b)] == [
        ("figure_changed", "b 2462 MHz fcc_mpe: result"),
        ("row_added", "b 2437 MHz fcc_mpe"),
    ]


def test_sums_verdicts_and_identity_are_compared():
    def total(value, claims_pass):
        return (r.Sum(2, "all", (), figure(Role.SUM_TOTAL, value), claims_pass=claims_pass),)

    a, b = audit("a", sums=total(1.2, False)), audit("b", sums=total(0.9, True), year=2021)
    assert changes(a, b) == [
        ("figure_changed", "sum all: verdict", "fail", "pass"),
        ("figure_changed", "sum all: sum total", "1.2", "0.9"),
        ("identity_changed", "report_date", "2020-01-01", "2021-01-01"),
    ]


def test_a_finding_is_not_fixed_by_going_unread():
    a = audit("a", row("b", 0.1), wrong=[0])
    on_its_page, elsewhere = (r.Gap(2, "unread"),), (r.Gap(3, "unread"),)
    assert kinds(a, audit("b", gaps=elsewhere)) == ["finding_unverified"]
    assert kinds(a, audit("b", row("b", 0.01), gaps=on_its_page)) == ["finding_unverified"]
    assert kinds(a, empty_audit("b", Status.NOT_APPLICABLE)) == ["finding_unverified"]
    assert kinds(a, audit("b", row("b", 0.01), gaps=elsewhere)) == ["finding_fixed"]


def test_a_dismissed_finding_is_neither_fixed_nor_new():
    a, b = (audit(name, row("b", 0.1), wrong=[0]) for name in "ab")
    in_a, in_b = (
        (Decision(x.sha256, DecisionKind.DISMISS, finding_ids(x)[0], ""),) for x in (a, b)
    )
    clean = audit("c", row("b", 0.01))
    assert kinds(a, clean, decisions_a=in_a) == kinds(clean, b, decisions_b=in_b) == []
    assert kinds(a, b, decisions_b=in_b) == ["finding_dismissed"]


@pytest.fixture(scope="module")
def db(tmp_path_factory):
    cover_letter = empty_audit("letter", Status.NOT_APPLICABLE)
    audits = [
        audit("new", row("b\x1b", 0.01), year=2021),
        audit("old", row("b\x1b", 0.1), wrong=[0]),
        replace(cover_letter, exhibit=r.Exhibit(r.Identity("ZZA-1"))),
        audit("other", row("b\x1b", 0.1), fcc_id="ZZB-1"),
        empty_audit("broken"),
    ]
    return store(tmp_path_factory.mktemp("diff") / "w.duckdb", audits)


def test_one_fcc_id_twice_means_its_two_latest_exhibits(db):
    result = rfaudit.diff("ZZA-1", "zza-1", db=db)
    assert (result.a.audit.sha256, result.b.audit.sha256) == (sha("old"), sha("new"))


def test_an_exhibit_with_no_other_version_is_not_compared_with_itself(db):
    with pytest.raises(rfaudit.RfauditError, match="only one version"):
        rfaudit.diff("ZZB-1", "ZZB-1", db=db)


def test_a_file_read_with_a_users_vocabulary_keeps_that_reading(tmp_path):
    audits = [audit(name, row("b", result)) for name, result in (("a", 0.1), ("b", 0.2))]
    db = store(tmp_path / "w.duckdb", audits)
    for name in "ab":
        (tmp_path / f"{name}.txt").write_text(name)
    result = rfaudit.diff(tmp_path / "a.txt", tmp_path / "b.txt", db=db)
    assert VERSIONS.vocabulary_sha256
    assert [result.a.audit, result.b.audit] == audits


def test_the_command_takes_hashes_and_fcc_ids(db):
    printed = run("diff", sha("old")[:8], sha("new"), "--db", db).out
    assert "Finding fixed\n  p. 2, AR09 result (error): b\\x1b is wrong." in printed
    assert "result: 0.1 mW/cm2 -> 0.01 mW/cm2" in printed
    records = run("diff", sha("old"), "ZZB-1", "--db", db, "--format", "jsonl").records
    assert records[0] == {
        "kind": "status",
        "subject": "exhibit",
        "before": "flagged",
        "after": "consistent",
        "page": None,
    }


@pytest.mark.parametrize(
    ("name", "message"),
    [("ZZA-1", sha("old")[:12]), ("none.pdf", "neither a file"), (sha("broken"), "unreadable")],
)
def test_a_name_must_give_one_readable_exhibit(db, name, message):
    with pytest.raises(rfaudit.RfauditError, match=message):
        rfaudit.diff(name, "ZZB-1", db=db)
