"""Tables with one quantity to a row and one transmitter to a column."""

from __future__ import annotations

from collections import Counter
from itertools import pairwise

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
from rfaudit_ingest.pages.model import Page
from rfaudit_ingest.text.language import Language
from rfaudit_ingest.text.unit_names import split_units

LABELLED_SHARE = 0.6


def is_labelled_by_row(matrix: Matrix, language: Language) -> bool:
    rows = [fields for fields in map(distinct, matrix) if any(f.quantities for f in fields)]
    names = [_quantity_of(fields, language) for fields in rows]
    named = [name for name in names if name]
    if not named or len(named) < LABELLED_SHARE * len(rows):
        return False
    return len(set(named)) > _columns_with_units(matrix) or _is_one_labelled_row(
        rows, matrix, language
    )


def _is_one_labelled_row(rows: list[list[Field]], matrix: Matrix, language: Language) -> bool:
    if len(rows) > 1 or rows[0][0].quantities:
        return False
    if len(rows[0]) == 2:
        return True
    header, vocabulary = distinct(matrix[0]), language.vocabulary
    is_header = len(header) == len(rows[0]) and not any(field.quantities for field in header)
    return is_header and not any(quantity_named(f.text.string, vocabulary) for f in header[1:])


def _quantity_of(fields: list[Field], language: Language) -> str | None:
    figures = [field for field in fields if field.quantities]
    label = " ".join(field.text.string for field in fields[: fields.index(figures[0])])
    units = {field.quantities[0].unit for field in figures}
    shared_unit = units.pop() if len(units) == 1 and len(figures) > 1 else None
    return quantity_named(label, language.vocabulary) or shared_unit


def _columns_with_units(matrix: Matrix) -> int:
    """How strongly the rows above the figures look like an ordinary header."""
    units = set()
    for row in matrix:
        fields = distinct(row)
        if any(field.quantities for field in fields):
            break
        if len(fields) > 2:
            units |= {u for f in fields[1:] for u in split_units(f.text.string)[1] if "Hz" not in u}
    return 1 + 2 * max(0, len(units) - 1)


def split_at_repeats(matrix: Matrix) -> list[Matrix]:
    """Where the labels start again after a title row, a new table begins."""
    titles = [index for index, row in enumerate(matrix) if len(distinct(row)) == 1]
    groups = [
        matrix[start:end] for start, end in pairwise([0, *titles, len(matrix)]) if start < end
    ]
    joined = groups[:1]
    for group in groups[1:]:
        if _row_labels(group) & _row_labels(joined[-1]):
            joined.append(group)
        else:
            joined[-1] = joined[-1] + group
    return joined


def _row_labels(matrix: Matrix) -> set[str]:
    return {fields[0].text.string for fields in map(distinct, matrix) if len(fields) > 1}


def transpose(matrix: Matrix, page: Page, language: Language) -> list[Block]:
    """Empty for a list of labels and values, which reads as passages."""
    figure_rows = [row for row in matrix if any(field and field.quantities for field in row)]
    counts = Counter(
        index
        for row in figure_rows
        for index, field in enumerate(row)
        if field and field.quantities
    )
    columns = sorted(index for index, count in counts.items() if 2 * count >= len(figure_rows))
    columns = _without_repeats(columns, figure_rows)
    if len(columns) < 2 or not _are_records(figure_rows, columns):
        return []
    notes = [row for row in matrix if len(distinct(row)) == 1 and row[columns[0]] in (None, row[0])]
    lines = [row for row in matrix if row not in notes]
    others = [index for index in range(len(matrix[0])) if not columns[0] <= index <= columns[-1]]
    headers = [_label(row, others, columns[0]) for row in lines]
    rows = [Row([row[column] for row in lines]) for column in columns]
    for index, line in enumerate(lines):
        _share_lone_value(rows, index, distinct([line[column] for column in columns]))
    passages = [Passage(Text.join([f.text for f in distinct(row)], CELL_BREAK)) for row in notes]
    return [*passages, Table(page, headers, rows), *_columns_after(columns[-1], lines)]


def _columns_after(last: int, lines: Matrix) -> list[Passage]:
    """A column with few figures, such as a total under its name, reads from top to bottom."""
    passages = []
    for index in range(last + 1, len(lines[0])):
        fields = distinct([row[index] for row in lines if row[index] is not row[index - 1]])
        if any(field.quantities for field in fields) and not fields[0].quantities:
            passages.append(Passage(Text.join([field.text for field in fields], CELL_BREAK)))
    return passages


def _without_repeats(columns: list[int], rows: Matrix) -> list[int]:
    """Drop a column that only carries on the merged cells to its left."""
    return [
        column
        for column in columns
        if column - 1 not in columns
        or any(row[column] not in (None, row[column - 1]) for row in rows)
    ]


def _are_records(rows: Matrix, columns: list[int]) -> bool:
    """False for two lists side by side, or for one value in two units."""
    for row in rows:
        between = distinct(row[columns[0] : columns[-1] + 1])
        units = {field.quantities[0].unit for field in between if field.quantities} - {""}
        if len(units) > 1 and not units <= {"MHz", "GHz", "kHz"}:
            return False
    spacers = [c for c in range(columns[0], columns[-1]) if c not in columns]
    return not any(
        (field := row[column]) and not field.quantities and len(field.text.string) > 1
        for row in rows
        for column in spacers
    )


def _label(row: list[Field | None], others: list[int], first_value: int) -> list[Text]:
    """The text left of the values, and a unit on their right."""
    left = distinct([row[index] for index in others if index < first_value])
    right = distinct([row[index] for index in others if index > first_value])
    units = [field for field in right if not split_units(field.text.string)[0].strip(" ()[]")]
    return [field.text for field in left + units if not field.quantities]


def _share_lone_value(rows: list[Row], index: int, values: list[Field]) -> None:
    if len(values) != 1:
        return
    for row in rows:
        if row.fields[index] is None:
            row.fields[index] = values[0]
            row.filled.add(index)
