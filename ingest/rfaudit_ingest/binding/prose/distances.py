"""A distance that is no usual separation may be the one at which the limit is reached."""

from __future__ import annotations

from rfaudit_checks.engine import by_method
from rfaudit_ingest.binding import fit
from rfaudit_ingest.binding.agreement import agree, agrees_with_any, has_decimals
from rfaudit_ingest.binding.draft import Draft, readings_of
from rfaudit_ingest.binding.facts import Slot
from rfaudit_ingest.binding.prose.acceptance import accept
from rfaudit_ingest.binding.prose.anchors import USUAL_SEPARATIONS_CM
from rfaudit_ingest.binding.prose.drafting import draft_around
from rfaudit_ingest.binding.prose.passages import Prose
from rfaudit_ingest.binding.tags import TIERS
from rfaudit_ingest.candidates.model import POWER_ROLES, Candidate, Statement
from rfaudit_ingest.text.concepts import Concept, Cue
from rfaudit_warehouse.records import Role
from rfaudit_warehouse.units import Dimension

# A distance of fewer last digits than this is too coarse to be told from a chosen one.
MIN_STEPS_IN_RESULT = 8


def take_distance(prose: Prose, statement: Statement, distance: Candidate) -> None:
    if distance.base in USUAL_SEPARATIONS_CM or distance.tags & {
        Cue.OPERAND,
        Cue.RECITED,
        Cue.RESTATES,
    }:
        return
    if Concept.NEAR_FIELD in statement.tags and Cue.UNNAMED in distance.tags:
        return
    solved = [draft for draft in prose.drafts if draft.method in by_method.DISTANCE_METHODS]
    is_rounded = any(agree(draft.result, distance) for draft in solved)
    is_next_result = Cue.LISTED in distance.tags and _follows_result(prose, statement)
    if is_rounded or (not is_next_result and _is_advice(prose, statement, solved)):
        return
    lengths = [c for c in readings_of(prose.drafts) if c.dimension is Dimension.LENGTH]
    if agrees_with_any(distance, lengths):
        return
    draft = draft_around(prose, statement, distance.as_role(Role.RESULT))
    if draft is None or not draft.all(*POWER_ROLES):
        return
    does_follow = _is_precise(distance) and fit.result_fits(draft)
    is_open = not prose.drafts or _is_listed_result(distance, is_next_result, solved)
    if does_follow or (is_open and _is_worded_as_result(distance, draft)):
        accept(prose, draft)


def _is_listed_result(distance: Candidate, is_next_result: bool, solved: list[Draft]) -> bool:
    """Beside other results, only a line of a list that is printed too finely to be chosen."""
    if Cue.LISTED not in distance.tags or not has_decimals(distance) or distance.unit != "cm":
        return False
    return is_next_result or any(not draft.is_row for draft in solved)


def _follows_result(prose: Prose, statement: Statement) -> bool:
    return statement.order > 0 and bool(prose.statements[statement.order - 1].all(Role.RESULT))


def _is_advice(prose: Prose, statement: Statement, solved: list[Draft]) -> bool:
    """A distance is solved for in another place, and nothing here would give a new one."""
    if not solved:
        return False
    if any(draft.is_row or draft.statement.order > statement.order for draft in solved):
        return True
    slots = (Slot.POWER, Slot.GAIN, Slot.FREQUENCY, Slot.LIMIT)
    has_new_input = any(prose.facts_before(statement, slot) for slot in slots)
    return not has_new_input and not statement.tags & TIERS


def _is_precise(distance: Candidate) -> bool:
    return distance.quantity.step < distance.value / MIN_STEPS_IN_RESULT


def _is_worded_as_result(distance: Candidate, draft: Draft) -> bool:
    if Concept.INSTRUCTION in distance.tags:
        return False
    if Cue.LISTED in distance.tags and draft.limit is not None:
        return True
    names_limit = Concept.LIMIT in draft.statement.tags or bool(draft.statement.all(Role.LIMIT))
    return names_limit and _is_precise(distance)
