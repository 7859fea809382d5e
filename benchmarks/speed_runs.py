"""Runs rfaudit, the baseline and the floor as whole processes, and measures them."""

from __future__ import annotations

import contextlib
import hashlib
import itertools
import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import IO, NamedTuple

import psutil

RFAUDIT = "from rfaudit.cli import main; main()"
BASELINE = """
import pathlib, sys, pdfplumber
for path in pathlib.Path(sys.argv[1]).rglob("*.pdf"):
    with pdfplumber.open(path) as pdf:
        for page in pdf.pages:
            page.extract_words()
            page.extract_tables()
            page.close()
"""
FLOOR = """
import pathlib, sys, pypdfium2
for path in pathlib.Path(sys.argv[1]).rglob("*.pdf"):
    pdf = pypdfium2.PdfDocument(path)
    for page in pdf:
        page.get_textpage().get_text_range()
    pdf.close()
"""
MEMORY_SAMPLE_SECONDS = 0.1
# An installed package has its bytecode, and a user's output is buffered.
ENVIRONMENT = {
    name: value
    for name, value in os.environ.items()
    if name not in ("PYTHONDONTWRITEBYTECODE", "PYTHONUNBUFFERED")
} | {"RFAUDIT_OCR_THREADS": "1"}


class Timing(NamedTuple):
    seconds: float
    page_count: int = 0
    parent_mb: float = 0
    worker_mb: float = 0


class Stopwatch:
    """Wall-clock time, or the CPU time of a process and its workers."""

    def __init__(self, *, counts_cpu: bool) -> None:
        self._now = _cpu_seconds_of_children if counts_cpu else time.perf_counter

    def script(self, script: str, folder: Path) -> float:
        return self._run(script, [str(folder)], subprocess.DEVNULL, watch_memory=False).seconds

    def audit(
        self, folder: Path, jobs: int, *, db: str = "new", watch_memory: bool = False
    ) -> Timing:
        options = ["--db", f"{folder.parent / db}.duckdb", "--jobs", str(jobs), "--format", "jsonl"]
        with tempfile.TemporaryFile("w+") as results:
            timing = self._run(RFAUDIT, ["audit", str(folder), *options], results, watch_memory)
            results.seek(0)
            page_count = sum(json.loads(line)["page_count"] for line in results)
        return timing._replace(page_count=page_count)

    def _run(
        self, script: str, arguments: list[str], output: IO[str] | int, watch_memory: bool
    ) -> Timing:
        command = [sys.executable, "-P", "-c", script, *arguments]
        with tempfile.TemporaryFile("w+") as log:
            start = self._now()
            process = subprocess.Popen(command, stdout=output, stderr=log, env=ENVIRONMENT)
            peaks = _peak_memory_mb(process) if watch_memory else (0, 0)
            process.wait()
            seconds = self._now() - start
            if process.returncode:
                log.seek(0)
                sys.exit(f"Not every file was read, so the time is void. {log.read()}")
        return Timing(seconds, 0, *peaks)


@contextlib.contextmanager
def copies(originals: list[Path], count: int) -> Iterator[Path]:
    """A comment after the end of a PDF changes its hash and nothing else."""
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch, "in")
        folder.mkdir()
        for index, original in zip(range(count), itertools.cycle(originals)):
            (folder / f"{index:06}.pdf").write_bytes(original.read_bytes() + b"\n%%%d\n" % index)
        yield folder


@contextlib.contextmanager
def each_once(originals: list[Path]) -> Iterator[Path]:
    """The files in their folders, without any whose content an earlier one has."""
    root = os.path.commonpath([path.resolve().parent.parent for path in originals])
    seen = set()
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch, "in")
        for original in originals:
            data = original.read_bytes()
            if (digest := hashlib.sha256(data).digest()) not in seen:
                seen.add(digest)
                copy = folder / original.resolve().relative_to(root).with_suffix(".pdf")
                copy.parent.mkdir(parents=True, exist_ok=True)
                copy.write_bytes(data)
        yield folder


def stolen_seconds() -> float:
    """CPU time that a virtual machine's host has kept from it. Only Linux tells."""
    return float(getattr(psutil.cpu_times(), "steal", 0))


def _cpu_seconds_of_children() -> float:
    times = os.times()
    return times.children_user + times.children_system


def _peak_memory_mb(process: subprocess.Popen[bytes]) -> tuple[float, float]:
    watched, parent, worker = psutil.Process(process.pid), 0, 0
    while process.poll() is None:
        with contextlib.suppress(psutil.Error):
            parent = max(parent, watched.memory_info().rss)
            worker = max([worker, *(child.memory_info().rss for child in watched.children())])
        time.sleep(MEMORY_SAMPLE_SECONDS)
    return parent / 1e6, worker / 1e6
