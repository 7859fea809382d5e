"""Gives a fault its severity, and lists the figures that are wrong only because of it."""

from __future__ import annotations

from dataclasses import replace

from rfaudit_checks.catalogue.check import Check, Fault
from rfaudit_checks.catalogue.outcome import claims_to_pass
from rfaudit_checks.working import printed
from rfaudit_checks.working.amounts import Amount
from rfaudit_checks.working.exhibit import Worked
from rfaudit_checks.working.row import Row
from rfaudit_checks.working.spelling import tidy
from rfaudit_checks.working.sums import WorkedSum
from rfaudit_warehouse.records import Direction, Figure, Finding, Role, Severity
from rfaudit_warehouse.units import from_base

_QUOTES = {Role.RESULT: Role.QUOTED_RESULT, Role.LIMIT: Role.QUOTED_LIMIT}


def finding_of(check: Check, fault: Fault, worked: Worked) -> Finding:
    figure, row = fault.figure, fault.row
    severity = _severity_of(check, fault, worked)
    finding = Finding(
        code=check.code,
        name=check.name,
        severity=severity,
        page=_page_of(fault),
        message=fault.message,
        citation=fault.citation or check.citation,
        figure=figure,
        working=fault.working,
        likely_cause=fault.cause,
        direction=fault.direction,
        changes_outcome=severity is Severity.CRITICAL,
        rests_on_unconfirmed_rule=fault.is_unconfirmed,
        evaluation_index=row.index if row else None,
        inputs=tuple(dict.fromkeys(fault.inputs)),
        inherited=() if check.is_note or figure is None else _inherited(figure, row, worked),
    )
    if figure is None or fault.expected is None:
        return finding
    return _with_expected(finding, fault.expected, figure)


def _severity_of(check: Check, fault: Fault, worked: Worked) -> Severity:
    if check.is_note:
        return Severity.NOTE
    return Severity.CRITICAL if fault.fails or _tips_outcome(fault, worked) else Severity.ERROR


def _page_of(fault: Fault) -> int:
    if fault.figure:
        return fault.figure.page
    return fault.row.evaluation.page if fault.row else fault.page


def _with_expected(finding: Finding, expected: Amount, figure: Figure) -> Finding:
    span = expected.span.hull(expected.shown).widen(printed.SLACK)
    return replace(
        finding,
        expected=_in_unit(expected.shown, figure),
        expected_low=_in_unit(span.low, figure),
        expected_high=_in_unit(span.high, figure),
    )


def _in_unit(base_value: float, figure: Figure) -> float | None:
    return tidy(from_base(base_value, figure.unit))


def _tips_outcome(fault: Fault, worked: Worked) -> bool:
    """Whether the row, or a sum that it is in, is over its limit once this is corrected."""
    row = fault.row
    if row is None or fault.direction is not Direction.UNDERSTATES:
        return False
    if row.fails and claims_to_pass(row, worked):
        return True
    sums = [total for total in worked.sums if any(row in term.rows[:1] for term in total.terms)]
    return any(total.fails_at(total.ratio) for total in sums)


def _inherited(figure: Figure, row: Row | None, worked: Worked) -> tuple[Figure, ...]:
    """The figures that follow rightly from the wrong one, or that repeat it."""
    links = row.links if row else []
    found = [link.figure for link in links if link.holds and figure in link.route.history]
    wrong = [figure, *found]
    if row:
        found += [quoted for source in wrong for quoted in _quotes_of(source, row)]
    for total in worked.sums:
        terms = _terms_repeating(wrong, row, total)
        if terms and total.holds:
            found += [*terms, total.total]
    return tuple(f for f in dict.fromkeys(found) if not printed.is_same_print(f, figure))


def _quotes_of(figure: Figure, row: Row) -> list[Figure]:
    quotes = row.evaluation.all(_QUOTES[figure.role]) if figure.role in _QUOTES else []
    return [quoted for quoted in quotes if printed.may_be_equal(quoted, figure)]


def _terms_repeating(wrong: list[Figure], row: Row | None, total: WorkedSum) -> list[Figure]:
    """`wrong` has the root error first, and then the row's figures that follow from it."""
    values = {figure.value for figure in wrong}
    terms = [(term.printed.value, term.rows[:1]) for term in total.terms if term.printed]
    return [
        figure
        for figure, rows in terms
        if figure is wrong[0] or (row in rows and figure.value in values)
    ]
