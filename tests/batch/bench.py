"""A folder of scripted files, and ways to audit it in this process or in another."""

import json
import os
import subprocess
import sys
import time
from pathlib import Path

import pytest
from typer.testing import CliRunner

from rfaudit import pipeline
from rfaudit.batch import supervisor
from rfaudit.batch.run import audit_paths
from rfaudit.batch.settings import Limits, Settings
from rfaudit.cli import app
from rfaudit_warehouse import schema
from rfaudit_warehouse.store import Warehouse
from tests.batch import scripted

PATIENCE_SECONDS = 60
ENVIRONMENT = {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))}
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals, links or names")


class Bench:
    def __init__(self, root, monkeypatch):
        self.root, self.folder, self.db = root, root / "in", root / "test.duckdb"
        self.log = root / "reads.log"
        self.folder.mkdir()
        self.log.touch()
        monkeypatch.setenv(scripted.LOG_VARIABLE, str(self.log))
        monkeypatch.setattr(pipeline, "audit_content", scripted.audit_content)
        monkeypatch.setattr(supervisor, "PRELOADS", scripted.PRELOADS)
        monkeypatch.chdir(root)

    def add(self, name, script=None):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(script or f"ok {name}", encoding="utf-8", errors="replace")
        return path

    def audit(self, *, db=None, jobs=1, force=False, vocabulary=None, scheduler=None, **limits):
        """The results by path within the folder."""
        settings = Settings(jobs, force, vocabulary, scheduler=scheduler, limits=Limits(**limits))
        results = audit_paths([self.folder], db or self.db, settings)
        return {Path(each.path).relative_to(self.folder).as_posix(): each for each in results}

    def invoke(self, *arguments):
        return CliRunner().invoke(app, [*arguments, "--db", str(self.db)], catch_exceptions=False)

    def records(self, *arguments):
        printed = self.invoke(*arguments, "--format", "jsonl").stdout
        return [json.loads(line) for line in printed.splitlines()]

    def start(self, *arguments, **options):
        launch = "from tests.batch.scripted import main; main()"
        return subprocess.Popen(
            [sys.executable, "-c", launch, *arguments, "--db", str(self.db)],
            **{"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True, **options},
            env={**os.environ, **ENVIRONMENT},
        )

    def reads(self):
        """The worker's process, its parent and the file's name, for each reading so far."""
        lines = (line.split(" ", 2) for line in self.log.read_text(encoding="utf-8").splitlines())
        return [(int(pid), int(parent), name) for pid, parent, name in lines]

    def take_names_read(self):
        names = sorted(name for *_, name in self.reads())
        self.log.write_text("")
        return names

    def release_waiting_files(self):
        self.log.with_name("go").touch()

    def fetch(self, sql):
        with Warehouse(self.db) as warehouse:
            return warehouse.fetch(sql)


def contents(db):
    """Everything in a warehouse but the order of storage and the numbers of runs."""
    tables = {}
    with Warehouse(db) as warehouse:
        for table in (*schema.AUDIT_TABLES, schema.RUN_FILES):
            columns = [
                f'"{name}"' for name in table.column_names if name not in ("row_key", "run_id")
            ]
            distinct = "DISTINCT" if table is schema.RUN_FILES else ""
            query = f"SELECT {distinct} {', '.join(columns)} FROM {table.name} ORDER BY ALL"
            tables[table.name] = warehouse.fetch(query)
    return tables


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not (value := condition()):
        assert time.monotonic() < deadline, "the condition never held"
        time.sleep(0.02)
    return value
