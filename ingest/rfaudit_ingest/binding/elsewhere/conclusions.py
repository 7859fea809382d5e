"""A closing sentence or a warning that gives a distance or a limit, but no result."""

from __future__ import annotations

from rfaudit_checks.engine import by_method
from rfaudit_checks.engine.fcc_limits import MOBILE_DISTANCE_CM
from rfaudit_ingest.binding.agreement import agree, agrees_with_any, sole_figure
from rfaudit_ingest.binding.draft import Draft, readings_of
from rfaudit_ingest.binding.kinds import CLOSEST_CM, KDB_REACH_CM
from rfaudit_ingest.binding.tags import tags_with_heading
from rfaudit_ingest.candidates.model import POWER_ROLES, Candidate, Statement
from rfaudit_ingest.text.concepts import Concept, Cue
from rfaudit_warehouse.records import Method, Origin, Role
from rfaudit_warehouse.units import Dimension

_VERDICT_TAGS = frozenset({Concept.PASS, Concept.BELOW})
_WARNING_TAGS = frozenset({Concept.SAFE_DISTANCE, Concept.INSTRUCTION})
_QUOTED_ROLES = (Role.QUOTED_DISTANCE, Role.QUOTED_LIMIT)


def attach_concluding_figures(statements: list[Statement], drafts: list[Draft]) -> None:
    if not drafts:
        return
    used = {
        id(c.quantity)
        for c in readings_of(drafts)
        if c.origin is Origin.ROW or c.role in _QUOTED_ROLES
    }
    first = min(draft.statement.order for draft in drafts)
    closing_tags = _VERDICT_TAGS
    if solved := [draft for draft in drafts if draft.method in by_method.DISTANCE_METHODS]:
        closing_tags |= _WARNING_TAGS | {Concept.MAXIMUM}
        for statement in statements[:first]:
            _attach_opening_warning(statement, solved, used)
    _attach_declared_separations(statements[:first], drafts, used)
    for statement in statements[first:]:
        is_closing = statement.table is None and tags_with_heading(statement) & closing_tags
        if is_closing and not statement.all(Role.RESULT, *POWER_ROLES):
            _attach_conclusion(statement, drafts, used)


def _attach_declared_separations(
    opening: list[Statement], drafts: list[Draft], used: set[int]
) -> None:
    """The product's description lists a least separation that no exclusion test comes down to."""
    evaluated = [
        own for d in drafts if d.method in by_method.SAR_METHODS and (own := _stated_separation(d))
    ]
    if len(evaluated) < len(drafts):
        return
    nearest_cm = min(own.base for own in evaluated)
    for statement in opening:
        for declared in statement.all(Role.DISTANCE):
            is_declared = (
                declared.tags >= {Cue.LISTED, Concept.MINIMUM} and Cue.RECITED not in declared.tags
            )
            is_nearer = CLOSEST_CM <= declared.base < nearest_cm
            if is_declared and is_nearer and id(declared.quantity) not in used:
                _attach_distance(declared, statement, drafts)


def _attach_opening_warning(statement: Statement, solved: list[Draft], used: set[int]) -> None:
    if statement.table is not None or not statement.tags & _WARNING_TAGS:
        return
    # Before the results, 20 cm only defines a mobile device.
    advised = [
        c
        for c in statement.all(Role.DISTANCE)
        if c.base != MOBILE_DISTANCE_CM and Cue.RECITED not in c.tags
    ]
    if advised and id(advised[0].quantity) not in used:
        _attach_distance(advised[0], statement, solved)


def _attach_conclusion(statement: Statement, drafts: list[Draft], used: set[int]) -> None:
    before = [
        d
        for d in drafts
        if d.statement.order < statement.order and not d.subject.conflicts_with(statement.subject)
    ]
    stated = [c for c in statement.candidates if not c.tags & {Cue.RESTATES, Cue.RECITED}]
    distance = sole_figure(
        [c for c in stated if c.role is Role.DISTANCE and Cue.OPERAND not in c.tags]
    )
    if distance and id(distance.quantity) not in used:
        _attach_distance(distance, statement, before)
    limits = [c for c in stated if c.role is Role.LIMIT and id(c.quantity) not in used]
    if (
        len(limits) == 1
        and limits[0].dimension is not Dimension.RATIO
        and Concept.SUM not in statement.tags
    ):
        _attach_limit(limits[0], before)


def _attach_distance(quoted: Candidate, statement: Statement, drafts: list[Draft]) -> None:
    separations = {d: distance for d in drafts if (distance := _stated_separation(d))}
    if agrees_with_any(quoted, separations.values()):
        return
    meant = [d for d, own in separations.items() if _may_mean(quoted.base, own.base, d.method)]
    if not meant:
        _attach_to_solved_distance(quoted, statement, drafts)
        return
    nearest = min(meant, key=lambda draft: abs(separations[draft].base - quoted.base))
    if _contradicts(
        quoted.base, separations[nearest].base, is_advice=Concept.INSTRUCTION in statement.tags
    ):
        nearest.refer_to(quoted, Role.QUOTED_DISTANCE)


def _stated_separation(draft: Draft) -> Candidate | None:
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


def _attach_to_solved_distance(
    quoted: Candidate, statement: Statement, drafts: list[Draft]
) -> None:
    solved = [
        d
        for d in drafts
        if d.method in by_method.DISTANCE_METHODS
        and d.result
        and Concept.OCCUPATIONAL not in d.tags
    ]
    if not solved or Concept.OCCUPATIONAL in statement.tags:
        return
    is_for_all_radios = Concept.MAXIMUM in statement.tags and not statement.subject.is_named
    if is_for_all_radios or len({draft.subject for draft in solved}) == 1:
        farthest = max(solved, key=lambda draft: draft.anchor.base)
        farthest.refer_to(quoted, Role.QUOTED_DISTANCE)


def _attach_limit(quoted: Candidate, drafts: list[Draft]) -> None:
    limited = [draft for draft in drafts if draft.has_limit_in(quoted.dimension)]
    if limited and not any(agree(draft.limit, quoted) for draft in limited):
        limited[-1].refer_to(quoted, Role.QUOTED_LIMIT)
