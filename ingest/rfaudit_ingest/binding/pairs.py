"""Pairs each result in a table row with its limit."""

from __future__ import annotations

from functools import partial
from typing import NamedTuple

from rfaudit_checks.engine import kdb_exclusion
from rfaudit_checks.engine.rule_numbers import KDB_THRESHOLDS
from rfaudit_ingest.binding.figures import agree
from rfaudit_ingest.candidates.model import FIELD_DIMENSIONS, GAIN_UNITS, Candidate, Statement
from rfaudit_ingest.text.concepts import Concept, Cue, differ
from rfaudit_warehouse.records import Role
from rfaudit_warehouse.units import Dimension

LEFTWARD_STEP = 1.5


class Pair(NamedTuple):
    result: Candidate | None
    limit: Candidate | None


def pair_off(
    results: list[Candidate], limits: list[Candidate], row: Statement
) -> tuple[list[Pair], list[Candidate]]:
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


def limit_dimension(result: Candidate) -> Dimension:
    is_solved_for = result.dimension is Dimension.LENGTH or result.unit in GAIN_UNITS
    return Dimension.DENSITY if is_solved_for else result.dimension


def _suited_limits(
    result: Candidate, results: list[Candidate], limits: list[Candidate]
) -> list[Candidate]:
    """As many like results as limits go together in their order."""
    dimension = limit_dimension(result)
    suited = [c for c in limits if c.dimension is dimension and not differ(result.tags, c.tags)]
    if result.dimension in (*FIELD_DIMENSIONS, Dimension.RATIO):
        return suited
    peers = [c for c in results if _is_alike(c, result)]
    if len(peers) == len(suited) > 1 and all(peer.unit == result.unit for peer in peers):
        return [suited[peers.index(result)]]
    return suited


def _is_alike(first: Candidate, second: Candidate) -> bool:
    return first.dimension is second.dimension and not differ(first.tags, second.tags)


def _limit_rank(limit: Candidate, result: Candidate, row: Statement) -> tuple[float, ...]:
    """Lowest for the result's own limit."""
    return (
        limit.source is not result.source,
        limit.dimension in FIELD_DIMENSIONS and _is_half_of_another(limit, row),
        _is_for_other_body_part(limit, result, row),
        limit.unit != result.unit,
        _only_one_is_ised(limit, result),
        steps_between(result.column, limit.column),
    )


def _is_half_of_another(limit: Candidate, row: Statement) -> bool:
    """A charger's table prints the limit, and half of it."""
    return any(
        other.unit == limit.unit and other.value > limit.value for other in row.all(Role.LIMIT)
    )


def _is_for_other_body_part(limit: Candidate, result: Candidate, row: Statement) -> bool:
    if limit.value not in KDB_THRESHOLDS:
        return False
    is_extremity = (
        Concept.EXTREMITY in row.tags_with_heading | result.tags and Concept.BODY not in result.tags
    )
    return (limit.value > kdb_exclusion.ONE_GRAM_THRESHOLD) != is_extremity


def _only_one_is_ised(first: Candidate, second: Candidate) -> bool:
    return (Concept.ISED in first.tags) != (Concept.ISED in second.tags)


def _is_other_side(limit: Candidate, other: Candidate) -> bool:
    return differ(limit.tags, other.tags) or _only_one_is_ised(limit, other)


def _repeats(result: Candidate, limit: Candidate | None, pair: Pair) -> bool:
    """The same result in a second unit, with no rule of its own."""
    if pair.result is None or pair.result.unit == result.unit:
        return False
    if not _is_alike(result, pair.result) or Concept.ISED in result.tags - pair.result.tags:
        return False
    if limit is pair.limit:
        return True
    if limit is None or pair.limit is None:
        return False
    return agree(limit, pair.limit) and not _is_other_side(limit, pair.limit)


def _is_secondary(limit: Candidate, row: Statement) -> bool:
    """One in a header, or a step towards the one that applies, such as "Limit at 10 mm"."""
    return limit.has(Cue.AT_OWN_PLACE) and len(row.all(Role.LIMIT)) > 1


def _is_side_taken(limit: Candidate, pairs: list[Pair]) -> bool:
    paired = [pair.limit for pair in pairs if pair.limit]
    return any(
        other.dimension is limit.dimension and not _is_other_side(limit, other) for other in paired
    )


def is_for_same_position(distance: Candidate, judged: Candidate) -> bool:
    """As "Distance (mm) Edge 1" and "Threshold Edge 1" are."""
    _, bracket, position = distance.label.rpartition(") ")
    return bool(bracket and position) and judged.label.endswith(position)


def _has_own_position(limit: Candidate, pairs: list[Pair], row: Statement) -> bool:
    is_free = all(pair.limit is not limit for pair in pairs)
    return is_free and any(is_for_same_position(each, limit) for each in row.all(Role.DISTANCE))


def _result_to_share(limit: Candidate, pairs: list[Pair]) -> Candidate | None:
    return next((result for result, _ in pairs if result and _is_alike(result, limit)), None)
