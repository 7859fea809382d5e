"""Time `rfaudit audit`, whole process, beside the pdfplumber baseline and the pdfium floor.

    python benchmarks/speed.py filings/ --rows filings

Prints the table of docs/performance.md, which describes the method.
"""

from __future__ import annotations

import argparse
import math
import os
import platform
import statistics
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

from speed_runs import BASELINE, FLOOR, Stopwatch, copies, each_once, stolen_seconds

ROOT = Path(__file__).resolve().parents[1]
CORPUS = ROOT / "tests" / "corpus"
SINGLE_RUNS = 9


class Line(NamedTuple):
    work: str
    measured: str
    goal: str = ""


def filings(options: argparse.Namespace, watch: Stopwatch) -> Iterator[Line]:
    ours, baseline, floor, worker_mb = [], [], [], 0.0
    with each_once(options.filings) as folder:
        count = len(pdfs([folder]))
        for repeat in range(options.repeats):
            baseline.append(watch.script(BASELINE, folder))
            run = watch.audit(folder, jobs=1, db=f"one-{repeat}", watch_memory=True)
            ours.append(run.seconds)
            worker_mb = max(worker_mb, run.worker_mb)
            floor.append(watch.script(FLOOR, folder))
    yield pace(f"Whole filings: {count:,} files", ours, run.page_count)
    yield against_baseline(ours, baseline, "at least 8x, aim for 20x")
    yield against_floor(ours, floor, "")
    yield Line("largest worker", f"{worker_mb:,.0f} MB", "under 1 GB")


def exhibits(options: argparse.Namespace, watch: Stopwatch) -> Iterator[Line]:
    rounds = math.ceil(options.files / len(options.exhibits))
    count = rounds * len(options.exhibits)
    ours, baseline, floor, paired, second = [], [], [], [], []
    with copies(options.exhibits, count) as folder:
        for repeat in range(options.repeats):
            baseline.append(
                baseline_seconds(options.exhibits, rounds, options.baseline_rounds, watch)
            )
            first = watch.audit(folder, jobs=1, db=f"one-{repeat}")
            ours.append(first.seconds)
            second.append(watch.audit(folder, jobs=1, db=f"one-{repeat}").seconds)
            paired.append(watch.audit(folder, jobs=2, db=f"two-{repeat}").seconds)
            floor.append(watch.script(FLOOR, folder))
    yield pace(f"Text-layer exhibits: {count:,} files", ours, first.page_count)
    yield against_baseline(ours, baseline, "at least 15x")
    yield against_floor(ours, floor, "aim for 3x")
    yield Line("with `--jobs 2`", times_as_fast(paired, ours), "at least 1.7x")
    yield Line("a second run, unchanged", times_as_fast(second, ours), "at least 20x")


def reports(options: argparse.Namespace, watch: Stopwatch) -> Iterator[Line]:
    rounds = math.ceil(options.report_files / len(options.reports))
    count = rounds * len(options.reports)
    ours, baseline, floor = [], [], []
    with copies(options.reports, count) as folder:
        for repeat in range(options.repeats):
            baseline.append(
                baseline_seconds(options.reports, rounds, options.baseline_rounds, watch)
            )
            run = watch.audit(folder, jobs=1, db=f"one-{repeat}")
            ours.append(run.seconds)
            floor.append(watch.script(FLOOR, folder))
    yield pace(f"Long test reports: {count:,} files", ours, run.page_count)
    yield against_baseline(ours, baseline, "at least 50x")
    yield against_floor(ours, floor, "aim for 1.5x")


def single(options: argparse.Namespace, watch: Stopwatch) -> Iterator[Line]:
    times = []
    for index in range(SINGLE_RUNS):
        with copies([options.exhibits[index % len(options.exhibits)]], 1) as folder:
            times.append(watch.audit(folder, jobs=1).seconds)
    measured = f"median {statistics.median(times):.2f} s, longest {max(times):.2f} s"
    yield Line(f"One exhibit into a new warehouse, {SINGLE_RUNS} runs", measured, "aim for 1 s")


def scans(options: argparse.Namespace, watch: Stopwatch) -> Iterator[Line]:
    with copies(options.scans, len(options.scans)) as folder:
        run = watch.audit(folder, jobs=1, watch_memory=True)
    measured = f"{run.seconds / run.page_count:.1f} s a page; worker {run.worker_mb:,.0f} MB"
    yield Line(f"Scans: {len(options.scans)} files, {run.page_count} pages", measured)


def scale(options: argparse.Namespace, watch: Stopwatch) -> Iterator[Line]:
    for count in options.scale_files:
        with copies(options.small, count) as folder:
            run = watch.audit(folder, jobs=2, watch_memory=True)
        measured = (
            f"{1000 * run.seconds / count:.1f} ms a file; "
            f"parent {run.parent_mb:.0f} MB, worker {run.worker_mb:.0f} MB"
        )
        yield Line(f"{count:,} small files, `--jobs 2`", measured, "linear, flat, under 500 MB")


