"""The ways in which exhibits spell units."""

from __future__ import annotations

import re

_MICRO = "[uµμ]"
# The square of cm² may be raised, spaced or lost.
_SQUARE = r"(?: ?\^? ?[2²](?![\d.,]\d|\d))?"
_PER_CM2 = (
    rf"(?: ?/ ?(?:sq\.? ?)?c ?m{_SQUARE}| per (?:square |sq\.? ?)c(?:m|entimet\w+)|[ ·.]?cm\^?-2)"
)
_PER_M2 = rf"(?: ?/ ?(?:sq\.? ?)?m{_SQUARE}| per (?:square |sq\.? ?)m(?:et\w+)?|[ ·.]?m\^?-2)"
_MILLIWATT = r"(?:m ?w|milli-?watts?)"
_WATT = r"(?:watts?|w)"

# Longer spellings come before those that they start with. A name that is no key of
# `units.UNITS` marks a unit that is known to have no part in an exposure calculation.
_SPELLINGS = (
    ("other", r"(?:dbm|mw) ?/ ?\d* ?[km]?hz|db/m|dbc|ppm|mah|[mk]bps|[mµμu]s|vdc|vac|°c?|kpa"),
    ("mW/cm2", _MILLIWATT + _PER_CM2),
    ("uW/cm2", f"{_MICRO}w{_PER_CM2}"),
    ("W/cm2", f"w{_PER_CM2}"),
    ("W/kg", r"w ?/ ?kg|mw ?/ ?g"),
    ("mW/m2", _MILLIWATT + _PER_M2),
    ("W/m2", _WATT + _PER_M2),
    ("dBuV/m", rf"db ?\(?{_MICRO}? ?v(?: ?/ ?m?)?"),
    ("V/m", r"v ?/ ?m"),
    ("A/m", r"a ?/ ?m"),
    ("uT", f"{_MICRO}t"),
    ("dBm", r"d ?b ?m"),
    ("dBW", r"dbw"),
    ("dBi", r"d ?b ?i[cl]?"),
    ("dBd", r"dbd"),
    ("dB", r"db"),
    ("mW", _MILLIWATT),
    ("uW", f"{_MICRO}w|microwatts?"),
    ("nW", r"nw"),
    ("kW", r"kw"),
    ("W", _WATT),
    ("GHz", r"g ?hz"),
    ("MHz", r"m ?h ?z"),
    ("kHz", r"khz"),
    ("Hz", r"hz"),
    ("other", r"[cm]?m\^?2"),
    ("mm", r"mm|millimet(?:er|re)s?"),
    ("cm", r"cm|centimet(?:er|re)s?"),
    ("m", r"met(?:er|re)s?|m"),
    ("in", r"inch(?:es)?|in(?=[)\]])"),
    ("ft", r"ft|feet|foot"),
    ("%", r"%|percent|per cent"),
)
OTHER = "other"
_NAMES_LIKE_UNITS = ("M", "NW")  # a data rate, and a part of town
_ANY = "|".join(f"({spelling})" for _, spelling in _SPELLINGS)
# Looking at the first character spares trying every spelling where none can begin.
_START = "(?=[a-zµμ°%])"
_UNIT = re.compile(rf"{_START}(?:{_ANY})(?![a-z])", re.IGNORECASE)
_UNIT_IN_LABEL = re.compile(rf"(?<![a-z\d]){_START}(?:{_ANY})(?![a-z])", re.IGNORECASE)


def _name(match: re.Match[str]) -> str:
    return _SPELLINGS[(match.lastindex or 1) - 1][0]


def unit_at(text: str, position: int) -> tuple[str, int] | None:
    """The unit that starts at `position`, and where it ends."""
    match = _UNIT.match(text, position)
    # "2402W7193" is a serial number.
    if match is None or match[0] in _NAMES_LIKE_UNITS:
        return None
    if len(match[0]) == 1 and text[match.end() : match.end() + 2].isdigit():
        return None
    return _name(match), match.end()


def split_units(label: str) -> tuple[str, tuple[str, ...]]:
    """ "Power (dBm/mW)" gives the label without its units, and ("dBm", "mW")."""
    units: list[str] = []

    def take(match: re.Match[str]) -> str:
        before = label[max(0, match.start() - 4) : match.start()].rstrip().lower()
        is_announced = not before or before.endswith(("(", "[", ",", "/", " in"))
        is_last = not label[match.end() : match.end() + 4].strip(" :=")
        if before.endswith(("sub", "sub-")):
            return match[0]
        # A lone letter may be the tail of a broken word: "Maximu m".
        if len(match[0]) == 1 and match[0] != "%" and not (is_announced or is_last):
            return match[0]
        units.append(_name(match))
        return " "

    return _UNIT_IN_LABEL.sub(take, label), tuple(units)
