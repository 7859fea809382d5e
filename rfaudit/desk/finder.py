"""The list of filings, searched, sorted and paged in SQL so that its size does not matter."""

from __future__ import annotations

import contextlib
import datetime
from collections.abc import Iterator, Sequence
from pathlib import PureWindowsPath
from typing import NamedTuple

from flask import Blueprint, request

from rfaudit.desk.paging import Paging
from rfaudit.desk.rendering import render
from rfaudit.desk.workspace import workspace
from rfaudit.filing.refresh import refresh_filings
from rfaudit_warehouse.provenance import path_from_store
from rfaudit_warehouse.records import Severity, Status
from rfaudit_warehouse.sql import Row, among, literal, valid_text
from rfaudit_warehouse.store import Warehouse

SORTED_BY = ("status_rank", "title", "applicant", "document_count", "added_at")

_UNGROUPED = "SELECT 1 FROM exhibits ANTI JOIN filing_documents USING (row_key) LIMIT 1"
# A file that is in no filing is listed as one of its own, under its hash.
_MEMBERS = "SELECT coalesce(filing_key, sha256) AS key, * FROM filing_documents"
# Alone, a document can be compared with nothing, and its own status says more.
_IS_LONE = f"document_count = 1 AND f.status = '{Status.NOT_APPLICABLE}'"
_LISTED = f"""
SELECT list_position([{", ".join(map(literal, Status))}], status) AS status_rank,
    fcc_id AS title, key, status, applicant, product, reason, document_count,
    started_at AS added_at
FROM (
    SELECT filing_key AS key, f.fcc_id, if({_IS_LONE}, d.status, f.status) AS status, f.applicant,
        f.product, if({_IS_LONE}, d.reason, f.reason) AS reason, document_count, run_id
    FROM filings AS f
    JOIN (
        SELECT filing_key, max(first_run_id) AS run_id, max(row_key) AS row_key,
            max(part_index) AS part_index
        FROM filing_documents GROUP BY filing_key
    ) USING (filing_key)
    LEFT JOIN documents AS d USING (row_key, part_index)
    UNION ALL
    SELECT sha256, fcc_id, status, applicant, product, reason, 1, run_id FROM exhibits
    WHERE row_key IN (SELECT row_key FROM filing_documents WHERE filing_key IS NULL)
)
JOIN runs USING (run_id)
"""


def _holds(*columns: str) -> str:
    return " OR ".join(f"contains(lower({column}), lower($1))" for column in columns)


_FINDING_HOLDS = _holds("code", "replace(name, '-', ' ')", "message", "finding_id")
_ID_HOLDS = "contains(upper(translate(fcc_id, '- ', '')), upper(translate($1, '- ', '')))"
_MATCHING = f"""
key IN (
    SELECT key FROM ({_MEMBERS})
    WHERE row_key IN (
        SELECT row_key FROM documents
        WHERE {_ID_HOLDS} OR {_holds("applicant", "product", "model", "printed_lab")}
            OR list_contains(module_fcc_ids, upper($1)) OR sha256 = $1
        UNION ALL SELECT row_key FROM findings WHERE {_FINDING_HOLDS}
        UNION ALL SELECT row_key FROM questions WHERE {_holds("code", "question")}
    ) OR {_holds("parse_filename(path)", "member")}
    UNION ALL SELECT filing_key FROM filings WHERE {_ID_HOLDS}
    UNION ALL SELECT filing_key FROM filing_findings WHERE {_FINDING_HOLDS}
)
"""

pages = Blueprint("finder", __name__)


class Listed(NamedTuple):
    key: str
    title: str
    status: Status
    applicant: str | None
    product: str | None
    summary: str | None  # its worst finding, or why it has its status
    document_count: int
    added_at: datetime.datetime


@pages.get("/")
def index() -> str:
    wanted, status = valid_text(request.args.get("q", "")).strip(), request.args.get("status")
    conditions = [_MATCHING if wanted else "true"]
    if status in set(Status):
        conditions.append(f"status = {literal(status)}")
    paging = Paging.asked(SORTED_BY, default="added_at")
    query = f"FROM ({_LISTED}) WHERE {' AND '.join(conditions)}"
    with _with_current_filings() as warehouse:
        rows, total = paging.fetch(warehouse, query, [wanted] if wanted else [])
        filings = _described(warehouse, rows)
    asked = {"wanted": wanted, "status": status, "paging": paging}
    return render("filings.html", filings=filings, total=total, statuses=Status, **asked)


@contextlib.contextmanager
def _with_current_filings() -> Iterator[Warehouse]:
    """They lag behind the documents after an upgrade, or a run that was cut short."""
    with workspace().warehouse() as warehouse:
        if not warehouse.fetch(_UNGROUPED):
            yield warehouse
            return
    with workspace().warehouse(write=True) as warehouse:
        refresh_filings(warehouse)
        yield warehouse


def holding(warehouse: Warehouse, sha256s: Sequence[str]) -> list[Listed]:
    """The filings that those files are in, the worst first."""
    keys = f"SELECT key FROM ({_MEMBERS}) WHERE {among('sha256', sha256s)}"
    rows = warehouse.fetch(f"FROM ({_LISTED}) WHERE key IN ({keys}) ORDER BY status_rank, title")
    return _described(warehouse, rows)


def _described(warehouse: Warehouse, rows: list[Row]) -> list[Listed]:
    """What is costly is looked up for the rows on the page alone."""
    if not rows:
        return []
    keys = [key for _, _, key, *_ in rows]
    members = f"(FROM ({_MEMBERS}) WHERE {among('key', keys)})"
    errors = f"severity != '{Severity.NOTE}' AND decision IS DISTINCT FROM 'dismiss'"
    worst: dict[str, str] = dict(
        warehouse.fetch(
            f"""SELECT key, first(message ORDER BY severity, message) FROM (
                SELECT key, severity, message FROM {members}
                JOIN findings USING (row_key, part_index) WHERE {errors}
                UNION ALL
                SELECT filing_key, severity, message FROM filing_findings
                WHERE {errors} AND {among("filing_key", keys)}
            ) GROUP BY key"""
        )
    )
    paths: dict[str, str] = dict(
        warehouse.fetch(
            f"SELECT key, min(if(member = '', path, member)) FROM {members} GROUP BY key"
        )
    )
    return [
        Listed(
            key,
            title or PureWindowsPath(path_from_store(paths.get(key) or key)).name,
            Status(status),
            applicant,
            product,
            worst.get(key) if status == Status.FLAGGED else reason,
            document_count,
            added_at,
        )
        for _, title, key, status, applicant, product, reason, document_count, added_at in rows
    ]
