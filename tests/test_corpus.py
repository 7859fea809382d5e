"""Each tuned exhibit reads as its snapshot says, and the snapshots keep to the labels."""

from difflib import ndiff

import pytest

from benchmarks.accuracy import audit_file
from benchmarks.labels import LABELS_FILE, TUNED_FOLDERS, read_labels
from benchmarks.scoring import score_exhibit
from benchmarks.snapshot import SNAPSHOT_FILE, read_snapshots, snapshot_of

RECORD = "If the change is right, record it: python -m benchmarks.accuracy --record"
MIN_FAULTY_FLAGGED = 0.90
MIN_CLEAN_CLEARED = 0.92

SNAPSHOTS = {folder: read_snapshots(folder) for folder in TUNED_FOLDERS}
EXHIBITS = {
    f"{folder.name}/{label['file']}": (folder, label)
    for folder in TUNED_FOLDERS
    for label in read_labels(folder)
}


def recorded_statuses(*verdicts):
    return {
        name: SNAPSHOTS[folder][label["file"]][0]
        for name, (folder, label) in EXHIBITS.items()
        if label["verdict"] in verdicts
    }


@pytest.mark.parametrize("name", EXHIBITS)
def test_an_exhibit_reads_as_recorded(name):
    folder, label = EXHIBITS[name]
    recorded = SNAPSHOTS[folder].get(label["file"], [])
    now = snapshot_of(audit_file(folder / label["file"]))
    if now != recorded:
        changes = [line for line in ndiff(recorded, now) if line[0] in "+-"]
        pytest.fail("\n".join([f"{name} ({label['verdict']})", *changes, RECORD]), pytrace=False)


@pytest.mark.parametrize("folder", TUNED_FOLDERS, ids=lambda folder: folder.name)
def test_every_exhibit_has_one_label_and_a_snapshot(folder):
    files = {path.name for path in folder.glob("[!.]*.*")}
    exhibits = sorted(files - {LABELS_FILE, SNAPSHOT_FILE, "README.md"})
    assert sorted(label["file"] for label in read_labels(folder)) == exhibits
    assert sorted(SNAPSHOTS[folder]) == exhibits


def test_none_is_falsely_flagged_or_passed_silently():
    correct, faulty = recorded_statuses("clean", "not_applicable"), recorded_statuses("faulty")
    accused = {name for name, status in correct.items() if status == "flagged"}
    silent = {name for name, status in faulty.items() if status in ("consistent", "not_applicable")}
    assert accused == set()
    assert silent == set()


@pytest.mark.parametrize(
    ("verdict", "status", "floor"),
    [("faulty", "flagged", MIN_FAULTY_FLAGGED), ("clean", "consistent", MIN_CLEAN_CLEARED)],
)
def test_most_exhibits_get_their_verdict(verdict, status, floor):
    statuses = list(recorded_statuses(verdict).values())
    assert statuses.count(status) / len(statuses) >= floor


def test_no_row_is_invented_where_only_the_verdict_is_labelled():
    result = {"status": "consistent", "evaluations": [{"method": "fcc_mpe", "stated": 0.1}]}
    counts, misses = score_exhibit({"verdict": "clean", "rows": None}, result)
    assert (+counts, misses) == ({"clean": 1, "cleared": 1}, [])


def test_an_alarm_on_another_kind_of_document_is_counted():
    result = {"status": "flagged", "findings": [{"severity": "error"}]}
    counts, _ = score_exhibit({"verdict": "not_applicable", "rows": []}, result)
    assert +counts == {"other": 1, "others_flagged": 1}
