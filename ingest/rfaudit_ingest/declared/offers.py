"""Each number on a page, with the words that say what it is: tables and prose alike."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from rfaudit_ingest.binding.figures import figure_of
from rfaudit_ingest.candidates.model import Candidate
from rfaudit_ingest.declared.sections import Section, section_headed
from rfaudit_ingest.declared.words import Words
from rfaudit_ingest.layout.blocks import CELL_BREAK, Block, Field, Passage, Row, Table, Text
from rfaudit_ingest.layout.tables import header_string
from rfaudit_ingest.text.concepts import Concept
from rfaudit_ingest.text.language import Language
from rfaudit_ingest.text.quantities import FREQUENCY_UNITS, Quantity, scan
from rfaudit_ingest.text.subjects import Band
from rfaudit_ingest.text.unit_names import split_units
from rfaudit_warehouse.records import Figure, Role
from rfaudit_warehouse.units import UNITS, to_base

MAX_HEADING_LENGTH = 110
MAX_HEADINGS = 10
MAX_KEY_LENGTH = 70
CAPTION_REACH = 3  # headings above a table, that may give its unit
SENTENCE_REACH = 260  # characters each way
MIN_INDENT_PT = 40  # of a value under the value before it
KEY_REACH = 12  # passages

_KEY = re.compile(r"[^\t:]*[^\W\d][^\t:]*[\t:]")
_SENTENCE_END = re.compile(r"(?<![A-Z.])(?<!\b[Mm]ax)(?<!\b[Mm]in)(?<!\bNo)[.!?。](?:\s|$)")
_NEXT_ITEM = re.compile(r"[,;\t]|\.\s")
_TRAILING_LABEL = re.compile(r" ?(?:\([^()]*\)|(?:for|@|at|in|on)\b[^,;\t:]*|@[^,;\t:]*)")
_AFTER_UNIT = re.compile(r"[(\[/] ?([kmg]hz)[)\]]? (\d[\d.~–-]*)(?!\S)", re.IGNORECASE)
_CHANNEL_MHZ = re.compile(r"(?<![\d.])(?:24[0-8]\d|5[1-9]\d[05]|9[012]\d\.\d+)(?![\d.])")


@dataclass(slots=True, eq=False)
class Offer:
    """A printed number. In a table, `label` is its header and `beside` its row's words."""

    quantity: Quantity
    unit: str
    source: Text
    label: str
    beside: str = ""
    lead: str = ""  # the end of `label` that belongs to this number alone
    setting: str = ""  # its sentence, or all the headers of its table
    headings: tuple[str, ...] = ()  # the nearest first
    section: Section = Section.NONE
    band_mhz: Band | None = None
    row: list[Offer] = field(default_factory=list, repr=False)  # empty outside tables

    @property
    def page(self) -> int:
        return self.source.page.number

    @property
    def base(self) -> float:
        return to_base(self.quantity.value, self.unit)

    @property
    def titles(self) -> list[str]:
        """Its headings, without the lines of a list that it is one of."""
        return [each for each in self.headings if self.row or not _is_listed(each)]

    def figure(self, role: Role) -> Figure:
        return figure_of(Candidate(role, self.unit, self.quantity, self.source, self.label))


def band_of(quantity: Quantity, unit: str) -> Band:
    low, high = (to_base(each, unit) for each in (quantity.value, quantity.high or quantity.value))
    return round(low, 6), round(high, 6)


