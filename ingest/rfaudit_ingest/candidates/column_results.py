"""What a table solves for, where its headers name only quantities: a distance or a gain."""

from __future__ import annotations

from rfaudit_checks.engine.fcc_limits import MOBILE_DISTANCE_CM
from rfaudit_ingest.candidates.columns import Column, columns_of, has_power, has_role
from rfaudit_ingest.candidates.model import GAIN_UNITS, SUMMED_DIMENSIONS
from rfaudit_ingest.candidates.roles import Meaning
from rfaudit_ingest.text.concepts import Concept, Cue
from rfaudit_warehouse.records import Role
from rfaudit_warehouse.units import Dimension, to_base

# Separations are chosen in fine steps up to the first coarse one.
FINE_DISTANCE_STEP_CM = 0.5
COARSE_DISTANCE_STEP_CM = 5
NOISE_FREE_DIGITS = 6


def name_results(columns: list[Column]) -> None:
    _name_own_ceilings(columns)
    _name_distance_results(columns)
    if not has_role(columns, Role.RESULT):
        _name_gain_result(columns)


def _name_own_ceilings(columns: list[Column]) -> None:
    """Beside a result that needs a power, a "maximum allowed power" is the maker's own ceiling."""
    if not any(c.role is Role.RESULT and c.dimension in SUMMED_DIMENSIONS for c in columns):
        return
    for column in columns_of(columns, Role.LIMIT, Dimension.POWER):
        is_of_rule = column.has(Concept.EIRP, Concept.ERP, Concept.ISED, Concept.PASS)
        if (
            column.has(Concept.MAXIMUM)
            and not is_of_rule
            and not column.has(Concept.EXCLUSION, Cue.AT_OWN_PLACE)
        ):
            column.become(Role.POWER)
        elif not is_of_rule:
            column.alternatives.append(Meaning(Role.POWER, column.unit))


def _name_distance_results(columns: list[Column]) -> None:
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


def _name_gain_result(columns: list[Column]) -> None:
    """Without a density or a distance as its result, a table may solve for the gain."""
    gains = [
        c for c in columns if c.role in (Role.GAIN, Role.ALLOWED_GAIN) and c.unit in GAIN_UNITS
    ]
    has_limit = has_role(gains, Role.ALLOWED_GAIN) or columns_of(
        columns, Role.LIMIT, Dimension.DENSITY
    )
    solved = [
        c
        for c in gains
        if c.role is Role.ALLOWED_GAIN or c.has(Concept.DENSITY, Concept.RESULT, Concept.MAXIMUM)
    ]
    if not (solved and has_limit and has_power(columns)):
        return
    chosen = max(solved, key=_gain_result_rank)
    for column in gains + columns_of(columns, Role.LIMIT, Dimension.POWER):
        column.alternatives = []
        if column is chosen:
            column.become(Role.RESULT)
        elif column in solved and not column.has(Concept.EIRP, Concept.ERP):
            column.become(Role.ALLOWED_GAIN)
        else:
            column.tags |= {Cue.ASIDE}  # the rule part's cap on radiated power, or the gain fitted


def _gain_result_rank(column: Column) -> tuple[bool, ...]:
    return (
        column.has(Concept.DENSITY),
        not column.has(Concept.EIRP, Concept.ERP),
        column.has(Concept.RESULT),
        column.role is Role.ALLOWED_GAIN,
    )
