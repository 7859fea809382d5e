"""Finds a figure that is the one before it again in another unit: "3 dBm (2 mW)"."""

from __future__ import annotations

from rfaudit_ingest.candidates.model import Candidate
from rfaudit_ingest.candidates.roles import Meaning
from rfaudit_ingest.candidates.wording import Phrase
from rfaudit_ingest.text.concepts import Concept, Tags
from rfaudit_warehouse.records import Role
from rfaudit_warehouse.units import Dimension, dimension_of

_RESTATED_RATIOS = (Role.GAIN, Role.DUTY_CYCLE, Role.RATIO, Role.SUM_TOTAL)
_RESTATES = r"[\s()\[\]=/,:~≈x]*(?:->|→|<that_is>)?[\s(x~≈]*(?:<roughly> )?$"


def restated_meaning(phrase: Phrase, tags: Tags, unit: str) -> Meaning | None:
    first = phrase.previous or (phrase.earlier if phrase.opens_sentence else None)
    if first is None or first.role is None or unit == first.unit:
        return None
    if not unit:
        is_restated = first.role is Role.GAIN and _is_linear_gain(phrase, tags)
    else:
        is_restated = _can_restate(first, tags, unit) and bool(
            phrase.vocabulary.pattern(_RESTATES).fullmatch(phrase.label)
        )
    return Meaning(first.role, unit) if is_restated else None


def _is_linear_gain(phrase: Phrase, tags: Tags) -> bool:
    """As in "2 dBi = 1.58". A comma or a space alone may only part a list."""
    if phrase.quantity.value <= 0:
        return False
    return Concept.LINEAR in tags or bool(
        phrase.label.strip(" ,\t") and phrase.vocabulary.pattern(_RESTATES).fullmatch(phrase.label)
    )


def _can_restate(first: Candidate, tags: Tags, unit: str) -> bool:
    if dimension_of(unit) is not first.dimension:
        return False
    if first.dimension is Dimension.RATIO and first.role not in _RESTATED_RATIOS:
        return False
    if unit == "dB" and first.role is Role.GAIN:
        return False
    radiated = tags & {Concept.EIRP, Concept.ERP}
    return not radiated or bool(radiated & first.tags)
