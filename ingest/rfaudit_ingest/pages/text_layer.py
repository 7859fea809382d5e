"""A page's characters as pdfium lists them, whether they show or not."""

from __future__ import annotations

import ctypes
from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import repeat
from typing import Any, NamedTuple

import pypdfium2.raw as pdfium_c

from rfaudit_ingest.pages import native
from rfaudit_ingest.pages.frames import Sheet, area, enclosing, grown, overlaps
from rfaudit_ingest.pages.glyphs import normalise
from rfaudit_warehouse.records import Box

PASSAGE_GAP = 1.0  # of a character's longer side

_edges = (ctypes.c_double * 4)()
_LEFT, _BOTTOM, _RIGHT, _TOP = (ctypes.byref(_edges, 8 * index) for index in range(4))


class Passage(NamedTuple):
    """Characters that follow each other closely. The box is on the page as displayed."""

    text: str
    box: Box


class TextLayer:
    def __init__(self, raw_page: Any, sheet: Sheet) -> None:
        self.sheet = sheet
        self._raw = pdfium_c.FPDFText_LoadPage(raw_page)
        self.handle = native.handle(native.address_of(self._raw))
        self.char_count: int = max(0, pdfium_c.FPDFText_CountChars(self._raw))

    def close(self) -> None:
        pdfium_c.FPDFText_ClosePage(self._raw)

    @cached_property
    def text(self) -> str:
        """The text as pdfium gives it, in the order of the file."""
        # A character beyond the basic plane takes two units. A ctypes array would need a new
        # type for each size.
        buffer = bytearray(4 * self.char_count + 2)
        start = ctypes.byref(ctypes.c_char.from_buffer(buffer))
        units = native.page_text(self.handle, 0, self.char_count, start)
        return buffer[: 2 * max(0, units - 1)].decode("utf-16-le", "replace")

    @cached_property
    def indexed_text(self) -> str:
        """The text with one character for each of pdfium's, which `text` may leave out."""
        if len(self.text) == self.char_count:
            return self.text
        codes = map(native.char_unicode, repeat(self.handle), range(self.char_count))
        return "".join(chr(code) if 0 < code <= 0x10FFFF else "\ufffd" for code in codes)

    def objects(self) -> Iterator[int]:
        """The address of each character's text object."""
        return map(native.char_object, repeat(self.handle), range(self.char_count))

    def ink_box(self, index: int) -> Box:
        native.char_ink_box(self.handle, index, _LEFT, _RIGHT, _BOTTOM, _TOP)
        left, bottom, right, top = _edges
        return self.sheet.box(left, bottom, right, top, self.sheet.displayed_turns)

    def passages(self, indices: Iterable[int]) -> list[Passage]:
        text = self.indexed_text
        passages: list[Passage] = []
        last, reach = 0, 0.0
        for index in sorted(indices):
            box = self.ink_box(index)
            size = PASSAGE_GAP * max(box.x1 - box.x0, box.bottom - box.top)
            between, reach = text[last + 1 : index], max(reach, size)
            is_near = passages and (not area(box) or overlaps(grown(box, reach), passages[-1].box))
            if is_near and "\n" not in between:
                joined = passages[-1].text + " " * between.isspace() + text[index]
                passages[-1] = Passage(joined, enclosing([passages[-1].box, box]))
            else:
                passages.append(Passage(text[index], box))
                reach = size
            last = index
        return [Passage(normalise(text), box) for text, box in passages]
