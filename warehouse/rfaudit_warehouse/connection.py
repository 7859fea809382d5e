"""Opening the DuckDB file, and turning DuckDB's failures into one clear line."""

from __future__ import annotations

import contextlib
import re
import time
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from rfaudit_warehouse import migrations
from rfaudit_warehouse.errors import WarehouseBusyError, WarehouseError
from rfaudit_warehouse.schema import FORMAT

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection

# DuckDB 2 would otherwise write a file that tools built on DuckDB 1 cannot open.
STORAGE_VERSION = "v1.2.0"
# An empty file may be one that another run has made this instant and is about to fill.
HEADER_WAIT_S = 0.25
HEADER_BYTES = 3 * 4096
# A desk holds the file for a moment at each request, which must not make an audit fail.
LOCK_WAIT_S = 2.0
LOCK_POLL_S = 0.05

_SETTINGS = {
    "storage_compatibility_version": STORAGE_VERSION,
    "autoinstall_known_extensions": "false",
    "autoload_known_extensions": "false",
    "python_enable_replacements": "false",
}
# DuckDB's cache would otherwise grow with the file, up to most of the machine's memory. Each
# thread needs its share of the limit.
_WRITER_SETTINGS = {"memory_limit": "192MB", "threads": "2"}
_IN_USE = "is in use by another program; close it there or wait for that run to end"
_CAUSES = (
    (
        r"could not set lock|conflicting lock|used by another process|already open|"
        r"different configuration|file handle conflict",
        _IN_USE,
    ),
    (
        r"no space left|not enough space|quota exceeded|file too large",
        "cannot be written because the disk is full; what was stored before is kept",
    ),
    (r"not a valid duckdb database", "is not an rfaudit warehouse"),
    (r"newer version|version number", "was written by a newer DuckDB; upgrade rfaudit"),
    (
        r"corrupt|checksum|could not read (all|enough) bytes|serialization error",
        "is damaged; restore a copy, or audit into a new file",
    ),
)


def connect(path: Path, *, write: bool, create: bool) -> DuckDBPyConnection:
    """A connection to a warehouse of today's schema version."""
    deadline = time.monotonic() + LOCK_WAIT_S
    while time.monotonic() < deadline:
        with contextlib.suppress(WarehouseBusyError):
            return _connect(path, write=write, create=create)
        time.sleep(LOCK_POLL_S)
    return _connect(path, write=write, create=create)


def _connect(path: Path, *, write: bool, create: bool) -> DuckDBPyConnection:
    is_new = _is_new(path, create)
    with explained(path):
        connection = _open_file(path, write=write, is_new=is_new)
        try:
            _prepare(connection, path, write=write, create=create)
        except BaseException:
            connection.close()
            raise
    return connection


@contextlib.contextmanager
def explained(path: Path) -> Iterator[None]:
    import duckdb

    try:
        with interruptible():
            yield
    except duckdb.Error as error:
        cause = _cause(str(error))
        kind = WarehouseBusyError if cause == _IN_USE else WarehouseError
        raise kind(f"The warehouse {path} {cause}.") from error


@contextlib.contextmanager
def interruptible() -> Iterator[None]:
    """DuckDB reports Ctrl-C during a statement as a RuntimeError."""
    try:
        yield
    except RuntimeError as error:
        if isinstance(error.__cause__ or error.__context__, KeyboardInterrupt):
            raise KeyboardInterrupt from None
        raise


@contextlib.contextmanager
def transaction(connection: DuckDBPyConnection) -> Iterator[None]:
    import duckdb

    try:
        connection.begin()
        yield
        connection.commit()
    except BaseException:
        with contextlib.suppress(duckdb.Error):  # a failed commit has rolled back already
            connection.rollback()
        raise


def _cause(message: str) -> str:
    known = (cause for pattern, cause in _CAUSES if re.search(pattern, message, re.IGNORECASE))
    return next(known, f"cannot be used: {message.splitlines()[0].rstrip('.')}")


def _is_new(path: Path, create: bool) -> bool:
    """Whether the file has yet to be made. Makes room for it if so."""
    try:
        if path.is_dir():
            raise WarehouseError(f"The warehouse {path} is a folder; name a file.")
        if _is_unfinished(path):
            time.sleep(HEADER_WAIT_S)
        if path.exists() and not _is_unfinished(path):
            return False
        if not create:
            raise WarehouseError(f"There is no warehouse at {path}; `rfaudit audit` makes one.")
        path.parent.mkdir(parents=True, exist_ok=True)
        if path.is_file():
            path.resolve().unlink()  # DuckDB refuses an unfinished file
    except OSError as error:
        raise WarehouseError(f"The warehouse {path} cannot be used: {error.strerror}.") from error
    return True


def _is_unfinished(path: Path) -> bool:
    """Empty, or cut off inside DuckDB's headers by a run that was killed as it made the file."""
    if not path.is_file() or path.stat().st_size >= HEADER_BYTES:
        return False
    content = path.read_bytes()
    has_log = path.with_name(f"{path.name}.wal").exists()
    return not content or (content[8:12] == b"DUCK" and not has_log)


def _open_file(path: Path, *, write: bool, is_new: bool) -> DuckDBPyConnection:
    import duckdb

    absolute = path.resolve()
    settings = {**_SETTINGS, **(_WRITER_SETTINGS if write else {})}
    try:
        # The prefix stops DuckDB from taking the name or content for another kind of database.
        return duckdb.connect(
            f"duckdb:{absolute}", not write, {**settings, "temp_directory": f"{absolute}.tmp"}
        )
    except duckdb.IOException as error:
        if is_new and "Could not write" in str(error):
            path.unlink(missing_ok=True)  # half a header would block the next run
        raise
    except (TypeError, UnicodeError) as error:
        raise WarehouseError(f"The warehouse's path {path!a} is not valid Unicode.") from error


def _prepare(connection: DuckDBPyConnection, path: Path, *, write: bool, create: bool) -> None:
    connection.execute("SET enable_progress_bar = false")
    tables = connection.execute("SELECT table_name FROM duckdb_tables()").fetchall()
    if tables or not create:
        _check_version(connection, path, is_marked=(FORMAT.name,) in tables, write=write)
    if write:
        with transaction(connection):
            if not tables:
                migrations.create(connection)
            migrations.upgrade(connection)


def _check_version(
    connection: DuckDBPyConnection, path: Path, *, is_marked: bool, write: bool
) -> None:
    query = f"SELECT schema_version FROM {FORMAT.name}"
    versions = connection.execute(query).fetchall() if is_marked else []
    if len(versions) != 1:
        raise WarehouseError(f"{path} is a DuckDB file but not an rfaudit warehouse.")
    found, current = versions[0][0], migrations.schema_version()
    has_version = f"The warehouse {path} has schema version {found}"
    if found > current:
        raise WarehouseError(
            f"{has_version}, newer than this rfaudit's {current}; upgrade rfaudit."
        )
    if found < current and not write and not migrations.read_as_current(connection, found):
        raise WarehouseError(f"{has_version}; `rfaudit recheck` upgrades it to {current}.")
