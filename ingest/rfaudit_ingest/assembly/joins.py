"""Joins a result row to the row of another table that holds the steps before its input."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import replace

from rfaudit_ingest.assembly import fit
from rfaudit_ingest.assembly.draft import Draft
from rfaudit_ingest.assembly.facts import Fact, Slot
from rfaudit_ingest.readings.model import CONDUCTED_ROLES, POWER_ROLES, RADIATED_ROLES, Reading
from rfaudit_ingest.text.subjects import Subject
from rfaudit_warehouse.records import Origin, Role

_KINDS = {Slot.POWER: POWER_ROLES, Slot.GAIN: frozenset({Role.GAIN, Role.CHAIN_GAIN})}
_PORTS = frozenset({Role.CHAIN_POWER, Role.CHAIN_GAIN})


Offers = dict[Draft, list[Fact]]


def join_tables(matches: dict[Fact, list[Draft]], subjects: dict[Draft, Subject]) -> None:
    """Rows join by a figure that they share. Where most do, the odd ones join by their labels."""
    by_tables: dict[tuple[Slot, int, int], Offers] = defaultdict(lambda: defaultdict(list))
    for fact, drafts in matches.items():
        for draft in drafts:
            by_tables[fact.slot, id(fact.record.table), id(draft.record.table)][draft].append(fact)
    odd_rows = []
    for (slot, *_), offers in by_tables.items():
        open_rows = {draft: facts for draft, facts in offers.items() if _is_open(draft, slot)}
        for draft, facts in open_rows.items():
            facts.sort(key=lambda fact: -_likeness(fact, draft, subjects))
        odd = [(d, facts) for d, facts in open_rows.items() if not _join_by_figure(d, facts)]
        if 2 * len(odd) <= len(open_rows):
            odd_rows += odd
    for draft, facts in odd_rows:
        if _is_open(draft, facts[0].slot):
            _join_by_label(draft, facts, subjects)


def _join_by_figure(draft: Draft, facts: list[Fact]) -> bool:
    is_twin_row = (
        len(facts) > 1
        and facts[0].record.is_level_with(draft.record)
        and all(fact.subject == facts[0].subject for fact in facts)
    )
    for fact in facts[:1] if is_twin_row else facts:
        if _leads_to(fact, draft):
            _join(fact, draft)
            return True
    return False


def _join_by_label(draft: Draft, facts: list[Fact], subjects: dict[Draft, Subject]) -> None:
    best = facts[0]
    ranks = [_likeness(fact, draft, subjects) for fact in facts[:2]]
    is_clear = best.record.table is not None and ranks[0] > max(ranks[1:], default=0)
    if is_clear and _has_steps(best) and not _is_averaged(draft, best):
        _join(best, draft)


def _is_open(draft: Draft, slot: Slot) -> bool:
    held = [reading for reading in draft.inputs if reading.role in _KINDS[slot]]
    return bool(held) and all(reading.origin is Origin.ROW for reading in held)


def _likeness(fact: Fact, draft: Draft, subjects: dict[Draft, Subject]) -> float:
    return subjects[draft].likeness(fact.subject) + fact.record.is_level_with(draft.record) / 2


def _is_averaged(draft: Draft, fact: Fact) -> bool:
    """The row may have taken a duty cycle that it does not print."""
    last = _steps(fact)[-1]
    words = {"average", "averaged"}
    return (
        fact.slot is Slot.POWER
        and not last.tags & words
        and any(power.tags & words for power in draft.all(*POWER_ROLES)[:1])
    )


def _steps(fact: Fact) -> list[Reading]:
    return [r for r in fact.readings if r.role in _KINDS[fact.slot] and "aside" not in r.tags]


def _has_steps(fact: Fact) -> bool:
    """More than measurements, and of one transmitter."""
    roles = [step.role for step in _steps(fact)]
    return bool(set(roles) - {Role.MEASURED_POWER}) and roles.count(Role.TARGET_POWER) < 2


def _leads_to(fact: Fact, draft: Draft) -> bool:
    steps = _steps(fact)
    held = [reading for reading in draft.inputs if reading.role in _KINDS[fact.slot]]
    if not _has_steps(fact):
        return False
    if fact.record.table is not None and len(steps) > 1:
        ends = [step for step in steps[-2:] if step.role not in _PORTS | {Role.MEASURED_POWER}]
        ends = [step for step in ends if step.role is not Role.TARGET_POWER] or ends
        if any(
            fit.agree(end, own) and (end.role in CONDUCTED_ROLES) == (own.role in CONDUCTED_ROLES)
            for end in ends
            for own in held
        ):
            return True
    # A row that starts from a radiated power has its conducted power in another place.
    is_radiated = all(own.role in RADIATED_ROLES - {Role.FIELD_STRENGTH} for own in held)
    if (
        not is_radiated
        or not draft.all(Role.GAIN)
        or any(step.role in RADIATED_ROLES for step in steps)
    ):
        return False
    trial = replace(draft, inputs=fact.readings + draft.inputs)
    return any(fit.follows_from(trial, own, step) for step in steps for own in held)


def _join(fact: Fact, draft: Draft) -> None:
    known = {(reading.role, reading.unit, reading.value) for reading in draft.inputs}
    roles = {reading.role for reading in draft.inputs}
    added = [
        reading
        for reading in fact.readings
        if (reading.role, reading.unit, reading.value) not in known
        and "aside" not in reading.tags
        and (reading.role in _KINDS[fact.slot] - _PORTS or reading.role not in roles)
    ]
    if fact.slot is Slot.POWER and Role.GAIN not in roles:
        added += fact.record.all(Role.GAIN)
    draft.inputs = [reading.as_role(reading.role, Origin.SCOPE) for reading in added] + draft.inputs
