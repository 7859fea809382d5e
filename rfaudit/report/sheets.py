"""The workbook's sheets and columns."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from operator import attrgetter
from typing import Any, Generic, TypeVar

from rfaudit.output.accounting import accounted_count
from rfaudit.output.sar import measured_w_kg
from rfaudit.report import words
from rfaudit.report.dossier import Dossier, Item, Row, margin_db
from rfaudit.review.apply import ReviewedGap
from rfaudit.review.history import Entry
from rfaudit.review.wording import PAST_TENSE, role_name, stated_over_expected, value_of
from rfaudit_warehouse.records import Figure, LedgerEntry, Origin, Severity

# Column widths, in characters.
NUMBER, NAME, PHRASE, SENTENCE = 13, 20, 30, 70

Part = TypeVar("Part")


@dataclass(frozen=True)
class Column(Generic[Part]):
    heading: str
    value: Callable[[Dossier, Part], object]
    width: int = NUMBER


@dataclass(frozen=True)
class Sheet:
    name: str
    parts: Callable[[Dossier], Iterable[object]]  # one for each row
    columns: list[Column[Any]]


def _field(heading: str, path: str, width: int = NUMBER) -> Column[Any]:
    """An attribute of the row's part; blank where something on the way is None."""
    names = path.split(".")

    def value(_: Dossier, part: object) -> object:
        for name in names:
            part = None if part is None else getattr(part, name)
        return part

    return Column(heading, value, width)


def _sheet(
    name: str,
    parts: Callable[[Dossier], Iterable[object]],
    columns: list[Column[Any]],
    *later: Column[Any],
) -> Sheet:
    """`later` go at the end, so that the columns of an earlier release keep their places."""
    first: list[Column[Any]] = [
        Column("FCC ID", lambda dossier, _: dossier.stored.fcc_id, NAME),
        Column("File", lambda dossier, _: dossier.file_name, PHRASE),
    ]
    last: Column[Any] = Column("SHA-256", lambda dossier, _: dossier.sha256, SENTENCE)
    part: Column[Any] = Column("Part", lambda dossier, _: dossier.part and dossier.part.name, NAME)
    return Sheet(name, parts, [*first, *columns, last, *later, part])


def _rounded(value: float | None) -> float | None:
    return None if value is None else float(words.number(value))


def _accounted_for(ledger: Sequence[LedgerEntry]) -> int | None:
    return accounted_count(ledger) if ledger else None


def _still_open(dossier: Dossier) -> list[ReviewedGap]:
    return [place for place in dossier.reviewed.gaps if not place.verdict]


def _roles(row: Row, is_wanted: Callable[[Figure], bool]) -> str:
    return ", ".join(
        dict.fromkeys(role_name(f.role) for f in row.evaluation.figures if is_wanted(f))
    )


