"""Part a page's text layer into what a person sees and what is hidden or struck out."""

from __future__ import annotations

from collections import defaultdict
from contextlib import ExitStack, closing
from dataclasses import dataclass, field

from rfaudit_ingest.limits import ReadLimits
from rfaudit_ingest.pages.characters import BLANKS, Style, read_styles
from rfaudit_ingest.pages.concealed import Glyphs, shown_shares, switched_off
from rfaudit_ingest.pages.drawing import Drawing
from rfaudit_ingest.pages.frames import area, enclosing, holds_centre
from rfaudit_ingest.pages.pdf_file import PdfPage
from rfaudit_ingest.pages.strikes import crossed_places
from rfaudit_ingest.pages.text_layer import Passage, TextLayer
from rfaudit_warehouse.records import Box

MAX_HIDDEN_SHARE = 0.25  # of a character's height or width
MIN_SHOWN_SHARE = 0.6
MAX_COPIES = 5  # of one text in one place, as in imitated bold


@dataclass(slots=True)
class Sight:
    shown: list[Style] = field(default_factory=list)
    hidden: list[Passage] = field(default_factory=list)
    struck: list[Passage] = field(default_factory=list)
    unclear: list[Passage] = field(default_factory=list)  # partly hidden, or crossed by a rule
    aside: list[Passage] = field(default_factory=list)  # diagonal, huge or off the page
    has_unplaced_text: bool = False  # its place overflows


def look_at(page: PdfPage, drawing: Drawing, limits: ReadLimits) -> Sight:
    """pdfium leaves out text that repeats what lies under it, so a correction loses the digits
    that it shares with the old figure. Hence the layer is loaded again without the old text.
    """
    sight = Sight()
    layer = page.layer
    suspects = drawing.paint.find_suspects()
    with ExitStack() as stack:
        for _ in range(MAX_COPIES):
            found = read_styles(layer, layer.indexed_text)
            crossed = list(crossed_places(found.styles, drawing.rules, page.sheet))
            slashed = crossed_places(found.styles, drawing.slashes, page.sheet)
            crossed += [(place, True) for place, is_fitted in slashed if is_fitted]
            if not (suspects or crossed or drawing.paint.unpainted):
                break
            objects = _glyphs_by_object(layer, found.aside, suspects, drawing, bool(crossed))
            gone = _judge(page, layer, objects, suspects, drawing, crossed, sight, limits)
            if not gone:
                break
            spoilt = {address for address, glyphs in objects.items() if not gone.isdisjoint(glyphs)}
            kept = {index for address in spoilt for index in objects[address]} - gone
            text = "".join(c if i in kept else " " for i, c in enumerate(layer.indexed_text))
            sight.shown += read_styles(layer, text).styles
            stack.enter_context(switched_off(spoilt))
            layer = stack.enter_context(closing(TextLayer(page.raw, page.sheet)))
        else:
            found = read_styles(layer, layer.indexed_text)
        sight.shown += found.styles
        sight.aside = layer.passages(found.aside)
        sight.has_unplaced_text = found.has_unplaced_text
    return sight


def _glyphs_by_object(
    layer: TextLayer, aside: set[int], suspects: set[int], drawing: Drawing, takes_all: bool
) -> dict[int, Glyphs]:
    objects: defaultdict[int, Glyphs] = defaultdict(dict)
    wanted, text = suspects | drawing.paint.unpainted, layer.indexed_text
    for index, address in enumerate(layer.objects()):
        is_wanted = address in wanted or (takes_all and address)
        if is_wanted and text[index] not in BLANKS and index not in aside:
            objects[address][index] = layer.ink_box(index)
    return objects


def _judge(
    page: PdfPage,
    layer: TextLayer,
    objects: dict[int, Glyphs],
    suspects: set[int],
    drawing: Drawing,
    crossed: list[tuple[Box, bool]],
    sight: Sight,
    limits: ReadLimits,
) -> set[int]:
    """Adds to `sight`, and returns the indices of the characters that do not count."""
    hidden = {index for address in drawing.paint.unpainted for index in objects.get(address, ())}
    unclear: set[int] = set()
    struck: set[int] = set()
    # A glyph that its font lacks has no ink, and leaves no mark though it is meant to show.
    inked = {
        address: glyphs
        for address in objects.keys() & suspects - drawing.paint.unpainted
        if (glyphs := {index: box for index, box in objects[address].items() if area(box) > 0})
    }
    for index, share in shown_shares(page, inked, limits) if inked else ():
        if share <= MAX_HIDDEN_SHARE:
            hidden.add(index)
        elif share < MIN_SHOWN_SHARE and layer.indexed_text[index].isdigit():
            unclear.add(index)
    for glyphs in objects.values() if crossed else ():
        whole = enclosing(glyphs.values())
        for place, is_fitted in crossed:
            if place.top < whole.bottom and whole.top < place.bottom:
                under = {index for index, box in glyphs.items() if holds_centre(place, box)}
                (struck if is_fitted else unclear).update(under - hidden)
    sight.hidden += layer.passages(hidden)
    sight.struck += layer.passages(struck)
    sight.unclear += layer.passages(unclear - struck)
    return hidden | struck
