"""The concepts, symbols and units that a label names."""

from __future__ import annotations

import re
from functools import lru_cache

from rfaudit_ingest.text.concepts import Concept, Cue, Port, Tags
from rfaudit_ingest.text.unit_names import split_units
from rfaudit_ingest.text.vocabulary import CACHED_LABELS, Vocabulary

SYMBOL_REACH = 24  # characters from the end of a label

_SYMBOLS = {
    "f": Concept.FREQUENCY_SYMBOL,
    "p": Concept.POWER_SYMBOL,
    "g": Concept.GAIN_SYMBOL,
    "s": Concept.DENSITY_SYMBOL,
    "r": Concept.DISTANCE_SYMBOL,
    "d": Concept.DISTANCE_SYMBOL,
}
_HELD_TO_LIMITS = frozenset(
    {Concept.DENSITY, Concept.RESULT, Concept.POWER, Concept.ERP, Concept.DENSITY_SYMBOL}
)

_SYMBOL = re.compile(
    r"(?:^|(?<!\b1)(?<!\b10)[\s,;(])([fpgsrd])(?:[\s\d_*'()\[\],:=]|numeric|linear)*$",
    re.IGNORECASE,
)
_FROM_RADIATED = re.compile(r"= ?e\.?i?\.?r\.?p", re.IGNORECASE)
_PLURAL = re.compile(r"(?<=[a-z])\(s\)")
# The KDB's formula times a root, however that is spelled; its threshold divides by one.
_EXCLUSION_FORMULA = re.compile(
    r"/[^/√]{1,40}?(?:√|sqrt)[ (\[]*f|(?:[×*·∙]|\bx) ?[(\[]? ?(?:√|[a-z]{2,6}\()[f (]*GHz",
    re.IGNORECASE,
)
_LETTERED = r"\b<position>\.? [a-h]\b"
_PORT = r"\b<antenna_port>[ .#_-]?(\d|[a-d])\b(?![.,]\d| ?slot)"
_GREATER_OF = (
    r"<maximum>\.? ?[({].*,"  # max(P, ERP)
    r"|(?:<power>|<conducted>|\bp\b) *(?:or|and|&) *e\.?i?\.?r"  # power or ERP
    r"|rp *(?:or|and|&) *(?:<power>|<conducted>|\bp\b)"  # ERP or power
)
_SYMBOL_OVER_ITS_LIMIT = re.compile(
    r"\W*[a-z]i? ?/ ?(?:[a-z][_ ]?(?:l|ref)|[a-z]?[_ ]?lim\w*)\b", re.IGNORECASE
)
_OVER_LIMIT = r"/ ?(?:mpe |erp )?<limit>"


@lru_cache(CACHED_LABELS)
def parse_label(
    label: str, vocabulary: Vocabulary, is_header: bool = False
) -> tuple[Tags, tuple[str, ...]]:
    """The concepts and the units in a label."""
    words, units = split_units(_PLURAL.sub("s", label))
    tags: set[Concept | Cue | Port] = set(vocabulary.concepts(words, is_header))
    if (symbol := _SYMBOL.search(words[-SYMBOL_REACH:])) and not vocabulary.pattern(
        _LETTERED
    ).search(words):
        tags.add(_SYMBOLS[symbol[1].lower()])
    if chain := vocabulary.pattern(_PORT).search(words):
        tags |= {Concept.CHAIN, Port(chain[1].lower())}
    if vocabulary.pattern(_GREATER_OF).search(label):
        tags.add(Concept.GREATER)
    if vocabulary.pattern(_OVER_LIMIT).search(words):
        if tags & _HELD_TO_LIMITS or _SYMBOL.match(words.partition("/")[0]):
            tags.add(Concept.RATIO)
        elif Concept.RATIO in tags:
            tags.discard(Concept.LIMIT)
    if _SYMBOL_OVER_ITS_LIMIT.match(words):
        tags.add(Concept.RATIO)
    is_name = is_header or label.endswith(("\t", ".. "))
    if is_name and Concept.LIMIT not in tags and _EXCLUSION_FORMULA.search(label):
        return frozenset({Concept.RESULT, Concept.EXCLUSION}), ()
    if _FROM_RADIATED.search(label):
        tags.add(Cue.FROM_RADIATED)
    if "pth" in label.lower():
        tags.add(Concept.PTH)
    return frozenset(tags), units
