"""The conditions of use that a manual or a grant sets: distance, SAR and co-location."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace

from rfaudit_ingest.declared.offers import Offer
from rfaudit_ingest.declared.words import Words
from rfaudit_ingest.layout.blocks import Text
from rfaudit_ingest.text.concepts import Concept
from rfaudit_ingest.text.subjects import TECHNOLOGIES
from rfaudit_warehouse.declared import Declared, Quantity, Radio, Remark, Topic
from rfaudit_warehouse.records import Role
from rfaudit_warehouse.units import Dimension, dimension_of

MAX_DISTANCE_CM = 2000
TITLE_REACH = 2  # headings, like the next
NOTICE_REACH = 4
SAR_LIMITS = (1.6, 2.0, 4.0, 8.0, 20.0)  # W/kg
MAX_REMARK_LENGTH = 300

_REGULATORS = {
    Concept.FCC: ("fcc",),
    Concept.ISED: ("ised", "french"),
    Concept.FOREIGN: ("other_region",),
}
_SENTENCE = re.compile(r"\S.*?(?:[.!?](?=\s|$)|$)")
_METRIC = re.compile(r"\d ?(?:[cm]m|centimet|millimet|m\b|met[er])", re.IGNORECASE)


def regulator_of(offer: Offer, words: Words) -> Concept | None:
    """The last that was named, from its own words back. The FCC, if it is among several."""
    before = offer.source.string[: offer.quantity.start]
    for text in (offer.beside, offer.label, offer.setting, before, *offer.earlier):
        for regulator, names in _REGULATORS.items():
            if any(words.has(name, text) for name in names):
                return regulator
    return None


def is_for_other_region(offer: Offer, words: Words) -> bool:
    return regulator_of(offer, words) is Concept.FOREIGN


def distances(offers: Iterable[Offer], words: Words) -> list[Declared]:
    """Each different distance from the body. One for Canada alone is kept if there is no other."""
    found: dict[float, Declared] = {}
    canadian: dict[float, Declared] = {}
    for offer in offers:
        if _is_separation(offer, words) and not is_for_other_region(offer, words):
            # Its sentence says whether it is from the face or from the body.
            label = offer.label if offer.row else offer.setting.strip()[:MAX_REMARK_LENGTH]
            figure = replace(offer.figure(Role.DISTANCE), label=label)
            distance = Declared(Quantity.DISTANCE, figure)
            is_canadian = regulator_of(offer, words) is Concept.ISED
            (canadian if is_canadian else found).setdefault(offer.base, distance)
    return list((found or canadian).values())


def _is_separation(offer: Offer, words: Words) -> bool:
    if dimension_of(offer.unit) is not Dimension.LENGTH or not 0 <= offer.base <= MAX_DISTANCE_CM:
        return False
    sentence = f"{offer.label} {offer.beside}" if offer.row else offer.setting
    if offer.unit in ("in", "ft") and _METRIC.search(sentence):
        return False
    if offer.quantity.high is not None or words.has("other_gap", sentence):
        return False
    nearby = " ".join([sentence, *offer.headings[:TITLE_REACH]])
    is_of_exposure = words.has("exposure_title", nearby) and Concept.DISTANCE in words.concepts(
        sentence
    )
    is_of_person = words.has("person", sentence) and words.has("keeping_apart", sentence)
    is_in_context = words.has("exposure_context", sentence) or words.has(
        "notice_heading", " ".join([offer.source.string, *offer.headings[:NOTICE_REACH]])
    )
    is_between_antennas = words.has("other_antenna", offer.source.string[offer.quantity.end :][:45])
    return not is_between_antennas and (is_of_exposure or (is_of_person and is_in_context))


def sar_values(offers: Iterable[Offer], words: Words) -> list[Declared]:
    found = []
    for offer in offers:
        if offer.unit != "W/kg" or is_for_other_region(offer, words):
            continue
        is_limit = offer.quantity.value in SAR_LIMITS and offer.quantity.step >= 0.1
        if not is_limit and not words.has("limit", offer.lead[-30:]):
            label = (
                f"{offer.lead[-60:]} {offer.beside}" if offer.lead.strip() else offer.setting[-80:]
            )
            figure = replace(offer.figure(Role.RESULT), label=label.strip(" ,;:"))
            found.append(Declared(Quantity.SAR, figure))
    return found


def remarks(passages: Iterable[Text], words: Words) -> list[Remark]:
    """The first sentence on each topic."""
    found: dict[Topic, Remark] = {}
    for text in passages:
        for sentence in _SENTENCE.finditer(text.string):
            for topic in _topics(sentence[0], words):
                found.setdefault(topic, remark_at(topic, text, *sentence.span()))
    return list(found.values())


def remark_at(topic: Topic, text: Text, start: int, end: int, radio: Radio | None = None) -> Remark:
    box = text.box_of(text.words_between(start, end))
    printed = " ".join(text.string[start:end].split())[:MAX_REMARK_LENGTH]
    return Remark(topic, text.page.number, box, printed, radio or Radio())


def _topics(sentence: str, words: Words) -> Iterator[Topic]:
    is_denied = words.has("negation", sentence)
    is_ban = is_denied and not words.has("exception", sentence)
    if words.has("colocation", sentence):
        if is_ban:
            yield Topic.NO_COLOCATION
    elif words.has("same_time", sentence) and words.has("transmitting", sentence):
        if is_ban and words.has("other_antenna", sentence):
            yield Topic.NO_COLOCATION
        radios = words.concepts(sentence) & TECHNOLOGIES
        if radios and not words.has("supposed", sentence) and (is_denied or len(radios) > 1):
            yield Topic.NOT_SIMULTANEOUS if is_denied else Topic.SIMULTANEOUS
