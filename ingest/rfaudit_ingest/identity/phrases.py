"""The opening pages as rows of phrases, so that a label's neighbours can be found."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from rfaudit_ingest.identity.text import tidy
from rfaudit_ingest.pages.model import Document, Page, Word, bottom_of, left_of, text_of

_OPENING_PAGES = 4
_MAX_WORDS = 500  # of a page; a transcription is one tall page
_MAX_LINES = 80
_MAX_LINE_CHARACTERS = 300
_PHRASE_GAP_HEIGHTS = 1.0  # a word space is about a quarter of the height of the line
_SAME_ROW_HEIGHTS = 0.5
_TEXT_PHRASE = re.compile(r"\S+(?: \S+)*")


class Phrase(NamedTuple):
    """Words that only word spaces divide. Positions compare only within a page."""

    text: str
    x0: float
    x1: float


Row = list[Phrase]


def cover_rows(document: Document) -> Iterator[list[Row]]:
    """The rows of each opening page: by position where its words are known, else by its lines."""
    for number, text in enumerate(document.texts[:_OPENING_PAGES], start=1):
        pages = [page for page in document.pages if page.number == number]
        rows = [row for page in pages for row in _placed_rows(page)]
        yield rows or _text_rows(text)


def _text_rows(text: str) -> list[Row]:
    lines = islice(filter(str.strip, text.splitlines()), _MAX_LINES)
    return [
        [Phrase(found[0], *found.span()) for found in _TEXT_PHRASE.finditer(line)]
        for line in (tidy(line[:_MAX_LINE_CHARACTERS]) for line in lines)
    ]


def _placed_rows(page: Page) -> Iterator[Row]:
    words = sorted(page.words, key=bottom_of)[:_MAX_WORDS]
    start = 0
    while start < len(words):
        _, _, top, _, bottom, _ = words[start]
        row_end = bottom + _SAME_ROW_HEIGHTS * (bottom - top)
        end = bisect_right(words, row_end, start + 1, key=bottom_of)
        yield _phrases(words[start:end])
        start = end


def _phrases(words: list[Word]) -> Row:
    words.sort(key=left_of)
    phrases = []
    start, reach = 0, float("inf")
    for index, word in enumerate(words):
        if word.x0 > reach:
            phrases.append(_phrase(words[start:index]))
            start = index
        reach = word.x1 + _PHRASE_GAP_HEIGHTS * (word.bottom - word.top)
    return [*phrases, _phrase(words[start:])]


def _phrase(run: list[Word]) -> Phrase:
    return Phrase(" ".join(map(text_of, run))[:_MAX_LINE_CHARACTERS], run[0].x0, run[-1].x1)
