"""Attaches the operands, limits and distances in running text that no calculation has taken.

Inputs are bound by agreeing with a result, so a wrong one would otherwise drop out unseen. Once it
is attached, the checks hold it to the calculation that it speaks of.
"""

from __future__ import annotations

import math
from bisect import bisect_left
from dataclasses import replace

from rfaudit_checks.engine import by_method
from rfaudit_checks.engine.fcc_limits import MOBILE_DISTANCE_CM
from rfaudit_checks.engine.rule_numbers import KDB_THRESHOLDS, SUM_LIMITS
from rfaudit_ingest.binding.binder import Binder
from rfaudit_ingest.binding.calculation import Calculation, Evaluator, candidates_of
from rfaudit_ingest.binding.figures import agree, agrees_with_any, sole_figure
from rfaudit_ingest.binding.methods import methods_for
from rfaudit_ingest.binding.pairs import limit_dimension
from rfaudit_ingest.binding.scope import CLOSEST_CM, KDB_REACH_CM
from rfaudit_ingest.binding.sentences import sentences_among
from rfaudit_ingest.candidates.formula_constants import is_flat_limit, is_telling_constant
from rfaudit_ingest.candidates.model import FIELD_DIMENSIONS, POWER_ROLES, Candidate, Statement
from rfaudit_ingest.text.concepts import Concept, Cue, tag_set
from rfaudit_warehouse.records import Binding, Method, Origin, Role
from rfaudit_warehouse.units import Dimension

# The legend of the last formula, or its threshold, may stand after the result.
CLOSING_REACH_STATEMENTS = 3

_VERDICT_TAGS = tag_set(Concept.PASS, Concept.BELOW)
_WARNING_TAGS = tag_set(Concept.SAFE_DISTANCE, Concept.INSTRUCTION, Concept.MAXIMUM)
_STEP_ROLES = POWER_ROLES | {
    Role.GAIN,
    Role.DUTY_CYCLE,
    Role.DISTANCE,
    Role.FREQUENCY,
    Role.LIMIT,
    Role.REPEATED,
}


def attach_leftovers(binder: Binder) -> None:
    """The calculations are in reading order."""
    calculations = binder.calculations
    taken = {
        id(c.quantity)
        for c in candidates_of(calculations)
        if c.origin is Origin.ROW or c.role is not Role.DISTANCE
    }
    taken |= {id(c.quantity) for each in calculations for c in each.references}
    orders = [each.order for each in calculations]
    for sentence in sentences_among(binder.scope.statements):
        loose = [
            c for c in sentence.candidates if id(c.quantity) not in taken and not c.has(Cue.RECITED)
        ]
        for candidate in loose:
            if candidate.has(Cue.OPERAND) and candidate.role in _STEP_ROLES:
                _attach_operand(
                    candidate, sentence, calculations, bisect_left(orders, sentence.order)
                )
            elif candidate.role is Role.RESULT and candidate.dimension in FIELD_DIMENSIONS:
                _attach_field(candidate, calculations[bisect_left(orders, sentence.order) :][:1])
            elif candidate.role is Role.LIMIT and not candidate.has(Cue.RESTATES):
                _attach_limit(candidate, sentence, binder)
        distances = [
            c for c in loose if c.role is Role.DISTANCE and not c.has(Cue.OPERAND, Cue.RESTATES)
        ]
        if (distance := sole_figure(distances)) and not sentence.all(Role.RESULT, *POWER_ROLES):
            _attach_distance(distance, sentence, calculations)


def _attach_operand(
    operand: Candidate, sentence: Statement, calculations: list[Calculation], following: int
) -> None:
    """To the working that it is in, if the equation comes to one of that working's figures."""
    outcomes = [each for each in sentence.candidates if each.has(Cue.WORKED)]
    for owner in (
        calculations[following : following + 1] + calculations[max(0, following - 1) : following]
    ):
        own = owner.candidates()
        is_its_equation = any(agrees_with_any(each, own) for each in outcomes)
        if is_its_equation:
            is_root = operand.role is Role.FREQUENCY and operand.has(Cue.MAY_BE_ROOT)
            alike = [each for each in own if each.role is operand.role]
            alike = [each for each in alike if each.unit == operand.unit] or alike
            if not is_root and not agrees_with_any(operand, alike):
                repeated = operand.as_role(Role.REPEATED)
                owner.references.append(
                    repeated.bound_by(Binding.SCOPE)
                    if operand.has(Cue.GUESSED) and operand.role is Role.DISTANCE
                    else repeated
                )
            return


def _attach_field(field: Candidate, following: list[Calculation]) -> None:
    """A density may be worked out by way of the field strength."""
    for each in following if field.has(Cue.WORKED) else ():
        if not each.is_row and each.has_result_in(Dimension.DENSITY):
            each.references.append(field)


