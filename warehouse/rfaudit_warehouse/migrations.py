"""Creating a warehouse's tables, and bringing an older file's up to date."""

from __future__ import annotations

import hashlib
from typing import TYPE_CHECKING, NamedTuple

from rfaudit_warehouse.schema import FORMAT, TABLES, Table
from rfaudit_warehouse.sql import literal
from rfaudit_warehouse.views import base_views, named_queries

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection


class Migration(NamedTuple):
    note: str  # shown in the data dictionary
    sql: str


# The first entry takes schema version 1 to 2, and so on. Views and comments need no entry.
MIGRATIONS: list[Migration] = []


def schema_version() -> int:
    return len(MIGRATIONS) + 1


def create(connection: DuckDBPyConnection) -> None:
    connection.execute(";".join(_create_table(table) for table in TABLES))
    connection.execute(f"INSERT INTO {FORMAT.name} VALUES ({schema_version()}, '')")


def upgrade(connection: DuckDBPyConnection) -> None:
    """Apply the missing migrations, and renew the views and comments if they have changed."""
    query = f"SELECT schema_version, definitions_sha256 FROM {FORMAT.name}"
    [(version, stored_digest)] = connection.execute(query).fetchall()
    definitions = ";\n".join(_definitions())
    digest = hashlib.sha256(definitions.encode()).hexdigest()
    if (version, stored_digest) == (schema_version(), digest):
        return
    for migration in MIGRATIONS[version - 1 :]:
        connection.execute(migration.sql)
    connection.execute(definitions)
    connection.execute(
        f"UPDATE {FORMAT.name} SET schema_version = ?, definitions_sha256 = ?",
        [schema_version(), digest],
    )


def _create_table(table: Table) -> str:
    # No keys: their indexes slow bulk loads and must fit in memory. The one writer keeps order.
    columns = ", ".join(f'"{column.name}" {column.type}' for column in table.columns)
    return f"CREATE TABLE {table.name} ({columns})"


def _definitions() -> list[str]:
    statements = []
    for table in TABLES:
        statements.append(f"COMMENT ON TABLE {table.name} IS {literal(table.meaning)}")
        statements += [
            f'COMMENT ON COLUMN {table.name}."{column.name}" IS {literal(column.comment)}'
            for column in table.columns
        ]
    for view in (*base_views(), *named_queries()):
        statements.append(f"CREATE OR REPLACE VIEW {view.name} AS\n{view.sql}")
        statements.append(f"COMMENT ON VIEW {view.name} IS {literal(view.summary)}")
    return statements
