"""Records decisions in the warehouse, and checks the exhibit again with each."""

from __future__ import annotations

import hashlib
import os
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from rfaudit.errors import RfauditError
from rfaudit.filing.loading import filing_findings
from rfaudit.filing.refresh import refresh_after_decision
from rfaudit.review import anchors
from rfaudit.review.anchors import Target
from rfaudit.review.apply import apply_decisions, as_reviewed
from rfaudit.review.edits import Entry, lacks
from rfaudit.review.wording import filing_key_of, page_name, part_of, printed, role_name, subject_of
from rfaudit_checks.assess import RULES_VERSION
from rfaudit_warehouse import filing_index
from rfaudit_warehouse.decisions import Decision, DecisionKind, finding_ids, in_force
from rfaudit_warehouse.parts import attachment_of, split_exhibit
from rfaudit_warehouse.provenance import StoredAudit
from rfaudit_warehouse.records import Assessment, Exhibit, Figure, Gap, Role
from rfaudit_warehouse.store import Warehouse

_LOOK_AGAIN = "It may be from an earlier state; write the report again, or reload the desk."


class Subject(NamedTuple):
    """What a decision is about to be made on."""

    stored: StoredAudit
    target: str
    words: str
    part_index: int = 0
    gap: Gap | None = None  # where it is a question or another gap
    filing_key: str = ""  # with the next, where it is a finding across a filing's documents
    is_question: bool = False


def finding_named(warehouse: Warehouse, finding_id: str) -> Subject:
    """A finding, a question or another gap, whether it is still open or not."""
    name = finding_id.lower()
    for stored in warehouse.load(warehouse.find(name)):
        assessment = stored.audit.assessment
        gaps = {each.gap_id: each.gap for each in as_reviewed(stored.audit, ()).gaps}
        gaps |= {each.gap_id: each.gap for each in assessment.settled}
        if gap := gaps.get(name):
            kind = "question" if gap.suspected else "open place"
            words = f"{kind} on {_page(stored, gap.page, gap.part_index)}: {gap.reason}"
            return Subject(stored, name, words, gap.part_index, gap)
        findings = dict(zip(finding_ids(stored.audit), assessment.findings, strict=True))
        if found := findings.get(name):
            words = (
                f"{found.code} on {_page(stored, found.page, found.part_index)}: {found.message}"
            )
            return Subject(stored, name, words, found.part_index)
    for filing, finding in filing_findings(warehouse, name):
        home = filing.documents[finding.home.document_index]
        words = f"{finding.mismatch.code} in the filing {filing.title}: {finding.mismatch.message}"
        is_question = finding.mismatch.question is not None
        return Subject(home.file, name, words, home.part_index, None, filing.key, is_question)
    raise RfauditError(f"No finding, question or open place has the ID {name}. {_LOOK_AGAIN}")


def figure_named(warehouse: Warehouse, handle: str) -> tuple[Subject, Figure]:
    for stored, index, exhibit in _parts(_owners(warehouse, handle)):
        for figure, anchor in anchors.figures_of(exhibit):
            if anchors.figure_handle(stored.audit.sha256, anchor) == handle.lower():
                page = _page(stored, figure.page, index)
                words = f"{role_name(figure.role)} on {page}, read as {printed(figure)}"
                return Subject(stored, Target(anchor, figure.role).to_text(), words, index), figure
    raise RfauditError(f"No figure has the ID {handle}. {_LOOK_AGAIN}")


def input_named(warehouse: Warehouse, name: str, role: Role) -> Subject:
    """`name` is a row's ID, or names an exhibit and so all of its rows that lack the input."""
    if anchors.is_row_handle(name):
        return _row_input(warehouse, name, role)
    stored, index, exhibit = _part_named(warehouse, name)
    if not any(lacks(row, role) for row in exhibit.evaluations):
        raise _already_printed(role)
    part = exhibit.parts[0].name if exhibit.parts else ""
    words = f"{role_name(role)} of every row{part and f' in {part}'} that prints none"
    return Subject(stored, Target(None, role, part).to_text(), words, index)


def decision_numbered(warehouse: Warehouse, decision_id: int) -> Subject:
    for sha256, log in warehouse.decisions().items():
        decision = next((each for each in log if each.decision_id == decision_id), None)
        if decision is None:
            continue
        if decision.kind is DecisionKind.UNDO:
            raise RfauditError(f"{decision_id} is an undo; make the decision again instead.")
        if decision not in in_force(log):
            raise RfauditError(f"Decision {decision_id} is already undone.")
        words = f"decision {decision_id} ({decision.kind}: {subject_of(decision)})"
        stored, filing_key = exhibit_named(warehouse, sha256), filing_key_of(decision)
        return Subject(stored, str(decision_id), words, part_of(decision), None, filing_key)
    raise RfauditError(f"There is no decision {decision_id}; `rfaudit review list` shows them.")


