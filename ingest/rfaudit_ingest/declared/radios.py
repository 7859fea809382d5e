"""Which radio a figure belongs to."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable
from functools import lru_cache

from rfaudit_checks.working.spelling import RADIO_NAMES
from rfaudit_ingest.declared.offers import Offer, band_in, band_of
from rfaudit_ingest.declared.sections import Section
from rfaudit_ingest.declared.source import Source
from rfaudit_ingest.declared.words import Words
from rfaudit_ingest.text.concepts import Concept
from rfaudit_ingest.text.quantities import FREQUENCY_UNITS, is_nominal
from rfaudit_ingest.text.subjects import NOBODY, TECHNOLOGIES, Band, Subject, bands_meet, subject_of
from rfaudit_ingest.text.vocabulary import CACHED_LABELS
from rfaudit_warehouse.declared import Radio

DESCRIPTION_PAGES = 15  # a product is described this early
DOMINANCE = 3  # times as many mentions as any other technology
EDGE_SHARE = 0.001  # of a frequency, by which a measured carrier may be off
MAX_BAND_RATIO = 1.6  # a wider range is one that was scanned for emissions
# The bands that Part 15 opens to transmitters, in MHz.
UNLICENSED_BANDS: tuple[Band, ...] = (
    (902, 928), (2400, 2483.5), (5150, 5250), (5250, 5350), (5470, 5725), (5725, 5895),
    (5925, 7125),
)  # fmt: skip
_WIFI_CHANNELS_MHZ = (2412, 2422, 2437, 2452, 2462, 2467, 2472)
_BLUETOOTH_CHANNELS_MHZ = (2402, 2441)
_RUNS_ON = re.compile(r" ?(?:[-~–]|to\b)")
_BAND_NUMBER = re.compile(r"\b(?:band ?|b)(?:\d{1,2}|ii|iv|v)\b", re.IGNORECASE)
_FAMILIES = {
    "low_energy": (Concept.BLUETOOTH, "Bluetooth LE"),
    "classic_bluetooth": (Concept.BLUETOOTH, "Bluetooth BR/EDR"),
    "gsm": (Concept.CELLULAR, "GSM"),
    "wcdma": (Concept.CELLULAR, "WCDMA"),
    "lte": (Concept.CELLULAR, "LTE"),
    "wifi_mode": (Concept.WIFI, "Wi-Fi"),
}


def holds(band: Band, inner: Band) -> bool:
    return band[0] * (1 - EDGE_SHARE) <= inner[0] and inner[1] <= band[1] * (1 + EDGE_SHARE)


def span(bands: Iterable[Band]) -> Band:
    lows, highs = zip(*bands, strict=True)
    return min(lows), max(highs)


def unlicensed_band(band: Band) -> Band | None:
    return next((each for each in UNLICENSED_BANDS if holds(each, band)), None)


def technology_on(band: Band) -> Concept | None:
    """The technology whose channel plan alone has these edges."""
    if all(edge in _WIFI_CHANNELS_MHZ for edge in band):
        return Concept.WIFI
    return Concept.BLUETOOTH if band[0] in _BLUETOOTH_CHANNELS_MHZ else None


class Radios:
    """The radios that a document describes, which complete what a figure's own words say."""

    def __init__(self, source: Source, *, is_cellular: bool = False) -> None:
        self._words = words = source.words
        early = " ".join(
            text for number, text in source.flat.items() if number <= DESCRIPTION_PAGES
        )
        self._mentions = Counter(
            {each: len(words.places(each, early)) for each in sorted(TECHNOLOGIES)}
        )
        shared = len(words.places("not_a_radio", early))
        self._mentions[Concept.WIFI] += early.count("802.11") - shared
        self._is_cellular = is_cellular or self._likely_technology(None) is Concept.CELLULAR
        self.described: list[tuple[Radio, Offer]] = []

    def describe(self, offers: Iterable[Offer]) -> None:
        for offer in filter(self._is_operating_band, offers):
            band = band_of(offer.quantity, offer.unit)
            radio = self._named([offer.beside, offer.label], band)
            if all(radio != known for known, _ in self.described):
                self.described.append((radio, offer))

    @property
    def separate_bands(self) -> list[Band]:
        """In the order of their description."""
        bands: list[Band] = []
        for radio, _ in self.described:
            if radio.band_mhz and not any(bands_meet(radio.band_mhz, each) for each in bands):
                bands.append(radio.band_mhz)
        return bands

    def band_around(self, band: Band, technology: str | None = None) -> Band | None:
        """The widest run of channels that holds it, or else the whole band."""
        around = [
            radio.band_mhz
            for radio, _ in self.described
            if radio.band_mhz and holds(radio.band_mhz, band)
            if technology is None or radio.technology in (None, technology)
        ]
        channels = [each for each in around if each not in UNLICENSED_BANDS]
        return max(channels or around, key=lambda each: each[1] - each[0], default=None)

    def of(self, offer: Offer, *, with_headings: bool = True) -> Radio:
        labels = [offer.lead, offer.beside, offer.label]
        if not offer.row and offer.beside.lstrip().startswith(("(", "for", "@")):
            labels.insert(0, offer.beside)
        radio = self._named([*labels, *(offer.titles if with_headings else ())], offer.band_mhz)
        if offer.band_mhz:
            return radio
        for band in filter(None, map(band_in, offer.titles if with_headings else ())):
            is_in_use = self.band_around(band, radio.technology) or unlicensed_band(band)
            if is_in_use and holds(radio.band_mhz or band, band):
                return self._named([*labels, *offer.titles], band)
        if radio.band_mhz:
            return self._narrowed(radio, radio.band_mhz)
        fitting = [
            each for each, _ in self.described if radio.technology in (None, each.technology)
        ] or [each for each, _ in self.described if each.technology is None]
        bands = [each.band_mhz for each in fitting if each.band_mhz]
        if not bands or not all(bands_meet(bands[0], band) for band in bands):
            return radio
        technologies = {each.technology for each in fitting}
        technology = radio.technology or (technologies.pop() if len(technologies) == 1 else None)
        name = radio.name or RADIO_NAMES.get(technology or "", "")
        return Radio(
            technology, name, span([b for b in bands if b not in UNLICENSED_BANDS] or bands)
        )

    def _narrowed(self, radio: Radio, named: Band) -> Radio:
        """From the band that a name implies to the channels that the document gives."""
        inner = [
            each.band_mhz
            for each, _ in self.described
            if each.band_mhz and holds(named, each.band_mhz) and each.technology == radio.technology
        ]
        return radio._replace(band_mhz=span(inner)) if inner else radio

    def _is_operating_band(self, offer: Offer) -> bool:
        words = self._words
        is_bare = (
            offer.quantity.high
            and words.vocabulary.concepts(offer.label)[:1] == (Concept.FREQUENCY,)
            and offer.section is Section.NONE
            and not offer.row
        )
        if offer.unit not in FREQUENCY_UNITS or not (
            is_bare or words.has("operating_band", offer.label)
        ):
            return False
        low, high = band_of(offer.quantity, offer.unit)
        if high == low and (offer.row or _RUNS_ON.match(offer.source.string, offer.quantity.end)):
            return False  # a channel, or one end of a range that is scanned
        own_words = f"{offer.lead[-24:]} {offer.beside}"
        is_received = words.has("receiving", f"{offer.label} {offer.beside}")
        is_test = any(words.has(name, offer.setting) for name in ("rule_wording", "test_antenna"))
        return (
            0 < low <= high <= low * (MAX_BAND_RATIO if low > 1 else 2)
            and not (is_nominal(offer.quantity, offer.unit) or is_test)
            and not (is_received and not words.has("rf", own_words))
            and not any(words.has(name, offer.label) for name in ("other_test", "test"))
            and not _RUNS_ON.match(offer.source.string[: offer.quantity.start].rstrip()[-1:])
            and (high > low or offer.quantity.step < 1 or low > 160 or offer.unit == "kHz")
        )

    def _named(self, labels: list[str], band: Band | None) -> Radio:
        """By the first labels that say anything, so long as that fits the frequency."""
        subject = NOBODY.at(band) if band else NOBODY
        family = ""
        for label in filter(None, labels):
            is_band_number = self._is_cellular and _BAND_NUMBER.search(label)
            found, found_family = _subject_in(
                f"cellular {label}" if is_band_number else label, self._words
            )
            if len(found.technologies) > 1 and not subject.technologies and band is None:
                return Radio(band_mhz=found.band_mhz)  # shared, as an antenna often is
            if len(found.technologies) <= 1 and subject.within(found) is not subject:
                subject, family = subject.within(found), family or found_family
        band = band or subject.usual_band_mhz
        technology = subject.technology or self._likely_technology(band)
        name = family or RADIO_NAMES.get(technology or "", "")
        if subject.cellular_band:
            name += f" band {subject.cellular_band}"
        return Radio(technology and technology.value, name, band)

    def _likely_technology(self, band: Band | None) -> Concept | None:
        if band and (planned := technology_on(band)) and self._mentions[planned] > 0:
            return planned
        subject = NOBODY.at(band) if band else NOBODY
        ranked = [
            (each, count)
            for each, count in self._mentions.most_common()
            if count > 0 and subject.may_be(each) and _may_use(each, band)
        ]
        if not ranked or (len(ranked) > 1 and ranked[0][1] < DOMINANCE * ranked[1][1]):
            return None
        return ranked[0][0]


def _may_use(technology: Concept, band: Band | None) -> bool:
    if band is None:
        return True
    if technology is Concept.CELLULAR:
        return band[0] > 600 and unlicensed_band(band) is None
    return band[0] < 1000 or technology not in (Concept.LORA, Concept.SRD, Concept.RFID)


@lru_cache(CACHED_LABELS)
def _subject_in(label: str, words: Words) -> tuple[Subject, str]:
    label = words.without("not_a_radio", label).replace("_", " ")
    subject = subject_of(label, words.vocabulary, with_modes=False)
    families = [each for name, each in _FAMILIES.items() if words.has(name, label)]
    technologies = subject.technologies | {technology for technology, _ in families}
    subject = Subject(technologies, subject.band_mhz, cellular_band=subject.cellular_band)
    return subject, families[0][1] if len(families) == 1 else ""
