"""Decide which whole pages need OCR, and read them within a budget."""

from __future__ import annotations

from rfaudit_ingest.limits import ReadLimits
from rfaudit_ingest.pages import cues
from rfaudit_ingest.pages.drawing import Drawings
from rfaudit_ingest.pages.frames import area, clipped
from rfaudit_ingest.pages.pdf_file import PageStore
from rfaudit_ingest.pages.recognised import NO_PRINT, OTHER_DOCUMENT, Recognised, read_scan
from rfaudit_ingest.pages.regions import MIN_OUTLINED_GLYPHS, merged
from rfaudit_ingest.pages.survey import Survey
from rfaudit_ingest.pages.thumbnails import is_photograph, shows_print
from rfaudit_ingest.pages.triage import SHORT_PAGE_COUNT, Triage
from rfaudit_warehouse.records import Gap, Skip

MAX_STAMP_CHARS = 60  # a page number or an exhibit stamp on a scanned page
MAX_HEADER_CHARS = 400  # a running header and footer around one
MIN_COVERAGE = 0.04  # of the page, by pictures, in a file that has next to no text
MIN_COVERAGE_AMONG_TEXT = 0.45  # in a report with text, where smaller pictures are plots
MIN_OUTLINED_WIDTH_PT = 300  # of all shapes together, where one path holds a line of letters
READ_ALL_PAGE_COUNT = 6  # up to here, a look first would save nothing
MAX_READ_PAGES = 60
MAX_GLANCED_PAGES = 300
MIN_TELLING_CHARS = 200
SAMPLED_PAGE_COUNT = 2  # of a manual or the like: its last, where an exhibit would be appended
MAX_JUDGED_PICTURES = 12


class ScanReader:
    """Fills `read` with the pages read in full, and `survey.texts` with all that OCR saw."""

    def __init__(
        self, store: PageStore, drawings: Drawings, survey: Survey, limits: ReadLimits
    ) -> None:
        self._store, self._survey, self._limits = store, survey, limits
        self._drawings = drawings
        self._is_short = len(survey.texts) <= READ_ALL_PAGE_COUNT
        self._passed_over: set[int] = set()
        self._glanced: set[int] = set()
        self._photographs: set[int] = set()
        self.blind = self._pages_without_text()
        self.read: dict[int, Recognised] = {}

    def run(self) -> None:
        if not self.blind and not self._survey.hidden:
            return
        triage = self._triage()
        if self._is_short and not triage.exposure_pages and not triage.is_other:
            self._photographs = set(filter(self._shows_only_photographs, self.blind))
        if 1 in self.blind - self._photographs and not triage.is_other:
            self._read({1}, stops_at_other_title=not triage.exposure_pages)
        if self._triage().is_other:
            sample = set(sorted(self.blind - {1})[-SAMPLED_PAGE_COUNT:])
            self._photographs |= set(filter(self._shows_only_photographs, sample))
            self._glance(sorted(sample - self._photographs))
            self._read(self._triage().exposure_pages & self._glanced)
        triage = self._triage()
        if triage.is_other:
            return
        if 1 in self.read and self.read[1].pages and self.read[1].skipped:
            del self.read[1]  # its title misled
        self._read((self.blind - self._photographs) & {1})
        if triage.is_grant or (self._is_short and triage.exposure_pages):
            self._read(self.blind | self._survey.hidden)
        elif self._is_short:
            self._read(self.blind - self._photographs)
        elif not triage.is_dedicated:
            self._glance(sorted(self.blind - self._glanced - {1}))
        self._read_exposure_pages()

    def skipped(self) -> list[Skip]:
        skips = [skip for page in self.read.values() for skip in page.skipped]
        for number in self.blind - self.read.keys() - self._passed_over:
            if number in self._photographs:
                skips.append(Skip(number, NO_PRINT))
            elif number in self._glanced:
                skips.append(Skip(number, "only the headings of this scanned page were read"))
            else:
                skips.append(Skip(number, OTHER_DOCUMENT))
        return skips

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
        least = MIN_COVERAGE_AMONG_TEXT if is_among_text else MIN_COVERAGE
        return covered > least * area(sheet_box) or self._has_outlined_letters(number)

    def _has_outlined_letters(self, number: int) -> bool:
        curves = self._drawings.of(number).curves
        width_pt = sum(shape.x1 - shape.x0 for shape in curves)
        return len(curves) >= MIN_OUTLINED_GLYPHS or width_pt > MIN_OUTLINED_WIDTH_PT

    def _shows_only_photographs(self, number: int) -> bool:
        """One that fills a page with no text of its own may be a photograph of a page."""
        if number in self._survey.garbled or self._has_outlined_letters(number):
            return False
        page = self._store.get(number)
        sheet_box = page.sheet.displayed_box()
        whole = merged(list(self._drawings.of(number).pictures), aligned=True)
        pictures = [clipped(box, sheet_box) for box in whole]
        pictures = [box for box in pictures if area(box) > MIN_COVERAGE / 2 * area(sheet_box)]
        is_full = any(area(box) > MIN_COVERAGE_AMONG_TEXT * area(sheet_box) for box in pictures)
        if (is_full and not self._survey.texts[number - 1].strip()) or not 0 < len(
            pictures
        ) <= MAX_JUDGED_PICTURES:
            return False
        return all(is_photograph(page, box, self._limits) for box in pictures)

    def _can_do_without_cover(self) -> bool:
        texts = self._survey.texts
        if len(texts) > SHORT_PAGE_COUNT:
            return True
        return not self._is_short and any("FCC ID" in text for text in texts)

    def _triage(self) -> Triage:
        return Triage(self._survey.texts)

    def _glance(self, numbers: list[int]) -> None:
        for number in numbers[:MAX_GLANCED_PAGES]:
            self._glanced.add(number)
            page = self._store.get(number)
            if shows_print(page, page.sheet.displayed_box(), self._limits):
                from rfaudit_ingest.pages.ocr.reading import glance

                self._survey.texts[number - 1] += "\n" + glance(page, self._limits)
            else:
                self._photographs.add(number)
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

    def _read(self, numbers: set[int], *, stops_at_other_title: bool = False) -> None:
        for number in sorted(numbers - self.read.keys()):
            if len(self.read) >= MAX_READ_PAGES:
                self._passed_over.add(number)
                continue
            page = self._store.get(number)
            # A short file is read even if it looks like a photograph: it may be one, of a page.
            if self._is_short or shows_print(page, page.sheet.displayed_box(), self._limits):
                self.read[number] = read_scan(page, self._limits, stops_at_other_title)
            else:
                self.read[number] = Recognised(skipped=[Skip(number, NO_PRINT)])
            if self.read[number].pages:
                self._survey.texts[number - 1] = self.read[number].text
