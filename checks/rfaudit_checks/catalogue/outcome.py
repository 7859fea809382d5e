"""Outcome: the exhibit's own figures are over the limit."""

from __future__ import annotations

from collections.abc import Iterator

from rfaudit_checks.catalogue.check import Fault, check, of_row
from rfaudit_checks.engine import by_method
from rfaudit_checks.working import printed
from rfaudit_checks.working.channels import worse_channels
from rfaudit_checks.working.exhibit import Worked
from rfaudit_checks.working.row import Row
from rfaudit_checks.working.spelling import quote, spell
from rfaudit_warehouse.records import Method, Role


def claims_to_pass(row: Row, worked: Worked) -> bool:
    """An exemption that is missed on the way to one that is met claims nothing."""
    claim = row.evaluation.claims_pass
    if claim is not None:
        return claim
    is_exemption = row.method not in by_method.DENSITY_LIMITED_METHODS | {Method.FIELD}
    is_openly_over = (
        row.result is not None
        and row.ruling.figure is not None
        and printed.base_of(row.result) > printed.base_of(row.ruling.figure)
    )
    return not (is_exemption and is_openly_over) or not any(
        other.band == row.band
        and other.method is not row.method
        and other.method.is_ised == row.method.is_ised
        and other.ratio is not None
        and not other.fails
        for other in worked.rows
    )


@check("OC01", "over-limit", "47 CFR 1.1310, 1.1307(b)(3); KDB 447498; RSS-102")
def over_limit(worked: Worked) -> Iterator[Fault]:
    """A result is over its limit or threshold, yet the exhibit passes it.

    An exhibit that itself says that the row fails, or that a test is needed, is not at fault.
    """
    for row in worked.rows:
        result, ruling = row.result, row.ruling
        if result is None or ruling.limit is None or ruling.value is None or ruling.fit.is_wrong:
            continue
        if not row.fails or not claims_to_pass(row, worked):
            continue
        is_sound = not row.shortfalls and all(link.holds for link in row.links)
        printed_limit = printed.base_of(ruling.figure) if ruling.figure else 0
        is_openly_over = printed.base_of(result) > max(ruling.value, printed_limit)
        is_table_cell = (
            ruling.figure is not None
            and ruling.figure.unit == "mW"
            and (row.recomputed or 0) <= printed_limit
        )
        if is_openly_over or (is_sound and not is_table_cell):
            limit = spell(ruling.value, result.unit)
            value = (
                quote(result)
                if is_openly_over
                else f"{spell(row.recomputed or 0, result.unit)}, printed as {quote(result)}"
            )
            yield Fault(
                f"The result{of_row(row)} is {value}, above the limit of {limit}, "
                "yet the exhibit passes it.",
                result,
                row,
                working=f"{spell(row.recomputed or 0, result.unit)} > {limit}",
                inputs=tuple(row.evaluation.all(Role.LIMIT, Role.FREQUENCY, Role.DISTANCE)),
                fails=True,
                is_unconfirmed=ruling.limit.is_unconfirmed,
                citation=ruling.limit.rule.citation,
            )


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
        if (
            ratio > 1 + printed.SLACK
            and not row.fails
            and claims_to_pass(row, worked)
            and not _passes_rounded(row, frequency_mhz)
        ):
            yield Fault(
                f"The result{of_row(row)} is at {row.ratio:.1%} of its limit, "
                f"but at {frequency_mhz:g} MHz, in the same band, it is at {ratio:.1%}.",
                row.result,
                row,
                inputs=tuple(row.evaluation.all(Role.FREQUENCY, Role.BAND)),
                fails=True,
            )


def _passes_rounded(row: Row, frequency_mhz: float) -> bool:
    rounded = row.rounded_exclusion_value_at(frequency_mhz)
    return rounded is not None and rounded <= (row.ruling.value or 0)
