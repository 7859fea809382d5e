"""Decisions and figures in plain words."""

from __future__ import annotations

import math
import re

from rfaudit_warehouse.decisions import Decision, DecisionKind
from rfaudit_warehouse.records import Figure, Finding, Role
from rfaudit_warehouse.units import is_logarithmic, to_base

PAST_TENSE = {
    DecisionKind.CONFIRM: "confirmed",
    DecisionKind.DISMISS: "dismissed",
    DecisionKind.CORRECT: "corrected",
    DecisionKind.SUPPLY: "supplied",
    DecisionKind.UNDO: "undone",
}
_ROLE_NAMES = {
    Role.EIRP: "EIRP",
    Role.AVERAGE_EIRP: "average EIRP",
    Role.ERP: "ERP",
    Role.ESTIMATED_SAR: "estimated SAR",
    Role.MEASURED_SAR: "measured SAR",
    Role.SCALED_SAR: "scaled SAR",
    Role.REMEASURED_SAR: "repeated SAR",
    Role.SEPARATION_RATIO: "SPLSR",
    Role.NEAR_FIELD_EDGE: "λ/2π",
    Role.SUM_TOTAL: "sum",
}
_NUMBER = re.compile(r"[0-9]+(?:[.,][0-9]+)?")


def describe(decision: Decision) -> str:
    """Such as "Corrected to 17.8 dBm by qa on 2026-03-02 09:15 UTC: smudged scan"."""
    action = "Closed" if decision.payload.get("closes_gap") else PAST_TENSE[decision.kind].title()
    if value := value_of(decision):
        action += f" to {value}" if decision.kind is DecisionKind.CORRECT else f" as {value}"
    line = f"{action} by {decision.reviewer} on {decision.decided_at:%Y-%m-%d %H:%M} UTC"
    return f"{line}: {decision.reason}" if decision.reason else line


def subject_of(decision: Decision) -> str:
    """What was decided on, in the words that it had at the time."""
    return str(decision.payload.get("subject", decision.target))


def part_of(decision: Decision) -> int:
    """The index that its part had at the time."""
    return int(decision.payload.get("part_index", 0))


def filing_key_of(decision: Decision) -> str:
    """The key that its filing had, for a decision on a finding across documents; else empty."""
    return str(decision.payload.get("filing", ""))


def page_name(page: int, attachment: str = "") -> str:
    return f"page {page} of {attachment}" if attachment else f"page {page}"


def value_of(decision: Decision) -> str | None:
    entry = decision.payload.get("entry")
    return f"{entry['text']} {entry['unit']}".strip() if entry else None


def stated_over_expected(finding: Finding) -> float | None:
    """Of the quantities themselves, also where they are printed in dB."""
    figure, expected = finding.figure, finding.expected
    if figure is None or expected is None:
        return None
    stated = figure.value
    if is_logarithmic(figure.unit):
        stated, expected = to_base(stated, figure.unit), to_base(expected, figure.unit)
    return stated / expected if expected and math.isfinite(stated / expected) else None


def role_name(role: Role) -> str:
    return _ROLE_NAMES.get(role, role.replace("_", " "))


def printed(figure: Figure) -> str:
    """The figure's own digits with the unit that it was read in, however that was spelled."""
    ends = (figure.value,) if figure.high is None else (figure.value, figure.high)
    sign = "±" * (figure.role is Role.TOLERANCE and "±" in figure.text)
    space = " " * (figure.unit not in ("", "%"))
    return f"{sign}{'–'.join(_digits(end, figure.text) for end in ends)}{space}{figure.unit}"


def _digits(value: float, text: str) -> str:
    """As in `text`, which keeps the trailing zeros, unless it is a fraction or the like."""
    spellings = (found.replace(",", ".") for found in _NUMBER.findall(text))
    digits = next((each for each in spellings if float(each) == abs(value)), f"{abs(value):.10g}")
    return f"-{digits}" if value < 0 else digits
