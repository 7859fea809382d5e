"""A batch from start to end: find the files, store what is new, then give every result."""

from __future__ import annotations

import contextlib
import itertools
import os
import signal
import threading
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from rfaudit.batch.content import ContentReader
from rfaudit.batch.discovery import Inputs, find_inputs
from rfaudit.batch.pool import LocalRunner, Runner, core_count
from rfaudit.batch.settings import Settings
from rfaudit.batch.sources import Source
from rfaudit.errors import RfauditError

# The rest is imported once the workers have been started, so that both load at the same time.
if TYPE_CHECKING:
    from rfaudit.batch.results import FileResult
    from rfaudit.filing.model import Filing
    from rfaudit_checks.selection import Selection

LOOK_UP_FILES = 2_000
# Results are read once, so DuckDB need not cache them all. Each thread needs a share of the limit.
SMALL_CACHE = "SET threads = 2; SET memory_limit = '192MB'"

Paths = Sequence[str | os.PathLike[str]]
OnProgress = Callable[[int, int], None]


@dataclass(frozen=True, slots=True)
class Batch:
    """A finished run. Its results stay in the warehouse until they are asked for."""

    db: Path
    inputs: Inputs
    keys: list[str]  # in the warehouse, one for each source
    stored_count: int  # files whose content had been read before, in this run or an earlier one
    selection: Selection
    run_id: int | None = None

    def results(self) -> Iterator[FileResult]:
        from rfaudit.batch.results import result_for, stored_audits
        from rfaudit_warehouse.store import Warehouse

        with Warehouse(self.db) as warehouse:
            warehouse.fetch(SMALL_CACHE)
            audits = stored_audits(warehouse, self.keys)
            for source, stored in zip(self.inputs.sources, audits, strict=True):
                yield result_for(source, stored, self.selection)

    def filings(self) -> Iterator[Filing]:
        """Those that hold one of the run's files, and have more to say than its own result."""
        from rfaudit.filing.loading import filings_of, groups_to_show
        from rfaudit_warehouse.store import Warehouse

        with Warehouse(self.db) as warehouse:
            warehouse.fetch(SMALL_CACHE)
            groups = groups_to_show(warehouse, self.keys)
            yield from filings_of(warehouse, groups, self.selection)


def audit_paths(paths: Paths, db: Path, settings: Settings | None = None) -> Iterator[FileResult]:
    """Does all the work before it returns; the iterator then gives one result for each file."""
    return run_batch(paths, db, settings or Settings()).results()


def run_batch(
    paths: Paths, db: Path, settings: Settings, on_progress: OnProgress = lambda done, total: None
) -> Batch:
    inputs = find_inputs(paths, settings.limits)
    with contextlib.closing(_start_runner(settings, inputs.sources, db)) as runner:
        selection = _selection(settings)
        keys, stored_count, run_id = _store(inputs, db, settings, runner, on_progress)
    return Batch(db.absolute(), inputs, keys, stored_count, selection, run_id)


def _selection(settings: Settings) -> Selection:
    from rfaudit_checks.selection import Selection

    try:
        return Selection.parse(settings.select, settings.ignore)
    except ValueError as error:
        raise RfauditError(str(error)) from error


def _start_runner(settings: Settings, sources: list[Source], db: Path) -> Runner:
    if settings.scheduler:
        from rfaudit.batch.cluster import ClusterRunner

        return ClusterRunner(settings.scheduler)
    worker_count = min(settings.jobs or core_count(), len(sources))
    new_count = len(sources) if settings.force else _count_newer(sources, db)
    return LocalRunner(worker_count, spare_count=min(worker_count, new_count))


def _count_newer(sources: list[Source], db: Path) -> int:
    """A guess at how many need reading. If it is too low, a worker only starts a little later."""
    try:
        written_ns = db.stat().st_mtime_ns
    except OSError:
        return len(sources)
    return sum(source.mtime_ns > written_ns for source in sources)


def _store(
    inputs: Inputs, db: Path, settings: Settings, runner: Runner, on_progress: OnProgress
) -> tuple[list[str], int, int]:
    from importlib.metadata import version

    from rfaudit.batch.intake import Intake
    from rfaudit.batch.journal import Journal
    from rfaudit.batch.reading import Reading
    from rfaudit.batch.stock import Stock
    from rfaudit.filing.refresh import refresh_after_run
    from rfaudit_warehouse.filing_index import is_current
    from rfaudit_warehouse.provenance import PassedOver
    from rfaudit_warehouse.store import Warehouse

    def on_step(done_count: int) -> None:
        on_progress(done_count, len(inputs.sources))
        if interrupted.is_set():
            raise KeyboardInterrupt

    reading = Reading(settings)
    with (
        _deferred_interrupt() as interrupted,
        Warehouse(db, create=True) as warehouse,
        ContentReader(settings.limits) as content,
    ):
        was_current = is_current(warehouse)
        run = warehouse.start_run("audit", version("rfaudit"), reading.versions)
        stock, journal = Stock(warehouse, reading, force=settings.force), Journal(warehouse, run)
        intake = Intake(reading, stock, runner, journal, on_step)
        try:
            for sources in _look_up_groups(inputs.sources):
                stock.look_up(sources)
                for source in sources:
                    intake.take(source, content)
            intake.drain()
        finally:
            journal.commit()
        stock.forget_stand_ins(itertools.chain(inputs.containers, inputs.sources), intake.keys)
        reasons = inputs.reasons_passed_over.items()
        warehouse.store_passed_over(run, (PassedOver(*each.place, why) for each, why in reasons))
        refresh_after_run(warehouse, run.run_id, was_current)
        warehouse.finish_run(run)
    return intake.keys, intake.stored_count, run.run_id


def _look_up_groups(sources: list[Source]) -> Iterator[list[Source]]:
    """A zip's members stay together, because the warehouse looks them up by the zip's path."""
    group: list[Source] = []
    for _, members in itertools.groupby(sources, key=lambda source: source.file):
        group += members
        if len(group) >= LOOK_UP_FILES:
            yield group
            group = []
    yield group


@contextlib.contextmanager
def _deferred_interrupt() -> Iterator[threading.Event]:
    """Ctrl-C sets the event, so that the run stops between commits. A second one stops it now."""
    interrupted = threading.Event()
    is_ours = signal.getsignal(signal.SIGINT) is signal.default_int_handler
    if not is_ours or threading.current_thread() is not threading.main_thread():
        yield interrupted
        return

    def defer(*_: object) -> None:
        interrupted.set()
        signal.signal(signal.SIGINT, signal.default_int_handler)

    signal.signal(signal.SIGINT, defer)
    try:
        yield interrupted
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)
    if interrupted.is_set():
        raise KeyboardInterrupt
