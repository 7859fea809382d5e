"""Cuts a passage at the full stops that end a sentence."""

from __future__ import annotations

import re

MAX_ABBREVIATION_LENGTH = 6

_FULL_STOP = re.compile(r"\.(?<![A-Z] \.) +(?=[A-Z(])", re.IGNORECASE)
_ABBREVIATION = re.compile(
    r"(?<![A-Za-z])(?:max|min|no|freq|ant|incl|approx|calc|avg|dist|ch|vs|e\.g|i\.e|r\.p)$",
    re.IGNORECASE,
)


def sentence_spans(string: str) -> list[tuple[int, int]]:
    spans, start = [], 0
    for stop in _FULL_STOP.finditer(string):
        at, end = stop.span()
        is_abbreviation = _ABBREVIATION.search(string, max(0, at - MAX_ABBREVIATION_LENGTH), at)
        if not is_abbreviation and not string[end].islower():
            spans.append((start, end))
            start = end
    return [*spans, (start, len(string))]
