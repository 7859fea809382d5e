"""Figures in a working that should repeat one of the evaluation's, and may fail to.

Inputs are joined to a result by agreeing with it, so a wrong one would otherwise drop out unseen.
"""

from __future__ import annotations

from dataclasses import replace

from rfaudit_ingest.binding.agreement import (
    WHOLE_DIGIT,
    agrees_with_any,
    is_printed_among,
    meets,
    range_of,
)
from rfaudit_ingest.binding.draft import Draft, readings_of
from rfaudit_ingest.binding.reading_order import sentences_among
from rfaudit_ingest.candidates.model import POWER_ROLES, Candidate, Statement
from rfaudit_ingest.text.concepts import Concept, Cue
from rfaudit_warehouse.records import Role

# The legend of the last formula may stand after its result.
LEGEND_REACH_RECORDS = 3
_WORKED_ROLES = POWER_ROLES | {Role.GAIN}
_OPERAND_ROLES = _WORKED_ROLES | {Role.DUTY_CYCLE, Role.DISTANCE, Role.LIMIT, Role.REPEATED}


def add_repeats(statements: list[Statement], drafts: list[Draft]) -> None:
    """`drafts` are in reading order. Each takes the sentences since the one before."""
    attached = {id(candidate.quantity) for candidate in readings_of(drafts)}
    start = 0
    for draft in drafts:
        end = draft.statement.order + 1
        if draft is drafts[-1]:
            end += LEGEND_REACH_RECORDS
        if not draft.is_row:
            _add_repeats_in(sentences_among(statements[start:end]), draft, attached)
        start = end


def is_among(candidate: Candidate, others: list[Candidate]) -> bool:
    """Without a unit, a figure matches only one in the same role."""
    comparable = (other for other in others if candidate.unit or candidate.role is other.role)
    return is_printed_among(candidate, others) or agrees_with_any(candidate, comparable)


def _add_repeats_in(working: list[Statement], draft: Draft, attached: set[int]) -> None:
    own = draft.candidates()
    for line in working:
        loose = [
            c
            for c in line.candidates
            if id(c.quantity) not in attached and Cue.RECITED not in c.tags
        ]
        if loose and not line.subject.conflicts_with(draft.subject):
            draft.extras += [_as_repeat(c) for c in loose if _should_repeat(c, line, own, working)]


def _as_repeat(candidate: Candidate) -> Candidate:
    """A worked figure that nothing names may be another quantity, so it accuses nobody."""
    is_unnamed = {Cue.WORKED, Cue.UNNAMED} <= candidate.tags and Cue.RESTATES not in candidate.tags
    tags = candidate.tags | {Cue.DOUBTFUL} if is_unnamed else candidate.tags
    return replace(
        candidate, role=Role.REPEATED, label=f"{candidate.role} in the working", tags=tags
    )


def _should_repeat(
    candidate: Candidate, line: Statement, own: list[Candidate], working: list[Statement]
) -> bool:
    if candidate.role not in _OPERAND_ROLES:
        return False
    if candidate.role is not Role.REPEATED and is_among(candidate, own):
        return False
    if Cue.OPERAND in candidate.tags:
        return candidate.role is Role.LIMIT or any(
            is_among(c, own) for c in _outcomes(line, working)
        )
    if candidate.role not in _WORKED_ROLES:
        return False
    if Concept.GREATER in candidate.tags and len(line.candidates) == 1:
        return True
    if _is_sole_definition(candidate, working):
        return any(other.role is candidate.role for other in own)
    if twin := _in_other_unit(candidate, line):
        return is_among(twin, own) or _is_misconverted(candidate, twin)
    return _is_sole_outcome(candidate, working)


def _outcomes(equation: Statement, working: list[Statement]) -> list[Candidate]:
    """What an equation comes to, in its own line or else in the next."""
    for line in working:
        if line.order not in (equation.order, equation.order + 1):
            continue
        if worked := [c for c in line.candidates if Cue.WORKED in c.tags]:
            return worked
    return []


def _is_sole_definition(candidate: Candidate, working: list[Statement]) -> bool:
    if Cue.DEFINED not in candidate.tags:
        return False
    alike = [c for line in working for c in line.all(candidate.role) if c.unit == candidate.unit]
    return sum(Cue.DEFINED in c.tags for c in alike) == 1


def _in_other_unit(candidate: Candidate, line: Statement) -> Candidate | None:
    others = [c for c in line.all(candidate.role) if c is not candidate]
    if len(others) != 1:
        return None
    [other] = others
    return other if other.unit != candidate.unit and Cue.OPERAND not in other.tags else None


def _is_misconverted(candidate: Candidate, twin: Candidate) -> bool:
    is_conversion = Cue.RESTATES in candidate.tags | twin.tags
    return is_conversion and not meets(
        range_of(candidate, WHOLE_DIGIT), range_of(twin, WHOLE_DIGIT)
    )


def _is_sole_outcome(candidate: Candidate, working: list[Statement]) -> bool:
    """Several worked lines of one kind are channels or modes, of which only the worst is used."""
    if Cue.WORKED not in candidate.tags:
        return False
    return sum(any(Cue.WORKED in c.tags for c in line.all(candidate.role)) for line in working) == 1
