"""One page of a transcription as a sequence of plain lines, tables and horizontal rules."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass

from rfaudit_ingest.pages.transcription.html_tables import split_html_tables
from rfaudit_ingest.pages.transcription.markup import plain
from rfaudit_ingest.pages.transcription.source_lines import source_lines, without_hidden_html
from rfaudit_ingest.pages.transcription.table import CellBudget, Table
from rfaudit_ingest.pages.transcription.text_tables import split_text_tables

_MIN_ALIGNED_COLUMNS = 3
_RULE = re.compile(r" *+(?:[-=_─━═]{3,}+ *+)++|(?:\* ?){3,}+")
_FENCE = re.compile(r" *(?:```|~~~)\w*")
# "# of antennas" is no heading, and "> 5 mm" no quotation.
_LINE_PREFIX = re.compile(r" {0,3}(?:#{1,6} +(?!of )|(?:> ?)++(?![\d.=]| *+\d))")
_TASK = re.compile(r"^( *)[-*+] \[([ xX])\]")
_COLUMN = re.compile(r"\S+(?: \S+)*")


@dataclass(frozen=True, slots=True)
class Rule:
    length: int  # in characters


Block = str | Table | Rule


def split_blocks(source: str, budget: CellBudget) -> list[Block]:
    blocks: list[Block] = []
    for part in split_html_tables(without_hidden_html(source), budget):
        pieces = split_text_tables(source_lines(part), budget) if isinstance(part, str) else [part]
        for piece in pieces:
            blocks.extend(_line_blocks(piece) if isinstance(piece, str) else [piece])
    return blocks


def _line_blocks(line: str) -> Iterator[str | Rule]:
    # A tab always leaves more than a word space, however near the next stop is.
    line = line.replace("\t", " \t ").expandtabs().rstrip()
    if _RULE.fullmatch(line):
        yield Rule(len(line))
    elif not _FENCE.fullmatch(line):
        text = plain(_without_prefix(line))
        if "\n" in text:
            yield from (part.strip() for part in text.split("\n") if part.strip())
        else:
            yield text if text == line else _realigned(text, line)


def _without_prefix(line: str) -> str:
    if prefix := _LINE_PREFIX.match(line):
        line = line[prefix.end() :]
        if "#" in prefix[0]:
            line = line.rstrip("#").rstrip()
    return _TASK.sub(lambda task: task[1] + ("☐" if task[2] == " " else "☑"), line)


def _realigned(text: str, source: str) -> str:
    """Put the columns of a space-aligned row back where they stood before it was cleaned."""
    columns = _COLUMN.findall(text)
    starts = [column.start() for column in _COLUMN.finditer(source)]
    if len(columns) != len(starts) or len(columns) < _MIN_ALIGNED_COLUMNS:
        return text
    parts = []
    length = 0
    for start, column in zip(starts, columns, strict=True):
        gap = max(start - length, 2 if length else 0)
        parts.append(" " * gap + column)
        length += gap + len(column)
    return "".join(parts)
