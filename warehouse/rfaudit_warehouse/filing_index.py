"""The tables of filings: an index that is worked out from the stored documents."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from rfaudit_warehouse import schema
from rfaudit_warehouse.declared import DocumentKind
from rfaudit_warehouse.filing_records import Group, Member, Tie
from rfaudit_warehouse.grouping import id_key_sql
from rfaudit_warehouse.provenance import path_from_store, path_to_store
from rfaudit_warehouse.sql import Row, among, append
from rfaudit_warehouse.store import Warehouse

_KINDS = {kind.value: kind for kind in DocumentKind}
_MEMBER_COLUMNS = ", ".join(Member._fields)
# A document that was stored without a kind is an exposure exhibit if it holds a calculation.
_SIGHTINGS = """
WITH places AS (
    SELECT sha256, path, member, min(run_id) AS first_run_id, max(run_id) AS last_run_id,
        max(folder_fcc_id) AS folder_fcc_id
    FROM run_files GROUP BY sha256, path, member
)
SELECT row_key, sha256, part_index, coalesce(path, '') AS path, coalesce(member, '') AS member,
    coalesce(first_run_id, 0) AS first_run_id, coalesce(last_run_id < latest_run_id, false),
    coalesce(kind, if(other_kind IS NULL AND status != 'unreadable', 'exposure', 'other')) AS kind,
    printed_fcc_id, module_fcc_ids, model, folder_fcc_id, name != ''
