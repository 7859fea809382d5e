"""Time `rfaudit audit`, whole process, beside the pdfplumber baseline and the pdfium floor.

    python benchmarks/speed.py --exhibits short/ --reports long/ --scans scans/ --rows exhibits jobs

Every row works on distinct copies of the PDFs given, so nothing is skipped as a duplicate.
"""

from __future__ import annotations

import argparse
import contextlib
import itertools
import json
import math
import os
import platform
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

import psutil

CORPUS = Path(__file__).parents[1] / "tests" / "corpus"
RFAUDIT = "from rfaudit.cli import main; main()"
BASELINE = """
import pathlib, sys, pdfplumber
for path in pathlib.Path(sys.argv[1]).glob("*.pdf"):
    with pdfplumber.open(path) as pdf:
        for page in pdf.pages:
            page.extract_words()
            page.extract_tables()
            page.close()
"""
FLOOR = """
import pathlib, sys, pypdfium2
for path in pathlib.Path(sys.argv[1]).glob("*.pdf"):
    pdf = pypdfium2.PdfDocument(path)
    for page in pdf:
        page.get_textpage().get_text_range()
    pdf.close()
"""
MEMORY_SAMPLE_SECONDS = 0.25
SINGLE_FILES = 9


class Timing(NamedTuple):
    seconds: float
    page_count: int = 0
    parent_mb: float = 0
    worker_mb: float = 0


Line = tuple[str, str, str]  # the work, what was measured, the goal


def pdfs(paths: list[Path]) -> list[Path]:
    found = (sorted(path.rglob("*")) if path.is_dir() else [path] for path in paths)
    return [path for path in itertools.chain(*found) if path.suffix.lower() == ".pdf"]


@contextlib.contextmanager
def copies(originals: list[Path], count: int) -> Iterator[Path]:
    """A comment after the end of a PDF changes its hash and nothing else."""
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch, "in")
        folder.mkdir()
        for index, original in zip(range(count), itertools.cycle(originals)):
            (folder / f"{index:06}.pdf").write_bytes(original.read_bytes() + b"\n%%%d\n" % index)
        yield folder


def whole_rounds(originals: list[Path], count: int) -> int:
    """At least `count`, with each original equally often."""
    return math.ceil(count / len(originals)) * len(originals)


def script_seconds(script: str, folder: Path) -> float:
    start = time.perf_counter()
    subprocess.run([sys.executable, "-c", script, folder], check=True, stderr=subprocess.DEVNULL)
    return time.perf_counter() - start


def audit(folder: Path, jobs: int, *, db: str = "new", watch_memory: bool = False) -> Timing:
    output = folder.with_name("results.jsonl")
    options = ["--db", f"{folder.parent / db}.duckdb", "--jobs", str(jobs), "--format", "jsonl"]
    with output.open("w") as results, tempfile.TemporaryFile("w+") as log:
        start = time.perf_counter()
        command = [sys.executable, "-c", RFAUDIT, "audit", str(folder), *options]
        process = psutil.Popen(command, stdout=results, stderr=log)
        peaks = peak_memory_mb(process) if watch_memory else (0, 0)
        process.communicate()
        seconds = time.perf_counter() - start
        log.seek(0)
        if process.returncode:
            sys.exit(f"rfaudit did not read every file, so the time is void. {log.read()}")
    with output.open() as results:
        return Timing(seconds, sum(json.loads(line)["page_count"] for line in results), *peaks)


def peak_memory_mb(process: psutil.Popen) -> tuple[float, float]:
    parent = worker = 0
    while process.poll() is None:
        with contextlib.suppress(psutil.Error):
            parent = max(parent, process.memory_info().rss)
            worker = max([worker, *(child.memory_info().rss for child in process.children())])
        time.sleep(MEMORY_SAMPLE_SECONDS)
    return parent / 1e6, worker / 1e6


def side_by_side(originals: list[Path], count: int, goals: tuple[str, str]) -> Iterator[Line]:
    count = whole_rounds(originals, count)
    with copies(originals, count) as folder:
        ours = audit(folder, jobs=1)
        floor, baseline = script_seconds(FLOOR, folder), script_seconds(BASELINE, folder)
    seconds = ours.seconds
    pace = f"{seconds:.2f} s, {1000 * seconds / ours.page_count:.1f} ms a page"
    yield f"{count} files, {ours.page_count} pages, one job", pace, ""
    yield "  pdfplumber baseline", f"{baseline:.2f} s: {baseline / seconds:.1f}x as fast", goals[0]
    yield "  pdfium floor", f"{floor:.2f} s: {seconds / floor:.2f}x its time", goals[1]


