"""The figures in running text that an evaluation can be drafted around."""

from __future__ import annotations

from rfaudit_ingest.binding.facts import Slot
from rfaudit_ingest.binding.inputs.scope import Scope
from rfaudit_ingest.binding.kinds import FIELD_DIMENSIONS
from rfaudit_ingest.candidates.model import Candidate, Statement
from rfaudit_ingest.text.concepts import Cue
from rfaudit_warehouse.records import Citation, Role
from rfaudit_warehouse.units import Dimension

USUAL_SEPARATIONS_CM = frozenset(
    {0, 0.5, 1, 1.5, 2, 2.5, 5, 10, 15, 20, 25, 30, 35, 40, 50, 100, 200, 300}
)


def mark_separations(sentences: list[Statement], scope: Scope) -> None:
    """A distance that is worded like a result may be the separation that was chosen."""
    for sentence in sentences:
        for candidate in sentence.all(Role.RESULT):
            if not _is_secondhand(candidate) and _is_separation(candidate, sentence, scope):
                candidate.role = Role.DISTANCE


def is_anchor(candidate: Candidate, sentence: Statement, scope: Scope) -> bool:
    """A result, or a threshold that a power is compared with."""
    if _is_secondhand(candidate):
        return False
    if candidate.role is Role.LIMIT:
        is_compared = Cue.COMPARED in candidate.tags and candidate.dimension is Dimension.POWER
        return is_compared and Cue.RECITED not in sentence.candidates[0].tags
    if candidate.role is not Role.RESULT or candidate.dimension is Dimension.POWER:
        return False
    if candidate.dimension in FIELD_DIMENSIONS:
        return Citation.KDB_CHARGERS in scope.setting.cited
    return Cue.WORKED in candidate.tags or not _is_limit_again(candidate, scope)


def _is_secondhand(candidate: Candidate) -> bool:
    """Repeats another figure, or only recites the rule."""
    is_recited = Cue.RECITED in candidate.tags and Cue.COMPARED not in candidate.tags
    return is_recited or bool(candidate.tags & {Cue.RESTATES, Cue.OPERAND})


def _is_separation(candidate: Candidate, sentence: Statement, scope: Scope) -> bool:
    if candidate.dimension is not Dimension.LENGTH or Cue.WORKED in candidate.tags:
        return False
    if candidate.base in USUAL_SEPARATIONS_CM:
        return True
    follows_power = any(fact.statement.order <= sentence.order for fact in scope.facts[Slot.POWER])
    return not follows_power and Cue.LISTED not in candidate.tags


def _is_limit_again(candidate: Candidate, scope: Scope) -> bool:
    limits = (fact.main for fact in scope.facts[Slot.LIMIT])
    return any(c.dimension is Dimension.DENSITY and c.value == candidate.value for c in limits)
