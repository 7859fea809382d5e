"""The rows of a sum: whether each is its radio's worst, and whether they may be added."""

from __future__ import annotations

from collections.abc import Iterator

from rfaudit_checks.catalogue.check import Fault, direction_of, of_row
from rfaudit_checks.working import printed
from rfaudit_checks.working.amounts import Amount, quotient
from rfaudit_checks.working.radios import is_same_radio
from rfaudit_checks.working.row import Row
from rfaudit_checks.working.spelling import quote, spell
from rfaudit_checks.working.sums import WorkedSum
from rfaudit_checks.working.terms import first_share_of
from rfaudit_warehouse.records import Direction, Figure
from rfaudit_warehouse.units import Dimension, dimension_of, to_base

SAME_SHARE_FACTOR = 1.02


def worse_rows_left_out(total: WorkedSum, summed: set[Row]) -> Iterator[Fault]:
    """`summed` holds the rows of all the exhibit's sums."""
    rows = {row for term in total.terms for row in term.rows}
    worse_rows = {row: _worse_row(row, total, summed) for row in rows}
    for term in total.terms:
        worse = [other for row in term.rows if (other := worse_rows[row])]
        if worse and len(worse) == len(term.rows):
            yield from _left_out(total, term.rows[0], worse[0])


def _is_alternative(row: Row, other: Row, total: WorkedSum) -> bool:
    """Another mode of the same radio, rightly worked under the same conditions."""
    conditions = (row.method, row.distance_cm, row.evaluation.tier)
    if (other.method, other.distance_cm, other.evaluation.tier) != conditions:
        return False
    return other.holds and is_same_radio(row, other, total.stated)


def _worse_row(row: Row, total: WorkedSum, summed: set[Row]) -> Row | None:
    if row.evaluation.technology is None and not row.evaluation.label:
        return None
    shares = {
        other: share
        for other in total.rows
        if _is_alternative(row, other, total) and (share := first_share_of(other))
    }
    is_two_radios = sum(any(other in shares for other in term.rows[:1]) for term in total.terms) > 1
    if row not in shares or is_two_radios:
        return None
    worst = max(shares, key=lambda other: shares[other].shown)
    best_summed = max(shares[other].span.high for other in shares if other in summed)
    return worst if shares[worst].span.low > best_summed * SAME_SHARE_FACTOR else None


def _left_out(total: WorkedSum, row: Row, worst: Row) -> Iterator[Fault]:
    taken, proper = first_share_of(row), first_share_of(worst)
    if taken is None or proper is None:
        return
    stated = printed.base_of(total.total)
    right = stated + (proper.shown - taken.shown) * total.limit
    text = f"{quote(total.total)} - {spell(taken.shown, '')} + {spell(proper.shown, '')}"
    yield Fault(
        f"The sum {quote(total.total)} takes {spell(taken.shown, '')}{of_row(row)} and leaves out "
        f"the same radio's {spell(proper.shown, '')}{of_row(worst)}, "
        f"which makes it {spell(right, total.total.unit)}.",
        total.total,
        expected=Amount.constant(right, text),
        working=f"{text} = {spell(right, total.total.unit)}",
        inputs=(*taken.figures, *proper.figures),
        direction=Direction.UNDERSTATES,
        fails=total.fails_at(quotient(right, total.limit)),
    )


def densities_added_across_limits(total: WorkedSum) -> Iterator[Fault]:
    figure = total.total
    rows = [term.rows[0] for term in total.terms if term.rows]
    limits = [row.limit_check.value for row in rows if row.limit_check.value]
    results = [row.result for row in rows if row.result and _is_density(row.result)]
    is_all_densities = len(total.terms) == len(limits) == len(results)
    if not total.link or len(total.terms) < 2 or not is_all_densities:
        return
    if max(limits) <= min(limits) * SAME_SHARE_FACTOR:
        return
    shares = Amount.total([share for row in rows if (share := first_share_of(row))])
    if _adds_above_limit(total, results, min(limits)) and not shares.explains(figure):
        yield Fault(
            f"The sum {quote(figure)} adds densities that have different limits; "
            f"as ratios they add up to {spell(shares.shown, '')}.",
            figure,
            expected=shares,
            working=f"{shares.text} = {spell(shares.shown, '')}",
            inputs=tuple(results),
            direction=direction_of(quotient(printed.base_of(figure), total.limit), shares.shown),
            fails=total.fails_at(total.ratio),
        )


def _is_density(figure: Figure) -> bool:
    return dimension_of(figure.unit) is Dimension.DENSITY


def _adds_above_limit(total: WorkedSum, densities: list[Figure], lowest_mw_cm2: float) -> bool:
    """Whether the total is their plain sum, and is held to more than the lowest limit."""
    scale = 1 if _is_density(total.total) else 1 / to_base(1, densities[0].unit)
    if total.limit <= lowest_mw_cm2 * scale * SAME_SHARE_FACTOR:
        return False
    added = Amount.total([Amount.given(density) for density in densities])
    return added.through(lambda value: value * scale).explains(total.total)
