"""The highest power or fundamental field strength that a document gives for each radio."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable
from dataclasses import replace

from rfaudit_ingest.declared.offers import Offer
from rfaudit_ingest.declared.radios import Radios, span, unlicensed_band
from rfaudit_ingest.declared.sections import Section
from rfaudit_ingest.declared.words import Words
from rfaudit_ingest.text.concepts import Concept
from rfaudit_ingest.text.subjects import Band, bands_meet
from rfaudit_warehouse.declared import Basis, Declared, Detector, Quantity
from rfaudit_warehouse.records import Role
from rfaudit_warehouse.units import Dimension, dimension_of, is_logarithmic, to_base

POSSIBLE_MW = (1e-9, 2e6)
SAME_POWER = 0.004  # as a share
# 47 CFR 15.209 and 15.407 set these for emissions other than the fundamental, in dBµV/m.
SPURIOUS_LIMITS = (40.0, 43.5, 46.0, 54.0, 68.2, 68.3, 74.0)
MIN_FUNDAMENTAL_LIMIT = 94.0  # where no operating band is known: those of 15.249

ROLES = {
    None: Role.POWER,
    Basis.CONDUCTED: Role.POWER,
    Basis.EIRP: Role.EIRP,
    Basis.ERP: Role.ERP,
    Basis.FIELD: Role.FIELD_STRENGTH,
}
BASES = {Concept.EIRP: Basis.EIRP, Concept.ERP: Basis.ERP, Concept.CONDUCTED: Basis.CONDUCTED}
_POWER_NAMES = frozenset({Concept.POWER, *BASES})
_RATED = frozenset({Concept.TARGET, Concept.TUNE_UP})
_BOUND_SIGN = re.compile(r"[<≤≦>≥]=?\s*$")
_TEST_RANGE = re.compile(r"(?<![\d.])(1|3|10|30|300) ?m(?:et(?:er|re)s?)?(?![a-z])", re.IGNORECASE)


def is_bounded(offer: Offer, words: Words) -> bool:
    """Whether it follows "<" or "not exceed", and so is no measurement."""
    return bool(_BOUND_SIGN.search(offer.lead)) or words.has("at_most", offer.lead[-40:])


def measured_powers(
    offers: Iterable[Offer], radios: Radios, words: Words, is_conducted: bool
) -> list[Declared]:
    """`is_conducted`: the report says that it measures power at the antenna port."""
    found = []
    for offer in offers:
        if not _is_power(offer, words) or is_bounded(offer, words):
            continue
        if _is_result(offer, words) if offer.row else _is_stated(offer, words):
            power = _declared(offer, radios, words)
            is_port = is_conducted and offer.row and offer.section is Section.POWER
            if power.basis is None and is_port and not _is_radiated(offer, words):
                power = power._replace(basis=Basis.CONDUCTED)
            found.append(power)
    return found


def listed_powers(offers: Iterable[Offer], radios: Radios, words: Words) -> list[Declared]:
    """Those of a manual, where "output power" may be that of a speaker or a charger."""
    found = []
    for offer in offers:
        if not _is_power(offer, words) or not words.has("power_test", offer.label):
            continue
        power = _declared(offer, radios, words, with_headings=False)
        is_radio = is_logarithmic(offer.unit) or power.basis or words.has("rf", offer.label)
        if not is_radio and offer.unit != "mW" and power.radio.band_mhz is None:
            continue
        is_ceiling = is_bounded(offer, words)
        figure = replace(power.figure, is_doubtful=is_ceiling or not is_radio)
        found.append(power._replace(figure=figure, is_rated=True, is_ceiling=is_ceiling))
    return found


def fundamentals(offers: Iterable[Offer], radios: Radios, words: Words) -> list[Declared]:
    found = []
    for offer in offers:
        if offer.unit == "dBuV/m" and _is_fundamental(offer, radios, words):
            power = _declared(offer, radios, words, Basis.FIELD)
            texts = (offer.label, offer.beside, offer.setting, *offer.headings)
            test_range = next(filter(None, map(_TEST_RANGE.search, texts)), None)
            found.append(power._replace(test_distance_m=test_range and float(test_range[1])))
    return found


def highest(powers: list[Declared], radios: Radios) -> list[Declared]:
    """One for each radio, band, basis and detector, with the band that its channels span."""
    groups: dict[object, list[Declared]] = {}
    bands: list[Band] = []
    for power in powers:
        technology, name, band = power.radio
        if band:
            band = unlicensed_band(band) or radios.band_around(band, technology) or band
            if not unlicensed_band(band):
                band = next((each for each in bands if bands_meet(each, band)), band)
                bands.append(band)
        key = (technology, name, band, power.basis, power.detector, power.is_rated)
        groups.setdefault(key, []).append(power)
    tops = [_top_of(group, radios) for group in groups.values()]
    return [top for top in tops if not any(_restates(top, other) for other in tops)]


def _top_of(group: list[Declared], radios: Radios) -> Declared:
    """A power in watts is often rounded up from the same one in dBm."""
    top = max(group, key=lambda each: (_least(each), is_logarithmic(each.figure.unit)))
    in_decibels = [each for each in group if is_logarithmic(each.figure.unit)]
    if in_decibels and _least(top) <= _most(closest := max(in_decibels, key=_least)):
        top = closest
    if top.radio.band_mhz is None:
        return top
    band = span(each.radio.band_mhz for each in group if each.radio.band_mhz)
    around = radios.band_around(band, top.radio.technology)
    if around and unlicensed_band(around) == unlicensed_band(band):
        band = around
    return top._replace(radio=top.radio._replace(band_mhz=band))


def _least(power: Declared) -> float:
    figure = power.figure
    value = figure.value if figure.high is None else figure.high
    return to_base(value - (0 if is_logarithmic(figure.unit) else figure.step / 2), figure.unit)


def _most(power: Declared) -> float:
    return _least(power) * (1 + SAME_POWER)


def _restates(vague: Declared, other: Declared) -> bool:
    """Whether it is the other figure again, with less said of it."""
    ours = (vague.basis, vague.detector, vague.radio.technology)
    theirs = (other.basis, other.detector, other.radio.technology)
    bands = (vague.radio.band_mhz, other.radio.band_mhz)
    return (
        ours != theirs
        and all(each in (None, same) for each, same in zip(ours, theirs, strict=True))
        and (not bands[0] or not bands[1] or bands_meet(bands[0], bands[1]))
        and math.isclose(_least(vague), _least(other), rel_tol=SAME_POWER)
    )


def _is_power(offer: Offer, words: Words) -> bool:
    if dimension_of(offer.unit) is not Dimension.POWER:
        return False
    is_per_hertz = offer.source.string[offer.quantity.end :].lstrip().startswith("/") and bool(
        re.match(r" ?/ ?\d* ?[kM]?Hz", offer.source.string[offer.quantity.end :], re.IGNORECASE)
    )
    return (
        POSSIBLE_MW[0] < offer.base < POSSIBLE_MW[1]
        and not is_per_hertz
        and not _is_excluded(offer, words)
    )


def _is_excluded(offer: Offer, words: Words) -> bool:
    """ "Power with duty factor" is a power; "Duty factor" and "Power limit" are not."""
    return words.has("not_a_level", re.split(r"(?i)\b(?:with|w/|incl\w*)\b|\+", offer.label)[0])


def _is_result(offer: Offer, words: Words) -> bool:
    """Whether a table's cell is the transmitter's output."""
    concepts = words.concepts(offer.label)
    is_named = words.has("power_test", offer.label)
    if Concept.GAIN in concepts or words.has("other_test", _without_levels(offer.label)):
        return False
    if words.has("raw_reading", offer.label) and not is_named:
        return False
    limits = [each for each in offer.row if Concept.LIMIT in words.concepts(each.label)]
    if any(each.unit == "dBm" and each.quantity.value < 0 for each in limits):
        return False  # an unwanted emission
    if _is_rule_table(offer, words) or words.has("not_a_level", offer.beside):
        return False
    if offer.section is Section.POWER:
        is_density = words.has("density_unit", offer.setting)
        return is_named or bool(concepts & _POWER_NAMES) or not is_density
    if offer.section is Section.OTHER:
        return is_named and not concepts & {Concept.EIRP, Concept.ERP} and not (
            words.has("other_test", offer.setting)
        )  # fmt: skip
    return is_named


def _without_levels(label: str) -> str:
    return re.sub(r"(?i)emission level|bandwidth", "", label)


def _is_rule_table(offer: Offer, words: Words) -> bool:
    """Limits are round, and stand under a heading that calls them so."""
    nearest = " ".join(offer.headings[:1])
    is_round = offer.quantity.step >= 1 or offer.quantity.value in (0.125, 0.25)
    return is_round and Concept.LIMIT in words.concepts(f"{nearest} {offer.beside}")


def _is_stated(offer: Offer, words: Words) -> bool:
    """Whether a list or a sentence gives it as this device's output."""
    concepts = words.concepts(offer.label)
    is_named = words.has("power_test", offer.label) or concepts >= {
        Concept.POWER,
        Concept.CONDUCTED,
    }
    if (
        not is_named
        or words.has("other_test", offer.label)
        or Concept.LOW in words.concepts(offer.lead)
    ):
        return False
    if words.has("rule_wording", offer.setting) or words.has("plot_mark", offer.setting):
        return False
    is_summary = Concept.MAXIMUM in concepts and offer.quantity.step < 1
    return not _is_rule_table(offer, words) and (
        offer.section is not Section.OTHER
        or is_summary
        or ":" in offer.label
        or "\t" in offer.label
    )


