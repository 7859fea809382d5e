"""Tells a table's results from its limits, and gives each the unit that only the other prints."""

from __future__ import annotations

from itertools import pairwise

from rfaudit_checks.engine.rule_numbers import KDB_THRESHOLDS
from rfaudit_ingest.candidates.columns import Column, has_power, has_role
from rfaudit_ingest.candidates.model import POWER_ROLES
from rfaudit_ingest.candidates.roles import Meaning
from rfaudit_ingest.text.concepts import Concept
from rfaudit_warehouse.records import Role
from rfaudit_warehouse.units import Dimension


def name_thresholds(columns: list[Column]) -> None:
    """The word "threshold" may head the KDB's 3.0, a power, or the calculated value."""
    unitless = [column for column in columns if not column.unit]
    is_kdb_shaped = has_power(columns) and not _has_density(columns)
    for column in unitless if is_kdb_shaped else ():
        if _is_unnamed_kdb_threshold(column):
            column.become(Role.LIMIT)
    if not has_role(columns, Role.RESULT):
        _find_result_among([column for column in unitless if column.role is Role.LIMIT])
    if is_kdb_shaped and not has_role(columns, Role.RESULT):
        _find_result_called_ratio(unitless)


def _find_result_called_ratio(unitless: list[Column]) -> None:
    for ratio, limit in pairwise(unitless):
        if ratio.role is Role.RATIO and limit.holds_only(KDB_THRESHOLDS):
            ratio.become(Role.RESULT)


def _has_density(columns: list[Column]) -> bool:
    return any(column.dimension is Dimension.DENSITY for column in columns)


def _is_unnamed_kdb_threshold(column: Column) -> bool:
    if column.role not in (None, Role.RESULT) or column.tags & {
        Concept.RESULT,
        Concept.OTHER,
        Concept.CHANNEL,
    }:
        return False
    return column.holds_only(KDB_THRESHOLDS)


def _find_result_among(limits: list[Column]) -> None:
    others = [column for column in limits if not column.holds_mostly(KDB_THRESHOLDS)]
    has_kdb_threshold = len(others) < len(limits)
    for column in others:
        if has_kdb_threshold:
            column.become(Role.RESULT)
            column.alternatives = []
        elif Concept.RESULT in column.tags:
            column.become(Role.RESULT)
            column.alternatives = [Meaning(Role.LIMIT, "mW")]
        else:
            column.alternatives = [Meaning(Role.RESULT, "")]


def share_units(columns: list[Column]) -> None:
    """A result and its limit are in one unit, which only one of them may print."""
    judged = [column for column in columns if column.role in (Role.RESULT, Role.LIMIT)]
    for column in judged:
        if not column.unit and (_has_density(judged) or not column.holds_mostly(KDB_THRESHOLDS)):
            _find_unit(column, judged, columns)
    density_unit = next((c.unit for c in judged if c.dimension is Dimension.DENSITY), "")
    for column in judged:
        if column.role is Role.LIMIT and not column.unit:
            column.become(Role.LIMIT, density_unit)


def _find_unit(column: Column, judged: list[Column], columns: list[Column]) -> None:
    if partner := _nearest_partner(column, judged, columns):
        _take_unit_of(partner, column, judged)
    elif column.tags & {Concept.DENSITY, Concept.DENSITY_SYMBOL}:
        column.become(column.role, "mW/cm2")
        column.alternatives.append(Meaning(column.role, "W/m2"))
    elif column.role is Role.LIMIT and not has_role(judged, Role.RESULT):
        power_units = [c.unit for c in columns if c.role in POWER_ROLES and c.unit in ("mW", "W")]
        if power_units:
            column.become(Role.LIMIT, power_units[-1])
        elif Concept.SIXTY_OVER_F in column.tags:
            column.become(Role.LIMIT, "mW")


def _nearest_partner(column: Column, judged: list[Column], columns: list[Column]) -> Column | None:
    """A result's limit or a limit's result, unless one of those lacks a unit too."""
    opposites = [other for other in judged if other.role is not column.role]
    if not all(other.unit for other in opposites):
        return None
    place = columns.index(column)
    partners = [other for other in opposites if other.dimension is not Dimension.LENGTH]
    return min(partners, key=lambda other: abs(columns.index(other) - place), default=None)


def _take_unit_of(partner: Column, column: Column, judged: list[Column]) -> None:
    if column.role is Role.RESULT:
        if partner.dimension is not Dimension.DENSITY:
            column.alternatives += [Meaning(Role.RESULT, ""), Meaning(Role.RATIO, "")]
        elif any(other.role is Role.RESULT and other.unit for other in judged):
            column.become(Role.RATIO)
            return
    column.become(column.role, partner.unit)