_EXHIBITS: list[Column[Dossier]] = [
    _field("Status", "assessment.status", NAME),
    Column("Critical", lambda dossier, _: dossier.count(Severity.CRITICAL)),
    Column("Errors", lambda dossier, _: dossier.count(Severity.ERROR)),
    Column("Notes", lambda dossier, _: dossier.count(Severity.NOTE)),
    Column("Dismissed", lambda dossier, _: len(dossier.items) - len(dossier.standing)),
    Column("Open places", lambda dossier, _: len(dossier.assessment.gaps)),
    Column("Rows", lambda dossier, _: len(dossier.exhibit.evaluations)),
    Column("Thinnest margin (dB)", lambda dossier, _: _rounded(dossier.thinnest_margin_db)),
    _field("Reason", "assessment.reason", PHRASE),
    _field("Applicant", "exhibit.identity.applicant", PHRASE),
    _field("Product", "exhibit.identity.product", PHRASE),
    _field("Model", "exhibit.identity.model", NAME),
    _field("IC number", "exhibit.identity.ic_number", NAME),
    _field("Lab", "exhibit.identity.lab", PHRASE),
    _field("Report number", "exhibit.identity.report_number", NAME),
    _field("Report date", "exhibit.identity.report_date"),
    _field("Device class", "exhibit.identity.device_class"),
    _field("Pages", "exhibit.page_count"),
    _field("FCC ID is from folder", "stored.is_fcc_id_from_path"),
    _field("Run", "stored.run_id"),
    Column("Paths", lambda dossier, _: "; ".join(dossier.paths), SENTENCE),
]
_ACCOUNTING: list[Column[Dossier]] = [
    Column("Open questions", lambda dossier, _: len(dossier.open_questions)),
    Column("Numbers", lambda dossier, _: len(dossier.exhibit.ledger) or None),
    Column("Accounted for", lambda _, each: _accounted_for(each.exhibit.ledger)),
]
_EVALUATIONS: list[Column[Row]] = [
    _field("Row", "number"),
    _field("Page", "evaluation.page"),
    _field("Label", "evaluation.label", PHRASE),
    Column("Method", lambda _, row: words.METHOD_NAMES[row.evaluation.method], PHRASE),
    _field("Frequency (MHz)", "computed.frequency_mhz"),
    Column("Band from (MHz)", lambda _, row: row.computed.band_mhz and row.computed.band_mhz[0]),
    Column("Band to (MHz)", lambda _, row: row.computed.band_mhz and row.computed.band_mhz[1]),
    _field("Power (mW)", "computed.power_mw"),
    _field("Gain (dBi)", "computed.gain_dbi"),
    _field("EIRP (mW)", "computed.eirp_mw"),
    _field("Distance (cm)", "computed.distance_cm"),
    _field("Duty cycle (0 to 1)", "computed.duty_fraction"),
    _field("Tier", "computed.tier"),
    _field("Stated", "computed.stated"),
    _field("Recomputed", "computed.recomputed"),
    _field("Unit", "computed.stated_unit"),
    _field("Stated limit", "computed.stated_limit"),
    _field("Limit", "computed.limit"),
    _field("Limit unit", "computed.limit_unit"),
    _field("Share of limit", "computed.ratio"),
    Column("Margin (dB)", lambda _, row: _rounded(margin_db(row.computed.ratio))),
    Column("Findings", lambda _, row: ", ".join(item.finding.code for item in row.items), NAME),
    Column("Assumed", lambda _, row: _roles(row, lambda f: f.origin is Origin.ASSUMED), NAME),
    Column("Read by OCR", lambda _, row: _roles(row, attrgetter("is_ocr")), NAME),
    Column(
        "From reviewer", lambda _, row: _roles(row, lambda f: f.origin is Origin.REVIEWER), NAME
    ),
]
_SAR: list[Column[Row]] = [
    Column("Measured SAR (W/kg)", lambda _, row: measured_w_kg(row.evaluation)),
    _field("Extremity", "evaluation.is_extremity"),
]
_FINDINGS: list[Column[Item]] = [
    _field("Number", "number"),
    _field("Severity", "finding.severity"),
    Column("Decision", lambda _, item: item.verdict and PAST_TENSE[item.verdict.kind]),
    _field("Code", "finding.code"),
    Column("Check", lambda _, item: words.check_name(item.finding.name), PHRASE),
    _field("Page", "finding.page"),
    _field("Row", "row.label", NAME),
    _field("Message", "finding.message", SENTENCE),
    _field("Stated", "finding.figure.value"),
    _field("Expected", "finding.expected"),
    _field("Accepted from", "finding.expected_low"),
    _field("Accepted to", "finding.expected_high"),
    _field("Unit", "finding.figure.unit"),
    _field("Direction", "finding.direction"),
    _field("Changes outcome", "finding.changes_outcome"),
    _field("Likely cause", "finding.likely_cause", PHRASE),
    _field("Working", "finding.working", SENTENCE),
    _field("Citation", "finding.citation", PHRASE),
    _field("Unconfirmed rule", "finding.rests_on_unconfirmed_rule"),
    _field("Decided by", "verdict.reviewer", NAME),
    _field("Decided at (UTC)", "verdict.decided_at", NAME),
    _field("Reason", "verdict.reason", PHRASE),
    _field("Finding ID", "finding_id", NAME),
]
_QUESTIONS: list[Column[Item]] = [
    _field("Number", "name"),
    Column("State", lambda _, item: "closed" if item.is_dismissed else "open"),
    _field("Page", "finding.page"),
    _field("Row", "row.label", NAME),
    _field("Question", "question", SENTENCE),
    _field("Stated", "finding.figure.value"),
    _field("Expected", "finding.expected"),
    _field("Unit", "finding.figure.unit"),
    Column("Stated / expected", lambda _, item: _rounded(stated_over_expected(item.finding))),
    _field("Working", "finding.working", SENTENCE),
    _field("Severity if confirmed", "finding.severity"),
    _field("Code", "finding.code"),
    _field("Closed by", "verdict.reviewer", NAME),
    _field("Closed at (UTC)", "verdict.decided_at", NAME),
    _field("Reason", "verdict.reason", PHRASE),
    _field("Question ID", "finding_id", NAME),
]
_OPEN_PLACES: list[Column[ReviewedGap]] = [
    _field("Page", "gap.page"),
    _field("Reason", "gap.reason", SENTENCE),
    _field("Text", "gap.text", SENTENCE),
]
_DECISIONS: list[Column[Entry]] = [
    _field("Decision", "decision.decision_id"),
    _field("Action", "decision.kind"),
    _field("State", "state", NAME),
    _field("Subject", "subject", SENTENCE),
    Column("Value", lambda _, entry: value_of(entry.decision)),
    _field("Reason", "decision.reason", PHRASE),
    _field("By", "decision.reviewer", NAME),
    _field("At (UTC)", "decision.decided_at", NAME),
]

SHEETS = (
    _sheet("Exhibits", lambda dossier: [dossier], _EXHIBITS, *_ACCOUNTING),
    _sheet("Evaluations", attrgetter("rows"), _EVALUATIONS, *_SAR),
    _sheet("Findings", attrgetter("items"), _FINDINGS),
    _sheet("Open places", _still_open, _OPEN_PLACES, _field("ID", "gap_id", NAME)),
    _sheet("Decisions", attrgetter("decisions"), _DECISIONS),
    _sheet("Questions", attrgetter("questions"), _QUESTIONS),
)
