import subprocess
import sys
from pathlib import Path

import pytest

from rfaudit.errors import RfauditError
from rfaudit.report.build import write_report
from rfaudit.report.folder import FILES_FOLDER, FRONT_FILES, WORKBOOK, staging
from tests.report.exhibits import CLEAN_ROWS, add_file


def write(out, text, *inner_names):
    warnings = []
    with staging(out, warnings) as stage:
        for name in (*FRONT_FILES, *(f"{FILES_FOLDER}/{name}" for name in inner_names)):
            (stage / name).write_text(text)
    return warnings


def contents(out):
    files = (path for path in out.rglob("[!.]*") if path.is_file())
    return {path.name: path.read_text() for path in files}


def test_stale_pages_go_and_a_users_files_stay(tmp_path):
    (tmp_path / "notes.txt").write_text("mine")
    write(tmp_path, "old", "a.html", "b.html")
    (tmp_path / FILES_FOLDER / "c.html").write_text("mine")
    assert write(tmp_path, "new", "a.html") == []
    expected = dict.fromkeys((*FRONT_FILES, "a.html"), "new")
    assert contents(tmp_path) == expected | {"notes.txt": "mine", "c.html": "mine"}


def test_report_files_that_a_user_edited_are_kept_under_another_name(tmp_path):
    write(tmp_path, "old", "a.pdf")
    (tmp_path / WORKBOOK).write_text("my column")
    (tmp_path / FILES_FOLDER / "a.pdf").write_text("my comment")
    assert len(write(tmp_path, "new")) == 2
    (tmp_path / WORKBOOK).write_text("my sheet")
    write(tmp_path, "newer")
    assert contents(tmp_path) == dict.fromkeys(FRONT_FILES, "newer") | {
        "audit-edited-1.xlsx": "my column",
        "audit-edited-2.xlsx": "my sheet",
        "a-edited-1.pdf": "my comment",
    }


@pytest.mark.parametrize("name", [*FRONT_FILES, f"{FILES_FOLDER}/own.png"])
def test_a_folder_with_someone_elses_index_is_refused(tmp_path, name):
    (tmp_path / name).parent.mkdir(exist_ok=True)
    (tmp_path / name).write_text("mine")
    with pytest.raises(RfauditError, match="not from an rfaudit report"):
        write(tmp_path, "new")
    assert list(contents(tmp_path).values()) == ["mine"]


def test_a_file_in_place_of_the_folder_is_refused(tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(RfauditError, match="is not a folder"):
        write(tmp_path / "file" / "report", "new")


def test_an_interrupted_report_leaves_the_earlier_one(tmp_path):
    write(tmp_path, "old", "a.html")
    before = contents(tmp_path)
    with pytest.raises(KeyboardInterrupt), staging(tmp_path, []) as stage:
        (stage / WORKBOOK).write_text("half")
        raise KeyboardInterrupt
    assert contents(tmp_path) == before


def test_a_workbook_open_in_excel_leaves_the_earlier_report(tmp_path, monkeypatch):
    write(tmp_path, "old", "a.html")
    before, move = contents(tmp_path), Path.replace

    def move_unless_locked(source, target):
        if target.name == WORKBOOK:
            raise PermissionError(13, "Access is denied", str(target))
        return move(source, target)

    with monkeypatch.context() as patch:
        patch.setattr(Path, "replace", move_unless_locked)
        with pytest.raises(RfauditError, match=r"audit\.xlsx.*close it"):
            write(tmp_path, "new", "b.html")
    assert contents(tmp_path) == before
    assert write(tmp_path, "new", "b.html") == []
    assert "a.html" not in contents(tmp_path)


@pytest.mark.skipif(sys.platform == "win32", reason="needs a limit on file size")
@pytest.mark.parametrize("limit_bytes", [1000, 8000])
def test_a_full_disk_gets_one_line(tmp_path, limit_bytes):
    add_file(tmp_path / "w.duckdb", tmp_path / "a.txt", CLEAN_ROWS)
    script = (
        "import resource; from rfaudit.cli import main\n"
        f"resource.setrlimit(resource.RLIMIT_FSIZE, ({limit_bytes}, {limit_bytes})); main()"
    )
    command = [sys.executable, "-B", "-c", script, "report", "--out", "out", "--db", "w.duckdb"]
    ended = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    [line] = ended.stderr.splitlines()
    assert (ended.returncode, "Cannot write the report" in line) == (2, True)


@pytest.mark.parametrize("name", ["aux", "x" * 200])
def test_a_folder_that_windows_cannot_write_to_is_refused_first(tmp_path, monkeypatch, name):
    add_file(tmp_path / "w.duckdb", tmp_path / "a.txt", CLEAN_ROWS)
    monkeypatch.setattr("rfaudit.output.windows_paths.IS_WINDOWS", True)
    with pytest.raises(RfauditError, match="Windows"):
        write_report(tmp_path / "w.duckdb", tmp_path / name)
    assert not (tmp_path / name).exists()
