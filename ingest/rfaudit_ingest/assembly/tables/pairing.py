"""Pairs each result in a table row with its limit."""

from __future__ import annotations

from functools import partial
from typing import NamedTuple

from rfaudit_checks.engine import kdb_exclusion
from rfaudit_ingest.assembly.agreement import agree
from rfaudit_ingest.assembly.kinds import FIELD_DIMENSIONS, GAIN_UNITS
from rfaudit_ingest.assembly.tags import differ, is_ised_alone, tags_with_heading
from rfaudit_ingest.readings.columns import KDB_THRESHOLDS
from rfaudit_ingest.readings.model import Reading, Record
from rfaudit_warehouse.records import Role
from rfaudit_warehouse.units import Dimension

LEFTWARD_STEP = 1.5
HALF_LIMIT_SLACK = 0.01


class Pair(NamedTuple):
    result: Reading | None
    limit: Reading | None


def pair_off(
    results: list[Reading], limits: list[Reading], row: Record
) -> tuple[list[Pair], list[Reading]]:
    """The pairs, and the results that only restate another in a second unit."""
    pairs: list[Pair] = []
    restated = []
    for result in results:
        suited = _suited_limits(result, results, limits)
        limit = min(suited, key=partial(_limit_rank, result=result, row=row), default=None)
        if any(_repeats(result, limit, pair) for pair in pairs):
            restated.append(result)
        else:
            pairs.append(Pair(result, limit))
    for limit in sorted(limits, key=lambda limit: (_is_secondary(limit, row), -limit.column)):
        if _is_side_taken(limit, pairs) and not _has_own_position(limit, pairs, row):
            continue
        shared = _result_to_share(limit, pairs)
        if shared or limit.dimension is Dimension.POWER or not results:
            pairs.append(Pair(shared, limit))
    return pairs, restated


def steps_between(column: int, other: int) -> float:
    """Columns to the right are nearer than columns to the left."""
    return other - column if other >= column else LEFTWARD_STEP * (column - other)


def limit_dimension(result: Reading) -> Dimension:
    is_solved_for = result.dimension is Dimension.LENGTH or result.unit in GAIN_UNITS
    return Dimension.DENSITY if is_solved_for else result.dimension


def _suited_limits(result: Reading, results: list[Reading], limits: list[Reading]) -> list[Reading]:
    """As many like results as limits go together in their order."""
    dimension = limit_dimension(result)
    suited = [r for r in limits if r.dimension is dimension and not differ(result.tags, r.tags)]
    if result.dimension in (*FIELD_DIMENSIONS, Dimension.RATIO):
        return suited
    peers = [r for r in results if _is_alike(r, result)]
    if len(peers) == len(suited) > 1 and all(peer.unit == result.unit for peer in peers):
        return [suited[peers.index(result)]]
    return suited


def _is_alike(first: Reading, second: Reading) -> bool:
    return first.dimension is second.dimension and not differ(first.tags, second.tags)


def _limit_rank(limit: Reading, result: Reading, row: Record) -> tuple[float, ...]:
    """Lowest for the result's own limit."""
    return (
        limit.source is not result.source,
        limit.dimension in FIELD_DIMENSIONS and _is_half_of_another(limit, row),
        _is_for_other_body_part(limit, result, row),
        limit.unit != result.unit,
        _only_one_is_ised(limit, result),
        steps_between(result.column, limit.column),
    )


def _is_half_of_another(limit: Reading, row: Record) -> bool:
    return any(
        abs(other.value - 2 * limit.value) < HALF_LIMIT_SLACK * other.value
        for other in row.all(Role.LIMIT)
        if other.unit == limit.unit and not agree(limit, other)
    )


def _is_for_other_body_part(limit: Reading, result: Reading, row: Record) -> bool:
    if limit.value not in KDB_THRESHOLDS:
        return False
    is_extremity = "extremity" in tags_with_heading(row) | result.tags and "body" not in result.tags
    return (limit.value > kdb_exclusion.ONE_GRAM_THRESHOLD) != is_extremity


def _only_one_is_ised(first: Reading, second: Reading) -> bool:
    return ("ised" in first.tags) != ("ised" in second.tags)


def _is_other_side(limit: Reading, other: Reading) -> bool:
    return differ(limit.tags, other.tags) or _only_one_is_ised(limit, other)


def _repeats(result: Reading, limit: Reading | None, pair: Pair) -> bool:
    """The same result in a second unit, with no rule of its own."""
    if pair.result is None or pair.result.unit == result.unit:
        return False
    if not _is_alike(result, pair.result) or is_ised_alone(result.tags, pair.result.tags):
        return False
    if limit is pair.limit:
        return True
    if limit is None or pair.limit is None:
        return False
    return agree(limit, pair.limit) and not _is_other_side(limit, pair.limit)


def _is_secondary(limit: Reading, row: Record) -> bool:
    """One in a header, or a step towards the one that applies, such as "Limit at 10 mm"."""
    is_interim = any(map(str.isdigit, limit.label)) and len(row.all(Role.LIMIT)) > 1
    return is_interim or "header" in limit.tags


def _is_side_taken(limit: Reading, pairs: list[Pair]) -> bool:
    paired = [pair.limit for pair in pairs if pair.limit]
    return any(
        other.dimension is limit.dimension and not _is_other_side(limit, other) for other in paired
    )


def is_for_same_position(distance: Reading, judged: Reading) -> bool:
    """As "Distance (mm) Edge 1" and "Threshold Edge 1" are."""
    _, bracket, position = distance.label.rpartition(") ")
    return bool(bracket and position) and judged.label.endswith(position)


def _has_own_position(limit: Reading, pairs: list[Pair], row: Record) -> bool:
    is_free = all(pair.limit is not limit for pair in pairs)
    return is_free and any(is_for_same_position(d, limit) for d in row.all(Role.DISTANCE))


def _result_to_share(limit: Reading, pairs: list[Pair]) -> Reading | None:
    return next((result for result, _ in pairs if result and _is_alike(result, limit)), None)
