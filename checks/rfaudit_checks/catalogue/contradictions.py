"""Contradictions: the words of an exhibit quote another figure than its calculation."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from rfaudit_checks.catalogue.check import Fault, check, direction_of, of_row
from rfaudit_checks.engine import by_method
from rfaudit_checks.engine.answer import is_within
from rfaudit_checks.working import printed
from rfaudit_checks.working.amounts import Amount, quotient
from rfaudit_checks.working.constants import MIN_SAR_DISTANCE_CM
from rfaudit_checks.working.exhibit import Worked
from rfaudit_checks.working.limit_fit import Fit
from rfaudit_checks.working.limits import check_limit
from rfaudit_checks.working.misprints import misprint_of
from rfaudit_checks.working.repeats import is_explained, meant_by
from rfaudit_checks.working.row import Row
from rfaudit_checks.working.spelling import quote
from rfaudit_warehouse.records import Direction, Figure, Method, Role

_CONSISTENCY = "47 CFR 2.911(d)"


def _disagreement(message: str, figure: Figure, row: Row, own: Figure, expected: Amount) -> Fault:
    return Fault(
        message,
        figure,
        row,
        expected=expected,
        working=f"Page {own.page} prints {quote(own)}",
        inputs=(own,),
        cause=misprint_of(figure, expected),
    )


def _contradiction(
    row: Row, noun: str, quoted: Figure, own: Figure, direction: Direction, *, fails: bool = False
) -> Fault:
    message = (
        f"The text gives the {noun}{of_row(row)} as {quote(quoted)}, "
        f"but the calculation has {quote(own)}."
    )
    fault = _disagreement(message, quoted, row, own, Amount.given(own))
    return replace(fault, direction=direction, fails=fails)


@check("CN01", "other-distance", _CONSISTENCY)
def other_distance(worked: Worked) -> Iterator[Fault]:
    """The conclusion gives another distance than the calculation uses.

    Advice to keep farther away than was evaluated is no contradiction.
    """
    for row in worked.rows:
        is_solved_for = row.method in by_method.DISTANCE_METHODS
        own = row.result if is_solved_for else row.evaluation.first(Role.DISTANCE)
        for quoted in row.evaluation.all(Role.QUOTED_DISTANCE):
            if own is None or printed.may_be_equal(quoted, own):
                continue
            quoted_cm, own_cm = printed.base_of(quoted), printed.base_of(own)
            if _is_harmless(row, quoted_cm, own_cm):
                continue
            fails = not is_within(_ratio_at(row, quoted_cm, own_cm), 1)
            direction = direction_of(quoted_cm, own_cm)
            yield _contradiction(row, "distance", quoted, own, direction, fails=fails)


def _is_harmless(row: Row, quoted_cm: float, own_cm: float) -> bool:
    if row.method in by_method.DISTANCE_METHODS:
        return quoted_cm >= min(own_cm, row.recomputed or own_cm)
    return row.method in by_method.SAR_METHODS and max(quoted_cm, own_cm) <= MIN_SAR_DISTANCE_CM


def _ratio_at(row: Row, quoted_cm: float, own_cm: float) -> float:
    """Above 1 if the row fails at the quoted distance."""
    nearer = quotient(own_cm, quoted_cm)
    if row.method in by_method.DISTANCE_METHODS:
        return nearer
    ratio = (row.ratio or 0) * nearer
    return ratio if row.is_exclusion_value else ratio * nearer


@check("CN02", "other-result", _CONSISTENCY)
def other_result(worked: Worked) -> Iterator[Fault]:
    """The conclusion quotes a result that the calculation does not have.

    In a SAR report, a highest value in the summary is held to the highest line that it covers.
    """
    for row in worked.rows:
        noun = "highest SAR" if row.method is Method.SAR_MEASURED else "result"
        for quoted in row.evaluation.all(Role.QUOTED_RESULT):
            own = row.result
            if own is None or printed.may_be_equal(quoted, own):
                continue
            if row.worked is None or not row.worked.explains(quoted):
                direction = direction_of(printed.base_of(quoted), printed.base_of(own))
                yield _contradiction(row, noun, quoted, own, direction)


@check("CN03", "other-limit", _CONSISTENCY)
def other_limit(worked: Worked) -> Iterator[Fault]:
    """The conclusion quotes a limit that is neither the calculation's nor the rule's."""
    for row in worked.rows:
        own = row.limit_check.figure
        for quoted in row.evaluation.all(Role.QUOTED_LIMIT):
            if own is None or printed.may_be_equal(quoted, own):
                continue
            limit_check = check_limit(row.evaluation, worked.exhibit.identity, quoted)
            if limit_check.fit not in (Fit.RIGHT, Fit.TABLE_CELL):
                direction = direction_of(printed.base_of(own), printed.base_of(quoted))
                yield _contradiction(row, "limit", quoted, own, direction)


@check("CN04", "other-operand", _CONSISTENCY)
def other_operand(worked: Worked) -> Iterator[Fault]:
    """A worked line prints a figure that is not the one the exhibit gives and goes on with."""
    for row in worked.rows:
        for figure in row.evaluation.all(Role.REPEATED):
            if row.worked and not is_explained(figure, row):
                yield _wrong_operand(row, figure)


def _wrong_operand(row: Row, figure: Figure) -> Fault:
    opening = f"The working{of_row(row)} has {quote(figure)}"
    own = meant_by(figure, row)
    if own is None:
        message = f"{opening}, which follows from no input."
        return Fault(message, figure, row, lacking="where it is from")
    own_as_printed = own if figure.unit or own.role is Role.GAIN else replace(own, unit="")
    message = f"{opening} where the exhibit gives {quote(own)}."
    return _disagreement(message, figure, row, own, Amount.given(own_as_printed))
