"""Draw a page, or a part of it, as a viewer shows it."""

from __future__ import annotations

import math
from contextlib import closing
from typing import TYPE_CHECKING

import pypdfium2 as pdfium
import pypdfium2.raw as pdfium_c

from rfaudit_ingest.limits import OverLimitError, ReadLimits
from rfaudit_ingest.pages.frames import grown
from rfaudit_ingest.pages.pdf_file import PdfPage, open_pdf
from rfaudit_warehouse.records import Box

if TYPE_CHECKING:
    from PIL.Image import Image

_WHITE = 0xFFFFFFFF
THUMBNAIL_SIDE_PX = 600
THUMBNAIL_INSET_PT = 3  # leaves out a picture's own border
MIN_PAPER_LEVEL = 140
MIN_PAPER_SHARE = 0.5
MIN_STROKE_CONTRAST = 10
MIN_STROKE_PIXELS = 100


def render_page(data: bytes, number: int, scale: float, limits: ReadLimits) -> Image:
    """Page `number` (from 1) in RGB, at `scale` pixels a point."""
    with open_pdf(data, limits) as pdf, closing(PdfPage(pdf, number)) as page:
        return render_region(page, page.sheet.displayed_box(), scale, limits)


def render_region(page: PdfPage, region: Box, scale: float, limits: ReadLimits) -> Image:
    """The part of a page inside `region`, a box on the page as displayed."""
    width = max(1, math.ceil((region.x1 - region.x0) * scale))
    height = max(1, math.ceil((region.bottom - region.top) * scale))
    if width * height > limits.max_page_pixels:
        raise OverLimitError(
            f"page {page.number} needs {width * height:,} pixels, over the limit of "
            f"{limits.max_page_pixels:,} (raise it with --max-page-pixels)"
        )
    _, _, page_width, page_height = page.sheet.displayed_box()
    place = (-region.x0, -region.top, page_width, page_height)
    with closing(pdfium.PdfBitmap.new_native(width, height, pdfium_c.FPDFBitmap_BGR)) as bitmap:
        pdfium_c.FPDFBitmap_FillRect(bitmap, 0, 0, width, height, _WHITE)
        pixels = [round(length * scale) for length in place]
        pdfium_c.FPDF_RenderPageBitmap(bitmap, page.raw, *pixels, 0, pdfium_c.FPDF_ANNOT)
        image: Image = bitmap.to_pil()
    return image


def shows_print(page: PdfPage, region: Box, limits: ReadLimits) -> bool:
    """Whether a thumbnail shows fine marks on a light ground, unlike a blank or a photograph."""
    from PIL import ImageChops

    scale = min(
        1.0, THUMBNAIL_SIDE_PX / max(1.0, region.x1 - region.x0, region.bottom - region.top)
    )
    gray = render_region(page, grown(region, -THUMBNAIL_INSET_PT), scale, limits).convert("L")
    if sum(gray.histogram()[MIN_PAPER_LEVEL:]) < MIN_PAPER_SHARE * gray.width * gray.height:
        return False
    steps = ImageChops.difference(gray, ImageChops.offset(gray, 1, 0))
    return sum(steps.histogram()[MIN_STROKE_CONTRAST:]) >= MIN_STROKE_PIXELS
