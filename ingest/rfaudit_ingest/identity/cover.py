"""The particulars on a cover, in a running header or in a letter."""

from __future__ import annotations

import datetime
import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

from rfaudit_ingest.identity import companies, ic_number
from rfaudit_ingest.identity.dates import parse_date, whole_date
from rfaudit_ingest.identity.fcc_id_syntax import ids_after_label
from rfaudit_ingest.identity.labels import Field, leading_label
from rfaudit_ingest.identity.phrases import Row
from rfaudit_ingest.identity.values import Labelled, labelled_values

_MAX_VALUE_CHARACTERS = 200
_UNLABELLED_RANK = 9
_BLANK = re.compile(r"n/?a|none|same as .*|see .*|refer .*|\W*", re.IGNORECASE)
_SENTENCE = re.compile(r"\b(?:is|are|was|has|that|which|shall|will)\b|[a-z]{2}\. [A-Z][a-z]+ [a-z]")
_REPORT_NUMBER = re.compile(r"(?=\S*\d)[A-Za-z\d][-\w./()]{3,}(?: ?-\w+| \d{3}$)?")
_MODEL_IN_PROSE = re.compile(
    r" [Mm]odel(?: (?:[Nn]umber|[Nn]o\.?))?:? ((?=[-A-Z]*\d)[A-Z\d][-\w]+)"
)
_MODEL_END = re.compile(r" ?[(,]? ?FCC[ -]?ID")
_OTHER_DEVICE = re.compile(r"modul|contain|support|auxiliary|peripheral|serial|s/n", re.IGNORECASE)
_FOR = re.compile(r"for(?: the)?:?", re.IGNORECASE)
_SUFFICIENT = frozenset({Field.APPLICANT, Field.PRODUCT, Field.MODEL, Field.REPORT_DATE})
_NUMBER_FIELDS = (Field.FCC_ID, Field.IC_NUMBER)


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
    read: list[list[Row]] = []
    for number, rows in enumerate(pages, start=1):
        read.append(rows)
        for field, rank, printed in _particulars(rows, is_first_page=number == 1):
            if (field not in best or rank < best[field][0]) and (value := _checked(field, printed)):
                best[field] = rank, value
        if best.keys() >= _SUFFICIENT:
            break
    values = {field: value for field, (_, value) in best.items()}
    parties = [values[field] for field in (Field.APPLICANT, Field.MANUFACTURER) if field in values]
    is_labelled = Field.LAB in values and parties
    names = [] if is_labelled else [list(companies.names_in(rows)) for rows in read]
    lab = values.get(Field.LAB) or companies.likely_lab(names, parties)
    return Cover(
        fcc_id=values.get(Field.FCC_ID),
        ic_number=values.get(Field.IC_NUMBER),
        applicant=parties[0] if parties else companies.likely_applicant(names, lab),
        product=values.get(Field.PRODUCT),
        model=values.get(Field.MODEL),
        lab=lab,
        report_number=values.get(Field.REPORT_NUMBER),
        report_date=parse_date(values.get(Field.REPORT_DATE, "")),
    )


def _particulars(rows: list[Row], *, is_first_page: bool) -> Iterator[tuple[Field, int, str]]:
    for found in labelled_values(rows):
        if _is_about_the_exhibit(found, rows, is_first_page=is_first_page):
            yield found.label.field, found.label.rank, found.value
    if is_first_page:
        for row, below in zip(rows, [*rows[1:], []], strict=False):
            for field, value in _unlabelled(row, below):
                yield field, _UNLABELLED_RANK, value


def _is_about_the_exhibit(found: Labelled, rows: list[Row], *, is_first_page: bool) -> bool:
    """Equipment lists, module tables and revision histories use the same labels."""
    field, is_vague = found.label.field, found.label.rank > 0
    if field in _NUMBER_FIELDS:
        nearby = rows[max(0, found.row_index - 1) : found.row_index + 1 + found.is_column]
        words = " ".join(phrase.text for row in nearby for phrase in row)
        return is_first_page and not _OTHER_DEVICE.search(words)
    if field is Field.REPORT_DATE and is_vague:
        return is_first_page and not found.is_column
    if field is Field.PRODUCT and is_vague and found.label.is_loose:
        return False
    return is_first_page or not found.is_column


def _unlabelled(row: Row, below: Row) -> Iterator[tuple[Field, str]]:
    """A date on a line of its own, what a title page is "for", and a model in a sentence."""
    if len(row) != 1:
        return
    text = row[0].text
    if whole_date(text):
        yield Field.REPORT_DATE, text
    elif _FOR.fullmatch(text) and len(below) == 1 and not leading_label(below[0].text):
        subject = below[0].text
        yield Field.APPLICANT if companies.is_company(subject) else Field.PRODUCT, subject
    elif (model := _MODEL_IN_PROSE.search(text)) and "antenna" not in text.lower():
        yield Field.MODEL, model[1]


def _checked(field: Field, printed: str) -> str | None:
    value = printed.strip(" :,;")
    if _BLANK.fullmatch(value) or len(value) > _MAX_VALUE_CHARACTERS:
        return None
    return _CHECKS[field](value)


def _fcc_id(value: str) -> str | None:
    return next(iter(ids_after_label(value, 0)), None)


def _ic_number(value: str) -> str | None:
    number = ic_number.NUMBER.match(value)
    return f"{number[1]}-{number[2]}" if number else None


def _name(value: str) -> str | None:
    return None if _SENTENCE.search(value) else value


def _company(value: str) -> str | None:
    return _name(companies.without_address(value))


def _report_number(value: str) -> str | None:
    number = _REPORT_NUMBER.match(value)
    return number[0].replace(" -", "-").rstrip(".") if number else None


_CHECKS: dict[Field, Callable[[str], str | None]] = {
    Field.FCC_ID: _fcc_id,
    Field.IC_NUMBER: _ic_number,
    Field.APPLICANT: _company,
    Field.MANUFACTURER: _company,
    Field.PRODUCT: _name,
    Field.MODEL: lambda value: _name(_MODEL_END.split(value)[0]),
    Field.LAB: companies.organisation,
    Field.REPORT_NUMBER: _report_number,
    Field.REPORT_DATE: lambda value: value if parse_date(value) else None,
}
