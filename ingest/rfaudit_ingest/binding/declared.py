"""What the rest of an exhibit declares for each radio: its band, its highest power and its gain."""

from __future__ import annotations

from rfaudit_ingest.binding.binder import Binder
from rfaudit_ingest.binding.calculation import Calculation, candidates_of
from rfaudit_ingest.binding.claims import Claims
from rfaudit_ingest.binding.higher_figures import add_declared_gain, add_highest_power, add_overrun
from rfaudit_ingest.binding.inputs import Input, Slot
from rfaudit_ingest.binding.joins import join_tables
from rfaudit_ingest.text.concepts import Concept, Cue
from rfaudit_ingest.text.subjects import Subject
from rfaudit_warehouse.records import Method, Origin, Role

MAX_BAND_RATIO = 1.25
# How far a channel may lie outside the printed ends of its band.
GUARD_BELOW_MHZ = 2.5
GUARD_ABOVE_MHZ = 1
SAME_CHANNEL_MHZ = 0.6


def attach_declared(binder: Binder) -> None:
    calculations, inputs = binder.calculations, binder.scope.inputs
    subjects = {each: _full_subject(each) for each in calculations}
    worked = {each.statement for each in calculations}
    own_figures = {id(c.quantity) for c in candidates_of(calculations) if c.origin is Origin.ROW}
    matches = {
        given: _matching(given, subjects)
        for given in inputs[Slot.POWER] + inputs[Slot.GAIN]
        if not (given.is_row and given.statement in worked)
        and id(given.main.quantity) not in own_figures
        and not given.has(Cue.RECITED, Cue.UNNAMED, Cue.OPERAND)
        and (given.statement in worked or _is_of_device(given, binder.claims))
    }
    bands = [each for each in inputs[Slot.FREQUENCY] if each.main.quantity.high is not None]
    for each in calculations:
        _add_band(each, subjects[each], bands)
    join_tables(matches, subjects, binder.evaluator)
    has_average = any(given.has(Concept.AVERAGE) for given in inputs[Slot.POWER])
    has_loss = any(given.main.role is Role.LOSS for given in inputs[Slot.FACTOR])
    for given, meant in matches.items():
        if given.slot is Slot.POWER:
            add_highest_power(given, meant, has_average)
            add_overrun(given, meant or calculations)
        elif not has_loss:
            add_declared_gain(given, meant, calculations)


def _full_subject(calculation: Calculation) -> Subject:
    frequency = calculation.first(Role.FREQUENCY)
    if frequency is None or Cue.NOMINAL in frequency.tags:
        return calculation.subject
    return calculation.subject.at(frequency.band)


def _is_of_device(given: Input, claims: Claims) -> bool:
    """Outside its exposure section, a test report also recites what the rule part allows."""
    if given.statement.all(Role.LIMIT) and not given.has(Concept.MEASURED):
        return False
    is_exposure_exhibit = 1 in claims.exposure_pages
    is_measured = given.main.role is Role.MEASURED_POWER
    return is_exposure_exhibit or is_measured or given.statement.page in claims.exposure_pages


def _add_band(calculation: Calculation, subject: Subject, inputs: list[Input]) -> None:
    frequency = calculation.first(Role.FREQUENCY)
    if frequency is None or frequency.quantity.high is not None or calculation.first(Role.BAND):
        return
    bands = [
        given
        for given in inputs
        if _is_band_around(given, frequency.base) and not given.subject.conflicts_with(subject)
    ]
    if bands:
        best = max(bands, key=lambda given: subject.likeness(given.subject))
        calculation.refer_to(best.main, Role.BAND)


def _is_band_around(given: Input, frequency_mhz: float) -> bool:
    if given.main.quantity.high is None or given.has(Cue.RECITED):
        return False
    low_mhz, high_mhz = given.main.band
    top_mhz = high_mhz + GUARD_ABOVE_MHZ
    is_one_band = top_mhz <= low_mhz * MAX_BAND_RATIO
    return is_one_band and low_mhz - GUARD_BELOW_MHZ <= frequency_mhz <= top_mhz


def _matching(given: Input, subjects: dict[Calculation, Subject]) -> list[Calculation]:
    """The evaluations that could be meant; empty unless the input's radio is surely among them."""
    found = [
        calculation
        for calculation, subject in subjects.items()
        if calculation.method is not Method.FIELD and not subject.conflicts_with(given.subject)
    ]
    if _may_be_other_radio(given, {subjects[calculation].technologies for calculation in found}):
        return []
    modes = given.subject.modes
    same_mode = [
        calculation for calculation in found if modes and subjects[calculation].modes == modes
    ]
    same_channel = [
        calculation for calculation in same_mode if _is_on_channel(calculation, given.subject)
    ]
    return same_channel or same_mode or found


def _may_be_other_radio(given: Input, evaluated_radios: set[frozenset[Concept]]) -> bool:
    subject = given.subject
    if subject.technologies and not any(evaluated_radios) and not subject.usual_band_mhz:
        return True
    is_one_of_many_rows = len(given.statement.table or ()) > 1
    is_nameless = not subject.is_named and not subject.modes
    return is_nameless and is_one_of_many_rows and len(evaluated_radios) > 1


def _is_on_channel(calculation: Calculation, subject: Subject) -> bool:
    frequency = calculation.first(Role.FREQUENCY)
    if frequency is None or subject.band_mhz is None:
        return False
    low_mhz, high_mhz = subject.band_mhz
    return low_mhz == high_mhz and abs(frequency.base - low_mhz) < SAME_CHANNEL_MHZ
