"""Manuals and antenna documents."""

from __future__ import annotations

import re

from rfaudit_ingest.declared.conditions import distances, is_for_other_region, remarks, sar_values
from rfaudit_ingest.declared.gains import gains
from rfaudit_ingest.declared.highest import highest
from rfaudit_ingest.declared.powers import listed_powers
from rfaudit_ingest.declared.radios import Radios
from rfaudit_ingest.declared.source import Source
from rfaudit_ingest.pages import cues
from rfaudit_warehouse.declared import Declarations, DocumentKind, Quantity, Unread

MAX_PICTURED_PAGES = 2

_LENGTH = re.compile(r"\d ?\(?(?:[cm]m|m\b|centimet|millimet|met[er]|inch|feet|ft)")
_RADIO_FIGURE = re.compile(r"db[imd]|w/kg|mw\b")


def read_manual(source: Source) -> Declarations:
    words, radios = source.words, Radios(source)
    pages = [
        number
        for number, text in source.flat.items()
        if _RADIO_FIGURE.search(text)
        or (words.on_page("power_test", text) and words.on_page("operating_band", text))
        or (
            (_LENGTH.search(text) or number in source.further.scanned)
            and words.on_page("exposure_context", text)
        )
    ]
    offers = source.offers(pages)
    separations = distances(offers, words)
    if not separations and not cues.USER_NOTICE.is_in(source.whole):
        for number in source.pages_with("notice_title")[-1:]:  # the notice may be a picture
            separations = distances(source.offers_in_pictures(number), words)
    offers = [each for each in offers if not is_for_other_region(each, words)]
    radios.describe(offers)
    figures = separations + highest(listed_powers(offers, radios, words), radios)
    figures += gains(offers, radios, words, allows_ceilings=True) + sar_values(offers, words)
    if not separations:
        source.note_scans(Quantity.DISTANCE)
    said = remarks(source.passages(pages), words)
    return Declarations(DocumentKind.MANUAL, tuple(figures), tuple(said))


def read_antenna_document(source: Source) -> Declarations:
    """Its table of gains is often a picture, which is read if the text gives no gain."""
    words, radios = source.words, Radios(source)
    named = source.pages_with("gain", "gain_name")
    pages = [number for number, text in source.flat.items() if "db" in text or number in named]
    offers = source.offers(pages, Quantity.GAIN)
    radios.describe(offers)
    figures = gains(offers, radios, words, allows_ceilings=True)
    for number in named[::-1][:MAX_PICTURED_PAGES]:
        figures = figures or gains(source.offers_in_pictures(number), radios, words)
    if not figures:
        source.unread.append(Unread(min(named, default=1), "no gain was found", Quantity.GAIN))
        source.note_scans(Quantity.GAIN)
    return Declarations(DocumentKind.ANTENNA, tuple(figures))
