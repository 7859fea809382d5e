"""The inputs that a document offers outside the rows that they belong to."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass
from enum import Enum, auto

from rfaudit_ingest.assembly.fit import agree
from rfaudit_ingest.readings.model import POWER_ROLES, Reading, Record
from rfaudit_ingest.text.subjects import Subject
from rfaudit_warehouse.records import Role


class Slot(Enum):
    FREQUENCY = auto()
    POWER = auto()
    GAIN = auto()
    DISTANCE = auto()
    LIMIT = auto()
    FACTOR = auto()


SLOTS = {
    Role.FREQUENCY: Slot.FREQUENCY,
    Role.BAND: Slot.FREQUENCY,
    Role.GAIN: Slot.GAIN,
    Role.CHAIN_GAIN: Slot.GAIN,
    Role.DISTANCE: Slot.DISTANCE,
    Role.LIMIT: Slot.LIMIT,
    **dict.fromkeys(POWER_ROLES, Slot.POWER),
    **dict.fromkeys(
        (Role.TOLERANCE, Role.DUTY_CYCLE, Role.LOSS, Role.ANTENNA_COUNT, Role.REFLECTION),
        Slot.FACTOR,
    ),
}
_WITH_POWER = frozenset({Role.TOLERANCE, Role.DUTY_CYCLE, Role.LOSS, Role.TEST_DISTANCE})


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

    def is_tagged(self, *tags: str) -> bool:
        return any(not reading.tags.isdisjoint(tags) for reading in self.readings)

    def agrees_with(self, other: Fact) -> bool:
        if self.slot is Slot.POWER and (self.record.table or other.record.table):
            ours, theirs = ([r for r in f.readings if r.role in POWER_ROLES] for f in (self, other))
            return agree(ours[-1], theirs[-1])
        return any(
            agree(a, b) and a.quantity.high == b.quantity.high
            for a in self.readings
            for b in other.readings
        )


def facts_by_slot(records: list[Record]) -> dict[Slot, list[Fact]]:
    found: dict[Slot, list[Fact]] = defaultdict(list)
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
    return reading.role is Role.TOLERANCE and not reading.tags & {
        "tolerance",
        "tune_up",
        "target",
        "operand",
        "restates",
    }


def _continues(fact: Fact, reading: Reading) -> bool:
    if reading.role is Role.TEST_DISTANCE:
        return fact.main.role is Role.FIELD_STRENGTH
    if "restates" in reading.tags:
        return reading.role in (fact.main.role, Role.TOLERANCE)
    # A list gives one line to dBm and the next to mW.
    is_next_line = "listed" in reading.tags and fact.is_tagged("listed") and len(fact.readings) == 1
    is_same_kind = reading.role is fact.main.role and fact.slot in (Slot.POWER, Slot.GAIN)
    return (
        is_next_line
        and is_same_kind
        and reading.unit != fact.main.unit
        and not reading.subject.conflicts_with(fact.subject)
        and (reading.tags & _STAGES == fact.main.tags & _STAGES or agree(reading, fact.main))
    )


_STAGES = frozenset({"tune_up", "peak", "average", "limit"})


def _row_facts(record: Record) -> list[Fact]:
    facts = []
    together: dict[Slot, list[Reading]] = {Slot.POWER: [], Slot.GAIN: []}
    by_channel = {r.column: r for r in record.all(Role.FREQUENCY) if "header" in r.tags}
    for reading in record.readings:
        slot = SLOTS.get(reading.role) if reading.role else None
        if slot is Slot.POWER and len(by_channel) > 1 and reading.column in by_channel:
            facts.append(
                Fact(slot, [reading], record.subject.at(by_channel[reading.column].band), record)
            )
        elif slot in together:
            together[slot].append(reading)
        elif slot is not None:
            facts.append(Fact(slot, [reading], record.subject, record))
        if reading.role in _WITH_POWER:
            together[Slot.POWER].append(reading)
    for slot, readings in together.items():
        if any(SLOTS.get(reading.role) is slot for reading in readings if reading.role):
            facts.append(Fact(slot, readings, record.subject, record))
    return facts
