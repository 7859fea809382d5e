"""Tables written a row to a line, with tabs or pipes between the cells."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import groupby

from rfaudit_ingest.pages.transcription.merges import infer_table, is_figure
from rfaudit_ingest.pages.transcription.table import CellBudget, Table, cell_text

_MAX_SECTION_ROW_CHARACTERS = 80
_LIST_MARKER = re.compile(r"[-*•·o]|\(?\w{1,2}[.)]")
_BORDER = re.compile(r"(?=.*[|+])(?=.*(?:--|==|\| ?:?-:? ?\| ?:?-))[-=+|: \t]+")
_ALIGNMENT_ROW = re.compile(r"[-=+|: \t]+")
# An escaped bar, or one in a formula such as $|E|^2$, divides nothing.
_BAR_OR_SKIPPED = re.compile(r"\\\||\$(?=\S)[^$ ]*\$|(\|)")


def split_text_tables(lines: list[str], budget: CellBudget) -> Iterator[str | Table]:
    """The tables, and the lines that belong to none."""
    others: list[str] = []
    for has_bar, group in groupby(lines, key=lambda line: "|" in line or _is_border(line)):
        run = list(group)
        if has_bar and _is_pipe_table(run):
            yield from _split_tab_tables(others, budget)
            yield from _pipe_table(run, budget)
            others = []
        else:
            others.extend(run)
    yield from _split_tab_tables(others, budget)


def _split_tab_tables(lines: list[str], budget: CellBudget) -> Iterator[str | Table]:
    position = 0
    for is_row, group in groupby(_is_tab_row(lines, index) for index in range(len(lines))):
        run = lines[position : position + len(list(group))]
        position += len(run)
        rows = [[cell_text(cell) for cell in line.split("\t")] for line in run] if is_row else []
        if len(rows) > 1 and not all(map(_is_indented_text, rows)):
            yield infer_table(_without_alignment_tabs(rows), budget)
        else:
            yield from run


def _is_border(line: str) -> bool:
    return _BORDER.fullmatch(line) is not None


def _is_pipe_table(lines: list[str]) -> bool:
    if len(lines) < 2:
        return False
    if any(map(_is_border, lines)):
        return True
    if all(line.lstrip().startswith("|") and line.rstrip().endswith("|") for line in lines):
        return True
    counts = {line.count(" | ") for line in lines}
    return len(counts) == 1 and counts != {0}


def _pipe_table(lines: list[str], budget: CellBudget) -> Iterator[Table]:
    rows = [_pipe_cells(line) for line in lines if not _ALIGNMENT_ROW.fullmatch(line)]
    if rows := [row for row in rows if any(row)]:
        yield infer_table(rows, budget)


def _pipe_cells(line: str) -> list[str]:
    line = line.strip()
    bars = [match.start() for match in _BAR_OR_SKIPPED.finditer(line) if match[1]]
    starts, ends = [0, *(bar + 1 for bar in bars)], [*bars, len(line)]
    cells = [line[start:end] for start, end in zip(starts, ends, strict=True)]
    first = 0 if cells[0] else 1
    last = len(cells) if cells[-1] else -1
    return [cell_text(cell) for cell in cells[first:last]]


def _is_tab_row(lines: list[str], index: int) -> bool:
    line = lines[index]
    if not line.strip():
        return False
    if "\t" in line:
        return True
    # A section row whose trailing tabs an editor has trimmed.
    if not 0 < index < len(lines) - 1 or len(line) > _MAX_SECTION_ROW_CHARACTERS:
        return False
    following = lines[index + 1].split("\t")
    return "\t" in lines[index - 1].strip() and sum(map(is_figure, following)) > 1


def _is_indented_text(row: list[str]) -> bool:
    """True where tabs only indent a paragraph or follow a bullet."""
    filled = [cell for cell in row if cell]
    return len(filled) < 2 or (len(filled) == 2 and bool(_LIST_MARKER.fullmatch(filled[0])))


def _without_alignment_tabs(rows: list[list[str]]) -> list[list[str]]:
    """A typist presses Tab until the columns line up, so a run of tabs is then one divider."""
    filled = [[cell for cell in row if cell] for row in rows]
    is_ragged = len({len(row) for row in rows}) > 1
    is_even_without_blanks = len({len(row) for row in filled}) == 1
    has_one_indent = len({bool(row[0]) for row in rows}) == 1
    return filled if is_ragged and is_even_without_blanks and has_one_indent else rows
