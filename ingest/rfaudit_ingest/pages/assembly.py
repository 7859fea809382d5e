"""Put a page's words and rules together as `Page`s, one for each direction of text."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from rfaudit_ingest.pages.characters import Style
from rfaudit_ingest.pages.frames import Sheet, box_of, holds_centre, new_box, turn
from rfaudit_ingest.pages.grids import find_grids, rules_outside
from rfaudit_ingest.pages.model import Grid, Page, Word, unturned
from rfaudit_ingest.pages.rules import Network, merge_rules
from rfaudit_ingest.pages.words import make_words
from rfaudit_warehouse.records import Box


def assemble(
    number: int,
    size: tuple[float, float],
    words: list[Word],
    edges: Network,
    to_displayed: Callable[[Box], Box],
) -> Page:
    grids = find_grids(edges, words, size[1])
    return Page(number, *size, words, grids, rules_outside(edges, grids), to_displayed)


def text_layer_pages(
    number: int, sheet: Sheet, styles: list[Style], rules: list[Box]
) -> list[Page]:
    """The page as displayed comes first, if it has text. `rules` are in the displayed frame."""
    directions = sorted({(style.turns - sheet.displayed_turns) % 4 for style in styles}) or [0]
    pages = {turns: _page(number, sheet, turns, styles, rules) for turns in directions}
    for turns, page in pages.items():
        for other_turns, other in pages.items():
            if other is not page:
                _adopt_turned_headers(page, other, turns - other_turns)
    return [page for page in pages.values() if page.words] or [pages[directions[0]]]


def _page(number: int, sheet: Sheet, turns: int, styles: list[Style], rules: list[Box]) -> Page:
    if turns:
        rules = [turn(rule, turns, *sheet.size(sheet.displayed_turns)) for rule in rules]
    edges = merge_rules(rules)
    direction = (sheet.displayed_turns + turns) % 4
    words = make_words(
        [style for style in styles if style.turns == direction], _vertical_rules(edges)
    )
    width, height = sheet.size(direction)
    to_displayed = partial(turn, turns=-turns, width=width, height=height) if turns else unturned
    return assemble(number, (width, height), words, edges, to_displayed)


def _vertical_rules(edges: Network) -> list[Box]:
    return [new_box((x, top, x, bottom)) for x, top, bottom in edges.verticals]


def _adopt_turned_headers(page: Page, other: Page, turns: int) -> None:
    """Move the words of `other` into the cells of each table that is mostly `page`'s."""
    for grid in page.grids:
        boxes = {word: turn(box_of(word), turns, other.width, other.height) for word in other.words}
        inside = {word: box for word, box in boxes.items() if holds_centre(grid.box, box)}
        cells = {
            word: next((cell for cell in grid.cells if holds_centre(cell.box, box)), grid.cells[0])
            for word, box in inside.items()
        }
        if not inside or len(set(map(id, cells.values()))) > _filled_cells(grid):
            continue
        for word, box in inside.items():
            adopted = Word(word.text, *box)
            cells[word].words.append(adopted)
            page.words.append(adopted)
        other.words = [word for word in other.words if word not in inside]
        other.grids = [
            kept
            for kept in other.grids
            if not any(word in inside for cell in kept.cells for word in cell.words)
        ]


def _filled_cells(grid: Grid) -> int:
    return sum(1 for cell in grid.cells if cell.words)
