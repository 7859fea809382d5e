"""One evaluation, redone from its first inputs to its margin."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace

from rfaudit_checks.engine import by_method, kdb_exclusion
from rfaudit_checks.engine.answer import is_within
from rfaudit_checks.working import frequencies, printed
from rfaudit_checks.working.amounts import Amount, Link, Step, quotient
from rfaudit_checks.working.by_products import ByProducts
from rfaudit_checks.working.constants import EXPOSURE_METHODS, SOLVED_METHODS
from rfaudit_checks.working.idle_powers import break_idle_powers
from rfaudit_checks.working.levels import Kind, Level
from rfaudit_checks.working.limit_fit import Fit
from rfaudit_checks.working.limits import rule_on
from rfaudit_checks.working.power_walk import work_powers
from rfaudit_checks.working.results import MissingInputError, Route, limits_of, routes_to, step_of
from rfaudit_checks.working.shortfalls import Shortfall, find_shortfalls
from rfaudit_checks.working.spelling import quote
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
        rulings = [rule_on(evaluation, identity, limit) for limit in evaluation.all(Role.LIMIT)]
        self.rulings = rulings or [rule_on(evaluation, identity, None)]
        self.ruling = self.rulings[0]
        self.powers = work_powers(evaluation)
        self.links = self.powers.links
        self.gaps: list[Gap] = []
        self.used: Level | None = None  # the power that gives the result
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
        return math.prod(shortfall.factor for shortfall in self.shortfalls)

    @property
    def recomputed(self) -> float | None:
        """The true result, in its base unit."""
        if self.worked is None or self.result is None:
            return None
        exponent = step_of(self.method, self.result).power_exponent
        return self.worked.exact * math.pow(max(self.understatement, 1.0), exponent)

    @property
    def holds(self) -> bool:
        return all(link.holds for link in self.links)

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
        limit = self.ruling.value
        return rounded is None or limit is None or not is_within(rounded, limit)

    def gap(self, figure: Figure, reason: str) -> None:
        self.gaps.append(Gap(figure.page, reason, figure.text, figure.box))

    def _work_result(self, result: Figure) -> None:
        step = step_of(self.method, result)
        same = [x for x in self.powers.levels if printed.is_same_print(x.source, result)]
        if self.method is Method.FIELD:
            self.worked = Amount.given(result)
        elif step is Step.COMPARED_POWER and (same or not self.powers.levels):
            self.used = same[0] if same else Level.given(result)
            self.worked = self.used.amount
        else:
            try:
                self._link_result(step, result)
            except MissingInputError as missing:
                self.gap(result, f"{quote(result)} cannot be recomputed: no {missing} was found")
                return
        break_idle_powers(self.powers, self.worked)
        is_sound = all(link.holds for link in self.links if link.figure is result)
        if self.used is not None and is_sound:
            self.shortfalls = find_shortfalls(self.powers, self.used, result)
        self._link_by_products(result)

    def _link_result(self, step: Step, result: Figure) -> None:
        route, holds = _best_route(step, result, routes_to(step, self.powers, self.ruling))
        lacks_gain = step in (Step.DENSITY, Step.DISTANCE) and route.level.kind is Kind.CONDUCTED
        lacking = "the antenna gain" if lacks_gain else self.powers.lacking_for(route.level)
        self.links.append(Link(step, result, route.amount, holds, lacking))
        self.used, self.worked = route.level, route.amount

    def _link_by_products(self, result: Figure) -> None:
        if self.worked is None:
            return
        results = [self.worked.printed_as(result), self.worked]
        if any(link.holds for link in self.links if link.figure is result):
            results.append(replace(results[0], span=printed.input_span(result)))
        try:
            limits = [limit for ruling in self.rulings for limit in limits_of(ruling)]
        except MissingInputError:
            limits = []
        if self.method in by_method.DISTANCE_METHODS:
            limits = [Amount.given(figure) for figure in self.evaluation.all(Role.DISTANCE)]
        levels = [self.used, *self.powers.levels] if self.used else []
        for figure, link in ByProducts(self.evaluation, results, limits, levels).links():
            if link is None:
                self.gap(figure, f"{quote(figure)} cannot be recomputed from the printed inputs")
            else:
                self.links.append(link)

    def _ratio(self) -> float | None:
        """The true exposure as a share of the engine's limit."""
        recomputed, limit = self.recomputed, self.ruling.value
        if recomputed is None or self.method in SOLVED_METHODS:
            return None
        if limit is None:
            return self._share_of_power_threshold()
        share = quotient(recomputed, limit)
        return share * share if self.method is Method.FIELD else share

    def _share_of_power_threshold(self) -> float | None:
        """Outside the range of the exclusion value, the KDB still has a threshold in mW."""
        if not self.is_exclusion_value or self.used is None or self.ruling.case is None:
            return None
        as_power = self.ruling.case._replace(dimension=Dimension.POWER)
        threshold_mw = by_method.in_base_unit(by_method.limit_of(as_power))
        power_mw = self.used.amount.exact * self.understatement
        return None if threshold_mw is None else quotient(power_mw, threshold_mw)

    def _note_unknown_limit(self) -> None:
        """A rule that is used outside its range is a finding instead."""
        ruling = self.ruling
        anchor = ruling.figure or self.result
        if ruling.value is not None or anchor is None or self.gaps:
            return
        if ruling.limit is not None:
            if self.method in EXPOSURE_METHODS:
                self.gap(anchor, f"the rule sets no limit here: {ruling.limit.out_of_range}")
        elif ruling.fit is Fit.UNKNOWN and (ruling.figure or not self._is_below_every_limit()):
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
