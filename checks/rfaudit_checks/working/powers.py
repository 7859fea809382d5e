"""An evaluation's powers, as far as they have been worked."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from dataclasses import dataclass, field

from rfaudit_checks.working.amounts import Link
from rfaudit_checks.working.factors import Factors
from rfaudit_checks.working.gains import Gains
from rfaudit_checks.working.stages import PowerKind, Stage
from rfaudit_warehouse.records import Evaluation, Figure, Role


@dataclass(slots=True)
class Powers:
    evaluation: Evaluation
    factors: Factors
    gains: Gains
    links: list[Link]
    stages: list[Stage] = field(default_factory=list)  # the last one first
    # Powers taken as declared although they should follow; they break if nothing uses them.
    excused: list[Link] = field(default_factory=list)
    # Powers that hold only by a less direct route, each with the direct one.
    detours: list[Link] = field(default_factory=list)

    def push(self, stage: Stage) -> None:
        self.stages.insert(0, stage)

    def carried_to(
        self, kind: PowerKind, source: Stage, usual: Collection[Role]
    ) -> Iterator[Stage]:
        """`source` as a power of that kind, by each gain and each choice of factors."""
        for stage in source.as_kind(kind, self.gains.options):
            yield from stage.with_factors(self.factors, usual)

    def lacking_for(self, stage: Stage) -> str | None:
        """The input that had to be assumed to reach this stage."""
        is_from_field = stage.source.role is Role.FIELD_STRENGTH
        if is_from_field and self.evaluation.first(Role.TEST_DISTANCE) is None:
            return "the test distance"
        return None


def is_twin(source: Figure, figure: Figure) -> bool:
    """The same power in another unit."""
    return source.role is figure.role and source.unit != figure.unit
