"""Build the pages of a PDF page's text layer, one for each direction that its text runs in."""

from __future__ import annotations

from functools import partial

from rfaudit_ingest.pages.characters import Style
from rfaudit_ingest.pages.frames import Sheet, turn
from rfaudit_ingest.pages.grids import find_grids, rules_outside
from rfaudit_ingest.pages.model import Page
from rfaudit_ingest.pages.rules import merge_rules
from rfaudit_ingest.pages.words import make_words
from rfaudit_warehouse.records import Box


def build_pages(number: int, sheet: Sheet, styles: list[Style], rules: list[Box]) -> list[Page]:
    """Upright text comes first. `rules` are in the frame of the unturned page."""
    directions = {style.turns for style in styles} or {sheet.displayed_turns}
    return [
        _build_page(number, sheet, turns, [s for s in styles if s.turns == turns], rules)
        for turns in sorted(directions, key=lambda turns: (turns - sheet.displayed_turns) % 4)
    ]


def _build_page(
    number: int, sheet: Sheet, turns: int, styles: list[Style], rules: list[Box]
) -> Page:
    width, height = sheet.size(turns)
    if turns:
        rules = [turn(rule, turns, *sheet.size(0)) for rule in rules]
    edges = merge_rules(rules)
    words = make_words(styles, [Box(x, top, x, bottom) for x, top, bottom in edges.verticals])
    grids = find_grids(edges, words, height)
    to_displayed = partial(turn, turns=sheet.displayed_turns - turns, width=width, height=height)
    return Page(number, width, height, words, grids, rules_outside(edges, grids), to_displayed)
