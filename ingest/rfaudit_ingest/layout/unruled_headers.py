"""Finds the header lines of a table that has no grid, and gives their words to its columns."""

from __future__ import annotations

import re
from itertools import pairwise

from rfaudit_ingest.layout.blocks import Field, Text
from rfaudit_ingest.layout.lines import Line, Segment, segment_of
from rfaudit_ingest.layout.spans import Span, distance, overlapped
from rfaudit_ingest.pages.model import Word
from rfaudit_ingest.text.language import Language

MAX_HEADER_GAP_IN_LINES = 2.2
MAX_HEADER_LINES = 12
MAX_WORDS_IN_SPANNING_HEADER = 3
WIDE_SPACE_FACTOR = 1.25
CENTRED_FACTOR = 1.5
HEADER_REACH_PT = 20.0
ALIGNED_PT = 1.0

_ENDS_SENTENCE = re.compile(r"(?::|\w{5}\.)$")


def start_of_header(lines: list[Line], body: int, floor: int, columns: list[Span]) -> int:
    first = body
    while first > max(floor, body - MAX_HEADER_LINES):
        line, below = lines[first - 1], lines[first]
        gap_in_lines = (below.top - line.bottom) / line.height
        is_full_header = first == body and len(line.segments) >= len(columns) > 3
        is_too_far = gap_in_lines > MAX_HEADER_GAP_IN_LINES * (1 + is_full_header)
        if is_too_far or not _may_be_header(line, below, columns):
            break
        if first < body and len(line.segments) == 1 and gap_in_lines > 1:
            break
        first -= 1
    return first


def _may_be_header(line: Line, below: Line, columns: list[Span]) -> bool:
    lead = line.segments[0]
    if line.is_caption or any(": " in segment.string for segment in line.segments):
        return False
    if any(q.unit.startswith(("dB", "mW")) for s in line.segments for q in s.field.quantities):
        return False
    if line.figure_count == 1 and line.opens_with_figure_and_unit:
        return False
    if len(line.segments) > 1:
        is_list_line = lead.string.endswith(":") or line.segments[1].string.startswith(":")
        is_heading = len(line.segments) == 2 and bool(lead.field.quantities)
        is_wordy = line.is_sentence and len(line.segments) == 2
        return not (is_list_line or is_heading or is_wordy)
    if line.is_sentence or _ENDS_SENTENCE.search(lead.string):
        return False
    is_staggered = below.top < line.bottom
    is_over_body = is_staggered or below.figure_count > 1
    if lead.x0 <= columns[0][1]:
        # At the left edge: a heading, or the section row that opens the body.
        return is_over_body
    is_title = len(lead.field.text.words) > MAX_WORDS_IN_SPANNING_HEADER + 1
    ends_in_unit = lead.string.endswith((")", "]"))
    return is_over_body or ends_in_unit or not is_title


def header_row(line: Line, columns: list[Span], language: Language) -> list[Field | None]:
    row: list[Field | None] = [None] * len(columns)
    pieces = [p for segment in line.segments for p in _split_header(segment, columns, language)]
    spans = [(piece.x0, piece.x1) for piece in pieces]
    taken = {index for span in spans for index in overlapped(span, columns)}
    for piece, span in zip(pieces, spans, strict=True):
        for index in overlapped(span, columns) or _columns_beside(span, columns, taken):
            held = row[index]
            text = piece.field.text
            row[index] = Field(text if held is None else Text.join([held.text, text], " "), [])
    return row


def _columns_beside(span: Span, columns: list[Span], taken: set[int]) -> list[int]:
    """The column of a header that stands over no figure, or the two that it is centred on."""
    reach = 2 * (span[1] - span[0]) + HEADER_REACH_PT
    near = sorted(
        (distance(span, column), index)
        for index, column in enumerate(columns)
        if index not in taken and distance(span, column) < reach
    )
    near = [
        (d, i) for d, i in near if not taken & set(overlapped(_hull(span, columns[i]), columns))
    ]
    count = 2 if len(near) > 1 and _is_centred_on(near[0], near[1]) else 1
    return [index for _, index in near[:count]]


def _is_centred_on(nearest: tuple[float, int], second: tuple[float, int]) -> bool:
    """Each is a column's distance from the header, and its index."""
    is_about_as_near = second[0] < CENTRED_FACTOR * (nearest[0] + ALIGNED_PT)
    return is_about_as_near and abs(nearest[1] - second[1]) == 1


def _hull(first: Span, second: Span) -> Span:
    return min(first[0], second[0]), max(first[1], second[1])


def _split_header(segment: Segment, columns: list[Span], language: Language) -> list[Segment]:
    """Part the headers of neighbouring columns that are printed too close together."""
    covered = overlapped((segment.x0, segment.x1), columns)
    words = segment.field.text.words
    if len(covered) < 2 or len(words) < 2:
        return [segment]
    cuts = {_cut(words, columns[left], columns[right]) for left, right in pairwise(covered)}
    bounds = sorted(cuts | {0, len(words)})
    page = segment.field.text.page
    return [segment_of(page, words[start:end], language) for start, end in pairwise(bounds)]


def _cut(words: list[Word], left: Span, right: Span) -> int:
    """The first word of the right column's header; 0 if one header spans both columns."""
    narrowest = min(after.x0 - before.x1 for before, after in pairwise(words))
    middle = (sum(left) + sum(right)) / 4
    options = [
        (
            after.x0 - before.x1 > WIDE_SPACE_FACTOR * narrowest,
            before.text.endswith((")", "]")),
            abs(after.x0 - right[0]) < ALIGNED_PT,
            -abs(after.x0 - middle),
            index,
        )
        for index, (before, after) in enumerate(pairwise(words), 1)
        if after.x0 >= left[1] - ALIGNED_PT and before.x1 <= right[0] + ALIGNED_PT
    ]
    if not options:
        return 0
    *signs, _, index = max(options)
    is_long = len(words) > MAX_WORDS_IN_SPANNING_HEADER and not words[-1].text.endswith((")", "]"))
    return int(index) if any(signs) or is_long else 0
