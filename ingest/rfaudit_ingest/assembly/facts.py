"""The inputs that a document offers outside the rows that they belong to."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass
from enum import IntEnum, auto

from rfaudit_ingest.assembly.agreement import agree
from rfaudit_ingest.assembly.kinds import FACTOR_ROLES, GAIN_ROLES
from rfaudit_ingest.readings.model import POWER_ROLES, Reading, Record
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
_STAGE_TAGS = frozenset({"tune_up", "peak", "average", "limit"})
_TOLERANCE_TAGS = frozenset({"tolerance", "tune_up", "target", "operand", "restates"})


@dataclass(slots=True, eq=False)
class Fact:
    """One input in all the units that it is printed in, or the power columns of one row."""

    slot: Slot
    readings: list[Reading]
    subject: Subject
    record: Record

    @property
    def main(self) -> Reading:
        return self.readings[0]

    @property
    def is_row(self) -> bool:
        return self.record.table is not None

    def powers(self) -> list[Reading]:
        return [reading for reading in self.readings if reading.role in POWER_ROLES]

    def is_tagged(self, *tags: str) -> bool:
        return any(not reading.tags.isdisjoint(tags) for reading in self.readings)

    def agrees_with(self, other: Fact) -> bool:
        if self.slot is Slot.POWER and (self.is_row or other.is_row):
            return agree(self.powers()[-1], other.powers()[-1])
        return any(
            agree(ours, theirs) and ours.quantity.high == theirs.quantity.high
            for ours in self.readings
            for theirs in other.readings
        )

    def likeness_to(self, subject: Subject, record: Record) -> float:
        """How much its labels and its place say that it is about `subject` in `record`."""
        is_level = self.record.is_level_with(record)
        return subject.likeness(self.subject) + LEVEL_ROW_LIKENESS * is_level


Facts = dict[Slot, list[Fact]]


def facts_by_slot(records: list[Record]) -> Facts:
    """In reading order."""
    found: Facts = defaultdict(list)
    last: Fact | None = None
    for record in records:
        if "example" in record.tags:
            continue
        if record.table is not None:
            for fact in _row_facts(record):
                found[fact.slot].append(fact)
            last = None
            continue
        for reading in record.readings:
            if last is not None and _continues(last, reading):
                last.readings.append(reading)
            elif reading.role in SLOTS and not _is_uncertainty(reading):
                last = Fact(SLOTS[reading.role], [reading], reading.subject, record)
                found[last.slot].append(last)
            else:
                last = None
    return found


def _is_uncertainty(reading: Reading) -> bool:
    """A ± figure is the tune-up tolerance only where words or an equation say so."""
    return reading.role is Role.TOLERANCE and not reading.tags & _TOLERANCE_TAGS


def _continues(fact: Fact, reading: Reading) -> bool:
    if reading.role is Role.TEST_DISTANCE:
        return fact.main.role is Role.FIELD_STRENGTH
    if "restates" in reading.tags:
        return reading.role in (fact.main.role, Role.TOLERANCE)
    return _is_listed_in_second_unit(fact, reading)


def _is_listed_in_second_unit(fact: Fact, reading: Reading) -> bool:
    """A list gives one line to dBm and the next to mW."""
    is_next_line = "listed" in reading.tags and fact.is_tagged("listed") and len(fact.readings) == 1
    is_same_kind = reading.role is fact.main.role and fact.slot in (Slot.POWER, Slot.GAIN)
    if not (is_next_line and is_same_kind):
        return False
    if reading.unit == fact.main.unit or reading.subject.conflicts_with(fact.subject):
        return False
    is_same_stage = reading.tags & _STAGE_TAGS == fact.main.tags & _STAGE_TAGS
    return is_same_stage or agree(reading, fact.main)


def _row_facts(record: Record) -> list[Fact]:
    """A row's powers make one fact and its gains another, unless columns are headed by channel."""
    facts = []
    together: dict[Slot, list[Reading]] = {Slot.POWER: [], Slot.GAIN: []}
    channels = {r.column: r for r in record.all(Role.FREQUENCY) if "header" in r.tags}
    for reading in record.readings:
        slot = SLOTS.get(reading.role)
        if slot is Slot.POWER and len(channels) > 1 and reading.column in channels:
            subject = record.subject.at(channels[reading.column].band)
            facts.append(Fact(slot, [reading], subject, record))
        elif slot in together:
            together[slot].append(reading)
        elif slot is not None:
            facts.append(Fact(slot, [reading], record.subject, record))
        if reading.role in _WITH_POWER:
            together[Slot.POWER].append(reading)
    for slot, readings in together.items():
        if any(SLOTS.get(reading.role) is slot for reading in readings):
            facts.append(Fact(slot, readings, record.subject, record))
    return facts
