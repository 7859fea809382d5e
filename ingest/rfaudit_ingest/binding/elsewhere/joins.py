"""Joins a result row to the row of another table that holds the steps before its input."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import replace

from rfaudit_ingest.binding import fit
from rfaudit_ingest.binding.agreement import agree
from rfaudit_ingest.binding.draft import Draft
from rfaudit_ingest.binding.facts import Fact, Slot
from rfaudit_ingest.binding.kinds import GAIN_ROLES
from rfaudit_ingest.candidates.model import CONDUCTED_ROLES, POWER_ROLES, RADIATED_ROLES, Candidate
from rfaudit_ingest.text.concepts import Concept, Cue
from rfaudit_ingest.text.subjects import Subject
from rfaudit_warehouse.records import Origin, Role

_STEP_ROLES = {Slot.POWER: POWER_ROLES, Slot.GAIN: GAIN_ROLES}
_PORT_ROLES = frozenset({Role.CHAIN_POWER, Role.CHAIN_GAIN})
_AVERAGE_TAGS = frozenset({Concept.AVERAGE, Concept.AVERAGED})
# A table ends in one figure, which may be printed in two units.
FINAL_STEPS = 2

Offers = dict[Draft, list[Fact]]


def join_tables(matches: dict[Fact, list[Draft]], subjects: dict[Draft, Subject]) -> None:
    """Rows join by a figure that they share. Where most do, the odd ones join by their labels."""
    odd_rows = []
    for (slot, *_), offers in _offers_by_table_pair(matches).items():
        open_rows = {
            draft: _likeliest_first(facts, draft, subjects[draft])
            for draft, facts in offers.items()
            if _is_open(draft, slot)
        }
        odd = [(d, facts) for d, facts in open_rows.items() if not _join_by_figure(d, facts)]
        if len(odd) <= len(open_rows) / 2:
            odd_rows += odd
    for draft, facts in odd_rows:
        if _is_open(draft, facts[0].slot):
            _join_by_label(draft, facts, subjects[draft])


def _offers_by_table_pair(matches: dict[Fact, list[Draft]]) -> dict[tuple[Slot, int, int], Offers]:
    offers: dict[tuple[Slot, int, int], Offers] = defaultdict(lambda: defaultdict(list))
    for fact, drafts in matches.items():
        for draft in drafts:
            offers[fact.slot, id(fact.statement.table), id(draft.statement.table)][draft].append(
                fact
            )
    return offers


def _likeliest_first(facts: list[Fact], draft: Draft, subject: Subject) -> list[Fact]:
    return sorted(facts, key=lambda fact: -fact.likeness_to(subject, draft.statement))


def _is_open(draft: Draft, slot: Slot) -> bool:
    """Whether the draft has such inputs, and has not yet taken any from another place."""
    held = draft.all(*_STEP_ROLES[slot])
    return bool(held) and all(candidate.origin is Origin.ROW for candidate in held)


def _join_by_figure(draft: Draft, facts: list[Fact]) -> bool:
    are_named_alike = all(fact.subject == facts[0].subject for fact in facts)
    if are_named_alike and facts[0].statement.is_level_with(draft.statement):
        facts = facts[:1]
    for fact in facts:
        if _leads_to(fact, draft):
            _join(fact, draft)
            return True
    return False


def _join_by_label(draft: Draft, facts: list[Fact], subject: Subject) -> None:
    best, *rivals = facts
    to_beat = rivals[0].likeness_to(subject, draft.statement) if rivals else 0
    is_clear = best.is_row and best.likeness_to(subject, draft.statement) > to_beat
    if is_clear and _has_steps(best) and not _is_averaged(draft, best):
        _join(best, draft)


def _is_averaged(draft: Draft, fact: Fact) -> bool:
    """The row may have taken a duty cycle that it does not print."""
    if fact.slot is not Slot.POWER or _steps(fact)[-1].tags & _AVERAGE_TAGS:
        return False
    return bool(draft.all(*POWER_ROLES)[0].tags & _AVERAGE_TAGS)


def _steps(fact: Fact) -> list[Candidate]:
    return [
        c for c in fact.candidates if c.role in _STEP_ROLES[fact.slot] and Cue.ASIDE not in c.tags
    ]


def _has_steps(fact: Fact) -> bool:
    """More than measurements, and of one transmitter."""
    roles = [step.role for step in _steps(fact)]
    return bool(set(roles) - {Role.MEASURED_POWER}) and roles.count(Role.TARGET_POWER) <= 1


def _leads_to(fact: Fact, draft: Draft) -> bool:
    if not _has_steps(fact):
        return False
    held = draft.all(*_STEP_ROLES[fact.slot])
    return _ends_in(fact, held) or _is_radiated_as(fact, held, draft)


def _ends_in(fact: Fact, held: list[Candidate]) -> bool:
    steps = _steps(fact)
    if not fact.is_row or len(steps) <= 1:
        return False
    ends = [c for c in steps[-FINAL_STEPS:] if c.role not in _PORT_ROLES | {Role.MEASURED_POWER}]
    ends = [c for c in ends if c.role is not Role.TARGET_POWER] or ends
    return any(
        agree(end, own) and (end.role in CONDUCTED_ROLES) == (own.role in CONDUCTED_ROLES)
        for end in ends
        for own in held
    )


def _is_radiated_as(fact: Fact, held: list[Candidate], draft: Draft) -> bool:
    """A row that starts from a radiated power has its conducted power in another place."""
    steps = _steps(fact)
    if not all(own.role in RADIATED_ROLES - {Role.FIELD_STRENGTH} for own in held):
        return False
    if not draft.all(Role.GAIN) or any(step.role in RADIATED_ROLES for step in steps):
        return False
    trial = replace(draft, inputs=fact.candidates + draft.inputs)
    return any(fit.follows_from(trial, own, step) for step in steps for own in held)


def _join(fact: Fact, draft: Draft) -> None:
    known = {(candidate.role, candidate.unit, candidate.value) for candidate in draft.inputs}
    roles = {candidate.role for candidate in draft.inputs}
    closed_roles = roles - (_STEP_ROLES[fact.slot] - _PORT_ROLES)
    added = [
        c
        for c in fact.candidates
        if (c.role, c.unit, c.value) not in known
        and c.role not in closed_roles
        and Cue.ASIDE not in c.tags
    ]
    if fact.slot is Slot.POWER and Role.GAIN not in roles:
        added += fact.statement.all(Role.GAIN)
    draft.inputs = [
        candidate.as_role(candidate.role, Origin.SCOPE) for candidate in added
    ] + draft.inputs
