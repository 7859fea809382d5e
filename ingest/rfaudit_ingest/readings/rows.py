"""Turns the rows of a table into records, given what its columns mean."""

from __future__ import annotations

import re
from dataclasses import replace

from rfaudit_ingest.layout.blocks import CELL_BREAK, Field, Row, Table, Text, distinct
from rfaudit_ingest.readings.columns import Column
from rfaudit_ingest.readings.labels import parse_label
from rfaudit_ingest.readings.model import CONDUCTED_ROLES, POWER_ROLES, Context, Reading, Record
from rfaudit_ingest.readings.prose import ProseReader
from rfaudit_ingest.readings.roles import Meaning, meaning_of
from rfaudit_ingest.text.language import Language
from rfaudit_ingest.text.quantities import Quantity, is_nominal, scan
from rfaudit_ingest.text.subjects import subject_of
from rfaudit_warehouse.records import Origin, Role
from rfaudit_warehouse.units import UNITS, Dimension, dimension_of, is_logarithmic, to_base

# A blank cell takes its neighbour's figure only where rows often share one.
_SHARED_ROLES = frozenset(
    {Role.FREQUENCY, Role.GAIN, Role.DISTANCE, Role.LIMIT, Role.DUTY_CYCLE, Role.LOSS}
    | {Role.TOLERANCE, Role.SUM_TOTAL, Role.SUM_LIMIT, Role.POWER, Role.TARGET_POWER}
)
# Above this, the figures in the power columns are channels or frequencies.
MAX_POWER_DBM = 120
MAX_SECTION_NAME_WORDS = 3
_OPTIONS = {"a": "one_milliwatt", "b": "sar_based", "c": "mpe_based"}
_BLANK = re.compile(r"[\W_]*(?:n/?a|n\.a\.|none|nil|x)?[\W_]*$", re.IGNORECASE)
_YES_NO = re.compile(r"(yes|y|p|true)$|(no|n|f|false)$", re.IGNORECASE)
_ASKS_IF_NEEDED = re.compile(
    r"requir|need|necessary|exceed|^sar (?:test\w*|evaluation|measurement)\W*$", re.IGNORECASE
)
_RATIO_FIRST = re.compile(r"(?:num|lin).*dB", re.IGNORECASE)
_WORKING = re.compile(r"\d.*(?:=|\+ ?\d)")


def read_rows(
    table: Table, columns: list[Column], context: Context, language: Language
) -> list[Record]:
    records: list[Record] = []
    for row in table.rows:
        record = _read_row(row, columns, context, language)
        record.table = records
        records.append(record)
    return records


def _read_row(row: Row, columns: list[Column], context: Context, language: Language) -> Record:
    vocabulary = language.vocabulary
    readings: list[Reading] = []
    names: list[str] = []
    tags: set[str] = set()
    claims_pass = None
    for index, (field, column) in enumerate(zip(row.fields, columns, strict=True)):
        if field is None or (
            index and field is row.fields[index - 1] and not _outranks(column, columns[index - 1])
        ):
            continue
        if index and field is row.fields[index - 1]:
            readings = [reading for reading in readings if reading.source is not field.text]
        string = field.text.string
        if index in row.filled and column.role is not None and column.role not in _SHARED_ROLES:
            continue
        if quantities := field.quantities or _figures_in_text(field, column, language):
            readings += _read_cell(field.text, quantities, column, index, index in row.filled)
            if _also_names_row(field, column):
                names.append(string)
        elif (verdict := _verdict(string, column, language)) is not None:
            claims_pass = verdict if claims_pass is None else claims_pass and verdict
        elif "option" in column.tags and (option := _OPTIONS.get(string.strip("() ")[-1:].lower())):
            tags.add(option)
        elif _WORKING.search(string) and column.role is None:
            readings += [
                replace(r, column=index) for r in _read_text(field.text, context, language)
            ]
        elif not _BLANK.match(string):
            names.append(string)
            if (
                column.role is Role.RESULT
                and any(map(str.isdigit, string))
                and len(string) < 20
                and "/" not in string
            ):
                tags.add("garbled")
    label = " ".join(dict.fromkeys(names))
    section = row.section.string if row.section else ""
    own, outer = subject_of(label, vocabulary), subject_of(section, vocabulary)
    subject = replace(own.within(outer), modes=own.modes | outer.modes)
    too_high = [r for r in readings if r.unit == "dBm" and r.value > MAX_POWER_DBM]
    if len(too_high) > 1 or (
        too_high
        and not any(r.role in (Role.RESULT, Role.LIMIT) for r in readings)
        and not _is_odd_one_out(too_high[0], columns)
    ):
        readings = [reading for reading in readings if reading not in too_high]
    readings = _join_band_edges(readings)
    readings += _scoped_inputs(row, columns, readings, context, language)
    frequencies = [r for r in readings if r.role is Role.FREQUENCY and "nominal" not in r.tags]
    if frequencies:
        subject = subject.at(frequencies[0].band)
    subject = subject.within(context.subject)
    tags |= parse_label(label, vocabulary)[0] | parse_label(section, vocabulary)[0] - {
        "sum",
        "total",
    }
    source = Text.join([field.text for field in distinct(row.fields)], CELL_BREAK)
    is_name = len(section.split()) <= MAX_SECTION_NAME_WORDS and section not in label
    shown = (
        f"{section} {label}"
        if label and section and is_name
        else label or section or (context.heading if context.subject.is_named else "")
    )
    return Record(readings, shown, subject, frozenset(tags), context, source, claims_pass)


