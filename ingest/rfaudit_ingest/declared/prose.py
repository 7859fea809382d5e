"""The numbers in sentences and in lists of labels and values."""

from __future__ import annotations

import re
from collections.abc import Iterator

from rfaudit_ingest.declared.offers import (
    MAX_KEY_LENGTH,
    Offer,
    amounts_in,
    band_in,
    key_of,
    passage_at,
)
from rfaudit_ingest.layout.blocks import CELL_BREAK, Block, Text
from rfaudit_ingest.text.language import Language
from rfaudit_ingest.text.quantities import FREQUENCY_UNITS, Quantity
from rfaudit_ingest.text.unit_names import split_units
from rfaudit_warehouse.units import UNITS

SENTENCE_REACH = 260  # characters each way
MIN_INDENT_PT = 40  # of a value under the value before it
KEY_REACH = 12  # passages

_SENTENCE_END = re.compile(r"(?<![A-Z.])(?<!\b[Mm]ax)(?<!\b[Mm]in)(?<!\bNo)[.!?。](?:\s|$)")
_NEXT_ITEM = re.compile(r"[,;\t]|\.\s")
_TRAILING_LABEL = re.compile(
    r" ?(?:\([^()]*\)|(?:for|@|at|in|on)\b(?:(?!\.\s)[^,;\t:])*|@[^,;\t:]*)"
)
_JOINT = re.compile(r"(?:[\s,/&]|and\b|or\b)*")


def offers_in_passage(
    text: Text, blocks: list[Block], index: int, language: Language
) -> Iterator[Offer]:
    """`text` is that of the block at `index`."""
    return offers_in_text(
        text, language, _key_beside(text, blocks, index), _neighbours(blocks, index)
    )


def offers_in_text(
    text: Text, language: Language, outer_key: str, around: tuple[str, str] = (".", ".")
) -> Iterator[Offer]:
    string = text.string
    quantities = amounts_in(string, language.decimal_commas)
    if not quantities:
        return
    key = key_of(string)
    before, after = around
    key_units = [u for u in split_units(key or outer_key)[1] if u in UNITS]
    start = band_start = len(key)
    leads: dict[str, str] = {}
    for quantity, following in zip(quantities, [*quantities[1:], None], strict=True):
        unit = quantity.unit
        if not unit and following and string[quantity.end : following.start].strip() == "/":
            unit = following.unit  # as in "2.1 / 4.3 dBi"
        if not unit and len(key_units) == 1 and quantity.start >= len(key):
            unit = key_units[0] if _stands_alone(string, quantity) else ""
        if not unit or unit not in UNITS or quantity.is_tolerance:
            continue
        end = (quantity.tolerance or quantity).end
        own_start = max(start, band_start) if unit in FREQUENCY_UNITS else start
        lead = _SENTENCE_END.split(string[min(own_start, quantity.start) : quantity.start])[-1]
        if unit in leads and _JOINT.fullmatch(lead):
            lead = leads[unit]  # the next of a list
        leads[unit] = lead
        later = (each.start for each in quantities if each.start > end and each.unit == unit)
        beside, band_start = _trailing_label(string, end, next(later, len(string)))
        if unit not in FREQUENCY_UNITS:
            start = band_start
        opening = f"{before} {string[: quantity.start]}"[-SENTENCE_REACH:]
        closing = f"{string[quantity.start :]} {after}"[:SENTENCE_REACH]
        sentence = _SENTENCE_END.split(opening)[-1] + _SENTENCE_END.split(closing)[0]
        label = f"{outer_key} {key} {lead}".strip()
        yield Offer(
            quantity,
            unit,
            text,
            label,
            beside,
            lead,
            sentence,
            band_mhz=band_in(f"{beside};{lead};{key}"),
        )


def _trailing_label(string: str, start: int, end: int) -> tuple[str, int]:
    """The words after a number, and where the next number's own words begin."""
    if trailing := _TRAILING_LABEL.match(string, start, end):
        return trailing[0], start + len(trailing[0].rstrip("<≤ "))
    beside = _NEXT_ITEM.split(string[start : min(end, start + 30)])[0]
    is_next_label = ":" in beside or any(map(str.isdigit, beside))
    return ("" if is_next_label else beside), start


def _stands_alone(string: str, quantity: Quantity) -> bool:
    """Whether a number without a unit is a value, and no part of a name."""
    before = string[: quantity.start].rstrip(" ")
    return before.endswith((":", CELL_BREAK, "=", ",", ";", "/", "≤", "<")) or quantity.step < 1


def _key_beside(own: Text, blocks: list[Block], index: int) -> str:
    """The label of a value that runs over several lines: above them, or halfway down."""
    first, keys = own.words[0], []
    for step in (-1, 1):
        for other_index in range(index + step, index + step * KEY_REACH, step):
            other = passage_at(blocks, other_index)
            if other is None or other.page is not own.page:
                break
            if other.words[0].x0 < first.x0 - MIN_INDENT_PT:
                key = key_of(other.string)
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
        text = passage_at(blocks, at)
        return text.string if text and CELL_BREAK not in text.string else "."

    return f"{prose(index - 2)} {prose(index - 1)}", f"{prose(index + 1)} {prose(index + 2)}"