def _is_radiated(offer: Offer, words: Words) -> bool:
    named = words.concepts(" ".join(offer.headings))
    return (bool(named & {Concept.RADIATED, Concept.EIRP, Concept.ERP}) and not any(
        words.concepts(each.label) & {Concept.EIRP, Concept.ERP} for each in offer.row
    )) or words.has("test_antenna", offer.setting)  # fmt: skip


def _is_fundamental(offer: Offer, radios: Radios, words: Words) -> bool:
    if _is_excluded(offer, words) or is_bounded(offer, words) or offer.quantity.step >= 1:
        return False
    is_named = words.has("fundamental", f"{offer.label} {offer.beside}")
    if not offer.row:
        is_described = Concept.MAXIMUM in words.concepts(offer.label) or "\t" in offer.label
        is_level = words.concepts(offer.label) & {Concept.FIELD, Concept.POWER}
        return (
            bool(is_named or (is_described and is_level and offer.section is Section.NONE))
            and not words.has("rule_wording", offer.setting)
            and "=" not in offer.source.string
        )
    if _is_raw(offer, words):
        return False
    limits = [
        each.quantity.value
        for each in offer.row
        if words.has("limit", each.label) and each.unit in ("dBuV/m", "dB", "")
    ]
    is_spurious = bool(limits) and all(round(limit, 1) in SPURIOUS_LIMITS for limit in limits)
    if offer.band_mhz is None or offer.band_mhz[0] != offer.band_mhz[1]:
        return (
            bool(limits) and not is_spurious and (is_named or offer.section is Section.FUNDAMENTAL)
        )
    if radios.described and not radios.band_around(offer.band_mhz) and not is_named:
        return False
    if is_named or (offer.section is Section.FUNDAMENTAL and not is_spurious):
        return True
    if not radios.described:
        return offer.band_mhz[0] > 30 and any(limit >= MIN_FUNDAMENTAL_LIMIT for limit in limits)
    return bool(limits) and not is_spurious


