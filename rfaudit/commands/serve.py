"""`rfaudit serve`: the review desk."""

from pathlib import Path
from typing import Annotated

import typer

from rfaudit.batch.settings import Limits, Settings
from rfaudit.commands import limit_options
from rfaudit.commands.limit_options import DEFAULT
from rfaudit.commands.review import Reviewer
from rfaudit.output.options import DEFAULT_DB, DbOption, VocabularyOption
from rfaudit.output.progress import note

MAX_PORT = 65_535


def register(app: typer.Typer) -> None:
    app.command()(serve)


def serve(
    db: DbOption = DEFAULT_DB,
    port: Annotated[
        int, typer.Option(min=0, max=MAX_PORT, metavar="N", help="0 picks a free one.")
    ] = 0,
    no_browser: Annotated[
        bool, typer.Option("--no-browser", help="Only print the address.")
    ] = False,
    reviewer: Reviewer = None,
    letter_template: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Your letter's opening and closing.")
    ] = None,
    vocabulary: VocabularyOption = None,
    max_file_mb: limit_options.FileMb = DEFAULT.max_file_mb,
    max_pages: limit_options.Pages = DEFAULT.max_pages,
    max_page_pixels: limit_options.PagePixels = DEFAULT.max_page_pixels,
    max_zip_members: limit_options.ZipMembers = DEFAULT.max_zip_members,
    max_zip_depth: limit_options.ZipDepth = DEFAULT.max_zip_depth,
    max_zip_mb: limit_options.ZipMb = DEFAULT.max_zip_mb,
    max_seconds: limit_options.Seconds = DEFAULT.max_seconds,
    max_memory_mb: limit_options.MemoryMb = DEFAULT.max_memory_mb,
) -> None:
    """Open the review desk in your browser: drop a submission, decide, and send the letter.

    Example: rfaudit serve --db reviews.duckdb --by "TCB review"
    """
    import threading
    import webbrowser

    from rfaudit.desk import server
    from rfaudit.desk.workspace import Workspace
    from rfaudit.review.console import reviewer_name

    def announce(address: str) -> None:
        print(address, flush=True)
        note("The desk is open at that address. Keep this window open; Ctrl-C closes the desk.")
        if not no_browser:
            # A browser that runs in the terminal returns only when it is closed.
            threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()

    sizes = (max_file_mb, max_pages, max_page_pixels, max_zip_members, max_zip_depth, max_zip_mb)
    settings = Settings(vocabulary=vocabulary, limits=Limits(*sizes, max_seconds, max_memory_mb))
    workspace = Workspace(db.absolute(), settings, reviewer_name(reviewer), letter_template)
    server.serve(workspace, port, announce)
