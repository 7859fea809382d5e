"""The result for one input file, as it is shown: with decisions applied and checks selected."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import zip_longest
from typing import NamedTuple

from rfaudit.batch.folder_ids import fcc_id_from_path
from rfaudit.batch.sources import Source
from rfaudit.review.apply import ReviewedGap, as_reviewed
from rfaudit.review.wording import filing_key_of, part_of
from rfaudit_checks.assess import status_of
from rfaudit_checks.selection import ALL, Selection
from rfaudit_warehouse.decisions import Decision, DecisionKind, finding_ids, in_force
from rfaudit_warehouse.provenance import StoredAudit
from rfaudit_warehouse.records import (
    Assessment,
    Evaluation,
    Exhibit,
    Finding,
    Recomputation,
    Status,
)
from rfaudit_warehouse.store import Warehouse

MANY_COPIES = 50


class ReviewedFinding(NamedTuple):
    finding_id: str
    finding: Finding
    verdict: Decision | None  # a reviewer's confirmation or dismissal

    @property
    def is_dismissed(self) -> bool:
        return self.verdict is not None and self.verdict.kind is DecisionKind.DISMISS


@dataclass(frozen=True, slots=True)
class FileResult:
    path: str
    sha256: str | None  # None where the file's bytes could not be had
    fcc_id: str | None
    is_fcc_id_from_path: bool
    exhibit: Exhibit  # with the figures that reviewers corrected or supplied
    assessment: Assessment
    findings: tuple[ReviewedFinding, ...] = ()
    decisions: tuple[Decision, ...] = ()  # those in force
    unmatched_decisions: tuple[Decision, ...] = ()  # in force, but what they name is gone
    gaps: tuple[ReviewedGap, ...] = ()  # those of `assessment` with their IDs, then the closed
    parts: tuple[FileResult, ...] = ()  # each alone, where the file holds several documents

    @property
    def status(self) -> Status:
        return self.assessment.status

    @property
    def reason(self) -> str | None:
        return self.assessment.reason

    @property
    def standing_findings(self) -> list[Finding]:
        return [entry.finding for entry in self.findings if not entry.is_dismissed]

    @property
    def questions(self) -> list[ReviewedGap]:
        return [entry for entry in self.gaps if entry.gap.suspected]

    @property
    def rows(self) -> list[tuple[Evaluation, Recomputation]]:
        pairs = zip_longest(self.exhibit.evaluations, self.assessment.recomputations)
        return [(row, computed or Recomputation()) for row, computed in pairs]

    @property
    def highest_ratio(self) -> float | None:
        ratios = (row.ratio for row in self.assessment.recomputations)
        return max((ratio for ratio in ratios if ratio is not None), default=None)


def stored_audits(warehouse: Warehouse, keys: Sequence[str]) -> Iterator[StoredAudit]:
    """One for each key, in order.

    An audit comes with all its paths, so loading it for each of them would take quadratic time
    where a mirror has saved one error page under thousands of names. Those are loaded once.
    """
    copied = [key for key, count in Counter(keys).items() if count >= MANY_COPIES]
    kept = {stored.audit.sha256: _with_one_path(stored) for stored in warehouse.load(copied)}
    others = warehouse.load(key for key in keys if key not in kept)
    return (kept.get(key) or next(others) for key in keys)


def _with_one_path(stored: StoredAudit) -> StoredAudit:
    """Of its paths, a result needs only one that gives the FCC ID."""
    named = (file for file in stored.files if file.folder_fcc_id)
    return replace(stored, files=tuple(sorted(named, key=lambda f: f.folder_fcc_id or "")[:1]))


def result_for(source: Source, stored: StoredAudit, selection: Selection = ALL) -> FileResult:
    whole = _result(source, stored, selection)
    if not stored.audit.exhibit.parts:
        return whole
    parts = (
        replace(
            _result(source, part, selection),
            decisions=tuple(each for each in whole.decisions if part_of(each) == index),
            unmatched_decisions=whole.unmatched_decisions,
        )
        for index, part in enumerate(stored.split())
    )
    return replace(whole, parts=tuple(parts))


def _result(source: Source, stored: StoredAudit, selection: Selection) -> FileResult:
    audit = stored.audit
    reviewed = as_reviewed(audit, stored.decisions)
    findings = tuple(
        ReviewedFinding(finding_id, finding, reviewed.verdicts.get(finding_id))
        for finding_id, finding in zip(finding_ids(audit), audit.assessment.findings, strict=True)
        if selection.keeps(finding.code)
    )
    has_content = not audit.hit_limit or audit.sha256 != source.key_without_content
    return FileResult(
        source.shown_path,
        audit.sha256 if has_content else None,
        _fcc_id(source, stored),
        stored.is_fcc_id_from_path,
        reviewed.exhibit,
        _selected(reviewed.exhibit, audit.assessment, findings),
        findings,
        tuple(each for each in in_force(stored.decisions) if not filing_key_of(each)),
        reviewed.unmatched,
        tuple(reviewed.gaps),
    )


def _fcc_id(source: Source, stored: StoredAudit) -> str | None:
    """One document may be filed under several IDs; each copy shows that of its own folder."""
    if not stored.is_fcc_id_from_path:
        return stored.fcc_id
    return fcc_id_from_path(*source.place) or stored.fcc_id


def _selected(
    exhibit: Exhibit, assessment: Assessment, kept: tuple[ReviewedFinding, ...]
) -> Assessment:
    if len(kept) == len(assessment.findings):
        return assessment
    standing = tuple(entry.finding for entry in kept if not entry.is_dismissed)
    status = status_of(exhibit, standing, assessment.gaps)
    return replace(
        assessment,
        status=status,
        reason=assessment.reason if status is assessment.status else None,
        findings=tuple(entry.finding for entry in kept),
    )
