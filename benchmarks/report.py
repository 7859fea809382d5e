"""Times the report of a synthetic warehouse, and its index in Chromium. Exits with 1 if slow.

python -m benchmarks.report
python -m benchmarks.report --exhibits 1000
"""

from __future__ import annotations

import argparse
import platform
import statistics
import sys
import tempfile
import time
from pathlib import Path

from benchmarks.warehouse import BYTES_PER_MB, build
from rfaudit.report.build import write_report
from tests.report.browser import EXECUTABLE, offline_browser

ROWS_EACH = 5
REPEATS = 5
OPEN_GOAL_MS = 1_000
ACTION_GOAL_MS = 200
ACTIONS = {
    "Search": """const box = document.getElementById('search');
        box.value = box.value ? '' : 'lab 1'; box.dispatchEvent(new Event('input'))""",
    "Sort by exhibit": "document.querySelector('[data-sort=title]').click()",
    "Filter by status": "document.querySelector('[data-value=flagged]').click()",
}
# A timer set inside an animation frame fires once that frame has been drawn.
UNTIL_DRAWN = """async () => { const start = %s; %s;
    await new Promise(done => requestAnimationFrame(() => setTimeout(done)));
    return performance.now() - start; }"""


def time_index(index: Path) -> dict[str, float]:
    """Median milliseconds until the result is drawn."""
    samples: dict[str, list[float]] = {name: [] for name in ("Open", *ACTIONS)}
    with offline_browser() as browser:
        page = browser.new_page()
        for _ in range(REPEATS):
            page.goto(index.as_uri())
            samples["Open"].append(page.evaluate(UNTIL_DRAWN % ("0", "")))
        for name, script in ACTIONS.items():
            for _ in range(REPEATS):
                samples[name].append(page.evaluate(UNTIL_DRAWN % ("performance.now()", script)))
            page.reload()
    return {name: statistics.median(values) for name, values in samples.items()}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--exhibits", type=int, default=10_000)
    exhibits = parser.parse_args().exhibits
    if not EXECUTABLE:
        parser.error("no Chromium on PATH; install it or set RFAUDIT_CHROMIUM")
    print(f"{exhibits:,} exhibits of {ROWS_EACH} rows, without originals; {platform.platform()}")
    with tempfile.TemporaryDirectory() as folder:
        db = build(Path(folder) / "synthetic.duckdb", exhibits, ROWS_EACH)
        start, start_cpu = time.perf_counter(), time.process_time()
        index = write_report(db, Path(folder) / "report").index
        seconds, cpu_seconds = time.perf_counter() - start, time.process_time() - start_cpu
        print(f"Writing: {seconds:.0f} s ({cpu_seconds:.0f} s of CPU)")
        print(f"Index: {index.stat().st_size / BYTES_PER_MB:.1f} MB")
        times_ms = time_index(index)
    for name, time_ms in times_ms.items():
        print(f"{name}: {time_ms:.0f} ms")
    return int(times_ms.pop("Open") > OPEN_GOAL_MS or max(times_ms.values()) > ACTION_GOAL_MS)


if __name__ == "__main__":
    sys.exit(main())