def exhibits_named(warehouse: Warehouse, name: str) -> list[StoredAudit]:
    """By file, FCC ID or the start of the hash."""
    key = name
    if os.path.isfile(name):  # noqa: PTH113 (unlike Path.is_file, it accepts any text)
        try:
            with Path(name).open("rb") as stream:
                key = hashlib.file_digest(stream, "sha256").hexdigest()
        except OSError as error:
            raise RfauditError(f"Cannot open {name}: {error.strerror}.") from error
    found = list(warehouse.load(warehouse.find(key)))
    if not found:
        raise RfauditError(f"The warehouse {warehouse.path} has no exhibit {name}.")
    return found


def exhibit_named(warehouse: Warehouse, name: str) -> StoredAudit:
    first, *others = exhibits_named(warehouse, name)
    if others:
        handles = ", ".join(anchors.exhibit_handle(each.audit.sha256) for each in (first, *others))
        raise RfauditError(f"{name} names several exhibits; give a file or one of {handles}.")
    return first


def check_can_be_confirmed(subject: Subject) -> None:
    if subject.gap and not subject.gap.suspected:
        raise RfauditError(
            f"{subject.target} is a place that was not read, so there is no finding to confirm. "
            "`rfaudit review close` closes it."
        )


def decide(
    warehouse: Warehouse,
    subject: Subject,
    kind: DecisionKind,
    reviewer: str,
    reason: str,
    entry: Entry | None = None,
) -> StoredAudit:
    """The exhibit after the decision, which is the last of its log."""
    if kind is DecisionKind.CONFIRM:
        check_can_be_confirmed(subject)
    details = {
        "entry": entry and entry._asdict(),
        "part_index": subject.part_index,
        "closes_gap": kind is DecisionKind.DISMISS and bool(subject.gap or subject.is_question),
        "filing": subject.filing_key,
    }
    payload = {"subject": subject.words} | {key: value for key, value in details.items() if value}
    decision = Decision(
        subject.stored.audit.sha256, kind, subject.target, reviewer, reason, payload
    )
    was_current = filing_index.is_current(warehouse)
    decided = warehouse.add_decision(decision, _reassess, RULES_VERSION)
    refresh_after_decision(warehouse, decision.sha256, was_current)
    return decided


def _reassess(stored: StoredAudit) -> Assessment:
    return apply_decisions(stored.audit, stored.decisions).audit.assessment


def _owners(warehouse: Warehouse, handle: str) -> Iterable[StoredAudit]:
    return warehouse.load(warehouse.find(handle.partition("-")[0]))


def _parts(files: Iterable[StoredAudit]) -> Iterator[tuple[StoredAudit, int, Exhibit]]:
    for stored in files:
        for index, exhibit in enumerate(split_exhibit(stored.audit.exhibit)):
            yield stored, index, exhibit


def _part_named(warehouse: Warehouse, name: str) -> tuple[StoredAudit, int, Exhibit]:
    """The one exhibit with rows that a part's ID, an FCC ID, a file or a hash names."""
    is_handle = anchors.is_part_handle(name)
    stored = exhibit_named(warehouse, name.partition("-")[0] if is_handle else name)
    parts = {
        anchors.part_handle(stored.audit.sha256, part.audit.exhibit): (index, part)
        for index, part in enumerate(stored.split())
    }
    named = [key for key, (_, part) in parts.items() if name.lower() == key or part.goes_by(name)]
    if is_handle and not named:
        raise RfauditError(f"No part has the ID {name}. {_LOOK_AGAIN}")
    handles = [key for key in named or parts if parts[key][1].audit.exhibit.evaluations]
    if not handles:
        raise RfauditError(f"No row was read from {name}, so there is none to supply an input to.")
    if len(handles) > 1:
        choices = (f"{key} ({parts[key][1].audit.exhibit.parts[0].name})" for key in handles)
        raise RfauditError(f"{name} holds several exhibits; give one of {', '.join(choices)}.")
    index, part = parts[handles[0]]
    return stored, index, part.audit.exhibit


def _row_input(warehouse: Warehouse, handle: str, role: Role) -> Subject:
    for stored, index, exhibit in _parts(_owners(warehouse, handle)):
        for row, anchor in zip(exhibit.evaluations, anchors.row_anchors(exhibit), strict=True):
            if anchors.row_handle(stored.audit.sha256, anchor) != handle.lower():
                continue
            if not lacks(row, role):
                raise _already_printed(role)
            page = _page(stored, row.page, index)
            words = f"{role_name(role)} of {row.label or 'a row'} on {page}"
            return Subject(stored, Target(anchor, role).to_text(), words, index)
    raise RfauditError(f"No row has the ID {handle}. {_LOOK_AGAIN}")


def _page(stored: StoredAudit, page: int, part_index: int) -> str:
    return page_name(page, attachment_of(stored.audit.exhibit, part_index))


def _already_printed(role: Role) -> RfauditError:
    return RfauditError(
        f"The exhibit prints the {role_name(role)}. If misread, use `rfaudit review correct`."
    )
