"""A table's column, and the values by which some columns are known whatever their header."""

from __future__ import annotations

from dataclasses import dataclass, field

from rfaudit_ingest.candidates.model import POWER_ROLES, Candidate
from rfaudit_ingest.candidates.roles import UNKNOWN, Meaning
from rfaudit_ingest.layout.blocks import Text
from rfaudit_ingest.text.concepts import Concept, Cue, Tags
from rfaudit_ingest.text.quantities import Quantity
from rfaudit_warehouse.records import Binding, Role
from rfaudit_warehouse.units import Dimension, dimension_of

USUAL_TOLERANCES_DB = frozenset({0.5, 1.0, 1.5, 2.0, 2.5, 3.0})
CHANNEL_WIDTHS = frozenset({1, 1.4, 2, 3, 5, 10, 15, 20, 40, 80, 160, 125, 250, 500})  # kHz or MHz
# A bare number in one of these is a frequency; channel numbers lie elsewhere.
UNLICENSED_BANDS_MHZ = ((433, 435), (902, 928), (2400, 2484), (5150, 5895))


@dataclass(slots=True, eq=False)
class Column:
    header: Text | None
    label: str  # the header, without the inputs in it
    tags: Tags
    units: tuple[str, ...]  # as the header gives them
    cells: list[Quantity]  # the first number of each cell
    meaning: Meaning = UNKNOWN
    alternatives: list[Meaning] = field(default_factory=list)  # what the label leaves open
    inputs: list[Candidate] = field(default_factory=list)  # such as "at 20 cm" in the header
    binding: Binding | None = None  # where neither its label nor its unit settles its role

    @property
    def role(self) -> Role | None:
        return self.meaning.role

    @property
    def unit(self) -> str:
        return self.meaning.unit

    @property
    def dimension(self) -> Dimension:
        return dimension_of(self.meaning.unit)

    @property
    def has_tolerance(self) -> bool:
        return any(cell.tolerance for cell in self.cells)

    @property
    def value(self) -> float:
        return self.cells[0].value

    def has(self, *tags: Concept | Cue) -> bool:
        """Whether it has any of these."""
        return not self.tags.isdisjoint(tags)

    def holds_only(self, values: frozenset[float]) -> bool:
        return bool(self.cells) and all(cell.value in values for cell in self.cells)

    def holds_mostly(self, values: frozenset[float]) -> bool:
        matches = sum(cell.value in values for cell in self.cells)
        return bool(self.cells) and 2 * matches >= len(self.cells)

    def become(self, role: Role | None, unit: str | None = None) -> None:
        self.meaning = Meaning(role, self.meaning.unit if unit is None else unit)


def columns_of(columns: list[Column], role: Role, dimension: Dimension) -> list[Column]:
    return [column for column in columns if column.role is role and column.dimension is dimension]


def has_power(columns: list[Column]) -> bool:
    return any(column.role in POWER_ROLES for column in columns)


def has_role(columns: list[Column], role: Role) -> bool:
    return any(column.role is role for column in columns)


def is_unlicensed(frequency_mhz: float) -> bool:
    return any(low <= frequency_mhz <= high for low, high in UNLICENSED_BANDS_MHZ)
