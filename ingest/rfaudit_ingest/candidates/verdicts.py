"""Reads a table cell that says whether its row passes."""

from __future__ import annotations

import re

from rfaudit_ingest.candidates.columns import Column
from rfaudit_ingest.text.concepts import Concept
from rfaudit_ingest.text.vocabulary import Vocabulary

MAX_VERDICT_LENGTH = 40

_VERDICT_HEADERS = frozenset({Concept.PASS, Concept.RESULT, Concept.EXCLUSION, Concept.SAR})
_YES_NO = re.compile(r"(yes|y|p|true)$|(no|n|f|false)$", re.IGNORECASE)
_NEGATION = re.compile(r"\bno[t ]", re.IGNORECASE)
_ASKS_IF_NEEDED = re.compile(
    r"requir|need|necessary|exceed|^sar (?:test\w*|evaluation|measurement)\W*$", re.IGNORECASE
)


def read_verdict(string: str, column: Column, vocabulary: Vocabulary) -> bool | None:
    """True for a pass, False for a failure, None where the cell is no verdict."""
    if len(string) > MAX_VERDICT_LENGTH:
        return None
    concepts = vocabulary.concepts(string)
    if Concept.FAIL in concepts:
        return False
    if Concept.PASS in concepts or Concept.EXCLUSION in concepts:
        return True
    if not (column.tags & _VERDICT_HEADERS or _ASKS_IF_NEEDED.search(column.label)):
        return None
    if "requir" in string.lower():
        return bool(_NEGATION.search(string))
    if answer := _YES_NO.match(string):
        # Under "SAR test required?" it is "no" that passes.
        return bool(answer[1]) != bool(_ASKS_IF_NEEDED.search(column.label))
    return None
