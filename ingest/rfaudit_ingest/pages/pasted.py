"""Where a picture shows in place of hidden text, so that OCR must read it."""

from __future__ import annotations

from rfaudit_ingest.limits import ReadLimits
from rfaudit_ingest.pages.corrections import words_at
from rfaudit_ingest.pages.drawing import Drawing
from rfaudit_ingest.pages.frames import (
    Sheet,
    area,
    clipped,
    enclosing,
    grown,
    holds_centre,
    overlaps,
)
from rfaudit_ingest.pages.model import Page, displayed_words
from rfaudit_ingest.pages.pdf_file import PdfPage
from rfaudit_ingest.pages.regions import merged
from rfaudit_ingest.pages.render import render_region
from rfaudit_ingest.pages.text_layer import Passage
from rfaudit_ingest.pages.visible import Sight
from rfaudit_warehouse.records import Box

MIN_SCAN_SHARE = 0.5  # of the page
MARGIN_PT = 3
MIN_INK_CONTRAST = 80


def is_layer_of_scan(sight: Sight, drawing: Drawing, sheet: Sheet) -> bool:
    """Whether most of the text is hidden, on a page that is mostly picture."""
    if not sight.hidden:
        return False
    shown = sum(len(run[2]) for style in sight.shown for run in style.runs)
    sheet_box = sheet.displayed_box()
    pictured = sum(area(clipped(picture, sheet_box)) for picture in drawing.pictures)
    hidden = sum(len(passage.text) for passage in sight.hidden)
    return hidden > shown and pictured > MIN_SCAN_SHARE * area(sheet_box)


def pasted_regions(
    page: PdfPage, drawing: Drawing, hidden: list[Passage], pages: list[Page], limits: ReadLimits
) -> list[Box]:
    """The pictures, or letters drawn as shapes, that show where no word of the text layer does."""
    words = displayed_words(pages) if hidden else []
    shapes = [*drawing.pictures, *drawing.curves]
    regions: list[Box] = []
    for _, box in hidden:
        if any(holds_centre(region, box) for region in regions):
            continue
        near = grown(box, MARGIN_PT)
        over = [shape for shape in shapes if overlaps(shape, near)]
        if over and not words_at(box, words) and _shows_ink(page, box, limits):
            regions.append(grown(enclosing([box, *over]), 1))
    return merged(regions, aligned=False)


def _shows_ink(page: PdfPage, box: Box, limits: ReadLimits) -> bool:
    gray = render_region(page, clipped(box, page.sheet.displayed_box()), 2, limits).convert("L")
    levels = [level for level, count in enumerate(gray.histogram()) if count]
    return levels[-1] - levels[0] >= MIN_INK_CONTRAST
