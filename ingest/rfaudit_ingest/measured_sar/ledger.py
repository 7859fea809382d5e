"""Accounts for the numbers of a SAR report, whose results are its values of SAR."""

from __future__ import annotations

from collections import Counter, defaultdict

from rfaudit_checks.engine.simultaneous import FAR_ONE_GRAM_SAR_W_KG, FAR_TEN_GRAM_SAR_W_KG
from rfaudit_checks.working.printed import may_be_equal
from rfaudit_ingest.binding.calculation import Calculation, candidates_of
from rfaudit_ingest.candidates.document import Content
from rfaudit_ingest.candidates.model import SAR_ROLES, Candidate
from rfaudit_ingest.layout.blocks import CELL_BREAK, Text
from rfaudit_ingest.ledger.entries import entry_of
from rfaudit_ingest.ledger.numbers import PrintedNumber
from rfaudit_ingest.ledger.roleless import UNEXPLAINED, Explanation
from rfaudit_ingest.ledger.unused import REPEAT
from rfaudit_ingest.measured_sar.headlines import Quote, is_recited
from rfaudit_ingest.measured_sar.sums import SarSum
from rfaudit_ingest.measured_sar.tables import Purpose, SarTable
from rfaudit_ingest.text.concepts import Concept
from rfaudit_ingest.text.quantities import Quantity
from rfaudit_ingest.text.vocabulary import Vocabulary
from rfaudit_warehouse.records import Account, LedgerEntry, Place, Role

# A line with this many finely printed numbers, and no header over it, may be a line of results.
MIN_NUMBERS_IN_LINE = 4
COARSEST_SAR_STEP = 0.01

_USED = Explanation(Account.USED, "")
_SUPPORT = Explanation(Account.DECLARED, "it supports the measurements", may_be_factor=True)
_LABEL = Explanation(Account.NOT_A_QUANTITY, "it names or describes a test")
_RECITED = Explanation(Account.RULE_TEXT, "a limit, or a value from the test procedures")
_VALUE_ROLES = (*SAR_ROLES, Role.SUM_TERM, Role.SUM_TOTAL, Role.SEPARATION_RATIO)


class SarLedger:
    def __init__(
        self,
        numbers: list[PrintedNumber],
        tables: list[SarTable],
        lines: list[Calculation],
        sums: list[SarSum],
        quotes: list[Quote],
    ) -> None:
        self.numbers = numbers
        self.tables = {table.read: table for table in tables}
        self.indexes = {line.statement: index for index, line in enumerate(lines)}
        self.quotes = {_key(quote.value) for quote in quotes}
        used = candidates_of(lines)
        for each in sums:
            used += [each.total, *each.separation]
        self.used = set(map(_key, used))
        self.terms = {_key(term) for each in sums for term in each.terms}
        # By their first digits, so that a term is looked for among few.
        self.values: dict[int, list[Quantity]] = defaultdict(list)
        known = [n.quantity for n in numbers if n.quantity and self._may_be_estimate(n)]
        known += [
            each.quantity
            for each in used
            if each.unit == "W/kg" or each.role is Role.SEPARATION_RATIO
        ]
        for value in known:
            for bucket in {round(10 * value.value + side) for side in (-1, 0, 1)}:
                self.values[bucket].append(value)

    def entries(self, content: Content, vocabulary: Vocabulary) -> list[LedgerEntry]:
        strays = self._stray_lines(content, vocabulary)
        entries = []
        for number in self.numbers:
            is_stray = (number.row or number.text) in strays and _is_fine(number)
            explanation = UNEXPLAINED if is_stray else self._explain(number)
            is_open = explanation.account is Account.UNEXPLAINED
            place = (
                Place.RESULT_TABLE
                if is_open and number.table
                else Place.TABLE
                if number.table
                else Place.RESULT
                if is_open
                else Place.TEXT
            )
            own = [self.indexes[number.row]] if is_open and number.row in self.indexes else []
            unit = number.quantity.unit if number.quantity else ""
            entries.append(entry_of(number, explanation, place, unit, tuple(own)))
        return entries

    def _stray_lines(self, content: Content, vocabulary: Vocabulary) -> set[object]:
        """Rows of figures that no header explains, unless their section is about the test rig."""
        headings = {each.source: each.context.heading for each in content.statements}
        counts = Counter(
            number.row or number.text
            for number in self.numbers
            if _is_fine(number)
            and (
                not any(number.table.table.headers)
                if number.table
                else CELL_BREAK in number.text.string
            )
            and not vocabulary.says(
                "sar_rig",
                number.table.context.heading if number.table else headings.get(number.text, ""),
            )
        )
        return {line for line, count in counts.items() if count >= MIN_NUMBERS_IN_LINE}

    def _explain(self, number: PrintedNumber) -> Explanation:
        quantity, column = number.quantity, number.column
        key = (number.text, number.start)
        if quantity is None:
            is_garbled = (
                number.row and column and column.role in SAR_ROLES and self._is_of_results(number)
            )
            return UNEXPLAINED if is_garbled and len(number.text.words) == 1 else _LABEL
        if key in self.used:
            return _USED
        if key in self.terms:
            is_default = quantity.value in (0, FAR_ONE_GRAM_SAR_W_KG, FAR_TEN_GRAM_SAR_W_KG)
            return (
                _USED
                if is_default or is_recited(number) or self._repeats(quantity)
                else UNEXPLAINED
            )
        if key in self.quotes:
            return REPEAT if self._repeats(quantity) else UNEXPLAINED
        if column is None or not number.is_figure_cell or not self._is_of_results(number):
            return _SUPPORT
        if is_recited(number):
            return _RECITED
        if column.role in _VALUE_ROLES:
            is_default = column.role not in SAR_ROLES and quantity.value == 0
            return REPEAT if is_default or self._repeats(quantity) else UNEXPLAINED
        if (
            column.role is None
            and quantity.step < 1
            and not column.has(Concept.OTHER, Concept.CHANNEL, Concept.BAND)
        ):
            return UNEXPLAINED
        return _SUPPORT if column.role else _LABEL

    def _purpose(self, number: PrintedNumber) -> Purpose:
        return self.tables[number.table].purpose if number.table else Purpose.SUPPORT

    def _is_of_results(self, number: PrintedNumber) -> bool:
        return self._purpose(number) in (Purpose.LINES, Purpose.SUMS)

    def _may_be_estimate(self, number: PrintedNumber) -> bool:
        """A term of a sum may be a SAR that was estimated, in a sentence or a table of its own."""
        is_aside = (
            self._purpose(number) is Purpose.SUPPORT or self._purpose(number) is Purpose.QUOTES
        )
        return is_aside and _is_fine(number)

    def _repeats(self, quantity: Quantity) -> bool:
        ours = Quantity(quantity.value, quantity.step, "", 0, 0)
        return any(
            other is not quantity
            and may_be_equal(ours, Quantity(other.value, other.step, "", 0, 0))
            for other in self.values[round(10 * quantity.value)]
        )


def _key(candidate: Candidate) -> tuple[Text, int]:
    return candidate.source, candidate.quantity.start


def _is_fine(number: PrintedNumber) -> bool:
    quantity = number.quantity
    return bool(quantity and quantity.step <= COARSEST_SAR_STEP and quantity.unit in ("", "W/kg"))
