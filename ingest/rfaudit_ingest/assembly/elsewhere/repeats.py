"""Figures in a working that should repeat one of the evaluation's, and may fail to.

Inputs are joined to a result by agreeing with it, so a wrong one would otherwise drop out unseen.
"""

from __future__ import annotations

from dataclasses import replace

from rfaudit_ingest.assembly.agreement import (
    WHOLE_DIGIT,
    agrees_with_any,
    is_printed_among,
    meets,
    range_of,
)
from rfaudit_ingest.assembly.draft import Draft, readings_of
from rfaudit_ingest.assembly.reading_order import sentences_among
from rfaudit_ingest.readings.model import POWER_ROLES, Reading, Record
from rfaudit_warehouse.records import Role

# The legend of the last formula may stand after its result.
LEGEND_REACH_RECORDS = 3
_WORKED_ROLES = POWER_ROLES | {Role.GAIN}
_OPERAND_ROLES = _WORKED_ROLES | {Role.DUTY_CYCLE, Role.DISTANCE, Role.LIMIT, Role.REPEATED}


def add_repeats(records: list[Record], drafts: list[Draft]) -> None:
    """`drafts` are in reading order. Each takes the sentences since the one before."""
    attached = {id(reading.quantity) for reading in readings_of(drafts)}
    start = 0
    for draft in drafts:
        end = draft.record.order + 1
        if draft is drafts[-1]:
            end += LEGEND_REACH_RECORDS
        if not draft.is_row:
            _add_repeats_in(sentences_among(records[start:end]), draft, attached)
        start = end


def is_among(reading: Reading, others: list[Reading]) -> bool:
    """Without a unit, a figure matches only one in the same role."""
    comparable = (other for other in others if reading.unit or reading.role is other.role)
    return is_printed_among(reading, others) or agrees_with_any(reading, comparable)


def _add_repeats_in(working: list[Record], draft: Draft, attached: set[int]) -> None:
    own = draft.readings()
    for line in working:
        loose = [
            r for r in line.readings if id(r.quantity) not in attached and "rule" not in r.tags
        ]
        if loose and not line.subject.conflicts_with(draft.subject):
            draft.extras += [_as_repeat(r) for r in loose if _should_repeat(r, line, own, working)]


def _as_repeat(reading: Reading) -> Reading:
    """A worked figure that nothing names may be another quantity, so it accuses nobody."""
    is_unnamed = {"worked", "unnamed"} <= reading.tags and "restates" not in reading.tags
    tags = reading.tags | {"doubtful"} if is_unnamed else reading.tags
    return replace(reading, role=Role.REPEATED, label=f"{reading.role} in the working", tags=tags)


def _should_repeat(
    reading: Reading, line: Record, own: list[Reading], working: list[Record]
) -> bool:
    if reading.role not in _OPERAND_ROLES:
        return False
    if reading.role is not Role.REPEATED and is_among(reading, own):
        return False
    if "operand" in reading.tags:
        return reading.role is Role.LIMIT or any(is_among(r, own) for r in _outcomes(line, working))
    if reading.role not in _WORKED_ROLES:
        return False
    if "greater" in reading.tags and len(line.readings) == 1:
        return True
    if _is_sole_definition(reading, working):
        return any(other.role is reading.role for other in own)
    if twin := _in_other_unit(reading, line):
        return is_among(twin, own) or _is_misconverted(reading, twin)
    return _is_sole_outcome(reading, working)


def _outcomes(equation: Record, working: list[Record]) -> list[Reading]:
    """What an equation comes to, in its own line or else in the next."""
    for line in working:
        if line.order not in (equation.order, equation.order + 1):
            continue
        if worked := [r for r in line.readings if "worked" in r.tags]:
            return worked
    return []


def _is_sole_definition(reading: Reading, working: list[Record]) -> bool:
    if "defined" not in reading.tags:
        return False
    alike = [r for line in working for r in line.all(reading.role) if r.unit == reading.unit]
    return sum("defined" in r.tags for r in alike) == 1


def _in_other_unit(reading: Reading, line: Record) -> Reading | None:
    others = [r for r in line.all(reading.role) if r is not reading]
    if len(others) != 1:
        return None
    [other] = others
    return other if other.unit != reading.unit and "operand" not in other.tags else None


def _is_misconverted(reading: Reading, twin: Reading) -> bool:
    is_conversion = "restates" in reading.tags | twin.tags
    return is_conversion and not meets(range_of(reading, WHOLE_DIGIT), range_of(twin, WHOLE_DIGIT))


def _is_sole_outcome(reading: Reading, working: list[Record]) -> bool:
    """Several worked lines of one kind are channels or modes, of which only the worst is used."""
    if "worked" not in reading.tags:
        return False
    return sum(any("worked" in r.tags for r in line.all(reading.role)) for line in working) == 1
