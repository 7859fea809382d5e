"""Replaces a report in a folder that may also hold a user's own files.

The marker file lists what was written, with its hash. Only a file that still has that hash is ever
replaced or deleted; any other that is in the way is renamed.
"""

from __future__ import annotations

import hashlib
import itertools
import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from rfaudit.batch.discovery import REPORT_MARKER
from rfaudit.errors import RfauditError
from rfaudit.output.windows_paths import REPORT_ROOM, check_path

WORKBOOK = "audit.xlsx"
COMMENTS = "comments.html"
INDEX = "index.html"
# The workbook is first, because Excel locks it: a refusal then leaves the earlier report whole.
FRONT_FILES = (WORKBOOK, COMMENTS, INDEX)
# Audits skip the folder with the marker, so it must be one that holds no inputs.
FILES_FOLDER = "report_files"
_STAGING_PREFIX = ".staging-"


def check_folder(out: Path) -> None:
    """Raises RfauditError where a report cannot go. Writes nothing."""
    check_path(out, REPORT_ROOM)
    with _explained(out):
        nearest = next(path for path in (out, *out.absolute().parents) if os.path.lexists(path))
        if not nearest.is_dir():
            raise RfauditError(f"Cannot write the report to {out}: {nearest} is not a folder.")
        if not os.access(nearest, os.W_OK):
            raise RfauditError(f"Cannot write the report to {out}: {nearest} is read-only.")
        files = out / FILES_FOLDER
        if (files / REPORT_MARKER).is_file():
            return
        taken = [name for name in FRONT_FILES if os.path.lexists(out / name)]
        if os.path.lexists(files) and (not files.is_dir() or any(files.iterdir())):
            taken.append(FILES_FOLDER)
        if taken:
            raise RfauditError(
                f"{out} already holds {taken[0]}, which is not from an rfaudit report. "
                "Choose another folder."
            )


@contextmanager
def staging(out: Path, warnings: list[str]) -> Iterator[Path]:
    """An empty folder to write the report in. It is moved into `out` if the block ends well."""
    check_folder(out)
    with _explained(out):
        files = out / FILES_FOLDER
        files.mkdir(parents=True, exist_ok=True)
        (files / REPORT_MARKER).touch()
        for abandoned in files.glob(f"{_STAGING_PREFIX}*"):
            shutil.rmtree(abandoned, ignore_errors=True)
        stage = files / f"{_STAGING_PREFIX}{os.getpid()}"
        (stage / FILES_FOLDER).mkdir(parents=True)
        try:
            yield stage
            warnings += _publish(stage, out)
        finally:
            shutil.rmtree(stage, ignore_errors=True)


def _publish(stage: Path, out: Path) -> list[str]:
    marker = out / FILES_FOLDER / REPORT_MARKER
    names = [WORKBOOK, *_names_inside(stage), COMMENTS, INDEX]
    new_lines = [_line(stage, name) for name in names]
    old_lines = set(marker.read_text(encoding="utf-8", errors="replace").splitlines())
    old_names = {line.partition(" ")[2] for line in old_lines}
    # Both reports are listed while files move, so that an interruption orphans nothing.
    _write_lines(marker, [*old_lines, *new_lines], stage)
    stale = sorted(old_names.intersection(_names_inside(out)).difference(names))
    warnings = []
    for name in (*names, *stale):
        path = out / name
        if os.path.lexists(path) and _line(out, name) not in old_lines:
            warnings.append(f"{path} has changes of your own; it is kept as {_set_aside(path)}.")
        if (stage / name).exists():
            (stage / name).replace(path)
        else:
            path.unlink(missing_ok=True)
    _write_lines(marker, new_lines, stage)
    return warnings


def _names_inside(root: Path) -> list[str]:
    return [f"{FILES_FOLDER}/{path.name}" for path in (root / FILES_FOLDER).iterdir()]


def _line(root: Path, name: str) -> str | None:
    path = root / name
    if path.is_symlink() or not path.is_file():
        return None
    with path.open("rb") as stream:
        return f"{hashlib.file_digest(stream, 'sha256').hexdigest()} {name}"


def _write_lines(path: Path, lines: list[str | None], scratch: Path) -> None:
    draft = scratch / path.name
    draft.write_text("".join(f"{line}\n" for line in lines if line), encoding="utf-8")
    draft.replace(path)


def _set_aside(path: Path) -> str:
    names = (path.with_stem(f"{path.stem}-edited-{number}") for number in itertools.count(1))
    return path.rename(next(name for name in names if not os.path.lexists(name))).name


@contextmanager
def _explained(out: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        place = error.filename2 or error.filename or out
        hint = " If it is open in a program, close it." * isinstance(error, PermissionError)
        raise RfauditError(
            f"Cannot write the report: {place}: {error.strerror or error}.{hint}"
        ) from error
