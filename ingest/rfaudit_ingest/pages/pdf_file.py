"""Open a PDF and its pages, with a plain reason when that fails."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import pypdfium2 as pdfium
import pypdfium2.raw as pdfium_c

from rfaudit_ingest.limits import ReadLimits, UnreadableError
from rfaudit_ingest.pages.frames import Sheet


@contextmanager
def open_pdf(data: bytes, limits: ReadLimits) -> Iterator[Any]:
    try:
        document = pdfium.PdfDocument(data)
    except pdfium.PdfiumError as error:
        raise UnreadableError(str(error)) from error
    try:
        yield document
    finally:
        document.close()


def sheet_of(page: Any) -> Sheet:
    left, bottom, right, top = page.get_bbox()
    return Sheet(left, bottom, right, top, pdfium_c.FPDFPage_GetRotation(page))
