"""Turns the rows of a table into records, given what its columns mean."""

from __future__ import annotations

import re
from dataclasses import replace

from rfaudit_ingest.layout.blocks import CELL_BREAK, Field, Row, Table, Text, distinct
from rfaudit_ingest.readings.cells import figures_among_words, is_band_column, read_cell
from rfaudit_ingest.readings.columns import Column
from rfaudit_ingest.readings.labels import parse_label
from rfaudit_ingest.readings.model import Context, Reading, Record
from rfaudit_ingest.readings.prose import ProseReader
from rfaudit_ingest.readings.verdicts import read_verdict
from rfaudit_ingest.text.language import Language
from rfaudit_ingest.text.quantities import is_nominal
from rfaudit_ingest.text.subjects import Subject, subject_of
from rfaudit_warehouse.records import Origin, Role
from rfaudit_warehouse.units import from_base

# Above this, the figures in the power columns are channels or frequencies.
MAX_POWER_DBM = 120
MAX_SECTION_NAME_WORDS = 3
MAX_GARBLED_LENGTH = 19

# A blank cell takes its neighbour's figure only where rows often share one.
_SHARED_ROLES = frozenset(
    {Role.FREQUENCY, Role.GAIN, Role.DISTANCE, Role.LIMIT, Role.DUTY_CYCLE, Role.LOSS}
    | {Role.TOLERANCE, Role.SUM_TOTAL, Role.SUM_LIMIT, Role.POWER, Role.TARGET_POWER}
)
_SCOPED_ROLES = (Role.GAIN, Role.DISTANCE, Role.FREQUENCY)
_OUTCOME_ROLES = (Role.RESULT, Role.RATIO)
_OF_ANY_POWER = frozenset({"linear", "power"})
_RADIATED = (("eirp", Role.EIRP), ("erp", Role.ERP))
_OPTIONS = {"a": "one_milliwatt", "b": "sar_based", "c": "mpe_based"}
_BLANK = re.compile(r"[\W_]*(?:n/?a|n\.a\.|none|nil|x)?[\W_]*$", re.IGNORECASE)
_WORKING = re.compile(r"\d.*(?:=|\+ ?\d)")


def read_rows(
    table: Table, columns: list[Column], context: Context, language: Language
) -> list[Record]:
    records: list[Record] = []
    for row in table.rows:
        record = _RowReader(row, columns, context, language).read()
        record.table = records
        records.append(record)
    return records


