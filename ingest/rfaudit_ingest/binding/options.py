"""The options for each input of a result, the likeliest first."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import NamedTuple

from rfaudit_checks.engine import by_method
from rfaudit_checks.engine.fcc_limits import MOBILE_DISTANCE_CM
from rfaudit_ingest.binding.calculation import Calculation
from rfaudit_ingest.binding.inputs import Input, Slot
from rfaudit_ingest.binding.scope import (
    CLOSEST_CM,
    METHODS_WITHOUT_DISTANCE,
    Scope,
    is_plausible,
    standing,
)
from rfaudit_ingest.candidates.model import CONDUCTED_ROLES, RADIATED_ROLES, Candidate
from rfaudit_ingest.layout.blocks import Text
from rfaudit_ingest.text.concepts import Cue
from rfaudit_ingest.text.quantities import Quantity
from rfaudit_ingest.text.subjects import bands_meet
from rfaudit_ingest.text.vocabulary import Vocabulary
from rfaudit_warehouse.records import Binding, Method, Origin, Role

MAX_OPTIONS = 8
# A label that matches this well is the row's own; arithmetic may not pick another.
CERTAIN_LIKENESS = 4.0
METHODS_WITH_GAIN = by_method.EIRP_METHODS

Option = list[Candidate]


class Choice(NamedTuple):
    options: list[Option]
    has_leader: bool = True  # its label marks the first, so that stands even if nothing follows


def choice_from_scope(
    calculation: Calculation, slot: Slot, scope: Scope, vocabulary: Vocabulary
) -> Choice:
    """For an input that is not printed with the result."""
    inputs = [
        given for given in scope.ranked(calculation, slot) if is_plausible(calculation, given)
    ]
    if slot is Slot.DISTANCE and calculation.method is Method.FIELD:
        inputs.sort(key=lambda given: _probe_misfit(given, calculation, vocabulary))
    inputs = distinct_inputs(inputs)
    merits = [_merit(calculation, given) for given in inputs if not given.has(Cue.RECITED)]
    has_leader = len(merits) == 1 or (len(merits) > 1 and merits[0] > merits[1])
    if slot is Slot.FREQUENCY:
        return _frequency_choice(calculation, inputs, merits, has_leader)
    options = [as_option(given) for given in inputs]
    if slot is Slot.DISTANCE:
        if calculation.method in METHODS_WITHOUT_DISTANCE:
            return Choice(options[:1] if has_leader else [])
        return Choice(
            options if merits else options + _usual_distances(calculation, scope), has_leader
        )
    if has_leader and merits[0][0] >= CERTAIN_LIKENESS:
        del options[1:]
    if slot is Slot.POWER:
        return Choice(options, has_leader)
    if calculation.method in METHODS_WITH_GAIN and not calculation.all(*RADIATED_ROLES):
        lacks_gain = not options and calculation.all(*CONDUCTED_ROLES)
        return Choice(
            [[assumed(calculation, Role.GAIN, "dBi", 0)]] if lacks_gain else options, has_leader
        )
    # A gain that the formula may do without is taken only where it is surely this radio's.
    return Choice(options[:1] if has_leader else [[], *options])


def as_option(given: Input) -> Option:
    return [
        each.as_role(Role.FREQUENCY if each.role is Role.BAND else each.role, Origin.SCOPE)
        for each in given.candidates
        if not each.has(Cue.ASIDE)
    ]


def distinct_inputs(inputs: Iterable[Input]) -> list[Input]:
    """Each figure once."""
    distinct: list[Input] = []
    for given in inputs:
        if not any(map(given.agrees_with, distinct)):
            distinct.append(given)
            if len(distinct) == MAX_OPTIONS:
                break
    return distinct


def assumed(
    calculation: Calculation, role: Role, unit: str, value: float, high: float | None = None
) -> Candidate:
    """A figure that is not printed, so it has no last digit."""
    high = None if high == value else high
    text = f"{value:g}-{high:g} {unit}" if high else f"{value:g} {unit}".strip()
    quantity = Quantity(value, 0, unit, 0, len(text), high)
    source = Text(calculation.statement.source.page, [], text)
    label = "usual for this radio" if role is Role.FREQUENCY else "none is printed"
    return Candidate(
        role, unit, quantity, source, label, origin=Origin.ASSUMED, binding=Binding.ASSUMPTION
    )


def _merit(calculation: Calculation, given: Input) -> tuple[float, int]:
    """Its likeness, rounded so that a slight lead counts as a tie, and then its standing."""
    halves = 2 * given.likeness_to(calculation.subject, calculation.statement)
    return round(halves, 1 if given.slot is Slot.FREQUENCY else 0) / 2, standing(calculation, given)


def _frequency_choice(
    calculation: Calculation, inputs: list[Input], merits: list[tuple[float, int]], has_leader: bool
) -> Choice:
    """Frequencies that tie leave no doubt if they lie in one band."""
    modes = calculation.subject.modes
    if has_leader and inputs[0].is_row and modes and inputs[0].subject.modes == modes:
        inputs = [each for each in inputs if bands_meet(each.main.band, inputs[0].main.band)]
    tied = [given for given, merit in zip(inputs, merits, strict=False) if merit == merits[0]]
    is_one_band = bool(tied) and all(bands_meet(tied[0].main.band, each.main.band) for each in tied)
    options = [as_option(given) for given in inputs]
    if usual_mhz := calculation.subject.usual_band_mhz:
        options.append([assumed(calculation, Role.FREQUENCY, "MHz", *usual_mhz)])
    return Choice(options, is_one_band and not inputs[0].has(Cue.NOMINAL))


def _usual_distances(calculation: Calculation, scope: Scope) -> list[Option]:
    """A separation that is stated under another radio's heading may hold for them all."""
    borrowed = [
        as_option(given)
        for given in scope.outside(Slot.DISTANCE, calculation.statement.table)
        if not given.is_row and not given.has(Cue.RECITED) and is_plausible(calculation, given)
    ]
    usual_cm = CLOSEST_CM if calculation.method in by_method.SAR_METHODS else MOBILE_DISTANCE_CM
    return [*borrowed[:1], [assumed(calculation, Role.DISTANCE, "cm", usual_cm)]]


def _probe_misfit(distance: Input, calculation: Calculation, vocabulary: Vocabulary) -> int:
    """A charger is measured from the top at one distance and from its sides at another."""
    main = distance.main
    words = re.split(r"\d|\. |; ", main.source.string[main.quantity.end :], maxsplit=1)[0]
    if len(distance.statement.all(Role.DISTANCE)) == 1:
        words += main.source.string[: main.quantity.start].rpartition(". ")[2]
    own_words = f"{calculation.anchor.label} {calculation.statement.label}"
    top = vocabulary.pattern(r"\b<top>\b|\bE$")
    return bool(top.search(words)) != bool(top.search(own_words.strip()))
