"""The examples of the checks across documents, through the whole reader."""

import pytest

from rfaudit_checks.across.compare import FILING_CHECKS
from rfaudit_checks.catalogue.manual import load_examples
from rfaudit_warehouse.records import Severity, Status
from tests.filing.building import files_of, filing_from, read, told

each_check = pytest.mark.parametrize("check", FILING_CHECKS, ids=lambda check: check.code)


@each_check
def test_passing_example(check):
    filing = filing_from(read(files_of(load_examples()[check.code].passing)))
    assert (filing.status, filing.findings) == (Status.CONSISTENT, ()), told(filing)
    assert check.is_note or check.kind in filing.compared.values()


@each_check
def test_failing_example(check):
    filing = filing_from(read(files_of(load_examples()[check.code].failing)))
    found = [(f.mismatch.code, f.severity) for f in filing.findings if not f.is_question]
    assert found == [(check.code, Severity.NOTE if check.is_note else Severity.ERROR)], told(filing)
