"""A page's tables and passages, from top to bottom."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from rfaudit_ingest.layout.blocks import Block, Matrix, Passage, Table, Text, texts_of
from rfaudit_ingest.layout.captions import with_captions_on_top
from rfaudit_ingest.layout.fractions import with_flat_fractions
from rfaudit_ingest.layout.lines import Line, find_lines
from rfaudit_ingest.layout.matrices import with_matrices_unfolded
from rfaudit_ingest.layout.panels import in_panel_order
from rfaudit_ingest.layout.passages import passages_of
from rfaudit_ingest.layout.row_numbers import without_row_numbers
from rfaudit_ingest.layout.ruled import matrix_of
from rfaudit_ingest.layout.tables import blocks_of
from rfaudit_ingest.layout.unruled import find_tables
from rfaudit_ingest.pages.model import Page
from rfaudit_ingest.text.language import Language

MatrixReader = Callable[[Matrix, Page, Table | None, Language], list[Block]]


def document_blocks(
    pages: list[Page], language: Language, read_matrix: MatrixReader = blocks_of
) -> list[Block]:
    layout = _Layout(language, read_matrix)
    for page in pages:
        layout.add_page(without_row_numbers(page))
    blocks = with_captions_on_top(with_matrices_unfolded(layout.blocks))
    return [*blocks, *_left_over(layout.words, blocks)]


def _left_over(words: list[Text], blocks: list[Block]) -> Iterator[Passage]:
    """A number that found no place in any block becomes one, so that the ledger still has it."""
    placed = {id(word) for block in blocks for text in texts_of(block) for word in text.words}
    for text in words:
        for word in text.words:
            if id(word) not in placed and any(map(str.isdigit, word.text)):
                yield Passage(Text.of(text.page, [word]))


class _Layout:
    def __init__(self, language: Language, read_matrix: MatrixReader) -> None:
        self.language, self.read_matrix = language, read_matrix
        self.blocks: list[Block] = []
        self.words: list[Text] = []  # all that the blocks were made from
        self.last_table: Table | None = None

    def add_page(self, page: Page) -> None:
        ruled = [
            (grid, matrix)
            for grid in sorted(page.grids, key=lambda grid: grid.box.top)
            if (matrix := matrix_of(grid, page, self.language))
        ]
        # A cell holds the page's own words, and an ID is far quicker to hash than their boxes.
        in_grids = {id(word) for grid, _ in ruled for cell in grid.cells for word in cell.words}
        loose = [word for word in page.words if id(word) not in in_grids] if ruled else page.words
        loose = with_flat_fractions(loose, page.horizontal_rules)
        in_cells = [word for grid, _ in ruled for cell in grid.cells for word in cell.words]
        self.words.append(Text(page, in_cells + loose, ""))
        lines = find_lines(page, loose, self.language)
        for grid, matrix in ruled:
            above = sum(1 for line in lines if line.middle < grid.box.top)
            self._add_lines(lines[:above], page)
            self._add(self._blocks_of(matrix, page))
            lines = lines[above:]
        self._add_lines(lines, page)

    def _add_lines(self, lines: list[Line], page: Page) -> None:
        for run in in_panel_order(lines, self.language):
            self._add_run(run, page)

    def _add_run(self, lines: list[Line], page: Page) -> None:
        done = 0
        for candidate in find_tables(lines, self.language):
            blocks = self._blocks_of(candidate.matrix, page)
            tables = [block for block in blocks if isinstance(block, Table)]
            if any(any(table.headers) for table in tables):
                self._add([*passages_of(lines[done : candidate.first]), *blocks])
            else:
                # Read as text; a table without a header is kept only to be accounted for.
                self._add([*passages_of(lines[done : candidate.last + 1]), *tables])
            done = candidate.last + 1
        self._add([*passages_of(lines[done:])])

    def _blocks_of(self, matrix: Matrix, page: Page) -> list[Block]:
        return self.read_matrix(matrix, page, self.last_table, self.language)

    def _add(self, blocks: list[Block]) -> None:
        self.blocks += blocks
        for block in blocks:
            if isinstance(block, Table) and _can_lend_header(block):
                self.last_table = block


def _can_lend_header(table: Table) -> bool:
    return any(table.headers) and (bool(table.rows) or len(table.headers) > 3)
