"""Writes the ledger. A number is unexplained, unless there is a reason to account for it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from functools import cache

from rfaudit_checks.engine import rule_numbers
from rfaudit_checks.working.limit_fit import gives
from rfaudit_checks.working.repeats import is_explained, steps_to_threshold
from rfaudit_ingest.binding.binder import Binder
from rfaudit_ingest.binding.calculation import candidates_of
from rfaudit_ingest.binding.figures import figure_of
from rfaudit_ingest.candidates.document import Content, ReadTable
from rfaudit_ingest.candidates.model import GAIN_UNITS, POWER_ROLES, Candidate, Statement
from rfaudit_ingest.layout.blocks import Passage, Table, Text
from rfaudit_ingest.ledger.numbers import PrintedNumber, printed_numbers
from rfaudit_ingest.ledger.roleless import (
    Explanation,
    explain_without_role,
    is_given_as_value,
    is_in_comparison,
    is_in_equation,
    is_surely_no_figure,
)
from rfaudit_ingest.ledger.unused import OUTCOME_ROLES, REPEAT, UnusedFigures
from rfaudit_ingest.text.concepts import Concept, Cue
from rfaudit_ingest.text.language import Language
from rfaudit_ingest.text.quantities import Quantity
from rfaudit_warehouse.records import Account, Box, LedgerEntry, Origin, Place, Role
from rfaudit_warehouse.units import UNITS, Dimension, dimension_of

MAX_LABEL_WORDS = 8
# A shorter number lies on the way to some result by chance.
MIN_TELLING_STEPS = 100
MAX_ROWS_TRIED = 12
MAX_LETTER_PAGES = 3

_USED = Explanation(Account.USED, "")
_REPRINTED = Explanation(Account.RULE_TEXT, "in a reprinted table of limits")
_EMISSIONS = Explanation(Account.NOT_A_QUANTITY, "in a table of measured emissions")
_THRESHOLD_STEP = Explanation(Account.RULE_TEXT, "a step towards the row's threshold")
_SAMPLE = Explanation(Account.RULE_TEXT, "part of a sample calculation")
_CONTENTS = Explanation(Account.NOT_A_QUANTITY, "in a table of contents")
# Where a number is read in two blocks, the better account of it stands.
_RANKS = {Account.USED: 0, Account.UNEXPLAINED: 2}


def write_ledger(
    content: Content, binder: Binder, summed: list[Candidate], language: Language
) -> tuple[LedgerEntry, ...]:
    writer = _Writer(content, binder, summed, language)
    return merged(map(writer.entry, printed_numbers(content, writer.pages, language)))


def merged(found: Iterable[LedgerEntry]) -> tuple[LedgerEntry, ...]:
    """In reading order, with the better account of a number that is entered twice."""
    entries: dict[tuple[int, Box | None], LedgerEntry] = {}
    for entry in found:
        other = entries.setdefault((entry.page, entry.box), entry)
        if _RANKS.get(entry.account, 1) < _RANKS.get(other.account, 1):
            entries[entry.page, entry.box] = entry
    return tuple(sorted(entries.values(), key=lambda e: (e.page, e.box and (e.box.top, e.box.x0))))


def entry_of(
    number: PrintedNumber,
    explanation: Explanation,
    place: Place,
    unit: str,
    evaluation_indexes: tuple[int, ...],
) -> LedgerEntry:
    text, quantity = number.text, number.quantity
    is_known = quantity is not None and unit in UNITS
    is_plain = is_known and dimension_of(unit) is Dimension.RATIO and unit not in GAIN_UNITS
    has_value = is_known and (explanation.may_be_factor or not is_plain)
    return LedgerEntry(
        page=text.page.number,
        box=text.box_of(text.words_between(number.start, number.end)),
        text=number.string.replace("\t", " "),
        label=_label(number),
        place=place,
        account=explanation.account,
        reason=explanation.reason,
        evaluation_indexes=evaluation_indexes,
        value=quantity.value if quantity and has_value else None,
        unit=unit if has_value else "",
    )


class _Writer:
    def __init__(
        self, content: Content, binder: Binder, summed: list[Candidate], language: Language
    ) -> None:
        self.vocabulary = language.vocabulary
        self.calculations = binder.calculations
        used = [*candidates_of(self.calculations), *summed]
        self.unused = UnusedFigures(binder, used)
        self.used_spans: dict[Text, list[Quantity]] = defaultdict(list)
        for figure in used:
            self.used_spans[figure.source].append(figure.quantity)
        self.candidates = {
            (each.source, each.quantity.start): (each, statement)
            for statement in content.statements
            for each in statement.candidates
        }
        self.users: dict[int, list[int]] = defaultdict(list)  # by a statement's order
        for index, each in enumerate(self.calculations):
            for order in {
                each.order,
                *(c.order for c in each.inputs if c.origin is Origin.SCOPE and c.column >= 0),
            }:
                self.users[order].append(index)
        self.evaluated = {each.order for each in self.calculations} | {
            c.order for c in used if c.role in (Role.QUOTED_RESULT, Role.SUM_TOTAL)
        }
        self.pages = _ledger_pages(content, binder)
        # Where no result is printed as such, even a number with one decimal may be it.
        has_results = self.calculations and all(
            each.limit or each.anchor.dimension is not Dimension.POWER for each in self.calculations
        )
        self.finest_free_step = 0.1 if has_results else 1
        self.evaluator = binder.evaluator
        self.recited = (
            rule_numbers.IN_EUROPEAN_TABLES
            if Concept.EU in binder.claims.regulators
            else frozenset()
        )
        self._on_page = cache(self._find_on_page)
        self.emission_tables = {
            table
            for table in content.tables
            if any(column.unit == "dBuV/m" for column in table.columns)
            and all(row.order not in self.users for row in table.statements)
            and not any(
                column.role in (*POWER_ROLES - {Role.FIELD_STRENGTH}, Role.RESULT)
                for column in table.columns
            )
        }
        self.examples = {
            each.source
            for each in content.statements
            if each.table is None and Concept.EXAMPLE in each.tags
        }
        self.result_tables = {table for table in content.tables if _holds_results(table)}

    def entry(self, number: PrintedNumber) -> LedgerEntry:
        candidate, statement = self.candidates.get((number.text, number.start), (None, None))
        explanation = self._explain(number, candidate, number.row or statement)
        is_unexplained = explanation.account is Account.UNEXPLAINED
        place = self._place(number, candidate, is_unexplained)
        neighbours = self._neighbours(number, candidate) if is_unexplained else ()
        return entry_of(number, explanation, place, _unit(number, candidate), neighbours)

    def _explain(
        self, number: PrintedNumber, candidate: Candidate | None, statement: Statement | None
    ) -> Explanation:
        if number.reprint is not None:
            return _CONTENTS if isinstance(number.reprint, Passage) else _REPRINTED
        spans = self.used_spans.get(number.text, ())
        if any(span.start < number.end and number.start < span.end for span in spans):
            return _USED
        # A density that is the only one in a document may be the device's, whatever it is called.
        if number.text in self.examples and (
            self.calculations or not candidate or candidate.role is not Role.RESULT
        ):
            return _SAMPLE
        is_outcome = candidate is not None and candidate.role in OUTCOME_ROLES
        if (
            number.quantity
            and number.quantity.value in self.recited
            and not is_outcome
            and (number.row is None or number.row.order not in self.users)
        ):
            return _REPRINTED
        if number.table in self.emission_tables:
            return _EMISSIONS
        if candidate and candidate.role not in (None, Role.REPEATED) and statement:
            found = self.unused.explain(candidate, statement, statement.order in self.evaluated)
            is_open = found.account is Account.UNEXPLAINED and not number.is_figure_cell
            if not is_open or not is_surely_no_figure(number, self.vocabulary):
                return found
        found = explain_without_role(number, self.vocabulary)
        if found.account is Account.UNEXPLAINED and self._is_step_to_threshold(number):
            return _THRESHOLD_STEP
        is_open = found.account is Account.UNEXPLAINED and not number.is_figure_cell
        return REPEAT._replace(may_be_factor=True) if is_open and self._is_repeat(number) else found

    def _is_step_to_threshold(self, number: PrintedNumber) -> bool:
        """As the exponent of Pth is, in a column of its own."""
        quantity = number.quantity
        if (
            number.row is None
            or quantity is None
            or quantity.unit
            or quantity.value < MIN_TELLING_STEPS * quantity.step
        ):
            return False
        rows = (
            self.evaluator.row(self.calculations[i]) for i in self.users.get(number.row.order, ())
        )
        return any(
            gives(quantity, step.shown) for row in rows for _, step in steps_to_threshold(row)
        )

    def _is_repeat(self, number: PrintedNumber) -> bool:
        """Of a figure that is used, or of a step on the way to a result."""
        quantity = number.quantity
        if quantity is None or quantity.unit not in UNITS:
            return False
        candidate = Candidate(Role.REPEATED, quantity.unit, quantity, number.text)
        if abs(quantity.value) < MIN_TELLING_STEPS * quantity.step:
            return is_in_equation(number) and self.unused.repeats(candidate)
        indexes = self._on_page(number.text.page.number, True)[:MAX_ROWS_TRIED]
        near = (self.evaluator.row(self.calculations[index]) for index in indexes)
        # A line of its own may be a result, which lies near some step by chance.
        may_be_step = (
            bool(quantity.unit)
            or is_in_equation(number)
            or not number.before.endswith((": ", "\t"))
        )
        return self.unused.repeats(candidate) or (
            may_be_step and any(is_explained(figure_of(candidate), row) for row in near)
        )

    def _place(
        self, number: PrintedNumber, candidate: Candidate | None, is_unexplained: bool
    ) -> Place:
        if number.is_figure_cell and number.table in self.result_tables:
            return Place.RESULT_TABLE
        if number.quantity is not None and not number.is_figure_cell:
            if is_in_equation(number) or (candidate and candidate.has(Cue.WORKED, Cue.OPERAND)):
                return Place.EQUATION
            if is_in_comparison(number):
                return Place.COMPARISON
        if is_unexplained and _may_be_result(number, candidate, self.finest_free_step):
            return Place.RESULT
        return Place.TABLE if number.table or isinstance(number.reprint, Table) else Place.TEXT

    def _neighbours(self, number: PrintedNumber, candidate: Candidate | None) -> tuple[int, ...]:
        """The evaluations of its row; or else those of its page, if it may bear on them."""
        if number.row is not None and number.row.order in self.users:
            return tuple(self.users[number.row.order])
        is_factor = candidate is None or candidate.role in (None, Role.REPEATED)
        if is_factor and not is_given_as_value(number, self.vocabulary):
            return ()  # the gate still tries whether it would explain a mismatch
        if number.row is not None and number.table in self.result_tables:
            return ()
        return self._on_page(number.text.page.number, is_factor)

    def _find_on_page(self, page: int, with_rows: bool) -> tuple[int, ...]:
        return tuple(
            index
            for index, each in enumerate(self.calculations)
            if each.statement.page == page and (with_rows or not each.is_row)
        )


def _ledger_pages(content: Content, binder: Binder) -> set[int]:
    """A density can only be about exposure, whatever the headings over it say."""
    claims = binder.claims
    pages = {each.anchor.source.page.number for each in binder.calculations}
    pages.update(
        each.page
        for each in content.statements
        if any(result.dimension is Dimension.DENSITY for result in each.all(Role.RESULT))
    )
    # A manual that cites the rules in passing is not about them throughout.
    is_exhibit = (
        bool(pages)
        or 1 in claims.section_pages
        or max(claims.exposure_pages, default=0) <= MAX_LETTER_PAGES
    )
    return pages.union(claims.exposure_pages if is_exhibit else claims.section_pages)


def _holds_results(table: ReadTable) -> bool:
    has_outcome = any(
        column.role in OUTCOME_ROLES or column.role is Role.LIMIT for column in table.columns
    )
    return has_outcome or any(row.claims_pass is not None for row in table.statements)


def _may_be_result(
    number: PrintedNumber, candidate: Candidate | None, finest_free_step: float
) -> bool:
    """It has a role, or is a plain number with decimals, or stands where a result belongs."""
    quantity = number.quantity
    if candidate is not None and candidate.role not in (None, Role.REPEATED):
        return True
    if quantity is None:
        return number.row is not None
    is_exposure = dimension_of(_unit(number, candidate)) in (Dimension.DENSITY, Dimension.SAR)
    return is_exposure or (
        quantity.step < (1 if number.is_figure_cell else finest_free_step) and not quantity.unit
    )


def _unit(number: PrintedNumber, candidate: Candidate | None) -> str:
    unit = candidate.unit if candidate else number.quantity.unit if number.quantity else ""
    return unit if unit in UNITS else ""


def _label(number: PrintedNumber) -> str:
    if number.row is not None and number.column is not None:
        return number.column.label.strip()
    return " ".join(number.before.rpartition(". ")[2].split()[-MAX_LABEL_WORDS:]).strip(" :=,(")
