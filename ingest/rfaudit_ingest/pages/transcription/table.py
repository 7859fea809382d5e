"""A table as its markup gives it, before it has a place on a page."""

from __future__ import annotations

from dataclasses import dataclass

from rfaudit_ingest.limits import UnreadableError
from rfaudit_ingest.pages.transcription.markup import plain

MAX_CELLS = 500_000


@dataclass(slots=True)
class TableCell:
    row: int
    column: int
    text: str  # plain; may have several lines
    row_span: int = 1
    column_span: int = 1


@dataclass(slots=True)
class Table:
    row_count: int
    column_count: int
    cells: list[TableCell]  # row by row; together they cover every slot once


class CellBudget:
    """Padding and spans let a small file ask for a huge grid, so a file's slots are counted."""

    def __init__(self) -> None:
        self._left = MAX_CELLS

    def spend(self, slots: int) -> None:
        self._left -= slots
        if self._left < 0:
            raise UnreadableError(f"the file's tables have more than {MAX_CELLS:,} cells")


def cell_text(source: str) -> str:
    lines = (" ".join(line.split()) for line in plain(source).split("\n"))
    return "\n".join(line for line in lines if line)
