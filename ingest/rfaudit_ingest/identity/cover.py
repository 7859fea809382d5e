"""The particulars on a cover, in a running header or in a letter."""

from __future__ import annotations

import datetime
import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

from rfaudit_ingest.identity import companies, ic_number
from rfaudit_ingest.identity.dates import parse_date
from rfaudit_ingest.identity.fcc_id_syntax import ids_after_label
from rfaudit_ingest.identity.labels import Field, Label, leading_label, split_at_labels
from rfaudit_ingest.identity.phrases import Phrase, Row

_MAX_VALUE_CHARACTERS = 120
_MAX_DATE_LINE_CHARACTERS = 20
_UNLABELLED_RANK = 9
_BLANK = re.compile(r"(?i)n/?a|none|same as .*|see .*|refer .*|\W*")
_REPORT_NUMBER = re.compile(r"(?=\S*\d)[A-Za-z\d][-\w./()]{3,}(?: ?-\w+| \d{3}$)?")
_COLUMN_HEADING = re.compile(
    r"(?i)(?:description|information|details|specifications?|type|name|version|title|change|reason)"
    r"\b"
)
_FOR = re.compile(r"(?i)for(?: the)?:?")
_SUFFICIENT = frozenset({Field.APPLICANT, Field.PRODUCT, Field.MODEL, Field.REPORT_DATE})


@dataclass(frozen=True, slots=True)
class Cover:
    fcc_id: str | None
    ic_number: str | None
    applicant: str | None
    product: str | None
    model: str | None
    lab: str | None
    report_number: str | None
    report_date: datetime.date | None


def read_cover(pages: Iterable[list[Row]]) -> Cover:
    """Each field from its most trusted label, and among equals from the first."""
    best: dict[Field, tuple[int, str]] = {}
    names: list[str] = []
    for number, rows in enumerate(pages, start=1):
        rows = [[part for phrase in row for part in _split(phrase)] for row in rows]
        names.extend(companies.names_in(rows))
        for field, rank, value in _particulars(rows, is_first_page=number == 1):
            if field not in best or rank < best[field][0]:
                best[field] = rank, value
        if best.keys() >= _SUFFICIENT:
            break
    values = {field: value for field, (_, value) in best.items()}
    lab = values.get(Field.LAB) or companies.likely_lab(names, values.get(Field.APPLICANT))
    return Cover(
        fcc_id=values.get(Field.FCC_ID),
        ic_number=values.get(Field.IC_NUMBER),
        applicant=values.get(Field.APPLICANT) or companies.likely_applicant(names, lab),
        product=values.get(Field.PRODUCT),
        model=values.get(Field.MODEL),
        lab=lab,
        report_number=values.get(Field.REPORT_NUMBER),
        report_date=parse_date(values.get(Field.REPORT_DATE, "")),
    )


def _split(phrase: Phrase) -> list[Phrase]:
    if ":" not in phrase.text:
        return [phrase]
    parts = []
    x0 = phrase.x0
    for text in split_at_labels(phrase.text):
        x1 = x0 + (phrase.x1 - phrase.x0) * len(text) / len(phrase.text)
        parts.append(Phrase(text, x0, x1))
        x0 = x1
    return parts


def _particulars(rows: list[Row], *, is_first_page: bool) -> Iterator[tuple[Field, int, str]]:
    for index, row in enumerate(rows):
        below = rows[index + 1] if index + 1 < len(rows) else []
        for position, phrase in enumerate(row):
            label = leading_label(phrase.text)
            if label is None:
                if is_first_page and len(row) == 1:
                    yield from _unlabelled(phrase.text, below)
            elif label.field is not Field.OTHER and (is_first_page or _may_be_inside(label, row)):
                printed = _value_text(label, row[position:], below)
                if value := _checked(label.field, printed):
                    yield label.field, label.rank, value


def _may_be_inside(label: Label, row: Row) -> bool:
    """Past the cover, equipment lists and revision tables use the same words as column headings."""
    if label.field in (Field.FCC_ID, Field.IC_NUMBER):
        return False
    if label.field is Field.REPORT_DATE and label.rank:
        return False
    return ":" in "".join(phrase.text for phrase in row[:2]) or len(row) <= 2


def _unlabelled(text: str, below: Row) -> Iterator[tuple[Field, int, str]]:
    """A date on a line of its own, and what a title page says that the report is "for"."""
    if len(text) <= _MAX_DATE_LINE_CHARACTERS and text[-1].isdigit() and parse_date(text):
        yield Field.REPORT_DATE, _UNLABELLED_RANK, text
    elif _FOR.fullmatch(text) and len(below) == 1 and not leading_label(below[0].text):
        field = Field.APPLICANT if companies.is_company(below[0].text) else Field.PRODUCT
        yield field, _UNLABELLED_RANK, below[0].text


def _value_text(label: Label, phrases: Row, below: Row) -> str:
    """What follows the label in its phrase, else the next phrase, else the one under it."""
    own, *right = phrases
    rest = own.text[label.end :].strip(" :")
    if label.is_loose:
        is_value = not rest[:1].islower() and ":" not in rest and not _COLUMN_HEADING.match(rest)
        return rest if is_value and not rest.isupper() or _is_code(rest) else ""
    if rest:
        return rest
    right = [phrase for phrase in right if phrase.text.strip(" :.")]
    if right and not _is_label(right[0].text):
        return right[0].text
    under = next((phrase for phrase in below if phrase.x0 < own.x1 and phrase.x1 > own.x0), None)
    if under is None and len(below) == 1 and own.text.endswith(":") and not right:
        under = below[0]
    return (
        under.text
        if under and not _is_label(under.text) and _stands_alone(under, below, right)
        else ""
    )


def _stands_alone(under: Phrase, below: Row, right: Row) -> bool:
    """False where the row below is another label with its value."""
    return bool(right) or under is below[-1] or ":" not in under.text and below[0] is not under


def _is_code(text: str) -> bool:
    return " " not in text and any(map(str.isdigit, text))


def _is_label(text: str) -> bool:
    label = leading_label(text)
    is_known = label is not None and not label.is_loose
    return is_known or bool(
        re.match(r"[^:]{2,30}:(?: |$)", text) or _COLUMN_HEADING.fullmatch(text)
    )


def _checked(field: Field, printed: str) -> str | None:
    value = printed.strip(" :,;")
    if _BLANK.fullmatch(value) or len(value) > _MAX_VALUE_CHARACTERS:
        return None
    return _CHECKS[field](value) if field in _CHECKS else value


def _fcc_id(value: str) -> str | None:
    return next(iter(ids_after_label(value, 0)), None)


def _ic_number(value: str) -> str | None:
    number = ic_number.NUMBER.match(value)
    return f"{number[1]}-{number[2]}" if number else None


def _report_number(value: str) -> str | None:
    number = _REPORT_NUMBER.match(value)
    return number[0].replace(" -", "-").rstrip(".") if number else None


_CHECKS: dict[Field, Callable[[str], str | None]] = {
    Field.FCC_ID: _fcc_id,
    Field.IC_NUMBER: _ic_number,
    Field.APPLICANT: companies.without_address,
    Field.LAB: companies.organisation,
    Field.REPORT_NUMBER: _report_number,
    Field.REPORT_DATE: lambda value: value if parse_date(value) else None,
}
