"""The exposure rules that a document cites."""

from __future__ import annotations

import re
from collections.abc import Iterator

from rfaudit_ingest.identity.text import Text
from rfaudit_warehouse.records import EUROPEAN_CITATIONS, Citation

_NUMBER_START = r"(?<!\d)(?<!\d\.)"
# A figure such as 1.1310 mW is no citation.
_NO_UNIT = r"(?!\d| ?(?:m?w\b|db|[cm]m\b|[mg]hz|[va]/m))"
_SECTIONS: tuple[tuple[Citation, str, str], ...] = (
    (Citation.FCC_MPE, "1.1310", rf"{_NUMBER_START}1\.1310{_NO_UNIT}"),
    (Citation.FCC_EXEMPTIONS, "1.1307", rf"{_NUMBER_START}1\.1307\s*\(?b\)?\s*\(\s*3\s*\)"),
    (Citation.FCC_MOBILE, "2.1091", rf"{_NUMBER_START}2\.1091{_NO_UNIT}"),
    (Citation.FCC_PORTABLE, "2.1093", rf"{_NUMBER_START}2\.1093{_NO_UNIT}"),
    (Citation.OET_65, "oet", r"oet\)?[-\s]*(?:bulletin[-\s]*)?(?:no\.?\s*|number\s*|#\s*)?65\b"),
    (Citation.KDB_CHARGERS, "680106", rf"{_NUMBER_START}680106(?!\d)"),
    (Citation.KDB_MIMO, "662911", rf"{_NUMBER_START}662911(?!\d)"),
    (Citation.EU_LEVELS, "1999/519", "1999/519"),
)
_EUROPEAN = r"(?:(?<=en)|(?<=en[-\s])|(?<=iec)|(?<=iec\s)){}(?!\d)"
_SECTIONS += tuple(
    (citation, number, _EUROPEAN.format(number))
    for citation in Citation
    if (number := citation.removeprefix("EN ")) != citation
)
_PATTERNS = [(citation, word, re.compile(pattern)) for citation, word, pattern in _SECTIONS]

_KDB = re.compile(
    rf"""{_NUMBER_START}447498(?!\d)
    (?:[-\s_,(]*d[0o]?(?P<part>\d))?
    (?P<title>(?:(?!v(?:er(?:sion)?)?\.?\s?\d|d0\d)[-\sa-z_,:"“”()]){{0,90}}+)
    (?:v(?:er(?:sion)?)?\.?\s?0?(?P<version>\d)(?:r\d+)?)?
    (?P<also_interim>\s*(?:and|[&,/])?\s*d04)?""",
    re.VERBOSE,
)
_KDB_VERSIONS = {"5": Citation.KDB_D01_V05, "6": Citation.KDB_D01_V06}
_RSS = re.compile(
    r"rss[-\s_]*102(?!\d)"
    # An issue that follows another standard's name is that standard's.
    r"(?:(?:(?!rss|ices|spr|code|\.\s+[a-z]{4}).){0,140}?\b(?:issue|iss\.?|i(?=\d))"
    r"[\s:#]*0?(?P<issue>\d)\b)?",
    re.DOTALL,
)
_AUSTRALASIAN = re.compile(r"nzs ?2772|arpansa")
_ISSUE_BEFORE_RSS = re.compile(r"issue (\d) of (?:\w+ ){0,3}$")
_RSS_ISSUES = {"4": Citation.RSS_102_4, "5": Citation.RSS_102_5, "6": Citation.RSS_102_6}


def rules_cited(text: Text) -> tuple[str, ...]:
    """Values of `Citation`, in its order. A version or an issue comes with its parent."""
    found = {citation for citation, word, pattern in _PATTERNS if any(text.matches(word, pattern))}
    found.update(_kdb_citations(text), _rss_citations(text))
    if is_australasian(text.opening(1)) and found <= EUROPEAN_CITATIONS:
        return ()  # it borrows their methods, and has limits of its own
    return tuple(citation.value for citation in Citation if citation in found)


def is_australasian(lower: str) -> bool:
    return _AUSTRALASIAN.search(lower) is not None


def _kdb_citations(text: Text) -> Iterator[Citation]:
    is_unqualified = is_interim = False
    for match in text.matches("447498", _KDB):
        is_interim = is_interim or bool(match["also_interim"])
        if match["part"] == "4" or (
            not match["part"] and match["title"].lstrip().startswith("interim")
        ):
            is_interim = True
        elif match["part"] in (None, "1") and match["version"] in _KDB_VERSIONS:
            yield from (Citation.KDB_D01, _KDB_VERSIONS[match["version"]])
        elif match["part"] == "1":
            yield Citation.KDB_D01
        elif not match["part"]:
            is_unqualified = True
    # Beside D04, a bare "KDB 447498" is short for it.
    if is_interim:
        yield Citation.KDB_D04
    elif is_unqualified:
        yield Citation.KDB_D01


def _rss_citations(text: Text) -> Iterator[Citation]:
    for match in text.matches("rss", _RSS):
        yield Citation.RSS_102
        earlier = _ISSUE_BEFORE_RSS.search(text.line_before(match.start()))
        issue = earlier[1] if earlier else match["issue"]
        if issue in _RSS_ISSUES:
            yield _RSS_ISSUES[issue]
