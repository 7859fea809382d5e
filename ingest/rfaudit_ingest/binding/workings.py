"""The options that a working in running text gives for the inputs of its result.

A working is what the text states between one result and the next. A table row needs none of
this, since its inputs are simply its cells.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable
from dataclasses import replace

from rfaudit_ingest.binding.calculation import Calculation
from rfaudit_ingest.binding.figures import is_printed_among
from rfaudit_ingest.binding.inputs import INPUT_SLOTS, Input, Slot
from rfaudit_ingest.binding.options import Choice, distinct_inputs
from rfaudit_ingest.binding.pairs import limit_dimension
from rfaudit_ingest.binding.scope import CLOSEST_CM, Scope, is_plausible
from rfaudit_ingest.candidates.columns import is_unlicensed
from rfaudit_ingest.candidates.model import GAIN_UNITS, Candidate
from rfaudit_ingest.candidates.stages import name_stages
from rfaudit_ingest.text.concepts import Concept, Cue, differ, ports_in, tag_set
from rfaudit_ingest.text.subjects import bands_meet
from rfaudit_warehouse.records import Role
from rfaudit_warehouse.units import MHZ_PER_GHZ, Dimension, is_logarithmic

SQUARE_DIGITS = 4

_STAGE_WORDS = tag_set(
    Cue.OPERAND,
    Concept.TUNE_UP,
    Concept.PEAK,
    Concept.AVERAGE,
    Concept.AT_ANTENNA,
    Cue.WORKED,
    Concept.TOTAL,
    Concept.DIRECTIONAL,
)


def choices_in_working(calculation: Calculation, scope: Scope) -> dict[Slot, list[Choice]]:
    """A power or a gain has a choice for each of its stages; any other input has just one."""
    working = {slot: _stated(calculation, slot, scope) for slot in (*INPUT_SLOTS, Slot.FACTOR)}
    chain = [
        c
        for slot in (Slot.POWER, Slot.GAIN, Slot.FACTOR)
        for i in working[slot]
        for c in i.candidates
    ]
    chain.sort(key=position_of)
    name_stages(chain)
    choices = {
        Slot.POWER: _stage_choices(
            calculation, _without_compared(calculation, working[Slot.POWER])
        ),
        Slot.GAIN: _stage_choices(calculation, _without_slips(working[Slot.GAIN])),
        Slot.DISTANCE: _single_choice(working[Slot.DISTANCE]),
        Slot.FREQUENCY: _single_choice(working[Slot.FREQUENCY]),
        Slot.FACTOR: _factor_choices(working[Slot.FACTOR]),
    }
    return {slot: found for slot, found in choices.items() if found}


def position_of(candidate: Candidate) -> tuple[int, int, int]:
    """Sorts candidates in the order of print."""
    return candidate.order, candidate.column, candidate.quantity.start


def _stated(calculation: Calculation, slot: Slot, scope: Scope) -> list[Input]:
    """Copies, since their roles may change for this result alone."""
    return [
        replace(given, candidates=[each.as_role(each.role) for each in given.candidates])
        for given in scope.working(calculation.statement, slot, calculation.subject)
        if not given.has(Cue.RECITED, Cue.NOMINAL)
        and (given.has(Cue.OPERAND) or is_plausible(calculation, given))
    ]


def _without_compared(calculation: Calculation, powers: list[Input]) -> list[Input]:
    """A comparison that names no new stage only repeats a power from before, rightly or not."""
    result = calculation.result
    compared = next((i for i in powers if result and i.main.is_same_print(result)), None)
    if compared is None or len(compared.candidates) > 1:
        return powers
    others = [given for given in powers if given is not compared]
    is_plain = compared.has(Cue.UNNAMED, Concept.GREATER) and compared.main.role is Role.POWER
    is_again = any(_kind(compared) == _kind(other) for other in others)
    return others if others and (is_plain or is_again) and not compared.has(Cue.WORKED) else powers


def _without_slips(gains: list[Input]) -> list[Input]:
    """A gain in dBi that the equation takes as a ratio is a slip in the result, and no gain."""
    values_dbi = {given.main.value for given in gains if given.main.unit == "dBi"}
    return [i for i in gains if not (i.has(Cue.GUESSED) and i.main.value in values_dbi)]


def _kind(given: Input) -> Hashable:
    """Figures of one kind are alternatives, such as three channels. Others are stages."""
    main = given.main
    return (
        main.role,
        is_logarithmic(main.unit),
        main.tags & _STAGE_WORDS,
        frozenset(ports_in(main.tags)),
    )


def _stage_choices(calculation: Calculation, inputs: list[Input]) -> list[Choice]:
    operands = [given for given in inputs if _is_substituted(given)]
    stated = [given for given in inputs if given not in operands]
    stated = [given for given in stated if not given.has(Concept.GREATER)] or stated
    kinds: dict[Hashable, list[Input]] = defaultdict(list)
    for given in stated:
        kinds[_kind(given)].append(given)
    choices = []
    for alike in kinds.values():
        alike.sort(key=lambda given: (_rank(calculation, given), -given.main.base))
        options = [given.candidates for given in distinct_inputs(alike)]
        is_loose = all(map(_is_only_mentioned, alike)) and not all(map(_is_only_mentioned, stated))
        choices.append(Choice([[], *options] if is_loose else options))
    for role in dict.fromkeys(given.main.role for given in operands):
        options = [i.candidates for i in distinct_inputs(reversed(operands)) if i.main.role is role]
        # An operand is held to the stated figures. It is an input only if they cannot do.
        choices.append(Choice([[], *options] if stated else options))
    return choices


def _is_substituted(given: Input) -> bool:
    """Decibels are added up to a stage of the power; only linear figures go into a result."""
    return given.has(Cue.OPERAND) and not is_logarithmic(given.main.unit)


def _is_only_mentioned(given: Input) -> bool:
    is_unnamed = given.has(Cue.UNNAMED) and not given.has(Cue.RESTATES, Cue.WORKED, Cue.LISTED)
    return is_unnamed or given.main.has(Cue.ASIDE)


def _rank(calculation: Calculation, given: Input) -> tuple[bool, bool, float]:
    is_elsewhere = given.statement is not calculation.statement
    return given.has(Cue.UNNAMED), is_elsewhere, -calculation.subject.likeness(given.subject)


def _single_choice(inputs: list[Input]) -> list[Choice]:
    """A distance or a frequency: the equation's own, or else the one that is stated last."""

    def rank(given: Input) -> tuple[bool, bool, bool, int, int]:
        is_too_close = given.slot is Slot.DISTANCE and given.main.base < CLOSEST_CM
        is_mention = not given.has(Cue.LISTED)
        return (
            not given.has(Cue.OPERAND),
            is_too_close,
            is_mention,
            -given.main.order,
            -given.main.quantity.start,
        )

    ranked = sorted(inputs, key=rank)
    if not ranked:
        return []
    if ranked[0].has(Cue.OPERAND) and not ranked[0].has(Cue.GUESSED):
        del ranked[1:]
    first, *others = ranked = distinct_inputs(ranked)
    is_sole = [each for each in ranked if each.has(Cue.LISTED, Cue.OPERAND)] == [first]
    has_leader = is_sole or all(bands_meet(first.main.band, other.main.band) for other in others)
    return [Choice([[each] for given in ranked for each in _meanings(given.main)], has_leader)]


