"""Takes each input in turn: skips it, or sends it to a worker and journals the answer."""

from __future__ import annotations

import hashlib
import math
from collections import deque
from collections.abc import Callable
from concurrent.futures import Future
from typing import NamedTuple

from rfaudit.batch.arrivals import Arrivals
from rfaudit.batch.content import ContentReader, Fingerprint, fingerprint_of
from rfaudit.batch.folder_ids import fcc_id_from_path
from rfaudit.batch.journal import Journal
from rfaudit.batch.messages import Failure
from rfaudit.batch.pool import NOT_OPENED, Runner, Task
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
POLL_SECONDS = 0.2
AWAITED_SHARE = 0.3  # of the files in flight; the rest keep the workers busy

_Name = str | Fingerprint  # of a content: its hash, or its fingerprint until that is known


class _Input(NamedTuple):
    position: int
    source: Source
    content: ContentReader


class _InFlight(NamedTuple):
    size_bytes: int
    inputs: list[_Input]  # every one found so far with this name; the first is being read


class Intake:
    """`on_step` hears how many files are done, several times a second; it may raise to stop.

    A file whose fingerprint is new cannot be a copy of another, so its worker may open and hash it.
    A parent that shares the cores with the workers then has much less to do.
    """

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
        self._in_flight: dict[_Name, _InFlight] = {}
        self._in_flight_bytes = 0
        self._finished: Arrivals[tuple[_Name, Future[Audit | Failure]]] = Arrivals()
        self._unopened: deque[_Input] = deque()
        # The warehouse keeps no fingerprints, so any file may be a copy of what it holds.
        self._sends_paths = runner.opens_files and stock.is_empty
        self._fingerprints: set[Fingerprint] = set()
        self._done_count = 0
        self.stored_count = 0  # files that needed no reading
        self.keys: list[str] = []  # of each source's audit in the warehouse, after `drain`

    def take(self, source: Source, content: ContentReader) -> None:
        taken = _Input(len(self.keys), source, content)
        self.keys.append("")
        if known := self._stock.unchanged(source):
            self._done(known, [taken])
            self._step(wait=False)
        else:
            self._unopened.append(taken)
        self._work_while(self._is_full)

    def drain(self) -> None:
        self._work_while(lambda: bool(self._in_flight))

    def _work_while(self, must_wait: Callable[[], bool]) -> None:
        while self._unopened or must_wait():
            has_room = bool(self._unopened) and not self._is_full()
            if has_room:
                self._open(self._unopened.popleft())
            self._step(wait=not has_room)

    def _open(self, taken: _Input) -> None:
        fingerprint = taken.content.fingerprint(taken.source) if self._sends_paths else None
        if fingerprint is not None and fingerprint not in self._fingerprints:
            self._fingerprints.add(fingerprint)
            self._submit(fingerprint, taken, self._reading.file_task(taken.source))
        elif fingerprint is not None and fingerprint in self._in_flight:
            self._in_flight[fingerprint].inputs.append(taken)
        elif (data := self._read(taken)) is not None:
            self._route(taken, data)

    def _read(self, taken: _Input) -> bytes | None:
        """None where the file cannot be opened, which is then its result."""
        try:
            return taken.content.read(taken.source)
        except UnreadableError as error:
            key = taken.source.key_without_content
            self._done(key, [taken], audit_of(key, Failure(str(error), may_pass_later=True)))
            return None

    def _route(self, taken: _Input, data: bytes) -> None:
        sha256, fingerprint = hashlib.sha256(data).hexdigest(), fingerprint_of(data)
        if self._sends_paths:
            self._fingerprints.add(fingerprint)
        if earlier := self._in_flight.get(sha256) or self._in_flight.get(fingerprint):
            earlier.inputs.append(taken)
        elif self._stock.holds(sha256):
            self._done(sha256, [taken])
        else:
            self._submit(sha256, taken, self._reading.task(data, taken.source.name, sha256))

    def _submit(self, name: _Name, taken: _Input, task: Task) -> None:
        self._in_flight[name] = _InFlight(len(task.data), [taken])
        self._in_flight_bytes += len(task.data)
        self._runner.submit(task).add_done_callback(lambda done: self._finished.put((name, done)))

    def _is_full(self) -> bool:
        workers = self._runner.worker_count
        return (
            len(self._in_flight) >= IN_FLIGHT_FILES_PER_WORKER * workers
            or self._in_flight_bytes >= IN_FLIGHT_MB_PER_WORKER * BYTES_PER_MB * workers
        )

    def _step(self, *, wait: bool) -> None:
        awaited_count = math.ceil(AWAITED_SHARE * len(self._in_flight)) if wait else 0
        for name, future in self._finished.take_all(awaited_count, POLL_SECONDS):
            self._collect(name, future)
        self._journal.commit_if_due()
        self._on_step(self._done_count)
        if self._in_flight:
            self._runner.check()

    def _collect(self, name: _Name, future: Future[Audit | Failure]) -> None:
        size_bytes, inputs = self._in_flight.pop(name)
        self._in_flight_bytes -= size_bytes
        outcome = future.result()
        if outcome == NOT_OPENED:
            self._unopened += inputs
            return
        if isinstance(name, str):
            sha256: str | None = name
        else:
            self._unopened += inputs[1:]  # their hashes tell whether they are copies
            inputs = inputs[:1]
            sha256 = outcome.sha256 if isinstance(outcome, Audit) else self._hash(inputs[0])
        if sha256:
            self._done(sha256, inputs, audit_of(sha256, outcome))
            self._stock.add(sha256)

    def _hash(self, taken: _Input) -> str | None:
        data = self._read(taken)
        return None if data is None else hashlib.sha256(data).hexdigest()

    def _done(self, key: str, inputs: list[_Input], audit: Audit | None = None) -> None:
        for taken in inputs:
            self.keys[taken.position] = key
        self._journal.add([_seen(key, taken.source) for taken in inputs], audit)
        self._done_count += len(inputs)
        self.stored_count += len(inputs) - (audit is not None)


def _seen(sha256: str, source: Source) -> SeenFile:
    place = source.place
    return SeenFile(sha256, *place, source.size_bytes, source.mtime_ns, fcc_id_from_path(*place))
