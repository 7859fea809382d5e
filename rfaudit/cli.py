"""The command line: gathers the commands, and turns an error into one line."""

import io
import sys
from typing import Annotated

import typer

from rfaudit.commands import (
    audit,
    calc,
    diff,
    export,
    filings,
    inspect,
    query,
    recheck,
    report,
    review,
    rules,
    serve,
    show,
)
from rfaudit.errors import RfauditError
from rfaudit.output.progress import note
from rfaudit_warehouse.errors import WarehouseError

COULD_NOT_RUN = 2

app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)


def _print_version(is_asked: bool) -> None:
    if is_asked:
        from importlib.metadata import version

        typer.echo(f"rfaudit {version('rfaudit')}")
        raise typer.Exit


@app.callback()
def rfaudit(
    _version: Annotated[
        bool,
        typer.Option(
            "--version", help="Show the version and exit.", callback=_print_version, is_eager=True
        ),
    ] = False,
) -> None:
    """Read RF exposure exhibits, recompute them and flag what does not hold."""


for command in (
    audit,
    filings,
    show,
    inspect,
    report,
    review,
    rules,
    calc,
    query,
    diff,
    recheck,
    export,
):
    command.register(app)
serve.register(app)


def main() -> None:
    # On Windows, redirected output has a code page that lacks most of what a file name may hold.
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        app()
    except (RfauditError, WarehouseError) as error:
        note(f"rfaudit: {error}")
        sys.exit(COULD_NOT_RUN)
