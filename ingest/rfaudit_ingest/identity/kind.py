"""What kind of document this is, and which of its pages deal with FCC or ISED RF exposure."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from rfaudit_ingest.identity.citations import rules_cited
from rfaudit_ingest.identity.text import Text

MEASURED_SAR = "measured SAR report"
FOREIGN = "EU assessment"
GRANT = "grant of authorization"
TEST_REPORT = "test report without an exposure calculation"
STATEMENT = "exposure statement without a calculation"
OTHER = "other document"

# All patterns are for lower-case text.
_FOREIGN_STANDARD = re.compile(
    r"\b(?:en|iec)[ /]*(?:iec )?(?:62311|62479|62233|62232|5038[345]|5036[04]|50371|5066[345])"
    r"|1999/519|2013/35/eu|as/nzs ?2772|arpansa|rps[ -]?s?-?[13]\b|icnirp|ordinance regulating"
)
_FOREIGN_WORDS = (
    "623", "624", "622", "503", "506", "1999/519", "2013/35", "2772", "arpansa", "icnirp",
)  # fmt: skip
_DOMESTIC_EXPOSURE = re.compile(
    r"1\.1307|safety code 6|\b(?:fcc|ised|ic)(?:'s)? (?:rf |mpe |sar |radiation )*"
    r"(?:exposure|limits?|mpe|sar)\b|fcc[- ]?id\b ?:|15\.247"
)
_SAR_MEASUREMENT_WORDS = (
    "phantom", "zoom scan", "area scan", "system check", "system validation", "simulating liquid",
    "tissue", "permittivity", "power drift", "reported sar", "measured sar", "dasy",
)  # fmt: skip
_MIN_SAR_MEASUREMENT_WORDS = 4
_SAR_REPORT_TITLE = re.compile(
    r"\b(?:sar|specific absorption rate(?: \(sar\))?) (?:test |evaluation |measurement )?report"
)
_GRANT_TITLE = re.compile(r"grant\s*of\s*equipment\s*(?:tcb\s*)?authori[sz]ation")
_GRANT_WORDING = re.compile(r"not\s*transferable|name\s*of\s*grantee|date\s*of\s*grant")
_TEST_REPORT_TITLE = re.compile(r"\b(?:test(?:ing)?|measurement|fcc|emc|radio) report\b")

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
_SENTENCE_WORD = re.compile(
    r"\b(?:is|are|was|were|be|shall|must|may|should|has|have|that|which|this|comply|complies"
    r"|meets?|see|refer|please)\b"
)
_CITATION_WORD = re.compile(r"\S*\d\S*|§|fcc|part|cfr|ised|[-&/]")
_CONTENTS_LINE = re.compile(r"\.{4}|(?:\. ){4}|…|_{4}")
_PAGE_NUMBER_END = re.compile(r"[a-z)][ \t]+\d{1,3} *$")
_CONTENTS_TITLE = re.compile(r"^[\d. ]*(?:table of )?contents? *$", re.MULTILINE)
_VERDICT = re.compile(r"\b(?:pass(?:ed)?|complian(?:t|ce)|complie[sd]|n/a|not applicable)\W*$")
_SUMMARY_TITLE = re.compile(r"summary|test items?\b|description of test")
_REFERENCE_TITLE = re.compile(r"guidance|procedures|policies|guidelines|standard for|apparatus")
_REFERRAL = re.compile(
    r"(?:refer(?:red)?\s+to|see|in\s+(?:a|the)\s+separate|covered\s+(?:in|by))\s+(?:the\s+)?"
    r"(?:[\w-]+\s+){0,4}(?:report|exhibit|document)"
)
_FIGURE_WITH_UNIT = re.compile(r"\d ?(?:m?w|dbm|dbi)\b|\((?:m?w|dbm|dbi)[)/]")
_TITLE_PAGES = 2
_MAX_STATEMENT_PAGES = 3


@dataclass(frozen=True, slots=True)
class Kind:
    name: str  # what the document is, if it turns out to hold no FCC or ISED calculation
    is_foreign: bool  # an exposure assessment to other regulators' standards only
    is_measured_sar: bool
    exposure_pages: tuple[int, ...]  # from 1: those with an FCC or ISED exposure heading or section


def classify(texts: Sequence[str]) -> Kind:
    """Judge a document by the plain text of its pages."""
    text = Text(texts)
    title = text.opening(_TITLE_PAGES)
    if len(texts) <= _MAX_STATEMENT_PAGES and _is_grant(title):
        return Kind(GRANT, is_foreign=False, is_measured_sar=False, exposure_pages=())
    is_measured_sar = _is_measured_sar(text, title)
    is_foreign = _is_foreign(text)
    pages = () if is_foreign else tuple(sorted(set(_exposure_pages(text))))
    if is_measured_sar:
        name = MEASURED_SAR
    elif is_foreign:
        name = FOREIGN
    elif _TEST_REPORT_TITLE.search(title) and len(texts) > _MAX_STATEMENT_PAGES:
        name = TEST_REPORT
    elif pages or (len(texts) <= _MAX_STATEMENT_PAGES and _speaks_of_exposure(title)):
        name = STATEMENT
    else:
        name = TEST_REPORT if _TEST_REPORT_TITLE.search(title) else OTHER
    return Kind(name, is_foreign, is_measured_sar, pages)


def _is_grant(title: str) -> bool:
    return bool(_GRANT_TITLE.search(title) and _GRANT_WORDING.search(title))


def _speaks_of_exposure(title: str) -> bool:
    return re.search(r"(?:rf|radiation|frequency)\s+exposure", title) is not None


def _is_measured_sar(text: Text, title: str) -> bool:
    """A title is not enough, since labs also head an exclusion calculation "SAR report"."""
    if "w/kg" not in text.lower and "mw/g" not in text.lower:
        return False
    signs = sum(word in text.lower for word in _SAR_MEASUREMENT_WORDS)
    return signs + 2 * bool(_SAR_REPORT_TITLE.search(title)) >= _MIN_SAR_MEASUREMENT_WORDS


def _is_foreign(text: Text) -> bool:
    if not any(word in text.lower for word in _FOREIGN_WORDS) or rules_cited(text):
        return False
    return bool(_FOREIGN_STANDARD.search(text.lower)) and not _DOMESTIC_EXPOSURE.search(text.lower)


def _exposure_pages(text: Text) -> Iterator[int]:
    settled: set[int] = set()
    for word, pattern in _TOPIC_PATTERNS.items():
        for match in text.matches(word, pattern):
            page = text.page_of(match.start())
            if page not in settled and _opens_section(text, match.start(), page):
                settled.add(page)
                yield page


def _opens_section(text: Text, position: int, page: int) -> bool:
    line = (text.line_before(position) + text.line_after(position)).strip()
    if not _is_heading(line):
        return False
    start, end = text.page_span(page)
    body = text.lower[start:end]
    if _PAGE_NUMBER_END.search(line) and _CONTENTS_TITLE.search(body):
        return False
    if _FIGURE_WITH_UNIT.search(body) and not _VERDICT.search(line):
        return True
    is_summary_row = _VERDICT.search(line) and _SUMMARY_TITLE.search(body)
    return not is_summary_row and not _REFERRAL.search(text.lower, position, end)


def _is_heading(line: str) -> bool:
    words = [word for word in line.split() if not _CITATION_WORD.fullmatch(word)]
    if len(words) > _MAX_HEADING_WORDS or _CONTENTS_LINE.search(line):
        return False
    return not _SENTENCE_WORD.search(line) and not _REFERENCE_TITLE.search(line)
