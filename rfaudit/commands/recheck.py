"""`rfaudit recheck`: today's checks on the stored figures."""

import typer

import rfaudit
from rfaudit.output.options import DEFAULT_DB, DbOption, FormatOption
from rfaudit.output.rows import Format, console, print_rows
from rfaudit.output.safe_text import rich_text


def register(app: typer.Typer) -> None:
    app.command()(recheck)


def recheck(db: DbOption = DEFAULT_DB, form: FormatOption = Format.TABLE) -> None:
    """Apply today's checks to the stored figures, without the files. Decisions stay in force.

    Example: rfaudit recheck --db corpus.duckdb
    """
    from rich.progress import Progress

    log = console(stderr=True)
    with Progress(console=log, transient=True, disable=not log.is_terminal) as bar:
        task = bar.add_task("Rechecking", total=None)
        summary = rfaudit.recheck(
            db=db, on_progress=lambda done, total: bar.update(task, completed=done, total=total)
        )
    rows = [(*statuses, count) for statuses, count in sorted(summary.statuses.items())]
    print_rows(("status_before", "status_after", "exhibits"), rows, form)
    log.print(f"{summary.exhibits} rechecked, {summary.changed} changed.")
    log.print(f"Filings checked again: {summary.filings}.")
    if older := summary.from_older_reader:
        log.print(f"{older} came from an older reader; audit their files to read them again.")
    for sha256, cause in summary.failures.items():
        log.print(rich_text(f"{sha256} keeps its old result, because a check failed: {cause}"))
    if summary.failures:
        raise typer.Exit(1)
