"""Times the desk's list on a synthetic warehouse, in Chromium. Exits with 1 if it is slow.

python -m benchmarks.desk  # grouping the exhibits into filings first takes some minutes
python -m benchmarks.desk --exhibits 10000
"""

from __future__ import annotations

import argparse
import platform
import statistics
import sys
import tempfile
from pathlib import Path

from benchmarks.report import OPEN_GOAL_MS, REPEATS, ROWS_EACH, UNTIL_DRAWN
from benchmarks.warehouse import build
from rfaudit.filing.refresh import refresh_filings
from rfaudit_warehouse.store import Warehouse
from tests.desk.served import served
from tests.report.browser import EXECUTABLE, loopback_browser

LISTS = {
    "Open the list": "",
    "Sort by FCC ID": "?sort=title",
    "Only the flagged": "?status=flagged",
    "Find an FCC ID": "?q=-4242",
    "Find a finding": "?q=works+out",
}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--exhibits", type=int, default=100_000)
    exhibits = parser.parse_args().exhibits
    if not EXECUTABLE:
        parser.error("no Chromium on PATH; install it or set RFAUDIT_CHROMIUM")
    print(f"{exhibits:,} exhibits of {ROWS_EACH} rows; {platform.platform()}")
    slowest_ms = 0.0
    with tempfile.TemporaryDirectory() as folder:
        db = build(Path(folder) / "synthetic.duckdb", exhibits, ROWS_EACH)
        with Warehouse(db, write=True) as warehouse:
            refresh_filings(warehouse)
            warehouse.finish_run(warehouse.runs()[-1])
        with served(db) as desk, loopback_browser() as browser:
            page = browser.new_page()
            for name, query in LISTS.items():
                times_ms = []
                for _ in range(REPEATS):
                    page.goto(desk.address + query)
                    times_ms.append(page.evaluate(UNTIL_DRAWN % ("0", "")))
                median_ms = statistics.median(times_ms)
                print(f"{name}: {median_ms:.0f} ms ({page.inner_text('.title h2')})")
                slowest_ms = max(slowest_ms, median_ms)
    return int(slowest_ms > OPEN_GOAL_MS)


if __name__ == "__main__":
    sys.exit(main())
