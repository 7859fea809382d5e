"""Tells the transmitter's own power from the limits, readings and densities around it."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import replace

from rfaudit_ingest.declared.offers import Offer
from rfaudit_ingest.declared.radios import Radios
from rfaudit_ingest.declared.sections import Section
from rfaudit_ingest.declared.words import Words
from rfaudit_ingest.text.concepts import Concept
from rfaudit_warehouse.declared import Basis, Declared, Detector, Quantity
from rfaudit_warehouse.records import Role
from rfaudit_warehouse.units import Dimension, dimension_of, is_logarithmic

POSSIBLE_MW = (1e-9, 2e6)
MAX_LIMIT_HEADING_WORDS = 7
ROUND_WATTS = (0.125, 0.25)
ROLES = {
    None: Role.POWER,
    Basis.CONDUCTED: Role.POWER,
    Basis.EIRP: Role.EIRP,
    Basis.ERP: Role.ERP,
    Basis.FIELD: Role.FIELD_STRENGTH,
}
BASES = {
    Concept.EIRP: Basis.EIRP,
    Concept.ERP: Basis.ERP,
    Concept.CONDUCTED: Basis.CONDUCTED,
    Concept.AT_ANTENNA: Basis.CONDUCTED,
}

_ISOTROPIC = frozenset({Concept.EIRP, Concept.ERP})
_RATED = frozenset({Concept.TARGET, Concept.TUNE_UP})
_BOUND_SIGN = re.compile(r"[<≤≦>≥]=?\s*$")
_PER_HERTZ = re.compile(r" ?/ ?\d* ?[km]?hz", re.IGNORECASE)
_ADDITION = re.compile(r"\b(?:with|w/|incl\w*|after)\b|\+", re.IGNORECASE)


def is_bounded(offer: Offer, words: Words) -> bool:
    """Whether it follows "<" or "not exceed", and so is no measurement."""
    return bool(_BOUND_SIGN.search(offer.lead)) or words.has("at_most", offer.lead[-40:])


def is_excluded(offer: Offer, words: Words) -> bool:
    """A "power with duty factor" is a power; a "duty factor" or a "power limit" is not."""
    return words.has("not_a_level", without_additions(offer.label))


def without_additions(label: str) -> str:
    return _ADDITION.split(label)[0]


def is_under_limit_heading(offer: Offer, words: Words) -> bool:
    nearest = next((each for each in offer.titles if each != offer.source.string), "")
    return words.has("limit_heading", nearest) and len(nearest.split()) <= MAX_LIMIT_HEADING_WORDS


def measured_powers(
    offers: Iterable[Offer], radios: Radios, words: Words, is_conducted: bool
) -> list[Declared]:
    """`is_conducted`: the report says that it measures power at the antenna port."""
    found = []
    for offer in offers:
        if not _is_power(offer, words) or is_bounded(offer, words) or _is_a_limit(offer, words):
            continue
        if _is_result(offer, words) if offer.row else _is_stated(offer, words):
            power = declared_power(offer, radios, words)
            is_port = is_conducted and offer.row and offer.section is Section.POWER
            if power.basis is None and is_port and not _may_be_radiated(offer, words):
                power = power._replace(basis=Basis.CONDUCTED)
            if _is_over_its_limits(offer, words):  # more likely misread than a failure
                power = power._replace(figure=replace(power.figure, is_doubtful=True))
            found.append(power)
    return found


def listed_powers(offers: Iterable[Offer], radios: Radios, words: Words) -> list[Declared]:
    """Those of a manual, where "output power" may be that of a speaker or a charger."""
    found = []
    for offer in offers:
        label = offer.label if offer.row else f"{offer.label} {offer.beside}"
        if not _is_power(offer, words) or not words.has("power_test", label):
            continue
        power = declared_power(offer, radios, words, with_headings=False)
        is_radio = is_logarithmic(offer.unit) or power.basis or words.has("rf", offer.label)
        if is_radio or offer.unit == "mW" or words.has("operating_band", " ".join(offer.headings)):
            is_ceiling = is_bounded(offer, words)
            figure = replace(power.figure, is_doubtful=is_ceiling or not is_radio)
            found.append(power._replace(figure=figure, is_rated=True, is_ceiling=is_ceiling))
    return found


def declared_power(
    offer: Offer,
    radios: Radios,
    words: Words,
    basis: Basis | None = None,
    *,
    with_headings: bool = True,
) -> Declared:
    labels = [offer.lead, offer.beside, offer.label]
    if offer.row:
        labels = [offer.label, offer.beside, *_captions(offer, words)]
    basis = basis or _basis(labels, words)
    tolerance = offer.quantity.tolerance
    return Declared(
        Quantity.POWER,
        offer.figure(ROLES[basis]),
        radios.of(offer, with_headings=with_headings),
        basis,
        detector_in(
            [*labels, *(each for each in offer.headings if "detector" in each.lower())], words
        ),
        is_rated=bool(words.concepts(offer.label) & _RATED) or words.has("rating", offer.label),
        tolerance_db=tolerance.value if tolerance and offer.unit == "dBm" else None,
    )


def detector_in(labels: list[str], words: Words) -> Detector | None:
    """By the first label that names any; one that names both says nothing."""
    for label in labels:
        if words.has("frame", label):
            return Detector.FRAME_AVERAGE
        if words.has("burst", label):
            return Detector.AVERAGE
        concepts = words.concepts(label)
        is_peak = Concept.PEAK in concepts or words.has("quasi_peak", label)
        if Concept.AVERAGE in concepts:
            return None if is_peak else Detector.AVERAGE
        if is_peak:
            return Detector.PEAK
    return None


def _basis(labels: list[str], words: Words) -> Basis | None:
    for label in labels:
        if named := {BASES[each] for each in words.concepts(label) if each in BASES}:
            return named.pop() if len(named) == 1 else None
    return None


def _captions(offer: Offer, words: Words) -> list[str]:
    """Its headings, without the limits, formulas and sentences among them."""
    return [
        each
        for each in offer.headings
        if "=" not in each and not words.has("rule_wording", each)
        if not (each.endswith(".") and len(each.split()) > 6)
    ]


def _is_power(offer: Offer, words: Words) -> bool:
    return (
        dimension_of(offer.unit) is Dimension.POWER
        and POSSIBLE_MW[0] < offer.base < POSSIBLE_MW[1]
        and not _PER_HERTZ.match(offer.source.string, offer.quantity.end)
        and not is_excluded(offer, words)
    )


def _is_a_limit(offer: Offer, words: Words) -> bool:
    """A measurement has decimals. A round figure in the section on power is the rule's."""
    limits = [each for each in offer.row if words.has("limit", each.label)]
    if any(each.unit == offer.unit and each.base == offer.base for each in limits):
        return True
    is_round = offer.quantity.step >= 1 or offer.quantity.value in ROUND_WATTS
    if is_round and offer.section is Section.POWER and not limits:
        return True
    if is_round and not offer.row and offer.label == offer.lead.strip():
        return True
    return (is_round or not offer.row) and is_under_limit_heading(offer, words)


