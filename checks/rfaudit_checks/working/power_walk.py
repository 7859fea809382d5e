"""Walks an evaluation's powers from the first measurement to the last, linking each."""

from __future__ import annotations

from dataclasses import replace

from rfaudit_checks.working import printed
from rfaudit_checks.working.amounts import Amount, Link, Step, link_of
from rfaudit_checks.working.declared_powers import MAX_TUNE_UP_FACTOR, may_be_declared
from rfaudit_checks.working.factors import work_factors
from rfaudit_checks.working.gains import work_gains
from rfaudit_checks.working.power_routes import find_route
from rfaudit_checks.working.power_steps import owed_step
from rfaudit_checks.working.powers import Powers
from rfaudit_checks.working.stages import (
    GROUND_PLANE,
    POWER_KINDS,
    USUAL_TEST_DISTANCE,
    PowerKind,
    Stage,
    stage_of_field,
)
from rfaudit_warehouse.records import AVERAGED_ROLES, Evaluation, Figure, Qualifier, Role
from rfaudit_warehouse.units import is_logarithmic

MAX_POWERS = 16
_STAGES = (Role.CHAIN_POWER, Role.MEASURED_POWER, Role.TARGET_POWER, Role.POWER, Role.AVERAGE_POWER)


def work_powers(evaluation: Evaluation) -> Powers:
    factors = work_factors(evaluation)
    gains = work_gains(evaluation, factors)
    powers = Powers(evaluation, factors, gains, factors.links + gains.links)
    _add_chains(powers)
    _add_fields(powers)
    for figure in _in_chain_order(evaluation)[:MAX_POWERS]:
        if step := owed_step(powers, figure):
            _add_owed(powers, figure, step)
        else:
            _add_free(powers, figure)
    return powers


def _in_chain_order(evaluation: Evaluation) -> list[Figure]:
    """Conducted before radiated, unless the exhibit works back from a field strength."""
    figures = [figure for figure in evaluation.figures if figure.role in POWER_KINDS]
    conducted = [figure for figure in figures if figure.role in _STAGES]
    leading = []
    is_worked_back = bool(conducted) and Qualifier.FROM_RADIATED in conducted[0].qualifiers
    if figures and (figures[0].role is Role.FIELD_STRENGTH or is_worked_back):
        leading = figures[: figures.index(conducted[0])] if conducted else figures
    conducted.sort(key=lambda figure: _STAGES.index(figure.role))
    radiated = [
        figure for figure in figures if figure.role not in _STAGES and figure not in leading
    ]
    ordered = [*leading, *conducted, *radiated]
    return [f for f in ordered if f.role not in (Role.CHAIN_POWER, Role.FIELD_STRENGTH)]


def _add_chains(powers: Powers) -> None:
    """The antenna ports, and their total."""
    figures = powers.evaluation.all(Role.CHAIN_POWER)
    ports = [Stage.given(figure) for figure in figures if figure.unit == figures[0].unit]
    amounts = [port.amount for port in ports]
    converted = [figure for figure in figures if figure.unit != figures[0].unit]
    powers.links += filter(None, (link_of(Step.POWER_CONVERSION, f, amounts) for f in converted))
    powers.stages += sorted(ports, key=lambda port: -port.amount.shown)
    if len(ports) < 2:
        return
    total = Amount.total(amounts).bracketed()
    if len(powers.gains.chains) == len(ports):
        pairs = zip(amounts, powers.gains.chains, strict=True)
        radiated = Amount.total([power.times(gain) for power, gain in pairs]).bracketed()
        gain = radiated.over(total)
        powers.push(Stage(radiated, PowerKind.EIRP, figures[0], figures[0], total.span, gain))
    powers.push(replace(ports[0], amount=total, peak_mw=total.span))


def _add_fields(powers: Powers) -> None:
    """The EIRP of each field strength, with and without a ground plane."""
    distance = powers.evaluation.first(Role.TEST_DISTANCE)
    test_distance = Amount.given(distance) if distance else USUAL_TEST_DISTANCE
    fields: list[Amount] = []
    for figure in powers.evaluation.all(Role.FIELD_STRENGTH):
        twins = [field for field in fields if field.figures[0].unit != figure.unit]
        link = link_of(Step.RESTATEMENT, figure, twins)
        if link:
            powers.links.append(link)
        fields.append(link.route.printed_as(figure) if link else Amount.given(figure))
        stage = stage_of_field(fields[-1], test_distance)
        if Qualifier.WITH_TOLERANCE in figure.qualifiers:
            stage = replace(stage, applied=frozenset({Role.TOLERANCE}))
        powers.push(replace(stage, amount=stage.amount.times(GROUND_PLANE)))
        powers.push(stage)


def _add_owed(powers: Powers, figure: Figure, step: Step) -> None:
    """A power that has to follow from the earlier ones by `step`."""
    direct, found = find_route(powers, figure, step)
    if direct is None:
        powers.push(Stage.given(figure))
    elif found:
        if found is not direct:
            powers.detours.append(Link(step, figure, direct.amount, holds=False))
        _link(powers, step, figure, found, holds=True)
    elif may_be_declared(powers, figure, step, direct):
        _excuse(powers, Link(step, figure, direct.amount, holds=False))
    else:
        _link(powers, step, figure, direct, holds=False)


def _add_free(powers: Powers, figure: Figure) -> None:
    """A power that may follow from the earlier ones, but need not."""
    if figure.role in (Role.MEASURED_POWER, Role.TARGET_POWER):
        powers.push(Stage.given(figure))
        return
    direct, found = find_route(powers, figure, None)
    if found and _is_plainly(found, figure):
        _link(powers, Step.POWER_CONVERSION, figure, found, holds=True)
    elif (
        direct and figure.role in AVERAGED_ROLES and direct.kind is POWER_KINDS[direct.source.role]
    ):
        _add_average(powers, figure, direct)
    else:
        powers.push(Stage.given(figure))


def _is_plainly(route: Stage, figure: Figure) -> bool:
    """A tune-up of "9" is not a measured 9.6 cut short."""
    if not is_logarithmic(figure.unit):
        return True
    return route.amount.span.widen(printed.SLACK).overlaps(printed.input_span(figure))


def _add_average(powers: Powers, figure: Figure, peak: Stage) -> None:
    """With no duty cycle printed, all that can be said is that it is not above its peak."""
    if _is_above_peak(figure, peak):
        _link(powers, Step.DUTY_CYCLE, figure, peak, holds=False)
    else:
        link = Link(Step.DUTY_CYCLE, figure, peak.amount, holds=False, lacking="the duty cycle")
        _excuse(powers, link)


def _is_above_peak(average: Figure, peak: Stage) -> bool:
    if printed.result_span(average).low > peak.amount.span.high * MAX_TUNE_UP_FACTOR:
        return True
    may_add_tune_up = printed.is_called_declared(average) or printed.is_called_measured(peak.source)
    return printed.base_of(average) > peak.amount.shown and not may_add_tune_up


def _excuse(powers: Powers, link: Link) -> None:
    powers.excused.append(link)
    powers.push(Stage.given(link.figure))


def _link(powers: Powers, step: Step, figure: Figure, route: Stage, *, holds: bool) -> None:
    powers.links.append(Link(step, figure, route.amount, holds, powers.lacking_for(route)))
    sets_power = step in (Step.TUNE_UP, Step.CHAIN_SUM, Step.FIELD_TO_EIRP)
    powers.push(route.printed_as(figure, sets_power=sets_power))
