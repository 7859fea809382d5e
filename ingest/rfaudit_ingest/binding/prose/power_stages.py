"""Adds the earlier and later stages of a result's power, so that each step is checked."""

from __future__ import annotations

from rfaudit_ingest.binding import fit
from rfaudit_ingest.binding.agreement import (
    agree,
    agrees_with_all,
    agrees_with_any,
    is_printed_among,
)
from rfaudit_ingest.binding.draft import Draft
from rfaudit_ingest.binding.facts import SLOTS, Fact, Facts, Slot
from rfaudit_ingest.binding.prose.local_inputs import (
    are_one_figure,
    is_only_compared,
    without_repeats,
)
from rfaudit_ingest.binding.tags import port_tags
from rfaudit_ingest.candidates.model import CONDUCTED_ROLES, POWER_ROLES, Candidate
from rfaudit_ingest.text.concepts import Concept, Cue
from rfaudit_warehouse.records import Origin, Role
from rfaudit_warehouse.units import is_logarithmic

MAX_LISTED_STAGES = 4
# Two powers in one role that are this close are two channels, not two stages.
SAME_STAGE_SLACK = 0.05
# A figure and its restatement in a second unit.
LINKING_PRINTS = 2
_DETECTORS = frozenset({Concept.PEAK, Concept.AVERAGE})
_PORT_KINDS = (
    (Slot.POWER, Role.CHAIN_POWER, Concept.TOTAL),
    (Slot.GAIN, Role.CHAIN_GAIN, Concept.DIRECTIONAL),
)


def add_other_powers(draft: Draft, passage: Facts) -> None:
    chosen = draft.all(*POWER_ROLES)
    if not chosen:
        return
    rest = [
        fact
        for fact in passage[Slot.POWER]
        if _is_new_stage(fact, chosen) and not is_only_compared(fact, draft, passage)
    ]
    has_field = any(fact.main.role is Role.FIELD_STRENGTH for fact in passage[Slot.POWER])
    powers = list(chosen)
    roles = dict.fromkeys(fact.main.role for fact in rest)
    # A field strength last, as it is linked by way of the EIRP.
    for role in sorted(roles, key=lambda role: role is Role.FIELD_STRENGTH):
        facts = [fact for fact in rest if fact.main.role is role]
        powers += _linked_stage(draft, facts, powers) or _unlinked_stage(facts, chosen, has_field)
    powers = _without_strays(without_repeats(powers))
    _doubt_unnamed(powers)
    powers.sort(key=lambda power: _position(power, passage))
    draft.inputs = without_repeats(powers + [c for c in draft.inputs if c not in chosen])


def add_antenna_ports(draft: Draft, passage: Facts) -> None:
    """Powers or gains listed port by port, where the evaluation uses their combination."""
    for slot, port_role, combined_tag in _PORT_KINDS:
        ports = {tag: fact for fact in passage[slot] for tag in port_tags(fact.main.tags)}
        inputs = [c for c in draft.inputs if SLOTS.get(c.role or port_role) is slot]
        if len(ports) > 1 and any(combined_tag in c.tags for c in inputs):
            printed = [candidate for fact in ports.values() for candidate in fact.candidates]
            rest = [c for c in draft.inputs if not is_printed_among(c, printed)]
            draft.inputs = [fact.main.as_role(port_role) for fact in ports.values()] + rest


def _is_new_stage(fact: Fact, chosen: list[Candidate]) -> bool:
    if fact.is_tagged(Cue.RECITED, Cue.GUESSED):
        return False
    is_substituted = fact.is_tagged(Cue.OPERAND, Cue.DEFINED) and not is_logarithmic(fact.main.unit)
    if is_substituted and any(power.role is fact.main.role for power in chosen):
        return False
    return not any(
        c.role is power.role and agree(c, power) for c in fact.candidates for power in chosen
    )


def _linked_stage(draft: Draft, facts: list[Fact], powers: list[Candidate]) -> list[Candidate]:
    """Of facts in one role, the last that follows from one of the powers or leads to one."""
    for fact in reversed(facts):
        prints = [c for c in fact.candidates[:LINKING_PRINTS] if c.role is fact.main.role]
        if any(_are_linked(draft, candidate, power) for candidate in prints for power in powers):
            return (
                [c for f in facts for c in f.candidates] if _is_one_list(facts) else fact.candidates
            )
    return []


def _are_linked(draft: Draft, first: Candidate, second: Candidate) -> bool:
    is_close = abs(first.base / (second.base or 1) - 1) < SAME_STAGE_SLACK
    if second.role not in POWER_ROLES or (second.role is first.role and is_close):
        return False
    return _leads_to(draft, first, second) or _leads_to(draft, second, first)


def _leads_to(draft: Draft, earlier: Candidate, later: Candidate) -> bool:
    return later.role is not Role.FIELD_STRENGTH and fit.follows_from(draft, later, earlier)


def _is_one_list(facts: list[Fact]) -> bool:
    if len(facts) > MAX_LISTED_STAGES:
        return False
    are_listed = all(fact.is_tagged(Cue.LISTED) and not fact.is_row for fact in facts)
    return are_listed and not any(fact.subject.conflicts_with(facts[-1].subject) for fact in facts)


