"""What a figure that is printed again in a working can rightly stand for."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace

from rfaudit_checks.working import frequencies, printed
from rfaudit_checks.working.amounts import Amount
from rfaudit_checks.working.causes import misprint_of
from rfaudit_checks.working.levels import KINDS, Kind
from rfaudit_checks.working.results import COMPARED_KINDS
from rfaudit_checks.working.row import Row
from rfaudit_checks.working.spelling import digits_of
from rfaudit_warehouse.records import Figure, Role
from rfaudit_warehouse.units import Dimension, dimension_of, from_base

# The units in which a bare number of each dimension may be meant.
_BARE_UNITS = {
    Dimension.POWER: ("mW", "W", "dBm", "dBW"),
    Dimension.DENSITY: ("mW/cm2", "W/m2"),
    Dimension.LENGTH: ("cm", "mm", "m"),
    Dimension.FREQUENCY: ("MHz", "GHz"),
    Dimension.ELECTRIC_FIELD: ("V/m", "dBuV/m"),
    Dimension.RATIO: ("", "dB", "%"),
}


def is_explained(figure: Figure, row: Row) -> bool:
    averaged = row.evaluation.all(Role.AVERAGE_POWER)
    if averaged and figure.label.startswith(Role.AVERAGE_POWER):
        return any(Amount.given(other).explains(figure) for other in averaged)
    is_bare = not figure.unit and figure.label.startswith(Role.REPEATED)
    for dimension, amount in _amounts(row):
        if dimension is dimension_of(figure.unit) and amount.explains(figure):
            return True
        if is_bare and any(form.explains(figure) for form in _bare_forms(dimension, amount)):
            return True
    # The unit of an operand is only inferred where none is printed.
    in_thousands = (
        replace(figure, value=figure.value * k, step=figure.step * k) for k in (1e3, 1e-3)
    )
    is_inferred = figure.unit in ("mW", "W") and not any(map(str.isalpha, figure.text))
    return is_inferred and any(
        dimension is Dimension.POWER and amount.explains(scaled)
        for scaled in in_thousands
        for dimension, amount in _amounts(row)
    )


def meant_by(figure: Figure, row: Row) -> Figure | None:
    """The row's figure that this one was meant to repeat, if that can be told."""
    own = [other for other in row.evaluation.figures if other.role is not Role.REPEATED]
    for other in own:
        as_printed = Amount.given(replace(other, unit=figure.unit))
        # Almost any bare number is a one-digit figure with its decimal point moved.
        is_telling = abs(other.value) >= 10 * other.step
        is_comparable = other.unit == figure.unit or (not figure.unit and is_telling)
        if is_comparable and (
            misprint_of(figure, as_printed) or _differs_in_one_digit(figure, other)
        ):
            return other
    if not figure.unit and figure.label.startswith(Role.REPEATED):
        return None  # it may be a constant of the lab's own
    alike = [
        other
        for other in own
        if other.unit == figure.unit and (figure.unit or other.role is Role.GAIN)
    ]
    is_gain = figure.label.startswith((Role.GAIN, Role.DUTY_CYCLE))
    if is_gain and not alike and (gains := row.evaluation.all(Role.GAIN)):
        return gains[0]
    alike = alike or [
        other
        for other in own
        if figure.unit and dimension_of(other.unit) is dimension_of(figure.unit)
    ]
    return min(
        alike, key=lambda other: abs(printed.base_of(other) - printed.base_of(figure)), default=None
    )


def _differs_in_one_digit(figure: Figure, other: Figure) -> bool:
    ours, theirs = digits_of(figure), digits_of(other)
    return (
        len(ours) == len(theirs) > 3 and sum(a != b for a, b in zip(ours, theirs, strict=True)) == 1
    )


def _amounts(row: Row) -> Iterator[tuple[Dimension, Amount]]:
    for figure in row.evaluation.figures:
        if figure.role is not Role.REPEATED:
            yield dimension_of(figure.unit), Amount.given(figure)
            if figure.high is not None:
                yield dimension_of(figure.unit), Amount.given(replace(figure, value=figure.high))
    for edge_mhz in frequencies.edges_near(row.evaluation, row.band) if row.band else ():
        yield Dimension.FREQUENCY, Amount.constant(edge_mhz, "")
    powers = row.powers
    yield from ((Dimension.RATIO, gain) for gain in powers.gains.options)
    yield from ((Dimension.RATIO, f) for ways in powers.factors.options.values() for f in ways)
    # Only a power that the result comes from is worked on in a line of its own.
    history = row.worked.history if row.worked else ()
    yield from ((Dimension.POWER, link.route) for link in powers.links if link.figure.role in KINDS)
    for source in (level for level in powers.levels if level.source in history):
        for kind in (source.kind, Kind.EIRP, *COMPARED_KINDS.get(row.method, ())):
            for level in source.as_kind(kind, powers.gains.options):
                yield from (
                    (Dimension.POWER, x.amount) for x in level.with_factors(powers.factors, ())
                )
    if row.ruling.limit and row.ruling.value:
        yield dimension_of(row.ruling.limit.unit), Amount.constant(row.ruling.value, "")
    if row.worked and row.result:
        yield dimension_of(row.result.unit), row.worked
    if row.used and row.distance_cm:
        yield (
            Dimension.RATIO,
            row.used.amount.over(Amount.constant(10 * max(row.distance_cm, 0.5), "")),
        )


def _bare_forms(dimension: Dimension, amount: Amount) -> Iterator[Amount]:
    """As a plain number in each unit, and as the pieces of a formula that it goes into."""
    for unit in _BARE_UNITS.get(dimension, ()):
        number = amount.through(lambda value, unit=unit: from_base(value, unit))  # type: ignore[misc]
        yield number
        if unit.startswith("dB"):
            yield from (number.times(Amount.constant(k, "")) for k in (-1, 0.1, 0.05))
        else:
            yield from (number.root(), number.squared())
            for piece in (number, number.squared()):
                yield from (
                    piece.times(Amount.constant(k, ""))
                    for k in (4 * math.pi, 1 / (4 * math.pi), 30, 377)
                )
