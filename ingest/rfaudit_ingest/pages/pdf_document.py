"""Read an open PDF: survey every page, then spend effort only where a calculation may be."""

from __future__ import annotations

from typing import Any

import pypdfium2.raw as pdfium_c

from rfaudit_ingest.limits import ReadLimits, UnreadableError
from rfaudit_ingest.pages import corrections
from rfaudit_ingest.pages.assembly import text_layer_pages
from rfaudit_ingest.pages.characters import read_styles
from rfaudit_ingest.pages.drawing import Drawings
from rfaudit_ingest.pages.font_cmaps import styles_by_font_cmap
from rfaudit_ingest.pages.frames import holds_centre
from rfaudit_ingest.pages.glyphs import UNKNOWN
from rfaudit_ingest.pages.model import Document, Page
from rfaudit_ingest.pages.pasted import is_layer_of_scan, pasted_regions
from rfaudit_ingest.pages.pdf_file import PageStore
from rfaudit_ingest.pages.recognised import NO_PRINT, Recognised, read_regions, read_scan
from rfaudit_ingest.pages.regions import (
    MIN_GARBLED_WORDS,
    candidate_regions,
    pages_with_scope,
    scope_of,
    unread_regions,
)
from rfaudit_ingest.pages.scans import ScanReader
from rfaudit_ingest.pages.survey import survey_pages
from rfaudit_ingest.pages.text_layer import Passage
from rfaudit_ingest.pages.thumbnails import shows_print
from rfaudit_ingest.pages.triage import Triage
from rfaudit_ingest.pages.visible import Sight, look_at
from rfaudit_ingest.pages.words import plain_text
from rfaudit_warehouse.records import Box, Gap, Skip

MAX_PAGES_WITH_PICTURES = 40


class PdfReader:
    def __init__(self, data: bytes, pdf: Any, store: PageStore, limits: ReadLimits) -> None:
        self._data, self._pdf, self._store, self._limits = data, pdf, store, limits
        self._survey = survey_pages(store, len(pdf))
        self._texts = self._survey.texts
        self._pages: dict[int, list[Page]] = {}
        self._drawings = Drawings(data, store, set(range(1, len(pdf) + 1)) - self._survey.damaged)
        self._gaps = [Gap(number, "the page is damaged") for number in sorted(self._survey.damaged)]
        self._pages_with_pictures = 0
        self._skipped: list[Skip] = []
        self._old_figures: dict[int, list[Passage]] = {}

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
            self._read_text(number, triage)
        for number in sorted(pages_with_scope(triage) - settled - scans.read.keys()):
            self._read_pictures(number, triage)
        pages = [page for number in sorted(self._pages) for page in self._pages[number]]
        gaps = self._gaps + scans.gaps() + self._unread_form(triage)
        overwritten = [
            overwrite
            for number, old in sorted(self._old_figures.items())
            for overwrite in corrections.overwrites(number, old, self._pages[number])
        ]
        skipped = sorted(self._skipped + scans.skipped(), key=lambda skip: skip.page)
        gaps.sort(key=lambda gap: gap.page)
        return Document(
            self._texts, pages, gaps, overwritten, skipped, self._survey.paperclip_pages
        )

    def _read_text(self, number: int, triage: Triage) -> None:
        page, drawing = self._store.get(number), self._drawings.of(number)
        sheet = page.sheet
        is_exposure = triage.is_dedicated or (
            number in triage.section_pages and not triage.is_other
        )
        sight = look_at(page, drawing, self._limits)
        is_scan = is_layer_of_scan(sight, drawing, sheet)
        if is_scan and (is_exposure or triage.is_grant):
            self._read_over_layer(number)
            return
        if is_scan or (number in self._survey.hidden and not is_exposure):
            sight = Sight(read_styles(page.layer, page.layer.indexed_text).styles)
        rules = [r for r in drawing.rules if not any(holds_centre(s.box, r) for s in sight.struck)]
        pages = self._pages[number] = text_layer_pages(number, sheet, sight.shown, rules)
        if sight.hidden or sight.struck:
            self._texts[number - 1] = "\n".join(plain_text(each.words) for each in pages)
        if sight.has_unplaced_text:
            reason = "some text was not read: its place on the page overflows"
            self._gaps.append(Gap(number, reason))
        if is_exposure:
            entries = self._survey.entries.get(number, [])
            self._gaps += corrections.doubts(number, sight, pages, sheet)
            self._gaps += corrections.stale_entries(number, entries, pages, sheet)
            self._old_figures[number] = corrections.with_figures(sight.hidden + sight.struck)
            hidden = corrections.with_figures(sight.hidden)
            self._read_regions(number, pasted_regions(page, drawing, hidden, pages, self._limits))

    def _read_over_layer(self, number: int) -> None:
        scan = read_scan(self._store.get(number), self._limits)
        if scan.pages:
            self._texts[number - 1] = ""
        else:
            scan.gaps.append(Gap(number, "a picture hides the text, and OCR found none in it"))
        self._add(number, scan)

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
        unknown_glyphs = (
            self._texts[number - 1].count(UNKNOWN) + page.layer.char_count - len(page.layer.text)
        )
        drawing = self._drawings.of(number)
        candidates = candidate_regions(drawing, sheet_box)
        candidates = [box for box in candidates if not self._drawings.is_letterhead(number, box)]
        if not candidates and unknown_glyphs < MIN_GARBLED_WORDS:
            return
        if number not in self._pages:
            self._read_text(number, triage)
        pages = self._pages[number]
        page = self._store.get(number)
        regions = unread_regions(pages, candidates, sheet_box, scope_of(triage, number))
        printed = [box for box in regions if shows_print(page, box, self._limits)]
        self._skipped += [Skip(number, NO_PRINT, box) for box in regions if box not in printed]
        self._read_regions(number, printed)

    def _read_regions(self, number: int, regions: list[Box]) -> None:
        if regions and self._pages_with_pictures >= MAX_PAGES_WITH_PICTURES:
            reason = "a picture was not read: too many for OCR"
            self._gaps += [Gap(number, reason, box=region) for region in regions]
        elif regions:
            self._pages_with_pictures += 1
            page, rules = self._store.get(number), self._drawings.of(number).rules
            self._add(number, read_regions(page, self._pages[number], rules, regions, self._limits))

    def _add(self, number: int, result: Recognised) -> None:
        self._pages[number] = result.pages
        self._texts[number - 1] += result.text
        self._gaps += result.gaps
        self._skipped += result.skipped

    def _unread_form(self, triage: Triage) -> list[Gap]:
        """A dynamic form shows only a page that asks for another viewer."""
        if len(self._texts) > 1 or triage.exposure_pages:
            return []
        if pdfium_c.FPDF_GetFormType(self._pdf.raw) == pdfium_c.FORMTYPE_XFA_FULL:
            return [Gap(1, "the PDF is a dynamic (XFA) form, which is not read")]
        return []
