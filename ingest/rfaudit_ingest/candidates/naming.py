"""What the words around a number in running text call it, and which radio they speak of."""

from __future__ import annotations

import re

from rfaudit_ingest.candidates.labels import parse_label
from rfaudit_ingest.candidates.model import Candidate
from rfaudit_ingest.candidates.wording import LABEL_REACH, Phrase, ends_as_list_label
from rfaudit_ingest.text.concepts import (
    NAMES,
    NAMING_CONCEPTS,
    NO_TAGS,
    SYMBOL_TAGS,
    Concept,
    Cue,
    Tags,
)
from rfaudit_ingest.text.subjects import Band, Subject, subject_of
from rfaudit_ingest.text.vocabulary import Vocabulary
from rfaudit_warehouse.records import Role
from rfaudit_warehouse.units import UNITS, Dimension, dimension_of

# In characters.
MAX_SYMBOL_LENGTH = 4
MAX_BULLET_LENGTH = 3
MAX_LENGTH_AFTER_FREQUENCY = 15
OPENING_REACH = 2 * LABEL_REACH
# How far the band that is called "2.4 GHz" may lie below and above that frequency.
NOMINAL_BAND_FACTORS = (0.95, 1.06)

_INHERITED_CONCEPTS = NAMING_CONCEPTS | {Concept.MAXIMUM, Concept.PEAK, Concept.AVERAGE}
_TRAILING_CONCEPTS = frozenset(
    {
        Concept.EIRP,
        Concept.ERP,
        Concept.CONDUCTED,
        Concept.LIMIT,
        Concept.LINEAR,
        Concept.DUTY,
        Concept.LOSS,
        Concept.TOLERANCE,
        Concept.GAIN,
        Concept.PEAK,
        Concept.AVERAGE,
        Concept.EXTREMITY,
        Concept.BODY,
        Concept.TUNE_UP,
        Concept.RATIO,
        Concept.MARGIN,
    }
)

_TRAILING_WORDS = (
    r" ?[(\[]([^()\[\]]{2,40})[)\]]"  # in brackets
    r"|[ \t]((?:(?!<joins>\b)[a-z.-]+ ?){1,2})"  # or one or two plain words
)
_TRAILING_SUBJECT = r" ?\(([^()]{2,24})\)| <belongs_to> ((?:\S+ ?){1,3})"
_RADIOS_ADDED = re.compile(r"\w \+ [A-Z]")
_SYMBOL_DEFINED = re.compile(r" [a-z] ?= ?$")
_CLAUSE_END = r"[,;] <new_clause>\b|; "


def tags_and_unit(phrase: Phrase, vocabulary: Vocabulary) -> tuple[Tags, str]:
    words = _own_words(phrase.label, vocabulary)
    tags, label_units = parse_label(words, vocabulary)
    if words != phrase.label:
        tags |= parse_label(phrase.label, vocabulary)[0] & {Cue.FROM_RADIATED}
    unit = phrase.quantity.unit
    if not unit and phrase.is_listed and label_units and Concept.LINEAR not in tags:
        unit = _unit_from_label(words, label_units[-1])
    if unit in UNITS and dimension_of(unit) is Dimension.POWER:
        # The last letter of a formula, such as the f of "60/f", does not name its outcome.
        tags -= {Concept.FREQUENCY_SYMBOL, Concept.DISTANCE_SYMBOL}
    tags |= _trailing_tags(phrase.after, vocabulary)
    is_further_cell = not unit and phrase.previous and "\t" in phrase.sentence_start
    is_own_symbol = not unit and _SYMBOL_DEFINED.search(phrase.label)
    if not (is_further_cell or is_own_symbol or tags & NAMES):
        tags |= _inherited_tags(phrase, unit, vocabulary)
    return tags, unit


def _own_words(label: str, vocabulary: Vocabulary) -> str:
    """In "ERP = EIRP - 2.15 =" the quantity is named first; in a sentence, by the last clause."""
    if "=" in label and _is_named_first(label):
        label = label.partition("=")[0]
    if "," not in label and ";" not in label:
        return label
    clause = vocabulary.pattern(_CLAUSE_END).split(label)[-1]
    return clause if len(clause.split()) > 1 else label


