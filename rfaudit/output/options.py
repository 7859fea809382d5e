"""The command-line options that several commands share."""

from pathlib import Path
from typing import Annotated

import typer

from rfaudit.output.rows import Format

DEFAULT_DB = Path("rfaudit.duckdb")

DbOption = Annotated[Path, typer.Option("--db", metavar="FILE", help="The warehouse file.")]
FormatOption = Annotated[Format, typer.Option("--format", help="How to print the results.")]
VocabularyOption = Annotated[
    Path | None, typer.Option("--vocabulary", metavar="FILE", help="Your own header words.")
]
