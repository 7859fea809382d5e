"""A number in running text, with the words around it and the cues that they give."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

from rfaudit_ingest.candidates.model import Candidate
from rfaudit_ingest.layout.blocks import Text
from rfaudit_ingest.text.concepts import Tags
from rfaudit_ingest.text.quantities import Quantity
from rfaudit_ingest.text.vocabulary import Vocabulary
from rfaudit_warehouse.records import Role

LABEL_REACH = 110  # characters before a number
MAX_LIST_LABEL_WORDS = 14

_LISTS = re.compile(
    r"(?:[:=\t]|\.{3}|\((?:[kMG]Hz|dB[im]?|m?W|[cm]m)\))"  # a separator, or a unit in brackets
    r"[\s~≈+(<>≤≥]*$"
)
_COMPARES = re.compile(r"[<≤>≥]=?[\s(]*$")
_BOUNDS = r"\b<bounds>\b(?: \w+){0,4} ?$"
_FOR_MASS = re.compile(r" ?(?:\(|for )(?:$|10?[- ]?g)")


@dataclass(slots=True)
class Phrase:
    vocabulary: Vocabulary
    text: Text
    quantity: Quantity
    label: str  # the words since the number before
    sentence: str
    sentence_start: str  # up to this number
    after: str  # up to the next number
    previous: Candidate | None  # in the same sentence
    earlier: Candidate | None  # the last one before this sentence, if this is its first number
    lead: Tags  # of the line that opened the list
    worked_role: Role | None  # what the shape of an equation makes of its outcome
    worked_unit: str  # the usual one for that outcome
    is_worked: bool
    is_listed: bool = field(init=False)  # "Gain: 2 dBi"
    is_compared: bool = field(init=False)  # "< 3.0"

    def __post_init__(self) -> None:
        self.label = self.label[-LABEL_REACH:]
        self.is_listed = ends_as_list_label(self.label) and _is_short(self.sentence_start)
        self.is_compared = _COMPARES.search(self.label) is not None

    @property
    def has_decimals(self) -> bool:
        return self.quantity.step < 1

    @property
    def opens_sentence(self) -> bool:
        return not self.sentence_start.strip()

    @property
    def follows_bounding_words(self) -> bool:
        """As in "less than the limit of 3.0"."""
        return self.vocabulary.pattern(_BOUNDS).search(self.label) is not None

    @property
    def looks_like_threshold(self) -> bool:
        """It has decimals, or goes on as in "3 for 1-g SAR"."""
        return self.has_decimals or _FOR_MASS.match(self.after) is not None


def ends_as_list_label(label: str) -> bool:
    return _LISTS.search(label) is not None


def _is_short(words: str) -> bool:
    return len(words.split(maxsplit=MAX_LIST_LABEL_WORDS)) <= MAX_LIST_LABEL_WORDS
