"""What kind of document this is, and which of its pages deal with RF exposure."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass

from rfaudit_ingest.identity.citations import is_australasian, rules_cited
from rfaudit_ingest.identity.sections import exposure_pages
from rfaudit_ingest.identity.text import Text
from rfaudit_warehouse.records import Identity

MEASURED_SAR = "measured SAR report"
FOREIGN = "EU assessment"
AUSTRALASIAN = "AS/NZS assessment"
OTHER_STANDARD = "assessment to another exposure standard"
OWN_LIMIT = "assessment to the maker's own limit"
ASSESSMENTS = (FOREIGN, AUSTRALASIAN, OTHER_STANDARD, OWN_LIMIT)
GRANT = "grant of authorization"
TEST_REPORT = "test report without an exposure calculation"
STATEMENT = "exposure statement without a calculation"
OTHER = "other document"

# All patterns are for lower-case text.
# fmt: off
_UNCOVERED_EN_NUMBERS = ("62233", "62232", "50364", "50371", "50383", "50385")
# A report of measurements describes its rig. Each group is one sign.
_SAR_MEASUREMENT_SIGNS = (
    ("phantom",), ("zoom scan",), ("area scan",), ("system check", "system validation"),
    ("permittivity", "simulating liquid"), ("power drift",), ("dasy", "comosar"),
    ("1528", "62209"), ("highest reported", "maximum reported"),
)
# fmt: on
_MIN_SAR_MEASUREMENT_SIGNS = 3
_STANDARD_NUMBER = re.compile(r"(?:(?<=en)|(?<=en )|(?<=iec)|(?<=iec ))\d{5}(?!\d)")
_OWN_LIMIT = re.compile(
    r"\b(?:company|corporate|internal|in-house|own) (?:\w+ )?(?:limit|rule|target|guideline)"
)
_REGULATOR_WORDS = ("fcc", "ised", "safety code 6")
_REGULATOR = re.compile(r"(?<![a-z])(?:fcc|ised|safety code 6)(?![a-z])")
_REGISTRATION = re.compile(
    r"regist|\breg\b|accredit|designat|recogni[sz]|listed|facility|test firm|acceptance letter"
)
_APPLIES_ITS_RULES = re.compile(r"\W*(?:id\b|rules?\b|limits?\b|(?:rf )?exposure|mpe\b|§)")
_SAR_REPORT_TITLE = re.compile(
    r"\b(?:sar|specific absorption rate(?: \(sar\))?) (?:test |evaluation |measurement )?report"
)
_GRANT_TITLE = re.compile(r"grant\s*of\s*equipment\s*(?:tcb\s*)?authori[sz]ation")
_GRANT_WORDING = re.compile(r"not\s*transferable|name\s*of\s*grantee|date\s*of\s*grant")
_TEST_REPORT_TITLE = re.compile(r"\b(?:test(?:ing)?|measurement|fcc|emc|radio) report\b")

_TITLE_PAGES = 2
_MAX_STATEMENT_PAGES = 3


@dataclass(frozen=True, slots=True)
class Kind:
    name: str  # what the document is, if it turns out to hold no evaluation that is covered
    is_foreign: bool  # an exposure assessment only to standards that are not covered
    is_measured_sar: bool
    exposure_pages: tuple[int, ...]  # from 1: those with an exposure heading or section


def classify(texts: Sequence[str], text: Text | None = None) -> Kind:
    """Judge a document by the plain text of its pages; `text` is those, if already made."""
    text = text or Text(texts)
    title = text.opening(_TITLE_PAGES)
    if len(texts) <= _MAX_STATEMENT_PAGES and _is_grant(title):
        return Kind(GRANT, is_foreign=False, is_measured_sar=False, exposure_pages=())
    is_measured_sar = _is_measured_sar(text, title)
    cited = rules_cited(text)
    foreign = None if cited or _names_fcc_or_ised(text) else _uncovered_standard(text)
    is_foreign = foreign is not None
    pages = () if is_foreign else tuple(sorted(exposure_pages(text)))
    if is_measured_sar:
        name = MEASURED_SAR
    elif foreign:
        name = foreign
    elif Identity(rules_cited=cited).is_european and not _names_fcc_or_ised(text):
        name = FOREIGN
    elif _TEST_REPORT_TITLE.search(title) and 1 not in pages:
        name = TEST_REPORT
    elif pages or (len(texts) <= _MAX_STATEMENT_PAGES and _speaks_of_exposure(title)):
        name = STATEMENT
    else:
        name = OTHER
    return Kind(name, is_foreign, is_measured_sar, pages)


def _is_grant(title: str) -> bool:
    return bool(_GRANT_TITLE.search(title) and _GRANT_WORDING.search(title))


def _speaks_of_exposure(title: str) -> bool:
    return re.search(r"(?:rf|radiation|frequency)\s+exposure", title) is not None


def _is_measured_sar(text: Text, title: str) -> bool:
    """A title is not enough, since labs also head an exclusion calculation "SAR report"."""
    if "w/kg" not in text.lower and "mw/g" not in text.lower:
        return False
    signs = sum(any(word in text.lower for word in sign) for sign in _SAR_MEASUREMENT_SIGNS)
    return signs + bool(_SAR_REPORT_TITLE.search(title)) >= _MIN_SAR_MEASUREMENT_SIGNS


def _uncovered_standard(text: Text) -> str | None:
    """What to call an assessment to a standard whose limits the engine does not have."""
    if is_australasian(text.lower):
        return AUSTRALASIAN
    numbers = (any(text.matches(number, _STANDARD_NUMBER)) for number in _UNCOVERED_EN_NUMBERS)
    if "2013/35/eu" in text.lower or any(numbers):
        return FOREIGN
    if "icnirp" in text.lower:
        return OTHER_STANDARD
    return OWN_LIMIT if "density" in text.lower and _OWN_LIMIT.search(text.lower) else None


def _names_fcc_or_ised(text: Text) -> bool:
    """Other than as a body with which the lab is registered."""
    for word in _REGULATOR_WORDS:
        for match in text.matches(word, _REGULATOR):
            before, after = text.before(match.start()), text.after(match.end())
            if _APPLIES_ITS_RULES.match(after) or not _REGISTRATION.search(before + after):
                return True
    return False
