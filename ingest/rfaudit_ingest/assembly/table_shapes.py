"""What kind of result a table holds, where its headers name only quantities."""

from __future__ import annotations

from rfaudit_checks.engine import fcc_limits, ised_limits
from rfaudit_ingest.readings.columns import Column
from rfaudit_ingest.readings.document import ReadTable
from rfaudit_ingest.readings.model import POWER_ROLES
from rfaudit_ingest.readings.phrases import FLAT_DENSITY_LIMITS
from rfaudit_warehouse.records import Role, Tier
from rfaudit_warehouse.units import Dimension, to_base

LIMIT_LIKENESS = 0.04
USUAL_DISTANCE_STEP_CM = 0.5


def reshape(read: ReadTable) -> bool:
    """Mend the roles of the columns; True if any changed."""
    columns = [column for column in read.columns if column.cells]
    before = [column.meaning for column in columns]
    _find_limits(read, columns)
    _find_allowed_power(columns)
    _find_distance_results(columns)
    _find_gain_results(columns)
    return before != [column.meaning for column in columns]


def _of(columns: list[Column], role: Role, dimension: Dimension) -> list[Column]:
    return [column for column in columns if column.role is role and column.dimension is dimension]


def _find_limits(read: ReadTable, columns: list[Column]) -> None:
    """A density column that holds the rule's own values in every row is the limit."""
    limits = _of(columns, Role.LIMIT, Dimension.DENSITY)
    for column in _of(columns, Role.RESULT, Dimension.DENSITY):
        index = read.columns.index(column)
        cells = [
            (record, r)
            for record in read.records
            for r in record.readings
            if r.column == index and r.role is Role.RESULT
        ]
        is_limit = [
            _is_limit(
                r.base,
                [f.base for f in record.all(Role.FREQUENCY)]
                or list(record.subject.usual_band_mhz or ()),
            )
            for record, r in cells
        ]
        is_named_for_tier = bool(column.tags & {"general", "occupational"}) and not any(
            c.role in POWER_ROLES for c in columns
        )
        has_own_limit = any(limit.tags & _SIDES == column.tags & _SIDES for limit in limits)
        is_bare = not any(c.role in POWER_ROLES for c in columns) and 2 * sum(is_limit) >= len(
            is_limit
        )
        if (
            cells
            and not has_own_limit
            and (all(is_limit) or is_bare or (is_named_for_tier and any(is_limit)))
        ):
            column.become(Role.LIMIT)


_SIDES = frozenset({"fcc", "ised", "general", "occupational"})


def _is_limit(density_mw_cm2: float, frequencies_mhz: list[float]) -> bool:
    if round(density_mw_cm2, 9) in FLAT_DENSITY_LIMITS:
        return True
    limits = [
        rule(frequency_mhz, tier)
        for frequency_mhz in frequencies_mhz[:1]
        for tier in Tier
        for rule in (fcc_limits.density_limit_mw_cm2, ised_limits.density_limit_w_m2)
    ]
    return any(
        limit.value and abs(density_mw_cm2 / to_base(limit.value, limit.unit) - 1) < LIMIT_LIKENESS
        for limit in limits
    )


def _find_allowed_power(columns: list[Column]) -> None:
    """Beside a density, a "maximum allowed power" is the maker's own ceiling."""
    if _of(columns, Role.RESULT, Dimension.DENSITY):
        for column in _of(columns, Role.LIMIT, Dimension.POWER):
            if column.tags >= {"maximum", "power"} and not column.tags & {
                "eirp",
                "erp",
                "ised",
                "pass",
            }:
                column.become(Role.POWER)


def _is_declared(column: Column) -> bool:
    """A separation is chosen, so it is round and mostly the same; a result is neither."""
    values_cm = {to_base(cell.value, column.meaning.unit) for cell in column.cells}
    is_round = all(round(value / USUAL_DISTANCE_STEP_CM, 6).is_integer() for value in values_cm)
    return (
        is_round
        and all(value % 5 == 0 or value < 5 for value in values_cm)
        and (len(values_cm) == 1 or min(values_cm) >= 20)
    )


def _find_distance_results(columns: list[Column]) -> None:
    has_density = bool(_of(columns, Role.RESULT, Dimension.DENSITY))
    has_limit = bool(_of(columns, Role.LIMIT, Dimension.DENSITY))
    lengths = [
        c
        for c in columns
        if c.dimension is Dimension.LENGTH and c.role in (Role.DISTANCE, Role.RESULT)
    ]
    for column in lengths:
        is_advice = "instruction" in column.tags
        if column.role is Role.RESULT:
            if _is_declared(column) and (
                has_density
                or (
                    len(lengths) > max(1, len(_of(columns, Role.LIMIT, Dimension.DENSITY)))
                    and not all(map(_is_declared, lengths))
                )
            ):
                column.become(Role.DISTANCE)
            continue
        is_named = bool(column.tags & {"result", "density", "limit"})
        is_second = (
            has_density
            and (len(lengths) == 2 or any(c.inputs for c in columns))
            and any(c is not column and _is_declared(c) for c in lengths)
            | any(c.inputs for c in columns)
        )
        is_alone = not has_density and (has_limit or is_named)
        if (is_alone or is_second) and not is_advice and not _is_declared(column):
            column.become(Role.RESULT)


def _find_gain_results(columns: list[Column]) -> None:
    """Without a density or a distance as its result, a table solves for the gain."""
    has_result = any(c.role is Role.RESULT for c in columns)
    gains = [
        c
        for c in columns
        if c.role in (Role.GAIN, Role.ALLOWED_GAIN) and c.meaning.unit in ("dBi", "dBd")
    ]
    has_allowed = any(c.role is Role.ALLOWED_GAIN for c in gains)
    has_limit = bool(_of(columns, Role.LIMIT, Dimension.DENSITY))
    solved = [
        c for c in gains if c.role is Role.ALLOWED_GAIN or c.tags & {"density", "result", "maximum"}
    ]
    if (
        has_result
        or not solved
        or not (has_limit or has_allowed)
        or not any(c.role in POWER_ROLES for c in columns)
    ):
        for column in gains if has_result else ():
            if (
                column.role is Role.GAIN
                and len(gains) > 1
                and column.tags & {"density", "eirp", "erp"}
                and has_allowed
            ):
                column.become(Role.ALLOWED_GAIN if "density" in column.tags else None)
        return
    chosen = max(
        solved,
        key=lambda c: (
            "density" in c.tags,
            not c.tags & {"eirp", "erp"},
            "result" in c.tags,
            c.role is Role.ALLOWED_GAIN,
        ),
    )
    for column in columns:
        is_other_gain = column.role in (Role.GAIN, Role.ALLOWED_GAIN)
        is_rule_part_limit = column.role is Role.LIMIT and column.dimension is Dimension.POWER
        if is_other_gain or is_rule_part_limit:
            is_final = column in solved and not column.tags & {"eirp", "erp"}
            column.alternatives = []
            column.tags |= {"other"}
            column.become(
                Role.RESULT if column is chosen else Role.ALLOWED_GAIN if is_final else None
            )
