"""Find the lines that strike text out."""

from __future__ import annotations

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator

from rfaudit_ingest.pages.characters import Style
from rfaudit_ingest.pages.frames import Sheet, turn
from rfaudit_warehouse.records import Box

# Lengths are fractions of the font size. An underline is lower, and a fraction bar beside its text.
MIN_RISE, MAX_RISE = 0.18, 0.55
MIN_CROSSED = 0.35
MAX_OVERHANG = 1.0


def crossed_places(
    styles: list[Style], lines: list[Box], sheet: Sheet
) -> Iterator[tuple[Box, bool]]:
    """Each place where a line runs through text, and whether the line ends where the text does.

    One that runs on may be a table's rule. All boxes are on the page as displayed.
    """
    for direction in {style.turns for style in styles}:
        turns = direction - sheet.displayed_turns
        size = sheet.size(sheet.displayed_turns)
        upright = [turn(line, turns, *size) for line in lines] if turns else lines
        along = [style for style in styles if style.turns == direction]
        for place, is_fitted in _crossed(along, upright):
            yield turn(place, -turns, *sheet.size(direction)), is_fitted


def _crossed(styles: list[Style], lines: list[Box]) -> Iterator[tuple[Box, bool]]:
    level = sorted(((y0 + y1) / 2, x0, x1) for x0, y0, x1, y1 in lines if x1 - x0 > y1 - y0)
    ys = [line[0] for line in level]
    crossed: defaultdict[int, list[tuple[float, float, float]]] = defaultdict(list)
    for style in styles:
        size = style.size
        first = bisect_left(ys, style.baseline - MAX_RISE * size)
        for index in range(first, bisect_left(ys, style.baseline - MIN_RISE * size, first)):
            _, start, end = level[index]
            for x0, x1, text, *_ in style.runs:
                if min(end, x1) - max(start, x0) > MIN_CROSSED * size and any(
                    map(str.isalnum, text)
                ):
                    crossed[index].append((x0, x1, size))
    for index, runs in crossed.items():
        y, start, end = level[index]
        x0s, x1s, sizes = zip(*runs, strict=True)
        size = max(sizes)
        place = Box(max(start, min(x0s)), y - size / 2, min(end, max(x1s)), y + size / 2)
        yield place, max(min(x0s) - start, end - max(x1s)) < MAX_OVERHANG * size
