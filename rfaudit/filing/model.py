"""A filing as it is shown: its documents, and their mismatches with the reviewers' decisions."""

from __future__ import annotations

import hashlib
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import PureWindowsPath
from typing import NamedTuple

from rfaudit.batch.sources import source_of
from rfaudit.review.apply import as_reviewed
from rfaudit_checks.across.compare import compare
from rfaudit_checks.across.documents import Document
from rfaudit_checks.across.radio_table import RadioLine, radio_table
from rfaudit_checks.across.submission import Submission
from rfaudit_checks.selection import ALL, Selection
from rfaudit_warehouse.decisions import (
    FINDING_ID_LENGTH,
    Decision,
    DecisionKind,
    verdicts,
)
from rfaudit_warehouse.declared import Declared, DocumentKind
from rfaudit_warehouse.filing_records import Group, Member, Mismatch, MismatchKind, Side, Tie
from rfaudit_warehouse.provenance import SeenFile, StoredAudit
from rfaudit_warehouse.records import Identity, Severity, Status

_FIGURES = (MismatchKind.POWER, MismatchKind.GAIN, MismatchKind.DISTANCE, MismatchKind.SAR)


class FilingDocument(NamedTuple):
    """A file, or one part of a file, in a filing."""

    path: str
    name: str
    kind: DocumentKind
    tie: Tie
    is_replaced: bool
    is_exposure: bool  # it is one of the filing's exposure evaluations, and not replaced
    stored: StoredAudit  # of the part alone
    file: StoredAudit  # with all of its parts
    part_index: int

    @property
    def sha256(self) -> str:
        return self.stored.audit.sha256

    @property
    def status(self) -> Status:
        return self.stored.audit.assessment.status

    @property
    def identity(self) -> Identity:
        return self.stored.audit.exhibit.identity

    @property
    def attachment(self) -> str:
        return "".join(part.attachment for part in self.stored.audit.exhibit.parts)

    @property
    def declared(self) -> tuple[Declared, ...]:
        declarations = self.stored.audit.exhibit.declarations
        return declarations.figures if declarations else ()


class FilingFinding(NamedTuple):
    """A mismatch between two documents, with what a reviewer made of it."""

    finding_id: str
    mismatch: Mismatch
    verdict: Decision | None = None

    @property
    def is_dismissed(self) -> bool:
        return self.verdict is not None and self.verdict.kind is DecisionKind.DISMISS

    @property
    def is_question(self) -> bool:
        is_confirmed = self.verdict is not None and not self.is_dismissed
        return self.mismatch.question is not None and not is_confirmed

    @property
    def severity(self) -> Severity:
        return Severity.NOTE if self.is_question else self.mismatch.severity

    @property
    def home(self) -> Side:
        """The side in whose document's log the decisions on it are kept."""
        return self.mismatch.stated or self.mismatch.other

    @property
    def message(self) -> str:
        """With the exhibit recomputed, and the question if it is one."""
        mismatch = self.mismatch
        recomputed = mismatch.recomputed and f"Recomputed, that gives {mismatch.recomputed}."
        asked = mismatch.question if self.is_question else None
        return " ".join(filter(None, (mismatch.message, recomputed, asked)))


@dataclass(frozen=True, slots=True)
class Filing:
    """The documents filed for one device, and what holding them against each other showed."""

    key: str
    fcc_id: str | None
    status: Status
    reason: str | None
    documents: tuple[FilingDocument, ...]
    findings: tuple[FilingFinding, ...]  # worst first, then the questions
    compared: Mapping[str, MismatchKind]  # each comparison in words, with what it could show
    not_compared: tuple[str, ...]
    _submission: Submission = field(repr=False, compare=False)

    @property
    def radios(self) -> list[RadioLine]:
        return radio_table(self._submission)

    @property
    def standing(self) -> list[FilingFinding]:
        return [each for each in self.findings if not each.is_dismissed]

    @property
    def open_questions(self) -> list[FilingFinding]:
        return [each for each in self.standing if each.is_question]

    @property
    def exposures(self) -> list[FilingDocument]:
        return [each for each in self.documents if each.is_exposure]

    @property
    def identities(self) -> list[Identity]:
        """Of its own documents, the exhibit's first. An antenna document names its own maker."""
        own = [each for each in self.documents if each.tie.is_own and not each.is_replaced]
        own.sort(key=lambda each: (not each.is_exposure, list(DocumentKind).index(each.kind)))
        return [each.identity for each in own if each.kind is not DocumentKind.ANTENNA]

    @property
    def applicant(self) -> str | None:
        return next(filter(None, (each.applicant for each in self.identities)), None)

    @property
    def product(self) -> str | None:
        return next(filter(None, (each.product for each in self.identities)), None)

    @property
    def title(self) -> str:
        return self.fcc_id or (self.exposures or self.documents)[0].name

    def count(self, severity: Severity) -> int:
        return sum(each.severity is severity and not each.is_question for each in self.standing)

    def place_of(self, side: Side) -> str:
        return f"{self.documents[side.document_index].name}, page {side.page}"


