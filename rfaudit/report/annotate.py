"""A copy of a PDF with highlight annotations and comments."""

from __future__ import annotations

import io
from collections.abc import Sequence
from typing import Any, NamedTuple

import pypdfium2.raw as pdfium_c
from pypdf import PdfReader, PdfWriter
from pypdf.annotations import Highlight, Text
from pypdf.constants import AnnotationFlag
from pypdf.generic import (
    ArrayObject,
    DictionaryObject,
    FloatObject,
    NameObject,
    PdfObject,
    RectangleObject,
    StreamObject,
    TextStringObject,
)

from rfaudit.report.marks import Comment, Mark, MarkKind
from rfaudit_ingest.pages.frames import Sheet, turn
from rfaudit_warehouse.records import Box

AUTHOR = "rfaudit"
PADDING_PT = 1.5
LINE_WIDTH_PT = 0.8
NOTE_SIZE_PT = 20
NOTE_PITCH_PT = 26

Rectangle = tuple[float, float, float, float]  # left, bottom, right, top


class _Look(NamedTuple):
    fill: str
    outline: str
    dashes: str
    caption: str


_LOOKS = {
    MarkKind.SUBJECT: _Look("ffe296", "b22222", "[]", "Also concerns {}."),
    MarkKind.INPUT: _Look("dceafc", "1a56a0", "[3 2]", "An input to {}."),
    MarkKind.INHERITED: _Look("fff0e2", "b22222", "[1 1.5]", "Follows from {}."),
}


def annotated_copy(pdf: Any, comments: Sequence[Comment]) -> bytes:
    """`pdf` is pypdfium2's document. A comment without a box becomes a note in the margin."""
    # Through pdfium first: it mends what pypdf would refuse, decrypts a copy-restricted file, and
    # leaves the pages numbered as the reader saw them.
    mended = io.BytesIO()
    pdf.save(mended, flags=pdfium_c.FPDF_REMOVE_SECURITY)
    writer = PdfWriter(clone_from=PdfReader(mended))
    notes_on_page: dict[int, int] = {}
    for mark, texts in _texts_by_place(comments):
        number = min(max(mark.page, 1), len(pdf))
        sheet = sheet_of(pdf[number - 1])
        if mark.box:
            annotation = _highlight(writer, sheet, mark.box, _LOOKS[mark.kind])
        else:
            notes_on_page[number] = notes_on_page.get(number, 0) + 1
            annotation = _margin_note(sheet, notes_on_page[number])
        annotation[NameObject("/Contents")] = TextStringObject("\n\n".join(texts))
        writer.add_annotation(number - 1, annotation)
    copy = io.BytesIO()
    writer.write(copy)
    return copy.getvalue()


def sheet_of(page: Any) -> Sheet:
    return Sheet._make((*page.get_bbox(), page.get_rotation() // 90))


def in_file_coordinates(sheet: Sheet, displayed: Box) -> Rectangle:
    box = turn(displayed, -sheet.displayed_turns, *sheet.size(sheet.displayed_turns))
    return sheet.left + box.x0, sheet.top - box.bottom, sheet.left + box.x1, sheet.top - box.top


def _texts_by_place(comments: Sequence[Comment]) -> list[tuple[Mark, list[str]]]:
    """One annotation for a figure that several findings use, or it would be painted over."""
    places: dict[object, tuple[Mark, list[str]]] = {}
    leads = [(each.marks[0], f"{each.title}\n{each.text}") for each in comments]
    others = [
        (mark, _LOOKS[mark.kind].caption.format(each.title))
        for each in comments
        for mark in each.marks[1:]
    ]
    for index, (mark, text) in enumerate([*leads, *others]):
        place = (mark.page, mark.box) if mark.box else index
        places.setdefault(place, (mark, []))[1].append(text)
    return list(places.values())


def _highlight(writer: PdfWriter, sheet: Sheet, box: Box, look: _Look) -> DictionaryObject:
    x0, top = box.x0 - PADDING_PT, box.top - PADDING_PT
    x1, bottom = box.x1 + PADDING_PT, box.bottom + PADDING_PT
    rectangle = in_file_coordinates(sheet, Box(x0, top, x1, bottom))
    corners = [(x0, top), (x1, top), (x0, bottom), (x1, bottom)]
    points = [in_file_coordinates(sheet, Box(x, y, x, y))[:2] for x, y in corners]
    annotation = Highlight(
        rect=rectangle,
        quad_points=ArrayObject(FloatObject(value) for point in points for value in point),
        highlight_color=look.fill,
        printing=True,
        title_bar=AUTHOR,
    )
    # pypdf has no public way to add a stream, and a stream cannot be stored inline.
    appearance = writer._add_object(_appearance(rectangle, look))
    annotation[NameObject("/AP")] = _dictionary(N=appearance)
    return annotation


def _appearance(rectangle: Rectangle, look: _Look) -> StreamObject:
    """Drawn here, so that every viewer shows the same outline."""
    left, bottom, right, top = rectangle
    width, height, inset = right - left, top - bottom, LINE_WIDTH_PT / 2
    stream = StreamObject()
    stream.set_data(
        f"/Marker gs {_rgb(look.fill)} rg {_rgb(look.outline)} RG "
        f"{LINE_WIDTH_PT} w {look.dashes} 0 d "
        f"{inset} {inset} {width - 2 * inset:.2f} {height - 2 * inset:.2f} re B".encode()
    )
    marker = _dictionary(BM=NameObject("/Multiply"))
    stream.update(
        _dictionary(
            Type=NameObject("/XObject"),
            Subtype=NameObject("/Form"),
            BBox=RectangleObject((0, 0, width, height)),
            Resources=_dictionary(ExtGState=_dictionary(Marker=marker)),
        )
    )
    return stream


def _margin_note(sheet: Sheet, position: int) -> DictionaryObject:
    left, top = NOTE_PITCH_PT - NOTE_SIZE_PT, position * NOTE_PITCH_PT
    box = Box(left, top, left + NOTE_SIZE_PT, top + NOTE_SIZE_PT)
    rectangle = in_file_coordinates(sheet, box)
    return Text(rect=rectangle, text="", flags=AnnotationFlag.PRINT, title_bar=AUTHOR)


def _dictionary(**entries: PdfObject) -> DictionaryObject:
    return DictionaryObject({NameObject(f"/{key}"): value for key, value in entries.items()})


def _rgb(colour: str) -> str:
    return " ".join(f"{part / 255:.3f}" for part in bytes.fromhex(colour))
