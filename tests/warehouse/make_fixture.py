"""Makes the fixture for today's schema version: `python -m tests.warehouse.make_fixture`.

It holds a warehouse of the samples with a decision of each kind, and its records as JSON.
"""

import dataclasses
import json
import tempfile
import zipfile
from dataclasses import replace
from importlib.metadata import version
from pathlib import Path

from rfaudit.pipeline import ReadOptions, assess_file, audit_content
from rfaudit.review import anchors, desk
from rfaudit.review.edits import Entry
from rfaudit_checks.assess import RULES_VERSION
from rfaudit_ingest.version import READER_VERSION
from rfaudit_warehouse.decisions import DecisionKind, finding_ids, ids_of
from rfaudit_warehouse.migrations import schema_version
from rfaudit_warehouse.parts import join_exhibits
from rfaudit_warehouse.provenance import PassedOver, SeenFile, Versions
from rfaudit_warehouse.records import Audit, Part, Role, Status
from rfaudit_warehouse.store import Warehouse
from tests.report.exhibits import questioned

FIXTURES = Path(__file__).with_name("fixtures")
SAMPLES = Path(__file__).parents[2] / "samples"
WAREHOUSE_NAME, RECORDS_NAME = "warehouse.duckdb", "records.json"
LAST_RELEASED = 1  # the fixture of a released schema version is never made again


def records_of(warehouse):
    """Every audit with its files and decisions, by hash, in JSON's types."""
    audits = {
        stored.audit.sha256: dataclasses.asdict(stored)
        for chunk in warehouse.chunks()
        for stored in chunk
    }
    return json.loads(
        json.dumps(audits, default=lambda v: sorted(v) if isinstance(v, frozenset) else str(v))
    )


def with_everything():
    """A file with parts, a ledger, overwritten text and questions, whatever the samples give."""
    parts = [
        replace(exhibit, parts=(Part(name, attachment, 1, 1, exhibit.identity, None, True),))
        for exhibit, name, attachment in (
            (questioned(), "page 1", ""),
            (questioned("2ZZCD-Y2"), "b.pdf", "b.pdf"),
        )
    ]
    exhibit = join_exhibits(parts)
    return Audit("0" * 64, exhibit, assess_file(exhibit))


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
    audits["constructed.pdf"] = with_everything()
    files.append(SeenFile(audits["constructed.pdf"].sha256, "samples/constructed.pdf"))
    run = warehouse.start_run("audit", version("rfaudit"), Versions(READER_VERSION, RULES_VERSION))
    warehouse.store(run, audits.values(), files)
    warehouse.store_passed_over(run, [PassedOver("filing.zip", "mpe.docx", "a Word file")])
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

    gaps = ids_of(with_everything()).gaps
    decide(desk.finding_named(warehouse, gaps[0]), DecisionKind.CONFIRM)
    decide(desk.finding_named(warehouse, gaps[1]), DecisionKind.DISMISS)

    corrected, supplied, *_ = (a for a in audits if a.assessment.status is Status.CONSISTENT)
    figure, anchor = next(iter(anchors.figures_of(corrected.exhibit)))
    handle = anchors.figure_handle(corrected.sha256, anchor)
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
        with zipfile.ZipFile(
            target, "w" if schema_version() > LAST_RELEASED else "x", zipfile.ZIP_LZMA
        ) as archive:
            archive.write(path, WAREHOUSE_NAME)
            archive.writestr(RECORDS_NAME, json.dumps(records))


if __name__ == "__main__":
    main()
