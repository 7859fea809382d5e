"""Turns a page's grid into a matrix of fields."""

from __future__ import annotations

from rfaudit_ingest.layout.blocks import Field, Matrix, Text, distinct, starts_as_label
from rfaudit_ingest.layout.lines import COLUMN_GAP_IN_CHARACTERS, words_by_line
from rfaudit_ingest.pages.model import Grid, Page, Word
from rfaudit_ingest.text.language import Language

MIN_FIGURES_IN_HIDDEN_COLUMNS = 3
MIN_STACKS_OF_FIGURES = 2


def matrix_of(grid: Grid, page: Page, language: Language) -> Matrix | None:
    """None where the rules only frame text, or leave the columns of a table undrawn."""
    if grid.column_count < 2:
        return None
    matrix: Matrix = [[None] * grid.column_count for _ in range(grid.row_count)]
    for cell in grid.cells:
        if not cell.words:
            continue
        if _hides_columns(cell.words):
            return None
        field = Field.of(Text.of(page, cell.words), language)
        if cell.row_span == cell.column_span == 1:
            matrix[cell.row][cell.column] = field
            continue
        for row in matrix[cell.row : cell.row + cell.row_span]:
            row[cell.column : cell.column + cell.column_span] = [field] * cell.column_span
    return [split for row in matrix if any(row) for split in _split_stacked(row, language)]


def _hides_columns(words: list[Word]) -> bool:
    if len(words) < MIN_FIGURES_IN_HIDDEN_COLUMNS:
        return False
    return sum(map(_are_figures_apart, words, words[1:])) >= MIN_FIGURES_IN_HIDDEN_COLUMNS - 1


def _are_figures_apart(left: Word, right: Word) -> bool:
    if not (right.text[-1].isdigit() and left.text[-1].isdigit()):
        return False
    return right.x0 - left.x1 > COLUMN_GAP_IN_CHARACTERS * (right.x1 - right.x0) / len(right.text)


def _split_stacked(row: list[Field | None], language: Language) -> Matrix:
    """Several records may share one ruled row, one under the other."""
    tall = [f for f in distinct(row) if f.text.words[0].bottom < f.text.words[-1].bottom]
    if sum(map(_may_be_stack_of_figures, tall)) < MIN_STACKS_OF_FIGURES:
        return [row]
    stacks = {
        field: [Field.of(Text.of(field.text.page, line), language) for line in lines]
        for field in tall
        if len(lines := words_by_line(field.text.words)) > 1
    }
    depths = [len(stack) for stack in stacks.values() if _is_stack_of_figures(stack)]
    if len(depths) < MIN_STACKS_OF_FIGURES:
        return [row]
    depth = max(depths)
    guide = next(s for s in stacks.values() if len(s) == depth and _is_stack_of_figures(s))
    return [[_part_at(field, stacks, line) for field in row] for line in guide]


def _may_be_stack_of_figures(field: Field) -> bool:
    string = field.text.string
    return not starts_as_label(string) and any(map(str.isdigit, string))


def _is_stack_of_figures(stack: list[Field]) -> bool:
    units = {part.quantities[0].unit if part.quantities else None for part in stack}
    is_continued = any(
        part.text.string[0] in "(±~" or part.text.string[-1] in "-~–/" for part in stack
    )
    return len(units) == 1 and None not in units and not is_continued


def _part_at(field: Field | None, stacks: dict[Field, list[Field]], line: Field) -> Field | None:
    if field not in stacks:
        return field
    bottom = line.text.words[0].bottom
    return min(stacks[field], key=lambda part: abs(part.text.words[0].bottom - bottom))
