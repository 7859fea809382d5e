"""Cuts the part of a page that a finding is about, and draws its highlights."""

from __future__ import annotations

import io
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from PIL import Image, ImageChops, ImageDraw

from rfaudit.report.bands import Band, Ink, bands_around, columns_around
from rfaudit.report.continued import BorrowedHeader
from rfaudit.report.marks import Mark, MarkKind
from rfaudit.report.orientation import Orientation
from rfaudit_ingest.pages.frames import enclosing, turn
from rfaudit_warehouse.records import Box

INK_BELOW = 170  # of 255; lighter is shading or a watermark
SPECK_CELL_PX = 6
SPECK_MAX_SHARE = 0.14  # of a cell; a hairline through it fills more
MARGIN_PT = 8
CUT_HEIGHT_PT = 10
MARK_PADDING_PT = 1.5
CELL_PADDING_PT = 5
CONTINUES_ABOVE_SHARE = 0.3  # of the page; a table that starts lower has its own header
PALETTE_COLOURS = 64
CUT_COLOUR = (150, 156, 165)

Colour = tuple[int, int, int]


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
    header_page: int | None = None  # from which the header of a continued table was taken


def crop(
    page: Image.Image,
    scale: float,
    marks: list[Mark],
    orientation: Orientation,
    find_header: Callable[[], tuple[BorrowedHeader, Image.Image] | None] = lambda: None,
) -> Crop:
    """`page` is drawn at `scale` pixels a point, like the earlier one that `find_header` gives."""

    def in_pixels(box: Box, on: Image.Image = page) -> Box:
        return turn(Box(*(pt * scale for pt in box)), orientation.turns, *on.size)

    def upright(drawn: Image.Image) -> Image.Image:
        return drawn.convert("RGB").rotate(-90 * orientation.turns, expand=True)

    image = upright(page)
    boxes = [(in_pixels(mark.box), mark.kind) for mark in reversed(marks) if mark.box]
    boxes = [(box, kind) for box, kind in boxes if _is_on(image, box)]
    if orientation.upright:
        kept = enclosing([in_pixels(orientation.upright), *(box for box, _ in boxes)])
        left, right = columns_around(_ink(image), kept.x0, kept.x1, scale)
        image.paste("white", (0, 0, left, image.height))
        image.paste("white", (right, 0, image.width, image.height))
    bands = bands_around(_ink(image), [box for box, _ in boxes], scale) or [(0, image.height)]
    unmarked = image.copy()
    for box, kind in boxes:
        _highlight(image, _padded(box, MARK_PADDING_PT * scale), _STYLES[kind])
    image = ImageChops.darker(image, unmarked)  # an outline must hide no digit or sign
    strips, header_page = [], None
    if bands[0][0] < CONTINUES_ABOVE_SHARE * image.height and (found := find_header()):
        header, earlier = found
        _, top, _, bottom = _padded(in_pixels(header.box, earlier), CELL_PADDING_PT * scale)
        strips, header_page = [_strip(upright(earlier), (top, bottom))], header.page
        # The letterhead would stand between the header and its rows.
        first = min(box.top for box in (in_pixels(header.rows), *(box for box, _ in boxes)))
        start = round(first - CELL_PADDING_PT * scale)
        bands = [(max(top, start), bottom) for top, bottom in bands if bottom > start]
    strips += [_strip(image, band) for band in bands]
    picture = _trimmed(_stacked(strips, scale), round(MARGIN_PT * scale))
    png = io.BytesIO()
    picture.quantize(PALETTE_COLOURS, Image.Quantize.FASTOCTREE).save(png, "PNG")
    return Crop(marks[0].page, png.getvalue(), *picture.size, header_page)


def _is_on(image: Image.Image, box: Box) -> bool:
    return box.x1 > 0 and box.bottom > 0 and box.x0 < image.width and box.top < image.height


def _ink(image: Image.Image) -> Ink:
    return np.asarray(image.convert("L")) < INK_BELOW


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


def _strip(image: Image.Image, band: Band) -> Image.Image:
    return image.crop((0, max(band[0], 0), image.width, min(band[1], image.height)))


def _stacked(strips: list[Image.Image], scale: float) -> Image.Image:
    """The strips one below the other, with a zigzag where part of the page is left out."""
    cut_px = max(1, round(CUT_HEIGHT_PT * scale))
    height = sum(strip.height for strip in strips) + cut_px * (len(strips) - 1)
    stack = Image.new("RGB", (max(strip.width for strip in strips), height), "white")
    y, cuts = 0, []
    for strip in strips:
        stack.paste(strip, (0, y))
        y += strip.height + cut_px
        cuts.append(y - cut_px // 2)
    left, _, right, _ = _inked_box(stack)
    for middle in cuts[:-1]:
        xs = range(left, right, cut_px)
        points = [(x, middle + (-1) ** index * cut_px / 6) for index, x in enumerate(xs)]
        ImageDraw.Draw(stack).line(points, CUT_COLOUR, 2)
    return stack


def _inked_box(image: Image.Image) -> tuple[int, int, int, int]:
    """A scan's specks do not count."""
    cells = Image.fromarray(_ink(image)).convert("L").reduce(SPECK_CELL_PX)
    found = cells.point(lambda level: 255 * (level > 255 * SPECK_MAX_SHARE)).getbbox()
    if found is None:
        return 0, 0, *image.size
    x0, top, x1, bottom = _padded(Box(*(SPECK_CELL_PX * edge for edge in found)), SPECK_CELL_PX)
    return max(x0, 0), max(top, 0), min(x1, image.width), min(bottom, image.height)


def _trimmed(image: Image.Image, margin_px: int) -> Image.Image:
    content = image.crop(_inked_box(image))
    size = (content.width + 2 * margin_px, content.height + 2 * margin_px)
    framed = Image.new("RGB", size, "white")
    framed.paste(content, (margin_px, margin_px))
    return framed
