"""Keeps the warehouse's tables of filings in step with its documents."""

from __future__ import annotations

import hashlib
from collections import defaultdict
from collections.abc import Iterator, Sequence

from rfaudit.filing.folders import MOST_IDS
from rfaudit.filing.grouping import group
from rfaudit.filing.loading import filings_of
from rfaudit.filing.model import Filing, FilingFinding
from rfaudit_checks.assess import RULES_VERSION
from rfaudit_warehouse import filing_index, schema
from rfaudit_warehouse.filing_records import Group, Side, Tie
from rfaudit_warehouse.grouping import grantee_code, lab_group
from rfaudit_warehouse.records import Severity
from rfaudit_warehouse.sql import Row
from rfaudit_warehouse.store import Warehouse

FILINGS_PER_COMMIT = 2_000
SMALL_RUN_SHARE = 0.05  # of the stored files; for more, it is quicker to group them all


def refresh_filings(warehouse: Warehouse, *, force: bool = False) -> int:
    """Group every document, and check the filings that have changed. Gives their number."""
    groups, strays = group(filing_index.sightings(warehouse))
    changed_count = _update(warehouse, groups, filing_index.fingerprints(warehouse), force)
    filing_index.replace_strays(warehouse, strays)
    return changed_count


def refresh_after_run(warehouse: Warehouse, run_id: int, was_current: bool) -> None:
    """A run of a few files pays only for the filings that they can have changed."""
    if not (was_current and filing_index.is_small_run(warehouse, run_id, SMALL_RUN_SHARE)):
        refresh_filings(warehouse)
        return
    around = filing_index.sightings_around(warehouse, run_id, MOST_IDS)
    reached = {each.member for each, is_reached in around.items() if is_reached}
    groups, strays = group(around)
    groups = [g for g in groups if any(m._replace(tie=Tie.FCC_ID) in reached for m in g.members)]
    _update(warehouse, groups, filing_index.fingerprints(warehouse, reached))
    strays = [each for each in strays if each.member in reached]
    filing_index.replace_strays(warehouse, strays, {each.sha256 for each in reached})


def refresh_after_decision(warehouse: Warehouse, sha256: str, was_current: bool) -> None:
    """A decision moves no document to another filing, so only its own filings need work."""
    if not was_current:
        refresh_filings(warehouse)
        return
    row_key = warehouse.row_keys([sha256])[sha256]
    groups = [
        each._replace(
            members=tuple(
                m._replace(row_key=row_key) if m.sha256 == sha256 else m for m in each.members
            )
        )
        for each in filing_index.stored_groups(warehouse, sha256s=[sha256])
    ]
    _store(warehouse, groups, {each.key for each in groups})
    warehouse.fetch(
        "UPDATE filing_documents SET row_key = ? WHERE filing_key IS NULL AND sha256 = ?",
        [row_key, sha256],
    )


def _update(
    warehouse: Warehouse, groups: Sequence[Group], stored: dict[str, str], force: bool = False
) -> int:
    """The groups take the place of the filings whose fingerprints are `stored`."""
    changed = [each for each in groups if force or stored.get(each.key) != _fingerprint(each)]
    filing_index.replace_filings(warehouse, list(stored.keys() - {g.key for g in groups}), {})
    _store(warehouse, changed, set(stored))
    return len(changed)


def _fingerprint(each: Group) -> str:
    """A document's `row_key` is new whenever it is read, checked or decided on again."""
    members = [(*member[:-1], member.tie.value) for member in each.members]
    return hashlib.sha256(ascii((RULES_VERSION, each.fcc_id, members)).encode()).hexdigest()[:16]


def _store(warehouse: Warehouse, groups: Sequence[Group], stored_keys: set[str]) -> None:
    # Documents that were stored together are loaded together, which is much quicker.
    groups = sorted(groups, key=lambda each: max(member.row_key for member in each.members))
    filings = filings_of(warehouse, groups, for_index=True)
    for start in range(0, len(groups), FILINGS_PER_COMMIT):
        batch = groups[start : start + FILINGS_PER_COMMIT]
        rows: dict[schema.Table, list[Row]] = defaultdict(list)
        documents, findings = rows[schema.FILING_DOCUMENTS], rows[schema.FILING_FINDINGS]
        summaries = rows[schema.FILINGS]
        for each, filing in zip(batch, filings, strict=False):
            summaries.append((*_filing_row(filing), _fingerprint(each)))
            documents += _document_rows(each, filing)
            findings += (_finding_row(filing, finding) for finding in filing.findings)
        old_keys = [each.key for each in batch if each.key in stored_keys]
        filing_index.replace_filings(warehouse, old_keys, rows)


def _filing_row(filing: Filing) -> Row:
    identities = filing.identities
    lab = next(filter(None, (each.lab for each in identities)), None)
    date = next(filter(None, (each.report_date for each in identities)), None)
    return (
        *(filing.key, filing.fcc_id, grantee_code(filing.fcc_id), lab_group(lab)),
        *(date and date.year, filing.applicant, filing.product, filing.status, filing.reason),
        *(len(filing.documents), filing.count(Severity.CRITICAL), filing.count(Severity.ERROR)),
        *(len(filing.open_questions), sorted(set(filing.compared.values()))),
    )


def _document_rows(each: Group, filing: Filing) -> Iterator[Row]:
    for member, document in zip(each.members, filing.documents, strict=True):
        yield *filing_index.member_row(each.key, member), document.kind, document.is_replaced


def _finding_row(filing: Filing, finding: FilingFinding) -> Row:
    def side_row(side: Side | None) -> Row:
        if side is None:
            return None, None, None
        return side.text, filing.documents[side.document_index].sha256, side.page

    mismatch, verdict = finding.mismatch, finding.verdict
    return (
        *(filing.key, filing.fcc_id, finding.finding_id),
        *((verdict.kind, verdict.decision_id) if verdict else (None, None)),
        *(mismatch.code, mismatch.name, mismatch.kind, finding.severity, finding.is_question),
        *(finding.message, mismatch.ratio, *side_row(mismatch.stated), *side_row(mismatch.other)),
    )
