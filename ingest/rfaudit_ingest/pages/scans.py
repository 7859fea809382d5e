"""Decide which whole pages need OCR, and read them within a budget."""

from __future__ import annotations

from collections.abc import Iterable

from rfaudit_ingest.limits import ReadLimits
from rfaudit_ingest.pages import cues
from rfaudit_ingest.pages.drawing import Drawings
from rfaudit_ingest.pages.frames import area, clipped
from rfaudit_ingest.pages.pdf_file import PageStore
from rfaudit_ingest.pages.recognised import Recognised, read_scan
from rfaudit_ingest.pages.regions import MIN_OUTLINED_GLYPHS
from rfaudit_ingest.pages.render import shows_print
from rfaudit_ingest.pages.survey import Survey
from rfaudit_ingest.pages.triage import SHORT_PAGE_COUNT, Triage
from rfaudit_warehouse.records import Gap

MAX_STAMP_CHARS = 60  # a page number or an exhibit stamp on a scanned page
MAX_HEADER_CHARS = 400  # a running header and footer around one
MIN_COVERAGE = 0.04  # of the page, by pictures, in a file that has next to no text
MIN_COVERAGE_AMONG_TEXT = 0.45  # in a report with text, where smaller pictures are plots
MIN_OUTLINED_WIDTH_PT = 300  # of all shapes together, where one path holds a line of letters
READ_ALL_PAGE_COUNT = 6  # up to here, a look first would save nothing
MAX_READ_PAGES = 60
MAX_GLANCED_PAGES = 300
MIN_TELLING_CHARS = 200


class ScanReader:
    """Fills `read` with the pages read in full, and `survey.texts` with all that OCR saw."""

    def __init__(
        self, store: PageStore, drawings: Drawings, survey: Survey, limits: ReadLimits
    ) -> None:
        self._store, self._survey, self._limits = store, survey, limits
        self._drawings = drawings
        self._is_short = len(survey.texts) <= READ_ALL_PAGE_COUNT
        self._passed_over: set[int] = set()
        self.blind = self._pages_without_text()
        self.read: dict[int, Recognised] = {}

    def run(self) -> None:
        if self._is_short:
            self._read(self.blind | self._survey.hidden)
            return
        self._read(self.blind & {1})
        if self.blind and not self._triage().is_dedicated:
            self._glance(sorted(self.blind - {1}))
        if self.blind or self._survey.hidden:
            self._read_exposure_pages()

    def gaps(self) -> list[Gap]:
        gaps = [gap for page in self.read.values() for gap in page.gaps]
        # A blurred stamp or diagram does not matter in a document that is plainly something else.
        is_telling = sum(map(len, self._survey.texts)) >= MIN_TELLING_CHARS
        if gaps and is_telling and not self._triage().exposure_pages:
            gaps = []
        gaps += [
            Gap(number, "the text layer is garbled and OCR found no text")
            for number in sorted(self._survey.garbled & self.read.keys())
            if not self.read[number].pages
        ]
        if self._passed_over:
            reason = f"{len(self._passed_over)} scanned pages were not read: too many for OCR"
            gaps.append(Gap(min(self._passed_over), reason))
        return gaps

    def _pages_without_text(self) -> set[int]:
        survey = self._survey
        lengths = dict(enumerate(map(len, survey.texts), 1))
        sparse = {number for number, length in lengths.items() if length <= MAX_STAMP_CHARS}
        if max(lengths.values()) <= MAX_HEADER_CHARS and not self._triage().exposure_pages:
            sparse = set(lengths)
        is_among_text = len(sparse) <= len(lengths) / 2
        if is_among_text and 1 in sparse and self._can_do_without_cover():
            sparse.remove(1)
        sparse -= survey.damaged | survey.garbled
        return survey.garbled | {n for n in sparse if self._shows_more(n, is_among_text)}

    def _shows_more(self, number: int, is_among_text: bool) -> bool:
        """Whether a page with little text shows a large picture, or letters drawn as outlines."""
        sheet_box = self._store.get(number).sheet.displayed_box()
        drawing = self._drawings.of(number)
        covered = sum(
            area(clipped(picture, sheet_box))
            for picture in drawing.pictures
            if not (is_among_text and self._drawings.is_letterhead(number, picture))
        )
        return (
            covered > (MIN_COVERAGE_AMONG_TEXT if is_among_text else MIN_COVERAGE) * area(sheet_box)
            or len(drawing.curves) >= MIN_OUTLINED_GLYPHS
            or sum(shape.x1 - shape.x0 for shape in drawing.curves) > MIN_OUTLINED_WIDTH_PT
        )

    def _can_do_without_cover(self) -> bool:
        texts = self._survey.texts
        if len(texts) > SHORT_PAGE_COUNT:
            return True
        return not self._is_short and any("FCC ID" in text for text in texts)

    def _triage(self) -> Triage:
        return Triage(self._survey.texts)

    def _glance(self, numbers: list[int]) -> None:
        from rfaudit_ingest.pages.ocr.reading import glance

        for number in numbers[:MAX_GLANCED_PAGES]:
            page = self._store.get(number)
            if shows_print(page, page.sheet.displayed_box(), self._limits):
                self._survey.texts[number - 1] += "\n" + glance(page, self._limits)
        self._passed_over.update(numbers[MAX_GLANCED_PAGES:])

    def _read_exposure_pages(self) -> None:
        """A page that is read can show that the section goes on, so ask until none does."""
        while True:
            triage = self._triage()
            if not triage.exposure_pages:
                return
            wanted = triage.pages_to_read() & (self.blind | self._survey.hidden)
            if triage.is_dedicated:
                wanted |= self.blind
            for number in triage.section_pages:
                if number in triage.exposure_pages or cues.UNIT.is_in(triage.body(number)):
                    wanted |= self.blind & {number + 1}
            wanted -= self.read.keys() | self._passed_over
            if not wanted:
                return
            self._read(wanted)

    def _read(self, numbers: Iterable[int]) -> None:
        for number in sorted(numbers):
            if len(self.read) >= MAX_READ_PAGES:
                self._passed_over.add(number)
                continue
            page = self._store.get(number)
            # A short file is read even if it looks like a photograph: it may be one, of a page.
            is_print = self._is_short or shows_print(page, page.sheet.displayed_box(), self._limits)
            self.read[number] = read_scan(page, self._limits) if is_print else Recognised()
            if self.read[number].pages:
                self._survey.texts[number - 1] = self.read[number].text
