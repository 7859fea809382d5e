"""`rfaudit rules`: list the checks, or explain some."""

from __future__ import annotations

from typing import TYPE_CHECKING, Annotated

import typer

from rfaudit.errors import RfauditError
from rfaudit.output.options import FormatOption
from rfaudit.output.rows import Format, console, print_rows, writing_results

if TYPE_CHECKING:
    from rfaudit_checks.catalogue.check import Entry


def rules(
    code: Annotated[
        str | None,
        typer.Argument(metavar="[CODE]", help="A code, the start of one, or a check's name."),
    ] = None,
    form: FormatOption = Format.TABLE,
) -> None:
    """List the checks, or explain one with its citation and a passing and a failing example.

    Example: rfaudit rules AR11
    """
    from rfaudit_checks.registry import ALL_CHECKS
    from rfaudit_checks.selection import codes_named

    try:
        checks = [ALL_CHECKS[each] for each in (ALL_CHECKS if code is None else codes_named(code))]
    except ValueError as error:
        raise RfauditError(str(error)) from error
    with writing_results():
        if form is not Format.TABLE:
            _print_records(checks, form)
        elif code is None:
            print_rows(
                ("Code", "Name", "Finds"), ((c.code, c.name, c.summary) for c in checks), form
            )
        else:
            _print_pages(checks)


def _print_pages(checks: list[Entry]) -> None:
    from rfaudit_checks.catalogue.manual import LINE_WIDTH, explain

    out = console()
    pages = [explain(check, min(out.width, LINE_WIDTH)) for check in checks]
    out.print("\n\n\n".join(pages), soft_wrap=True)


def _print_records(checks: list[Entry], form: Format) -> None:
    from rfaudit_checks.catalogue import manual

    records = [
        {
            "code": check.code,
            "name": check.name,
            "topic": manual.topic_of(check),
            "is_note": check.is_note,
            "citation": check.citation,
            "description": " ".join(manual.paragraphs_of(check)),
            # A CSV cell is one line, which would spoil an example.
            **(manual.load_examples()[check.code]._asdict() if form is Format.JSONL else {}),
        }
        for check in checks
    ]
    print_rows(list(records[0]), (list(record.values()) for record in records), form)


def register(app: typer.Typer) -> None:
    app.command()(rules)
