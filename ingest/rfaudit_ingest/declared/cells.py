"""The numbers in a table, each with its column's and its row's words."""

from __future__ import annotations

import re
from collections.abc import Iterator

from rfaudit_ingest.declared.offers import (
    Offer,
    band_in,
    band_of,
    passage_at,
)
from rfaudit_ingest.declared.prose import offers_in_text
from rfaudit_ingest.declared.words import Words
from rfaudit_ingest.layout.blocks import CELL_BREAK, Block, Field, Row, Table, Text
from rfaudit_ingest.layout.tables import header_string
from rfaudit_ingest.text.concepts import Concept
from rfaudit_ingest.text.language import Language
from rfaudit_ingest.text.quantities import FREQUENCY_UNITS, scan
from rfaudit_ingest.text.subjects import Band
from rfaudit_ingest.text.unit_names import split_units
from rfaudit_warehouse.units import UNITS

CAPTION_REACH = 3  # headings above a table, that may give its unit
MIN_HEADER_CELLS = 4

_LISTED = (Concept.POWER, Concept.GAIN, Concept.FREQUENCY, Concept.EIRP, Concept.ERP)
_ANNOUNCED = re.compile(r"[(\[]|\bin\b|unit", re.IGNORECASE)
_CHANNEL_MHZ = re.compile(r"(?<![\d.])(?:24[0-8]\d|5[1-9]\d[05]|9[012]\d\.\d+)(?![\d.])")


class CellReader:
    def __init__(self, language: Language, words: Words, headings: tuple[str, ...]) -> None:
        self._language, self._words, self._headings = language, words, headings

    def read(self, table: Table, blocks: list[Block], index: int) -> Iterator[Offer]:
        headers = _header_above(table, _upper_header(blocks, index))
        mode = ""  # a row such as "ERP (dBm)" is of the mode in the rows above it
        for row in table.rows:
            yield from self._in_row(row, headers, mode)
            name = next((f.text.string for f in row.fields if f and not f.quantities), "")
            mode = mode if _caption_units(name) else name

    def _in_row(self, row: Row, headers: list[str], mode: str) -> Iterator[Offer]:
        cells: dict[Field, str] = {}
        for cell, header in zip(row.fields, headers, strict=False):
            if cell is not None:
                cells.setdefault(cell, header)
        names = [cell.text.string for cell in cells if not cell.quantities]
        beside = CELL_BREAK.join(names)
        headings = (row.section.string, *self._headings) if row.section else self._headings
        band_mhz = self._band_of_row(cells) or band_in(beside)
        offers: list[Offer] = []
        setting, left = CELL_BREAK.join(headers), ""
        for cell, header in cells.items():
            if not cell.quantities:
                key = f"{header} {left}".strip()
                for offer in offers_in_text(cell.text, self._language, key):
                    offer.band_mhz = offer.band_mhz or band_mhz
                    offer.headings = (*names, *headings)
                    yield offer
                left = cell.text.string
                continue
            label, units = self._label_and_units(header, names, headings)
            for position, quantity in enumerate(cell.quantities):
                is_paired = len(units) == len(cell.quantities)
                unit = quantity.unit or (units[position if is_paired else 0] if units else "")
                if unit in UNITS and not quantity.is_tolerance:
                    is_listed = quantity.unit and not units
                    own = f"{label} {left}" if is_listed else label
                    if is_listed and len(cells) == len(names) + 1 and self._names_quantity(beside):
                        own = beside  # a line of a list, whatever stands above it
                    other = header if label in names else beside
                    lead = cell.text.string[: quantity.start]
                    offer = Offer(quantity, unit, cell.text, own, other, lead, setting, headings)
                    if label in names:
                        offer.headings = (*(n for n in names if n != label), mode, *headings)
                    offer.row = offers
                    offer.band_mhz = band_in(header) or band_mhz
                    offers.append(offer)
        yield from offers

    def _label_and_units(
        self, header: str, names: list[str], headings: tuple[str, ...]
    ) -> tuple[str, tuple[str, ...]]:
        """A column of channels or ports leaves the quantity to its row or to the caption."""
        concepts = self._words.concepts(header)
        is_channel = Concept.FREQUENCY in concepts and not any(map(str.isdigit, header))
        if is_channel or (self._words.has("not_a_figure", header) and not _own_units(header)):
            return header, _own_units(header)
        for name in reversed(names):
            if units := _caption_units(name):
                return name, units
        if units := _own_units(header):
            return header, units
        for heading in headings[:CAPTION_REACH]:
            if _ANNOUNCED.search(heading) and (units := _caption_units(heading)):
                return f"{heading} {header}", units
        return header, ()

    def _band_of_row(self, cells: dict[Field, str]) -> Band | None:
        for cell, header in sorted(cells.items(), key=lambda each: "hz" not in each[1].lower()):
            concepts = self._words.concepts(header)
            if not cell.quantities or Concept.OTHER in concepts:
                continue
            units = [unit for unit in _own_units(header) if unit in FREQUENCY_UNITS]
            quantity = cell.quantities[-1]
            if quantity.unit in FREQUENCY_UNITS:
                if band := band_in(cell.text.string):
                    return band
                if Concept.FREQUENCY in concepts:
                    return band_of(quantity, quantity.unit)
                continue
            is_named = Concept.FREQUENCY in concepts or Concept.BAND in concepts
            if not any(map(str.isdigit, header)) and (
                (units and is_named) or (Concept.FREQUENCY in concepts and not _own_units(header))
            ):
                return band_of(quantity, units[0] if units else "MHz")
        channels = (
            _CHANNEL_MHZ.search(cell.text.string)
            for cell, header in cells.items()
            if not cell.quantities or not _own_units(header) or "hz" in header.lower()
        )
        channel = next(filter(None, channels), None)
        return (float(channel[0]), float(channel[0])) if channel else None

    def _names_quantity(self, text: str) -> bool:
        return not self._words.concepts(text).isdisjoint(_LISTED)


def _own_units(label: str) -> tuple[str, ...]:
    """The units of a header, without that of a frequency or a range that it names."""
    units = split_units(label)[1]
    if any(map(str.isdigit, label)):
        units = tuple(unit for unit in units if unit not in FREQUENCY_UNITS and unit != "m")
    return units


def _caption_units(text: str) -> tuple[str, ...]:
    """Those that a row or a caption announces for its figures, as in "Power (dBm)"."""
    units = tuple(unit for unit in _own_units(text) if unit not in FREQUENCY_UNITS)
    of_own_figures = {each.unit for each in scan(text)} if units else set()
    units = tuple(unit for unit in units if unit not in of_own_figures)
    return () if units[:1] in (("m",), ("other",)) else units


def _upper_header(blocks: list[Block], index: int) -> Text | None:
    """A line of many names and no figures, just above a table."""
    for text in filter(None, (passage_at(blocks, index - 1), passage_at(blocks, index - 2))):
        if text.string.count(CELL_BREAK) >= MIN_HEADER_CELLS and not scan(text.string):
            return text
    return None


def _header_above(table: Table, above: Text | None) -> list[str]:
    """Without rules, the upper line of a header may have been taken for a passage."""
    headers = [header_string(texts) for texts in table.headers]
    if above is None or not table.rows:
        return headers
    start = 0
    for name in above.string.split(CELL_BREAK):
        words = above.words_between(start, start + len(name))
        start += len(name) + 1
        for column, cell in enumerate(table.rows[0].fields[: len(headers)]):
            own = cell.text.words if cell else []
            if words and own and own[0].x0 < words[-1].x1 and words[0].x0 < own[-1].x1:
                headers[column] = f"{name} {headers[column]}"
    return headers
