"""Read what a page draws besides text: rules and pictures."""

from __future__ import annotations

import ctypes
from collections.abc import Collection
from ctypes import byref
from dataclasses import dataclass, field
from itertools import pairwise, repeat
from typing import Any

import pypdfium2.raw as pdfium_c

from rfaudit_ingest.pages import native
from rfaudit_ingest.pages.frames import Sheet
from rfaudit_ingest.pages.pdf_file import PageStore, PdfPage
from rfaudit_warehouse.records import Box

MAX_RULE_THICKNESS_PT = 3.2  # a thicker fill is shading
MIN_RULE_LENGTH_PT = 3.3
MAX_RULE_SLANT_PT = 1.0
MIN_WHITE_LEVEL = 250
MAX_PATH_SEGMENTS = 4000  # longer paths are plots
MAX_FORM_DEPTH = 12

_Matrix = tuple[float, ...]
_Point = tuple[float, float]

_floats = (ctypes.c_float * 6)()
_float_pointers = [byref(_floats, 4 * index) for index in range(4)]
_ints = (ctypes.c_int * 4)()
_int_pointers = [byref(_ints, 4 * index) for index in range(4)]


@dataclass(slots=True)
class Drawing:
    """Boxes are on the page as displayed."""

    rules: list[Box] = field(default_factory=list)
    pictures: dict[Box, int] = field(default_factory=dict)  # with the bytes that each takes
    curves: list[Box] = field(default_factory=list)  # filled shapes, such as outlined letters


def read_drawing(page: PdfPage) -> Drawing:
    reader = _Reader(page.sheet)
    handle = native.handle(native.address_of(page.raw))
    count = native.page_object_count(handle)
    reader.read(list(map(native.page_object, repeat(handle), range(count))), None, 0)
    return reader.drawing


class _Reader:
    def __init__(self, sheet: Sheet) -> None:
        self.sheet = sheet
        self.drawing = Drawing()

    def read(self, addresses: list[int], matrix: _Matrix | None, depth: int) -> None:
        handles = list(map(native.handle, addresses))
        for handle, kind in zip(handles, map(native.object_type, handles), strict=True):
            if kind == pdfium_c.FPDF_PAGEOBJ_PATH:
                self._read_path(handle, matrix)
            elif kind == pdfium_c.FPDF_PAGEOBJ_IMAGE:
                self._read_image(handle, matrix)
            elif kind == pdfium_c.FPDF_PAGEOBJ_FORM and depth < MAX_FORM_DEPTH:
                indices = range(native.form_object_count(handle))
                children = list(map(native.form_object, repeat(handle), indices))
                self.read(children, _combined(handle, matrix), depth + 1)

    def _box(self, left: float, bottom: float, right: float, top: float) -> Box:
        return self.sheet.box(left, bottom, right, top, self.sheet.displayed_turns)

    def _read_image(self, handle: Any, matrix: _Matrix | None) -> None:
        left, bottom, right, top = _bounds(handle, matrix)
        box = self._box(left, bottom, right, top)
        if min(right - left, top - bottom) > MAX_RULE_THICKNESS_PT:
            self.drawing.pictures[box] = native.image_byte_count(handle, None, 0)
        elif max(right - left, top - bottom) >= MIN_RULE_LENGTH_PT:
            self.drawing.rules.append(box)  # some printer drivers draw lines as images

    def _read_path(self, handle: Any, matrix: _Matrix | None) -> None:
        left, bottom, right, top = _bounds(handle, matrix)
        width, height = right - left, top - bottom
        if width < MIN_RULE_LENGTH_PT and height < MIN_RULE_LENGTH_PT:
            return
        native.path_draw_mode(handle, _int_pointers[0], _int_pointers[1])
        is_filled, is_stroked = _ints[:2]
        is_stroked = is_stroked and _is_visible(native.stroke_colour, handle)
        if width <= MAX_RULE_THICKNESS_PT or height <= MAX_RULE_THICKNESS_PT:
            if is_stroked or (is_filled and _is_visible(native.fill_colour, handle)):
                self.drawing.rules.append(self._box(left, bottom, right, top))
            return
        count = native.segment_count(handle)
        if is_stroked:
            if count <= MAX_PATH_SEGMENTS:
                self._add_strokes(_outlines(handle, count, matrix))
        elif is_filled and count > 5 and _is_visible(native.fill_colour, handle):
            outlines = _outlines(handle, min(count, MAX_PATH_SEGMENTS), matrix, straight=True)
            if outlines:
                self._add_fills(outlines)
            else:
                self.drawing.curves.append(self._box(left, bottom, right, top))

    def _add_strokes(self, outlines: list[list[_Point]]) -> None:
        for outline in outlines:
            for ends in pairwise(outline):
                self._add_if_thin(ends, MAX_RULE_SLANT_PT)

    def _add_fills(self, outlines: list[list[_Point]]) -> None:
        """One path may hold many thin rectangles, or a border as one rectangle inside another."""
        if len(outlines) == 2 and all(
            abs(outer - inner) <= MAX_RULE_THICKNESS_PT
            for outer, inner in zip(_extent(outlines[0]), _extent(outlines[1]), strict=True)
        ):
            self._add_strokes(outlines[:1])
        for outline in outlines:
            self._add_if_thin(outline, MAX_RULE_THICKNESS_PT)

    def _add_if_thin(self, points: Any, max_thickness: float) -> None:
        left, bottom, right, top = _extent(points)
        thickness, length = sorted((right - left, top - bottom))
        if thickness <= max_thickness and length >= MIN_RULE_LENGTH_PT:
            self.drawing.rules.append(self._box(left, bottom, right, top))


