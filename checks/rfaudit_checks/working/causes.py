"""The known slips, each tried to see whether it reproduces a wrong figure."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace

from rfaudit_checks.working import frequencies
from rfaudit_checks.working.amounts import Amount, Link, Step, quotient
from rfaudit_checks.working.levels import DIPOLE, KINDS
from rfaudit_checks.working.printed import base_of, is_same_print
from rfaudit_checks.working.row import Row
from rfaudit_checks.working.spelling import digits_of, quote, spell
from rfaudit_warehouse.records import Figure, Role
from rfaudit_warehouse.units import Dimension, dimension_of, from_base, is_logarithmic

# With fewer digits than this, some slip or other always fits.
MIN_TELLING_DIGITS = 2
USUAL_DISTANCES_CM = (0.5, 1, 1.5, 2, 2.5, 5, 10, 15, 20, 25, 30, 35, 40, 50, 100)
MAX_OTHER_ROWS = 40

Slip = tuple[str, float]  # its wording, and the factor that it puts on the right value


def likely_cause(link: Link, row: Row | None = None, rows: list[Row] | None = None) -> str | None:
    figure, route = link.figure, link.route
    if cause := misprint_of(figure, route):
        return cause
    if row is None or abs(figure.value) < 10 ** (MIN_TELLING_DIGITS - 1) * figure.step:
        return None
    others = [other for other in rows or () if other is not row]
    others = sorted(others, key=lambda other: abs(other.index - row.index))[:MAX_OTHER_ROWS]
    for wording, factor in (*_formula_slips(link, row), *_other_inputs(link, row, others)):
        if math.isfinite(factor) and route.times(Amount.constant(factor, "")).explains(figure):
            return wording
    for other in others:
        for own in other.evaluation.all(figure.role):
            if (own.value, own.unit) == (figure.value, figure.unit) and not is_same_print(
                own, figure
            ):
                return f"It repeats the figure of another row{_named(other)}."
    return None


def misprint_of(figure: Figure, right: Amount) -> str | None:
    """A slip in writing the number down."""
    for places in (1, -1, 2, -2, 3, -3):
        moved = replace(figure, value=figure.value * 10**places, step=figure.step * 10**places)
        if (
            figure.value
            and right.explains(moved)
            and (places < 0 or abs(figure.value) > figure.step)
        ):
            if abs(places) == 3 and dimension_of(figure.unit) in (
                Dimension.POWER,
                Dimension.DENSITY,
            ):
                return "Watts and milliwatts were mixed up: it is 1000 times out."
            return f"The decimal point is {abs(places)} place{'s' * (abs(places) > 1)} out."
    digits = digits_of(figure)
    for index in range(len(digits) - 1):
        pair = digits[index : index + 2]
        if pair.isdigit() and "e" not in digits:
            swapped = float(digits[:index] + pair[::-1] + digits[index + 2 :])
            if right.explains(replace(figure, value=swapped, step=figure.step / 2)):
                return f"The digits {pair[0]} and {pair[1]} were swapped."
    if is_logarithmic(figure.unit) and right.explains(replace(figure, value=-figure.value)):
        return "The sign is wrong."
    return None


def _exponent(link: Link) -> float:
    """How the figure grows with the power."""
    return {Step.DISTANCE: 0.5, Step.MAX_GAIN: -1.0}.get(link.step, 1.0)


def _formula_slips(link: Link, row: Row) -> Iterator[Slip]:
    route, exponent = link.route, _exponent(link)

    def scaled(used: float, right: float) -> float:
        return math.pow(max(quotient(used, right), 1e-30), exponent)

    for figure in dict.fromkeys(route.history):
        ratio = base_of(figure)
        if figure.unit in ("dBi", "dBm") and figure.value:
            yield (
                f"{quote(figure)} was used as if it were linear.",
                scaled(abs(figure.value), ratio),
            )
            yield (
                f"{quote(figure)} was converted with 20·log in place of 10·log.",
                scaled(math.sqrt(ratio), ratio),
            )
            yield f"The sign of {quote(figure)} was lost.", scaled(1 / ratio, ratio)
        if figure.role is Role.GAIN:
            yield "The antenna gain was left out.", scaled(1, ratio)
            yield "The antenna gain was counted twice.", scaled(ratio, 1)
        if figure.role is Role.DUTY_CYCLE:
            yield (
                "The duty cycle was applied as 20·log in place of 10·log.",
                scaled(min(ratio, quotient(1, ratio)), 1),
            )
    if is_logarithmic(link.figure.unit) and route.shown > 0:
        yield "20·log was used in place of 10·log.", route.shown
    yield "The 2.15 dB between ERP and EIRP was applied wrongly.", scaled(1, DIPOLE.shown)
    yield "The 2.15 dB between ERP and EIRP was applied wrongly.", scaled(DIPOLE.shown, 1)
    if link.step is Step.DISTANCE:
        yield "The square root was not taken.", from_base(route.shown, link.figure.unit)
    elif link.step is Step.EXCLUSION_VALUE and row.band:
        root = math.sqrt(row.band[1] / 1000)
        yield "The square root of the frequency was not taken.", root
        yield "The frequency was left out.", 1 / root
    elif link.step is Step.DENSITY and row.distance_cm:
        yield "The distance was not squared.", row.distance_cm


def _other_inputs(link: Link, row: Row, others: list[Row]) -> Iterator[Slip]:
    own = [f for f in link.route.figures if f.role in KINDS or f.role is Role.GAIN]
    for other in others:
        for figure in own:
            for theirs in other.evaluation.all(figure.role):
                factor = math.pow(
                    max(quotient(base_of(theirs), base_of(figure)), 1e-30), _exponent(link)
                )
                yield (
                    f"It follows from {quote(theirs)}, which belongs to another row{_named(other)}.",
                    factor,
                )
    if link.step is Step.EXCLUSION_VALUE and row.band:
        channels = [other.band[1] for other in others if other.band]
        for mhz in channels + frequencies.edges_near(row.evaluation, row.band):
            yield f"It is the value for {mhz:g} MHz.", math.sqrt(max(mhz, 0) / row.band[1])
    if link.step in (Step.DENSITY, Step.EXCLUSION_VALUE) and row.distance_cm:
        unit, power = ("cm", 2) if link.step is Step.DENSITY else ("mm", 1)
        for distance_cm in USUAL_DISTANCES_CM:
            yield (
                f"It is the value for {spell(distance_cm, unit)}.",
                (row.distance_cm / distance_cm) ** power,
            )


def _named(row: Row) -> str:
    return f" ({row.evaluation.label})" if row.evaluation.label else ""
