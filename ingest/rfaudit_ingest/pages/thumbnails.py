"""Tell print from a photograph or a blank by a thumbnail, before any model runs."""

from __future__ import annotations

from typing import TYPE_CHECKING

from rfaudit_ingest.limits import ReadLimits
from rfaudit_ingest.pages.frames import grown
from rfaudit_ingest.pages.pdf_file import PdfPage
from rfaudit_ingest.pages.render import render_region
from rfaudit_warehouse.records import Box

if TYPE_CHECKING:
    from PIL.Image import Image

MAX_SIDE_PX = 600
INSET_PT = 3  # leaves out a picture's own border
MIN_PAPER_LEVEL = 140
MIN_PAPER_SHARE = 0.5
MIN_STROKE_CONTRAST = 10
MIN_STROKE_PIXELS = 100
MIN_BRIGHT_LEVEL = 200  # paper or shading, whatever its colour
MIN_DIM_LEVEL = 90  # paper in poor light, if it is grey
MAX_GREY_SATURATION = 40  # of 255
MAX_PHOTOGRAPH_PAPER_SHARE = 0.45


def shows_print(page: PdfPage, region: Box, limits: ReadLimits) -> bool:
    """Whether it shows fine marks on a light ground. In doubt it does."""
    from PIL import ImageChops

    gray = _thumbnail(page, region, limits).convert("L")
    if _share_from(gray, MIN_PAPER_LEVEL) < MIN_PAPER_SHARE:
        return False
    steps = ImageChops.difference(gray, ImageChops.offset(gray, 1, 0))
    return sum(steps.histogram()[MIN_STROKE_CONTRAST:]) >= MIN_STROKE_PIXELS


def is_photograph(page: PdfPage, picture: Box, limits: ReadLimits) -> bool:
    """Whether it is mostly dark or coloured, as a product on a bench is."""
    from PIL import ImageChops

    image = _thumbnail(page, picture, limits).reduce(2)
    gray, saturation = image.convert("L"), image.convert("HSV").getchannel("S")
    is_grey = saturation.point(lambda level: 255 * (level <= MAX_GREY_SATURATION))
    is_bright = gray.point(lambda level: 255 * (level >= MIN_BRIGHT_LEVEL))
    paper = ImageChops.darker(gray, ImageChops.lighter(is_grey, is_bright))
    return _share_from(paper, MIN_DIM_LEVEL) < MAX_PHOTOGRAPH_PAPER_SHARE


def _thumbnail(page: PdfPage, region: Box, limits: ReadLimits) -> Image:
    scale = min(1.0, MAX_SIDE_PX / max(1.0, region.x1 - region.x0, region.bottom - region.top))
    return render_region(page, grown(region, -INSET_PT), scale, limits)


def _share_from(gray: Image, level: int) -> float:
    return sum(gray.histogram()[level:]) / (gray.width * gray.height)
