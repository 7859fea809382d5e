"""Whether two documents speak of the same radio."""

from __future__ import annotations

from collections.abc import Iterable

from rfaudit_checks.working.frequencies import Band, possible_band
from rfaudit_checks.working.spelling import RADIO_NAMES
from rfaudit_warehouse.declared import Radio
from rfaudit_warehouse.records import Evaluation

# One row, at any channel, can stand for a radio's whole band.
_UNDIVIDED_BANDS_MHZ = ((136, 174), (380, 520), (902, 928), (2400, 2495), (5926, 7125))
SHARED_BANDS_MHZ = (*_UNDIVIDED_BANDS_MHZ, (5150, 5924))
# With the four parts of 5 GHz apart, since each has its own power and gain.
NARROW_BANDS_MHZ = (*_UNDIVIDED_BANDS_MHZ, (5150, 5249), (5251, 5350), (5470, 5724), (5726, 5924))
# Elsewhere a channel stands for this share of its frequency on either side.
NEAR_SHARE = 0.01
# The outer channels that give away a radio which a grant's line does not name.
_TELLING_BANDS_MHZ = {
    (2402, 2480): "bluetooth",
    (2405, 2480): "zigbee",
    (2405, 2475): "zigbee",
    (2412, 2462): "wifi",
    (2412, 2472): "wifi",
    (2422, 2452): "wifi",
}
_ANY_TECHNOLOGY = (None, "srd")  # "short-range device" can be said of any


def radio_of(row: Evaluation) -> Radio:
    return Radio(row.technology, row.label, possible_band(row))


def technology_of(radio: Radio) -> str | None:
    """As named, or else as its channels suggest."""
    if radio.technology not in _ANY_TECHNOLOGY:
        return radio.technology
    band = radio.band_mhz
    return _TELLING_BANDS_MHZ.get((round(band[0]), round(band[1]))) if band else None


def is_same_radio(first: Radio, second: Radio) -> bool:
    """As far as can be told: what either leaves unsaid does not part them."""
    technologies = {technology_of(first), technology_of(second)} - {None}
    return len(technologies) < 2 and shares_band(first, second)


def distinct(radios: Iterable[Radio]) -> list[Radio]:
    """The first of each radio, with the band of them all."""
    found: list[Radio] = []
    for radio in radios:
        at = next((at for at, other in enumerate(found) if is_same_radio(radio, other)), None)
        if at is None:
            found.append(radio)
        elif ends := [end for each in (found[at], radio) for end in each.band_mhz or ()]:
            technology = found[at].technology or radio.technology
            found[at] = Radio(technology, found[at].name, (min(ends), max(ends)))
    return found


def width_mhz(radio: Radio) -> float:
    return radio.band_mhz[1] - radio.band_mhz[0] if radio.band_mhz else 0


def shares_band(first: Radio, second: Radio, bands: tuple[Band, ...] = SHARED_BANDS_MHZ) -> bool:
    if first.band_mhz is None or second.band_mhz is None:
        return True
    one, other = whole_band(first.band_mhz, bands), whole_band(second.band_mhz, bands)
    return one[0] <= other[1] and other[0] <= one[1]


def whole_band(band: Band, bands: tuple[Band, ...] = SHARED_BANDS_MHZ) -> Band:
    low, high = band
    ends = [end for each in bands if each[0] <= high and low <= each[1] for end in each]
    if ends:
        return min(low, *ends), max(high, *ends)
    return low * (1 - NEAR_SHARE), high * (1 + NEAR_SHARE)


def name_of(radio: Radio) -> str:
    """Such as "Wi-Fi at 2412-2462 MHz"."""
    technology = radio.technology or ""
    name = RADIO_NAMES.get(technology, technology) or "the radio"
    if radio.band_mhz is None:
        return name
    return f"{name} at {'-'.join(f'{end:g}' for end in dict.fromkeys(radio.band_mhz))} MHz"
