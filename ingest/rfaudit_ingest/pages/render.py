"""Draw a page, or a part of it, as a viewer shows it."""

from __future__ import annotations

import math
from contextlib import closing
from typing import TYPE_CHECKING

import pypdfium2 as pdfium
import pypdfium2.raw as pdfium_c

from rfaudit_ingest.limits import OverLimitError, ReadLimits
from rfaudit_ingest.pages.pdf_file import PdfPage, open_pdf
from rfaudit_warehouse.records import Box

if TYPE_CHECKING:
    from PIL.Image import Image

_WHITE = 0xFFFFFFFF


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
