"""Three rows miss by one factor, which makes one finding. In format 1 they were three."""

from dataclasses import replace

import pytest

from rfaudit.review.apply import apply_decisions
from rfaudit_warehouse.decisions import Decision, DecisionKind, finding_ids
from rfaudit_warehouse.records import Status
from tests.report.exhibits import audit_of, errors_of, exhibit_of

ROWS = (
    ("802.11b", "2412", "14.00", "3.00", "20", "0.0997", "1.0"),
    ("802.11g", "2437", "13.00", "3.00", "20", "0.0792", "1.0"),
    ("802.11n", "2462", "12.00", "3.00", "20", "0.0629", "1.0"),
)
EXHIBIT = exhibit_of(rows=ROWS)
AUDIT = audit_of(EXHIBIT)


def verdict_on(audit, kind, number=1):
    [error] = errors_of(audit.assessment)
    name = finding_ids(audit)[audit.assessment.findings.index(error)]
    return Decision("", kind, name, "qa", "why", {"subject": error.message}, decision_id=number)


def verdict_on_row(index, kind):
    alone = audit_of(replace(EXHIBIT, evaluations=EXHIBIT.evaluations[index : index + 1]))
    return verdict_on(replace(alone, sha256=AUDIT.sha256), kind, index + 1)


def test_a_dismissal_of_the_merged_finding_holds_for_all_its_rows():
    reviewed = apply_decisions(AUDIT, [verdict_on(AUDIT, DecisionKind.DISMISS)])
    assert len(errors_of(reviewed.audit.assessment)) == 1
    assert reviewed.audit.assessment.status is Status.CONSISTENT


@pytest.mark.parametrize("index", range(len(ROWS)))
def test_a_dismissal_of_one_row_is_neither_lost_nor_spread(index):
    dismissal = verdict_on_row(index, DecisionKind.DISMISS)
    reviewed = apply_decisions(AUDIT, [dismissal])
    assert list(reviewed.verdicts.values()) == [dismissal]
    assert [each.figure.text for each in errors_of(reviewed.audit.assessment)] == [
        row[5] for row in ROWS
    ]
    assert reviewed.audit.assessment.status is Status.FLAGGED


def test_dismissals_of_every_row_still_clear_the_exhibit():
    log = [verdict_on_row(index, DecisionKind.DISMISS) for index in range(len(ROWS))]
    reviewed = apply_decisions(AUDIT, log)
    assert (reviewed.unmatched, reviewed.audit.assessment.status) == ((), Status.CONSISTENT)
