"""Finds each exhibit's original again, and has workers take the evidence from it."""

from __future__ import annotations

import hashlib
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator, Mapping
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, TypeVar

from rfaudit.batch.content import ContentReader
from rfaudit.batch.messages import Failure
from rfaudit.batch.pool import WorkerPool, core_count
from rfaudit.batch.settings import Limits
from rfaudit.batch.sources import Source, source_of
from rfaudit.report import evidence
from rfaudit.report.comments import pdf_comments
from rfaudit.report.dossier import Dossier
from rfaudit.report.marks import Mark, finding_marks, gap_marks
from rfaudit_ingest.limits import UnreadableError
from rfaudit_warehouse.records import Severity, Status

if TYPE_CHECKING:
    from rfaudit.report.crops import Crop
    from rfaudit.report.excerpts import Excerpt

MAX_GAPS_PICTURED = 30
EXHIBITS_IN_FLIGHT_PER_WORKER = 4

T = TypeVar("T")


@dataclass(slots=True)
class Original:
    source: Source | None = None  # where the content that was audited still lies
    problems: list[str] = field(default_factory=list)
    crops: Mapping[str, list[Crop]] = field(default_factory=dict)
    excerpts: Mapping[str, list[Excerpt]] = field(default_factory=dict)
    annotated_pdf: bytes | None = None


def with_originals(
    files: Iterable[list[Dossier]], limits: Limits
) -> Generator[list[tuple[Dossier, Original]], None, None]:
    """In the order given. A file that crashes or hangs a library costs only its own pictures."""
    pool, threads = WorkerPool(ocr_threads=1), ThreadPoolExecutor(core_count())
    waiting: deque[tuple[list[tuple[Dossier, Original]], list[Future[None]]]] = deque()

    def finished(keep: int) -> Iterator[list[tuple[Dossier, Original]]]:
        while len(waiting) > keep:
            parts, work = waiting.popleft()
            for future in work:
                future.result()
            yield parts

    try:
        with ContentReader(limits) as reader:
            for dossiers in files:
                found, data = find_original(dossiers[0], reader)
                parts = [(each, Original(found.source, [*found.problems])) for each in dossiers]
                work = [
                    threads.submit(_Job(pool, limits, original, data).take_evidence, each, places)
                    for each, original in parts
                    if data and each.exhibit.page_count and (places := places_of(each))
                ]
                waiting.append((parts, work))
                yield from finished(EXHIBITS_IN_FLIGHT_PER_WORKER * core_count())
        yield from finished(0)
    finally:
        threads.shutdown(wait=False, cancel_futures=True)
        pool.close()
        threads.shutdown()


def find_original(dossier: Dossier, reader: ContentReader) -> tuple[Original, bytes | None]:
    if dossier.assessment.status is Status.UNREADABLE:
        return Original(), None
    problem = "has no path in the warehouse"
    for source in map(source_of, dossier.stored.files):
        try:
            data = reader.read(source)
        except UnreadableError as error:
            problem = f"has moved or cannot be read ({error})"
            continue
        if hashlib.sha256(data).hexdigest() == dossier.sha256:
            return Original(source), data
        problem = "has changed since it was audited"
    notice = (
        f"The original {problem}. The figures are those of the file as it was audited, "
        "without pictures of its pages."
    )
    return Original(problems=[notice]), None


def places_of(dossier: Dossier) -> dict[str, list[Mark]]:
    places = {}
    for item in (*dossier.items, *dossier.questions[:MAX_GAPS_PICTURED]):
        marks = finding_marks(item.finding, item.row)
        # A note on the exhibit as a whole has no place to show.
        if marks[0].box or item.finding.severity is not Severity.NOTE:
            places[item.html_id] = marks
    for number, place in enumerate(dossier.places[:MAX_GAPS_PICTURED], 1):
        places[f"open-{number}"] = gap_marks(place.gap)
    return {
        name: _sparing_ocr(dossier, marks) for name, marks in (places | {**dossier.cited}).items()
    }


def _sparing_ocr(dossier: Dossier, marks: list[Mark]) -> list[Mark]:
    """Finding a header reads the file again. A scan is worth that only after a page of rows."""
    rows = dossier.exhibit.evaluations
    if not any(figure.is_ocr for row in rows for figure in row.figures):
        return marks
    pages = {row.page for row in rows}
    return [mark._replace(may_continue_table=mark.page - 1 in pages) for mark in marks]


@dataclass(slots=True)
class _Job:
    pool: WorkerPool
    limits: Limits
    original: Original
    data: bytes

    def take_evidence(self, dossier: Dossier, places: evidence.Places) -> None:
        from rfaudit.attachments import content_of
        from rfaudit_ingest.pages.load import is_transcription

        original = self.original
        name = original.source.shown_path if original.source else ""
        if dossier.attachment:
            name = dossier.attachment
            if not (content := self._call("copy of the attachment", content_of, name)):
                return
            self.data = content
        if is_transcription(self.data, name):
            original.excerpts = self._call("text excerpts", evidence.excerpts_of, places) or {}
            return
        original.crops = self._call("pictures of the pages", evidence.crops_of, places) or {}
        is_marked = dossier.assessment.status is Status.FLAGGED or dossier.open_questions
        if is_marked and not dossier.cited:
            comments = pdf_comments(dossier)
            original.annotated_pdf = self._call("annotated PDF", evidence.annotated_pdf, comments)

    def _call(self, product: str, function: Callable[..., T], wanted: object) -> T | None:
        result = self.pool.call(self.limits, function, self.data, wanted, self.limits.for_reader)
        if isinstance(result, Failure):
            self.original.problems.append(f"The {product} could not be made: {result.reason}.")
            return None
        return result
