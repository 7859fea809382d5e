"""`rfaudit query`: read-only SQL on the warehouse."""

import itertools
from pathlib import Path
from typing import Annotated, Any

import typer

from rfaudit.errors import RfauditError
from rfaudit.output.options import DEFAULT_DB, DbOption, FormatOption
from rfaudit.output.rows import Format, print_rows
from rfaudit.output.safe_text import visible
from rfaudit_warehouse.provenance import SHORT_HASH_LENGTH

# A table is measured before it is printed, which takes minutes for a whole corpus.
TABLE_ROWS = 200


def register(app: typer.Typer) -> None:
    app.command()(query)


def query(
    sql: Annotated[str | None, typer.Argument(metavar="[SQL]", help="One statement.")] = None,
    named: Annotated[str | None, typer.Option(metavar="NAME", help="Run a named query.")] = None,
    list_named: Annotated[bool, typer.Option("--list", help="List the named queries.")] = False,
    limit: Annotated[
        int | None,
        typer.Option(
            min=0,
            metavar="N",
            help=f"Rows to print; 0 for all. By default {TABLE_ROWS} in a table, else all.",
        ),
    ] = None,
    db: DbOption = DEFAULT_DB,
    form: FormatOption = Format.TABLE,
) -> None:
    """Run read-only SQL, or a named query, on the warehouse.

    Example: rfaudit query "SELECT fcc_id, message FROM findings WHERE severity = 'critical'"
    """
    from rfaudit_warehouse.query import named_sql
    from rfaudit_warehouse.views import named_queries

    if [sql is not None, named is not None, list_named].count(True) != 1:
        raise RfauditError("Give exactly one of SQL, --named NAME and --list.")
    if list_named:
        print_rows(("name", "shows"), [(view.name, view.summary) for view in named_queries()], form)
        return
    if limit is None and form is Format.TABLE:
        limit = TABLE_ROWS
    statement = named_sql(named or "") if sql is None else sql
    _print_result(db, statement, form, limit or None, sql is None and form is Format.TABLE)


def _print_result(db: Path, sql: str, form: Format, limit: int | None, short_hashes: bool) -> None:
    from rfaudit_warehouse.errors import QueryError
    from rfaudit_warehouse.query import column_names, run_query, stream_rows

    try:
        with run_query(db, sql) as result:
            columns, rows = column_names(result), stream_rows(result)
            if short_hashes:
                rows = (tuple(map(_shortened, columns, row)) for row in rows)
            print_rows(columns, itertools.islice(rows, limit), form)
            if next(rows, None) is not None:
                typer.echo(f"These are the first {limit} rows; --limit 0 prints all.", err=True)
    except QueryError as error:
        # DuckDB's message points at the mistake on a line of its own.
        typer.echo("\n".join(map(visible, str(error).splitlines())), err=True)
        raise typer.Exit(2) from error


def _shortened(column: str, value: Any) -> Any:
    """A whole hash would take most of a terminal's width."""
    if column == "sha256s":
        return [sha256[:SHORT_HASH_LENGTH] for sha256 in value]
    return value[:SHORT_HASH_LENGTH] if column == "sha256" else value
