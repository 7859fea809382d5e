"""A closing sentence or a warning that gives a distance or a limit, but no result."""

from __future__ import annotations

from rfaudit_checks.engine import by_method
from rfaudit_checks.engine.fcc_limits import MOBILE_DISTANCE_CM
from rfaudit_ingest.assembly.agreement import agree, agrees_with_any, sole_figure
from rfaudit_ingest.assembly.draft import Draft, readings_of
from rfaudit_ingest.assembly.kinds import CLOSEST_CM, KDB_REACH_CM
from rfaudit_ingest.assembly.tags import tags_with_heading
from rfaudit_ingest.readings.model import POWER_ROLES, Reading, Record
from rfaudit_warehouse.records import Method, Origin, Role
from rfaudit_warehouse.units import Dimension

_VERDICT_TAGS = frozenset({"pass", "below"})
_WARNING_TAGS = frozenset({"safe_distance", "instruction"})
_QUOTED_ROLES = (Role.QUOTED_DISTANCE, Role.QUOTED_LIMIT)


def attach_concluding_figures(records: list[Record], drafts: list[Draft]) -> None:
    if not drafts:
        return
    used = {
        id(r.quantity)
        for r in readings_of(drafts)
        if r.origin is Origin.ROW or r.role in _QUOTED_ROLES
    }
    first = min(draft.record.order for draft in drafts)
    closing_tags = _VERDICT_TAGS
    if solved := [draft for draft in drafts if draft.method in by_method.DISTANCE_METHODS]:
        closing_tags |= _WARNING_TAGS | {"maximum"}
        for record in records[:first]:
            _attach_opening_warning(record, solved, used)
    _attach_declared_separations(records[:first], drafts, used)
    for record in records[first:]:
        is_closing = record.table is None and tags_with_heading(record) & closing_tags
        if is_closing and not record.all(Role.RESULT, *POWER_ROLES):
            _attach_conclusion(record, drafts, used)


def _attach_declared_separations(
    opening: list[Record], drafts: list[Draft], used: set[int]
) -> None:
    """The product's description lists a least separation that no exclusion test comes down to."""
    evaluated = [
        own for d in drafts if d.method in by_method.SAR_METHODS and (own := _stated_separation(d))
    ]
    if len(evaluated) < len(drafts):
        return
    nearest_cm = min(own.base for own in evaluated)
    for record in opening:
        for declared in record.all(Role.DISTANCE):
            is_declared = declared.tags >= {"listed", "minimum"} and "rule" not in declared.tags
            is_nearer = CLOSEST_CM <= declared.base < nearest_cm
            if is_declared and is_nearer and id(declared.quantity) not in used:
                _attach_distance(declared, record, drafts)


def _attach_opening_warning(record: Record, solved: list[Draft], used: set[int]) -> None:
    if record.table is not None or not record.tags & _WARNING_TAGS:
        return
    # Before the results, 20 cm only defines a mobile device.
    advised = [
        r
        for r in record.all(Role.DISTANCE)
        if r.base != MOBILE_DISTANCE_CM and "rule" not in r.tags
    ]
    if advised and id(advised[0].quantity) not in used:
        _attach_distance(advised[0], record, solved)


def _attach_conclusion(record: Record, drafts: list[Draft], used: set[int]) -> None:
    before = [
        d
        for d in drafts
        if d.record.order < record.order and not d.subject.conflicts_with(record.subject)
    ]
    stated = [r for r in record.readings if not r.tags & {"restates", "rule"}]
    distance = sole_figure(
        [r for r in stated if r.role is Role.DISTANCE and "operand" not in r.tags]
    )
    if distance and id(distance.quantity) not in used:
        _attach_distance(distance, record, before)
    limits = [r for r in stated if r.role is Role.LIMIT and id(r.quantity) not in used]
    if len(limits) == 1 and limits[0].dimension is not Dimension.RATIO and "sum" not in record.tags:
        _attach_limit(limits[0], before)


def _attach_distance(quoted: Reading, record: Record, drafts: list[Draft]) -> None:
    separations = {d: distance for d in drafts if (distance := _stated_separation(d))}
    if agrees_with_any(quoted, separations.values()):
        return
    meant = [d for d, own in separations.items() if _may_mean(quoted.base, own.base, d.method)]
    if not meant:
        _attach_to_solved_distance(quoted, record, drafts)
        return
    nearest = min(meant, key=lambda draft: abs(separations[draft].base - quoted.base))
    if _contradicts(quoted.base, separations[nearest].base, is_advice="instruction" in record.tags):
        nearest.refer_to(quoted, Role.QUOTED_DISTANCE)


def _stated_separation(draft: Draft) -> Reading | None:
    distance = draft.first(Role.DISTANCE)
    if distance is None or distance.origin is Origin.ASSUMED or draft.method is Method.FIELD:
        return None
    return distance


def _may_mean(quoted_cm: float, evaluated_cm: float, method: Method) -> bool:
    """An exhibit may treat both portable and mobile use, each at its own distance."""
    if (evaluated_cm < MOBILE_DISTANCE_CM) == (quoted_cm < MOBILE_DISTANCE_CM):
        return True
    return quoted_cm > KDB_REACH_CM and method not in by_method.SAR_METHODS


def _contradicts(quoted_cm: float, evaluated_cm: float, is_advice: bool) -> bool:
    if quoted_cm > evaluated_cm:
        # Keeping people farther away than was evaluated contradicts nothing.
        return not is_advice and quoted_cm != KDB_REACH_CM
    return CLOSEST_CM <= quoted_cm < evaluated_cm


def _attach_to_solved_distance(quoted: Reading, record: Record, drafts: list[Draft]) -> None:
    solved = [
        d
        for d in drafts
        if d.method in by_method.DISTANCE_METHODS and d.result and "occupational" not in d.tags
    ]
    if not solved or "occupational" in record.tags:
        return
    is_for_all_radios = "maximum" in record.tags and not record.subject.is_named
    if is_for_all_radios or len({draft.subject for draft in solved}) == 1:
        farthest = max(solved, key=lambda draft: draft.anchor.base)
        farthest.refer_to(quoted, Role.QUOTED_DISTANCE)


def _attach_limit(quoted: Reading, drafts: list[Draft]) -> None:
    limited = [draft for draft in drafts if draft.has_limit_in(quoted.dimension)]
    if limited and not any(agree(draft.limit, quoted) for draft in limited):
        limited[-1].refer_to(quoted, Role.QUOTED_LIMIT)
