"""Finds every number in a document's blocks, whether or not the reader made anything of it."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass

from rfaudit_ingest.candidates.columns import Column
from rfaudit_ingest.candidates.document import Content, ReadTable
from rfaudit_ingest.candidates.model import Statement
from rfaudit_ingest.candidates.wording import LABEL_REACH
from rfaudit_ingest.layout.blocks import Block, Text, texts_of
from rfaudit_ingest.text.language import Language
from rfaudit_ingest.text.quantities import Quantity, scan

_WITH_DIGIT = re.compile(r"[^\s\d]*\d\S*")
_DIGIT = re.compile(r"\d")


@dataclass(slots=True)
class PrintedNumber:
    text: Text
    start: int
    end: int
    quantity: Quantity | None  # None for digits inside a word, and for a multiple in words
    table: ReadTable | None = None
    column: Column | None = None
    row: Statement | None = None
    is_figure_cell: bool = False  # in a cell that holds figures and little else
    reprint: Block | None = None  # the rule's table or table of contents that it is in

    @property
    def string(self) -> str:
        return self.text.string[self.start : self.end]

    @property
    def before(self) -> str:
        return self.text.string[max(0, self.start - LABEL_REACH) : self.start]

    @property
    def after(self) -> str:
        return self.text.string[self.end : self.end + LABEL_REACH]


def printed_numbers(
    content: Content, pages: Collection[int], language: Language
) -> Iterator[PrintedNumber]:
    """One that is in two blocks, such as a header over two columns, is given for each."""
    multiple = language.vocabulary.pattern(r"\b<multiple>\b(?![- ]?wave|(?: \w+){0,2} <limit>)")
    for passage in content.passages:
        if passage.text.page.number in pages:
            yield from _in_text(passage.text, passage.quantities)
            for words in multiple.finditer(passage.text.string):
                yield PrintedNumber(passage.text, *words.span(), None)
    for table in content.tables:
        if table.table.page.number in pages:
            yield from _in_table(table, language)
    for block in content.reprints:
        for text in texts_of(block):
            if text.page.number in pages:
                for digits in _WITH_DIGIT.finditer(text.string):
                    yield PrintedNumber(text, *digits.span(), None, reprint=block)


def _in_table(table: ReadTable, language: Language) -> Iterator[PrintedNumber]:
    def numbers(
        text: Text, quantities: list[Quantity], column: Column, row: Statement | None
    ) -> Iterator[PrintedNumber]:
        if quantities or _DIGIT.search(text.string):
            for number in _in_text(text, quantities or scan(text.string, language.decimal_commas)):
                number.table, number.column, number.row = table, column, row
                number.is_figure_cell = bool(quantities)
                yield number

    for column in table.columns:
        if column.header is not None:
            yield from numbers(column.header, [], column, None)
    for row, statement in zip(table.table.rows, table.statements, strict=True):
        for index, (cell, column) in enumerate(zip(row.fields, table.columns, strict=True)):
            if cell is not None and index not in row.filled:
                yield from numbers(cell.text, cell.quantities, column, statement)
        if row.section is not None:
            yield from numbers(row.section, [], table.columns[0], None)


def _in_text(text: Text, quantities: list[Quantity]) -> Iterator[PrintedNumber]:
    """The quantities, and between them each word that still has a digit."""
    position = 0
    for whole in (*quantities, None):
        stop = whole.start if whole else len(text.string)
        if stop > position and _DIGIT.search(text.string, position, stop):
            for digits in _WITH_DIGIT.finditer(text.string, position, stop):
                yield PrintedNumber(text, *digits.span(), None)
        for quantity in filter(None, (whole, whole and whole.tolerance)):
            yield PrintedNumber(text, quantity.start, quantity.end, quantity)
            position = quantity.end
