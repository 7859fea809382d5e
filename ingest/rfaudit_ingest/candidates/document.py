"""Walks a document's blocks in order, keeping track of the headings over each."""

from __future__ import annotations

from collections import deque
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from rfaudit_ingest.candidates import headings
from rfaudit_ingest.candidates.boilerplate import is_reprinted_rule
from rfaudit_ingest.candidates.column_roles import read_columns
from rfaudit_ingest.candidates.columns import Column
from rfaudit_ingest.candidates.model import Context, Statement
from rfaudit_ingest.candidates.prose import ProseReader
from rfaudit_ingest.candidates.rows import read_rows
from rfaudit_ingest.layout.blocks import Block, Passage, Table, Text
from rfaudit_ingest.text.concepts import NO_TAGS, Concept, Cue, Tags
from rfaudit_ingest.text.language import Language
from rfaudit_ingest.text.quantities import Quantity
from rfaudit_ingest.text.unit_names import split_units
from rfaudit_warehouse.records import Role

NEARBY_PASSAGES = 4
EXAMPLE_PASSAGES = 3
CAPTION_UNIT_REACH = 100  # characters before a table


@dataclass(slots=True, eq=False)
class ReadTable:
    table: Table
    columns: list[Column]
    context: Context
    statements: list[Statement]


class ReadPassage(NamedTuple):
    position: int  # how many statements precede it
    text: Text
    tags: Tags
    quantities: list[Quantity]


@dataclass(slots=True)
class Content:
    """Every block of a document, in one of the last three lists."""

    statements: list[Statement] = field(default_factory=list)  # in reading order
    tables: list[ReadTable] = field(default_factory=list)
    passages: list[ReadPassage] = field(default_factory=list)
    reprints: list[Block] = field(default_factory=list)  # a rule's table, or a table of contents


def read_blocks(blocks: list[Block], language: Language) -> Content:
    reader = _BlockReader(language)
    for block in blocks:
        if isinstance(block, Passage):
            reader.read_passage(block)
        elif block.rows and not is_reprinted_rule(block):
            reader.read_table(block)
        else:
            reader.skip_table(block)
    return reader.found


class _BlockReader:
    def __init__(self, language: Language) -> None:
        self.language = language
        self.found = Content()
        self.prose = ProseReader(language)
        self.context = Context()
        self.recent: deque[Tags] = deque(maxlen=NEARBY_PASSAGES)
        self.last_passage = ""
        self.example_passages_left = 0

    def read_passage(self, passage: Passage) -> None:
        text = passage.text
        if headings.is_contents_line(text.string):
            self.found.reprints.append(passage)
            return
        vocabulary = self.language.vocabulary
        tags = frozenset(vocabulary.concepts(text.string))
        self.recent.append(tags)
        self.context = headings.after_passage(self.context, text, tags, vocabulary)
        statements = self.prose.read(text, self.context)
        position = len(self.found.statements)
        self.found.passages.append(ReadPassage(position, text, tags, self.prose.quantities))
        if statements:
            context = self.context.near(self._nearby())
            for statement in statements:
                statement.context = context
        if headings.is_heading(text, vocabulary) and not any(map(_holds_figures, statements)):
            self.context = headings.under_heading(self.context, text, tags, vocabulary)
        self.last_passage = text.string
        self._mark_examples(statements, tags, text.string)
        self._add(statements)

    def read_table(self, table: Table) -> None:
        tags = self.context.tags | self._caption_tags()
        context = self.context.near(self._nearby()).tagged(tags)
        self.prose.end_list()
        _, caption_units = split_units(self.last_passage[-CAPTION_UNIT_REACH:])
        columns = read_columns(table, context, caption_units, self.language)
        statements = read_rows(table, columns, context, self.language)
        self.found.tables.append(ReadTable(table, columns, context, statements))
        self._add(statements)

    def skip_table(self, table: Table) -> None:
        """The caption of a reprinted rule says nothing about the figures after it."""
        self.found.reprints.append(table)
        self.context = self.context.tagged(self.context.tags & headings.ANY_REGULATOR)

    def _nearby(self) -> Tags:
        return NO_TAGS.union(*self.recent)

    def _caption_tags(self) -> Tags:
        has_caption = self.recent and headings.may_be_caption(self.last_passage)
        return self.recent[-1] if has_caption else NO_TAGS

    def _mark_examples(self, statements: list[Statement], tags: Tags, passage: str) -> None:
        """A sample calculation runs to its first worked figure."""
        if Concept.EXAMPLE in tags and not passage.endswith("."):
            self.example_passages_left = EXAMPLE_PASSAGES
        if not self.example_passages_left:
            return
        self.example_passages_left -= 1
        for statement in statements:
            statement.tags |= {Concept.EXAMPLE}
            if any(Cue.WORKED in candidate.tags for candidate in statement.candidates):
                self.example_passages_left = 0

    def _add(self, statements: list[Statement]) -> None:
        for statement in statements:
            statement.order = len(self.found.statements)
            for candidate in statement.candidates:
                candidate.order = statement.order
            self.found.statements.append(statement)


def _holds_figures(statement: Statement) -> bool:
    return any(
        candidate.role not in (Role.FREQUENCY, Role.DISTANCE) for candidate in statement.candidates
    )


def reread(read: ReadTable, language: Language, row_count: int | None = None) -> None:
    """Read the first rows again, in place, after a column has changed its meaning."""
    table = replace(read.table, rows=read.table.rows[:row_count])
    for statement, fresh in zip(
        read.statements, read_rows(table, read.columns, read.context, language), strict=False
    ):
        statement.candidates, statement.subject, statement.label = (
            fresh.candidates,
            fresh.subject,
            fresh.label,
        )
        for candidate in statement.candidates:
            candidate.order = statement.order
