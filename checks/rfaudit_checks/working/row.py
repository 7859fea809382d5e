"""One evaluation, redone from its first inputs to its margin."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace

from rfaudit_checks.engine import by_method, kdb_exclusion
from rfaudit_checks.engine.answer import is_within
from rfaudit_checks.working import frequencies, printed
from rfaudit_checks.working.amounts import Amount, Link, Step, quotient
from rfaudit_checks.working.constants import EXPOSURE_METHODS, SOLVED_METHODS
from rfaudit_checks.working.derived_figures import DerivedFigures
from rfaudit_checks.working.limit_fit import Fit
from rfaudit_checks.working.limits import check_limit
from rfaudit_checks.working.power_walk import work_powers
from rfaudit_checks.working.results import MissingInputError, Route, limits_of, routes_to, step_of
from rfaudit_checks.working.sar_scaling import tune_up_stages, work_sar
from rfaudit_checks.working.shortfalls import Shortfall, find_shortfalls
from rfaudit_checks.working.spelling import quote
from rfaudit_checks.working.stages import PowerKind, Stage
from rfaudit_checks.working.unused_powers import break_unused_powers
from rfaudit_warehouse.records import Evaluation, Figure, Gap, Identity, Method, Role
from rfaudit_warehouse.units import MM_PER_CM, Dimension

# No FCC or ISED density limit is lower, whatever the frequency.
LOWEST_DENSITY_LIMIT_MW_CM2 = 0.129
LEAST_DISTANCES_CM = (20, 30)
MAX_ROUTES = 5_000
# One decibel: how far an allowed gain may be rounded down.
MAX_GAIN_ROUNDING_FACTOR = 1.26


class Row:
    def __init__(self, index: int, evaluation: Evaluation, identity: Identity) -> None:
        self.index = index
        self.evaluation = evaluation
        self.method = evaluation.method
        self.result = evaluation.first(Role.RESULT)
        self.band = frequencies.stated_band(evaluation)
        limit_checks = [
            check_limit(evaluation, identity, limit) for limit in evaluation.all(Role.LIMIT)
        ]
        self.limit_checks = limit_checks or [check_limit(evaluation, identity, None)]
        self.limit_check = self.limit_checks[0]
        self.powers = work_powers(evaluation)
        self.links = self.powers.links
        self.gaps: list[Gap] = []
        self.used: Stage | None = None  # the power that gives the result
        self.worked: Amount | None = None  # the result, by the route that the exhibit took
        self.shortfalls: list[Shortfall] = []
        # What it can give to a term of a sum, by the term's dimension and whether it is divided.
        self.term_values: dict[tuple[Dimension, bool], list[Amount]] = {}
        if self.result is not None:
            self._work_result(self.result)
        self.ratio = self._ratio()
        self._note_unknown_limit()

    @property
    def understatement(self) -> float:
        """The factor by which the power that was used falls short."""
        return math.prod(max(shortfall.factor, 1) for shortfall in self.shortfalls)

    @property
    def recomputed(self) -> float | None:
        """The true result, in its base unit."""
        if self.worked is None or self.result is None:
            return None
        exponent = step_of(self.method, self.result).power_exponent
        return self.worked.exact * math.pow(self.understatement, exponent)

    @property
    def holds(self) -> bool:
        return all(link.holds for link in self.links)

    @property
    def result_holds(self) -> bool:
        """Whether the result could be recomputed, and follows from the figures before it."""
        links = (link for link in self.links if link.figure is self.result)
        return self.worked is not None and all(link.holds for link in links)

    @property
    def distance_cm(self) -> float | None:
        distance = self.evaluation.first(Role.DISTANCE)
        return printed.base_of(distance) if distance else None

    @property
    def is_exclusion_value(self) -> bool:
        return (
            self.method is Method.KDB_SAR_EXCLUSION
            and self.result is not None
            and not self.result.unit
        )

    def rounded_exclusion_value_at(self, frequency_mhz: float) -> float | None:
        """With the roundings that the KDB prescribes."""
        if not self.is_exclusion_value or self.used is None or self.distance_cm is None:
            return None
        power_mw = self.used.amount.exact * self.understatement
        return kdb_exclusion.exclusion_value(
            power_mw,
            MM_PER_CM * self.distance_cm,
            frequency_mhz,
            round_inputs=True,
            round_result=True,
        )

    @property
    def fails(self) -> bool:
        """Whether it is over its limit by any accepted reading, once corrected."""
        if self.ratio is None or is_within(self.ratio, printed.MAX_PASSING_RATIO):
            return False
        rounded = self.rounded_exclusion_value_at(self.band[1]) if self.band else None
        limit = self.limit_check.value
        return rounded is None or limit is None or not is_within(rounded, limit)

    def fall_short(self, shortfall: Shortfall) -> None:
        self.shortfalls.append(shortfall)
        self.ratio = self._ratio()

    def gap(self, figure: Figure, reason: str) -> None:
        self.gaps.append(Gap(figure.page, reason, figure.text, figure.box))

    def _work_result(self, result: Figure) -> None:
        step = step_of(self.method, result)
        same = [x for x in self.powers.stages if printed.is_same_print(x.source, result)]
        if self.method is Method.FIELD:
            self.worked = Amount.given(result)
        elif step is Step.COMPARED_POWER and (same or not self.powers.stages):
            self.used = same[0] if same else Stage.given(result)
            self.worked = self.used.amount
        else:
            try:
                if step is Step.REPORTED_SAR:
                    self.used = next(iter(tune_up_stages(self.powers)), None)
                    self.worked = work_sar(self.powers, result)
                    return
                self._link_result(step, result)
            except MissingInputError as missing:
                self.gap(result, f"{quote(result)} cannot be recomputed: no {missing} was found")
                return
        break_unused_powers(self.powers, self.worked)
        if self.used is not None and self.result_holds:
            self.shortfalls = find_shortfalls(self.powers, self.used, result)
        self._link_derived_figures(result)

    def _link_result(self, step: Step, result: Figure) -> None:
        route, holds = _best_route(step, result, routes_to(step, self.powers, self.limit_check))
        lacks_gain = (
            self.method in by_method.EIRP_METHODS and route.stage.kind is PowerKind.CONDUCTED
        )
        lacking = "the antenna gain" if lacks_gain else self.powers.lacking_for(route.stage)
        self.links.append(Link(step, result, route.amount, holds, lacking))
        self.used, self.worked = route.stage, route.amount

    def _link_derived_figures(self, result: Figure) -> None:
        if self.worked is None:
            return
        results = [self.worked.printed_as(result), self.worked]
        if any(link.holds for link in self.links if link.figure is result):
            results.append(replace(results[0], span=printed.input_span(result)))
        try:
            limits = [
                limit for limit_check in self.limit_checks for limit in limits_of(limit_check)
            ]
        except MissingInputError:
            limits = []
        if self.method in by_method.DISTANCE_METHODS:
            limits = [Amount.given(figure) for figure in self.evaluation.all(Role.DISTANCE)]
        stages = [self.used, *self.powers.stages] if self.used else []
        for figure, link in DerivedFigures(self.evaluation, results, limits, stages).links():
            if link is None:
                self.gap(figure, f"{quote(figure)} cannot be recomputed from the printed inputs")
            else:
                self.links.append(link)

    def _ratio(self) -> float | None:
        """The true exposure as a share of the engine's limit."""
        recomputed, limit = self.recomputed, self.limit_check.value
        if recomputed is None or self.method in SOLVED_METHODS:
            return None
        if limit is None:
            return self._share_of_power_threshold()
        share = quotient(recomputed, limit)
        return share * share if self.method in by_method.FIELD_METHODS else share

    def _share_of_power_threshold(self) -> float | None:
        """Outside the range of the exclusion value, the KDB still has a threshold in mW."""
        if not self.is_exclusion_value or self.used is None or self.limit_check.case is None:
            return None
        as_power = self.limit_check.case._replace(dimension=Dimension.POWER)
        threshold_mw = by_method.in_base_unit(by_method.limit_of(as_power))
        power_mw = self.used.amount.exact * self.understatement
        return None if threshold_mw is None else quotient(power_mw, threshold_mw)

    def _note_unknown_limit(self) -> None:
        """A rule that is used outside its range is a finding instead."""
        limit_check = self.limit_check
        anchor = limit_check.figure or self.result
        if limit_check.value is not None or anchor is None or self.gaps:
            return
        if limit_check.limit is not None:
            if self.method in EXPOSURE_METHODS:
                self.gap(anchor, f"the rule sets no limit here: {limit_check.limit.out_of_range}")
        elif limit_check.fit is Fit.UNKNOWN and (
            limit_check.figure or not self._is_below_every_limit()
        ):
            self.gap(anchor, "the limit cannot be checked: no frequency was found")

    def _is_below_every_limit(self) -> bool:
        if self.method not in by_method.DENSITY_METHODS or not self.recomputed:
            return False
        return self.recomputed < LOWEST_DENSITY_LIMIT_MW_CM2


def _best_route(step: Step, result: Figure, routes: Iterator[Route]) -> tuple[Route, bool]:
    """The first route that gives the result, or else the most direct one; and whether it holds."""
    direct = None
    for count, route in enumerate(routes):
        if route.amount.explains(result) or _is_rounded_to_safety(step, result, route):
            return route, True
        direct = direct or route
        if count > MAX_ROUTES:
            break
    if direct is None:
        raise MissingInputError("conducted power")
    return direct, False


def _is_rounded_to_safety(step: Step, result: Figure, route: Route) -> bool:
    """A gain rounded down to a half decibel, or a distance raised to the usual least one."""
    if step is Step.DISTANCE:
        return (
            route.amount.shown < printed.base_of(result)
            and round(printed.base_of(result), 6) in LEAST_DISTANCES_CM
        )
    if step is not Step.MAX_GAIN or not printed.is_round_in_decibels(result):
        return False
    return 1 <= quotient(route.amount.shown, printed.base_of(result)) < MAX_GAIN_ROUNDING_FACTOR
