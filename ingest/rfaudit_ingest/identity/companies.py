"""Company names that stand without a label, as in a letterhead or a footer."""

from __future__ import annotations

import re
from collections.abc import Iterator

from rfaudit_ingest.identity.labels import leading_label
from rfaudit_ingest.identity.phrases import Row

_LEGAL_FORM = (
    r"(?:co\.?,? ?ltd|(?:pvt|pty|pte)\.? ltd|ltd|limited|inc|incorporated|corp|corporation|llc"
    r"|gmbh(?: & co\.? kg)?|s\.?a\.?r\.?l|s\.r\.l|s\.p\.a"
    r"|s\.a\.[su]|s\.a|b\.v|a/s|k\.k|plc|ag|ab|oy)"
)
_LEGAL_ENDING = re.compile(rf"(?<=[ ,.]){_LEGAL_FORM}(?![\w/-])\.?(?: \([a-z ]+\))?", re.IGNORECASE)
_LAB_WORD = re.compile(
    r"\b(?:lab(?:s|orator(?:y|ies))?|test(?:ing)?|compliance|certification|verification|inspection"
    r"|emc|assurance|standards|techn\w+ services?|prüf\w+|metrology|calibration)\b"
)
_LAB_ENDING = re.compile(r"\b(?:Labs?|LABS?|Laborator(?:y|ies)|LABORATOR(?:Y|IES))\b\.?$")
# In a letterhead a lab may go without its legal form, but a title is no name.
_LETTERHEAD_LAB = re.compile(
    r"(?!.*\b(?:fcc|ised|rf|sar|mpe|exposure|report|of|for)\b)"
    r"(?:[a-z&'-]+ ){1,4}(?:testing|compliance|certification|emc|services|cent(?:er|re))",
    re.IGNORECASE,
)
_NAME = re.compile(r"[A-Z][^\s:]*(?: (?:[^\sa-z:][^\s:]*|of|and|for|de))+")
_MAX_NAME_CHARACTERS = 90


def is_company(text: str) -> bool:
    return _LEGAL_ENDING.search(text) is not None


def without_address(text: str) -> str:
    """The name up to its legal form, where more follows it."""
    end = None
    for ending in _LEGAL_ENDING.finditer(text):
        if end is not None and ending.start() > end + len(", "):
            break
        end = ending.end()
    return text[:end]


def organisation(text: str) -> str | None:
    """The name, unless it may be a person's: "Prepared by" is followed by either."""
    is_organisation = is_company(text) or _LAB_WORD.search(text.lower())
    is_job = re.search(r"(?i)\b(?:engineer|manager|technician|supervisor|director)\b", text)
    return without_address(text) if is_organisation and not is_job else None


def names_in(rows: list[Row]) -> Iterator[str]:
    """The company names with which phrases begin."""
    if rows and _LETTERHEAD_LAB.fullmatch(rows[0][0].text):
        yield rows[0][0].text
    for row in rows:
        for phrase in row:
            start = _NAME.match(phrase.text, 0, _MAX_NAME_CHARACTERS)
            is_name = start and (is_company(start[0]) or _LAB_ENDING.search(start[0]))
            if start and is_name and not leading_label(phrase.text):
                yield without_address(start[0])


def likely_lab(names_by_page: list[list[str]], parties: list[str]) -> str | None:
    """A name that sounds like a lab's, else the one company on the cover that is no known party."""
    names = _other_than([name for names in names_by_page for name in names], parties)
    labs = [name for name in names if _LAB_WORD.search(name.lower())]
    # A name with a legal form is fuller than a logo's.
    if full_name := next(filter(is_company, labs), None):
        return full_name
    on_cover = _other_than(names_by_page[0], parties) if parties else []
    return _only(list(filter(is_company, on_cover))) or next(iter(labs), None)


def likely_applicant(names_by_page: list[list[str]], lab: str | None) -> str | None:
    """The one company on the cover that is not a lab."""
    names = _other_than(names_by_page[0], [lab] if lab else []) if names_by_page else []
    return _only([name for name in names if not _LAB_WORD.search(name.lower())])


def _only(names: list[str]) -> str | None:
    return names[0] if len(set(map(_key, names))) == 1 else None


def _other_than(names: list[str], known: list[str]) -> list[str]:
    keys = set(map(_key, known))
    return [name for name in names if _key(name) not in keys]


def _key(name: str) -> str:
    return "".join(filter(str.isalnum, _LEGAL_ENDING.sub("", name).lower()))
