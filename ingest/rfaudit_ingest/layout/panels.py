"""Finds two calculations or lists that are set side by side, by their labels."""

from __future__ import annotations

import re

from rfaudit_ingest.layout.labels import quantity_named
from rfaudit_ingest.layout.lines import Line, Segment
from rfaudit_ingest.text.language import Language

MIN_TWIN_LINES = 2
MAX_SEGMENTS_IN_PANEL = 3
MAX_GAP_IN_LINES = 2.5
INDENT_PT = 12.0

_DIGIT = re.compile(r"\d")
_NUMBER = re.compile(r"[-−+]?\d[\d.,]*")


def in_panel_order(lines: list[Line], language: Language) -> list[list[Line]]:
    """The lines as runs that each read from top to bottom: a left panel before its right one."""
    twins = {
        index: x0
        for index, line in enumerate(lines)
        if (x0 := _start_of_twin(line) or _start_of_second_list(line, language))
    }
    runs, done = [], 0
    for index, x0 in twins.items():
        if index < done:
            continue
        gutter = x0 - INDENT_PT
        first, end = _extent(lines, index, gutter, done)
        if sum(first <= twin < end for twin in twins) >= MIN_TWIN_LINES:
            runs += [lines[done:first], *_split(lines[first:end], gutter)]
            done = end
    return [*runs, lines[done:]]


def _start_of_twin(line: Line) -> float | None:
    """Where the line's right half starts, if it has the left half's label and its own figure."""
    segments = line.segments
    half, odd = divmod(len(segments), 2)
    if odd or half > MAX_SEGMENTS_IN_PANEL or segments[0].field.quantities:
        return None
    label = _without_numbers(segments[0])
    if label != _without_numbers(segments[half]) or not any(map(str.isalpha, label)):
        return None
    return segments[half].x0 if _DIGIT.search(segments[-1].string) else None


def _start_of_second_list(line: Line, language: Language) -> float | None:
    """A label, a figure and its unit, and then another label with its figure."""
    if len(line.segments) < 5 or not line.opens_with_figure_and_unit:
        return None
    label, _, _, second_label, second_figure = line.segments[:5]
    if second_label.field.quantities or not second_figure.field.quantities:
        return None
    return second_label.x0 if quantity_named(label.string, language.vocabulary) else None


def _without_numbers(segment: Segment) -> str:
    return _NUMBER.sub("", segment.string)


def _extent(lines: list[Line], twin: int, gutter: float, floor: int) -> tuple[int, int]:
    """The first line of the panels, which is their pair of titles, and the line after the last."""
    first, end = twin, twin + 1
    while first > floor and _has_both_sides(lines[first - 1], gutter):
        if not _are_close(lines[first - 1], lines[first]):
            break
        first -= 1
    last_with_right_side = twin
    while end < len(lines) and _keeps_gutter(lines[end], gutter):
        if not _are_close(lines[end - 1], lines[end]):
            break
        if lines[end].segments[-1].x0 >= gutter:
            last_with_right_side = end
        end += 1
    return first, last_with_right_side + 1


def _keeps_gutter(line: Line, gutter: float) -> bool:
    return not any(segment.x0 < gutter < segment.x1 for segment in line.segments)


def _has_both_sides(line: Line, gutter: float) -> bool:
    return _keeps_gutter(line, gutter) and line.segments[0].x0 < gutter <= line.segments[-1].x0


def _are_close(above: Line, below: Line) -> bool:
    return below.top - above.bottom <= MAX_GAP_IN_LINES * above.height


def _split(lines: list[Line], gutter: float) -> list[list[Line]]:
    return [
        [
            Line.of(part, line.top, line.bottom)
            for line in lines
            if (part := [s for s in line.segments if (s.x0 < gutter) is is_left])
        ]
        for is_left in (True, False)
    ]
