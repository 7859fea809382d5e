"""Coordinate frames: a page turned clockwise by quarter turns, y downwards."""

from __future__ import annotations

from typing import NamedTuple

from rfaudit_warehouse.records import Box


class Sheet(NamedTuple):
    """The visible part of a PDF page in the file's own coordinates (y upwards)."""

    left: float
    bottom: float
    right: float
    top: float
    displayed_turns: int

    def size(self, turns: int) -> tuple[float, float]:
        width, height = self.right - self.left, self.top - self.bottom
        return (height, width) if turns % 2 else (width, height)

    def box(self, left: float, bottom: float, right: float, top: float, turns: int) -> Box:
        """A rectangle of the file, in the frame of the page turned `turns` times."""
        box = Box(left - self.left, self.top - top, right - self.left, self.top - bottom)
        return turn(box, turns, *self.size(0)) if turns else box


def turn(box: Box, turns: int, width: float, height: float) -> Box:
    """Where `box` lands when its page of that size is turned clockwise `turns` times."""
    x0, top, x1, bottom = box
    match turns % 4:
        case 1:
            return Box(height - bottom, x0, height - top, x1)
        case 2:
            return Box(width - x1, height - bottom, width - x0, height - top)
        case 3:
            return Box(top, width - x1, bottom, width - x0)
    return box


def holds_centre(outer: Box, inner: Box) -> bool:
    return (
        outer.x0 <= (inner.x0 + inner.x1) / 2 <= outer.x1
        and outer.top <= (inner.top + inner.bottom) / 2 <= outer.bottom
    )


def area(box: Box) -> float:
    return (box.x1 - box.x0) * (box.bottom - box.top)
