"""The `review` commands."""

from typing import Annotated

import typer

from rfaudit.output.options import DEFAULT_DB, DbOption, FormatOption
from rfaudit.output.rows import Format

Finding = Annotated[
    str, typer.Argument(help="The ID of a finding or a question, from the report or `show`.")
]
Reason = Annotated[str | None, typer.Option(help="Why. Asked for if left out.")]
Value = Annotated[
    str | None, typer.Option(help='Such as "17,5 dBm" or 20cm. Asked for if left out.')
]
Reviewer = Annotated[
    str | None,
    typer.Option("--by", envvar="RFAUDIT_REVIEWER", help="Your name. Default: your login name."),
]

review = typer.Typer(
    no_args_is_help=True,
    help="Confirm or dismiss a finding, answer a question, close an unread place, correct a "
    "misread figure, or supply a missing input."
    '\n\nExample: rfaudit review dismiss 4be1c07a92d3 --reason "Explained in the cover letter"',
)


def register(app: typer.Typer) -> None:
    app.add_typer(review, name="review")


@review.command()
def confirm(
    finding: Finding, reason: Reason = None, reviewer: Reviewer = None, db: DbOption = DEFAULT_DB
) -> None:
    """Record that a finding is right, or turn a question into a finding.

    A confirmed note joins the draft comments.

    Example: rfaudit review confirm 4be1c07a92d3 --reason "Checked against page 2"
    """
    from rfaudit.review import console
    from rfaudit_warehouse.decisions import DecisionKind

    console.give_verdict(console.Request(db, reason, reviewer), DecisionKind.CONFIRM, finding)


@review.command()
def dismiss(
    finding: Finding, reason: Reason = None, reviewer: Reviewer = None, db: DbOption = DEFAULT_DB
) -> None:
    """Set a finding aside. It stays visible, but no longer sets the status.

    Example: rfaudit review dismiss 4be1c07a92d3 --reason "Explained in the cover letter"
    """
    from rfaudit.review import console
    from rfaudit_warehouse.decisions import DecisionKind

    console.give_verdict(console.Request(db, reason, reviewer), DecisionKind.DISMISS, finding)


@review.command()
def close(
    place: Annotated[
        str, typer.Argument(help="The ID of a question or open place, from the report or `show`.")
    ],
    reason: Reason = None,
    reviewer: Reviewer = None,
    db: DbOption = DEFAULT_DB,
) -> None:
    """Close a question or an unread place that you have looked at and found in order.

    Example: rfaudit review close 7d20be6a41c9 --reason "The 50% efficiency applies"
    """
    from rfaudit.review import console

    console.close(console.Request(db, reason, reviewer), place)


@review.command()
def correct(
    figure: Annotated[str, typer.Argument(help="From the report or `review figures`.")],
    value: Value = None,
    reason: Reason = None,
    reviewer: Reviewer = None,
    db: DbOption = DEFAULT_DB,
) -> None:
    """Replace a misread figure by what the page says, in every row that uses it.

    Example: rfaudit review correct 9f2c41d07b-v31a8e2 --value "17.8 dBm" --reason "Smudged scan"
    """
    from rfaudit.review import console

    console.correct(console.Request(db, reason, reviewer), figure, value)


@review.command()
def supply(
    target: Annotated[
        str, typer.Argument(help="A row's ID; or a file, FCC ID or hash, for all of its rows.")
    ],
    name: Annotated[
        str,
        typer.Argument(
            metavar="INPUT",
            help="frequency, power, gain, distance, duty_cycle, loss, eirp, erp or test_distance.",
        ),
    ],
    value: Value = None,
    reason: Reason = None,
    reviewer: Reviewer = None,
    db: DbOption = DEFAULT_DB,
) -> None:
    """Give an input that the exhibit does not print, or that was only assumed.

    Example: rfaudit review supply 2ZZAB-X1 gain --value "3 dBi" --reason "Antenna data sheet"
    """
    from rfaudit.review import console

    console.supply(console.Request(db, reason, reviewer), target, name, value)


@review.command()
def undo(
    decision: Annotated[int, typer.Argument(help="The decision's number, from `review list`.")],
    reason: Annotated[str | None, typer.Option(help="Why.")] = None,
    reviewer: Reviewer = None,
    db: DbOption = DEFAULT_DB,
) -> None:
    """Take a decision back. The log keeps both.

    Example: rfaudit review undo 3
    """
    from rfaudit.review import console

    console.undo(console.Request(db, reason, reviewer), decision)


@review.command("list")
def list_decisions(
    exhibit: Annotated[str | None, typer.Argument(help="A file, FCC ID or hash.")] = None,
    db: DbOption = DEFAULT_DB,
    form: FormatOption = Format.TABLE,
) -> None:
    """List the decisions, with who made each, when, and whether it is still in force.

    Example: rfaudit review list 2ZZAB-X1
    """
    from rfaudit.review import console

    console.list_decisions(db, exhibit, form)


@review.command()
def figures(
    exhibit: Annotated[str, typer.Argument(help="A file, FCC ID or hash.")],
    db: DbOption = DEFAULT_DB,
    form: FormatOption = Format.TABLE,
) -> None:
    """List an exhibit's figures as read, with the IDs that `correct` and `supply` take.

    Example: rfaudit review figures 2ZZAB-X1
    """
    from rfaudit.review import console

    console.list_figures(db, exhibit, form)
