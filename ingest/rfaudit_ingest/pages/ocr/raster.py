"""A rendered region of a page, levelled and turned so that its text is upright."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from rfaudit_ingest.limits import ReadLimits
from rfaudit_ingest.pages.frames import area, enclosing, turn
from rfaudit_ingest.pages.ocr.models import Pixels
from rfaudit_ingest.pages.pdf_file import PdfPage
from rfaudit_ingest.pages.render import render_region
from rfaudit_warehouse.records import Box

MAX_PIXELS = 6_000_000  # some scanners write a page of one point a pixel


@dataclass(frozen=True, slots=True)
class Placement:
    """Maps a box in points, in the upright frame of a region, to the page as displayed."""

    region: Box
    skew_degrees: float
    turns: int

    @property
    def size(self) -> tuple[float, float]:
        width, height = self.region.x1 - self.region.x0, self.region.bottom - self.region.top
        return (height, width) if self.turns % 2 else (width, height)

    def __call__(self, box: Box) -> Box:
        x0, top, x1, bottom = turn(box, -self.turns, *self.size)
        region = self.region
        half_width, half_height = (region.x1 - region.x0) / 2, (region.bottom - region.top) / 2
        angle = math.radians(self.skew_degrees)
        cos, sin = math.cos(angle), math.sin(angle)
        corners = [
            (
                region.x0 + half_width + cos * x - sin * y,
                region.top + half_height + sin * x + cos * y,
            )
            for x in (x0 - half_width, x1 - half_width)
            for y in (top - half_height, bottom - half_height)
        ]
        return enclosing(Box(x, y, x, y) for x, y in corners)


class Raster(NamedTuple):
    gray: Pixels
    scale: float  # pixels a point
    reduction: float  # below 1 for an oversized page, whose "points" are smaller than real ones


def rasterise(
    page: PdfPage, region: Box, scale: float, limits: ReadLimits, blanked: Sequence[Box] = ()
) -> Raster:
    """`region` in grey, with the `blanked` boxes (text that is already known) painted out."""
    reduction = min(1.0, math.sqrt(MAX_PIXELS / max(1.0, area(region))) / scale)
    scale *= reduction
    gray = np.array(render_region(page, region, scale, limits).convert("L"))
    origin = (region.x0, region.top) * 2
    for box in blanked:
        x0, top, x1, bottom = (
            max(0, round((edge - start) * scale)) for edge, start in zip(box, origin, strict=True)
        )
        if (part := gray[top:bottom, x0:x1]).size:
            part[:] = np.median(part)
    return Raster(gray, scale, reduction)


def turned(image: Pixels, turns: int) -> Pixels:
    return np.ascontiguousarray(np.rot90(image, -turns))
