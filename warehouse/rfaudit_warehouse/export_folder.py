"""Replaces an export in a folder that may also hold a user's own files.

The marker lists each file that was written, with its hash. One that no longer has it is renamed.
"""

from __future__ import annotations

import glob
import hashlib
import os
from collections.abc import Callable
from pathlib import Path

from rfaudit_warehouse.errors import WarehouseError
from rfaudit_warehouse.schema import DATA_TABLES
from rfaudit_warehouse.store import Warehouse

MARKER = ".rfaudit-export"
# An export of format 1 has no marker. It is known by its tables, with this many of today's columns.
FORMAT_1_COLUMN_COUNTS = {
    "exhibits": 30,
    "evaluations": 31,
    "findings": 27,
    "figures": 20,
    "finding_figures": 20,
    "sums": 7,
    "gaps": 11,
    "runs": 8,
    "run_files": 7,
    "decisions": 8,
}
_MAX_HEADER_BYTES = 4096


class ExportFolder:
    """Raises WarehouseError, before anything is written, if a stranger's file is in the way."""

    def __init__(
        self, folder: Path, suffix: str, warehouse: Warehouse, on_warning: Callable[[str], None]
    ) -> None:
        self._marker, self._warehouse, self._on_warning = folder / MARKER, warehouse, on_warning
        self._hashes: set[tuple[str, str]] = set()  # with the file's name
        if self._marker.is_file():
            lines = self._marker.read_text("utf-8", errors="replace").splitlines()
            self._hashes = {line.partition(" ")[::2] for line in lines}
        listed = {name for _, name in self._hashes}
        targets = {folder / f"{table.name}{suffix}": table.column_names for table in DATA_TABLES}
        unlisted = [path for path in targets if path.name not in listed and os.path.lexists(path)]
        columns = {path: self._columns_of(path) for path in unlisted}
        for path in unlisted:
            known = targets[path][: FORMAT_1_COLUMN_COUNTS.get(path.stem)]
            if [name.strip() for name in columns[path][: len(known)]] != known:
                raise WarehouseError(
                    f"{folder} already holds {path.name}, which is not from an rfaudit export. "
                    "Choose another folder."
                )
        # A lone file with our columns may be the saved result of a query, so it is not taken over.
        earlier = [path for path in unlisted if path.stem in FORMAT_1_COLUMN_COUNTS]
        if len(earlier) == len(FORMAT_1_COLUMN_COUNTS):
            self._hashes |= {
                _entry(path, path.name)
                for path in earlier
                if columns[path] == targets[path][: FORMAT_1_COLUMN_COUNTS[path.stem]]
            }

    def publish(self, draft: Path, target: Path) -> None:
        new = _entry(draft, target.name)
        is_ours = target.is_file() and _entry(target, target.name) in self._hashes
        if os.path.lexists(target) and not is_ours:
            kept = _rename_as_edited(target)
            self._on_warning(f"{target} has changes of your own; it is kept as {kept.name}.")
        # Both are listed while the file moves, so that an interruption orphans neither.
        self._list(self._hashes | {new})
        draft.replace(target)
        self._list({entry for entry in self._hashes if entry[1] != target.name} | {new})

    def _list(self, hashes: set[tuple[str, str]]) -> None:
        draft = self._marker.with_name(f"{MARKER}.partial")
        draft.write_text("".join(f"{sha256} {name}\n" for sha256, name in sorted(hashes)), "utf-8")
        draft.replace(self._marker)
        self._hashes = hashes

    def _columns_of(self, path: Path) -> list[str]:
        """A spreadsheet that saves a CSV file leaves a carriage return on its last column."""
        import duckdb

        if not path.is_file():
            return []
        if path.suffix == ".csv":
            with path.open("rb") as stream:
                header = stream.readline(_MAX_HEADER_BYTES).decode("utf-8-sig", "replace")
            return header.removesuffix("\n").split(",")
        # DuckDB takes the name for a pattern.
        pattern = glob.escape(str(path.absolute()))
        try:
            described = self._warehouse.connection.execute(
                "DESCRIBE FROM read_parquet(?)", [pattern]
            )
        except duckdb.Error:
            return []
        return [row[0] for row in described.fetchall()]


def _entry(path: Path, name: str) -> tuple[str, str]:
    with path.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest(), name


def _rename_as_edited(path: Path) -> Path:
    number = 1
    while os.path.lexists(free := path.with_stem(f"{path.stem}-edited-{number}")):
        number += 1
    return path.rename(free)
