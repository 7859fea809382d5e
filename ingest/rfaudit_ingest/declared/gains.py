"""The antenna gains that a document gives for the device."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

from rfaudit_ingest.declared.offers import Offer
from rfaudit_ingest.declared.powers import is_bounded, without_additions
from rfaudit_ingest.declared.radios import UNLICENSED_BANDS, Radios, holds, span
from rfaudit_ingest.declared.words import Words
from rfaudit_ingest.text.concepts import Concept
from rfaudit_ingest.text.subjects import SAME_BAND_FACTOR, Band
from rfaudit_warehouse.declared import Declared, Quantity, Radio
from rfaudit_warehouse.records import Role

POSSIBLE_DBI = (-60.0, 60.0)
RULE_GAINS_DBI = (6, 23)  # above these, 47 CFR 15.247 and 15.407 lower the power limit
OWN_WORDS_REACH = 16  # characters before a number
SWEEP_GAP = 1.15  # frequencies further apart than this are of two sweeps


def gains(
    offers: Iterable[Offer], radios: Radios, words: Words, *, allows_ceilings: bool = False
) -> list[Declared]:
    """Each different one, and of a table by frequency the peak in each band."""
    listed: dict[object, Declared] = {}
    swept: dict[bool, list[Declared]] = {}
    for offer in offers:
        is_ceiling = is_bounded(offer, words)
        if not _is_gain(offer, words) or (is_ceiling and not allows_ceilings):
            continue
        gain = _declared(offer, radios, words)._replace(is_ceiling=is_ceiling)
        if offer.row and offer.band_mhz and offer.band_mhz[0] == offer.band_mhz[1]:
            swept.setdefault(gain.figure.is_doubtful, []).append(gain)
        else:
            listed.setdefault((gain.figure.value, gain.figure.unit, gain.radio), gain)
    peaks = [peak for points in swept.values() for peak in _peaks(points)]
    found = [*listed.values(), *peaks]
    named = {e.figure.value for e in found if e.radio != Radio() and not e.figure.is_doubtful}
    found = [each for each in found if each.radio != Radio() or each.figure.value not in named]
    return _placed(found, radios)


def _placed(found: list[Declared], radios: Radios) -> list[Declared]:
    """Where gains differ and there are several bands, one without a band may be of any."""
    bands = radios.separate_bands
    unplaced = [each for each in found if each.radio.band_mhz is None]
    is_by_band = len(bands) > 1 or any(each.is_ceiling for each in unplaced)
    if not is_by_band or len({each.figure.value for each in found}) < 2:
        return found
    is_in_step = len(unplaced) == len(bands) and len({e.figure.label[:12] for e in unplaced}) == 1
    placed = {
        id(each): each._replace(
            figure=replace(each.figure, is_doubtful=True),
            radio=each.radio._replace(band_mhz=bands[index] if is_in_step else None),
        )
        for index, each in enumerate(unplaced)
        if each.radio.technology in (None, Concept.WIFI, Concept.CELLULAR)
    }
    return [placed.get(id(each), each) for each in found]


def _is_gain(offer: Offer, words: Words) -> bool:
    label = offer.label if offer.row else offer.label[-90:]
    is_named = Concept.GAIN in words.concepts(label) or words.has("gain_name", label)
    if offer.unit == "dB":
        is_antenna = bool(offer.row) or words.has("antenna", label)
        is_radiated_test = any(each.unit == "dBuV/m" for each in offer.row)
        is_named = is_named and (bool(offer.row) or not words.has("rule_wording", offer.setting))
        is_other = "=" in offer.setting or words.has("not_a_level", offer.lead[-OWN_WORDS_REACH:])
        if not (is_named and is_antenna) or is_radiated_test or is_other:
            return False
    elif offer.unit not in ("dBi", "dBd"):
        return False
    if not POSSIBLE_DBI[0] < offer.quantity.value < POSSIBLE_DBI[1]:
        return False
    own = label if offer.row or not words.has("antenna", offer.lead) else offer.lead
    if words.has("not_peak_gain", without_additions(own)) or words.has(
        "test_antenna", offer.setting
    ):
        return False
    if words.has("receiving", offer.lead + offer.beside) and not words.has("rf", offer.beside):
        return False
    if offer.row:
        return not words.has("not_peak_gain", offer.beside)
    is_round = offer.quantity.step >= 1 and offer.quantity.value in RULE_GAINS_DBI
    if words.has("rule_wording", offer.setting) and is_round and not is_bounded(offer, words):
        return False
    is_conversion = offer.quantity.value == 2.15 and words.has("power_test", offer.setting)
    return not is_conversion and (
        is_named or any(words.has(name, f"{label} {offer.setting}") for name in ("antenna", "gain"))
    )


def _declared(offer: Offer, radios: Radios, words: Words) -> Declared:
    """The gain of an array, or one that a formula works out, is no single antenna's."""
    figure = offer.figure(Role.GAIN)
    is_worked = not offer.row and ("log" in offer.setting.lower() or "+" in offer.lead[:-1])
    is_array = words.has("array_gain", offer.label) or is_worked
    is_supposed = not offer.row and words.has("supposed", offer.setting)
    unit = "dBi" if figure.unit == "dB" else figure.unit
    # Many things are in plain dB, so an antenna's name beside one does not make it a gain.
    is_unnamed = figure.unit == "dB" and not words.has("gain_name", offer.label)
    figure = replace(figure, unit=unit, is_doubtful=is_array or is_supposed or is_unnamed)
    if figure.high is not None:
        figure = replace(figure, value=figure.high, high=None)
    return Declared(Quantity.GAIN, figure, radios.of(offer, with_headings=False))


def _peaks(points: list[Declared]) -> list[Declared]:
    """A sweep's own peak may lie where the radio never transmits, so it is no more than a doubt."""
    sweeps: list[list[Declared]] = []
    for point in sorted(points, key=_band):
        if sweeps and _band(point)[0] <= _band(sweeps[-1][-1])[0] * SWEEP_GAP:
            sweeps[-1].append(point)
        else:
            sweeps.append([point])
    peaks = []
    for sweep in sweeps:
        parts = [[each for each in sweep if holds(band, _band(each))] for band in UNLICENSED_BANDS]
        in_band = [_peak_of(part) for part in parts if part]
        whole = _peak_of(sweep)
        if all(each.figure.value < whole.figure.value for each in in_band):
            low, high = _band(whole)
            if in_band or high > low * SAME_BAND_FACTOR:
                whole = whole._replace(figure=replace(whole.figure, is_doubtful=True))
            in_band += [whole, *_peaks_by_name(sweep)]
        peaks += in_band
    return peaks


def _peaks_by_name(sweep: list[Declared]) -> list[Declared]:
    """A table with a row for each of several cellular bands is no sweep."""
    by_name: dict[str, list[Declared]] = {}
    for each in sweep:
        by_name.setdefault(each.radio.name, []).append(each)
    return [_peak_of(part) for part in by_name.values()] if len(by_name) > 1 else []


def _peak_of(points: list[Declared]) -> Declared:
    peak = max(points, key=lambda each: each.figure.value)
    is_one_radio = len({each.radio.technology for each in points}) == 1
    radio = peak.radio if is_one_radio else Radio()
    return peak._replace(radio=radio._replace(band_mhz=span(map(_band, points))))


def _band(gain: Declared) -> Band:
    assert gain.radio.band_mhz is not None
    return gain.radio.band_mhz