def _is_named_first(label: str) -> bool:
    name, _, rest = label.partition("=")
    if not name.strip():
        return False
    if "=" in rest:
        return "≤" not in name
    goes_on = bool(rest.rstrip(" \t("))
    return goes_on and len(name) > MAX_SYMBOL_LENGTH and not ends_as_list_label(label)


def _unit_from_label(words: str, unit: str) -> str:
    """No unit if it belongs to a formula, "(mW)/(mm) x √f(GHz) =", or is "% as a decimal"."""
    is_formula = "√" in words or words.count("/") > 1 or "·" in words
    if is_formula or (unit == "%" and "decimal" in words.lower()):
        return ""
    return unit


def _trailing_tags(after: str, vocabulary: Vocabulary) -> Tags:
    """As in "20 dBm EIRP", unless those words are the label of the next figure."""
    trailing = vocabulary.pattern(_TRAILING_WORDS).match(after)
    if trailing is None:
        return NO_TAGS
    end = trailing.end()
    if after[end:].lstrip().startswith((":", "=")) or "\t" in after[end - 1 : end + 1]:
        return NO_TAGS
    return parse_label(trailing[1] or trailing[2], vocabulary)[0] & _TRAILING_CONCEPTS


def _inherited_tags(phrase: Phrase, unit: str, vocabulary: Vocabulary) -> Tags:
    """A number with no name of its own takes the sentence's, or that of the list that it is in."""
    if tags := _sentence_tags(phrase, unit, vocabulary):
        return tags
    return phrase.lead if _is_in_list(phrase) else NO_TAGS


def _is_in_list(phrase: Phrase) -> bool:
    if phrase.is_listed or (phrase.is_worked and not phrase.label.strip()):
        return True
    return len(phrase.sentence_start) <= MAX_BULLET_LENGTH and not phrase.after.startswith(" is ")


def _sentence_tags(phrase: Phrase, unit: str, vocabulary: Vocabulary) -> Tags:
    previous = phrase.previous
    if previous and _is_same_kind(unit, previous):
        tags = previous.tags & _INHERITED_CONCEPTS
        return tags - {Concept.LIMIT} if Cue.COMPARED in previous.tags else tags
    if unit == "%" and _RADIOS_ADDED.search(phrase.sentence_start[-LABEL_REACH:]):
        return frozenset({Concept.SUM})
    opening = parse_label(
        _own_words(phrase.sentence_start[-OPENING_REACH:], vocabulary), vocabulary
    )[0]
    if not opening & NAMING_CONCEPTS:
        return NO_TAGS
    return opening - SYMBOL_TAGS


def _is_same_kind(unit: str, other: Candidate) -> bool:
    return bool(unit and other.unit) and unit in UNITS and dimension_of(unit) is other.dimension


def phrase_subject(phrase: Phrase, vocabulary: Vocabulary) -> Subject:
    # A band in brackets is a number of its own, so the words after this one stop short of it.
    after = phrase.text.string[phrase.quantity.end :] if phrase.after == " (" else phrase.after
    trailing = _trailing_subject(after, vocabulary)
    subject = trailing or subject_of(phrase.label, vocabulary, False)
    previous = phrase.previous
    if previous is None or (trailing and trailing.band_mhz):
        return subject
    follows_frequency = previous.role is Role.FREQUENCY and Cue.RECITED not in previous.tags
    if follows_frequency and len(phrase.label) <= MAX_LENGTH_AFTER_FREQUENCY:
        return subject.within(previous.subject).at(_band_mhz(previous, vocabulary))
    return subject if subject.is_named else previous.subject


def _trailing_subject(after: str, vocabulary: Vocabulary) -> Subject | None:
    """As in "2 dBi for Bluetooth"."""
    trailing = vocabulary.pattern(_TRAILING_SUBJECT).match(after)
    if trailing is None or after[trailing.end() :].lstrip().startswith(":"):
        return None
    subject = subject_of(trailing[1] or trailing[2], vocabulary, False)
    return subject if subject.is_named else None


def _band_mhz(frequency: Candidate, vocabulary: Vocabulary) -> Band:
    printed = frequency.source.string[frequency.quantity.start : frequency.quantity.end]
    if named := subject_of(printed, vocabulary, False).band_mhz:
        return named
    if Cue.NOMINAL not in frequency.tags:
        return frequency.band
    (low, high), (below, above) = frequency.band, NOMINAL_BAND_FACTORS
    return below * low, above * high
