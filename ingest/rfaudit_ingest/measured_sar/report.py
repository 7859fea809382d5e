"""The way in: from the blocks of a SAR report to its lines, its sums and its ledger."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from rfaudit_checks.engine.by_method import SAR_METHODS
from rfaudit_checks.engine.fcc_limits import SAR_LIMITS_W_KG
from rfaudit_ingest.binding.binder import Binder
from rfaudit_ingest.binding.calculation import Calculation
from rfaudit_ingest.binding.claims import Claims, ExposurePages
from rfaudit_ingest.binding.evaluations import evaluation_of
from rfaudit_ingest.binding.scope import Scope
from rfaudit_ingest.candidates.document import Content
from rfaudit_ingest.ledger.entries import merged
from rfaudit_ingest.ledger.numbers import PrintedNumber, printed_numbers
from rfaudit_ingest.measured_sar.headlines import Headlines, Quote, is_recited, quote_of
from rfaudit_ingest.measured_sar.ledger import SarLedger
from rfaudit_ingest.measured_sar.lines import attach_repeats, bind_lines, words_of
from rfaudit_ingest.measured_sar.sums import SarSum, record_of, sums_of
from rfaudit_ingest.measured_sar.tables import Purpose, SarTable
from rfaudit_ingest.text.concepts import Cue
from rfaudit_ingest.text.language import Language
from rfaudit_ingest.text.vocabulary import Vocabulary
from rfaudit_warehouse.records import (
    Account,
    Binding,
    Evaluation,
    Exhibit,
    Identity,
    Place,
    Role,
    Tier,
)

NO_PAGES = ExposurePages(frozenset(), frozenset())


def bind_sar_report(
    content: Content, tables: list[SarTable], identity: Identity, text: str, language: Language
) -> Exhibit:
    """`text` is that of all its pages, of which few were read word by word."""
    vocabulary = language.vocabulary
    # A line has all its inputs in its own row, so the binder is given no other scope.
    binder = Binder(Scope([]), Claims(identity, content, NO_PAGES, vocabulary))
    is_push_to_talk = vocabulary.says("push_to_talk", text)
    described = {
        line: words_of(line.statement, table)
        for table in _with_purpose(tables, Purpose.LINES)
        for line in bind_lines(table, binder, may_be_halved=is_push_to_talk)
    }
    lines = list(described)
    for table in _with_purpose(tables, Purpose.LINES, Purpose.REPEATS):
        attach_repeats(table, lines, binder)
    sums = _sums(
        tables, vocabulary, is_separation_used=vocabulary.says("sar_separation_ratio", text)
    )
    pages = {each.text.page.number for each in content.passages} | {
        each.page for each in content.statements
    }
    numbers = list(printed_numbers(content, pages, language))
    first_page = min((line.statement.page for line in lines), default=max(pages, default=0))
    quotes = list(_quotes(numbers, tables, first_page, vocabulary))
    Headlines(described, vocabulary).attach(quotes)
    tier = _tier(identity, numbers, tables, is_push_to_talk=is_push_to_talk)
    return Exhibit(
        identity,
        evaluations=tuple(
            _evaluation(line, words, binder, tier) for line, words in described.items()
        ),
        sums=tuple(record_of(each, sums) for each in sums) if lines else (),
        ledger=merged(SarLedger(numbers, tables, lines, sums, quotes).entries(content, vocabulary)),
    )


def with_calculations(report: Exhibit, worked: Exhibit) -> Exhibit:
    """Adds the exclusions that it works out. One that is missed only says why SAR was measured."""
    if not worked.evaluations:
        return report
    evaluations = [
        replace(each, claims_pass=each.claims_pass or False) if each.method in SAR_METHODS else each
        for each in worked.evaluations
    ]
    start = len(report.evaluations)
    decisive = {
        (entry.page, entry.box): entry._replace(
            evaluation_indexes=tuple(start + index for index in entry.evaluation_indexes)
        )
        for entry in worked.ledger
        if entry.account is Account.USED or entry.place in (Place.RESULT_TABLE, Place.EQUATION)
    }
    ledger = (decisive.get((entry.page, entry.box), entry) for entry in report.ledger)
    return replace(report, evaluations=(*report.evaluations, *evaluations), ledger=tuple(ledger))


def _with_purpose(tables: list[SarTable], *purposes: Purpose) -> list[SarTable]:
    return [table for table in tables if table.purpose in purposes]


def _sums(
    tables: list[SarTable], vocabulary: Vocabulary, *, is_separation_used: bool
) -> list[SarSum]:
    """A summary prints the highest sum beside values that it does not add, and only quotes it."""
    found = []
    for table in _with_purpose(tables, Purpose.SUMS):
        sums = [each for each in sums_of(table) if each.terms or each.separation]
        words = " ".join([table.caption, *(column.label for column in table.read.columns)])
        if 2 * sum(each.adds_up for each in sums) > len(sums) or (
            sums and not vocabulary.says("sar_highest", words)
        ):
            found += sums
        else:
            table.purpose = Purpose.QUOTES
    for each in found if is_separation_used else ():
        if each.adds_up and not each.separation:  # if it is too high, its SPLSR may be unread
            each.total = each.total.bound_by(Binding.SCOPE)
    return found


def _quotes(
    numbers: list[PrintedNumber], tables: list[SarTable], first_page: int, vocabulary: Vocabulary
) -> Iterator[Quote]:
    """The values in summary tables, and the highest ones in the text before the results."""
    by_read = {table.read: table for table in tables}
    lead = ""
    for number in numbers:
        table = by_read.get(number.table) if number.table else None
        if table is None and number.text.string.endswith(":"):
            lead = number.text.string
        if (
            number.quantity is None
            or number.reprint
            or (table and table.purpose is not Purpose.QUOTES)
        ):
            continue
        is_cell = (
            number.is_figure_cell and number.column is not None and number.column.unit == "W/kg"
        )
        if (number.quantity.unit or ("W/kg" if is_cell else "")) == "W/kg" and not is_recited(
            number
        ):
            quote = quote_of(number, table, lead, vocabulary)
            if is_cell or (quote.is_highest and (table or number.text.page.number <= first_page)):
                yield quote


def _tier(
    identity: Identity,
    numbers: list[PrintedNumber],
    tables: list[SarTable],
    *,
    is_push_to_talk: bool,
) -> Tier | None:
    """Every report recites both. The limit beside its results says which one it applies."""
    applied = {table.read for table in _with_purpose(tables, Purpose.QUOTES, Purpose.LINES)}
    limits = {
        number.quantity.value
        for number in numbers
        if number.table in applied
        and number.quantity
        and number.column
        and number.column.role is Role.LIMIT
    }
    tiers = [tier for tier in Tier if not limits.isdisjoint(SAR_LIMITS_W_KG[tier].values())]
    if identity.tier or len(tiers) != 1:
        return identity.tier or (None if is_push_to_talk else Tier.GENERAL)
    return tiers[0]


def _evaluation(line: Calculation, words: str, binder: Binder, tier: Tier | None) -> Evaluation:
    claims, is_extremity = binder.claims, line.anchor.has(Cue.TEN_GRAM)
    if claims.identity.is_european:  # it averages over 10 g everywhere, so the mass shows no limb
        case = binder.evaluator.limit_case(line)
        is_extremity = case.is_extremity if case else claims.vocabulary.says("sar_limb", words)
    evaluation = evaluation_of(
        line, binder.evaluator, admits_failure=False, has_other_formula=False
    )
    return replace(evaluation, tier=tier, is_extremity=is_extremity)
