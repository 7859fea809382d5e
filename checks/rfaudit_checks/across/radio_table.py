"""A filing's radios, each with what every document gives for it."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from rfaudit_checks.across import radios
from rfaudit_checks.across.evaluated import Evaluated, Level
from rfaudit_checks.across.power import power_words
from rfaudit_checks.across.submission import Claim, Submission
from rfaudit_checks.working.spelling import quote
from rfaudit_warehouse.declared import DocumentKind, Quantity, Radio
from rfaudit_warehouse.filing_records import Side

_COLUMN_KINDS = (
    DocumentKind.TEST_REPORT,
    DocumentKind.GRANT,
    DocumentKind.MANUAL,
    DocumentKind.ANTENNA,
)


class RadioLine(NamedTuple):
    name: str
    has_row: bool
    evaluated: list[Side]  # the highest power and gain, and the nearest distance
    measured: list[Side]
    granted: list[Side]
    manual: list[Side]
    antenna: list[Side]


def radio_table(filing: Submission) -> list[RadioLine]:
    """A figure that names no radio, such as a manual's distance, is on every line."""
    return [_line(filing, radio) for radio in filing.all_radios]


def _line(filing: Submission, radio: Radio) -> RadioLine:
    rows = [row for row in filing.rows if radios.is_same_radio(radio, row.radio)]
    claims = [claim for quantity in Quantity for claim in filing.claims_on(radio, quantity)]
    cells = (
        _once(_claimed(filing, claim) for claim in claims if claim.document.kind is kind)
        for kind in _COLUMN_KINDS
    )
    return RadioLine(radios.name_of(radio), bool(rows), _evaluated(filing, rows), *cells)


def _evaluated(filing: Submission, rows: list[Evaluated]) -> list[Side]:
    def side(
        levels: Iterable[tuple[Evaluated, Level | None]], unit: str, after: str = ""
    ) -> list[Side]:
        known = [(row, level) for row, level in levels if level]
        if not known:
            return []
        row, level = (max if unit else min)(known, key=lambda each: each[1].value)
        text = level.words(unit or level.figure.unit) + after
        return [filing.side(row.document, level.figure)._replace(text=text)]

    conducted = side(((row, row.conducted) for row in rows), "dBm", " conducted")
    return [
        *(conducted or side(((row, row.eirp) for row in rows), "dBm", " EIRP")),
        *side(((row, row.gain) for row in rows), "dBi"),
        *side(((row, row.distance) for row in rows), ""),
    ]


def _claimed(filing: Submission, claim: Claim) -> Side:
    declared = claim.declared
    text = power_words(claim) if declared.quantity is Quantity.POWER else quote(declared.figure)
    text = "at most " * declared.is_ceiling + text + " rated" * declared.is_rated
    return filing.side(claim.document, declared.figure)._replace(text=text)


def _once(sides: Iterable[Side]) -> list[Side]:
    first: dict[str, Side] = {}
    for side in sides:
        first.setdefault(side.text, side)
    return list(first.values())
