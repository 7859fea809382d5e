"""What a figure that is printed again in a working can rightly stand for."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial

from rfaudit_checks.engine import far_field, fcc_exemptions, kdb_exclusion
from rfaudit_checks.engine.by_method import EIRP_METHODS
from rfaudit_checks.working import frequencies, printed
from rfaudit_checks.working.amounts import Amount
from rfaudit_checks.working.constants import MIN_SAR_DISTANCE_CM
from rfaudit_checks.working.misprints import misprint_of
from rfaudit_checks.working.results import COMPARED_KINDS
from rfaudit_checks.working.row import Row
from rfaudit_checks.working.spelling import digits_of
from rfaudit_checks.working.stages import POWER_KINDS, PowerKind
from rfaudit_warehouse.records import Figure, Method, Role
from rfaudit_warehouse.units import (
    MM_PER_CM,
    MW_PER_W,
    Dimension,
    dimension_of,
    from_base,
    is_logarithmic,
)

# The units in which a bare number of each dimension may be meant.
BARE_UNITS = {
    Dimension.POWER: ("mW", "W", "dBm", "dBW"),
    Dimension.DENSITY: ("mW/cm2", "W/m2"),
    Dimension.LENGTH: ("cm", "mm", "m"),
    Dimension.FREQUENCY: ("MHz", "GHz"),
    Dimension.ELECTRIC_FIELD: ("V/m", "dBuV/m"),
    Dimension.RATIO: ("", "dB", "%"),
}
# What a formula does to a figure in decibels (minus, ÷ 10, ÷ 20), and to a linear one.
_DECIBEL_FACTORS = (-1, 0.1, 0.05)
_FIELD_CONSTANT_OHM = 30  # of E = √(30·P·G)/d
_LINEAR_FACTORS = (4 * math.pi, 1 / (4 * math.pi), _FIELD_CONSTANT_OHM, far_field.FREE_SPACE_OHM)
_SQUARED_DIMENSIONS = (Dimension.LENGTH, Dimension.ELECTRIC_FIELD)
# Shorter numbers differ in one digit by chance.
_MIN_COMPARED_CHARACTERS = 4


def is_explained(figure: Figure, row: Row) -> bool:
    for dimension, amount in _amounts(row):
        if dimension is dimension_of(figure.unit) and amount.explains(figure):
            return True
        if not figure.unit and any(
            form.explains(figure) for form in _bare_forms(dimension, amount, row)
        ):
            return True
    return _is_power_in_other_unit(figure, row)


def _is_power_in_other_unit(figure: Figure, row: Row) -> bool:
    """The unit of an operand is only inferred where none is printed."""
    if figure.unit not in ("mW", "W") or any(map(str.isalpha, figure.text)):
        return False
    readings = [printed.scaled(figure, factor) for factor in (MW_PER_W, 1 / MW_PER_W)]
    powers = [amount for dimension, amount in _amounts(row) if dimension is Dimension.POWER]
    return any(power.explains(reading) for reading in readings for power in powers)


def meant_by(figure: Figure, row: Row) -> Figure | None:
    """The row's figure of which this one is a misprint."""
    own = (other for other in row.evaluation.figures if other.role is not Role.REPEATED)
    return next((other for other in own if _is_misprint_of(figure, other)), None)


def _is_misprint_of(figure: Figure, other: Figure) -> bool:
    # Almost any bare number is a one-digit figure with its decimal point moved.
    is_comparable = other.unit == figure.unit or (
        not figure.unit and figure.step < 1 and printed.has_telling_digits(other)
    )
    if not is_comparable:
        return False
    as_printed = Amount.given(replace(other, unit=figure.unit))
    return misprint_of(figure, as_printed) is not None or _differs_in_one_digit(figure, other)


def _differs_in_one_digit(figure: Figure, other: Figure) -> bool:
    ours, theirs = digits_of(figure), digits_of(other)
    if len(ours) != len(theirs) or len(ours) < _MIN_COMPARED_CHARACTERS:
        return False
    return sum(a != b for a, b in zip(ours, theirs, strict=True)) == 1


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
    yield from ((Dimension.POWER, power) for power in _worked_powers(row))
    if row.limit_check.limit and row.limit_check.value:
        yield dimension_of(row.limit_check.limit.unit), Amount.constant(row.limit_check.value, "")
    if row.worked and row.result:
        yield dimension_of(row.result.unit), row.worked
    yield from steps_to_threshold(row)
    if row.used and row.distance_cm:
        distance_mm = MM_PER_CM * max(row.distance_cm, MIN_SAR_DISTANCE_CM)
        yield Dimension.RATIO, row.used.amount.over(Amount.constant(distance_mm, ""))


def steps_to_threshold(row: Row) -> Iterator[tuple[Dimension, Amount]]:
    """The exponent of Pth, and the KDB's threshold at 50 mm, from which steps b and c go on."""
    for mhz in row.band or ():
        if row.method is Method.FCC_EXEMPT_SAR:
            yield Dimension.RATIO, Amount.constant(fcc_exemptions.pth_exponent(mhz), "")
        elif row.method is Method.KDB_SAR_EXCLUSION:
            reach = (max(mhz, kdb_exclusion.LOW_MHZ), kdb_exclusion.STEP_A_MAX_DISTANCE_MM)
            threshold = kdb_exclusion.threshold_mw(*reach, is_extremity=row.evaluation.is_extremity)
            yield Dimension.POWER, Amount.constant(threshold.value or 0, "")


def _worked_powers(row: Row) -> Iterator[Amount]:
    powers = row.powers
    yield from (link.route for link in powers.links if link.figure.role in POWER_KINDS)
    # Only a power that the result comes from is worked on in a line of its own.
    history = row.worked.history if row.worked else ()
    for source in (stage for stage in powers.stages if stage.source in history):
        for kind in (source.kind, PowerKind.EIRP, *COMPARED_KINDS.get(row.method, ())):
            yield from (stage.amount for stage in powers.carried_to(kind, source, ()))


def _bare_forms(dimension: Dimension, amount: Amount, row: Row) -> Iterator[Amount]:
    """As a plain number in each unit, and as the pieces of a formula that it goes into."""
    is_far_field = row.method in EIRP_METHODS or row.evaluation.first(Role.FIELD_STRENGTH)
    for unit in BARE_UNITS.get(dimension, ()):
        number = amount.through(partial(from_base, unit=unit))
        yield number
        if is_logarithmic(unit):
            yield from _multiples(number, _DECIBEL_FACTORS)
        elif dimension is Dimension.FREQUENCY:
            yield number.root()
        elif is_far_field and dimension is not Dimension.RATIO:
            form = number.squared() if dimension in _SQUARED_DIMENSIONS else number
            yield from (form, *_multiples(form, _LINEAR_FACTORS))
            yield from [number.root()] * (dimension is Dimension.POWER)


def _multiples(amount: Amount, factors: Iterable[float]) -> Iterator[Amount]:
    return (amount.times(Amount.constant(factor, "")) for factor in factors)
