"""Columns headed as a limit that hold the device's own highest power, and no rule's."""

from __future__ import annotations

from itertools import pairwise

from rfaudit_ingest.candidates.columns import Column, columns_of, has_power
from rfaudit_ingest.candidates.model import CONDUCTED_ROLES
from rfaudit_ingest.text.concepts import Concept
from rfaudit_warehouse.records import Role
from rfaudit_warehouse.units import Dimension, from_base, to_base


def find_own_ceilings(columns: list[Column]) -> None:
    _find_allowed_power(columns)
    _find_restated_power(columns)


def _find_allowed_power(columns: list[Column]) -> None:
    """Where a result needs a power, a "maximum allowed power" is the maker's own ceiling."""
    lacks_power = bool(columns_of(columns, Role.RESULT, Dimension.RATIO)) and not has_power(columns)
    if not (lacks_power or columns_of(columns, Role.RESULT, Dimension.DENSITY)):
        return
    for column in columns_of(columns, Role.LIMIT, Dimension.POWER):
        is_of_rule = bool(column.tags & {Concept.EIRP, Concept.ERP, Concept.ISED, Concept.PASS})
        if column.tags >= {Concept.MAXIMUM, Concept.POWER} and not is_of_rule:
            column.become(Role.POWER)


def _find_restated_power(columns: list[Column]) -> None:
    """A "limit" that only restates the power before it, with results to come, is that power."""
    for power, column in pairwise(columns[:-1]):
        if column.role is not Role.LIMIT or column.dimension is not Dimension.POWER:
            continue
        is_other_form = power.has_tolerances or power.unit != column.unit
        if power.role in CONDUCTED_ROLES and is_other_form and _restates(column, power):
            column.become(Role.POWER)


def _restates(column: Column, power: Column) -> bool:
    if len(column.cells) != len(power.cells):
        return False
    for cell, source in zip(column.cells, power.cells, strict=True):
        highest = source.value + (abs(source.tolerance.value) if source.tolerance else 0)
        if abs(from_base(to_base(highest, power.unit), column.unit) - cell.value) > cell.step / 2:
            return False
    return True
