"""Which test a part of a test report is about."""

from __future__ import annotations

import re
from collections.abc import Sequence
from enum import Enum, auto

from rfaudit_ingest.declared.words import Words
from rfaudit_ingest.pages import cues

MAX_HEADING_WORDS = 14
MAX_UNNUMBERED_WORDS = 8

_NUMBER = (
    r"(?:(?:appendix|annex|section) \w{1,3}(?:\.\d+)*|[a-z]?\.?\d{1,2}(?:\.\d{1,2})*\.?(?=\s))"
)
_NUMBERED = re.compile(rf"\s*(?:{_NUMBER}|fcc ?§|§)", re.IGNORECASE)
_NUMBERED_LINE = re.compile(rf"^ *(?:{_NUMBER}|fcc ?§|§)[^\n]{{3,100}}$", re.MULTILINE)
_NO_HEADING = re.compile(
    r"\b(?:is|are|was|were|shall|must|be|set|use|(?<!of )the|pass|complies|n/a)\b|=|\.{4}"
    r"|\d ?(?:db[im]|[kmg]hz|m?w)\b.*\d\.\d",
    re.IGNORECASE,
)
_VALUE = re.compile(r"[\t:].*\d")


class Section(Enum):
    NONE = auto()
    POWER = auto()
    FUNDAMENTAL = auto()  # its field strength
    EXPOSURE = auto()  # it is the exhibit, and no witness to it
    OTHER = auto()


def section_headed(line: str, current: Section, words: Words) -> Section | None:
    """The section that a line opens, if it is the heading of a test."""
    number = _NUMBERED.match(line)
    title = line[number.end() :].strip() if number else line
    if len(title.split()) > (MAX_HEADING_WORDS if number else MAX_UNNUMBERED_WORDS):
        return None
    if _NO_HEADING.search(title) or (not number and _VALUE.search(title)):
        return None
    if words.has("exposure_title", title):
        return Section.EXPOSURE
    is_other = words.has("other_test", title)
    if words.has("power_test", title):
        is_joint = " and " in title.lower() or "&" in title
        return Section.OTHER if is_other and not (is_joint or "output" in title.lower()) else (
            Section.POWER
        )  # fmt: skip
    if words.has("description", title):
        return Section.NONE if number or current is not Section.POWER else None
    if words.has("fundamental", title) and not words.has("other_test", _without_emission(title)):
        return Section.FUNDAMENTAL
    # "Test equipment" and "Bandwidth 10 MHz" also head a part of the test in hand.
    is_part = current is Section.POWER and (
        words.has("part_of_test", title) and (not number or number[0].count(".") > 0)
    )
    is_part = is_part or (not number and any(map(str.isdigit, title)))
    return Section.OTHER if is_other and not is_part else None


def _without_emission(title: str) -> str:
    return title.lower().replace("emission", "")


def sections_by_page(texts: Sequence[str], words: Words) -> list[tuple[Section, str]]:
    """The section in force at the top of each page, with its heading; then that at the end."""
    found = [(Section.NONE, "")]
    for text in map(str.lower, texts):
        section, heading = found[-1]
        for line in () if cues.is_contents(text) else _NUMBERED_LINE.findall(text):
            if opened := section_headed(line, section, words):
                section, heading = opened, line
        found.append((section, heading))
    return found
