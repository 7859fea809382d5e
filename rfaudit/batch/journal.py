"""Commits results as a run goes: a file's path never reaches the warehouse before its audit."""

from __future__ import annotations

import time

from rfaudit.review.apply import apply_decisions
from rfaudit_warehouse.provenance import Run, SeenFile
from rfaudit_warehouse.records import Audit
from rfaudit_warehouse.store import Warehouse

# A commit has a fixed cost of some 50 ms, so the interval doubles as the run goes on.
FIRST_COMMIT_SECONDS = 1
# A killed run loses at most this much work.
COMMIT_SECONDS = 8
COMMIT_AUDITS = 400
COMMIT_FILES = 5_000


class Journal:
    def __init__(self, warehouse: Warehouse, run: Run) -> None:
        self._warehouse, self._run = warehouse, run
        self._decisions = warehouse.decisions()
        self._audits: list[Audit] = []
        self._files: list[SeenFile] = []
        self._committed_at = time.monotonic()
        self._interval_seconds = FIRST_COMMIT_SECONDS

    def add(self, files: list[SeenFile], audit: Audit | None = None) -> None:
        """Without `audit`, the content is stored already or was added earlier."""
        if audit:
            self._audits.append(apply_decisions(audit, self._decisions.get(audit.sha256, ())).audit)
        self._files += files

    def commit_if_due(self) -> None:
        if (
            len(self._audits) >= COMMIT_AUDITS
            or len(self._files) >= COMMIT_FILES
            or time.monotonic() - self._committed_at >= self._interval_seconds
        ):
            self.commit()

    def commit(self) -> None:
        audits, files, self._audits, self._files = self._audits, self._files, [], []
        if files:
            self._warehouse.store(self._run, audits, files)
            self._interval_seconds = min(COMMIT_SECONDS, 2 * self._interval_seconds)
        self._committed_at = time.monotonic()
