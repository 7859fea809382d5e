"""The binder: gives a result its method and its inputs, from the nearest scope that has each.

Where labels leave several options for an input, the first under which the evaluator finds that
everything holds is taken. Each input records how it was bound. Arithmetic only ever chooses among
options; it never overrules a clear label and never changes a digit.
"""

from __future__ import annotations

import math
from collections.abc import Hashable
from enum import IntEnum
from itertools import chain, islice, product
from operator import attrgetter

from rfaudit_checks.engine import by_method
from rfaudit_checks.engine.far_field import GROUND_REFLECTION
from rfaudit_checks.engine.fcc_exemptions import ONE_MW
from rfaudit_checks.engine.rule_numbers import OUTPUT_LIMITS_DBM
from rfaudit_ingest.binding.calculation import RESULT_POINTS, Calculation, Evaluator
from rfaudit_ingest.binding.claims import Claims
from rfaudit_ingest.binding.compared_power import compared_power
from rfaudit_ingest.binding.figures import agrees_with_any, sole_figure
from rfaudit_ingest.binding.inputs import INPUT_SLOTS, SLOTS, Input, Slot
from rfaudit_ingest.binding.methods import (
    candidate_methods,
    is_cited,
    is_named_anywhere,
    is_named_in_row,
)
from rfaudit_ingest.binding.options import (
    Choice,
    Option,
    as_option,
    assumed,
    choice_from_scope,
    distinct_inputs,
)
from rfaudit_ingest.binding.pairs import limit_dimension
from rfaudit_ingest.binding.rows import choices_in_row
from rfaudit_ingest.binding.scope import METHODS_WITHOUT_DISTANCE, Scope, is_plausible
from rfaudit_ingest.binding.workings import choices_in_working, limit_choice, position_of
from rfaudit_ingest.candidates.model import CONDUCTED_ROLES, TEST_RANGES_CM, Candidate
from rfaudit_ingest.text.concepts import EXEMPTION_TESTS, SIDES, Concept, Cue, ports_in
from rfaudit_ingest.text.subjects import bands_meet
from rfaudit_warehouse.records import Binding, Citation, Method, Origin, Role, Tier
from rfaudit_warehouse.units import Dimension, from_base

MAX_TRIALS = 60
MAX_COMBINATIONS = 3000
MAX_FACTORS_TRIED = 10
FACTOR_REACH_PAGES = 4
# "5 GHz" goes up to 5.9 GHz.
NAMED_BAND_REACH = 1.18

_EXEMPTION_WORDS = EXEMPTION_TESTS | {Concept.PTH, Concept.EXCLUSION, Concept.PASS}


_NOT_SOUGHT = {
    **dict.fromkeys(by_method.DISTANCE_METHODS, (Slot.DISTANCE,)),
    Method.FCC_MAX_GAIN: (Slot.GAIN,),
    Method.FIELD: (Slot.POWER, Slot.GAIN),
    Method.SAR_MEASURED: tuple(Slot),
}


class _Support(IntEnum):
    """How well a method explains the printed limit."""

    NONE = 0
    POSSIBLE = 1
    LIKELY = 2
    SURE = 3


