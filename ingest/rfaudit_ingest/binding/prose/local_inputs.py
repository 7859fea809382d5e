"""Gathers the inputs of a result in running text, from the sentences since the result before."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import replace

from rfaudit_ingest.binding.agreement import agrees_with_any
from rfaudit_ingest.binding.draft import Draft
from rfaudit_ingest.binding.facts import INPUT_SLOTS, Fact, Facts, Slot
from rfaudit_ingest.binding.inputs.choices import MAX_CANDIDATES, Choice, Choices, Option
from rfaudit_ingest.binding.inputs.scope import is_plausible
from rfaudit_ingest.binding.kinds import CLOSEST_CM
from rfaudit_ingest.candidates.columns import UNLICENSED_BANDS_MHZ
from rfaudit_ingest.candidates.model import Candidate
from rfaudit_ingest.text.concepts import Concept, Cue
from rfaudit_ingest.text.subjects import bands_meet
from rfaudit_warehouse.records import Role
from rfaudit_warehouse.units import MHZ_PER_GHZ, is_logarithmic

# A figure that is itself in one of the common bands may be the frequency and not its root.
LOWEST_2G4_GHZ = 2.4
BAND_900_GHZ = (0.9, 0.93)
SQUARE_DIGITS = 4
TOO_CLOSE_DOUBT = 2
# These may be printed in several units, and each print is kept.
_CONVERTED_SLOTS = (Slot.POWER, Slot.GAIN)


def local_choices(draft: Draft, passage: Facts) -> Choices:
    """For each input that the passage states, its candidates: the working's own, then the latest.

    A frequency that only names a band is no candidate; it goes into the draft as a fallback.
    """
    choices = {}
    for slot in INPUT_SLOTS:
        facts = _ranked_facts(draft, slot, passage)
        if slot is Slot.FREQUENCY and all(fact.is_tagged(Cue.NOMINAL) for fact in facts):
            draft.inputs += [fact.main for fact in facts[:1]]
        elif facts:
            choices[slot] = _choice(draft, slot, facts)
    return choices


def sole_factors(passage: Facts) -> list[Candidate]:
    by_kind: dict[tuple[Role | None, bool], list[Fact]] = defaultdict(list)
    for fact in passage[Slot.FACTOR]:
        if not fact.is_tagged(Cue.RECITED, Cue.GUESSED):
            by_kind[fact.main.role, fact.main.unit == "dB"].append(fact)
    return [facts[-1].main for facts in by_kind.values() if are_one_figure(facts)]


def are_one_figure(facts: list[Fact]) -> bool:
    return all(fact.agrees_with(facts[-1]) for fact in facts)


def without_repeats(candidates: list[Candidate]) -> list[Candidate]:
    unique: dict[tuple[Role | None, str, float], Candidate] = {}
    for candidate in candidates:
        unique.setdefault((candidate.role, candidate.unit, candidate.value), candidate)
    return list(unique.values())


def is_only_compared(fact: Fact, draft: Draft, passage: Facts) -> bool:
    """A comparison that names no new power repeats one from before, rightly or not."""
    if (
        draft.result is None
        or not fact.main.is_same_print(draft.result)
        or len(fact.candidates) > 1
    ):
        return False
    if any(agrees_with_any(fact.main, limit.candidates) for limit in passage[Slot.LIMIT]):
        return False
    others = [
        f
        for f in passage[Slot.POWER]
        if f is not fact and not f.is_tagged(Cue.RECITED, Cue.UNNAMED)
    ]
    is_bare_pick = fact.main.role is Role.POWER and fact.is_tagged(Concept.GREATER)
    if fact.is_tagged(Cue.UNNAMED) or is_bare_pick:
        return bool(others)
    if fact.is_tagged(
        Cue.WORKED, Concept.TUNE_UP, Concept.TARGET, Concept.MEASURED, Concept.MAXIMUM
    ):
        return False
    return any(
        c.role is fact.main.role and c.unit == fact.main.unit for f in others for c in f.candidates
    )


def _ranked_facts(draft: Draft, slot: Slot, passage: Facts) -> list[Fact]:
    def rank(fact: Fact) -> tuple[int, bool, float]:
        return (
            _doubt(fact),
            fact.statement is not draft.statement,
            -draft.subject.likeness(fact.subject),
        )

    facts = [
        fact
        for fact in reversed(passage[slot])
        if not is_only_compared(fact, draft, passage)
        and (fact.is_tagged(Cue.OPERAND) or is_plausible(draft, fact))
    ]
    # A gain in dBi that the working takes as a ratio is a slip in the result, not a gain.
    values_dbi = {fact.main.value for fact in facts if fact.main.unit == "dBi"}
    slips = [
        fact for fact in facts if fact.is_tagged(Cue.GUESSED) and fact.main.value in values_dbi
    ]
    return sorted((f for f in facts if not f.is_tagged(Cue.RECITED) and f not in slips), key=rank)


def _doubt(fact: Fact) -> int:
    """0 for an operand of the working; more for each sign that a figure is only mentioned."""
    if fact.is_tagged(Cue.OPERAND):
        return 0
    doubt = 1 + fact.is_tagged(Cue.NOMINAL)
    if fact.slot is Slot.POWER:
        doubt += fact.is_tagged(Cue.UNNAMED)
    if fact.slot is Slot.DISTANCE:
        doubt += not fact.is_tagged(Cue.LISTED)
        doubt += TOO_CLOSE_DOUBT * (fact.main.base < CLOSEST_CM)
    return doubt


def _choice(draft: Draft, slot: Slot, facts: list[Fact]) -> Choice:
    options: list[Option] = []
    seen: list[Fact] = []
    for fact in _narrowed_by_working(draft, slot, facts):
        if len(options) < MAX_CANDIDATES and not any(_is_same_input(fact, f) for f in seen):
            seen.append(fact)
            options += [_all_prints(fact, facts)] if slot in _CONVERTED_SLOTS else _meanings(fact)
    return Choice(options, is_certain=slot in _CONVERTED_SLOTS or _is_evident(seen))


def _narrowed_by_working(draft: Draft, slot: Slot, facts: list[Fact]) -> list[Fact]:
    """An operand of the working goes first, and rules out the figures of another kind."""
    operands = [f for f in facts if f.is_tagged(Cue.OPERAND) and not f.is_tagged(Cue.GUESSED)]
    if slot is Slot.POWER:
        operands = [fact for fact in operands if fact.statement is draft.statement]
    if not operands:
        return facts
    operand = operands[0]
    if slot not in _CONVERTED_SLOTS:
        return [operand]
    return [operand, *(f for f in facts if f is not operand and f.main.role is operand.main.role)]


def _is_same_input(fact: Fact, other: Fact) -> bool:
    return fact.main.role is other.main.role and fact.agrees_with(other)


def _is_evident(candidates: list[Fact]) -> bool:
    """The only one that is stated outright, or several that lie in one band."""
    first, *others = candidates
    if [fact for fact in candidates if fact.is_tagged(Cue.LISTED, Cue.OPERAND)] == [first]:
        return True
    return all(bands_meet(first.main.band, other.main.band) for other in others)


def _meanings(fact: Fact) -> list[Option]:
    """A distance or a frequency. In the KDB's formula, a frequency may be printed as its root."""
    main = fact.main.as_role(Role.FREQUENCY) if fact.main.role is Role.BAND else fact.main
    if Cue.MAY_BE_ROOT not in main.tags:
        return [[main]]
    return [[_squared(main)]] if _is_surely_root(main.value) else [[main], [_squared(main)]]


