"""One document, as the readers of declared figures see it."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property

from rfaudit_ingest.declared.offers import Offer
from rfaudit_ingest.declared.sections import Section, sections_by_page
from rfaudit_ingest.declared.tables import blocks_as_printed
from rfaudit_ingest.declared.walk import offers_in
from rfaudit_ingest.declared.words import Words, flattened
from rfaudit_ingest.layout.blocks import Block, Passage, Text
from rfaudit_ingest.layout.lines import words_by_line
from rfaudit_ingest.layout.page_blocks import document_blocks
from rfaudit_ingest.pages.further import FurtherPages
from rfaudit_ingest.pages.model import Page
from rfaudit_ingest.text.language import Language
from rfaudit_warehouse.declared import Quantity, Unread

MAX_PICKED_PAGES = 60  # for one purpose


class Source:
    """Reads a page in full only when it is asked for, and keeps what could not be read."""

    def __init__(self, texts: list[str], further: FurtherPages, words: Words) -> None:
        self.further, self.words = further, words
        self.unread: list[Unread] = []
        self._texts = texts
        self._blocks: dict[tuple[int, ...], list[Block]] = {}

    @cached_property
    def flat(self) -> dict[int, str]:
        return dict(enumerate(map(flattened, self._texts), 1))

    @cached_property
    def language(self) -> Language:
        return Language.of(self._texts[:MAX_PICKED_PAGES], self.words.vocabulary)

    @cached_property
    def whole(self) -> str:
        return " ".join(self.flat.values())

    @cached_property
    def sections(self) -> list[tuple[Section, str]]:
        return sections_by_page(self._texts, self.words)

    def pages_with(self, *names: str) -> list[int]:
        return [
            number
            for number, text in self.flat.items()
            if any(self.words.on_page(name, text) for name in names)
        ]

    def offers(self, numbers: Iterable[int], quantity: Quantity | None = None) -> list[Offer]:
        """The numbers on those pages, which were picked for the sake of `quantity`."""
        picked = sorted(set(numbers))
        if len(picked) > MAX_PICKED_PAGES:
            reason = f"{len(picked) - MAX_PICKED_PAGES} further pages of figures were not read"
            self.unread.append(Unread(picked[MAX_PICKED_PAGES], reason, quantity))
        found: list[Offer] = []
        for run in _runs(picked[:MAX_PICKED_PAGES]):
            found += self._offers_in(self._blocks_of(run), run[0])
        return found

    def offers_in_pictures(self, number: int) -> list[Offer]:
        pages = self.further.with_pictures(number)
        return self._offers_in(document_blocks(pages, self.language, blocks_as_printed), number)

    def passages(self, numbers: Iterable[int]) -> list[Text]:
        runs = _runs(sorted(set(numbers))[:MAX_PICKED_PAGES])
        blocks = (block for run in runs for block in self._blocks_of(run))
        return [block.text for block in blocks if isinstance(block, Passage)]

    def lines(self, number: int) -> list[Text]:
        pages = self.further.get(number)
        return [Text.of(page, line) for page in pages for line in words_by_line(page.words)]

    def note_scans(self, quantity: Quantity | None = None) -> None:
        if scanned := self.further.scanned:
            pages = (
                "1 scanned page was" if len(scanned) == 1 else f"{len(scanned)} scanned pages were"
            )
            self.unread.append(Unread(min(scanned), f"{pages} not read in full", quantity))

    def _offers_in(self, blocks: list[Block], first_page: int) -> list[Offer]:
        return list(offers_in(blocks, *self.sections[first_page - 1], self.language, self.words))

    def _blocks_of(self, run: tuple[int, ...]) -> list[Block]:
        if run not in self._blocks:
            pages: list[Page] = [page for number in run for page in self.further.get(number)]
            self._blocks[run] = document_blocks(pages, self.language, blocks_as_printed)
        return self._blocks[run]


def _runs(numbers: list[int]) -> list[tuple[int, ...]]:
    """Pages that follow each other are laid out together, since a table may carry on."""
    runs: list[tuple[int, ...]] = []
    for number in numbers:
        if runs and runs[-1][-1] == number - 1:
            runs[-1] += (number,)
        else:
            runs.append((number,))
    return runs
