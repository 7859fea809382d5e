"""Joins a result row to the row of another table that holds the steps before its input."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable
from dataclasses import replace

from rfaudit_ingest.binding.calculation import Calculation, Evaluator
from rfaudit_ingest.binding.figures import agree
from rfaudit_ingest.binding.inputs import Input, Slot
from rfaudit_ingest.candidates.model import (
    CONDUCTED_ROLES,
    GAIN_ROLES,
    POWER_ROLES,
    RADIATED_ROLES,
    Candidate,
)
from rfaudit_ingest.text.concepts import Concept, Cue
from rfaudit_ingest.text.subjects import Subject
from rfaudit_warehouse.records import Origin, Role

_STEP_ROLES = {Slot.POWER: POWER_ROLES, Slot.GAIN: GAIN_ROLES}
_PORT_ROLES = frozenset({Role.CHAIN_POWER, Role.CHAIN_GAIN})
# A table ends in one figure, which may be printed in two units.
FINAL_STEPS = 2


def join_tables(
    matches: dict[Input, list[Calculation]],
    subjects: dict[Calculation, Subject],
    evaluator: Evaluator,
) -> None:
    """Rows join by a figure that they share. Where most do, the odd ones join by their labels."""
    table_pairs: dict[Hashable, dict[Calculation, list[Input]]] = defaultdict(
        lambda: defaultdict(list)
    )
    for given, calculations in matches.items():
        for each in calculations if _has_steps(given) else ():
            table_pairs[given.slot, id(given.statement.table), id(each.statement.table)][
                each
            ].append(given)
    odd_rows = []
    for offers in table_pairs.values():
        ranked = {
            each: sorted(
                inputs, key=lambda given: -given.likeness_to(subjects[each], each.statement)
            )
            for each, inputs in offers.items()
            if _is_open(each, inputs[0].slot)
        }
        odd = [
            (each, inputs)
            for each, inputs in ranked.items()
            if not _join_by_figure(each, inputs, evaluator)
        ]
        odd_rows += odd if len(odd) <= len(ranked) / 2 else []
    for each, (best, *rivals) in odd_rows:
        likeness = [
            given.likeness_to(subjects[each], each.statement) for given in (best, *rivals[:1])
        ]
        is_clear = best.is_row and likeness[0] > [*likeness, 0][1]
        if is_clear and _is_open(each, best.slot) and not _is_averaged(each, best):
            each.inputs = _joined(best, each)


def _is_open(calculation: Calculation, slot: Slot) -> bool:
    """Whether the calculation has such inputs, and has not yet taken any from another place."""
    held = calculation.all(*_STEP_ROLES[slot])
    return bool(held) and all(candidate.origin is Origin.ROW for candidate in held)


def _is_averaged(calculation: Calculation, given: Input) -> bool:
    """The row may have taken a duty cycle that it does not print."""
    if given.slot is not Slot.POWER or _steps(given)[-1].tags & {Concept.AVERAGE, Concept.AVERAGED}:
        return False
    return bool(calculation.all(*POWER_ROLES)[0].tags & {Concept.AVERAGE, Concept.AVERAGED})


def _steps(given: Input) -> list[Candidate]:
    return [
        c for c in given.candidates if c.role in _STEP_ROLES[given.slot] and Cue.ASIDE not in c.tags
    ]


def _has_steps(given: Input) -> bool:
    """More than measurements, and of one transmitter."""
    roles = [step.role for step in _steps(given)]
    return bool(set(roles) - {Role.MEASURED_POWER}) and roles.count(Role.TARGET_POWER) <= 1


def _ends_in(given: Input, held: list[Candidate]) -> bool:
    steps = _steps(given)
    if not given.is_row or len(steps) <= 1:
        return False
    ends = [c for c in steps[-FINAL_STEPS:] if c.role not in _PORT_ROLES | {Role.MEASURED_POWER}]
    ends = [c for c in ends if c.role is not Role.TARGET_POWER] or ends
    return any(
        agree(end, own) and (end.role in CONDUCTED_ROLES) == (own.role in CONDUCTED_ROLES)
        for end in ends
        for own in held
    )


def _join_by_figure(calculation: Calculation, inputs: list[Input], evaluator: Evaluator) -> bool:
    are_named_alike = all(given.subject == inputs[0].subject for given in inputs)
    if are_named_alike and inputs[0].statement.is_level_with(calculation.statement):
        inputs = inputs[:1]
    held = calculation.all(*_STEP_ROLES[inputs[0].slot])
    for given in inputs:
        if _ends_in(given, held) or _is_radiated_as(given, held, calculation, evaluator):
            calculation.inputs = _joined(given, calculation)
            return True
    return False


def _is_radiated_as(
    given: Input, held: list[Candidate], calculation: Calculation, evaluator: Evaluator
) -> bool:
    """A row that starts from a radiated power has its conducted power in another place."""
    if not all(own.role in RADIATED_ROLES - {Role.FIELD_STRENGTH} for own in held):
        return False
    if not calculation.all(Role.GAIN) or any(step.role in RADIATED_ROLES for step in _steps(given)):
        return False
    joined = replace(calculation, inputs=_joined(given, calculation))
    return evaluator.merit(joined) >= evaluator.merit(calculation)


def _joined(given: Input, calculation: Calculation) -> list[Candidate]:
    known = {(candidate.role, candidate.unit, candidate.value) for candidate in calculation.inputs}
    roles = {candidate.role for candidate in calculation.inputs}
    closed_roles = roles - (_STEP_ROLES[given.slot] - _PORT_ROLES)
    added = [
        c
        for c in given.candidates
        if (c.role, c.unit, c.value) not in known
        and c.role not in closed_roles
        and Cue.ASIDE not in c.tags
    ]
    if given.slot is Slot.POWER and Role.GAIN not in roles:
        added += given.statement.all(Role.GAIN)
    return [
        candidate.as_role(candidate.role, Origin.SCOPE) for candidate in added
    ] + calculation.inputs
