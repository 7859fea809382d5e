"""Cuts the part of a page that a finding is about, and draws its highlights."""

from __future__ import annotations

import io
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageChops, ImageDraw

from rfaudit.report.marks import Mark, MarkKind
from rfaudit_ingest.pages.frames import turn
from rfaudit_warehouse.records import Box

INK_BELOW = 170  # of 255; lighter is shading or a watermark
CONTEXT_ABOVE_PT = 62
CONTEXT_BELOW_PT = 26
HEADER_STRIP_PT = 70  # the top of a ruled table whose row lies far below it
JOIN_BANDS_WITHIN_PT = 70
SNAP_WITHIN_PT = 9  # a cut moves this far to pass between two lines of text
RULE_MIN_PT = 20  # taller than any letter
RULE_DRIFT_PX = 1  # a scan's rules are not quite straight
MARGIN_PT = 8
CUT_HEIGHT_PT = 10
MARK_PADDING_PT = 2
PALETTE_COLOURS = 64
CUT_COLOUR = (150, 156, 165)

Colour = tuple[int, int, int]
Band = tuple[int, int]  # first and last pixel row
Ink = NDArray[np.bool_]


class _Style(NamedTuple):
    outline: Colour
    fill: Colour
    width_px: int
    dash_px: int  # 0 for a solid line


_STYLES = {
    MarkKind.SUBJECT: _Style((178, 34, 34), (255, 226, 150), 3, 0),
    MarkKind.INPUT: _Style((26, 86, 160), (220, 234, 252), 2, 7),
    MarkKind.INHERITED: _Style((178, 34, 34), (255, 240, 226), 2, 2),
}


class Crop(NamedTuple):
    page: int
    png: bytes
    width_px: int
    height_px: int


def crop(page: Image.Image, scale: float, marks: list[Mark], turns: int) -> Crop:
    """`page` is drawn at `scale` pixels a point; `turns` clockwise quarter turns set it upright."""
    boxes = [
        (Box(*(pt * scale for pt in mark.box)), mark.kind) for mark in reversed(marks) if mark.box
    ]
    boxes = [(turn(box, turns, *page.size), kind) for box, kind in boxes]
    image = page.convert("RGB").rotate(-90 * turns, expand=True)
    boxes = [(box, kind) for box, kind in boxes if _is_on(image, box)]
    ink = np.asarray(image.convert("L")) < INK_BELOW
    bands = _bands(ink, [box for box, _ in boxes], scale) or [(0, image.height)]
    for box, kind in boxes:
        _highlight(image, _padded(box, MARK_PADDING_PT * scale), _STYLES[kind])
    picture = _trimmed(_stacked(image, bands, scale), round(MARGIN_PT * scale))
    png = io.BytesIO()
    picture.quantize(PALETTE_COLOURS, Image.Quantize.FASTOCTREE).save(png, "PNG")
    return Crop(marks[0].page, png.getvalue(), *picture.size)


def _is_on(image: Image.Image, box: Box) -> bool:
    return box.x1 > 0 and box.bottom > 0 and box.x0 < image.width and box.top < image.height


def _bands(ink: Ink, boxes: list[Box], scale: float) -> list[Band]:
    """The strips of the page to show: each box with its surroundings and its table's header."""
    spans = []
    for box in boxes:
        spans.append((box.top - CONTEXT_ABOVE_PT * scale, box.bottom + CONTEXT_BELOW_PT * scale))
        if (top := _table_top(ink, box, scale)) is not None:
            spans.append((top - SNAP_WITHIN_PT * scale, top + HEADER_STRIP_PT * scale))
    joined: list[list[float]] = []
    for start, end in sorted(spans):
        if joined and start - joined[-1][1] < JOIN_BANDS_WITHIN_PT * scale:
            joined[-1][1] = max(joined[-1][1], end)
        else:
            joined.append([start, end])
    return [(_snapped(ink, start, scale), _snapped(ink, end, scale)) for start, end in joined]


def _table_top(ink: Ink, box: Box, scale: float) -> int | None:
    """Where the vertical rules that pass the box begin."""
    above = ink[: max(1, round((box.top + box.bottom) / 2))][::-1]
    steady = above.copy()
    for shift in (-RULE_DRIFT_PX, RULE_DRIFT_PX):
        steady |= np.roll(above, shift, axis=1)
    lengths = np.logical_and.accumulate(steady).sum(axis=0)
    longest = int(lengths.max())
    return len(above) - longest if longest > RULE_MIN_PT * scale else None


def _snapped(ink: Ink, y: float, scale: float) -> int:
    """The nearest of the emptiest pixel rows around `y`."""
    reach = SNAP_WITHIN_PT * scale
    first, last = round(y - reach), round(y + reach)
    if first <= 0 or last >= len(ink):
        return 0 if first <= 0 else len(ink)
    rows = np.arange(first, last + 1)
    return int(rows[np.lexsort((abs(rows - y), ink[rows].sum(axis=1)))[0]])


def _padded(box: Box, padding: float) -> tuple[int, int, int, int]:
    x0, top, x1, bottom = box
    return round(x0 - padding), round(top - padding), round(x1 + padding), round(bottom + padding)


def _highlight(image: Image.Image, box: tuple[int, int, int, int], style: _Style) -> None:
    x0, top = max(box[0], 0), max(box[1], 0)
    x1, bottom = min(box[2], image.width), min(box[3], image.height)
    region = image.crop((x0, top, x1, bottom))
    image.paste(ImageChops.multiply(region, Image.new("RGB", region.size, style.fill)), (x0, top))
    draw = ImageDraw.Draw(image)
    if not style.dash_px:
        outside = _padded(Box(x0, top, x1, bottom), style.width_px - 1)
        draw.rectangle(outside, outline=style.outline, width=style.width_px)
        return
    period = style.dash_px + 2 * style.width_px
    for x in range(x0, x1, period):
        for y in (top, bottom):
            draw.line((x, y, min(x + style.dash_px, x1), y), style.outline, style.width_px)
    for y in range(top, bottom, period):
        for x in (x0, x1):
            draw.line((x, y, x, min(y + style.dash_px, bottom)), style.outline, style.width_px)


def _stacked(image: Image.Image, bands: list[Band], scale: float) -> Image.Image:
    """The bands one below the other, with a zigzag where part of the page is left out."""
    cut_px = max(1, round(CUT_HEIGHT_PT * scale))
    height = sum(end - start for start, end in bands) + cut_px * (len(bands) - 1)
    stack = Image.new("RGB", (image.width, height), "white")
    y, cuts = 0, []
    for start, end in bands:
        stack.paste(image.crop((0, start, image.width, end)), (0, y))
        y += end - start + cut_px
        cuts.append(y - cut_px // 2)
    left, _, right, _ = _inked_box(stack)
    for middle in cuts[:-1]:
        xs = range(left, right, cut_px)
        points = [(x, middle + (-1) ** index * cut_px / 6) for index, x in enumerate(xs)]
        ImageDraw.Draw(stack).line(points, CUT_COLOUR, 2)
    return stack


def _inked_box(image: Image.Image) -> tuple[int, int, int, int]:
    ink = image.convert("L").point(lambda grey: 255 * (grey < INK_BELOW))
    return ink.getbbox() or (0, 0, *image.size)


def _trimmed(image: Image.Image, margin_px: int) -> Image.Image:
    content = image.crop(_inked_box(image))
    size = (content.width + 2 * margin_px, content.height + 2 * margin_px)
    framed = Image.new("RGB", size, "white")
    framed.paste(content, (margin_px, margin_px))
    return framed
