"""Finds the two exhibits that `diff` compares."""

from __future__ import annotations

import hashlib
import os
from pathlib import Path

from rfaudit.errors import RfauditError
from rfaudit_warehouse.provenance import SHORT_HASH_LENGTH, StoredAudit
from rfaudit_warehouse.records import Status
from rfaudit_warehouse.store import Warehouse


def load_sides(a: str, b: str, db: Path) -> tuple[StoredAudit, StoredAudit]:
    """One FCC ID given twice names its two latest exhibits."""
    hashes = {name: _audit_file(name, db) for name in dict.fromkeys((a, b)) if _is_file(name)}
    with Warehouse(db) as warehouse:
        old, new = (_candidates(warehouse, hashes.get(name, name)) for name in (a, b))
    if old == new and not hashes:
        if len(old) == 1:
            raise RfauditError(f"{db} holds only one version to compare: {describe(old[0])}")
        return old[-2], old[-1]
    return _only(a, old), _only(b, new)


def describe(stored: StoredAudit) -> str:
    """Its short hash, then its FCC ID, date and file name where it has them."""
    identity = stored.audit.exhibit.identity
    name = Path(stored.files[0].member or stored.files[0].path).name if stored.files else None
    parts = (stored.audit.sha256[:SHORT_HASH_LENGTH], stored.fcc_id, identity.report_date, name)
    return " ".join(str(part) for part in parts if part)


def _is_file(name: str) -> bool:
    # A folder is often named for its FCC ID, so only a file counts as a path. Unlike
    # `Path.is_file`, this does not raise on a name that no file could have.
    return os.path.isfile(name)  # noqa: PTH113


def _audit_file(name: str, db: Path) -> str:
    from rfaudit.batch.run import audit_paths
    from rfaudit.batch.settings import Settings

    if sha256 := _read_with_a_vocabulary(name, db):
        return sha256
    results = list(audit_paths([name], db, Settings(jobs=1)))
    if len(results) != 1:
        raise RfauditError(f"{name} holds {len(results)} files; name one by its hash or FCC ID.")
    [result] = results
    if result.status is Status.UNREADABLE or result.sha256 is None:
        raise RfauditError(f"{name} is unreadable, so it cannot be compared: {result.reason}")
    return result.sha256


def _read_with_a_vocabulary(name: str, db: Path) -> str | None:
    """Its hash, if so. Auditing it here, without the user's words, would replace that reading."""
    try:
        if not db.is_file() or db.stat().st_size == 0:
            return None
        with Path(name).open("rb") as file:
            sha256 = hashlib.file_digest(file, "sha256").hexdigest()
    except OSError:
        return None  # the audit says why
    with Warehouse(db, write=True) as warehouse:  # as the audit would, upgrading an older file
        state = warehouse.read_states([sha256]).get(sha256)
    return sha256 if state and state.versions.vocabulary_sha256 else None


def _candidates(warehouse: Warehouse, name: str) -> list[StoredAudit]:
    """Oldest first. Of a filing's many documents, only those that may hold a calculation."""
    found = [
        part
        for file in warehouse.load(warehouse.find(name))
        for part in [each for each in file.split() if each.goes_by(name)] or [file]
    ]
    if not found:
        raise RfauditError(f"{name} is neither a file nor an FCC ID or hash in {warehouse.path}.")
    readable = [each for each in found if each.audit.assessment.status is not Status.UNREADABLE]
    if not readable:
        reason = found[0].audit.assessment.reason
        raise RfauditError(f"{name} is unreadable, so it cannot be compared: {reason}")
    relevant = [one for one in readable if one.audit.assessment.status is not Status.NOT_APPLICABLE]
    return relevant or readable


def _only(name: str, candidates: list[StoredAudit]) -> StoredAudit:
    if len(candidates) > 1:
        choices = "; ".join(map(describe, candidates))
        raise RfauditError(f"{name} names {len(candidates)} exhibits; give one hash: {choices}")
    return candidates[0]
