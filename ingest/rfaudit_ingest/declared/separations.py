"""The gaps at which a SAR report tested, where its tables of results do not print them."""

from __future__ import annotations

import re

from rfaudit_ingest.declared.offers import Offer
from rfaudit_ingest.declared.source import Source
from rfaudit_ingest.text.quantities import scan
from rfaudit_warehouse.declared import Declared, Quantity
from rfaudit_warehouse.records import Exhibit, Method, Role

SUMMARY_PAGES = 10
MAX_PAGES = 4
MAX_GAP_CM = 5
NAME_REACH = 40  # characters each way

_LENGTH = re.compile(r"\d ?[cm]m\b")


def separations(source: Source, exhibit: Exhibit) -> tuple[Declared, ...]:
    """From the summary, and from the headings on the pages of those results."""
    result_pages = {
        figure.page
        for row in exhibit.evaluations
        if row.method is Method.SAR_MEASURED and not row.first(Role.DISTANCE)
        for figure in row.all(Role.RESULT)
    }
    if not result_pages:
        return ()
    pages = [
        number
        for number, text in source.flat.items()
        if number <= SUMMARY_PAGES or number in result_pages
        if any(_is_gap(text, each.start(), source) for each in _LENGTH.finditer(text))
    ]
    found: dict[tuple[float, str], Declared] = {}
    for line in (line for number in pages[:MAX_PAGES] for line in source.lines(number)):
        start = 0
        for length in (each for each in scan(line.string) if each.unit in ("mm", "cm")):
            label, start = line.string[start : length.start][-NAME_REACH:].strip("() "), length.end
            offer = Offer(length, length.unit, line, label)
            if offer.base <= MAX_GAP_CM and _is_gap(line.string, length.start, source):
                gap = Declared(Quantity.DISTANCE, offer.figure(Role.DISTANCE))
                found.setdefault((offer.base, label), gap)
    return tuple(found.values())


def _is_gap(text: str, place: int, source: Source) -> bool:
    around = text[max(0, place - NAME_REACH) : place + NAME_REACH]
    return source.words.has("test_gap", around) and not source.words.has("rig_gap", around)
