"""`rfaudit filings`: each filing's documents, held against each other."""

from typing import Annotated

import typer

import rfaudit
from rfaudit.output.options import DEFAULT_DB, DbOption, FormatOption
from rfaudit.output.rows import Format, writing_results


def register(app: typer.Typer) -> None:
    app.command()(filings)


def filings(
    fcc_ids: Annotated[
        list[str] | None, typer.Argument(metavar="[FCC_ID]...", help="By default, every filing.")
    ] = None,
    db: DbOption = DEFAULT_DB,
    form: FormatOption = Format.TABLE,
) -> None:
    """Show where a filing's documents disagree, what was compared, and what could not be.

    Example: rfaudit filings 2ZZAB-X1
    """
    from rfaudit.output.filings import print_filings

    found = rfaudit.filings(fcc_ids or (), db=db)
    with writing_results():
        print_filings(found, form)
