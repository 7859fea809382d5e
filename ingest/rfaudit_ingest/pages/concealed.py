"""Settle which characters of a text object show: draw the page with it and without it."""

from __future__ import annotations

import ctypes
import math
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from rfaudit_ingest.limits import ReadLimits
from rfaudit_ingest.pages import native
from rfaudit_ingest.pages.frames import area, clipped, enclosing, grown
from rfaudit_ingest.pages.outlines import combined
from rfaudit_ingest.pages.paint import MIN_CONTRAST
from rfaudit_ingest.pages.pdf_file import PdfPage
from rfaudit_ingest.pages.render import render_region
from rfaudit_warehouse.records import Box

if TYPE_CHECKING:
    from PIL.Image import Image

SCALE = 2.0  # pixels a point
MAX_PIXELS = 4_000_000
MAX_RENDERINGS = 8  # for text that lies on other text, one each
_FAR_AWAY_PT = -1e5
_Matrix = ctypes.c_float * 6
_CHANGED = [0] * (MIN_CONTRAST // 2) + [255] * (256 - MIN_CONTRAST // 2)

Glyphs = dict[int, Box]  # by the character's index: the bounds of its ink on the page as displayed


def shown_shares(
    page: PdfPage, objects: dict[int, Glyphs], limits: ReadLimits
) -> Iterator[tuple[int, float]]:
    """Each character's index, and the share of its height or width that leaves a mark."""
    from PIL import ImageChops

    places = {address: enclosing(glyphs.values()) for address, glyphs in objects.items()}
    region = clipped(grown(enclosing(places.values()), 1), page.sheet.displayed_box())
    pixels = min(MAX_PIXELS, limits.max_page_pixels / 2)
    scale = min(SCALE, math.sqrt(pixels / max(1.0, area(region))))
    whole = render_region(page, region, scale, limits)
    for batch in _apart(places):
        with switched_off(batch):
            without = render_region(page, region, scale, limits)
        marks = ImageChops.difference(whole, without).convert("L").point(_CHANGED)
        for address in batch:
            for index, box in objects[address].items():
                yield index, _marked_share(marks, box, region, scale)


@contextmanager
def switched_off(addresses: Collection[int]) -> Iterator[None]:
    """Leaves these objects out of renderings, and out of text layers that are loaded meanwhile.

    They are moved too, because pdfium drops a copy that lies on an object, even an inactive one.
    """
    places = [(handle, combined(handle, None)) for handle in map(native.handle, addresses)]
    for handle, matrix in places:
        native.set_active(handle, 0)
        native.set_object_matrix(handle, _Matrix(*matrix[:4], _FAR_AWAY_PT, _FAR_AWAY_PT))
    try:
        yield
    finally:
        for handle, matrix in places:
            native.set_active(handle, 1)
            native.set_object_matrix(handle, _Matrix(*matrix))


def _apart(places: dict[int, Box]) -> list[list[int]]:
    """Batches of objects that do not overlap, so that each mark has one source."""
    batches: list[list[int]] = [[] for _ in range(MAX_RENDERINGS)]
    above: list[tuple[Box, int]] = []
    for address, place in sorted(places.items(), key=lambda item: item[1].top):
        above = [(box, batch) for box, batch in above if box.bottom > place.top + 1]
        taken = {batch for box, batch in above if box.x0 + 1 < place.x1 and place.x0 + 1 < box.x1}
        free = min(set(range(MAX_RENDERINGS)) - taken, default=0)
        batches[free].append(address)
        above.append((place, free))
    return [batch for batch in batches if batch]


def _marked_share(marks: Image, box: Box, region: Box, scale: float) -> float:
    origin = (region.x0, region.top) * 2
    x0, top, x1, bottom = (round((a - b) * scale) for a, b in zip(box, origin, strict=True))
    if min(x1 - x0, bottom - top) < 3:  # a point or a dash, which rounding may miss
        return float(marks.crop((x0 - 1, top - 1, x1 + 1, bottom + 1)).getbbox() is not None)
    columns, rows = marks.crop((x0, top, x1, bottom)).getprojection()
    return min(sum(columns) / len(columns), sum(rows) / len(rows))
