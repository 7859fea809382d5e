"""The command line: gathers the commands, and turns an error into one line."""

import sys

import typer

from rfaudit.commands import (
    audit,
    calc,
    diff,
    export,
    inspect,
    query,
    recheck,
    report,
    review,
    rules,
    show,
)
from rfaudit.errors import RfauditError
from rfaudit.output.progress import note
from rfaudit_warehouse.errors import WarehouseError

COULD_NOT_RUN = 2

app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)


@app.callback()
def rfaudit() -> None:
    """Read RF exposure exhibits, recompute them and flag what does not hold."""


for command in (audit, show, inspect, report, review, rules, calc, query, diff, recheck, export):
    command.register(app)


def main() -> None:
    try:
        app()
    except (RfauditError, WarehouseError) as error:
        note(f"rfaudit: {error}")
        sys.exit(COULD_NOT_RUN)
