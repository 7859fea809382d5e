"""What the rest of an exhibit says of each radio: its band, its highest power and its gain."""

from __future__ import annotations

from rfaudit_checks.engine import by_method
from rfaudit_ingest.assembly import fit
from rfaudit_ingest.assembly.draft import Draft, Setting
from rfaudit_ingest.assembly.facts import Fact, Slot
from rfaudit_ingest.assembly.joins import join_tables
from rfaudit_ingest.readings.model import CONDUCTED_ROLES, Reading
from rfaudit_ingest.text.subjects import Subject
from rfaudit_warehouse.records import Method, Origin, Role

_BEFORE_AVERAGING = CONDUCTED_ROLES - {Role.AVERAGE_POWER}
MAX_BAND_RATIO = 1.25
GUARD_MHZ = 2.5
SAME_CHANNEL_MHZ = 0.6


def add_cross_references(
    drafts: list[Draft], facts: dict[Slot, list[Fact]], setting: Setting
) -> None:
    own = {id(r.quantity) for draft in drafts for r in draft.readings() if r.origin is Origin.ROW}
    subjects = {draft: _full_subject(draft) for draft in drafts}
    for draft in drafts:
        _add_band(draft, subjects[draft], facts[Slot.FREQUENCY])
    result_records = {draft.record for draft in drafts}
    elsewhere = {
        slot: [
            f
            for f in facts[slot]
            if f.record not in result_records
            and id(f.main.quantity) not in own
            and not f.is_tagged("rule", "unnamed", "operand")
            and _is_of_device(f, setting)
        ]
        for slot in (Slot.POWER, Slot.GAIN)
    }
    has_average = any("average" in r.tags for f in facts[Slot.POWER] for r in f.readings)
    matches = {fact: _matching(fact, subjects) for facts in elsewhere.values() for fact in facts}
    join_tables(matches, subjects)
    for fact in elsewhere[Slot.POWER]:
        matched = matches[fact]
        _add_highest_power(fact, matched, has_average)
        _add_overrun(fact, matched or drafts)
    has_loss = any(fact.main.role is Role.LOSS for fact in facts[Slot.FACTOR])
    for fact in elsewhere[Slot.GAIN]:
        if not has_loss:
            _add_declared_gain(fact, matches[fact], drafts)


def _is_of_device(fact: Fact, setting: Setting) -> bool:
    """Outside its exposure section, a test report also recites what the rule part allows."""
    if fact.record.all(Role.LIMIT) and not fact.is_tagged("measured"):
        return False
    pages = setting.exposure_pages
    return (
        1 in pages
        or fact.record.source.page.number in pages
        or fact.main.role is Role.MEASURED_POWER
    )


def _full_subject(draft: Draft) -> Subject:
    frequency = draft.first(Role.FREQUENCY)
    if frequency is None or "nominal" in frequency.tags:
        return draft.subject
    return draft.subject.at(frequency.band)


def _add_band(draft: Draft, subject: Subject, facts: list[Fact]) -> None:
    frequency = draft.first(Role.FREQUENCY)
    if frequency is None or frequency.quantity.high is not None or draft.first(Role.BAND):
        return
    bands = [
        fact
        for fact in facts
        if fact.main.quantity.high is not None
        and not fact.is_tagged("rule")
        and fact.main.band[0] - GUARD_MHZ
        <= frequency.base
        <= fact.main.band[1] + 1
        <= fact.main.band[0] * MAX_BAND_RATIO
        and not fact.subject.conflicts_with(subject)
    ]
    if bands:
        best = max(bands, key=lambda fact: subject.likeness(fact.subject))
        draft.extras.append(best.main.as_role(Role.BAND, Origin.SCOPE))


def _matching(fact: Fact, subjects: dict[Draft, Subject]) -> list[Draft]:
    """The evaluations that could be meant; empty unless the fact's radio is surely among them."""
    found = [
        d
        for d, subject in subjects.items()
        if d.method is not Method.FIELD and not subject.conflicts_with(fact.subject)
    ]
    if (
        fact.subject.technologies
        and not any(subjects[d].technologies for d in found)
        and not fact.subject.usual_band_mhz
    ):
        return []
    if (
        not fact.subject.is_named
        and not fact.subject.modes
        and fact.record.table is not None
        and len(fact.record.table) > 1
        and len({subjects[d].technologies for d in found}) > 1
    ):
        return []
    same_mode = [d for d in found if subjects[d].modes and subjects[d].modes == fact.subject.modes]
    found = same_mode or found
    band = fact.subject.band_mhz
    if same_mode and band is not None and band[0] == band[1]:
        same_channel = [
            d
            for d in found
            if (f := d.first(Role.FREQUENCY)) and abs(f.base - band[0]) < SAME_CHANNEL_MHZ
        ]
        return same_channel or found
    return found


