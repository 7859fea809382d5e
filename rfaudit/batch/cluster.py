"""Runs the per-file work on a Dask cluster. Bytes go out, results come back, nothing is shared."""

from __future__ import annotations

import functools
import logging
import time
import uuid
import warnings
from concurrent.futures import CancelledError, Future
from typing import TYPE_CHECKING, Any

from rfaudit.batch.messages import Failure
from rfaudit.batch.pool import Task, WorkerPool
from rfaudit.errors import RfauditError

if TYPE_CHECKING:
    from rfaudit_warehouse.records import Audit

CONNECT_SECONDS = 10
# Long enough for a cluster to start, or to replace its last worker.
WORKERLESS_SECONDS = 60
CHECK_INTERVAL_SECONDS = 2


class ClusterRunner:
    opens_files = False

    def __init__(self, address: str) -> None:
        self._address = address
        self._client = _connect(address)
        self._in_flight: set[Any] = set()  # Dask drops a task once nothing refers to its future
        self._is_closed = False
        self._versions = _versions()
        self._checked_at = self._had_workers_at = time.monotonic()
        self.worker_count = max(1, self._thread_count())

    def submit(self, task: Task) -> Future[Audit | Failure]:
        outcome: Future[Audit | Failure] = Future()
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Sending large graph")
            try:
                # A partial keeps Dask from taking the task's tuple apart as a graph.
                call = functools.partial(_run_on_node, task, self._versions)
                remote = self._client.submit(call, key=f"rfaudit-{uuid.uuid4().hex}")
            except Exception as error:
                raise self._lost() from error
        self._in_flight.add(remote)
        remote.add_done_callback(functools.partial(self._settle, outcome))
        return outcome

    def check(self) -> None:
        now = time.monotonic()
        if now - self._checked_at < CHECK_INTERVAL_SECONDS:
            return
        self._checked_at = now
        if count := self._thread_count():
            self.worker_count, self._had_workers_at = count, now
        elif now - self._had_workers_at > WORKERLESS_SECONDS:
            raise RfauditError(
                f"The Dask scheduler at {self._address} has had no worker for "
                f"{WORKERLESS_SECONDS} s. Start one and run the same command again."
            )

    def close(self) -> None:
        self._is_closed = True
        self._client.close()

    def _thread_count(self) -> int:
        try:
            threads = self._client.nthreads(callback_timeout=CONNECT_SECONDS)
        except Exception as error:
            raise self._lost() from error
        return sum(threads.values())

    def _settle(self, outcome: Future[Audit | Failure], remote: Any) -> None:
        from distributed import KilledWorker

        try:
            outcome.set_result(self._result_of(remote))
        except KilledWorker:
            outcome.set_result(Failure("every Dask worker that took it died", may_pass_later=True))
        except (CancelledError, OSError):
            outcome.set_exception(self._lost())
        except Exception as error:
            outcome.set_exception(
                RfauditError(
                    f"The Dask cluster cannot run rfaudit ({error}). "
                    "Install the same version on the scheduler and on every worker."
                )
            )
        self._in_flight.discard(remote)

    def _result_of(self, remote: Any) -> Any:
        """Waits in short spells: a wait on a client that closes would keep Python from exiting."""
        while not self._is_closed:
            try:
                return remote.result(timeout=CONNECT_SECONDS)
            except TimeoutError:
                if remote.status == "error":  # the task's own
                    raise
        raise CancelledError

    def _lost(self) -> RfauditError:
        return RfauditError(
            f"Lost the Dask scheduler at {self._address}. "
            "What was read is stored; run the same command again."
        )


def _connect(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError as error:
        raise RfauditError(
            "--scheduler needs Dask: install rfaudit with its extra, pip install '.[cluster]'"
        ) from error
    # Its client logs a traceback for each failure that is reported here in one line.
    for name in ("distributed", "distributed.client"):  # Dask gives each a level of its own
        logging.getLogger(name).setLevel(logging.CRITICAL)
    try:
        return Client(address, timeout=CONNECT_SECONDS, set_as_default=False)  # type: ignore[no-untyped-call]
    except OSError as error:
        raise RfauditError(f"No Dask scheduler answers at {address}.") from error
    except (ValueError, TypeError, ImportError) as error:
        raise RfauditError(f"Cannot use the Dask scheduler at {address}: {error}") from error


def _run_on_node(task: Task, client_versions: str) -> Audit | Failure:
    """Each Dask thread drives a worker process, so limits hold and no file takes a node down."""
    if _versions() != client_versions:
        raise RfauditError(f"a worker has {_versions()}, this machine has {client_versions}")
    return _node_pool().run(task)


@functools.cache
def _node_pool() -> WorkerPool:
    return WorkerPool(ocr_threads=1)


def _versions() -> str:
    from rfaudit_checks.assess import RULES_VERSION
    from rfaudit_ingest.version import READER_VERSION

    return f"reader version {READER_VERSION} and rules version {RULES_VERSION}"
