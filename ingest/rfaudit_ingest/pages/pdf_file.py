"""Open a PDF and its pages, with a plain reason when that fails."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import closing, contextmanager
from typing import Any

import pypdfium2 as pdfium
import pypdfium2.raw as pdfium_c

from rfaudit_ingest.limits import OverLimitError, ReadLimits, UnreadableError
from rfaudit_ingest.pages.annotations import ASIDES, Entry, annotation_kinds, flatten
from rfaudit_ingest.pages.frames import Sheet
from rfaudit_ingest.pages.text_layer import TextLayer

HEADER_WINDOW_BYTES = 1024  # viewers accept this much before the header
_HTML_MARKS = (b"<!doctype html", b"<html", b"<head", b"<body")


class DamagedPageError(UnreadableError):
    """One page cannot be loaded, though the file opens."""


@contextmanager
def open_pdf(data: bytes, limits: ReadLimits) -> Iterator[Any]:
    """pypdfium2's document."""
    _check_is_whole_pdf(data)
    # Not through PdfDocument(data), which gives a stale error code for a file with no pages.
    raw = pdfium_c.FPDF_LoadMemDocument64(data, len(data), None)
    if not raw:
        raise UnreadableError(_why_refused(pdfium_c.FPDF_GetLastError()))
    with closing(pdfium.PdfDocument(raw)) as pdf:
        if len(pdf) < 1:
            raise UnreadableError("the PDF has no pages")
        if len(pdf) > limits.max_pages:
            raise OverLimitError(
                f"the PDF has {len(pdf):,} pages, over the limit of {limits.max_pages:,} "
                "(raise it with --max-pages)"
            )
        yield pdf


def _check_is_whole_pdf(data: bytes) -> None:
    if not data or data.isspace():
        raise UnreadableError("the file is empty")
    head = data[:HEADER_WINDOW_BYTES]
    if b"%PDF-" not in head:
        if any(mark in head.lower() for mark in _HTML_MARKS):
            raise UnreadableError("the file is an HTML page, not a PDF (a failed download?)")
        raise UnreadableError("the file is not a PDF")
    # pdfium opens some truncated files and shows the lost pages as blank.
    index_at = data.rfind(b"startxref")
    if index_at < 0:
        index_at = data.rfind(b"trailer")
    if index_at < 0 or data.find(b" obj", index_at) >= 0:
        raise UnreadableError("the PDF is truncated: its end is missing")


def _why_refused(code: int) -> str:
    if code == pdfium_c.FPDF_ERR_PASSWORD:
        return "the PDF is password-protected"
    if code == pdfium_c.FPDF_ERR_SECURITY:
        return "the PDF is encrypted with a certificate or another unsupported scheme"
    return "the PDF is corrupt"


class PdfPage:
    """One loaded page, with its form fields and comments as page content."""

    def __init__(self, pdf: Any, number: int) -> None:
        self.number = number
        self.raw = _load(pdf, number)
        kinds = annotation_kinds(self.raw)
        # These two are known only the first time that the page is loaded.
        self.has_paperclip = pdfium_c.FPDF_ANNOT_FILEATTACHMENT in kinds
        self.entries: list[Entry] = []
        if kinds - ASIDES:
            self.entries = flatten(pdf, self.raw)
            pdfium_c.FPDF_ClosePage(self.raw)
            self.raw = _load(pdf, number)
        box = pdfium_c.FS_RECTF()
        pdfium_c.FPDF_GetPageBoundingBox(self.raw, box)
        turns = pdfium_c.FPDFPage_GetRotation(self.raw)
        self.sheet = Sheet(box.left, box.bottom, box.right, box.top, turns)
        self.layer = TextLayer(self.raw, self.sheet)

    def close(self) -> None:
        self.layer.close()
        pdfium_c.FPDF_ClosePage(self.raw)


def _load(pdf: Any, number: int) -> Any:
    page = pdfium_c.FPDF_LoadPage(pdf.raw, number - 1) if 1 <= number <= len(pdf) else None
    if not page:
        raise DamagedPageError(f"page {number} of the PDF is missing or damaged")
    return page


class PageStore:
    """Keeps the pages that are likely to be needed again loaded, up to a fixed number."""

    CAPACITY = 24

    def __init__(self, pdf: Any) -> None:
        self._pdf = pdf
        self._loaded: dict[int, PdfPage] = {}

    def get(self, number: int) -> PdfPage:
        """The page stays valid until `release`, `close`, or the loading of many others."""
        if number not in self._loaded:
            if len(self._loaded) >= self.CAPACITY:
                self.release(next(iter(self._loaded)))
            self._loaded[number] = PdfPage(self._pdf, number)
        return self._loaded[number]

    def release(self, number: int) -> None:
        self._loaded.pop(number).close()

    def close(self) -> None:
        for number in list(self._loaded):
            self.release(number)
