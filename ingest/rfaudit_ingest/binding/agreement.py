"""Whether two printed figures can be the same one, given how each was rounded."""

from __future__ import annotations

import math
from collections.abc import Iterable

from rfaudit_ingest.binding.draft import Draft
from rfaudit_ingest.candidates.model import Candidate
from rfaudit_warehouse.records import Role
from rfaudit_warehouse.units import Dimension, is_logarithmic, to_base

SLACK = 0.015
SAME_FIGURE_SLACK = 0.003
# A frequency or a separation is chosen, not computed, so it is not rounded either.
CHOSEN_FIGURE_SLACK = 1e-3
# In last digits: a figure may be rounded to the nearest, or cut off or rounded up.
HALF_DIGIT = 0.5
WHOLE_DIGIT = 1

Range = tuple[float, float]


def range_of(candidate: Candidate, digits: float = HALF_DIGIT) -> Range:
    """In the base unit. Whole decibels are taken as exact."""
    step = candidate.quantity.step * digits
    if is_logarithmic(candidate.unit) and candidate.quantity.step >= 1:
        step = 0
    return to_base(candidate.value - step, candidate.unit), to_base(
        candidate.value + step, candidate.unit
    )


def has_decimals(candidate: Candidate) -> bool:
    return candidate.quantity.step < 1


def meets(first: Range, second: Range, slack: float = SLACK) -> bool:
    return first[0] <= second[1] * (1 + slack) and second[0] <= first[1] * (1 + slack)


def agree(first: Candidate | None, second: Candidate | None) -> bool:
    """Whether two candidates can be one figure, rounded differently. False if one is missing."""
    if first is None or second is None or first.dimension is not second.dimension:
        return False
    if first.unit == second.unit and first.quantity.step == second.quantity.step:
        return first.value == second.value
    if first.dimension in (Dimension.LENGTH, Dimension.FREQUENCY) and first.role is not Role.RESULT:
        return math.isclose(first.base, second.base, rel_tol=CHOSEN_FIGURE_SLACK)
    return meets(range_of(first), range_of(second), SAME_FIGURE_SLACK)


def agrees_with_any(candidate: Candidate, others: Iterable[Candidate]) -> bool:
    return any(agree(candidate, other) for other in others)


def agrees_with_all(candidate: Candidate, others: Iterable[Candidate]) -> bool:
    return all(agree(candidate, other) for other in others)


def sole_figure(candidates: list[Candidate]) -> Candidate | None:
    """The first, if all of them are one figure."""
    return candidates[0] if candidates and agrees_with_all(candidates[0], candidates) else None


def is_printed_among(candidate: Candidate, others: Iterable[Candidate]) -> bool:
    """Whether one of the others is the same ink on the page, in whatever role."""
    return any(candidate.is_same_print(other) for other in others)


def is_same_channel(first: Draft, second: Draft) -> bool:
    return agree(first.first(Role.FREQUENCY), second.first(Role.FREQUENCY))
