"""Of all the powers that a document gives, the highest for each radio."""

from __future__ import annotations

import math

from rfaudit_ingest.declared.radios import Radios, span, unlicensed_band
from rfaudit_ingest.text.subjects import Band, bands_meet
from rfaudit_warehouse.declared import Declared
from rfaudit_warehouse.units import is_logarithmic, to_base

SAME_POWER = 0.004  # as a share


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
    """Whether it is the other figure again with less said of it, or a lower one of its kind."""
    ours = (vague.basis, vague.detector, vague.radio.technology, vague.radio.band_mhz is None)
    theirs = (other.basis, other.detector, other.radio.technology, other.radio.band_mhz is None)
    is_vaguer = ours != theirs and all(
        each in (None, True, same) for each, same in zip(ours, theirs, strict=True)
    )
    bands = (vague.radio.band_mhz, other.radio.band_mhz)
    if not is_vaguer or vague.is_rated != other.is_rated:
        return False
    if bands[0] and bands[1] and unlicensed_band(bands[0]) != unlicensed_band(bands[1]):
        return False
    if bands[0] and bands[1] and not bands_meet(bands[0], bands[1]):
        return False
    is_lower = (ours[:3], vague.radio.name) == (theirs[:3], other.radio.name) and (
        _least(vague) <= _least(other)
    )
    return is_lower or math.isclose(_least(vague), _least(other), rel_tol=SAME_POWER)
