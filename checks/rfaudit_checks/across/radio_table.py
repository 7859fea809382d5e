"""A filing's radios, each with what every document gives for it."""

from __future__ import annotations

from collections.abc import Iterable
from operator import attrgetter
from typing import NamedTuple

from rfaudit_checks.across import radios
from rfaudit_checks.across.evaluated import Evaluated, Level
from rfaudit_checks.across.power import power_words
from rfaudit_checks.across.submission import Claim, Submission
from rfaudit_checks.working.spelling import quote
from rfaudit_warehouse.declared import DocumentKind, Quantity
from rfaudit_warehouse.filing_records import Side

_COLUMN_KINDS = (
    DocumentKind.TEST_REPORT,
    DocumentKind.GRANT,
    DocumentKind.MANUAL,
    DocumentKind.ANTENNA,
)
# For each quantity, the first that a row has: with its unit, and the words after it.
_LEVELS = {
    Quantity.POWER: [
        (attrgetter("conducted"), "dBm", " conducted"),
        (attrgetter("eirp"), "dBm", " EIRP"),
    ],
    Quantity.GAIN: [(attrgetter("gain"), "dBi", "")],
    Quantity.DISTANCE: [(attrgetter("distance"), "", "")],
    Quantity.SAR: [(attrgetter("sar"), "W/kg", "")],
}


class RadioLine(NamedTuple):
    """One quantity of one radio."""

    radio: str
    quantity: Quantity
    has_row: bool  # the exhibit has one for the radio
    evaluated: list[Side]  # the highest, or the nearest distance
    measured: list[Side]
    granted: list[Side]
    manual: list[Side]
    antenna: list[Side]


def radio_table(filing: Submission) -> list[RadioLine]:
    """A distance that names no radio is on every radio's line."""
    lines = []
    for radio in filing.all_radios:
        rows = [row for row in filing.rows if radios.is_same_radio(radio, row.radio)]
        for quantity in Quantity:
            cells = _cells(filing, filing.claims_on(radio, quantity))
            evaluated = _evaluated(filing, rows, quantity)
            if evaluated or any(cells) or quantity is Quantity.POWER:
                lines.append(
                    RadioLine(radios.name_of(radio), quantity, bool(rows), evaluated, *cells)
                )
    for quantity in Quantity:
        if claims := [claim for claim in filing.claims(quantity) if filing.is_for_any(claim)]:
            lines.append(RadioLine("no radio named", quantity, True, [], *_cells(filing, claims)))
    return lines


def _cells(filing: Submission, claims: list[Claim]) -> list[list[Side]]:
    return [
        _once(_claimed(filing, claim) for claim in claims if claim.document.kind is kind)
        for kind in _COLUMN_KINDS
    ]


def _evaluated(filing: Submission, rows: list[Evaluated], quantity: Quantity) -> list[Side]:
    for attribute, unit, basis in _LEVELS[quantity]:
        known: list[tuple[Evaluated, Level]] = [
            (row, level) for row in rows if (level := attribute(row))
        ]
        if known:
            pick = min if quantity is Quantity.DISTANCE else max
            row, level = pick(known, key=lambda each: each[1].value)
            text = level.words(unit or level.figure.unit) + basis
            return [filing.side(row.document, level.figure)._replace(text=text)]
    return []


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
