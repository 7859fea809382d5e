"""A whole page as a picture, with the place of every mark on it."""

from __future__ import annotations

import io
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from rfaudit.desk.originals import Content, Originals
from rfaudit.inspection.backdrop import Backdrop, backdrop_of, pdf_backdrop
from rfaudit.output.accounting import ACCOUNT_NAMES
from rfaudit.report import words
from rfaudit.report.dossier import Dossier
from rfaudit.report.exhibit_view import Action, ExhibitView
from rfaudit.report.marks import Mark
from rfaudit.review.anchors import figures_of
from rfaudit.review.wording import role_name
from rfaudit_ingest.limits import ReadLimits
from rfaudit_ingest.pages.frames import grown
from rfaudit_warehouse.records import Box, Origin

JPEG_QUALITY = 88
MARK_MARGIN_PX = 3
FOCUS_MARGIN_PT = 2.5  # clear of the figure's own outline


class Spot(NamedTuple):
    box: Box
    kind: str  # an account, a kind of mark, or one of those of `_spots`
    title: str = ""
    correction: Action | None = None


class WholePage(NamedTuple):
    jpeg: bytes
    width_px: int
    height_px: int
    spots: list[Spot]  # in pixels, the uppermost last


def whole_page(
    originals: Originals, dossier: Dossier, view: ExhibitView, number: int, marks: Sequence[Mark]
) -> WholePage:
    """`marks` are those of the finding that the reviewer came from."""
    focus = [
        Spot(grown(mark.box, FOCUS_MARGIN_PT), mark.kind)
        for mark in marks
        if mark.box and mark.page == number
    ]
    spots = list(_spots(dossier, view, number, focus))
    upright = next((spot.box for spot in (*focus, *reversed(spots))), None)
    boxes = [spot.box for spot in spots]
    jpeg, size, placed = originals.call(_draw, originals.content(dossier), number, upright, boxes)
    shown = [spot._replace(box=box) for spot, box in zip(spots, placed, strict=True)]
    return WholePage(jpeg, *size, shown)


def _spots(dossier: Dossier, view: ExhibitView, number: int, focus: list[Spot]) -> Iterator[Spot]:
    exhibit = dossier.exhibit
    for skip in exhibit.skipped:
        if skip.page == number and skip.box:
            yield Spot(skip.box, "skipped", f"Not read by OCR: {skip.reason}")
    for place in dossier.open_places:
        if place.gap.page == number and place.gap.box:
            yield Spot(place.gap.box, "unread", words.capitalised(place.gap.reason))
    for entry in exhibit.ledger:
        if entry.page == number and entry.box:
            account = ", ".join(filter(None, (ACCOUNT_NAMES[entry.account], entry.reason)))
            yield Spot(entry.box, entry.account, f"{entry.text}: {account}")
    for each in exhibit.declarations.figures if exhibit.declarations else ():
        if each.figure.page == number and each.figure.box:
            name = f"{words.sentence_case(each.quantity)} {words.as_printed(each.figure)}"
            yield Spot(each.figure.box, "compared", f"{name}, read for the filing")
    yield from focus
    figures: dict[tuple[str, ...], Spot] = {}
    for figure, _ in figures_of(exhibit):
        if figure.page == number and figure.box:
            for action in view.corrections([figure]):
                name = f"{words.capitalised(role_name(figure.role))} {words.as_printed(figure)}"
                kind = "figure corrected" if figure.origin is Origin.REVIEWER else "figure"
                spot = Spot(figure.box, kind, f"{name} ({view.source(figure)})", action)
                figures.setdefault(action.arguments, spot)
    yield from figures.values()


def _draw(
    content: Content, number: int, upright: Box | None, boxes: list[Box], limits: ReadLimits
) -> tuple[bytes, tuple[int, int], list[Box]]:
    """Runs in a worker. The page is turned so that the text at `upright` is."""
    backdrop = _backdrop(content, number, upright, limits)
    jpeg = io.BytesIO()
    backdrop.image.save(jpeg, "JPEG", quality=JPEG_QUALITY)
    placed = [grown(backdrop.place_words(box), MARK_MARGIN_PX) for box in boxes]
    return jpeg.getvalue(), backdrop.image.size, placed


def _backdrop(content: Content, number: int, upright: Box | None, limits: ReadLimits) -> Backdrop:
    from rfaudit.report.annotate import sheet_of
    from rfaudit.report.orientation import orientation_in
    from rfaudit_ingest.pages.pdf_file import open_pdf
    from rfaudit_ingest.pages.transcription import load_transcription

    if content.is_text:
        pages = load_transcription(content.data, limits).pages
        return backdrop_of(*content, number, pages, limits)
    with open_pdf(content.data, limits) as pdf:
        whole = sheet_of(pdf[number - 1]).displayed_box()
        turns = orientation_in(pdf, number, upright or whole, limits).turns
    return pdf_backdrop(content.data, number, turns, limits)
