"""Blocks set on a page in a monospaced face, so that every word has a box."""

from __future__ import annotations

import re
from collections.abc import Iterable
from itertools import groupby

from rfaudit_ingest.pages.model import Cell, Grid, Page, Word
from rfaudit_ingest.pages.transcription.blocks import Block, Rule
from rfaudit_ingest.pages.transcription.table import Table, TableCell
from rfaudit_warehouse.records import Box

CHARACTER_WIDTH_PT = 6.0
LINE_HEIGHT_PT = 12.0
_LEADING_PT = 1.0  # above and below a word, so that the boxes of two lines never touch
_CELL_PADDING_CHARACTERS = 2
_WORD = re.compile(r"\S+")


def lay_out(number: int, blocks: list[Block]) -> Page:
    page = Page(number, width=0, height=0, words=[])
    for block in blocks:
        if isinstance(block, Table):
            grid = _grid(block, page.height)
            page.grids.append(grid)
            page.words.extend(word for cell in grid.cells for word in cell.words)
            right, bottom = grid.box.x1, grid.box.bottom
        elif isinstance(block, Rule):
            right, bottom = block.length * CHARACTER_WIDTH_PT, page.height + 2 * _LEADING_PT
            middle = page.height + _LEADING_PT
            page.horizontal_rules.append(Box(0, middle, right, middle))
        else:
            page.words.extend(_words(block, 0, page.height))
            right, bottom = len(block) * CHARACTER_WIDTH_PT, page.height + LINE_HEIGHT_PT
        page.width, page.height = max(page.width, right), bottom
    return page


def plain_text(blocks: list[Block]) -> str:
    """The page's text, with a table row on one line and a tab between its cells."""
    lines = []
    for block in blocks:
        if isinstance(block, Table):
            for _, cells in groupby(block.cells, key=lambda cell: cell.row):
                lines.append("\t".join(cell.text for cell in cells).replace("\n", " ").rstrip())
        elif isinstance(block, str):
            lines.append(block)
    return "\n".join(lines)


def _words(line: str, left: float, top: float) -> list[Word]:
    return [
        Word(
            word[0],
            left + word.start() * CHARACTER_WIDTH_PT,
            top + _LEADING_PT,
            left + word.end() * CHARACTER_WIDTH_PT,
            top + LINE_HEIGHT_PT - _LEADING_PT,
        )
        for word in _WORD.finditer(line)
    ]


def _grid(table: Table, top: float) -> Grid:
    widths = ((cell.column, cell.column_span, _width_pt(cell)) for cell in table.cells)
    heights = ((cell.row, cell.row_span, _height_pt(cell)) for cell in table.cells)
    xs = _edges(0, table.column_count, widths, CHARACTER_WIDTH_PT)
    ys = _edges(top, table.row_count, heights, LINE_HEIGHT_PT)
    cells = [_cell(cell, xs, ys) for cell in table.cells]
    return Grid(Box(0, top, xs[-1], ys[-1]), table.row_count, table.column_count, cells)


def _width_pt(cell: TableCell) -> float:
    longest = max(map(len, cell.text.split("\n")))
    return (longest + 2 * _CELL_PADDING_CHARACTERS) * CHARACTER_WIDTH_PT


def _height_pt(cell: TableCell) -> float:
    return (cell.text.count("\n") + 1) * LINE_HEIGHT_PT


def _edges(
    origin: float, count: int, needs: Iterable[tuple[int, int, float]], least_pt: float
) -> list[float]:
    """The edges of `count` columns or rows that give each (start, span, size) its room."""
    ending: list[list[tuple[int, float]]] = [[(index, least_pt)] for index in range(count)]
    for start, span, size_pt in needs:
        ending[start + span - 1].append((start, size_pt))
    edges = [origin]
    for needs_here in ending:
        edges.append(max(edges[start] + size_pt for start, size_pt in needs_here))
    return edges


def _cell(cell: TableCell, xs: list[float], ys: list[float]) -> Cell:
    right, bottom = xs[cell.column + cell.column_span], ys[cell.row + cell.row_span]
    box = Box(xs[cell.column], ys[cell.row], right, bottom)
    left = box.x0 + _CELL_PADDING_CHARACTERS * CHARACTER_WIDTH_PT
    words = [
        word
        for index, line in enumerate(cell.text.split("\n"))
        for word in _words(line, left, box.top + index * LINE_HEIGHT_PT)
    ]
    return Cell(cell.row, cell.column, box, words, cell.row_span, cell.column_span)
