from dataclasses import replace

import pytest

from rfaudit.report.dossier import dossiers_of
from rfaudit.report.tables import recomputed_sums
from rfaudit_warehouse.provenance import StoredAudit, Versions
from rfaudit_warehouse.records import Figure, Role, Sum, SumTerm
from tests.report.exhibits import CLEAN_ROWS, audit_of, exhibit_of


def test_a_sum_is_shown_as_its_terms_add_up_and_not_as_printed():
    exhibit = exhibit_of(rows=CLEAN_ROWS)
    results = (row.first(Role.RESULT) for row in exhibit.evaluations)
    terms = tuple(SumTerm(replace(each, role=Role.SUM_TERM, unit="")) for each in results)
    total = Figure(Role.SUM_TOTAL, 0.5, "", "0.500", 0.001, 1, None)
    audit = audit_of(replace(exhibit, sums=(Sum(1, "Both bands", terms, total),)))
    [shown] = recomputed_sums(*dossiers_of(StoredAudit(audit, 1, Versions(1, 1))))
    assert shown.recomputed == "0.01197"  # 0.00997 + 0.0020
    assert shown.ratio == pytest.approx(0.01196, abs=1e-5)
