"""`rfaudit export`: the warehouse's tables as files."""

from pathlib import Path
from typing import Annotated, Literal

import typer

import rfaudit
from rfaudit.output.options import DEFAULT_DB, DbOption
from rfaudit.output.progress import note
from rfaudit.output.safe_text import visible


def register(app: typer.Typer) -> None:
    app.command()(export)


def export(
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder to write into.")],
    form: Annotated[
        Literal["parquet", "csv"], typer.Option("--format", help="The files' format.")
    ] = "parquet",
    db: DbOption = DEFAULT_DB,
) -> None:
    """Write each table to a Parquet or CSV file, replacing an earlier export's.

    Example: rfaudit export --format csv --out tables
    """
    for path in rfaudit.export(out, db=db, format=form, on_warning=note):
        typer.echo(visible(str(path)))
