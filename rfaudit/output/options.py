"""The command-line options that several commands share."""

from pathlib import Path
from typing import Annotated

import typer

from rfaudit.output.rows import Format
from rfaudit.output.windows_paths import WAREHOUSE_ROOM, check_path

DEFAULT_DB = Path("rfaudit.duckdb")


def _usable(db: Path) -> Path:
    check_path(db, WAREHOUSE_ROOM)
    return db


DbOption = Annotated[
    Path, typer.Option("--db", metavar="FILE", help="The warehouse file.", callback=_usable)
]
FormatOption = Annotated[Format, typer.Option("--format", help="How to print the results.")]
VocabularyOption = Annotated[
    Path | None, typer.Option("--vocabulary", metavar="FILE", help="Your own header words.")
]
