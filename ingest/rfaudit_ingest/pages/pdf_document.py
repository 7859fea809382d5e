"""Read an open PDF: survey every page, then spend effort only where a calculation may be."""

from __future__ import annotations

from typing import Any

import pypdfium2.raw as pdfium_c

from rfaudit_ingest.limits import ReadLimits, UnreadableError
from rfaudit_ingest.pages import cues
from rfaudit_ingest.pages.assembly import text_layer_pages
from rfaudit_ingest.pages.characters import read_styles
from rfaudit_ingest.pages.drawing import Drawing, read_drawing
from rfaudit_ingest.pages.font_cmaps import styles_by_font_cmap
from rfaudit_ingest.pages.glyphs import UNKNOWN
from rfaudit_ingest.pages.model import Document, Page
from rfaudit_ingest.pages.pdf_file import PageStore
from rfaudit_ingest.pages.recognised import read_regions
from rfaudit_ingest.pages.regions import MIN_GARBLED_WORDS, Scope, candidate_regions, unread_regions
from rfaudit_ingest.pages.scans import MAX_STAMP_CHARS, ScanReader
from rfaudit_ingest.pages.survey import survey_pages
from rfaudit_ingest.pages.triage import Triage
from rfaudit_ingest.pages.words import plain_text
from rfaudit_warehouse.records import Box, Gap

MAX_PAGES_WITH_PICTURES = 40
MAX_PAGES_WITHOUT_COVER = 2


class PdfReader:
    def __init__(self, data: bytes, pdf: Any, store: PageStore, limits: ReadLimits) -> None:
        self._data, self._pdf, self._store, self._limits = data, pdf, store, limits
        self._survey = survey_pages(store, len(pdf))
        self._texts = self._survey.texts
        self._pages: dict[int, list[Page]] = {}
        self._drawings: dict[int, Drawing] = {}
        self._gaps = [Gap(number, "the page is damaged") for number in sorted(self._survey.damaged)]
        self._pages_with_pictures = 0

    def read(self) -> Document:
        if len(self._survey.damaged) == len(self._texts):
            raise UnreadableError("the PDF is corrupt: none of its pages can be loaded")
        self._recover_garbled_pages()
        scans = ScanReader(self._store, self._survey, self._limits)
        scans.run()
        self._pages |= {number: scan.pages for number, scan in scans.read.items() if scan.pages}
        triage = Triage(self._texts)
        wanted = triage.pages_to_read() | scans.read.keys()
        done = self._survey.damaged | self._survey.garbled | self._pages.keys()
        wanted -= scans.blind - scans.read.keys() - {1}
        for number in sorted(wanted - done):
            self._pages[number] = self._text_pages(number)
        for number, scope in self._picture_scopes(triage).items():
            if (
                number not in done
                and number not in scans.read
                and self._read_pictures(number, scope)
            ):
                wanted.add(number)
        pages = [page for number in sorted(wanted) for page in self._pages.get(number, [])]
        gaps = self._gaps + scans.gaps() + self._unread_containers(triage)
        return Document(self._texts, pages, sorted(gaps, key=lambda gap: gap.page))

    def _drawing(self, number: int) -> Drawing:
        if number not in self._drawings:
            self._drawings[number] = read_drawing(self._store.get(number))
        return self._drawings[number]

    def _text_pages(self, number: int) -> list[Page]:
        page = self._store.get(number)
        return text_layer_pages(number, page.sheet, read_styles(page), self._drawing(number).rules)

    def _recover_garbled_pages(self) -> None:
        for number in sorted(self._survey.garbled):
            sheet = self._store.get(number).sheet
            styles = styles_by_font_cmap(self._data, number, sheet)
            if styles is None:
                return  # the other pages use the same fonts
            pages = text_layer_pages(number, sheet, styles, self._drawing(number).rules)
            self._texts[number - 1] = plain_text(pages[0].words)
            self._pages[number] = pages
            self._survey.garbled.remove(number)

    def _picture_scopes(self, triage: Triage) -> dict[int, Scope]:
        count = len(self._texts)
        if triage.is_dedicated:
            first = 1 if count <= MAX_PAGES_WITHOUT_COVER else 2
            start = min(triage.exposure_pages - set(range(first)), default=first)
            return {n: Scope.ALL if n >= start else Scope.INPUTS for n in range(1, count + 1)}
        scopes = {}
        for number in sorted(triage.section_pages - {1}):
            body = triage.body(number)
            if triage.is_sar_report or cues.OTHER_TEST.is_in(body):
                scopes[number] = Scope.CALCULATIONS
            elif number in triage.exposure_pages or number - 1 in scopes:
                scopes[number] = Scope.ALL
                # A pasted table often falls on the next page, with no text of its own.
                if number < count and len(triage.body(number + 1)) <= MAX_STAMP_CHARS:
                    scopes[number + 1] = Scope.ALL
        return scopes

    def _read_pictures(self, number: int, scope: Scope) -> bool:
        """Add what the text layer lacks to a page. True if there was anything."""
        drawing = self._drawing(number)
        page = self._store.get(number)
        sheet_box = page.sheet.displayed_box()
        candidates = candidate_regions(drawing, sheet_box)
        candidates = [box for box in candidates if not self._is_letterhead(number, box)]
        unknown_glyphs = self._texts[number - 1].count(UNKNOWN) + page.char_count - len(page.text)
        if not candidates and unknown_glyphs < MIN_GARBLED_WORDS:
            return False
        pages = self._pages.get(number) or self._text_pages(number)
        regions = unread_regions(pages, candidates, sheet_box, scope)
        if not regions:
            return False
        self._pages_with_pictures += 1
        if self._pages_with_pictures > MAX_PAGES_WITH_PICTURES:
            reason = "a picture was not read: too many for OCR"
            self._gaps += [Gap(number, reason, box=region) for region in regions]
            return False
        result = read_regions(self._store.get(number), pages, drawing.rules, regions, self._limits)
        self._pages[number] = result.pages
        self._texts[number - 1] += result.text
        self._gaps += result.gaps
        return bool(result.text.strip())

    def _is_letterhead(self, number: int, box: Box) -> bool:
        """Whether a neighbouring page shows the same picture in the same place."""
        size = self._drawing(number).pictures.get(box)
        return size is not None and any(
            self._drawing(other).pictures.get(box) == size
            for other in (number - 1, number + 1)
            if 1 <= other <= len(self._texts) and other not in self._survey.damaged
        )

    def _unread_containers(self, triage: Triage) -> list[Gap]:
        """A portfolio or a dynamic form shows only a page that asks for another viewer."""
        if len(self._texts) > 1 or triage.exposure_pages:
            return []
        if pdfium_c.FPDFDoc_GetAttachmentCount(self._pdf.raw) > 0:
            return [Gap(1, "the PDF holds attached files, which are not read")]
        if pdfium_c.FPDF_GetFormType(self._pdf.raw) == pdfium_c.FORMTYPE_XFA_FULL:
            return [Gap(1, "the PDF is a dynamic (XFA) form, which is not read")]
        return []
