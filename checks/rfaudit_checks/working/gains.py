"""The antenna gains of an evaluation, and the links between them."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field

from rfaudit_checks.engine import directional_gain
from rfaudit_checks.engine.interval import Interval
from rfaudit_checks.engine.power import db_to_ratio
from rfaudit_checks.working.amounts import Amount, Link, Step, link_of
from rfaudit_checks.working.factors import Factors
from rfaudit_checks.working.printed import is_carried_over
from rfaudit_warehouse.records import Evaluation, Figure, Qualifier, Role
from rfaudit_warehouse.units import from_base


@dataclass(slots=True)
class Gains:
    options: list[Amount] = field(default_factory=list)  # the last one worked out comes first
    chains: list[Amount] = field(default_factory=list)
    links: list[Link] = field(default_factory=list)


def work_gains(evaluation: Evaluation, factors: Factors) -> Gains:
    chain_figures = evaluation.all(Role.CHAIN_GAIN)
    in_decibels = [figure for figure in chain_figures if figure.unit]
    gains = Gains(chains=[Amount.given(figure) for figure in in_decibels or chain_figures])
    for figure in chain_figures if in_decibels else ():
        if not figure.unit and (link := link_of(Step.GAIN_CONVERSION, figure, gains.chains)):
            gains.links.append(link)
    combined = list(_combinations(gains.chains))
    for figure in evaluation.all(Role.GAIN):
        link = _link(figure, gains.options, combined, factors)
        if link:
            gains.links.append(link)
        gains.options.insert(0, link.route.printed_as(figure) if link else Amount.given(figure))
    gains.options += combined
    return gains


def _link(
    figure: Figure, earlier: list[Amount], combined: list[Amount], factors: Factors
) -> Link | None:
    twins = [
        gain
        for gain in earlier
        if gain.figures[0].unit != figure.unit or Qualifier.SUBSTITUTED in figure.qualifiers
    ]
    if twins:
        adjusted = [
            gain.times(factor)
            for gain in twins
            for role in (Role.LOSS, Role.ANTENNA_COUNT)
            for factor in factors.options.get(role, ())
        ]
        return link_of(Step.GAIN_CONVERSION, figure, [*twins, *adjusted])
    if earlier and combined and is_carried_over(earlier[0].figures[0], figure):
        return link_of(Step.DIRECTIONAL_GAIN, figure, [*earlier, *combined])
    return None if earlier else link_of(Step.DIRECTIONAL_GAIN, figure, combined)


def _combinations(chains: list[Amount]) -> Iterator[Amount]:
    """Each way in which KDB 662911 lets a lab combine the antennas."""
    if len(chains) > 1:
        yield _combined(chains, "correlated")
        yield _combined(chains, "uncorrelated")
        highest = max(chains, key=lambda gain: gain.shown)
        for streams in range(1, len(chains)):
            array = len(chains) / streams
            yield highest.times(Amount.constant(array, f"{array:g}"))
        yield Amount.total(chains)
    yield from sorted(chains, key=lambda gain: -gain.shown)


def _combined(chains: list[Amount], signals: str) -> Amount:
    formula = {
        "correlated": directional_gain.correlated_gain_dbi,
        "uncorrelated": directional_gain.uncorrelated_gain_dbi,
    }[signals]

    def gain_of(ratios: list[float]) -> float:
        return db_to_ratio(formula([from_base(ratio, "dBi") for ratio in ratios]))

    value = gain_of([chain.shown for chain in chains])
    span = Interval.spanning(
        gain_of([chain.span.low for chain in chains]),
        gain_of([chain.span.high for chain in chains]),
    )
    figures = tuple(chain.figures[0] for chain in chains)
    text = f"the {signals} gain of {' and '.join(chain.text for chain in chains)}"
    return Amount(span, value, value, text, figures, figures)