def filing_of(group: Group, files: Mapping[str, StoredAudit], selection: Selection = ALL) -> Filing:
    """`files` has the group's contents, by hash."""
    split = {sha256: files[sha256].split() for sha256 in {each.sha256 for each in group.members}}
    parts = [split[member.sha256][member.part_index] for member in group.members]
    read = list(map(_document, group.members, parts))
    submission = Submission(group.fcc_id, read)
    exhibits = set(submission.exhibits)
    documents = tuple(
        FilingDocument(
            *(each.place, each.name, each.kind, each.tie, each in submission.replaced),
            *(each in exhibits, part, files[member.sha256], member.part_index),
        )
        for each, part, member in zip(read, parts, group.members, strict=True)
    )
    mismatches, compared, not_compared, has_failed = compare(submission)
    findings = tuple(
        each for each in _reviewed(mismatches, documents) if selection.keeps(each.mismatch.code)
    )
    outcome = _outcome(submission, findings, compared, has_failed)
    return Filing(
        *group[:2], *outcome, documents, findings, compared, tuple(not_compared), submission
    )


def _document(member: Member, stored: StoredAudit) -> Document:
    path = source_of(SeenFile(member.sha256, member.path, member.member)).shown_path
    name = ", ".join([PureWindowsPath(path).name, *(p.name for p in stored.audit.exhibit.parts)])
    exhibit = as_reviewed(stored.audit, stored.decisions).exhibit
    arrival = (member.first_run_id, path, member.is_overwritten)
    return Document(name, exhibit, stored.audit.assessment, member.tie, *arrival)


def _reviewed(
    mismatches: Sequence[Mismatch], documents: Sequence[FilingDocument]
) -> Iterator[FilingFinding]:
    """An ID comes from the check and the two figures: no wording, path or filing enters."""
    seen: Counter[str] = Counter()
    for mismatch in mismatches:
        sides = [
            (documents[side.document_index].sha256, side.page, side.value)
            for side in (mismatch.stated, mismatch.other)
            if side
        ]
        radio = mismatch.other.text if mismatch.kind is MismatchKind.RADIO else ""
        key = ascii((mismatch.code, sides, radio, mismatch.severity is Severity.CRITICAL))
        seen[key] += 1
        name = hashlib.sha256(f"{key} {seen[key]}".encode()).hexdigest()[:FINDING_ID_LENGTH]
        finding = FilingFinding(name, mismatch)
        log = documents[finding.home.document_index].stored.decisions
        yield finding._replace(verdict=verdicts(log).get(name))


def _outcome(
    filing: Submission,
    findings: Sequence[FilingFinding],
    compared: Mapping[str, MismatchKind],
    has_failed: bool,
) -> tuple[Status, str | None]:
    standing = [each for each in findings if not each.is_dismissed]
    statuses = {document.assessment.status for document in filing.exhibits}
    if any(each.severity is not Severity.NOTE for each in standing):
        return Status.FLAGGED, "its documents disagree"
    if Status.FLAGGED in statuses:
        return Status.FLAGGED, "its exposure exhibit is flagged"
    reasons = {
        "a question on its documents is open": any(each.is_question for each in standing),
        "its exposure exhibit is incomplete": Status.INCOMPLETE in statuses,
        "a document could not be read": any(each.is_unreadable for each in filing.own),
        "part of a document was not read": any(
            place.quantity is None for each in filing.own for place in each.declarations.unread
        ),
        "a check failed": has_failed,
    }
    if reason := next((reason for reason, holds in reasons.items() if holds), None):
        return Status.INCOMPLETE, reason
    if not filing.exposures:
        return Status.NOT_APPLICABLE, "it has no FCC exposure evaluation"
    if set(compared.values()).isdisjoint(_FIGURES):
        return Status.NOT_APPLICABLE, "no figure of its exposure exhibit could be compared"
    return Status.CONSISTENT, None
