"""Creating a warehouse's tables, and bringing an older file's up to date."""

from __future__ import annotations

import hashlib
from collections.abc import Mapping
from typing import TYPE_CHECKING, NamedTuple

from rfaudit_warehouse import format_1, schema
from rfaudit_warehouse.schema import FORMAT, TABLES, Table
from rfaudit_warehouse.sql import literal
from rfaudit_warehouse.views import base_views, named_queries

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection


class Migration(NamedTuple):
    """A file can be read without an upgrade as long as its migrations only add."""

    note: str  # shown in the data dictionary
    sql: str = ""  # any other change
    tables: tuple[Table, ...] = ()
    columns: Mapping[Table, Mapping[str, str]] = {}  # each with the SQL for its value in old rows


# The first entry takes schema version 1 to 2, and so on. Views and comments need no entry.
MIGRATIONS = [
    Migration(
        "Adds the ledger, bindings, qualifiers, questions, IDs of gaps, overwritten text, skipped "
        "pictures, parts, the files passed over, declared figures and filings. Until an older "
        "exhibit is read again, it has no `kind`, its ledger is empty, each `binding` is `label` "
        "or `assumption`, and `qualifiers` come from its labels. The next audit or recheck fills "
        "the tables of filings.",
        tables=schema.ADDED_IN_2,
        columns=format_1.NEW_COLUMNS,
    )
]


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
        _migrate(connection, migration)
    connection.execute(definitions)
    connection.execute(
        f"UPDATE {FORMAT.name} SET schema_version = ?, definitions_sha256 = ?",
        [schema_version(), digest],
    )


def read_as_current(connection: DuckDBPyConnection, version: int) -> bool:
    """Lay temporary views over an older file's tables, which stay as they are. False if none do."""
    missing = MIGRATIONS[version - 1 :]
    if any(migration.sql for migration in missing):
        return False
    [(database,)] = connection.execute("SELECT current_database()").fetchall()
    stored = '"{}".main'.format(database.replace('"', '""'))
    statements: list[str] = []
    queries: dict[str, str] = {}
    for migration in missing:
        statements += [_create_table(table, "TEMP TABLE") for table in migration.tables]
        for table, values in migration.columns.items():
            source = queries.get(table.name, f"{stored}.{table.name}")
            queries[table.name] = f"({_widened(table, values, source, stored)})"
    views = [*queries.items(), *((v.name, v.sql) for v in (*base_views(), *named_queries()))]
    statements += [f"CREATE TEMP VIEW {name} AS\n{query}" for name, query in views]
    connection.execute(";\n".join(statements))
    return True


def _migrate(connection: DuckDBPyConnection, migration: Migration) -> None:
    statements = [_create_table(table) for table in migration.tables]
    for table, values in migration.columns.items():
        # A copy is streamed to disk, where an update of every row would be held in memory.
        query = _widened(table, values, table.name, "main")
        order = " ORDER BY row_key" * (" OVER " in query)
        statements += [
            f"CREATE TABLE migrated AS {query}{order}",
            f"DROP TABLE {table.name}",
            f"ALTER TABLE migrated RENAME TO {table.name}",
        ]
    connection.execute(";\n".join([*statements, migration.sql]))


def _widened(table: Table, values: Mapping[str, str], source: str, stored: str) -> str:
    types = {column.name: column.type for column in table.columns}
    added = ", ".join(f'({value})::{types[name]} AS "{name}"' for name, value in values.items())
    return f"SELECT *, {added.replace('stored.', f'{stored}.')} FROM {source}"


def _create_table(table: Table, kind: str = "TABLE") -> str:
    # No keys: their indexes slow bulk loads and must fit in memory. The one writer keeps order.
    columns = ", ".join(f'"{column.name}" {column.type}' for column in table.columns)
    return f"CREATE {kind} {table.name} ({columns})"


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
