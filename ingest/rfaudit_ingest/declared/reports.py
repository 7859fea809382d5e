"""A test report: which of its pages to read, and the radios, powers and gains on them."""

from __future__ import annotations

import re

from rfaudit_ingest.declared.conditions import remark_at, remarks
from rfaudit_ingest.declared.fields import fundamentals
from rfaudit_ingest.declared.gains import gains
from rfaudit_ingest.declared.highest import highest
from rfaudit_ingest.declared.offers import Offer
from rfaudit_ingest.declared.powers import measured_powers
from rfaudit_ingest.declared.radios import DESCRIPTION_PAGES, Radios, holds
from rfaudit_ingest.declared.sections import Section
from rfaudit_ingest.declared.source import Source
from rfaudit_ingest.pages import cues
from rfaudit_ingest.text.subjects import Band, bands_meet
from rfaudit_warehouse.declared import (
    Basis,
    Declarations,
    Declared,
    DocumentKind,
    Quantity,
    Radio,
    Remark,
    Topic,
    Unread,
)

MAX_GAIN_PAGES = 10
REFERRAL_REACH = 400  # characters
MIN_PLOT_MARKS = 2
MIN_MEASUREMENTS = 6

_POWER_UNIT = re.compile(r"dbm|mw\b|watt|[\d(\[] ?w\b")
_FIELD_UNIT = re.compile(r"db ?\(?[uµμ]? ?v")
# A figure with its unit or with decimals, and no number of a rule or a heading.
_LEVEL = re.compile(r"\d ?\(?(?:dbm|m?w)|(?<![\d.§])(?!15\.\d{3})\d+[.,]\d+(?![\d.])(?! ?[a-z]{5})")
_MEASUREMENT = re.compile(r"(?<!\S)-?\d{1,2}[.,]\d\d(?!\S)")
_NUMBER = re.compile(r"(?<![\d.])\d+(?:\.\d+)?")
_GAIN_FIGURE = re.compile(
    r"dbi(?<!\b6dbi)(?<!\b6 dbi)(?<!\b23 dbi)|dbd|gain(?:\W+(?:is|of))?\W{0,4}(?:\d|db\))"
)


def read_test_report(source: Source) -> Declarations:
    words, radios = source.words, Radios(source)
    described = source.offers(_description_pages(source))
    radios.describe(each for each in described if each.page <= DESCRIPTION_PAGES)
    power_pages = _power_pages(source)
    offers = described + source.offers(power_pages, Quantity.POWER)
    offers = [each for each in offers if each.section is not Section.EXPOSURE]
    is_conducted = words.on_page("conducted_method", source.whole)
    powers = measured_powers(_without_plots(offers, source), radios, words, is_conducted)
    _note_unread_tables(source, set(power_pages) - {each.figure.page for each in powers})
    referrals = _referrals(source)
    if not referrals:
        powers += _field_strengths(source, radios, powers, described)
    powers = highest(powers, radios)
    figures = powers + gains([each for each in offers if _may_give_gain(each)], radios, words)
    is_of_a_transmitter = bool(powers) or words.on_page("intentional_rule", source.whole)
    said = referrals + remarks(source.passages(_remark_pages(source)), words)
    if is_of_a_transmitter:
        said += _tested_radios(powers, radios)
        _note_missing(source, figures, referrals)
    source.note_scans()
    return Declarations(DocumentKind.TEST_REPORT, tuple(figures), tuple(said))


def _description_pages(source: Source) -> list[int]:
    """Those that describe the product, and those that give an antenna's gain."""
    words = source.words
    pages = {number: text for number, text in source.flat.items() if not _is_contents(text)}
    early = [
        number
        for number, text in pages.items()
        if number <= DESCRIPTION_PAGES
        and (
            words.on_page("description", text)
            if number in source.further.scanned
            else "hz" in text
            and words.on_page("operating_band", text)
            and not _is_a_test(number, source)
        )
    ]
    with_gain = [
        number
        for number, text in pages.items()
        if ("gain" in text or "dbi" in text or "dbd" in text)
        and _GAIN_FIGURE.search(text)
        and (number <= DESCRIPTION_PAGES or not words.on_page("test_antenna", text))
    ]
    return early + with_gain[: MAX_GAIN_PAGES - 2] + with_gain[-2:]


def _is_a_test(number: int, source: Source) -> bool:
    """Whether a page's frequency range is that of a measurement."""
    text, words = source.flat[number], source.words
    is_described = words.on_page("description", text) or words.on_page("product_sign", text)
    return not is_described and words.on_page("test_sign", text)


def _is_contents(text: str) -> bool:
    return text.count(".....") > 2 and not cues.UNIT.is_in(text)


def _is_in_power_section(number: int, source: Source) -> bool:
    return any(section is Section.POWER for section, _ in source.sections[number - 1 : number + 1])


