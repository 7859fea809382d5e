"""Sets a calculation as a PDF, in a layout that a seed chooses."""

import io
from dataclasses import dataclass
from itertools import groupby

from reportlab.lib.pagesizes import A4, landscape
from reportlab.lib.styles import getSampleStyleSheet
from reportlab.platypus import PageBreak, Paragraph, SimpleDocTemplate, Spacer, Table

from tests.reader.random_figures import Column

RULES = {
    "full": [("GRID", (0, 0), (-1, -1), 0.5, "black")],
    "horizontal": [
        ("LINEABOVE", (0, 0), (-1, 0), 0.5, "black"),
        ("LINEBELOW", (0, 0), (-1, -1), 0.5, "black"),
    ],
    "none": [],
}
HEADERS = ("{label}\n({unit})", "{label} ({unit})", "{label}\n[{unit}]")
MAX_HEADER_LINE = 14


@dataclass(frozen=True)
class Layout:
    rules: str
    header: str
    align: str
    font: str
    is_shuffled: bool
    has_verdict: bool
    is_transposed: bool
    is_merged: bool  # equal neighbours in a column share a cell
    break_after: int | None  # rows on the first page
    repeats_header: bool


def choose_layout(rng):
    rules = rng.choice(list(RULES))
    is_transposed = rng.random() < 0.25
    return Layout(
        rules=rules,
        header=rng.choice(HEADERS),
        align=rng.choice(["LEFT", "CENTER", "RIGHT"]),
        font=rng.choice(["Helvetica", "Times-Roman"]),
        is_shuffled=rng.random() < 0.6,
        has_verdict=rng.random() < 0.5,
        is_transposed=is_transposed,
        # Only rules show how far a merged cell reaches.
        is_merged=rules == "full" and rng.random() < 0.5,
        break_after=None if is_transposed else rng.choice([None, None, 2, 3]),
        repeats_header=rng.random() < 0.5,
    )


def typeset(calculation, layout, rng):
    mode, *columns = calculation.columns
    if layout.is_shuffled:
        rng.shuffle(columns)
    columns.insert(0, mode)
    if layout.has_verdict:
        label, word = rng.choice(["Verdict", "Test Result"]), rng.choice(["Pass", "Complies"])
        columns.append(Column(label, "", [word] * len(mode.cells)))
    styles = getSampleStyleSheet()
    story = [
        Paragraph("RF Exposure Evaluation", styles["Title"]),
        Paragraph("FCC ID: 2ZZRL-T1", styles["Normal"]),
        Paragraph(calculation.introduction, styles["Normal"]),
        Spacer(0, 14),
        *_tables(columns, layout),
        Spacer(0, 14),
        Paragraph("The device meets the RF exposure requirements.", styles["Normal"]),
    ]
    pdf = io.BytesIO()
    SimpleDocTemplate(pdf, pagesize=landscape(A4), invariant=True).build(story)
    return pdf.getvalue()


def _header(column, layout):
    label = column.label
    if len(label) > MAX_HEADER_LINE and not layout.is_transposed:
        first, _, last = label.rpartition(" ")
        label = f"{first}\n{last}"
    text = layout.header.format(label=label, unit=column.unit) if column.unit else label
    return text.replace("\n", " ") if layout.is_transposed else text


def _tables(columns, layout):
    header = [_header(column, layout) for column in columns]
    rows = [list(row) for row in zip(*(column.cells for column in columns), strict=True)]
    whole = _table(header, rows, layout)
    if layout.break_after is None:
        return [whole]
    # Both parts keep the columns of the whole table, as they do in a word processor.
    whole.wrap(*landscape(A4))
    widths = whole._colWidths
    first, rest = rows[: layout.break_after], rows[layout.break_after :]
    return [
        _table(header, first, layout, widths),
        PageBreak(),
        _table(header if layout.repeats_header else None, rest, layout, widths),
    ]


def _table(header, rows, layout, widths=None):
    matrix = [list(row) for row in ([header, *rows] if header else rows)]
    spans = _merge(matrix, first_row=1 if header else 0) if layout.is_merged else []
    if layout.is_transposed:
        matrix = [list(line) for line in zip(*matrix, strict=True)]
        spans = [(start[::-1], end[::-1]) for start, end in spans]
    style = [
        *RULES[layout.rules],
        *(("SPAN", start, end) for start, end in spans),
        ("FONT", (0, 0), (-1, -1), layout.font, 8),
        ("ALIGN", (0, 0), (-1, -1), layout.align),
        ("VALIGN", (0, 0), (-1, -1), "MIDDLE"),
    ]
    return Table(matrix, colWidths=widths, style=style)


def _merge(matrix, first_row):
    """Blanks all but the first of equal cells, and returns each run's (column, row) ends."""
    spans = []
    for column in range(len(matrix[0])):
        top = first_row
        for _, run in groupby([row[column] for row in matrix[first_row:]]):
            bottom = top + len(list(run)) - 1
            for row in matrix[top + 1 : bottom + 1]:
                row[column] = ""
            if bottom > top:
                spans.append(((column, top), (column, bottom)))
            top = bottom + 1
    return spans
