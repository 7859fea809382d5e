"""The inputs that a document offers, each with all its prints."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass
from enum import IntEnum, auto

from rfaudit_ingest.binding.figures import agree
from rfaudit_ingest.candidates.model import (
    FACTOR_ROLES,
    GAIN_ROLES,
    POWER_ROLES,
    Candidate,
    Statement,
)
from rfaudit_ingest.text.concepts import Concept, Cue
from rfaudit_ingest.text.subjects import Subject
from rfaudit_warehouse.records import Role


class Slot(IntEnum):
    FREQUENCY = auto()
    POWER = auto()
    GAIN = auto()
    DISTANCE = auto()
    LIMIT = auto()
    FACTOR = auto()


INPUT_SLOTS = (Slot.POWER, Slot.GAIN, Slot.DISTANCE, Slot.FREQUENCY)
SLOTS: dict[Role | None, Slot] = {
    Role.FREQUENCY: Slot.FREQUENCY,
    Role.BAND: Slot.FREQUENCY,
    Role.DISTANCE: Slot.DISTANCE,
    Role.LIMIT: Slot.LIMIT,
    **dict.fromkeys(GAIN_ROLES, Slot.GAIN),
    **dict.fromkeys(POWER_ROLES, Slot.POWER),
    **dict.fromkeys(FACTOR_ROLES, Slot.FACTOR),
}
# In the same row of two equally long tables.
LEVEL_ROW_LIKENESS = 0.5
_WITH_POWER = frozenset({Role.TOLERANCE, Role.DUTY_CYCLE, Role.LOSS, Role.TEST_DISTANCE})
_STAGE_TAGS = frozenset({Concept.TUNE_UP, Concept.PEAK, Concept.AVERAGE, Concept.LIMIT})
_TOLERANCE_TAGS = frozenset(
    {Concept.TOLERANCE, Concept.TUNE_UP, Concept.TARGET, Cue.OPERAND, Cue.RESTATES}
)


@dataclass(slots=True, eq=False)
class Input:
    """One input in all the units that it is printed in, or the power columns of one row."""

    slot: Slot
    candidates: list[Candidate]
    subject: Subject
    statement: Statement

    @property
    def main(self) -> Candidate:
        return self.candidates[0]

    @property
    def is_row(self) -> bool:
        return self.statement.table is not None

    def powers(self) -> list[Candidate]:
        return [candidate for candidate in self.candidates if candidate.role in POWER_ROLES]

    def has(self, *tags: Concept | Cue) -> bool:
        return any(candidate.has(*tags) for candidate in self.candidates)

    def agrees_with(self, other: Input) -> bool:
        if self.slot is Slot.POWER and (self.is_row or other.is_row):
            return agree(self.powers()[-1], other.powers()[-1])
        return any(
            agree(ours, theirs) and ours.quantity.high == theirs.quantity.high
            for ours in self.candidates
            for theirs in other.candidates
        )

    def likeness_to(self, subject: Subject, statement: Statement) -> float:
        """How much its labels and its place say that it is about `subject` in `statement`."""
        is_level = self.statement.is_level_with(statement)
        return subject.likeness(self.subject) + LEVEL_ROW_LIKENESS * is_level


def inputs_by_slot(statements: list[Statement]) -> dict[Slot, list[Input]]:
    """In reading order."""
    found: dict[Slot, list[Input]] = defaultdict(list)
    last: Input | None = None
    for statement in statements:
        if Concept.EXAMPLE in statement.tags:
            continue
        if statement.table is not None:
            for given in row_inputs(statement):
                found[given.slot].append(given)
            last = None
            continue
        for candidate in statement.candidates:
            if last is not None and _continues(last, candidate):
                last.candidates.append(candidate)
            elif candidate.role in SLOTS and not _is_uncertainty(candidate):
                last = Input(SLOTS[candidate.role], [candidate], candidate.subject, statement)
                found[last.slot].append(last)
            else:
                last = None
    return found


def _is_uncertainty(candidate: Candidate) -> bool:
    """A ± figure is the tune-up tolerance only where words or an equation say so."""
    return candidate.role is Role.TOLERANCE and not candidate.tags & _TOLERANCE_TAGS


def _continues(given: Input, candidate: Candidate) -> bool:
    if candidate.role is Role.TEST_DISTANCE:
        return given.main.role is Role.FIELD_STRENGTH
    if Cue.RESTATES in candidate.tags:
        return candidate.role in (given.main.role, Role.TOLERANCE)
    return _is_listed_in_second_unit(given, candidate)


def _is_listed_in_second_unit(given: Input, candidate: Candidate) -> bool:
    """A list gives one line to dBm and the next to mW."""
    is_next_line = (
        Cue.LISTED in candidate.tags and given.has(Cue.LISTED) and len(given.candidates) == 1
    )
    is_same_kind = candidate.role is given.main.role and given.slot in (Slot.POWER, Slot.GAIN)
    if not (is_next_line and is_same_kind):
        return False
    if candidate.unit == given.main.unit or candidate.subject.conflicts_with(given.subject):
        return False
    is_same_stage = candidate.tags & _STAGE_TAGS == given.main.tags & _STAGE_TAGS
    return is_same_stage or agree(candidate, given.main)


def row_inputs(statement: Statement) -> list[Input]:
    """A row's powers make one input and its gains another, unless columns are headed by channel."""
    inputs = []
    together: dict[Slot, list[Candidate]] = {Slot.POWER: [], Slot.GAIN: []}
    channels = {c.column: c for c in statement.all(Role.FREQUENCY) if Cue.HEADER in c.tags}
    for candidate in statement.candidates:
        slot = SLOTS.get(candidate.role)
        if slot is Slot.POWER and len(channels) > 1 and candidate.column in channels:
            subject = statement.subject.at(channels[candidate.column].band)
            inputs.append(Input(slot, [candidate], subject, statement))
        elif slot in together:
            together[slot].append(candidate)
        elif slot is not None:
            inputs.append(Input(slot, [candidate], statement.subject, statement))
        if candidate.role in _WITH_POWER:
            together[Slot.POWER].append(candidate)
    for slot, candidates in together.items():
        if any(SLOTS.get(candidate.role) is slot for candidate in candidates):
            inputs.append(Input(slot, candidates, statement.subject, statement))
    return inputs
