"""The last candidates of the running text, which may explain a number that has no name."""

from __future__ import annotations

import math

from rfaudit_ingest.candidates.model import POWER_ROLES, Candidate
from rfaudit_ingest.text.concepts import Cue
from rfaudit_ingest.text.quantities import Quantity
from rfaudit_warehouse.records import Role

REMEMBERED_CANDIDATES = 40
SAME_NUMBER_TOLERANCE = 0.002

_FACTOR_ROLES = frozenset({Role.GAIN, Role.DUTY_CYCLE})
# The roles that an operand's place cannot tell apart.
_ALIKE_ROLES = {role: roles for roles in (POWER_ROLES, _FACTOR_ROLES) for role in roles}


class Memory:
    def __init__(self) -> None:
        self._seen: list[Candidate] = []

    @property
    def last(self) -> Candidate | None:
        return self._seen[-1] if self._seen else None

    def add(self, candidates: list[Candidate]) -> None:
        self._seen += candidates

    def end_sentence(self, operands: list[Candidate]) -> None:
        """The operands go in before the last candidate, so that an outcome stays the latest."""
        self._seen[-1:-1] = operands
        del self._seen[:-REMEMBERED_CANDIDATES]

    def same_number(self, quantity: Quantity, role: Role) -> Candidate | None:
        """An earlier candidate that this number repeats, and that can stand in its place."""
        allowed = _ALIKE_ROLES.get(role, (role,))
        for candidate in reversed(self._seen):
            if candidate.role not in allowed or candidate.quantity is quantity:
                continue
            if Cue.GUESSED in candidate.tags or not _units_agree(quantity, candidate, role):
                continue
            if math.isclose(candidate.value, quantity.value, rel_tol=SAME_NUMBER_TOLERANCE):
                return candidate
        return None


def _units_agree(quantity: Quantity, candidate: Candidate, role: Role) -> bool:
    """A bare operand is linear, unless it is a field strength."""
    if quantity.unit == candidate.unit or role is Role.FIELD_STRENGTH:
        return True
    return not quantity.unit and not candidate.unit.startswith("dB")
