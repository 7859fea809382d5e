import json
import os
import socket
import subprocess
import sys
from concurrent.futures import Future, ThreadPoolExecutor
from unittest.mock import Mock

import pytest

from rfaudit.batch import cluster
from rfaudit.errors import RfauditError
from tests.batch.bench import ENVIRONMENT, contents, posix_only, wait_until

pytest.importorskip("distributed")

LOOPBACK = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")
# Dask would otherwise look up its own address by the route to a public host.
DASK = (
    "import distributed.utils; distributed.utils._get_ip = lambda *_, **__: '127.0.0.1';"
    "from dask.__main__ import main; main()"
)


class Cluster:
    def __init__(self, folder):
        self.folder, self.processes = folder, {}

    def start_scheduler(self):
        announcement = self.folder / "scheduler.json"
        self.scheduler = self._start("scheduler", "--port", "0", "--scheduler-file", announcement)
        wait_until(lambda: announcement.exists() and announcement.read_text().endswith("}"))
        self.address = json.loads(announcement.read_text())["address"]

    def add_worker(self):
        self._start("worker", self.address, "--nthreads", "1", "--no-nanny")

    def _start(self, *arguments):
        process = subprocess.Popen(
            [sys.executable, "-c", DASK, *arguments, *LOOPBACK],
            cwd=self.folder,
            env={**os.environ, **ENVIRONMENT, "DASK_TEMPORARY_DIRECTORY": str(self.folder)},
            stderr=subprocess.DEVNULL,
        )
        self.processes[process.pid] = process
        return process


@pytest.fixture
def dask(bench):
    (bench.root / "dask").mkdir()
    running = Cluster(bench.root / "dask")
    try:
        running.start_scheduler()
        yield running
    finally:
        bench.release_waiting_files()
        for process in running.processes.values():
            process.kill()
            process.wait()


@posix_only
def test_a_cluster_that_loses_a_worker_gives_the_warehouse_of_a_local_run(bench, dask, monkeypatch):
    dask.add_worker()
    dask.add_worker()
    for behaviour in ("ok", "wrong", "gap", "wait"):
        for index in range(4):
            bench.add(f"{behaviour}{index}.pdf", f"{behaviour} {index}")
    for behaviour in ("segfault", "hog", "raise"):
        bench.add(f"{behaviour}.pdf", behaviour)
    with ThreadPoolExecutor(1) as background:
        run = background.submit(bench.audit, scheduler=dask.address, max_memory_mb=200)
        try:
            _, node, name = wait_until(lambda: [r for r in bench.reads() if "wait" in r[2]])[0]
            dask.processes[node].kill()
            dask.processes[node].wait()
        finally:
            bench.release_waiting_files()
        results = run.result()
    assert {parent for _, parent, read in bench.reads() if read == name} - {node}
    assert "--max-memory-mb" in results["hog.pdf"].reason
    assert results == bench.audit(db=bench.root / "local.duckdb", max_memory_mb=200)
    assert contents(bench.db) == contents(bench.root / "local.duckdb")

    monkeypatch.setattr("rfaudit_ingest.version.READER_VERSION", 10_000)
    with pytest.raises(RfauditError, match="this machine has reader version 10000"):
        bench.audit(scheduler=dask.address)


def test_a_cluster_without_workers_or_scheduler_ends_the_run(bench, dask, monkeypatch):
    bench.add("a.pdf")
    monkeypatch.setattr(cluster, "CHECK_INTERVAL_SECONDS", 0.1)
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 4)
    monkeypatch.setattr(cluster, "WORKERLESS_SECONDS", 0.2)
    with pytest.raises(RfauditError, match="has had no worker"):
        bench.audit(scheduler=dask.address)
    monkeypatch.setattr(cluster.ClusterRunner, "check", lambda runner: dask.scheduler.kill())
    with pytest.raises(RfauditError, match="Lost the Dask scheduler"):
        bench.audit(scheduler=dask.address)


def test_a_lost_scheduler_is_one_line(bench, dask):
    dask.add_worker()
    for index in range(30):
        bench.add(f"{index}.pdf", f"wait {index}")
    with bench.start("audit", "in", "--scheduler", dask.address) as audit:
        wait_until(bench.reads)
        dask.scheduler.kill()
        (line,) = audit.communicate()[1].splitlines()
    assert audit.returncode == 2 and "Lost the Dask scheduler" in line


def test_a_result_is_awaited_only_while_the_client_is_open(dask):
    runner, timeouts = cluster.ClusterRunner(dask.address), []

    def stalled(timeout=None):
        timeouts.append(timeout)
        if len(timeouts) == 2:
            runner.close()
        raise TimeoutError

    outcome = Future()
    runner._settle(outcome, Mock(result=stalled, status="finished"))
    assert timeouts == [cluster.CONNECT_SECONDS] * 2
    assert isinstance(outcome.exception(), RfauditError)


def test_a_scheduler_that_does_not_answer_is_named(bench, monkeypatch):
    bench.add("a.pdf")
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.3)
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{silent.getsockname()[1]}"
        with pytest.raises(RfauditError, match=f"No Dask scheduler answers at {address}"):
            bench.audit(scheduler=address)
        monkeypatch.setitem(sys.modules, "distributed", None)
        with pytest.raises(RfauditError, match=r"needs Dask.*\[cluster\]"):
            bench.audit(scheduler=address)
