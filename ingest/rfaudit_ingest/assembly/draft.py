"""An evaluation while it is being put together, and what the whole document says about it."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

from rfaudit_checks.engine.ised_issues import Issue
from rfaudit_ingest.readings.model import Reading, Record
from rfaudit_ingest.text.subjects import Subject
from rfaudit_warehouse.records import Method, Role, Tier


@dataclass(frozen=True, slots=True)
class Setting:
    cited: frozenset[str]
    issues: tuple[Issue, ...]
    regulators: frozenset[str]  # "fcc", "ised" or both
    tier: Tier | None
    words: frozenset[str]  # the concepts that it mentions anywhere
    exposure_pages: frozenset[int]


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

    def all(self, *roles: Role) -> list[Reading]:
        return [reading for reading in self.inputs if reading.role in roles]

    def first(self, role: Role) -> Reading | None:
        for reading in self.inputs:
            if reading.role is role:
                return reading
        return None

    def having(self, readings: list[Reading]) -> Draft:
        """A copy with more inputs. A limit among them becomes the draft's limit."""
        limit = self.limit or next((r for r in readings if r.role is Role.LIMIT), None)
        added = [r for r in readings if r.role is not Role.LIMIT]
        return replace(self, limit=limit, inputs=self.inputs + added, extras=list(self.extras))

    def readings(self) -> list[Reading]:
        return [*self.inputs, *filter(None, (self.result, self.limit)), *self.extras]
