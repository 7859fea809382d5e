"""How the report spells numbers, units, methods and statuses."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence

from rfaudit.output.sentences import number_ranges as number_ranges
from rfaudit.review.wording import printed
from rfaudit_warehouse.records import Figure, Finding, Method, Recomputation, Status, Tier
from rfaudit_warehouse.units import from_base

SIGNIFICANT_DIGITS = 4
SHARE_DIGITS = 3
ALL_DIGITS = 7
PLAIN_NOTATION_FROM = 1e-7
PLAIN_NOTATION_BELOW = 1e9
NO_VALUE = "–"

STATUS_MEANINGS = {
    Status.FLAGGED: "A printed figure, limit, power basis or rule is wrong.",
    Status.INCOMPLETE: "Something could not be read or lacks an input. A person must look.",
    Status.UNREADABLE: "The file could not be opened.",
    Status.CONSISTENT: (
        "Every printed result was recomputed and agrees. This is not a grant of compliance."
    ),
    Status.NOT_APPLICABLE: "It holds no exposure evaluation under FCC, ISED or European rules.",
}
METHOD_NAMES = {
    Method.FCC_MPE: "FCC power density",
    Method.FCC_MIN_DISTANCE: "FCC minimum distance",
    Method.FCC_MAX_GAIN: "FCC maximum gain",
    Method.FCC_EXEMPT_1MW: "FCC 1 mW exemption",
    Method.FCC_EXEMPT_SAR: "FCC SAR-based exemption",
    Method.FCC_EXEMPT_MPE: "FCC MPE-based exemption",
    Method.KDB_SAR_EXCLUSION: "KDB 447498 SAR test exclusion",
    Method.KDB_60_OVER_F: "KDB 447498 60/f threshold",
    Method.ISED_SAR_EXEMPT: "ISED SAR exemption",
    Method.ISED_EIRP_EXEMPT: "ISED EIRP exemption",
    Method.ISED_MPE: "ISED power density",
    Method.ISED_MIN_DISTANCE: "ISED minimum distance",
    Method.FIELD: "Measured field",
    Method.SAR_MEASURED: "Measured SAR",
    Method.EU_FIELD: "European field strength",
    Method.EU_DENSITY: "European power density",
    Method.EU_LOW_POWER: "European low-power exclusion",
}
METHOD_REMARKS = {
    Method.FIELD: "Taken as measured; the share of the limit is that of the field squared.",
    Method.EU_FIELD: "The share of the limit is that of the field squared.",
    Method.SAR_MEASURED: "Reported SAR: the measured value, scaled by tune-up and duty cycle.",
}
TIER_NAMES = {Tier.GENERAL: "General population", Tier.OCCUPATIONAL: "Occupational"}
_ACRONYM = re.compile(r"\b(?:ei?rp|fcc|id|ised|kdb|mpe|rss|sar)\b", re.IGNORECASE)
_HYPHENATED = re.compile(r"\b(?:tune up|rss 102|near field(?= ))", re.IGNORECASE)
_TYPOGRAPHY = {"cm2": "cm²", "/m2": "/m²", "uW": "µW", "uV": "µV", "uT": "µT"}


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def sentence_case(text: str) -> str:
    """For names such as `not_applicable` and `power-conversion`."""
    return capitalised(text.replace("_", " ").replace("-", " "))


def check_name(name: str) -> str:
    text = _HYPHENATED.sub(lambda match: match[0].replace(" ", "-"), sentence_case(name))
    return _ACRONYM.sub(lambda match: match[0].upper(), text)


def rules(cited: Sequence[str]) -> str:
    """Without "RSS-102" where "RSS-102 Issue 6" says more."""
    exact = (name for name in cited if not any(other.startswith(f"{name} ") for other in cited))
    return ", ".join(exact)


def as_sentence(text: str) -> str:
    text = text.strip()
    return text if text.endswith((".", "?", "!")) else f"{text}."


def number(value: float | None, digits: int = SIGNIFICANT_DIGITS) -> str:
    """Rounded, and without an exponent where a lab would print none. Whole digits all stay."""
    if value is None or math.isnan(value):
        return NO_VALUE
    if not PLAIN_NOTATION_FROM <= abs(value) < PLAIN_NOTATION_BELOW:
        return f"{value:.{digits}g}"
    decimals = max(0, digits - 1 - math.floor(math.log10(abs(value))))
    text = f"{value:.{decimals}f}"
    return text.rstrip("0").rstrip(".") if decimals else text


def unit(name: str | None) -> str:
    text = name or ""
    for plain, typeset in _TYPOGRAPHY.items():
        text = text.replace(plain, typeset)
    return text


def quantity(value: float | None, unit_name: str | None, digits: int = SIGNIFICANT_DIGITS) -> str:
    return NO_VALUE if value is None else f"{number(value, digits)} {unit(unit_name)}".strip()


def power(power_mw: float | None) -> str:
    """In both units, since test reports give dBm and formulas take mW."""
    if power_mw is None or power_mw <= 0:
        return quantity(power_mw, "mW")
    return f"{from_base(power_mw, 'dBm'):z.2f} dBm ({quantity(power_mw, 'mW')})"


def frequency(computed: Recomputation) -> str:
    ends = computed.band_mhz or (computed.frequency_mhz,)
    return "–".join(number(end, ALL_DIGITS) for end in ends)


def share(ratio: float | None) -> str:
    """Near the limit it takes more digits, so that a row just above never reads as 100%."""
    if ratio is None:
        return NO_VALUE
    text = number(100 * ratio, SHARE_DIGITS)
    return f"{number(100 * ratio, ALL_DIGITS) if text == '100' else text}%"


def margin(margin_db: float | None) -> str:
    if margin_db is None:
        return ""
    return f"{-margin_db:.1f} dB over" if margin_db < 0 else f"{margin_db:.1f} dB"


def as_printed(figure: Figure) -> str:
    return unit(printed(figure))


def expected(finding: Finding) -> str | None:
    if finding.expected is None:
        return None
    return quantity(finding.expected, finding.figure.unit if finding.figure else None)


def accepted_range(finding: Finding) -> str | None:
    low, high = finding.expected_low, finding.expected_high
    if low is None or high is None or number(low) == number(high):
        return None
    if math.isinf(low) or math.isinf(high):
        return f"at most {number(high)}" if math.isinf(low) else f"at least {number(low)}"
    return f"{number(low)} to {number(high)}"


def effect(finding: Finding) -> str:
    outcome = "changes the outcome" if finding.changes_outcome else "does not change the outcome"
    if finding.direction:
        return f"It {finding.direction} the exposure and {outcome}."
    return f"It {outcome}."


def against_limit(computed: Recomputation) -> str | None:
    """Where a row stands once it is recomputed."""
    if computed.ratio is None:
        return None
    position = f"{share(computed.ratio)} of the limit"
    if computed.limit is not None:
        position += f" of {quantity(computed.limit, computed.limit_unit)}"
    if computed.recomputed is None:
        return position
    return f"{quantity(computed.recomputed, computed.stated_unit)}, which is {position}"
