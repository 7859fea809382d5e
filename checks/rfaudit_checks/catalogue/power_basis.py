"""Power basis: the arithmetic is right, but the wrong power or gain goes into it."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace

from rfaudit_checks.catalogue.check import Fault, check, of_row
from rfaudit_checks.engine import by_method
from rfaudit_checks.working.amounts import NEARLY_ZERO, Amount
from rfaudit_checks.working.exhibit import Worked
from rfaudit_checks.working.printed import input_span
from rfaudit_checks.working.results import step_of
from rfaudit_checks.working.row import Row
from rfaudit_checks.working.shortfalls import SAME_POWER_FACTOR, Basis, Shortfall
from rfaudit_checks.working.spelling import quote, spell
from rfaudit_warehouse.records import Account, Direction, Figure, Origin, Place, Qualifier, Role

_TUNE_UP = "KDB 447498 D01 v06 4.1"


def _expected(row: Row, shortfall: Shortfall) -> Amount:
    """What the blamed figure becomes with the right power."""
    is_result = shortfall.figure.role is Role.RESULT
    exponent = step_of(row.method, shortfall.figure).power_exponent if is_result else 1
    factor = math.pow(max(shortfall.factor, NEARLY_ZERO), exponent)
    worked = row.worked if shortfall.figure is row.result else None
    start = worked or Amount.given(shortfall.figure)
    return start.times(Amount.constant(factor, spell(factor, "")))


def _other_inputs(row: Row, blamed: Figure) -> list[Figure]:
    """A blamed result rests on its distance too."""
    is_by_distance = blamed is row.result and row.method in by_method.DENSITY_METHODS
    return row.evaluation.all(Role.DISTANCE) if is_by_distance else []


def _shortfalls(worked: Worked, basis: Basis, wording: str) -> Iterator[Fault]:
    for row in worked.rows:
        for shortfall in row.shortfalls:
            if shortfall.basis is basis:
                yield from _fault(row, shortfall, wording)


def _fault(row: Row, shortfall: Shortfall, wording: str) -> Iterator[Fault]:
    if row.used is None or row.result is None:
        return
    figure, needed = shortfall.figure, shortfall.needed
    expected = _expected(row, shortfall)
    source = needed.figures[0]
    corrected = spell(row.recomputed or 0, row.result.unit)
    message = wording.format(
        row=of_row(row),
        figure=quote(figure),
        needed=spell(needed.shown, "mW" if source.role is Role.FIELD_STRENGTH else source.unit),
        expected=spell(expected.shown, figure.unit),
        factor=f"{source.role.replace('_', ' ')} of {quote(source)}",
        used_kind=row.used.kind,
        needed_kind=shortfall.needed_kind,
    )
    yield Fault(
        message,
        figure,
        row,
        expected=expected,
        working=f"With {needed.text}, the result is {corrected} and not {quote(row.result)}",
        inputs=(*needed.figures, *_other_inputs(row, figure)),
        direction=Direction.UNDERSTATES,
    )


def _is_above_tune_up(measured: Figure, declared: Figure) -> bool:
    if Qualifier.PEAK in measured.qualifiers and Qualifier.AVERAGE in declared.qualifiers:
        return False
    return input_span(measured).low > input_span(declared).high * SAME_POWER_FACTOR


@check("PB01", "tune-up-below-measured", _TUNE_UP)
def tune_up_below_measured(worked: Worked) -> Iterator[Fault]:
    """The power that is evaluated is lower than one that was measured on the same radio.

    A peak reading is not held against an average power.
    """
    wording = "The power{row} is taken as {figure}, but {needed} was measured."
    yield from _shortfalls(worked, Basis.BELOW_MEASURED, wording)
    for row in worked.rows:
        listed = (row.evaluation.all(role) for role in (Role.LISTED_MEASURED, Role.LISTED_TUNE_UP))
        for measured, declared in zip(*listed, strict=False):
            if _is_above_tune_up(measured, declared):
                yield Fault(
                    f"A tune-up maximum is given as {quote(declared)}, "
                    f"but {quote(measured)} was measured.",
                    declared,
                    expected=Amount.given(measured),
                    working=f"{quote(measured)} > {quote(declared)}",
                    inputs=(measured,),
                    direction=Direction.UNDERSTATES,
                )


@check("PB02", "below-highest-power", _TUNE_UP)
def below_highest_power(worked: Worked) -> Iterator[Fault]:
    """A result uses less than the highest power that the exhibit declares for that radio."""
    wording = "The figure {figure}{row} falls short: the declared {needed} makes it {expected}."
    return _shortfalls(worked, Basis.BELOW_DECLARED, wording)


@check("PB03", "below-declared-gain", "47 CFR 15.204(c); OET Bulletin 65, section 2")
def below_declared_gain(worked: Worked) -> Iterator[Fault]:
    """No result for a radio uses the highest antenna gain that the exhibit declares for it."""
    wording = "The antenna gain{row} is taken as {figure}, but {needed} is declared."
    return _shortfalls(worked, Basis.BELOW_GAIN, wording)


@check("PB04", "lesser-power", "KDB 447498 D01 v06 4.3.1; 47 CFR 1.1307(b)(3)(i); RSS-102")
def lesser_power(worked: Worked) -> Iterator[Fault]:
    """Radiated power is used where the conducted power is greater, or the other way round.

    The KDB's exclusion and the 1 mW test take conducted power. The SAR-based exemption takes the
    greater of that and the ERP, and RSS-102 the greater of that and the EIRP. A greater power than
    the rule asks for is no fault.
    """
    wording = (
        "The figure {figure}{row} rests on the {used_kind}, "
        "but the rule takes the greater {needed_kind}, which makes it {expected}."
    )
    for fault in _shortfalls(worked, Basis.LESSER_KIND, wording):
        is_from_elsewhere = fault.row is not None and _is_carried_over(fault.row, worked)
        yield (
            replace(fault, lacking="which kind of power it carries over")
            if is_from_elsewhere
            else fault
        )


def _is_carried_over(row: Row, worked: Worked) -> bool:
    """Its power is also in a table that no row was joined to, where it may be of another kind."""
    own = {(f.value, f.unit) for f in row.evaluation.all(Role.POWER) if f.origin is Origin.ROW}
    return any(
        (entry.account, entry.place) == (Account.REPEAT, Place.TABLE)
        and (entry.value, entry.unit) in own
        for entry in worked.exhibit.ledger
    )


@check("PB05", "erp-as-eirp", "OET Bulletin 65, section 2")
def erp_as_eirp(worked: Worked) -> Iterator[Fault]:
    """The ERP is put into a formula that takes the EIRP, which is 1.64 times as much."""
    wording = "The result{row}, {figure}, takes the ERP for the EIRP; it should be {expected}."
    return _shortfalls(worked, Basis.ERP_AS_EIRP, wording)


@check("PB06", "one-milliwatt-after-loss", "47 CFR 1.1307(b)(3)(i)(A)")
def one_milliwatt_after_loss(worked: Worked) -> Iterator[Fault]:
    """Cable loss is taken off the power in the 1 mW test, which is for the available power."""
    wording = (
        "The figure {figure}{row} is after cable loss, "
        "but the 1 mW test takes the power before it, which is {expected}."
    )
    return _shortfalls(worked, Basis.AFTER_LOSS, wording)


@check("PB07", "factor-left-out", "OET Bulletin 65, section 2")
def factor_left_out(worked: Worked) -> Iterator[Fault]:
    """A factor is applied in some rows of a column and left out of another.

    Where leaving it out is on the safe side, as with a duty cycle, this is a question.
    """
    wording = (
        "The result{row}, {figure}, leaves out the {factor} that other rows apply; "
        "with that it is {expected}."
    )
    for fault in _shortfalls(worked, Basis.FACTOR_LEFT_OUT, wording):
        is_safe = fault.row is not None and fault.row.understatement == 1
        yield replace(fault, lacking="why", direction=Direction.OVERSTATES) if is_safe else fault
