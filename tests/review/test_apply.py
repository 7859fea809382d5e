from dataclasses import replace

import pytest

from rfaudit.review.anchors import Target, figure_anchor, row_anchor
from rfaudit.review.apply import apply_decisions
from rfaudit.review.entries import corrected_entry, supplied_entry
from rfaudit.review.history import State, history
from rfaudit_warehouse.decisions import Decision, DecisionKind, finding_ids
from rfaudit_warehouse.records import (
    Assessment,
    Box,
    Exhibit,
    Origin,
    Role,
    Severity,
    Status,
    Sum,
    SumTerm,
)
from tests.report.exhibits import CLEAN_ROWS, audit_of, errors_of, exhibit_of, with_figures

FAULTY, CLEAN = exhibit_of(), exhibit_of(rows=CLEAN_ROWS)
NO_DISTANCE = with_figures(CLEAN, lambda figure: None if figure.role is Role.DISTANCE else figure)


def decision(kind, target, entry=None):
    return Decision("", kind, target, "qa", "why", {"entry": entry._asdict()} if entry else {})


def numbered(*log):
    return [replace(each, decision_id=number) for number, each in enumerate(log, 1)]


def verdict(kind, exhibit=FAULTY):
    audit = audit_of(exhibit)
    index = audit.assessment.findings.index(errors_of(audit.assessment)[0])
    return decision(kind, finding_ids(audit)[index])


def correction(role, text, exhibit=FAULTY):
    row = exhibit.evaluations[0]
    target = Target(figure_anchor(row.first(role), row.label), role)
    return decision(DecisionKind.CORRECT, target.to_text(), corrected_entry(text, row.first(role)))


def supply(role, text, row=None):
    target = Target(row and row_anchor(row), role)
    return decision(DecisionKind.SUPPLY, target.to_text(), supplied_entry(text, role))


def reviewed(exhibit, *log):
    return apply_decisions(audit_of(exhibit), numbered(*log))


def values(result, role):
    figures = (row.first(role) for row in result.exhibit.evaluations)
    return [figure and figure.value for figure in figures]


def shifted(figure):
    return replace(figure, box=Box(*(edge + 1.5 for edge in figure.box)))


def test_a_dismissed_finding_stays_but_sets_no_status():
    result = reviewed(FAULTY, verdict(DecisionKind.DISMISS))
    assert result.audit.assessment.status is Status.CONSISTENT
    assert result.audit.assessment.findings == audit_of(FAULTY).assessment.findings
    assert [each.kind for each in result.verdicts.values()] == [DecisionKind.DISMISS]


def test_a_later_verdict_replaces_an_earlier_one():
    log = numbered(verdict(DecisionKind.DISMISS), verdict(DecisionKind.CONFIRM))
    result = apply_decisions(audit_of(FAULTY), log)
    assert result.audit.assessment.status is Status.FLAGGED
    assert [entry.state for entry in history(log, result)] == [State.REPLACED, State.IN_FORCE]


def test_an_undo_restores_the_stored_assessment():
    log = numbered(correction(Role.RESULT, "0.00997"), decision(DecisionKind.UNDO, "1"))
    corrected = apply_decisions(audit_of(FAULTY), log[:1]).audit
    assert apply_decisions(corrected, log).audit == audit_of(FAULTY)


def test_a_correction_is_kept_apart_from_what_was_read():
    scanned = with_figures(FAULTY, lambda figure: replace(figure, is_ocr=True))
    result = reviewed(scanned, correction(Role.POWER, "24,0 dBm"))
    power = result.exhibit.evaluations[0].first(Role.POWER)
    assert (power.value, power.step, power.origin, power.is_ocr) == (24, 0.1, "reviewer", False)
    assert result.as_read[power].value == 14
    assert result.audit.exhibit == scanned
    assert result.audit.assessment.status is Status.CONSISTENT


