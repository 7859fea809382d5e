"""Read a page's characters from pdfium as runs: touching characters of one style."""

from __future__ import annotations

import ctypes
import math
import struct
from collections import deque
from collections.abc import Iterator, Sequence
from ctypes import byref
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import repeat
from typing import Any

from rfaudit_ingest.pages import glyphs, native
from rfaudit_ingest.pages.frames import Sheet
from rfaudit_ingest.pages.text_layer import TextLayer

RUN_GAP_PT = 0.5  # characters further apart than this start a new run
RUN_OVERLAP_PT = 2.5  # kerning and italic overhang
MAX_TILT_DEGREES = 8  # text further from an axis is a watermark or a stamp
MAX_FONT_SIZE_PT = 54
MIN_FONT_SIZE_PT = 0.5
BLANKS = " \r\n\t\xa0\u2002\u2003\u2009\u202f\u3000\uf020"
_BLOCK_CHARS = 4096
_BOX = struct.Struct("4f")
_FONT_NAME_BYTES = 128

# x0, x1, text, whether a blank precedes it in the file, font size, and where it sits on its line
Run = tuple[float, float, str, bool, float, int]
ON_LINE, RAISED, SHIFTED = range(3)


@dataclass(slots=True)
class Style:
    """The runs of one size on one baseline, in the frame where they are upright."""

    turns: int
    baseline: float
    size: float
    table: dict[int, str] | None  # decodes a symbol font
    runs: list[Run] = field(default_factory=list)


class _Buffers:
    """Result buffers, kept between pages because making the pointers is slow."""

    def __init__(self) -> None:
        self.boxes = (ctypes.c_float * (4 * _BLOCK_CHARS))()
        self.box_pointers = [byref(self.boxes, _BOX.size * index) for index in range(_BLOCK_CHARS)]
        self.box_bytes = memoryview(self.boxes).cast("B")
        self.matrix = (ctypes.c_float * 6)()
        self.origin = (ctypes.c_double * 2)()
        self.origin_pointers = byref(self.origin), byref(self.origin, 8)
        self.font_name = ctypes.create_string_buffer(_FONT_NAME_BYTES)


_buffers = lru_cache(maxsize=1)(_Buffers)
font_table = lru_cache(maxsize=256)(glyphs.font_table)


@dataclass(slots=True)
class Found:
    styles: list[Style] = field(default_factory=list)
    aside: set[int] = field(default_factory=set)  # indices of diagonal, huge or off-page characters
    has_unplaced_text: bool = False  # its place overflows


def read_styles(layer: TextLayer, text: str) -> Found:
    """The runs inside the crop box. `text` is the layer's, with blanks for what to leave out."""
    handle, sheet, found = layer.handle, layer.sheet, Found()
    finder = _StyleFinder(handle, sheet)
    known = finder.by_band.get
    page_left, page_bottom, page_right, page_top, _ = sheet
    for start, end, left, right, top, bottom in _spans(handle, text):
        is_off = right < page_left or left > page_right or top < page_bottom or bottom > page_top
        style = None if is_off else known((top, bottom)) or finder.find(start, top, bottom)
        if style is None:
            found.aside.update(range(start, end))
            continue
        if style.turns:
            x0, _, x1, _ = sheet.box(left, bottom, right, top, style.turns)
        else:
            x0, x1 = left - page_left, right - page_left
        if not math.isfinite(x0 + x1 + style.baseline + style.size):
            found.has_unplaced_text = True
            continue
        shown = text[start:end].translate(style.table) if style.table else text[start:end]
        style.runs.append((x0, x1, shown, text[start - 1] in BLANKS, style.size, ON_LINE))
    found.styles = [style for style in finder.styles if style.runs]
    return found


