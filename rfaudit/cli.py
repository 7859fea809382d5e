"""The command line: gathers the commands."""

import importlib
import pkgutil

import typer

from rfaudit import commands

app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)


@app.callback()
def rfaudit() -> None:
    """Read RF exposure exhibits, recompute them and flag what does not hold."""


for module in pkgutil.iter_modules(commands.__path__):
    command = importlib.import_module(f"{commands.__name__}.{module.name}")
    if hasattr(command, "register"):
        command.register(app)


def main() -> None:
    app()
