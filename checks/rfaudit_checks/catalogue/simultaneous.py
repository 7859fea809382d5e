"""Simultaneous transmission: the sum over the radios that transmit together."""

from __future__ import annotations

from collections.abc import Iterator

from rfaudit_checks.catalogue.check import Fault, check, direction_of, of_row
from rfaudit_checks.engine.answer import is_within
from rfaudit_checks.working import printed
from rfaudit_checks.working.amounts import Amount, quotient
from rfaudit_checks.working.causes import likely_cause, misprint_of
from rfaudit_checks.working.exhibit import Worked
from rfaudit_checks.working.row import Row
from rfaudit_checks.working.spelling import quote, spell
from rfaudit_checks.working.sums import Term, WorkedSum, radio_of, shares_of, values_of
from rfaudit_warehouse.records import Direction, Figure, Method, Role
from rfaudit_warehouse.units import Dimension, dimension_of, to_base

_SUMS = "47 CFR 1.1307(b)(3)(ii)(B); KDB 447498 D01 v06 7.2"
SAME_SHARE_FACTOR = 1.02
SAR_LIMITS_W_KG = (1.6, 4.0, 8.0, 20.0)
SAR_DIVISORS = (1.6, 3, 4, 7.5, 18.75)


def _is_near_body(total: WorkedSum) -> bool:
    """Only then may its terms be SAR values."""
    return any(
        row.method is Method.KDB_SAR_EXCLUSION or row.evaluation.first(Role.ESTIMATED_SAR)
        for row in total.rows
    ) or not all(term.rows for term in total.terms)


def _is_over(total: WorkedSum, ratio: float | None) -> bool:
    is_over = ratio is not None and not is_within(ratio, 1 + printed.SLACK)
    return is_over and total.stated.claims_pass is not False


@check("SM01", "wrong-sum", _SUMS)
def wrong_sum(worked: Worked) -> Iterator[Fault]:
    """The total is not the sum of its terms."""
    for total in worked.sums:
        link, figure = total.link, total.total
        if link is None:
            message = f"The sum {quote(figure)} cannot be recomputed."
            yield Fault(message, figure, lacking="which rows are added")
        elif not link.holds:
            right = spell(link.route.shown, figure.unit)
            yield Fault(
                f"The simultaneous sum is printed as {quote(figure)}, but its terms give {right}.",
                figure,
                expected=link.route,
                working=f"{link.route.text} = {right}",
                inputs=link.route.figures,
                cause=likely_cause(link),
                direction=direction_of(printed.base_of(figure), link.route.shown),
                fails=_is_over(total, total.ratio),
                lacking=link.lacking,
            )


@check("SM02", "term-without-row", _SUMS)
def term_without_row(worked: Worked) -> Iterator[Fault]:
    """A term of the sum is not the result of any row, or is divided by another limit than its own.

    A measured SAR from another report is taken as given.
    """
    for total in worked.sums:
        if total.miscopied:
            yield _wrong_term(total, *total.miscopied)
        for term in total.terms:
            if term.printed is not None:
                yield from _wrong_divisor(total, term) if term.rows else _stray(total, term, worked)


def _stray(total: WorkedSum, term: Term, worked: Worked) -> Iterator[Fault]:
    assert term.printed is not None
    figure, divisor = term.printed.value, term.printed.divisor
    dimension = dimension_of(figure.unit)
    is_sar = (
        dimension is Dimension.SAR or total.limit == 1.6 or (divisor and divisor.value in (1.6, 4))
    )
    taken = {other.rows[0] for other in total.terms if other.rows}
    radios = {radio_of(row) for row in taken}
    left_out = [row for row in total.rows if radio_of(row) not in radios]
    is_divided = divisor is not None
    candidates = [
        (values[0], row)
        for row in left_out or [row for row in total.rows if row not in taken]
        if (values := values_of(row, dimension, is_divided=is_divided))
    ]
    misprinted = [pair for pair in candidates if misprint_of(figure, pair[0])]
    if is_sar and not (misprinted or (left_out and candidates)):
        return
    # Its row may be among those that were not read.
    if not (misprinted or (left_out and candidates and not worked.exhibit.gaps)):
        yield Fault(f"The term {quote(figure)} is in no row.", figure, lacking="where it is from")
        return
    worst = {
        radio_of(row): (value, row) for value, row in sorted(candidates, key=lambda p: p[0].shown)
    }
    stated = printed.base_of(figure)
    right, row = min(misprinted or worst.values(), key=lambda pair: abs(pair[0].shown - stated))
    yield _wrong_term(total, figure, right, row)


