"""The known slips, each tried to see whether it reproduces a wrong figure."""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import chain

from rfaudit_checks.working import frequencies
from rfaudit_checks.working.amounts import NEARLY_ZERO, Link, Step, quotient
from rfaudit_checks.working.misprints import misprint_of
from rfaudit_checks.working.printed import (
    SLACK,
    base_of,
    has_telling_digits,
    result_span,
)
from rfaudit_checks.working.row import Row
from rfaudit_checks.working.spelling import quote, spell
from rfaudit_checks.working.stages import DIPOLE, POWER_KINDS
from rfaudit_warehouse.records import Figure, Method, Role
from rfaudit_warehouse.units import MHZ_PER_GHZ, from_base, is_logarithmic

USUAL_DISTANCES_CM = (0.5, 1, 1.5, 2, 2.5, 5, 10, 15, 20, 25, 30, 35, 40, 50, 100)
NEAR_ROWS = 20

Slip = tuple[str, float]  # its wording, and the factor that it puts on the right value


def likely_cause(link: Link, row: Row | None = None, rows: list[Row] | None = None) -> str | None:
    """Only a slip that reproduces the printed figure is given."""
    if row is None or not has_telling_digits(link.figure):
        return misprint_of(link.figure, link.route)
    others = [
        other
        for other in (rows or [])[max(0, row.index - NEAR_ROWS) : row.index + NEAR_ROWS]
        if other is not row
    ]
    mix_ups = chain(
        _other_rows_inputs(link, others),
        _other_channels(link, row, others),
        _other_distances(link, row),
    )
    fitting = (wording for wording, factor in mix_ups if _reproduces(link, factor))
    return next(chain(known_slips(link, row), fitting), None)


def known_slips(link: Link, row: Row) -> Iterator[str]:
    """Those that reproduce the figure, worded alike for every row."""
    yield from filter(None, [misprint_of(link.figure, link.route)])
    if row.method is Method.SAR_MEASURED:
        if _reproduces(link, quotient(base_of(link.route.history[0]), link.route.shown)):
            yield "The measured SAR was not scaled."
        return
    for figure in dict.fromkeys(link.route.history):
        for wording, used, right in _misuses_of(figure):
            if _reproduces(link, _effect(link, used, right)):
                yield wording
    yield from (
        wording for wording, factor in _formula_slips(link, row) if _reproduces(link, factor)
    )


def gives_with(link: Link, power_factor: float) -> bool:
    """Whether the figure would follow if the power were multiplied by this."""
    return _reproduces(link, _effect(link, power_factor, 1))


def _reproduces(link: Link, factor: float) -> bool:
    span = link.route.span * factor if math.isfinite(factor) else None
    return span is not None and span.widen(SLACK).overlaps(result_span(link.figure))


def _effect(link: Link, used: float, right: float) -> float:
    """The factor on the figure, where a factor of the power is `used` in place of `right`."""
    return math.pow(max(quotient(used, right), NEARLY_ZERO), link.step.power_exponent)


def _misuses_of(figure: Figure) -> Iterator[tuple[str, float, float]]:
    """The ways to get an input wrong: the wording, the value used and the right one."""
    ratio = base_of(figure)
    if figure.unit in ("dBi", "dBm") and figure.value:
        quoted = f"{'gain' if figure.unit == 'dBi' else 'power'} in {figure.unit}"
        yield f"The {quoted} was used as if it were linear.", abs(figure.value), ratio
        yield f"The {quoted} was converted with 20·log in place of 10·log.", math.sqrt(ratio), ratio
        yield f"The sign of the {quoted} was lost.", 1 / ratio, ratio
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
    if link.step in (Step.DISTANCE, Step.FIELD):
        yield "The square root was not taken.", from_base(route.shown, link.figure.unit)
    elif link.step is Step.EXCLUSION_VALUE and row.band:
        root = math.sqrt(row.band[1] / MHZ_PER_GHZ)
        yield "The square root of the frequency was not taken.", root
        yield "The frequency was left out.", 1 / root
    elif link.step is Step.DENSITY and row.distance_cm:
        yield "The distance was not squared.", row.distance_cm


def _other_rows_inputs(link: Link, others: list[Row]) -> Iterator[Slip]:
    own = [f for f in link.route.figures if f.role in POWER_KINDS or f.role is Role.GAIN]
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
