"""The recorded scores of the project's own folders, which a change may not make worse."""

from __future__ import annotations

import json
from collections import Counter
from collections.abc import Mapping
from pathlib import Path

from benchmarks.scoring import METRICS

ROOT = Path(__file__).resolve().parents[1]
BASELINE = ROOT / "tests" / "corpus" / "baseline.json"


def read_baseline(path: Path = BASELINE) -> dict[str, dict[str, int]]:
    """The counts of each folder, by its path from the repository's root."""
    return json.loads(path.read_text(encoding="utf-8")) if path.exists() else {}


def record_baseline(totals: Mapping[Path, Counter[str]], path: Path = BASELINE) -> None:
    """Folders that are not in `totals` keep their counts."""
    baseline = read_baseline(path)
    for folder, counts in totals.items():
        name = folder.resolve().relative_to(ROOT).as_posix()
        baseline[name] = {metric.part: counts[metric.part] for metric in METRICS}
    path.write_text(json.dumps(dict(sorted(baseline.items())), indent=2) + "\n", encoding="utf-8")


def regressions(counts: Counter[str], recorded: Mapping[str, int]) -> list[str]:
    worse = []
    for metric in METRICS:
        now, before = counts[metric.part], recorded[metric.part]
        if now > before if metric.is_failure else now < before:
            worse.append(f"{metric.title}: {now}, was {before}")
    return worse
