"""Writes a report from the warehouse, one exhibit at a time."""

from __future__ import annotations

from collections import defaultdict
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
from rfaudit.filing.loading import filings_of
from rfaudit.output.rows import console
from rfaudit.report import comments, filing_letter, folder, html
from rfaudit.report.dossier import Dossier, dossiers_of
from rfaudit.report.exhibit_view import ExhibitView
from rfaudit.report.filing_pages import FilingEntry, choose_filings, entry_of, with_pictures
from rfaudit.report.filing_view import FilingView, stem_of
from rfaudit.report.filters import NO_FILTERS, Filters
from rfaudit.report.letter_template import DEFAULT_TEMPLATE
from rfaudit.report.originals import Original, with_originals
from rfaudit.report.overview import Overview, QueueEntry, listed
from rfaudit.report.shell import shell_for
from rfaudit.report.workbook import Workbook
from rfaudit_warehouse.decisions import utc_now
from rfaudit_warehouse.filing_records import Group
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
    letter_template: str = DEFAULT_TEMPLATE,
) -> ReportResult:
    """Replaces an earlier report in `out`.

    `sha256s` narrows it to those contents, and `run_id` to the files that that run passed over.
    """
    with Warehouse(db) as warehouse:
        groups, of_filings = choose_filings(warehouse, sha256s, filters)
        chosen = _choose(warehouse, sha256s, filters, of_filings)
        warnings: list[str] = []
        with folder.staging(out, warnings) as stage:
            writer = _Writer(
                warehouse, stage, filters, run_id or filters.run_id(warehouse), letter_template
            )
            writer.write(chosen, groups, limits or Limits())
    problems = writer.problems[:MAX_WARNINGS]
    if more := len(writer.problems) - len(problems):
        problems.append(f'And {more:,} more; search the index for "evidence missing".')
    return ReportResult(out / folder.INDEX, writer.exhibit_count, warnings + problems)


def _choose(
    warehouse: Warehouse, sha256s: Collection[str] | None, filters: Filters, of_filings: set[str]
) -> list[str]:
    chosen = filters.select(warehouse)
    if sha256s is not None:
        wanted = set(sha256s)
        chosen = [sha256 for sha256 in chosen if sha256 in wanted]
    chosen += sorted(of_filings.difference(chosen))
    if not chosen:
        narrowed = f" with {filters.describe()}" if filters.describe() else " to report on"
        raise RfauditError(f"{warehouse.path} has no exhibit{narrowed}. No report was written.")
    return chosen


class _Writer:
    def __init__(
        self,
        warehouse: Warehouse,
        stage: Path,
        filters: Filters,
        run_id: int | None,
        letter_template: str,
    ) -> None:
        self._letter_template = letter_template
        self.problems: list[str] = []
        self._stage, self._files = stage, stage / folder.FILES_FOLDER
        self._warehouse = warehouse
        self._filings_of: dict[tuple[str, int], list[tuple[str, str]]] = defaultdict(list)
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

    def write(self, sha256s: list[str], groups: list[Group], limits: Limits) -> None:
        for group in groups:
            for member in group.members:
                link = (group.fcc_id or "without an FCC ID", f"{stem_of(group.key)}.html")
                self._filings_of[member.sha256, member.part_index].append(link)
        with Workbook(self._stage / folder.WORKBOOK) as workbook:
            files = map(dossiers_of, self._warehouse.load(sha256s))
            with closing(with_originals(files, limits)) as exhibits:
                self._write_exhibits(exhibits, len(sha256s), workbook)
            stems = {entry.stem for entry in self._overview.entries}
            filings = filings_of(self._warehouse, groups)
            views = (FilingView(filing, self._shell, stems) for filing in filings)
            with closing(with_pictures(views, limits)) as pictured:
                for view in pictured:
                    self._write_filing(view)
                    workbook.add_filing(view.filing)
        self._write_front()

    def _write_exhibits(
        self, files: Iterator[list[tuple[Dossier, Original]]], total: int, workbook: Workbook
    ) -> None:
        terminal = console(stderr=True)
        shown = track(
            files,
            "Writing the report",
            total,
            console=terminal,
            transient=True,
            disable=not terminal.is_terminal,
        )
        for dossier, original in chain.from_iterable(shown):
            self._write_exhibit(dossier, original)
            workbook.add(dossier)
            self._overview.add(dossier, bool(original.problems))
            self.problems += [f"{dossier.name}: {text}" for text in original.problems]

    def _write_filing(self, view: FilingView) -> None:
        stem = stem_of(view.filing.key)
        draft = _Draft(
            filing_letter.draft(view, self._letter_template), filing_letter.before_sending(view)
        )
        for dossier, document in zip(view.dossiers, view.filing.documents, strict=True):
            if document.is_exposure or document.is_replaced:  # the filing's letter stands for its
                self._drafts.pop(dossier.stem, None)
        self._keep(stem, draft)
        for index, original in view.originals.items():
            self._write_crops(view.dossiers[index], original)
        self._overview.filings.append(entry_of(view.filing))
        self._page(self._files / f"{stem}.html", "filing.html", view=view, draft=draft, stem=stem)

    def _keep(self, stem: str, draft: _Draft) -> None:
        if draft.remarks:
            self._drafts[stem] = draft
        if draft.text:
            # With a byte-order mark and CRLF, so that every Windows editor shows it rightly.
            path = self._files / f"{stem}-comments.txt"
            path.write_text(draft.text, encoding="utf-8-sig", newline="\r\n")

    def _write_crops(self, dossier: Dossier, original: Original) -> None:
        for place, crops in original.crops.items():
            for crop in crops:
                (self._files / f"{dossier.stem}-{place}-p{crop.page}.png").write_bytes(crop.png)

    def _write_exhibit(self, dossier: Dossier, original: Original) -> None:
        draft = _Draft(
            comments.draft(dossier, self._letter_template), comments.before_sending(dossier)
        )
        self._keep(dossier.stem, draft)
        if original.annotated_pdf:
            (self._files / f"{dossier.stem}-annotated.pdf").write_bytes(original.annotated_pdf)
        self._write_crops(dossier, original)
        self._page(
            self._files / f"{dossier.stem}.html",
            "exhibit.html",
            dossier=dossier,
            original=original,
            view=ExhibitView(dossier, self._shell),
            shell=self._shell,
            draft=draft,
            filing_links=self._filings_of.get((dossier.sha256, dossier.part_index), ()),
            run=self._runs.get(dossier.stored.run_id),
        )

    def _write_front(self) -> None:
        html.copy_static_files(self._files)
        queue = self._overview.queue()
        senders: list[FilingEntry | QueueEntry] = [*sorted(self._overview.filings), *queue]
        drafts = [(each, self._drafts[each.stem]) for each in senders if each.stem in self._drafts]
        self._page(self._stage / folder.COMMENTS, "comments.html", drafts=drafts)
        data: Mapping[str, object] = {"fields": QueueEntry._fields, "entries": queue}
        self._page(self._stage / folder.INDEX, "index.html", overview=self._overview, queue=data)

    def _page(self, path: Path, template: str, **context: object) -> None:
        is_inside = path.parent == self._files
        root, files = ("../", "") if is_inside else ("", f"{folder.FILES_FOLDER}/")
        html.write_page(path, template, root=root, files=files, **self._common, **context)
