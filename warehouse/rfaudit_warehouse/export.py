"""Writes the tables out as Parquet or CSV files."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path

from rfaudit_warehouse.connection import interruptible
from rfaudit_warehouse.errors import WarehouseError
from rfaudit_warehouse.schema import DATA_TABLES, TEXT, TEXTS, Column, Table
from rfaudit_warehouse.sql import literal
from rfaudit_warehouse.store import Warehouse

# Printable ASCII that starts with a letter or a digit is inert. Only the rest goes through Python.
_INERT = "([0-9A-Za-z][ -~]*)?"


def export_parquet(warehouse: Warehouse, folder: Path) -> list[Path]:
    """One file for each table, with every value as stored."""
    options = "FORMAT parquet, COMPRESSION zstd"
    return [
        _copy(warehouse, f"FROM {table.name}", folder / f"{table.name}.parquet", options)
        for table in DATA_TABLES
    ]


def export_csv(warehouse: Warehouse, folder: Path, escape: Callable[[str], str]) -> list[Path]:
    """One file for each table, with its text made safe for a spreadsheet by `escape`."""
    from duckdb.sqltypes import VARCHAR

    warehouse.connection.create_function("escape_cell", escape, [VARCHAR], VARCHAR)
    try:
        return [
            _copy(warehouse, _escaped(table), folder / f"{table.name}.csv", "FORMAT csv, HEADER")
            for table in DATA_TABLES
        ]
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


def _copy(warehouse: Warehouse, query: str, target: Path, options: str) -> Path:
    """The file takes its name only once it is whole."""
    import duckdb

    partial = target.absolute().with_name(f"{target.name}.partial")
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        try:
            with interruptible():
                warehouse.connection.execute(
                    f"COPY ({query}) TO {literal(str(partial))} ({options}, USE_TMP_FILE false)"
                )
            partial.replace(target)
        finally:
            partial.unlink(missing_ok=True)
    except (OSError, duckdb.OperationalError) as error:
        cause = error.strerror if isinstance(error, OSError) else str(error).splitlines()[0]
        raise WarehouseError(f"Cannot write {target}: {cause}.") from error
    return target
