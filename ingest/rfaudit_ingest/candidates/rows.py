"""Turns the rows of a table into statements, given what its columns mean."""

from __future__ import annotations

import re
from dataclasses import replace

from rfaudit_ingest.candidates.cells import figures_among_words, is_band_column, read_cell
from rfaudit_ingest.candidates.columns import Column
from rfaudit_ingest.candidates.labels import parse_label
from rfaudit_ingest.candidates.model import Candidate, Context, Statement
from rfaudit_ingest.candidates.prose import ProseReader
from rfaudit_ingest.candidates.verdicts import read_verdict
from rfaudit_ingest.layout.blocks import CELL_BREAK, Field, Row, Table, Text, distinct
from rfaudit_ingest.text.concepts import Concept, Cue
from rfaudit_ingest.text.language import Language
from rfaudit_ingest.text.quantities import is_nominal
from rfaudit_ingest.text.subjects import Subject, subject_of
from rfaudit_warehouse.records import Origin, Role
from rfaudit_warehouse.units import from_base

MAX_POWER_DBM = 120
MAX_SECTION_NAME_WORDS = 3

# A blank cell takes its neighbour's figure only where rows often share one.
_SHARED_ROLES = frozenset(
    {Role.FREQUENCY, Role.GAIN, Role.DISTANCE, Role.LIMIT, Role.DUTY_CYCLE, Role.LOSS}
    | {Role.TOLERANCE, Role.SUM_TOTAL, Role.SUM_LIMIT, Role.POWER, Role.TARGET_POWER}
    | {Role.POWER_SCALING, Role.DUTY_SCALING, Role.PEAK_SPACING, Role.SEPARATION_RATIO}
)
_SCOPED_ROLES = (Role.GAIN, Role.DISTANCE, Role.FREQUENCY)
_OUTCOME_ROLES = (Role.RESULT, Role.RATIO)
_OF_ANY_POWER = frozenset({Concept.LINEAR, Concept.POWER})
_RADIATED = ((Concept.EIRP, Role.EIRP), (Concept.ERP, Role.ERP))
_OPTIONS = {"a": Concept.ONE_MILLIWATT, "b": Concept.SAR_BASED, "c": Concept.MPE_BASED}
_BLANK = r"[\W_]*<blank>?[\W_]*$"
_WORKING = re.compile(r"\d.*(?:=|\+ ?\d)")


def read_rows(
    table: Table, columns: list[Column], context: Context, language: Language
) -> list[Statement]:
    statements: list[Statement] = []
    for row in table.rows:
        statement = _RowReader(row, columns, context, language).read()
        statement.table = statements
        statements.append(statement)
    return statements


