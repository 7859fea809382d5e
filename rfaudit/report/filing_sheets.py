"""The workbook's sheets on filings."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import NamedTuple

from rfaudit.filing.model import Filing
from rfaudit.output.filings import standing_of
from rfaudit.report import words
from rfaudit.report.filing_view import points_of
from rfaudit.report.sheets import NAME, NUMBER, PHRASE, SENTENCE
from rfaudit.review.wording import PAST_TENSE
from rfaudit_warehouse.filing_records import Side
from rfaudit_warehouse.records import Severity


class FilingSheet(NamedTuple):
    name: str
    widths: dict[str, int]  # by heading
    rows: Callable[[Filing], Iterator[list[object]]]


def _filing(filing: Filing) -> Iterator[list[object]]:
    yield [
        *(filing.fcc_id, filing.status, filing.reason, len(filing.documents)),
        *(filing.count(Severity.CRITICAL), filing.count(Severity.ERROR)),
        *(len(filing.open_questions), filing.applicant, filing.product),
        *("; ".join(filing.compared), "; ".join(filing.not_compared)),
    ]


def _findings(filing: Filing) -> Iterator[list[object]]:
    def cells(side: Side | None) -> list[object]:
        if side is None:
            return [None] * 4
        value = side.text if side.value is None else side.value
        return [value, side.unit, filing.documents[side.document_index].name, side.page]

    for name, finding in points_of(filing):
        mismatch, verdict = finding.mismatch, finding.verdict
        yield [
            *(filing.fcc_id, name, "question" if finding.is_question else finding.severity),
            *(verdict and PAST_TENSE[verdict.kind], mismatch.code, words.check_name(mismatch.name)),
            *(finding.message, *cells(mismatch.stated), *cells(mismatch.other), mismatch.ratio),
            *(mismatch.citation, verdict and verdict.reviewer, verdict and verdict.reason),
            finding.finding_id,
        ]


def _documents(filing: Filing) -> Iterator[list[object]]:
    for each in filing.documents:
        yield [
            filing.fcc_id,
            each.name,
            each.kind,
            each.identity.fcc_id,
            standing_of(each),
            each.path,
        ]


def _declared(filing: Filing) -> Iterator[list[object]]:
    for document in filing.documents:
        for each in document.declared:
            figure, radio = each.figure, each.radio
            yield [
                *(filing.fcc_id, document.name, document.kind, figure.page, each.quantity),
                *(figure.value, figure.unit, radio.name or radio.technology),
                *(*(radio.band_mhz or (None, None)), each.basis, each.detector),
            ]


def _widths(headings: str, **wider: tuple[str, ...]) -> dict[str, int]:
    sizes = {"name": NAME, "phrase": PHRASE, "sentence": SENTENCE}
    widths = dict.fromkeys(headings.split("|"), NUMBER) | {"FCC ID": NAME}
    return widths | {heading: sizes[size] for size, each in wider.items() for heading in each}


FILING_SHEETS = (
    FilingSheet(
        "Filings",
        _widths(
            "FCC ID|Status|Reason|Documents|Critical|Errors|Open questions|Applicant|Product|"
            "Compared|Not compared",
            phrase=("Reason", "Applicant", "Product"),
            sentence=("Compared", "Not compared"),
        ),
        _filing,
    ),
    FilingSheet(
        "Filing findings",
        _widths(
            "FCC ID|Number|Severity|Decision|Code|Check|Message|Stated|Stated unit|Exhibit|"
            "Exhibit page|Other|Other unit|Other document|Other page|Recomputed share of limit|"
            "Citation|Decided by|Reason|Finding ID",
            name=("Decided by", "Finding ID"),
            phrase=("Check", "Exhibit", "Other document", "Citation", "Reason"),
            sentence=("Message",),
        ),
        _findings,
    ),
    FilingSheet(
        "Filing documents",
        _widths(
            "FCC ID|File|Kind|Printed FCC ID|Standing|Path",
            name=("Printed FCC ID",),
            phrase=("File", "Standing"),
            sentence=("Path",),
        ),
        _documents,
    ),
    FilingSheet(
        "Declared",
        _widths(
            "FCC ID|File|Kind|Page|Quantity|Value|Unit|Radio|Band from (MHz)|Band to (MHz)|Basis|"
            "Detector",
            name=("Radio",),
            phrase=("File",),
        ),
        _declared,
    ),
)
