"""A number on a page, with the words that say what it is."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

from rfaudit_ingest.binding.figures import figure_of
from rfaudit_ingest.candidates.model import Candidate
from rfaudit_ingest.declared.sections import Section
from rfaudit_ingest.layout.blocks import Block, Passage, Text
from rfaudit_ingest.text.quantities import FREQUENCY_UNITS, Quantity, scan
from rfaudit_ingest.text.subjects import Band
from rfaudit_warehouse.records import Figure, Role
from rfaudit_warehouse.units import to_base

MAX_KEY_LENGTH = 70
MAX_BANDWIDTH_MHZ = 160
NFC_MHZ = 13.56

_KEY = re.compile(r"[^\t:]*[^\W\d][^\t:]*[\t:]")
_PORT_AND_UNIT = re.compile(r"[0-8] ?[(\[] ?(?:dB[mi]?|m?W)[)\]]")
_AFTER_UNIT = re.compile(r"[(\[/] ?([kmg]hz)[)\]]? (\d[\d.~–-]*)(?!\S)", re.IGNORECASE)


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
    earlier: tuple[str, ...] = ()  # the passages before its own, of any length, the nearest first
    row: list[Offer] = field(default_factory=list, repr=False)  # empty outside tables

    @property
    def page(self) -> int:
        return self.source.page.number

    @property
    def base(self) -> float:
        return to_base(self.quantity.value, self.unit)

    @property
    def titles(self) -> list[str]:
        """Its headings. A line of a list, such as "Mode: BLE", heads only a table."""
        return [
            each
            for each in self.headings
            if not _is_listed(each) or (self.row and "dB" not in each)
        ]

    def figure(self, role: Role) -> Figure:
        return figure_of(Candidate(role, self.unit, self.quantity, self.source, self.label))


def band_of(quantity: Quantity, unit: str) -> Band:
    low, high = (to_base(each, unit) for each in (quantity.value, quantity.high or quantity.value))
    return round(low, 6), round(high, 6)


def band_in(label: str) -> Band | None:
    """A range or a channel's frequency; not a bandwidth, or a band's name such as 2.4 GHz."""
    if "hz" not in label.lower():
        return None
    if after_unit := _AFTER_UNIT.search(label):
        label = f"{after_unit[2]} {after_unit[1]}"
    for quantity in scan(label):
        if quantity.unit in FREQUENCY_UNITS:
            band = band_of(quantity, quantity.unit)
            is_exact = quantity.unit != "GHz" or quantity.step < 0.1
            if quantity.high or (is_exact and (band[0] > MAX_BANDWIDTH_MHZ or band[0] == NFC_MHZ)):
                return band
    return None


def key_of(string: str) -> str:
    """The label that opens a line of a list."""
    key = _KEY.match(string)
    return key[0] if key and len(key[0]) <= MAX_KEY_LENGTH else ""


def _is_listed(string: str) -> bool:
    key = key_of(string)
    return bool(key and string[len(key) :].strip())


def passage_at(blocks: list[Block], index: int) -> Text | None:
    block = blocks[index] if 0 <= index < len(blocks) else None
    return block.text if isinstance(block, Passage) else None


def amounts_in(string: str, decimal_commas: bool = False) -> list[Quantity]:
    """As `scan`, without the number of a port, as in "Ant 1 (dBm)"."""
    return [
        each
        for each in scan(string, decimal_commas)
        if not _PORT_AND_UNIT.fullmatch(string, each.start, each.end)
    ]
