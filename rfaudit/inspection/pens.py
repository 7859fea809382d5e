"""Line styles and fonts. Each kind of mark has its own dashes or width, as well as a colour."""

from __future__ import annotations

import contextlib
import math
from functools import cache
from itertools import pairwise
from typing import NamedTuple

from PIL import ImageDraw, ImageFont

from rfaudit.inspection.model import Point
from rfaudit_warehouse.records import Account, Box, Origin

Font = ImageFont.FreeTypeFont | ImageFont.ImageFont

# Pillow's own font, the last resort, lacks signs such as π and √.
_PROPORTIONAL = ("DejaVuSans.ttf", "Arial.ttf", "arial.ttf", "LiberationSans-Regular.ttf")
_FIXED = ("DejaVuSansMono.ttf", "Menlo.ttc", "consola.ttf", "LiberationMono-Regular.ttf")


class Pen(NamedTuple):
    colour: str
    width_px: int
    dash_px: int = 0  # 0 for a solid line
    gap_px: int = 0

    def line(self, canvas: ImageDraw.ImageDraw, start: Point, end: Point) -> None:
        length = math.dist(start, end)
        if not self.dash_px or not length:
            canvas.line((start, end), self.colour, self.width_px)
            return
        x_step, y_step = (end[0] - start[0]) / length, (end[1] - start[1]) / length
        for offset in range(0, math.ceil(length), self.dash_px + self.gap_px):
            ends = (offset, min(offset + self.dash_px, length))
            points = [(start[0] + x_step * along, start[1] + y_step * along) for along in ends]
            canvas.line(points, self.colour, self.width_px)

    def frame(self, canvas: ImageDraw.ImageDraw, box: Box) -> None:
        x0, top, x1, bottom = box
        for start, end in pairwise([(x0, top), (x1, top), (x1, bottom), (x0, bottom), (x0, top)]):
            self.line(canvas, start, end)


RULED = Pen("#00896b", 2)
UNRULED = Pen("#00896b", 1, 14, 6)
UNREAD = Pen("#c43c00", 5)
BY_ORIGIN = {
    Origin.ROW: Pen("#0050b3", 2),
    Origin.SCOPE: Pen("#7a2ea0", 2, 7, 5),
    Origin.ASSUMED: Pen("#8a5a00", 3, 2, 5),
}
QUESTION = Pen("#c43c00", 5, 14, 7)
# A number is washed with its account's colour. Only an unexplained one is also framed.
WASHES = {
    Account.USED: "#cfe3ff",
    Account.REPEAT: "#c4f0e6",
    Account.DECLARED: "#fbeeb0",
    Account.RULE_TEXT: "#e6d6f7",
    Account.NOT_A_QUANTITY: "#dcdcdc",
    Account.UNEXPLAINED: "#ff9ad5",
}
UNEXPLAINED = Pen("#c00078", 3)


@cache
def font(size_px: int, *, fixed: bool = False) -> Font:
    for name in _FIXED if fixed else _PROPORTIONAL:
        with contextlib.suppress(OSError):
            return ImageFont.truetype(name, size_px)
    return ImageFont.load_default(size_px)
