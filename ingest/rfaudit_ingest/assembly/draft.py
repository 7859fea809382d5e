"""An evaluation while it is being put together."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

from rfaudit_ingest.readings.model import Reading, Record
from rfaudit_ingest.text.subjects import Subject
from rfaudit_warehouse.records import Method, Origin, Role
from rfaudit_warehouse.units import Dimension


@dataclass(slots=True, eq=False)
class Draft:
    method: Method
    record: Record
    result: Reading | None  # None until the power that is compared has been picked
    limit: Reading | None
    inputs: list[Reading]
    subject: Subject
    tags: frozenset[str] = frozenset()  # of the result and the limit
    extras: list[Reading] = field(default_factory=list)  # ratios, quotes and cross-references

    @property
    def anchor(self) -> Reading:
        """The result, or else the limit. Every draft starts from one of them."""
        anchor = self.result or self.limit
        assert anchor is not None
        return anchor

    @property
    def is_row(self) -> bool:
        """Whether it comes from a table and not from running text."""
        return self.record.table is not None

    def all(self, *roles: Role) -> list[Reading]:
        return [reading for reading in self.inputs if reading.role in roles]

    def first(self, role: Role) -> Reading | None:
        for reading in self.inputs:
            if reading.role is role:
                return reading
        return None

    def has_result_in(self, dimension: Dimension) -> bool:
        return self.result is not None and self.result.dimension is dimension

    def has_limit_in(self, dimension: Dimension) -> bool:
        return self.limit is not None and self.limit.dimension is dimension

    def has_own_limit(self) -> bool:
        """Whether the limit is printed with the result."""
        return self.limit is not None and self.limit.origin is Origin.ROW

    def having(self, readings: list[Reading]) -> Draft:
        """A copy with more inputs. A limit among them becomes the draft's limit."""
        limit = self.limit or next((r for r in readings if r.role is Role.LIMIT), None)
        added = [r for r in readings if r.role is not Role.LIMIT]
        return replace(self, limit=limit, inputs=self.inputs + added, extras=list(self.extras))

    def refer_to(self, reading: Reading, role: Role) -> None:
        """Attach a figure from another place, for the checks to hold against the draft's own."""
        self.extras.append(reading.as_role(role, Origin.SCOPE))

    def readings(self) -> list[Reading]:
        return [*self.inputs, *filter(None, (self.result, self.limit)), *self.extras]


def readings_of(drafts: list[Draft]) -> list[Reading]:
    return [reading for draft in drafts for reading in draft.readings()]
