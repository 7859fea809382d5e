"""A power or a gain that is stated elsewhere, and is higher than the one that was evaluated."""

from __future__ import annotations

from rfaudit_checks.engine import by_method
from rfaudit_ingest.binding import fit
from rfaudit_ingest.binding.agreement import agrees_with_any, has_decimals, is_printed_among
from rfaudit_ingest.binding.draft import Draft, readings_of
from rfaudit_ingest.binding.facts import Fact
from rfaudit_ingest.candidates.model import CONDUCTED_ROLES, Candidate
from rfaudit_ingest.text.concepts import Concept, Cue
from rfaudit_warehouse.records import Method, Role

# With this many inputs, a row's plain power is taken to include its tolerance already.
MIN_INPUTS_IN_FULL_CHAIN = 5
_BEFORE_AVERAGING = CONDUCTED_ROLES - {Role.AVERAGE_POWER}
_WITHOUT_GAIN_INPUT = by_method.CONDUCTED_METHODS | {Method.FCC_MAX_GAIN}


def add_highest_power(fact: Fact, drafts: list[Draft], has_average: bool) -> None:
    if not fact.is_row and not fact.is_tagged(
        Cue.LISTED, Concept.MEASURED, Concept.TUNE_UP, Concept.MAXIMUM
    ):
        return
    powers = _comparable_powers(fact, drafts, has_average)
    if not powers or _is_anonymous(fact):
        return
    levels_mw = {draft: _level_mw(draft) for draft in drafts}
    highest = _highest(powers)
    if not all(levels_mw.values()) or _is_time_slotted(fact, drafts) or _is_rating(highest):
        return
    for method in {draft.method for draft in drafts}:
        best = max((d for d in drafts if d.method is method), key=lambda d: levels_mw[d])
        covered_mw = levels_mw[best] if fact.subject.is_named else max(levels_mw.values())
        if highest.base > covered_mw and not is_printed_among(highest, best.inputs):
            best.refer_to(highest, Role.HIGHEST_POWER)


def _is_anonymous(fact: Fact) -> bool:
    """Nothing says that it is the device's, so it may be a cell of a reprinted rule."""
    return not fact.subject.is_named and not fact.main.tags


def _highest(candidates: list[Candidate]) -> Candidate:
    return max(candidates, key=lambda candidate: candidate.base)


def _comparable_powers(fact: Fact, drafts: list[Draft], has_average: bool) -> list[Candidate]:
    unlike_tags = {Cue.ASIDE}
    if has_average:
        unlike_tags.add(Concept.PEAK)
    if any(
        Concept.CHAIN in draft.statement.tags or Concept.CHAIN in draft.tags for draft in drafts
    ):
        unlike_tags.add(Concept.TOTAL)
    return [c for c in fact.candidates if c.role in _BEFORE_AVERAGING and not c.tags & unlike_tags]


def _level_mw(draft: Draft) -> float:
    """The highest conducted power before averaging, with the tolerance of a target."""
    tolerance = draft.first(Role.TOLERANCE)
    factor = fit.factor_of(tolerance) if tolerance else 1.0
    is_full_chain = len(draft.inputs) >= MIN_INPUTS_IN_FULL_CHAIN or bool(
        draft.all(Role.TARGET_POWER)
    )
    levels_mw = [
        power.base if power.role is Role.POWER and is_full_chain else power.base * factor
        for power in draft.all(*_BEFORE_AVERAGING)
    ]
    return max(levels_mw, default=0.0)


def _is_time_slotted(fact: Fact, drafts: list[Draft]) -> bool:
    """Another cellular mode may have a higher burst power and still a lower average."""
    is_evaluated_mode = any(draft.subject.modes == fact.subject.modes for draft in drafts)
    return Concept.CELLULAR in fact.subject.technologies and not is_evaluated_mode


def _is_rating(power: Candidate) -> bool:
    """Whole watts may be what the device draws or its class, and not what it puts out."""
    is_whole_watts = power.unit == "W" and not has_decimals(power)
    return is_whole_watts and not power.tags & {Concept.CONDUCTED, Concept.TUNE_UP}


def add_overrun(fact: Fact, drafts: list[Draft]) -> None:
    """A row of a power table that no result uses may still measure more than it declares."""
    measured = [
        c for c in fact.candidates if c.role is Role.MEASURED_POWER and Cue.ASIDE not in c.tags
    ]
    declared = [c for c in fact.candidates if c.role is Role.POWER and Concept.TUNE_UP in c.tags]
    if not (fact.is_row and measured and declared and drafts):
        return
    highest = _highest(measured)
    if highest.base > _highest(declared).base and not is_printed_among(
        highest, readings_of(drafts)
    ):
        drafts[0].refer_to(highest, Role.LISTED_MEASURED)
        drafts[0].refer_to(declared[0], Role.LISTED_TUNE_UP)


def add_declared_gain(fact: Fact, drafts: list[Draft], everyone: list[Draft]) -> None:
    gains = [
        c
        for c in fact.candidates
        if c.unit == "dBi" and not c.tags & {Concept.DIRECTIONAL, Concept.TOTAL}
    ]
    if not gains or not drafts or not all(map(_uses_gain, drafts)):
        return
    highest = _highest(gains)
    if not fact.is_row and (
        not fact.is_tagged(Concept.GAIN) or _is_worked_for_any(highest, everyone)
    ):
        return
    best = max(drafts, key=_highest_gain)
    if highest.base > _highest_gain(best):
        best.refer_to(highest, Role.DECLARED_GAIN)


def _uses_gain(draft: Draft) -> bool:
    return draft.method not in _WITHOUT_GAIN_INPUT and draft.first(Role.GAIN) is not None


def _highest_gain(draft: Draft) -> float:
    return _highest(draft.all(Role.GAIN)).base


def _is_worked_for_any(gain: Candidate, drafts: list[Draft]) -> bool:
    """A sentence's radio is only inferred, so a gain that another row uses may be that row's."""
    used = (other for draft in drafts for other in draft.all(Role.GAIN))
    return Cue.WORKED in gain.tags and agrees_with_any(gain, used)
