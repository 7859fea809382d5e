"""An evaluation while it is being bound, and what the evaluator makes of it so far."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field
from functools import cache

from rfaudit_checks.engine.by_method import Case
from rfaudit_checks.working.limits import case_of_limit
from rfaudit_checks.working.row import Row
from rfaudit_ingest.binding.claims import Claims
from rfaudit_ingest.binding.figures import figure_of
from rfaudit_ingest.candidates.model import DERIVED_ROLES, Candidate, Statement
from rfaudit_ingest.text.concepts import Tags
from rfaudit_ingest.text.subjects import Subject
from rfaudit_warehouse.records import Evaluation, Method, Origin, Role
from rfaudit_warehouse.units import Dimension

# A result that follows counts for more than a limit that is right, and that for more than a step.
RESULT_POINTS = 4
LIMIT_POINTS = 2


@dataclass(slots=True, eq=False)
class Calculation:
    statement: Statement
    result: Candidate | None  # None until the power that is compared has been picked
    limit: Candidate | None
    subject: Subject
    tags: Tags  # of the result and the limit
    method: Method = Method.FCC_MPE
    inputs: list[Candidate] = field(default_factory=list)
    # Ratios, quotations, and what other places say of the same radio.
    references: list[Candidate] = field(default_factory=list)

    @property
    def anchor(self) -> Candidate:
        """The result, or else the limit. Every calculation starts from one of them."""
        anchor = self.result or self.limit
        assert anchor is not None
        return anchor

    @property
    def is_row(self) -> bool:
        return self.statement.table is not None

    @property
    def order(self) -> int:
        return self.statement.order

    def all(self, *roles: Role) -> list[Candidate]:
        return [candidate for candidate in self.inputs if candidate.role in roles]

    def first(self, role: Role) -> Candidate | None:
        return next((candidate for candidate in self.inputs if candidate.role is role), None)

    def has_result_in(self, dimension: Dimension) -> bool:
        return self.result is not None and self.result.dimension is dimension

    def has_limit_in(self, dimension: Dimension) -> bool:
        return self.limit is not None and self.limit.dimension is dimension

    def has_own_limit(self) -> bool:
        """Whether the limit is printed with the result."""
        return self.limit is not None and self.limit.origin is Origin.ROW

    def having(
        self, candidates: Iterable[Candidate] = (), method: Method | None = None
    ) -> Calculation:
        """A copy with more inputs. A limit among them becomes its limit."""
        copy = Calculation(
            self.statement, self.result, self.limit, self.subject, self.tags,
            method or self.method, list(self.inputs), list(self.references),
        )  # fmt: skip
        for candidate in candidates:
            if candidate.role is Role.LIMIT:
                copy.limit = copy.limit or candidate
            else:
                copy.inputs.append(candidate)
        return copy

    def refer_to(self, candidate: Candidate, role: Role) -> None:
        """Attach a figure from another place, for the checks to hold against its own."""
        self.references.append(candidate.as_role(role, Origin.SCOPE))

    def candidates(self) -> list[Candidate]:
        return [*self.inputs, *filter(None, (self.result, self.limit)), *self.references]


def candidates_of(calculations: Iterable[Calculation]) -> list[Candidate]:
    return [candidate for each in calculations for candidate in each.candidates()]


class Evaluator:
    """Asks the checks' evaluator how well a calculation holds. It only ever weighs a choice."""

    def __init__(self, claims: Claims) -> None:
        self.claims = claims
        self.figure = cache(figure_of)
        self._rows: dict[Hashable, Row] = {}
        self._cases: dict[Hashable, Case | None] = {}

    def _evaluation(
        self, calculation: Calculation, candidates: Iterable[Candidate | None]
    ) -> Evaluation:
        figures = tuple(self.figure(each) for each in candidates if each is not None)
        tier = self.claims.named_tier(calculation.tags, calculation.statement)
        return Evaluation(calculation.method, 0, "", figures, tier=tier)

    def row(self, calculation: Calculation, *, with_derived: bool = False) -> Row:
        derived = [c for c in calculation.references if c.role in DERIVED_ROLES and with_derived]
        candidates = (*calculation.inputs, calculation.result, calculation.limit, *derived)
        key = (calculation.method, calculation.tags, *candidates)
        if key not in self._rows:
            evaluation = self._evaluation(calculation, candidates)
            self._rows[key] = Row(0, evaluation, self.claims.identity)
        return self._rows[key]

    def follows(self, calculation: Calculation) -> bool:
        """Whether it has a result, and its inputs give that."""
        return calculation.result is not None and self.row(calculation).result_holds

    def limit_case(self, calculation: Calculation) -> Case | None:
        """The tier, body part and issue under which its limit is the rule's."""
        if calculation.limit is None:
            return None
        inputs = calculation.all(Role.FREQUENCY, Role.BAND, Role.DISTANCE)
        key = (
            calculation.method,
            *((c.role, c.unit, c.band, c.step, c.origin) for c in (*inputs, calculation.limit)),
        )
        if key not in self._cases:
            evaluation = self._evaluation(calculation, (*inputs, calculation.limit))
            self._cases[key] = case_of_limit(evaluation, self.claims.identity)
        return self._cases[key]

    def merit(self, calculation: Calculation, *, with_derived: bool = False) -> int:
        """0 where all holds, and lower for each thing that does not."""
        row = self.row(calculation, with_derived=with_derived)
        misses_result = calculation.result is not None and not row.result_holds
        misses_limit = calculation.limit is not None and self.limit_case(calculation) is None
        broken_steps = sum(not link.holds and link.figure is not row.result for link in row.links)
        # Of a working's several channels, the others may be the higher ones.
        broken_steps += bool(row.shortfalls) and not calculation.is_row
        return -RESULT_POINTS * misses_result - LIMIT_POINTS * misses_limit - broken_steps
