"""What is printed after a result: ratio, margin, estimated SAR, allowed gain, a second unit."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace

from rfaudit_checks.engine import by_method, far_field, fcc_exemptions, kdb_exclusion, simultaneous
from rfaudit_checks.engine.interval import Interval
from rfaudit_checks.working import frequencies
from rfaudit_checks.working.amounts import Amount, Link, Step, link_of
from rfaudit_checks.working.constants import (
    ESTIMATED_SAR_DIVISORS,
    PERCENT,
    TEN_GRAM_SAR_LIMIT_W_KG,
)
from rfaudit_checks.working.printed import base_of
from rfaudit_checks.working.results import sphere_of
from rfaudit_checks.working.stages import PowerKind, Stage
from rfaudit_warehouse.records import Evaluation, Figure, Method, Origin, Role
from rfaudit_warehouse.units import MM_PER_CM, Dimension, dimension_of, is_logarithmic, to_base

_STEPS = {
    Role.RATIO: Step.RATIO,
    Role.MARGIN: Step.MARGIN,
    Role.ESTIMATED_SAR: Step.ESTIMATED_SAR,
    Role.ALLOWED_GAIN: Step.MAX_GAIN,
    Role.NEAR_FIELD_EDGE: Step.NEAR_FIELD_EDGE,
    Role.RESULT: Step.RESTATEMENT,
}
_AMPLITUDE_METHODS = by_method.DISTANCE_METHODS | by_method.FIELD_METHODS
# The SAR that labs take a source at its threshold to give: over 1 g, and then over 10 g.
_SAR_AT_THRESHOLD_W_KG = (*fcc_exemptions.ESTIMATED_SAR_AT_PTH_W_KG, 1.0, TEN_GRAM_SAR_LIMIT_W_KG)
# 1.25 is the usual stand-in for 1.257 between µT and A/m.
_FIELD_UNIT_SLACK = 0.006


class DerivedFigures:
    """`results` and `limits` hold the figure as printed, and then with its hidden digits."""

    def __init__(
        self,
        evaluation: Evaluation,
        results: list[Amount],
        limits: list[Amount],
        stages: list[Stage],
    ) -> None:
        self.evaluation = evaluation
        self.result = evaluation.first(Role.RESULT)
        self.results = results
        self.limits = limits
        self.stages = stages

    def links(self) -> Iterator[tuple[Figure, Link | None]]:
        """None for a figure that the printed inputs cannot give."""
        for figure in self.evaluation.all(*_STEPS):
            if figure is not self.result:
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
                return self._capped_gains(figure)
            case Role.NEAR_FIELD_EDGE:
                return self._near_field_edges()
        if self.result and dimension_of(figure.unit) is not dimension_of(self.result.unit):
            return self._fields(dimension_of(figure.unit))
        slack = _FIELD_UNIT_SLACK if self.evaluation.method in by_method.FIELD_METHODS else 0
        return (replace(result, span=result.span.widen(slack)) for result in self.results)

    def _fields(self, dimension: Dimension) -> Iterator[Amount]:
        """The field of a plane wave with the row's density: S = E²/377 = 377·H²."""
        ohm = (
            far_field.FREE_SPACE_OHM
            if dimension is Dimension.ELECTRIC_FIELD
            else 1 / far_field.FREE_SPACE_OHM
        )
        scale = Amount.constant(ohm * far_field.W_M2_PER_MW_CM2, f"{ohm:.4g}")
        return (density.times(scale).root() for density in self.results)

    def _shares(self) -> Iterator[Amount]:
        compared = list(self.results)
        if self.result is not None and dimension_of(self.result.unit) is Dimension.POWER:
            least_mw = base_of(self.result)
            compared += [
                stage.amount
                for stage in self.stages
                if stage.source.origin is not Origin.SCOPE or stage.amount.shown >= least_mw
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
            yield from (
                share.through(lambda value: PERCENT * value, "100 × {}") for share in shares
            )

    def _margins(self, figure: Figure) -> Iterator[Amount]:
        """Labs give it in dB, as a difference, as a share or as a factor, with either sign."""
        shares = list(self._shares())
        factors = [Amount.constant(1.0, "1").over(share.bracketed()) for share in shares]
        if is_logarithmic(figure.unit):
            ways = factors + shares if figure.value >= 0 else shares + factors
            yield from ways
            if self.evaluation.method in _AMPLITUDE_METHODS:
                yield from (way.squared() for way in ways)
            yield from (_gain_margin(gain, self.evaluation) for gain in self._allowed_gains())
            return
        sign = math.copysign(1, figure.value)
        if figure.unit != "%":
            yield from self._differences(figure, sign)
        if dimension_of(figure.unit) is Dimension.RATIO:
            for share in shares:
                yield share.through(lambda value: sign * (1 - value), "1 - {}")
            yield from factors + shares

    def _differences(self, figure: Figure, sign: float) -> Iterator[Amount]:
        """Limit less result. A bare margin is in the result's unit."""
        scale = 1 if figure.unit or self.result is None else 1 / to_base(1, self.result.unit)
        for limit in self.limits:
            for amount in self.results:
                difference = Amount.total([limit, amount.through(lambda value: -value, "-{}")])
                yield difference.through(lambda value: sign * scale * value)

    def _estimates(self) -> Iterator[Amount]:
        if self.result is not None and not self.result.unit:
            divisors = ESTIMATED_SAR_DIVISORS
            for divisor in reversed(divisors) if self.evaluation.is_extremity else divisors:
                yield from (r.over(Amount.constant(divisor, f"{divisor}")) for r in self.results)
        for sar_w_kg in _SAR_AT_THRESHOLD_W_KG:
            at_threshold = Amount.constant(sar_w_kg, f"{sar_w_kg} W/kg")
            yield from (share.times(at_threshold) for share in self._shares())
        band = frequencies.stated_band(self.evaluation)
        distance = self.evaluation.first(Role.DISTANCE)
        if band is None or distance is None:
            return
        for stage in self.stages:
            yield from _kdb_estimates(stage.amount.shown, MM_PER_CM * base_of(distance), band[1])

    def _capped_gains(self, figure: Figure) -> Iterator[Amount]:
        """An allowed gain may be capped lower by the rule part's limit on radiated power."""
        is_capped = self.evaluation.method is Method.FCC_MAX_GAIN or any(
            other.value > figure.value for other in self.evaluation.all(Role.ALLOWED_GAIN)
        )
        for gain in self._allowed_gains():
            yield replace(gain, span=gain.span.hull(0)) if is_capped else gain

    def _allowed_gains(self) -> Iterator[Amount]:
        is_by_density = self.evaluation.method in by_method.DENSITY_LIMITED_METHODS
        if self.evaluation.first(Role.DISTANCE) is None or not is_by_density:
            return
        sphere = sphere_of(self.evaluation)
        for stage in self.stages:
            if stage.kind is PowerKind.CONDUCTED:
                yield from (sphere.times(limit).over(stage.amount) for limit in self.limits)
            elif stage.gain is not None:
                power = stage.amount.over(stage.gain).bracketed()
                yield from (sphere.times(limit).over(power) for limit in self.limits)

    def _near_field_edges(self) -> Iterator[Amount]:
        if band := frequencies.possible_band(self.evaluation):
            ends = [far_field.near_field_edge_cm(end) for end in band]
            yield Amount.constant(ends[0], f"λ/2π at {band[0]:g} MHz", Interval.spanning(*ends))


def _kdb_estimates(power_mw: float, distance_mm: float, frequency_mhz: float) -> Iterator[Amount]:
    for is_extremity in (False, True):
        for used_mw in (power_mw, kdb_exclusion.round_half_up(power_mw)):
            estimate = simultaneous.estimated_sar_w_kg(
                used_mw, distance_mm, frequency_mhz, is_extremity=is_extremity
            )
            if estimate.value is not None:
                yield Amount.constant(estimate.value, estimate.rule.citation)


def _gain_margin(allowed: Amount, evaluation: Evaluation) -> Amount:
    gain = evaluation.first(Role.GAIN)
    return allowed.over(Amount.given(gain)) if gain else allowed