def baseline_seconds(originals: list[Path], rounds: int, timed: int, watch: Stopwatch) -> float:
    """The first round pays for start-up and cold caches, so only the later ones are scaled up."""
    later = min(timed, rounds - 1)
    with copies(originals, len(originals)) as folder:
        first = watch.script(BASELINE, folder)
    if not later:
        return first
    with copies(originals, (1 + later) * len(originals)) as folder:
        whole = watch.script(BASELINE, folder)
    return first + (whole - first) * (rounds - 1) / later


def pace(work: str, times: list[float], page_count: int) -> Line:
    seconds = statistics.mean(times)
    measured = f"{seconds:.1f} s, {1000 * seconds / page_count:.1f} ms a page"
    return Line(f"{work}, {page_count:,} pages", measured)


def against_baseline(ours: list[float], baseline: list[float], goal: str) -> Line:
    measured = f"{ratio(baseline, ours, 1)} as fast as its {statistics.mean(baseline):,.0f} s"
    return Line("against the pdfplumber baseline", measured, goal)


def against_floor(ours: list[float], floor: list[float], goal: str) -> Line:
    measured = f"{ratio(ours, floor, 2)} its {statistics.mean(floor):.1f} s"
    return Line("against the pdfium floor", measured, goal)


def times_as_fast(times: list[float], reference: list[float]) -> str:
    return f"{statistics.mean(times):.1f} s, {ratio(reference, times, 2)} as fast"


def ratio(above: list[float], below: list[float], decimals: int) -> str:
    """Of the totals, then the lowest and the highest of the single repeats."""
    singles = [upper / lower for upper, lower in zip(above, below, strict=True)]
    spread = f" ({min(singles):.{decimals}f} to {max(singles):.{decimals}f})"
    return f"{sum(above) / sum(below):.{decimals}f}x{spread if len(singles) > 1 else ''}"


Row = Callable[[argparse.Namespace, Stopwatch], Iterator[Line]]
# Each row, and the option that names its files.
ROWS: dict[str, tuple[Row, str]] = {
    "filings": (filings, "filings"),
    "exhibits": (exhibits, "exhibits"),
    "reports": (reports, "reports"),
    "single": (single, "exhibits"),
    "scans": (scans, "scans"),
    "scale": (scale, "small"),
}


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    add = parser.add_argument
    inputs = {
        "exhibits": ([ROOT / "samples"], "short exhibits with a text layer"),
        "reports": ([], "long test reports"),
        "scans": (sorted(CORPUS.glob("constructed/*-scan.pdf")), "files of scanned pages"),
        "small": ([CORPUS / "reworded"], "small exhibits for the row `scale`"),
    }
    add("filings", nargs="*", type=Path, metavar="FOLDER", help="whole filings, a folder each")
    add("--rows", nargs="+", choices=ROWS, default=list(ROWS))
    for kind, (default, meaning) in inputs.items():
        add(f"--{kind}", nargs="+", type=Path, default=default, metavar="PATH", help=meaning)
    add("--files", type=positive, default=1_000, help="copies of the exhibits")
    add("--report-files", type=positive, default=40, help="copies of the reports")
    add("--scale-files", nargs="+", type=positive, default=[1_000, 10_000])
    add("--baseline-rounds", type=positive, default=5, help="copies of each to time pdfplumber on")
    add("--repeats", type=positive, default=3, help="turns that the programs take at the files")
    add("--cpu", action="store_true", help="count CPU time, for a busy machine; not on Windows")
    options = parser.parse_args()
    for kind in ("filings", *inputs):
        paths = getattr(options, kind)
        if missing := [path for path in paths if not path.exists()]:
            parser.error(f"no such file or folder: {missing[0]}")
        setattr(options, kind, pdfs(paths))
    return options


def positive(text: str) -> int:
    if int(text) < 1:
        raise ValueError(text)
    return int(text)


def pdfs(paths: list[Path]) -> list[Path]:
    found = (sorted(path.rglob("*")) if path.is_dir() else [path] for path in paths)
    return [path for group in found for path in group if path.suffix.lower() == ".pdf"]


def warm_up(watch: Stopwatch) -> None:
    """Compiles the bytecode and fills the disk cache for all three programs."""
    with copies(pdfs([ROOT / "samples"]), 1) as folder:
        watch.audit(folder, jobs=1)
        watch.script(BASELINE, folder)
        watch.script(FLOOR, folder)


def main() -> None:
    options = parse_options()
    watch = Stopwatch(counts_cpu=options.cpu)
    warm_up(watch)
    machine = f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores"
    clock = "CPU" if options.cpu else "wall-clock"
    python = f"Python {platform.python_version()}"
    print(f"{machine}, {python}, {clock} time.\n")
    print("| Work | Measured | Goal |\n|---|---|---|")
    started, stolen_before = time.monotonic(), stolen_seconds()
    for name in options.rows:
        row, kind = ROWS[name]
        wanted = "a folder of filings" if kind == "filings" else f"some PDFs with `--{kind}`"
        unmeasured = [Line(name, f"not measured: name {wanted}")]
        for line in row(options, watch) if getattr(options, kind) else unmeasured:
            print(f"| {' | '.join(line)} |", flush=True)
    if stolen := stolen_seconds() - stolen_before:
        share = stolen / (time.monotonic() - started) / (os.cpu_count() or 1)
        print(f"\nThe host kept {share:.1%} of the cores' time from this virtual machine.")


if __name__ == "__main__":
    main()
