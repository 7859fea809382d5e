"""Read an open PDF: survey every page, then spend effort only where a calculation may be."""

from __future__ import annotations

from typing import Any

import pypdfium2.raw as pdfium_c

from rfaudit_ingest.limits import ReadLimits, UnreadableError
from rfaudit_ingest.pages.assembly import text_layer_pages
from rfaudit_ingest.pages.characters import read_styles
from rfaudit_ingest.pages.drawing import Drawings
from rfaudit_ingest.pages.font_cmaps import styles_by_font_cmap
from rfaudit_ingest.pages.glyphs import UNKNOWN
from rfaudit_ingest.pages.model import Document, Page
from rfaudit_ingest.pages.pdf_file import PageStore
from rfaudit_ingest.pages.recognised import read_regions
from rfaudit_ingest.pages.regions import (
    MIN_GARBLED_WORDS,
    candidate_regions,
    pages_with_scope,
    scope_of,
    unread_regions,
)
from rfaudit_ingest.pages.render import shows_print
from rfaudit_ingest.pages.scans import ScanReader
from rfaudit_ingest.pages.survey import survey_pages
from rfaudit_ingest.pages.triage import Triage
from rfaudit_ingest.pages.words import plain_text
from rfaudit_warehouse.records import Gap

MAX_PAGES_WITH_PICTURES = 40


class PdfReader:
    def __init__(self, data: bytes, pdf: Any, store: PageStore, limits: ReadLimits) -> None:
        self._data, self._pdf, self._store, self._limits = data, pdf, store, limits
        self._survey = survey_pages(store, len(pdf))
        self._texts = self._survey.texts
        self._pages: dict[int, list[Page]] = {}
        self._drawings = Drawings(store, set(range(1, len(pdf) + 1)) - self._survey.damaged)
        self._gaps = [Gap(number, "the page is damaged") for number in sorted(self._survey.damaged)]
        self._pages_with_pictures = 0

    def read(self) -> Document:
        if len(self._survey.damaged) == len(self._texts):
            raise UnreadableError("the PDF is corrupt: none of its pages can be loaded")
        self._recover_garbled_pages()
        scans = ScanReader(self._store, self._drawings, self._survey, self._limits)
        scans.run()
        self._pages |= {number: scan.pages for number, scan in scans.read.items() if scan.pages}
        triage = Triage(self._texts)
        settled = self._survey.damaged | self._survey.garbled | self._pages.keys()
        for number in sorted(triage.pages_to_read() - settled):
            self._pages[number] = self._text_pages(number)
        for number in sorted(pages_with_scope(triage) - settled - scans.read.keys()):
            self._read_pictures(number, triage)
        pages = [page for number in sorted(self._pages) for page in self._pages[number]]
        gaps = self._gaps + scans.gaps() + self._unread_containers(triage)
        return Document(self._texts, pages, sorted(gaps, key=lambda gap: gap.page))

    def _text_pages(self, number: int) -> list[Page]:
        page = self._store.get(number)
        pages = text_layer_pages(
            number, page.sheet, read_styles(page), self._drawings.of(number).rules
        )
        if page.has_unplaced_text:
            self._gaps.append(
                Gap(number, "some text was not read: its place on the page overflows")
            )
        return pages

    def _recover_garbled_pages(self) -> None:
        for number in sorted(self._survey.garbled):
            sheet = self._store.get(number).sheet
            styles = styles_by_font_cmap(self._data, number, sheet)
            if styles is None:
                return  # the other pages use the same fonts
            pages = text_layer_pages(number, sheet, styles, self._drawings.of(number).rules)
            self._texts[number - 1] = plain_text(pages[0].words)
            self._pages[number] = pages
            self._survey.garbled.remove(number)

    def _read_pictures(self, number: int, triage: Triage) -> None:
        """Add to a page what its text layer lacks."""
        page = self._store.get(number)
        sheet_box = page.sheet.displayed_box()
        unknown_glyphs = self._texts[number - 1].count(UNKNOWN) + page.char_count - len(page.text)
        drawing = self._drawings.of(number)
        candidates = candidate_regions(drawing, sheet_box)
        candidates = [box for box in candidates if not self._drawings.is_letterhead(number, box)]
        if not candidates and unknown_glyphs < MIN_GARBLED_WORDS:
            return
        pages = self._pages.get(number) or self._text_pages(number)
        page = self._store.get(number)
        regions = unread_regions(pages, candidates, sheet_box, scope_of(triage, number))
        regions = [region for region in regions if shows_print(page, region, self._limits)]
        if regions and self._pages_with_pictures >= MAX_PAGES_WITH_PICTURES:
            reason = "a picture was not read: too many for OCR"
            self._gaps += [Gap(number, reason, box=region) for region in regions]
        elif regions:
            self._pages_with_pictures += 1
            result = read_regions(page, pages, drawing.rules, regions, self._limits)
            self._pages[number] = result.pages
            self._texts[number - 1] += result.text
            self._gaps += result.gaps

    def _unread_containers(self, triage: Triage) -> list[Gap]:
        """A portfolio or a dynamic form shows only a page that asks for another viewer."""
        if len(self._texts) > 1 or triage.exposure_pages:
            return []
        if pdfium_c.FPDFDoc_GetAttachmentCount(self._pdf.raw) > 0:
            return [Gap(1, "the PDF holds attached files, which are not read")]
        if pdfium_c.FPDF_GetFormType(self._pdf.raw) == pdfium_c.FORMTYPE_XFA_FULL:
            return [Gap(1, "the PDF is a dynamic (XFA) form, which is not read")]
        return []