def _squared(root: Candidate) -> Candidate:
    half_step = root.quantity.step / 2
    low = round((root.value - half_step) ** 2, SQUARE_DIGITS)
    high = round((root.value + half_step) ** 2, SQUARE_DIGITS)
    quantity = replace(root.quantity, value=low, high=high)
    return replace(root, quantity=quantity, label="its square root is printed")


def _is_surely_root(value: float) -> bool:
    if value >= LOWEST_2G4_GHZ or BAND_900_GHZ[0] <= value <= BAND_900_GHZ[1]:
        return False
    return any(low <= MHZ_PER_GHZ * value**2 <= high for low, high in UNLICENSED_BANDS_MHZ)


def _all_prints(fact: Fact, facts: list[Fact]) -> Option:
    """A power or a gain with every other print of the same figure, in the order of the text."""
    same = [other for other in facts if other is fact or _is_same_input(other, fact)]
    if fact.slot is Slot.GAIN and len(same) < len(facts) and _is_one_gain_in_two_units(facts):
        same = [other for other in facts if other is fact or not other.is_tagged(Cue.GUESSED)]
    same.sort(key=lambda other: (other.statement.order, other.main.quantity.start))
    return without_repeats([candidate for other in same for candidate in other.candidates])


def _is_one_gain_in_two_units(gains: list[Fact]) -> bool:
    """One gain in dBi and one as a ratio are the same gain, even where they disagree."""
    stated = [c for gain in gains for c in gain.candidates if Cue.GUESSED not in c.tags]
    decibels = {c.value for c in stated if is_logarithmic(c.unit)}
    ratios = {c.value for c in stated if not is_logarithmic(c.unit)}
    return len(decibels) == len(ratios) == 1
