"""Reads the figures of one table cell, given what its column means."""

from __future__ import annotations

import re
from dataclasses import replace

from rfaudit_ingest.candidates.columns import Column
from rfaudit_ingest.candidates.model import CONDUCTED_ROLES, POWER_ROLES, RADIATED_ROLES, Candidate
from rfaudit_ingest.candidates.roles import (
    TOLERANCE_UNITS,
    UNKNOWN,
    Meaning,
    bare_frequency_meaning,
    meaning_of,
    tolerance_meaning,
)
from rfaudit_ingest.layout.blocks import Text
from rfaudit_ingest.text.concepts import Concept, Cue
from rfaudit_ingest.text.language import Language
from rfaudit_ingest.text.quantities import Quantity, is_nominal, scan
from rfaudit_warehouse.records import Origin, Role
from rfaudit_warehouse.units import UNITS, Dimension, dimension_of, is_logarithmic, to_base

# A bare number below this is that of a channel or a band, and one above it a frequency in MHz.
CHANNEL_NUMBER_CEILING = 300
# A ratio may be off by one part in this many from the decibels beside it.
GAIN_AGREEMENT_PARTS = 200

_CHANNEL_FIRST = re.compile(r"ch.*fr", re.IGNORECASE)
_RATIO_FIRST = re.compile(r"(?:num|lin).*dB", re.IGNORECASE)


def figures_among_words(string: str, column: Column, language: Language) -> list[Quantity]:
    """Figures in a cell that also has words, such as "CH39 2480" or "PCB, 2 dBi"."""
    if not (column.tags or column.units) or not any(map(str.isdigit, string)):
        return []
    found = scan(string, language.decimal_commas)
    if "=" in string:
        return found[-1:] if column.role in (Role.RESULT, Role.LIMIT) else []
    if column.role is Role.FREQUENCY or column.tags & {Concept.FREQUENCY, Concept.CHANNEL}:
        return [quantity for quantity in found if _is_frequency(quantity, column)][-1:]
    typed = [quantity for quantity in found if quantity.unit in ("dBi", "dBm", "mW")]
    if typed or column.role in (None, Role.RESULT, Role.LIMIT):
        return typed
    return found if len(found) == 1 and found[0].start == 0 else []


def _is_frequency(quantity: Quantity, column: Column) -> bool:
    if quantity.unit:
        return quantity.unit in ("MHz", "kHz")
    return quantity.value > CHANNEL_NUMBER_CEILING and Concept.FREQUENCY in column.tags


def read_cell(
    text: Text, quantities: list[Quantity], column: Column, index: int, origin: Origin
) -> list[Candidate]:
    candidates = []
    label = column.label
    for position, quantity in enumerate(quantities):
        role, unit = _meaning_in_cell(text.string, quantities, position, column)
        if quantity.is_tolerance and _may_be_tolerance(quantity, column):
            role, unit = tolerance_meaning(quantity.unit)
        elif quantity.tolerance and (role in POWER_ROLES or role is Role.TOLERANCE):
            role, unit = _meaning_before_tolerance(role, unit)
        elif quantity.high is not None and role in CONDUCTED_ROLES:
            quantity = replace(quantity, value=quantity.high, high=None)
        tags = column.tags
        if role is Role.FREQUENCY and is_nominal(quantity, unit):
            tags |= {Cue.NOMINAL}
        candidates.append(
            Candidate(
                role,
                unit,
                quantity,
                text,
                label,
                tags,
                column=index,
                origin=origin,
                binding=column.binding,
            )
        )
        if (tolerance := quantity.tolerance) and role in POWER_ROLES:
            role, unit = tolerance_meaning(tolerance.unit)
            candidates.append(
                Candidate(role, unit, tolerance, text, label, column=index, origin=origin)
            )
    return candidates


def _may_be_tolerance(quantity: Quantity, column: Column) -> bool:
    return quantity.unit in TOLERANCE_UNITS and Concept.OTHER not in column.tags


def _meaning_before_tolerance(role: Role | None, unit: str) -> Meaning:
    """The 10 of "10 ± 1" is a target power, even in a column headed "tolerance"."""
    if role in RADIATED_ROLES:
        return Meaning(role, unit)
    return Meaning(Role.TARGET_POWER, "dBm" if role is Role.TOLERANCE else unit)


