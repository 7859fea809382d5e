"""Holds the values that a SAR report quotes, above all its highest ones, to its lines."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from rfaudit_checks.engine.rule_numbers import SAR_LIMITS_W_KG, SAR_PROCEDURE_STEPS_W_KG
from rfaudit_ingest.binding.calculation import Calculation
from rfaudit_ingest.binding.figures import agree, agrees_with_any
from rfaudit_ingest.candidates.model import Candidate
from rfaudit_ingest.ledger.numbers import PrintedNumber
from rfaudit_ingest.ledger.roleless import is_in_comparison
from rfaudit_ingest.measured_sar.tables import SarTable
from rfaudit_ingest.text.concepts import Concept, Cue
from rfaudit_ingest.text.subjects import subject_of
from rfaudit_ingest.text.vocabulary import Vocabulary
from rfaudit_warehouse.records import Binding, Role

_ON_THE_BODY = frozenset({"sar_worn", "sar_hotspot"})
_CONDITIONS = _ON_THE_BODY | {"sar_head"}


@dataclass(slots=True, eq=False)
class Quote:
    value: Candidate
    words: str  # its header and its row's name, or its sentence
    is_highest: bool
    is_of_sum: bool
    is_doubted: bool = False


def is_recited(number: PrintedNumber) -> bool:
    """A limit, a bound such as "< 0.10", or in a sentence one of the procedures' own values."""
    assert number.quantity is not None
    value = number.quantity.value
    is_plain = number.quantity.step >= 0.1 or not number.is_figure_cell or value > 1
    is_step = number.table is None and value in SAR_PROCEDURE_STEPS_W_KG
    is_limit = number.column is not None and number.column.role in (Role.LIMIT, Role.SUM_LIMIT)
    is_bound = is_in_comparison(number) and not number.after.lstrip().startswith(("<", "≤"))
    return is_limit or is_bound or is_step or (is_plain and value in SAR_LIMITS_W_KG)


def quote_of(
    number: PrintedNumber, table: SarTable | None, lead: str, vocabulary: Vocabulary
) -> Quote:
    """`lead` is the line before a sentence, which may be what calls it the highest."""
    assert number.quantity is not None
    words = number.before.rpartition("W/kg")[2]
    if number.column is not None and number.row is not None:
        words = f"{number.row.label if number.is_figure_cell else words} {number.column.label}"
    else:
        words += (
            number.after.partition(",")[0].partition(". ")[0]
            if not any(map(str.isdigit, number.after))
            else ""
        )
    concepts = set(vocabulary.concepts(words))
    is_ten_gram = Concept.EXTREMITY in concepts and Concept.BODY not in concepts
    value = Candidate(
        Role.QUOTED_RESULT, "W/kg", number.quantity, number.text, words,
        frozenset([Cue.TEN_GRAM] * is_ten_gram), subject_of(words, vocabulary, False),
    )  # fmt: skip
    around = f"{words} {table.caption if table else lead} {number.before}"
    return Quote(
        value,
        words,
        vocabulary.says("sar_highest", around),
        vocabulary.says("sar_total", words) or " + " in words,
    )


class Headlines:
    def __init__(self, lines: dict[Calculation, str], vocabulary: Vocabulary) -> None:
        """`lines` has the words that describe each line."""
        self.vocabulary = vocabulary
        self.regions = {line: self._region(words) for line, words in lines.items()}
        self.lines = sorted(lines, key=lambda line: -line.anchor.value)

    def attach(self, quotes: list[Quote]) -> None:
        """One that is in no line is held to the highest line that it may speak of."""
        quotes = [quote for quote in quotes if not quote.is_of_sum]
        covered = {quote: self._covered_by(quote) for quote in quotes if quote.is_highest}
        too_low = dict(self._too_low(covered, quotes))
        for quote in quotes:
            if quote in too_low:
                value = quote.value.bound_by(Binding.SCOPE) if quote.is_doubted else quote.value
                too_low[quote].refer_to(value, Role.QUOTED_RESULT)
            elif same := [line for line in self.lines if agree(line.result, quote.value)]:
                line = max(same, key=lambda each: each.subject.likeness(quote.value.subject))
                line.refer_to(quote.value, Role.QUOTED_RESULT)
            elif covered.get(quote) and not self._is_printed_in_line(quote):
                covered[quote][0].refer_to(quote.value.bound_by(Binding.SCOPE), Role.QUOTED_RESULT)

    def _is_printed_in_line(self, quote: Quote) -> bool:
        """Such as a measured value, or one over the other mass."""
        return any(agrees_with_any(quote.value, line.inputs) for line in self.lines)

    def _too_low(
        self, covered: dict[Quote, list[Calculation]], quotes: list[Quote]
    ) -> Iterator[tuple[Quote, Calculation]]:
        """For a line above every headline that may speak of it: the likeliest of those."""
        headlines: dict[Calculation, list[Quote]] = defaultdict(list)
        for quote, lines in covered.items():
            for line in lines:
                headlines[line].append(quote)
        for line in reversed(self.lines):
            own, reported = headlines[line], line.anchor
            if not own or any(quote.value.value >= reported.value for quote in own):
                continue
            alike = [q.value for q in quotes if not line.subject.conflicts_with(q.value.subject)]
            if not agrees_with_any(reported, alike):
                blamed = max(
                    own, key=lambda q: (line.subject.likeness(q.value.subject), q.value.value)
                )
                # If its radio has a higher headline, all rests on the line's condition of use.
                blamed.is_doubted = any(
                    each.value > reported.value
                    and each.has(Cue.TEN_GRAM) == reported.has(Cue.TEN_GRAM)
                    for each in alike
                )
                yield blamed, line

    def _covered_by(self, quote: Quote) -> list[Calculation]:
        """The lines that it may speak of, the highest first."""
        value, region = quote.value, self._region(quote.words)
        alike = [
            line for line in self.lines if line.anchor.has(Cue.TEN_GRAM) == value.has(Cue.TEN_GRAM)
        ]
        names_mass = not {Concept.BODY, Concept.EXTREMITY}.isdisjoint(
            self.vocabulary.concepts(quote.words)
        )
        return [
            line
            for line in (alike if alike or names_mass else self.lines)
            if not line.subject.conflicts_with(value.subject) and region & self.regions[line]
        ]

    def _region(self, words: str) -> frozenset[str]:
        """The conditions of use that the words leave possible."""
        named = frozenset(name for name in _CONDITIONS if self.vocabulary.says(name, words))
        if named.isdisjoint(_ON_THE_BODY) and self.vocabulary.says("sar_body", words):
            return named | _ON_THE_BODY
        return named or _CONDITIONS
