"""Which of a page's text objects may not show, judged from colours, bounds and painting order.

This is a cheap and generous guess. A rendering settles it, so an ordinary page needs none.
"""

from __future__ import annotations

import ctypes
import math
import struct
from bisect import bisect_left
from ctypes import byref
from dataclasses import dataclass, field
from functools import lru_cache, partial
from typing import Any, NamedTuple

import pypdfium2.raw as pdfium_c

from rfaudit_ingest.pages import native
from rfaudit_ingest.pages.frames import Rectangle
from rfaudit_ingest.pages.outlines import Matrix, extent, placed

MIN_CONTRAST = 24  # of 255 levels, in any channel
MIN_COVERED_SHARE = 0.3  # of a text object's shorter side, both ways
MAX_LINE_HEIGHT_PT = 24  # a taller object is large or sideways
CLIP_SLACK_PT = 2.0
MAX_CLIP_SEGMENTS = 8

Colour = tuple[int, int, int, int]  # red, green, blue and opacity

_PAPER = (255, 255, 255, 255)
_UNPAINTED = (pdfium_c.FPDF_TEXTRENDERMODE_INVISIBLE, pdfium_c.FPDF_TEXTRENDERMODE_CLIP)
_OPTIONAL_MARK = "OC\0".encode("utf-16-le")

# Where pdfium puts its results. Unpacking a buffer is quicker than slicing it.
_floats = (ctypes.c_float * 4)()
_F0, _F1, _F2, _F3 = (byref(_floats, 4 * index) for index in range(4))
_read_floats = partial(struct.Struct("4f").unpack_from, _floats)
_ints = (ctypes.c_uint * 4)()
_I0, _I1, _I2, _I3 = (byref(_ints, 4 * index) for index in range(4))
_read_ints = partial(struct.Struct("4I").unpack_from, _ints)
_mark_name = ctypes.create_string_buffer(len(_OPTIONAL_MARK))
_mark_length = ctypes.c_ulong()


class Patch(NamedTuple):
    """An area that is painted: a fill, a thick stroke or a picture."""

    order: int
    bounds: Rectangle
    colour: Colour | None  # None for a picture or a pattern


@dataclass(slots=True)
class Paint:
    """Bounds are in the file's own coordinates. A text object is known by its address."""

    texts: list[tuple[Rectangle, int, int, Colour]] = field(default_factory=list)
    patches: list[Patch] = field(default_factory=list)
    unpainted: set[int] = field(default_factory=set)
    clipped: dict[int, float] = field(default_factory=dict)  # with its overhang
    optional: set[int] = field(default_factory=set)  # or in a form that is, or that is clipped
    _clips: dict[int, Rectangle] = field(default_factory=dict)  # objects share them

    def add_text(
        self, address: int, handle: Any, order: int, matrix: Matrix | None, is_suspect: bool
    ) -> None:
        """This sees every text object."""
        native.object_bounds(handle, _F0, _F1, _F2, _F3)
        bounds = _read_floats()
        if native.text_render_mode(handle) in _UNPAINTED:
            self.unpainted.add(address)
        elif is_suspect or is_optional(handle):
            self.optional.add(address)
        if (overhang := self.overhang_pt(handle, bounds)) > 0:
            self.clipped[address] = overhang
        native.fill_colour(handle, _I0, _I1, _I2, _I3)
        self.texts.append((placed(bounds, matrix), order, address, _read_ints()))

    def overhang_pt(self, handle: Any, bounds: Rectangle) -> float:
        """How far an object reaches out of its clip."""
        most = 0.0
        clip = native.handle(native.clip_path(handle))
        for path in range(native.clip_path_count(clip)):
            start = native.clip_segment(clip, path, 0)
            if start not in self._clips:
                self._clips[start] = _clip_extent(clip, path)
            left, bottom, right, top = self._clips[start]
            most = max(
                most, left - bounds[0], bottom - bounds[1], bounds[2] - right, bounds[3] - top
            )
        return most

    def find_suspects(self) -> set[int]:
        """Text that is faint, clipped or optional, under a patch, or on one of its own colour."""
        inks = {colour for *_, colour in self.texts}
        faint = {ink for ink in inks if ink[3] < 2 * MIN_CONTRAST or _are_alike(ink, _PAPER)}
        suspects = self.optional | {address for *_, address, ink in self.texts if ink in faint}
        if max(self.clipped.values(), default=0) > CLIP_SLACK_PT:
            suspects |= self.clipped.keys()  # one may hold the rest of another's character
        if not self.patches:
            return suspects - self.unpainted
        lines = sorted(self.texts, key=lambda text: text[0][1])
        bottoms = [text[0][1] for text in lines]
        tall = [text for text in lines if text[0][3] - text[0][1] > MAX_LINE_HEIGHT_PT]
        for patch_order, patch, colour in self.patches:
            first = bisect_left(bottoms, patch[1] - MAX_LINE_HEIGHT_PT)
            lost = {ink for ink in inks if colour and _are_alike(ink, colour)}
            for bounds, order, address, ink in lines[first : bisect_left(bottoms, patch[3])] + tall:
                is_beside = bounds[2] < patch[0] or bounds[0] > patch[2] or bounds[3] < patch[1]
                if (
                    not is_beside
                    and (order < patch_order or ink in lost)
                    and _covers(patch, bounds)
                ):
                    suspects.add(address)
        return suspects - self.unpainted


def colour_of(get_colour: Any, handle: Any) -> Colour | None:
    """None for a pattern."""
    return _read_ints() if get_colour(handle, _I0, _I1, _I2, _I3) else None


def _covers(patch: Rectangle, text: Rectangle) -> bool:
    left, bottom, right, top = text
    least = MIN_COVERED_SHARE * min(right - left, top - bottom)
    return (
        min(right, patch[2]) - max(left, patch[0]) > least
        and min(top, patch[3]) - max(bottom, patch[1]) > least
    )


def is_optional(handle: Any) -> bool:
    """Whether it is in a layer, which may be switched off."""
    for index in range(native.mark_count(handle)):
        mark = native.handle(native.mark(handle, index))
        native.mark_name(mark, _mark_name, len(_OPTIONAL_MARK), byref(_mark_length))
        if _mark_length.value == len(_OPTIONAL_MARK) and _mark_name.raw == _OPTIONAL_MARK:
            return True
    return False


def _clip_extent(clip: Any, path: int) -> Rectangle:
    """Empty for an intricate clip, so that whatever it holds is a suspect."""
    count = native.clip_segment_count(clip, path)
    if not 0 < count <= MAX_CLIP_SEGMENTS:
        return math.inf, math.inf, -math.inf, -math.inf
    points = []
    for index in range(count):
        native.segment_point(native.handle(native.clip_segment(clip, path, index)), _F0, _F1)
        points.append(_read_floats()[:2])
    return extent(points)


@lru_cache(maxsize=1024)
def _are_alike(first: Colour, second: Colour) -> bool:
    return all(abs(a - b) < MIN_CONTRAST for a, b in zip(first[:3], second[:3], strict=True))
