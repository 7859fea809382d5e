"""No labelled folder scores worse than its counts in tests/corpus/baseline.json."""

from collections import Counter

import pytest

from benchmarks.accuracy import score_folder
from benchmarks.baseline import ROOT, read_baseline, record_baseline, regressions
from benchmarks.scoring import METRICS

BASELINE = read_baseline()


@pytest.mark.parametrize("folder", BASELINE)
def test_a_folder_scores_no_worse_than_recorded(folder):
    score = score_folder(ROOT / folder)
    worse = regressions(score.counts, BASELINE[folder])
    assert not worse, "\n".join([*worse, "Every miss in the folder, old and new:", *score.misses])


def test_the_baseline_is_there():
    # Without it the test above would have no cases, and pytest would only skip it.
    assert "samples" in BASELINE


def test_fewer_successes_and_more_failures_are_worse():
    recorded = {metric.part: 5 for metric in METRICS}
    counts = Counter(recorded | {"rows_right": 4, "silent": 6, "cleared": 6, "false_alarms": 4})
    assert regressions(counts, recorded) == [
        "rows read right: 4, was 5",
        "faulty exhibits passed silently: 6, was 5",
    ]


def test_recording_one_folder_keeps_the_others(tmp_path):
    path = tmp_path / "baseline.json"
    record_baseline({ROOT / "a": Counter(rows_right=1), ROOT / "b": Counter(rows_right=2)}, path)
    record_baseline({ROOT / "b": Counter(rows_right=3)}, path)
    rows_right = {folder: counts["rows_right"] for folder, counts in read_baseline(path).items()}
    assert rows_right == {"a": 1, "b": 3}
