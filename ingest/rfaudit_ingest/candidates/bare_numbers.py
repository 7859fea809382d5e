"""Numbers without a unit in running text. Most are no figures, so each role needs a cue."""

from __future__ import annotations

import re

from rfaudit_checks.engine.rule_numbers import KDB_THRESHOLDS
from rfaudit_ingest.candidates.cells import CHANNEL_NUMBER_CEILING
from rfaudit_ingest.candidates.roles import UNKNOWN, Meaning, meaning_of
from rfaudit_ingest.candidates.wording import LABEL_REACH, Phrase, ends_as_list_label
from rfaudit_ingest.text.concepts import Concept, Cue, Tags
from rfaudit_ingest.text.quantities import Quantity
from rfaudit_ingest.text.vocabulary import Vocabulary
from rfaudit_warehouse.records import Role

# "Section 1.1310" follows the same small words as a result does.
CITED_SECTIONS = frozenset({1.131, 1.1307, 2.1091, 2.1093, 15.247, 15.407, 15.249, 802.11})

FORMULA_REACH = 200  # characters before its outcome

_THRESHOLD_CUES = frozenset(
    {Concept.LIMIT, Concept.BELOW, Concept.EXTREMITY, Concept.BODY, Concept.DENSITY_SYMBOL}
)
_JUDGED_ROLES = (Role.RESULT, Role.RATIO, Role.SUM_TOTAL, Role.LIMIT)
_FACTOR_ROLES = (Role.DUTY_CYCLE, Role.ANTENNA_COUNT, Role.REFLECTION)

_STATES = r"\b<introduces>[ ~≈]*(?:<roughly> )?$"
_HELD_TO = (
    r"[\s,]*(?:<relative> )?(?:is ?)?"
    r"(?:[<≤>]=?|<below>(?: the)?(?: \w+ of)?|\(?<limit>(?: is| of| ?[:=])?)\s*"
)
_ROOT = re.compile(r"√|sqrt", re.IGNORECASE)
_FORMULA_IN_WORDS = r"\b<divided>\b.*\b<root_of> .{1,90} <comes_to> $"


def is_stray_whole_number(quantity: Quantity, label: str, vocabulary: Vocabulary) -> bool:
    """As in an address or a date: neither it nor the end of its label gives any of the cues below.

    Most numbers in running text are such, and this test is far quicker than naming them.
    """
    if quantity.unit or quantity.step < 1 or quantity.is_tolerance or quantity.high:
        return False
    if quantity.value in KDB_THRESHOLDS or ends_as_list_label(label[-LABEL_REACH:]):
        return False
    return vocabulary.pattern(_STATES).search(label[-LABEL_REACH:]) is None


def bare_number_meaning(phrase: Phrase, tags: Tags) -> Meaning:
    if phrase.quantity.high is not None:
        is_band = Concept.FREQUENCY in tags and phrase.quantity.value > CHANNEL_NUMBER_CEILING
        return Meaning(Role.FREQUENCY, "MHz") if is_band else UNKNOWN
    if _is_clause_number(phrase) or phrase.quantity.value in CITED_SECTIONS:
        return UNKNOWN
    if phrase.quantity.value in KDB_THRESHOLDS:
        if not tags & {Concept.GAIN, Concept.COUNT}:
            is_limit = phrase.is_compared or tags & _THRESHOLD_CUES
            return Meaning(Role.LIMIT, "") if is_limit else UNKNOWN
    elif phrase.has_decimals and phrase.vocabulary.pattern(_HELD_TO).fullmatch(phrase.after):
        is_sum = Concept.SUM in tags or tags >= {Concept.TOTAL, Concept.RATIO}
        return Meaning(Role.SUM_TOTAL if is_sum else Role.RESULT, "")
    if _follows_exclusion_formula(phrase):
        return Meaning(Role.RESULT, "")
    return _stated_meaning(phrase, tags) if _is_stated(phrase, tags) else UNKNOWN


def _is_clause_number(phrase: Phrase) -> bool:
    start = phrase.quantity.start
    if phrase.text.string[start - 1 : start].isdigit():
        return True  # the end of "4.3.1"
    return phrase.opens_sentence and phrase.after.lstrip(". \t")[:1].isupper()


def _is_stated(phrase: Phrase, tags: Tags) -> bool:
    """Whether the words give it as a value. One straight after a figure is a remark on that."""
    if phrase.previous and phrase.previous.unit and not phrase.label.strip():
        return False
    return (
        phrase.is_listed
        or Concept.LINEAR in tags
        or phrase.vocabulary.pattern(_STATES).search(phrase.label) is not None
    )


def _follows_exclusion_formula(phrase: Phrase) -> bool:
    """As in "(P/d)·√f = 0.8", or the same in words."""
    if not phrase.has_decimals:
        return False
    if not phrase.is_listed:
        return (
            phrase.vocabulary.pattern(_FORMULA_IN_WORDS).search(
                phrase.sentence_start[-FORMULA_REACH:]
            )
            is not None
        )
    return "/" in phrase.label and _ROOT.search(phrase.label) is not None


def _stated_meaning(phrase: Phrase, tags: Tags) -> Meaning:
    value = phrase.quantity.value
    meaning = meaning_of(
        "", tags if phrase.is_listed else tags - {Concept.SAR, Concept.EXCLUSION}, value
    )
    role = meaning.role
    if role is Role.GAIN:
        looks_linear = value > 0 and phrase.has_decimals and Concept.DIRECTIONAL not in tags
        return Meaning(role, "" if Concept.LINEAR in tags or looks_linear else "dBi")
    if role in _JUDGED_ROLES:
        is_figure = phrase.has_decimals or (role is Role.RESULT and _continues_list(phrase))
        return meaning if is_figure else UNKNOWN
    if role in _FACTOR_ROLES or (role is Role.FREQUENCY and phrase.is_listed):
        return meaning
    return UNKNOWN


def _continues_list(phrase: Phrase) -> bool:
    """As "Result: 1" does, under another listed figure."""
    follows_listed = phrase.earlier is not None and Cue.LISTED in phrase.earlier.tags
    return phrase.is_listed and follows_listed and len(phrase.label.split()) == 1
