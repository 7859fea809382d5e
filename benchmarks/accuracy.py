"""Scores rfaudit against folders of labelled exhibits.

python -m benchmarks.accuracy -v samples tests/corpus/reworded
python -m benchmarks.accuracy --record
"""

from __future__ import annotations

import argparse
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path

from benchmarks.labels import TUNED_FOLDERS, Record, labelled_folder, read_labels
from benchmarks.scoring import METRICS, score_exhibit
from benchmarks.snapshot import record_snapshots, snapshot_of
from rfaudit.output.contract import evaluation_record
from rfaudit.pipeline import ReadOptions, audit_content
from rfaudit_warehouse.records import Audit

TITLE_WIDTH = 32
MIN_COLUMN_WIDTH = 13


@dataclass(slots=True)
class Score:
    counts: Counter[str] = field(default_factory=Counter)
    misses: list[str] = field(default_factory=list)
    snapshots: dict[str, list[str]] = field(default_factory=dict)


def audit_file(path: Path) -> Audit:
    return audit_content(path.read_bytes(), path.name, ReadOptions())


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
            audit = audit_file(path)
            result = result_of(audit)
            score.snapshots[path.name] = snapshot_of(audit)
        except Exception as error:  # as in a batch, one file's crash leaves the others to be read
            result = {"status": "unreadable"}
            score.misses.append(f"{path}: raised {error!r}")
        counts, misses = score_exhibit(label, result)
        score.counts.update(counts)
        score.misses += [f"{path}: {miss}" for miss in misses]
    return score


def print_table(totals: dict[Path, Counter[str]], by_folder: bool = True) -> None:
    columns = [(folder.resolve().name, counts) for folder, counts in totals.items() if by_folder]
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
    parser.add_argument(
        "folders", nargs="*", type=labelled_folder, metavar="FOLDER", help="default: all tuned on"
    )
    parser.add_argument("-v", "--verbose", action="store_true", help="list every miss")
    parser.add_argument("--record", action="store_true", help="write each exhibit's snapshot again")
    args = parser.parse_args()
    if args.record and not all(f.resolve() in TUNED_FOLDERS for f in args.folders):
        parser.error("--record takes only samples and the folders of tests/corpus but held-out")
    totals = {}
    for folder in args.folders or TUNED_FOLDERS:
        score = score_folder(folder)
        totals[folder] = score.counts
        for miss in score.misses if args.verbose else ():
            print(miss)
        if args.record:
            record_snapshots(folder, score.snapshots)
    print_table(totals, by_folder=bool(args.folders))


if __name__ == "__main__":
    main()
