"""A power or a gain that is stated elsewhere, and is higher than the one that was evaluated."""

from __future__ import annotations

from rfaudit_checks.engine import by_method
from rfaudit_ingest.binding.calculation import Calculation, candidates_of
from rfaudit_ingest.binding.figures import agrees_with_any, is_printed_among
from rfaudit_ingest.binding.inputs import Input
from rfaudit_ingest.candidates.model import CONDUCTED_ROLES, Candidate
from rfaudit_ingest.text.concepts import Concept, Cue
from rfaudit_warehouse.records import Binding, Method, Role

_BEFORE_AVERAGING = CONDUCTED_ROLES - {Role.AVERAGE_POWER}
_WITHOUT_GAIN_INPUT = by_method.CONDUCTED_METHODS | {Method.FCC_MAX_GAIN}


def add_highest_power(given: Input, calculations: list[Calculation], has_average: bool) -> None:
    if not given.is_row and not given.has(
        Cue.LISTED, Concept.MEASURED, Concept.TUNE_UP, Concept.MAXIMUM
    ):
        return
    powers = _comparable_powers(given, calculations, has_average)
    if not powers or _is_anonymous(given):
        return
    levels_mw = {calculation: _level_mw(calculation) for calculation in calculations}
    highest = _highest(powers)
    if not all(levels_mw.values()) or _is_time_slotted(given, calculations) or _is_rating(highest):
        return
    for method in {calculation.method for calculation in calculations}:
        best = max(
            (each for each in calculations if each.method is method),
            key=lambda each: levels_mw[each],
        )
        covered_mw = levels_mw[best] if given.subject.is_named else max(levels_mw.values())
        if highest.base > covered_mw and not is_printed_among(highest, best.inputs):
            best.refer_to(highest, Role.HIGHEST_POWER)


def _is_anonymous(given: Input) -> bool:
    """Nothing says that it is the device's, so it may be a cell of a reprinted rule."""
    return not given.subject.is_named and not given.main.tags


def _highest(candidates: list[Candidate]) -> Candidate:
    return max(candidates, key=lambda candidate: candidate.base)


def _comparable_powers(
    given: Input, calculations: list[Calculation], has_average: bool
) -> list[Candidate]:
    unlike_tags: set[Concept | Cue] = {Cue.ASIDE}
    if has_average:
        unlike_tags.add(Concept.PEAK)
    if any(
        Concept.CHAIN in calculation.statement.tags or Concept.CHAIN in calculation.tags
        for calculation in calculations
    ):
        unlike_tags.add(Concept.TOTAL)
    return [c for c in given.candidates if c.role in _BEFORE_AVERAGING and not c.tags & unlike_tags]


def _level_mw(calculation: Calculation) -> float:
    """Its highest conducted power before averaging. The checks add any tolerance."""
    return max((power.base for power in calculation.all(*_BEFORE_AVERAGING)), default=0.0)


def _is_time_slotted(given: Input, calculations: list[Calculation]) -> bool:
    """Another cellular mode may have a higher burst power and still a lower average."""
    is_evaluated_mode = any(
        calculation.subject.modes == given.subject.modes for calculation in calculations
    )
    return Concept.CELLULAR in given.subject.technologies and not is_evaluated_mode


def _is_rating(power: Candidate) -> bool:
    """Whole watts may be what the device draws or its class, and not what it puts out."""
    is_whole_watts = power.unit == "W" and not power.has_decimals
    return is_whole_watts and not power.tags & {Concept.CONDUCTED, Concept.TUNE_UP}


def add_overrun(given: Input, calculations: list[Calculation]) -> None:
    """A row of a power table that no result uses may still measure more than it declares."""
    measured = [
        c for c in given.candidates if c.role is Role.MEASURED_POWER and Cue.ASIDE not in c.tags
    ]
    declared = [c for c in given.candidates if c.role is Role.POWER and Concept.TUNE_UP in c.tags]
    if not (given.is_row and measured and declared and calculations):
        return
    highest = _highest(measured)
    if highest.base > _highest(declared).base and not is_printed_among(
        highest, candidates_of(calculations)
    ):
        calculations[0].refer_to(highest, Role.LISTED_MEASURED)
        calculations[0].refer_to(declared[0], Role.LISTED_TUNE_UP)


def add_declared_gain(
    given: Input, calculations: list[Calculation], everyone: list[Calculation]
) -> None:
    gains = [
        c
        for c in given.candidates
        if (c.unit == "dBi" or (c.role is Role.GAIN and c.has(Concept.LINEAR)))
        and not c.tags & {Concept.DIRECTIONAL, Concept.TOTAL}
    ]
    if not gains or not calculations or not all(map(_uses_gain, calculations)):
        return
    highest = _highest(gains)
    if not given.is_row and (not given.has(Concept.GAIN) or _is_worked_for_any(highest, everyone)):
        return
    best = max(calculations, key=_highest_gain)
    if highest.base > _highest_gain(best):
        best.refer_to(
            highest if highest.unit else highest.bound_by(Binding.SCOPE), Role.DECLARED_GAIN
        )


def _uses_gain(calculation: Calculation) -> bool:
    return (
        calculation.method not in _WITHOUT_GAIN_INPUT and calculation.first(Role.GAIN) is not None
    )


def _highest_gain(calculation: Calculation) -> float:
    return _highest(calculation.all(Role.GAIN)).base


def _is_worked_for_any(gain: Candidate, calculations: list[Calculation]) -> bool:
    """A sentence's radio is only inferred, so a gain that another row uses may be that row's."""
    used = (other for calculation in calculations for other in calculation.all(Role.GAIN))
    return Cue.WORKED in gain.tags and agrees_with_any(gain, used)