def _is_odd_one_out(reading: Reading, columns: list[Column]) -> bool:
    """The only impossible power in its column is a misprint, not a channel."""
    cells = columns[reading.column].cells
    return len(cells) > 2 and sum(cell.value > MAX_POWER_DBM for cell in cells) == 1


def _also_names_row(field: Field, column: Column) -> bool:
    """ "2.4 GHz", a band's number, or a cell with words beside its figure."""
    if not field.quantities:
        return column.role in (None, Role.FREQUENCY)
    first = field.quantities[0]
    return is_nominal(first, first.unit) or (
        not first.unit and not column.units and column.tags & {"band", "frequency"} == {"band"}
    )


def _outranks(column: Column, left: Column) -> bool:
    """A cell merged across columns is read once, under the one that means most."""
    return (
        column.role in (Role.RESULT, Role.RATIO)
        and left.role not in (Role.RESULT, Role.RATIO)
        and bool(column.cells)
    )


def _figures_in_text(field: Field, column: Column, language: Language) -> list[Quantity]:
    """Figures in a cell that also has words, such as "CH39 2480" or "PCB, 2 dBi"."""
    if not (column.tags or column.units) or not any(map(str.isdigit, field.text.string)):
        return []
    found = scan(field.text.string, language.decimal_commas)
    if "=" in field.text.string:
        return found[-1:] if column.role in (Role.RESULT, Role.LIMIT) else []
    is_frequency = column.role is Role.FREQUENCY or column.tags & {"frequency", "channel"}
    if is_frequency:
        return [
            q
            for q in found
            if q.unit in ("MHz", "kHz")
            or (not q.unit and q.value > 300 and "frequency" in column.tags)
        ][-1:]
    typed = [q for q in found if q.unit in ("dBi", "dBm", "mW")]
    if typed or column.role in (None, Role.RESULT, Role.LIMIT):
        return typed
    return found if len(found) == 1 and found[0].start == 0 else []


def _read_cell(
    text: Text, quantities: list[Quantity], column: Column, index: int, is_filled: bool
) -> list[Reading]:
    origin = Origin.SCOPE if is_filled else Origin.ROW
    readings = []
    for position, quantity in enumerate(quantities):
        role, unit = _meaning_in_cell(text.string, quantities, position, column)
        if (
            quantity.is_tolerance
            and quantity.unit in ("", "dB", "dBm", "%")
            and "other" not in column.tags
        ):
            role, unit = Role.TOLERANCE, "%" if quantity.unit == "%" else "dB"
        elif quantity.tolerance and role in POWER_ROLES | {Role.TOLERANCE}:
            unit = unit if role is not Role.TOLERANCE else "dBm"
            role = role if role in POWER_ROLES - CONDUCTED_ROLES else Role.TARGET_POWER
        elif quantity.high is not None and role in CONDUCTED_ROLES:
            quantity = replace(quantity, value=quantity.high, high=None)
        tags = (
            column.tags | {"nominal"}
            if role is Role.FREQUENCY and is_nominal(quantity, unit)
            else column.tags
        )
        readings.append(
            Reading(role, unit, quantity, text, column.label, tags, column=index, origin=origin)
        )
        if quantity.tolerance and role in POWER_ROLES:
            unit = "%" if quantity.tolerance.unit == "%" else "dB"
            readings.append(
                Reading(
                    Role.TOLERANCE,
                    unit,
                    quantity.tolerance,
                    text,
                    column.label,
                    column=index,
                    origin=origin,
                )
            )
    return readings


def _meaning_in_cell(
    string: str, quantities: list[Quantity], position: int, column: Column
) -> Meaning:
    quantity = quantities[position]
    role, unit = column.meaning
    before = string[quantities[position - 1].end : quantity.start] if position else ""
    if position and ("<" in before or "≤" in before or ">" in before):
        return Meaning(
            Role.SUM_LIMIT if role in (Role.SUM_TOTAL, Role.RATIO) else Role.LIMIT,
            quantity.unit or unit,
        )
    if len(quantities) > 1 and any(sign in string for sign in "<≤>") and role is Role.LIMIT:
        return Meaning(Role.RESULT, quantity.unit or unit)
    if "+" in string[1:] and len(quantities) > 1 and dimension_of(unit) is not Dimension.POWER:
        is_divisor = before.strip() == "/"
        is_total = "=" in before
        return Meaning(
            Role.SUM_TOTAL if is_total else Role.SUM_DIVISOR if is_divisor else Role.SUM_TERM, unit
        )
    if quantity.unit:
        is_same_kind = (
            quantity.unit in UNITS
            and role is not None
            and unit
            and dimension_of(quantity.unit) is dimension_of(unit)
        )
        if is_same_kind and quantity.unit not in ("dB", "%"):
            return Meaning(role, quantity.unit)
        if role is Role.FIELD_STRENGTH and quantity.unit == "m":
            return Meaning(Role.TEST_DISTANCE, "m")
        return (
            column.meaning
            if quantity.unit == unit or (role is None and "other" in column.tags)
            else meaning_of(quantity.unit, column.tags, quantity.value)
        )
    if (
        role is Role.FREQUENCY
        and "band" in column.tags
        and "frequency" not in column.tags
        and not column.units
        and quantity.step >= 1
        and quantity.value < 300
    ):
        return Meaning(None, "")
    if len(quantities) == 1:
        return column.meaning
    return Meaning(role, _unit_of_pair(quantities, position, column))


