"""Which radio a label speaks of, so that figures printed far apart can be joined."""

from __future__ import annotations

import re
from dataclasses import dataclass
from functools import lru_cache

from rfaudit_checks.working.spelling import RADIO_NAMES
from rfaudit_ingest.text.concepts import Concept
from rfaudit_ingest.text.vocabulary import CACHED_LABELS, Vocabulary

Band = tuple[float, float]

TECHNOLOGIES = frozenset(map(Concept, RADIO_NAMES))
# 2402 and 2480 MHz are one band.
SAME_BAND_FACTOR = 1.04
BAND_2G4: Band = (2400.0, 2483.5)
BAND_5G: Band = (5150.0, 5895.0)
_USUAL_BANDS: dict[Concept | None, Band] = {
    Concept.BLUETOOTH: (2402.0, 2480.0),
    Concept.ZIGBEE: (2405.0, 2480.0),
    Concept.NFC: (13.56, 13.56),
    Concept.DECT: (1920.0, 1930.0),
}
_REACH_MHZ: dict[Concept, Band] = {Concept.WIFI: (2400.0, 71_000.0), Concept.CHARGER: (0.0, 13.56)}
_CELLULAR = r"(?:gsm|gprs|edge|cdma|umts|pcs|lte|cellular)[ -]?"
_NAMED_BANDS: tuple[tuple[re.Pattern[str], Band], ...] = tuple(
    (re.compile(pattern), band)
    for pattern, band in (
        (r"(?<![\d.])2[.,]4 ?g|802\.11 ?[bg](?![a-z/])|802\.11 ?b/g", BAND_2G4),
        (_CELLULAR + r"8[05]0(?!\d)", (806.0, 849.0)),
        (_CELLULAR + r"1900(?!\d)", (1850.0, 1910.0)),
        (r"(?<![\d.])5[.,][12] ?g|nii[- ]?1", (5150.0, 5250.0)),
        (r"(?<![\d.])5[.,]3 ?g|nii[- ]?2a", (5250.0, 5350.0)),
        (r"(?<![\d.])5[.,][56] ?g|nii[- ]?2c", (5470.0, 5725.0)),
        (r"(?<![\d.])5[.,]8 ?g|nii[- ]?3", (5725.0, 5850.0)),
        (r"(?<![\d.])5 ?g(?:hz)?(?![a-z]| ?nr)|802\.11 ?a(?![a-z/])", BAND_5G),
    )
)
_BAND_NUMBER = re.compile(r"\b(?:band ?n?|b|n|lte )(\d{1,2}|(?<= )(?:ii|iv|v))\b")
_ROMAN_BANDS = {"ii": 2, "iv": 4, "v": 5}
_UPLINKS_MHZ: dict[int, Band] = {
    2: (1850, 1910), 4: (1710, 1755), 5: (824, 849), 7: (2500, 2570), 12: (699, 716),
    13: (777, 787), 14: (788, 798), 17: (704, 716), 25: (1850, 1915), 26: (814, 849),
    30: (2305, 2315), 38: (2570, 2620), 41: (2496, 2690), 48: (3550, 3700), 66: (1710, 1780),
    71: (663, 698), 77: (3300, 4200), 78: (3300, 3800), 85: (698, 716),
}  # fmt: skip
_MODE_TOKEN = re.compile(r"802\.11 ?[a-z]*|\d+(?:\.\d+)?|[a-z]+")
_FILLERS = frozenset({"mode", "band", "b", "ieee", "the", "for", "and", "of", "g", "ghz", "mhz"})


@dataclass(frozen=True, slots=True)
class Subject:
    technologies: frozenset[Concept] = frozenset()
    band_mhz: Band | None = None
    modes: frozenset[str] = frozenset()  # the label's own words: {"802.11n", "ht", "20"}
    cellular_band: int | None = None

    @property
    def is_named(self) -> bool:
        return bool(self.technologies or self.band_mhz)

    @property
    def technology(self) -> Concept | None:
        return next(iter(self.technologies)) if len(self.technologies) == 1 else None

    @property
    def usual_band_mhz(self) -> Band | None:
        uplink = _UPLINKS_MHZ.get(self.cellular_band or 0)
        return self.band_mhz or uplink or _USUAL_BANDS.get(self.technology)

    def within(self, outer: Subject) -> Subject:
        """This subject, completed from the heading that it stands under."""
        if (
            outer is NOBODY
            or self.conflicts_with(outer)
            or not all(map(self.may_be, outer.technologies))
        ):
            return self
        return Subject(
            self.technologies or outer.technologies,
            self.band_mhz or outer.band_mhz,
            self.modes,
            self.cellular_band or outer.cellular_band,
        )

    def may_be(self, technology: Concept) -> bool:
        """Whether a radio of that kind can transmit in this band."""
        reach_mhz = _REACH_MHZ.get(technology) or _USUAL_BANDS.get(technology)
        return reach_mhz is None or self.band_mhz is None or bands_meet(self.band_mhz, reach_mhz)

    def at(self, band_mhz: Band) -> Subject:
        return Subject(self.technologies, band_mhz, self.modes, self.cellular_band)

    def conflicts_with(self, other: Subject) -> bool:
        if self.technologies and other.technologies and not self.technologies & other.technologies:
            return True
        if self.cellular_band and other.cellular_band:
            return self.cellular_band != other.cellular_band
        ours, theirs = self.usual_band_mhz, other.usual_band_mhz
        return ours is not None and theirs is not None and not bands_meet(ours, theirs)

    def likeness(self, other: Subject) -> float:
        """Higher for a closer match; meant for subjects that do not conflict."""
        score = float(bool(self.technologies & other.technologies))
        score += bool(self.cellular_band and self.cellular_band == other.cellular_band)
        if self.band_mhz and other.band_mhz:
            score += 1 + (self.band_mhz == other.band_mhz) / 2
        if self.modes and other.modes:
            score += 3 * len(self.modes & other.modes) / len(self.modes | other.modes)
        return score


NOBODY = Subject()


def bands_meet(first: Band, second: Band) -> bool:
    return first[0] <= second[1] * SAME_BAND_FACTOR and second[0] <= first[1] * SAME_BAND_FACTOR


@lru_cache(CACHED_LABELS)
def subject_of(label: str, vocabulary: Vocabulary, with_modes: bool = True) -> Subject:
    lowered = label.lower()
    technologies = TECHNOLOGIES.intersection(vocabulary.concepts(label))
    bands = [band for pattern, band in _NAMED_BANDS if pattern.search(lowered)]
    if len(bands) > 1 and bands[-1] == BAND_5G and bands[0] != BAND_2G4:
        bands.pop()
    band = (min(b[0] for b in bands), max(b[1] for b in bands)) if bands else None
    if technologies == {Concept.CELLULAR} and band == BAND_5G:
        band = None
    tokens = _MODE_TOKEN.findall(lowered) if with_modes else ()
    modes = frozenset(token.replace(" ", "") for token in tokens) - _FILLERS
    return Subject(
        technologies,
        band,
        modes,
        _cellular_band(lowered) if technologies == {Concept.CELLULAR} else None,
    )


def _cellular_band(label: str) -> int | None:
    """The band's number, if the label names just one."""
    names = _BAND_NUMBER.findall(label)
    if len(names) != 1 or re.search(r"\d ?[,/&] ?\d", label):
        return None
    return int(names[0]) if names[0].isdigit() else _ROMAN_BANDS[names[0]]