def exhibits(options: argparse.Namespace) -> Iterator[Line]:
    return side_by_side(options.exhibits, options.files, ("at least 15x", "aim for 3x"))


def reports(options: argparse.Namespace) -> Iterator[Line]:
    return side_by_side(options.reports, options.report_files, ("at least 50x", "aim for 1.5x"))


def jobs(options: argparse.Namespace) -> Iterator[Line]:
    with copies(options.exhibits, options.batch_files) as folder:
        one, two = (audit(folder, count, db=str(count)).seconds for count in (1, 2))
    measured = f"{one:.2f} s, then {two:.2f} s: {one / two:.2f}x"
    yield f"{options.batch_files} files, one job, then two", measured, "at least 1.7x"


def rerun(options: argparse.Namespace) -> Iterator[Line]:
    with copies(options.exhibits, options.batch_files) as folder:
        first, second = (audit(folder, jobs=1).seconds for _ in range(2))
    measured = f"{first:.2f} s, then {second:.2f} s: {first / second:.1f}x"
    yield f"{options.batch_files} files, one job, then unchanged", measured, "at least 20x"


def single(options: argparse.Namespace) -> Iterator[Line]:
    times = []
    for original in options.exhibits[:SINGLE_FILES]:
        with copies([original], 1) as folder:
            times.append(audit(folder, jobs=1).seconds)
    measured = f"median {statistics.median(times):.2f} s, longest {max(times):.2f} s"
    yield f"one file into a new warehouse, {len(times)} times", measured, "aim for under 1 s"


def scans(options: argparse.Namespace) -> Iterator[Line]:
    with copies(options.scans, len(options.scans)) as folder:
        run = audit(folder, jobs=1, watch_memory=True)
    measured = f"{run.seconds / run.page_count:.1f} s a page, worker {run.worker_mb:.0f} MB"
    yield f"{len(options.scans)} files, {run.page_count} pages, one job", measured, ""


def scale(options: argparse.Namespace) -> Iterator[Line]:
    for count in options.scale_files:
        with copies(options.exhibits, count) as folder:
            run = audit(folder, jobs=2, watch_memory=True)
        measured = (
            f"{1000 * run.seconds / count:.1f} ms a file, "
            f"parent {run.parent_mb:.0f} MB, worker {run.worker_mb:.0f} MB"
        )
        yield f"{count} files, two jobs", measured, "linear, flat, under 500 MB"


ROWS: dict[str, Callable[[argparse.Namespace], Iterator[Line]]] = {
    row.__name__: row for row in (exhibits, reports, jobs, rerun, single, scans, scale)
}


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    add = parser.add_argument
    add("--rows", nargs="+", choices=ROWS, default=list(ROWS))
    add("--exhibits", nargs="+", type=Path, default=[CORPUS / "reworded"], help="short, with text")
    add("--reports", nargs="+", type=Path, default=[], help="long test reports")
    add("--scans", nargs="+", type=Path, default=sorted(CORPUS.glob("constructed/*-scan.pdf")))
    add("--files", type=int, default=200, help="copies for the row `exhibits`")
    add("--report-files", type=int, default=6, help="copies for the row `reports`")
    add("--batch-files", type=int, default=1_000, help="copies for the rows `jobs` and `rerun`")
    add("--scale-files", nargs="+", type=int, default=[1_000, 10_000])
    options = parser.parse_args()
    for kind in ("exhibits", "reports", "scans"):
        paths = getattr(options, kind)
        if missing := [path for path in paths if not path.is_dir() and not path.is_file()]:
            parser.error(f"no such file or folder: {missing[0]}")
        setattr(options, kind, pdfs(paths))
    return options


def main() -> None:
    options = parse_options()
    print(f"{platform.platform()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    for name in options.rows:
        kind = name if name in ("reports", "scans") else "exhibits"
        if not getattr(options, kind):
            print(f"{name:9}not measured: name some PDFs with --{kind}")
            continue
        for work, measured, goal in ROWS[name](options):
            print(f"{name:9}{work:42}{measured:48}{goal}".rstrip(), flush=True)


if __name__ == "__main__":
    main()
