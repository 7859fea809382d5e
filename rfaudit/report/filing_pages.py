"""Chooses the filings of a report, and takes the pictures for their pages."""

from __future__ import annotations

import itertools
from collections.abc import Collection, Generator, Iterable
from contextlib import closing
from typing import NamedTuple

from rfaudit.batch.settings import Limits
from rfaudit.filing.loading import filings_of, groups_to_show
from rfaudit.filing.model import Filing
from rfaudit.output.filings import rank
from rfaudit.output.sentences import count
from rfaudit.report.filing_view import FilingView, stem_of
from rfaudit.report.filters import Filters
from rfaudit.report.originals import with_originals
from rfaudit.report.words import as_sentence
from rfaudit_warehouse.filing_records import Group
from rfaudit_warehouse.grouping import id_key
from rfaudit_warehouse.records import Severity, Status
from rfaudit_warehouse.store import Warehouse

FILINGS_AT_A_TIME = 200


class FilingEntry(NamedTuple):
    """A filing's line on the index."""

    rank: tuple[int, ...]
    title: str
    stem: str
    status: Status
    applicant: str | None
    file: str  # how many documents it has
    tally: str
    summary: str


def entry_of(filing: Filing) -> FilingEntry:
    counts = {
        "critical finding": filing.count(Severity.CRITICAL),
        "error": filing.count(Severity.ERROR),
        "note": filing.count(Severity.NOTE),
        "question": len(filing.open_questions),
    }
    tally = ", ".join(count(number, noun) for noun, number in counts.items() if number)
    compared = f"{count(len(filing.compared), 'comparison')} made"
    summary = next((each.mismatch.message for each in filing.standing), "")
    is_by_exhibit = any(each.status is filing.status for each in filing.exposures) and filing.reason
    if not summary or (is_by_exhibit and not counts["critical finding"] + counts["error"]):
        summary = f"{as_sentence(filing.reason or compared)} {summary}".strip()
    size = count(len(filing.documents), "document")
    names = (rank(filing), filing.title, stem_of(filing.key))
    return FilingEntry(*names, filing.status, filing.applicant, size, tally, summary)


def choose_filings(
    warehouse: Warehouse, sha256s: Collection[str] | None, filters: Filters
) -> tuple[list[Group], set[str]]:
    """With the exposure exhibits of those that a filter picks, which may not pass it themselves."""
    if (run_id := filters.run_id(warehouse)) is not None:
        seen = warehouse.matching(run_id=run_id)
        sha256s = seen if sha256s is None else set(seen).intersection(sha256s)
    keys = set(map(id_key, filters.fcc_ids))
    groups = [each for each in groups_to_show(warehouse, sha256s) if not keys or each.key in keys]
    if not (keys or filters.statuses or filters.severities):
        return groups, set()
    chosen = []
    exhibits: set[str] = set()
    for group, filing in zip(groups, filings_of(warehouse, groups), strict=True):
        has_status = not filters.statuses or filing.status in filters.statuses
        if has_status and (not filters.severities or any(map(filing.count, filters.severities))):
            chosen.append(group)
            exhibits.update(each.sha256 for each in filing.exposures or filing.documents)
    return chosen, exhibits


def with_pictures(views: Iterable[FilingView], limits: Limits) -> Generator[FilingView, None, None]:
    remaining = iter(views)
    while batch := list(itertools.islice(remaining, FILINGS_AT_A_TIME)):
        wanted = [view.pictured() for view in batch]
        files = ([dossier] for pictured in wanted for dossier in pictured.values())
        with closing(with_originals(files, limits)) as found:
            for view, pictured in zip(batch, wanted, strict=True):
                view.originals = {index: next(found)[0][1] for index in pictured}
                yield view
                view.originals = {}
