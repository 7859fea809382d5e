"""Draws the tables, figures, ledger, questions and unread places over the page."""

from __future__ import annotations

from itertools import pairwise

from PIL import Image, ImageChops, ImageDraw

from rfaudit.inspection import pens
from rfaudit.inspection.backdrop import Backdrop
from rfaudit.inspection.captions import Caption, Room, distance, stacks_of
from rfaudit.inspection.legend import legend_of
from rfaudit.inspection.model import Inspection, Point, SeenFigure
from rfaudit_ingest.pages.frames import enclosing, grown
from rfaudit_warehouse.records import Account, Box, LedgerEntry

CAPTION_SIZE_PX = 13
CAPTION_HEIGHT_PX = 15
CAPTION_PADDING_PX = 3
FIGURE_MARGIN_PX = 2
UNREAD_MARGIN_PX = 7
LEADER_FROM_PX = 4
JOINT_WIDTH_PX = 4
RULE_REACH_PX = 2
FADE = 0.25  # of the print, so that the marks stand out


def draw(inspection: Inspection, backdrop: Backdrop) -> Image.Image:
    image = backdrop.image.point(lambda level: round(level + (255 - level) * FADE)).convert("RGB")
    image = ImageChops.multiply(image, _washes(inspection.ledger, backdrop))
    canvas, room = ImageDraw.Draw(image), Room(backdrop.image)
    tables: list[Caption] = []
    for table in inspection.tables:
        pen = pens.RULED if table.is_ruled else pens.UNRULED
        for line in table.lines:
            start, end = (backdrop.place(Box(*point, *point)) for point in line)
            pen.line(canvas, (start.x0, start.top), (end.x0, end.top))
            room.free(grown(enclosing((start, end)), RULE_REACH_PX))
        tables.append((backdrop.place(table.box), f"{table.name} {table.kind}", pen))
    unread = [
        (grown(backdrop.place_words(gap.box), UNREAD_MARGIN_PX), f"{name} {kind}", pen)
        for gaps, kind, pen in (
            (inspection.unread, "unread", pens.UNREAD),
            (inspection.questions, "question", pens.QUESTION),
        )
        for name, gap in gaps.items()
        if gap.box
    ]
    figures = _figure_captions(inspection.figures, backdrop)
    figures += [
        (grown(backdrop.place_words(entry.box), FIGURE_MARGIN_PX), entry.account, pens.UNEXPLAINED)
        for entry in inspection.ledger
        if entry.box and entry.account is Account.UNEXPLAINED
    ]
    for box, _, pen in (*unread, *figures):
        pen.frame(canvas, box)
    for box, _, _ in figures:
        room.take(box)
    stacks = stacks_of(figures)
    for stack in stacks:
        for (upper, _, pen), (lower, _, _) in pairwise(stack):
            x = (max(upper.x0, lower.x0) + min(upper.x1, lower.x1)) / 2
            canvas.line(((x, upper.bottom), (x, lower.top)), pen.colour, JOINT_WIDTH_PX)
    _write(canvas, room, [*(stack[0] for stack in stacks), *unread, *tables])
    return _side_by_side(image, legend_of(inspection))


def _washes(ledger: tuple[LedgerEntry, ...], backdrop: Backdrop) -> Image.Image:
    image = Image.new("RGB", backdrop.image.size, "white")
    canvas = ImageDraw.Draw(image)
    for entry in ledger:
        if entry.box:
            x0, top, x1, bottom = grown(backdrop.place_words(entry.box), FIGURE_MARGIN_PX)
            canvas.polygon(
                ((x0, top), (x1, top), (x1, bottom), (x0, bottom)), pens.WASHES[entry.account]
            )
    return image


def _figure_captions(figures: tuple[SeenFigure, ...], backdrop: Backdrop) -> list[Caption]:
    """One for each place, since a printed number can have two roles."""
    by_place: dict[Box, list[SeenFigure]] = {}
    for seen in figures:
        if seen.figure.box:
            by_place.setdefault(seen.figure.box, []).append(seen)
    return [
        (
            grown(backdrop.place_words(box), FIGURE_MARGIN_PX),
            _caption(here),
            pens.BY_ORIGIN[here[0].figure.origin],
        )
        for box, here in by_place.items()
    ]


def _caption(figures: list[SeenFigure]) -> str:
    first_of_role = {seen.role: seen.caption for seen in reversed(figures)}
    return " + ".join(reversed(first_of_role.values()))


def _write(canvas: ImageDraw.ImageDraw, room: Room, captions: list[Caption]) -> None:
    face = pens.font(CAPTION_SIZE_PX)
    places = [
        room.find(box, face.getlength(text) + 2 * CAPTION_PADDING_PX, CAPTION_HEIGHT_PX)
        for box, text, _ in captions
    ]
    for (box, _, pen), place in zip(captions, places, strict=True):
        if distance(box, place) > LEADER_FROM_PX:
            canvas.line((_nearest(box, place), _nearest(place, box)), pen.colour, 2)
    for (_, text, pen), place in zip(captions, places, strict=True):
        canvas.rectangle((place.x0, place.top, place.x1 - 1, place.bottom - 1), pen.colour)
        middle = (place.top + place.bottom) / 2
        canvas.text((place.x0 + CAPTION_PADDING_PX, middle), text, "white", face, "lm")


def _nearest(box: Box, other: Box) -> Point:
    """The point of `box` that is nearest to the middle of `other`."""
    x, y = (other.x0 + other.x1) / 2, (other.top + other.bottom) / 2
    return min(max(x, box.x0), box.x1), min(max(y, box.top), box.bottom)


def _side_by_side(page: Image.Image, legend: Image.Image) -> Image.Image:
    size = (page.width + legend.width, max(page.height, legend.height))
    whole = Image.new("RGB", size, legend.getpixel((0, 0)))
    whole.paste(page, (0, 0))
    whole.paste(legend, (page.width, 0))
    return whole
