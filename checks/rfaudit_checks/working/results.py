"""Every route from an evaluation's powers to its result, the most direct one first."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from rfaudit_checks.engine import by_method, kdb_exclusion
from rfaudit_checks.engine.far_field import FREE_SPACE_OHM
from rfaudit_checks.engine.interval import Interval
from rfaudit_checks.working import frequencies
from rfaudit_checks.working.amounts import Amount, Step
from rfaudit_checks.working.factors import AVERAGING
from rfaudit_checks.working.limits import LimitCheck
from rfaudit_checks.working.powers import Powers
from rfaudit_checks.working.printed import ONE_DECIMAL_STEP
from rfaudit_checks.working.spelling import quote, spell
from rfaudit_checks.working.stages import PowerKind, Stage
from rfaudit_warehouse.records import Evaluation, Figure, Method, Origin, Role
from rfaudit_warehouse.units import (
    CM_PER_M,
    MHZ_PER_GHZ,
    MM_PER_CM,
    MW_PER_W,
    Dimension,
    dimension_of,
    to_base,
)

_FIELD_FACTOR = Amount.constant(30 * CM_PER_M**2 / MW_PER_W, "30")
FOUR_PI = Amount.constant(4 * math.pi, "4π")
# 2.441 GHz is often entered as 2.44, and printed as 2.44 where 2.441 was used.
MAX_HIDDEN_MHZ = 5
_USUAL_FACTORS = AVERAGING | {Role.REFLECTION, Role.ANTENNA_COUNT}
# The kinds of power that each test compares with its threshold; the greatest of them counts.
COMPARED_KINDS = {
    Method.FCC_EXEMPT_SAR: (PowerKind.CONDUCTED, PowerKind.ERP),
    Method.FCC_EXEMPT_MPE: (PowerKind.ERP,),
    Method.ISED_SAR_EXEMPT: (PowerKind.CONDUCTED, PowerKind.EIRP),
    Method.ISED_EIRP_EXEMPT: (PowerKind.EIRP,),
    **dict.fromkeys(by_method.CONDUCTED_METHODS, (PowerKind.CONDUCTED,)),
}


_OWN_STEPS = {
    **dict.fromkeys(by_method.DENSITY_METHODS, Step.DENSITY),
    **dict.fromkeys(by_method.DISTANCE_METHODS, Step.DISTANCE),
    Method.FCC_MAX_GAIN: Step.MAX_GAIN,
    Method.EU_FIELD: Step.FIELD,
    Method.SAR_MEASURED: Step.REPORTED_SAR,
}


class Route(NamedTuple):
    amount: Amount
    stage: Stage  # the power that enters the formula


class MissingInputError(Exception):
    """The message names the input."""


def step_of(method: Method, result: Figure) -> Step:
    if method in _OWN_STEPS:
        return _OWN_STEPS[method]
    is_power = dimension_of(result.unit) is Dimension.POWER
    return Step.COMPARED_POWER if is_power else Step.EXCLUSION_VALUE


def routes_to(step: Step, powers: Powers, limit_check: LimitCheck) -> Iterator[Route]:
    evaluation = powers.evaluation
    if not powers.stages:
        raise MissingInputError("power")
    if step is Step.DENSITY:
        sphere = sphere_of(evaluation)
        return (Route(stage.amount.over(sphere), stage) for stage in _radiated(powers))
    if step is Step.FIELD:
        return (Route(_far_field(stage.amount, evaluation), stage) for stage in _radiated(powers))
    if step is Step.DISTANCE:
        areas = [FOUR_PI.times(limit).bracketed() for limit in limits_of(limit_check)]
        return (Route(x.amount.over(area).root(), x) for x in _radiated(powers) for area in areas)
    if step is Step.MAX_GAIN:
        allowed = [sphere_of(evaluation).times(limit) for limit in limits_of(limit_check)]
        stages = _of_kinds(powers, (PowerKind.CONDUCTED,))
        return (Route(eirp.over(stage.amount), stage) for stage in stages for eirp in allowed)
    stages = _compared(powers)
    if step is Step.COMPARED_POWER:
        return (Route(stage.amount, stage) for stage in stages)
    return _exclusion_values(stages, evaluation)


def _far_field(eirp: Amount, evaluation: Evaluation) -> Amount:
    """E = √(30·EIRP)/d, and H = E/377. The 30 is for watts and metres."""
    field = _FIELD_FACTOR.times(eirp).root().over(_distance(evaluation))
    result = evaluation.first(Role.RESULT)
    is_magnetic = result is not None and dimension_of(result.unit) is Dimension.MAGNETIC_FIELD
    return field.over(Amount.constant(FREE_SPACE_OHM, "377 Ω")) if is_magnetic else field


def sphere_of(evaluation: Evaluation) -> Amount:
    return FOUR_PI.times(_distance(evaluation).squared()).bracketed()


def limits_of(limit_check: LimitCheck) -> list[Amount]:
    """The limit as printed, then with the engine's digits. Either way `exact` is the engine's."""
    figure, value = limit_check.figure, limit_check.value
    amounts = []
    if value is not None and limit_check.limit is not None:
        amounts.append(Amount.constant(value, spell(value, limit_check.limit.unit)))
    if figure is not None:
        amounts.insert(0, amounts[0].printed_as(figure) if amounts else Amount.given(figure))
    if not amounts:
        raise MissingInputError("frequency or limit")
    return amounts


def _distance(evaluation: Evaluation) -> Amount:
    distance = evaluation.first(Role.DISTANCE)
    if distance is None:
        raise MissingInputError("distance")
    return Amount.given(distance)


def _of_kinds(powers: Powers, kinds: tuple[PowerKind, ...]) -> Iterator[Stage]:
    for source in powers.stages:
        for kind in kinds:
            yield from powers.carried_to(kind, source, _USUAL_FACTORS)


def _radiated(powers: Powers) -> Iterator[Stage]:
    """The EIRP, and then powers that an exhibit may have taken for it."""
    yield from _of_kinds(powers, (PowerKind.EIRP,))
    for source in powers.stages:
        if source.kind is PowerKind.ERP or (
            source.kind is PowerKind.CONDUCTED and not powers.gains.options
        ):
            yield from source.with_factors(powers.factors, _USUAL_FACTORS)


def _compared(powers: Powers) -> Iterator[Stage]:
    """The power that the rule asks for, and then every other."""
    wanted = COMPARED_KINDS.get(powers.evaluation.method, (PowerKind.CONDUCTED,))
    printed = [stage for stage in powers.stages if stage.kind in wanted]
    finals = {stage.kind: stage for stage in reversed(printed)}
    for source in sorted(finals.values(), key=lambda stage: -stage.amount.shown) + powers.stages:
        yield from source.with_factors(powers.factors, _USUAL_FACTORS)
    # A gain that only the product description gives has no part in a test of conducted power.
    has_own_gain = any(gain.origin is Origin.ROW for gain in powers.evaluation.all(Role.GAIN))
    ignores_gain = wanted == (PowerKind.CONDUCTED,) and not has_own_gain
    others = [] if ignores_gain else [kind for kind in PowerKind if kind not in wanted]
    yield from _of_kinds(powers, (*wanted, *others))


def _exclusion_values(stages: Iterator[Stage], evaluation: Evaluation) -> Iterator[Route]:
    given_mm = _distance(evaluation).through(lambda cm: MM_PER_CM * cm)
    distances = [given_mm]
    if given_mm.shown < kdb_exclusion.MIN_DISTANCE_MM:
        distances.insert(0, Amount.constant(kdb_exclusion.MIN_DISTANCE_MM, "5 mm"))
    roots = _roots_of_frequency(evaluation)
    result = evaluation.first(Role.RESULT)
    has_one_decimal = result is not None and result.step >= ONE_DECIMAL_STEP
    for stage in stages:
        whole_mw = _rounded(stage.amount, 0)
        for power in (stage.amount, whole_mw) if whole_mw else (stage.amount,):
            for value in (power.over(mm).times(root) for mm in distances for root in roots):
                yield Route(value, stage)
                if has_one_decimal and (to_one_decimal := _rounded(value, 1)):
                    yield Route(to_one_decimal, stage)


def _roots_of_frequency(evaluation: Evaluation) -> list[Amount]:
    frequency = evaluation.first(Role.FREQUENCY) or evaluation.first(Role.BAND)
    stated, possible = frequencies.stated_band(evaluation), frequencies.possible_band(evaluation)
    if frequency is None or stated is None or possible is None:
        raise MissingInputError("frequency")
    half_digit_mhz = to_base(frequency.step / 2, frequency.unit)
    hidden_mhz = min(half_digit_mhz, MAX_HIDDEN_MHZ) if frequency.unit == "GHz" else 0
    span = Interval(possible[0] - hidden_mhz, possible[1] + hidden_mhz)
    top_mhz = stated[1]
    given = Amount(span, top_mhz, top_mhz, quote(frequency), (frequency,), (frequency,))
    root = given.through(lambda mhz: mhz / MHZ_PER_GHZ).root()
    return [root, *filter(None, [_rounded(root, 2)])]


def _rounded(amount: Amount, decimals: int) -> Amount | None:
    """None where the amount is too loosely known to round to one value."""
    if not math.isfinite(amount.span.high - amount.span.low):
        return None
    value = kdb_exclusion.round_half_up(amount.shown, decimals)
    return replace(amount, span=Interval.point(value), shown=value)
