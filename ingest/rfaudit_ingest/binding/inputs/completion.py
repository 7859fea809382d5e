"""Completes an evaluation from the nearest scope that has each missing input."""

from __future__ import annotations

import math
from dataclasses import replace
from itertools import islice, product

from rfaudit_checks.engine import by_method
from rfaudit_ingest.binding import fit
from rfaudit_ingest.binding.draft import Draft
from rfaudit_ingest.binding.facts import INPUT_SLOTS, SLOTS, Fact, Slot
from rfaudit_ingest.binding.inputs.choices import (
    MAX_CANDIDATES,
    Choice,
    Choices,
    as_option,
    choice_for,
)
from rfaudit_ingest.binding.inputs.factors import with_explaining_factors
from rfaudit_ingest.binding.inputs.scope import Scope
from rfaudit_ingest.binding.setting import Setting
from rfaudit_ingest.text.concepts import Concept, Cue
from rfaudit_warehouse.records import Method, Origin, Role, Tier
from rfaudit_warehouse.units import Dimension

MAX_TRIALS = 160
MAX_COMBINATIONS = 20 * MAX_TRIALS
MAX_LIMIT_CANDIDATES = 2 * MAX_CANDIDATES
USUAL_FCC_LIMIT = 1  # mW/cm² above 1.5 GHz, or mW

Picks = tuple[int, ...]  # for each choice, the index of one option


def complete(draft: Draft, scope: Scope, local: Choices) -> Draft:
    """`local` holds what the draft's own passage offers, which goes before the rest."""
    present = {SLOTS.get(c.role) for c in draft.inputs if Cue.NOMINAL not in c.tags}
    nominal = [c for c in draft.all(Role.FREQUENCY) if Cue.NOMINAL in c.tags]
    draft = replace(draft, inputs=[c for c in draft.inputs if c not in nominal])
    choices = []
    for slot in INPUT_SLOTS:
        if slot in local:
            choices.append(local[slot])
        elif slot not in present and _takes(draft.method, slot):
            choices.append(choice_for(draft, slot, scope, nominal))
    if Slot.LIMIT in local:
        choices.append(local[Slot.LIMIT])
    if choices := [choice for choice in choices if choice.options]:
        draft = _with_best_options(draft, choices, scope)
    return _with_limit(_with_factors(draft, scope), scope)


def _takes(method: Method, slot: Slot) -> bool:
    if slot is Slot.FREQUENCY:
        return True
    if slot is Slot.DISTANCE:
        return method not in by_method.DISTANCE_METHODS
    if slot is Slot.GAIN:
        return method not in (Method.FIELD, Method.FCC_MAX_GAIN)
    return method is not Method.FIELD


def _with_factors(draft: Draft, scope: Scope) -> Draft:
    return with_explaining_factors(draft, scope.compatible(draft, Slot.FACTOR))


def _with_best_options(draft: Draft, choices: list[Choice], scope: Scope) -> Draft:
    """The first combination under which everything fits, or else the one that fits best."""
    has_limit = draft.limit is not None or any(map(_offers_limit, choices))
    full_score = fit.RESULT_POINTS + fit.LIMIT_POINTS * has_limit
    combinations = _likeliest_combinations(choices)
    best, best_score, best_picks = draft, -1, combinations[0]
    for picks in combinations:
        trial = draft.having([c for c, i in zip(choices, picks, strict=True) for c in c.options[i]])
        score = fit.score(trial, scope.setting)
        if score < fit.RESULT_POINTS and picks == combinations[0]:
            score = fit.score(_with_factors(trial, scope), scope.setting)
        if score >= full_score:
            return trial
        if score > best_score:
            best, best_score, best_picks = trial, score, picks
    guesses = [
        c
        for c, i in zip(choices, best_picks, strict=True)
        if not c.is_certain
        for c in c.options[i]
    ]
    if best_score >= fit.RESULT_POINTS:
        # Only the limit is wrong, and it rests on nothing but these.
        guesses = [c for c in guesses if c.role in (Role.FREQUENCY, Role.DISTANCE)]
    best.inputs = [c.as_role(c.role, Origin.ASSUMED) if c in guesses else c for c in best.inputs]
    return best


def _offers_limit(choice: Choice) -> bool:
    first = choice.options[0]
    return bool(first) and first[0].role is Role.LIMIT


def _likeliest_combinations(choices: list[Choice]) -> list[Picks]:
    every = product(*(range(len(choice.options)) for choice in choices))
    return sorted(islice(every, MAX_COMBINATIONS), key=sum)[:MAX_TRIALS]


def _with_limit(draft: Draft, scope: Scope) -> Draft:
    """A limit printed elsewhere is taken only if it is the right one: it accuses nobody."""
    if draft.limit is not None or draft.result is None:
        return draft
    is_density_limited = draft.method in by_method.DENSITY_LIMITED_METHODS
    wanted = Dimension.DENSITY if is_density_limited else draft.result.dimension
    for fact in scope.compatible(draft, Slot.LIMIT)[:MAX_LIMIT_CANDIDATES]:
        if fact.main.dimension is not wanted:
            continue
        trial = draft.having(as_option(fact)[:1])
        is_right = _is_expected_limit(fact, trial, scope.setting) or _is_usual_limit(fact, draft)
        if is_right and (fit.result_fits(trial) or not fit.result_fits(draft)):
            return trial
    return draft


def _is_expected_limit(limit: Fact, trial: Draft, setting: Setting) -> bool:
    """Right for the tier and the body part that the exhibit claims."""
    case = fit.fitting_case(trial, setting)
    if case is None or (case.is_extremity and Concept.EXTREMITY not in trial.statement.tags):
        return False
    if case.tier is Tier.GENERAL:
        return True
    return Concept.OCCUPATIONAL in limit.main.tags and setting.tier is Tier.OCCUPATIONAL


def _is_usual_limit(limit: Fact, draft: Draft) -> bool:
    """Without a frequency, no other limit can be known to be right."""
    if draft.first(Role.FREQUENCY) or draft.method.is_ised:
        return False
    return math.isclose(limit.main.base, USUAL_FCC_LIMIT)
