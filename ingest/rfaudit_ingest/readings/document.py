"""Walks a document's blocks in order, keeping track of the headings over each."""

from __future__ import annotations

import re
from collections import deque
from dataclasses import dataclass, replace

from rfaudit_ingest.layout.blocks import Block, Passage, Table, Text
from rfaudit_ingest.readings.boilerplate import is_reprinted_rule
from rfaudit_ingest.readings.columns import Column, read_columns
from rfaudit_ingest.readings.model import Context, Record
from rfaudit_ingest.readings.prose import ProseReader
from rfaudit_ingest.readings.roles import Tags
from rfaudit_ingest.readings.rows import read_rows
from rfaudit_ingest.text.language import Language
from rfaudit_ingest.text.subjects import NOBODY, subject_of
from rfaudit_ingest.text.unit_names import split_units
from rfaudit_warehouse.records import Role

MAX_HEADING_WORDS = 12
NEARBY_PASSAGES = 4
EXAMPLE_REACH = 3
MAX_OPENING_LENGTH = 24
REGULATORS = frozenset({"fcc", "ised", "foreign"})

_NUMBERED = re.compile(
    r"(?:\d{1,2}(?:\.\d{1,2})*[.)]?|[A-Z][.)]|(?:part|section|annex|appendix) \w+)[ \t]+[A-Za-z]",
    re.IGNORECASE,
)
_LABEL_AND_VALUE = re.compile(r"[:=]\s*\S|\t.*\t|\bpage\b|\.{5}", re.IGNORECASE)
_TITLE_AND_PAGE = re.compile(r"\d{1,2}(?:\.\d{1,2})*\.?\s[A-Z][A-Za-z &,/-]{3,60}\t\d{1,2}")
_DOTTED_TO_PAGE = re.compile(r"(?:\.\s?){6}\s?\d{1,3}$")
_CAPTION = re.compile(
    r"(?:table|option|part|mode|for|result|radio|band|test mode)\b", re.IGNORECASE
)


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
    found = Readings([], [], [])
    prose = ProseReader(language)
    context = Context()
    recent: deque[Tags] = deque(maxlen=NEARBY_PASSAGES)
    caption = ""
    example_reach = 0
    for block in blocks:
        if isinstance(block, Passage) and _is_contents_line(block.text.string):
            continue
        if isinstance(block, Passage):
            tags = frozenset(language.vocabulary.concepts(block.text.string))
            found.statements.append((len(found.records), block.text, tags))
            recent.append(tags)
            context = _after_passage(context, block.text, tags, language)
            records = prose.read(block.text, replace(context, nearby=frozenset().union(*recent)))
            if _is_heading(block.text) and not any(map(_holds_figures, records)):
                context = _under_heading(context, block.text, tags, language)
            caption = block.text.string
            example_reach = _mark_examples(records, tags, caption, example_reach)
        elif block.rows and not is_reprinted_rule(block):
            around = replace(
                context,
                nearby=frozenset().union(*recent),
                tags=context.tags | _caption_tags(caption, recent),
            )
            prose.end_list()
            columns = read_columns(block, around, split_units(caption[-100:])[1], language)
            records = read_rows(block, columns, around, language)
            found.tables.append(ReadTable(block, columns, around, records))
        else:
            # The caption of a reprinted rule says nothing about the figures after it.
            context, records = replace(context, tags=context.tags & REGULATORS), []
        for record in records:
            record.order = len(found.records)
            found.records.append(record)
    return found


def _is_contents_line(string: str) -> bool:
    return bool(_DOTTED_TO_PAGE.search(string[-30:]) or _TITLE_AND_PAGE.fullmatch(string))


def _mark_examples(records: list[Record], tags: Tags, text: str, reach: int) -> int:
    """A sample calculation runs to its first worked figure. Gives how many passages it may go on."""
    if "example" in tags and not text.endswith("."):
        reach = EXAMPLE_REACH
    for record in records if reach > 0 else ():
        record.tags |= {"example"}
    is_worked = any("worked" in reading.tags for record in records for reading in record.readings)
    return 0 if is_worked else reach - 1


def _caption_tags(caption: str, recent: deque[Tags]) -> Tags:
    is_caption = len(caption.split()) <= MAX_HEADING_WORDS and "ID" not in caption
    return recent[-1] if recent and is_caption else frozenset()


def _holds_figures(record: Record) -> bool:
    return any(reading.role not in (Role.FREQUENCY, Role.DISTANCE) for reading in record.readings)


def _is_heading(text: Text) -> bool:
    string = text.string
    if len(text.words) > MAX_HEADING_WORDS or (string.endswith(".") and len(text.words) > 4):
        return False
    if (
        "\t" in string
        and len(text.words) > 5
        and not (_NUMBERED.match(string) or _CAPTION.match(string))
    ):
        return False
    return (
        bool(_CAPTION.match(string))
        or not _LABEL_AND_VALUE.search(string.partition("(FCC ID")[0])
        or (
            len(text.words) < 6
            and "ID" not in string
            and string.count(":") == 1
            and "=" not in string
        )
    )


def _after_passage(context: Context, text: Text, tags: Tags, language: Language) -> Context:
    named = tags & REGULATORS
    if len(named) != 1 or "ID" in text.string or "IC:" in text.string:
        return context
    opening = frozenset(
        language.vocabulary.concepts(text.string.partition("\t")[0][:MAX_OPENING_LENGTH])
    )
    kept = context.tags - (REGULATORS - named) if opening & named else context.tags
    return replace(context, regulator=next(iter(named)), tags=kept)


def _under_heading(context: Context, text: Text, tags: Tags, language: Language) -> Context:
    string = " ".join(text.string.split())
    subject = subject_of(string, language.vocabulary)
    if "ID" in string:
        tags -= {"fcc"}
    if _NUMBERED.match(string):
        is_subsection = (
            string.split()[0].rstrip(".").count(".") > 0
            and context.subject.is_named
            and _NUMBERED.match(context.heading)
            and string.startswith(context.heading.split()[0].rstrip(".") + ".")
        )
        if subject.is_named or not is_subsection:
            return replace(
                context, heading=string, subject=subject if subject.is_named else NOBODY, tags=tags
            )
    elif subject.is_named:
        return replace(
            context,
            heading=string,
            subject=subject,
            tags=tags | (context.tags - REGULATORS if tags & REGULATORS else context.tags),
        )
    if ":" in string[:-1] and not _CAPTION.match(string):
        return context
    kept = context.tags - REGULATORS if tags & REGULATORS else context.tags
    return replace(
        context,
        tags=(kept - {"sum"} if tags & {"result", "pass"} and "sum" not in tags else kept) | tags,
    )
