"""`rfaudit diff`: what changed in a resubmitted exhibit."""

from typing import TYPE_CHECKING, Annotated

import typer

import rfaudit
from rfaudit.output.options import DEFAULT_DB, DbOption, FormatOption
from rfaudit.output.rows import Format, console, print_rows
from rfaudit.output.safe_text import rich_text

if TYPE_CHECKING:
    from rfaudit.research.diff import Diff

_NAMED_BY = "exhibit: a file, a hash or an FCC ID."


def register(app: typer.Typer) -> None:
    app.command()(diff)


def diff(
    a: Annotated[str, typer.Argument(metavar="A", help=f"The earlier {_NAMED_BY}")],
    b: Annotated[str, typer.Argument(metavar="B", help=f"The later {_NAMED_BY}")],
    db: DbOption = DEFAULT_DB,
    form: FormatOption = Format.TABLE,
) -> None:
    """Compare two versions of an exhibit: figures changed, findings fixed, findings new.

    Files are audited into the warehouse first. One FCC ID given twice means its two latest.

    Example: rfaudit diff exposure.pdf exposure-rev2.pdf
    """
    from rfaudit.research.diff import Change

    result = rfaudit.diff(a, b, db=db)
    if form is Format.TABLE:
        _print_for_reading(result)
    else:
        print_rows(Change._fields, result.changes, form)


def _print_for_reading(result: "Diff") -> None:
    from rfaudit.research.diff import ChangeKind
    from rfaudit.research.sides import describe

    out = console()
    for letter, side in (("A", result.a), ("B", result.b)):
        assessment = side.audit.assessment
        caveat = f" (places not checked: {len(assessment.gaps)})" if assessment.gaps else ""
        out.print(rich_text(f"{letter}: {describe(side)}: {assessment.status}{caveat}"))
    if not result.changes:
        out.print("\nNo difference in what was read.")
    heading = None
    for kind, subject, before, after, page in result.changes:
        if kind is ChangeKind.STATUS:
            continue  # shown above
        if kind is not heading:
            heading = kind
            out.print(f"\n{kind.replace('_', ' ').capitalize()}", style="bold")
        if kind.startswith("finding"):
            detail = after or before
        else:
            detail = f"{before or 'none'} -> {after or 'none'}"
        out.print(rich_text(f"  {f'p. {page}, ' if page else ''}{subject}: {detail}"))
