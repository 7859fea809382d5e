"""Part a page's text layer into what a person sees and what is hidden or struck out."""

from __future__ import annotations

from collections import defaultdict
from contextlib import ExitStack, closing
from dataclasses import dataclass, field
from itertools import groupby
from operator import attrgetter

from rfaudit_ingest.limits import ReadLimits
from rfaudit_ingest.pages.characters import BLANKS, Found, Style, read_styles
from rfaudit_ingest.pages.concealed import Glyphs, shown_shares, switched_off
from rfaudit_ingest.pages.drawing import Drawing
from rfaudit_ingest.pages.frames import area, enclosing, holds_centre, overlaps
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
    sight, layer = Sight(), page.layer
    judge = _Judge(page, drawing, limits)
    with ExitStack() as stack:
        for _ in range(MAX_COPIES):
            found = read_styles(layer, layer.indexed_text)
            spoilt, kept = judge.sift(layer, found)
            if not spoilt:
                break
            text = "".join(c if i in kept else " " for i, c in enumerate(layer.indexed_text))
            sight.shown += read_styles(layer, text).styles
            stack.enter_context(switched_off(spoilt))
            layer = stack.enter_context(closing(TextLayer(page.raw, page.sheet)))
        else:
            found = read_styles(layer, layer.indexed_text)
        sight.shown += found.styles
        sight.aside = layer.passages(found.aside)
        sight.has_unplaced_text = found.has_unplaced_text
        judge.report(sight)
    return sight


@dataclass(slots=True)
class _Glyph:
    layer: TextLayer
    index: int
    box: Box
    share: float  # that shows
    is_clipped: bool
    is_kept: bool = False

    def is_unclear(self) -> bool:
        is_digit = self.layer.indexed_text[self.index].isdigit()
        return is_digit and MAX_HIDDEN_SHARE < self.share < MIN_SHOWN_SHARE


class _Judge:
    def __init__(self, page: PdfPage, drawing: Drawing, limits: ReadLimits) -> None:
        self._page, self._drawing, self._limits = page, drawing, limits
        self._suspects = drawing.paint.find_suspects()
        self._glyphs: list[_Glyph] = []
        self._pieces: defaultdict[str, list[_Glyph]] = defaultdict(list)
        self._struck: list[Passage] = []
        self._crossed: list[Passage] = []

    def sift(self, layer: TextLayer, found: Found) -> tuple[set[int], set[int]]:
        """The objects that have been dealt with, and the indices of their characters that count."""
        paint, sheet = self._drawing.paint, self._page.sheet
        crossed = list(crossed_places(found.styles, self._drawing.rules, sheet))
        crossed += [c for c in crossed_places(found.styles, self._drawing.slashes, sheet) if c[1]]
        if not (self._suspects or paint.unpainted or crossed):
            return set(), set()
        objects = _glyphs_by_object(
            layer, found.aside, None if crossed else self._suspects | paint.unpainted
        )
        shares = {i: 0.0 for address in objects.keys() & paint.unpainted for i in objects[address]}
        # A glyph that its font lacks has no ink, and leaves no mark though it is meant to show.
        inked = {
            address: glyphs
            for address in objects.keys() & self._suspects
            if (glyphs := {index: box for index, box in objects[address].items() if area(box) > 0})
        }
        shares.update(shown_shares(self._page, inked, self._limits) if inked else ())
        gone = {
            index
            for address, glyphs in objects.items()
            for index, box in glyphs.items()
            if index in shares
            and not self._keeps(_Glyph(layer, index, box, shares[index], address in paint.clipped))
        }
        gone |= self._strike(layer, objects, crossed, gone)
        spoilt = {address for address, glyphs in objects.items() if not gone.isdisjoint(glyphs)}
        spoilt |= inked.keys() & paint.clipped
        return spoilt, {index for address in spoilt for index in objects[address]} - gone

    def report(self, sight: Sight) -> None:
        sight.struck, sight.unclear = self._struck, self._crossed
        for layer, group in groupby(self._glyphs, key=attrgetter("layer")):
            glyphs = list(group)
            hidden = layer.passages(glyph.index for glyph in glyphs if not glyph.is_kept)
            # A tile also repeats a character that lies just beyond it.
            strays = layer.passages(
                glyph.index for glyph in glyphs if glyph.is_clipped and not glyph.is_kept
            )
            sight.hidden += [each for each in hidden if len(each.text) > 1 or each not in strays]
            sight.unclear += layer.passages(glyph.index for glyph in glyphs if glyph.is_unclear())

    def _keeps(self, glyph: _Glyph) -> bool:
        """Printing cuts a page with a watermark into tiles, each with its piece of a character."""
        first = glyph
        if glyph.is_clipped:
            alike = self._pieces[glyph.layer.indexed_text[glyph.index]]
            first = next((other for other in alike if holds_centre(other.box, glyph.box)), glyph)
            if first is glyph:
                alike.append(glyph)
            else:
                first.share += glyph.share
        if first is glyph:
            self._glyphs.append(glyph)
        was_kept, first.is_kept = first.is_kept, first.share > MAX_HIDDEN_SHARE
        return first.is_kept and not was_kept

    def _strike(
        self,
        layer: TextLayer,
        objects: dict[int, Glyphs],
        crossed: list[tuple[Box, bool]],
        gone: set[int],
    ) -> set[int]:
        struck: set[int] = set()
        unclear: set[int] = set()
        for glyphs in objects.values() if crossed else ():
            whole = enclosing(glyphs.values())
            for place, is_fitted in crossed:
                if overlaps(place, whole):
                    under = {index for index, box in glyphs.items() if holds_centre(place, box)}
                    (struck if is_fitted else unclear).update(under - gone)
        self._struck += layer.passages(struck)
        self._crossed += [
            each for each in layer.passages(unclear - struck) if each not in self._crossed
        ]
        return struck


def _glyphs_by_object(
    layer: TextLayer, aside: set[int], wanted: set[int] | None
) -> dict[int, Glyphs]:
    """Of the `wanted` objects, or of all."""
    objects: defaultdict[int, Glyphs] = defaultdict(dict)
    text = layer.indexed_text
    for index, address in enumerate(layer.objects()):
        is_wanted = address and (wanted is None or address in wanted)
        if is_wanted and text[index] not in BLANKS and index not in aside:
            objects[address][index] = layer.ink_box(index)
    return objects