def _power_pages(source: Source) -> list[int]:
    picked: list[int] = []
    for number, text in source.flat.items():
        is_in_section = _is_in_power_section(number, source)
        is_early = number <= DESCRIPTION_PAGES and "power" in text and "dbm" in text
        if not (is_in_section or is_early or source.words.on_page("power_test", text)):
            continue
        carries_on = is_in_section and number - 1 in picked and cues.has_bare_figures(text)
        has_figures = (carries_on or _POWER_UNIT.search(text)) and _LEVEL.search(text)
        is_readable = has_figures and not _is_plots(text, source) and not _is_contents(text)
        if is_readable or number in source.further.scanned:
            picked.append(number)
    return picked


def _has_plots(text: str, source: Source) -> bool:
    return source.words.count("plot_mark", text) >= MIN_PLOT_MARKS


def _is_plots(text: str, source: Source) -> bool:
    return _has_plots(text, source) and not source.words.on_page("tabulated", text)


def _without_plots(offers: list[Offer], source: Source) -> list[Offer]:
    """An analyser's own print is a reading, before any correction."""
    plotted = {n for n in {each.page for each in offers} if _has_plots(source.flat[n], source)}
    return [each for each in offers if each.row or each.page not in plotted]


def _may_give_gain(offer: Offer) -> bool:
    """The rows of a radiated test give the gain of the lab's antenna."""
    return not offer.row or not (
        offer.section is Section.OTHER and any(each.unit == "dBm" for each in offer.row)
    )


def _field_strengths(
    source: Source, radios: Radios, powers: list[Declared], described: list[Offer]
) -> list[Declared]:
    """Only of the radios whose conducted power was not measured."""
    words = source.words
    measured = [
        each.radio.band_mhz
        for each in powers
        if each.basis is Basis.CONDUCTED and not each.is_rated
    ]
    bands = [radio.band_mhz for radio, _ in radios.described if radio.band_mhz]

    def is_open(band: Band | None) -> bool:
        return not any(not band or not each or bands_meet(band, each) for each in measured)

    wanted = list(filter(is_open, bands))
    if measured and not wanted:
        return []
    is_anywhere = not bands and words.on_page("field_rule", source.whole)
    pages = [
        number
        for number, text in source.flat.items()
        if (_FIELD_UNIT.search(text) or number in source.further.scanned)
        and (is_anywhere or words.on_page("fundamental", text) or _prints_frequency(text, wanted))
    ]
    found = fundamentals(described + source.offers(pages, Quantity.POWER), radios, words)
    return [each for each in found if is_open(each.radio.band_mhz)]


def _prints_frequency(text: str, bands: list[Band]) -> bool:
    numbers = {float(each) for each in _NUMBER.findall(text)} if bands else ()
    return any(
        holds(band, (mhz, mhz))
        for band in bands
        for number in numbers
        for mhz in (number, number / 1000, number * 1000)
    )


def _referrals(source: Source) -> list[Remark]:
    """Where the section on power sends the reader to another report."""
    words = source.words
    pages = [
        number
        for number in source.pages_with("referral")
        if _is_in_power_section(number, source)
        and words.on_page(
            "other_report", source.flat[number].partition("refer")[2][:REFERRAL_REACH]
        )
    ]
    return [
        remark_at(Topic.POWER_ELSEWHERE, text, 0, len(text.string))
        for text in source.passages(pages[:2])
        if words.has("referral", text.string) and words.has("other_report", text.string)
    ][:1]


def _remark_pages(source: Source) -> list[int]:
    return [number for number in source.pages_with("same_time") if number <= DESCRIPTION_PAGES]


def _tested_radios(powers: list[Declared], radios: Radios) -> list[Remark]:
    """Those with a power; failing that, those that the report describes."""
    found: dict[Radio, Remark] = {}
    for power in powers:
        figure = power.figure
        if power.radio.band_mhz:
            remark = Remark(Topic.RADIO, figure.page, figure.box, figure.text, power.radio)
            found.setdefault(power.radio, remark)
    for radio, offer in () if found else radios.described:
        place = offer.quantity.start, offer.quantity.end
        found.setdefault(radio, remark_at(Topic.RADIO, offer.source, *place, radio))
    return list(found.values())


def _note_unread_tables(source: Source, barren_pages: set[int]) -> None:
    """A page of the section on power that is full of measurements, and gave none."""
    for number in sorted(barren_pages):
        sections = {section for section, _ in source.sections[number - 1 : number + 1]}
        text = source.flat[number]
        is_full = len(_MEASUREMENT.findall(text)) >= MIN_MEASUREMENTS
        is_other = _has_plots(text, source) or source.words.on_page("other_test", text)
        if sections == {Section.POWER} and is_full and not is_other:
            reason = "figures in the section on power were not understood"
            source.unread.append(Unread(number, reason, Quantity.POWER))


def _note_missing(source: Source, figures: list[Declared], referrals: list[Remark]) -> None:
    quantities = {each.quantity for each in figures if not each.is_rated}
    if Quantity.POWER not in quantities:
        if referrals:
            page, reason = referrals[0].page, "it leaves the power to another report"
        else:
            sections = [section for section, _ in source.sections]
            page = sections.index(Section.POWER) if Section.POWER in sections else 1
            reason = "no measured power or fundamental field strength was found"
        source.unread.append(Unread(page, reason, Quantity.POWER))
    if Quantity.GAIN not in quantities:
        source.unread.append(Unread(1, "no antenna gain was found", Quantity.GAIN))
