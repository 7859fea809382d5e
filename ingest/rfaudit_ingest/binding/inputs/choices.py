"""The candidates that the rest of a document offers for one missing input."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from rfaudit_ingest.binding import fit
from rfaudit_ingest.binding.draft import Draft
from rfaudit_ingest.binding.facts import Fact, Slot
from rfaudit_ingest.binding.inputs import probe_positions
from rfaudit_ingest.binding.inputs.scope import Scope, is_plausible, standing
from rfaudit_ingest.binding.kinds import METHODS_WITHOUT_DISTANCE
from rfaudit_ingest.candidates.model import CONDUCTED_ROLES, RADIATED_ROLES, Candidate
from rfaudit_ingest.layout.blocks import Text
from rfaudit_ingest.text.concepts import Cue
from rfaudit_ingest.text.quantities import Quantity
from rfaudit_ingest.text.subjects import bands_meet
from rfaudit_warehouse.records import Method, Origin, Role

MAX_CANDIDATES = 8
# A label that matches this well is the row's own; arithmetic may not pick another.
CERTAIN_LIKENESS = 4.0

Option = list[Candidate]


@dataclass(slots=True)
class Choice:
    """The candidates for one input, best first."""

    options: list[Option]
    is_certain: bool  # the first one stands even where the result does not follow from it


Choices = dict[Slot, Choice]


class _Merit(NamedTuple):
    likeness: float  # rounded, so that a slight lead counts as a tie
    standing: int


def choice_for(draft: Draft, slot: Slot, scope: Scope, nominal: list[Candidate]) -> Choice:
    """`nominal` holds the frequencies that only name the draft's band, such as "2.4 GHz"."""
    facts = _candidates(draft, slot, scope)
    merits = [_merit(draft, fact) for fact in facts if not fact.is_tagged(Cue.RECITED)]
    has_leader = len(merits) == 1 or (len(merits) > 1 and merits[0] > merits[1])
    choice = Choice([as_option(fact) for fact in facts], is_certain=has_leader)
    if slot is Slot.FREQUENCY:
        if has_leader and _has_same_label(facts[0], draft):
            own_band = facts[0].main.band
            choice.options = [as_option(f) for f in facts if bands_meet(f.main.band, own_band)]
        choice.is_certain = _is_band_clear(facts, merits, has_leader)
        return _frequency_choice(draft, choice, nominal)
    if slot is Slot.DISTANCE:
        return _distance_choice(draft, choice, scope, is_any_stated=bool(merits))
    if has_leader and merits[0].likeness >= CERTAIN_LIKENESS:
        del choice.options[1:]
    return _gain_choice(draft, choice) if slot is Slot.GAIN else choice


def as_option(fact: Fact) -> Option:
    return [
        candidate.as_role(
            Role.FREQUENCY if candidate.role is Role.BAND else candidate.role, Origin.SCOPE
        )
        for candidate in fact.candidates
        if Cue.ASIDE not in candidate.tags
    ]


def is_printed(candidate: Candidate) -> bool:
    """A figure that we supply ourselves has no last digit."""
    return candidate.quantity.step > 0


def _candidates(draft: Draft, slot: Slot, scope: Scope) -> list[Fact]:
    """Best first, and each figure once."""
    facts = [fact for fact in scope.compatible(draft, slot) if is_plausible(draft, fact)]
    if slot is Slot.DISTANCE and draft.method is Method.FIELD:
        facts.sort(key=lambda fact: probe_positions.misfit(fact, draft))
    distinct: list[Fact] = []
    for fact in facts:
        if len(distinct) < MAX_CANDIDATES and not any(map(fact.agrees_with, distinct)):
            distinct.append(fact)
    return distinct


def _has_same_label(fact: Fact, draft: Draft) -> bool:
    return fact.is_row and bool(draft.subject.modes) and fact.subject.modes == draft.subject.modes


def _merit(draft: Draft, fact: Fact) -> _Merit:
    """Likeness counts in halves, and for a frequency in tenths of those."""
    halves = 2 * fact.likeness_to(draft.subject, draft.statement)
    digits = 1 if fact.slot is Slot.FREQUENCY else 0
    return _Merit(round(halves, digits) / 2, standing(draft, fact))


def _is_band_clear(facts: list[Fact], merits: list[_Merit], has_leader: bool) -> bool:
    """Frequencies that tie leave no doubt if they lie in one band."""
    if not facts or facts[0].is_tagged(Cue.NOMINAL):
        return False
    if has_leader:
        return True
    tied = [fact for fact, merit in zip(facts, merits, strict=False) if merit == merits[0]]
    return bool(tied) and all(bands_meet(tied[0].main.band, fact.main.band) for fact in tied)


def _frequency_choice(draft: Draft, printed: Choice, nominal: list[Candidate]) -> Choice:
    options = [[candidate] for candidate in nominal] + printed.options
    if usual_mhz := draft.subject.usual_band_mhz:
        options.append([_assumed(draft, Role.FREQUENCY, "MHz", *usual_mhz)])
    return Choice(options, is_certain=bool(nominal) or printed.is_certain)


def _distance_choice(draft: Draft, printed: Choice, scope: Scope, is_any_stated: bool) -> Choice:
    if draft.method in METHODS_WITHOUT_DISTANCE:
        return Choice(printed.options[:1] if printed.is_certain else [], is_certain=True)
    if is_any_stated:
        return printed
    # A separation that is stated under another radio's heading may hold for them all.
    borrowed = [
        as_option(fact)
        for fact in scope.facts[Slot.DISTANCE]
        if not fact.is_row and not fact.is_tagged(Cue.RECITED) and is_plausible(draft, fact)
    ]
    usual = _assumed(draft, Role.DISTANCE, "cm", fit.usual_distance_cm(draft.method))
    return Choice([*printed.options, *borrowed[:1], [usual]], printed.is_certain)


def _gain_choice(draft: Draft, printed: Choice) -> Choice:
    options = printed.options
    if draft.method in fit.METHODS_WITH_GAIN and not draft.all(*RADIATED_ROLES):
        if not options and draft.all(*CONDUCTED_ROLES):
            options.append([_assumed(draft, Role.GAIN, "dBi", 0)])
        return printed
    # A gain that the formula does not use is kept only where it is surely this radio's.
    if printed.is_certain:
        return Choice(options[:1], is_certain=True)
    steps = fit.unexplained_steps(draft)
    explaining = [o for o in options if fit.unexplained_steps(draft.having(o)) < steps]
    return Choice(explaining[:1] or [[], *options], is_certain=True)


def _assumed(
    draft: Draft, role: Role, unit: str, value: float, high: float | None = None
) -> Candidate:
    high = None if high == value else high
    text = f"{value:g}-{high:g} {unit}" if high else f"{value:g} {unit}"
    quantity = Quantity(value, 0, unit, 0, len(text), high)
    source = Text(draft.statement.source.page, [], text)
    label = "usual for this radio" if role is Role.FREQUENCY else "none is printed"
    return Candidate(role, unit, quantity, source, label, origin=Origin.ASSUMED)
