"""The one page type that PDFs, scans and transcriptions all become."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from operator import itemgetter
from typing import NamedTuple

from rfaudit_warehouse.records import Box, Gap, Overwrite, Skip


class Word(NamedTuple):
    """A run of characters without a space, in its page's upright frame (points, y downwards).

    A superscript is joined on after a caret ("mW/cm^2", "10^-7"), a subscript directly ("Pth").
    `top` and `bottom` are those of the line's font, so words on one baseline share them.
    """

    text: str
    x0: float
    top: float
    x1: float
    bottom: float
    is_ocr: bool = False


# For `map` and `sorted`, where a position is quicker to get than an attribute.
text_of: Callable[[Word], str] = itemgetter(0)
left_of: Callable[[Word], float] = itemgetter(1)
bottom_of: Callable[[Word], float] = itemgetter(4)


@dataclass(slots=True)
class Cell:
    row: int
    column: int
    box: Box
    words: list[Word]  # in reading order
    row_span: int = 1
    column_span: int = 1


@dataclass(slots=True)
class Grid:
    """A table whose cells are given by rules or by markup. A merged cell is listed once."""

    box: Box
    row_count: int
    column_count: int
    cells: list[Cell]


def unturned(box: Box) -> Box:
    return box


@dataclass(slots=True)
class Page:
    """The text of one page that runs in one direction, turned upright.

    A page with an upright header and a sideways table gives two, with the same number.
    """

    number: int  # from 1
    width: float
    height: float
    words: list[Word]  # all of them, inside grids too
    grids: list[Grid] = field(default_factory=list)
    horizontal_rules: list[Box] = field(default_factory=list)  # those outside grids
    to_displayed: Callable[[Box], Box] = unturned  # from this frame to the page as shown

    @property
    def is_turned(self) -> bool:
        return self.to_displayed is not unturned


def displayed_words(pages: list[Page]) -> list[Word]:
    """The words of one page's directions, with their boxes on the page as displayed."""
    words = []
    for page in pages:
        if page.is_turned:
            words += [Word(word.text, *page.to_displayed(Box(*word[1:5]))) for word in page.words]
        else:
            words += page.words
    return words


@dataclass(slots=True)
class Document:
    texts: list[str]  # plain text of every page, in order, OCR included
    pages: list[Page]  # only those that may hold a calculation, its inputs or the cover
    gaps: list[Gap] = field(default_factory=list)  # may hold a calculation, but was not read
    overwritten: list[Overwrite] = field(default_factory=list)  # figures that no longer show
    skipped: list[Skip] = field(default_factory=list)
    paperclip_pages: list[int] = field(default_factory=list)  # with a file attached to them
