"""The way in: `Warehouse` stores audits and gives them back."""

from __future__ import annotations

import contextlib
import os
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

from rfaudit_warehouse import loading, schema, writing
from rfaudit_warehouse.connection import connect, explained, transaction
from rfaudit_warehouse.decisions import Decision, utc_now
from rfaudit_warehouse.errors import WarehouseError
from rfaudit_warehouse.provenance import (
    PassedOver,
    ReadState,
    Run,
    SeenFile,
    StoredAudit,
    Versions,
    path_from_store,
    path_to_store,
)
from rfaudit_warehouse.records import Assessment, Audit, Severity, Status
from rfaudit_warehouse.sql import Row, among, among_keys, append, literal, select, valid_text

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection

DEFAULT_PATH = Path("rfaudit.duckdb")
CHUNK_EXHIBITS = 500
MIN_HASH_PREFIX = 6


class Warehouse:
    """One warehouse file, open for one writer or for any number of readers."""

    def __init__(
        self, path: str | os.PathLike[str], *, write: bool = False, create: bool = False
    ) -> None:
        """`create` makes the file if it is missing, and implies `write`."""
        self.path = Path(path)
        self.connection: DuckDBPyConnection = connect(
            self.path, write=write or create, create=create
        )

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        with explained(self.path):
            self.connection.close()

    def fetch(self, sql: str, parameters: Sequence[Any] = ()) -> list[Row]:
        with explained(self.path):
            return self.connection.execute(sql, parameters).fetchall()

    def runs(self) -> list[Run]:
        with explained(self.path):
            return loading.load_runs(self.connection)

    def known_files(self, paths: Iterable[str]) -> dict[tuple[str, str], SeenFile]:
        """What was last seen at these paths, and inside them, by path and member."""
        condition = among("path", map(path_to_store, paths))
        with explained(self.path):
            rows = select(self.connection, schema.RUN_FILES, condition, "run_id")
        return {(file.path, file.member): file for file in map(loading.seen_file, rows)}

    def read_states(self, sha256s: Iterable[str] | None = None) -> dict[str, ReadState]:
        """For those of the contents that are stored; by default for all."""
        rows = self.fetch(
            "SELECT sha256, hit_limit, reader_version, rules_version, vocabulary_sha256 "
            f"FROM exhibits WHERE {_among_contents(sha256s)}"
        )
        return {row[0]: ReadState(Versions(*row[2:]), row[1]) for row in rows}

    def decisions(self, sha256s: Iterable[str] | None = None) -> dict[str, list[Decision]]:
        """The whole log, oldest first, of each content that has one."""
        with explained(self.path):
            return dict(loading.load_decisions(self.connection, _among_contents(sha256s)))

    def find(self, name: str) -> list[str]:
        """The hashes that an FCC ID, a finding or gap ID, or a hash's start names, oldest first."""
        name = valid_text(name).replace(" ", "")
        rows = self.fetch(
            "SELECT sha256 FROM exhibits WHERE upper(fcc_id) = upper($1) "
            f"OR (length($1) >= {MIN_HASH_PREFIX} AND starts_with(sha256, lower($1))) "
            "OR sha256 IN (SELECT sha256 FROM parts WHERE upper(fcc_id) = upper($1)) "
            "OR sha256 IN (SELECT sha256 FROM findings WHERE finding_id = lower($1)) "
            "OR sha256 IN (SELECT sha256 FROM gaps WHERE gap_id = lower($1)) "
            "ORDER BY report_date, run_id, sha256",
            [name],
        )
        return [sha256 for (sha256,) in rows]

    def matching(
        self,
        *,
        fcc_ids: Sequence[str] = (),
        statuses: Sequence[Status] = (),
        severities: Sequence[Severity] = (),
        run_id: int | None = None,
    ) -> list[str]:
        """The hashes that pass every filter given, in the order that loads quickest."""
        conditions = ["true"]
        if fcc_ids:
            wanted = among("upper(fcc_id)", (each.replace(" ", "").upper() for each in fcc_ids))
            conditions.append(f"({wanted} OR sha256 IN (SELECT sha256 FROM parts WHERE {wanted}))")
        if statuses:
            conditions.append(among("status", statuses))
        if severities:
            standing = f"{among('severity', severities)} AND decision IS DISTINCT FROM 'dismiss'"
            conditions.append(f"sha256 IN (SELECT sha256 FROM findings WHERE {standing})")
        if run_id is not None:
            conditions.append(f"sha256 IN (SELECT sha256 FROM run_files WHERE run_id = {run_id:d})")
        query = f"SELECT sha256 FROM exhibits WHERE {' AND '.join(conditions)} ORDER BY row_key"
        return [sha256 for (sha256,) in self.fetch(query)]

    def get(self, sha256: str) -> StoredAudit | None:
        return next(self.load([sha256]), None)

    def load(self, sha256s: Iterable[str], *, in_outline: bool = False) -> Iterator[StoredAudit]:
        """Those of the contents that are stored, in the order given, fetched a chunk at a time.

        An outline is much quicker. It lacks the rows' figures, the sums and the ledger.
        """
        wanted = list(sha256s)
        for start in range(0, len(wanted), CHUNK_EXHIBITS):
            chunk = wanted[start : start + CHUNK_EXHIBITS]
            row_keys = self.row_keys(chunk)
            yield from self._load(
                [row_keys[sha256] for sha256 in chunk if sha256 in row_keys], in_outline
            )

    def chunks(self) -> Iterator[list[StoredAudit]]:
        """Every audit once, even if the caller rewrites them on the way."""
        position, end = 0, self._next("row_key", schema.EXHIBITS)
        query = "SELECT row_key FROM exhibits WHERE row_key > ? AND row_key < ? ORDER BY 1 LIMIT ?"
        while rows := self.fetch(query, [position, end, CHUNK_EXHIBITS]):
            yield self._load([row_key for (row_key,) in rows])
            position = rows[-1][0]

    def start_run(self, command: str, tool_version: str, versions: Versions) -> Run:
        run = Run(
            self._next("run_id", schema.RUNS), command, tool_version, versions, utc_now(), None
        )
        row = (*run[:3], *versions, writing.timestamp(run.started_at), None)
        with self.transaction():
            append(self.connection, schema.RUNS, [row])
        return run

    def finish_run(self, run: Run) -> None:
        now = literal(writing.timestamp(utc_now()))
        self.fetch(f"UPDATE runs SET finished_at = {now} WHERE run_id = {run.run_id}")

    def store(self, run: Run, audits: Iterable[Audit], files: Sequence[SeenFile] = ()) -> None:
        """Store a batch whole or not at all. `files` may also name contents stored earlier."""
        read = {audit.sha256: audit for audit in audits}
        with self.transaction():
            rows = [writing.file_row(run.run_id, file) for file in files]
            append(self.connection, schema.RUN_FILES, rows)
            named = {file.sha256 for file in files if file.folder_fcc_id} - read.keys()
            self._write([*self._with_context(run, read), *self._renamed_by_folder(named)])

    def store_passed_over(self, run: Run, files: Iterable[PassedOver]) -> None:
        rows = [(run.run_id, *map(path_to_store, file)) for file in files]
        with self.transaction():
            append(self.connection, schema.PASSED_OVER, rows)

    def passed_over(self, run_id: int | None = None) -> list[PassedOver]:
        """By one run; or by any, unless the file was also read."""
        unread = "ANTI JOIN run_files USING (path, member)"
        these = unread if run_id is None else f"WHERE run_id = {run_id:d}"
        rows = self.fetch(
            "SELECT path, member, arg_max(reason, run_id) FROM passed_over "
            f"{these} GROUP BY ALL ORDER BY ALL"
        )
        return [PassedOver(*map(path_from_store, row)) for row in rows]

    def store_assessments(
        self, assessed: Iterable[tuple[StoredAudit, Assessment]], rules_version: int
    ) -> None:
        """Replace the assessments of loaded audits in one transaction. What was read stays."""
        changed, outdated = [], []
        for stored, assessment in assessed:
            if assessment != stored.audit.assessment:
                changed.append(_reassessed(stored, assessment, rules_version))
            elif stored.versions.rules != rules_version:
                outdated.append(stored.audit.sha256)
        with self.transaction():
            self._write(changed)
            if outdated:
                these = among_keys(list(self.row_keys(outdated).values()))
                self.fetch(f"UPDATE exhibits SET rules_version = ? WHERE {these}", [rules_version])

    def add_decision(
        self, decision: Decision, reassess: Callable[[StoredAudit], Assessment], rules_version: int
    ) -> StoredAudit:
        """Log a decision and store its effect together. `reassess` sees it last in the log."""
        with self.transaction():
            numbered = replace(decision, decision_id=self._next("decision_id", schema.DECISIONS))
            append(self.connection, schema.DECISIONS, [writing.decision_row(numbered)])
            stored = self.get(decision.sha256)
            if stored is None:
                raise WarehouseError(f"The warehouse {self.path} has no exhibit {decision.sha256}.")
            decided = _reassessed(stored, reassess(stored), rules_version)
            self._write([decided])
        return decided

    def forget(self, sha256s: Iterable[str]) -> None:
        """Remove these contents and their paths, if stored. Decisions on them stay."""
        unwanted = list(sha256s)
        with self.transaction():
            if self._delete(unwanted):
                self.fetch(f"DELETE FROM run_files WHERE {among('sha256', unwanted)}")

    @contextlib.contextmanager
    def transaction(self) -> Iterator[None]:
        with explained(self.path), transaction(self.connection):
            yield

    def _next(self, column: str, table: schema.Table) -> int:
        return int(self.fetch(f"SELECT coalesce(max({column}), 0) + 1 FROM {table.name}")[0][0])

    def row_keys(self, sha256s: Iterable[str]) -> dict[str, int]:
        query = f"SELECT sha256, row_key FROM exhibits WHERE {among('sha256', sha256s)}"
        return dict(self.fetch(query))

    def _load(self, row_keys: Sequence[int], in_outline: bool = False) -> list[StoredAudit]:
        with explained(self.path):
            return loading.load_audits(self.connection, row_keys, in_outline) if row_keys else []

    def _with_context(self, run: Run, read: dict[str, Audit]) -> list[StoredAudit]:
        if not read:
            return []
        these = among("sha256", read)
        files = loading.load_files(self.connection, these)
        decisions = loading.load_decisions(self.connection, these)
        return [
            StoredAudit(audit, run.run_id, run.versions, tuple(files[key]), tuple(decisions[key]))
            for key, audit in read.items()
        ]

    def _renamed_by_folder(self, sha256s: set[str]) -> Iterator[StoredAudit]:
        """Stored audits that print no FCC ID, and to which a new path gives another."""
        query = (
            "SELECT sha256 FROM exhibits JOIN run_files USING (sha256) "
            f"WHERE printed_fcc_id IS NULL AND {among('sha256', sha256s)} GROUP BY sha256, fcc_id "
            "HAVING min(folder_fcc_id) IS DISTINCT FROM fcc_id"
        )
        return self.load([sha256 for (sha256,) in self.fetch(query)] if sha256s else [])

    def _delete(self, sha256s: Iterable[str]) -> bool:
        """Whether any of them was stored."""
        row_keys = list(self.row_keys(sha256s).values())
        for table in schema.AUDIT_TABLES if row_keys else ():
            self.connection.execute(f"DELETE FROM {table.name} WHERE {among_keys(row_keys)}")
        return bool(row_keys)

    def _write(self, audits: Sequence[StoredAudit]) -> None:
        if not audits:
            return
        first_key = self._next("row_key", schema.EXHIBITS)
        self._delete(stored.audit.sha256 for stored in audits)
        rows: dict[str, list[Row]] = defaultdict(list)
        for row_key, stored in enumerate(audits, first_key):
            for table, new_rows in writing.audit_rows(stored, row_key):
                rows[table.name] += new_rows
        for table in schema.AUDIT_TABLES:
            append(self.connection, table, rows[table.name])


def _among_contents(sha256s: Iterable[str] | None) -> str:
    return "true" if sha256s is None else among("sha256", sha256s)


def _reassessed(stored: StoredAudit, assessment: Assessment, rules_version: int) -> StoredAudit:
    return replace(
        stored,
        audit=replace(stored.audit, assessment=assessment),
        versions=stored.versions._replace(rules=rules_version),
    )
