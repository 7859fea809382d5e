"""Find the places on a text page whose content the text layer lacks, and that OCR should read."""

from __future__ import annotations

import re
from enum import Enum, auto
from itertools import islice

from rfaudit_ingest.pages import cues
from rfaudit_ingest.pages.drawing import Drawing
from rfaudit_ingest.pages.frames import area, box_of, enclosing, grown, holds_centre
from rfaudit_ingest.pages.glyphs import UNKNOWN
from rfaudit_ingest.pages.model import Page, Word, displayed_words
from rfaudit_ingest.pages.triage import Triage
from rfaudit_warehouse.records import Box

MIN_WIDTH_PT = 190  # a smaller picture is a formula, a signature or a logo
MIN_HEIGHT_PT = 22
MIN_NARROW_SIDE_PT = 110  # unless it is at least this both ways, and large
MIN_NARROW_AREA_PT2 = 22_000
PAGE_MARGIN = 0.11  # of the height: the running header and footer
LETTERHEAD_DEPTH = 0.22
MAX_WORDS_OVER_PICTURE = 12
STRIP_GAP_PT = 1.0
MIN_OUTLINED_GLYPHS = 60
MIN_GARBLED_WORDS = 5
CAPTION_REACH_PT = 45
REGION_MARGIN_PT = 4
MAX_BARE_PAGE_CHARS = 60
MAX_PAGES_WITHOUT_COVER = 2

_ILLUSTRATION = re.compile(
    r"\b(photo|diagram|set-? ?up|plot|graph|drawing|logo|signature|view\b|label|layout|location"
    r"|sincerely|regards|(approved|tested|reviewed|prepared) by)"
)
_RULE_TEXT = re.compile(
    r"limits? for (max|general|occ)|thresholds? for \d+ ?mhz|appendix [abc]\b"
    r"|^[\d. ]*(rf exposure |mpe |fcc )?limits?:?$",
    re.M,
)
_RESULT = re.compile(r"result|calculat|evaluat|assess|summary")
_INPUT = re.compile(r"power|gain|tune|duty")


class Scope(Enum):
    """Which pictures of a page may hold a calculation."""

    ALL = auto()  # the page is in an exposure section
    INPUTS = auto()  # elsewhere in an exposure exhibit: those captioned as inputs or results
    CALCULATIONS = auto()  # in another kind of report: those captioned as an exposure calculation


def pages_with_scope(triage: Triage) -> set[int]:
    """The pages whose pictures are looked at."""
    numbers = set(range(1, triage.page_count + 1))
    if triage.is_dedicated:
        return numbers
    if triage.is_other:
        return set()
    # A pasted table often falls on the next page, with no text of its own.
    following = {number + 1 for number in triage.exposure_pages - {1}} & numbers
    bare = {number for number in following if len(triage.body(number)) <= MAX_BARE_PAGE_CHARS}
    return (triage.section_pages | bare) - {1}


def scope_of(triage: Triage, number: int) -> Scope:
    if not triage.is_dedicated:
        is_other = triage.is_sar_report or cues.OTHER_TEST.is_in(triage.body(number))
        return Scope.CALCULATIONS if is_other else Scope.ALL
    first = 1 if triage.page_count <= MAX_PAGES_WITHOUT_COVER else 2
    later = (n for n in sorted(triage.exposure_pages) if n >= first)
    start = next((n for n in later if cues.EXPOSURE.is_in(triage.body(n))), first)
    return Scope.ALL if number >= start else Scope.INPUTS


def candidate_regions(drawing: Drawing, sheet_box: Box) -> list[Box]:
    """The pictures, and the letters drawn as outlines, that are large enough to be a table."""
    boxes = merged(list(drawing.pictures), aligned=True)
    if len(drawing.curves) >= MIN_OUTLINED_GLYPHS:
        shapes = [box for box in drawing.curves if _is_in_body(box, sheet_box)]
        if len(shapes) >= MIN_OUTLINED_GLYPHS:
            boxes.append(grown(enclosing(shapes), REGION_MARGIN_PT))
    return [box for box in boxes if _is_table_sized(box, sheet_box)]


