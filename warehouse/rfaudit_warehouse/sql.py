"""Getting Python values into DuckDB in bulk."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

from rfaudit_warehouse.schema import Table

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection

Row = tuple[Any, ...]

ROWS_PER_STATEMENT = 10_000  # bounds the memory that parsing the JSON takes

_LONE_SURROGATE = re.compile("[\ud800-\udfff]")


def literal(text: str) -> str:
    return "'" + text.replace("'", "''") + "'"


def valid_text(text: str) -> str:
    """DuckDB holds only valid UTF-8, and a broken PDF font can yield half a surrogate pair."""
    try:
        text.encode()
    except UnicodeEncodeError:
        return _LONE_SURROGATE.sub("\ufffd", text)
    return text


def among(column: str, values: Iterable[str]) -> str:
    """A condition that the column holds one of the texts."""
    texts = literal(valid_text(json.dumps(list(values), ensure_ascii=False)))
    return f"{column} IN (SELECT unnest(from_json({texts}, '[\"VARCHAR\"]')))"


def among_keys(row_keys: Sequence[int]) -> str:
    """A condition on `row_key` whose range lets DuckDB skip the rest of the table."""
    low, high = min(row_keys), max(row_keys)
    span = f"row_key BETWEEN {low} AND {high}"
    if high - low + 1 == len(set(row_keys)):
        return span
    return f"{span} AND row_key IN (SELECT unnest(from_json('{list(row_keys)}', '[\"BIGINT\"]')))"


def append(connection: DuckDBPyConnection, table: Table, rows: Sequence[Row]) -> None:
    """Load rows as JSON text: as quick as a DataFrame, without the import of pandas."""
    names = table.column_names
    structure = json.dumps({column.name: [column.type] for column in table.columns})
    selected = ", ".join(f'unnest(batch."{name}") AS "{name}"' for name in names)
    statement = (
        f"INSERT INTO {table.name} BY NAME SELECT {selected} "
        f"FROM (SELECT from_json(?, {literal(structure)}) AS batch)"
    )
    for start in range(0, len(rows), ROWS_PER_STATEMENT):
        values = zip(*rows[start : start + ROWS_PER_STATEMENT], strict=True)
        columns = dict(zip(names, values, strict=True))
        text = json.dumps(columns, ensure_ascii=False, check_circular=False, default=str)
        connection.execute(statement, [valid_text(text)])


def select(connection: DuckDBPyConnection, table: Table, condition: str, order: str) -> list[Row]:
    """Whole rows, with their columns in the order of the schema source."""
    columns = ", ".join(f'"{name}"' for name in table.column_names)
    query = f"SELECT {columns} FROM {table.name} WHERE {condition} ORDER BY {order}"
    return connection.execute(query).fetchall()