FROM documents LEFT JOIN (
    SELECT *, max(last_run_id) OVER (PARTITION BY path, member) AS latest_run_id FROM places
) USING (sha256)
"""
_IN_ORDER = "ORDER BY path, member, first_run_id, sha256, part_index"
# Everything by which grouping can bring two files together is a link, and what no chain of links
# joins to a run's files cannot have moved. A collection is no link; a few of its files come along
# to show that it is one.
_REACH = r"""
WITH RECURSIVE seen AS MATERIALIZED (
    SELECT hash(sha256, path, member) AS file, first_run_id, kind,
        file IN (SELECT hash(sha256, path, member) FROM run_files WHERE run_id = $run_id)
            OR row_key NOT IN (SELECT row_key FROM filing_documents) AS is_new,
        {printed_key} AS key, {folder_key} AS folder_key,
        nullif(regexp_replace(upper(model), '[^\pL\pN]', '', 'g'), '') AS model_key,
        if(kind IN ('exposure', 'sar_report'), hash(sha256), NULL) AS content,
        replace(path || if(member = '', '', '!/' || member), '\', '/') AS place
    FROM ({sightings})
), above AS MATERIALIZED (
    SELECT file, first_run_id, kind, is_new, hash(key) AS device, key IS NULL AS is_nameless,
        unnest([hash(folder), hash(folder, first_run_id)]) AS link
    FROM (
        SELECT *, unnest([parent, grandparent, parse_dirpath(grandparent)]) AS folder FROM (
            SELECT *, parse_dirpath(place) AS parent, parse_dirpath(parent) AS grandparent FROM seen
        )
    )
), collections AS MATERIALIZED (
    SELECT link FROM above WHERE NOT (is_new OR is_nameless)
    GROUP BY link HAVING count(DISTINCT device) > $most_ids
), links AS MATERIALIZED (
    SELECT file, link FROM above ANTI JOIN collections USING (link)
    UNION ALL SELECT file, hash(name) FROM (
        SELECT file, unnest([key, folder_key, model_key, place]) AS name FROM seen
    ) WHERE name IS NOT NULL
    UNION ALL SELECT file, content FROM seen WHERE content IS NOT NULL
    UNION ALL SELECT file, hash(word) FROM (
        SELECT file, unnest(regexp_extract_all(parse_filename(place), '[A-Za-z0-9-]+')) AS text,
        FROM seen WHERE key IS NULL
    ), (SELECT {word_key} AS word) WHERE word IN (SELECT key FROM seen)
    UNION ALL SELECT hash(sha256, path, member), hash(filing_key) FROM filing_documents
    WHERE filing_key IS NOT NULL
), reached AS (
    SELECT file FROM seen WHERE is_new
    UNION SELECT file FROM links WHERE link IN (SELECT link FROM links JOIN reached USING (file))
), onlookers AS (
    SELECT unnest(arg_min(file, first_run_id, $most_ids + 1)) AS file FROM (
        SELECT link, kind, arg_min(file, first_run_id) AS file, min(first_run_id) AS first_run_id
        FROM above SEMI JOIN collections USING (link)
        WHERE link IN (SELECT link FROM above JOIN reached USING (file))
        GROUP BY link, kind, device
    ) GROUP BY link, kind
)
SELECT *, hash(sha256, path, member) IN (FROM reached) FROM ({sightings})
WHERE hash(sha256, path, member) IN (FROM reached UNION FROM onlookers)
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
    rows = warehouse.fetch(_SIGHTINGS + _IN_ORDER)
    rows.reverse()
    while rows:  # each row is let go as it is used
        yield _sighting(rows.pop())


def sightings_around(warehouse: Warehouse, run_id: int, most_ids: int) -> dict[Sighting, bool]:
    """Enough to group a run's files, each with whether the run can have changed its filing.

    A folder with more than `most_ids` FCC IDs is a collection.
    """
    query = _REACH.format(
        sightings=_SIGHTINGS,
        printed_key=id_key_sql("printed_fcc_id"),
        folder_key=id_key_sql("folder_fcc_id"),
        word_key=id_key_sql("text"),
    )
    rows = warehouse.connection.execute(query + _IN_ORDER, {"run_id": run_id, "most_ids": most_ids})
    return {_sighting(row[:-1]): row[-1] for row in rows.fetchall()}


def is_small_run(warehouse: Warehouse, run_id: int, most_share: float) -> bool:
    """Whether it saw no more than that share of the stored files, and removed none."""
    query = """
        SELECT (SELECT count(*) FROM run_files WHERE run_id = ?) <= ? * count(*)
            AND NOT EXISTS (FROM filing_documents ANTI JOIN exhibits USING (sha256))
        FROM exhibits
    """
    return bool(warehouse.fetch(query, [run_id, most_share])[0][0])


def is_current(warehouse: Warehouse) -> bool:
    """It is not after a run that was cut short, nor in a file of an older format."""
    return bool(warehouse.fetch(_IS_CURRENT)[0][0])


def fingerprints(warehouse: Warehouse, members: Iterable[Member] | None = None) -> dict[str, str]:
    """Of every filing, or of those that hold one of the documents at that place."""
    query = "SELECT filing_key, fingerprint FROM filings"
    if members is not None:
        places = (
            each.sha256 + path_to_store(each.path) + path_to_store(each.member) for each in members
        )
        holding = f"FROM filing_documents WHERE {among('sha256 || path || member', places)}"
        query += f" WHERE filing_key IN (SELECT filing_key {holding})"
    return dict(warehouse.fetch(query))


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


def replace_strays(
    warehouse: Warehouse, strays: Iterable[Sighting], sha256s: Iterable[str] | None = None
) -> None:
    """The documents that are in no filing: all of them, or those among some contents."""
    rows = [(*member_row(None, each.member)[:-1], None, each.kind, False) for each in strays]
    scope = "true" if sha256s is None else among("sha256", sha256s)
    with warehouse.transaction():
        warehouse.fetch(f"DELETE FROM filing_documents WHERE filing_key IS NULL AND {scope}")
        query = f"SELECT sha256, part_index FROM filing_documents WHERE {scope}"
        filed = set() if sha256s is None else set(warehouse.fetch(query))  # by a copy elsewhere
        rows = [row for row in rows if row[2:4] not in filed]
        append(warehouse.connection, schema.FILING_DOCUMENTS, rows)


def _sighting(row: Row) -> Sighting:
    return Sighting(_member(row[:7]), _KINDS[row[7]], row[8], tuple(row[9]), *row[10:])


def _member(row: Row, tie: Tie = Tie.FCC_ID) -> Member:
    row_key, sha256, part_index, path, member, first_run_id, is_overwritten = row
    place = (path_from_store(path), path_from_store(member))
    return Member(row_key, sha256, part_index, *place, first_run_id, is_overwritten, tie)
