"""Tells a fundamental's field strength from the harmonics, limits and readings around it."""

from __future__ import annotations

import re
from collections.abc import Iterable

from rfaudit_ingest.declared.offers import Offer
from rfaudit_ingest.declared.powers import (
    declared_power,
    is_bounded,
    is_excluded,
    is_under_limit_heading,
)
from rfaudit_ingest.declared.radios import Radios
from rfaudit_ingest.declared.sections import Section
from rfaudit_ingest.declared.words import Words
from rfaudit_ingest.text.concepts import Concept
from rfaudit_warehouse.declared import Basis, Declared

# 47 CFR 15.209 and 15.407 set these for emissions other than the fundamental, in dBµV/m.
SPURIOUS_LIMITS = (40.0, 43.5, 46.0, 54.0, 68.2, 68.3, 74.0)
MIN_FUNDAMENTAL_LIMIT = 94.0  # where no operating band is known: those of 15.249
MIN_FAR_FIELD_MHZ = 30  # below it the general limits are as high as a fundamental's

_TEST_RANGE = re.compile(r"(?<![\d.])(1|3|10|30|300) ?m(?:et(?:er|re)s?)?(?![a-z])", re.IGNORECASE)
_PER_METRE = re.compile(r"/ ?m")


def fundamentals(offers: Iterable[Offer], radios: Radios, words: Words) -> list[Declared]:
    found = []
    for offer in offers:
        if offer.unit != "dBuV/m" or is_excluded(offer, words) or is_bounded(offer, words):
            continue
        if _is_in_row(offer, radios, words) if offer.row else _is_stated(offer, words):
            power = declared_power(offer, radios, words, Basis.FIELD)
            texts = (offer.label, offer.beside, offer.setting, *offer.headings)
            test_range = next(filter(None, map(_TEST_RANGE.search, texts)), None)
            found.append(power._replace(test_distance_m=test_range and float(test_range[1])))
    return found


def _is_stated(offer: Offer, words: Words) -> bool:
    if offer.quantity.step >= 1 or "=" in offer.source.string:
        return False
    if words.has("rule_wording", offer.setting) or is_under_limit_heading(offer, words):
        return False
    concepts = words.concepts(offer.label)
    is_described = offer.section is Section.NONE and bool(concepts & {Concept.FIELD, Concept.POWER})
    is_measured = offer.section is Section.FUNDAMENTAL and Concept.MEASURED in concepts
    return is_described or is_measured or words.has("fundamental", offer.label)


def _is_in_row(offer: Offer, radios: Radios, words: Words) -> bool:
    if _is_raw(offer, words) or words.has("limit", offer.beside):
        return False
    limits = [
        each.quantity.value
        for each in offer.row
        if words.has("limit", each.label) or words.has("limit_column", each.label)
    ]
    if not limits and (offer.quantity.step >= 1 or is_under_limit_heading(offer, words)):
        return False
    is_spurious = bool(limits) and all(round(limit, 1) in SPURIOUS_LIMITS for limit in limits)
    is_named = words.has("fundamental", offer.beside)
    is_headed = offer.section is Section.FUNDAMENTAL or words.has("fundamental", offer.label)
    band = offer.band_mhz
    if band is None:
        return is_named or (is_headed and not is_spurious)
    if band[0] != band[1]:  # a line of the rule's table
        return False
    if is_named:
        return True
    if radios.described:
        is_in_band = radios.band_around(band) is not None
        return is_in_band and not is_spurious and (is_headed or bool(limits))
    is_high = band[0] > MIN_FAR_FIELD_MHZ and max(limits, default=0) >= MIN_FUNDAMENTAL_LIMIT
    return is_high or (is_headed and not is_spurious)


def _is_raw(offer: Offer, words: Words) -> bool:
    """A meter's reading, where the row has a corrected level too."""
    if words.has("raw_reading", offer.label):
        return not words.has("corrected", offer.label) and any(
            each.unit == "dBuV/m" and not words.has("raw_reading", each.label)
            for each in offer.row
            if not is_excluded(each, words)
        )
    is_per_metre = _PER_METRE.search(f"{offer.label} {offer.source.string}")
    return not is_per_metre and not words.has("corrected_level", offer.label)
