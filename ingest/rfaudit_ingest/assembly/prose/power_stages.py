"""Adds the earlier and later stages of a result's power, so that each step is checked."""

from __future__ import annotations

from rfaudit_ingest.assembly import fit
from rfaudit_ingest.assembly.agreement import (
    agree,
    agrees_with_all,
    agrees_with_any,
    is_printed_among,
)
from rfaudit_ingest.assembly.draft import Draft
from rfaudit_ingest.assembly.facts import SLOTS, Fact, Facts, Slot
from rfaudit_ingest.assembly.prose.local_inputs import (
    are_one_figure,
    is_only_compared,
    without_repeats,
)
from rfaudit_ingest.assembly.tags import port_tags
from rfaudit_ingest.readings.model import CONDUCTED_ROLES, POWER_ROLES, Reading
from rfaudit_warehouse.records import Origin, Role
from rfaudit_warehouse.units import is_logarithmic

MAX_LISTED_STAGES = 4
# Two powers in one role that are this close are two channels, not two stages.
SAME_STAGE_SLACK = 0.05
# A figure and its restatement in a second unit.
LINKING_PRINTS = 2
_DETECTORS = frozenset({"peak", "average"})
_PORT_KINDS = ((Slot.POWER, Role.CHAIN_POWER, "total"), (Slot.GAIN, Role.CHAIN_GAIN, "directional"))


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
    draft.inputs = without_repeats(powers + [r for r in draft.inputs if r not in chosen])


def add_antenna_ports(draft: Draft, passage: Facts) -> None:
    """Powers or gains listed port by port, where the evaluation uses their combination."""
    for slot, port_role, combined_tag in _PORT_KINDS:
        ports = {tag: fact for fact in passage[slot] for tag in port_tags(fact.main.tags)}
        inputs = [r for r in draft.inputs if SLOTS.get(r.role or port_role) is slot]
        if len(ports) > 1 and any(combined_tag in r.tags for r in inputs):
            printed = [reading for fact in ports.values() for reading in fact.readings]
            rest = [r for r in draft.inputs if not is_printed_among(r, printed)]
            draft.inputs = [fact.main.as_role(port_role) for fact in ports.values()] + rest


def _is_new_stage(fact: Fact, chosen: list[Reading]) -> bool:
    if fact.is_tagged("rule", "guessed"):
        return False
    is_substituted = fact.is_tagged("operand", "defined") and not is_logarithmic(fact.main.unit)
    if is_substituted and any(power.role is fact.main.role for power in chosen):
        return False
    return not any(
        r.role is power.role and agree(r, power) for r in fact.readings for power in chosen
    )


def _linked_stage(draft: Draft, facts: list[Fact], powers: list[Reading]) -> list[Reading]:
    """Of facts in one role, the last that follows from one of the powers or leads to one."""
    for fact in reversed(facts):
        prints = [r for r in fact.readings[:LINKING_PRINTS] if r.role is fact.main.role]
        if any(_are_linked(draft, reading, power) for reading in prints for power in powers):
            return [r for f in facts for r in f.readings] if _is_one_list(facts) else fact.readings
    return []


def _are_linked(draft: Draft, first: Reading, second: Reading) -> bool:
    is_close = abs(first.base / (second.base or 1) - 1) < SAME_STAGE_SLACK
    if second.role not in POWER_ROLES or (second.role is first.role and is_close):
        return False
    return _leads_to(draft, first, second) or _leads_to(draft, second, first)


def _leads_to(draft: Draft, earlier: Reading, later: Reading) -> bool:
    return later.role is not Role.FIELD_STRENGTH and fit.follows_from(draft, later, earlier)


def _is_one_list(facts: list[Fact]) -> bool:
    if len(facts) > MAX_LISTED_STAGES:
        return False
    are_listed = all(fact.is_tagged("listed") and not fact.is_row for fact in facts)
    return are_listed and not any(fact.subject.conflicts_with(facts[-1].subject) for fact in facts)


def _unlinked_stage(facts: list[Fact], chosen: list[Reading], has_field: bool) -> list[Reading]:
    """Where no arithmetic links a stage, words may, and the step is then likely wrong."""
    last = facts[-1]
    is_sole = are_one_figure(facts) and not last.is_tagged("unnamed")
    if is_sole and _is_of_one_chain(last, chosen, has_field):
        return _as_other_stage(last, chosen)
    if last.main.role is Role.POWER and (declared := _declared_for(chosen, facts)):
        return declared.readings
    return []


