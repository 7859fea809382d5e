"""A document's pages as one string that is quick to search.

A long report has 200,000 characters. Searching a lower-case copy for a literal word, and running
the real pattern only where that word stands, is some fifty times faster than a case-blind search.
"""

from __future__ import annotations

import re
import unicodedata
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import accumulate

PAGE_BREAK = "\n\f\n"
_REACH = 200  # characters of context; it also keeps the work linear where a line has no end
# "İ" is the one letter that grows in lower case, which would put the two copies out of step.
_REPLACEMENTS = {"\r": "", "\u200b": "", "İ": "I", "☒": "☑"} | dict.fromkeys("\xad‐‑‒–—−", "-")


def tidy(text: str) -> str:
    if text.isascii():
        return text.replace("\r", "")
    text = unicodedata.normalize("NFKC", text)
    for old, new in _REPLACEMENTS.items():
        text = text.replace(old, new)
    return text


class Text:
    def __init__(self, pages: Sequence[str]) -> None:
        pages = [tidy(page) for page in pages]
        self.printed = PAGE_BREAK.join(pages)
        self.lower = PAGE_BREAK.join(map(str.lower, pages))
        self._starts = [0, *accumulate(len(page) + len(PAGE_BREAK) for page in pages)]

    def page_of(self, position: int) -> int:
        return bisect_right(self._starts, position)

    def page_span(self, page: int) -> tuple[int, int]:
        return self._starts[page - 1], self._starts[page] - len(PAGE_BREAK)

    def opening(self, page_count: int) -> str:
        """The first pages, in lower case."""
        return self.lower[: self._starts[min(page_count, len(self._starts) - 1)]]

    def matches(self, word: str, pattern: re.Pattern[str]) -> Iterator[re.Match[str]]:
        """Matches of `pattern` in the lower-case text that begin where `word` does."""
        position = self.lower.find(word)
        while position >= 0:
            if match := pattern.match(self.lower, position, position + _REACH):
                yield match
            position = self.lower.find(word, position + len(word))

    def before(self, position: int, reach: int = _REACH) -> str:
        """The lower-case text that leads up to a position, on its page."""
        return self.lower[max(0, position - reach) : position].rpartition(PAGE_BREAK)[2]

    def after(self, position: int) -> str:
        """The lower-case text from a position on, on its page."""
        return self.lower[position : position + _REACH].partition(PAGE_BREAK)[0]

    def line_before(self, position: int) -> str:
        return self.before(position).rpartition("\n")[2]

    def line_after(self, position: int) -> str:
        return self.after(position).partition("\n")[0]

    def line_at(self, position: int) -> str:
        return (self.line_before(position) + self.line_after(position)).strip()
