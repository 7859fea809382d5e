"""Tells headings and captions from other passages, and what they say of the figures below."""

from __future__ import annotations

import re
from dataclasses import replace

from rfaudit_ingest.candidates.model import Context
from rfaudit_ingest.layout.blocks import Text
from rfaudit_ingest.text.concepts import REGULATORS, Concept, Tags
from rfaudit_ingest.text.subjects import NOBODY, subject_of
from rfaudit_ingest.text.unit_names import split_units
from rfaudit_ingest.text.vocabulary import Vocabulary

MAX_HEADING_WORDS = 12
MAX_WORDS_BEFORE_FULL_STOP = 4
MAX_SHORT_HEADING_WORDS = 5  # with a tab or a colon in it
MAX_OPENING_LENGTH = 24
DOTTED_LEADER_REACH = 30  # characters from the end of a line
UNIT_REACH = 10  # characters before the dots
ANY_REGULATOR = REGULATORS | {Concept.FOREIGN}

_NUMBERED = r"(?:\d{1,2}(?:\.\d{1,2})*[.)]?|[a-z][.)]|<section> \w+)[ \t]+[a-z]"
_LABEL_AND_VALUE = re.compile(r"[:=]\s*\S|\t.*\t|\bpage\b|\.{5}", re.IGNORECASE)
_TITLE_AND_PAGE = re.compile(r"\d{1,2}(?:\.\d{1,2})*\.?\s[A-Z][A-Za-z &,/-]{3,60}\t\d{1,2}")
_DOTTED_TO_PAGE = re.compile(r"(?:\.\s?){6}\s?\d{1,3}$")
_CAPTION = r"<caption>\b"


def is_contents_line(string: str) -> bool:
    if not string[-1:].isdigit():  # no page number
        return False
    is_dotted = _DOTTED_TO_PAGE.search(string[-DOTTED_LEADER_REACH:])
    if not (is_dotted or _TITLE_AND_PAGE.fullmatch(string)):
        return False
    # A form has dotted lines too, but its labels end in a unit.
    return not split_units(string.partition("..")[0][-UNIT_REACH:])[1]


def may_be_caption(string: str) -> bool:
    return len(string.split()) <= MAX_HEADING_WORDS and "ID" not in string


def is_heading(text: Text, vocabulary: Vocabulary) -> bool:
    string, word_count = text.string, len(text.words)
    if word_count > MAX_HEADING_WORDS:
        return False
    if string.endswith(".") and word_count > MAX_WORDS_BEFORE_FULL_STOP:
        return False
    if vocabulary.pattern(_CAPTION).match(string):
        return True
    is_short = word_count <= MAX_SHORT_HEADING_WORDS
    if "\t" in string and not is_short and not vocabulary.pattern(_NUMBERED).match(string):
        return False
    if not _LABEL_AND_VALUE.search(string.partition("(FCC ID")[0]):
        return True
    is_reference = "ID" in string or " No" in string
    return is_short and not is_reference and string.count(":") == 1 and "=" not in string


def after_passage(context: Context, text: Text, tags: Tags, vocabulary: Vocabulary) -> Context:
    """Notes a regulator named alone. One that opens the passage displaces the heading's."""
    named = [each for each in tags & ANY_REGULATOR if isinstance(each, Concept)]
    if len(named) != 1 or "ID" in text.string or "IC:" in text.string:
        return context
    (regulator,) = named
    opening = vocabulary.concepts(text.string.partition("\t")[0][:MAX_OPENING_LENGTH])
    kept = context.tags - (ANY_REGULATOR - {regulator}) if regulator in opening else context.tags
    return replace(context, regulator=regulator, tags=kept)


def under_heading(context: Context, text: Text, tags: Tags, vocabulary: Vocabulary) -> Context:
    """A numbered section starts afresh; any other heading adds to what stands over it."""
    heading = " ".join(text.string.split())
    subject = subject_of(heading, vocabulary)
    if "ID" in heading:
        tags -= {Concept.FCC}
    if vocabulary.pattern(_NUMBERED).match(heading):
        if subject.is_named:
            return context.headed(heading, subject, tags)
        if not _is_subsection_of_radio(heading, context, vocabulary):
            return context.headed(heading, NOBODY, tags)
    kept = context.tags - ANY_REGULATOR if tags & ANY_REGULATOR else context.tags
    if subject.is_named:
        return context.headed(heading, subject, tags | kept)
    if ":" in heading[:-1] and not vocabulary.pattern(_CAPTION).match(heading):
        return context
    if tags & {Concept.RESULT, Concept.PASS}:
        kept -= {Concept.SUM}
    return context.tagged(kept | tags)


def _is_subsection_of_radio(heading: str, context: Context, vocabulary: Vocabulary) -> bool:
    """As "3.1 Results" is of "3 Bluetooth"."""
    if not (context.subject.is_named and vocabulary.pattern(_NUMBERED).match(context.heading)):
        return False
    return "." in _number_of(heading) and heading.startswith(_number_of(context.heading) + ".")


def _number_of(heading: str) -> str:
    return heading.split()[0].rstrip(".")
