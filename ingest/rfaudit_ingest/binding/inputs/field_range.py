"""The distance at which a field strength was measured, where it is not printed beside it."""

from __future__ import annotations

import re

from rfaudit_ingest.binding.draft import Draft
from rfaudit_ingest.candidates.document import Content
from rfaudit_ingest.candidates.model import Candidate
from rfaudit_ingest.text.quantities import Quantity
from rfaudit_warehouse.records import Origin, Role

# The constant 95.2 holds only at 3 m.
_THREE_METRES = re.compile(
    r"(?<![\d.,])(?:3(?:\.0)? ?m(?:et\w+)?\b|95[.,]2)|log\w* ?\(?3(?![\d.,])"
)


def add_test_distances(drafts: list[Draft], candidates: Content) -> None:
    lacking = [
        d for d in drafts if d.first(Role.FIELD_STRENGTH) and not d.first(Role.TEST_DISTANCE)
    ]
    if lacking and (distance := _only_test_distance(candidates)):
        for draft in lacking:
            draft.inputs.append(distance)


def _only_test_distance(candidates: Content) -> Candidate | None:
    named = [
        candidate
        for statement in candidates.statements
        for candidate in statement.all(Role.TEST_DISTANCE)
    ]
    if named:
        is_one = all(candidate.base == named[0].base for candidate in named)
        return named[0].as_role(Role.TEST_DISTANCE, Origin.SCOPE) if is_one else None
    for _, text, _ in candidates.passages:
        if match := _THREE_METRES.search(text.string):
            three = Quantity(3, 1, "m", *match.span())
            return Candidate(
                Role.TEST_DISTANCE, "m", three, text, "test range", origin=Origin.SCOPE
            )
    return None