class _RowReader:
    """Gathers the figures, names and verdict of one row, cell by cell."""

    def __init__(
        self, row: Row, columns: list[Column], context: Context, language: Language
    ) -> None:
        self.row = row
        self.columns = columns
        self.context = context
        self.language = language
        self.readings: list[Reading] = []
        self.names: list[str] = []
        self.tags: set[str] = set()
        self.claims_pass: bool | None = None

    def read(self) -> Record:
        self._read_fields()
        self._drop_impossible_powers()
        self._name_powers_by_row()
        _join_band_edges(self.readings)
        self.readings += self._scoped_inputs()
        return self._record()

    def _read_fields(self) -> None:
        row, columns = self.row, self.columns
        for index, (field, column) in enumerate(zip(row.fields, columns, strict=True)):
            if field is None:
                continue
            if index and field is row.fields[index - 1]:
                if not _outranks(column, columns[index - 1]):
                    continue
                self.readings = [r for r in self.readings if r.source is not field.text]
            if index not in row.filled:
                self._read_field(field, column, index, Origin.ROW)
            elif column.role is None or column.role in _SHARED_ROLES:
                self._read_field(field, column, index, Origin.SCOPE)

    def _read_field(self, field: Field, column: Column, index: int, origin: Origin) -> None:
        string = field.text.string
        if quantities := field.quantities or figures_among_words(string, column, self.language):
            self.readings += read_cell(field.text, quantities, column, index, origin)
            if _also_names_row(field, column):
                self.names.append(string)
        elif (passes := read_verdict(string, column, self.language.vocabulary)) is not None:
            self.claims_pass = passes and self.claims_pass is not False
        elif "option" in column.tags and (option := _OPTIONS.get(string.strip("() ")[-1:].lower())):
            self.tags.add(option)
        elif column.role is None and _WORKING.search(string):
            self.readings += [replace(r, column=index) for r in self._read_as_prose(field.text)]
        elif not _BLANK.match(string):
            self.names.append(string)
            if column.role is Role.RESULT and _is_garbled_number(string):
                self.tags.add("garbled")

    def _read_as_prose(self, text: Text) -> list[Reading]:
        records = ProseReader(self.language).read(text, self.context)
        return [reading for record in records for reading in record.readings]

    def _drop_impossible_powers(self) -> None:
        too_high = [r for r in self.readings if r.unit == "dBm" and r.value > MAX_POWER_DBM]
        if too_high and (len(too_high) > 1 or not self._is_misprint(too_high[0])):
            self.readings = [reading for reading in self.readings if reading not in too_high]

    def _is_misprint(self, power: Reading) -> bool:
        """An impossible power is no channel if it has a result, or is alone in its column."""
        if any(reading.role in (Role.RESULT, Role.LIMIT) for reading in self.readings):
            return True
        cells = self.columns[power.column].cells
        return len(cells) > 2 and sum(cell.value > MAX_POWER_DBM for cell in cells) == 1

    def _name_powers_by_row(self) -> None:
        """Under a header that names no kind of power, the row's name says which power it is."""
        unnamed = [r for r in self.readings if r.role is Role.POWER and r.tags <= _OF_ANY_POWER]
        tags = parse_label(" ".join(self.names), self.language.vocabulary)[0] if unnamed else ()
        for power in unnamed:
            power.role = next((role for tag, role in _RADIATED if tag in tags), Role.POWER)

    def _scoped_inputs(self) -> list[Reading]:
        """Inputs that a header, a section row or the row's own name gives for the whole row."""
        offered = [
            replace(given, column=index, tags=column.tags | {"header"})
            for index, column in enumerate(self.columns)
            for given in column.inputs
            if _holds_for_row(given, column) and self.row.fields[index] is not None
        ]
        offered += [
            reading.as_role(reading.role, Origin.SCOPE)
            for text in self._unread_texts()
            if any(map(str.isdigit, text.string))
            for reading in self._read_as_prose(text)
            if reading.role in _SCOPED_ROLES and "nominal" not in reading.tags
        ]
        present = {reading.role for reading in self.readings}
        return [reading for reading in offered if reading.role not in present]

    def _unread_texts(self) -> list[Text]:
        texts = [self.row.section] if self.row.section else []
        return texts + [
            field.text
            for field in distinct(self.row.fields)
            if not field.quantities and not any(r.source is field.text for r in self.readings)
        ]

    def _record(self) -> Record:
        vocabulary = self.language.vocabulary
        name = " ".join(dict.fromkeys(self.names))
        section = self.row.section.string if self.row.section else ""
        section_tags = parse_label(section, vocabulary)[0] - {"sum", "total"}
        return Record(
            readings=self.readings,
            label=_shown_label(name, section, self.context),
            subject=self._subject(name, section),
            tags=parse_label(name, vocabulary)[0] | section_tags | self.tags,
            context=self.context,
            source=Text.join([field.text for field in distinct(self.row.fields)], CELL_BREAK),
            claims_pass=self.claims_pass,
        )

    def _subject(self, name: str, section: str) -> Subject:
        vocabulary = self.language.vocabulary
        own, outer = subject_of(name, vocabulary), subject_of(section, vocabulary)
        subject = replace(own.within(outer), modes=own.modes | outer.modes)
        for reading in self.readings:
            if reading.role is Role.FREQUENCY and "nominal" not in reading.tags:
                subject = subject.at(reading.band)
                break
        return subject.within(self.context.subject)


def _holds_for_row(given: Reading, column: Column) -> bool:
    """A "power at 50 mm" is a step towards the threshold, and says nothing of the device."""
    is_at_distance = given.role is Role.DISTANCE and column.role is Role.POWER
    return column.role is not None and not is_at_distance


def _outranks(column: Column, left: Column) -> bool:
    """A cell merged across columns is read once, under the one that means most."""
    return column.role in _OUTCOME_ROLES and left.role not in _OUTCOME_ROLES and bool(column.cells)


def _also_names_row(field: Field, column: Column) -> bool:
    """True of "2.4 GHz", a band's number, or a cell with words beside its figure."""
    if not field.quantities:
        return column.role in (None, Role.FREQUENCY)
    first = field.quantities[0]
    return is_nominal(first, first.unit) or (not first.unit and is_band_column(column))


def _is_garbled_number(string: str) -> bool:
    return len(string) <= MAX_GARBLED_LENGTH and "/" not in string and any(map(str.isdigit, string))


def _shown_label(name: str, section: str, context: Context) -> str:
    if not name and not section:
        return context.heading if context.subject.is_named else ""
    if name and section not in name and len(section.split()) <= MAX_SECTION_NAME_WORDS:
        return f"{section} {name}"
    return name or section


def _join_band_edges(readings: list[Reading]) -> None:
    """Of several frequencies in a row, a single one counts and the rest describe the band."""
    frequencies = [reading for reading in readings if reading.role is Role.FREQUENCY]
    if len(frequencies) < 2:
        return
    low, high = frequencies[:2]
    if _is_lower_edge(low) and high.base > low.base:
        low.quantity = replace(low.quantity, high=from_base(high.base, low.unit))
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


def _is_lower_edge(frequency: Reading) -> bool:
    is_single = frequency.quantity.high is None and "nominal" not in frequency.tags
    return is_single and bool(frequency.tags & {"minimum", "low"})
