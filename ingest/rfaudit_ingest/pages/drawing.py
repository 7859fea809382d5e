"""Read what a page draws besides text: rules, pictures and whatever may hide the text."""

from __future__ import annotations

import ctypes
import math
import re
import struct
from collections.abc import Collection
from ctypes import byref
from dataclasses import dataclass, field
from functools import partial
from itertools import pairwise, repeat
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

import pypdfium2.raw as pdfium_c

from rfaudit_ingest.pages import native
from rfaudit_ingest.pages.frames import Rectangle, Sheet, new_box
from rfaudit_ingest.pages.outlines import Matrix, Point, combined, extent, outlines_of, placed
from rfaudit_ingest.pages.paint import CLIP_SLACK_PT, Colour, Paint, Patch, colour_of, is_optional
from rfaudit_ingest.pages.pdf_file import PageStore, PdfPage
from rfaudit_warehouse.records import Box

MAX_RULE_THICKNESS_PT = 3.2  # a thicker fill is shading
MIN_RULE_LENGTH_PT = 3.3
MAX_RULE_SLANT_PT = 1.0
MIN_WHITE_LEVEL = 250
MAX_PATH_SEGMENTS = 4000  # longer paths are plots
RECTANGLE_SEGMENTS = 5  # a fill with no more is plain shading
MAX_FORM_DEPTH = 12
MAX_SLASH_HEIGHT_PT = 16

# pdfium does not tell which forms are in a layer. A form is a stream, so its keys are never packed.
_OPTIONAL_CONTENT = re.compile(rb"/OC(?:\s+\d|\s*<<)")
_TEXT = pdfium_c.FPDF_PAGEOBJ_TEXT
_PATH = pdfium_c.FPDF_PAGEOBJ_PATH
_IMAGE = pdfium_c.FPDF_PAGEOBJ_IMAGE
_FORM = pdfium_c.FPDF_PAGEOBJ_FORM

# Where pdfium puts its results. Unpacking a buffer is quicker than slicing it.
_floats = (ctypes.c_float * 4)()
_F0, _F1, _F2, _F3 = (byref(_floats, 4 * index) for index in range(4))
_read_floats = partial(struct.Struct("4f").unpack_from, _floats)
_fill_mode, _stroke_mode = ctypes.c_int(), ctypes.c_int()
_MODES = byref(_fill_mode), byref(_stroke_mode)


@dataclass(slots=True)
class Drawing:
    """Boxes are on the page as displayed."""

    rules: list[Box] = field(default_factory=list)
    pictures: dict[Box, int] = field(default_factory=dict)  # with the bytes that each takes
    curves: list[Box] = field(default_factory=list)  # filled shapes, such as outlined letters
    slashes: list[Box] = field(default_factory=list)  # short slanting strokes
    paint: Paint = field(default_factory=Paint)  # valid while the page stays loaded


def read_drawing(page: PdfPage, has_optional_forms: bool) -> Drawing:
    reader = _Reader(page.sheet, has_optional_forms)
    reader.read(_Container(native.address_of(page.raw), depth=0), None, is_suspect=False)
    boxes = page.sheet.displayed_boxes
    pictures = dict(zip(boxes(reader.pictures), reader.pictures.values(), strict=True))
    rules = page.sheet.as_displayed(reader.rules)
    return Drawing(rules, pictures, boxes(reader.curves), boxes(reader.slashes), reader.paint)


class _Container(NamedTuple):
    """A page, or a form: a group of objects with a matrix of its own."""

    address: int
    depth: int  # 0 for the page

    def addresses(self) -> list[int]:
        handle = native.handle(self.address)
        count = native.form_object_count if self.depth else native.page_object_count
        object_at = native.form_object if self.depth else native.page_object
        return list(map(object_at, repeat(handle), range(count(handle))))


