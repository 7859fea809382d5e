"""Numbers with a role, the rows and sentences that hold them, and the headings over those."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass, field

from rfaudit_ingest.layout.blocks import Text
from rfaudit_ingest.text.concepts import NAMES, NO_TAGS, Concept, Cue, Tags
from rfaudit_ingest.text.quantities import Quantity
from rfaudit_ingest.text.subjects import NOBODY, Band, Subject
from rfaudit_warehouse.records import Binding, Origin, Role
from rfaudit_warehouse.units import Dimension, dimension_of, to_base

CONDUCTED_ROLES = frozenset(
    {Role.CHAIN_POWER, Role.MEASURED_POWER, Role.TARGET_POWER, Role.POWER, Role.AVERAGE_POWER}
)
RADIATED_ROLES = frozenset({Role.FIELD_STRENGTH, Role.EIRP, Role.AVERAGE_EIRP, Role.ERP})
POWER_ROLES = CONDUCTED_ROLES | RADIATED_ROLES
GAIN_ROLES = frozenset({Role.GAIN, Role.CHAIN_GAIN})
FACTOR_ROLES = (Role.TOLERANCE, Role.DUTY_CYCLE, Role.LOSS, Role.ANTENNA_COUNT, Role.REFLECTION)
SCALING_ROLES = (Role.POWER_SCALING, Role.DUTY_SCALING, Role.DRIFT)
SAR_ROLES = (Role.MEASURED_SAR, Role.SCALED_SAR)
# Worked out from a result and its limit.
DERIVED_ROLES = (Role.RATIO, Role.MARGIN, Role.ESTIMATED_SAR, Role.ALLOWED_GAIN)
TEST_RANGES_CM = (300, 1000)
GAIN_UNITS = ("dBi", "dBd")
FIELD_DIMENSIONS = (Dimension.ELECTRIC_FIELD, Dimension.MAGNETIC_FIELD)
SUMMED_DIMENSIONS = (Dimension.RATIO, Dimension.DENSITY, Dimension.SAR)


@dataclass(slots=True, eq=False)
class Candidate:
    """A printed number, and the role that its unit and its label suggest."""

    role: Role | None
    unit: str
    quantity: Quantity
    source: Text
    label: str = ""
    tags: Tags = NO_TAGS
    subject: Subject = NOBODY
    column: int = -1
    origin: Origin = Origin.ROW
    order: int = 0  # that of its statement
    binding: Binding | None = None  # set by the binder, where it had to choose

    @property
    def value(self) -> float:
        return self.quantity.value

    @property
    def step(self) -> float:
        return self.quantity.step

    @property
    def base(self) -> float:
        return to_base(self.quantity.value, self.unit)

    @property
    def dimension(self) -> Dimension:
        return dimension_of(self.unit)

    @property
    def band(self) -> Band:
        high = self.quantity.high
        return self.base, self.base if high is None else to_base(high, self.unit)

    @property
    def has_decimals(self) -> bool:
        return self.quantity.step < 1

    @property
    def has_tolerance(self) -> bool:
        return self.quantity.tolerance is not None

    @property
    def is_named(self) -> bool:
        return not self.tags.isdisjoint(NAMES)

    def has(self, *tags: Concept | Cue) -> bool:
        """Whether it has any of these."""
        return not self.tags.isdisjoint(tags)

    def as_role(self, role: Role | None, origin: Origin | None = None) -> Candidate:
        return Candidate(
            role, self.unit, self.quantity, self.source, self.label, self.tags, self.subject,
            self.column, origin or self.origin, self.order, self.binding,
        )  # fmt: skip

    def become(self, role: Role | None) -> None:
        self.role = role

    def bound_by(self, binding: Binding) -> Candidate:
        bound = self.as_role(self.role)
        bound.binding = binding
        return bound

    def is_same_print(self, other: Candidate) -> bool:
        return self.source is other.source and self.quantity is other.quantity


@dataclass(frozen=True, slots=True)
class Context:
    """What the headings and the last few passages say about the figures that follow."""

    heading: str = ""
    subject: Subject = NOBODY
    tags: Tags = NO_TAGS  # of the heading and the caption
    nearby: Tags = NO_TAGS  # of the last few passages
    regulator: Concept | None = None  # the last one that was named alone

    def near(self, nearby: Tags) -> Context:
        return Context(self.heading, self.subject, self.tags, nearby, self.regulator)

    def headed(self, heading: str, subject: Subject, tags: Tags) -> Context:
        return Context(heading, subject, tags, self.nearby, self.regulator)

    def tagged(self, tags: Tags) -> Context:
        return Context(self.heading, self.subject, tags, self.nearby, self.regulator)


@dataclass(slots=True, eq=False)
class Statement:
    """A table row or a sentence."""

    candidates: list[Candidate]
    label: str
    subject: Subject
    tags: Tags
    context: Context
    source: Text
    claims_pass: bool | None = None
    order: int = 0
    table: list[Statement] | None = field(default=None, repr=False)  # all the rows of its table

    def all(self, *roles: Role | None) -> list[Candidate]:
        return [candidate for candidate in self.candidates if candidate.role in roles]

    @property
    def page(self) -> int:
        return self.source.page.number

    @property
    def tags_with_heading(self) -> Tags:
        return self.tags | self.context.tags

    def is_level_with(self, other: Statement) -> bool:
        """The same row of two tables that are equally long."""
        ours, theirs = self.table, other.table
        if ours is None or theirs is None or len(ours) != len(theirs):
            return False
        return self.order - ours[0].order == other.order - theirs[0].order

    def has(self, roles: Collection[Role]) -> bool:
        return any(candidate.role in roles for candidate in self.candidates)
