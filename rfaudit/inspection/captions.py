"""Finds each caption a place near its box that hides as little as possible."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np
from PIL import Image

from rfaudit.inspection.pens import Pen
from rfaudit_warehouse.records import Box

INK_BELOW = 150
# What it costs to cover one pixel of print, and one of a figure or another caption.
INK_COST = 6
TAKEN_COST = 20
COST_PER_PX_AWAY = 6
SIDE_STEPS_PX = (0, 25, 60, 120, 200, 320)
LINE_STEPS_PX = (0, 5, 17, 34, 51)
CLEARANCE_PX = 2
MAX_STACK_GAP_LINES = 1.25

Caption = tuple[Box, str, Pen]


def stacks_of(captions: list[Caption]) -> list[list[Caption]]:
    """Boxes with one caption that stand one under another. A full table has no room for more."""
    stacks: list[list[Caption]] = []
    for caption in sorted(captions, key=lambda each: each[0].top):
        stack = next((stack for stack in stacks if _continues(stack[-1], caption)), None)
        if stack is None:
            stacks.append([caption])
        else:
            stack.append(caption)
    return stacks


def _continues(upper: Caption, lower: Caption) -> bool:
    above, below = upper[0], lower[0]
    overlap = min(above.x1, below.x1) - max(above.x0, below.x0)
    is_in_line = overlap > min(above.x1 - above.x0, below.x1 - below.x0) / 2
    is_near = below.top - above.bottom < MAX_STACK_GAP_LINES * (above.bottom - above.top)
    return upper[1:] == lower[1:] and is_in_line and is_near and below.top > above.top


class Room:
    def __init__(self, page: Image.Image) -> None:
        self._cost = (np.asarray(page.convert("L")) < INK_BELOW).astype(np.uint8) * INK_COST
        self._width, self._height = page.size

    def take(self, box: Box) -> None:
        self._cost[_slices(box)] = TAKEN_COST

    def free(self, box: Box) -> None:
        """For a table's rules, which a caption may cover."""
        self._cost[_slices(box)] = 0

    def find(self, beside: Box, width: float, height: float) -> Box:
        def cost(box: Box) -> float:
            return int(self._cost[_slices(box)].sum()) + COST_PER_PX_AWAY * distance(box, beside)

        corners = (
            (max(0, min(x, self._width - width)), max(0, min(y, self._height - height)))
            for x, y in _corners(beside, width, height)
        )
        best = min((Box(x, y, x + width, y + height) for x, y in corners), key=cost)
        self.take(best)
        return best


def distance(first: Box, second: Box) -> float:
    across = max(0, first.x0 - second.x1, second.x0 - first.x1)
    return math.hypot(across, max(0, first.top - second.bottom, second.top - first.bottom))


def _corners(box: Box, width: float, height: float) -> Iterator[tuple[float, float]]:
    """The top left corners to try, the preferred first."""
    lefts = (box.x0, (box.x0 + box.x1 - width) / 2, box.x1 - width)
    for step in LINE_STEPS_PX:
        for y in (box.top - height - step, box.bottom + step):
            yield from ((x, y) for x in lefts)
    for step in SIDE_STEPS_PX:
        for y in ((box.top + box.bottom - height) / 2, box.top - height, box.bottom):
            yield box.x1 + CLEARANCE_PX + step, y
            yield box.x0 - CLEARANCE_PX - step - width, y


def _slices(box: Box) -> tuple[slice, slice]:
    x0, top, x1, bottom = (max(0, round(length)) for length in box)
    return slice(top, bottom), slice(x0, x1)