def _wrong_term(total: WorkedSum, figure: Figure, right: Amount, row: Row) -> Fault:
    stated = printed.base_of(figure)
    is_added = not total.miscopied and not any(term.divisor for term in total.stated.terms)
    return Fault(
        f"The sum has a term of {quote(figure)} that matches no row; "
        f"the nearest{of_row(row)} is {spell(right.shown, figure.unit)}.",
        figure,
        expected=right,
        working=f"The row gives {right.text}",
        inputs=right.figures,
        cause=misprint_of(figure, right),
        direction=direction_of(stated, right.shown),
        fails=is_added
        and _is_over(
            total, quotient(printed.base_of(total.total) - stated + right.shown, total.limit)
        ),
    )


def _wrong_divisor(total: WorkedSum, term: Term) -> Iterator[Fault]:
    divisor = term.printed.divisor if term.printed else None
    if divisor is None or (divisor.value in SAR_DIVISORS and _is_near_body(total)):
        return
    limits = [
        (value, figure.unit)
        for row in term.rows
        for figure in row.evaluation.all(Role.LIMIT) or row.evaluation.all(Role.RESULT)
        for value in (
            row.ruling.value,
            printed.base_of(figure) if figure.role is Role.LIMIT else None,
        )
        if value is not None
    ]
    amounts = [
        Amount.constant(value if divisor.unit else value / to_base(1, shown), spell(value, shown))
        for value, unit in limits
        for shown in ((unit,) if not unit.startswith("dB") else ("mW", "W"))
    ]
    if total.link and total.link.holds:
        amounts += [Amount.constant(value, "") for value, _ in limits]
    if amounts and not any(amount.explains(divisor) for amount in amounts):
        right = amounts[0]
        yield Fault(
            f"The sum divides the term{of_row(term.rows[0])} by {quote(divisor)}, "
            f"but its limit is {right.text}.",
            divisor,
            expected=right,
            working=f"The row's limit is {right.text}",
            cause=misprint_of(divisor, right),
            direction=direction_of(right.shown, printed.base_of(divisor)),
            fails=_is_over(total, total.ratio),
        )


def _printed_share(row: Row) -> Amount | None:
    return next(iter(shares_of(row)), None)


@check("SM03", "worst-row-left-out", _SUMS)
def worst_row_left_out(worked: Worked) -> Iterator[Fault]:
    """A radio enters the sum with a lower row than its worst, and no other sum has that row.

    All cellular bands count as one radio. So do the Wi-Fi bands, unless the sum names a band.
    """
    summed = {row for total in worked.sums for term in total.terms for row in term.rows}
    for total in worked.sums:
        if total.link is None or not total.link.holds:
            continue
        rows = {row for term in total.terms for row in term.rows}
        worse_rows = {row: _worse_row(row, total, summed) for row in rows}
        for term in total.terms:
            worse = [worse_rows[row] for row in term.rows]
            if not worse or not all(worse) or worse[0] is None:
                continue
            yield from _left_out(total, term.rows[0], worse[0])


def _worse_row(row: Row, total: WorkedSum, summed: set[Row]) -> Row | None:
    if row.evaluation.technology is None and not row.evaluation.label:
        return None
    shares = {
        other: share
        for other in total.rows
        if total.is_same_radio(row, other)
        and (other.method, other.distance_cm, other.evaluation.tier)
        == (row.method, row.distance_cm, row.evaluation.tier)
        and (share := _printed_share(other))
        and all(link.holds for link in other.links)
    }
    is_two_radios = sum(any(other in shares for other in term.rows[:1]) for term in total.terms) > 1
    if row not in shares or is_two_radios:
        return None
    worst = max(shares, key=lambda other: shares[other].shown)
    best_summed = max(shares[other].span.high for other in shares if other in summed)
    return worst if shares[worst].span.low > best_summed * SAME_SHARE_FACTOR else None


def _left_out(total: WorkedSum, row: Row, worst: Row) -> Iterator[Fault]:
    taken, proper = _printed_share(row), _printed_share(worst)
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
        fails=_is_over(total, quotient(right, total.limit)),
    )


