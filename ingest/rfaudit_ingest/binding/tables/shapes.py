"""What kind of result a table holds, where its headers name only quantities."""

from __future__ import annotations

from rfaudit_checks.engine import fcc_limits, ised_limits
from rfaudit_checks.engine.fcc_limits import MOBILE_DISTANCE_CM
from rfaudit_ingest.binding.kinds import GAIN_UNITS, is_flat_limit
from rfaudit_ingest.binding.tables.ceilings import find_own_ceilings
from rfaudit_ingest.binding.tags import REGULATORS, TIERS
from rfaudit_ingest.candidates.columns import Column, columns_of, has_power
from rfaudit_ingest.candidates.document import ReadTable
from rfaudit_ingest.candidates.model import Statement
from rfaudit_ingest.candidates.roles import Meaning
from rfaudit_ingest.text.concepts import Concept
from rfaudit_warehouse.records import Role, Tier
from rfaudit_warehouse.units import Dimension, to_base

LIMIT_LIKENESS = 0.04
# Separations are chosen in fine steps up to the first coarse one.
FINE_DISTANCE_STEP_CM = 0.5
COARSE_DISTANCE_STEP_CM = 5
NOISE_FREE_DIGITS = 6
_RADIATED_TAGS = frozenset({Concept.EIRP, Concept.ERP})
_ANY_GAIN = (Role.GAIN, Role.ALLOWED_GAIN)


def reshape(read: ReadTable) -> bool:
    """Mend the roles of the columns; True if any changed."""
    columns = [column for column in read.columns if column.cells]
    before = [column.meaning for column in columns]
    _find_limits(read, columns)
    find_own_ceilings(columns)
    _find_distance_results(columns)
    if any(column.role is Role.RESULT for column in columns):
        _find_gain_by_products(columns)
    else:
        _find_gain_result(columns)
    return before != [column.meaning for column in columns]


def _find_limits(read: ReadTable, columns: list[Column]) -> None:
    """A density column that holds the rule's own values is the limit."""
    sides = REGULATORS | TIERS
    limited = {limit.tags & sides for limit in columns_of(columns, Role.LIMIT, Dimension.DENSITY)}
    for column in columns_of(columns, Role.RESULT, Dimension.DENSITY):
        if column.tags & sides not in limited and _holds_limits(column, read, has_power(columns)):
            column.become(Role.LIMIT)


def _holds_limits(column: Column, read: ReadTable, with_power: bool) -> bool:
    """Every cell must be one; without a power to work a result from, fewer will do."""
    index = read.columns.index(column)
    are_limits = [
        _is_limit(cell.base, _frequency_mhz(row))
        for row in read.statements
        for cell in row.all(Role.RESULT)
        if cell.column == index
    ]
    if not any(are_limits):
        return False
    if with_power:
        return all(are_limits)
    return bool(column.tags & TIERS) or sum(are_limits) >= len(are_limits) / 2


def _frequency_mhz(row: Statement) -> float | None:
    if printed := row.all(Role.FREQUENCY):
        return printed[0].base
    usual_mhz = row.subject.usual_band_mhz
    return usual_mhz[0] if usual_mhz else None


def _is_limit(density_mw_cm2: float, frequency_mhz: float | None) -> bool:
    if is_flat_limit(density_mw_cm2):
        return True
    if frequency_mhz is None:
        return False
    limits = [
        rule(frequency_mhz, tier)
        for tier in Tier
        for rule in (fcc_limits.density_limit_mw_cm2, ised_limits.density_limit_w_m2)
    ]
    return any(
        limit.value and abs(density_mw_cm2 / to_base(limit.value, limit.unit) - 1) < LIMIT_LIKENESS
        for limit in limits
    )


def _find_distance_results(columns: list[Column]) -> None:
    """Tell the separations that were chosen from the distances that were solved for."""
    lengths = [
        c
        for c in columns
        if c.dimension is Dimension.LENGTH and c.role in (Role.DISTANCE, Role.RESULT)
    ]
    for column in lengths:
        if column.role is Role.RESULT:
            if _is_declared(column) and _has_other_results(lengths, columns):
                column.become(Role.DISTANCE)
            elif columns_of(columns, Role.RESULT, Dimension.DENSITY):
                column.alternatives.append(Meaning(Role.DISTANCE, column.unit))
        elif _may_be_solved_for(column, lengths, columns) and not _is_declared(column):
            column.become(Role.RESULT)


