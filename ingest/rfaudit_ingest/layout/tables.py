"""Works out what a matrix of fields is: tables with headers, a transposed table, or a list."""

from __future__ import annotations

from rfaudit_ingest.layout.blocks import (
    CELL_BREAK,
    Block,
    Field,
    Matrix,
    Passage,
    Row,
    Table,
    Text,
    distinct,
)
from rfaudit_ingest.layout.labels import quantity_named
from rfaudit_ingest.layout.transposed import is_labelled_by_row, split_at_repeats, transpose
from rfaudit_ingest.pages.model import Page
from rfaudit_ingest.text.language import Language
from rfaudit_ingest.text.quantities import FREQUENCY_UNITS

MIN_FIGURES_WITHOUT_HEADER = 3

Fields = list[Field | None]


def blocks_of(
    matrix: Matrix, page: Page, previous: Table | None, language: Language
) -> list[Block]:
    """`previous` is the last table before this one, whose header a continuation borrows."""
    blocks: list[Block] = []
    for part in _split_at_headers(matrix, language):
        if is_labelled_by_row(part, language):
            for group in split_at_repeats(part):
                blocks += transpose(group, page, language) or as_passages(group)
        else:
            blocks += _upright(part, page, previous, language)
    return blocks


def as_passages(matrix: Matrix) -> list[Block]:
    return [
        Passage(Text.join([field.text for field in fields], CELL_BREAK))
        for row in matrix
        if (fields := distinct(row))
    ]


def _figure_count(row: Fields) -> int:
    return len({field for field in row if field and field.quantities})


def _is_header_row(row: Fields, language: Language) -> bool:
    fields = distinct(row)
    named = [
        f for f in fields if not f.quantities and quantity_named(f.text.string, language.vocabulary)
    ]
    return len(named) >= 2 and len(named) > _figure_count(row) and not _is_list_row(fields, named)


def _is_list_row(fields: list[Field], named: list[Field]) -> bool:
    """Label, value, and perhaps a unit or a second pair."""
    return fields[0] in named and any(field.quantities for field in fields[1:4])


def _split_at_headers(matrix: Matrix, language: Language) -> list[Matrix]:
    """One grid may hold a list and several tables, each under its own header."""
    parts: list[Matrix] = [[]]
    has_figures = False
    for row in matrix:
        if has_figures and _is_header_row(row, language):
            parts.append([])
            has_figures = False
        has_figures = has_figures or (_figure_count(row) > 0 and not _is_header_row(row, language))
        parts[-1].append(row)
    return parts


def _header_depth(matrix: Matrix, language: Language) -> int:
    for index, row in enumerate(matrix):
        figures = [field for field in distinct(row) if field.quantities]
        if not figures or _is_header_row(row, language):
            continue
        if not _heads_channels(figures, matrix[index + 1 : index + 2]):
            return index
    return len(matrix)


def _heads_channels(figures: list[Field], next_rows: Matrix) -> bool:
    """Whether these are frequencies that head the columns of the next row, which has none."""
    if len(figures) < 2 or not next_rows:
        return False
    below = (quantity for field in distinct(next_rows[0]) for quantity in field.quantities)
    are_frequencies = all(field.quantities[0].unit in FREQUENCY_UNITS for field in figures)
    return are_frequencies and not any(quantity.unit in FREQUENCY_UNITS for quantity in below)


def _upright(matrix: Matrix, page: Page, previous: Table | None, language: Language) -> list[Block]:
    depth = _header_depth(matrix, language)
    top = [row for row in matrix[:depth] if len(distinct(row)) > 1 or not _is_full_width(row)]
    headers = [[field.text for field in distinct(column)] for column in zip(*top, strict=True)]
    named = sum(1 for texts in headers if quantity_named(header_string(texts), language.vocabulary))
    body = [row for row in matrix[:depth] if row not in top] + matrix[depth:]
    widest = max(map(_figure_count, matrix))
    if depth == len(matrix):
        # A header alone at the foot of a page is kept for the rows on the next.
        is_header = any(_is_header_row(row, language) for row in matrix)
        return as_passages(matrix) + ([Table(page, headers, [])] if is_header else [])
    has_channel_columns = any(_figure_count(row) > 1 for row in top)
    if (named or has_channel_columns) and not _is_description(matrix, depth):
        return _table_with_notes(page, headers, body)
    if previous is not None and widest > 1 and _continues(previous, matrix[depth:], page):
        return as_passages(top) + _table_with_notes(page, previous.headers, body)
    if widest >= MIN_FIGURES_WITHOUT_HEADER:
        return [*as_passages(matrix), Table(page, [[] for _ in matrix[0]], _rows(matrix[depth:]))]
    return as_passages(matrix)


def _is_description(matrix: Matrix, depth: int) -> bool:
    """A two-column list of product details, some of which happen to be figures."""
    return max(len(distinct(row)) for row in matrix) <= 2 and (
        depth > 2
        or any(not _figure_count(row) and len(distinct(row)) == 2 for row in matrix[depth:])
    )


def header_string(texts: list[Text]) -> str:
    return " ".join([text.string for text in texts])


def _is_full_width(row: Fields) -> bool:
    return row[0] is not None and len(distinct(row)) == 1 and (row[-1] is row[0] or len(row) == 1)


def _continues(previous: Table, body: Matrix, page: Page) -> bool:
    if len(previous.headers) != len(body[0]) or page.number - previous.page.number > 1:
        return False
    if not previous.rows:
        return True

    def figure_columns(rows: Matrix) -> set[int]:
        return {index for row in rows for index, f in enumerate(row) if f and f.quantities}

    ours, theirs = figure_columns(body), figure_columns([row.fields for row in previous.rows])
    return len(ours ^ theirs) <= 1


def _table_with_notes(page: Page, headers: list[list[Text]], body: Matrix) -> list[Block]:
    """Full-width rows are also read as passages: they may hold a note, an input or a sum."""
    rows = _rows(body)
    first = next((i for i, row in enumerate(body) if _figure_count(row)), 0)
    notes = [row for row in body[first:] if not _is_record(row)]
    return [*as_passages(body[:first]), Table(page, headers, rows), *as_passages(notes)]


def _is_record(row: Fields) -> bool:
    field_count = len(distinct(row))
    return field_count > 2 or (field_count == 2 and _figure_count(row) > 0)


def _rows(body: Matrix) -> list[Row]:
    rows = []
    section = None
    for fields in body:
        if _is_record(fields):
            rows.append(Row(list(fields), section))
        elif found := distinct(fields):
            section = found[0].text
    for column in range(len(body[0]) if rows else 0):
        _fill_blanks(rows, column)
    return rows


def _fill_blanks(rows: list[Row], column: int) -> None:
    """A merged cell without rules is printed once: on its first row, or in the middle."""
    printed = [index for index, row in enumerate(rows) if row.fields[column] is not None]
    if not printed or len(printed) == len(rows):
        return
    is_centred = printed[0] > 0
    start = 0
    for index, following in zip(printed, [*printed[1:], len(rows)], strict=True):
        is_last = following == len(rows)
        end = min(following, 2 * index - start + 1) if is_centred and not is_last else following
        for row in rows[start:end]:
            if row.fields[column] is None:
                row.fields[column] = rows[index].fields[column]
                row.filled.add(column)
        start = end
