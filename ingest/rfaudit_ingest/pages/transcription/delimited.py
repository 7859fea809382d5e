"""Tables with commas or semicolons between their cells, rewritten with tabs."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterator
from itertools import groupby

from rfaudit_ingest.pages.transcription.merges import is_figure

_MIN_SPACED_COLUMNS = 3
# Not after a word of a sentence, and no decimal comma or thousands separator.
_PLAINLY_DIVIDES = {",": re.compile(r"(?<!\d),(?! )|,(?![ \d])"), ";": re.compile(";(?! )")}
_OTHER_DIVIDER = re.compile(r"\|.*\||\d,\d+ {2,}\S|\d {2,}-?\d+,\d")
_WRAPPED_CELL = re.compile(r'(?<![^,;\n])"[^"]{1,200}"(?![^,;\n])')

Rows = list[list[str]]


def with_tabs(source: str) -> str:
    # Semicolons first: their tables have decimal commas.
    for delimiter in ";,":
        if delimiter in source:
            source = _WRAPPED_CELL.sub(lambda cell: cell[0].replace("\n", " "), source)
            source = "\n".join(_converted(source.split("\n"), delimiter))
    return source


def _converted(lines: list[str], delimiter: str) -> Iterator[str]:
    rows = [_cells(line, delimiter) for line in lines]
    kept = [index for index in range(len(rows)) if not _is_spacer(rows, index)]
    lines, rows = [lines[index] for index in kept], [rows[index] for index in kept]
    start = 0
    while start < len(lines):
        end = start + 1
        while end < len(lines) and _continues(rows[start], rows[end]):
            end += 1
        if _is_table(lines[start:end], rows[start:end], delimiter):
            yield from _tab_lines(rows[start:end])
        else:
            yield from lines[start:end]
        start = end


def _cells(line: str, delimiter: str) -> list[str]:
    is_divided = line.count(delimiter) > 2 * line.count("\t") and not _OTHER_DIVIDER.search(line)
    if not is_divided or len(line) > csv.field_size_limit():
        return [line]
    cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    return [" ".join(cell.split()) for cell in cells]


def _is_spacer(rows: Rows, index: int) -> bool:
    """An empty line between two rows that have figures in the same columns."""
    if any(map(str.strip, rows[index])) or not 0 < index < len(rows) - 1:
        return False
    above, below = (list(map(is_figure, rows[near])) for near in (index - 1, index + 1))
    return above == below and sum(above) >= _MIN_SPACED_COLUMNS


def _continues(first: list[str], row: list[str]) -> bool:
    """A row of figures may leave out its last cells. One with more has a comma in a figure."""
    is_short_row = len(row) < len(first) and sum(map(is_figure, row)) > len(first) / 2
    return len(first) > 1 and (len(row) == len(first) or is_short_row)


def _is_table(lines: list[str], rows: Rows, delimiter: str) -> bool:
    figures = [sum(map(is_figure, row)) for row in rows]
    if len(rows) < 2 or not any(figures):
        return False
    if _PLAINLY_DIVIDES[delimiter].search(lines[0].rstrip().removesuffix(delimiter)):
        return True
    width = len(rows[0])
    return width >= _MIN_SPACED_COLUMNS and not figures[0] and min(figures[1:]) >= width / 2


def _tab_lines(rows: Rows) -> Iterator[str]:
    """A spreadsheet pads its titles, sentences and narrow tables to the width of the sheet."""
    for has_columns, group in groupby(rows, key=lambda row: any(row[1:])):
        block = list(group)
        width = max(i for row in block for i, cell in enumerate(row) if cell) if has_columns else 0
        yield from ("\t".join(row[: width + 1]) for row in block)
