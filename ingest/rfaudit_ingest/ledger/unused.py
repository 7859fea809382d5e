"""Accounts for a number that has a role, but that no evaluation or sum uses."""

from __future__ import annotations

from collections import defaultdict

from rfaudit_checks.engine.rule_numbers import SUM_LIMITS
from rfaudit_ingest.binding.binder import Binder, is_output_limit
from rfaudit_ingest.binding.figures import agrees_with_any
from rfaudit_ingest.binding.leftovers import is_known_limit
from rfaudit_ingest.binding.pairs import limit_dimension
from rfaudit_ingest.binding.sentences import USUAL_SEPARATIONS_CM
from rfaudit_ingest.candidates.formula_constants import is_flat_limit, is_telling_constant
from rfaudit_ingest.candidates.model import FIELD_DIMENSIONS, POWER_ROLES, Candidate, Statement
from rfaudit_ingest.ledger.roleless import UNEXPLAINED, Explanation
from rfaudit_ingest.text.concepts import Concept, Cue
from rfaudit_warehouse.records import Account, Role
from rfaudit_warehouse.units import Dimension

OUTCOME_ROLES = frozenset(
    {Role.RESULT, Role.SUM_TERM, Role.SUM_TOTAL, Role.RATIO, Role.MARGIN, Role.ESTIMATED_SAR}
)
_LIMIT_ROLES = (Role.LIMIT, Role.SUM_LIMIT, Role.SUM_DIVISOR)

REPEAT = Explanation(Account.REPEAT, "it agrees with a figure that is used")
_DECLARED = Explanation(Account.DECLARED, "no result uses it")
_RECITED = Explanation(Account.RULE_TEXT, "it recites a rule")


class UnusedFigures:
    def __init__(self, binder: Binder, used: list[Candidate]) -> None:
        self.binder = binder
        self.used: dict[Dimension, dict[tuple[float, str], Candidate]] = defaultdict(dict)
        for each in used:
            self.used[each.dimension][each.value, each.unit] = each

    def explain(
        self, candidate: Candidate, statement: Statement, is_in_result_row: bool
    ) -> Explanation:
        role = candidate.role
        if candidate.has(Cue.RECITED):
            return _RECITED
        if role in _LIMIT_ROLES:
            return self._explain_limit(candidate, statement, is_in_result_row)
        if role in OUTCOME_ROLES:
            is_own_row = (
                statement.table is not None and statement.has(POWER_ROLES) and not is_in_result_row
            )
            if role is Role.MARGIN and not self.binder.calculations:
                return _DECLARED
            return REPEAT if not is_own_row and self.repeats(candidate) else UNEXPLAINED
        if (candidate.value, candidate.unit) in self.used[candidate.dimension]:
            return REPEAT
        if (
            role in POWER_ROLES
            and statement.table is None
            and _is_misconverted(candidate, statement)
        ):
            return UNEXPLAINED
        if role is Role.DISTANCE and _may_be_solved_for(candidate, statement):
            return REPEAT if self.repeats(candidate.as_role(Role.RESULT)) else UNEXPLAINED
        is_judged = role in POWER_ROLES or (
            role is Role.DISTANCE and statement.claims_pass and candidate.has_decimals
        )
        is_stray_operand = (
            is_in_result_row and candidate.has(Cue.OPERAND) and not self.repeats(candidate)
        )
        if is_stray_operand or (is_judged and self._is_judged_unseen(statement, is_in_result_row)):
            return UNEXPLAINED
        return _DECLARED._replace(may_be_factor=not candidate.quantity.is_tolerance)

    def repeats(self, candidate: Candidate) -> bool:
        """A number without a unit may repeat a figure in any."""
        if not candidate.unit and any(
            candidate.value == value for used in self.used.values() for value, _ in used
        ):
            return True
        return agrees_with_any(candidate, self.used[candidate.dimension].values())

    def _explain_limit(
        self, limit: Candidate, statement: Statement, is_in_result_row: bool
    ) -> Explanation:
        calculations = self.binder.calculations
        if self.repeats(limit):
            return REPEAT
        if is_in_result_row and limit.has(Cue.AT_OWN_PLACE):
            return Explanation(Account.RULE_TEXT, "a step towards the row's threshold")
        if is_telling_constant(limit.value) or is_flat_limit(limit.value, limit.unit):
            return _RECITED
        if is_output_limit(limit) or limit.has(Cue.ASIDE):
            return Explanation(Account.RULE_TEXT, "a rule part's limit on output")
        is_applied = limit.has(Cue.WORKED, Cue.COMPARED, Cue.LISTED) or statement.table is not None
        is_of_no_result = not any(
            limit_dimension(each.anchor) is limit.dimension for each in calculations
        )
        if (
            is_applied
            and is_of_no_result
            and limit.role is Role.LIMIT
            and limit.dimension not in FIELD_DIMENSIONS
            and limit.has(Cue.WORKED, Cue.COMPARED)
        ):
            return UNEXPLAINED
        is_known = limit.base in SUM_LIMITS or is_known_limit(
            limit, calculations, self.binder.evaluator
        )
        is_wanted = any(
            each.limit is None and limit_dimension(each.anchor) is limit.dimension
            for each in calculations
        )
        return _RECITED if is_known or not (is_applied or is_wanted) else UNEXPLAINED

    def _is_judged_unseen(self, statement: Statement, is_in_result_row: bool) -> bool:
        """A row passes this power, or an exposure section gives it, and nothing was evaluated."""
        if any(map(is_output_limit, statement.all(Role.LIMIT))):
            return False
        if statement.table is not None and statement.claims_pass is not None:
            return not is_in_result_row
        return not self.binder.calculations and statement.page in self.binder.claims.section_pages


def _may_be_solved_for(distance: Candidate, statement: Statement) -> bool:
    """Nobody chooses a least distance of 32.7 cm."""
    is_odd = (
        distance.unit == "cm"
        and distance.has_decimals
        and distance.base not in USUAL_SEPARATIONS_CM
    )
    is_least = (
        distance.has(Concept.MINIMUM, Concept.LIMIT) and Concept.NEAR_FIELD not in statement.tags
    )
    return statement.table is None and is_odd and is_least and not distance.has(Cue.RESTATES)


def _is_misconverted(power: Candidate, statement: Statement) -> bool:
    """As in "18.4 dBm, or 35 mW", of which no result uses either."""
    before = statement.candidates[: statement.candidates.index(power)][-1:]
    others = [each for each in before if each.dimension is Dimension.POWER]
    return power.has(Cue.RESTATES) and bool(others) and not agrees_with_any(power, others)
