"""The picture of the page itself, turned so that most of its text is upright."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

from PIL import Image, ImageDraw

from rfaudit.inspection.pens import font
from rfaudit.output.safe_text import visible
from rfaudit_ingest.limits import ReadLimits
from rfaudit_ingest.pages.frames import turn
from rfaudit_ingest.pages.load import is_transcription
from rfaudit_ingest.pages.model import Page
from rfaudit_ingest.pages.render import render_page
from rfaudit_warehouse.records import Box

PIXELS_PER_POINT = 2.5
MAX_PIXELS = 16_000_000
MAX_SIDE_PX = 30_000
PROBE_SCALE = 0.05
TEXT_MARGIN_PT = 40.0
TEXT_SIZE_PT = 9.5
# A transcription's lines are set solid, which would leave no room for the captions.
TEXT_LINE_SPREAD = 2.0


@dataclass(frozen=True, slots=True)
class Backdrop:
    image: Image.Image
    scale: float
    turns: int = 0  # clockwise, from the page as a viewer shows it
    is_text: bool = False

    def place(self, box: Box) -> Box:
        """From points on the page to pixels in the picture."""
        x0, top, x1, bottom = box
        if self.is_text:
            x0, x1 = x0 + TEXT_MARGIN_PT, x1 + TEXT_MARGIN_PT
            top, bottom = (y * TEXT_LINE_SPREAD + TEXT_MARGIN_PT for y in (top, bottom))
        width, height = self.image.size[:: -1 if self.turns % 2 else 1]
        scaled = Box(*(length * self.scale for length in (x0, top, x1, bottom)))
        return turn(scaled, self.turns, width, height)

    def place_words(self, box: Box) -> Box:
        """As `place`, but close around the words where the lines were spread."""
        if not self.is_text:
            return self.place(box)
        inset = min(box.bottom - box.top, TEXT_SIZE_PT) * (1 - 1 / TEXT_LINE_SPREAD) / 2
        return self.place(Box(box.x0, box.top + inset, box.x1, box.bottom - inset))


def backdrop_of(
    data: bytes, name: str, number: int, pages: list[Page], limits: ReadLimits
) -> Backdrop:
    own = [page for page in pages if page.number == number]
    if is_transcription(data, name):
        return _typeset(own[0] if own else Page(number, 0, 0, []))
    turns = _turns_to_upright(max(own, key=lambda page: len(page.words))) if own else 0
    backdrop = pdf_backdrop(data, number, turns, limits)
    return replace(backdrop, image=backdrop.image.convert("L"))


def pdf_backdrop(data: bytes, number: int, turns: int, limits: ReadLimits) -> Backdrop:
    """In colour."""
    probe = render_page(data, number, PROBE_SCALE, limits)
    scale = _scale_for(probe.width / PROBE_SCALE, probe.height / PROBE_SCALE)
    image = render_page(data, number, scale, limits)
    return Backdrop(image.rotate(-90 * turns, expand=True), scale, turns)


def _scale_for(width_pt: float, height_pt: float) -> float:
    by_area = math.sqrt(MAX_PIXELS / (width_pt * height_pt))
    return min(PIXELS_PER_POINT, by_area, MAX_SIDE_PX / max(width_pt, height_pt))


def _turns_to_upright(page: Page) -> int:
    start, end = (page.to_displayed(Box(x, 0, x, 0)) for x in (0, 100))
    return -round(math.atan2(end.top - start.top, end.x0 - start.x0) / (math.pi / 2)) % 4


def _typeset(page: Page) -> Backdrop:
    width = page.width + 3 * TEXT_MARGIN_PT
    height = page.height * TEXT_LINE_SPREAD + 2 * TEXT_MARGIN_PT
    scale = _scale_for(width, height)
    image = Image.new("L", (math.ceil(width * scale), math.ceil(height * scale)), "white")
    backdrop = Backdrop(image, scale, is_text=True)
    canvas, face = ImageDraw.Draw(image), font(max(1, round(TEXT_SIZE_PT * scale)), fixed=True)
    for word in page.words:
        box = backdrop.place(Box(word.x0, word.top, word.x1, word.bottom))
        pitch, middle = (box.x1 - box.x0) / len(word.text), (box.top + box.bottom) / 2
        # Letter by letter, so that a word fills its box in whatever font was found.
        for index, letter in enumerate(word.text):
            shown = letter if visible(letter) == letter else "?"
            canvas.text((box.x0 + (index + 0.5) * pitch, middle), shown, "black", face, "mm")
    return backdrop
