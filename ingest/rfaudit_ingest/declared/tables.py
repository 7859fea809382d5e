"""A table of measurements as it is printed, never turned.

A test report heads its columns with channels as often as with quantities, and stacks several such
tables in one grid. A cell is therefore read by both its column and its row.
"""

from __future__ import annotations

from rfaudit_ingest.declared.offers import amounts_in
from rfaudit_ingest.layout.blocks import Block, Field, Matrix, Row, Table, Text, distinct
from rfaudit_ingest.layout.labels import quantity_named
from rfaudit_ingest.layout.tables import Fields, as_passages, blocks_of
from rfaudit_ingest.pages.model import Page
from rfaudit_ingest.text.concepts import Concept
from rfaudit_ingest.text.language import Language
from rfaudit_ingest.text.quantities import FREQUENCY_UNITS

MIN_FIGURES = 2  # in some row; with fewer it is a list, or a table that needs no such care
MAX_HEADER_ROWS = 5
MIN_CHANNEL_NUMBER = 100  # a whole number below it may be a power


def blocks_as_printed(
    matrix: Matrix, page: Page, previous: Table | None, language: Language
) -> list[Block]:
    if max(len(_figures(row)) for row in matrix) < MIN_FIGURES:
        return blocks_of(matrix, page, previous, language)
    is_continued = previous is not None and page.number - previous.page.number <= 1
    headers = previous.headers if previous and is_continued else []
    blocks: list[Block] = []
    names: Matrix = []
    waiting: Matrix = []  # rows that head the next one with figures
    for index, row in enumerate(matrix):
        following = matrix[index + 1] if index + 1 < len(matrix) else []
        if _is_header(row, following, waiting, language):
            waiting.append(row)
            continue
        if not _figures(row) or len(distinct(row)) < 2:
            blocks += as_passages([row])
            continue
        if waiting:
            blocks += as_passages([each for each in waiting if _has_amount(each)])
            waiting = waiting[-MAX_HEADER_ROWS:]
            names = [each for each in waiting if not _figures(each)] or names
            headers = _headers(names, [each for each in waiting if _figures(each)])
            waiting = []
        if len(headers) != len(row) or (_is_listed(row) and not names):
            blocks += as_passages([row])
        elif blocks and isinstance(blocks[-1], Table) and blocks[-1].headers is headers:
            blocks[-1].rows.append(Row(_filled(row, blocks[-1].rows[-1].fields)))
        else:
            blocks.append(Table(page, headers, [Row(list(row))]))
    if waiting:  # at the foot of a page, for the rows on the next
        blocks += [*as_passages(waiting), Table(page, _headers(waiting, []), [])]
    return blocks


def _figures(row: Fields) -> list[Field]:
    return [field for field in distinct(row) if field.quantities]


def _has_amount(row: Fields) -> bool:
    """Whether what looks like a header may be a line of the product's description."""
    return any(each.unit for field in distinct(row) for each in amounts_in(field.text.string))


def _states_a_level(text: str, language: Language) -> bool:
    """As "PIFA, 2.2 dBi" does, and the header "Limit 30 dBm" does not."""
    has_level = "dB" in text and any(each.unit in ("dBi", "dBm") for each in amounts_in(text))
    return has_level and Concept.LIMIT not in language.vocabulary.concepts(text)


def _is_blank(field: Field) -> bool:
    """A dash or "N/A", as in a row of measurements that were not made."""
    return field.text.string.lower().strip("-–/.") in ("", "n/a", "na")


def _is_listed(row: Fields) -> bool:
    """Whether it may be a label and its values, each with a unit of its own."""
    figures = _figures(row)
    return bool(figures) and all(field.quantities[0].unit for field in figures)


def _is_header(row: Fields, following: Fields, waiting: Matrix, language: Language) -> bool:
    fields, figures = distinct(row), _figures(row)
    if len(fields) < 2:
        return False
    texts = [field.text.string for field in fields if not field.quantities]
    named = [text for text in texts if quantity_named(text, language.vocabulary)]
    if any(_states_a_level(text, language) for text in texts):
        return False
    if not figures:
        is_tall = any(field in following for field in fields) and not _figures(following)
        is_first = len(fields) > 2 and len(_figures(following)) >= MIN_FIGURES
        is_first = is_first and not any(_is_blank(field) for field in fields)
        is_pair = len(fields) == 2 and not (is_tall or waiting)
        is_over_channels = len(_figures(following)) >= MIN_FIGURES and not waiting and bool(named)
        return (not is_pair or is_over_channels) and bool(named or waiting or is_tall or is_first)
    if len(named) >= MIN_FIGURES and len(named) > len(figures) and not _is_listed(row):
        return not any(field.quantities[0].step < 1 for field in figures) and not waiting
    if waiting and all(field.quantities[0].unit in FREQUENCY_UNITS for field in figures):
        return len(figures) >= MIN_FIGURES or any(field in waiting[-1] for field in fields)
    return len(figures) >= MIN_FIGURES and _are_channels(figures, texts, bool(waiting), language)


def _are_channels(
    figures: list[Field], texts: list[str], is_under_header: bool, language: Language
) -> bool:
    quantities = [field.quantities[-1] for field in figures]
    if all(each.unit in FREQUENCY_UNITS for each in quantities):
        return True
    concepts = set(language.vocabulary.concepts(" ".join(texts[-1:])))
    are_whole = all(each.step >= 1 and not each.unit and each.value > 0 for each in quantities)
    if Concept.FREQUENCY in concepts:
        return all(each.value > 0 and each.unit in ("", *FREQUENCY_UNITS) for each in quantities)
    are_large = all(each.value >= MIN_CHANNEL_NUMBER for each in quantities)
    return are_whole and (Concept.CHANNEL in concepts or (is_under_header and are_large))


def _headers(names: Matrix, channels: Matrix) -> list[list[Text]]:
    """A row of bare frequencies lends each of them its own label, which has the unit."""
    columns = zip(*names, *channels, strict=True)
    headers = [[field.text for field in distinct(column)] for column in columns]
    for row in channels:
        labels = [
            f.text for f in distinct(row) if not f.quantities and "hz" in f.text.string.lower()
        ]
        for texts, field in zip(headers, row, strict=True):
            if labels and field and field.quantities:
                texts.insert(texts.index(field.text), labels[-1])
    return headers


def _filled(row: Fields, above: Fields) -> Fields:
    """A mode's name is printed once for all its channels."""
    first = next(index for index, field in enumerate(row) if field)
    return [*above[:first], *row[first:]]
