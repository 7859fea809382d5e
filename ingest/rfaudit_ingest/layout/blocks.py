"""The two things that a page is made of, for the reader: passages and tables."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import accumulate, chain

from rfaudit_ingest.pages.model import Page, Word, text_of
from rfaudit_ingest.text.language import Language
from rfaudit_ingest.text.quantities import Quantity, lone_number, scan_cell
from rfaudit_warehouse.records import Box

# Between the cells or columns of a passage; a plain space is between words.
CELL_BREAK = "\t"
MAX_FIGURE_CELL_LENGTH = 70

_ITEM_NUMBER = re.compile(r"\d{1,2}[.)]")
_DIGIT = re.compile(r"\d")
# What may stand beside the numbers of a cell without making it a label.
_ASIDE_WORDS = r"numeric\w*|linear|max|peak|avg?|e\.?i?\.?r\.?p|pass|x|at|or|to"
_ASIDE = re.compile(rf"\([^()\d]*\)|\b(?:{_ASIDE_WORDS}|exempt)\b|\W|_", re.IGNORECASE)
_LABEL_START = re.compile(rf"(?!{_ASIDE_WORDS})[a-z]", re.IGNORECASE)


@dataclass(slots=True, eq=False)
class Text:
    """Words joined into a string, which can still say where each character is."""

    page: Page
    words: list[Word]
    string: str
    _starts: Sequence[int] = field(default=(), init=False, repr=False)  # of each word

    @classmethod
    def of(cls, page: Page, words: list[Word]) -> Text:
        if len(words) == 1:
            return cls(page, words, words[0].text)
        return cls(page, words, " ".join(map(text_of, words)))

    @classmethod
    def join(cls, parts: Sequence[Text], joint: str) -> Text:
        words = [word for part in parts for word in part.words]
        return cls(parts[0].page, words, joint.join([part.string for part in parts]))

    def words_between(self, start: int, end: int) -> list[Word]:
        """The words that hold these characters, the outer two trimmed to them."""
        if not self._starts:
            self._starts = [0, *accumulate(len(word.text) + 1 for word in self.words)]
        found = []
        for index in range(bisect_right(self._starts, start) - 1, len(self.words)):
            word, offset = self.words[index], self._starts[index]
            length = len(word.text)
            if offset >= end:
                break
            if offset + length > start:
                per_character = (word.x1 - word.x0) / length
                x0 = word.x0 + max(0, start - offset) * per_character
                x1 = word.x1 - max(0, offset + length - end) * per_character
                found.append(Word(word.text, x0, word.top, x1, word.bottom, word.is_ocr))
        return found

    def box_of(self, words: Sequence[Word]) -> Box | None:
        if not words:
            return None
        _, lefts, tops, rights, bottoms, _ = zip(*words, strict=True)
        return self.page.to_displayed(Box(min(lefts), min(tops), max(rights), max(bottoms)))


@dataclass(slots=True, eq=False)
class Field:
    """The content of one table cell. A merged cell is one Field in several places."""

    text: Text
    quantities: list[Quantity]  # empty unless the cell is figures and little else

    @classmethod
    def of(cls, text: Text, language: Language) -> Field:
        string = text.string
        if number := lone_number(string):
            return cls(text, [number])
        if not _may_be_figures(string) or _ITEM_NUMBER.fullmatch(string):
            return cls(text, [])
        quantities = scan_cell(string, language.decimal_commas)
        return cls(text, quantities if _holds_only(quantities, string) else [])


def starts_as_label(string: str) -> bool:
    return _LABEL_START.match(string) is not None


def _may_be_figures(string: str) -> bool:
    """A cheap test, which spares most labels a scan."""
    if len(string) > MAX_FIGURE_CELL_LENGTH or starts_as_label(string):
        return False
    return _DIGIT.search(string) is not None


def _holds_only(quantities: list[Quantity], string: str) -> bool:
    if not quantities:
        return False
    first = quantities[0]
    if first.start == 0 and first.end == len(string):
        return True
    if _is_header_distance(first, string):
        return False
    rest, position = [], 0
    for quantity in quantities:
        rest.append(string[position : quantity.start])
        position = (quantity.tolerance or quantity).end
    return not _ASIDE.sub("", " ".join([*rest, string[position:]]))


def _is_header_distance(first: Quantity, string: str) -> bool:
    """As in "(15 cm)" and "at 20 cm", which are the last line of a header."""
    return first.start > 0 and first.unit in ("cm", "mm", "m") and string[0] in "(@aA["


Matrix = list[list[Field | None]]


@dataclass(slots=True, eq=False)
class Row:
    fields: list[Field | None]
    section: Text | None = None  # the full-width row that it stands under
    filled: set[int] = field(default_factory=set)  # blank cells, given a neighbour's content


@dataclass(slots=True, eq=False)
class Table:
    """One record to a row. A transposed table has been turned."""

    page: Page
    headers: list[list[Text]]  # for each column, top to bottom; all empty if none was found
    rows: list[Row]


@dataclass(slots=True, eq=False)
class Passage:
    """A paragraph, a heading, an equation or one line of a list."""

    text: Text


Block = Table | Passage


def distinct(fields: Sequence[Field | None]) -> list[Field]:
    return list(dict.fromkeys(filter(None, fields)))


def texts_of(block: Block) -> list[Text]:
    if isinstance(block, Passage):
        return [block.text]
    cells = [cell.text for row in block.rows for cell in row.fields if cell]
    sections = [row.section for row in block.rows if row.section]
    return list(dict.fromkeys([*chain.from_iterable(block.headers), *cells, *sections]))