class _StyleFinder:
    """Measures a character only if no earlier one had its band or its text object."""

    def __init__(self, handle: Any, sheet: Sheet) -> None:
        self._handle, self._sheet = handle, sheet
        self._by_object: dict[int | None, Style | None] = {}
        self.by_band: dict[tuple[float, float], Style] = {}
        self.styles: list[Style] = []

    def find(self, index: int, top: float, bottom: float) -> Style | None:
        text_object = native.char_object(self._handle, index)
        if text_object in self._by_object:
            style = self._by_object[text_object]
        else:
            style = self._by_object[text_object] = _style_at(self._handle, index, self._sheet)
            if style:
                self.styles.append(style)
        if style and not style.turns:
            self.by_band[top, bottom] = style
        return style


def _char_boxes(handle: Any, count: int) -> Iterator[tuple[float, ...]]:
    """Left, top, right and bottom of each character."""
    buffers = _buffers()
    blocks = []
    for first in range(0, count, _BLOCK_CHARS):
        indices = range(first, min(count, first + _BLOCK_CHARS))
        deque(map(native.char_box, repeat(handle), indices, buffers.box_pointers), maxlen=0)
        blocks.append(buffers.box_bytes[: _BOX.size * len(indices)].tobytes())
    return _BOX.iter_unpack(b"".join(blocks))


def _spans(handle: Any, text: str) -> list[tuple[int, int, float, float, float, float]]:
    """Start, end, left, right, top and bottom of each run. This loop sees every character."""
    object_of, blanks = native.char_object, BLANKS
    min_gap, max_gap = -RUN_OVERLAP_PT, RUN_GAP_PT
    spans = []
    start = -1
    run_left = run_right = run_top = run_bottom = last_left = 0.0
    for index, (left, top, right, bottom) in enumerate(_char_boxes(handle, len(text))):
        if text[index] in blanks:
            if start >= 0:
                spans.append((start, index, run_left, run_right, run_top, run_bottom))
                start = -1
            continue
        if start >= 0:
            touches = min_gap < left - run_right < max_gap
            # The letters of a ligature share one box, and a deep glyph stretches its own.
            if (
                (touches or left == last_left)
                if bottom == run_bottom
                else touches and object_of(handle, index) == object_of(handle, start)
            ):
                run_right, last_left = right, left
                continue
            spans.append((start, index, run_left, run_right, run_top, run_bottom))
        start, run_top, run_bottom, run_right = index, top, bottom, right
        run_left = last_left = left
    if start >= 0:
        spans.append((start, len(text), run_left, run_right, run_top, run_bottom))
    return spans


def _turns_and_size(matrix: Sequence[float], font_size: float) -> tuple[int, float] | None:
    a, b, c, d = matrix
    if not b and a * font_size > 0:
        turns, tilt, size = 0, 0.0, abs(font_size * d)
    else:
        degrees = math.degrees(math.atan2(b * font_size, a * font_size))
        if math.isnan(degrees):
            return 0, math.nan  # `read_styles` reports it
        turns = round(degrees / 90)
        tilt = abs(degrees - 90 * turns)
        size = abs(font_size * (a * d - b * c)) / (math.hypot(a, b) or 1)
    return None if tilt > MAX_TILT_DEGREES or size > MAX_FONT_SIZE_PT else (turns, size)


def _style_at(handle: Any, index: int, sheet: Sheet) -> Style | None:
    """The style of a character, or None if it is part of a watermark."""
    buffers = _buffers()
    native.char_matrix(handle, index, buffers.matrix)
    setting = _turns_and_size(buffers.matrix[:4], native.char_font_size(handle, index))
    if setting is None:
        return None
    turns, size = setting
    native.char_origin(handle, index, *buffers.origin_pointers)
    x, y = buffers.origin[:]
    baseline = sheet.box(x, y, x, y, turns % 4).top if turns else sheet.top - y
    name_length = native.char_font_name(handle, index, buffers.font_name, _FONT_NAME_BYTES, None)
    table = font_table(buffers.font_name.value) if 0 < name_length <= _FONT_NAME_BYTES else None
    return Style(turns % 4, baseline, max(size, MIN_FONT_SIZE_PT), table)
