"""Times a 200-page report of measured SAR. Exits with 1 if it takes too long.

python -m benchmarks.sar_report

It is a constructed phone-sized report, whose last pages, the printouts of its scans, are repeated.
"""

from __future__ import annotations

import io
import statistics
import sys
import time

import pypdfium2

from benchmarks.labels import ROOT
from rfaudit.pipeline import ReadOptions, audit_content

REPORT = ROOT / "tests" / "corpus" / "measured-sar" / "phone-large-taiwan-splsr.pdf"
PAGE_COUNT = 200
REPEATS = 5
GOAL_CPU_S = 3


def long_report() -> bytes:
    source, report = pypdfium2.PdfDocument(REPORT), pypdfium2.PdfDocument.new()
    pages = list(range(len(source)))
    report.import_pages(source, pages + pages[-1:] * (PAGE_COUNT - len(pages)))
    saved = io.BytesIO()
    report.save(saved)
    return saved.getvalue()


def main() -> int:
    data, times_s = long_report(), []
    for _ in range(REPEATS):
        start_s = time.process_time()
        audit = audit_content(data, REPORT.name, ReadOptions())
        times_s.append(time.process_time() - start_s)
    exhibit, median_s = audit.exhibit, statistics.median(times_s)
    print(
        f"{exhibit.page_count} pages, {len(exhibit.evaluations)} lines, {len(exhibit.sums)} sums: "
        f"{audit.assessment.status}, in {median_s:.2f} s of CPU ({times_s[0]:.2f} s at first)"
    )
    return int(median_s > GOAL_CPU_S)


if __name__ == "__main__":
    sys.exit(main())
