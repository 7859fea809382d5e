"""The way from a measured SAR to the reported one."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, product
from typing import NamedTuple

from rfaudit_checks.engine import sar
from rfaudit_checks.working.amounts import Amount, Link, Step, link_of, quotient
from rfaudit_checks.working.constants import PERCENT
from rfaudit_checks.working.powers import Powers
from rfaudit_checks.working.results import MissingInputError
from rfaudit_checks.working.stages import Stage
from rfaudit_warehouse.records import Figure, Qualifier, Role

# A larger duty factor describes a time-slotted signal, and no lab multiplies by it.
MAX_OWED_DUTY_SCALING = 2
# A SAR may be this much too high for a duty cycle that is given only in another place.
MAX_UNPRINTED_SCALING = 1.35

_HALF = Amount.constant(sar.PUSH_TO_TALK_DUTY, "50%")
_VALUE_ROLES = (Role.MEASURED_SAR, Role.SCALED_SAR, Role.RESULT)


class _Factor(NamedTuple):
    ways: list[Amount]  # the most direct one first
    is_owed: bool  # by the last value of a line


def tune_up_stages(powers: Powers) -> list[Stage]:
    declared = (s for s in powers.stages if s.source.role in (Role.POWER, Role.TARGET_POWER))
    return [next(stage.with_factors(powers.factors, ())) for stage in declared]


def work_sar(powers: Powers, result: Figure) -> Amount:
    """Adds the line's links to those of its powers, and gives the route to its result."""
    values = sorted(powers.evaluation.all(*_VALUE_ROLES), key=lambda f: _VALUE_ROLES.index(f.role))
    factors = _factors(powers, result)
    worked = Amount.given(result)
    for is_ten_gram in (False, True):
        first, *later = [
            f for f in values if (Qualifier.TEN_GRAM in f.qualifiers) == is_ten_gram
        ] or [result]
        if later and not factors[0].ways and any(each.value != first.value for each in later):
            raise MissingInputError("tune-up power or scaling factor")
        sources = [(Amount.given(first), frozenset[int]())]
        for figure in later:
            routes = _routes(sources, factors, is_last=figure is later[-1])
            direct = next(routes)
            fitting = (each for each in chain([direct], routes) if each[0].explains(figure))
            route, applied = next(fitting, direct)
            powers.links.append(_link(figure, route))
            sources.insert(0, (route.printed_as(figure), applied))
            worked = route if figure is result else worked
    return worked


def _link(figure: Figure, route: Amount) -> Link:
    is_a_little_high = 1 < quotient(figure.value, route.shown) < MAX_UNPRINTED_SCALING
    lacking = "what else it is scaled by" if is_a_little_high else None
    return Link(Step.REPORTED_SAR, figure, route, route.explains(figure), lacking)


def _routes(
    sources: list[tuple[Amount, frozenset[int]]], factors: list[_Factor], *, is_last: bool
) -> Iterator[tuple[Amount, frozenset[int]]]:
    """Each with the factors that are in it, by their position."""
    for amount, applied in sources:
        open_factors = {i: each for i, each in enumerate(factors) if i not in applied and each.ways}
        options = [
            [*each.ways, *[None] * (not is_last)] if each.is_owed else [None, *each.ways]
            for each in open_factors.values()
        ]
        for ways in product(*options):
            route = amount
            for way in filter(None, ways):
                route = route.times(way)
            yield route, applied | {i for i, way in zip(open_factors, ways, strict=True) if way}


def _factors(powers: Powers, result: Figure) -> list[_Factor]:
    """The scaling to the tune-up maximum comes first."""
    duty, drift = _duty(powers), _Factor(_drifts(powers), is_owed=False)
    halves = [_HALF] * (Qualifier.PUSH_TO_TALK in result.qualifiers)
    return [_power_scaling(powers, duty, drift), duty, drift, _Factor(halves, is_owed=False)]


def _power_scaling(powers: Powers, duty: _Factor, drift: _Factor) -> _Factor:
    measured = [Amount.given(each) for each in powers.evaluation.all(Role.MEASURED_POWER)]
    computed = [
        stage.amount.over(power).through(lambda ratio: max(ratio, 1), "({})")
        for stage in tune_up_stages(powers)
        for power in measured
    ]
    printed = []
    for figure in powers.evaluation.all(Role.POWER_SCALING):
        is_increase = figure.unit == "%" and figure.value < PERCENT
        routes = [*computed, *(a.times(b) for a in computed for b in (*duty.ways, *drift.ways))]
        routes = (
            [route.through(lambda ratio: ratio - 1, "{} - 1") for route in routes]
            if is_increase
            else routes
        )
        link = link_of(Step.SAR_SCALING, figure, routes)
        powers.links += filter(None, [link])
        scaling = link.route.printed_as(figure) if link else Amount.given(figure)
        printed.append(
            scaling.through(lambda share: 1 + share, "(1 + {})") if is_increase else scaling
        )
    return _Factor(printed + computed, is_owed=True)


def _duty(powers: Powers) -> _Factor:
    """Up to the greatest duty cycle, which is 100% unless the radio cannot reach that."""
    evaluation = powers.evaluation
    shares = [Amount.given(figure) for figure in evaluation.all(Role.DUTY_CYCLE)]
    to_full = [Amount.constant(1.0, "1").over(share).bracketed() for share in shares]
    figure = evaluation.first(Role.DUTY_SCALING)
    if figure is None:
        return _Factor(to_full + shares, is_owed=False)
    up_to_full = [replace(way, span=way.span.hull(1)) for way in to_full]
    powers.links += filter(None, [link_of(Step.SAR_SCALING, figure, up_to_full)])
    return _Factor([Amount.given(figure), *to_full], is_owed=figure.value < MAX_OWED_DUTY_SCALING)


def _drifts(powers: Powers) -> list[Amount]:
    """Labs that make up for a drift take either its size or its sign."""
    ways = []
    for figure in powers.evaluation.all(Role.DRIFT):
        for value in dict.fromkeys((abs(figure.value), -figure.value)):
            drift = replace(
                Amount.given(replace(figure, value=value)), figures=(figure,), history=(figure,)
            )
            ways.append(
                drift if figure.unit == "dB" else drift.through(lambda share: 1 + share, "(1 + {})")
            )
    return ways