def _is_visible(get_colour: Any, handle: Any) -> bool:
    if not get_colour(handle, *_int_pointers):
        return True  # a pattern
    red, green, blue, alpha = _ints[:]
    return bool(alpha) and (
        red < MIN_WHITE_LEVEL or green < MIN_WHITE_LEVEL or blue < MIN_WHITE_LEVEL
    )


def _bounds(handle: Any, matrix: _Matrix | None) -> Any:
    native.object_bounds(handle, *_float_pointers)
    if matrix is None:
        return _floats[:4]
    left, bottom, right, top = _floats[:4]
    return _extent([_apply(matrix, left, bottom), _apply(matrix, right, top)])


def _extent(points: Any) -> tuple[float, float, float, float]:
    xs, ys = zip(*points, strict=True)
    return min(xs), min(ys), max(xs), max(ys)


def _apply(matrix: _Matrix, x: float, y: float) -> _Point:
    a, b, c, d, e, f = matrix
    return a * x + c * y + e, b * x + d * y + f


def _combined(handle: Any, outer: _Matrix | None) -> _Matrix:
    """The matrix from an object's own coordinates to the page's."""
    native.object_matrix(handle, _floats)
    a, b, c, d, e, f = _floats[:]
    if outer is None:
        return a, b, c, d, e, f
    linear = (*outer[:4], 0.0, 0.0)
    return (*_apply(linear, a, b), *_apply(linear, c, d), *_apply(outer, e, f))


def _outlines(
    handle: Any, count: int, outer: _Matrix | None, *, straight: bool = False
) -> list[list[_Point]]:
    """The path's stretches of straight lines; with `straight`, none if it has any curve."""
    matrix = _combined(handle, outer)
    outlines: list[list[_Point]] = []
    for index in range(count):
        segment = native.handle(native.path_segment(handle, index))
        kind = native.segment_type(segment)
        if straight and kind == pdfium_c.FPDF_SEGMENT_BEZIERTO:
            return []
        native.segment_point(segment, _float_pointers[0], _float_pointers[1])
        point = _apply(matrix, _floats[0], _floats[1])
        if outlines and kind == pdfium_c.FPDF_SEGMENT_LINETO:
            outlines[-1].append(point)
        else:
            outlines.append([point])
    return outlines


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
