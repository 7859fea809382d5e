"""`rfaudit inspect`: what the reader made of one page."""

from __future__ import annotations

import contextlib
import os
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from rfaudit.errors import RfauditError
from rfaudit.output.options import VocabularyOption
from rfaudit.output.progress import note
from rfaudit.output.rows import writing_results
from rfaudit.output.windows_paths import check_path, portable_stem

if TYPE_CHECKING:
    from rfaudit.batch.sources import Source
    from rfaudit.inspection.model import Inspection

UNREADABLE = 1


def inspect(
    file: Annotated[str, typer.Argument(metavar="FILE", help="A PDF, .txt or .md exhibit.")],
    page: Annotated[int, typer.Option(metavar="N", help="The page, counted from 1.")] = 1,
    out: Annotated[
        Path | None,
        typer.Option(metavar="FILE.png", help="The picture; NAME-pageN.png here by default."),
    ] = None,
    vocabulary: VocabularyOption = None,
    attachment: Annotated[
        str, typer.Option(metavar="NAME", help="Look into this file attached to the PDF.")
    ] = "",
) -> None:
    """Draw a page with its tables, each number's role or account, and what is left open.

    The same is printed as text. Nothing is stored in the warehouse.

    Example: rfaudit inspect exhibit.pdf --page 2
    """
    from rfaudit.inspection.listing import print_inspection
    from rfaudit_ingest.limits import UnreadableError

    if page < 1:
        raise RfauditError(f"There is no page {page}; pages are counted from 1.")
    source = _source(file)
    out = out or Path(f"{portable_stem(Path(attachment or source.name).stem)}-page{page}.png")
    check_path(out)
    # Also keeps a slip of the hand from overwriting an exhibit.
    if out.suffix.lower() != ".png":
        raise RfauditError(f"--out needs a file name that ends in .png, not {out}.")
    try:
        inspection, png = _inspect(source, page, vocabulary, attachment)
    except UnreadableError as error:
        path = " in ".join(filter(None, (attachment, source.shown_path)))
        note(f"rfaudit: Cannot read {path}: {error}.")
        raise typer.Exit(UNREADABLE) from error
    try:
        out.write_bytes(png)
    except OSError as error:
        raise RfauditError(f"Cannot write {out}: {error.strerror}.") from error
    with writing_results():
        print_inspection(inspection)
    note(f"Picture: {out}")


def _source(file: str) -> Source:
    from rfaudit.batch.file_types import is_zip
    from rfaudit.batch.sources import Source, source_at

    source = Source(file) if os.path.lexists(file) else source_at(file)
    if not os.path.lexists(source.file):
        raise RfauditError(f"There is no file {source.shown_path}.")
    if Path(source.file).is_dir():
        raise RfauditError(f"{source.shown_path} is a folder; name one exhibit in it.")
    if is_zip(source.name):
        raise RfauditError(f"Name one exhibit in the zip, as {source.shown_path}!/NAME.pdf.")
    return source


def _inspect(
    source: Source, page: int, vocabulary: Path | None, attachment: str
) -> tuple[Inspection, bytes]:
    """In a worker process, under the same limits of time and memory as `audit`."""
    from rfaudit.batch.content import ContentReader
    from rfaudit.batch.messages import Failure
    from rfaudit.batch.pool import WorkerPool, core_count
    from rfaudit.batch.settings import Limits
    from rfaudit.inspection.survey import NoSuchPageError, inspect_content
    from rfaudit.pipeline import ReadOptions, load_vocabulary
    from rfaudit_ingest.limits import UnreadableError

    limits = Limits()
    try:
        options = ReadOptions(limits.for_reader, load_vocabulary(vocabulary) if vocabulary else "")
    except ValueError as error:
        raise RfauditError(str(error)) from error
    with ContentReader(limits) as content:
        data = content.read(source)
    with contextlib.closing(WorkerPool(core_count())) as pool:
        outcome = pool.call(limits, inspect_content, data, source.name, page, options, attachment)
    if isinstance(outcome, NoSuchPageError):
        raise RfauditError(f"In {source.shown_path} {outcome}.")
    if isinstance(outcome, Failure):
        raise UnreadableError(outcome.reason)
    if isinstance(outcome, UnreadableError):
        raise outcome
    return outcome


def register(app: typer.Typer) -> None:
    app.command()(inspect)
