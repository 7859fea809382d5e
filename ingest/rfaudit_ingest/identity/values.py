"""Where a label's value stands: after it, beside it, around its line or under it."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from rfaudit_ingest.identity.labels import Field, Label, leading_label, split_at_labels
from rfaudit_ingest.identity.phrases import Phrase, Row

_ALIGNED_PT = 2.0
_MAX_WRAPPED_LINES = 3
_MAY_WRAP = (Field.PRODUCT, Field.MODEL)  # a company's second line is its address
_DOT_LEADER = re.compile(r"(?:\. )?\.\.[. ]*+:? ?")  # OCR breaks it up and may lose its colon
_UNKNOWN_LABEL = re.compile(r"[^:]{2,30}:(?: |$)")
_NAME_LABEL = re.compile(r"^\W*(?:company )?name ?: ?", re.IGNORECASE)
_HEADING_WORD = re.compile(
    r"(?:description|information|details|specifications?|type|name|version|title|change|reason"
    r"|list|history|class|category)\b",
    re.IGNORECASE,
)


class Labelled(NamedTuple):
    label: Label
    value: str
    row_index: int
    is_column: bool  # the label is one of a table's column headings


def labelled_values(rows: list[Row]) -> Iterator[Labelled]:
    rows = [[part for phrase in row for part in _split(phrase)] for row in rows]
    for index, row in enumerate(rows):
        for position, phrase in enumerate(row):
            label = leading_label(phrase.text)
            if label is None or label.field is Field.OTHER:
                continue
            value = _after(label, phrase) or _beside(label, rows, index, position)
            is_column = not value and len(row) > 2 and not phrase.text.endswith(":")
            if value := value or ("" if label.is_loose else _off_line(rows, index, phrase)):
                yield Labelled(label, value, index, is_column)


def _split(phrase: Phrase) -> list[Phrase]:
    """One part for each label in the phrase; a colon or leader that stands alone is dropped."""
    whole = _DOT_LEADER.sub(": ", phrase.text) if ".." in phrase.text else phrase.text
    if ":" not in whole:
        return [phrase]
    parts = []
    x0 = phrase.x0
    for text in split_at_labels(whole):
        x1 = x0 + (phrase.x1 - phrase.x0) * len(text) / len(whole)
        if text.strip(" :."):
            parts.append(Phrase(text.lstrip(" :."), x0, x1))
        x0 = x1
    return parts


def _after(label: Label, phrase: Phrase) -> str:
    rest = phrase.text[label.end :].strip(" :")
    if not label.is_loose:
        return rest
    # With no colon, the "label" may be just the first word of a heading or a sentence.
    is_heading = _HEADING_WORD.match(rest) or (phrase.text.isupper() and " " in rest)
    is_value = rest[:1].isupper() or rest[:1].isdigit()
    return rest if is_value and not is_heading and ":" not in rest else ""


def _beside(label: Label, rows: list[Row], index: int, position: int) -> str:
    if label.is_loose or position + 1 == len(rows[index]):
        return ""
    first = rows[index][position + 1]
    lines = [_as_value(first)]
    if lines[0] and label.field in _MAY_WRAP:
        for later in range(index + 1, index + _MAX_WRAPPED_LINES):
            if not _continues(first, _row(rows, later), _row(rows, later + 1)):
                break
            lines.append(rows[later][0].text)
    return " ".join(lines)


def _continues(first: Phrase, row: Row, next_row: Row) -> bool:
    is_aligned = len(row) == 1 and abs(row[0].x0 - first.x0) < _ALIGNED_PT
    # A label alone on the next row is centred on a cell that begins on this one.
    begins_next_cell = len(next_row) == 1 and next_row[0].x1 < first.x0 and _is_label(next_row[0])
    return is_aligned and not begins_next_cell and not _is_label(row[0])


def _off_line(rows: list[Row], index: int, label: Phrase) -> str:
    above, below = _row(rows, index - 1), _row(rows, index + 1)
    if not below:
        return ""
    if len(rows[index]) == 1 and above and min(above[0].x0, below[0].x0) > label.x1:
        return _as_value(above[0])  # the label is centred on a cell of two lines
    under = [phrase for phrase in below if phrase.x0 < label.x1 and phrase.x1 > label.x0]
    if not under:
        return _as_value(below[0]) if len(below) == len(rows[index]) == 1 else ""
    is_next_label = len(rows[index]) == 1 and under[0] is below[0] and len(below) > 1
    return "" if is_next_label else _as_value(under[0])


def _row(rows: list[Row], index: int) -> Row:
    return rows[index] if 0 <= index < len(rows) else []


def _as_value(phrase: Phrase) -> str:
    if name := _NAME_LABEL.match(phrase.text):
        return phrase.text[name.end() :]
    return "" if _is_label(phrase) else phrase.text


def _is_label(phrase: Phrase) -> bool:
    label = leading_label(phrase.text)
    is_known = label is not None and not label.is_loose
    return is_known or bool(
        _UNKNOWN_LABEL.match(phrase.text) or _HEADING_WORD.fullmatch(phrase.text)
    )
