"""Takes each input in turn: skips it, or sends it to a worker and journals the answer."""

from __future__ import annotations

import hashlib
import queue
from collections.abc import Callable
from concurrent.futures import Future
from typing import NamedTuple

from rfaudit.batch.content import ContentReader
from rfaudit.batch.folder_ids import fcc_id_from_path
from rfaudit.batch.journal import Journal
from rfaudit.batch.messages import Failure
from rfaudit.batch.pool import Runner
from rfaudit.batch.reading import Reading, audit_of
from rfaudit.batch.settings import BYTES_PER_MB
from rfaudit.batch.sources import Source
from rfaudit.batch.stock import Stock
from rfaudit_ingest.limits import UnreadableError
from rfaudit_warehouse.provenance import SeenFile
from rfaudit_warehouse.records import Audit

# Enough waiting files that no worker idles while the parent commits.
IN_FLIGHT_FILES_PER_WORKER = 16
IN_FLIGHT_MB_PER_WORKER = 40
POLL_SECONDS = 0.1


class _InFlight(NamedTuple):
    size_bytes: int
    files: list[SeenFile]  # every path found so far for this content


class Intake:
    """`on_step` hears how many files are done, several times a second; it may raise to stop."""

    def __init__(
        self,
        reading: Reading,
        stock: Stock,
        runner: Runner,
        journal: Journal,
        on_step: Callable[[int], None],
    ) -> None:
        self._reading, self._stock, self._runner = reading, stock, runner
        self._journal, self._on_step = journal, on_step
        self._in_flight: dict[str, _InFlight] = {}
        self._in_flight_bytes = 0
        self._finished: queue.SimpleQueue[tuple[str, Future[Audit | Failure]]] = queue.SimpleQueue()
        self._done_count = 0
        self.stored_count = 0  # files that needed no reading

    def take(self, source: Source, content: ContentReader) -> str:
        """Returns the key under which the file's audit will be stored."""
        if known := self._stock.unchanged(source):
            sha256 = known
            self._done([_seen(sha256, source)])
        else:
            sha256 = self._open(source, content)
        self._step(wait=False)
        while self._is_full():
            self._step(wait=True)
        return sha256

    def drain(self) -> None:
        while self._in_flight:
            self._step(wait=True)

    def _open(self, source: Source, content: ContentReader) -> str:
        try:
            data = content.read(source)
        except UnreadableError as error:
            key = source.key_without_content
            failure = Failure(str(error), may_pass_later=True)
            self._done([_seen(key, source)], audit_of(key, failure))
            return key
        sha256 = hashlib.sha256(data).hexdigest()
        file = _seen(sha256, source)
        if sha256 in self._in_flight:
            self._in_flight[sha256].files.append(file)
        elif self._stock.holds(sha256):
            self._done([file])
        else:
            self._in_flight[sha256] = _InFlight(len(data), [file])
            self._in_flight_bytes += len(data)
            future = self._runner.submit(self._reading.task(data, source.name, sha256))
            future.add_done_callback(lambda done: self._finished.put((sha256, done)))
        return sha256

    def _is_full(self) -> bool:
        workers = self._runner.worker_count
        return (
            len(self._in_flight) >= IN_FLIGHT_FILES_PER_WORKER * workers
            or self._in_flight_bytes >= IN_FLIGHT_MB_PER_WORKER * BYTES_PER_MB * workers
        )

    def _step(self, *, wait: bool) -> None:
        try:
            while True:
                self._collect(*self._finished.get(wait, POLL_SECONDS))
                wait = False
        except queue.Empty:
            pass
        self._journal.commit_if_due()
        self._on_step(self._done_count)
        if self._in_flight:
            self._runner.check()

    def _collect(self, sha256: str, future: Future[Audit | Failure]) -> None:
        size_bytes, files = self._in_flight.pop(sha256)
        self._in_flight_bytes -= size_bytes
        self._done(files, audit_of(sha256, future.result()))
        self._stock.add(sha256)

    def _done(self, files: list[SeenFile], audit: Audit | None = None) -> None:
        self._journal.add(files, audit)
        self._done_count += len(files)
        self.stored_count += len(files) - (audit is not None)


def _seen(sha256: str, source: Source) -> SeenFile:
    place = source.place
    return SeenFile(sha256, *place, source.size_bytes, source.mtime_ns, fcc_id_from_path(*place))
