"""Results by name: from the warehouse, or read on the spot without storing anything."""

from __future__ import annotations

import contextlib
import hashlib
import os
from collections.abc import Iterator
from pathlib import Path

from rfaudit.batch.content import ContentReader
from rfaudit.batch.discovery import find_inputs
from rfaudit.batch.folder_ids import fcc_id_from_path
from rfaudit.batch.messages import Failure
from rfaudit.batch.pool import WorkerPool, core_count
from rfaudit.batch.reading import Reading, audit_of
from rfaudit.batch.results import FileResult, result_for
from rfaudit.batch.settings import Settings
from rfaudit.batch.sources import Source, path_text, source_at, source_of
from rfaudit.errors import RfauditError
from rfaudit.review.apply import apply_decisions
from rfaudit_ingest.limits import UnreadableError
from rfaudit_warehouse.provenance import ReadState, SeenFile, StoredAudit
from rfaudit_warehouse.store import Warehouse

NO_RUN = 0


def look_up(name: str, db: Path, settings: Settings) -> Iterator[FileResult]:
    """`name` is a path, an FCC ID, a finding ID or the start of a hash."""
    with contextlib.ExitStack() as stack:
        warehouse = stack.enter_context(Warehouse(db)) if db.exists() else None
        if sources := _sources(name, settings):
            pool = stack.enter_context(contextlib.closing(WorkerPool(core_count())))
            content = stack.enter_context(ContentReader(settings.limits))
            for source in sources:
                yield result_for(source, _audit(source, content, pool, warehouse, settings))
        else:
            yield from _stored_results(name, db, warehouse)


def _sources(name: str, settings: Settings) -> list[Source]:
    if os.path.lexists(name):
        return find_inputs([name], settings.limits).sources
    member = source_at(name)
    if not os.path.lexists(member.file):
        return []
    in_zip = find_inputs([member.file], settings.limits).sources
    return [source for source in in_zip if source.members == member.members]


def _stored_results(name: str, db: Path, warehouse: Warehouse | None) -> Iterator[FileResult]:
    if warehouse is None:
        raise RfauditError(f"{path_text(name)} is no file, and there is no warehouse at {db}.")
    place = source_at(name).place
    moved = warehouse.known_files([place[0]]).get(place)
    keys = [moved.sha256] if moved else warehouse.find(name)
    if not keys:
        raise RfauditError(f"{path_text(name)} is neither a file nor an FCC ID in {db}.")
    for stored in warehouse.load(keys):
        file = moved or next(iter(stored.files), None)
        yield result_for(source_of(file) if file else Source(stored.audit.sha256), stored)


def _audit(
    source: Source,
    content: ContentReader,
    pool: WorkerPool,
    warehouse: Warehouse | None,
    settings: Settings,
) -> StoredAudit:
    reading = Reading(settings)
    try:
        data = content.read(source)
    except UnreadableError as error:
        failure = Failure(str(error), may_pass_later=True)
        return StoredAudit(audit_of(source.key_without_content, failure), NO_RUN, reading.versions)
    sha256 = hashlib.sha256(data).hexdigest()
    stored = warehouse.get(sha256) if warehouse else None
    if stored and _will_do(stored, reading, settings):
        return stored
    decisions = stored.decisions if stored else ()
    audit = audit_of(sha256, pool.run(reading.task(data, source.name)))
    file = SeenFile(sha256, *source.place, folder_fcc_id=fcc_id_from_path(*source.place))
    reviewed = apply_decisions(audit, decisions).audit
    return StoredAudit(reviewed, NO_RUN, reading.versions, (file,), decisions)


def _will_do(stored: StoredAudit, reading: Reading, settings: Settings) -> bool:
    """Unless a vocabulary is asked for, a reading with any vocabulary will do."""
    versions = stored.versions
    if settings.vocabulary is None:
        versions = versions._replace(vocabulary_sha256="")
    state = ReadState(versions, stored.audit.hit_limit)
    return reading.is_read(state) and reading.is_checked(state)
