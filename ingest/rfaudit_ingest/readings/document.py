"""Walks a document's blocks in order, keeping track of the headings over each."""

from __future__ import annotations

from collections import deque
from dataclasses import dataclass

from rfaudit_ingest.layout.blocks import Block, Passage, Table, Text
from rfaudit_ingest.readings import headings
from rfaudit_ingest.readings.boilerplate import is_reprinted_rule
from rfaudit_ingest.readings.column_roles import read_columns
from rfaudit_ingest.readings.columns import Column
from rfaudit_ingest.readings.model import NO_TAGS, Context, Record, Tags
from rfaudit_ingest.readings.prose import ProseReader
from rfaudit_ingest.readings.rows import read_rows
from rfaudit_ingest.text.language import Language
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
    records: list[Record]


@dataclass(slots=True)
class Readings:
    records: list[Record]  # in reading order
    tables: list[ReadTable]
    statements: list[tuple[int, Text, Tags]]  # every passage, and how many records precede it


def read_blocks(blocks: list[Block], language: Language) -> Readings:
    reader = _BlockReader(language)
    for block in blocks:
        if isinstance(block, Passage):
            reader.read_passage(block.text)
        elif block.rows and not is_reprinted_rule(block):
            reader.read_table(block)
        else:
            reader.skip_table()
    return reader.found


class _BlockReader:
    def __init__(self, language: Language) -> None:
        self.language = language
        self.found = Readings([], [], [])
        self.prose = ProseReader(language)
        self.context = Context()
        self.recent: deque[Tags] = deque(maxlen=NEARBY_PASSAGES)
        self.last_passage = ""
        self.example_passages_left = 0

    def read_passage(self, text: Text) -> None:
        if headings.is_contents_line(text.string):
            return
        vocabulary = self.language.vocabulary
        tags = frozenset(vocabulary.concepts(text.string))
        self.found.statements.append((len(self.found.records), text, tags))
        self.recent.append(tags)
        self.context = headings.after_passage(self.context, text, tags, vocabulary)
        records = self.prose.read(text, self.context)
        if records:
            context = self.context.near(self._nearby())
            for record in records:
                record.context = context
        if headings.is_heading(text) and not any(map(_holds_figures, records)):
            self.context = headings.under_heading(self.context, text, tags, vocabulary)
        self.last_passage = text.string
        self._mark_examples(records, tags, text.string)
        self._add(records)

    def read_table(self, table: Table) -> None:
        tags = self.context.tags | self._caption_tags()
        context = self.context.near(self._nearby()).tagged(tags)
        self.prose.end_list()
        _, caption_units = split_units(self.last_passage[-CAPTION_UNIT_REACH:])
        columns = read_columns(table, context, caption_units, self.language)
        records = read_rows(table, columns, context, self.language)
        self.found.tables.append(ReadTable(table, columns, context, records))
        self._add(records)

    def skip_table(self) -> None:
        """The caption of a reprinted rule says nothing about the figures after it."""
        self.context = self.context.tagged(self.context.tags & headings.REGULATORS)

    def _nearby(self) -> Tags:
        return NO_TAGS.union(*self.recent)

    def _caption_tags(self) -> Tags:
        has_caption = self.recent and headings.may_be_caption(self.last_passage)
        return self.recent[-1] if has_caption else NO_TAGS

    def _mark_examples(self, records: list[Record], tags: Tags, passage: str) -> None:
        """A sample calculation runs to its first worked figure."""
        if "example" in tags and not passage.endswith("."):
            self.example_passages_left = EXAMPLE_PASSAGES
        if not self.example_passages_left:
            return
        self.example_passages_left -= 1
        for record in records:
            record.tags |= {"example"}
            if any("worked" in reading.tags for reading in record.readings):
                self.example_passages_left = 0

    def _add(self, records: list[Record]) -> None:
        for record in records:
            record.order = len(self.found.records)
            self.found.records.append(record)


def _holds_figures(record: Record) -> bool:
    return any(reading.role not in (Role.FREQUENCY, Role.DISTANCE) for reading in record.readings)
