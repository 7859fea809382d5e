"""Simultaneous transmission: the sum over the radios that transmit together."""

from __future__ import annotations

from collections.abc import Iterator

from rfaudit_checks.catalogue.check import Fault, check, direction_of
from rfaudit_checks.catalogue.sum_rows import densities_added_across_limits, worse_rows_left_out
from rfaudit_checks.catalogue.sum_terms import faults_of_terms
from rfaudit_checks.engine.simultaneous import RATIO_SUM_LIMIT
from rfaudit_checks.working import printed
from rfaudit_checks.working.amounts import Amount, quotient
from rfaudit_checks.working.causes import likely_cause
from rfaudit_checks.working.exhibit import Worked
from rfaudit_checks.working.spelling import quote, spell
from rfaudit_checks.working.sum_limits import corrected_limit
from rfaudit_checks.working.sums import WorkedSum
from rfaudit_checks.working.unlisted_sums import UNKNOWN_TERMS
from rfaudit_warehouse.units import Dimension, dimension_of

_SUMS = "47 CFR 1.1307(b)(3)(ii)(B); KDB 447498 D01 v06 7.2"


@check("SM01", "wrong-sum", _SUMS)
def wrong_sum(worked: Worked) -> Iterator[Fault]:
    """The total is not the sum of its terms."""
    for total in worked.sums:
        link, figure = total.link, total.total
        if link is None:
            message = f"The sum {quote(figure)} cannot be recomputed."
            yield Fault(message, figure, lacking=UNKNOWN_TERMS)
        elif not link.holds and not any(densities_added_across_limits(total)):
            right = spell(link.route.shown, figure.unit)
            yield Fault(
                f"The simultaneous sum is printed as {quote(figure)}, but its terms give {right}.",
                figure,
                expected=link.route,
                working=f"{link.route.text} = {right}",
                inputs=link.route.figures,
                cause=likely_cause(link),
                direction=direction_of(printed.base_of(figure), link.route.shown),
                fails=total.fails_at(total.ratio),
                lacking=link.lacking or _lacking_term(total),
            )


@check("SM02", "term-without-row", _SUMS)
def term_without_row(worked: Worked) -> Iterator[Fault]:
    """A term of the sum is not the result of any row, or is divided by another limit than its own.

    A measured SAR from another report is taken as given.
    """
    for total in worked.sums:
        yield from faults_of_terms(total, worked)


@check("SM03", "worst-row-left-out", _SUMS)
def worst_row_left_out(worked: Worked) -> Iterator[Fault]:
    """A radio enters the sum with a lower row than its worst, and no other sum has that row.

    All cellular bands count as one radio. So do the Wi-Fi bands, unless the sum names a band.
    """
    summed = {row for total in worked.sums for term in total.terms for row in term.rows}
    for total in worked.sums:
        if total.holds:
            yield from worse_rows_left_out(total, summed)


@check("SM04", "densities-across-limits", _SUMS)
def densities_across_limits(worked: Worked) -> Iterator[Fault]:
    """Densities that have different limits are added as they are, and not as ratios.

    That is accepted where the total is held to the lowest of the limits.
    """
    for total in worked.sums:
        yield from densities_added_across_limits(total)


@check("SM05", "sum-over-limit", _SUMS)
def sum_over_limit(worked: Worked) -> Iterator[Fault]:
    """The sum is above 1, or a sum of SAR above its limit, and the exhibit does not say so."""
    for total in worked.sums:
        figure, link = total.total, total.link
        if link is None or not link.holds or not _has_sound_limit(total):
            continue
        printed_ratio = quotient(printed.base_of(figure), total.limit)
        if total.fails_at(printed_ratio) and not _is_bare_percentage(total):
            yield Fault(
                f"The simultaneous sum is {quote(figure)}, "
                f"above its limit of {spell(total.limit, figure.unit)}.",
                figure,
                working=f"{link.route.text} = {quote(figure)}",
                inputs=link.route.figures,
                fails=True,
            )


def _lacking_term(total: WorkedSum) -> str | None:
    """A total is held against its terms only if each of them is a row's or a measured SAR."""
    strays = [term.printed.value for term in total.terms if term.printed and not term.rows]
    strays = [figure for figure in strays if not total.is_sar(figure)]
    return f"which row gives its term {quote(strays[0])}" if strays else None


def _has_sound_limit(total: WorkedSum) -> bool:
    """A right one is printed, or the total's unit implies one."""
    if total.stated.limit:
        return corrected_limit(total) is None
    return dimension_of(total.total.unit) in (Dimension.RATIO, Dimension.SAR)


def _is_bare_percentage(total: WorkedSum) -> bool:
    """A total such as 45, where the rows come to less than 1."""
    if total.total.unit or total.limit != RATIO_SUM_LIMIT:
        return False
    return total.ratio is not None and total.ratio < 1 < total.total.value


@check("SM06", "wrong-sum-limit", _SUMS)
def wrong_sum_limit(worked: Worked) -> Iterator[Fault]:
    """A sum of ratios is held to another limit than 1, or a sum of SAR to no SAR limit."""
    for total in worked.sums:
        limit = total.stated.limit
        if limit is not None and (right := corrected_limit(total)):
            yield Fault(
                f"The sum is held to {quote(limit)}, but its limit is {spell(right, limit.unit)}.",
                limit,
                expected=Amount.constant(right, f"{right:g}"),
                working="A sum of ratios may not exceed 1, nor a sum of 1 g SAR 1.6 W/kg",
                direction=direction_of(right, printed.base_of(limit)),
                fails=total.fails_at(total.ratio),
            )
