"""An evaluation's powers, as far as they have been worked."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from dataclasses import dataclass, field

from rfaudit_checks.working.amounts import Link
from rfaudit_checks.working.factors import Factors
from rfaudit_checks.working.gains import Gains
from rfaudit_checks.working.levels import Kind, Level
from rfaudit_warehouse.records import Evaluation, Figure, Role


@dataclass(slots=True)
class Powers:
    evaluation: Evaluation
    factors: Factors
    gains: Gains
    links: list[Link]
    levels: list[Level] = field(default_factory=list)  # the last one first
    # Powers taken as declared although they should follow; they break if nothing uses them.
    excused: list[Link] = field(default_factory=list)
    # Powers that hold only by a less direct route, each with the direct one.
    detours: list[Link] = field(default_factory=list)

    def push(self, level: Level) -> None:
        self.levels.insert(0, level)

    def carried_to(self, kind: Kind, source: Level, usual: Collection[Role]) -> Iterator[Level]:
        """`source` as a power of that kind, by each gain and each choice of factors."""
        for level in source.as_kind(kind, self.gains.options):
            yield from level.with_factors(self.factors, usual)

    def lacking_for(self, level: Level) -> str | None:
        """The input that had to be assumed to reach this level."""
        is_from_field = level.source.role is Role.FIELD_STRENGTH
        if is_from_field and self.evaluation.first(Role.TEST_DISTANCE) is None:
            return "the test distance"
        return None


def is_twin(source: Figure, figure: Figure) -> bool:
    """The same power in another unit."""
    return source.role is figure.role and source.unit != figure.unit
