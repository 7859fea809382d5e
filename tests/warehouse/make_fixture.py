"""Makes the fixture for today's schema version: `python -m tests.warehouse.make_fixture`.

It holds a warehouse of the samples with a decision of each kind, and its records as JSON.
"""

import dataclasses
import json
import tempfile
import zipfile
from importlib.metadata import version
from pathlib import Path

from rfaudit.pipeline import ReadOptions, audit_content
from rfaudit.review import anchors, desk
from rfaudit.review.edits import Entry
from rfaudit_checks.assess import RULES_VERSION
from rfaudit_ingest.version import READER_VERSION
from rfaudit_warehouse.decisions import DecisionKind, finding_ids
from rfaudit_warehouse.migrations import schema_version
from rfaudit_warehouse.provenance import SeenFile, Versions
from rfaudit_warehouse.records import Role, Status
from rfaudit_warehouse.store import Warehouse

FIXTURES = Path(__file__).with_name("fixtures")
SAMPLES = Path(__file__).parents[2] / "samples"
WAREHOUSE_NAME, RECORDS_NAME = "warehouse.duckdb", "records.json"


def records_of(warehouse):
    """Every audit with its files and decisions, by hash, in JSON's types."""
    audits = {
        stored.audit.sha256: dataclasses.asdict(stored)
        for chunk in warehouse.chunks()
        for stored in chunk
    }
    return json.loads(json.dumps(audits, default=str))


def store_samples(warehouse):
    contents = {path.name: path.read_bytes() for path in sorted(SAMPLES.glob("*.[pt][dx][ft]"))}
    contents["empty.pdf"] = b""
    contents["no-figures.txt"] = b"RF exposure evaluation\nPower density: 0.0123 mW/cm2\n"
    audits = {name: audit_content(data, name, ReadOptions()) for name, data in contents.items()}
    files = [
        SeenFile(audit.sha256, f"samples/{name}", size_bytes=len(contents[name]))
        for name, audit in audits.items()
    ]
    files.append(SeenFile(files[-1].sha256, "filing.zip", "ZZF-1/a.txt", folder_fcc_id="ZZF-1"))
    run = warehouse.start_run("audit", version("rfaudit"), Versions(READER_VERSION, RULES_VERSION))
    warehouse.store(run, audits.values(), files)
    warehouse.finish_run(run)
    return list(audits.values())


def make_decisions(warehouse, audits):
    def decide(subject, kind, entry=None):
        return desk.decide(warehouse, subject, kind, "reviewer", "For the fixture.", entry)

    confirmed, dismissed, undone, *_ = (
        desk.finding_named(warehouse, finding_ids(audit)[0])
        for audit in audits
        if audit.assessment.status is Status.FLAGGED
    )
    decide(confirmed, DecisionKind.CONFIRM)
    decide(dismissed, DecisionKind.DISMISS)
    last = decide(undone, DecisionKind.DISMISS).decisions[-1]
    decide(desk.decision_numbered(warehouse, last.decision_id), DecisionKind.UNDO)

    corrected, supplied, *_ = (a for a in audits if a.assessment.status is Status.CONSISTENT)
    figure, label = next(iter(anchors.figures_of(corrected.exhibit)))
    handle = anchors.figure_handle(corrected.sha256, anchors.figure_anchor(figure, label))
    entry = Entry(figure.value + 1, figure.unit, f"{figure.value + 1:g}", figure.step)
    decide(desk.figure_named(warehouse, handle)[0], DecisionKind.CORRECT, entry)
    subject = desk.input_named(warehouse, supplied.sha256, Role.LOSS)
    decide(subject, DecisionKind.SUPPLY, Entry(0, "dB", "0 dB", 0))


def main():
    target = FIXTURES / f"schema-{schema_version()}.zip"
    FIXTURES.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, WAREHOUSE_NAME)
        with Warehouse(path, create=True) as warehouse:
            make_decisions(warehouse, store_samples(warehouse))
            records = records_of(warehouse)
        # Mode "x": a released version's fixture is never made again.
        with zipfile.ZipFile(target, "x", zipfile.ZIP_LZMA) as archive:
            archive.write(path, WAREHOUSE_NAME)
            archive.writestr(RECORDS_NAME, json.dumps(records))


if __name__ == "__main__":
    main()