class OfferReader:
    """Keeps the headings from one run of pages to the next."""

    def __init__(self, language: Language, words: Words) -> None:
        self._language, self._words = language, words
        self._headings: tuple[str, ...] = ()
        self._section = Section.NONE

    def begin(self, section: Section, heading: str) -> None:
        self._section, self._headings = section, (heading,) if heading else ()

    def read(self, blocks: list[Block]) -> Iterator[Offer]:
        for index, block in enumerate(blocks):
            if isinstance(block, Table):
                yield from self._in_table(block)
            else:
                self._note_heading(block.text.string)
                yield from self._in_text(block.text, _key_beside(blocks, index), blocks, index)

    def _note_heading(self, string: str) -> None:
        if len(string) > MAX_HEADING_LENGTH:
            return
        if section := section_headed(string, self._section, self._words):
            if section is not self._section:
                self._headings = ()
            self._section = section
        nearest = self._headings[:MAX_HEADINGS]
        # The section's own heading stays, however many follow it.
        self._headings = (string, *nearest, *self._headings[MAX_HEADINGS:][-1:])

    def _in_text(
        self, text: Text, outer_key: str, blocks: list[Block], index: int
    ) -> Iterator[Offer]:
        string = text.string
        quantities = scan(string, self._language.decimal_commas)
        if not quantities:
            return
        key = _key_of(string)
        before, after = _neighbours(blocks, index)
        key_units = [u for u in split_units(key or outer_key)[1] if u in UNITS]
        start = len(key)
        for quantity in quantities:
            unit = quantity.unit
            if not unit and len(key_units) == 1 and quantity.start >= len(key):
                unit = key_units[0] if _stands_alone(string, quantity) else ""
            if not unit or unit not in UNITS or quantity.is_tolerance:
                continue
            end = (quantity.tolerance or quantity).end
            lead = _SENTENCE_END.split(string[min(start, quantity.start) : quantity.start])[-1]
            trailing = _TRAILING_LABEL.match(string, end)
            beside = trailing[0] if trailing else _NEXT_ITEM.split(string[end : end + 30])[0]
            if not trailing and (":" in beside or any(map(str.isdigit, beside))):
                beside = ""
            if unit not in FREQUENCY_UNITS:
                start = trailing.end() if trailing and trailing[0].endswith(")") else end
            opening = f"{before} {string[: quantity.start]}"[-SENTENCE_REACH:]
            closing = f"{string[quantity.start :]} {after}"[:SENTENCE_REACH]
            sentence = _SENTENCE_END.split(opening)[-1] + _SENTENCE_END.split(closing)[0]
            label = f"{outer_key} {key} {lead}".strip()
            yield Offer(
                quantity, unit, text, label, beside, lead, sentence, self._headings, self._section,
                self._band_in(f"{beside};{lead};{key}"),
            )  # fmt: skip

    def _in_table(self, table: Table) -> Iterator[Offer]:
        headers = [header_string(texts) for texts in table.headers]
        for row in table.rows:
            yield from self._in_row(row, headers)

    def _in_row(self, row: Row, headers: list[str]) -> Iterator[Offer]:
        cells: dict[Field, str] = {}
        for cell, header in zip(row.fields, headers, strict=False):
            if cell is not None:
                cells.setdefault(cell, header)
        names = [cell.text.string for cell in cells if not cell.quantities]
        beside = CELL_BREAK.join(names)
        headings = (row.section.string, *self._headings) if row.section else self._headings
        band_mhz = self._band_of_row(cells) or self._band_in(beside)
        offers: list[Offer] = []
        setting, left = CELL_BREAK.join(headers), ""
        for cell, header in cells.items():
            if not cell.quantities:
                key = f"{header} {left}".strip()
                for offer in self._in_text(cell.text, key, [], 0):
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
                    other = header if label in names else beside
                    lead = cell.text.string[: quantity.start]
                    offer = Offer(quantity, unit, cell.text, own, other, lead, setting, headings)
                    if label in names:
                        offer.headings = (*(n for n in names if n != label), *headings)
                    offer.section, offer.row = self._section, offers
                    offer.band_mhz = self._band_in(header) or band_mhz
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
            if units := _caption_units(heading):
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
                if band := self._band_in(cell.text.string):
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

    def _band_in(self, label: str) -> Band | None:
        """A range or a channel's frequency; not a bandwidth, or a band's name such as 2.4 GHz."""
        if after_unit := _AFTER_UNIT.search(label):
            label = f"{after_unit[2]} {after_unit[1]}"
        if "hz" in label.lower():
            for quantity in scan(label, self._language.decimal_commas):
                if quantity.unit in FREQUENCY_UNITS:
                    band = band_of(quantity, quantity.unit)
                    is_exact = quantity.unit != "GHz" or quantity.step < 0.1
                    if quantity.high or (is_exact and (band[0] > 160 or band[0] == 13.56)):
                        return band
        return None


def _own_units(label: str) -> tuple[str, ...]:
    """The units of a header, without that of a frequency or a range that it names."""
    units = split_units(label)[1]
    if any(map(str.isdigit, label)):
        units = tuple(unit for unit in units if unit not in FREQUENCY_UNITS and unit != "m")
    return units


def _caption_units(text: str) -> tuple[str, ...]:
    """Those that a row or a caption announces for its figures, as in "Power (dBm)"."""
    units = tuple(unit for unit in _own_units(text) if unit not in FREQUENCY_UNITS)
    has_own_figure = units and any(each.unit in units for each in scan(text))
    return () if has_own_figure or units[:1] in (("m",), ("other",)) else units


def _key_of(string: str) -> str:
    """The label that opens a line of a list."""
    key = _KEY.match(string)
    return key[0] if key and len(key[0]) <= MAX_KEY_LENGTH else ""


def _is_listed(string: str) -> bool:
    key = _key_of(string)
    return bool(key and string[len(key) :].strip())


def _stands_alone(string: str, quantity: Quantity) -> bool:
    """Whether a number without a unit is a value, and no part of a name."""
    before = string[: quantity.start].rstrip(" ")
    return before.endswith((":", CELL_BREAK, "=", ",", ";", "/", "≤", "<")) or quantity.step < 1


def _key_beside(blocks: list[Block], index: int) -> str:
    """The label of a value that runs over several lines: above them, or halfway down."""
    own = _passage_at(blocks, index)
    assert own is not None
    first, keys = own.words[0], []
    for step in (-1, 1):
        for other_index in range(index + step, index + step * KEY_REACH, step):
            other = _passage_at(blocks, other_index)
            if other is None or other.page is not own.page:
                break
            if other.words[0].x0 < first.x0 - MIN_INDENT_PT:
                key = _key_of(other.string)
                is_bare = len(other.string) <= MAX_KEY_LENGTH and not other.string[len(key) :]
                is_level = other.words[0].top < own.words[-1].bottom + (first.bottom - first.top)
                if not key and len(other.string) <= MAX_KEY_LENGTH and is_level:
                    keys.append(other.string)
                elif step < 0 or is_bare or (is_level and other.words[0].top < first.bottom):
                    keys.append(key)
                break
    return " ".join(keys)


def _neighbours(blocks: list[Block], index: int) -> tuple[str, str]:
    """The prose on either side, into which a sentence may run."""

    def prose(at: int) -> str:
        text = _passage_at(blocks, at)
        return text.string if text and CELL_BREAK not in text.string else "."

    return f"{prose(index - 2)} {prose(index - 1)}", f"{prose(index + 1)} {prose(index + 2)}"


def _passage_at(blocks: list[Block], index: int) -> Text | None:
    block = blocks[index] if 0 <= index < len(blocks) else None
    return block.text if isinstance(block, Passage) else None
