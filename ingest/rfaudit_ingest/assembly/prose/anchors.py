"""The figures in running text that an evaluation can be drafted around."""

from __future__ import annotations

from rfaudit_ingest.assembly.facts import Slot
from rfaudit_ingest.assembly.inputs.scope import Scope
from rfaudit_ingest.assembly.kinds import FIELD_DIMENSIONS
from rfaudit_ingest.readings.model import Reading, Record
from rfaudit_warehouse.records import Citation, Role
from rfaudit_warehouse.units import Dimension

USUAL_SEPARATIONS_CM = frozenset(
    {0, 0.5, 1, 1.5, 2, 2.5, 5, 10, 15, 20, 25, 30, 35, 40, 50, 100, 200, 300}
)


def mark_separations(sentences: list[Record], scope: Scope) -> None:
    """A distance that is worded like a result may be the separation that was chosen."""
    for sentence in sentences:
        for reading in sentence.all(Role.RESULT):
            if not _is_secondhand(reading) and _is_separation(reading, sentence, scope):
                reading.role = Role.DISTANCE


def is_anchor(reading: Reading, sentence: Record, scope: Scope) -> bool:
    """A result, or a threshold that a power is compared with."""
    if _is_secondhand(reading):
        return False
    if reading.role is Role.LIMIT:
        is_compared = "compared" in reading.tags and reading.dimension is Dimension.POWER
        return is_compared and "rule" not in sentence.readings[0].tags
    if reading.role is not Role.RESULT or reading.dimension is Dimension.POWER:
        return False
    if reading.dimension in FIELD_DIMENSIONS:
        return Citation.KDB_CHARGERS in scope.setting.cited
    return "worked" in reading.tags or not _is_limit_again(reading, scope)


def _is_secondhand(reading: Reading) -> bool:
    """Repeats another figure, or only recites the rule."""
    is_recited = "rule" in reading.tags and "compared" not in reading.tags
    return is_recited or bool(reading.tags & {"restates", "operand"})


def _is_separation(reading: Reading, sentence: Record, scope: Scope) -> bool:
    if reading.dimension is not Dimension.LENGTH or "worked" in reading.tags:
        return False
    if reading.base in USUAL_SEPARATIONS_CM:
        return True
    follows_power = any(fact.record.order <= sentence.order for fact in scope.facts[Slot.POWER])
    return not follows_power and "listed" not in reading.tags


def _is_limit_again(reading: Reading, scope: Scope) -> bool:
    limits = (fact.main for fact in scope.facts[Slot.LIMIT])
    return any(r.dimension is Dimension.DENSITY and r.value == reading.value for r in limits)
