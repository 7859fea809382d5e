"""Finds the numbers in a text, with their unit, precision, range and tolerance."""

from __future__ import annotations

import re
from dataclasses import dataclass

from rfaudit_ingest.text.unit_names import unit_at

FREQUENCY_UNITS = frozenset({"Hz", "kHz", "MHz", "GHz"})
NAMED_BANDS_MHZ = frozenset({600, 700, 800, 850, 900, 1700, 1800, 1900, 2100, 2400, 2600, 5000})
MAX_EXPONENT = 30
# What seems to follow the digits of a name: "AB22W04", "MR-58 meter".
_UNITS_OF_NAMES = ("", "cm", "m", "W")
MINUS_SIGNS = "−–‐‑—-"
_NEVER_BEFORE_UNIT = frozenset(["", *",.;:)-/~"])
_SIGNS = frozenset(f"±{MINUS_SIGNS}")

_NUMBER = re.compile(
    rf"""
    (?P<digits>
        \d{{1,12}}+(?![.,\d]|\ \d)  # the commonest, which none of the next ones can be
      | \d{{1,2}}\ \d{{3}}(?:[.,]\d{{1,6}})?(?=\ ?[kmg]hz|\ ?[~{MINUS_SIGNS}]\ ?\d{{1,2}}\ \d{{3}})
      | (?:(?<=[~{MINUS_SIGNS}])|(?<=[~{MINUS_SIGNS}]\ ))\d{{1,2}}\ \d{{3}}(?:[.,]\d{{1,6}})?$
      | \d{{1,4}}[.,]\d{{3}}(?:\ \d{{3}})?\ \d{{1,3}}(?=\ ?\(?(?:[mµμu]?w|[<≤]))
      | \d{{1,3}}(?:,\d{{3}}){{1,3}}\.\d{{1,12}}
      | \d{{1,12}}(?:[.,]\d{{1,18}})?
      | (?<![a-z).])\.\d{{1,18}}
    )
    (?:
        (?:e|\ ?exp\ ?|\ e(?=[+{MINUS_SIGNS}]))(?P<exponent>[+{MINUS_SIGNS}]?\d{{1,2}})(?!\d)
      | \ ?[x×*·∙]\ ?10\ ?(?:\^\(?(?P<raised>[+{MINUS_SIGNS}]?\d{{1,2}})\)?(?![\d.,]\d|\d|/)
                             | (?P<flattened>[{MINUS_SIGNS}]\d{{1,2}})(?![\d.,]\d|\d))
    )?
    """,
    re.VERBOSE | re.IGNORECASE,
)
_DIGIT = re.compile(r"\d")
# What most cells hold. A leading zero before other digits is left out: it marks a serial number.
_LONE_NUMBER = re.compile(r"-?(?:0|[1-9][0-9]{0,11})(?:\.([0-9]{1,18}))?")
_STEPS = tuple(float(f"1e-{decimals}") for decimals in range(19))
_GROUPED_CELL = re.compile(
    r"(?<![\d.,])(\d{1,2}) (?=\d{3}(?:[.,]\d+)?$)|(\d[.,]\d{3}) (?=\d{1,3}$)"
)
_NO_QUANTITY = re.compile(
    r"\d{1,2}/\d{1,2}/(?:19|20)\d\d\b|(?:19|20)\d\d[-/]\d\d?[-/]\d\d?\b"  # dates
    r"|\d\d?:\d\d\b"  # times of day
    r"|0\d{2,}(?![\d.,])"  # serial numbers
    r"|(?:19|20)\d\d/\d{1,3}/E[CU]|1999/519"  # European acts
    r"|47 ?C\.?F\.?R"
    r"|(?<=[/(])2 ?(?=π|pi)"  # λ/2π
    r"|(?:(?<=[)\]])|(?<=\^\())1/2(?![\d.])"  # a root
)
_NUMBERED = re.compile(
    r"\b(?:chain|ant(?:enna)?|port|core|tx|band|ch(?:annel)?|mode)\.? $", re.IGNORECASE
)
_UNIT_BEFORE = re.compile(r"\((?:[kMG]Hz|dB[im]?|m?W|[cm]m)\) $")
_UNIT_GAP = re.compile(r"[ \t]{0,2}([(\[] ?)?")
_RANGE_SIGN = re.compile(rf" ?\t?(?:[~{MINUS_SIGNS}]{{1,2}}|to) ?\t?$", re.IGNORECASE)
_TOLERANCE_SIGN = re.compile(r"(?:±|\+ ?/? ?[-−–])[ \t]?$")
_BEFORE_TOLERANCE = re.compile(r"[ \t]{0,2}\(?$")


