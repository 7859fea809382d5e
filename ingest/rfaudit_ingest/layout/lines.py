"""Groups words into lines, and lines into segments at the gaps between columns."""

from __future__ import annotations

import re
from dataclasses import dataclass

from rfaudit_ingest.layout.blocks import Field, Text
from rfaudit_ingest.pages.model import Page, Word
from rfaudit_ingest.pages.spacing import lines_of, run_ends
from rfaudit_ingest.text.language import Language
from rfaudit_ingest.text.unit_names import unit_at

SAME_LINE_SHARE_OF_HEIGHT = 0.3
COLUMN_GAP_IN_CHARACTERS = 1.4
MAX_WORDS_IN_CELL = 8

_CAPTION = re.compile(
    r"(?:[Tt]able|TABLE|Part|Section) \w{1,3}\b|\d+(?:\.\d+)*[.)]? +[A-Z][A-Za-z]{3}"
)
_PLAIN_NUMBER = re.compile(r"[-−–]?\d[\d.,]*%?$")
_THREE_DIGITS = re.compile(r"\d{3}(?:[.,]\d+)?$")


@dataclass(slots=True, eq=False)
class Segment:
    field: Field
    x0: float
    x1: float

    @property
    def string(self) -> str:
        return self.field.text.string


@dataclass(slots=True, eq=False)
class Line:
    segments: list[Segment]
    top: float
    bottom: float
    figure_count: int

    @classmethod
    def of(cls, segments: list[Segment], top: float, bottom: float) -> Line:
        return cls(segments, top, bottom, len([s for s in segments if s.field.quantities]))

    @property
    def opens_with_figure_and_unit(self) -> bool:
        """After its label, as in a list whose units stand in a column of their own."""
        if len(self.segments) < 3:
            return False
        label, figure, unit, *_ = self.segments
        is_labelled_figure = not label.field.quantities and bool(figure.field.quantities)
        return is_labelled_figure and unit_at(unit.string, 0) is not None

    @property
    def height(self) -> float:
        return self.bottom - self.top

    @property
    def middle(self) -> float:
        return (self.top + self.bottom) / 2

    @property
    def is_caption(self) -> bool:
        return _CAPTION.match(self.segments[0].string) is not None and not self.figure_count

    @property
    def is_sentence(self) -> bool:
        return any(len(s.field.text.words) > MAX_WORDS_IN_CELL for s in self.segments)


def words_by_line(words: list[Word]) -> list[list[Word]]:
    return lines_of(words, SAME_LINE_SHARE_OF_HEIGHT, by_bottom=False)


def find_lines(page: Page, words: list[Word], language: Language) -> list[Line]:
    lines = []
    for line in words_by_line(words):
        segments = [segment_of(page, run, language) for run in _split_at_gaps(line, language)]
        lines.append(Line.of(segments, line[0].top, line[0].bottom))
    return lines


def segment_of(page: Page, words: list[Word], language: Language) -> Segment:
    return Segment(Field.of(Text.of(page, words), language), words[0].x0, words[-1].x1)


def _split_at_gaps(line: list[Word], language: Language) -> list[list[Word]]:
    if len(line) == 1:
        return [line]
    runs, start = [], 0
    for end in run_ends(line, characters=COLUMN_GAP_IN_CHARACTERS):
        if end < len(line) and "~" in (line[end - 1].text, line[end].text):
            continue
        while end - start > 1 and _are_two_numbers(line[start], line[start + 1], language):
            runs.append([line[start]])
            start += 1
        runs.append(line[start:end])
        start = end
    return runs


def _are_two_numbers(first: Word, second: Word, language: Language) -> bool:
    left, right = first.text, second.text
    if left[:1].isalpha() or not (_PLAIN_NUMBER.match(left) and _PLAIN_NUMBER.match(right)):
        return False
    is_thousands = len(left) <= 2 and _THREE_DIGITS.match(right)
    is_grouped_fraction = left[-4:-3] in (".", ",") and right.isdigit() and len(right) <= 3
    return not (language.spaced_thousands and (is_thousands or is_grouped_fraction))
