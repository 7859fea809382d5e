"""Knows a limit in running text by the figure that is held to it."""

from __future__ import annotations

from rfaudit_checks.engine.fcc_exemptions import ONE_MW
from rfaudit_checks.engine.rule_numbers import KDB_THRESHOLDS
from rfaudit_ingest.candidates.model import POWER_ROLES, Candidate
from rfaudit_ingest.candidates.roles import Meaning
from rfaudit_ingest.candidates.wording import Phrase, ends_as_list_label
from rfaudit_ingest.text.concepts import NAMING_CONCEPTS, Concept, Tags
from rfaudit_warehouse.records import Role
from rfaudit_warehouse.units import Dimension, dimension_of

MAX_COMPARISON_WORDS = 6

_USUAL_LIMITS = KDB_THRESHOLDS | {1.0}
_NEVER_BOUNDS = frozenset(
    {Concept.SUM, Concept.RATIO, Concept.DENSITY, Concept.FREQUENCY, Concept.DISTANCE}
)


def compared_limit(phrase: Phrase, tags: Tags, unit: str) -> Meaning | None:
    """The right-hand side of a comparison with a figure earlier in the sentence."""
    previous = phrase.previous
    if previous is None or phrase.quantity.high is not None:
        return None
    if not (phrase.is_compared or Concept.BELOW in tags):
        return None
    if previous.role in (Role.SUM_TOTAL, Role.RATIO):
        return Meaning(Role.SUM_LIMIT, unit) if unit in ("", "%", previous.unit) else None
    if previous.role is Role.RESULT and previous.dimension is not Dimension.LENGTH:
        return _limit_of_result(phrase, previous, unit)
    if previous.role in POWER_ROLES and _is_limit_of_power(phrase, tags, unit):
        return Meaning(Role.LIMIT, unit)
    return None


def _limit_of_result(phrase: Phrase, result: Candidate, unit: str) -> Meaning | None:
    if unit:
        return Meaning(Role.LIMIT, unit) if dimension_of(unit) is result.dimension else None
    is_plain = phrase.is_compared or phrase.quantity.value in KDB_THRESHOLDS
    if is_plain or (phrase.looks_like_threshold and phrase.follows_bounding_words):
        return Meaning(Role.LIMIT, result.unit)
    return None


def _is_limit_of_power(phrase: Phrase, tags: Tags, unit: str) -> bool:
    if dimension_of(unit) is not Dimension.POWER:
        return False
    if phrase.is_compared or Concept.LIMIT in tags or phrase.quantity.value == ONE_MW:
        return True
    return len(phrase.label.split()) <= MAX_COMPARISON_WORDS


def is_bound(phrase: Phrase, tags: Tags, unit: str) -> bool:
    """A threshold of an unusual value, in a sentence of its own after the result."""
    earlier = phrase.earlier
    if earlier is None or phrase.quantity.value in _USUAL_LIMITS or tags & _NEVER_BOUNDS:
        return False
    if unit == "mW":
        return earlier.role in POWER_ROLES and not tags & NAMING_CONCEPTS and _is_bounding(phrase)
    if unit or earlier.unit or earlier.role not in (Role.RESULT, Role.LIMIT):
        return False
    if Concept.DENSITY_SYMBOL in tags or (
        Concept.LIMIT in tags and ends_as_list_label(phrase.label)
    ):
        return True
    return phrase.looks_like_threshold and _is_bounding(phrase)


def _is_bounding(phrase: Phrase) -> bool:
    return phrase.is_compared or phrase.follows_bounding_words