def _is_declared(column: Column) -> bool:
    """A separation is chosen, so it is round and mostly the same; a result is neither."""
    values_cm = {to_base(cell.value, column.meaning.unit) for cell in column.cells}
    if not all(map(_is_round, values_cm)):
        return False
    return len(values_cm) == 1 or min(values_cm) >= MOBILE_DISTANCE_CM


def _is_round(distance_cm: float) -> bool:
    if distance_cm >= COARSE_DISTANCE_STEP_CM:
        return distance_cm % COARSE_DISTANCE_STEP_CM == 0
    return round(distance_cm / FINE_DISTANCE_STEP_CM, NOISE_FREE_DIGITS).is_integer()


def _has_other_results(lengths: list[Column], columns: list[Column]) -> bool:
    if columns_of(columns, Role.RESULT, Dimension.DENSITY) or columns_of(
        columns, Role.RESULT, Dimension.RATIO
    ):
        return True
    limit_count = len(columns_of(columns, Role.LIMIT, Dimension.DENSITY))
    return len(lengths) > max(1, limit_count) and not all(map(_is_declared, lengths))


def _may_be_solved_for(column: Column, lengths: list[Column], columns: list[Column]) -> bool:
    if Concept.INSTRUCTION in column.tags:
        return False
    if not columns_of(columns, Role.RESULT, Dimension.DENSITY):
        is_named = bool(column.tags & {Concept.RESULT, Concept.DENSITY, Concept.LIMIT})
        return is_named or bool(columns_of(columns, Role.LIMIT, Dimension.DENSITY))
    # The density needs a separation of its own: in a header, or in the one other column.
    if any(other.inputs for other in columns):
        return True
    others = [other for other in lengths if other is not column]
    return len(others) == 1 and _is_declared(others[0])


def _gain_columns(columns: list[Column]) -> list[Column]:
    return [c for c in columns if c.role in _ANY_GAIN and c.meaning.unit in GAIN_UNITS]


def _find_gain_by_products(columns: list[Column]) -> None:
    """Beside an allowed gain, one that is named for a limit is not the antenna's own either."""
    gains = _gain_columns(columns)
    if not any(column.role is Role.ALLOWED_GAIN for column in gains):
        return
    for column in gains:
        if column.role is Role.GAIN and Concept.DENSITY in column.tags:
            column.become(Role.ALLOWED_GAIN)
        elif column.role is Role.GAIN and column.tags & _RADIATED_TAGS:
            column.become(None)


def _find_gain_result(columns: list[Column]) -> None:
    """Without a density or a distance as its result, a table solves for the gain."""
    solved = _solved_gains(columns)
    if not solved:
        return
    chosen = max(solved, key=_gain_result_rank)
    for column in columns:
        is_rule_part_limit = column.role is Role.LIMIT and column.dimension is Dimension.POWER
        if column.role not in _ANY_GAIN and not is_rule_part_limit:
            continue
        is_final = column in solved and not column.tags & _RADIATED_TAGS
        column.alternatives = []
        column.tags |= {Concept.OTHER}
        if column is chosen:
            column.become(Role.RESULT)
        else:
            column.become(Role.ALLOWED_GAIN if is_final else None)


def _solved_gains(columns: list[Column]) -> list[Column]:
    gains = _gain_columns(columns)
    allowed = [column for column in gains if column.role is Role.ALLOWED_GAIN]
    if not has_power(columns) or not (
        allowed or columns_of(columns, Role.LIMIT, Dimension.DENSITY)
    ):
        return []
    return [
        c
        for c in gains
        if c.role is Role.ALLOWED_GAIN
        or c.tags & {Concept.DENSITY, Concept.RESULT, Concept.MAXIMUM}
    ]


def _gain_result_rank(column: Column) -> tuple[bool, ...]:
    return (
        Concept.DENSITY in column.tags,
        not column.tags & _RADIATED_TAGS,
        Concept.RESULT in column.tags,
        column.role is Role.ALLOWED_GAIN,
    )
