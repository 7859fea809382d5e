"""FCC IDs in the tables in which a host lists its radio modules."""

from __future__ import annotations

import re
from collections.abc import Iterator

from rfaudit_ingest.identity.fcc_id_syntax import ids_after_label
from rfaudit_ingest.pages.model import Cell, Grid, Page

_ID_HEADING = re.compile(r"(?:\w+ )?fcc[- ]?id", re.IGNORECASE)
_MODULE_HEADING = re.compile(r"modul|radio|transmitter|technology", re.IGNORECASE)


def tabulated_module_ids(pages: list[Page]) -> Iterator[str]:
    for page in pages:
        for grid in page.grids:
            yield from _module_ids(grid)


def _module_ids(grid: Grid) -> Iterator[str]:
    headings = {cell.column: _text(cell) for cell in grid.cells if cell.row == 0}
    columns = {column for column, text in headings.items() if _ID_HEADING.match(text)}
    if columns and any(map(_MODULE_HEADING.search, headings.values())):
        for cell in grid.cells:
            if cell.row and cell.column in columns:
                yield from filter(_looks_coded, ids_after_label(_text(cell), 0))


def _looks_coded(fcc_id: str) -> bool:
    return not fcc_id.isalpha()


def _text(cell: Cell) -> str:
    return " ".join(word.text for word in cell.words)
