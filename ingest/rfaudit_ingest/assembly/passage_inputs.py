"""Gathers the inputs of a result in running text, from the sentences since the result before."""

from __future__ import annotations

from dataclasses import replace

from rfaudit_ingest.assembly import fit
from rfaudit_ingest.assembly.draft import Draft
from rfaudit_ingest.assembly.facts import SLOTS, Fact, Slot
from rfaudit_ingest.assembly.scope import CLOSEST_CM, MAX_CANDIDATES, Choice, Option, is_plausible
from rfaudit_ingest.readings.columns import UNLICENSED_BANDS_MHZ
from rfaudit_ingest.readings.model import CONDUCTED_ROLES, POWER_ROLES, Reading
from rfaudit_ingest.text.subjects import bands_meet
from rfaudit_warehouse.records import Origin, Role
from rfaudit_warehouse.units import is_logarithmic

MAX_LISTED_STAGES = 4
_DETECTORS = frozenset({"peak", "average"})

Block = dict[Slot, list[Fact]]


def local_choices(draft: Draft, block: Block) -> dict[Slot, Choice]:
    """For each input that the block states, its candidates: the working's own, then the latest."""
    choices = {}
    for slot in (Slot.POWER, Slot.GAIN, Slot.DISTANCE, Slot.FREQUENCY):
        facts = [
            fact
            for fact in reversed(block[slot])
            if not _is_only_compared(fact, draft, block)
            and (fact.is_tagged("operand") or is_plausible(draft, fact))
        ]
        # A gain in dBi that the working takes as a ratio is a slip in the result, not a gain.
        in_decibels = {fact.main.value for fact in facts if fact.main.unit == "dBi"}
        facts = [
            f
            for f in facts
            if not f.is_tagged("rule")
            and not (f.is_tagged("guessed") and f.main.value in in_decibels)
        ]
        facts.sort(
            key=lambda fact: (
                _doubt(fact),
                fact.record is not draft.record,
                -draft.subject.likeness(fact.subject),
            )
        )
        if slot is Slot.FREQUENCY and all(fact.is_tagged("nominal") for fact in facts):
            draft.inputs += [fact.main for fact in facts[:1]]
            continue
        pinned = [
            fact
            for fact in facts
            if fact.is_tagged("operand")
            and not fact.is_tagged("guessed")
            and (fact.record is draft.record or slot is not Slot.POWER)
        ]
        options: list[Option] = []
        seen: list[Fact] = []
        for fact in dict.fromkeys(
            pinned[:1]
            + [
                f
                for f in facts
                if not pinned
                or slot in (Slot.POWER, Slot.GAIN)
                and f.main.role is pinned[0].main.role
            ]
        ):
            if len(options) < MAX_CANDIDATES and not any(
                fact.agrees_with(other) and fact.main.role is other.main.role for other in seen
            ):
                seen.append(fact)
                options += _options(fact, facts)
        if options:
            choices[slot] = Choice(
                options, is_certain=slot in (Slot.POWER, Slot.GAIN) or _is_evident(seen)
            )
    return choices


def _is_only_compared(fact: Fact, draft: Draft, block: Block) -> bool:
    """A comparison that names no new power repeats one from before, rightly or not."""
    if draft.result is None or not fact.main.is_same_print(draft.result) or len(fact.readings) > 1:
        return False
    earlier = [f for f in block[Slot.POWER] if f is not fact and not f.is_tagged("rule", "unnamed")]
    if any(
        fit.agree(fact.main, reading) for other in block[Slot.LIMIT] for reading in other.readings
    ):
        return False
    is_bare_pick = fact.main.role is Role.POWER and fact.is_tagged("greater")
    if fact.is_tagged("unnamed") or is_bare_pick:
        return bool(earlier)
    is_final = fact.is_tagged("worked", "tune_up", "target", "measured", "maximum")
    return not is_final and any(
        r.role is fact.main.role and r.unit == fact.main.unit for f in earlier for r in f.readings
    )


def _doubt(fact: Fact) -> int:
    if fact.is_tagged("operand"):
        return 0
    return (
        1
        + fact.is_tagged("nominal")
        + (fact.is_tagged("unnamed") and fact.slot is Slot.POWER)
        + (
            fact.slot is Slot.DISTANCE
            and (not fact.is_tagged("listed")) + 2 * (fact.main.base < CLOSEST_CM)
        )
    )


def _is_evident(candidates: list[Fact]) -> bool:
    """The only one that is stated outright, or several that lie in one band."""
    first, *others = candidates
    if first.is_tagged("listed", "operand") and not any(
        f.is_tagged("listed", "operand") for f in others
    ):
        return True
    return all(bands_meet(first.main.band, other.main.band) for other in others)