def _unlinked_stage(facts: list[Fact], chosen: list[Candidate], has_field: bool) -> list[Candidate]:
    """Where no arithmetic links a stage, words may, and the step is then likely wrong."""
    last = facts[-1]
    is_sole = are_one_figure(facts) and not last.is_tagged(Cue.UNNAMED)
    if is_sole and _is_of_one_chain(last, chosen, has_field):
        return _as_other_stage(last, chosen)
    if last.main.role is Role.POWER and (declared := _declared_for(chosen, facts)):
        return declared.candidates
    return []


def _is_of_one_chain(fact: Fact, chosen: list[Candidate], has_field: bool) -> bool:
    """A radiated measurement and a conducted power are independent, unless one is worked out."""
    if fact.main.role in CONDUCTED_ROLES or chosen[0].role not in CONDUCTED_ROLES:
        return True
    if has_field or fact.is_tagged(Concept.MEASURED):
        return fact.is_tagged(Cue.WORKED) or any(
            Cue.WORKED in candidate.tags for candidate in chosen
        )
    return fact.is_tagged(Cue.WORKED, Cue.LISTED) or not fact.is_tagged(
        Concept.LIMIT, Concept.BELOW, Concept.PEAK
    )


def _as_other_stage(fact: Fact, chosen: list[Candidate]) -> list[Candidate]:
    """Two different figures called power: a conversion, or a measured and a declared one."""
    plain = [power for power in chosen if power.role is Role.POWER]
    if fact.main.role is not Role.POWER or not plain or fact.is_tagged(Cue.WORKED):
        return fact.candidates
    is_declared_for_operand = fact.is_tagged(Concept.TUNE_UP) and all(
        Cue.OPERAND in p.tags for p in plain
    )
    if (
        is_declared_for_operand
        or _is_before_conversion(fact, chosen)
        or _is_after_conversion(fact, plain)
        or _is_listed_operand(fact, chosen)
    ):
        return fact.candidates
    return [
        c.as_role(Role.MEASURED_POWER, Origin.ROW) if c.role is Role.POWER else c
        for c in fact.candidates
        if Concept.PEAK not in c.tags
    ]


def _is_before_conversion(fact: Fact, chosen: list[Candidate]) -> bool:
    if any(is_logarithmic(power.unit) or Concept.TUNE_UP in power.tags for power in chosen):
        return False
    return all(is_logarithmic(candidate.unit) for candidate in fact.candidates)


def _is_after_conversion(fact: Fact, powers: list[Candidate]) -> bool:
    if not fact.is_tagged(Cue.LISTED) or len(fact.candidates) > 1 or is_logarithmic(fact.main.unit):
        return False
    return all(is_logarithmic(p.unit) and not _detectors_differ(p, fact.main) for p in powers)


def _detectors_differ(first: Candidate, second: Candidate) -> bool:
    return bool(first.tags & _DETECTORS) and first.tags & _DETECTORS != second.tags & _DETECTORS


def _is_listed_operand(fact: Fact, chosen: list[Candidate]) -> bool:
    """The line of a list that the working's operand should repeat."""
    if not fact.is_tagged(Cue.LISTED) or fact.is_tagged(Concept.MEASURED, *_DETECTORS):
        return False
    has_operand = any(
        Cue.OPERAND in power.tags and power.unit == fact.main.unit for power in chosen
    )
    return has_operand and any(is_logarithmic(power.unit) for power in chosen)


def _declared_for(chosen: list[Candidate], facts: list[Fact]) -> Fact | None:
    """The power that a working's operand stands for, where it follows from none of several."""
    if not all(Cue.OPERAND in power.tags and power.role is Role.POWER for power in chosen):
        return None
    named = [fact for fact in facts if not fact.is_tagged(Cue.UNNAMED, Cue.OPERAND, Concept.PEAK)]
    if any(fact.subject.conflicts_with(named[0].subject) for fact in named):
        return None
    return max(
        named, key=lambda fact: (fact.is_tagged(Concept.TUNE_UP), fact.main.base), default=None
    )


def _without_strays(powers: list[Candidate]) -> list[Candidate]:
    """A figure in mW that nothing names is no stage of a power that has a name and differs."""
    named = [c for c in powers if c.role is Role.POWER and Cue.UNNAMED not in c.tags]
    if not named:
        return powers
    return [c for c in powers if not _is_only_mentioned(c) or agrees_with_any(c, named)]


def _doubt_unnamed(powers: list[Candidate]) -> None:
    """Of several powers that nothing names, which follows from which is only a guess."""
    mentioned = [power for power in powers if _is_only_mentioned(power)]
    if mentioned and not agrees_with_all(mentioned[0], mentioned):
        for power in powers:
            power.tags |= {Cue.DOUBTFUL}


def _is_only_mentioned(power: Candidate) -> bool:
    is_in_working = bool(power.tags & {Cue.RESTATES, Cue.WORKED, Cue.OPERAND, Cue.LISTED})
    return power.role is Role.POWER and Cue.UNNAMED in power.tags and not is_in_working


def _position(power: Candidate, passage: Facts) -> tuple[int, int]:
    """In the order of the text; one from outside the passage goes first."""
    for fact in passage[Slot.POWER]:
        if is_printed_among(power, fact.candidates):
            return fact.statement.order, power.column if fact.is_row else power.quantity.start
    return -1, 0
