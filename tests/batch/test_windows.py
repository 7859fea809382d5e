"""What Windows does differently, simulated on any system."""

import codecs
import os
import subprocess
import sys
from pathlib import Path
from unittest.mock import Mock

import pytest

from rfaudit.batch import supervisor
from rfaudit.output import windows_paths
from tests.batch.bench import ENVIRONMENT
from tests.warehouse.command_line import run


@pytest.fixture
def windows(monkeypatch):
    monkeypatch.setattr(supervisor, "IS_WINDOWS", True)
    monkeypatch.setattr(windows_paths, "IS_WINDOWS", True)
    monkeypatch.setattr(windows_paths, "_are_long_paths_enabled", lambda: False)


def in_code_page(*arguments):
    """The command with its output redirected, as on a Western European Windows."""
    command = [sys.executable, "-c", "from rfaudit.cli import main; main()", *map(str, arguments)]
    environment = {**os.environ, **ENVIRONMENT, "PYTHONIOENCODING": "cp1252"}
    return subprocess.run(command, capture_output=True, env=environment, check=False)


def test_the_file_of_a_terminated_worker_is_tried_again(bench, windows):
    bench.add("a.pdf", "terminated")
    for _ in range(2):
        assert "killed (exit code 1)" in bench.audit()["a.pdf"].reason
        assert bench.take_names_read() == ["a.pdf"]


@pytest.mark.parametrize(
    ("code", "is_tried_again"),
    [
        *((code, True) for code in (1, 15, 0xFFFFFFFF, 0xC000013A, 0xC0000017)),
        *((code, False) for code in (3, 0xC0000005, 0xC00000FD, 0xC0000409, 0x80000003)),
    ],
)
def test_an_exit_code_tells_a_kill_from_a_crash(windows, monkeypatch, code, is_tried_again):
    monkeypatch.setattr(supervisor, "_start_process", lambda _: Mock(wait=lambda: code))
    assert supervisor.Worker(1)._cause_of_death().may_pass_later is is_tried_again


def test_a_name_outside_the_code_page_is_spelled_out(bench):
    bench.add("a.pdf")
    bench.audit()
    done = in_code_page("export", "--out", "导出", "--db", bench.db)
    assert (done.returncode, done.stderr) == (0, b"")
    assert done.stdout.startswith(rb"\u5bfc\u51fa") and Path("导出/exhibits.parquet").is_file()


@pytest.mark.parametrize(
    "command", [("show", "in/ü导.pdf"), ("audit", "in"), ("query", "SELECT '²'")]
)
def test_csv_for_excel_is_csv_after_a_byte_order_mark(bench, command):
    bench.add("ü导.pdf")
    bench.audit()
    plain, marked = (
        bench.invoke(*command, "--format", form).stdout_bytes for form in ("csv", "excel-csv")
    )
    assert not plain.isascii() and marked == codecs.BOM_UTF8 + plain


def test_csv_for_excel_is_utf8_in_any_code_page():
    printed = in_code_page("rules", "AP02", "--format", "excel-csv").stdout
    assert printed.startswith(codecs.BOM_UTF8 + b"code,") and "λ/2π".encode() in printed


@pytest.mark.parametrize("command", ["export --out", "audit in --report", "audit in --db"])
@pytest.mark.parametrize(
    ("path", "cause"),
    [
        ("out/AUX", "does not allow the name AUX"),
        ("nul.duckdb", "does not allow the name nul.duckdb"),
        ("10:30/out", "does not allow the name 10:30"),
        ("folder/" * 40, "turn on long paths"),
    ],
)
def test_a_path_that_cannot_be_written_is_refused_at_once(bench, windows, command, path, cause):
    bench.add("a.pdf")
    outcome = run(*command.split(), path)
    assert outcome.code == 2 and cause in outcome.err
    assert bench.reads() == []


def test_other_paths_are_let_through(windows, monkeypatch):
    long = "C:" + "\\folder" * 40
    for path in (r"C:\auxiliary\con-1", r"\\server\share\..\导出", rf"\\?\{long}"):
        windows_paths.check_path(Path(path))
    monkeypatch.setattr(windows_paths, "_are_long_paths_enabled", lambda: True)
    windows_paths.check_path(Path(long))


def test_every_name_that_is_written_is_allowed_and_fits_its_room(bench, windows, monkeypatch):
    written, replace = [], Path.replace
    monkeypatch.setattr(Path, "replace", lambda a, b: written.extend((a, b)) or replace(a, b))
    bench.add("con.pdf", "wrong")
    bench.invoke("audit", "in", "--report", "r")
    bench.invoke("export", "--out", "e")
    for folder, room in (("r", windows_paths.REPORT_ROOM), ("e", windows_paths.EXPORT_ROOM)):
        root = Path(folder).absolute()
        inside = [path.absolute() for path in written if path.absolute().is_relative_to(root)]
        assert max(len(str(path)) for path in inside) <= len(str(root)) + room
        for path in inside:
            windows_paths.check_path(path.relative_to(root))


@pytest.mark.parametrize(
    ("text", "stem"),
    [("射频 v2", "射频 v2"), ("con.v2", "_con.v2"), ("a:b?c", "a_b_c"), ("x" * 300, "x" * 60)],
)
def test_a_name_from_a_zip_is_made_portable(text, stem):
    assert windows_paths.portable_stem(text) == stem
