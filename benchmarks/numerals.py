"""Finds a printed number among a document's words, and makes a copy with another in its place."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

from rfaudit_ingest.pages.model import Document, Page, Word
from rfaudit_warehouse.records import Box, Figure

# Not the reader's pattern: what is planted must not depend on what is being measured.
DIGITS = re.compile(r"\d+(?:[.,]\d+)*|(?<![\w)])\.\d+")


@dataclass(frozen=True, slots=True)
class Numeral:
    """The digits of one printed number, without its sign or exponent."""

    page: int
    word: Word
    start: int  # in the word
    text: str
    box: Box  # as the page is shown

    @property
    def magnitude(self) -> float:
        return float(plain_digits(self.text))

    def is_in(self, figure: Figure) -> bool:
        if figure.page != self.page or figure.box is None:
            return False
        x, y = (self.box.x0 + self.box.x1) / 2, (self.box.top + self.box.bottom) / 2
        return figure.box.x0 <= x <= figure.box.x1 and figure.box.top <= y <= figure.box.bottom


def plain_digits(text: str) -> str:
    """Both 1,234.5 and 1234,5 give 1234.5."""
    whole, *rest = re.split(r"[.,](?=\d+$)", text)
    return ".".join([re.sub(r"[.,]", "", whole), *rest])


def numerals_of(document: Document) -> list[Numeral]:
    return [numeral for page in document.pages for numeral in _on_page(page)]


def _on_page(page: Page) -> Iterator[Numeral]:
    for word in page.words:
        for match in DIGITS.finditer(word.text):
            width = (word.x1 - word.x0) / len(word.text)
            x0, x1 = (word.x0 + offset * width for offset in match.span())
            box = page.to_displayed(Box(x0, word.top, x1, word.bottom))
            yield Numeral(page.number, word, match.start(), match[0], box)


def rewritten(document: Document, numeral: Numeral, text: str) -> Document:
    """The word keeps its box, so that the layout stays as it was."""
    old = numeral.word
    end = numeral.start + len(numeral.text)
    new = old._replace(text=old.text[: numeral.start] + text + old.text[end:])
    pages = [
        _with_word(page, old, new) if page.number == numeral.page else page
        for page in document.pages
    ]
    # A page's plain text has no boxes, so the number is found there by its rank among its equals.
    on_page = (n for page in document.pages if page.number == numeral.page for n in _on_page(page))
    rank = [n for n in on_page if n.text == numeral.text].index(numeral)
    texts = list(document.texts)
    plain = texts[numeral.page - 1]
    if equals := [match for match in DIGITS.finditer(plain) if match[0] == numeral.text]:
        match = equals[min(rank, len(equals) - 1)]
        texts[numeral.page - 1] = plain[: match.start()] + text + plain[match.end() :]
    return replace(document, texts=texts, pages=pages)


def _with_word(page: Page, old: Word, new: Word) -> Page:
    def swapped(words: list[Word]) -> list[Word]:
        return [new if word == old else word for word in words]

    grids = [
        replace(grid, cells=[replace(cell, words=swapped(cell.words)) for cell in grid.cells])
        for grid in page.grids
    ]
    return replace(page, words=swapped(page.words), grids=grids)
