import os
import signal
import subprocess
from pathlib import Path

import psutil
import pytest

from tests.batch.bench import contents, posix_only, wait_until

pytestmark = posix_only

COMMAND = ("audit", "in", "--jobs", "2", "--format", "jsonl")


def is_gone(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def assert_resumes(bench):
    """What is stored is whole and not read again, and the end is that of an unbroken run."""
    partial = contents(bench.db)
    bench.take_names_read()
    resumed = bench.invoke(*COMMAND)
    assert len(bench.take_names_read()) == len(resumed.stdout.splitlines()) - len(
        partial["exhibits"]
    )
    whole = contents(bench.db)
    stored = {row[0] for row in partial["exhibits"]}
    assert 0 < len(stored) < len(whole["exhibits"])
    assert partial == {name: [r for r in rows if r[0] in stored] for name, rows in whole.items()}
    bench.db = bench.root / "unbroken.duckdb"
    assert bench.invoke(*COMMAND).stdout == resumed.stdout
    assert contents(bench.db) == whole


@pytest.mark.parametrize("stop", ["SIGINT", "SIGKILL"])
def test_a_stopped_run_leaves_no_worker_and_resumes(bench, stop):
    for index in range(10):
        bench.add(f"a{index}.pdf", f"wrong {index}")
        bench.add(f"b{index}.pdf", f"wait {index}")
    run = bench.start(*COMMAND, start_new_session=True)
    wait_until(lambda: len(bench.reads()) == 12)
    wait_until((bench.root / "committed").exists)
    os.killpg(run.pid, signal.Signals[stop])
    _, errors = run.communicate()
    wait_until(lambda: all(is_gone(pid) for pid, *_ in bench.reads()))
    if stop == "SIGINT":
        assert run.returncode == 130
        assert errors == "Interrupted. What was read is stored; the same command does the rest.\n"
    bench.release_waiting_files()
    assert_resumes(bench)


def test_a_full_disk_stops_the_run_with_one_line_and_it_resumes(bench):
    import resource

    for index in range(160):
        bench.add(f"{index}.pdf", f"ok {index}")
    room_bytes = 300_000
    run = bench.start(
        *COMMAND, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (room_bytes,) * 2)
    )
    _, errors = run.communicate()
    assert run.returncode == 2
    [line] = errors.splitlines()
    assert "disk is full" in line
    assert_resumes(bench)


@pytest.mark.parametrize("form", ["table", "jsonl"])
def test_a_closed_pipe_is_quiet_and_keeps_the_exit_code(bench, form):
    for index in range(30):
        bench.add(f"{index}.pdf")
    run = bench.start("audit", "in", "--format", form)
    run.stdout.close()
    assert (run.stderr.read(), run.wait()) == ("", 0)


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")
def test_results_that_cannot_be_written_are_an_error(bench):
    bench.add("a.pdf")
    with Path("/dev/full").open("w") as full:
        run = bench.start(*COMMAND, stdout=full, stderr=subprocess.PIPE)
    [line] = run.communicate()[1].splitlines()
    assert "No space left" in line
    assert run.returncode == 2
