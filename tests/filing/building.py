"""Stores small constructed filings without starting any worker."""

import re
from importlib.metadata import version

from rfaudit.batch.folder_ids import fcc_id_from_path
from rfaudit.filing.grouping import group
from rfaudit.filing.loading import load_filings
from rfaudit.filing.model import filing_of
from rfaudit.filing.refresh import refresh_filings
from rfaudit.pipeline import ReadOptions, audit_content
from rfaudit.review.apply import apply_decisions
from rfaudit_checks.assess import RULES_VERSION
from rfaudit_ingest.version import READER_VERSION
from rfaudit_warehouse.declared import DocumentKind
from rfaudit_warehouse.filing_index import Sighting
from rfaudit_warehouse.filing_records import Member
from rfaudit_warehouse.provenance import SeenFile, StoredAudit, Versions
from rfaudit_warehouse.store import Warehouse


def files_of(example):
    """The texts of a check's example, by name."""
    _, *pieces = re.split(r"^=== (.+)\n", example, flags=re.MULTILINE)
    return dict(zip(pieces[::2], pieces[1::2], strict=True))


def read(texts):
    return {name: audit_content(text.encode(), name, ReadOptions()) for name, text in texts.items()}


def filing_from(audits, folder="/in/job"):
    """The one filing that the audits make up, without a warehouse."""
    files = {a.sha256: StoredAudit(a, 1, Versions(0, 0)) for a in audits.values()}
    seen = [
        Sighting(
            Member(0, audit.sha256, 0, f"{folder}/{name}", "", 1, False),
            audit.exhibit.declarations.kind if audit.exhibit.declarations else DocumentKind.OTHER,
            audit.exhibit.identity.fcc_id,
            audit.exhibit.identity.module_fcc_ids,
        )
        for name, audit in audits.items()
    ]
    return filing_of(max(group(seen).groups, key=lambda each: len(each.members)), files)


def store(db, audits, folder="/in/job"):
    """One run. Gives the warehouse's filings after it."""
    paths = {f"{folder}/{name}": audit for name, audit in audits.items()}
    files = [SeenFile(a.sha256, p, folder_fcc_id=fcc_id_from_path(p)) for p, a in paths.items()]
    with Warehouse(db, create=True) as warehouse:
        logs = warehouse.decisions()
        decided = [apply_decisions(a, logs.get(a.sha256, ())).audit for a in audits.values()]
        run = warehouse.start_run(
            "audit", version("rfaudit"), Versions(READER_VERSION, RULES_VERSION)
        )
        warehouse.store(run, decided, files)
        refresh_filings(warehouse)
        warehouse.finish_run(run)
        return list(load_filings(warehouse))


def told(filing):
    """What a filing says, for the message of a failed assertion."""
    findings = (f"{f.severity} {f.mismatch.code} {f.message}" for f in filing.findings)
    return "\n".join((f"{filing.status} {filing.reason}", *findings, *filing.not_compared))
