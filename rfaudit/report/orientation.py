"""How to turn a page so that the marked text is upright."""

from __future__ import annotations

import math
from contextlib import closing
from typing import Any, NamedTuple

import pypdfium2.raw as pdfium_c

from rfaudit.report.annotate import in_file_coordinates, sheet_of
from rfaudit_ingest.limits import ReadLimits
from rfaudit_ingest.pages.frames import Sheet, enclosing, grown
from rfaudit_ingest.pages.pdf_file import PdfPage
from rfaudit_warehouse.records import Box

CHARACTER_SEARCH_PT = 3
OCR_SURROUNDINGS_PT = 130  # takes in a few whole words, since digits also read upside down


class Orientation(NamedTuple):
    turns: int = 0  # clockwise quarter turns
    # What is then upright, in points as displayed. The letterhead, now sideways, lies outside.
    upright: Box | None = None


def orientation_in(pdf: Any, number: int, box: Box | None, limits: ReadLimits) -> Orientation:
    """Of the text in `box`: by its characters, or by OCR where it is part of a picture."""
    if box is None:
        return Orientation()
    page = pdf[number - 1]
    sheet, near = sheet_of(page), grown(box, CHARACTER_SEARCH_PT)
    if page.get_textpage().get_text_bounded(*in_file_coordinates(sheet, near)).strip():
        return orientation_at(page, box)
    from rfaudit_ingest.pages.ocr.reading import text_turns

    around = grown(box, OCR_SURROUNDINGS_PT)
    with closing(PdfPage(pdf, number)) as scan:
        return Orientation(text_turns(scan, around, limits))


def orientation_at(page: Any, box: Box | None) -> Orientation:
    """`page` is pypdfium2's. A scan has no characters, and is left as it is."""
    if box is None:
        return Orientation()
    sheet, text = sheet_of(page), page.get_textpage()
    left, bottom, right, top = in_file_coordinates(sheet, box)
    index = text.get_index(
        (left + right) / 2, (bottom + top) / 2, CHARACTER_SEARCH_PT, CHARACTER_SEARCH_PT
    )
    direction = None if index is None else _direction(text, index)
    if direction is None or direction == sheet.displayed_turns:
        return Orientation()
    alike = (
        _box_of(sheet, text, each)
        for each in range(text.count_chars())
        if _direction(text, each) == direction
    )
    return Orientation((direction - sheet.displayed_turns) % 4, enclosing((box, *alike)))


def _box_of(sheet: Sheet, text: Any, index: int) -> Box:
    left, bottom, right, top = text.get_charbox(index)
    return sheet.box(left, bottom, right, top, sheet.displayed_turns)


def _direction(text: Any, index: int) -> int | None:
    """None for the spaces and line ends that pdfium adds, which have no direction."""
    matrix = pdfium_c.FS_MATRIX()
    if pdfium_c.FPDFText_IsGenerated(text, index):
        return None
    if not pdfium_c.FPDFText_GetMatrix(text, index, matrix):
        return None
    return round(math.atan2(matrix.b, matrix.a) / (math.pi / 2)) % 4
