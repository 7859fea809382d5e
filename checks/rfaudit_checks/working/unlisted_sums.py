"""A sum that prints only its total: the search for the rows that give it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations, islice

from rfaudit_checks.engine.by_method import FIELD_METHODS
from rfaudit_checks.working import printed
from rfaudit_checks.working.amounts import Amount, Link, Step
from rfaudit_checks.working.radios import radio_of
from rfaudit_checks.working.row import Row
from rfaudit_checks.working.terms import values_of
from rfaudit_warehouse.records import Figure, Qualifier, Role, Sum
from rfaudit_warehouse.units import dimension_of

MAX_COMBINATIONS = 20_000
MAX_UNLISTED_TERMS = 6
# With no more radios than this, and one row for each, a sum can only mean them all.
MAX_EVIDENT_RADIOS = 3
UNKNOWN_TERMS = "which rows are added"


def link_unlisted(stated: Sum, rows: list[Row]) -> tuple[Link | None, Sequence[Row]]:
    """The link, and the rows that it adds. If none give the total, each radio's worst is taken."""
    figure, dimension = stated.total, dimension_of(stated.total.unit)
    values = {row: found[0] for row in rows if (found := values_of(row, dimension))}
    squares = {row: _as_power(value, row) for row, value in values.items()}
    ranked = sorted(values, key=lambda row: -values[row].shown)
    worst = list({radio_of(row): row for row in reversed(ranked)}.values())
    adds_all = Qualifier.ALL_RADIOS in figure.qualifiers
    least_terms = min(len(worst), stated.named_radio_count)
    ways = (values, squares) if any(row.method in FIELD_METHODS for row in rows) else (values,)
    for chosen in islice(_groups(worst, ranked), MAX_COMBINATIONS):
        if len(chosen) < max(least_terms, 1):
            continue
        if adds_all and _technology_count(chosen) < _technology_count(worst):
            continue
        for terms in ways:
            if total := _total_that_gives(figure, [terms[row] for row in chosen]):
                return Link(Step.RATIO, figure, total, holds=True), chosen
    if len(worst) < 2:
        return None, ()
    has_few_rows = len(worst) == len(ranked) <= MAX_EVIDENT_RADIOS
    is_evident = adds_all or len(worst) in (2, least_terms) or has_few_rows
    total = Amount.total([values[row] for row in worst])
    lacking = None if is_evident else UNKNOWN_TERMS
    return Link(Step.RATIO, figure, total, holds=False, lacking=lacking), worst


def _as_power(share: Amount, row: Row) -> Amount:
    """Fields add by their squares. Adding them as they are is on the safe side."""
    is_amplitude = row.method in FIELD_METHODS and row.evaluation.first(Role.RATIO) is None
    return share.squared() if is_amplitude else share


def _technology_count(rows: Sequence[Row]) -> int:
    return len({row.evaluation.technology for row in rows})


def _total_that_gives(figure: Figure, values: list[Amount]) -> Amount | None:
    # Plain numbers rule out most groups, and are much cheaper to add than amounts.
    spans = [printed.result_span(figure), *(value.span for value in values)]
    reach = sum(span.high - span.low + printed.SLACK * abs(span.high) for span in spans)
    if abs(sum(value.shown for value in values) - printed.base_of(figure)) > reach:
        return None
    total = Amount.total(values)
    return total if total.explains(figure) else None


def _groups(worst: list[Row], ranked: list[Row]) -> Iterator[tuple[Row, ...]]:
    """Sets of rows that may transmit together, the likeliest first."""
    for size in range(min(len(worst), MAX_UNLISTED_TERMS), 1, -1):
        yield from combinations(worst, size)
    for size in range(2, min(len(ranked), MAX_UNLISTED_TERMS) + 1):
        for rows in combinations(ranked, size):
            cellular = [row for row in rows if row.evaluation.technology == "cellular"]
            yield rows if len({radio_of(row) for row in cellular}) == len(cellular) else ()
    if len(worst) == 1:
        yield (worst[0],)
