"""Reads a table cell that says whether its row passes."""

from __future__ import annotations

import re

from rfaudit_ingest.readings.columns import Column
from rfaudit_ingest.text.vocabulary import Vocabulary

MAX_VERDICT_LENGTH = 40

_VERDICT_HEADERS = frozenset({"pass", "result", "exclusion", "sar"})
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
    if "fail" in concepts:
        return False
    if "pass" in concepts or "exclusion" in concepts:
        return True
    if not (column.tags & _VERDICT_HEADERS or _ASKS_IF_NEEDED.search(column.label)):
        return None
    if "requir" in string.lower():
        return bool(_NEGATION.search(string))
    if answer := _YES_NO.match(string):
        # Under "SAR test required?" it is "no" that passes.
        return bool(answer[1]) != bool(_ASKS_IF_NEEDED.search(column.label))
    return None
