"""Runs the per-file work in worker processes on this machine."""

from __future__ import annotations

import contextlib
import os
import threading
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from typing import TYPE_CHECKING, NamedTuple, Protocol, TypeVar

from rfaudit.batch.content import ContentReader
from rfaudit.batch.messages import Failure
from rfaudit.batch.settings import Limits
from rfaudit.batch.sources import Source
from rfaudit.batch.supervisor import Worker
from rfaudit.errors import RfauditError
from rfaudit_ingest.limits import UnreadableError

if TYPE_CHECKING:
    from rfaudit.pipeline import ReadOptions
    from rfaudit_warehouse.records import Audit

# A file that is sent ahead lies in the worker's memory, where it counts against the one before.
MAX_BYTES_SENT_AHEAD = 8_000_000

# The parent then tries itself: a name such as /dev/stdin means another file to a worker.
NOT_OPENED = Failure("the worker could not open it", may_pass_later=True)

T = TypeVar("T")


class Task(NamedTuple):
    """One file's work, complete in itself so that it can travel to another machine."""

    audit_content: Callable[[bytes, str, ReadOptions], Audit]
    data: bytes
    name: str
    options: ReadOptions
    limits: Limits
    source: Source | None = None  # in place of `data`, for a runner that opens files


class Runner(Protocol):
    @property
    def worker_count(self) -> int: ...

    @property
    def opens_files(self) -> bool:
        """Whether its workers are to open the parent's files themselves."""

    def submit(self, task: Task) -> Future[Audit | Failure]: ...

    def check(self) -> None:
        """Raises RfauditError if the files in flight can never finish."""

    def close(self) -> None: ...


class WorkerPool:
    """Lends a fit worker to each calling thread, and starts one where none is idle."""

    def __init__(self, ocr_threads: int) -> None:
        self._ocr_threads = ocr_threads
        self._idle: list[Worker] = []
        self._workers: set[Worker] = set()
        self._lock = threading.Lock()
        self._is_closed = False

    def start_spare(self) -> None:
        self._idle.append(self._start())

    def run(self, task: Task) -> Audit | Failure:
        return self.call(task.limits, task.audit_content, task.data, task.name, task.options)

    def call(self, limits: Limits, function: Callable[..., T], *arguments: object) -> T | Failure:
        with self.lend(limits) as worker:
            worker.send(limits, function, *arguments)
            outcome: T | Failure = worker.answer()
        return outcome

    @contextlib.contextmanager
    def lend(self, limits: Limits) -> Iterator[Worker]:
        worker = self._borrow(limits)
        try:
            yield worker
        finally:
            if self._keeps(worker, limits):
                self._idle.append(worker)

    def close(self) -> None:
        with self._lock:
            self._is_closed = True
            for worker in self._workers:
                worker.stop()

    def _borrow(self, limits: Limits) -> Worker:
        while True:
            try:
                worker = self._idle.pop()
            except IndexError:
                return self._start()
            if self._keeps(worker, limits):
                return worker

    def _keeps(self, worker: Worker, limits: Limits) -> bool:
        if not worker.is_busy and worker.is_fit(limits):
            return True
        with self._lock:
            worker.stop()
            self._workers.remove(worker)
        return False

    def _start(self) -> Worker:
        with self._lock:
            if self._is_closed:
                raise RfauditError("The run has ended.")
            worker = Worker(self._ocr_threads)
            self._workers.add(worker)
            return worker


class _Job(NamedTuple):
    task: Task
    future: Future[Audit | Failure]

    def send_to(self, worker: Worker) -> None:
        task = self.task
        if task.source:
            worker.send(task.limits, _audit_file, task)
        else:
            worker.send(task.limits, task.audit_content, task.data, task.name, task.options)


def _audit_file(task: Task) -> Audit | Failure:
    """Runs in a worker."""
    assert task.source
    try:
        data = ContentReader(task.limits).read(task.source)
    except UnreadableError:
        return NOT_OPENED
    return task.audit_content(data, task.name, task.options)


class _Backlog:
    """The jobs that no worker has yet, oldest first."""

    def __init__(self, worker_count: int) -> None:
        # Near the end a job must not wait behind a slow one while another worker has nothing.
        self._reserved_count = 2 * (worker_count - 1)
        self._jobs: deque[_Job] = deque()
        self._changed = threading.Condition()
        self._is_closed = False

    def add(self, job: _Job) -> None:
        with self._changed:
            self._jobs.append(job)
            self._changed.notify()

    def take(self) -> _Job | None:
        """Waits for a job. None once the run has ended."""
        with self._changed:
            self._changed.wait_for(lambda: self._jobs or self._is_closed)
            return None if self._is_closed else self._jobs.popleft()

    def take_ahead(self) -> _Job | None:
        """A job for a worker that is still busy, if one is fit for that."""
        with self._changed:
            is_spare = len(self._jobs) > self._reserved_count
            if is_spare and len(self._jobs[0].task.data) <= MAX_BYTES_SENT_AHEAD:
                return self._jobs.popleft()
            return None

    def close(self) -> None:
        with self._changed:
            self._is_closed = True
            while self._jobs:
                self._jobs.pop().future.cancel()
            self._changed.notify_all()


class LocalRunner:
    """Starts `spare_count` workers at once, so that they load while the warehouse opens."""

    def __init__(self, worker_count: int, spare_count: int) -> None:
        self.worker_count = worker_count
        # With a core to spare, the parent opens files sooner than a worker that has to stop for it.
        self.opens_files = worker_count >= core_count()
        self._pool = WorkerPool(ocr_threads=max(1, core_count() // worker_count))
        self._backlog = _Backlog(worker_count)
        self._threads: list[threading.Thread] = []
        for _ in range(spare_count):
            self._pool.start_spare()

    def submit(self, task: Task) -> Future[Audit | Failure]:
        job = _Job(task, Future())
        self._backlog.add(job)
        if len(self._threads) < self.worker_count:
            thread = threading.Thread(target=self._serve, daemon=True)
            thread.start()
            self._threads.append(thread)
        return job.future

    def check(self) -> None:
        """A local file always finishes: the time limit sees to that."""

    def close(self) -> None:
        self._backlog.close()
        self._pool.close()
        for thread in self._threads:
            thread.join()

    def _serve(self) -> None:
        left_over = None
        while job := left_over or self._backlog.take():
            left_over = self._run_from(job)

    def _run_from(self, job: _Job) -> _Job | None:
        """Runs jobs on one worker, sending each ahead so that it never waits for the parent.

        Returns the job that was sent ahead if the one before it left the worker dead or unfit.
        That job is not to blame, and starts again on another.
        """
        ahead = None
        try:
            with self._pool.lend(job.task.limits) as worker:
                job.send_to(worker)
                while True:
                    if worker.has_calls_left and (ahead := self._backlog.take_ahead()):
                        ahead.send_to(worker)
                    job.future.set_result(worker.answer())
                    if ahead is None or not worker.is_fit(ahead.task.limits):
                        break
                    job, ahead = ahead, None
        except Exception as error:
            job.future.set_exception(error)
        return ahead


def core_count() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
