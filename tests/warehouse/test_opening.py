import sqlite3
import subprocess
import sys

import duckdb
import pytest

from rfaudit_warehouse import migrations, schema
from rfaudit_warehouse.connection import STORAGE_VERSION
from rfaudit_warehouse.errors import WarehouseError
from rfaudit_warehouse.migrations import Migration
from rfaudit_warehouse.store import Warehouse
from tests.warehouse.builders import full_audit, sha, store

HEADERS_BYTES = 3 * 4096


@pytest.fixture
def db(tmp_path):
    return store(tmp_path / "w.duckdb", [full_audit()])


def refusal(path, **mode):
    """The one line with which the file is refused. The file is left as it was."""
    before = path.read_bytes()
    with pytest.raises(WarehouseError) as raised, Warehouse(path, **mode) as warehouse:
        warehouse.get(sha("full"))
    assert path.read_bytes() == before
    assert "\n" not in str(raised.value)
    assert str(path) in str(raised.value)
    return str(raised.value)


def execute(path, sql):
    with duckdb.connect(path) as connection:
        connection.execute(sql)


@pytest.mark.parametrize("mode", [{}, {"write": True}])
def test_a_missing_file_is_not_made_by_accident(tmp_path, mode):
    with pytest.raises(WarehouseError, match="There is no warehouse"):
        Warehouse(tmp_path / "none.duckdb", **mode)
    assert not list(tmp_path.iterdir())


def test_a_folder_is_refused(tmp_path):
    with pytest.raises(WarehouseError, match="is a folder"):
        Warehouse(tmp_path, create=True)


@pytest.mark.parametrize("name", ["new/dir/it's é #1.duckdb", "w.csv", "main.db", "exhibits.db"])
def test_any_file_name_makes_a_warehouse(tmp_path, name):
    with Warehouse(store(tmp_path / name, [full_audit()])) as warehouse:
        assert warehouse.get(sha("full")).audit == full_audit()


@pytest.mark.parametrize("prepare", [lambda path: path.touch(), lambda path: execute(path, "")])
def test_a_file_left_empty_by_a_killed_run_is_used(tmp_path, prepare):
    prepare(tmp_path / "w.duckdb")
    with Warehouse(store(tmp_path / "w.duckdb", [full_audit()])) as warehouse:
        assert warehouse.matching() == [sha("full")]


def test_a_file_cut_off_inside_its_headers_is_used(tmp_path):
    path = tmp_path / "w.duckdb"
    execute(path, "")
    path.write_bytes(path.read_bytes()[:4096])
    with Warehouse(store(path, [full_audit()])) as warehouse:
        assert warehouse.matching() == [sha("full")]


@pytest.mark.parametrize("mode", [{}, {"create": True}])
def test_foreign_files_are_refused(tmp_path, mode):
    (tmp_path / "table.csv").write_text("a,b\n1,2\n")
    (tmp_path / "x.pdf").write_bytes(b"%PDF-1.7\n" * 9000)
    other = sqlite3.connect(tmp_path / "sqlite.db")
    other.execute("CREATE TABLE t (a)")
    other.close()
    execute(tmp_path / "other.duckdb", "CREATE TABLE exhibits (a INT)")
    for path in list(tmp_path.iterdir()):
        assert "not an rfaudit warehouse" in refusal(path, **mode)


@pytest.mark.parametrize("mode", [{}, {"create": True}])
def test_a_newer_schema_is_refused(db, mode):
    execute(db, "UPDATE rfaudit_format SET schema_version = 99")
    assert "version 99, newer than" in refusal(db, **mode)


@pytest.mark.parametrize(
    "damage",
    [
        lambda data: data[: HEADERS_BYTES + 100],
        lambda data: data[:HEADERS_BYTES] + data[HEADERS_BYTES:][::-1],
    ],
)
def test_a_damaged_file_is_named_as_such(db, damage):
    db.write_bytes(damage(db.read_bytes()))
    assert "is damaged" in refusal(db, create=True)


