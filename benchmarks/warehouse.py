"""Times the named queries and `recheck` on synthetic warehouses. Exits with 1 if a goal is missed.

python benchmarks/warehouse.py
python benchmarks/warehouse.py --exhibits 20000 --recheck 2000 4000
"""

from __future__ import annotations

import argparse
import contextlib
import platform
import statistics
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

import duckdb
import psutil

import rfaudit
from rfaudit_warehouse.connection import STORAGE_VERSION
from rfaudit_warehouse.provenance import Versions
from rfaudit_warehouse.store import Warehouse
from rfaudit_warehouse.views import named_queries

QUERY_GOAL_S = 2.0
# From the smallest size to the largest, in CPU time for each exhibit and in peak memory.
GROWTH_GOAL = 1.5
QUERY_REPEATS = 3
POLL_S = 0.05
BYTES_PER_MB = 1_000_000


class Cost(NamedTuple):
    seconds: float
    cpu_seconds: float
    peak_mb: float


def build(path: Path, exhibits: int, rows_each: int) -> Path:
    with Warehouse(path, create=True) as warehouse:
        warehouse.start_run("audit", "synthetic", Versions(0, 0))
    script = Path(__file__).with_name("synthetic_warehouse.sql").read_text(encoding="utf-8")
    with duckdb.connect(path, config={"storage_compatibility_version": STORAGE_VERSION}) as loader:
        loader.execute("SET enable_progress_bar = false")
        loader.execute(f"SET VARIABLE exhibits = {exhibits}; SET VARIABLE rows_each = {rows_each}")
        loader.execute(script)
    return path


def time_queries(db: Path) -> bool:
    """Each run opens the file anew and fetches the whole result as a DataFrame."""
    print("| Named query | Rows | Seconds | CPU seconds |\n|---|--:|--:|--:|")
    rfaudit.query("SELECT 1", db=db)  # imports pandas
    slowest_s = 0.0
    for view in named_queries():
        seconds, cpu_seconds = [], []
        for _ in range(QUERY_REPEATS):
            start, cpu_start = time.perf_counter(), time.process_time()
            row_count = len(rfaudit.named_query(view.name, db=db))
            seconds.append(time.perf_counter() - start)
            cpu_seconds.append(time.process_time() - cpu_start)
        median_s, cpu_s = statistics.median(seconds), statistics.median(cpu_seconds)
        print(f"| `{view.name}` | {row_count:,} | {median_s:.2f} | {cpu_s:.2f} |", flush=True)
        slowest_s = max(slowest_s, median_s)
    return slowest_s <= QUERY_GOAL_S


def recheck_cost(db: Path) -> Cost:
    """Of a whole process."""
    script = "import sys, rfaudit; sys.exit(bool(rfaudit.recheck(db=sys.argv[1]).failures))"
    start, cpu_seconds, peak_bytes = time.perf_counter(), 0.0, 0
    process = psutil.Popen([sys.executable, "-c", script, str(db)])
    while process.poll() is None:
        with contextlib.suppress(psutil.NoSuchProcess):
            peak_bytes = max(peak_bytes, process.memory_info().rss)
            times = process.cpu_times()
            cpu_seconds = times.user + times.system
        time.sleep(POLL_S)
    if process.returncode:
        sys.exit("recheck failed")
    return Cost(time.perf_counter() - start, cpu_seconds, peak_bytes / BYTES_PER_MB)


def time_recheck(folder: Path, sizes: list[int], rows_each: int) -> bool:
    """The synthetic assessments are not the checks' own, so every exhibit is rewritten."""
    print("| Exhibits | Seconds | CPU seconds | CPU ms an exhibit | Peak MB |")
    print("|--:|--:|--:|--:|--:|")
    each_ms, peaks_mb = [], []
    for size in sorted(set(sizes)):
        db = build(folder / f"recheck-{size}.duckdb", size, rows_each)
        seconds, cpu_s, peak_mb = recheck_cost(db)
        each_ms.append(1000 * cpu_s / size)
        peaks_mb.append(peak_mb)
        cells = f"{size:,} | {seconds:.0f} | {cpu_s:.0f} | {each_ms[-1]:.1f} | {peak_mb:.0f}"
        print(f"| {cells} |", flush=True)
    return max(each_ms[-1] / each_ms[0], peaks_mb[-1] / peaks_mb[0]) <= GROWTH_GOAL


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--exhibits", type=int, default=200_000, help="for the queries; 0 skips")
    parser.add_argument("--rows-each", type=int, default=10, help="evaluations in an exhibit")
    parser.add_argument(
        "--recheck", type=int, nargs="*", default=[10_000, 20_000, 40_000], help="sizes to recheck"
    )
    options = parser.parse_args()
    print(f"{psutil.cpu_count()} cores, {platform.machine()}, DuckDB {duckdb.__version__}\n")
    goals = {}
    with tempfile.TemporaryDirectory() as folder:
        if options.exhibits:
            db = build(Path(folder, "queries.duckdb"), options.exhibits, options.rows_each)
            rows, size_mb = options.exhibits * options.rows_each, db.stat().st_size / BYTES_PER_MB
            print(f"{options.exhibits:,} exhibits, {rows:,} evaluations, {size_mb:.0f} MB\n")
            goals[f"each query within {QUERY_GOAL_S:g} s"] = time_queries(db)
            print()
        if options.recheck:
            is_met = time_recheck(Path(folder), options.recheck, options.rows_each)
            goals["recheck linear in time and flat in memory"] = is_met
            print()
    for goal, is_met in goals.items():
        print(f"{'met' if is_met else 'MISSED'}: {goal}")
    return 0 if all(goals.values()) else 1


if __name__ == "__main__":
    sys.exit(main())
