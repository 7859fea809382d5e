"""Walks a run of pages in order, and gives each number the headings over it."""

from __future__ import annotations

from collections.abc import Iterator

from rfaudit_ingest.declared.cells import CellReader
from rfaudit_ingest.declared.offers import (
    Offer,
)
from rfaudit_ingest.declared.prose import offers_in_passage
from rfaudit_ingest.declared.sections import Section, section_headed
from rfaudit_ingest.declared.words import Words
from rfaudit_ingest.layout.blocks import CELL_BREAK, Block, Passage, Table
from rfaudit_ingest.text.language import Language

MAX_HEADING_LENGTH = 110
MAX_HEADINGS = 10


def offers_in(
    blocks: list[Block], section: Section, heading: str, language: Language, words: Words
) -> Iterator[Offer]:
    """`section`, under `heading`, is in force where the blocks begin."""
    headings: tuple[str, ...] = (heading,) if heading else ()
    earlier: tuple[str, ...] = ()
    for index, block in enumerate(blocks):
        if isinstance(block, Table):
            offers = CellReader(language, words, headings).read(block, blocks, index)
        else:
            string = block.text.string
            if len(string) <= MAX_HEADING_LENGTH:
                opened = section_headed(string, section, words) or section
                section, headings = opened, _under(string, headings if opened is section else ())
            offers = offers_in_passage(block.text, blocks, index, language)
        for offer in offers:
            offer.section, offer.earlier = section, earlier
            offer.headings = offer.headings or headings
            yield offer
        if isinstance(block, Passage) and CELL_BREAK not in block.text.string:
            earlier = (block.text.string, *earlier[:MAX_HEADINGS])


def _under(heading: str, headings: tuple[str, ...]) -> tuple[str, ...]:
    """The section's own heading stays, however many follow it."""
    return (heading, *headings[:MAX_HEADINGS], *headings[MAX_HEADINGS:][-1:])
