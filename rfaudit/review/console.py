"""The terminal side of `rfaudit review`: what is asked, and what is printed."""

from __future__ import annotations

import getpass
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

from rfaudit.errors import RfauditError
from rfaudit.filing.loading import load_filings
from rfaudit.filing.model import Filing
from rfaudit.output.rows import Format, console, print_rows
from rfaudit.output.safe_text import visible
from rfaudit.review import anchors, desk
from rfaudit.review.apply import as_reviewed
from rfaudit.review.edits import Entry
from rfaudit.review.entries import INPUTS, corrected_entry, input_role, supplied_entry
from rfaudit.review.history import history
from rfaudit.review.wording import describe, part_of, printed, subject_of, value_of
from rfaudit_warehouse.decisions import DecisionKind, finding_ids
from rfaudit_warehouse.parts import attachment_of
from rfaudit_warehouse.provenance import StoredAudit
from rfaudit_warehouse.records import Evaluation, Figure, Origin, Status, Sum
from rfaudit_warehouse.sql import valid_text
from rfaudit_warehouse.store import Warehouse

LIST_COLUMNS = (
    *("decision_id", "fcc_id", "exhibit", "action", "state", "subject", "value"),
    *("reason", "reviewer", "decided_at"),
)
FIGURE_COLUMNS = ("row_id", "row", "figure_id", "page", "role", "as_read", "origin", "part")
_NOT_TEXT = "The text is not in this terminal's encoding; type it again. Nothing was recorded."


class Request(NamedTuple):
    """The options that every decision has. What is None is asked for, or found out."""

    db: Path
    reason: str | None
    reviewer: str | None


def give_verdict(request: Request, kind: DecisionKind, finding_id: str) -> None:
    subject = _look_up(request, lambda warehouse: desk.finding_named(warehouse, finding_id))
    if kind is DecisionKind.CONFIRM:
        desk.check_can_be_confirmed(subject)
    _decide(request, subject, kind)


def close(request: Request, gap_id: str) -> None:
    subject = _look_up(request, lambda warehouse: desk.finding_named(warehouse, gap_id))
    if subject.gap is None and not subject.is_question:
        raise RfauditError(f"{gap_id} is a finding; `rfaudit review dismiss` sets it aside.")
    _decide(request, subject, DecisionKind.DISMISS)


def correct(request: Request, figure_id: str, value: str | None) -> None:
    with Warehouse(request.db) as warehouse:
        subject, figure = desk.figure_named(warehouse, figure_id)
    _introduce(subject)
    typed = _ask("The page says", "--value") if value is None else value
    _decide(request, subject, DecisionKind.CORRECT, corrected_entry(typed, figure))


def supply(request: Request, name: str, input_name: str, value: str | None) -> None:
    role = input_role(input_name)
    subject = _look_up(request, lambda warehouse: desk.input_named(warehouse, name, role))
    typed = _ask(f"Value, such as {INPUTS[role][1]}", "--value") if value is None else value
    _decide(request, subject, DecisionKind.SUPPLY, supplied_entry(typed, role))


def undo(request: Request, decision_id: int) -> None:
    subject = _look_up(request, lambda warehouse: desk.decision_numbered(warehouse, decision_id))
    _decide(request, subject, DecisionKind.UNDO)


def list_decisions(db: Path, name: str | None, form: Format) -> None:
    with Warehouse(db) as warehouse:
        named = desk.exhibits_named(warehouse, name) if name else None
        found = named or list(warehouse.load(warehouse.decisions()))
        filings = load_filings(warehouse, sha256s=[each.audit.sha256 for each in found])
        filing_ids = {each.finding_id for filing in filings for each in filing.findings}
        rows = [row for stored in found for row in _decision_rows(stored, filing_ids)]
    if rows or form is not Format.TABLE:
        print_rows(LIST_COLUMNS, sorted(rows, key=lambda row: int(str(row[0]))), form)
    else:
        _say("No decisions yet.")


def list_figures(db: Path, name: str, form: Format) -> None:
    with Warehouse(db) as warehouse:
        stored = desk.exhibit_named(warehouse, name)
    print_rows(FIGURE_COLUMNS, _figure_rows(stored), form)


def _look_up(request: Request, find: Callable[[Warehouse], desk.Subject]) -> desk.Subject:
    """The warehouse is closed again before any question, so that it is not locked meanwhile."""
    with Warehouse(request.db) as warehouse:
        subject = find(warehouse)
    _introduce(subject)
    return subject


def _introduce(subject: desk.Subject) -> None:
    stored = dict(enumerate(subject.stored.split())).get(subject.part_index, subject.stored)
    _say(f"{stored.fcc_id or anchors.exhibit_handle(stored.audit.sha256)}: {subject.words}")


def _decide(
    request: Request, subject: desk.Subject, kind: DecisionKind, entry: Entry | None = None
) -> None:
    reason = request.reason
    if kind is not DecisionKind.UNDO:
        reason = _ask("Reason", "--reason") if reason is None else reason
        if not reason.strip():
            raise RfauditError("A decision needs a reason. Nothing was recorded.")
    reviewer = reviewer_name(request.reviewer)
    reason = _checked(reason or "")
    with Warehouse(request.db, write=True) as warehouse:
        held = [subject.stored.audit.sha256]
        before = {filing.key: filing for filing in load_filings(warehouse, sha256s=held)}
        decided = desk.decide(warehouse, subject, kind, reviewer, reason, entry)
        after = [each for each in load_filings(warehouse, sha256s=held) if each.documents[1:]]
    decision = decided.decisions[-1]
    _say(f"Decision {decision.decision_id}. {describe(decision)}")
    for line in () if subject.filing_key else _outcome(subject.stored, decided):
        _say(line)
    for filing in after:
        for line in _filing_outcome(before.get(filing.key, filing), filing):
            _say(line)


