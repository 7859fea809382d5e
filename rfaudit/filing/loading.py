"""Filings from the warehouse. Each is worked out anew from its stored documents."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Sequence

from rfaudit.filing.grouping import group
from rfaudit.filing.model import Filing, FilingFinding, filing_of
from rfaudit_checks.across.documents import EXPOSURE_KINDS
from rfaudit_checks.selection import ALL, Selection
from rfaudit_warehouse import filing_index
from rfaudit_warehouse.filing_records import Group
from rfaudit_warehouse.grouping import id_key
from rfaudit_warehouse.provenance import StoredAudit
from rfaudit_warehouse.store import CHUNK_EXHIBITS, Warehouse

# A file with this many paths, such as a much-used antenna's data sheet, is loaded only once.
MANY_PATHS = 50


def load_filing(warehouse: Warehouse, key: str) -> Filing | None:
    return next(filings_of(warehouse, find_groups(warehouse, keys=[key])), None)


def load_filings(
    warehouse: Warehouse, *, fcc_ids: Sequence[str] = (), sha256s: Collection[str] | None = None
) -> Iterator[Filing]:
    """All, or those with one of the FCC IDs, or those that hold one of the contents."""
    keys = [id_key(fcc_id) for fcc_id in fcc_ids] or None
    return filings_of(warehouse, find_groups(warehouse, keys=keys, sha256s=sha256s))


def groups_to_show(warehouse: Warehouse, sha256s: Collection[str] | None) -> list[Group]:
    """Without the filings that would only repeat the result of their one file."""
    with_findings = filing_index.keys_with_mismatches(warehouse)
    groups = find_groups(warehouse, sha256s=sha256s)
    return [each for each in groups if each.members[1:] or each.key in with_findings]


def filing_findings(
    warehouse: Warehouse, finding_id: str
) -> Iterator[tuple[Filing, FilingFinding]]:
    """More than one where the same two documents are in several filings."""
    is_current = filing_index.is_current(warehouse)
    keys = filing_index.keys_with_finding(warehouse, finding_id) if is_current else None
    for filing in filings_of(warehouse, find_groups(warehouse, keys=keys)):
        yield from ((filing, each) for each in filing.findings if each.finding_id == finding_id)


def find_groups(
    warehouse: Warehouse,
    *,
    keys: Collection[str] | None = None,
    sha256s: Collection[str] | None = None,
) -> list[Group]:
    if filing_index.is_current(warehouse):
        return filing_index.stored_groups(warehouse, keys, sha256s)
    wanted = None if sha256s is None else set(sha256s)
    return [
        each
        for each in group(filing_index.sightings(warehouse)).groups
        if keys is None or each.key in keys
        if wanted is None or any(member.sha256 in wanted for member in each.members)
    ]


def filings_of(
    warehouse: Warehouse,
    groups: Iterable[Group],
    selection: Selection = ALL,
    *,
    for_index: bool = False,
) -> Iterator[Filing]:
    """In the order given, with a few hundred documents in memory at a time.

    `for_index` spares loading the figures of an exhibit that has nothing to be compared with.
    """
    kept: dict[str, StoredAudit] = {}
    for chunk in _chunks(groups):
        wanted = {member.sha256 for each in chunk for member in each.members} - kept.keys()
        joined = {member.sha256 for each in chunk if each.members[1:] for member in each.members}
        outlines = warehouse.load(wanted - joined if for_index else (), in_outline=True)
        lone = {each.audit.sha256: each for each in outlines if _is_plain_exhibit(each)}
        files = {each.audit.sha256: each for each in warehouse.load(wanted - lone.keys())}
        kept |= {key: stored for key, stored in files.items() if len(stored.files) >= MANY_PATHS}
        files |= lone | kept
        yield from (filing_of(each, files, selection) for each in chunk)


def _is_plain_exhibit(stored: StoredAudit) -> bool:
    """A test report may hold both an evaluation and figures to hold it against."""
    exhibit = stored.audit.exhibit
    return not exhibit.parts and (
        not exhibit.declarations or exhibit.declarations.kind in EXPOSURE_KINDS
    )


def _chunks(groups: Iterable[Group]) -> Iterator[list[Group]]:
    chunk: list[Group] = []
    size = 0
    for each in groups:
        chunk.append(each)
        size += len(each.members)
        if size >= CHUNK_EXHIBITS:
            yield chunk
            chunk, size = [], 0
    yield chunk
