import os
import subprocess
import sys

import pytest

from rfaudit.batch import intake, supervisor
from rfaudit.batch.pool import LocalRunner, WorkerPool
from rfaudit.batch.settings import Limits
from rfaudit.errors import RfauditError
from tests.batch import scripted
from tests.batch.bench import posix_only


@posix_only
def test_each_kind_of_failure_costs_one_file(bench):
    causes = {
        "segfault": "crashed (SIGSEGV)",
        "killed": "killed (SIGKILL)",
        "overrun": "raise the limit with --max-seconds",
        "hog": "over 200 MB of memory; raise the limit with --max-memory-mb",
        "raise": "KeyError: 'no such role'",
    }
    for behaviour in causes:
        bench.add(f"{behaviour}.pdf", behaviour)
        bench.add(f"{behaviour}_next.pdf", f"noisy {behaviour}")
    results = bench.audit(jobs=2, max_memory_mb=200)
    for behaviour, cause in causes.items():
        assert results[f"{behaviour}.pdf"].status == "unreadable"
        assert cause in results[f"{behaviour}.pdf"].reason
        assert results[f"{behaviour}_next.pdf"].status == "consistent"


def test_a_hang_in_native_code_costs_one_file(bench):
    bench.add("a.pdf", "spin")
    bench.add("b.pdf")
    results = bench.audit(max_seconds=2)
    assert results["a.pdf"].reason == "not read within 2 s; raise the limit with --max-seconds"
    assert results["b.pdf"].status == "consistent"


def test_a_timer_ends_with_its_call():
    script = (
        "import time; from rfaudit.batch.deadline import exit_after\n"
        "with exit_after(0.5): pass\n"
        "time.sleep(0.6)"
    )
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0


def test_workers_are_recycled(bench, monkeypatch):
    monkeypatch.setattr(supervisor, "RECYCLE_AFTER_CALLS", 2)
    for index in range(5):
        bench.add(f"{index}.pdf")
    bench.audit()
    assert len({pid for pid, *_ in bench.reads()}) == 3


def test_files_in_flight_are_bounded(bench, monkeypatch):
    futures, waiting, submit = [], [], LocalRunner.submit

    def counted(runner, task):
        futures.append(submit(runner, task))
        waiting.append(sum(not future.done() for future in futures))
        if len(futures) == 3:
            bench.release_waiting_files()
        return futures[-1]

    monkeypatch.setattr(LocalRunner, "submit", counted)
    monkeypatch.setattr(intake, "IN_FLIGHT_FILES_PER_WORKER", 3)
    for index in range(12):
        bench.add(f"{index}.pdf", f"wait {index}")
    assert len(bench.audit()) == 12
    assert max(waiting) == 3


def test_no_more_workers_than_files_and_none_for_stored_ones(bench, monkeypatch):
    started, start = [], supervisor._start_process
    monkeypatch.setattr("rfaudit.batch.pool.core_count", lambda: 8)
    monkeypatch.setattr(supervisor, "_start_process", lambda n: started.append(n) or start(n))
    bench.add("a.pdf")
    bench.add("b.pdf")
    bench.audit(jobs=8)
    bench.audit(jobs=8)
    assert started == [4, 4]


def test_a_worker_is_light_and_knows_its_share_of_cores(monkeypatch):
    monkeypatch.delenv("RFAUDIT_OCR_THREADS", raising=False)
    pool = WorkerPool(ocr_threads=3)
    try:
        modules = pool.call(Limits(), eval, "set(__import__('sys').modules)")
        assert pool.call(Limits(), os.getenv, "RFAUDIT_OCR_THREADS") == "3"
    finally:
        pool.close()
    assert "rfaudit_ingest.reader" in modules
    assert not modules & {"typer", "duckdb", "pandas", "camelot", "onnxruntime"}


def test_a_broken_installation_stops_the_run_and_blames_no_file(bench, monkeypatch):
    monkeypatch.setattr(supervisor, "PRELOADS", ("not_installed",))
    bench.add("a.pdf")
    with pytest.raises(RfauditError, match=r"Cannot start a worker.*not_installed"):
        bench.audit()
    assert bench.fetch("SELECT count(*) FROM exhibits") == [(0,)]


def test_a_script_needs_no_main_guard(bench):
    bench.add("a.pdf")
    (bench.root / "script.py").write_text(
        "from pathlib import Path\n"
        "from rfaudit.batch.run import audit_paths\n"
        "print('started')\n"
        "print(*(result.status for result in audit_paths(['in'], Path('w.duckdb'))))\n"
    )
    run = subprocess.run([sys.executable, "script.py"], capture_output=True, text=True, check=True)
    assert (run.stdout.split(), run.stderr) == (["started", "unreadable"], "")


def test_waiting_behind_another_file_is_not_counted_as_reading(bench):
    for index in range(4):
        bench.add(f"{index}.pdf", f"slow {index}")
    results = bench.audit(max_seconds=1.9 * scripted.SLOW_SECONDS)
    assert {result.status for result in results.values()} == {"consistent"}


@posix_only
@pytest.mark.parametrize("behaviour", ["segfault", "killed", "hog", "spin"])
def test_a_file_sent_ahead_neither_gives_nor_takes_the_blame(bench, behaviour):
    for name in "abde":
        bench.add(f"{name}.pdf")
    bench.add("c.pdf", behaviour)
    results = bench.audit(max_memory_mb=200, max_seconds=2)
    assert [name for name, result in results.items() if result.status != "consistent"] == ["c.pdf"]


def test_a_file_sent_ahead_does_not_pay_for_memory_left_by_the_one_before(bench):
    bench.add("a.pdf", "leak a")
    bench.add("b.pdf", "leak b")
    results = bench.audit(max_memory_mb=200)
    assert {result.status for result in results.values()} == {"consistent"}
