"""Read what a page draws besides text: rules and pictures."""

from __future__ import annotations

import ctypes
import struct
from collections.abc import Collection
from ctypes import byref
from dataclasses import dataclass, field
from functools import partial
from itertools import pairwise, repeat
from typing import Any, NamedTuple

import pypdfium2.raw as pdfium_c

from rfaudit_ingest.pages import native
from rfaudit_ingest.pages.frames import Rectangle, Sheet, new_box
from rfaudit_ingest.pages.outlines import Matrix, Point, combined, extent, outlines_of, placed
from rfaudit_ingest.pages.pdf_file import PageStore, PdfPage
from rfaudit_warehouse.records import Box

MAX_RULE_THICKNESS_PT = 3.2  # a thicker fill is shading
MIN_RULE_LENGTH_PT = 3.3
MAX_RULE_SLANT_PT = 1.0
MIN_WHITE_LEVEL = 250
MAX_PATH_SEGMENTS = 4000  # longer paths are plots
RECTANGLE_SEGMENTS = 5  # a fill with no more is plain shading
MAX_FORM_DEPTH = 12

_PATH = pdfium_c.FPDF_PAGEOBJ_PATH
_IMAGE = pdfium_c.FPDF_PAGEOBJ_IMAGE
_FORM = pdfium_c.FPDF_PAGEOBJ_FORM

# Where pdfium puts its results. Unpacking a buffer is quicker than slicing it.
_floats = (ctypes.c_float * 4)()
_F0, _F1, _F2, _F3 = (byref(_floats, 4 * index) for index in range(4))
_read_floats = partial(struct.Struct("4f").unpack_from, _floats)
_ints = (ctypes.c_int * 4)()
_I0, _I1, _I2, _I3 = (byref(_ints, 4 * index) for index in range(4))
_read_ints = partial(struct.Struct("4I").unpack_from, _ints)


@dataclass(slots=True)
class Drawing:
    """Boxes are on the page as displayed."""

    rules: list[Box] = field(default_factory=list)
    pictures: dict[Box, int] = field(default_factory=dict)  # with the bytes that each takes
    curves: list[Box] = field(default_factory=list)  # filled shapes, such as outlined letters


def read_drawing(page: PdfPage) -> Drawing:
    reader = _Reader(page.sheet)
    reader.read(_Container(native.address_of(page.raw), is_form=False), None, 0)
    boxes = page.sheet.displayed_boxes
    pictures = dict(zip(boxes(reader.pictures), reader.pictures.values(), strict=True))
    return Drawing(page.sheet.as_displayed(reader.rules), pictures, boxes(reader.curves))


class _Container(NamedTuple):
    """A page, or a form: a group of objects with a matrix of its own."""

    address: int
    is_form: bool

    def addresses(self) -> list[int]:
        handle = native.handle(self.address)
        count = native.form_object_count if self.is_form else native.page_object_count
        object_at = native.form_object if self.is_form else native.page_object
        return list(map(object_at, repeat(handle), range(count(handle))))


class _Reader:
    """Gathers the rules on the unturned page, and the rest in the file's own coordinates."""

    def __init__(self, sheet: Sheet) -> None:
        self._top_left = sheet.left, sheet.top
        self.rules: list[Box] = []
        self.pictures: dict[Rectangle, int] = {}
        self.curves: list[Rectangle] = []

    def read(self, container: _Container, matrix: Matrix | None, depth: int) -> None:
        addresses = container.addresses()
        handles = list(map(native.handle, addresses))
        paths = []
        for index, kind in enumerate(map(native.object_type, handles)):
            if kind == _PATH:
                paths.append(handles[index])
            elif kind in (_IMAGE, _FORM):
                self._read_image_or_form(addresses[index], matrix, depth)
        self._read_paths(paths, matrix)

    def _read_image_or_form(self, address: int, matrix: Matrix | None, depth: int) -> None:
        handle = native.handle(address)
        if native.object_type(handle) == _IMAGE:
            self._read_image(handle, matrix)
        elif depth < MAX_FORM_DEPTH:
            self.read(_Container(address, is_form=True), combined(handle, matrix), depth + 1)

    def _read_image(self, handle: Any, matrix: Matrix | None) -> None:
        native.object_bounds(handle, _F0, _F1, _F2, _F3)
        left, bottom, right, top = bounds = placed(_read_floats(), matrix)
        if min(right - left, top - bottom) > MAX_RULE_THICKNESS_PT:
            self.pictures[bounds] = native.image_byte_count(handle, None, 0)
        elif max(right - left, top - bottom) >= MIN_RULE_LENGTH_PT:
            self._add_rule(bounds)  # some printer drivers draw lines as images

    def _read_paths(self, paths: list[Any], matrix: Matrix | None) -> None:
        """A word processor draws each side and corner of each cell, so this loop is hot."""
        get_bounds, get_mode = native.object_bounds, native.path_draw_mode
        for handle in paths:
            get_bounds(handle, _F0, _F1, _F2, _F3)
            bounds = placed(_read_floats(), matrix) if matrix else _read_floats()
            left, bottom, right, top = bounds
            width, height = right - left, top - bottom
            if width < MIN_RULE_LENGTH_PT and height < MIN_RULE_LENGTH_PT:
                continue
            get_mode(handle, _I0, _I1)
            is_filled, is_stroked, _, _ = _read_ints()
            is_stroked = is_stroked and _is_visible(native.stroke_colour, handle)
            if not is_stroked and not (is_filled and _is_visible(native.fill_colour, handle)):
                continue
            if width <= MAX_RULE_THICKNESS_PT or height <= MAX_RULE_THICKNESS_PT:
                self._add_rule(bounds)
            elif is_stroked or native.segment_count(handle) > RECTANGLE_SEGMENTS:
                self._read_shape(matrix, handle, bounds, is_stroked)

    def _read_shape(
        self, matrix: Matrix | None, handle: Any, bounds: Rectangle, is_stroked: bool
    ) -> None:
        count = native.segment_count(handle)
        if is_stroked:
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


def _is_visible(get_colour: Any, handle: Any) -> bool:
    if not get_colour(handle, _I0, _I1, _I2, _I3):
        return True  # a pattern
    red, green, blue, alpha = _read_ints()
    is_tinted: bool = red < MIN_WHITE_LEVEL or green < MIN_WHITE_LEVEL or blue < MIN_WHITE_LEVEL
    return alpha > 0 and is_tinted


class Drawings:
    """Each page's drawing, read when it is first asked for."""

    def __init__(self, store: PageStore, numbers: Collection[int]) -> None:
        self._store, self._numbers = store, numbers
        self._read: dict[int, Drawing] = {}

    def of(self, number: int) -> Drawing:
        if number not in self._read:
            if len(self._read) >= PageStore.CAPACITY:
                del self._read[next(iter(self._read))]
            self._read[number] = read_drawing(self._store.get(number))
        return self._read[number]

    def is_letterhead(self, number: int, box: Box) -> bool:
        """Whether a neighbouring page shows the same picture in the same place."""
        size = self.of(number).pictures.get(box)
        return size is not None and any(
            self.of(other).pictures.get(box) == size
            for other in (number - 1, number + 1)
            if other in self._numbers
        )