class Binder:
    def __init__(self, scope: Scope, claims: Claims) -> None:
        self.scope = scope
        self.claims = claims
        self.evaluator = Evaluator(claims)
        self.calculations: list[Calculation] = []  # those accepted so far

    def bind(self, bare: Calculation, method: Method | None = None) -> Calculation | None:
        """None where no rule that we know has a result of this kind."""
        best, best_support = None, _Support.NONE
        methods = [method] if method else candidate_methods(bare, self.claims)
        for each in filter(self.claims.may_apply, methods):
            trial = self._with_inputs(bare.having(method=each))
            support = self._support(trial)
            if best is None or support > best_support:
                best, best_support = trial, support
            if support is _Support.SURE:
                break
        if best is None or (best_support < _Support.LIKELY and self._is_of_other_rule(best)):
            return None
        if best.result is None and best.has_limit_in(Dimension.POWER):
            best.result = compared_power(best)
        if best.limit is not None:
            best.tags |= best.limit.tags & SIDES
            has_rivals = best.limit.dimension is Dimension.POWER
            is_claimed = is_named_anywhere(best.method, self.claims) or is_cited(
                best.method, self.claims
            )
            if best_support is not _Support.SURE and has_rivals and not is_claimed:
                best.limit = best.limit.bound_by(Binding.SCOPE)
        return best

    def _is_of_other_rule(self, calculation: Calculation) -> bool:
        """Its limit is none of ours, and is a rule part's on output or another regulator's."""
        limit, page = calculation.limit, calculation.statement.page
        if Concept.FOREIGN in calculation.statement.tags and calculation.is_row:
            return True
        if limit is None or limit.dimension is not Dimension.POWER:
            return False
        is_near_exposure = not self.claims.exposure_pages.isdisjoint((page - 1, page))
        is_named = not calculation.tags.isdisjoint(_EXEMPTION_WORDS)
        return (is_output_limit(limit) and not is_named) or not (
            is_near_exposure or limit.has(Cue.COMPARED)
        )

    def _with_inputs(self, calculation: Calculation) -> Calculation:
        choices = self._choices(calculation)
        if all(len(choice.options) == 1 and choice.has_leader for choice in choices):
            calculation = _with_options(calculation, [choice.options[0] for choice in choices])
        else:
            calculation = self._with_best_options(calculation, choices)
        return self._with_limit(self._with_factors(self._with_test_distance(calculation)))

    def _choices(self, calculation: Calculation) -> list[Choice]:
        """From the row or the working; else from the working before; else from the document."""
        own = (
            choices_in_row(calculation)
            if calculation.is_row
            else choices_in_working(calculation, self.scope)
        )
        before = self._continued(calculation, own)
        choices = own.get(Slot.FACTOR) or [
            Choice([[c for c in before if SLOTS.get(c.role) is Slot.FACTOR]])
        ]
        for slot in INPUT_SLOTS:
            if slot in own and (calculation.is_row or _takes(calculation.method, slot)):
                choices += (
                    self._or_other_powers(calculation, own[slot])
                    if slot is Slot.POWER
                    else own[slot]
                )
            elif _takes(calculation.method, slot):
                likely = calculation.having(
                    c for each in choices for option in each.options[:1] for c in option
                )
                choice = choice_from_scope(likely, slot, self.scope, self.claims.vocabulary)
                if nearer := [c for c in before if SLOTS.get(c.role) is slot]:
                    choice = Choice([nearer, *choice.options])
                choices.append(
                    self._in_named_band(calculation, choice) if slot is Slot.FREQUENCY else choice
                )
        if calculation.limit is None and not calculation.is_row:
            taken = [each.limit for each in self.calculations if each.limit]
            choices.append(limit_choice(calculation, self.scope, taken))
        return [choice for choice in choices if choice.options]

    def _or_other_powers(self, calculation: Calculation, powers: list[Choice]) -> list[Choice]:
        """Cells that only their unit calls a power may be anything, such as a sheet's leftovers."""
        cells = powers[0].options[0] if calculation.is_row and len(powers) == 1 else []
        if (
            not cells
            or any(cell.is_named for cell in cells)
            or calculation.anchor.dimension is Dimension.POWER
        ):
            return powers
        others = choice_from_scope(calculation, Slot.POWER, self.scope, self.claims.vocabulary)
        return [Choice([cells, *others.options])]

    def _continued(
        self, calculation: Calculation, own: dict[Slot, list[Choice]]
    ) -> list[Candidate]:
        """With no new power, a result in running text is another one for the last radio."""
        earlier = [] if calculation.is_row else self.calculations
        earlier = [each for each in earlier if not each.is_row and each.order <= calculation.order]
        last = max(earlier, key=attrgetter("order"), default=None)
        if last is None or last.subject.conflicts_with(calculation.subject):
            return []
        if last.statement.context.heading != calculation.statement.context.heading:
            return []
        powers = [
            c for choice in own.get(Slot.POWER, ()) for option in choice.options for c in option
        ]
        is_new = any(
            c.role in CONDUCTED_ROLES and not agrees_with_any(c, last.inputs) for c in powers
        )
        return [] if is_new else last.inputs

    def _in_named_band(self, calculation: Calculation, choice: Choice) -> Choice:
        """A frequency beside the result may only name the band, such as "2.4 GHz"."""
        near = calculation.statement.all(Role.FREQUENCY)
        if not calculation.is_row:
            stated = self.scope.working(calculation.statement, Slot.FREQUENCY, calculation.subject)
            near = [given.main for given in stated if is_plausible(calculation, given)]
        for name in [each for each in near if each.has(Cue.NOMINAL)][-1:]:
            low, high = name.band
            band = (low, high * NAMED_BAND_REACH) if name.step >= 1 else name.band
            return Choice(
                [[name], *(each for each in choice.options if bands_meet(each[0].band, band))]
            )
        return choice

    def _with_best_options(self, calculation: Calculation, choices: list[Choice]) -> Calculation:
        every = product(*(range(len(choice.options)) for choice in choices))
        combinations = sorted(islice(every, MAX_COMBINATIONS), key=sum)[:MAX_TRIALS]
        merits = {}
        for picks in combinations:
            options = [choice.options[pick] for choice, pick in zip(choices, picks, strict=True)]
            trial = _with_options(calculation, options)
            merits[picks] = self.evaluator.merit(trial)
            if merits[picks] <= -RESULT_POINTS and sum(picks) <= 1:
                merits[picks] = self.evaluator.merit(self._with_factors(trial)) - sum(picks)
            if merits[picks] == 0:
                break
        best = max(merits, key=merits.__getitem__)
        follows = merits[best] > -RESULT_POINTS
        options = []
        for choice, pick in zip(choices, best, strict=True):
            option = choice.options[pick]
            if pick or not choice.has_leader:
                option = [_chosen(each, follows, merits[best] == 0) for each in option]
            options.append(option)
        return _with_options(calculation, options)

    def _with_test_distance(self, calculation: Calculation) -> Calculation:
        if not calculation.first(Role.FIELD_STRENGTH) or calculation.first(Role.TEST_DISTANCE):
            return calculation
        stated = [c for each in self.scope.statements for c in each.all(Role.TEST_DISTANCE)]
        stated = stated or [
            i.main for i in self.scope.inputs[Slot.DISTANCE] if i.main.base in TEST_RANGES_CM
        ]
        distance = sole_figure(stated)
        return calculation.having(
            [distance.as_role(Role.TEST_DISTANCE, Origin.SCOPE)] if distance else []
        )

    def _with_factors(self, calculation: Calculation) -> Calculation:
        """A duty cycle, loss or tolerance from a note applies only where the figures show it."""
        page = calculation.statement.page
        ranked = [
            given.main
            for given in self.scope.ranked(calculation, Slot.FACTOR)
            if abs(given.statement.page - page) <= FACTOR_REACH_PAGES
            and (given.subject.is_named or len(given.statement.table or ()) <= 1)
        ]
        if Concept.REFLECTION in self.claims.words:
            ranked.append(assumed(calculation, Role.REFLECTION, "", GROUND_REFLECTION))
        lacking = {
            (c.role, c.base): c
            for c in reversed(ranked)
            if c.role and not calculation.first(c.role)
        }
        factors = [_from_scope(each) for each in reversed(lacking.values())][:MAX_FACTORS_TRIED]
        if not factors or (merit := self.evaluator.merit(calculation)) == 0:
            return calculation
        # Each alone, and then the nearest of each kind together.
        together = list({factor.role: factor for factor in reversed(factors)}.values())
        trials = [
            calculation.having(each) for each in (*([factor] for factor in factors), together)
        ]
        best = max(trials, key=self.evaluator.merit)
        return best if self.evaluator.merit(best) > merit else calculation

    def _with_limit(self, calculation: Calculation) -> Calculation:
        """A limit printed elsewhere is taken only if it is the right one: it accuses nobody."""
        if calculation.limit is not None or calculation.result is None:
            return calculation
        wanted = limit_dimension(calculation.result)
        limits = [
            i for i in self.scope.ranked(calculation, Slot.LIMIT) if i.main.dimension is wanted
        ]
        for given in distinct_inputs(limits):
            trial = calculation.having(as_option(given)[:1])
            if self._is_expected_limit(trial, given):
                is_solved_from_it = wanted is not calculation.result.dimension
                follows = self.evaluator.follows
                if not is_solved_from_it or follows(trial) or not follows(calculation):
                    return trial
        return calculation

    def _is_expected_limit(self, trial: Calculation, limit: Input) -> bool:
        if trial.first(Role.FREQUENCY) is None:
            return not trial.method.is_ised and math.isclose(limit.main.base, 1)
        case = self.evaluator.limit_case(trial)
        if case is None or (case.is_extremity and Concept.EXTREMITY not in trial.statement.tags):
            return False
        is_claimed = limit.has(Concept.OCCUPATIONAL) and self.claims.tier is Tier.OCCUPATIONAL
        return case.tier is Tier.GENERAL or is_claimed

    def _support(self, calculation: Calculation) -> _Support:
        method, limit, claims = calculation.method, calculation.limit, self.claims
        if limit is None or (method is Method.FCC_EXEMPT_1MW and limit.base == ONE_MW):
            return _Support.SURE
        is_named = is_named_anywhere(method, claims)
        if method is Method.KDB_60_OVER_F and is_named_in_row(calculation):
            return _Support.SURE
        if method is Method.KDB_60_OVER_F and Citation.KDB_D01_V06 in claims.cited and not is_named:
            return _Support.NONE
        if case := self.evaluator.limit_case(calculation):
            # A laxer limit than the usual one takes words that claim it.
            words = calculation.tags | calculation.statement.tags_with_heading
            is_tier_claimed = (
                case.tier in (Tier.GENERAL, claims.tier) or Concept.OCCUPATIONAL in words
            )
            is_claimed = is_tier_claimed and (Concept.EXTREMITY in words or not case.is_extremity)
            return _Support.SURE if is_claimed else _Support.LIKELY
        if method in METHODS_WITHOUT_DISTANCE:
            return _Support.LIKELY if is_named_in_row(calculation) else _Support(is_named)
        distance = calculation.first(Role.DISTANCE)
        if distance is not None and distance.origin is Origin.ASSUMED:
            return _Support.NONE
        check = self.evaluator.row(calculation).limit_check
        return _Support(is_named or check.case is None or check.value is not None)


