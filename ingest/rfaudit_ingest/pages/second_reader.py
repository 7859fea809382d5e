"""camelot's opinion of a page's tables, for pages that the main path could not account for."""

from __future__ import annotations

import io
from dataclasses import replace
from typing import Any

from rfaudit_ingest.pages.frames import area, clipped
from rfaudit_ingest.pages.grids import find_grids
from rfaudit_ingest.pages.model import Grid, Page
from rfaudit_ingest.pages.quiet import silenced
from rfaudit_ingest.pages.rules import merge_rules
from rfaudit_warehouse.records import Box

# Lattice finds rules in a rendering, however they were drawn; stream goes by alignment.
_FLAVORS = ("lattice", "stream")
MAX_SIZE_DIFFERENCE_PT = 2
MAX_SIDE_PT = 2400  # camelot renders the page at 300 dpi


def reread_tables(data: bytes, page: Page) -> Page | None:
    """`page` with camelot's grids over its own words; None if camelot adds nothing."""
    if b"%PDF-" not in data[:1024] or max(page.width, page.height) > MAX_SIDE_PT:
        return None
    if not page.words or all(word.is_ocr for word in page.words):
        return None
    for flavor in _FLAVORS:
        grids = [
            grid
            for table in _tables(data, page.number, flavor)
            for grid in _grids(table, page, all_ruled=flavor == "stream")
        ]
        if flavor == "stream":  # it knows nothing of merged cells, so keep the ruled tables
            grids = [grid for grid in grids if not _overlaps(grid, page.grids)]
        changed = [grid for grid in grids if _contents(grid) not in map(_contents, page.grids)]
        if changed:
            kept = [grid for grid in page.grids if not _overlaps(grid, changed)]
            return replace(page, grids=sorted(kept + changed, key=lambda grid: grid.box.top))
    return None


def _tables(data: bytes, number: int, flavor: str) -> list[Any]:
    with silenced("camelot", "playa"):
        from camelot.io import read_pdf

        try:
            # A stream of bytes, because camelot would download a string that looks like a URL.
            return list(read_pdf(io.BytesIO(data), pages=str(number), flavor=flavor))
        except Exception:  # it refuses copy-restricted files, and raises all kinds on odd ones
            return []


def _grids(table: Any, page: Page, *, all_ruled: bool) -> list[Grid]:
    """camelot's cell borders, whose y runs upwards, as rules in the page's frame."""
    width, height = table.pdf_size
    if abs(width - page.width) > MAX_SIZE_DIFFERENCE_PT or (
        abs(height - page.height) > MAX_SIZE_DIFFERENCE_PT
    ):
        return []  # camelot turned or cropped the page differently
    rules = []
    for row in table.cells:
        for cell in row:
            x0, top, x1, bottom = cell.x1, height - cell.y2, cell.x2, height - cell.y1
            sides = (
                (cell.left, Box(x0, top, x0, bottom)),
                (cell.right, Box(x1, top, x1, bottom)),
                (cell.top, Box(x0, top, x1, top)),
                (cell.bottom, Box(x0, bottom, x1, bottom)),
            )
            rules += [side for is_drawn, side in sides if is_drawn or all_ruled]
    grids = find_grids(merge_rules(rules), page.words, page.height)
    return [grid for grid in grids if grid.row_count > 1 and grid.column_count > 1]


def _contents(grid: Grid) -> list[list[str]]:
    return [[word.text for word in cell.words] for cell in grid.cells if cell.words]


def _overlaps(grid: Grid, others: list[Grid]) -> bool:
    return any(area(clipped(grid.box, other.box)) > 0 for other in others)
