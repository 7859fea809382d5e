"""Make a page's comments and form fields part of its content, as a viewer shows them."""

from __future__ import annotations

import ctypes
import re
from collections.abc import Iterator
from contextlib import closing, contextmanager
from typing import Any, NamedTuple

import pypdfium2 as pdfium
import pypdfium2.raw as pdfium_c

from rfaudit_ingest.pages import native
from rfaudit_ingest.pages.frames import Rectangle

# These neither show text nor hide any. A sticky note's icon can be moved aside.
ASIDES = frozenset(
    getattr(pdfium_c, f"FPDF_ANNOT_{name}")
    for name in ("LINK", "TEXT", "POPUP", "FILEATTACHMENT", "UNDERLINE", "SQUIGGLY", "WATERMARK")
)
_UNSEEN = pdfium_c.FPDF_ANNOT_FLAG_HIDDEN | pdfium_c.FPDF_ANNOT_FLAG_NOVIEW
_TYPED_FIELDS = (pdfium_c.FPDF_FORMFIELD_TEXTFIELD, pdfium_c.FPDF_FORMFIELD_COMBOBOX)
_NORMAL = pdfium_c.FPDF_ANNOT_APPEARANCEMODE_NORMAL
_DRAWS_TEXT = re.compile(r"""(?:[^(\s]\s*\)|[^<\s]\s*>)[-\d.\s\]]*(?:T[jJ]|['"])|\bDo\b""")


class Entry(NamedTuple):
    """What was typed into a field or a comment, which its stored appearance may not show."""

    place: Rectangle
    text: str


def annotation_kinds(page: Any) -> set[int]:
    kinds = set()
    for index in range(native.annotation_count(page)):
        annotation = native.handle(native.annotation(page, index))
        kinds.add(native.annotation_type(annotation))
        native.close_annotation(annotation)
    return kinds


def flatten(pdf: Any, page: Any) -> list[Entry]:
    """Changes the document in memory only. The page must be loaded again to show it."""
    entries = []
    with _form_environment(pdf) as form:
        for annotation in _annotations(page):
            kind = pdfium_c.FPDFAnnot_GetSubtype(annotation)
            if kind in ASIDES or pdfium_c.FPDFAnnot_GetFlags(annotation) & _UNSEEN:
                pdfium_c.FPDFAnnot_SetFlags(annotation, pdfium_c.FPDF_ANNOT_FLAG_HIDDEN)
            elif text := _typed_text(form, annotation, kind):
                place = pdfium_c.FS_RECTF()
                pdfium_c.FPDFAnnot_GetRect(annotation, place)
                xs, ys = sorted((place.left, place.right)), sorted((place.bottom, place.top))
                entries.append(Entry((xs[0], ys[0], xs[1], ys[1]), text))
                if not _DRAWS_TEXT.search(_string(pdfium_c.FPDFAnnot_GetAP, annotation, _NORMAL)):
                    pdfium_c.FPDFAnnot_SetAP(annotation, _NORMAL, None)
        # pdfium draws the missing appearances of fields here, and of comments when it renders.
        pdfium_c.FORM_OnAfterLoadPage(page, form)
        pdfium_c.FORM_OnBeforeClosePage(page, form)
    with closing(pdfium.PdfBitmap.new_native(1, 1, pdfium_c.FPDFBitmap_BGR)) as bitmap:
        pdfium_c.FPDF_RenderPageBitmap(bitmap, page, 9, 9, 1, 1, 0, pdfium_c.FPDF_ANNOT)
    pdfium_c.FPDFPage_Flatten(page, pdfium_c.FLAT_NORMALDISPLAY)
    return entries


@contextmanager
def _form_environment(pdf: Any) -> Iterator[Any]:
    """It is given no JavaScript platform, so no script in the file can run."""
    callbacks = pdfium_c.FPDF_FORMFILLINFO(version=2)
    form = pdfium_c.FPDFDOC_InitFormFillEnvironment(pdf.raw, callbacks)
    try:
        yield form
    finally:
        pdfium_c.FPDFDOC_ExitFormFillEnvironment(form)


def _annotations(page: Any) -> Iterator[Any]:
    for index in range(pdfium_c.FPDFPage_GetAnnotCount(page)):
        if annotation := pdfium_c.FPDFPage_GetAnnot(page, index):
            yield annotation
            pdfium_c.FPDFPage_CloseAnnot(annotation)


def _typed_text(form: Any, annotation: Any, kind: int) -> str:
    if kind == pdfium_c.FPDF_ANNOT_FREETEXT:
        return _string(pdfium_c.FPDFAnnot_GetStringValue, annotation, b"Contents")
    if kind != pdfium_c.FPDF_ANNOT_WIDGET:
        return ""
    field_type = pdfium_c.FPDFAnnot_GetFormFieldType(form, annotation)
    if field_type in _TYPED_FIELDS:
        return _string(pdfium_c.FPDFAnnot_GetFormFieldValue, form, annotation)
    # Joining files often loses the list of fields, and leaves the widgets.
    return _string(pdfium_c.FPDFAnnot_GetStringValue, annotation, b"V") if field_type < 0 else ""


def _string(getter: Any, *arguments: Any) -> str:
    size = getter(*arguments, None, 0)
    buffer = ctypes.create_string_buffer(size + 2)
    getter(*arguments, ctypes.cast(buffer, ctypes.POINTER(pdfium_c.FPDF_WCHAR)), size)
    return buffer.raw.decode("utf-16-le", "replace").rstrip("\0").strip()
