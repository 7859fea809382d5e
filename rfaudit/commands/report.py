"""The `report` command."""

from pathlib import Path
from typing import Annotated

import typer

from rfaudit.output.options import DEFAULT_DB, DbOption
from rfaudit_warehouse.records import Severity, Status


def register(app: typer.Typer) -> None:
    app.command()(report)


def report(
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder to write it in.")],
    db: DbOption = DEFAULT_DB,
    fcc_id: Annotated[
        list[str] | None, typer.Option(metavar="ID", help="Only this FCC ID. Repeatable.")
    ] = None,
    status: Annotated[
        list[Status] | None, typer.Option(help="Only exhibits with this status. Repeatable.")
    ] = None,
    severity: Annotated[
        list[Severity] | None,
        typer.Option(help="Only exhibits with a finding of this severity. Repeatable."),
    ] = None,
    run: Annotated[
        str | None, typer.Option(metavar="N|last", help="Only the files of this audit run.")
    ] = None,
) -> None:
    """Write the reviewer's report: pages with evidence, annotated PDFs, comments and a workbook.

    Example: rfaudit report --out report --status flagged
    """
    from rfaudit.output.rows import console
    from rfaudit.output.safe_text import visible
    from rfaudit.output.sentences import count
    from rfaudit.report.build import write_report
    from rfaudit.report.filters import Filters

    filters = Filters(fcc_id or (), status or (), severity or (), run)
    result = write_report(db, out, filters=filters)
    for warning in result.warnings:
        console(stderr=True).print(visible(warning), soft_wrap=True)
    summary = f"Report on {count(result.exhibit_count, 'exhibit')}: {result.index}"
    console().print(visible(summary), soft_wrap=True)
