"""The terms of a simultaneous-transmission sum, and what a row can give to one."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

from rfaudit_checks.engine.by_method import FIELD_METHODS
from rfaudit_checks.engine.kdb_exclusion import STEP_A_MAX_DISTANCE_MM
from rfaudit_checks.working import printed
from rfaudit_checks.working.amounts import Amount
from rfaudit_checks.working.constants import (
    ESTIMATED_SAR_DIVISORS,
    FAR_SAR_ESTIMATES_W_KG,
    SOLVED_METHODS,
)
from rfaudit_checks.working.row import Row
from rfaudit_checks.working.spelling import spell
from rfaudit_warehouse.records import Figure, Method, Role, SumTerm
from rfaudit_warehouse.units import MM_PER_CM, Dimension, dimension_of, to_base

# A whole divisor up to this is a limit such as 1 or 3, and has no hidden digits.
MAX_EXACT_DIVISOR = 10
# Rows that miss a term equally to this many decimals are tied.
_TIE_DECIMALS = 12


@dataclass(frozen=True, slots=True)
class Term:
    printed: SumTerm | None  # None where only the total is printed
    rows: tuple[Row, ...]  # those that it can stand for


def _loosely(figure: Figure) -> Amount:
    """As a rounded number, even if it looks chosen."""
    return Amount.given(figure, printed.around(figure, figure.step / 2))


def results_of(row: Row) -> list[Amount]:
    """As printed, as worked and as corrected. A distance or a gain cannot be added."""
    if row.result is None or row.method in SOLVED_METHODS:
        return []
    if row.worked is None:
        return [_loosely(row.result)]
    return [_loosely(row.result), row.worked, row.worked.corrected()]


def shares_of(row: Row) -> list[Amount]:
    """The row's share of its limit: as printed, and as its printed figures give it."""
    shares = list(_plain_shares(row))
    if row.method in FIELD_METHODS:
        shares += [share.squared() for share in shares]
    return shares


def first_share_of(row: Row) -> Amount | None:
    return next(_plain_shares(row), None)


def _plain_shares(row: Row) -> Iterator[Amount]:
    yield from map(_loosely, row.evaluation.all(Role.RATIO))
    limits = [printed.base_of(figure) for figure in row.evaluation.all(Role.LIMIT)]
    limits += filter(None, [row.limit_check.value])
    for result in results_of(row):
        for limit in limits:
            share = result.over(Amount.constant(limit, "its limit"))
            yield replace(share, text=spell(share.shown, ""))


def values_of(row: Row, dimension: Dimension, *, is_divided: bool = False) -> list[Amount]:
    """What a term of this dimension may print for the row, the likeliest first."""
    if dimension is Dimension.SAR:
        return _estimated_sars(row)
    if dimension is Dimension.POWER:
        return _powers(row)
    if dimension is not Dimension.RATIO:
        is_own = row.result is not None and dimension_of(row.result.unit) is dimension
        return results_of(row) if is_own else []
    if is_divided:
        return _bare_results(row) + _bare_figures(row) + _powers(row) + _estimated_sars(row)
    return shares_of(row) + _bare_results(row) + _estimated_sars(row)


def values_for(term: SumTerm, row: Row) -> list[Amount]:
    kind = dimension_of(term.value.unit), term.divisor is not None
    if kind not in row.term_values:
        row.term_values[kind] = values_of(row, kind[0], is_divided=kind[1])
    return row.term_values[kind]


def _powers(row: Row) -> list[Amount]:
    return [stage.amount for stage in row.powers.stages]


def _estimated_sars(row: Row) -> list[Amount]:
    estimates = [_loosely(figure) for figure in row.evaluation.all(Role.ESTIMATED_SAR)]
    if row.is_exclusion_value:
        divisors = [Amount.constant(value, f"{value}") for value in ESTIMATED_SAR_DIVISORS]
        estimates += [result.over(divisor) for divisor in divisors for result in results_of(row)]
    elif row.method is Method.KDB_SAR_EXCLUSION and _is_beyond_step_a(row):
        estimates += [Amount.constant(value, f"{value}") for value in FAR_SAR_ESTIMATES_W_KG]
    return estimates


def _is_beyond_step_a(row: Row) -> bool:
    return MM_PER_CM * (row.distance_cm or 0) > STEP_A_MAX_DISTANCE_MM


def _bare_results(row: Row) -> list[Amount]:
    """A term without a unit may be in any unit that the row prints."""
    units = [figure.unit for figure in row.evaluation.all(Role.RESULT)]
    return [_counted_in(unit, result) for unit in units for result in results_of(row)]


def _counted_in(unit: str, amount: Amount) -> Amount:
    return amount.through(lambda value: value / to_base(1, unit))


def _bare_figures(row: Row) -> list[Amount]:
    return [
        _loosely(replace(figure, unit=""))
        for figure in row.evaluation.figures
        if dimension_of(figure.unit) in (Dimension.POWER, Dimension.SAR)
        or figure.role is Role.RATIO
    ]


def rows_for(term: SumTerm, rows: list[Row]) -> tuple[Row, ...]:
    """The rows that the term can stand for, the closest first."""
    figure, wanted = term.value, printed.base_of(term.value)
    for row in rows:
        if any(printed.is_same_print(figure, own) for own in row.evaluation.figures):
            return (row,)
    misses = {}
    for row in rows:
        if near := [value for value in values_for(term, row) if value.explains(figure)]:
            misses[row] = round(min(abs(value.shown - wanted) for value in near), _TIE_DECIMALS)
    return tuple(sorted(misses, key=lambda row: (misses[row], -(row.ratio or 0))))


def quotient_of(term: SumTerm) -> Amount:
    """What the term adds to the total."""
    value, divisor = term.value, term.divisor
    if divisor is None:
        return _loosely(value)
    if bool(divisor.unit) != bool(value.unit):
        value, divisor = replace(value, unit=""), replace(divisor, unit="")
    below = _loosely(divisor)
    if divisor.value.is_integer() and divisor.value <= MAX_EXACT_DIVISOR:
        below = replace(below, span=printed.around(divisor, 0))
    return _loosely(value).over(below)
