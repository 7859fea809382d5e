"""Runs a user's SQL, which may read the warehouse and nothing else."""

from __future__ import annotations

import contextlib
import os
import re
from collections.abc import Iterator
from typing import TYPE_CHECKING

from rfaudit_warehouse.connection import interruptible
from rfaudit_warehouse.errors import QueryError
from rfaudit_warehouse.sql import Row, valid_text
from rfaudit_warehouse.store import Warehouse
from rfaudit_warehouse.views import named_queries

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection

ROWS_PER_FETCH = 2048
# PIVOT is parsed as MULTI. These can wrap a COPY, and DuckDB lets that reach its own files.
_READING_STATEMENTS = frozenset({"SELECT", "EXPLAIN", "MULTI"})
_WRITING_KEYWORD = re.compile(rb"(copy|export)\b", re.IGNORECASE)


@contextlib.contextmanager
def run_query(db: str | os.PathLike[str], sql: str) -> Iterator[DuckDBPyConnection]:
    """The query's result, to fetch inside the block. Its failures become `QueryError`."""
    import duckdb

    sql = valid_text(sql)
    with Warehouse(db) as warehouse, interruptible():
        try:
            warehouse.connection.execute("SET enable_external_access = false")
            _require_reading(warehouse.connection, sql)
            yield warehouse.connection.execute(sql)
        except duckdb.Error as error:
            raise QueryError(str(error)) from error


def named_sql(name: str) -> str:
    """The SQL that runs a named query. Hyphens may stand for its underscores."""
    names = [view.name for view in named_queries()]
    if (wanted := name.lower().replace("-", "_")) not in names:
        raise QueryError(f"There is no named query {name!r}. There are: {', '.join(names)}.")
    return f"SELECT * FROM {wanted}"


def column_names(result: DuckDBPyConnection) -> list[str]:
    """Made distinct, so that no column of a join hides another in a JSON object."""
    names: list[str] = []
    for name, *_ in result.description or ():
        while name in names:
            name += "_"
        names.append(name)
    return names


def stream_rows(result: DuckDBPyConnection) -> Iterator[Row]:
    while rows := result.fetchmany(ROWS_PER_FETCH):
        yield from rows


def _require_reading(connection: DuckDBPyConnection, sql: str) -> None:
    import duckdb

    statements = connection.extract_statements(sql)
    if len(statements) != 1:
        raise QueryError(f"Give one SQL statement, not {len(statements)}.")
    encoded = sql.encode()  # tokens are placed in bytes
    keywords = (at for at, kind in duckdb.tokenize(sql) if kind == duckdb.token_type.keyword)
    if any(_WRITING_KEYWORD.match(encoded, at) for at in keywords):
        raise QueryError("A query cannot write files; use `rfaudit export` or `--format csv`.")
    if statements[0].type.name not in _READING_STATEMENTS:
        raise QueryError(f"A query can only read; {statements[0].type.name} is refused.")