def _options(fact: Fact, others: list[Fact]) -> list[Option]:
    """The fact with every other print of the same figure, in the order of the text."""
    same = [
        other
        for other in others
        if other is fact or (other.main.role is fact.main.role and other.agrees_with(fact))
    ]
    if fact.slot in (Slot.DISTANCE, Slot.FREQUENCY):
        main = fact.main.as_role(Role.FREQUENCY) if fact.main.role is Role.BAND else fact.main
        if "may_be_root" not in main.tags:
            return [[main]]
        value, step = main.value, main.quantity.step
        squared = replace(
            main.quantity,
            value=round((value - step / 2) ** 2, 4),
            high=round((value + step / 2) ** 2, 4),
        )
        rooted = [replace(main, quantity=squared, label="its square root is printed")]
        is_root = any(low <= 1000 * value**2 <= high for low, high in UNLICENSED_BANDS_MHZ)
        return (
            [rooted] if is_root and value < 2.4 and not 0.9 <= value <= 0.93 else [[main], rooted]
        )
    if fact.slot is Slot.GAIN and len(same) < len(others):
        # One gain in dBi and one as a ratio are the same gain, even where they disagree.
        kinds = {
            (is_logarithmic(r.unit), r.value)
            for other in others
            for r in other.readings
            if "guessed" not in r.tags
        }
        if len(kinds) == 2 and len({is_log for is_log, _ in kinds}) == 2:
            same = [other for other in others if other is fact or not other.is_tagged("guessed")]
    return [
        _without_repeats(
            [reading for other in sorted(same, key=_place) for reading in other.readings]
        )
    ]


def _place(fact: Fact) -> tuple[int, int]:
    return fact.record.order, fact.main.quantity.start


def _without_repeats(readings: list[Reading]) -> list[Reading]:
    unique: dict[tuple[Role | None, str, float], Reading] = {}
    for reading in readings:
        unique.setdefault((reading.role, reading.unit, reading.value), reading)
    return list(unique.values())


def sole_factors(block: Block) -> list[Reading]:
    by_role: dict[tuple[Role | None, bool], list[Fact]] = {}
    for fact in block[Slot.FACTOR]:
        if not fact.is_tagged("rule", "guessed"):
            by_role.setdefault((fact.main.role, fact.main.unit == "dB"), []).append(fact)
    return [
        facts[-1].main for facts in by_role.values() if all(f.agrees_with(facts[-1]) for f in facts)
    ]


def add_other_powers(draft: Draft, block: Block) -> None:
    """Add the earlier and later stages of the chosen power, so that each step is checked."""
    chosen = draft.all(*POWER_ROLES)
    if not chosen:
        return
    rest = [
        fact
        for fact in block[Slot.POWER]
        if not fact.is_tagged("rule", "guessed")
        and not _is_only_compared(fact, draft, block)
        and not (
            fact.is_tagged("operand", "defined")
            and not is_logarithmic(fact.main.unit)
            and any(c.role is fact.main.role for c in chosen)
        )
        and not any(fit.agree(r, c) and r.role is c.role for r in fact.readings for c in chosen)
    ]
    has_field = any(fact.main.role is Role.FIELD_STRENGTH for fact in block[Slot.POWER])
    added: list[Reading] = []
    # A field strength last, as it is linked by way of the EIRP.
    for role in sorted(
        dict.fromkeys(fact.main.role for fact in rest), key=lambda role: role is Role.FIELD_STRENGTH
    ):
        facts = [fact for fact in rest if fact.main.role is role]
        linked = [
            fact
            for fact in facts
            if any(
                _are_linked(draft, r, c)
                for r in fact.readings[:2]
                for c in chosen + added
                if r.role is role
            )
        ]
        is_sole = all(fact.agrees_with(facts[-1]) for fact in facts) and not facts[-1].is_tagged(
            "unnamed"
        )
        is_one_list = len(facts) <= MAX_LISTED_STAGES and all(
            f.is_tagged("listed")
            and f.record.table is None
            and not f.subject.conflicts_with(facts[-1].subject)
            for f in facts
        )
        if linked:
            added += [r for fact in (facts if is_one_list else linked[-1:]) for r in fact.readings]
        elif is_sole and _is_of_one_chain(facts[-1], chosen, has_field):
            added += _as_other_stage(facts[-1], chosen)
        elif role is Role.POWER and (declared := _declared_for(chosen, facts)):
            added += declared.readings
    in_text_order = sorted(
        _without_strays(_without_repeats(chosen + added)), key=lambda r: _position(r, block)
    )
    others = [r for r in draft.inputs if r not in chosen]
    draft.inputs = _without_repeats(in_text_order + others)


