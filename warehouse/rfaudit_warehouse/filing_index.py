"""The tables of filings: an index that is worked out from the stored documents."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from rfaudit_warehouse import schema
from rfaudit_warehouse.declared import DocumentKind
from rfaudit_warehouse.filing_records import Group, Member, Tie
from rfaudit_warehouse.provenance import path_from_store, path_to_store
from rfaudit_warehouse.sql import Row, among, append
from rfaudit_warehouse.store import Warehouse

_MEMBER_COLUMNS = ", ".join(Member._fields)
# A document that was stored without a kind is an exposure exhibit if it holds a calculation.
_SIGHTINGS = """
WITH places AS (
    SELECT sha256, path, member, min(run_id) AS first_run_id, max(run_id) AS last_run_id,
        max(folder_fcc_id) AS folder_fcc_id
    FROM run_files GROUP BY sha256, path, member
)
SELECT row_key, sha256, part_index, coalesce(path, ''), coalesce(member, ''),
    coalesce(first_run_id, 0), coalesce(last_run_id < latest_run_id, false),
    coalesce(kind, if(other_kind IS NULL AND status != 'unreadable', 'exposure', 'other')),
    printed_fcc_id, module_fcc_ids, model, folder_fcc_id, name != ''
FROM documents LEFT JOIN (
    SELECT *, max(last_run_id) OVER (PARTITION BY path, member) AS latest_run_id FROM places
) USING (sha256)
ORDER BY path, member, first_run_id, sha256, part_index
"""
_IS_CURRENT = """
SELECT NOT EXISTS (FROM exhibits ANTI JOIN filing_documents USING (row_key))
    AND coalesce((SELECT finished_at IS NOT NULL FROM runs ORDER BY run_id DESC LIMIT 1), true)
"""


class Sighting(NamedTuple):
    """A document at one of its paths, with the little that grouping needs to know of it."""

    member: Member
    kind: DocumentKind
    fcc_id: str | None  # as printed
    module_fcc_ids: Sequence[str] = ()
    model: str | None = None
    folder_fcc_id: str | None = None
    is_part: bool = False


def sightings(warehouse: Warehouse) -> Iterator[Sighting]:
    """Of every stored document, in the order of their paths."""
    kinds = {kind.value: kind for kind in DocumentKind}
    rows = warehouse.fetch(_SIGHTINGS)
    rows.reverse()
    while rows:  # each row is let go as it is used
        row = rows.pop()
        yield Sighting(_member(row[:7]), kinds[row[7]], row[8], tuple(row[9]), *row[10:])


def is_current(warehouse: Warehouse) -> bool:
    """It is not after a run that was cut short, nor in a file of an older format."""
    return bool(warehouse.fetch(_IS_CURRENT)[0][0])


def fingerprints(warehouse: Warehouse) -> dict[str, str]:
    return dict(warehouse.fetch("SELECT filing_key, fingerprint FROM filings"))


def stored_groups(
    warehouse: Warehouse, keys: Iterable[str] | None = None, sha256s: Iterable[str] | None = None
) -> list[Group]:
    """Those that have one of the keys and hold one of the contents, of each that is given."""
    conditions = ["true" if keys is None else among("filing_key", keys)]
    if sha256s is not None:
        holding = f"SELECT filing_key FROM filing_documents WHERE {among('sha256', sha256s)}"
        conditions.append(f"filing_key IN ({holding})")
    members = defaultdict(list)
    for row in warehouse.fetch(
        f"SELECT filing_key, fcc_id, {_MEMBER_COLUMNS} FROM filing_documents "
        f"JOIN filings USING (filing_key) WHERE {' AND '.join(conditions)} "
        "ORDER BY filing_key, path, member, first_run_id, sha256, part_index"
    ):
        members[row[:2]].append(_member(row[2:-1], Tie(row[-1])))
    return [Group(key, fcc_id, tuple(each)) for (key, fcc_id), each in members.items()]


def keys_with_finding(warehouse: Warehouse, finding_id: str) -> list[str]:
    query = f"SELECT filing_key FROM filing_findings WHERE {among('finding_id', [finding_id])}"
    return sorted(key for (key,) in warehouse.fetch(query))


def keys_with_mismatches(warehouse: Warehouse) -> set[str]:
    query = "SELECT filing_key FROM filing_findings WHERE kind != 'exposure'"
    return {key for (key,) in warehouse.fetch(query)}


def member_row(key: str | None, member: Member) -> Row:
    """The first columns of `filing_documents`."""
    return key, *member[:3], path_to_store(member.path), path_to_store(member.member), *member[5:]


def replace_filings(
    warehouse: Warehouse, old_keys: Sequence[str], rows: Mapping[schema.Table, Sequence[Row]]
) -> None:
    with warehouse.transaction():
        for table in schema.FILING_TABLES:
            if old_keys:
                warehouse.fetch(f"DELETE FROM {table.name} WHERE {among('filing_key', old_keys)}")
            append(warehouse.connection, table, rows.get(table, ()))


def replace_strays(warehouse: Warehouse, strays: Iterable[Sighting]) -> None:
    """The documents that are in no filing."""
    rows = [(*member_row(None, each.member)[:-1], None, each.kind, False) for each in strays]
    with warehouse.transaction():
        warehouse.fetch("DELETE FROM filing_documents WHERE filing_key IS NULL")
        append(warehouse.connection, schema.FILING_DOCUMENTS, rows)


def _member(row: Row, tie: Tie = Tie.FCC_ID) -> Member:
    row_key, sha256, part_index, path, member, first_run_id, is_overwritten = row
    place = (path_from_store(path), path_from_store(member))
    return Member(row_key, sha256, part_index, *place, first_run_id, is_overwritten, tie)