def _level_mw(readings: list[Reading]) -> float:
    """The highest conducted power before averaging, with the tolerance of a target."""
    tolerance = next((fit.factor_of(r) for r in readings if r.role is Role.TOLERANCE), 1.0)
    return max(
        (
            r.base
            * (
                tolerance
                if r.role is not Role.POWER
                or len(readings) < 5
                and not any(o.role is Role.TARGET_POWER for o in readings)
                else 1
            )
            for r in readings
            if r.role in _BEFORE_AVERAGING
        ),
        default=0.0,
    )


def _add_highest_power(fact: Fact, drafts: list[Draft], has_average: bool) -> None:
    powers = [
        r
        for r in fact.readings
        if r.role in _BEFORE_AVERAGING
        and "aside" not in r.tags
        and not (has_average and "peak" in r.tags)
    ]
    is_per_antenna = any("chain" in d.record.tags or "chain" in d.tags for d in drafts)
    powers = [r for r in powers if not (is_per_antenna and "total" in r.tags)]
    if not powers or not drafts or not all(_level_mw(d.inputs) for d in drafts):
        return
    if fact.record.table is None and not fact.is_tagged("listed", "measured", "tune_up", "maximum"):
        return
    highest = max(powers, key=lambda r: r.base)
    is_time_slotted = "cellular" in fact.subject.technologies and not any(
        d.subject.modes == fact.subject.modes for d in drafts
    )
    if (
        is_time_slotted
        or highest.unit == "W"
        and highest.quantity.step >= 1
        and not highest.tags & {"conducted", "tune_up"}
    ):
        return
    for method in {draft.method for draft in drafts}:
        best = max((d for d in drafts if d.method is method), key=lambda d: _level_mw(d.inputs))
        covered = (
            max(_level_mw(d.inputs) for d in drafts)
            if not fact.subject.is_named
            else _level_mw(best.inputs)
        )
        if highest.base > covered and not any(highest.is_same_print(r) for r in best.inputs):
            best.extras.append(highest.as_role(Role.HIGHEST_POWER, Origin.SCOPE))


def _add_overrun(fact: Fact, drafts: list[Draft]) -> None:
    """A row of a power table that no result uses may still measure more than it declares."""
    measured = [r for r in fact.readings if r.role is Role.MEASURED_POWER and "aside" not in r.tags]
    declared = [r for r in fact.readings if r.role is Role.POWER and "tune_up" in r.tags]
    if not (measured and declared and drafts) or fact.record.table is None:
        return
    highest, ceiling = max(measured, key=lambda r: r.base), max(declared, key=lambda r: r.base)
    is_used = any(highest.is_same_print(r) for draft in drafts for r in draft.readings())
    if highest.base > ceiling.base and not is_used:
        drafts[0].extras += [
            highest.as_role(Role.LISTED_MEASURED, Origin.SCOPE),
            declared[0].as_role(Role.LISTED_TUNE_UP, Origin.SCOPE),
        ]


def _add_declared_gain(fact: Fact, drafts: list[Draft], everyone: list[Draft]) -> None:
    gains = [r for r in fact.readings if r.unit == "dBi" and not r.tags & {"directional", "total"}]
    using = [
        d for d in drafts if d.method not in by_method.CONDUCTED_METHODS | {Method.FCC_MAX_GAIN}
    ]
    if (
        not gains
        or not using
        or len(using) < len(drafts)
        or not all(d.first(Role.GAIN) for d in using)
    ):
        return
    if fact.record.table is None and not fact.is_tagged("gain"):
        return

    def gain_of(draft: Draft) -> float:
        return max(gain.base for gain in draft.all(Role.GAIN))

    highest, best = max(gains, key=lambda r: r.base), max(using, key=gain_of)
    # A sentence's radio is only inferred, so a gain that another row uses may be that row's.
    others = (gain for draft in everyone for gain in draft.all(Role.GAIN))
    if (
        fact.record.table is None
        and "worked" in highest.tags
        and any(fit.agree(highest, gain) for gain in others)
    ):
        return
    if highest.base > gain_of(best):
        best.extras.append(highest.as_role(Role.DECLARED_GAIN, Origin.SCOPE))