def _is_raw(offer: Offer, words: Words) -> bool:
    """A meter's reading, where the row has a corrected level too."""
    if words.has("raw_reading", offer.label):
        return not words.has("corrected", offer.label) and any(
            each.unit == "dBuV/m" and not words.has("raw_reading", each.label)
            for each in offer.row
            if not _is_excluded(each, words)
        )
    is_bare = not re.search(r"/ ?m", offer.label + offer.source.string)
    return is_bare and not words.has("corrected_level", offer.label)


def _declared(
    offer: Offer,
    radios: Radios,
    words: Words,
    basis: Basis | None = None,
    *,
    with_headings: bool = True,
) -> Declared:
    own = [offer.lead, offer.beside, offer.label] if not offer.row else [offer.label, offer.beside]
    labels = [*own, *(offer.headings if offer.row else ())]
    basis = basis or _basis(labels, words)
    tolerance = offer.quantity.tolerance
    return Declared(
        Quantity.POWER,
        offer.figure(ROLES[basis]),
        radios.of(offer, with_headings=with_headings),
        basis,
        detector_in(labels, words),
        is_rated=bool(words.concepts(f"{offer.label} {offer.lead}") & _RATED),
        tolerance_db=tolerance.value if tolerance and offer.unit == "dBm" else None,
    )


def _basis(labels: list[str], words: Words) -> Basis | None:
    """By the first label that names any; a heading that names two says nothing."""
    for label in labels:
        if named := {BASES[each] for each in words.concepts(label) if each in BASES}:
            return named.pop() if len(named) == 1 else None
    return None


def detector_in(labels: list[str], words: Words) -> Detector | None:
    for label in labels:
        concepts = words.concepts(label)
        is_peak = Concept.PEAK in concepts or words.has("quasi_peak", label)
        if words.has("frame", label):
            return Detector.FRAME_AVERAGE
        if words.has("burst", label):
            return Detector.AVERAGE
        is_average = Concept.AVERAGE in concepts
        if is_peak or is_average:
            return (
                None if is_peak and is_average else Detector.PEAK if is_peak else Detector.AVERAGE
            )
    return None
