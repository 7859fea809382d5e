"""Scores rfaudit against folders of labelled exhibits.

python -m benchmarks.accuracy -v samples tests/corpus/reworded
python -m benchmarks.accuracy --record samples
"""

from __future__ import annotations

import argparse
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path

from benchmarks.baseline import ROOT, record_baseline
from benchmarks.labels import Record, labelled_folder, read_labels
from benchmarks.scoring import METRICS, score_exhibit
from rfaudit.output.contract import evaluation_record
from rfaudit.pipeline import ReadOptions, audit_content
from rfaudit_warehouse.records import Audit

TITLE_WIDTH = 32
MIN_COLUMN_WIDTH = 13


@dataclass(slots=True)
class Score:
    counts: Counter[str] = field(default_factory=Counter)
    misses: list[str] = field(default_factory=list)


def result_of(audit: Audit) -> Record:
    """The keys of `rfaudit audit --format jsonl` that are scored."""
    exhibit, assessment = audit.exhibit, audit.assessment
    rows = zip(exhibit.evaluations, assessment.recomputations, strict=True)
    return {
        "fcc_id": exhibit.identity.fcc_id,
        "status": assessment.status,
        "evaluations": [evaluation_record(*row) for row in rows],
        "findings": [
            {"severity": f.severity, "stated": f.figure and f.figure.value, "message": f.message}
            for f in assessment.findings
        ],
    }


def score_folder(folder: Path) -> Score:
    score = Score()
    for label in read_labels(folder):
        path = folder / label["file"]
        try:
            result = result_of(audit_content(path.read_bytes(), path.name, ReadOptions()))
        except Exception as error:  # as in a batch, one file's crash leaves the others to be read
            result = {"status": "unreadable"}
            score.misses.append(f"{path}: raised {error!r}")
        counts, misses = score_exhibit(label, result)
        score.counts.update(counts)
        score.misses += [f"{path}: {miss}" for miss in misses]
    return score


def print_table(totals: dict[Path, Counter[str]]) -> None:
    columns = [(folder.resolve().name, counts) for folder, counts in totals.items()]
    columns.append(("all", sum(totals.values(), Counter())))
    width = max(MIN_COLUMN_WIDTH, *(len(name) + 2 for name, _ in columns))
    print(" " * TITLE_WIDTH + "".join(name.rjust(width) for name, _ in columns))
    for metric in METRICS:
        cells = (f"{counts[metric.part]}/{counts[metric.whole]}" for _, counts in columns)
        print(metric.title.ljust(TITLE_WIDTH) + "".join(cell.rjust(width) for cell in cells))


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("folders", nargs="+", type=labelled_folder, metavar="FOLDER")
    parser.add_argument("-v", "--verbose", action="store_true", help="list every miss")
    parser.add_argument(
        "--record", action="store_true", help="write these folders' scores to the baseline"
    )
    args = parser.parse_args()
    if args.record and not all(f.resolve().is_relative_to(ROOT) for f in args.folders):
        parser.error("--record takes only folders inside the repository")
    totals = {}
    for folder in args.folders:
        score = score_folder(folder)
        totals[folder] = score.counts
        for miss in score.misses if args.verbose else ():
            print(miss)
    print_table(totals)
    if args.record:
        record_baseline(totals)


if __name__ == "__main__":
    main()
