"""What kind of document this is, and which of its pages deal with FCC or ISED RF exposure."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass

from rfaudit_ingest.identity.citations import rules_cited
from rfaudit_ingest.identity.sections import exposure_pages
from rfaudit_ingest.identity.text import Text

MEASURED_SAR = "measured SAR report"
FOREIGN = "EU assessment"
GRANT = "grant of authorization"
TEST_REPORT = "test report without an exposure calculation"
STATEMENT = "exposure statement without a calculation"
OTHER = "other document"

# All patterns are for lower-case text.
# fmt: off
_FOREIGN_STANDARD_NUMBERS = (
    "62311", "62479", "62233", "62232", "50360", "50364", "50371", "50383", "50385", "50566",
    "50663", "50665",
)
_OTHER_FOREIGN_STANDARDS = ("1999/519", "2013/35/eu", "nzs 2772", "nzs2772", "arpansa", "icnirp")
# A report of measurements describes its rig. Each group is one sign.
_SAR_MEASUREMENT_SIGNS = (
    ("phantom",), ("zoom scan",), ("area scan",), ("system check", "system validation"),
    ("permittivity", "simulating liquid"), ("power drift",), ("dasy", "comosar"),
    ("1528", "62209"), ("highest reported", "maximum reported"),
)
# fmt: on
_MIN_SAR_MEASUREMENT_SIGNS = 3
_STANDARD_NUMBER = re.compile(r"(?:(?<=en)|(?<=en )|(?<=iec)|(?<=iec ))\d{5}(?!\d)")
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
    name: str  # what the document is, if it turns out to hold no FCC or ISED calculation
    is_foreign: bool  # an exposure assessment to other regulators' standards only
    is_measured_sar: bool
    exposure_pages: tuple[int, ...]  # from 1: those with an FCC or ISED exposure heading or section


def classify(texts: Sequence[str], text: Text | None = None) -> Kind:
    """Judge a document by the plain text of its pages; `text` is those, if already made."""
    text = text or Text(texts)
    title = text.opening(_TITLE_PAGES)
    if len(texts) <= _MAX_STATEMENT_PAGES and _is_grant(title):
        return Kind(GRANT, is_foreign=False, is_measured_sar=False, exposure_pages=())
    is_measured_sar = _is_measured_sar(text, title)
    is_foreign = _is_foreign(text)
    pages = () if is_foreign else tuple(sorted(exposure_pages(text)))
    if is_measured_sar:
        name = MEASURED_SAR
    elif is_foreign:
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


def _is_foreign(text: Text) -> bool:
    """In doubt it is not, because a foreign assessment is never checked."""
    if _names_fcc_or_ised(text) or not _cites_foreign_standard(text):
        return False
    return not rules_cited(text)


def _cites_foreign_standard(text: Text) -> bool:
    return any(name in text.lower for name in _OTHER_FOREIGN_STANDARDS) or any(
        any(text.matches(number, _STANDARD_NUMBER)) for number in _FOREIGN_STANDARD_NUMBERS
    )


def _names_fcc_or_ised(text: Text) -> bool:
    """Other than as a body with which the lab is registered."""
    for word in _REGULATOR_WORDS:
        for match in text.matches(word, _REGULATOR):
            before, after = text.before(match.start()), text.after(match.end())
            if _APPLIES_ITS_RULES.match(after) or not _REGISTRATION.search(before + after):
                return True
    return False