def _is_over_its_limits(offer: Offer, words: Words) -> bool:
    limits = [
        each.base
        for each in offer.row
        if dimension_of(each.unit) is Dimension.POWER and words.has("limit", each.label)
    ]
    is_radiated = not words.concepts(offer.label).isdisjoint(_ISOTROPIC)
    return bool(limits) and offer.base > max(limits) and not is_radiated


def _is_result(offer: Offer, words: Words) -> bool:
    """Whether a table's cell is the transmitter's output."""
    concepts = words.concepts(offer.label)
    is_named = words.has("power_test", offer.label)
    if words.has("other_test", words.without("level_name", offer.label)):
        return False
    if not is_named and (Concept.GAIN in concepts or words.has("raw_reading", offer.label)):
        return False
    limits = (each for each in offer.row if each.unit == "dBm" and words.has("limit", each.label))
    if any(each.quantity.value < 0 for each in limits):
        return False  # an unwanted emission
    if words.has("not_a_level", offer.beside):
        return False
    if offer.section is Section.POWER:
        return is_named or Concept.POWER in concepts or not words.has("density_unit", offer.setting)
    if offer.section is Section.OTHER:
        is_other_table = concepts & _ISOTROPIC or words.has("other_test", offer.setting)
        return is_named and not is_other_table
    return is_named


def _is_stated(offer: Offer, words: Words) -> bool:
    """Whether a list or a sentence gives it as this device's output."""
    concepts = words.concepts(offer.label)
    is_listed = offer.label != offer.lead.strip()
    is_named = words.has("power_test", offer.label) or (
        Concept.POWER in concepts and bool(concepts & {Concept.CONDUCTED, *_RATED})
    )
    if not is_named or words.has("other_test", words.without("level_name", offer.label)):
        return False
    context = offer.source.string if is_listed else offer.setting
    if words.has("rule_wording", context) or words.has("plot_mark", context):
        return False
    is_summary = Concept.MAXIMUM in concepts and offer.quantity.step < 1
    return offer.section is not Section.OTHER or is_summary or is_listed


def _may_be_radiated(offer: Offer, words: Words) -> bool:
    if words.has("test_antenna", offer.setting) or Concept.RADIATED in words.concepts(offer.label):
        return True
    named = words.concepts(" ".join(_captions(offer, words)))
    if Concept.CONDUCTED in named or words.concepts(offer.setting) & _ISOTROPIC:
        return False
    return bool(named & {Concept.RADIATED, *_ISOTROPIC})
