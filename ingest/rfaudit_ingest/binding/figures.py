"""Turns a candidate into the figure that the checks judge."""

from __future__ import annotations

import math
from collections.abc import Iterable
from functools import lru_cache

from rfaudit_checks.working import printed
from rfaudit_ingest.candidates.model import POWER_ROLES, Candidate
from rfaudit_ingest.text.concepts import Concept, Cue, Tags
from rfaudit_ingest.text.vocabulary import CACHED_LABELS
from rfaudit_warehouse.records import Binding, Figure, Qualifier, Role
from rfaudit_warehouse.units import Dimension, is_logarithmic

MAX_LABEL_LENGTH = 120

_QUALIFIERS: dict[object, Qualifier] = {
    Concept.MEASURED: Qualifier.MEASURED,
    Concept.TUNE_UP: Qualifier.DECLARED,
    Concept.TARGET: Qualifier.DECLARED,
    Concept.TOLERANCE: Qualifier.DECLARED,
    Concept.PEAK: Qualifier.PEAK,
    Concept.AVERAGE: Qualifier.AVERAGE,
    Concept.AT_ANTENNA: Qualifier.AT_ANTENNA,
    Cue.FROM_RADIATED: Qualifier.FROM_RADIATED,
    Cue.RESTATES: Qualifier.RESTATED,
    Cue.OPERAND: Qualifier.SUBSTITUTED,
}


_OF_SAR: dict[object, Qualifier] = {
    Cue.TEN_GRAM: Qualifier.TEN_GRAM,
    Cue.PUSH_TO_TALK: Qualifier.PUSH_TO_TALK,
}


def figure_of(candidate: Candidate, *qualifiers: Qualifier) -> Figure:
    assert candidate.role is not None
    quantity, source = candidate.quantity, candidate.source
    words = source.words_between(quantity.start, quantity.end)
    is_labelled = candidate.is_named or candidate.has(Cue.COMPARED, Cue.BOUND, Cue.WORKED)
    return Figure(
        role=candidate.role,
        value=quantity.value,
        unit=candidate.unit,
        text=source.string[quantity.start : quantity.end].replace("\t", " "),
        step=quantity.step,
        page=source.page.number,
        box=source.box_of(words),
        label=" ".join(candidate.label.split())[-MAX_LABEL_LENGTH:].strip(" :=,("),
        origin=candidate.origin,
        high=quantity.high,
        is_ocr=any(word.is_ocr for word in words),
        binding=candidate.binding or (Binding.LABEL if is_labelled else Binding.UNIT),
        qualifiers=_qualifiers(candidate.role, candidate.unit, candidate.tags).union(qualifiers),
    )


@lru_cache(CACHED_LABELS)
def _qualifiers(role: Role, unit: str, tags: Tags) -> frozenset[Qualifier]:
    if unit == "W/kg":
        return frozenset(_OF_SAR[tag] for tag in tags if tag in _OF_SAR)
    if is_logarithmic(unit):
        tags -= {Cue.OPERAND}
    if role is Role.GAIN and Cue.OPERAND in tags:
        return frozenset({Qualifier.SUBSTITUTED})
    if role not in POWER_ROLES and role is not Role.HIGHEST_POWER:
        return frozenset()
    found = {_QUALIFIERS[tag] for tag in tags if tag in _QUALIFIERS}
    if role is Role.FIELD_STRENGTH and Qualifier.DECLARED in found:
        found.add(Qualifier.WITH_TOLERANCE)
    return frozenset(found)


def agree(first: Candidate | None, second: Candidate | None) -> bool:
    """Whether two prints can be one figure, by the checks' own test. False if one is missing."""
    if first is None or second is None or first.dimension is not second.dimension:
        return False
    if first.dimension in (Dimension.LENGTH, Dimension.FREQUENCY) and first.role is not Role.RESULT:
        return math.isclose(first.base, second.base)  # chosen, so not rounded
    return printed.may_be_equal(first, second)


def agrees_with_any(candidate: Candidate, others: Iterable[Candidate]) -> bool:
    return any(agree(candidate, other) for other in others)


def sole_figure(candidates: list[Candidate]) -> Candidate | None:
    """The first, if all of them are one figure."""
    is_one = bool(candidates) and all(agree(candidates[0], other) for other in candidates[1:])
    return candidates[0] if is_one else None


def is_printed_among(candidate: Candidate, others: Iterable[Candidate]) -> bool:
    """Whether one of the others is the same ink on the page, in whatever role."""
    return any(candidate.is_same_print(other) for other in others)
