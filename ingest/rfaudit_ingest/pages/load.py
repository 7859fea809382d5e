"""The way in: a file's bytes to a `Document`."""

from __future__ import annotations

from rfaudit_ingest.limits import ReadLimits
from rfaudit_ingest.pages.characters import read_styles
from rfaudit_ingest.pages.drawing import read_drawing
from rfaudit_ingest.pages.glyphs import normalise
from rfaudit_ingest.pages.model import Document
from rfaudit_ingest.pages.pdf_file import open_pdf, sheet_of
from rfaudit_ingest.pages.text_layer import build_pages


def load_document(data: bytes, name: str, limits: ReadLimits) -> Document:
    """Read a PDF or a transcription. Raises `UnreadableError` with the cause."""
    if name.lower().endswith((".txt", ".md")) and not data.lstrip().startswith(b"%PDF-"):
        from rfaudit_ingest.pages.transcription import load_transcription

        return load_transcription(data, limits)
    document = Document([], [])
    with open_pdf(data, limits) as pdf:
        for number, page in enumerate(pdf, 1):
            text_page = page.get_textpage()
            text = text_page.get_text_range()
            sheet = sheet_of(page)
            document.texts.append(normalise(text).replace("\r\n", "\n"))
            styles = read_styles(text_page, text, sheet)
            document.pages += build_pages(number, sheet, styles, read_drawing(page, sheet).rules)
            page.close()
    return document
