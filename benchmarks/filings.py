"""Times grouping and checking on synthetic filings. Exits with 1 if a goal is missed.

python benchmarks/filings.py
python benchmarks/filings.py --filings 500 2000
"""

from __future__ import annotations

import argparse
import hashlib
import platform
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path

import psutil

from rfaudit.filing.grouping import group
from rfaudit.filing.loading import load_filings
from rfaudit.filing.refresh import refresh_after_run, refresh_filings
from rfaudit.pipeline import ReadOptions, audit_content, unreadable
from rfaudit_warehouse.filing_index import sightings
from rfaudit_warehouse.provenance import SeenFile, Versions
from rfaudit_warehouse.records import Audit
from rfaudit_warehouse.store import Warehouse

SAMPLE = Path(__file__).parents[1] / "samples" / "speaker-filing"
REPORT, MANUAL = "wifi-test-report.pdf", "user-manual.pdf"
GROWTH_GOAL = 1.5  # in CPU time for each filing, from the smallest size to the largest
FILINGS_PER_COMMIT = 250
# One filing in so many has each trait.
FAULTY, IN_FLAT_FOLDER, WITH_UNREADABLE = 5, 4, 7


def synthetic(number: int, sample: dict[str, Audit]) -> Iterator[tuple[str, Audit]]:
    """A copy of the sample filing under an FCC ID of its own. All share one manual."""
    fcc_id = f"2ZZSK-N{number:06d}"
    is_flat = number % IN_FLAT_FOLDER == 0
    folder = f"/in/all/{fcc_id} " if is_flat else f"/in/job {number}/"
    for name, audit in sample.items():
        if name == MANUAL:
            yield folder + name, audit
            continue
        exhibit = replace(audit.exhibit, identity=replace(audit.exhibit.identity, fcc_id=fcc_id))
        if name == REPORT and number % FAULTY and (declared := exhibit.declarations):
            figures = tuple(
                each._replace(figure=replace(each.figure, value=2.0))
                if each.quantity == "gain"
                else each
                for each in declared.figures
            )
            exhibit = replace(exhibit, declarations=declared._replace(figures=figures))
        yield folder + name, replace(audit, sha256=_hash(folder + name), exhibit=exhibit)
    if number % WITH_UNREADABLE == 0:
        yield f"{folder}photos.pdf", unreadable(_hash(folder), "it is damaged")


def fill(warehouse: Warehouse, filings: range, sample: dict[str, Audit]) -> int:
    """In one run, whose ID it gives."""
    run = warehouse.start_run("audit", "synthetic", Versions(0, 0))
    for start in filings[::FILINGS_PER_COMMIT]:
        numbers = range(start, min(start + FILINGS_PER_COMMIT, filings.stop))
        files = [each for number in numbers for each in synthetic(number, sample)]
        audits = [audit for path, audit in files if not (start and path.endswith(MANUAL))]
        warehouse.store(run, audits, [SeenFile(audit.sha256, path) for path, audit in files])
    warehouse.finish_run(run)
    return run.run_id


def measure(warehouse: Warehouse, count: int, sample: dict[str, Audit]) -> tuple[float, bool]:
    """Prints a row. Gives the CPU ms for each filing, and whether each has its right status."""
    grouping_s = _cpu_seconds(lambda: group(sightings(warehouse)))
    first_s = _cpu_seconds(lambda: refresh_filings(warehouse))
    added_id = fill(warehouse, range(count, count + 1), sample)
    again_s = _cpu_seconds(lambda: refresh_after_run(warehouse, added_id, was_current=True))
    one_s = _cpu_seconds(lambda: list(load_filings(warehouse, fcc_ids=["2ZZSK-N000005"])))
    each_ms = 1000 * first_s / count
    cells = f"{grouping_s:.1f} | {first_s:.1f} | {each_ms:.1f} | {again_s:.1f} | {one_s:.2f}"
    print(f"| {count:,} | {cells} |", flush=True)
    statuses = [
        status for (status,) in warehouse.fetch("SELECT status FROM filings ORDER BY fcc_id")
    ]
    return each_ms, statuses == list(map(_right_status, range(count + 1)))


def _right_status(number: int) -> str:
    if number % FAULTY == 0:
        return "flagged"
    return "consistent" if number % WITH_UNREADABLE else "incomplete"


def _cpu_seconds(work: Callable[[], object]) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start


def _hash(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--filings", type=int, nargs="+", default=[1_250, 5_000, 20_000])
    sizes = sorted(parser.parse_args().filings)
    sample = {
        path.name: audit_content(path.read_bytes(), path.name, ReadOptions())
        for path in sorted(SAMPLE.glob("*.pdf"))
    }
    print(f"{psutil.cpu_count()} cores, {platform.machine()}; CPU seconds\n")
    print("| Filings | Group | Group and check | ms a filing | Add one | Load one |")
    print("|--:|--:|--:|--:|--:|--:|")
    results = []
    for count in sizes:
        with (
            tempfile.TemporaryDirectory() as folder,
            Warehouse(Path(folder, "w.duckdb"), create=True) as warehouse,
        ):
            fill(warehouse, range(count), sample)
            results.append(measure(warehouse, count, sample))
    goals = {
        "linear in time": results[-1][0] <= GROWTH_GOAL * results[0][0],
        "every filing has the status that it was made for": all(right for _, right in results),
    }
    print()
    for goal, is_met in goals.items():
        print(f"{'met' if is_met else 'MISSED'}: {goal}")
    return 0 if all(goals.values()) else 1


if __name__ == "__main__":
    sys.exit(main())
