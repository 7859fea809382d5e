"""Writes the tables out as Parquet or CSV files."""

from __future__ import annotations

import contextlib
import warnings
from collections.abc import Callable, Iterator
from pathlib import Path

from rfaudit_warehouse.connection import interruptible
from rfaudit_warehouse.errors import WarehouseError
from rfaudit_warehouse.export_folder import MARKER, ExportFolder
from rfaudit_warehouse.schema import DATA_TABLES, TEXT, TEXTS, Column, Table
from rfaudit_warehouse.sql import literal
from rfaudit_warehouse.store import Warehouse

# Printable ASCII that starts with a letter or a digit is inert. Only the rest goes through Python.
_INERT = "([0-9A-Za-z][ -~]*)?"
_OPTIONS = {".parquet": "FORMAT parquet, COMPRESSION zstd", ".csv": "FORMAT csv, HEADER"}

OnWarning = Callable[[str], None]


def export_parquet(
    warehouse: Warehouse, folder: Path, on_warning: OnWarning = warnings.warn
) -> list[Path]:
    """One file for each table, with every value as stored."""
    queries = {table.name: f"FROM {table.name}" for table in DATA_TABLES}
    return _export(warehouse, queries, folder, ".parquet", on_warning)


def export_csv(
    warehouse: Warehouse,
    folder: Path,
    escape: Callable[[str], str],
    on_warning: OnWarning = warnings.warn,
) -> list[Path]:
    """One file for each table, with its text made safe for a spreadsheet by `escape`."""
    from duckdb.sqltypes import VARCHAR

    warehouse.connection.create_function("escape_cell", escape, [VARCHAR], VARCHAR)
    try:
        queries = {table.name: _escaped(table) for table in DATA_TABLES}
        return _export(warehouse, queries, folder, ".csv", on_warning)
    finally:
        warehouse.connection.remove_function("escape_cell")


def _escaped(table: Table) -> str:
    columns = (f'{_cell(column)} AS "{column.name}"' for column in table.columns)
    return f"SELECT {', '.join(columns)} FROM {table.name}"


def _cell(column: Column) -> str:
    value = f'"{column.name}"'
    if column.type not in (TEXT, TEXTS):
        return value
    text = value if column.type == TEXT else f"array_to_string({value}, ', ')"
    return f"if(regexp_full_match({text}, '{_INERT}'), {text}, escape_cell({text}))"


def _export(
    warehouse: Warehouse, queries: dict[str, str], folder: Path, suffix: str, on_warning: OnWarning
) -> list[Path]:
    """Each file takes its name only once it is whole."""
    with _explained(folder):
        place = ExportFolder(folder, suffix, warehouse, on_warning)
        folder.mkdir(parents=True, exist_ok=True)
    draft = folder.absolute() / f"{MARKER}-table.partial"
    options = f"{_OPTIONS[suffix]}, USE_TMP_FILE false"
    targets = {folder / f"{name}{suffix}": query for name, query in queries.items()}
    for target, query in targets.items():
        with _explained(target), interruptible():
            try:
                warehouse.connection.execute(f"COPY ({query}) TO {literal(str(draft))} ({options})")
                place.publish(draft, target)
            finally:
                draft.unlink(missing_ok=True)
    return list(targets)


@contextlib.contextmanager
def _explained(target: Path) -> Iterator[None]:
    import duckdb

    try:
        yield
    except (OSError, duckdb.OperationalError) as error:
        cause = error.strerror if isinstance(error, OSError) else str(error).splitlines()[0]
        raise WarehouseError(f"Cannot write {target}: {cause}.") from error
