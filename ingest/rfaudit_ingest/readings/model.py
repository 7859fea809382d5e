"""Readings, the records that hold them, and the context in which they were printed.

Tags are concepts from `vocabulary.toml`, and the remarks below.

From a label:
    symbol:<concept>   It ends in a formula's letter, such as the G of "symbol:gain".
    chain:<id>         It names one antenna port, such as "Ant 2".
    pth                It names Pth, the threshold of the SAR-based exemption.

On a reading from running text:
    listed             Follows a short label and a colon, an equals sign or a tab.
    defined            Follows "P =" or "G =".
    unnamed            No word or symbol says what it is; its role rests on its unit or place.
    restates           Goes with the figure before it: that figure in another unit, or its ±.
    worked             The outcome of an equation.
    operand            A number inside an equation.
    guessed            A bare far-field operand, whose role and unit rest on its place alone.
    may_be_root        A bare frequency operand with no root sign, so perhaps √f already.
    compared           A limit on the right of a comparison with the figure before it.
    exceeded           A compared limit after ">".
    bound              A limit in a sentence of its own, after the figure that it bounds.
    rule               Quoted from a rule; it says nothing of the device.

On a reading from a table:
    header             An input printed in the header of its column, such as "at 20 cm".
    aside              Printed for information; another figure is the one that is used.

On either:
    nominal            A frequency that is only the name of a band, such as 2.4 GHz.
    doubtful           May be misread, so it cannot accuse the exhibit. Set by assembly.
    compared_in_words  A limit that a sentence holds a power to. Set by assembly.

On a record:
    example            Part of a sample calculation.
    garbled            A row whose result cell has digits but no readable number.
"""

from __future__ import annotations

from dataclasses import dataclass, field, replace

from rfaudit_ingest.layout.blocks import Text
from rfaudit_ingest.text.quantities import Quantity
from rfaudit_ingest.text.subjects import NOBODY, Band, Subject
from rfaudit_warehouse.records import Figure, Gap, Origin, Role
from rfaudit_warehouse.units import Dimension, dimension_of, to_base

Tags = frozenset[str]

NO_TAGS: Tags = frozenset()
MAX_LABEL_LENGTH = 120
MAX_GAP_TEXT_LENGTH = 200

CONDUCTED_ROLES = frozenset(
    {Role.CHAIN_POWER, Role.MEASURED_POWER, Role.TARGET_POWER, Role.POWER, Role.AVERAGE_POWER}
)
RADIATED_ROLES = frozenset({Role.FIELD_STRENGTH, Role.EIRP, Role.AVERAGE_EIRP, Role.ERP})
POWER_ROLES = CONDUCTED_ROLES | RADIATED_ROLES
SUMMED_DIMENSIONS = (Dimension.RATIO, Dimension.DENSITY, Dimension.SAR)


@dataclass(slots=True, eq=False)
class Reading:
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

    def as_role(self, role: Role | None, origin: Origin | None = None) -> Reading:
        return replace(self, role=role, origin=origin or self.origin)

    def is_same_print(self, other: Reading) -> bool:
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
            is_doubtful="doubtful" in self.tags,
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
class Record:
    """A table row or a sentence."""

    readings: list[Reading]
    label: str
    subject: Subject
    tags: Tags
    context: Context
    source: Text
    claims_pass: bool | None = None
    order: int = 0
    table: list[Record] | None = field(default=None, repr=False)  # all the rows of its table

    def all(self, *roles: Role | None) -> list[Reading]:
        return [reading for reading in self.readings if reading.role in roles]

    def is_level_with(self, other: Record) -> bool:
        """The same row of two tables that are equally long."""
        ours, theirs = self.table, other.table
        if ours is None or theirs is None or len(ours) != len(theirs):
            return False
        return self.order - ours[0].order == other.order - theirs[0].order

    def has(self, roles: frozenset[Role]) -> bool:
        return any(reading.role in roles for reading in self.readings)


def gap_at(source: Text, reason: str) -> Gap:
    text = " ".join(source.string.split())[:MAX_GAP_TEXT_LENGTH]
    return Gap(source.page.number, reason, text, source.box_of(source.words))
