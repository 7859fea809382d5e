"""A sum that prints its terms: the routes to its total, and a term that was miscopied."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from rfaudit_checks.engine import kdb_exclusion
from rfaudit_checks.engine.by_method import FIELD_METHODS
from rfaudit_checks.engine.interval import Interval
from rfaudit_checks.engine.simultaneous import ONE_GRAM_SAR_DIVISOR, TEN_GRAM_SAR_DIVISOR
from rfaudit_checks.working.amounts import Amount
from rfaudit_checks.working.constants import (
    ONE_GRAM_SAR_LIMIT_W_KG,
    PERCENT,
)
from rfaudit_checks.working.row import Row
from rfaudit_checks.working.terms import Term, first_share_of, quotient_of, values_for
from rfaudit_warehouse.records import Figure, Method, Sum, SumTerm
from rfaudit_warehouse.units import Dimension, dimension_of, from_base, to_base

# What a lab may divide a whole sum of exclusion values or of SAR by, the likeliest first.
TOTAL_DIVISORS = (
    ONE_GRAM_SAR_DIVISOR,
    kdb_exclusion.ONE_GRAM_THRESHOLD,
    ONE_GRAM_SAR_LIMIT_W_KG,
    TEN_GRAM_SAR_DIVISOR,
)


class Miscopy(NamedTuple):
    """A term that is printed wrongly, although the total is right."""

    position: int
    term: SumTerm
    right: Amount
    row: Row


def routes_to_total(stated: Sum, terms: list[Term], rows: list[Row]) -> Iterator[Amount]:
    """The most direct one first."""
    figure, added = stated.total, _added(stated)
    is_share = dimension_of(figure.unit) is Dimension.RATIO
    is_divided = any(term.divisor for term in stated.terms)
    by_rows = _by_shares_of_rows(terms) if is_share else []
    if any(map(_has_dimension, stated.terms)):
        yield from by_rows
    if not is_share and not any(term.value.unit for term in stated.terms):
        yield added.through(lambda value: value * to_base(1, figure.unit))
    yield added
    if not is_divided:
        yield from by_rows
    if any(row.method in FIELD_METHODS for row in rows):
        yield Amount.total([quotient_of(term).squared() for term in stated.terms])
    if figure.unit == "%":
        yield added.through(lambda value: value * to_base(1, "%"))
    elif figure.value > 1:
        yield added.through(lambda value: value * PERCENT)
    if not is_divided and any(row.method is Method.KDB_SAR_EXCLUSION for row in rows):
        for divisor in TOTAL_DIVISORS:
            yield added.bracketed().over(Amount.constant(divisor, f"{divisor}"))


def _added(stated: Sum) -> Amount:
    figure, terms = stated.total, stated.terms
    added = Amount.total([quotient_of(term) for term in terms])
    if not any(term.divisor for term in terms) or figure.unit.startswith("dB"):
        return added
    # Each quotient may have been rounded to the digits of the total first.
    rounding = to_base(figure.step, figure.unit) * len(terms) / 2
    return replace(added, span=added.span + Interval(-rounding, rounding))


def _by_shares_of_rows(terms: list[Term]) -> list[Amount]:
    """One route, or none unless every term has a row with a share."""
    shares = [share for term in terms if term.rows and (share := first_share_of(term.rows[0]))]
    return [Amount.total(shares)] if len(shares) == len(terms) else []


def _has_dimension(term: SumTerm) -> bool:
    return dimension_of(term.value.unit) is not Dimension.RATIO and not term.divisor


def find_miscopy(stated: Sum, terms: list[Term], rows: list[Row]) -> Miscopy | None:
    """The first term that makes the total add up once a row's value is put in its place."""
    for position, term in enumerate(stated.terms):
        others = terms[:position] + terms[position + 1 :]
        if not all(other.rows for other in others):
            continue
        taken = {other.rows[0] for other in others if len(other.rows) == 1}
        rest = [quotient_of(other.printed) for other in others if other.printed]
        for row in rows:
            values = [] if row in taken else values_for(term, row)
            if values and _mends(values[0], term, rest, stated.total):
                return Miscopy(position, term, values[0], row)
    return None


def _mends(value: Amount, term: SumTerm, rest: list[Amount], total: Figure) -> bool:
    if value.explains(term.value):
        return False
    mended = replace(term.value, value=from_base(value.shown, term.value.unit))
    return Amount.total([*rest, quotient_of(replace(term, value=mended))]).explains(total)
