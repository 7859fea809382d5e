"""Knows a density for a limit by its value, where no word calls it one."""

from __future__ import annotations

from itertools import product

from rfaudit_checks.engine import by_method
from rfaudit_checks.engine.by_method import Case, in_base_unit, limit_of
from rfaudit_checks.engine.fcc_limits import MOBILE_DISTANCE_CM
from rfaudit_checks.engine.rule_numbers import LOW_POWER_THRESHOLDS_MW
from rfaudit_checks.working.frequencies import SAME_BAND_SHARE
from rfaudit_checks.working.limit_fit import gives
from rfaudit_ingest.candidates.column_results import name_results
from rfaudit_ingest.candidates.columns import Column, columns_of
from rfaudit_ingest.candidates.document import Content, ReadTable, reread
from rfaudit_ingest.candidates.formula_constants import is_flat_limit
from rfaudit_ingest.candidates.model import CONDUCTED_ROLES, Candidate, Statement
from rfaudit_ingest.text.concepts import SIDES, TIERS, Concept, Cue
from rfaudit_ingest.text.language import Language
from rfaudit_ingest.text.subjects import Band
from rfaudit_warehouse.records import Method, Role, Tier
from rfaudit_warehouse.units import Dimension

_JUDGED = (Role.RESULT, Role.LIMIT)
_METHODS = {
    Dimension.DENSITY: by_method.DENSITY_METHODS,
    Dimension.ELECTRIC_FIELD: {Method.EU_FIELD},
}
MAX_FREQUENCIES = 20
MIN_TELLING_STEPS = 20  # a coarser figure meets some limit by chance


def name_limits(content: Content, language: Language) -> None:
    stated = [
        c for each in content.statements for c in each.all(Role.FREQUENCY) if not c.has(Cue.RECITED)
    ]
    bands = {(c.base, c.base) for c in stated[:MAX_FREQUENCIES]}
    for table in content.tables:
        for dimension in _METHODS:
            if _name_limit_columns(table, dimension, bands):
                name_results([each for each in table.columns if each.cells])
                reread(table, language)
    if any(Concept.EU in passage.tags for passage in content.passages):
        _name_low_power_thresholds(content, language)
    for statement in content.statements:
        for density in statement.all(Role.RESULT) if statement.table is None else ():
            if _is_open(density, statement) and _is_limit(density, bands):
                density.role, density.tags = Role.LIMIT, density.tags | {Concept.LIMIT}


def _name_low_power_thresholds(content: Content, language: Language) -> None:
    def is_threshold(power: Candidate) -> bool:
        is_named = language.vocabulary.pattern("<low_power_level>").search(power.label)
        return is_named is not None and any(gives(power, mw) for mw in LOW_POWER_THRESHOLDS_MW)

    for statement in content.statements:
        for power in filter(is_threshold, statement.all(*CONDUCTED_ROLES)):
            power.role, power.tags = Role.LIMIT, power.tags | {Concept.LIMIT}
    for table in content.tables:
        for limit in table.statements[0].all(Role.LIMIT):
            if limit.dimension is Dimension.POWER and is_threshold(limit):
                table.columns[limit.column].become(Role.LIMIT)
                reread(table, language)


def _name_limit_columns(table: ReadTable, dimension: Dimension, bands: set[Band]) -> bool:
    """Whether any column changed its role."""
    results, limits = (columns_of(table.columns, role, dimension) for role in _JUDGED)
    if len(results) == len(limits) == 1 and not _holds_limits(limits[0], table, bands):
        are_swapped = _holds_limits(results[0], table, bands)
        if are_swapped:
            results[0].become(Role.LIMIT)
            limits[0].become(Role.RESULT)
        return are_swapped
    limited = {column.tags & SIDES for column in limits}
    found = [c for c in results if c.tags & SIDES not in limited and _holds_limits(c, table, bands)]
    for column in found:
        column.become(Role.LIMIT)
    return bool(found)


def _holds_limits(column: Column, table: ReadTable, bands: set[Band]) -> bool:
    index = table.columns.index(column)
    are_limits = [
        is_flat_limit(cell.value, cell.unit) or _is_limit(cell, _own_bands(row) or bands)
        for row in table.statements[:MAX_FREQUENCIES]
        for cell in row.all(*_JUDGED)
        if cell.column == index
    ]
    return 2 * sum(are_limits) >= len(are_limits) > 0


def _own_bands(row: Statement) -> set[Band]:
    """A table may name only the band, and take its limit anywhere in that."""
    bands = [each.band for each in row.all(Role.FREQUENCY)] or filter(
        None, [row.subject.usual_band_mhz]
    )
    return {(low * (1 - SAME_BAND_SHARE), high * (1 + SAME_BAND_SHARE)) for low, high in bands}


def _is_open(density: Candidate, statement: Statement) -> bool:
    if density.dimension is not Dimension.DENSITY or density.has(Concept.DENSITY, Cue.RESTATES):
        return False
    if any(each.has(Cue.OPERAND) for each in statement.candidates):
        return False
    is_telling = density.value >= MIN_TELLING_STEPS * density.step
    is_listed_symbol = density.tags >= {Concept.DENSITY_SYMBOL, Cue.LISTED}
    return (
        (is_telling and not density.has(Concept.RESULT))
        or bool(density.tags & TIERS)
        or (is_listed_symbol and not density.has(Cue.WORKED))
    )


def _is_limit(density: Candidate, bands: set[Band]) -> bool:
    def limit_at(method: Method, tier: Tier, frequency_mhz: float) -> float | None:
        case = Case(method, density.dimension, frequency_mhz, MOBILE_DISTANCE_CM, tier)
        return in_base_unit(limit_of(case))

    return any(
        gives(density, *(limit_at(method, tier, end) for end in band))
        for band, method, tier in product(bands, _METHODS.get(density.dimension, ()), Tier)
    )
