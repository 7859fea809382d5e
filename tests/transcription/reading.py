from rfaudit_ingest.limits import ReadLimits
from rfaudit_ingest.pages.transcription import load_transcription


def load(text):
    return load_transcription(text.encode(), ReadLimits())


def cells(text):
    """The one table's filled cells as {(row, column): (text, row span, column span)}."""
    (grid,) = load(text).pages[0].grids
    return {
        (cell.row, cell.column): (
            " ".join(word.text for word in cell.words),
            cell.row_span,
            cell.column_span,
        )
        for cell in grid.cells
        if cell.words
    }
