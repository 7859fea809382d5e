"""Runs the per-file work in worker processes on this machine."""

from __future__ import annotations

import os
import threading
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from typing import TYPE_CHECKING, NamedTuple, Protocol, TypeVar

from rfaudit.batch.messages import Failure
from rfaudit.batch.settings import Limits
from rfaudit.batch.supervisor import Worker
from rfaudit.errors import RfauditError

if TYPE_CHECKING:
    from rfaudit.pipeline import ReadOptions
    from rfaudit_warehouse.records import Audit

T = TypeVar("T")


class Task(NamedTuple):
    """One file's work, complete in itself so that it can travel to another machine."""

    audit_content: Callable[[bytes, str, ReadOptions], Audit]
    data: bytes
    name: str
    options: ReadOptions
    limits: Limits


class Runner(Protocol):
    @property
    def worker_count(self) -> int: ...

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
        worker = self._borrow(limits)
        try:
            return worker.call(limits, function, *arguments)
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
        if worker.is_fit(limits):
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


class LocalRunner:
    """Starts `spare_count` workers at once, so that they load while the warehouse opens."""

    def __init__(self, worker_count: int, spare_count: int) -> None:
        self.worker_count = worker_count
        self._pool = WorkerPool(ocr_threads=max(1, core_count() // worker_count))
        self._threads = ThreadPoolExecutor(worker_count)
        for _ in range(spare_count):
            self._pool.start_spare()

    def submit(self, task: Task) -> Future[Audit | Failure]:
        return self._threads.submit(self._pool.run, task)

    def check(self) -> None:
        """A local file always finishes: the time limit sees to that."""

    def close(self) -> None:
        self._threads.shutdown(wait=False, cancel_futures=True)
        self._pool.close()
        self._threads.shutdown()


def core_count() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
