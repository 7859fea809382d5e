"""Where a drawn object lies on its page, through the matrices of the forms around it."""

from __future__ import annotations

import ctypes
from typing import Any

import pypdfium2.raw as pdfium_c

from rfaudit_ingest.pages import native
from rfaudit_ingest.pages.frames import Rectangle

Matrix = tuple[float, ...]
Point = tuple[float, float]

# Where pdfium puts a matrix or a point.
_floats = (ctypes.c_float * 6)()
_X, _Y = ctypes.byref(_floats), ctypes.byref(_floats, 4)


def placed(bounds: Rectangle, matrix: Matrix | None) -> Rectangle:
    if matrix is None:
        return bounds
    left, bottom, right, top = bounds
    return extent([_apply(matrix, left, bottom), _apply(matrix, right, top)])


def extent(points: Any) -> Rectangle:
    xs, ys = zip(*points, strict=True)
    return min(xs), min(ys), max(xs), max(ys)


def _apply(matrix: Matrix, x: float, y: float) -> Point:
    a, b, c, d, e, f = matrix
    return a * x + c * y + e, b * x + d * y + f


def combined(handle: Any, outer: Matrix | None) -> Matrix:
    """The matrix from an object's own coordinates to the page's."""
    native.object_matrix(handle, _floats)
    a, b, c, d, e, f = _floats[:]
    if outer is None:
        return a, b, c, d, e, f
    linear = (*outer[:4], 0.0, 0.0)
    return (*_apply(linear, a, b), *_apply(linear, c, d), *_apply(outer, e, f))


def outlines_of(
    handle: Any, count: int, outer: Matrix | None, *, straight: bool = False
) -> list[list[Point]]:
    """The path's stretches of straight lines; with `straight`, none if it has any curve."""
    matrix = combined(handle, outer)
    outlines: list[list[Point]] = []
    for index in range(count):
        segment = native.handle(native.path_segment(handle, index))
        kind = native.segment_type(segment)
        if straight and kind == pdfium_c.FPDF_SEGMENT_BEZIERTO:
            return []
        native.segment_point(segment, _X, _Y)
        point = _apply(matrix, _floats[0], _floats[1])
        if outlines and kind == pdfium_c.FPDF_SEGMENT_LINETO:
            outlines[-1].append(point)
        else:
            outlines.append([point])
    return outlines
