"""The numbers down the left edge of a printed spreadsheet, which are not figures."""

from __future__ import annotations

from dataclasses import replace

from rfaudit_ingest.pages.model import Page, Word, left_of, text_of

MIN_NUMBERED_ROWS = 12
EDGE_WIDTH_PT = 25.0


def without_row_numbers(page: Page) -> Page:
    if str(MIN_NUMBERED_ROWS) not in map(text_of, page.words):
        return page
    edge = min(map(left_of, page.words)) + EDGE_WIDTH_PT
    numbers = [w for w in page.words if w.x0 < edge and w.text.isdecimal()]
    numbers.sort(key=lambda word: word.top)
    if len(numbers) < MIN_NUMBERED_ROWS or not _count_from_one(numbers):
        return page
    if not any(_is_alone_on_its_line(number, page) for number in numbers):
        return page  # a table's own numbers, such as channels, skip its empty rows
    dropped = set(numbers)

    def kept(words: list[Word]) -> list[Word]:
        return [word for word in words if word not in dropped]

    grids = [
        replace(grid, cells=[replace(cell, words=kept(cell.words)) for cell in grid.cells])
        for grid in page.grids
    ]
    return replace(page, words=kept(page.words), grids=grids)


def _count_from_one(numbers: list[Word]) -> bool:
    return all(word.text == str(count) for count, word in enumerate(numbers, 1))


def _is_alone_on_its_line(number: Word, page: Page) -> bool:
    middle = (number.top + number.bottom) / 2
    return sum(word.top < middle < word.bottom for word in page.words) == 1
