"""Reads a table cell that says whether its row passes."""

from __future__ import annotations

from rfaudit_ingest.candidates.columns import Column
from rfaudit_ingest.text.concepts import Concept
from rfaudit_ingest.text.vocabulary import Vocabulary

MAX_VERDICT_LENGTH = 40

_VERDICT_HEADERS = frozenset({Concept.PASS, Concept.RESULT, Concept.EXCLUSION, Concept.SAR})
_ASKS_IF_NEEDED = r"<needed>|exceed|^sar <test>\W*$"


def read_verdict(string: str, column: Column, vocabulary: Vocabulary) -> bool | None:
    """True for a pass, False for a failure, None where the cell is no verdict."""
    if len(string) > MAX_VERDICT_LENGTH:
        return None
    concepts = vocabulary.concepts(string)
    if Concept.FAIL in concepts:
        return False
    if Concept.PASS in concepts or Concept.EXCLUSION in concepts:
        return True
    asks_if_needed = vocabulary.pattern(_ASKS_IF_NEEDED).search(column.label) is not None
    if not (column.tags & _VERDICT_HEADERS or asks_if_needed):
        return None
    if vocabulary.pattern("<needed>").search(string):
        return vocabulary.pattern(r"\b<negation>\b").search(string) is not None
    if answer := vocabulary.pattern("(<yes>)|<no>").fullmatch(string):
        # Under "SAR test required?" it is "no" that passes.
        return bool(answer[1]) != asks_if_needed
    return None
