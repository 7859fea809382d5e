"""Which words share a line, and where a line has wide gaps."""

from __future__ import annotations

from itertools import pairwise

from rfaudit_ingest.pages.model import Word, left_of


def lines_of(words: list[Word], reach_in_heights: float, *, by_bottom: bool) -> list[list[Word]]:
    """A line takes the words whose middle, or bottom, is within reach of its highest word's."""

    def level_of(word: Word) -> float:
        return word.bottom if by_bottom else (word.top + word.bottom) / 2

    lines: list[list[Word]] = []
    reach = 0.0
    for word in sorted(words, key=level_of):
        if not lines or level_of(word) > reach:
            lines.append([])
            reach = level_of(word) + reach_in_heights * (word.bottom - word.top)
        lines[-1].append(word)
    return [sorted(line, key=left_of) for line in lines]


def run_ends(line: list[Word], *, characters: float = 0, heights: float = 0) -> list[int]:
    """The index after each run of words, the last included.

    A run ends at a gap wider than so many of the line's characters and heights of its last word.
    """
    width = sum(word.x1 - word.x0 for word in line)
    gap = characters * (width / max(1, sum(len(word.text) for word in line)))
    ends = [
        index
        for index, (left, right) in enumerate(pairwise(line), 1)
        if right.x0 - left.x1 > gap + heights * (left.bottom - left.top)
    ]
    return [*ends, len(line)]
