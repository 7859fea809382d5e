"""The pages on which a document deals with RF exposure, apart from those that only name it."""

from __future__ import annotations

import re
from collections import Counter

from rfaudit_ingest.identity.text import Text

# Words that an exposure heading holds, each with the pattern that confirms it.
_TOPICS = {
    "exposure": r"exposures?\b",
    "mpe": r"(?<![a-z])mpe\b",
    "sar": r"(?<![a-z])sar[- ](?:test |based )?(?:exclusion|exemption|evaluation)",
    "hazard": r"(?:(?<=radiation )|(?<=rf ))hazard",
    "rf safety": r"rf safety",
    "power density": r"power density (?:calculation|evaluation|prediction|estimat)",
    "exclusion threshold": r"exclusion threshold",
}
_TOPIC_PATTERNS = {word: re.compile(pattern) for word, pattern in _TOPICS.items()}
_MAX_HEADING_WORDS = 9
_MAX_HEADINGS_A_PAGE = 20  # for each topic, since each is judged by the whole page
_SENTENCE_WORD = re.compile(
    r"\b(?:is|are|was|were|be|shall|must|may|should|has|have|that|which|this|comply|complies"
    r"|meets?|see|refer|please)\b"
)
_CITATION_WORD = re.compile(r"\S*\d\S*|§|fcc|part|cfr|ised|[-&/]")
_CONTENTS_LINE = re.compile(r"\.{4}|(?:\. ){4}|…|_{4}")
_PAGE_NUMBER_END = re.compile(r"[a-z)][ \t]+\d{1,3} *$")
_CONTENTS_TITLE = re.compile(r"^[\d. ]*(?:table of )?contents? *$", re.MULTILINE)
_VERDICT = re.compile(r"\b(?:pass(?:ed)?|complian(?:t|ce)|complie[sd]|n/a|not applicable)\b")
_SUMMARY_TITLE = re.compile(r"summary|test items?\b|description of test")
_REFERENCE_TITLE = re.compile(r"guidance|procedures|policies|guidelines|standard for|apparatus")
_REFERRAL = re.compile(
    r"(?:refer(?:red)?\s+to|see|in\s+(?:a|the)\s+separate|covered\s+(?:in|by))\s+(?:the\s+)?"
    r"(?:[\w-]+\s+){0,4}(?:report|exhibit|document)"
)
_FIGURE_WITH_UNIT = re.compile(r"\d ?(?:m?w|dbm|dbi)\b|\((?:m?w|dbm|dbi)[)/]")
# A section may stand under any heading, or run on from the page before. It then shows by the
# terms of a calculation, on a page that has figures.
_CALCULATION_TERMS = {
    "w/": r"w/ ?c?m(?![a-z])",
    "447498": r"447498",
    "exclusion": r"(?:(?<=sar )|(?<=sar\n)|(?<=test ))exclusion",
    "pth": r"(?<![a-z])pth\b",
}
_CALCULATION_PATTERNS = {word: re.compile(term) for word, term in _CALCULATION_TERMS.items()}
_LINEAR_POWER = re.compile(r"\d ?m?w\b|\(m?w[)/]|\bmw\b")


def exposure_pages(text: Text) -> set[int]:
    pages: set[int] = set()
    for word, pattern in _TOPIC_PATTERNS.items():
        judged: Counter[int] = Counter()
        for match in text.matches(word, pattern):
            page = text.page_of(match.start())
            if (
                page not in pages
                and judged[page] < _MAX_HEADINGS_A_PAGE
                and _is_heading(text, match)
            ):
                judged[page] += 1
                if _opens_section(text, match.start(), page):
                    pages.add(page)
    with_terms = {
        text.page_of(match.start())
        for word, pattern in _CALCULATION_PATTERNS.items()
        for match in text.matches(word, pattern)
    }
    return pages | {page for page in with_terms if _has_powers(text, page)}


def _has_powers(text: Text, page: int) -> bool:
    return _LINEAR_POWER.search(text.lower, *text.page_span(page)) is not None


def _opens_section(text: Text, position: int, page: int) -> bool:
    """False for a heading in a table of contents, a summary of tests or a pointer elsewhere."""
    line = text.line_at(position)
    start, end = text.page_span(page)
    body = text.lower[start:end]
    if _PAGE_NUMBER_END.search(line) and _CONTENTS_TITLE.search(body):
        return False
    if _VERDICT.search(line) and _SUMMARY_TITLE.search(body):
        return False
    return bool(_FIGURE_WITH_UNIT.search(body)) or not _REFERRAL.search(text.lower, position, end)


def _is_heading(text: Text, topic: re.Match[str]) -> bool:
    line = text.line_at(topic.start())
    words = [word for word in line.split() if not _CITATION_WORD.fullmatch(word)]
    if len(words) > _MAX_HEADING_WORDS or _CONTENTS_LINE.search(line):
        return False
    return not _SENTENCE_WORD.search(line) and not _REFERENCE_TITLE.search(line)
