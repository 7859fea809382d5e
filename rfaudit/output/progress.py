"""The progress of a batch, on stderr."""

from __future__ import annotations

import contextlib
import sys
import time
from collections.abc import Callable, Iterator

from rfaudit.output.rows import console
from rfaudit.output.safe_text import visible

LOG_INTERVAL_SECONDS = 60

OnProgress = Callable[[int, int], None]


def note(message: str) -> None:
    print(visible(message), file=sys.stderr)


def progress() -> contextlib.AbstractContextManager[OnProgress]:
    """A bar on a terminal; in a log, a line now and then."""
    return _bar() if sys.stderr.isatty() else contextlib.nullcontext(_logger())


@contextlib.contextmanager
def _bar() -> Iterator[OnProgress]:
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeRemainingColumn

    columns = ("Auditing", BarColumn(), MofNCompleteColumn(), TimeRemainingColumn())
    with Progress(
        *columns,
        console=console(stderr=True),
        transient=True,
        refresh_per_second=4,
        redirect_stdout=False,
    ) as bar:
        task = bar.add_task("", total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)


def _logger() -> OnProgress:
    logged_at = time.monotonic()

    def log(done: int, total: int) -> None:
        nonlocal logged_at
        if time.monotonic() - logged_at >= LOG_INTERVAL_SECONDS:
            logged_at = time.monotonic()
            note(f"{done:,} of {total:,} files done")

    return log