def _filing_outcome(before: Filing, after: Filing) -> Iterator[str]:
    old, new = ({f.finding_id: f for f in each.findings} for each in (before, after))
    yield from (f"Gone: {old[n].mismatch.code} {old[n].message}" for n in old if n not in new)
    yield from (f"New {n}: {new[n].mismatch.code} {new[n].message}" for n in new if n not in old)
    yield f"Filing {after.title}: {_change(before.status, after.status)}."


def _change(was: Status, now: Status) -> str:
    return f"still {now}" if was is now else f"{was} -> {now}"


def _outcome(before: StoredAudit, after: StoredAudit) -> Iterator[str]:
    decision = after.decisions[-1]
    old, new = (
        dict(zip(finding_ids(each.audit), each.audit.assessment.findings, strict=True))
        for each in (before, after)
    )
    yield from (f"Gone: {old[name].code} {old[name].message}" for name in old if name not in new)
    for name in (name for name in new if name not in old):
        yield f"New {new[name].severity} {name}: {new[name].code} {new[name].message}"
    known = {each.gap_id for each in as_reviewed(before.audit, ()).gaps}
    for name, gap, _ in as_reviewed(after.audit, ()).gaps:
        if gap.suspected and name not in known and decision.target != name:
            yield f"New question {name}: {gap.reason}"
    if decision.kind is DecisionKind.SUPPLY:
        yield rows_changed(before, after)
    for lost in as_reviewed(after.audit, after.decisions).unmatched:
        yield f"Decision {lost.decision_id} no longer matches anything: {subject_of(lost)}"
    yield f"Status: {_change(before.audit.assessment.status, after.audit.assessment.status)}."


def rows_changed(before: StoredAudit, after: StoredAudit) -> str:
    """The checks pass over a loss or a duty cycle that the exhibit takes no credit for."""
    old, new = (each.audit.assessment.recomputations for each in (before, after))
    changed = sum(
        (was.recomputed, was.limit, was.ratio) != (now.recomputed, now.limit, now.ratio)
        for was, now in zip(old, new, strict=False)
    )
    return f"Rows with a new result or limit: {changed} of {len(new)}."


def _ask(question: str, option: str) -> str:
    print(f"{question}: ", end="", file=sys.stderr, flush=True)
    try:
        answer = sys.stdin.readline()
    except UnicodeDecodeError as error:
        raise RfauditError(_NOT_TEXT) from error
    if not answer:
        print(file=sys.stderr)
        raise RfauditError(f"No answer was given; use {option}. Nothing was recorded.")
    return _checked(answer.removeprefix("\ufeff"))


def _checked(text: str) -> str:
    """The log cannot be edited, so letters that were lost in decoding must not get into it."""
    if valid_text(text) != text:
        raise RfauditError(_NOT_TEXT)
    return text.strip()


def reviewer_name(given: str | None) -> str:
    return _checked(given or "") or valid_text(_login_name())


def _login_name() -> str:
    try:
        return getpass.getuser()
    except (OSError, KeyError, ImportError) as error:
        raise RfauditError("Cannot tell who you are; give your name with --by.") from error


def _say(line: str) -> None:
    console().print(visible(line), soft_wrap=True)


def _decision_rows(stored: StoredAudit, filing_ids: set[str]) -> Iterator[tuple[object, ...]]:
    handle = anchors.exhibit_handle(stored.audit.sha256)
    fcc_ids = dict(enumerate(part.fcc_id for part in stored.split()))
    for entry in history(stored.decisions, as_reviewed(stored.audit, stored.decisions), filing_ids):
        each = entry.decision
        fcc_id = fcc_ids.get(part_of(each))
        yield (
            *(each.decision_id, fcc_id, handle, each.kind, entry.state, entry.subject),
            *(value_of(each), each.reason, each.reviewer, each.decided_at.isoformat()),
        )


def _figure_rows(stored: StoredAudit) -> Iterator[tuple[object, ...]]:
    sha256, exhibit = stored.audit.sha256, stored.audit.exhibit

    def line(row_id: str | None, owner: Evaluation | Sum, figure: Figure) -> tuple[object, ...]:
        index = owner.part_index
        anchor = anchors.figure_anchor(figure, owner.label, attachment_of(exhibit, index))
        name = None if figure.origin is Origin.ASSUMED else anchors.figure_handle(sha256, anchor)
        read = (figure.page, figure.role, printed(figure), figure.origin)
        return (
            row_id,
            owner.label,
            name,
            *read,
            exhibit.parts[index].name if exhibit.parts else None,
        )

    for row, anchor in zip(exhibit.evaluations, anchors.row_anchors(exhibit), strict=True):
        row_id = anchors.row_handle(sha256, anchor)
        yield from (line(row_id, row, figure) for figure in row.figures)
    for total in exhibit.sums:
        yield from (line(None, total, figure) for figure in total.figures)
