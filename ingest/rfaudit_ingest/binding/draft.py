"""An evaluation while it is being put together."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

from rfaudit_ingest.candidates.model import Candidate, Statement
from rfaudit_ingest.text.concepts import Tags
from rfaudit_ingest.text.subjects import Subject
from rfaudit_warehouse.records import Method, Origin, Role
from rfaudit_warehouse.units import Dimension


@dataclass(slots=True, eq=False)
class Draft:
    method: Method
    statement: Statement
    result: Candidate | None  # None until the power that is compared has been picked
    limit: Candidate | None
    inputs: list[Candidate]
    subject: Subject
    tags: Tags = frozenset()  # of the result and the limit
    extras: list[Candidate] = field(default_factory=list)  # ratios, quotes and cross-references

    @property
    def anchor(self) -> Candidate:
        """The result, or else the limit. Every draft starts from one of them."""
        anchor = self.result or self.limit
        assert anchor is not None
        return anchor

    @property
    def is_row(self) -> bool:
        """Whether it comes from a table and not from running text."""
        return self.statement.table is not None

    def all(self, *roles: Role) -> list[Candidate]:
        return [candidate for candidate in self.inputs if candidate.role in roles]

    def first(self, role: Role) -> Candidate | None:
        for candidate in self.inputs:
            if candidate.role is role:
                return candidate
        return None

    def has_result_in(self, dimension: Dimension) -> bool:
        return self.result is not None and self.result.dimension is dimension

    def has_limit_in(self, dimension: Dimension) -> bool:
        return self.limit is not None and self.limit.dimension is dimension

    def has_own_limit(self) -> bool:
        """Whether the limit is printed with the result."""
        return self.limit is not None and self.limit.origin is Origin.ROW

    def having(self, candidates: list[Candidate]) -> Draft:
        """A copy with more inputs. A limit among them becomes the draft's limit."""
        limit = self.limit or next((c for c in candidates if c.role is Role.LIMIT), None)
        added = [c for c in candidates if c.role is not Role.LIMIT]
        return replace(self, limit=limit, inputs=self.inputs + added, extras=list(self.extras))

    def refer_to(self, candidate: Candidate, role: Role) -> None:
        """Attach a figure from another place, for the checks to hold against the draft's own."""
        self.extras.append(candidate.as_role(role, Origin.SCOPE))

    def candidates(self) -> list[Candidate]:
        return [*self.inputs, *filter(None, (self.result, self.limit)), *self.extras]


def readings_of(drafts: list[Draft]) -> list[Candidate]:
    return [candidate for draft in drafts for candidate in draft.candidates()]
