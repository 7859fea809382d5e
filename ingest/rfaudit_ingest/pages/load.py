"""The way in: a file's bytes to a `Document`."""

from __future__ import annotations

from contextlib import closing

from rfaudit_ingest.limits import ReadLimits
from rfaudit_ingest.pages.model import Document
from rfaudit_ingest.pages.pdf_document import PdfReader
from rfaudit_ingest.pages.pdf_file import PageStore, open_pdf


def is_transcription(data: bytes, name: str) -> bool:
    return name.lower().endswith((".txt", ".md")) and not data.lstrip().startswith(b"%PDF-")


def load_document(data: bytes, name: str, limits: ReadLimits) -> Document:
    """Read a PDF or a transcription. Raises `UnreadableError` with the cause."""
    if is_transcription(data, name):
        from rfaudit_ingest.pages.transcription import load_transcription

        return load_transcription(data, limits)
    with open_pdf(data, limits) as pdf, closing(PageStore(pdf)) as store:
        return PdfReader(data, pdf, store, limits).read()
