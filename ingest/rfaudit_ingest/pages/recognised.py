"""Make pages from what OCR reads, and gaps from what it cannot."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from rfaudit_ingest.limits import ReadLimits
from rfaudit_ingest.pages.assembly import assemble
from rfaudit_ingest.pages.frames import box_of, clipped, holds_centre
from rfaudit_ingest.pages.glyphs import UNKNOWN
from rfaudit_ingest.pages.grids import in_reading_order
from rfaudit_ingest.pages.model import Page, Word
from rfaudit_ingest.pages.pdf_file import PdfPage
from rfaudit_ingest.pages.regions import is_captioned_as_result
from rfaudit_ingest.pages.rules import merge_rules
from rfaudit_ingest.pages.words import plain_text
from rfaudit_warehouse.records import Box, Gap, Skip

if TYPE_CHECKING:
    from rfaudit_ingest.pages.ocr.reading import Reading

MIN_WORD_ASPECT = 1.5  # a narrower mark is a slash or a tick
MAX_ILLEGIBLE_SHARE = 0.25
MIN_ILLEGIBLE_LENGTH_PT = 80  # less is a stamp or a signature

NO_PRINT = "it looks like a photograph or a blank"
OTHER_DOCUMENT = "the document is plainly no exposure exhibit or grant"
LIMIT_TABLE = "it is a picture of a rule's table of limits"


@dataclass(slots=True)
class Recognised:
    pages: list[Page] = field(default_factory=list)
    text: str = ""
    gaps: list[Gap] = field(default_factory=list)
    skipped: list[Skip] = field(default_factory=list)


def read_scan(page: PdfPage, limits: ReadLimits, stops_at_other_title: bool = False) -> Recognised:
    """The whole page by OCR, whatever text layer it has."""
    from rfaudit_ingest.pages.ocr.passing_over import rest_of_other_document
    from rfaudit_ingest.pages.ocr.reading import read_region

    pass_over = rest_of_other_document if stops_at_other_title else None
    readings = read_region(page, page.sheet.displayed_box(), limits, (), pass_over)
    pages = [_own_page(page.number, reading) for reading in readings if reading.words]
    skipped = _skipped(page.number, readings, OTHER_DOCUMENT)
    return Recognised(pages, _text(readings), _gaps(page.number, readings, pages), skipped)


def read_regions(
    page: PdfPage, text_pages: list[Page], rules: list[Box], regions: list[Box], limits: ReadLimits
) -> Recognised:
    """`text_pages` with the content of `regions` set in among their words."""
    from rfaudit_ingest.pages.ocr.passing_over import limit_tables
    from rfaudit_ingest.pages.ocr.reading import read_region

    sheet_box = page.sheet.displayed_box()
    known = [p.to_displayed(box_of(w)) for p in text_pages for w in p.words if _is_sound(w)]
    result = Recognised(list(text_pages))
    host = text_pages[0]
    is_host_upright = host.to_displayed(sheet_box) == sheet_box and host.width == sheet_box.x1
    for region in regions:
        readings = read_region(page, clipped(region, sheet_box), limits, known, limit_tables)
        skipped = _skipped(page.number, readings, LIMIT_TABLE)
        result.skipped += skipped
        text = _text(readings)
        result.text += "\n" + text
        if not text.strip() and not skipped and is_captioned_as_result(text_pages, region):
            result.gaps.append(Gap(page.number, "no text could be read in a picture", box=region))
        for reading in filter(lambda reading: reading.words, readings):
            placement = reading.placement
            if is_host_upright and not placement.turns and not placement.skew_degrees:
                rules = rules + [placement(rule) for rule in reading.rules]
                result.pages[0] = _with_reading(result.pages[0], reading, rules)
            else:
                result.pages.append(_own_page(page.number, reading))
        result.gaps += _gaps(page.number, readings, result.pages)
    return result


def _skipped(number: int, readings: list[Reading], reason: str) -> list[Skip]:
    return [
        Skip(number, reason, reading.placement(box))
        for reading in readings
        for box in reading.skipped
    ]


def _is_sound(word: Word) -> bool:
    return UNKNOWN not in word.text


def _own_page(number: int, reading: Reading) -> Page:
    placement = reading.placement
    return assemble(number, placement.size, reading.words, merge_rules(reading.rules), placement)


def _with_reading(host: Page, reading: Reading, rules: list[Box]) -> Page:
    placement = reading.placement
    words = [
        word
        for word in host.words
        if _is_sound(word) or not holds_centre(placement.region, box_of(word))
    ]
    words += [Word(word.text, *placement(box_of(word)), is_ocr=True) for word in reading.words]
    size = host.width, host.height
    edges = merge_rules(rules)
    return assemble(host.number, size, in_reading_order(words), edges, host.to_displayed)


def _text(readings: list[Reading]) -> str:
    return "\n".join(plain_text(reading.words) for reading in readings)


def _gaps(number: int, readings: list[Reading], pages: list[Page]) -> list[Gap]:
    """Much of the text is illegible, or a table has a cell that is."""
    if not readings:
        return []
    main = readings[0]
    illegible = sum(box.x1 - box.x0 for box in main.illegible)
    total = illegible + sum(word.x1 - word.x0 for reading in readings for word in reading.words)
    if illegible + main.doubtful_length > max(MIN_ILLEGIBLE_LENGTH_PT, MAX_ILLEGIBLE_SHARE * total):
        return [Gap(number, "text in an image is not legible", box=main.placement.region)]
    empty_cells = [
        page.to_displayed(cell.box)
        for page in pages
        for grid in page.grids
        for cell in grid.cells
        if cell.row and not cell.words
    ]
    places = [main.placement(box) for box in main.illegible if _is_word_shaped(box)]
    return [
        Gap(number, "a table cell in an image is not legible", box=cell)
        for cell in empty_cells
        if any(holds_centre(cell, place) for place in places)
    ]


def _is_word_shaped(box: Box) -> bool:
    return box.x1 - box.x0 > MIN_WORD_ASPECT * (box.bottom - box.top)