def is_output_limit(limit: Candidate) -> bool:
    level_dbm = round(from_base(limit.base, "dBm"), 2)
    return limit.dimension is Dimension.POWER and level_dbm in OUTPUT_LIMITS_DBM


def _takes(method: Method, slot: Slot) -> bool:
    """Whether such an input is looked for outside the result's own row."""
    return slot not in _NOT_SOUGHT.get(method, ())


def _with_options(calculation: Calculation, options: list[Option]) -> Calculation:
    """In the order of print, with those from elsewhere first. A figure is kept once."""
    chosen = sorted(
        chain.from_iterable(options), key=lambda c: (c.origin is Origin.ROW, position_of(c))
    )
    if calculation.is_row:
        return calculation.having(chosen)
    first_prints: dict[Hashable, Candidate] = {}
    for each in chosen:
        first_prints.setdefault((each.role, each.unit, each.value, *ports_in(each.tags)), each)
    return calculation.having(first_prints.values())


def _chosen(candidate: Candidate, result_follows: bool, all_holds: bool) -> Candidate:
    """One of several options: bound by arithmetic if that bears it out, else only by nearness."""
    if candidate.origin is Origin.ASSUMED:
        return candidate
    is_for_limit = candidate.role in (Role.FREQUENCY, Role.DISTANCE)
    is_borne_out = all_holds or (result_follows and not is_for_limit)
    return candidate.bound_by(Binding.ARITHMETIC if is_borne_out else Binding.SCOPE)


def _from_scope(factor: Candidate) -> Candidate:
    if factor.origin is Origin.ASSUMED:
        return factor
    return factor.as_role(factor.role, Origin.SCOPE).bound_by(Binding.ARITHMETIC)
