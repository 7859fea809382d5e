"""The distance at which a field strength was measured, where it is not printed beside it."""

from __future__ import annotations

import re

from rfaudit_ingest.assembly.draft import Draft
from rfaudit_ingest.readings.document import Readings
from rfaudit_ingest.readings.model import Reading
from rfaudit_ingest.text.quantities import Quantity
from rfaudit_warehouse.records import Origin, Role

# The constant 95.2 holds only at 3 m.
_THREE_METRES = re.compile(
    r"(?<![\d.,])(?:3(?:\.0)? ?m(?:et\w+)?\b|95[.,]2)|log\w* ?\(?3(?![\d.,])"
)


def add_test_distances(drafts: list[Draft], readings: Readings) -> None:
    lacking = [
        d for d in drafts if d.first(Role.FIELD_STRENGTH) and not d.first(Role.TEST_DISTANCE)
    ]
    if lacking and (distance := _only_test_distance(readings)):
        for draft in lacking:
            draft.inputs.append(distance)


def _only_test_distance(readings: Readings) -> Reading | None:
    named = [reading for record in readings.records for reading in record.all(Role.TEST_DISTANCE)]
    if named:
        is_one = all(reading.base == named[0].base for reading in named)
        return named[0].as_role(Role.TEST_DISTANCE, Origin.SCOPE) if is_one else None
    for _, text, _ in readings.statements:
        if match := _THREE_METRES.search(text.string):
            three = Quantity(3, 1, "m", *match.span())
            return Reading(Role.TEST_DISTANCE, "m", three, text, "test range", origin=Origin.SCOPE)
    return None
