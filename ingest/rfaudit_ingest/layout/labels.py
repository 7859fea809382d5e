"""Tells the label of a quantity from other text, which is how a table's shape is recognised."""

from __future__ import annotations

from functools import lru_cache

from rfaudit_ingest.text.concepts import Concept
from rfaudit_ingest.text.quantities import FREQUENCY_UNITS
from rfaudit_ingest.text.unit_names import split_units
from rfaudit_ingest.text.vocabulary import CACHED_LABELS, Vocabulary

QUANTITY_CONCEPTS = frozenset(
    {
        Concept.FREQUENCY,
        Concept.POWER,
        Concept.GAIN,
        Concept.EIRP,
        Concept.ERP,
        Concept.FIELD,
        Concept.DISTANCE,
        Concept.SAFE_DISTANCE,
        Concept.DENSITY,
    }
    | {
        Concept.DUTY,
        Concept.LOSS,
        Concept.TOLERANCE,
        Concept.TARGET,
        Concept.TUNE_UP,
        Concept.RATIO,
        Concept.MARGIN,
        Concept.LIMIT,
        Concept.RESULT,
    }
    | {Concept.SUM, Concept.ESTIMATED_SAR}
)
MAX_LABEL_LENGTH = 140


@lru_cache(CACHED_LABELS)
def quantity_named(label: str, vocabulary: Vocabulary) -> str | None:
    """Something that stands for the quantity that `label` names, if it names one."""
    if len(label) > MAX_LABEL_LENGTH:
        return None
    words, units = split_units(label)
    named = [concept for concept in vocabulary.concepts(words) if concept in QUANTITY_CONCEPTS]
    if not named and _is_band_name(words, units):
        return None
    return " ".join([*named, *units]) or None


def _is_band_name(words: str, units: tuple[str, ...]) -> bool:
    """In "2.4 GHz WLAN" the unit belongs to a name."""
    return bool(units) and units[0] in FREQUENCY_UNITS and any(map(str.isdigit, words))