def _is_of_one_chain(fact: Fact, chosen: list[Reading], has_field: bool) -> bool:
    """A radiated measurement and a conducted power are independent, unless one is worked out."""
    if fact.main.role in CONDUCTED_ROLES or chosen[0].role not in CONDUCTED_ROLES:
        return True
    if has_field or fact.is_tagged("measured"):
        return fact.is_tagged("worked") or any("worked" in reading.tags for reading in chosen)
    return fact.is_tagged("worked", "listed") or not fact.is_tagged("limit", "below", "peak")


def _as_other_stage(fact: Fact, chosen: list[Reading]) -> list[Reading]:
    """Two different figures called power: a conversion, or a measured and a declared one."""
    plain = [power for power in chosen if power.role is Role.POWER]
    if fact.main.role is not Role.POWER or not plain or fact.is_tagged("worked"):
        return fact.readings
    is_declared_for_operand = fact.is_tagged("tune_up") and all("operand" in p.tags for p in plain)
    if (
        is_declared_for_operand
        or _is_before_conversion(fact, chosen)
        or _is_after_conversion(fact, plain)
        or _is_listed_operand(fact, chosen)
    ):
        return fact.readings
    return [
        r.as_role(Role.MEASURED_POWER, Origin.ROW) if r.role is Role.POWER else r
        for r in fact.readings
        if "peak" not in r.tags
    ]


def _is_before_conversion(fact: Fact, chosen: list[Reading]) -> bool:
    if any(is_logarithmic(power.unit) or "tune_up" in power.tags for power in chosen):
        return False
    return all(is_logarithmic(reading.unit) for reading in fact.readings)


def _is_after_conversion(fact: Fact, powers: list[Reading]) -> bool:
    if not fact.is_tagged("listed") or len(fact.readings) > 1 or is_logarithmic(fact.main.unit):
        return False
    return all(is_logarithmic(p.unit) and not _detectors_differ(p, fact.main) for p in powers)


def _detectors_differ(first: Reading, second: Reading) -> bool:
    return bool(first.tags & _DETECTORS) and first.tags & _DETECTORS != second.tags & _DETECTORS


def _is_listed_operand(fact: Fact, chosen: list[Reading]) -> bool:
    """The line of a list that the working's operand should repeat."""
    if not fact.is_tagged("listed") or fact.is_tagged("measured", *_DETECTORS):
        return False
    has_operand = any("operand" in power.tags and power.unit == fact.main.unit for power in chosen)
    return has_operand and any(is_logarithmic(power.unit) for power in chosen)


def _declared_for(chosen: list[Reading], facts: list[Fact]) -> Fact | None:
    """The power that a working's operand stands for, where it follows from none of several."""
    if not all("operand" in power.tags and power.role is Role.POWER for power in chosen):
        return None
    named = [fact for fact in facts if not fact.is_tagged("unnamed", "operand", "peak")]
    if any(fact.subject.conflicts_with(named[0].subject) for fact in named):
        return None
    return max(named, key=lambda fact: (fact.is_tagged("tune_up"), fact.main.base), default=None)


def _without_strays(powers: list[Reading]) -> list[Reading]:
    """A figure in mW that nothing names is no stage of a power that has a name and differs."""
    named = [r for r in powers if r.role is Role.POWER and "unnamed" not in r.tags]
    if not named:
        return powers
    return [r for r in powers if not _is_only_mentioned(r) or agrees_with_any(r, named)]


def _doubt_unnamed(powers: list[Reading]) -> None:
    """Of several powers that nothing names, which follows from which is only a guess."""
    mentioned = [power for power in powers if _is_only_mentioned(power)]
    if mentioned and not agrees_with_all(mentioned[0], mentioned):
        for power in powers:
            power.tags |= {"doubtful"}


def _is_only_mentioned(power: Reading) -> bool:
    is_in_working = bool(power.tags & {"restates", "worked", "operand", "listed"})
    return power.role is Role.POWER and "unnamed" in power.tags and not is_in_working


def _position(power: Reading, passage: Facts) -> tuple[int, int]:
    """In the order of the text; one from outside the passage goes first."""
    for fact in passage[Slot.POWER]:
        if is_printed_among(power, fact.readings):
            return fact.record.order, power.column if fact.is_row else power.quantity.start
    return -1, 0
