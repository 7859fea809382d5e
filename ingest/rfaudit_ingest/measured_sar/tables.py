"""What each table of a SAR report is for."""

from __future__ import annotations

import re
from bisect import bisect_right
from dataclasses import dataclass
from enum import Enum, auto

from rfaudit_ingest.candidates.columns import Column, has_role
from rfaudit_ingest.candidates.document import Content, ReadTable, reread
from rfaudit_ingest.measured_sar.columns import name_column
from rfaudit_ingest.text.concepts import Concept, Cue
from rfaudit_ingest.text.language import Language
from rfaudit_ingest.text.vocabulary import Vocabulary
from rfaudit_warehouse.records import Role

MAX_CAPTION_LENGTH = 160
_ADDS = re.compile(r"[\w)] ?\+ ?[\w(]")
_SCALINGS = (Role.POWER, Role.POWER_SCALING, Role.DRIFT)


class Purpose(Enum):
    LINES = auto()  # one measurement to a row, scaled to its reported SAR
    REPEATS = auto()
    SUMS = auto()
    QUOTES = auto()  # values of SAR from the lines, as in the summary
    SUPPORT = auto()  # powers, liquids, system checks, estimates and the like


@dataclass(slots=True, eq=False)
class SarTable:
    read: ReadTable
    caption: str  # with the heading over it
    purpose: Purpose = Purpose.SUPPORT

    def columns(self, *roles: Role) -> list[Column]:
        return [column for column in self.read.columns if column.role in roles]


def read_sar_tables(content: Content, language: Language) -> list[SarTable]:
    """Changes the roles of the columns, and reads the rows again."""
    positions = [passage.position for passage in content.passages]
    tables = []
    for read in content.tables:
        before = bisect_right(positions, read.statements[0].order)
        caption = content.passages[before - 1].text.string if before else ""
        caption = caption if len(caption) <= MAX_CAPTION_LENGTH else ""
        table = SarTable(read, f"{read.context.heading} {caption}")
        _give_purpose(table, language)
        if table.purpose is not Purpose.SUPPORT:
            reread(read, language)
        tables.append(table)
    return tables


def _give_purpose(table: SarTable, language: Language) -> None:
    says, columns = language.vocabulary.says, table.read.columns
    if not _may_hold_sar(table, language.vocabulary):
        return
    columns[:] = [name_column(table.read.table, index, language) for index in range(len(columns))]
    headers, values = _labels(columns), table.columns(Role.MEASURED_SAR)
    has_unit = says("sar_unit", _labels(values))
    if any(has_role(columns, role) for role in _SCALINGS) and _name_lines(
        table, language.vocabulary
    ):
        table.purpose = Purpose.LINES
    elif says("sar_repeat", f"{headers} {table.caption}"):
        table.purpose = Purpose.REPEATS
    elif says("sar_rig", headers) or any(map(_is_target, values)):
        return
    elif any(_is_total(column, language.vocabulary) for column in columns):
        table.purpose = Purpose.SUMS
        _name_sums(table, language.vocabulary)
    elif not (
        says("sar_estimate", f"{headers} {table.caption}")
        or says("sar_rig", table.caption)
        or (table.columns(Role.POWER, Role.MEASURED_POWER) and not has_unit)
    ):
        table.purpose = Purpose.QUOTES
        _name_bare_columns(table)


def _may_hold_sar(table: SarTable, vocabulary: Vocabulary) -> bool:
    """A table that works out an exclusion speaks of SAR too, and is read like any calculation."""
    says, columns, context = vocabulary.says, table.read.columns, table.read.context
    numeric = [column for column in columns if column.cells]
    if says("sar_exclusion", _labels(numeric)) or says(
        "sar_uncertainty", f"{_labels(columns)} {table.caption}"
    ):
        return says("sar_drift", _labels(numeric)) and says("sar_unit", _labels(numeric))
    is_summary = says("sar_word", table.caption) and says("sar_highest", table.caption)
    has_total = any(_is_total(column, vocabulary) for column in numeric)
    return (
        says("sar_word", " ".join(column.header.string for column in columns if column.header))
        or any(cell.unit == "W/kg" for column in numeric for cell in column.cells)
        or is_summary
        or (has_total and Concept.SUM in context.tags | context.nearby)
    )


