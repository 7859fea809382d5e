"""Limits: the printed limit or threshold is not the rule's."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from rfaudit_checks.catalogue.check import Fault, check, direction_of, of_row
from rfaudit_checks.engine import by_method
from rfaudit_checks.working.amounts import Amount
from rfaudit_checks.working.exhibit import Worked
from rfaudit_checks.working.limit_fit import Fit
from rfaudit_checks.working.limits import LimitCheck
from rfaudit_checks.working.misprints import misprint_of
from rfaudit_checks.working.printed import base_of
from rfaudit_checks.working.row import Row
from rfaudit_checks.working.spelling import quote, spell
from rfaudit_warehouse.records import Citation, Method, Role

_LIMITS = "47 CFR 1.1310, 1.1307(b)(3); KDB 447498; RSS-102"
_SHORT_DISTANCE_CM = 5  # up to here, a distance is spelled in mm
_BY_DISTANCE = by_method.SAR_METHODS | {Method.FCC_EXEMPT_MPE}


def _fault(row: Row, limit_check: LimitCheck, cause: str | None) -> Iterator[Fault]:
    figure, limit, value, case = (
        limit_check.figure,
        limit_check.limit,
        limit_check.value,
        limit_check.case,
    )
    if figure is None or limit is None or value is None or case is None:
        return
    right = spell(value, figure.unit)
    expected = Amount.constant(value, right)
    place = f"{case.frequency_mhz:g} MHz"
    inputs = row.evaluation.all(Role.FREQUENCY)
    if row.method in _BY_DISTANCE:
        unit = "cm" if case.distance_cm > _SHORT_DISTANCE_CM else "mm"
        place += f" and {spell(case.distance_cm, unit)}"
        inputs += row.evaluation.all(Role.DISTANCE)
    yield Fault(
        f"The limit{of_row(row)} is printed as {quote(figure)}, but the rule gives {right}.",
        figure,
        row,
        expected=expected,
        working=f"{limit.rule.name} at {place}, {case.tier} exposure = {right}",
        inputs=tuple(inputs),
        cause=cause or misprint_of(figure, expected),
        direction=direction_of(value, base_of(figure)),
        is_unconfirmed=limit.is_unconfirmed,
        citation=limit.rule.citation,
    )


def _with_fit(worked: Worked, fit: Fit, cause: str | None = None) -> Iterator[Fault]:
    for row in worked.rows:
        for limit_check in row.limit_checks:
            if limit_check.fit is fit:
                yield from _fault(row, limit_check, cause)


@check("LM01", "wrong-limit", _LIMITS)
def wrong_limit(worked: Worked) -> Iterator[Fault]:
    """The limit is not the rule's for this frequency and distance.

    It may be rounded or cut short, or be the stricter value at the edge of the band.
    """
    return _with_fit(worked, Fit.WRONG)


@check("LM02", "wrong-tier", "47 CFR 1.1310(e); RSS-102")
def wrong_tier(worked: Worked) -> Iterator[Fault]:
    """The occupational or extremity limit is used, though the exhibit claims the other one."""
    return _with_fit(worked, Fit.WRONG_TIER, "It is the occupational or the extremity limit.")


@check("LM03", "wrong-limit-unit", _LIMITS)
def wrong_limit_unit(worked: Worked) -> Iterator[Fault]:
    """The limit's number belongs to another unit: W/m² for mW/cm², or W for mW."""
    return _with_fit(worked, Fit.WRONG_UNIT, "The number is right for another unit.")


@check("LM04", "wrong-regulator", _LIMITS)
def wrong_regulator(worked: Worked) -> Iterator[Fault]:
    """ISED's limit stands in an FCC evaluation, or the FCC's in an ISED one."""
    cites_rss = Citation.RSS_102 in worked.exhibit.identity.rules_cited
    for fault in _with_fit(worked, Fit.WRONG_REGULATOR, "It is the other regulator's limit."):
        is_inferred = fault.row is not None and fault.row.method.is_ised and not cites_rss
        yield replace(fault, lacking="whose rule it applies") if is_inferred else fault


@check("LM05", "wrong-rss-102-issue", "RSS-102")
def wrong_issue(worked: Worked) -> Iterator[Fault]:
    """The limit comes from another issue of RSS-102 than the one that the exhibit cites."""
    return _with_fit(worked, Fit.WRONG_ISSUE, "It comes from another issue of RSS-102.")


@check("LM06", "rounded-table-cell", "KDB 447498 D01 v06 Appendix A, D04 Table B.2; RSS-102")
def rounded_table_cell(worked: Worked) -> Iterator[Fault]:
    """A table's cell stands in for the formula, and the power lies between the two.

    The published tables are rounded illustrations. Elsewhere a cell is accepted.
    """
    for row in worked.rows:
        limit_check, power_mw = row.limit_check, row.recomputed
        if (
            limit_check.figure is None
            or limit_check.value is None
            or power_mw is None
            or not row.fails
        ):
            continue
        is_rounded_up = (
            limit_check.fit in (Fit.TABLE_CELL, Fit.RIGHT) and limit_check.figure.unit == "mW"
        )
        if is_rounded_up and limit_check.value < power_mw <= base_of(limit_check.figure):
            yield from _fault(row, limit_check, "It is a rounded cell of the published table.")
