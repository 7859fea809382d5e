"""Outcome: the exhibit's own figures are over the limit."""

from __future__ import annotations

from collections.abc import Iterator

from rfaudit_checks.catalogue.check import Fault, check, of_row
from rfaudit_checks.engine import by_method
from rfaudit_checks.working import printed
from rfaudit_checks.working.channels import worse_channels
from rfaudit_checks.working.constants import EXPOSURE_METHODS
from rfaudit_checks.working.exhibit import Worked
from rfaudit_checks.working.row import Row
from rfaudit_checks.working.spelling import quote, spell, spell_share
from rfaudit_warehouse.records import Method, Qualifier, Role


def claims_to_pass(row: Row, worked: Worked) -> bool:
    """An exemption that is missed on the way to one that is met claims nothing."""
    claim = row.evaluation.claims_pass
    if claim is not None:
        return claim
    if row.method in by_method.DENSITY_METHODS and _has_safe_distance(row, worked):
        return False
    if row.method in EXPOSURE_METHODS or not _is_over_printed_limit(row):
        return True
    return all(other.method is row.method for other in worked.passing_rows_like(row))


def _has_safe_distance(row: Row, worked: Worked) -> bool:
    """A density over the limit is how a table of safe distances shows the need for one."""
    power = row.used and row.used.declared
    return any(
        other.method in by_method.DISTANCE_METHODS and power in other.evaluation.figures
        for other in worked.rows
    )


def _is_over_printed_limit(row: Row) -> bool:
    if row.result is None or row.limit_check.figure is None:
        return False
    return printed.base_of(row.result) > printed.base_of(row.limit_check.figure)


@check("OC01", "over-limit", "47 CFR 1.1310, 1.1307(b)(3); KDB 447498; RSS-102")
def over_limit(worked: Worked) -> Iterator[Fault]:
    """A result is over its limit or threshold, yet the exhibit passes it.

    An exhibit that itself says that the row fails, or that a test is needed, is not at fault.
    """
    for row in worked.rows:
        if row.fails and not row.limit_check.fit.is_wrong and claims_to_pass(row, worked):
            yield from _over_limit(row)


def _over_limit(row: Row) -> Iterator[Fault]:
    result, limit_check = row.result, row.limit_check
    if result is None or limit_check.limit is None or limit_check.value is None:
        return
    printed_limit = printed.base_of(limit_check.figure) if limit_check.figure else 0
    is_openly_over = printed.input_span(result).low > max(limit_check.value, printed_limit)
    if not is_openly_over and _has_other_cause(row):
        return
    limit, recomputed = (
        spell(limit_check.value, result.unit),
        spell(row.recomputed or 0, result.unit),
    )
    value = quote(result) if is_openly_over else f"{recomputed}, printed as {quote(result)}"
    yield Fault(
        f"The result{of_row(row)} is {value}, above the limit of {limit}, "
        "yet the exhibit passes it.",
        result,
        row,
        working=f"{recomputed} > {limit}",
        inputs=tuple(row.evaluation.all(Role.LIMIT, Role.FREQUENCY, Role.DISTANCE)),
        fails=True,
        lacking=_lacking_for_sar(row) if row.method is Method.SAR_MEASURED else None,
        is_unconfirmed=limit_check.limit.is_unconfirmed,
        citation=limit_check.limit.rule.citation,
    )


def _lacking_for_sar(row: Row) -> str | None:
    """A laxer limit may be meant, where the line prints none."""
    evaluation = row.evaluation
    if row.limit_check.figure is not None:
        return None
    if evaluation.tier is None:
        return "whether it is for occupational use"
    has_both_masses = any(Qualifier.TEN_GRAM in each.qualifiers for each in evaluation.figures)
    return "whether it is for a limb" if has_both_masses and not evaluation.is_extremity else None


def _has_other_cause(row: Row) -> bool:
    """Another check reports why it seems to pass: a slip, a low power or a table's rounded cell."""
    if row.shortfalls or not row.holds:
        return True
    limit = row.limit_check.figure
    if limit is None or limit.unit != "mW":
        return False
    return (row.recomputed or 0) <= printed.base_of(limit)


@check("OC02", "nearer-than-safe", "47 CFR 1.1310, 2.1091")
def nearer_than_safe(worked: Worked) -> Iterator[Fault]:
    """The limit is reached farther away than the separation that the same row declares."""
    for row in worked.rows:
        distance, result = row.evaluation.first(Role.DISTANCE), row.result
        if row.method not in by_method.DISTANCE_METHODS or not row.evaluation.claims_pass:
            continue
        if distance and result and printed.result_span(result).low > printed.base_of(distance):
            yield Fault(
                f"The limit{of_row(row)} is reached at {quote(result)}, "
                f"beyond the declared {quote(distance)}, yet the exhibit passes it.",
                result,
                row,
                working=f"{quote(result)} > {quote(distance)}",
                inputs=(distance,),
                fails=True,
            )


@check("OC03", "worst-channel-fails", "KDB 447498 D01 v06 4.3.1; 47 CFR 1.1310")
def worst_channel_fails(worked: Worked) -> Iterator[Fault]:
    """The channel that is evaluated passes, but the same power fails at the edge of the band."""
    for row, frequency_mhz, ratio in worse_channels(worked):
        fails_there = ratio > printed.MAX_PASSING_RATIO and not _passes_rounded(row, frequency_mhz)
        if fails_there and not row.fails and claims_to_pass(row, worked):
            yield Fault(
                f"The result{of_row(row)} is at {spell_share(row.ratio or 0)} of its limit, "
                f"but at {frequency_mhz:g} MHz, in the same band, it is at {spell_share(ratio)}.",
                row.result,
                row,
                inputs=tuple(row.evaluation.all(Role.FREQUENCY, Role.BAND)),
                fails=True,
            )


def _passes_rounded(row: Row, frequency_mhz: float) -> bool:
    rounded = row.rounded_exclusion_value_at(frequency_mhz)
    return rounded is not None and rounded <= (row.limit_check.value or 0)