def unread_regions(
    pages: list[Page], candidates: list[Box], sheet_box: Box, scope: Scope
) -> list[Box]:
    """The candidates that the text around them does not explain away, and any garbled words."""
    words = displayed_words(pages)
    regions = [
        box
        for box in candidates
        if not _is_stationery(box, words, sheet_box) and _is_wanted(_caption(box, words), scope)
    ]
    garbled = [box_of(w) for w in words if UNKNOWN in w.text and w.text.count(UNKNOWN) > 1]
    if len(garbled) >= MIN_GARBLED_WORDS and scope is not Scope.CALCULATIONS:
        band = grown(enclosing(garbled), REGION_MARGIN_PT)
        regions.append(band._replace(x0=sheet_box.x0, x1=sheet_box.x1))
    return merged(regions, aligned=False)


def is_captioned_as_result(pages: list[Page], region: Box) -> bool:
    caption = _caption(region, displayed_words(pages))
    return bool(_RESULT.search(caption)) and not _ILLUSTRATION.search(caption)


def merged(boxes: list[Box], *, aligned: bool) -> list[Box]:
    """Join boxes that touch. Printer drivers cut one picture into `aligned` bands."""
    merged: list[Box] = []
    for box in sorted(boxes, key=lambda box: box.top):
        for index, other in enumerate(merged):
            if aligned:
                is_in_line = max(abs(box.x0 - other.x0), abs(box.x1 - other.x1)) < STRIP_GAP_PT
            else:
                is_in_line = box.x0 < other.x1 and other.x0 < box.x1
            if is_in_line and box.top < other.bottom + STRIP_GAP_PT:
                merged[index] = enclosing([other, box])
                break
        else:
            merged.append(box)
    return merged


def _is_table_sized(box: Box, sheet_box: Box) -> bool:
    short, long = sorted((box.x1 - box.x0, box.bottom - box.top))
    is_wide = long >= MIN_WIDTH_PT and short >= MIN_HEIGHT_PT
    is_block = short >= MIN_NARROW_SIDE_PT and area(box) >= MIN_NARROW_AREA_PT2
    return (is_wide or is_block) and _is_in_body(box, sheet_box)


def _is_in_body(box: Box, sheet_box: Box) -> bool:
    margin = PAGE_MARGIN * sheet_box.bottom
    return box.bottom > margin and box.top < sheet_box.bottom - margin


def _is_stationery(box: Box, words: list[Word], sheet_box: Box) -> bool:
    """A background behind the page's text, or a letterhead above it."""
    if box.bottom < LETTERHEAD_DEPTH * sheet_box.bottom:
        return box.top < PAGE_MARGIN / 2 * sheet_box.bottom and all(
            word.bottom > box.top for word in words
        )
    level = (box_of(word) for word in words if word.bottom >= box.top and word.top <= box.bottom)
    over = (place for place in level if holds_centre(box, place) and _is_in_body(place, sheet_box))
    return any(islice(over, MAX_WORDS_OVER_PICTURE, None))


def _caption(box: Box, words: list[Word]) -> str:
    """The lines just above a picture, and the line below if that is a caption."""
    above: dict[int, str] = {}
    below: dict[int, str] = {}
    for text, _, top, _, bottom, _ in words:
        middle = round((top + bottom) / 2)
        if box.top - CAPTION_REACH_PT < middle < box.top:
            above[middle] = f"{above.get(middle, '')} {text.lower()}".lstrip()
        elif box.bottom < middle < box.bottom + CAPTION_REACH_PT:
            below[middle] = f"{below.get(middle, '')} {text.lower()}".lstrip()
    under = [line for line in below.values() if line.startswith(("table", "fig", "photo", "plot"))]
    return "\n".join([*above.values(), *under[:1]])


def _is_wanted(caption: str, scope: Scope) -> bool:
    is_result = bool(_RESULT.search(caption))
    if not is_result and (_ILLUSTRATION.search(caption) or _RULE_TEXT.search(caption)):
        return False
    if scope is Scope.CALCULATIONS or cues.OTHER_TEST.is_in(caption):
        return cues.CALCULATION.is_in(caption)
    return scope is Scope.ALL or is_result or bool(_INPUT.search(caption))