def _meanings(main: Candidate) -> list[Candidate]:
    """In the KDB's formula, a frequency may be printed as its root."""
    if main.role is Role.BAND:
        return [main.as_role(Role.FREQUENCY)]
    if not main.has(Cue.MAY_BE_ROOT):
        return [main]
    low, high = (round((main.value + side * main.step / 2) ** 2, SQUARE_DIGITS) for side in (-1, 1))
    quantity = replace(main.quantity, value=low, high=high)
    squared = replace(main, quantity=quantity, label="its square root is printed")
    is_root = is_unlicensed(MHZ_PER_GHZ * main.value**2) and not is_unlicensed(main.base)
    return [squared] if is_root else [main, squared]


def _factor_choices(factors: list[Input]) -> list[Choice]:
    """Each factor that the working states with one value."""
    kinds: dict[Hashable, list[Input]] = defaultdict(list)
    for given in factors:
        if not given.has(Cue.GUESSED):
            kinds[given.main.role, given.main.unit == "dB"].append(given)
    return [
        Choice([[alike[-1].main]]) for alike in kinds.values() if len(distinct_inputs(alike)) == 1
    ]


def limit_choice(calculation: Calculation, scope: Scope, taken: list[Candidate]) -> Choice:
    """The limits in the result's sentence, its list or the lines after it."""
    statement, result = calculation.statement, calculation.anchor
    after = scope.trailing(statement)
    stated = scope.working(statement, Slot.LIMIT, calculation.subject)
    stated += scope.between(Slot.LIMIT, statement.order, statement.order + len(after))
    suited = [given for given in stated if _suits(given, calculation)]
    if own := [given.main for given in suited if given.statement is statement]:
        later = (c for c in own if c.has(Cue.OPERAND) or c.quantity.start > result.quantity.start)
        return Choice([[next(later, own[-1])]])
    if result.dimension is Dimension.RATIO and result.unit not in GAIN_UNITS:
        suited = [given for given in suited if given.has(Cue.LISTED, Cue.BOUND)]
    suited = [given for given in suited if not is_printed_among(given.main, taken)] or suited
    near = [
        given
        for given in suited
        if given.statement in after
        or given.has(Cue.LISTED, Cue.WORKED, Cue.OPERAND)
        or (
            limit_dimension(result) is not result.dimension
            and given.statement.order == statement.order - 1
        )
    ]
    near.sort(
        key=lambda i: (not i.has(Cue.LISTED, Cue.WORKED), abs(i.statement.order - statement.order))
    )
    is_ised = Concept.ISED in calculation.tags
    near = [given for given in near if is_ised or not given.has(Concept.ISED)] or near
    return Choice([[given.main] for given in near])


def _suits(limit: Input, calculation: Calculation) -> bool:
    if limit.has(Cue.RECITED, Concept.FOREIGN) or differ(limit.main.tags, calculation.tags):
        return False
    is_same_kind = limit.main.dimension is limit_dimension(calculation.anchor)
    return is_same_kind and not limit.subject.conflicts_with(calculation.subject)
