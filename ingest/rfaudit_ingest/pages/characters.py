"""Read a page's characters from pdfium as runs: touching characters of one style."""

from __future__ import annotations

import ctypes
import math
import struct
from collections import deque
from collections.abc import Iterator
from ctypes import byref
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import repeat
from typing import Any

from rfaudit_ingest.pages import glyphs, native
from rfaudit_ingest.pages.frames import Sheet
from rfaudit_ingest.pages.pdf_file import PdfPage

RUN_GAP_PT = 0.5  # characters further apart than this start a new run
RUN_OVERLAP_PT = 2.5  # kerning and italic overhang
MAX_TILT_DEGREES = 8  # text further from an axis is a watermark or a stamp
MAX_FONT_SIZE_PT = 54
MIN_FONT_SIZE_PT = 0.5
_BLOCK_CHARS = 4096
_BOX = struct.Struct("4f")
_FONT_NAME_BYTES = 128
_BLANKS = " \r\n\t\xa0\u2002\u2003\u2009\u202f\u3000\uf020"
_GAPS_PT = (-RUN_OVERLAP_PT, RUN_GAP_PT)

# x0, x1, text, whether a blank precedes it in the file, font size, and where it sits on its line
Run = tuple[float, float, str, bool, float, int]
ON_LINE, RAISED, SHIFTED = range(3)
# A run as pdfium has it: start and end in the text, then left, right, top and bottom
Span = tuple[int, int, float, float, float, float]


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
_font_table = lru_cache(maxsize=256)(glyphs.font_table)


def read_styles(page: PdfPage) -> list[Style]:
    """The runs inside a page's crop box, by style."""
    handle, count, text, sheet = page.text_handle, page.char_count, page.text, page.sheet
    if len(text) != count:  # pdfium left characters out, so the indices do not agree
        text = "".join(map(_character, map(native.char_unicode, repeat(handle), range(count))))
    found = _Styles(text, sheet)
    if native.has_speedups:
        native.speedups.read_runs(
            page.text_address, text, _BLANKS, sheet[:4], _GAPS_PT, found.add, found.add_run
        )
    else:
        _read_runs(handle, found)
    return found.styles


class _Styles:
    def __init__(self, text: str, sheet: Sheet) -> None:
        self.text, self.sheet = text, sheet
        self.styles: list[Style] = []

    def add(
        self, matrix: tuple[float, ...], font_size: float, x: float, y: float, font_name: bytes
    ) -> Style | None:
        """The style of a character with its origin at x and y; None if it is of a watermark."""
        a, b, c, d = matrix
        if not b and a * font_size > 0:
            turns, tilt, size = 0, 0.0, abs(font_size * d)
        else:
            degrees = math.degrees(math.atan2(b * font_size, a * font_size))
            turns = round(degrees / 90)
            tilt = abs(degrees - 90 * turns)
            size = abs(font_size * (a * d - b * c)) / (math.hypot(a, b) or 1)
        if tilt > MAX_TILT_DEGREES or size > MAX_FONT_SIZE_PT:
            return None
        baseline = self.sheet.box(x, y, x, y, turns % 4).top if turns else self.sheet.top - y
        style = Style(turns % 4, baseline, max(size, MIN_FONT_SIZE_PT), _font_table(font_name), [])
        self.styles.append(style)
        return style

    def add_run(self, style: Style, span: Span) -> None:
        start, end, left, right, top, bottom = span
        text, sheet = self.text, self.sheet
        if style.turns:
            x0, _, x1, _ = sheet.box(left, bottom, right, top, style.turns)
        else:
            x0, x1 = left - sheet.left, right - sheet.left
        shown = text[start:end].translate(style.table) if style.table else text[start:end]
        style.runs.append((x0, x1, shown, text[start - 1] in _BLANKS, style.size, ON_LINE))


def _read_runs(handle: Any, found: _Styles) -> None:
    """Measures a character only if no earlier one had its band or its text object."""
    by_band: dict[tuple[float, float], Style] = {}
    by_object: dict[int | None, Style | None] = {}
    page_left, page_bottom, page_right, page_top, _ = found.sheet
    for span in _spans(handle, found.text):
        start, _, left, right, top, bottom = span
        if right < page_left or left > page_right or top < page_bottom or bottom > page_top:
            continue
        style = by_band.get((top, bottom))
        if style is None:
            text_object = native.char_object(handle, start)
            if text_object not in by_object:
                by_object[text_object] = found.add(*_measure(handle, start))
            style = by_object[text_object]
            if style is None:
                continue
            if not style.turns:
                by_band[top, bottom] = style
        found.add_run(style, span)


def _character(code: int) -> str:
    return chr(code) if 0 < code <= 0x10FFFF else "\ufffd"


def _char_boxes(handle: Any, count: int) -> Iterator[tuple[float, ...]]:
    """Left, top, right and bottom of each character."""
    buffers = _buffers()
    blocks = []
    for first in range(0, count, _BLOCK_CHARS):
        indices = range(first, min(count, first + _BLOCK_CHARS))
        deque(map(native.char_box, repeat(handle), indices, buffers.box_pointers), maxlen=0)
        blocks.append(buffers.box_bytes[: _BOX.size * len(indices)].tobytes())
    return _BOX.iter_unpack(b"".join(blocks))


def _spans(handle: Any, text: str) -> list[Span]:
    """This loop sees every character."""
    object_of, blanks = native.char_object, _BLANKS
    min_gap, max_gap = _GAPS_PT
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


def _measure(handle: Any, index: int) -> tuple[tuple[float, ...], float, float, float, bytes]:
    """What `_Styles.add` needs to know of a character."""
    buffers = _buffers()
    native.char_matrix(handle, index, buffers.matrix)
    native.char_origin(handle, index, *buffers.origin_pointers)
    x, y = buffers.origin[:]
    name_length = native.char_font_name(handle, index, buffers.font_name, _FONT_NAME_BYTES, None)
    font_name = buffers.font_name.value if 0 < name_length <= _FONT_NAME_BYTES else b""
    return tuple(buffers.matrix[:4]), native.char_font_size(handle, index), x, y, font_name
