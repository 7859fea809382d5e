"""Walks an evaluation's powers from the first measurement to the last, linking each."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from rfaudit_checks.working import printed
from rfaudit_checks.working.amounts import Amount, Link, Step, link_of
from rfaudit_checks.working.factors import work_factors
from rfaudit_checks.working.gains import work_gains
from rfaudit_checks.working.levels import (
    GROUND_PLANE,
    KINDS,
    USUAL_TEST_DISTANCE,
    Kind,
    Level,
    level_of_field,
)
from rfaudit_warehouse.records import Evaluation, Figure, Origin, Role
from rfaudit_warehouse.units import is_logarithmic

MAX_POWERS = 16
# A tune-up power in mW lies this near to the dBm figure that it rounds up.
MAX_ALLOWANCE = 2.05
AVERAGING = frozenset({Role.DUTY_CYCLE, Role.LOSS})
_AVERAGED = (Role.AVERAGE_POWER, Role.AVERAGE_EIRP)
_STAGES = (Role.CHAIN_POWER, Role.MEASURED_POWER, Role.TARGET_POWER, Role.POWER, Role.AVERAGE_POWER)


class Powers:
    def __init__(self, evaluation: Evaluation) -> None:
        self.evaluation = evaluation
        self.factors = work_factors(evaluation)
        self.gains = work_gains(evaluation, self.factors)
        self.links = self.factors.links + self.gains.links
        self.levels: list[Level] = []  # the last one first
        # Powers taken as declared although they should follow; they break if nothing uses them.
        self.excused: list[Link] = []
        # Powers that hold only by a less direct route, each with the direct one.
        self.detours: list[Link] = []
        self._add_chains()
        self._add_fields()
        for figure in _in_chain_order(evaluation)[:MAX_POWERS]:
            self._add(figure)

    def _add_chains(self) -> None:
        figures = self.evaluation.all(Role.CHAIN_POWER)
        ports = [Level.given(figure) for figure in figures if figure.unit == figures[0].unit]
        amounts = [port.amount for port in ports]
        for figure in figures:
            if figure.unit != figures[0].unit:
                self.links += filter(None, [link_of(Step.POWER_CONVERSION, figure, amounts)])
        self.levels += sorted(ports, key=lambda port: -port.amount.shown)
        if len(ports) < 2:
            return
        total = Amount.total(amounts).through(float, "({})")
        if len(self.gains.chains) == len(ports):
            each = [
                power.times(gain) for power, gain in zip(amounts, self.gains.chains, strict=True)
            ]
            radiated = Amount.total(each).through(float, "({})")
            gain = radiated.over(total)
            self.levels.insert(
                0, Level(radiated, Kind.EIRP, figures[0], figures[0], total.span, gain)
            )
        self.levels.insert(0, replace(ports[0], amount=total, peak_mw=total.span))

    def _add_fields(self) -> None:
        distance = self.evaluation.first(Role.TEST_DISTANCE)
        test_distance = Amount.given(distance) if distance else USUAL_TEST_DISTANCE
        fields: list[Amount] = []
        for figure in self.evaluation.all(Role.FIELD_STRENGTH):
            twins = [field for field in fields if field.figures[0].unit != figure.unit]
            link = link_of(Step.RESTATEMENT, figure, twins)
            self.links += [link] if link else []
            fields.append(link.route.printed_as(figure) if link else Amount.given(figure))
            level = level_of_field(fields[-1], test_distance)
            if printed.includes_tolerance(figure):
                level = replace(level, applied=frozenset({Role.TOLERANCE}))
            self.levels[:0] = [level, replace(level, amount=level.amount.times(GROUND_PLANE))]

    def _add(self, figure: Figure) -> None:
        step = self._owed_step(figure)
        direct = found = None
        is_input = step is None and figure.role in (Role.MEASURED_POWER, Role.TARGET_POWER)
        for route in () if is_input else self._routes(figure, step):
            direct = direct or route
            is_short = (
                step is Step.TUNE_UP
                and Role.TOLERANCE not in route.applied
                and (
                    route.source.role is Role.TARGET_POWER
                    or (
                        is_logarithmic(figure.unit)
                        and self.evaluation.first(Role.TARGET_POWER) is not None
                    )
                )
            )
            if route.amount.explains(figure) and not is_short:
                found = route
                break
        if found and (step or self._is_plainly(found, figure)):
            if step and direct and found is not direct:
                self.detours.append(Link(step, figure, direct.amount, holds=False))
            self._link(step or Step.POWER_CONVERSION, figure, found, holds=True)
        elif (
            step is None
            and direct is not None
            and figure.role in _AVERAGED
            and direct.kind is KINDS[direct.source.role]
        ):
            self._add_average(figure, direct)
        elif step is None or direct is None:
            self.levels.insert(0, Level.given(figure))
        elif self._may_be_declared(figure, step, direct):
            self.excused.append(Link(step, figure, direct.amount, holds=False))
            self.levels.insert(0, Level.given(figure))
        else:
            self._link(step, figure, direct, holds=False)

    def _add_average(self, figure: Figure, peak: Level) -> None:
        """With no duty cycle printed, all that can be said is that it is not above its peak."""
        if printed.result_span(figure).low > peak.amount.span.high * MAX_ALLOWANCE or (
            printed.base_of(figure) > peak.amount.shown
            and not printed.is_called_declared(figure)
            and not printed.is_called_measured(peak.source)
        ):
            self._link(Step.DUTY_CYCLE, figure, peak, holds=False)
            return
        self.excused.append(Link(Step.DUTY_CYCLE, figure, peak.amount, False, "the duty cycle"))
        self.levels.insert(0, Level.given(figure))

    def _is_plainly(self, route: Level, figure: Figure) -> bool:
        """A tune-up of "9" is not a measured 9.6 cut short."""
        return route.amount.span.widen(printed.SLACK).overlaps(printed.input_span(figure)) or (
            not is_logarithmic(figure.unit)
        )

    def _link(self, step: Step, figure: Figure, route: Level, *, holds: bool) -> None:
        is_from_field = route.source.role is Role.FIELD_STRENGTH
        has_range = self.evaluation.first(Role.TEST_DISTANCE) is not None
        lacking = "the test distance" if is_from_field and not has_range else None
        self.links.append(Link(step, figure, route.amount, holds, lacking))
        sets_power = step in (Step.TUNE_UP, Step.CHAIN_SUM, Step.FIELD_TO_EIRP)
        self.levels.insert(0, route.printed_as(figure, sets_power=sets_power))

    def _routes(self, figure: Figure, step: Step | None) -> Iterator[Level]:
        kind = KINDS[figure.role]
        usual = {Role.TOLERANCE} if step is Step.TUNE_UP else set()
        if (
            figure.role in (Role.AVERAGE_POWER, Role.AVERAGE_EIRP)
            and step is not Step.POWER_CONVERSION
        ):
            usual |= AVERAGING
        elif step in (Step.EIRP, Step.ERP, Step.LOSS):
            usual.add(Role.LOSS)
        sources = sorted(self.levels, key=lambda level: not _is_twin(level.source, figure))
        for source in sources:
            for level in source.as_kind(kind, self.gains.options):
                yield from level.with_factors(self.factors, usual)
        # A radiated reading is often called by the name of another kind of power.
        for source in sources if step is not Step.POWER_CONVERSION else ():
            if source.kind is Kind.EIRP and kind is not Kind.EIRP:
                yield from source.with_factors(self.factors, usual)
            elif source.kind is Kind.CONDUCTED and kind is Kind.ERP:
                for level in source.as_kind(Kind.EIRP, self.gains.options):
                    yield from level.with_factors(self.factors, usual)
            if source.source.role is Role.FIELD_STRENGTH:
                for level in source.as_kind(Kind.CONDUCTED, self.gains.options):
                    yield from level.with_factors(self.factors, usual)

    def _owed_step(self, figure: Figure) -> Step | None:
        """The step by which `figure` has to follow from the powers before it, if it has to."""
        earlier = [level.source for level in self.levels]
        twins = sum(_is_twin(source, figure) for source in earlier)
        opens_pair = is_logarithmic(figure.unit) and twins <= sum(
            (s.role, s.unit) == (figure.role, figure.unit) for s in earlier
        )
        if twins and not opens_pair:
            return Step.POWER_CONVERSION
        if earlier and _is_copied(earlier[0], figure):
            return Step.POWER_CONVERSION
        roles = {source.role for source in earlier}
        if figure.role in (Role.AVERAGE_POWER, Role.AVERAGE_EIRP) and any(
            level.kind is KINDS[figure.role] for level in self.levels
        ):
            has_duty, has_loss = (
                role in self.factors.options for role in (Role.DUTY_CYCLE, Role.LOSS)
            )
            return Step.DUTY_CYCLE if has_duty else Step.LOSS if has_loss else None
        if KINDS[figure.role] is Kind.CONDUCTED:
            return self._step_to_conducted(figure, earlier, roles)
        follows_eirp = figure.role is Role.ERP and bool(earlier) and earlier[0].role is Role.EIRP
        if follows_eirp and not printed.is_called_declared(figure):
            return Step.ERP
        if figure.role in roles or (
            roles == {Role.FIELD_STRENGTH} and printed.is_called_declared(figure)
        ):
            is_raised = Role.TOLERANCE in self.factors.options and printed.is_called_declared(
                figure
            )
            return Step.TUNE_UP if is_raised else None
        if roles & {Role.EIRP, Role.AVERAGE_EIRP, Role.ERP}:
            return Step.ERP
        if Role.FIELD_STRENGTH in roles and not (
            roles - {Role.FIELD_STRENGTH} and self.gains.options
        ):
            return Step.FIELD_TO_EIRP
        if not (roles and self.gains.options) or printed.is_called_measured(figure):
            return None
        return Step.ERP if figure.role is Role.ERP else Step.EIRP

    def _step_to_conducted(
        self, figure: Figure, earlier: list[Figure], roles: set[Role]
    ) -> Step | None:
        if figure.role is Role.TARGET_POWER:
            return None
        if roles == {Role.CHAIN_POWER}:
            return Step.CHAIN_SUM if len(earlier) > 1 else None
        conducted = [source for source in earlier if KINDS[source.role] is Kind.CONDUCTED]
        if not conducted:
            is_worked_back = bool(earlier) and not printed.is_called_declared(figure)
            is_from_field = earlier and earlier[0].role is Role.FIELD_STRENGTH
            if not is_worked_back or (figure.role is Role.MEASURED_POWER and not is_from_field):
                return None
            return (
                Step.FIELD_TO_EIRP if is_from_field else Step.EIRP if self.gains.options else None
            )
        if figure.role is Role.MEASURED_POWER:
            return None
        if (
            Role.LOSS in self.factors.options
            and printed.is_at_antenna(figure)
            and not any(map(printed.is_at_antenna, conducted))
        ):
            return Step.LOSS
        tolerance = self.evaluation.first(Role.TOLERANCE)
        is_open = Role.TOLERANCE not in self.levels[0].applied
        order = self.evaluation.figures.index
        if (
            tolerance
            and is_open
            and order(conducted[0]) < order(figure)
            and (Role.TARGET_POWER in roles or tolerance.origin is Origin.ROW)
        ):
            return Step.TUNE_UP
        is_converted = not is_logarithmic(figure.unit) and is_logarithmic(conducted[0].unit)
        return Step.POWER_CONVERSION if is_converted else None

    def _may_be_declared(self, figure: Figure, step: Step, direct: Level) -> bool:
        """A tune-up power follows from no formula: the maker rounds the measured one up."""
        source = direct.source
        if figure.role in _AVERAGED:
            # Beside a duty cycle of 100 %, a lower average has a factor that was not read.
            duties = self.factors.options.get(Role.DUTY_CYCLE, [])
            is_lower = printed.base_of(figure) < direct.amount.shown
            is_radiated = any(
                printed.may_be_equal(figure, other)
                for other in self.evaluation.all(Role.EIRP, Role.ERP)
            )
            return (
                step is Step.DUTY_CYCLE
                and is_lower
                and not is_radiated
                and all(duty.shown == 1 for duty in duties)
            )
        if source.role is Role.TARGET_POWER:
            return False
        if is_logarithmic(figure.unit):
            is_choice = step in (Step.TUNE_UP, Step.CHAIN_SUM) or printed.is_called_declared(figure)
            return is_choice and printed.is_round_in_decibels(figure)
        if step not in (Step.POWER_CONVERSION, Step.TUNE_UP, Step.CHAIN_SUM):
            return False
        is_final = (
            printed.is_called_declared(source)
            or printed.is_round_in_decibels(source)
            or printed.is_restatement(figure)
            or (KINDS[figure.role] is not Kind.CONDUCTED and not printed.is_called_declared(figure))
        )
        if _is_twin(source, figure) and (is_final or not is_logarithmic(source.unit)):
            return False
        source_mw = printed.base_of(source)
        is_near = source_mw < printed.base_of(figure) < MAX_ALLOWANCE * direct.amount.shown
        bases = (1.0,) if _is_twin(source, figure) else (1.0, source_mw)
        return is_near and any(printed.is_round_in_decibels(figure, base) for base in bases)


def _is_twin(source: Figure, figure: Figure) -> bool:
    return source.role is figure.role and source.unit != figure.unit


def _is_copied(source: Figure, figure: Figure) -> bool:
    """A result row takes its power over from another table."""
    is_alike = (source.role, source.unit) == (figure.role, figure.unit) and not is_logarithmic(
        figure.unit
    )
    return is_alike and (source.origin, figure.origin) == (Origin.SCOPE, Origin.ROW)


def _in_chain_order(evaluation: Evaluation) -> list[Figure]:
    """Conducted before radiated, unless the exhibit works back from a field strength."""
    figures = [figure for figure in evaluation.figures if figure.role in KINDS]
    conducted = [figure for figure in figures if figure.role in _STAGES]
    leading = []
    is_worked_back = bool(conducted) and printed.is_from_radiated(conducted[0])
    if figures and (figures[0].role is Role.FIELD_STRENGTH or is_worked_back):
        leading = figures[: figures.index(conducted[0])] if conducted else figures
    conducted.sort(key=lambda figure: _STAGES.index(figure.role))
    radiated = [
        figure for figure in figures if figure.role not in _STAGES and figure not in leading
    ]
    ordered = [*leading, *conducted, *radiated]
    return [f for f in ordered if f.role not in (Role.CHAIN_POWER, Role.FIELD_STRENGTH)]
