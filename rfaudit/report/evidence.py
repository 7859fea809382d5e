"""Everything that the report takes from an original file. This runs in a worker process."""

from __future__ import annotations

import functools
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple

from rfaudit.report.excerpts import Excerpt, excerpt
from rfaudit.report.marks import Comment, Mark, by_page
from rfaudit_ingest.limits import ReadLimits, UnreadableError

if TYPE_CHECKING:
    from PIL.Image import Image

    from rfaudit.report.continued import BorrowedHeader
    from rfaudit.report.crops import Crop

PIXELS_PER_PT = 2
MAX_SIDE_PX = 4_000  # a scan is sometimes stored at one point a pixel
MAX_PAGES_PER_PLACE = 4
PAGES_KEPT_DRAWN = 4

Places = Mapping[str, list[Mark]]  # by the HTML id of the finding or open place


def excerpts_of(data: bytes, places: Places, limits: ReadLimits) -> dict[str, list[Excerpt]]:
    from rfaudit_ingest.pages.transcription import load_transcription

    pages = {page.number: page for page in load_transcription(data, limits).pages}
    return {
        name: [
            found
            for number, on_page in by_page(marks).items()
            if number in pages and (found := excerpt(pages[number], on_page))
        ]
        for name, marks in places.items()
    }


def crops_of(data: bytes, places: Places, limits: ReadLimits) -> dict[str, list[Crop]]:
    """A page that cannot be drawn is left out; the others are still shown."""
    from rfaudit.report.continued import borrowed_headers
    from rfaudit.report.crops import crop
    from rfaudit.report.orientation import orientation_in
    from rfaudit_ingest.pages.frames import holds_centre
    from rfaudit_ingest.pages.pdf_file import open_pdf
    from rfaudit_ingest.pages.render import render_page

    @functools.cache
    def headers() -> list[BorrowedHeader]:
        try:
            return borrowed_headers(data, limits)
        except UnreadableError:
            return []

    with open_pdf(data, limits) as pdf:

        @functools.lru_cache(PAGES_KEPT_DRAWN)
        def drawn(number: int) -> _Drawn | None:
            if not 1 <= number <= len(pdf):
                return None
            scale = min(PIXELS_PER_PT, MAX_SIDE_PX / max(pdf.get_page_size(number - 1)))
            try:
                return _Drawn(render_page(data, number, scale, limits), scale)
            except UnreadableError:
                return None

        def header_for(marks: list[Mark]) -> tuple[BorrowedHeader, Image] | None:
            number, boxes = marks[0].page, [mark.box for mark in marks if mark.box]
            for header in headers() if number > 1 and boxes and marks[0].may_continue_table else ():
                is_marked = any(holds_centre(header.rows, box) for box in boxes)
                if header.rows_page == number and is_marked and (page := drawn(header.page)):
                    return header, page.image
            return None

        def cut(page: _Drawn, marks: list[Mark]) -> Crop:
            orientation = orientation_in(pdf, marks[0].page, marks[0].box, limits)
            return crop(*page, marks, orientation, lambda: header_for(marks))

        return {
            name: [
                cut(page, on_page)
                for number, on_page in list(by_page(marks).items())[:MAX_PAGES_PER_PLACE]
                if (page := drawn(number))
            ]
            for name, marks in places.items()
        }


def annotated_pdf(data: bytes, comments: Sequence[Comment], limits: ReadLimits) -> bytes:
    from rfaudit.report.annotate import annotated_copy
    from rfaudit_ingest.pages.pdf_file import open_pdf

    with open_pdf(data, limits) as pdf:
        return annotated_copy(pdf, comments)


class _Drawn(NamedTuple):
    image: Image
    scale: float