def test_a_file_that_another_process_writes_is_in_use(db):
    script = (
        "import sys; from rfaudit_warehouse.store import Warehouse\n"
        "with Warehouse(sys.argv[1], write=True): print(flush=True); sys.stdin.read()"
    )
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", script, db], **pipes) as writer:
        writer.stdout.readline()
        for mode in ({}, {"create": True}):
            with pytest.raises(WarehouseError, match="is in use"):
                Warehouse(db, **mode)


@pytest.mark.skipif(sys.platform == "win32", reason="needs a limit on file size")
@pytest.mark.parametrize("limit_bytes", [5000, 200_000])
def test_a_full_disk_gets_one_line_and_keeps_whole_batches(tmp_path, limit_bytes):
    script = f"""
import resource, sys
from rfaudit_warehouse.errors import WarehouseError
from tests.warehouse.builders import *
resource.setrlimit(resource.RLIMIT_FSIZE, ({limit_bytes}, {limit_bytes}))
stored = 0
try:
    with Warehouse(sys.argv[1], create=True) as warehouse:
        run = warehouse.start_run("audit", "1", VERSIONS)
        while True:
            warehouse.store(run, [full_audit(stored + n) for n in range(10)])
            stored += 10
except WarehouseError as error:
    print(stored, error)
"""
    path = tmp_path / "w.duckdb"
    command = [sys.executable, "-B", "-c", script, path]
    [line] = subprocess.check_output(command, text=True).splitlines()
    assert "the disk is full" in line
    with Warehouse(path, create=True) as warehouse:
        audits = [stored.audit for chunk in warehouse.chunks() for stored in chunk]
    assert audits == [full_audit(n) for n in range(int(line.split()[0]))]


def test_an_older_schema_that_needs_more_than_views_is_migrated_by_a_writer_only(db, monkeypatch):
    added = Migration("Adds a column.", "ALTER TABLE exhibits ADD COLUMN added INT DEFAULT 7")
    monkeypatch.setattr(migrations, "MIGRATIONS", [*migrations.MIGRATIONS, added])
    assert "`rfaudit recheck` upgrades it" in refusal(db)
    for _ in range(2):
        Warehouse(db, write=True).close()
    with Warehouse(db) as warehouse:
        assert warehouse.fetch("SELECT added FROM exhibits") == [(7,)]
        assert warehouse.get(sha("full")).audit == full_audit()


def test_a_failed_migration_changes_nothing(db, monkeypatch):
    steps = [Migration("", "DELETE FROM figures"), Migration("", "SELECT error('broken')")]
    with monkeypatch.context() as patch:
        patch.setattr(migrations, "MIGRATIONS", [*migrations.MIGRATIONS, *steps])
        with pytest.raises(WarehouseError, match="broken"):
            Warehouse(db, write=True)
    with Warehouse(db) as warehouse:
        assert warehouse.get(sha("full")).audit == full_audit()


def test_older_views_are_renewed_by_a_writer(db):
    execute(db, "DROP VIEW paths; UPDATE rfaudit_format SET definitions_sha256 = 'older'")
    with Warehouse(db, write=True) as warehouse:
        assert warehouse.fetch("SELECT count(*) FROM paths") == [(1,)]


def test_the_file_has_the_pinned_storage_version_and_every_comment(db):
    with duckdb.connect(db, read_only=True) as plain:
        tags = plain.execute("SELECT tags FROM duckdb_databases() WHERE NOT internal").fetchone()[0]
        query = "SELECT table_name, column_name, comment FROM duckdb_columns()"
        comments = {row[:2]: row[2] for row in plain.execute(query).fetchall()}
    assert tags["storage_version"].startswith(STORAGE_VERSION)
    for table in schema.TABLES:
        for column in table.columns:
            assert comments[table.name, column.name] == column.comment


def test_no_extension_is_fetched_and_scratch_files_stay_beside_the_warehouse(db):
    settings = ("autoinstall_known_extensions", "autoload_known_extensions", "temp_directory")
    with Warehouse(db) as warehouse:
        values = [warehouse.fetch(f"SELECT current_setting('{name}')")[0][0] for name in settings]
    assert values == [False, False, f"{db.resolve()}.tmp"]