def _attach_limit(limit: Candidate, sentence: Statement, binder: Binder) -> None:
    """One that is stated for the device, and is right for none of its calculations."""
    words = sentence.tags_with_heading
    if is_telling_constant(limit.value):
        return
    meant = [
        each
        for each in binder.calculations
        if each.result
        and limit_dimension(each.result) is limit.dimension
        and not each.subject.conflicts_with(limit.subject)
    ]
    if (
        not meant
        or words & {Concept.FOREIGN, Concept.SUM}
        or is_known_limit(limit, meant, binder.evaluator)
    ):
        return
    nearest = min(
        meant, key=lambda each: (each.limit is not None, abs(each.order - sentence.order))
    )
    is_closing = 0 <= sentence.order - nearest.order <= CLOSING_REACH_STATEMENTS
    if limit.dimension is Dimension.DENSITY:
        is_stated = limit.has(Cue.WORKED) or Concept.LIMIT in limit.tags | sentence.context.tags
    else:
        is_stated = limit.has(Cue.WORKED) or (
            is_closing and (limit.has(Cue.BOUND) or bool(words & _VERDICT_TAGS))
        )
    if not is_stated or (
        Concept.ISED in limit.tags | sentence.context.tags and not nearest.method.is_ised
    ):
        return
    if nearest.limit is None:
        nearest.limit = limit.as_role(Role.LIMIT, Origin.SCOPE)
    elif not is_flat_limit(limit.value, limit.unit):
        nearest.refer_to(limit, Role.QUOTED_LIMIT)


def is_known_limit(limit: Candidate, calculations: list[Calculation], evaluator: Evaluator) -> bool:
    """Whether it is a calculation's own, or what some rule gives for one of their frequencies."""
    if any(agree(each.limit, limit) for each in calculations):
        return True
    if not limit.unit:
        return limit.value in KDB_THRESHOLDS | SUM_LIMITS
    channels = {
        tuple(c.base for c in each.all(Role.FREQUENCY, Role.DISTANCE)): each
        for each in calculations
    }
    return any(
        evaluator.limit_case(replace(each, method=method, limit=limit))
        for each in channels.values()
        for method in methods_for(limit.dimension, evaluator.claims)
    )


def _attach_distance(
    quoted: Candidate, sentence: Statement, calculations: list[Calculation]
) -> None:
    """A conclusion, a warning or the product's description gives the separation."""
    solved = [
        each for each in calculations if each.method in by_method.DISTANCE_METHODS and each.result
    ]
    before = [each for each in calculations if each.order < sentence.order]
    if not before:
        is_declared = quoted.tags >= {Cue.LISTED, Concept.MINIMUM} and all(
            each.method in by_method.SAR_METHODS for each in calculations
        )
        if is_declared:
            _attach_to_separation(quoted, calculations, is_advice=True)
        elif sentence.tags & _WARNING_TAGS and quoted.base != MOBILE_DISTANCE_CM:
            # Before the results, 20 cm only defines a mobile device.
            _attach_to_solved(quoted, sentence, solved)
        return
    words = sentence.tags_with_heading
    if words & _VERDICT_TAGS or (solved and words & _WARNING_TAGS):
        before = [each for each in before if not each.subject.conflicts_with(sentence.subject)]
        if not _attach_to_separation(
            quoted, before, is_advice=Concept.INSTRUCTION in sentence.tags
        ):
            _attach_to_solved(quoted, sentence, [each for each in solved if each in before])


def _attach_to_separation(
    quoted: Candidate, calculations: list[Calculation], is_advice: bool
) -> bool:
    """False if it speaks of none of their separations."""
    separations = {
        each: own.base
        for each in calculations
        if (own := each.first(Role.DISTANCE))
        and own.origin is not Origin.ASSUMED
        and each.method is not Method.FIELD
        and _may_mean(quoted.base, own.base, each.method)
    }
    if not separations:
        return False
    nearest = min(separations, key=lambda each: abs(separations[each] - quoted.base))
    own_cm = separations[nearest]
    # Keeping people farther away than was evaluated contradicts nothing.
    is_farther = quoted.base > own_cm and not is_advice and quoted.base != KDB_REACH_CM
    if not math.isclose(quoted.base, own_cm) and (is_farther or CLOSEST_CM <= quoted.base < own_cm):
        nearest.refer_to(quoted, Role.QUOTED_DISTANCE)
    return True


def _may_mean(quoted_cm: float, evaluated_cm: float, method: Method) -> bool:
    """An exhibit may treat both portable and mobile use, each at its own distance."""
    if (evaluated_cm < MOBILE_DISTANCE_CM) == (quoted_cm < MOBILE_DISTANCE_CM):
        return True
    return quoted_cm > KDB_REACH_CM and method not in by_method.SAR_METHODS


def _attach_to_solved(quoted: Candidate, sentence: Statement, solved: list[Calculation]) -> None:
    solved = [each for each in solved if Concept.OCCUPATIONAL not in each.tags]
    is_for_all = Concept.MAXIMUM in sentence.tags and not sentence.subject.is_named
    is_one_radio = len({each.subject for each in solved}) == 1
    if solved and Concept.OCCUPATIONAL not in sentence.tags and (is_for_all or is_one_radio):
        max(solved, key=lambda each: each.anchor.base).refer_to(quoted, Role.QUOTED_DISTANCE)