@dataclass(slots=True)
class Quantity:
    value: float
    step: float
    unit: str  # "" where none follows the number
    start: int
    end: int
    high: float | None = None
    tolerance: Quantity | None = None
    is_tolerance: bool = False


def is_nominal(quantity: Quantity, unit: str) -> bool:
    """Whether a frequency is only the name of a band, such as 2.4 GHz or 900 MHz."""
    if quantity.high is not None:
        return False
    if unit == "GHz":
        return quantity.step >= 0.1 and quantity.value < 7
    return unit == "MHz" and quantity.value in NAMED_BANDS_MHZ


def lone_number(text: str) -> Quantity | None:
    """What `scan` finds in a text that is one plain number, such as "-2.48", only sooner."""
    match = _LONE_NUMBER.fullmatch(text)
    if match is None:
        return None
    return Quantity(float(text), _STEPS[len(match[1] or "")], "", 0, len(text))


def scan_cell(text: str, decimal_commas: bool) -> list[Quantity]:
    """As `scan`; in a cell a space may also group digits: "2 480", "0.012 34"."""
    if " " in text and (grouped := _GROUPED_CELL.search(text)) and grouped.start() <= 1:
        found = scan(text[: grouped.end() - 1] + text[grouped.end() :], decimal_commas)
        if found:
            found[-1].end = len(text)
        return found
    return scan(text, decimal_commas)


def scan(text: str, decimal_commas: bool = False) -> list[Quantity]:
    """Every number that is not part of a name such as "802.11b", "B66" or "RSS-102"."""
    found: list[Quantity] = []
    position = 0
    # A digit is far quicker to search for, and only a point can come before a number's first.
    while digit := _DIGIT.search(text, position):
        start = digit.start()
        has_point = start > position and text[start - 1] == "."
        match = _NUMBER.search(text, start - has_point)
        assert match is not None
        start, position = match.span()
        if skipped := _NO_QUANTITY.match(text, start):
            position = skipped.end()
            continue
        previous = found[-1] if found else None
        quantity = _read(text, match, previous, decimal_commas)
        if quantity is None:
            continue
        position = quantity.end
        if previous is None or not _extend(previous, quantity, text):
            found.append(quantity)
    return found


def _read(
    text: str, match: re.Match[str], previous: Quantity | None, decimal_commas: bool
) -> Quantity | None:
    start, end = match.span()
    unit, unit_end = _unit_after(text, end)
    if unit and text[end] == "\t" and _UNIT_BEFORE.search(text, max(0, start - 9), start):
        unit, unit_end = "", end
    follows_number = previous is not None and previous.end >= start - 1
    if _starts_inside_name(text, start, unit, follows_number):
        return None
    if not unit and (_runs_into_name(text, end) or _is_ordinal(text, match)):
        return None
    value, step = _value(match, decimal_commas or unit == "GHz")
    if not _may_follow_sign(text, start):
        return Quantity(value, step, unit, start, unit_end)
    if tolerance_sign := _TOLERANCE_SIGN.search(text, max(0, start - 6), start):
        return Quantity(value, step, unit, tolerance_sign.start(), unit_end, is_tolerance=True)
    sign_at = _minus_before(text, start, previous, unit)
    if sign_at is not None:
        value, start = -value, sign_at
    return Quantity(value, step, unit, start, unit_end)


def _may_follow_sign(text: str, start: int) -> bool:
    return not _SIGNS.isdisjoint(text[start - 3 if start > 3 else 0 : start])


def _unit_after(text: str, end: int) -> tuple[str, int]:
    if text[end : end + 1] in _NEVER_BEFORE_UNIT:
        return "", end
    gap = _UNIT_GAP.match(text, end)
    assert gap is not None
    unit = unit_at(text, gap.end())
    if unit is None:
        return "", end
    name, unit_end = unit
    if gap[1] and text[unit_end : unit_end + 1] == "/" and "\t" in gap[0]:
        return "", end  # a formula in the next cell
    return name, unit_end + (bool(gap[1]) and text[unit_end : unit_end + 1] in (")", "]"))


