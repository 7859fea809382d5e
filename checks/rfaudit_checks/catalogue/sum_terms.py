"""The terms of a sum that match no row, or that are divided by the wrong limit."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from rfaudit_checks.catalogue.check import Fault, direction_of, of_row
from rfaudit_checks.working import printed
from rfaudit_checks.working.amounts import Amount, quotient
from rfaudit_checks.working.exhibit import Worked
from rfaudit_checks.working.misprints import misprint_of
from rfaudit_checks.working.radios import radio_of
from rfaudit_checks.working.row import Row
from rfaudit_checks.working.spelling import quote, spell
from rfaudit_checks.working.sum_limits import GENERAL_SAR_LIMITS_W_KG, is_sar_divisor
from rfaudit_checks.working.sums import WorkedSum
from rfaudit_checks.working.terms import values_for
from rfaudit_warehouse.records import Figure, Role, SumTerm
from rfaudit_warehouse.units import to_base


class _Candidate(NamedTuple):
    """What a stray term may have been meant to be."""

    value: Amount
    row: Row


def faults_of_terms(total: WorkedSum, worked: Worked) -> Iterator[Fault]:
    if miscopy := total.miscopied:
        yield _wrong_term(total, miscopy.term.value, miscopy.right, miscopy.row)
    for term in total.terms:
        if term.printed is None:
            continue
        if not term.rows:
            yield from _stray(total, term.printed, worked)
        elif term.printed.divisor:
            yield from _wrong_divisor(total, term.printed.divisor, term.rows)


def _stray(total: WorkedSum, term: SumTerm, worked: Worked) -> Iterator[Fault]:
    figure = term.value
    taken: set[Row] = set()
    for other in total.terms:  # two terms of one value stand for two rows
        taken.update([row for row in other.rows if row not in taken][:1])
    radios = {radio_of(row) for row in taken}
    left_out = [row for row in total.rows if radio_of(row) not in radios]
    rows = left_out or [row for row in total.rows if row not in taken]
    candidates = [_Candidate(values[0], row) for row in rows if (values := values_for(term, row))]
    misprinted = [candidate for candidate in candidates if misprint_of(figure, candidate.value)]
    has_spare_radio = bool(left_out and candidates)
    if misprinted:
        yield _wrong_term(total, figure, *_nearest(figure, misprinted))
    # Where there is a gap, its row may be among those that were not read.
    elif has_spare_radio and not worked.has_unread_results:
        yield _wrong_term(total, figure, *_nearest(figure, _worst_of_each_radio(candidates)))
    elif has_spare_radio or not _may_be_measured_sar(total, term):
        yield Fault(f"The term {quote(figure)} is in no row.", figure, lacking="where it is from")


def _may_be_measured_sar(total: WorkedSum, term: SumTerm) -> bool:
    is_over_sar_limit = term.divisor is not None and term.divisor.value in GENERAL_SAR_LIMITS_W_KG
    return total.is_sar(term.value) or is_over_sar_limit


def _worst_of_each_radio(candidates: list[_Candidate]) -> list[_Candidate]:
    rising = sorted(candidates, key=lambda candidate: candidate.value.shown)
    return list({radio_of(candidate.row): candidate for candidate in rising}.values())


def _nearest(figure: Figure, candidates: list[_Candidate]) -> _Candidate:
    stated = printed.base_of(figure)
    return min(candidates, key=lambda candidate: abs(candidate.value.shown - stated))


def _wrong_term(total: WorkedSum, figure: Figure, right: Amount, row: Row) -> Fault:
    stated = printed.base_of(figure)
    is_added = not total.miscopied and not any(term.divisor for term in total.stated.terms)
    corrected = printed.base_of(total.total) - stated + right.shown
    return Fault(
        f"The sum has a term of {quote(figure)} that matches no row; "
        f"the nearest{of_row(row)} is {spell(right.shown, figure.unit)}.",
        figure,
        expected=right,
        working=f"The row gives {right.text}",
        inputs=right.figures,
        cause=misprint_of(figure, right),
        direction=direction_of(stated, right.shown),
        fails=is_added and total.fails_at(quotient(corrected, total.limit)),
    )


def _wrong_divisor(total: WorkedSum, divisor: Figure, rows: tuple[Row, ...]) -> Iterator[Fault]:
    if is_sar_divisor(divisor.value, total):
        return
    accepted = _accepted_divisors(total, divisor, rows)
    if not accepted or any(amount.explains(divisor) for amount in accepted):
        return
    right = accepted[0]
    yield Fault(
        f"The sum divides the term{of_row(rows[0])} by {quote(divisor)}, "
        f"but its limit is {right.text}.",
        divisor,
        expected=right,
        working=f"The row's limit is {right.text}",
        cause=misprint_of(divisor, right),
        direction=direction_of(right.shown, printed.base_of(divisor)),
        fails=total.fails_at(total.ratio),
    )


def _accepted_divisors(total: WorkedSum, divisor: Figure, rows: tuple[Row, ...]) -> list[Amount]:
    """A bare divisor is in its row's unit or, where the total holds, in the base unit."""
    limits = [limit for row in rows for limit in _limits_with_units(row)]
    accepted = []
    for value, row_unit in limits:
        for unit in ("mW", "W") if row_unit.startswith("dB") else (row_unit,):
            number = value if divisor.unit else value / to_base(1, unit)
            accepted.append(Amount.constant(number, spell(value, unit)))
    if total.holds:
        accepted += [Amount.constant(value, "") for value, _ in limits]
    return accepted


def _limits_with_units(row: Row) -> Iterator[tuple[float, str]]:
    """The engine's limit and the printed one in the base unit, each with the unit of the row."""
    for figure in row.evaluation.all(Role.LIMIT) or row.evaluation.all(Role.RESULT):
        if row.limit_check.value is not None:
            yield row.limit_check.value, figure.unit
        if figure.role is Role.LIMIT:
            yield printed.base_of(figure), figure.unit
