"""The last readings of the running text, which may explain a number that has no name."""

from __future__ import annotations

import math

from rfaudit_ingest.readings.model import POWER_ROLES, Reading
from rfaudit_ingest.text.quantities import Quantity
from rfaudit_warehouse.records import Role

REMEMBERED_READINGS = 40
DUTY_REACH = 3  # readings
SAME_NUMBER_TOLERANCE = 0.002

_FACTOR_ROLES = frozenset({Role.GAIN, Role.DUTY_CYCLE})
# The roles that an operand's place cannot tell apart.
_ALIKE_ROLES = {role: roles for roles in (POWER_ROLES, _FACTOR_ROLES) for role in roles}


class Memory:
    def __init__(self) -> None:
        self._seen: list[Reading] = []

    @property
    def last(self) -> Reading | None:
        return self._seen[-1] if self._seen else None

    def add(self, readings: list[Reading]) -> None:
        self._seen += readings

    def end_sentence(self, operands: list[Reading]) -> None:
        """The operands go in before the last reading, so that an outcome stays the latest."""
        self._seen[-1:-1] = operands
        del self._seen[:-REMEMBERED_READINGS]

    def has_recent_duty_cycle(self) -> bool:
        return any(reading.role is Role.DUTY_CYCLE for reading in self._seen[-DUTY_REACH:])

    def last_power_role(self) -> Role | None:
        return next((r.role for r in reversed(self._seen) if r.role in POWER_ROLES), None)

    def same_number(self, quantity: Quantity, role: Role) -> Reading | None:
        """An earlier reading that this number repeats, and that can stand in its place."""
        allowed = _ALIKE_ROLES.get(role, (role,))
        for reading in reversed(self._seen):
            if reading.role not in allowed or reading.quantity is quantity:
                continue
            if "guessed" in reading.tags or not _units_agree(quantity, reading, role):
                continue
            if math.isclose(reading.value, quantity.value, rel_tol=SAME_NUMBER_TOLERANCE):
                return reading
        return None


def _units_agree(quantity: Quantity, reading: Reading, role: Role) -> bool:
    """A bare operand is linear, unless it is a field strength."""
    if quantity.unit == reading.unit or role is Role.FIELD_STRENGTH:
        return True
    return not quantity.unit and not reading.unit.startswith("dB")
