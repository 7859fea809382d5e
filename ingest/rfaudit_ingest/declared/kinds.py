"""A document's place in a filing, from its title and the signs in its plain text."""

from __future__ import annotations

import re
from collections.abc import Sequence

from rfaudit_ingest.declared.words import Words, flattened
from rfaudit_ingest.identity import kind as exhibit_kinds
from rfaudit_ingest.pages import cues
from rfaudit_ingest.pages.triage import SHORT_PAGE_COUNT
from rfaudit_warehouse.declared import DocumentKind
from rfaudit_warehouse.records import Exhibit

MAX_TITLE_WORDS = 10
TITLE_LINES = 30
MIN_COVER_CHARACTERS = 80  # with fewer, the next page is the cover
SAMPLED_PAGES = 60  # from each end
MIN_REPORT_SIGNS = 6
MIN_MANUAL_SIGNS = 4
MIN_ANTENNA_SIGNS = 3
MIN_MANUAL_CHARACTERS = 700  # a label carries the manual's notice too
MAX_LETTER_PAGES = 4

_TITLES = {
    "other_title": DocumentKind.OTHER,
    "exposure_title": DocumentKind.EXPOSURE,
    "letter_title": DocumentKind.OTHER,
    "antenna_title": DocumentKind.ANTENNA,
    "manual_title": DocumentKind.MANUAL,
    "report_title": DocumentKind.TEST_REPORT,
}
_GRANT_FORM = re.compile(r"not ?transferable|name ?of ?grantee|date ?of ?grant")
_SENTENCE = re.compile(
    r"\b(?:is|are|was|shall|must|may|will|see|refer|please)\b|\.{4}|^\d\.\d{1,2} "
)
_RUNS_ON = re.compile(r"page:? \d{2,} ?(?:of|/) ?\d")  # a later part of a report that was split
_LEVELS = re.compile(r"db ?[mµμu]")


def kind_of(texts: Sequence[str], exhibit: Exhibit, words: Words) -> DocumentKind:
    """`exhibit` is what was read of it as an exposure exhibit."""
    cover = texts[0] if len(texts[0]) >= MIN_COVER_CHARACTERS else "\n".join(texts[:2])
    flat_cover = flattened(cover)
    if cues.GRANT.is_in(flat_cover) and _GRANT_FORM.search(flat_cover):
        return DocumentKind.GRANT
    if exhibit.other_kind == exhibit_kinds.GRANT:
        return DocumentKind.GRANT
    titles = _titles(cover, words)
    if DocumentKind.TEST_REPORT in titles and cues.EXPOSURE.is_in(flat_cover):
        titles.append(DocumentKind.EXPOSURE)  # by the rule that it names
    is_short = len(texts) <= SHORT_PAGE_COUNT and not any("kg" in text for text in texts)
    if is_short and exhibit.evaluations and titles[:1] == [DocumentKind.EXPOSURE]:
        return DocumentKind.EXPOSURE  # the commonest case, which needs no search for signs
    sample = texts if len(texts) <= 2 * SAMPLED_PAGES else [*texts[:SAMPLED_PAGES], *texts[-9:]]
    text = flattened(" ".join(sample))
    if ("w/kg" in text or "mw/g" in text) and exhibit_kinds.classify(texts).is_measured_sar:
        is_annex = titles[:1] == [DocumentKind.OTHER] and DocumentKind.TEST_REPORT not in titles
        return DocumentKind.OTHER if is_annex else DocumentKind.SAR_REPORT
    return _by_signs(text, titles, len(texts), exhibit, words)


def _titles(cover: str, words: Words) -> list[DocumentKind]:
    """What the short lines of a cover call it, from the top down."""
    lines = [line for line in map(flattened, cover.split("\n")) if line][:TITLE_LINES]
    short = [
        line
        for line in lines
        if len(line.split()) <= MAX_TITLE_WORDS and not _SENTENCE.search(line)
    ]
    head = "\n".join(short)
    names = [name for name in _TITLES if words.on_page(name, head)]
    return [_TITLES[name] for line in short for name in names if words.has(name, line)]


def _by_signs(
    text: str, titles: list[DocumentKind], page_count: int, exhibit: Exhibit, words: Words
) -> DocumentKind:
    """The surest signs are tried first."""
    title = titles[0] if titles else None
    report_signs = words.count("report_sign", text)
    antenna_signs = words.count("antenna_sign", text) + ("dbi" in text)
    is_titled_report = DocumentKind.TEST_REPORT in titles
    is_marked = is_titled_report or words.on_page("report_mark", text)
    is_letter = page_count <= MAX_LETTER_PAGES and words.on_page("letter_sign", text)
    is_instructive = (
        words.count("manual_sign", text) >= MIN_MANUAL_SIGNS and len(text) >= MIN_MANUAL_CHARACTERS
    )
    has_notice = cues.USER_NOTICE.is_in(text)

    is_titled_manual = title is DocumentKind.MANUAL and not (is_letter or is_titled_report)
    if is_titled_manual and (is_instructive or not exhibit.evaluations):
        return DocumentKind.MANUAL
    if report_signs >= MIN_REPORT_SIGNS and is_marked and not is_letter:
        is_exposure = title is DocumentKind.EXPOSURE and report_signs < 2 * MIN_REPORT_SIGNS
        return DocumentKind.EXPOSURE if is_exposure else DocumentKind.TEST_REPORT
    if exhibit.evaluations:
        is_report = title is DocumentKind.TEST_REPORT and DocumentKind.EXPOSURE not in titles
        is_report = is_report and words.on_page("emission_test", text)
        return DocumentKind.TEST_REPORT if is_report else DocumentKind.EXPOSURE
    if is_instructive and has_notice and len(text) > 2 * MIN_MANUAL_CHARACTERS:
        return DocumentKind.MANUAL
    if title is DocumentKind.OTHER and antenna_signs <= MIN_ANTENNA_SIGNS + 1:
        return DocumentKind.OTHER
    is_assessment = exhibit.other_kind in exhibit_kinds.ASSESSMENTS and not is_instructive
    if (DocumentKind.EXPOSURE in titles and not has_notice) or is_assessment:
        return DocumentKind.EXPOSURE
    is_of_antenna = antenna_signs >= MIN_ANTENNA_SIGNS and (
        "dbi" in text or words.on_page("antenna", text)
    )
    if DocumentKind.ANTENNA in titles or (is_of_antenna and not has_notice):
        return DocumentKind.ANTENNA
    if is_instructive and (has_notice or not (is_marked or is_letter)):
        return DocumentKind.MANUAL
    if is_letter:
        return DocumentKind.OTHER
    if cues.WORKING.is_in(text) and report_signs < MIN_REPORT_SIGNS / 2:
        return DocumentKind.EXPOSURE
    is_data = report_signs >= 2 and _LEVELS.search(text) is not None and "limit" in text
    is_fragment = is_marked and (report_signs or _RUNS_ON.search(text[:MIN_MANUAL_CHARACTERS]))
    if is_titled_report or is_data or is_fragment:
        return DocumentKind.TEST_REPORT
    is_manual = is_instructive or DocumentKind.MANUAL in titles
    return DocumentKind.MANUAL if is_manual else DocumentKind.OTHER