def _unit_of_pair(quantities: list[Quantity], position: int, column: Column) -> str:
    """Two values in a cell are one figure in two units: "4.753/2.9874", "1.995(3dBi)"."""
    unit = column.meaning.unit
    other = quantities[1 - position].unit if len(quantities) == 2 else ""
    if column.role is Role.GAIN:
        if other:
            return "" if is_logarithmic(other) else "dBi"
        if len(quantities) == 2 and _is_ratio_of(*quantities) != _is_ratio_of(*quantities[::-1]):
            return "" if _is_ratio_of(quantities[position], quantities[1 - position]) else "dBi"
        if "linear" in column.tags and column.units:
            is_ratio_first = _RATIO_FIRST.search(column.label) is not None
            return ("dBi", "")[(position + is_ratio_first) % 2]
    listed = [u for u in column.units if u in UNITS and dimension_of(u) is column.dimension]
    if len(listed) == len(quantities):
        return listed[position]
    if other and other == unit and column.dimension is Dimension.POWER:
        return "mW" if unit == "dBm" else "dBm"
    return unit


def _is_ratio_of(ratio: Quantity, decibels: Quantity) -> bool:
    return abs(ratio.value - to_base(decibels.value, "dBi")) <= ratio.step + ratio.value / 200


def _verdict(string: str, column: Column, language: Language) -> bool | None:
    if len(string) > 40:
        return None
    concepts = language.vocabulary.concepts(string)
    if "fail" in concepts:
        return False
    if "pass" in concepts or "exclusion" in concepts:
        return True
    is_verdict_column = column.tags & {
        "pass",
        "result",
        "exclusion",
        "sar",
    } or _ASKS_IF_NEEDED.search(column.label)
    if not is_verdict_column:
        return None
    if "requir" in string.lower():
        return bool(re.search(r"\bno[t ]", string, re.IGNORECASE))
    if answer := _YES_NO.match(string):
        return bool(answer[1]) != bool(_ASKS_IF_NEEDED.search(column.label))
    return None


def _join_band_edges(readings: list[Reading]) -> list[Reading]:
    """Of several frequencies in a row, a single one counts and the rest describe the band."""
    frequencies = [reading for reading in readings if reading.role is Role.FREQUENCY]
    if len(frequencies) < 2:
        return readings
    low, high = frequencies[:2]
    if (
        low.tags & {"minimum", "low"}
        and low.quantity.high is None
        and high.base > low.base
        and "nominal" not in low.tags
    ):
        low.quantity = replace(low.quantity, high=high.value)
        high.role = None
        frequencies.remove(high)
    elif low.source is high.source and all(f.quantity.high is None for f in frequencies):
        values = [frequency.value for frequency in frequencies]
        low.quantity = replace(
            low.quantity, value=min(values), high=max(values), end=frequencies[-1].quantity.end
        )
    main = min(frequencies, key=lambda f: ("nominal" in f.tags, f.quantity.high is not None))
    for frequency in frequencies:
        if frequency is not main:
            frequency.role = Role.BAND if frequency.quantity.high is not None else None
    return readings


def _scoped_inputs(
    row: Row, columns: list[Column], readings: list[Reading], context: Context, language: Language
) -> list[Reading]:
    """Inputs that a section row, the row's own name or a header gives for the whole row."""
    offered = [
        replace(given, column=index, tags=column.tags | {"header"})
        for index, column in enumerate(columns)
        for given in column.inputs
        if column.role is not None and row.fields[index] is not None
    ]
    texts = [row.section] if row.section else []
    texts += [
        f.text
        for f in distinct(row.fields)
        if not f.quantities and not any(r.source is f.text for r in readings)
    ]
    for text in texts:
        if any(map(str.isdigit, text.string)):
            found = _read_text(text, context, language)
            offered += [
                r.as_role(r.role, Origin.SCOPE)
                for r in found
                if r.role in (Role.GAIN, Role.DISTANCE, Role.FREQUENCY) and "nominal" not in r.tags
            ]
    present = {reading.role for reading in readings}
    return [reading for reading in offered if reading.role not in present]


def _read_text(text: Text, context: Context, language: Language) -> list[Reading]:
    return [r for record in ProseReader(language).read(text, context) for r in record.readings]
