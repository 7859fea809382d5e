"""Prints filings: in full for `rfaudit filings`, and in brief at the end of `audit`'s table."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any

from rfaudit.filing.model import Filing, FilingDocument, FilingFinding
from rfaudit.output.rows import Format, console, json_line, print_rows
from rfaudit.output.safe_text import rich_text, visible
from rfaudit.output.sentences import count
from rfaudit.output.summary import (
    SEVERITY_STYLES,
    STATUS_STYLES,
    Line,
    print_lines,
    tally,
    worst_of,
)
from rfaudit.review.wording import describe
from rfaudit_checks.across.documents import KIND_NAMES
from rfaudit_checks.working.spelling import tidy
from rfaudit_warehouse.declared import Declared
from rfaudit_warehouse.filing_records import Side, Tie
from rfaudit_warehouse.records import Severity, Status

if TYPE_CHECKING:
    from rich.console import Console

CSV_COLUMNS = (
    *("fcc_id", "status", "reason", "document_count", "critical_count", "error_count"),
    *("question_count", "findings", "compared", "not_compared", "paths"),
)
TIE_WORDS = {
    Tie.FCC_ID: "",
    Tie.FOLDER: "joined by its folder",
    Tie.NEARBY: "may be another device's",
    Tie.MODULE: "a module's",
    Tie.FOREIGN: "has another FCC ID",
}


def print_filings(filings: Iterable[Filing], form: Format) -> None:
    if form is Format.JSONL:
        for filing in filings:
            print(json_line(as_record(filing)))
    elif form.is_csv:
        print_rows(CSV_COLUMNS, map(_csv_row, filings), form)
    else:
        _print_table(filings, in_full=True)


def print_brief(filings: Iterable[Filing]) -> None:
    _print_table(filings, in_full=False)


def as_record(filing: Filing) -> dict[str, Any]:
    return {
        "fcc_id": filing.fcc_id,
        "status": filing.status,
        "reason": filing.reason,
        "documents": [_document_record(each) for each in filing.documents],
        "declared": [_declared_record(d, each) for d in filing.documents for each in d.declared],
        "findings": [_finding_record(filing, each) for each in filing.findings],
        "compared": list(filing.compared),
        "not_compared": filing.not_compared,
    }


def standing_of(document: FilingDocument) -> str:
    """How it stands in its filing, where there is anything to say."""
    return "replaced by a later one" if document.is_replaced else TIE_WORDS[document.tie]


def sentence(filing: Filing, finding: FilingFinding) -> str:
    mismatch = finding.mismatch
    sides = (mismatch.stated, mismatch.other, *mismatch.also)
    places = "; ".join(dict.fromkeys(filing.place_of(side) for side in sides if side))
    level = "question" if finding.is_question else finding.severity
    verdict = f" ({describe(finding.verdict)})" if finding.verdict else ""
    return f"{level} {mismatch.code}: {finding.message} ({places}){verdict}"


def _document_record(document: FilingDocument) -> dict[str, Any]:
    parts = document.stored.audit.exhibit.parts
    return {
        "path": document.path,
        "kind": document.kind,
        "sha256": document.sha256,
        "part": parts[0].name if parts else None,
        "status": document.status,
        "fcc_id": document.identity.fcc_id,
        "tie": document.tie,
        "is_replaced": document.is_replaced,
    }


def _declared_record(document: FilingDocument, declared: Declared) -> dict[str, Any]:
    figure, radio = declared.figure, declared.radio
    return {
        "path": document.path,
        "page": figure.page,
        "quantity": declared.quantity,
        "value": figure.value,
        "unit": figure.unit,
        "radio": radio.name or radio.technology,
        "technology": radio.technology,
        "band_mhz": radio.band_mhz,
        "basis": declared.basis,
        "detector": declared.detector,
        "box": figure.box,
    }


def _finding_record(filing: Filing, finding: FilingFinding) -> dict[str, Any]:
    def place(side: Side) -> dict[str, Any]:
        path = filing.documents[side.document_index].path
        return {"path": path, "page": side.page, "box": side.box, "text": side.text}

    mismatch, stated = finding.mismatch, finding.mismatch.stated
    return {
        "code": mismatch.code,
        "kind": mismatch.kind,
        "severity": finding.severity,
        "stated": stated and stated.value,
        "other": mismatch.other.value,
        "message": finding.message,
        "finding_id": finding.finding_id,
        "name": mismatch.name,
        "stated_unit": stated and stated.unit,
        "other_unit": mismatch.other.unit,
        "is_question": finding.is_question,
        "severity_if_confirmed": mismatch.severity,
        "ratio": tidy(mismatch.ratio),
        "citation": mismatch.citation,
        "decision": finding.verdict and finding.verdict.kind,
        "stated_at": stated and place(stated),
        "other_at": [place(side) for side in (mismatch.other, *mismatch.also)],
    }


def _csv_row(filing: Filing) -> tuple[object, ...]:
    return (
        *(filing.fcc_id, filing.status, filing.reason, len(filing.documents)),
        *(filing.count(Severity.CRITICAL), filing.count(Severity.ERROR)),
        len(filing.open_questions),
        " | ".join(sentence(filing, each) for each in filing.standing),
        " | ".join(filing.compared),
        " | ".join(filing.not_compared),
        " | ".join(dict.fromkeys(each.path for each in filing.documents)),
    )


def rank(filing: Filing) -> tuple[int, int, int, int]:
    """Worst first."""
    counts = (filing.count(Severity.CRITICAL), filing.count(Severity.ERROR))
    return list(Status).index(filing.status), -counts[0], -counts[1], -len(filing.open_questions)


def _print_table(filings: Iterable[Filing], in_full: bool) -> None:
    worst, counts = worst_of(filings, rank)
    out = console()
    if not worst:
        return
    if not in_full:
        out.print()
    for filing in worst:
        _print_heading(out, filing)
        print_lines(out, _details(filing) if in_full else _findings(filing))
        if in_full:
            out.print()
    if hidden := counts.total() - len(worst):
        out.print(f"... and {hidden:,} more, none worse. `rfaudit filings --format csv` lists all.")
    hint = "" if in_full else ". `rfaudit filings` says what was compared, and what was not."
    out.print("\n" * (not in_full) + tally(counts, "filing") + hint, soft_wrap=True)


def _print_heading(out: Console, filing: Filing) -> None:
    heading = rich_text("")
    heading.append(filing.status.upper(), STATUS_STYLES[filing.status])
    size = (
        f"{count(len(filing.documents), 'document')}, {count(len(filing.compared), 'comparison')}"
    )
    heading.append(visible(f"  Filing {filing.title}  {size}"))
    if filing.reason:
        heading.append(f"; {filing.reason}")
    out.print(heading, soft_wrap=True)


def _findings(filing: Filing, with_ids: bool = False) -> Iterator[Line]:
    for each in filing.findings:
        style = "yellow" if each.is_question else SEVERITY_STYLES[each.severity]
        name = f" [{each.finding_id}]" * with_ids
        yield Line(sentence(filing, each) + name, "dim" if each.is_dismissed else style)


def _details(filing: Filing) -> Iterator[Line]:
    yield from _findings(filing, with_ids=True)
    for each in filing.documents:
        status = each.status if each.status is not Status.NOT_APPLICABLE else ""
        remarks = ", ".join(filter(None, (status, standing_of(each))))
        yield Line(f"{KIND_NAMES[each.kind]}: {each.name}" + f" ({remarks})" * bool(remarks), "dim")
    if filing.compared:
        yield Line(f"Compared: {'; '.join(filing.compared)}.")
    yield from (Line(f"Not compared: {why}.") for why in filing.not_compared)
