"""Choose, from their plain text, the pages that are worth reading word by word."""

from __future__ import annotations

from collections import Counter
from functools import cached_property
from itertools import chain

from rfaudit_ingest.pages import cues

SHORT_PAGE_COUNT = 12  # up to here, any page with figures is read
TITLE_PAGE_COUNT = 2
TITLE_CHARS = 800
PRODUCT_PAGE_WINDOW = 15
MAX_PRODUCT_PAGES = 3
MIN_SAR_MEASUREMENT_PAGES = 3
RUNNING_LINE_SAMPLE = 8


class Triage:
    """`texts` is each page's text. Page numbers count from 1."""

    def __init__(self, texts: list[str]) -> None:
        self._texts = dict(enumerate(map(str.lower, texts), 1))
        self.page_count = len(texts)

    @cached_property
    def exposure_pages(self) -> set[int]:
        """Pages that speak of RF exposure, other than a table of contents."""
        return {
            number
            for number, text in self._texts.items()
            if cues.EXPOSURE.is_in(text) and not cues.is_contents(text)
        }

    @cached_property
    def is_sar_report(self) -> bool:
        pages = (t for t in self._texts.values() if "sar" in t and cues.SAR_MEASUREMENT.is_in(t))
        return sum(1 for _ in pages) >= MIN_SAR_MEASUREMENT_PAGES

    @cached_property
    def is_other(self) -> bool:
        """Whether its text shows it to be a manual, a label or the like, with no calculation."""
        first, texts = self._texts[1], self._texts.values()
        if not first.strip() or cues.EXPOSURE.is_in(first) or cues.GRANT.is_in(first):
            return False
        # A short exhibit may quote the notice that a manual must carry.
        is_manual = min(
            self.exposure_pages, default=self.page_count
        ) > self.page_count / 2 + 1 and any(map(cues.USER_NOTICE.is_in, texts))
        return (cues.has_other_title(first) or is_manual) and not any(
            map(cues.WORKING.is_in, texts)
        )

    @cached_property
    def is_grant(self) -> bool:
        return cues.GRANT.is_in(self._texts[1])

    @cached_property
    def is_dedicated(self) -> bool:
        """Whether exposure is the subject of the whole document."""
        if self.page_count <= SHORT_PAGE_COUNT:
            return bool(self.exposure_pages) and not self.is_other
        titles = [self._texts[number + 1] for number in range(TITLE_PAGE_COUNT)]
        title = next((text for text in titles if text.strip()), "")[:TITLE_CHARS]
        return cues.TITLE.is_in(title) and not self.is_sar_report

    def pages_to_read(self) -> set[int]:
        if self.page_count <= SHORT_PAGE_COUNT or self.is_dedicated:
            return {1} | {number for number in self._texts if self._has_substance(number)}
        if self.is_sar_report:
            worked = {number for number, text in self._texts.items() if cues.WORKING.is_in(text)}
            return {1} | (worked & self.exposure_pages) | self._sar_pages()
        section = self.section_pages | self._sar_pages()
        with_figures = {number for number in section if cues.UNIT.is_in(self._texts[number])}
        neighbours = {
            near
            for number in with_figures & self.exposure_pages
            for near in (number - 1, number + 1)
            if near in self._texts and self._has_substance(near)
        }
        return {1} | section | neighbours | (self._product_pages() if with_figures else set())

    @cached_property
    def section_pages(self) -> set[int]:
        """The exposure pages and those that carry on from one."""
        section = set(self.exposure_pages)
        for number in sorted(self.exposure_pages):
            if not cues.OTHER_TEST.is_in(self._texts[number].rpartition("exposure")[2]):
                following = number + 1
                while following not in section and self._carries_on(following):
                    section.add(following)
                    following += 1
                    if not cues.CALCULATION.is_in(self._texts[number]):
                        break  # a passing mention, as in a summary of tests
        return section

    def body(self, number: int) -> str:
        """A page's text without the header and footer that most pages share."""
        running = self._running_lines
        text = self._texts[number]
        lines = zip(text.split("\n"), _lines_without_digits(text), strict=True)
        return "\n".join([line for line, wording in lines if wording not in running])

    @cached_property
    def _running_lines(self) -> set[str]:
        sample = list(self._texts.values())[-RUNNING_LINE_SAMPLE:]
        counts = Counter(chain.from_iterable(set(_lines_without_digits(text)) for text in sample))
        most = max(2, len(sample) - 1)
        # Table rows also differ only in their digits, but they have decimal points to spare.
        return {
            line
            for line, count in counts.items()
            if count >= most and " ." not in line and line.strip(" ,.-")
        }

    def _carries_on(self, number: int) -> bool:
        if number not in self._texts or cues.OTHER_TEST.is_in(self._texts[number]):
            return False
        if self.is_sar_report and cues.SAR_MEASUREMENT.is_in(self._texts[number]):
            return False
        return self._has_substance(number)

    def _has_substance(self, number: int) -> bool:
        text = self._texts[number]
        if cues.is_contents(text):
            return False
        if cues.UNIT.is_in(text) or cues.STATEMENT.is_in(text):
            return True
        body = self.body(number)
        return cues.EXPOSURE.is_in(body) or cues.has_bare_figures(body)

    def _sar_pages(self) -> set[int]:
        """Those with values of SAR, and those onto which a table of results may run on."""
        found: set[int] = set()
        runs_on = False
        for number, text in self._texts.items():
            has_values = cues.SAR_VALUES.is_in(text)
            if not (has_values or runs_on) or cues.is_contents(text):
                runs_on = False
                continue
            is_scaled = cues.SAR_SCALING.is_in(text)
            is_annex = cues.SAR_ANNEX.is_in(text) and not is_scaled
            if not is_annex and (has_values or cues.has_bare_figures(self.body(number))):
                found.add(number)
            runs_on = number in found and (is_scaled if has_values else "dbm" not in text)
        return found

    def _product_pages(self) -> set[int]:
        early = range(1, min(PRODUCT_PAGE_WINDOW, self.page_count) + 1)
        found = [number for number in early if cues.PRODUCT.is_in(self._texts[number])]
        return set(found[:MAX_PRODUCT_PAGES])


def _lines_without_digits(text: str) -> list[str]:
    """By way of bytes, because `str.translate` is slow on any text that is not all ASCII."""
    return text.encode(errors="replace").translate(None, b"0123456789").decode().split("\n")
