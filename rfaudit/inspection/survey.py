"""Reads a file as `audit` does, and gathers what concerns one page."""

from __future__ import annotations

import io
from collections.abc import Iterable, Iterator
from dataclasses import replace

from rfaudit.attachments import NoSuchAttachmentError, attachments_of, content_of
from rfaudit.inspection.backdrop import backdrop_of
from rfaudit.inspection.model import Inspection, SeenFigure
from rfaudit.inspection.picture import draw
from rfaudit.inspection.tables import tables_on
from rfaudit.pipeline import ReadOptions, assess_with_second_look, read_part
from rfaudit_ingest.limits import UnreadableError
from rfaudit_ingest.pages.load import is_transcription, load_document
from rfaudit_ingest.pages.model import Page
from rfaudit_ingest.parts.boundaries import page_runs
from rfaudit_ingest.reader import Read
from rfaudit_ingest.text.language import Language
from rfaudit_ingest.text.vocabulary import load_vocabulary
from rfaudit_warehouse.records import Exhibit, Figure, Gap, Role

_SAR_STEPS = (Role.MEASURED_SAR, Role.DRIFT, Role.POWER_SCALING, Role.DUTY_SCALING, Role.SCALED_SAR)
_ROLE_ORDER: dict[Role, float] = {role: index for index, role in enumerate(Role)}
_ROLE_ORDER |= dict.fromkeys(_SAR_STEPS, _ROLE_ORDER[Role.RESULT] - 0.5)


class NoSuchPageError(Exception):
    pass


def inspect_content(
    data: bytes, name: str, number: int, options: ReadOptions, attachment: str = ""
) -> tuple[Inspection, bytes] | UnreadableError | NoSuchPageError:
    """The inspection and its PNG. An error is returned, so that it can leave a worker process."""
    try:
        data, name = content_of(data, attachment, options.limits), attachment or name
        inspection, pages = _inspect_part(data, name, number, attachment, options)
        backdrop = backdrop_of(data, name, number, pages, options.limits)
    except NoSuchAttachmentError as error:
        return NoSuchPageError(str(error))
    except (UnreadableError, NoSuchPageError) as error:
        return error
    png = io.BytesIO()
    draw(inspection, backdrop).save(png, "PNG")
    return inspection, png.getvalue()


def _inspect_part(
    data: bytes, name: str, number: int, attachment: str, options: ReadOptions
) -> tuple[Inspection, list[Page]]:
    """Only the part that holds the page is read."""
    document = load_document(data, name, options.limits)
    page_count, runs = len(document.texts), page_runs(document.texts)
    run = next((run for run in runs if number in run), None)
    if run is None:
        raise NoSuchPageError(f"there is no page {number}; the last is page {page_count}")
    read = read_part(document, run, data, attachment, options)
    attached = []
    if not attachment and not is_transcription(data, name):
        attached = [
            each.path for each in attachments_of(data, options.limits, document.paperclip_pages)
        ]
    inspection = replace(
        survey(read, data, number, options),
        page_count=page_count,
        part=read.exhibit.parts[0].name if attachment or runs[1:] else "",
        attachments=tuple(attached),
    )
    return inspection, read.pages


def survey(read: Read, data: bytes, number: int, options: ReadOptions) -> Inspection:
    exhibit, assessment = assess_with_second_look(read.exhibit, data, options.limits)
    figures: dict[Figure, dict[str, None]] = {}
    users = {}
    for name, meaning, held in _users(exhibit):
        for figure in held:
            if figure.page == number:
                figures.setdefault(figure, {})[name] = None
                users[name] = meaning
    texts = (" ".join(word.text for word in page.words) for page in read.pages)
    language = Language.of(texts, load_vocabulary(options.vocabulary))
    gaps = [gap for gap in assessment.gaps if gap.page == number]
    return Inspection(
        page=number,
        page_count=exhibit.page_count,
        status=assessment.status,
        reason=assessment.reason,
        was_read=any(page.number == number for page in read.pages),
        tables=tables_on(number, read.pages, language),
        figures=tuple(SeenFigure(figure, tuple(names)) for figure, names in figures.items()),
        users=users,
        unread=_named("U", (gap for gap in gaps if not gap.suspected)),
        other_unread_pages=tuple(sorted({gap.page for gap in assessment.gaps} - {number})),
        evaluation_pages=tuple(sorted({row.page for row in exhibit.evaluations})),
        ledger=tuple(entry for entry in exhibit.ledger if entry.page == number),
        questions=_named("Q", (gap for gap in gaps if gap.suspected)),
    )


def _named(letter: str, gaps: Iterable[Gap]) -> dict[str, Gap]:
    return {f"{letter}{index}": gap for index, gap in enumerate(gaps, 1)}


def _users(exhibit: Exhibit) -> Iterator[tuple[str, str, list[Figure]]]:
    for index, row in enumerate(exhibit.evaluations, 1):
        meaning = ", ".join(filter(None, (row.method, row.label, f"page {row.page}")))
        yield f"E{index}", meaning, sorted(row.figures, key=lambda f: _ROLE_ORDER[f.role])
    for index, total in enumerate(exhibit.sums, 1):
        yield f"S{index}", f"simultaneous sum, page {total.page}", list(total.figures)
