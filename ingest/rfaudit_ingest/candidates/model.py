"""Numbers with a role, the rows and sentences that hold them, and the headings over those."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

from rfaudit_ingest.layout.blocks import Text
from rfaudit_ingest.text.concepts import NO_TAGS, Cue, Tags
from rfaudit_ingest.text.quantities import Quantity
from rfaudit_ingest.text.subjects import NOBODY, Band, Subject
from rfaudit_warehouse.records import Figure, Gap, Origin, Role
from rfaudit_warehouse.units import Dimension, dimension_of, to_base

MAX_LABEL_LENGTH = 120
MAX_GAP_TEXT_LENGTH = 200

CONDUCTED_ROLES = frozenset(
    {Role.CHAIN_POWER, Role.MEASURED_POWER, Role.TARGET_POWER, Role.POWER, Role.AVERAGE_POWER}
)
RADIATED_ROLES = frozenset({Role.FIELD_STRENGTH, Role.EIRP, Role.AVERAGE_EIRP, Role.ERP})
POWER_ROLES = CONDUCTED_ROLES | RADIATED_ROLES
SUMMED_DIMENSIONS = (Dimension.RATIO, Dimension.DENSITY, Dimension.SAR)


@dataclass(slots=True, eq=False)
class Candidate:
    """A number with a role. Its tags are the concepts of its label, and remarks."""

    role: Role | None
    unit: str
    quantity: Quantity
    source: Text
    label: str = ""
    tags: Tags = NO_TAGS
    subject: Subject = NOBODY
    column: int = -1
    origin: Origin = Origin.ROW

    @property
    def value(self) -> float:
        return self.quantity.value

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

    def as_role(self, role: Role | None, origin: Origin | None = None) -> Candidate:
        return replace(self, role=role, origin=origin or self.origin)

    def is_same_print(self, other: Candidate) -> bool:
        return self.source is other.source and self.quantity is other.quantity

    def figure(self) -> Figure:
        assert self.role is not None
        quantity, source = self.quantity, self.source
        words = source.words_between(quantity.start, quantity.end)
        return Figure(
            role=self.role,
            value=quantity.value,
            unit=self.unit,
            text=source.string[quantity.start : quantity.end].replace("\t", " "),
            step=quantity.step,
            page=source.page.number,
            box=source.box_of(words),
            label=" ".join(self.label.split())[-MAX_LABEL_LENGTH:].strip(" :=,("),
            origin=self.origin,
            high=quantity.high,
            is_ocr=any(word.is_ocr for word in words),
            is_doubtful=Cue.DOUBTFUL in self.tags,
        )


@dataclass(frozen=True, slots=True)
class Context:
    """What the headings and the last few passages say about the figures that follow."""

    heading: str = ""
    subject: Subject = NOBODY
    tags: Tags = NO_TAGS  # of the heading and the caption
    nearby: Tags = NO_TAGS  # of the last few passages
    regulator: str | None = None  # the last one that was named alone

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

    def is_level_with(self, other: Statement) -> bool:
        """The same row of two tables that are equally long."""
        ours, theirs = self.table, other.table
        if ours is None or theirs is None or len(ours) != len(theirs):
            return False
        return self.order - ours[0].order == other.order - theirs[0].order

    def has(self, roles: frozenset[Role]) -> bool:
        return any(candidate.role in roles for candidate in self.candidates)


def gap_at(source: Text, reason: str) -> Gap:
    text = " ".join(source.string.split())[:MAX_GAP_TEXT_LENGTH]
    return Gap(source.page.number, reason, text, source.box_of(source.words))
