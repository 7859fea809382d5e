"""What is printed after a result: ratio, margin, estimated SAR, allowed gain, a second unit."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace

from rfaudit_checks.engine import by_method, far_field, kdb_exclusion, simultaneous
from rfaudit_checks.engine.interval import Interval
from rfaudit_checks.working import frequencies
from rfaudit_checks.working.amounts import Amount, Link, Step, link_of
from rfaudit_checks.working.levels import Kind, Level
from rfaudit_checks.working.printed import base_of
from rfaudit_checks.working.results import sphere_of
from rfaudit_warehouse.records import Evaluation, Figure, Method, Origin, Role
from rfaudit_warehouse.units import Dimension, dimension_of, is_logarithmic, to_base

_STEPS = {
    Role.RATIO: Step.RATIO,
    Role.MARGIN: Step.MARGIN,
    Role.ESTIMATED_SAR: Step.ESTIMATED_SAR,
    Role.ALLOWED_GAIN: Step.MAX_GAIN,
    Role.NEAR_FIELD_EDGE: Step.NEAR_FIELD_EDGE,
    Role.RESULT: Step.RESTATEMENT,
}
_AMPLITUDE_METHODS = by_method.DISTANCE_METHODS | {Method.FIELD}
_SAR_DIVISORS = (7.5, 18.75)
_SAR_AT_THRESHOLD_W_KG = (0.4, 1.6, 1.0, 4.0)


class ByProducts:
    """`results` and `limits` hold the figure as printed, and then with its hidden digits."""

    def __init__(
        self,
        evaluation: Evaluation,
        results: list[Amount],
        limits: list[Amount],
        levels: list[Level],
    ) -> None:
        self.evaluation = evaluation
        self.results = results
        self.limits = limits
        self.levels = levels

    def links(self) -> Iterator[tuple[Figure, Link | None]]:
        """None for a figure that the printed inputs cannot give."""
        main = self.evaluation.first(Role.RESULT)
        for figure in self.evaluation.all(*_STEPS):
            if figure is not main:
                yield figure, link_of(_STEPS[figure.role], figure, self._routes(figure))

    def _routes(self, figure: Figure) -> Iterator[Amount]:
        match figure.role:
            case Role.RATIO:
                return self._ratios(figure)
            case Role.MARGIN:
                return self._margins(figure)
            case Role.ESTIMATED_SAR:
                return self._estimates()
            case Role.ALLOWED_GAIN:
                # It may be capped lower by the rule part's limit on radiated power.
                gains = self._allowed_gains()
                is_capped = self.evaluation.method is Method.FCC_MAX_GAIN or any(
                    other.value > figure.value for other in self.evaluation.all(Role.ALLOWED_GAIN)
                )
                return (
                    replace(gain, span=gain.span.hull(0)) if is_capped else gain for gain in gains
                )
            case Role.NEAR_FIELD_EDGE:
                return self._near_field_edges()
        # 1.25 is the usual stand-in for 1.257 between µT and A/m.
        is_field = self.evaluation.method is Method.FIELD
        return (replace(r, span=r.span.widen(0.006 * is_field)) for r in self.results)

    def _shares(self) -> Iterator[Amount]:
        result = self.evaluation.first(Role.RESULT)
        is_power = result is not None and dimension_of(result.unit) is Dimension.POWER
        least_mw = base_of(result) if result else 0
        compared = self.results + [
            level.amount
            for level in self.levels
            if is_power
            and (level.source.origin is not Origin.SCOPE or level.amount.shown >= least_mw)
        ]
        for amount in compared:
            for limit in self.limits:
                yield amount.over(limit)

    def _ratios(self, figure: Figure) -> Iterator[Amount]:
        shares = list(self._shares())
        yield from shares
        if self.evaluation.method in _AMPLITUDE_METHODS:
            yield from (share.squared() for share in shares)
        if not figure.unit and figure.value > 1:
            yield from (share.through(lambda value: 100 * value, "100 × {}") for share in shares)

    def _margins(self, figure: Figure) -> Iterator[Amount]:
        """Labs give it in dB, as a difference, as a share or as a factor, with either sign."""
        shares = list(self._shares())
        factors = [Amount.constant(1.0, "1").over(share.through(float, "({})")) for share in shares]
        if is_logarithmic(figure.unit):
            ways = factors + shares if figure.value >= 0 else shares + factors
            ways += (
                [way.squared() for way in ways]
                if self.evaluation.method in _AMPLITUDE_METHODS
                else []
            )
            yield from ways
            yield from (_gain_margin(gain, self.evaluation) for gain in self._allowed_gains())
            return
        sign = math.copysign(1, figure.value)
        result = self.evaluation.first(Role.RESULT)
        scale = 1 if figure.unit or result is None else 1 / to_base(1, result.unit)
        for limit in self.limits if figure.unit != "%" else ():
            for amount in self.results:
                difference = Amount.total([limit, amount.through(lambda value: -value, "-{}")])
                yield difference.through(lambda value: sign * scale * value)
        if dimension_of(figure.unit) is Dimension.RATIO:
            yield from (
                share.through(lambda value: sign * (1 - value), "1 - {}") for share in shares
            )
            yield from factors + shares

    def _estimates(self) -> Iterator[Amount]:
        result, distance = self.evaluation.first(Role.RESULT), self.evaluation.first(Role.DISTANCE)
        if result is not None and not result.unit:
            divisors = _SAR_DIVISORS[:: -1 if self.evaluation.is_extremity else 1]
            for divisor in divisors:
                yield from (r.over(Amount.constant(divisor, f"{divisor}")) for r in self.results)
        for sar_w_kg in _SAR_AT_THRESHOLD_W_KG:
            at_threshold = Amount.constant(sar_w_kg, f"{sar_w_kg} W/kg")
            yield from (share.times(at_threshold) for share in self._shares())
        band = frequencies.stated_band(self.evaluation)
        if band is None or distance is None:
            return
        distance_mm = 10 * base_of(distance)
        for level in self.levels:
            for is_extremity in (False, True):
                for power_mw in (
                    level.amount.shown,
                    kdb_exclusion.round_half_up(level.amount.shown),
                ):
                    estimate = simultaneous.estimated_sar_w_kg(
                        power_mw, distance_mm, band[1], is_extremity=is_extremity
                    )
                    if estimate.value is not None:
                        yield Amount.constant(estimate.value, estimate.rule.citation)

    def _allowed_gains(self) -> Iterator[Amount]:
        is_by_density = self.evaluation.method in by_method.DENSITY_LIMITED_METHODS
        if self.evaluation.first(Role.DISTANCE) is None or not is_by_density:
            return
        sphere = sphere_of(self.evaluation)
        for level in self.levels:
            if level.kind is Kind.CONDUCTED:
                yield from (sphere.times(limit).over(level.amount) for limit in self.limits)
            elif level.gain is not None:
                power = level.amount.over(level.gain).through(float, "({})")
                yield from (sphere.times(limit).over(power) for limit in self.limits)

    def _near_field_edges(self) -> Iterator[Amount]:
        if band := frequencies.possible_band(self.evaluation):
            ends = [far_field.near_field_edge_cm(end) for end in band]
            yield Amount.constant(ends[0], f"λ/2π at {band[0]:g} MHz", Interval.spanning(*ends))


def _gain_margin(allowed: Amount, evaluation: Evaluation) -> Amount:
    gain = evaluation.first(Role.GAIN)
    return allowed.over(Amount.given(gain)) if gain else allowed
