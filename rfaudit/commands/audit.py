"""`rfaudit audit`: read, store, check and print."""

from __future__ import annotations

import atexit
import gc
import itertools
from collections.abc import Iterable, Iterator
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from rfaudit.batch.garbage import collect_rarely
from rfaudit.batch.settings import Limits, Settings
from rfaudit.commands import limit_options
from rfaudit.commands.limit_options import DEFAULT
from rfaudit.output.options import DEFAULT_DB, DbOption, FormatOption, VocabularyOption
from rfaudit.output.progress import note, progress
from rfaudit.output.rows import Format, writing_results

if TYPE_CHECKING:
    from rfaudit.batch.results import FileResult
    from rfaudit.batch.run import Batch
    from rfaudit.filing.model import Filing


class FailOn(StrEnum):
    """Each level includes those before it."""

    CRITICAL = "critical"
    ERROR = "error"
    INCOMPLETE = "incomplete"


def _codes(help_text: str) -> Any:
    return typer.Option(help=f"{help_text} Repeat it, or use commas.", metavar="CODE")


def audit(
    paths: Annotated[list[str], typer.Argument(metavar="PATH", help="Files, folders and zips.")],
    db: DbOption = DEFAULT_DB,
    form: FormatOption = Format.TABLE,
    jobs: Annotated[
        int | None, typer.Option(min=1, metavar="N", help="Worker processes; all cores by default.")
    ] = None,
    fail_on: Annotated[
        FailOn | None, typer.Option(help="Exit with 1 on a result this bad or worse.")
    ] = None,
    force: Annotated[bool, typer.Option("--force", help="Read stored files again.")] = False,
    select: Annotated[list[str] | None, _codes("Show only these checks.")] = None,
    ignore: Annotated[list[str] | None, _codes("Leave out these checks.")] = None,
    vocabulary: VocabularyOption = None,
    report: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Also write the reviewer's report there.")
    ] = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="tcp://HOST:PORT", help="Read on this Dask cluster.")
    ] = None,
    max_file_mb: limit_options.FileMb = DEFAULT.max_file_mb,
    max_pages: limit_options.Pages = DEFAULT.max_pages,
    max_page_pixels: limit_options.PagePixels = DEFAULT.max_page_pixels,
    max_zip_members: limit_options.ZipMembers = DEFAULT.max_zip_members,
    max_zip_depth: limit_options.ZipDepth = DEFAULT.max_zip_depth,
    max_zip_mb: limit_options.ZipMb = DEFAULT.max_zip_mb,
    max_seconds: limit_options.Seconds = DEFAULT.max_seconds,
    max_memory_mb: limit_options.MemoryMb = DEFAULT.max_memory_mb,
) -> None:
    """Read exhibits, store their figures, recompute them and report what does not hold.

    Example: rfaudit audit submission/ --report review/
    """
    collect_rarely()
    atexit.register(gc.freeze)  # spares a last scan of everything
    limits = Limits(
        max_file_mb=max_file_mb,
        max_pages=max_pages,
        max_page_pixels=max_page_pixels,
        max_zip_members=max_zip_members,
        max_zip_depth=max_zip_depth,
        max_zip_mb=max_zip_mb,
        max_seconds=max_seconds,
        max_memory_mb=max_memory_mb,
    )
    settings = Settings(jobs, force, vocabulary, _split(select), _split(ignore), scheduler, limits)
    if report:
        from rfaudit.report.folder import check_folder

        check_folder(report)
    batch = _run(paths, db, settings)
    has_failed = False
    from rfaudit.output.results import print_batch  # only now, so that the workers start sooner

    def judged(results: Iterable[FileResult]) -> Iterator[FileResult]:
        nonlocal has_failed
        for result in results:
            has_failed = has_failed or _fails(result, fail_on)
            yield result

    def judged_filings() -> Iterator[Filing]:
        nonlocal has_failed
        for filing in batch.filings():
            has_failed = has_failed or _filing_fails(filing, fail_on)
            yield filing

    results, filings = judged(batch.results()), judged_filings()
    with writing_results():
        print_batch(results, form)
        if form is Format.TABLE:
            from rfaudit.output.filings import print_brief

            print_brief(filings)
    # What was not printed, as after a closed pipe, still sets the exit code.
    for _ in itertools.chain(results, filings if fail_on else ()):
        pass
    if report:
        _write_report(batch, report, limits)
    raise typer.Exit(int(has_failed))


def _split(codes: list[str] | None) -> list[str]:
    return [code for text in codes or () for code in text.replace(",", " ").split()]


def _run(paths: list[str], db: Path, settings: Settings) -> Batch:
    from rfaudit.batch.discovery import nothing_in
    from rfaudit.batch.run import run_batch

    try:
        with progress() as on_progress:
            batch = run_batch(paths, db, settings, on_progress)
    except KeyboardInterrupt:
        note("Interrupted. What was read is stored; the same command does the rest.")
        raise
    from rfaudit.output.sentences import count, passed_over

    inputs = batch.inputs
    if inputs.empty_paths:
        note(nothing_in(inputs.empty_paths))
    if inputs.passed_over:
        note(passed_over(inputs.passed_over))
    for sentence in inputs.advice():
        note(sentence)
    if batch.stored_count:
        note(f"Used the stored reading for {count(batch.stored_count, 'file')}.")
    return batch


def _fails(result: FileResult, level: FailOn | None) -> bool:
    from rfaudit_warehouse.records import Severity, Status

    if result.status is Status.UNREADABLE:
        return True
    if level is FailOn.CRITICAL:
        return any(finding.severity is Severity.CRITICAL for finding in result.standing_findings)
    if level is FailOn.ERROR:
        return result.status is Status.FLAGGED
    return level is FailOn.INCOMPLETE and result.status in (Status.FLAGGED, Status.INCOMPLETE)


def _filing_fails(filing: Filing, level: FailOn | None) -> bool:
    """By its findings alone: each of its files has had its own turn."""
    from rfaudit_warehouse.records import Severity

    is_critical = filing.count(Severity.CRITICAL) > 0
    if level is FailOn.CRITICAL:
        return is_critical
    is_flagged = is_critical or filing.count(Severity.ERROR) > 0
    if level is FailOn.ERROR:
        return is_flagged
    return level is FailOn.INCOMPLETE and (is_flagged or bool(filing.open_questions))


def _write_report(batch: Batch, folder: Path, limits: Limits) -> None:
    from rfaudit.report.build import write_report

    written = write_report(
        batch.db, folder, sha256s=set(batch.keys), limits=limits, run_id=batch.run_id
    )
    for warning in written.warnings:
        note(warning)
    note(f"Report: {written.index}")


def register(app: typer.Typer) -> None:
    app.command()(audit)