class _Reader:
    """Gathers the rules on the unturned page, and the rest in the file's own coordinates."""

    def __init__(self, sheet: Sheet, has_optional_forms: bool) -> None:
        self._top_left = sheet.left, sheet.top
        self._has_optional_forms = has_optional_forms
        self._order = 0
        self.rules: list[Box] = []
        self.pictures: dict[Rectangle, int] = {}
        self.curves: list[Rectangle] = []
        self.slashes: list[Rectangle] = []
        self.paint = Paint()

    def read(self, container: _Container, matrix: Matrix | None, is_suspect: bool) -> None:
        """`is_suspect` if a form around it is clipped or optional."""
        for address in container.addresses():
            handle = native.handle(address)
            kind = native.object_type(handle)
            self._order += 1
            if kind == _TEXT:
                self.paint.add_text(address, handle, self._order, matrix, is_suspect)
                continue
            native.object_bounds(handle, _F0, _F1, _F2, _F3)
            bounds = _read_floats()
            if kind == _PATH:
                self._read_path(handle, placed(bounds, matrix), matrix)
            elif kind != _FORM:
                self._read_picture(handle, placed(bounds, matrix), kind == _IMAGE)
            elif container.depth < MAX_FORM_DEPTH:
                may_hide = (
                    self._has_optional_forms
                    or is_optional(handle)
                    or self.paint.overhang_pt(handle, bounds) > CLIP_SLACK_PT
                )
                form = _Container(address, container.depth + 1)
                self.read(form, combined(handle, matrix), is_suspect or may_hide)

    def _read_picture(self, handle: Any, bounds: Rectangle, is_image: bool) -> None:
        """An image, or a gradient."""
        left, bottom, right, top = bounds
        self.paint.patches.append(Patch(self._order, bounds, None))
        if is_image and min(right - left, top - bottom) > MAX_RULE_THICKNESS_PT:
            self.pictures[bounds] = native.image_byte_count(handle, None, 0)
        elif is_image and max(right - left, top - bottom) >= MIN_RULE_LENGTH_PT:
            self._add_rule(bounds)  # some printer drivers draw lines as images

    def _read_path(self, handle: Any, bounds: Rectangle, matrix: Matrix | None) -> None:
        """A word processor draws each side and corner of each cell, so this is hot."""
        left, bottom, right, top = bounds
        width, height = right - left, top - bottom
        if width < MIN_RULE_LENGTH_PT and height < MIN_RULE_LENGTH_PT:
            return
        native.path_draw_mode(handle, *_MODES)
        is_thin = width <= MAX_RULE_THICKNESS_PT or height <= MAX_RULE_THICKNESS_PT
        is_filled = is_stroked = False
        if _fill_mode.value:
            colour = colour_of(native.fill_colour, handle)
            is_filled = _is_visible(colour)
            if not is_thin:
                self.paint.patches.append(Patch(self._order, bounds, colour))
        if _stroke_mode.value:
            colour = colour_of(native.stroke_colour, handle)
            is_stroked = _is_visible(colour)
            if not is_thin and _stroke_width_pt(handle, matrix) > MAX_RULE_THICKNESS_PT:
                self.paint.patches.append(Patch(self._order, bounds, colour))
        if is_thin and (is_filled or is_stroked):
            self._add_rule(bounds)
        elif is_stroked or (is_filled and native.segment_count(handle) > RECTANGLE_SEGMENTS):
            self._read_shape(matrix, handle, bounds, is_stroked)

    def _read_shape(
        self, matrix: Matrix | None, handle: Any, bounds: Rectangle, is_stroked: bool
    ) -> None:
        count = native.segment_count(handle)
        if is_stroked:
            if (
                count == 2
                and min(bounds[2] - bounds[0], bounds[3] - bounds[1]) < MAX_SLASH_HEIGHT_PT
            ):
                self.slashes.append(bounds)
            if count <= MAX_PATH_SEGMENTS:
                self._add_strokes(outlines_of(handle, count, matrix))
        elif outlines := outlines_of(handle, min(count, MAX_PATH_SEGMENTS), matrix, straight=True):
            self._add_fills(outlines)
        else:
            self.curves.append(bounds)

    def _add_strokes(self, outlines: list[list[Point]]) -> None:
        for outline in outlines:
            for ends in pairwise(outline):
                self._add_if_thin(ends, MAX_RULE_SLANT_PT)

    def _add_fills(self, outlines: list[list[Point]]) -> None:
        """One path may hold many thin rectangles, or a border as one rectangle inside another."""
        if len(outlines) == 2 and all(
            abs(outer - inner) <= MAX_RULE_THICKNESS_PT
            for outer, inner in zip(extent(outlines[0]), extent(outlines[1]), strict=True)
        ):
            self._add_strokes(outlines[:1])
        for outline in outlines:
            self._add_if_thin(outline, MAX_RULE_THICKNESS_PT)

    def _add_if_thin(self, points: Any, max_thickness: float) -> None:
        left, bottom, right, top = extent(points)
        thickness, length = sorted((right - left, top - bottom))
        if thickness <= max_thickness and length >= MIN_RULE_LENGTH_PT:
            self._add_rule((left, bottom, right, top))

    def _add_rule(self, bounds: Rectangle) -> None:
        (left, bottom, right, top), (x, y) = bounds, self._top_left
        self.rules.append(new_box((left - x, y - top, right - x, y - bottom)))


def _is_visible(colour: Colour | None) -> bool:
    return colour is None or (colour[3] > 0 and min(colour[:3]) < MIN_WHITE_LEVEL)


def _stroke_width_pt(handle: Any, outer: Matrix | None) -> float:
    a, b, *_ = combined(handle, outer)
    native.stroke_width(handle, _F0)
    return float(_floats[0]) * math.hypot(a, b)


class Drawings:
    """Each page's drawing, read when it is first asked for."""

    def __init__(self, data: bytes, store: PageStore, numbers: Collection[int]) -> None:
        self._store, self._numbers = store, numbers
        self._has_optional_forms = _OPTIONAL_CONTENT.search(data) is not None
        self._read: WeakKeyDictionary[PdfPage, Drawing] = WeakKeyDictionary()

    def of(self, number: int) -> Drawing:
        page = self._store.get(number)
        if page not in self._read:
            self._read[page] = read_drawing(page, self._has_optional_forms)
        return self._read[page]

    def is_letterhead(self, number: int, box: Box) -> bool:
        """Whether a neighbouring page shows the same picture in the same place."""
        size = self.of(number).pictures.get(box)
        return size is not None and any(
            self.of(other).pictures.get(box) == size
            for other in (number - 1, number + 1)
            if other in self._numbers
        )