def test_a_correction_reaches_every_use_of_the_printed_figure():
    first = CLEAN.evaluations[0]
    shared = with_figures(CLEAN, lambda f: first.first(f.role) if f.role is Role.GAIN else f)
    term = replace(first.first(Role.RESULT), role=Role.SUM_TERM)
    total = replace(term, role=Role.SUM_TOTAL, box=Box(1, 1, 9, 9))
    shared = replace(shared, sums=(Sum(1, "", (SumTerm(term),), total),))
    log = correction(Role.GAIN, "5", shared), correction(Role.RESULT, "0.02", shared)
    result = reviewed(shared, *log)
    assert values(result, Role.GAIN) == [5, 5]
    [corrected_sum] = result.exhibit.sums
    assert (corrected_sum.terms[0].value.value, corrected_sum.total) == (0.02, total)


def test_a_correction_leaves_an_equal_figure_elsewhere_alone():
    assert values(reviewed(FAULTY, correction(Role.DISTANCE, "25")), Role.DISTANCE) == [25, 20]


def test_targets_survive_a_reading_with_other_boxes_labels_and_order():
    rows = with_figures(FAULTY, shifted).evaluations[::-1]
    reread = replace(FAULTY, evaluations=tuple(replace(row, label="WLAN") for row in rows))
    log = correction(Role.POWER, "24 dBm"), supply(Role.LOSS, "1 dB", FAULTY.evaluations[0])
    result = reviewed(reread, *log)
    assert (values(result, Role.POWER), values(result, Role.LOSS)) == ([8, 24], [None, 1])
    assert not result.unmatched


def test_a_correction_holds_when_its_place_is_read_as_another_number():
    reread = with_figures(FAULTY, lambda f: replace(f, value=11.0) if f.value == 14 else f)
    assert values(reviewed(reread, correction(Role.POWER, "24")), Role.POWER) == [24, 8]


def test_a_correction_never_moves_to_a_twin():
    twin = replace(FAULTY.evaluations[1], label=FAULTY.evaluations[0].label)
    result = reviewed(replace(FAULTY, evaluations=(twin,)), correction(Role.DISTANCE, "25"))
    assert values(result, Role.DISTANCE) == [20]
    assert [each.decision_id for each in result.unmatched] == [1]


def test_a_verdict_on_a_finding_that_is_gone_is_unmatched():
    log = numbered(verdict(DecisionKind.CONFIRM), correction(Role.RESULT, "0.00997"))
    result = apply_decisions(audit_of(FAULTY), log)
    assert [entry.state for entry in history(log, result)] == [State.UNMATCHED, State.IN_FORCE]


def test_a_dismissal_does_not_hide_a_finding_that_has_become_critical():
    result = reviewed(FAULTY, verdict(DecisionKind.DISMISS), correction(Role.POWER, "44.00"))
    assert Severity.CRITICAL in [finding.severity for finding in result.audit.assessment.findings]
    assert result.audit.assessment.status is Status.FLAGGED


def test_a_supplied_input_completes_the_exhibit():
    assert audit_of(NO_DISTANCE).assessment.status is Status.INCOMPLETE
    result = reviewed(NO_DISTANCE, supply(Role.DISTANCE, "200 mm"))
    assert result.audit.assessment.status is Status.CONSISTENT


def test_a_supplied_input_replaces_an_assumed_one_but_never_a_printed_one():
    def assumed(figure):
        return replace(figure, origin=Origin.ASSUMED, box=None) if figure.text == "20" else figure

    result = reviewed(with_figures(CLEAN, assumed), supply(Role.DISTANCE, "30 cm"))
    assert [len(row.all(Role.DISTANCE)) for row in result.exhibit.evaluations] == [1, 1]
    assert values(result, Role.DISTANCE) == [30, 20]


def test_a_supplied_input_is_unmatched_once_the_reader_finds_it():
    result = reviewed(CLEAN, supply(Role.DISTANCE, "30 cm", NO_DISTANCE.evaluations[0]))
    assert (result.exhibit, len(result.unmatched)) == (CLEAN, 1)


@pytest.mark.parametrize("made", [verdict(DecisionKind.DISMISS), correction(Role.POWER, "24")])
def test_an_unreadable_file_stays_unreadable_and_keeps_its_decisions(made):
    audit = replace(audit_of(Exhibit()), assessment=Assessment(Status.UNREADABLE, "too large"))
    result = apply_decisions(audit, numbered(made))
    assert (result.audit, len(result.unmatched)) == (audit, 1)
