"""Coordinate frames: a page turned clockwise by quarter turns, y downwards."""

from __future__ import annotations

from collections.abc import Iterable
from functools import partial
from typing import NamedTuple

from rfaudit_ingest.pages.model import Word
from rfaudit_warehouse.records import Box

Rectangle = tuple[float, float, float, float]  # left, bottom, right and top in the file

new_box = partial(tuple.__new__, Box)  # from a tuple; twice as fast as calling the class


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

    def displayed_box(self) -> Box:
        return Box(0.0, 0.0, *self.size(self.displayed_turns))

    def box(self, left: float, bottom: float, right: float, top: float, turns: int) -> Box:
        """A rectangle of the file, in the frame of the page turned `turns` times."""
        x, _, _, y, _ = self
        box = new_box((left - x, y - top, right - x, y - bottom))
        return turn(box, turns, *self.size(0)) if turns else box

    def displayed_boxes(self, rectangles: Iterable[Rectangle]) -> list[Box]:
        return [self.box(*rectangle, self.displayed_turns) for rectangle in rectangles]

    def as_displayed(self, boxes: list[Box]) -> list[Box]:
        """Boxes of the unturned page."""
        turns = self.displayed_turns
        return [turn(box, turns, *self.size(0)) for box in boxes] if turns else boxes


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


def overlaps(first: Box, second: Box) -> bool:
    return (
        first.x0 < second.x1
        and second.x0 < first.x1
        and first.top < second.bottom
        and second.top < first.bottom
    )


def area(box: Box) -> float:
    return (box.x1 - box.x0) * (box.bottom - box.top)


def enclosing(boxes: Iterable[Box]) -> Box:
    x0s, tops, x1s, bottoms = zip(*boxes, strict=True)
    return Box(min(x0s), min(tops), max(x1s), max(bottoms))


def grown(box: Box, margin: float) -> Box:
    return Box(box.x0 - margin, box.top - margin, box.x1 + margin, box.bottom + margin)


def box_of(word: Word) -> Box:
    return new_box(word[1:5])


def clipped(box: Box, bounds: Box) -> Box:
    x0, top = max(box.x0, bounds.x0), max(box.top, bounds.top)
    return Box(x0, top, max(x0, min(box.x1, bounds.x1)), max(top, min(box.bottom, bounds.bottom)))
