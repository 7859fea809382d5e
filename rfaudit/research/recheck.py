"""Applies today's checks to the stored figures. No file is opened."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

from rfaudit.filing.refresh import refresh_filings
from rfaudit.pipeline import assess_file
from rfaudit.review.apply import apply_decisions
from rfaudit_checks.assess import RULES_VERSION
from rfaudit_ingest.version import READER_VERSION
from rfaudit_warehouse.provenance import StoredAudit, Versions
from rfaudit_warehouse.records import Assessment, Status
from rfaudit_warehouse.store import Warehouse


@dataclass(slots=True)
class RecheckSummary:
    exhibits: int = 0
    changed: int = 0  # exhibits with another status, finding, gap or recomputed figure
    from_older_reader: int = 0  # these need their file to be read again
    statuses: Counter[tuple[Status, Status]] = field(default_factory=Counter)  # before, after
    failures: dict[str, str] = field(default_factory=dict)  # by hash; these keep their old result
    filings: int = 0  # grouped and checked across their documents

    def add(self, stored: StoredAudit, assessment: Assessment) -> None:
        self.exhibits += 1
        self.changed += assessment != stored.audit.assessment
        self.from_older_reader += stored.versions.reader < READER_VERSION
        self.statuses[stored.audit.assessment.status, assessment.status] += 1


def recheck_warehouse(
    warehouse: Warehouse, tool_version: str, on_progress: Callable[[int, int], None] | None = None
) -> RecheckSummary:
    """Each chunk is committed as it is done. `on_progress` gets the counts done and in all."""
    run = warehouse.start_run("recheck", tool_version, Versions(READER_VERSION, RULES_VERSION))
    [(total,)] = warehouse.fetch("SELECT count(*) FROM exhibits")
    summary = RecheckSummary()
    for chunk in warehouse.chunks():
        warehouse.store_assessments(_assess_chunk(chunk, summary), RULES_VERSION)
        if on_progress:
            on_progress(summary.exhibits + len(summary.failures), total)
    summary.filings = refresh_filings(warehouse, force=True)
    warehouse.finish_run(run)
    return summary


def assess_again(stored: StoredAudit) -> Assessment:
    """Today's assessment of what was read, with the reviewers' decisions."""
    audit = stored.audit
    if audit.assessment.status is Status.UNREADABLE:
        return audit.assessment  # nothing was read, so there is nothing to check
    if stored.decisions:
        return apply_decisions(audit, stored.decisions).audit.assessment
    return assess_file(audit.exhibit)


def _assess_chunk(
    chunk: list[StoredAudit], summary: RecheckSummary
) -> Iterator[tuple[StoredAudit, Assessment]]:
    for stored in chunk:
        try:
            assessment = assess_again(stored)
        except Exception as error:  # a fault in a check must not keep the rest from their turn
            summary.failures[stored.audit.sha256] = f"{type(error).__name__}: {error}"
        else:
            summary.add(stored, assessment)
            yield stored, assessment
