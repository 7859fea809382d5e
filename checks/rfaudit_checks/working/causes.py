"""The known slips, each tried to see whether it reproduces a wrong figure."""

from __future__ import annotations

import math
from collections.abc import Iterator

from rfaudit_checks.working import frequencies
from rfaudit_checks.working.amounts import NEARLY_ZERO, Amount, Link, Step, quotient
from rfaudit_checks.working.levels import DIPOLE, KINDS
from rfaudit_checks.working.misprints import misprint_of
from rfaudit_checks.working.printed import base_of, has_telling_digits, is_same_print
from rfaudit_checks.working.row import Row
from rfaudit_checks.working.spelling import quote, spell
from rfaudit_warehouse.records import Figure, Role
from rfaudit_warehouse.units import MHZ_PER_GHZ, from_base, is_logarithmic

USUAL_DISTANCES_CM = (0.5, 1, 1.5, 2, 2.5, 5, 10, 15, 20, 25, 30, 35, 40, 50, 100)
MAX_OTHER_ROWS = 40

Slip = tuple[str, float]  # its wording, and the factor that it puts on the right value


def likely_cause(link: Link, row: Row | None = None, rows: list[Row] | None = None) -> str | None:
    figure, route = link.figure, link.route
    if cause := misprint_of(figure, route):
        return cause
    if row is None or not has_telling_digits(figure):
        return None
    others = [other for other in rows or () if other is not row]
    others = sorted(others, key=lambda other: abs(other.index - row.index))[:MAX_OTHER_ROWS]
    for wording, factor in _slips(link, row, others):
        if math.isfinite(factor) and route.times(Amount.constant(factor, "")).explains(figure):
            return wording
    if copied := next((other for other in others if _also_prints(other, figure)), None):
        return f"It repeats the figure of another row{_named(copied)}."
    return None


def _also_prints(row: Row, figure: Figure) -> bool:
    return any(
        (own.value, own.unit) == (figure.value, figure.unit) and not is_same_print(own, figure)
        for own in row.evaluation.all(figure.role)
    )


def _slips(link: Link, row: Row, others: list[Row]) -> Iterator[Slip]:
    for figure in dict.fromkeys(link.route.history):
        for wording, used, right in _misuses_of(figure):
            yield wording, _effect(link, used, right)
    yield from _formula_slips(link, row)
    yield from _other_rows_inputs(link, others)
    yield from _other_channels(link, row, others)
    yield from _other_distances(link, row)


def _effect(link: Link, used: float, right: float) -> float:
    """The factor on the figure, where a factor of the power is `used` in place of `right`."""
    return math.pow(max(quotient(used, right), NEARLY_ZERO), link.step.power_exponent)


def _misuses_of(figure: Figure) -> Iterator[tuple[str, float, float]]:
    """The ways to get an input wrong: the wording, the value used and the right one."""
    ratio = base_of(figure)
    if figure.unit in ("dBi", "dBm") and figure.value:
        quoted = quote(figure)
        yield f"{quoted} was used as if it were linear.", abs(figure.value), ratio
        yield f"{quoted} was converted with 20·log in place of 10·log.", math.sqrt(ratio), ratio
        yield f"The sign of {quoted} was lost.", 1 / ratio, ratio
    if figure.role is Role.GAIN:
        yield "The antenna gain was left out.", 1, ratio
        yield "The antenna gain was counted twice.", ratio, 1
    if figure.role is Role.DUTY_CYCLE:
        duty_fraction = min(ratio, quotient(1, ratio))
        yield "The duty cycle was applied as 20·log in place of 10·log.", duty_fraction, 1


def _formula_slips(link: Link, row: Row) -> Iterator[Slip]:
    route = link.route
    if is_logarithmic(link.figure.unit) and route.shown > 0:
        yield "20·log was used in place of 10·log.", route.shown
    for used, right in ((1, DIPOLE.shown), (DIPOLE.shown, 1)):
        yield "The 2.15 dB between ERP and EIRP was applied wrongly.", _effect(link, used, right)
    if link.step is Step.DISTANCE:
        yield "The square root was not taken.", from_base(route.shown, link.figure.unit)
    elif link.step is Step.EXCLUSION_VALUE and row.band:
        root = math.sqrt(row.band[1] / MHZ_PER_GHZ)
        yield "The square root of the frequency was not taken.", root
        yield "The frequency was left out.", 1 / root
    elif link.step is Step.DENSITY and row.distance_cm:
        yield "The distance was not squared.", row.distance_cm


def _other_rows_inputs(link: Link, others: list[Row]) -> Iterator[Slip]:
    own = [f for f in link.route.figures if f.role in KINDS or f.role is Role.GAIN]
    for other in others:
        owner = f"another row{_named(other)}"
        for figure in own:
            for theirs in other.evaluation.all(figure.role):
                factor = _effect(link, base_of(theirs), base_of(figure))
                yield f"It follows from {quote(theirs)}, which belongs to {owner}.", factor


def _other_channels(link: Link, row: Row, others: list[Row]) -> Iterator[Slip]:
    if link.step is not Step.EXCLUSION_VALUE or not row.band:
        return
    channels_mhz = [other.band[1] for other in others if other.band]
    for mhz in channels_mhz + frequencies.edges_near(row.evaluation, row.band):
        yield f"It is the value for {mhz:g} MHz.", math.sqrt(max(mhz, 0) / row.band[1])


def _other_distances(link: Link, row: Row) -> Iterator[Slip]:
    if link.step not in (Step.DENSITY, Step.EXCLUSION_VALUE) or not row.distance_cm:
        return
    unit, exponent = ("cm", 2) if link.step is Step.DENSITY else ("mm", 1)
    for distance_cm in USUAL_DISTANCES_CM:
        factor = (row.distance_cm / distance_cm) ** exponent
        yield f"It is the value for {spell(distance_cm, unit)}.", factor


def _named(row: Row) -> str:
    return f" ({row.evaluation.label})" if row.evaluation.label else ""
