"""Knows a density for a limit by its value, where no word calls it one."""

from __future__ import annotations

from itertools import product

from rfaudit_checks.engine import by_method
from rfaudit_checks.engine.by_method import Case, in_base_unit, limit_of
from rfaudit_checks.engine.fcc_limits import MOBILE_DISTANCE_CM
from rfaudit_checks.working.frequencies import SAME_BAND_SHARE
from rfaudit_checks.working.limit_fit import gives
from rfaudit_ingest.candidates.column_results import name_results
from rfaudit_ingest.candidates.columns import Column, columns_of
from rfaudit_ingest.candidates.document import Content, ReadTable, reread
from rfaudit_ingest.candidates.formula_constants import is_flat_limit
from rfaudit_ingest.candidates.model import Candidate, Statement
from rfaudit_ingest.text.concepts import SIDES, TIERS, Concept, Cue
from rfaudit_ingest.text.language import Language
from rfaudit_ingest.text.subjects import Band
from rfaudit_warehouse.records import Method, Role, Tier
from rfaudit_warehouse.units import Dimension

MAX_FREQUENCIES = 20
MIN_TELLING_STEPS = 20  # a coarser figure meets some limit by chance


def name_limits(content: Content, language: Language) -> None:
    stated = [
        c for each in content.statements for c in each.all(Role.FREQUENCY) if not c.has(Cue.RECITED)
    ]
    bands = {(c.base, c.base) for c in stated[:MAX_FREQUENCIES]}
    for table in content.tables:
        limited = {c.tags & SIDES for c in columns_of(table.columns, Role.LIMIT, Dimension.DENSITY)}
        for column in columns_of(table.columns, Role.RESULT, Dimension.DENSITY):
            if column.tags & SIDES not in limited and _holds_limits(column, table, bands):
                column.become(Role.LIMIT)
                name_results([each for each in table.columns if each.cells])
                reread(table, language)
    for statement in content.statements:
        for density in statement.all(Role.RESULT) if statement.table is None else ():
            if _is_open(density, statement) and _is_limit(density, bands):
                density.role, density.tags = Role.LIMIT, density.tags | {Concept.LIMIT}


def _holds_limits(column: Column, table: ReadTable, bands: set[Band]) -> bool:
    index = table.columns.index(column)
    are_limits = [
        is_flat_limit(cell.value, cell.unit) or _is_limit(cell, _own_bands(row) or bands)
        for row in table.statements[:MAX_FREQUENCIES]
        for cell in row.all(Role.RESULT)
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
    def limit_mw_cm2(method: Method, tier: Tier, frequency_mhz: float) -> float | None:
        case = Case(method, Dimension.DENSITY, frequency_mhz, MOBILE_DISTANCE_CM, tier)
        return in_base_unit(limit_of(case))

    return any(
        gives(density, *(limit_mw_cm2(method, tier, end) for end in band))
        for band, method, tier in product(bands, by_method.DENSITY_METHODS, Tier)
    )
