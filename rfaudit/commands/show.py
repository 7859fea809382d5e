"""`rfaudit show`: one exhibit, row by row."""

from typing import Annotated

import typer

from rfaudit.batch.settings import Settings
from rfaudit.output.options import DEFAULT_DB, DbOption, FormatOption, VocabularyOption
from rfaudit.output.rows import Format, writing_results


def show(
    name: Annotated[
        str,
        typer.Argument(metavar="FILE|FCC_ID", help="Also a finding ID, or the start of a hash."),
    ],
    db: DbOption = DEFAULT_DB,
    form: FormatOption = Format.TABLE,
    vocabulary: VocabularyOption = None,
) -> None:
    """Print each row of an exhibit, stated beside recomputed, and its findings with the working.

    A file that is not in the warehouse is read on the spot, and not stored.

    Example: rfaudit show exhibit.pdf
    """
    from rfaudit.batch.lookup import look_up
    from rfaudit.output.results import print_exhibits
    from rfaudit_warehouse.records import Status

    results = list(look_up(name, db, Settings(vocabulary=vocabulary)))
    with writing_results():
        print_exhibits(results, form)
    raise typer.Exit(int(any(result.status is Status.UNREADABLE for result in results)))


def register(app: typer.Typer) -> None:
    app.command()(show)
