"""Read more pages of a PDF that was loaded for its exposure calculation alone."""

from __future__ import annotations

from contextlib import ExitStack, closing
from functools import cached_property

from rfaudit_ingest.limits import ReadLimits
from rfaudit_ingest.pages.assembly import text_layer_pages
from rfaudit_ingest.pages.characters import read_styles
from rfaudit_ingest.pages.drawing import Drawings
from rfaudit_ingest.pages.model import Document, Page
from rfaudit_ingest.pages.pasted import is_layer_of_scan
from rfaudit_ingest.pages.pdf_file import (
    HEADER_WINDOW_BYTES,
    DamagedPageError,
    PageStore,
    open_pdf,
)
from rfaudit_ingest.pages.recognised import NO_PRINT, read_regions, read_scan
from rfaudit_ingest.pages.regions import candidate_regions
from rfaudit_ingest.pages.thumbnails import shows_print
from rfaudit_ingest.pages.visible import look_at

MAX_OCR_PAGES = 4


class FurtherPages(ExitStack):
    """Gives any page of `document`, and opens `data` only for one that it lacks."""

    def __init__(self, document: Document, data: bytes, limits: ReadLimits) -> None:
        super().__init__()
        self._data, self._limits = data, limits
        self._numbers = range(1, len(document.texts) + 1)
        self._is_pdf = b"%PDF-" in data[:HEADER_WINDOW_BYTES]
        self._ocr_pages_left = MAX_OCR_PAGES
        self._pages: dict[int, list[Page]] = {}
        for page in document.pages:
            self._pages.setdefault(page.number, []).append(page)
        # Those that show print which neither a text layer nor OCR has given in full.
        self.scanned = {
            skip.page for skip in document.skipped if skip.box is None and skip.reason != NO_PRINT
        }

    def get(self, number: int) -> list[Page]:
        """Empty if it cannot be read, or is a scan and OCR has had its share."""
        if not self._is_pdf:
            return self._pages.get(number, [])
        try:
            if number in self.scanned and self._may_use_ocr():
                self._pages[number] = read_scan(self._store.get(number), self._limits).pages
                self.scanned.remove(number)
            elif number not in self._pages and number not in self.scanned:
                self._pages[number] = self._text_layer(number)
        except DamagedPageError:
            return []
        return self._pages.get(number, [])

    def without_ocr(self, number: int) -> list[Page]:
        """As `get`, for the last use of a page. It leaves OCR no share."""
        self._ocr_pages_left = 0
        return self.get(number)

    def with_pictures(self, number: int) -> list[Page]:
        """The page with the print in its pictures; empty if it has none."""
        pages = self.get(number)
        if not pages or not self._is_pdf or any(word.is_ocr for word in pages[0].words):
            return []
        page, drawing = self._store.get(number), self._drawings.of(number)
        regions = [
            box
            for box in candidate_regions(drawing, page.sheet.displayed_box())
            if shows_print(page, box, self._limits)
        ]
        if not regions or not self._may_use_ocr():
            return []
        return read_regions(page, pages, drawing.rules, regions, self._limits).pages

    def _text_layer(self, number: int) -> list[Page]:
        page, drawing = self._store.get(number), self._drawings.of(number)
        sight = look_at(page, drawing, self._limits)
        if not is_layer_of_scan(sight, drawing, page.sheet):
            return text_layer_pages(number, page.sheet, sight.shown, drawing.rules)
        if self._may_use_ocr():
            return read_scan(page, self._limits).pages
        styles = read_styles(page.layer, page.layer.indexed_text).styles
        pages = text_layer_pages(number, page.sheet, styles, drawing.rules)
        for each in pages:
            each.words = [word._replace(is_ocr=True) for word in each.words]
            each.grids = []
        return pages

    def _may_use_ocr(self) -> bool:
        self._ocr_pages_left -= 1
        return self._ocr_pages_left >= 0

    @cached_property
    def _store(self) -> PageStore:
        pdf = self.enter_context(open_pdf(self._data, self._limits))
        return self.enter_context(closing(PageStore(pdf)))

    @cached_property
    def _drawings(self) -> Drawings:
        return Drawings(self._data, self._store, self._numbers)
