"""Dates as labs around the world print them."""

from __future__ import annotations

import datetime
import re

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_MONTH = rf"(?P<month>{'|'.join(_MONTHS)})[a-z]{{0,6}}"
_DAY = r"(?P<day>\d{1,2})(?: ?\^?(?:st|nd|rd|th))?"
_YEAR = r"(?P<year>(?:19|20)\d\d)"
_GAP = r"[-\s.,/]{0,4}"
_FORMS = [
    re.compile(rf"(?<![\da-z]){form}(?!\d)")
    for form in (
        rf"{_YEAR} ?[-./年년] ?(?P<month>\d{{1,2}}) ?[-./月월] ?{_DAY}",
        rf"{_YEAR}{_GAP}{_MONTH}{_GAP}{_DAY}",
        rf"{_MONTH}{_GAP}{_DAY}[-\s.,/]{{1,4}}{_YEAR}",
        rf"{_DAY}(?: of)?{_GAP}{_MONTH}{_GAP}{_YEAR}",
        rf"{_DAY}-{_MONTH}-(?P<year>\d\d)",
        rf"{_DAY}(?P<divider>[-./]) ?(?P<month>\d{{1,2}})(?P=divider) ?(?P<year>(?:19|20)?\d\d)",
        rf"^{_YEAR}(?P<month>\d\d)(?P<day>\d\d)$",
    )
]
_FIRST_YEAR = 1980  # a two-digit year falls in the century from here


def parse_date(text: str) -> datetime.date | None:
    """The first date in the text. 3/4/2021 is read as in the US, and 3.4.2021 as in Europe."""
    lower = text.lower()
    matches = [match for form in _FORMS if (match := form.search(lower))]
    return _date(min(matches, key=re.Match.start)) if matches else None


def whole_date(text: str) -> datetime.date | None:
    """The date, if the text is nothing else."""
    if not text[-1:].isdigit() or text.isdigit():
        return None
    lower = text.lower()
    return next((_date(match) for form in _FORMS if (match := form.fullmatch(lower))), None)


def _date(match: re.Match[str]) -> datetime.date | None:
    year, day = int(match["year"]), int(match["day"])
    month = int(match["month"]) if match["month"].isdigit() else _MONTHS.index(match["month"]) + 1
    divider = match.groupdict().get("divider")
    if divider and (month > len(_MONTHS) or (divider != "." and day <= len(_MONTHS))):
        day, month = month, day
    if year < 100:
        year = _FIRST_YEAR + (year - _FIRST_YEAR) % 100
    try:
        return datetime.date(year, month, day)
    except ValueError:
        return None