def _declared_for(chosen: list[Reading], facts: list[Fact]) -> Fact | None:
    """The power that a working's operand stands for, where it follows from none of several."""
    if not all("operand" in c.tags and c.role is Role.POWER for c in chosen):
        return None
    named = [fact for fact in facts if not fact.is_tagged("unnamed", "operand", "peak")]
    if any(fact.subject.conflicts_with(named[0].subject) for fact in named):
        return None
    return max(named, key=lambda fact: (fact.is_tagged("tune_up"), fact.main.base), default=None)


def _without_strays(powers: list[Reading]) -> list[Reading]:
    """A figure in mW that nothing names is no stage of a power that has a name and differs."""
    named = [r for r in powers if r.role is Role.POWER and "unnamed" not in r.tags]
    return [
        r
        for r in powers
        if not (named and r.role is Role.POWER and "unnamed" in r.tags)
        or r.tags & {"restates", "worked", "operand", "listed"}
        or any(fit.agree(r, other) for other in named)
    ]


def add_antenna_ports(draft: Draft, block: Block) -> None:
    """Powers or gains listed port by port, where the evaluation uses their combination."""
    for slot, role, combined in (
        (Slot.POWER, Role.CHAIN_POWER, "total"),
        (Slot.GAIN, Role.CHAIN_GAIN, "directional"),
    ):
        ports = {
            tag: fact.main
            for fact in block[slot]
            for tag in fact.main.tags
            if tag.startswith("chain:")
        }
        if len(ports) > 1 and any(
            combined in r.tags for r in draft.inputs if SLOTS.get(r.role or role) is slot
        ):
            facts = [fact for fact in block[slot] if fact.main in ports.values()]
            rest = [
                r
                for r in draft.inputs
                if not any(r.is_same_print(own) for fact in facts for own in fact.readings)
            ]
            draft.inputs = [port.as_role(role) for port in ports.values()] + rest


def _position(reading: Reading, block: Block) -> tuple[int, int]:
    for fact in block[Slot.POWER]:
        if any(reading.is_same_print(other) for other in fact.readings):
            return (
                fact.record.order,
                reading.quantity.start if fact.record.table is None else reading.column,
            )
    return -1, 0


def _are_linked(draft: Draft, first: Reading, second: Reading) -> bool:
    is_alike = second.role is first.role and abs(first.base / (second.base or 1) - 1) < 0.05
    if second.role not in POWER_ROLES or is_alike:
        return False
    return (second.role is not Role.FIELD_STRENGTH and fit.follows_from(draft, second, first)) or (
        first.role is not Role.FIELD_STRENGTH and fit.follows_from(draft, first, second)
    )


def _is_of_one_chain(fact: Fact, chosen: list[Reading], has_field: bool) -> bool:
    """A radiated measurement and a conducted power are independent, unless one is worked out."""
    is_same_side = (fact.main.role in CONDUCTED_ROLES) == (chosen[0].role in CONDUCTED_ROLES)
    if is_same_side or fact.main.role in CONDUCTED_ROLES:
        return True
    if has_field or fact.is_tagged("measured"):
        return fact.is_tagged("worked") or any("worked" in reading.tags for reading in chosen)
    return fact.is_tagged("worked", "listed") or not fact.is_tagged("limit", "below", "peak")


def _as_other_stage(fact: Fact, chosen: list[Reading]) -> list[Reading]:
    """Two different figures called power: a conversion, or a measured and a declared one."""
    if fact.main.role is not Role.POWER or not any(c.role is Role.POWER for c in chosen):
        return fact.readings
    is_conversion = (
        all(is_logarithmic(r.unit) for r in fact.readings)
        and not any(is_logarithmic(c.unit) for c in chosen)
        and not any("tune_up" in c.tags for c in chosen)
    )
    is_same_detector = all(
        c.tags & _DETECTORS == fact.main.tags & _DETECTORS for c in chosen if c.role is Role.POWER
    )
    is_converted = (
        fact.is_tagged("listed")
        and is_same_detector
        and not is_logarithmic(fact.main.unit)
        and all(is_logarithmic(c.unit) for c in chosen if c.role is Role.POWER)
        and len(fact.readings) == 1
    )
    if is_conversion or is_converted or fact.is_tagged("worked"):
        return fact.readings
    is_worked_with = any("operand" in c.tags and c.unit == fact.main.unit for c in chosen) and any(
        is_logarithmic(c.unit) for c in chosen
    )
    if (
        is_worked_with
        and fact.is_tagged("listed")
        and not fact.is_tagged("measured", "peak", "average")
    ):
        return fact.readings
    return [
        r.as_role(Role.MEASURED_POWER, Origin.ROW) if r.role is Role.POWER else r
        for r in fact.readings
        if not r.tags & {"peak"}
    ]
