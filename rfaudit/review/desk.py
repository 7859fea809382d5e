"""Records decisions in the warehouse, and checks the exhibit again with each."""

from __future__ import annotations

import hashlib
import os
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from rfaudit.errors import RfauditError
from rfaudit.review import anchors
from rfaudit.review.anchors import Target
from rfaudit.review.apply import apply_decisions
from rfaudit.review.edits import Entry, lacks
from rfaudit.review.wording import printed, role_name, subject_of
from rfaudit_checks.assess import RULES_VERSION
from rfaudit_warehouse.decisions import Decision, DecisionKind, finding_ids, in_force
from rfaudit_warehouse.provenance import StoredAudit
from rfaudit_warehouse.records import Assessment, Figure, Role
from rfaudit_warehouse.store import Warehouse

_LOOK_AGAIN = "It may be from an earlier report; write the report again."


class Subject(NamedTuple):
    """What a decision is about to be made on."""

    stored: StoredAudit
    target: str
    words: str


def finding_named(warehouse: Warehouse, finding_id: str) -> Subject:
    finding_id = finding_id.lower()
    for stored in warehouse.load(warehouse.find(finding_id)):
        findings = zip(finding_ids(stored.audit), stored.audit.assessment.findings, strict=True)
        if finding := dict(findings).get(finding_id):
            words = f"{finding.code} on page {finding.page}: {finding.message}"
            return Subject(stored, finding_id, words)
    raise RfauditError(f"No finding has the ID {finding_id}. {_LOOK_AGAIN}")


def figure_named(warehouse: Warehouse, handle: str) -> tuple[Subject, Figure]:
    for stored in _owners(warehouse, handle):
        for figure, label in anchors.figures_of(stored.audit.exhibit):
            anchor = anchors.figure_anchor(figure, label)
            if anchors.figure_handle(stored.audit.sha256, anchor) == handle.lower():
                words = f"{role_name(figure.role)} on page {figure.page}, read as {printed(figure)}"
                return Subject(stored, Target(anchor, figure.role).to_text(), words), figure
    raise RfauditError(f"No figure has the ID {handle}. {_LOOK_AGAIN}")


def input_named(warehouse: Warehouse, name: str, role: Role) -> Subject:
    """`name` is a row's ID, or names an exhibit and so all of its rows that lack the input."""
    if anchors.is_row_handle(name):
        return _row_input(warehouse, name, role)
    stored = exhibit_named(warehouse, name)
    rows = stored.audit.exhibit.evaluations
    if not rows:
        raise RfauditError(f"No row was read from {name}, so there is none to supply an input to.")
    if not any(lacks(row, role) for row in rows):
        raise _already_printed(role)
    words = f"{role_name(role)} of every row that prints none"
    return Subject(stored, Target(None, role).to_text(), words)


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
        return Subject(exhibit_named(warehouse, sha256), str(decision_id), words)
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


def decide(
    warehouse: Warehouse,
    subject: Subject,
    kind: DecisionKind,
    reviewer: str,
    reason: str,
    entry: Entry | None = None,
) -> StoredAudit:
    """The exhibit after the decision, which is the last of its log."""
    payload = {"subject": subject.words, **({"entry": entry._asdict()} if entry else {})}
    decision = Decision(
        subject.stored.audit.sha256, kind, subject.target, reviewer, reason, payload
    )
    return warehouse.add_decision(decision, _reassess, RULES_VERSION)


def _reassess(stored: StoredAudit) -> Assessment:
    return apply_decisions(stored.audit, stored.decisions).audit.assessment


def _owners(warehouse: Warehouse, handle: str) -> Iterable[StoredAudit]:
    return warehouse.load(warehouse.find(handle.partition("-")[0]))


def _row_input(warehouse: Warehouse, handle: str, role: Role) -> Subject:
    for stored in _owners(warehouse, handle):
        for row in stored.audit.exhibit.evaluations:
            anchor = anchors.row_anchor(row)
            if anchors.row_handle(stored.audit.sha256, anchor) != handle.lower():
                continue
            if not lacks(row, role):
                raise _already_printed(role)
            words = f"{role_name(role)} of {row.label or 'a row'} on page {row.page}"
            return Subject(stored, Target(anchor, role).to_text(), words)
    raise RfauditError(f"No row has the ID {handle}. {_LOOK_AGAIN}")


def _already_printed(role: Role) -> RfauditError:
    return RfauditError(
        f"The exhibit prints the {role_name(role)}. If misread, use `rfaudit review correct`."
    )
