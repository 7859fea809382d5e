"""Writes a report from the warehouse, one exhibit at a time."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping
from contextlib import closing
from dataclasses import dataclass
from importlib import metadata
from itertools import chain
from pathlib import Path
from typing import NamedTuple

from rich.progress import track

from rfaudit.batch.settings import Limits
from rfaudit.errors import RfauditError
from rfaudit.output.rows import console
from rfaudit.report import comments, folder, html
from rfaudit.report.dossier import Dossier, dossiers_of
from rfaudit.report.exhibit_view import ExhibitView
from rfaudit.report.filters import NO_FILTERS, Filters
from rfaudit.report.originals import Original, with_originals
from rfaudit.report.overview import Overview, QueueEntry, listed
from rfaudit.report.shell import shell_for
from rfaudit.report.workbook import Workbook
from rfaudit_warehouse.decisions import utc_now
from rfaudit_warehouse.store import Warehouse

MAX_WARNINGS = 20


@dataclass(frozen=True, slots=True)
class ReportResult:
    index: Path
    exhibit_count: int
    warnings: list[str]


class _Draft(NamedTuple):
    text: str | None
    remarks: list[str]


def write_report(
    db: Path,
    out: Path,
    *,
    sha256s: Collection[str] | None = None,
    filters: Filters = NO_FILTERS,
    limits: Limits | None = None,
    run_id: int | None = None,
) -> ReportResult:
    """Replaces an earlier report in `out`.

    `sha256s` narrows it to those contents, and `run_id` to the files that that run passed over.
    """
    with Warehouse(db) as warehouse:
        chosen = _choose(warehouse, sha256s, filters)
        warnings: list[str] = []
        with folder.staging(out, warnings) as stage:
            writer = _Writer(warehouse, stage, filters, run_id or filters.run_id(warehouse))
            files = map(dossiers_of, warehouse.load(chosen))
            with closing(with_originals(files, limits or Limits())) as exhibits:
                writer.write(exhibits, len(chosen))
    problems = writer.problems[:MAX_WARNINGS]
    if more := len(writer.problems) - len(problems):
        problems.append(f'And {more:,} more; search the index for "evidence missing".')
    return ReportResult(out / folder.INDEX, writer.exhibit_count, warnings + problems)


def _choose(warehouse: Warehouse, sha256s: Collection[str] | None, filters: Filters) -> list[str]:
    chosen = filters.select(warehouse)
    if sha256s is not None:
        wanted = set(sha256s)
        chosen = [sha256 for sha256 in chosen if sha256 in wanted]
    if not chosen:
        narrowed = f" with {filters.describe()}" if filters.describe() else " to report on"
        raise RfauditError(f"{warehouse.path} has no exhibit{narrowed}. No report was written.")
    return chosen


class _Writer:
    def __init__(
        self, warehouse: Warehouse, stage: Path, filters: Filters, run_id: int | None
    ) -> None:
        self.problems: list[str] = []
        self._stage, self._files = stage, stage / folder.FILES_FOLDER
        self._runs = {run.run_id: run for run in warehouse.runs()}
        self._shell = shell_for(warehouse.path)
        self._overview = Overview(passed_over=listed(warehouse.passed_over(run_id)))
        self._drafts: dict[str, _Draft] = {}
        self._common = {
            "version": metadata.version("rfaudit"),
            "written_at": utc_now(),
            "scope": filters.describe(),
        }

    @property
    def exhibit_count(self) -> int:
        return len(self._overview.entries)

    def write(self, files: Iterator[list[tuple[Dossier, Original]]], total: int) -> None:
        terminal = console(stderr=True)
        shown = track(
            files,
            "Writing the report",
            total,
            console=terminal,
            transient=True,
            disable=not terminal.is_terminal,
        )
        with Workbook(self._stage / folder.WORKBOOK) as workbook:
            for dossier, original in chain.from_iterable(shown):
                self._write_exhibit(dossier, original)
                workbook.add(dossier)
                self._overview.add(dossier, bool(original.problems))
                self.problems += [f"{dossier.name}: {text}" for text in original.problems]
        self._write_front()

    def _write_exhibit(self, dossier: Dossier, original: Original) -> None:
        draft = _Draft(comments.draft(dossier), comments.before_sending(dossier))
        if draft.remarks:
            self._drafts[dossier.stem] = draft
        if draft.text:
            # With a byte-order mark and CRLF, so that every Windows editor shows it rightly.
            path = self._files / f"{dossier.stem}-comments.txt"
            path.write_text(draft.text, encoding="utf-8-sig", newline="\r\n")
        if original.annotated_pdf:
            (self._files / f"{dossier.stem}-annotated.pdf").write_bytes(original.annotated_pdf)
        for place, crops in original.crops.items():
            for crop in crops:
                (self._files / f"{dossier.stem}-{place}-p{crop.page}.png").write_bytes(crop.png)
        self._page(
            self._files / f"{dossier.stem}.html",
            "exhibit.html",
            dossier=dossier,
            original=original,
            view=ExhibitView(dossier, self._shell),
            shell=self._shell,
            draft=draft,
            run=self._runs.get(dossier.stored.run_id),
        )

    def _write_front(self) -> None:
        html.copy_static_files(self._files)
        queue = self._overview.queue()
        drafts = [(each, self._drafts[each.stem]) for each in queue if each.stem in self._drafts]
        self._page(self._stage / folder.COMMENTS, "comments.html", drafts=drafts)
        data: Mapping[str, object] = {"fields": QueueEntry._fields, "entries": queue}
        self._page(self._stage / folder.INDEX, "index.html", overview=self._overview, queue=data)

    def _page(self, path: Path, template: str, **context: object) -> None:
        is_inside = path.parent == self._files
        root, files = ("../", "") if is_inside else ("", f"{folder.FILES_FOLDER}/")
        html.write_page(path, template, root=root, files=files, **self._common, **context)