def _meaning_in_cell(
    string: str, quantities: list[Quantity], position: int, column: Column
) -> Meaning:
    quantity = quantities[position]
    if len(quantities) > 1:
        before = string[quantities[position - 1].end : quantity.start] if position else ""
        if meaning := _meaning_by_signs(string, before, quantity, column):
            return meaning
    if quantity.unit:
        return _meaning_by_own_unit(quantity, column)
    if _is_band_number(quantity, column):
        return UNKNOWN
    if len(quantities) == 1:
        return column.meaning
    if column.tags >= {Concept.CHANNEL, Concept.FREQUENCY} and len(quantities) == 2:
        is_channel_first = _CHANNEL_FIRST.search(column.label) is not None
        meaning = column.meaning if column.units else bare_frequency_meaning(quantity.value)
        return meaning if position == is_channel_first else UNKNOWN
    return Meaning(column.role, _unit_of_pair(quantities, position, column))


def _meaning_by_signs(
    string: str, before: str, quantity: Quantity, column: Column
) -> Meaning | None:
    """A figure in a comparison, "0.8 < 3.0", or in a sum, "0.1/1 + 0.2/1 = 0.3"."""
    role, unit = column.meaning
    if _compares(before):
        is_share = role in (Role.SUM_TOTAL, Role.RATIO)
        return Meaning(Role.SUM_LIMIT if is_share else Role.LIMIT, quantity.unit or unit)
    if role is Role.LIMIT and _compares(string):
        return Meaning(Role.RESULT, quantity.unit or unit)
    if "+" not in string[1:] or column.dimension is Dimension.POWER:
        return None
    if "=" in before:
        return Meaning(Role.SUM_TOTAL, unit)
    return Meaning(Role.SUM_DIVISOR if before.strip() == "/" else Role.SUM_TERM, unit)


def _compares(string: str) -> bool:
    return "<" in string or "≤" in string or ">" in string


def _meaning_by_own_unit(quantity: Quantity, column: Column) -> Meaning:
    role, unit = column.role, quantity.unit
    if role is not None and _is_same_kind(unit, column):
        return Meaning(role, unit)
    if role is Role.FIELD_STRENGTH and unit == "m":
        return Meaning(Role.TEST_DISTANCE, "m")
    if unit == column.unit or (role is None and Concept.OTHER in column.tags):
        return column.meaning
    return meaning_of(unit, column.tags, quantity.value)


def _is_same_kind(unit: str, column: Column) -> bool:
    if not column.unit or unit not in UNITS or unit in ("dB", "%"):
        return False
    return dimension_of(unit) is column.dimension


def _is_band_number(quantity: Quantity, column: Column) -> bool:
    is_small_integer = quantity.step >= 1 and quantity.value < CHANNEL_NUMBER_CEILING
    return column.role is Role.FREQUENCY and is_small_integer and is_band_column(column)


def is_band_column(column: Column) -> bool:
    """Headed "band", with no word or unit of frequency."""
    return Concept.BAND in column.tags and Concept.FREQUENCY not in column.tags and not column.units


def _unit_of_pair(quantities: list[Quantity], position: int, column: Column) -> str:
    """Two values in a cell are one figure in two units: "4.753/2.9874", "1.995(3dBi)"."""
    other = quantities[1 - position] if len(quantities) == 2 else None
    if column.role is Role.GAIN:
        is_ratio = _is_linear_gain(quantities[position], other, position, column)
        if is_ratio is not None:
            return "" if is_ratio else "dBi"
    listed = [u for u in column.units if u in UNITS and dimension_of(u) is column.dimension]
    if len(listed) == len(quantities):
        return listed[position]
    if other and other.unit == column.unit and column.dimension is Dimension.POWER:
        return "mW" if column.unit == "dBm" else "dBm"
    return column.unit


def _is_linear_gain(
    gain: Quantity, other: Quantity | None, position: int, column: Column
) -> bool | None:
    """By the other figure's unit, else by arithmetic, else by the order in the header."""
    if other and other.unit:
        return is_logarithmic(other.unit)
    if other and _is_ratio_of(gain, other) != _is_ratio_of(other, gain):
        return _is_ratio_of(gain, other)
    if Concept.LINEAR in column.tags and column.units:
        ratio_position = 0 if _RATIO_FIRST.search(column.label) else 1
        return position % 2 == ratio_position
    return None


def _is_ratio_of(ratio: Quantity, decibels: Quantity) -> bool:
    slack = ratio.step + ratio.value / GAIN_AGREEMENT_PARTS
    return abs(ratio.value - to_base(decibels.value, "dBi")) <= slack
