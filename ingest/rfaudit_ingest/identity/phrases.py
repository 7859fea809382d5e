"""The opening pages as rows of phrases, so that a label's neighbours can be found."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from rfaudit_ingest.identity.text import tidy
from rfaudit_ingest.pages.model import Document, Page, Word, bottom_of, text_of
from rfaudit_ingest.pages.spacing import lines_of, run_ends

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
    words = page.words
    if len(words) > _MAX_WORDS:
        words = sorted(words, key=bottom_of)[:_MAX_WORDS]
    return map(_phrases, lines_of(words, _SAME_ROW_HEIGHTS, by_bottom=True))


def _phrases(line: list[Word]) -> Row:
    phrases, start = [], 0
    for end in run_ends(line, heights=_PHRASE_GAP_HEIGHTS):
        text = " ".join(map(text_of, line[start:end]))[:_MAX_LINE_CHARACTERS]
        phrases.append(Phrase(text, line[start].x0, line[end - 1].x1))
        start = end
    return phrases
