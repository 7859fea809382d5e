"""Where one exhibit ends and the next begins, in a file that joins several.

A wrong cut parts a result from its inputs, so it takes two signs: a page that looks like a first
page, numbering that restarts, another report number, another FCC ID, a header that changes, or a
verdict on the page before.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise, takewhile

from rfaudit_ingest.identity.fcc_id import FccIds, read_fcc_ids
from rfaudit_ingest.identity.fcc_id_syntax import is_same_id
from rfaudit_ingest.identity.labels import Field, leading_label
from rfaudit_ingest.identity.text import Text, tidy
from rfaudit_ingest.pages import cues

HEAD_LINES = 14  # a letterhead or a running header comes before the title
ID_LINES = 4
LEAD_CHARACTERS = 24  # before a label or a number, that say whose it is
PARTICULARS_LINES = 40
MAX_TITLE_WORDS = 16
MIN_PARTICULARS = 2
NAMING_PAGES = 3  # a document gives its FCC ID and report number this early

# All patterns are for lower-case text.
_PAGE_NUMBERS = (
    re.compile(
        r"page(?: no\.?| number)?[ :]*(\d{1,4})(?: ?(?:of|/) ?(\d{1,4})\b|(?= *$| {2}))", re.M
    ),
    re.compile(r"^[- ]*(\d{1,3}) ?(?:of|/) ?(\d{1,3})[- ]*$", re.M),
)
_REFERRAL = re.compile(r"\b(?:see|on|at|to|from|in|refer\w*|original|previous|modul\w+)\b")
_REPORT_NUMBER = re.compile(
    r"(?:report|document)[- ]?(?:no\b\.?|number|ref\w*\.?(?: no\.?)?|id\b|#|(?=:))[ :.]*"
    r"((?=\S*\d)[a-z\d][-\w./]{2,}\w)"
)
_TITLE = re.compile(r"\b(?:test|evaluation|assessment) report\b(?! ?(?:no|num|ref|:))")
_CHAPTER = re.compile(
    r"\W*(?:\d(?!\d?\.\d{3})|[a-z][.)] |[ivx]+\.|appendix|annex|section|chapter|table|fig)"
)
_SENTENCE = re.compile(r"\b(?:is|are|was|were|shall|must|has|complies)\b")
_OF_A_MODULE = re.compile(r"modul|contain")
_OF_A_RADIO = re.compile(
    r"\b(?:radio(?! freq)|bluetooth|ble?|bt|wi-?fi|w[lw]an|lte|cellular|lora)\b"
)
_POWER = re.compile(r"\d ?(?:m?w|dbm|[av]/m)\b|[(\[](?:m?w|dbm|[av]/m)|\b(?:mw|dbm)\b")
_LIMIT = re.compile(r"limit|threshold|[<≤]")
_VERDICT = re.compile(r"\bpass\b|compli(?:es|ant)|conclusion|not required|no sar|\bexempt(?:ed)?\b")
_PARTICULARS = (Field.APPLICANT, Field.MANUFACTURER, Field.PRODUCT, Field.MODEL, Field.FCC_ID)


def page_runs(texts: Sequence[str]) -> list[range]:
    """The page numbers of each document, from the plain text of every page."""
    pages = [_Page(text) for text in texts]
    starts = [0]
    for index in range(1, len(pages)):
        if _begins_anew(pages[index], pages, range(starts[-1], index)):
            starts.append(index)
    # An annex, such as a calibration certificate or a data sheet, stays with its report.
    kept = [
        start
        for previous, (start, end) in zip(
            [0, *starts], pairwise([*starts, len(pages)]), strict=False
        )
        if not start
        or any(page.calculates for page in pages[start:end])
        or _has_other_id(pages[start], pages[previous:start])
    ]
    return [range(start + 1, end + 1) for start, end in pairwise([*kept, len(pages)])]


def _begins_anew(page: _Page, pages: list[_Page], earlier: range) -> bool:
    last = pages[earlier[-1]]
    if page.number and last.number and page.number == last.number + 1:
        return False
    before = pages[earlier.start : earlier.stop]
    reports = {each.report_number for each in (*before[:NAMING_PAGES], last)} - {None}
    is_same_report = page.report_number in reports
    has_other_report = bool(reports and page.report_number and not is_same_report)
    restarts = last.is_last or (page.number == 1 and any(each.number for each in before))
    header_changes = page.header != last.header
    has_other_id = _has_other_id(page, before)
    if has_other_id and (restarts or has_other_report) and (page.is_opening or page.calculates):
        return True
    if is_same_report and not (restarts and page.has_particulars):
        return False
    is_other_device = has_other_id and not page.is_of_a_radio
    if page.is_opening:
        differs = restarts or has_other_report or is_other_device
        differs = differs or _is_second_cover(page, before, header_changes)
    else:
        is_headed_anew = page.is_headed_by_id and not page.shares_a_line_with(last)
        differs = is_other_device and (header_changes or is_headed_anew)
    # Without a calculation of its own, what came before is this document's cover or letter.
    return differs and any(each.calculates for each in before)


def _is_second_cover(page: _Page, before: list[_Page], header_changes: bool) -> bool:
    """A title that names its device, under a new header or after a verdict."""
    own = page.fcc_ids.own
    if not page.has_title or page.is_of_a_module:
        return False
    if header_changes and own:
        return True
    is_named_anew = bool(own) != any(each.fcc_ids.own for each in before[:NAMING_PAGES])
    is_named = page.has_particulars or (own is not None and not page.is_of_a_radio)
    return is_named_anew and is_named and before[-1].concludes


def _has_other_id(page: _Page, before: list[_Page]) -> bool:
    """Other than the ID of the pages before, and than those of the modules that they cite."""
    own = page.fcc_ids.own
    if own is None or page.is_of_a_module:
        return False
    named = [each.fcc_ids for each in before[:NAMING_PAGES]]
    known = (name for ids in named for name in (ids.own, *ids.others, *ids.modules) if name)
    return any(ids.own for ids in named) and not any(is_same_id(own, name) for name in known)


class _Page:
    """Most pages only continue the numbering, so all else is worked out when it is asked for."""

    def __init__(self, text: str) -> None:
        self._text = text
        self._lower = text.lower()
        self.number, self.is_last = self._numbering()

    def _numbering(self) -> tuple[int | None, bool]:
        for pattern in _PAGE_NUMBERS:
            if match := self._own(pattern):
                number, total = int(match[1]), int(match[2] or 0)
                if not total or number <= total:
                    return number, number == total
        return None, False

    def _own(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        """The first match that no word before it on its line makes a reference."""
        for match in pattern.finditer(self._lower):
            lead = self._lower[max(0, match.start() - LEAD_CHARACTERS) : match.start()].rpartition(
                "\n"
            )[2]
            if not _REFERRAL.search(lead):
                return match
        return None

    @cached_property
    def _lines(self) -> list[str]:
        return [" ".join(line.split()) for line in tidy(self._lower).split("\n") if line.strip()]

    @cached_property
    def report_number(self) -> str | None:
        match = self._own(_REPORT_NUMBER)
        return match[1] if match else None

    @cached_property
    def fcc_ids(self) -> FccIds:
        return read_fcc_ids(Text([self._text]), None, ())

    @property
    def header(self) -> tuple[bool, bool]:
        """What its running header and footer hold."""
        return self.number is not None, self.report_number is not None

    @cached_property
    def _subject(self) -> str:
        """Its titles, and the words before its FCC ID."""
        named = (
            line.partition("fcc id")[0][-LEAD_CHARACTERS:]
            for line in self._lines
            if "fcc id" in line
        )
        return " ".join((*self._titles, next(named, "")))

    @property
    def is_of_a_module(self) -> bool:
        return _OF_A_MODULE.search(self._subject) is not None

    @property
    def is_of_a_radio(self) -> bool:
        """As a host's chapter on one of its modules may be."""
        return _OF_A_RADIO.search(self._subject) is not None

    @cached_property
    def _titles(self) -> list[str]:
        """What stands under a numbered heading on exposure is that chapter's."""
        headings = (
            line
            for line in self._lines[:HEAD_LINES]
            if (cues.TITLE.is_in(line) or _TITLE.search(line))
            and len(line.split()) <= MAX_TITLE_WORDS
            and not (_SENTENCE.search(line) or _POWER.search(line))
        )
        return list(takewhile(lambda line: not _CHAPTER.match(line), headings))

    @property
    def has_title(self) -> bool:
        return bool(self._titles)

    @cached_property
    def has_particulars(self) -> bool:
        labels = filter(None, map(leading_label, self._lines[:PARTICULARS_LINES]))
        return len({label.field for label in labels}.intersection(_PARTICULARS)) >= MIN_PARTICULARS

    @property
    def is_opening(self) -> bool:
        return self.has_title or self.has_particulars

    @property
    def is_headed_by_id(self) -> bool:
        return any("fcc id" in line for line in self._lines[:ID_LINES])

    def shares_a_line_with(self, other: _Page) -> bool:
        """In its head, as pages under one running header do."""
        return not set(self._lines[:ID_LINES]).isdisjoint(other._lines[:ID_LINES])

    @cached_property
    def calculates(self) -> bool:
        """Measurements of SAR count, since they would hide a calculation that is read with them."""
        if "w/kg" in self._lower:
            return True
        return cues.EXPOSURE.is_in(self._lower) and _POWER.search(self._lower) is not None

    @property
    def concludes(self) -> bool:
        return self.calculates and all(each.search(self._lower) for each in (_LIMIT, _VERDICT))
