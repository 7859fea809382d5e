"""Cuts a passage at the full stops that end a sentence."""

from __future__ import annotations

import re

from rfaudit_ingest.text.vocabulary import Vocabulary

MAX_ABBREVIATION_LENGTH = 6

_FULL_STOP = re.compile(r"\.(?<![A-Z] \.) +(?=[A-Z(])", re.IGNORECASE)
_ABBREVIATION = r"(?<![a-z])<abbreviation>$"


def sentence_spans(string: str, vocabulary: Vocabulary) -> list[tuple[int, int]]:
    spans, start = [], 0
    for stop in _FULL_STOP.finditer(string):
        at, end = stop.span()
        is_abbreviation = vocabulary.pattern(_ABBREVIATION).search(
            string, max(0, at - MAX_ABBREVIATION_LENGTH), at
        )
        if not is_abbreviation and not string[end].islower():
            spans.append((start, end))
            start = end
    return [*spans, (start, len(string))]