@check("SM04", "densities-across-limits", _SUMS)
def densities_across_limits(worked: Worked) -> Iterator[Fault]:
    """Densities that have different limits are added as they are, and not as ratios.

    That is accepted where the total is held to the lowest of the limits.
    """
    for total in worked.sums:
        rows = [term.rows[0] for term in total.terms if term.rows]
        limits = [row.ruling.value for row in rows if row.ruling.value]
        results = [
            row.result
            for row in rows
            if row.result and dimension_of(row.result.unit) is Dimension.DENSITY
        ]
        if (
            not total.link
            or len(total.terms) < 2
            or not len(total.terms) == len(limits) == len(results)
        ):
            continue
        unit = (
            total.total.unit
            if dimension_of(total.total.unit) is Dimension.DENSITY
            else results[0].unit
        )
        added = Amount.total([Amount.given(result) for result in results])
        scale = 1 if unit == total.total.unit else 1 / to_base(1, unit)
        shares = Amount.total([shares_of(row)[0] for row in rows])
        is_added = added.through(lambda value, scale=scale: value * scale).explains(total.total)  # type: ignore[misc]
        is_lowest = total.limit <= min(limits) * scale * SAME_SHARE_FACTOR or (
            total.stated.limit is None
            and scale == 1
            and total.total.unit
            and max(limits) == min(limits)
        )
        if (
            is_added
            and not is_lowest
            and max(limits) > min(limits) * SAME_SHARE_FACTOR
            and not shares.explains(total.total)
        ):
            yield Fault(
                f"The sum {quote(total.total)} adds densities that have different limits; "
                f"as ratios they add up to {spell(shares.shown, '')}.",
                total.total,
                expected=shares,
                working=f"{shares.text} = {spell(shares.shown, '')}",
                inputs=tuple(results),
                direction=direction_of(
                    quotient(printed.base_of(total.total), total.limit), shares.shown
                ),
                fails=_is_over(total, total.ratio),
            )


@check("SM05", "sum-over-limit", _SUMS)
def sum_over_limit(worked: Worked) -> Iterator[Fault]:
    """The sum is above 1, or a sum of SAR above its limit, and the exhibit does not say so."""
    for total in worked.sums:
        figure, limit = total.total, total.stated.limit
        is_share = dimension_of(figure.unit) is Dimension.RATIO
        if (
            total.link is None
            or not total.link.holds
            or not (limit or is_share or figure.unit == "W/kg")
        ):
            continue
        is_percent = (
            is_share
            and not figure.unit
            and total.limit == 1
            and figure.value > 1
            and total.ratio is not None
            and total.ratio < 1
        )
        if (
            not is_percent
            and not _right_limit(total)
            and _is_over(total, quotient(printed.base_of(figure), total.limit))
        ):
            yield Fault(
                f"The simultaneous sum is {quote(figure)}, "
                f"above its limit of {spell(total.limit, figure.unit)}.",
                figure,
                working=f"{total.link.route.text} = {quote(figure)}",
                inputs=total.link.route.figures,
                fails=True,
            )


def _right_limit(total: WorkedSum) -> float | None:
    """None unless the printed limit is wrong."""
    limit = total.stated.limit
    if limit is None:
        return None
    value, dimension = printed.base_of(limit), dimension_of(limit.unit)
    if dimension is Dimension.SAR:
        return None if value in SAR_LIMITS_W_KG else SAR_LIMITS_W_KG[0]
    own = [
        f.value
        for term in total.terms
        for row in term.rows
        for f in row.evaluation.all(Role.LIMIT)
        if term.printed is None
        or (
            row.result and row.result.value == term.printed.value.value and not term.printed.divisor
        )
    ]
    is_usual = value in (1, 100, *own, *(SAR_DIVISORS if _is_near_body(total) else ()))
    return None if is_usual or dimension is not Dimension.RATIO else 1.0


@check("SM06", "wrong-sum-limit", _SUMS)
def wrong_sum_limit(worked: Worked) -> Iterator[Fault]:
    """A sum of ratios is held to another limit than 1, or a sum of SAR to no SAR limit."""
    for total in worked.sums:
        limit = total.stated.limit
        if limit is not None and (right := _right_limit(total)):
            yield Fault(
                f"The sum is held to {quote(limit)}, but its limit is {spell(right, limit.unit)}.",
                limit,
                expected=Amount.constant(right, f"{right:g}"),
                working="A sum of ratios may not exceed 1, nor a sum of 1 g SAR 1.6 W/kg",
                direction=direction_of(right, printed.base_of(limit)),
                fails=_is_over(total, total.ratio),
            )
