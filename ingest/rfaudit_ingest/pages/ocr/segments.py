"""Find the stretches of text to recognise: one line high, and never across a rule."""

from __future__ import annotations

from itertools import pairwise
from typing import NamedTuple

import cv2
import numpy as np

from rfaudit_ingest.pages.ocr.image import ink_of
from rfaudit_ingest.pages.ocr.models import Pixels
from rfaudit_warehouse.records import Box

# Lengths are fractions of the height of a line's core, as the detector marks it.
REACH_ACROSS = 0.9
REACH_ALONG = 1.5
MIN_SPECK_PX = 3
MIN_CORE_PX = 3
MIN_HEIGHT_PX = 7
COLUMN_GAP = 1.6  # of the segment's height
STRAY_HEIGHTS = (0.45, 1.5)  # of a typical segment's height
MARGIN = 0.22  # of the segment's height, around it for recognition


class Segment(NamedTuple):
    """Pixel bounds, and the blobs of ink inside as rows of x0, top, x1, bottom and label."""

    x0: int
    top: int
    x1: int
    bottom: int
    blobs: Pixels

    @property
    def box(self) -> Box:
        return Box(self.x0, self.top, self.x1, self.bottom)

    @property
    def height(self) -> int:
        return self.bottom - self.top

    @property
    def width(self) -> int:
        return self.x1 - self.x0


class Ink:
    """The separate blobs of ink of an image from which the rules have been lifted."""

    def __init__(self, clean: Pixels) -> None:
        self._clean = clean
        _, self._labels, stats, _ = cv2.connectedComponentsWithStats(ink_of(clean))
        x, y, width, height, filled = stats.T
        blobs = np.column_stack([x, y, x + width, y + height, np.arange(len(stats))])
        self.blobs = blobs[1:][filled[1:] >= MIN_SPECK_PX]

    def segments(self, cores: Pixels, walls: Pixels) -> list[Segment]:
        """Give each blob to the nearest line core. `walls` are vertical rules as rows of a box."""
        owners = _owners(self.blobs, core_boxes(cores))
        found = [
            segment
            for owner in np.unique(owners[owners >= 0])
            for segment in _split(self.blobs[owners == owner], walls)
            if segment.height >= MIN_HEIGHT_PX
        ]
        found += _strays(self.blobs[owners < 0], found, walls)
        return sorted(found, key=lambda segment: (segment.top, segment.x0))

    def picture(self, segment: Segment) -> tuple[Pixels, int]:
        """The segment alone on white, and the x of that image's left edge."""
        margin = max(2, round(MARGIN * segment.height))
        x0, top = max(0, segment.x0 - 1), max(0, segment.top - 1)
        part = np.s_[top : segment.bottom + 1, x0 : segment.x1 + 1]
        own = np.isin(self._labels[part], segment.blobs[:, 4])
        foreign = ((self._labels[part] > 0) & ~own).astype(np.uint8)
        near_foreign = cv2.dilate(foreign, np.ones((3, 3), np.uint8)).astype(bool) & ~own
        alone = np.where(near_foreign, np.uint8(255), self._clean[part])
        padding = ((margin, margin), (2 * margin, 2 * margin))
        return np.pad(alone, padding, constant_values=255), x0 - 2 * margin


def core_boxes(cores: Pixels) -> Pixels:
    """Rows of x, y, width and height."""
    outlines = cv2.findContours(cores, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]
    stats = np.array([cv2.boundingRect(outline) for outline in outlines], int).reshape(-1, 4)
    return np.asarray(stats[stats[:, 2:].min(axis=1) >= MIN_CORE_PX])


def _owners(blobs: Pixels, cores: Pixels) -> Pixels:
    x = (blobs[:, 0] + blobs[:, 2]) / 2
    y = (blobs[:, 1] + blobs[:, 3]) / 2
    heights = blobs[:, 3] - blobs[:, 1]
    owners = np.full(len(blobs), -1)
    nearest = np.full(len(blobs), np.inf)
    for index, (left, top, width, height) in enumerate(cores.tolist()):
        along = np.maximum(0, np.maximum(left - x, x - left - width))
        across = np.abs(y - top - height / 2)
        distance = along + across
        is_nearer = (
            (along < REACH_ALONG * height)
            & (across < (0.5 + REACH_ACROSS) * height)
            & (heights < (2 + 2 * REACH_ACROSS) * height)
            & (distance < nearest)
        )
        owners[is_nearer], nearest[is_nearer] = index, distance[is_nearer]
    return owners


def segment_of(blobs: Pixels) -> Segment:
    x0, top = blobs[:, :2].min(axis=0).tolist()
    x1, bottom = blobs[:, 2:4].max(axis=0).tolist()
    return Segment(x0, top, x1, bottom, blobs)


def _split(blobs: Pixels, walls: Pixels) -> list[Segment]:
    """Cut a line at vertical rules and at gaps as wide as a column's."""
    blobs = blobs[blobs[:, 0].argsort()]
    whole = segment_of(blobs)
    middle = (whole.top + whole.bottom) / 2
    crossing = walls[(walls[:, 1] < middle) & (walls[:, 3] > middle)]
    cell = np.searchsorted(np.sort(crossing[:, 0]), (blobs[:, 0] + blobs[:, 2]) / 2)
    gaps = blobs[1:, 0] - np.maximum.accumulate(blobs[:-1, 2])
    cuts = np.flatnonzero((np.diff(cell) != 0) | (gaps > COLUMN_GAP * whole.height)) + 1
    return [segment_of(blobs[a:b]) for a, b in pairwise([0, *cuts.tolist(), len(blobs)])]


def _strays(blobs: Pixels, found: list[Segment], walls: Pixels) -> list[Segment]:
    """Ink of the size of text, in line with some, that the detector missed: often a lone digit."""
    if not found:
        return []
    typical = float(np.median([segment.height for segment in found]))
    heights = blobs[:, 3] - blobs[:, 1]
    blobs = blobs[heights < STRAY_HEIGHTS[1] * typical]
    strays = []
    for line in found:
        middles = (blobs[:, 1] + blobs[:, 3]) / 2
        is_in_line = (middles > line.top) & (middles < line.bottom)
        if is_in_line.any():
            strays += _split(blobs[is_in_line], walls)
            blobs = blobs[~is_in_line]
    low, high = (share * typical for share in STRAY_HEIGHTS)
    return [segment for segment in strays if low < segment.height < high]
