"""What the rest of an exhibit says of each radio: its band, its highest power and its gain."""

from __future__ import annotations

from rfaudit_ingest.binding.draft import Draft, readings_of
from rfaudit_ingest.binding.elsewhere.higher_figures import (
    add_declared_gain,
    add_highest_power,
    add_overrun,
)
from rfaudit_ingest.binding.elsewhere.joins import join_tables
from rfaudit_ingest.binding.facts import Fact, Facts, Slot
from rfaudit_ingest.binding.setting import Setting
from rfaudit_ingest.text.concepts import Concept, Cue
from rfaudit_ingest.text.subjects import Subject
from rfaudit_warehouse.records import Method, Origin, Role

MAX_BAND_RATIO = 1.25
# How far a channel may lie outside the printed ends of its band.
GUARD_BELOW_MHZ = 2.5
GUARD_ABOVE_MHZ = 1
SAME_CHANNEL_MHZ = 0.6


def add_cross_references(drafts: list[Draft], facts: Facts, setting: Setting) -> None:
    subjects = {draft: _full_subject(draft) for draft in drafts}
    powers = _stated_elsewhere(facts[Slot.POWER], drafts, setting)
    gains = _stated_elsewhere(facts[Slot.GAIN], drafts, setting)
    for draft in drafts:
        _add_band(draft, subjects[draft], facts[Slot.FREQUENCY])
    matches = {fact: _matching(fact, subjects) for fact in powers + gains}
    join_tables(matches, subjects)
    has_average = any(fact.is_tagged(Concept.AVERAGE) for fact in facts[Slot.POWER])
    for fact in powers:
        add_highest_power(fact, matches[fact], has_average)
        add_overrun(fact, matches[fact] or drafts)
    if not any(fact.main.role is Role.LOSS for fact in facts[Slot.FACTOR]):
        for fact in gains:
            add_declared_gain(fact, matches[fact], drafts)


def _full_subject(draft: Draft) -> Subject:
    frequency = draft.first(Role.FREQUENCY)
    if frequency is None or Cue.NOMINAL in frequency.tags:
        return draft.subject
    return draft.subject.at(frequency.band)


def _stated_elsewhere(facts: list[Fact], drafts: list[Draft], setting: Setting) -> list[Fact]:
    own_records = {draft.statement for draft in drafts}
    own_figures = {id(c.quantity) for c in readings_of(drafts) if c.origin is Origin.ROW}
    return [
        fact
        for fact in facts
        if fact.statement not in own_records
        and id(fact.main.quantity) not in own_figures
        and _is_of_device(fact, setting)
    ]


def _is_of_device(fact: Fact, setting: Setting) -> bool:
    """Outside its exposure section, a test report also recites what the rule part allows."""
    if fact.is_tagged(Cue.RECITED, Cue.UNNAMED, Cue.OPERAND):
        return False
    if fact.statement.all(Role.LIMIT) and not fact.is_tagged(Concept.MEASURED):
        return False
    is_exposure_exhibit = 1 in setting.exposure_pages
    is_measured = fact.main.role is Role.MEASURED_POWER
    return is_exposure_exhibit or is_measured or setting.is_in_exposure_section(fact.statement)


def _add_band(draft: Draft, subject: Subject, facts: list[Fact]) -> None:
    frequency = draft.first(Role.FREQUENCY)
    if frequency is None or frequency.quantity.high is not None or draft.first(Role.BAND):
        return
    bands = [
        fact
        for fact in facts
        if _is_band_around(fact, frequency.base) and not fact.subject.conflicts_with(subject)
    ]
    if bands:
        best = max(bands, key=lambda fact: subject.likeness(fact.subject))
        draft.refer_to(best.main, Role.BAND)


def _is_band_around(fact: Fact, frequency_mhz: float) -> bool:
    if fact.main.quantity.high is None or fact.is_tagged(Cue.RECITED):
        return False
    low_mhz, high_mhz = fact.main.band
    top_mhz = high_mhz + GUARD_ABOVE_MHZ
    is_one_band = top_mhz <= low_mhz * MAX_BAND_RATIO
    return is_one_band and low_mhz - GUARD_BELOW_MHZ <= frequency_mhz <= top_mhz


def _matching(fact: Fact, subjects: dict[Draft, Subject]) -> list[Draft]:
    """The evaluations that could be meant; empty unless the fact's radio is surely among them."""
    found = [
        draft
        for draft, subject in subjects.items()
        if draft.method is not Method.FIELD and not subject.conflicts_with(fact.subject)
    ]
    if _may_be_other_radio(fact, {subjects[draft].technologies for draft in found}):
        return []
    modes = fact.subject.modes
    same_mode = [draft for draft in found if modes and subjects[draft].modes == modes]
    same_channel = [draft for draft in same_mode if _is_on_channel(draft, fact.subject)]
    return same_channel or same_mode or found


def _may_be_other_radio(fact: Fact, evaluated_radios: set[frozenset[str]]) -> bool:
    subject = fact.subject
    if subject.technologies and not any(evaluated_radios) and not subject.usual_band_mhz:
        return True
    is_one_of_many_rows = len(fact.statement.table or ()) > 1
    is_nameless = not subject.is_named and not subject.modes
    return is_nameless and is_one_of_many_rows and len(evaluated_radios) > 1


def _is_on_channel(draft: Draft, subject: Subject) -> bool:
    frequency = draft.first(Role.FREQUENCY)
    if frequency is None or subject.band_mhz is None:
        return False
    low_mhz, high_mhz = subject.band_mhz
    return low_mhz == high_mhz and abs(frequency.base - low_mhz) < SAME_CHANNEL_MHZ
