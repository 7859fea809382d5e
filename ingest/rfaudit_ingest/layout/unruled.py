"""Finds tables that have no grid, from the way in which their figures line up."""

from __future__ import annotations

from dataclasses import dataclass

from rfaudit_ingest.layout.blocks import Field, Matrix, Text
from rfaudit_ingest.layout.labels import quantity_named
from rfaudit_ingest.layout.lines import Line
from rfaudit_ingest.layout.spans import Span, merged, nearest_column, overlapped
from rfaudit_ingest.layout.unruled_headers import header_row, start_of_header
from rfaudit_ingest.text.language import Language

MAX_LINES_BETWEEN_ROWS = 3
MAX_ROW_GAP_IN_LINES = 3.5
FULL_ROW_SHARE = 0.6
# A line this close to a row, in line heights, is part of it: a merged or wrapped cell.
SAME_ROW_IN_LINES = 0.95


@dataclass(slots=True)
class Candidate:
    """Lines `first` to `last` as a matrix, the header lines on top."""

    first: int
    last: int
    matrix: Matrix


def find_tables(lines: list[Line], language: Language) -> list[Candidate]:
    found: list[Candidate] = []
    index = 0
    while index < len(lines):
        if not _starts_body(lines, index, language):
            index += 1
            continue
        last = _end_of_body(lines, index, language)
        floor = found[-1].last + 1 if found else 0
        if index > floor and _nearest_row(lines[index - 1], [lines[index]]):
            index -= 1
        body = lines[index : last + 1]
        columns = _columns(body)
        first = start_of_header(lines, index, floor, columns)
        header = [header_row(line, columns, language) for line in lines[first:index]]
        found.append(Candidate(first, last, header + _body_rows(body, columns, language)))
        index = last + 1
    return found


def _starts_body(lines: list[Line], index: int, language: Language) -> bool:
    line = lines[index]
    if line.figure_count >= 2:
        return "=" not in line.segments[0].string and not line.segments[1].string.startswith("=")
    # One column of figures needs a header that names it.
    return index > 0 and _is_first_of_column(line, lines[index - 1], language)


def _is_first_of_column(line: Line, above: Line, language: Language) -> bool:
    """Whether the line has a figure, and the line above is a header that names it."""
    if not line.figure_count or above.figure_count:
        return False
    if not 1 < len(line.segments) == len(above.segments):
        return False
    lead = line.segments[0].string
    is_list_line = lead.endswith(("=", ":")) or quantity_named(lead, language.vocabulary)
    return not is_list_line and bool(quantity_named(above.segments[-1].string, language.vocabulary))


def _end_of_body(lines: list[Line], first: int, language: Language) -> int:
    last = first
    least_figures = min(2, lines[first].figure_count)
    for index in range(first + 1, len(lines)):
        line, above = lines[index], lines[index - 1]
        is_far = line.top - above.bottom > MAX_ROW_GAP_IN_LINES * line.height
        if is_far or index - last > MAX_LINES_BETWEEN_ROWS + 1:
            break
        if line.figure_count >= least_figures and len(line.segments) > 1:
            last = index
        elif line.is_sentence or line.is_caption or _is_header(line, language):
            break
        elif index == last + 1 and _trails_row(line, above, lines[first]):
            last = index
    return last


def _trails_row(line: Line, above: Line, first_row: Line) -> bool:
    """A wrapped cell, a total or a row of verdicts under the last full row."""
    if line.middle - above.middle < SAME_ROW_IN_LINES * line.height:
        return True
    if line.top - above.bottom > line.height or ":" in line.segments[0].string:
        return False
    last = line.segments[-1]
    is_aligned = any(s.x0 < last.x1 and last.x0 < s.x1 for s in first_row.segments[1:])
    return is_aligned and (len(line.segments) > 1 or last.string.startswith("("))


def _is_header(line: Line, language: Language) -> bool:
    if line.figure_count and len(line.segments) > 2:
        return False
    labels = (segment.string for segment in line.segments[1:] if not segment.field.quantities)
    return any(quantity_named(label, language.vocabulary) for label in labels)


def _full_rows(body: list[Line]) -> list[Line]:
    most = max(line.figure_count for line in body)
    return [line for line in body if line.figure_count >= FULL_ROW_SHARE * most]


def _columns(body: list[Line]) -> list[Span]:
    full = _full_rows(body)
    columns = merged(sorted((s.x0, s.x1) for line in full for s in line.segments))
    # A merged cell may be alone in its column, on a line of its own.
    extra = [
        (segment.x0, segment.x1)
        for line in body
        if line not in full and (len(line.segments) > 1 or _nearest_row(line, full))
        for segment in line.segments
        if not overlapped((segment.x0, segment.x1), columns)
    ]
    return merged(sorted(columns + extra))


def _nearest_row(line: Line, full: list[Line]) -> Line | None:
    nearest = min(full, key=lambda row: abs(row.middle - line.middle))
    return nearest if abs(nearest.middle - line.middle) < SAME_ROW_IN_LINES * line.height else None


def _body_rows(body: list[Line], columns: list[Span], language: Language) -> Matrix:
    full = _full_rows(body)
    owners: dict[Line, list[Line]] = {}
    previous: Line | None = None
    for line in body:
        owner = line if line in full else _nearest_row(line, full)
        if owner is None and previous is not None and line.segments[-1].string.startswith("("):
            owner = previous
        previous = owner or line
        owners.setdefault(previous, []).append(line)
    return [_body_row(members, columns, language) for members in owners.values()]


def _body_row(lines: list[Line], columns: list[Span], language: Language) -> list[Field | None]:
    row: list[Field | None] = [None] * len(columns)
    for line in lines:
        for segment in line.segments:
            index = nearest_column((segment.x0, segment.x1), columns)
            held = row[index]
            row[index] = (
                segment.field
                if held is None
                else Field.of(Text.join([held.text, segment.field.text], " "), language)
            )
    return row
