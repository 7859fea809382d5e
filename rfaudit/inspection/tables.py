"""The lines of a page's tables: as ruled, or as the reader inferred them from the columns."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise

from rfaudit.inspection.model import Point, SeenTable, Segment
from rfaudit_ingest.layout.blocks import Table, Text
from rfaudit_ingest.layout.page_blocks import document_blocks
from rfaudit_ingest.pages.frames import box_of, enclosing, grown, holds_centre
from rfaudit_ingest.pages.model import Page
from rfaudit_ingest.text.language import Language
from rfaudit_warehouse.records import Box

PADDING_PT = 4.0


def tables_on(number: int, pages: list[Page], language: Language) -> tuple[SeenTable, ...]:
    """`pages` is the whole document, since a table may continue one on an earlier page."""
    found: list[SeenTable] = []

    def add(page: Page, box: Box, lines: list[Segment], size: tuple[int, int], ruled: bool) -> None:
        shown = tuple((_shown(start, page), _shown(end, page)) for start, end in lines)
        found.append(SeenTable(f"T{len(found) + 1}", ruled, *size, page.to_displayed(box), shown))

    for page in pages:
        for grid in page.grids if page.number == number else ():
            edges = dict.fromkeys(edge for cell in grid.cells for edge in _edges(cell.box))
            add(page, grid.box, list(edges), (grid.row_count, grid.column_count), True)
    for page, matrix in _unruled(number, pages, language):
        box = grown(_box([text for row in matrix for cell in row for text in cell]), PADDING_PT)
        columns = list(zip(*matrix, strict=False))
        lines = [*_edges(box), *_dividers(matrix, box), *_dividers(columns, box)]
        add(page, box, lines, (len(matrix), len(columns)), False)
    return tuple(found)


def _unruled(
    number: int, pages: list[Page], language: Language
) -> Iterator[tuple[Page, list[list[list[Text]]]]]:
    """Each table as rows of cells, its header first."""
    earlier_headers: set[Text] = set()
    for table in document_blocks(pages, language):
        if not isinstance(table, Table):
            continue
        # A continuation borrows its header, which is printed somewhere else.
        header = [[text for text in cell if text not in earlier_headers] for cell in table.headers]
        earlier_headers.update(text for cell in header for text in cell)
        body = [[[field.text] if field else [] for field in row.fields] for row in table.rows]
        matrix = [row for row in (header, *body) if any(t.words for cell in row for t in cell)]
        if table.page.number == number and matrix:
            box = _box([text for row in matrix for cell in row for text in cell])
            if not any(holds_centre(grid.box, box) for grid in table.page.grids):
                yield table.page, matrix


def _dividers(strips: Sequence[Sequence[list[Text]]], box: Box) -> Iterator[Segment]:
    """Lines between neighbouring rows, or columns. In a transposed table the two change places."""
    members = [{text for cell in strip for text in cell if text.words} for strip in strips]
    uses = Counter(text for texts in members for text in texts)
    unmerged = ([text for text in texts if uses[text] == 1] for texts in members)
    for first, second in pairwise(_box(texts) for texts in unmerged if texts):
        across = (second.x0 - first.x1) / max(1.0, first.x1 - first.x0)
        down = (second.top - first.bottom) / max(1.0, first.bottom - first.top)
        if across > down:
            x = (first.x1 + second.x0) / 2
            yield (x, box.top), (x, box.bottom)
        else:
            y = (first.bottom + second.top) / 2
            yield (box.x0, y), (box.x1, y)


def _box(texts: list[Text]) -> Box:
    return enclosing(box_of(word) for text in texts for word in text.words)


def _edges(box: Box) -> list[Segment]:
    x0, top, x1, bottom = box
    return [
        ((x0, top), (x1, top)),
        ((x0, bottom), (x1, bottom)),
        ((x0, top), (x0, bottom)),
        ((x1, top), (x1, bottom)),
    ]


def _shown(point: Point, page: Page) -> Point:
    """Point by point, so that the lines of a skewed scan lean with it."""
    box = page.to_displayed(Box(*point, *point))
    return box.x0, box.top
