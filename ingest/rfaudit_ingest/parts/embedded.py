"""The files inside a PDF: those in its list of attachments, as in a portfolio, and paperclips."""

from __future__ import annotations

import ctypes
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from functools import partial
from typing import Any, NamedTuple

import pypdfium2 as pdfium
import pypdfium2.raw as pdfium_c

from rfaudit_ingest.limits import ReadLimits, UnreadableError
from rfaudit_ingest.pages.pdf_file import open_pdf


class Embedded(NamedTuple):
    """It can be read only until the next one is asked for."""

    name: str
    size_bytes: Callable[[], int]
    read: Callable[[], bytes]  # raises `UnreadableError`


def embedded_files(
    data: bytes, limits: ReadLimits, paperclip_pages: Iterable[int] | None = None
) -> Iterator[Embedded]:
    """Loading a page is slow, so give `paperclip_pages` where they are known."""
    with open_pdf(data, limits) as pdf:
        for index in range(pdfium_c.FPDFDoc_GetAttachmentCount(pdf.raw)):
            yield _embedded(pdfium_c.FPDFDoc_GetAttachment(pdf.raw, index))
        for number in range(1, len(pdf) + 1) if paperclip_pages is None else paperclip_pages:
            yield from _paperclips(pdf, number)


def _paperclips(pdf: Any, number: int) -> Iterator[Embedded]:
    try:
        page = pdf[number - 1]
    except pdfium.PdfiumError:  # a damaged page is a gap already
        return
    with closing(page):
        for index in range(pdfium_c.FPDFPage_GetAnnotCount(page.raw)):
            annotation = pdfium_c.FPDFPage_GetAnnot(page.raw, index)
            try:
                if pdfium_c.FPDFAnnot_GetSubtype(annotation) == pdfium_c.FPDF_ANNOT_FILEATTACHMENT:
                    yield _embedded(pdfium_c.FPDFAnnot_GetFileAttachment(annotation))
            finally:
                pdfium_c.FPDFPage_CloseAnnot(annotation)


def _embedded(attachment: Any) -> Embedded:
    size = pdfium_c.FPDFAttachment_GetName(attachment, None, 0)
    buffer = ctypes.create_string_buffer(size + 2)
    start = ctypes.cast(buffer, ctypes.POINTER(pdfium_c.FPDF_WCHAR))
    pdfium_c.FPDFAttachment_GetName(attachment, start, size)
    name = buffer.raw.decode("utf-16-le", "replace").rstrip("\0")
    return Embedded(name, partial(_size_bytes, attachment), partial(_read, attachment))


def _size_bytes(attachment: Any) -> int:
    size = ctypes.c_ulong()
    if not pdfium_c.FPDFAttachment_GetFile(attachment, None, 0, size):
        raise UnreadableError("its content is not in the PDF")
    return size.value


def _read(attachment: Any) -> bytes:
    size = ctypes.c_ulong(_size_bytes(attachment))
    buffer = ctypes.create_string_buffer(size.value)
    pdfium_c.FPDFAttachment_GetFile(attachment, buffer, size.value, size)
    return buffer.raw