def _is_total(column: Column, vocabulary: Vocabulary) -> bool:
    is_so_headed = vocabulary.says("sar_total", column.label) or _ADDS.search(column.label)
    return bool(column.cells and is_so_headed)


def _labels(columns: list[Column]) -> str:
    return " | ".join(column.label for column in columns)


def _is_target(column: Column) -> bool:
    return Concept.TARGET in column.tags


def _name_lines(table: SarTable, vocabulary: Vocabulary) -> bool:
    """Whether it holds measurements of the device. If so, tells their stages apart."""
    values = table.columns(Role.MEASURED_SAR)
    headers = _labels(values)
    scaled = [column for column in values if vocabulary.says("sar_reported", column.label)]
    is_other = any(
        vocabulary.says(name, headers) for name in ("sar_rig", "sar_repeat", "sar_estimate")
    )
    has_powers = has_role(table.read.columns, Role.POWER) or has_role(
        table.read.columns, Role.POWER_SCALING
    )
    if (
        not vocabulary.says("sar_word", f"{headers} {table.caption}")
        or not values
        or is_other
        or any(map(_is_target, values))
        or not (scaled or has_powers)
    ):
        return False
    if not any(Concept.EXTREMITY in each.tags for each in values) and _is_ten_gram(table):
        for column in values:
            column.tags |= {Cue.TEN_GRAM}
    _share_mass(values)
    for is_ten_gram in (False, True):
        alike = [column for column in values if (Cue.TEN_GRAM in column.tags) == is_ten_gram]
        first = next((column for column in alike if column not in scaled), None)
        for column in alike:
            column.become(Role.MEASURED_SAR if column is first else Role.SCALED_SAR)
    _tell_powers_apart(table.columns(Role.MEASURED_POWER, Role.POWER))
    return True


def _is_ten_gram(table: SarTable) -> bool:
    tags = table.read.context.tags
    return Concept.EXTREMITY in tags and Concept.BODY not in tags


def _share_mass(values: list[Column]) -> None:
    """A column that names no mass is over 10 g if all those that name one are."""
    if all(Concept.BODY not in column.tags for column in values):
        for column in values if any(column.has(Cue.TEN_GRAM) for column in values) else ():
            column.tags |= {Cue.TEN_GRAM}


def _tell_powers_apart(powers: list[Column]) -> None:
    """Of two whose words are alike, such as "Max. power" and "Max. rated power", one is higher."""
    if len(powers) == 2 and powers[0].meaning == powers[1].meaning:
        measured, tune_up = sorted(
            powers, key=lambda column: max(cell.value for cell in column.cells)
        )
        measured.become(Role.MEASURED_POWER)
        tune_up.become(Role.POWER)


def _name_bare_columns(table: SarTable) -> None:
    """Under a caption about SAR, a column may be headed only by its radio or its position."""
    for column in table.read.columns:
        is_bare = column.role is None and not column.has(Concept.OTHER, Concept.CHANNEL)
        if is_bare and any(cell.step < 1 for cell in column.cells):
            column.become(Role.MEASURED_SAR, "W/kg")


def _name_sums(table: SarTable, vocabulary: Vocabulary) -> None:
    _name_bare_columns(table)
    values = table.columns(Role.MEASURED_SAR)
    totals = [column for column in values if _is_total(column, vocabulary)]
    if len(totals) == len(values):  # one header stands over them all
        totals = [column for column in values if "+" in column.label] or values[-1:]
    for column in values:
        column.become(Role.SUM_TOTAL if column in totals else Role.SUM_TERM)
    for column in table.columns(Role.LIMIT):
        column.become(Role.SUM_LIMIT)
    spacings = [
        c for c in table.columns(Role.DISTANCE) if vocabulary.says("sar_peak_spacing", c.label)
    ]
    for column in spacings[-1:] if table.columns(Role.SEPARATION_RATIO) else ():
        column.become(Role.PEAK_SPACING)
