"""Moves captions that are printed under their tables to the top, where headings stand."""

from __future__ import annotations

import re

from rfaudit_ingest.layout.blocks import CELL_BREAK, Block, Passage

_CAPTION = re.compile(r"(?:Table|TABLE) [A-Z]?\d[\d.-]*:? [^\t]{3,90}")


def with_captions_on_top(blocks: list[Block]) -> list[Block]:
    """A document keeps to one habit, so the captions that touch only one table decide for all."""
    captions = [index for index, block in enumerate(blocks) if _is_caption(block)]
    sides = {(_is_tabular(blocks, i - 1), _is_tabular(blocks, i + 1)) for i in captions}
    if (True, False) not in sides or (False, True) in sides:
        return blocks
    moved: list[Block] = []
    start = 0
    for index, block in enumerate(blocks):
        moved.insert(start if index in captions else index, block)
        if not _is_tabular(blocks, index):
            start = index + 1
    return moved


def _is_caption(block: Block) -> bool:
    return isinstance(block, Passage) and _CAPTION.fullmatch(block.text.string) is not None


def _is_tabular(blocks: list[Block], index: int) -> bool:
    if not 0 <= index < len(blocks):
        return False
    block = blocks[index]
    return not isinstance(block, Passage) or CELL_BREAK in block.text.string
