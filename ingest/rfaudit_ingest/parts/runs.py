"""Reads each of the exhibits that one file joins, as if it had come alone."""

from __future__ import annotations

import io
from dataclasses import fields, is_dataclass, replace
from typing import Any, TypeVar

import pypdfium2.raw as pdfium_c

from rfaudit_ingest.declared import read_declarations
from rfaudit_ingest.limits import ReadLimits
from rfaudit_ingest.pages.load import load_document
from rfaudit_ingest.pages.model import Document
from rfaudit_ingest.pages.pdf_file import HEADER_WINDOW_BYTES, open_pdf
from rfaudit_ingest.reader import Read, read_document

T = TypeVar("T")


def read_run(
    document: Document, run: range, data: bytes, limits: ReadLimits, vocabulary_toml: str
) -> Read:
    """`run` is some or all of the pages of `document`. They keep their numbers in the result."""
    if len(run) < len(document.texts):
        # Which pages are worth reading, and what is a letterhead, depends on the whole file.
        data = _pdf_of(run, data, limits) or b""
        document = load_document(data, "part.pdf", limits) if data else _pages_of(run, document)
    read = read_document(document, data, vocabulary_toml)
    declarations = read_declarations(document, read.exhibit, data, limits, vocabulary_toml)
    exhibit = replace(read.exhibit, skipped=tuple(document.skipped), declarations=declarations)
    shift = run.start - 1
    pages = [replace(page, number=page.number + shift) for page in read.pages]
    return replace(read, exhibit=_shifted(exhibit, shift) if shift else exhibit, pages=pages)


def _pdf_of(run: range, data: bytes, limits: ReadLimits) -> bytes | None:
    """The other pages are deleted, since copying these would lose form fields and layers."""
    if b"%PDF-" not in data[:HEADER_WINDOW_BYTES]:
        return None
    with open_pdf(data, limits) as pdf:
        for number in range(len(pdf), 0, -1):
            if number not in run:
                pdfium_c.FPDFPage_Delete(pdf.raw, number - 1)
        if len(pdf) != len(run):  # a damaged page cannot be deleted
            return None
        cut = io.BytesIO()
        pdf.save(cut, flags=pdfium_c.FPDF_REMOVE_SECURITY)
    return cut.getvalue()


def _pages_of(run: range, document: Document) -> Document:
    shift = 1 - run.start
    return Document(
        document.texts[run.start - 1 : run.stop - 1],
        [
            replace(each, number=each.number + shift)
            for each in document.pages
            if each.number in run
        ],
        [_shifted(gap, shift) for gap in document.gaps if gap.page in run],
        [_shifted(each, shift) for each in document.overwritten if each.page in run],
        [_shifted(each, shift) for each in document.skipped if each.page in run],
    )


def _shifted(record: T, shift: int) -> T:
    """With `shift` added to each `page` in it, however deep."""
    value: Any = record

    def changed(names: list[str]) -> dict[str, Any]:
        parts = {name: getattr(value, name) for name in names}
        return {
            name: part + shift if name == "page" else _shifted(part, shift)
            for name, part in parts.items()
        }

    if is_dataclass(type(value)):
        value = replace(value, **changed([each.name for each in fields(value)]))
    elif hasattr(value, "_fields"):
        value = value._replace(**changed(value._fields))
    elif isinstance(value, tuple):
        value = tuple(_shifted(each, shift) for each in value)
    moved: T = value
    return moved