def _starts_inside_name(text: str, start: int, unit: str, follows_number: bool) -> bool:
    if not start or text[start - 1] in " \t(=":
        return False
    before = text[max(0, start - 2) : start].rjust(2)
    if before[1] in "xX" and (follows_number or not before[0].isalpha()):
        return False
    if before[1] in "^§#_" or (before[1] == "." and before[0].isdigit()):
        return True
    if before[1].isascii() and before[1].isalpha():
        is_argument = text[max(0, start - 4) : start].lower().endswith(("sqrt", "log"))
        return unit in _UNITS_OF_NAMES and not is_argument
    is_hyphenated = before[1] in MINUS_SIGNS and before[0].isalpha()
    return is_hyphenated and unit in _UNITS_OF_NAMES and not follows_number


def _is_ordinal(text: str, match: re.Match[str]) -> bool:
    """As in "Chain 0" or "Band 12"."""
    start, end = match.span()
    if end - start > 2 or text[start - 1 : start] != " " or not match[0].isdigit():
        return False
    return _NUMBERED.search(text, max(0, start - 9), start) is not None


def _runs_into_name(text: str, end: int) -> bool:
    after = text[end : end + 2].ljust(2)
    if after[0] == ".":
        return after[1].isdigit()
    is_operator = after[0] in "xX" and not after[1].isalpha()
    return after[0].isascii() and after[0].isalpha() and not is_operator and after.lower() != "pi"


def _value(match: re.Match[str], decimal_commas: bool) -> tuple[float, float]:
    printed = match[0]
    if printed.replace(".", "").isdecimal():  # no grouping and no exponent
        return float(printed), _STEPS[len(printed.partition(".")[2])]
    digits = match["digits"].replace(" ", "")
    whole, comma, rest = digits.partition(",")
    is_thousands = len(rest) == 3 and len(whole) <= 3 and whole[:1] != "0" and not decimal_commas
    if comma:
        digits = digits.replace(",", "" if is_thousands or "." in digits else ".")
    power = match["exponent"] or match["raised"] or match["flattened"] or "0"
    exponent = min(int(power.lstrip("+" + MINUS_SIGNS)), MAX_EXPONENT)
    if power[0] in MINUS_SIGNS:
        exponent = -exponent
    decimals = len(digits.partition(".")[2])
    return float(f"{digits}e{exponent}"), float(f"1e{exponent - decimals}")


def _minus_before(text: str, start: int, previous: Quantity | None, unit: str) -> int | None:
    """Where the number's minus sign is; None for a dash that subtracts, joins or separates."""
    is_spaced = text[start - 1 : start] == " "
    at = start - 1 - is_spaced
    if at < 0 or text[at] not in MINUS_SIGNS or unit in FREQUENCY_UNITS:
        return None
    before = text[max(0, at - 2) : at]
    if is_spaced:
        # "- 2 dBi" at the start of a line is a bullet, but that costs a sign only in a cell.
        return at if before.rstrip(" ").endswith(("=", ":", "(", "\t")) or not before else None
    if previous is not None and previous.end == at:
        return None
    return None if before[-1:].isalnum() or before[-1:] in (")", "]", "-") else at


def _is_subtraction(previous: Quantity, quantity: Quantity, text: str) -> bool:
    """Whether the dash between two numbers is a minus, as in "= -6.74 - 2.15 =", and no range."""
    if text[previous.end : quantity.start].strip() not in MINUS_SIGNS:
        return False
    has_amount_unit = previous.unit not in FREQUENCY_UNITS | {""} or quantity.unit == "dB"
    is_before_equals = text[quantity.end : quantity.end + 2].strip() == "="
    return has_amount_unit or (previous.value < 0 and is_before_equals)


def _extend(previous: Quantity, quantity: Quantity, text: str) -> bool:
    """Take `quantity` into `previous` as its tolerance or the top of its range, if it is one."""
    if quantity.start - previous.end > 6 or previous.high is not None or previous.is_tolerance:
        return False
    between = text[previous.end : quantity.start]
    if quantity.is_tolerance:
        if previous.tolerance or not _BEFORE_TOLERANCE.match(between):
            return False
        if not previous.unit and quantity.unit in ("dBm", "dBi"):
            previous.unit, quantity.unit = quantity.unit, "dB"
        previous.tolerance = quantity
        return True
    is_between = between == " and " and text.endswith("between ", 0, previous.start)
    if not (is_between or _RANGE_SIGN.match(between)) or previous.unit not in ("", quantity.unit):
        return False
    if quantity.value <= previous.value or _is_subtraction(previous, quantity, text):
        return False
    previous.high, previous.unit, previous.end = quantity.value, quantity.unit, quantity.end
    return True
