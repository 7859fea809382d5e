"""What to tell the reviewer about text that does not count: overwritten figures, and gaps."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import pairwise

from rfaudit_ingest.pages.annotations import Entry
from rfaudit_ingest.pages.frames import (
    Sheet,
    box_of,
    clipped,
    enclosing,
    grown,
    holds_centre,
    overlaps,
)
from rfaudit_ingest.pages.model import Page, Word, displayed_words
from rfaudit_ingest.pages.text_layer import Passage
from rfaudit_ingest.pages.visible import Sight
from rfaudit_warehouse.records import Box, Gap, Overwrite

# Lengths are in heights of the text.
MAX_REPLACEMENT_DISTANCE = 2.5
MIN_OVERPRINT = 0.4

_DIGIT = re.compile(r"\d")
_NUMBER = re.compile(r"-?\d+(?:\.\d+)?")
# A watermark has dates, revisions and report numbers, but none of these.
_FIGURE = re.compile(
    r"\d ?(?:[mµμ]?W|dB[mid]?|[cm]m|[VA]/m)(?![A-Za-z])|[=<>≤≥] ?-?\d|(?:^|[:)] )-?\d{1,3}[.,]\d+$"
)


def with_figures(passages: list[Passage]) -> list[Passage]:
    return [passage for passage in passages if _DIGIT.search(passage.text)]


def overwrites(number: int, old: list[Passage], pages: list[Page]) -> list[Overwrite]:
    """Each old figure, with what shows in its place or else beside it."""
    words = displayed_words(pages) if old else []
    found: list[Overwrite] = []
    old = sorted(old, key=lambda passage: -len(passage.text))
    for index, (text, box) in enumerate(old):
        if any(holds_centre(place, box) and text in other for other, place in old[:index]):
            continue  # a second copy, as in imitated bold
        new = words_at(box, words) or _nearest_figure(box, words)
        shown = " ".join(word.text for word in new)
        is_noteworthy = new or _FIGURE.search(text)  # unlike the number of a hidden heading
        if is_noteworthy and _NUMBER.findall(text) != _NUMBER.findall(shown):
            found.append(Overwrite(number, enclosing([box, *map(box_of, new)]), text, shown))
    return found


def words_at(box: Box, words: list[Word]) -> list[Word]:
    core = grown(box, -min(box.x1 - box.x0, box.bottom - box.top) / 3)
    return [word for word in words if overlaps(core, box_of(word))]


def _nearest_figure(box: Box, words: list[Word]) -> list[Word]:
    width, height = box.x1 - box.x0, box.bottom - box.top
    reach = MAX_REPLACEMENT_DISTANCE * min(width, height)
    if width >= height:
        line = box._replace(x0=box.x0 - reach, x1=box.x1 + reach)
    else:
        line = box._replace(top=box.top - reach, bottom=box.bottom + reach)
    near = [word for word in words_at(line, words) if _DIGIT.search(word.text)]
    return sorted(near, key=lambda word: abs(word.x0 - box.x1) + abs(word.top - box.top))[:1]


def doubts(number: int, sight: Sight, pages: list[Page], sheet: Sheet) -> Iterator[Gap]:
    """The places where it cannot be settled which figure counts."""
    for text, box in with_figures(sight.unclear):
        yield Gap(number, "a figure is partly hidden or crossed by a line", text, box)
    for text, box in sight.aside:
        if _FIGURE.search(text):
            place = clipped(box, sheet.displayed_box())
            is_on_page = overlaps(box, sheet.displayed_box())
            reason = "is diagonal or huge" if is_on_page else "lies off the page"
            yield Gap(
                number, f"a figure was not read: it {reason}", text, place if is_on_page else None
            )
    for page in pages:
        for first, second in pairwise(page.words):
            if second.x0 < first.x1 and _are_overprinted(first, second):
                box = page.to_displayed(enclosing([box_of(first), box_of(second)]))
                yield Gap(
                    number, "one figure is printed over another", f"{first.text} {second.text}", box
                )


def _are_overprinted(first: Word, second: Word) -> bool:
    x0, top, x1, bottom = clipped(box_of(first), box_of(second))
    height = first.bottom - first.top
    return (
        x1 - x0 > MIN_OVERPRINT * height
        and bottom - top > (1 - MIN_OVERPRINT) * height
        and first.text != second.text
        and all(_DIGIT.search(word.text) for word in (first, second))
    )


def stale_entries(number: int, entries: list[Entry], pages: list[Page], sheet: Sheet) -> list[Gap]:
    """Fields and comments that hold one figure and show another. Viewers differ on those."""
    words = displayed_words(pages) if entries else []
    gaps = []
    for place, text in entries:
        if not (_FIGURE.search(text) or _NUMBER.fullmatch(text)):
            continue  # a date is rightly shown in another form
        box = sheet.box(*place, sheet.displayed_turns)
        shown = " ".join(word.text for word in words if overlaps(box, box_of(word)))
        if not all(_is_shown(value, shown) for value in _numbers(text)):
            reason = "a form field or comment holds a figure that it does not show"
            gaps.append(Gap(number, reason, text, box))
    return gaps


def _is_shown(value: str, shown: str) -> bool:
    """A field's format may round its value, group its digits or make it a percentage."""
    printed = _numbers(shown) + _NUMBER.findall(shown.replace(",", ""))
    return any(
        abs(float(text) - float(value) * factor) <= 0.501 * 10 ** -len(text.partition(".")[2])
        for text in printed
        for factor in ((1, 100) if "%" in shown else (1,))
    )


def _numbers(text: str) -> list[str]:
    return _NUMBER.findall(text.replace(",", ".").replace("−", "-"))