class _RowReader:
    """Gathers the figures, names and verdict of one row, cell by cell."""

    def __init__(
        self, row: Row, columns: list[Column], context: Context, language: Language
    ) -> None:
        self.row = row
        self.columns = columns
        self.context = context
        self.language = language
        self.candidates: list[Candidate] = []
        self.names: list[str] = []
        self.tags: set[Concept] = set()
        self.claims_pass: bool | None = None

    def read(self) -> Statement:
        self._read_fields()
        if sum(c.unit == "dBm" and c.value > MAX_POWER_DBM for c in self.candidates) > 1:
            self.candidates = []  # a row of channels or frequencies, under the columns of powers
        self._name_powers_by_row()
        _join_band_edges(self.candidates)
        self.candidates += self._scoped_inputs()
        return self._statement()

    def _read_fields(self) -> None:
        row, columns = self.row, self.columns
        for index, (field, column) in enumerate(zip(row.fields, columns, strict=True)):
            if field is None:
                continue
            if index and field is row.fields[index - 1]:
                if not _outranks(column, columns[index - 1]):
                    continue
                self.candidates = [c for c in self.candidates if c.source is not field.text]
            if index not in row.filled:
                self._read_field(field, column, index, Origin.ROW)
            elif column.role is None or column.role in _SHARED_ROLES:
                self._read_field(field, column, index, Origin.SCOPE)

    def _read_field(self, field: Field, column: Column, index: int, origin: Origin) -> None:
        string = field.text.string
        if quantities := field.quantities or figures_among_words(string, column, self.language):
            self.candidates += read_cell(field.text, quantities, column, index, origin)
            if _also_names_row(field, column):
                self.names.append(string)
        elif (passes := read_verdict(string, column, self.language.vocabulary)) is not None:
            self.claims_pass = passes and self.claims_pass is not False
        elif Concept.OPTION in column.tags and (
            option := _OPTIONS.get(string.strip("() ")[-1:].lower())
        ):
            self.tags.add(option)
        elif column.role is None and _WORKING.search(string):
            self.candidates += [replace(c, column=index) for c in self._read_as_prose(field.text)]
        elif not (column.has(Cue.ASIDE) or self.language.vocabulary.pattern(_BLANK).match(string)):
            self.names.append(string)

    def _read_as_prose(self, text: Text) -> list[Candidate]:
        statements = ProseReader(self.language).read(text, self.context)
        return [candidate for statement in statements for candidate in statement.candidates]

    def _name_powers_by_row(self) -> None:
        """Under a header that names no kind of power, the row's name says which power it is."""
        unnamed = [c for c in self.candidates if c.role is Role.POWER and c.tags <= _OF_ANY_POWER]
        tags = parse_label(" ".join(self.names), self.language.vocabulary)[0] if unnamed else ()
        for power in unnamed:
            power.role = next((role for tag, role in _RADIATED if tag in tags), Role.POWER)

    def _scoped_inputs(self) -> list[Candidate]:
        """Inputs that a header, a section row or the row's own name gives for the whole row."""
        offered = [
            replace(given, column=index, tags=column.tags | {Cue.HEADER})
            for index, column in enumerate(self.columns)
            for given in column.inputs
            if _holds_for_row(given, column) and self.row.fields[index] is not None
        ]
        offered += [
            candidate.as_role(candidate.role, Origin.SCOPE)
            for text in self._unread_texts()
            if any(map(str.isdigit, text.string))
            for candidate in self._read_as_prose(text)
            if candidate.role in _SCOPED_ROLES and Cue.NOMINAL not in candidate.tags
        ]
        present = {candidate.role for candidate in self.candidates}
        return [candidate for candidate in offered if candidate.role not in present]

    def _unread_texts(self) -> list[Text]:
        texts = [self.row.section] if self.row.section else []
        return texts + [
            field.text
            for field in distinct(self.row.fields)
            if not field.quantities and not any(c.source is field.text for c in self.candidates)
        ]

    def _statement(self) -> Statement:
        vocabulary = self.language.vocabulary
        name = " ".join(dict.fromkeys(self.names))
        section = self.row.section.string if self.row.section else ""
        section_tags = parse_label(section, vocabulary)[0] - {Concept.SUM, Concept.TOTAL}
        return Statement(
            candidates=self.candidates,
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
        for candidate in self.candidates:
            if candidate.role is Role.FREQUENCY and Cue.NOMINAL not in candidate.tags:
                subject = subject.at(candidate.band)
                break
        return subject.within(self.context.subject)


def _holds_for_row(given: Candidate, column: Column) -> bool:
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


def _shown_label(name: str, section: str, context: Context) -> str:
    if not name and not section:
        return context.heading if context.subject.is_named else ""
    if name and section not in name and len(section.split()) <= MAX_SECTION_NAME_WORDS:
        return f"{section} {name}"
    return name or section


def _join_band_edges(candidates: list[Candidate]) -> None:
    """Of several frequencies in a row, a single one counts and the rest describe the band."""
    frequencies = [candidate for candidate in candidates if candidate.role is Role.FREQUENCY]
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
    main = min(frequencies, key=lambda f: (Cue.NOMINAL in f.tags, f.quantity.high is not None))
    for frequency in frequencies:
        if frequency is not main:
            frequency.role = Role.BAND if frequency.quantity.high is not None else None


def _is_lower_edge(frequency: Candidate) -> bool:
    is_single = frequency.quantity.high is None and Cue.NOMINAL not in frequency.tags
    return is_single and bool(frequency.tags & {Concept.MINIMUM, Concept.LOW})
