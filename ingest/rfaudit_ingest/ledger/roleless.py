"""Accounts for a number that was given no role. Without one of these reasons it is unexplained."""

from __future__ import annotations

import re
from typing import NamedTuple

from rfaudit_checks.engine.by_method import CHARGER_SHARE
from rfaudit_checks.engine.rule_numbers import KDB_THRESHOLDS, SUM_LIMITS
from rfaudit_ingest.candidates.columns import Column
from rfaudit_ingest.candidates.formula_constants import (
    is_constant,
    is_flat_limit,
    is_telling_constant,
)
from rfaudit_ingest.candidates.model import GAIN_UNITS, SUMMED_DIMENSIONS
from rfaudit_ingest.ledger.numbers import PrintedNumber
from rfaudit_ingest.text.concepts import Concept, tag_set
from rfaudit_ingest.text.quantities import Quantity
from rfaudit_ingest.text.unit_names import OTHER
from rfaudit_ingest.text.vocabulary import Vocabulary
from rfaudit_warehouse.records import Account, Role
from rfaudit_warehouse.units import UNITS, dimension_of, to_base

# No factor or result is a whole number this large: it is a year, a postcode or a serial number.
MIN_IDENTIFIER = 1000
MAX_SECTION_NUMBER = 20
NEAR_CHARACTERS = 40
OPERATOR_REACH = 10

_AFTER_REFERENCE = (
    r"(?:\b<reference>|[§#])[\s.:#(-]*"
    r"(?:[a-z]?\d[\w.()]*(?:\s*(?:[,/&~–-]|and|or|of|to))+\s*)*$"  # others of its list
)
_GIVES_VALUE = r"(?:\b<introduces>|[=:×*]) ?$"
_BESIDE_MONTH = r"\b<month>\b[\s.,-]*(?:\d+\w{0,2},? )?$"
_BEFORE_MONTH = r"[\s.,-]*<month>\b"
_MASS_OR_TIME = re.compile(
    r" ?-? ?(?:g|AAA?|Q?PSK|DQPSK|QAM|grams?|min|minutes?|bits?|years?|days?|V|A|mA)\b"
)
_RULE_SECTION = re.compile(r"1\.13(?:10|07)|2\.109[13]|15\.[1-7]\d\d|802\.1[15]")
_DURATION = re.compile(r"[mµμu]s$")
_OPENS_ITEM = re.compile(r"(?:^|\t|[.:;] )[(\[]?$")
_ENDS_ITEM = re.compile(r"[.):\]]|[\s]+[A-Z]")
_OPERATOR_BEFORE = re.compile(r"(?:[*×·∙⋅/÷+^√]|\bx|log|sqrt|(?:π|pi) ?=)[\s(\[]*$|[)\w] ?[-−–] $")
_OPERATOR_AFTER = re.compile(r"[\s)\]]*(?:[*×·∙⋅/÷+^πΠʌ]|x\b|pi\b|log)| ?[Rrdf]\b|[)\]]? ?[(\[]")
_COMPARES = re.compile(r"[<≤>≥]")
_AFTER_NAME = re.compile(r"\w[ ,]+[A-Z][\w.]*[ ,-]*$|\d(?:[ -]| of )$|\+$")
_BEFORE_NAME = re.compile(r",? ?[A-Z][a-z]|[ -]\d|/F\b")


class Explanation(NamedTuple):
    account: Account
    reason: str
    may_be_factor: bool = False  # the reason is a likelihood, so the gate still tries the value


UNEXPLAINED = Explanation(Account.UNEXPLAINED, "", may_be_factor=True)
_NAME = Explanation(Account.NOT_A_QUANTITY, "part of a name, a date or a reference")
_OTHER_QUANTITY = Explanation(Account.NOT_A_QUANTITY, "a quantity that has no part in exposure")
_LIMIT_WORDS = tag_set(
    Concept.LIMIT, Concept.SAR, Concept.EXCLUSION, Concept.BELOW, Concept.SUM, Concept.PASS
)
_CONSTANT = Explanation(Account.RULE_TEXT, "a constant of a formula")


def is_in_equation(number: PrintedNumber) -> bool:
    return _is_by_operator(number) and any(sign in number.text.string for sign in "=≤<")


def _is_by_operator(number: PrintedNumber) -> bool:
    before = number.before[-OPERATOR_REACH:]
    return bool(_OPERATOR_BEFORE.search(before) or _OPERATOR_AFTER.match(number.after))


def is_in_comparison(number: PrintedNumber) -> bool:
    return bool(_COMPARES.search(number.before[-3:]) or _COMPARES.search(number.after[:2]))


def explain_without_role(number: PrintedNumber, vocabulary: Vocabulary) -> Explanation:
    quantity = number.quantity
    if quantity is None:
        return UNEXPLAINED if _is_unread_figure(number) else _NAME
    column = number.column if number.is_figure_cell else None
    unit = quantity.unit or (column.unit if column else "")
    if unit not in UNITS or (column and OTHER in column.units):
        return UNEXPLAINED if _DURATION.search(number.string) else _OTHER_QUANTITY
    if column is not None and column.cells and not _RULE_SECTION.fullmatch(number.string):
        return _explain_cell(
            column, unit, bool(number.table and column is number.table.columns[0]), vocabulary
        )
    if dimension_of(unit) not in SUMMED_DIMENSIONS or quantity.is_tolerance or unit in GAIN_UNITS:
        return Explanation(Account.DECLARED, "no result uses it")
    return _explain_in_words(number, quantity, vocabulary)


def is_surely_no_figure(number: PrintedNumber, vocabulary: Vocabulary) -> bool:
    """Whatever role its words suggested, it is a reference or a recited limit."""
    quantity = number.quantity
    assert quantity is not None
    if quantity.unit not in UNITS:
        return True
    is_whole_reference = (
        quantity.step >= 1 and not quantity.unit and _is_reference(number, quantity, vocabulary)
    )
    return is_whole_reference or _is_recited_limit(number, quantity, vocabulary)


def is_given_as_value(number: PrintedNumber, vocabulary: Vocabulary) -> bool:
    """Unlike the stray numbers of a page's header or footer."""
    quantity = number.quantity
    if quantity is None or quantity.unit or number.is_figure_cell:
        return True
    return vocabulary.pattern(_GIVES_VALUE).search(number.before[-NEAR_CHARACTERS:]) is not None


def _is_unread_figure(number: PrintedNumber) -> bool:
    """A multiple in words, or a cell that is no number under a header that asks for one."""
    if not any(map(str.isdigit, number.string)):
        return True
    column = number.column
    return (
        number.row is not None
        and column is not None
        and column.role in (Role.RESULT, Role.RATIO)
        and not number.is_figure_cell
        and len(number.text.words) == 1
    )


def _explain_cell(column: Column, unit: str, is_first: bool, vocabulary: Vocabulary) -> Explanation:
    if column.has(Concept.OTHER) or unit == "dBuV/m":
        return _OTHER_QUANTITY._replace(may_be_factor=True)
    if dimension_of(unit) not in SUMMED_DIMENSIONS:
        return Explanation(Account.DECLARED, "no result uses it")
    if not unit and vocabulary.pattern(r"\b<section>\W*$").search(column.label):
        return _NAME
    values = [cell.value for cell in column.cells]
    are_whole = not unit and all(cell.step >= 1 for cell in column.cells)
    is_serial = is_first and values == sorted(values)
    is_name = is_serial or column.has(Concept.CHAIN) or min(values) >= MIN_IDENTIFIER
    if column.has(Concept.CHANNEL, Concept.BAND) or (are_whole and is_name):
        return Explanation(
            Account.NOT_A_QUANTITY, "the number of a row, a port, a channel or a band"
        )
    return UNEXPLAINED


def _explain_in_words(
    number: PrintedNumber, quantity: Quantity, vocabulary: Vocabulary
) -> Explanation:
    value = abs(quantity.value)
    if not quantity.unit and _is_reference(number, quantity, vocabulary):
        return _NAME
    if is_constant(value) and _is_by_operator(number):
        return _CONSTANT._replace(may_be_factor=not is_in_equation(number))
    if not quantity.unit and _MASS_OR_TIME.match(number.after):
        return _OTHER_QUANTITY
    if _is_recited_limit(number, quantity, vocabulary):
        return Explanation(Account.RULE_TEXT, "a rule's limit")
    may_be_percentage = quantity.unit == "%" or "%" in number.before[-OPERATOR_REACH:]
    if is_telling_constant(value) and not may_be_percentage:
        return _CONSTANT._replace(may_be_factor=True)
    if quantity.step >= 1 and not quantity.unit and _may_be_name(number):
        return _NAME._replace(may_be_factor=True)
    if Concept.OTHER in vocabulary.concepts(number.before.rpartition(". ")[2][-NEAR_CHARACTERS:]):
        return _OTHER_QUANTITY._replace(may_be_factor=True)
    return UNEXPLAINED


def _is_reference(number: PrintedNumber, quantity: Quantity, vocabulary: Vocabulary) -> bool:
    before, after = number.before[-NEAR_CHARACTERS:], number.after
    if quantity.high is not None or quantity.value >= MIN_IDENTIFIER or before[-1:].isdigit():
        return True
    is_item = (_OPENS_ITEM.search(before) and _ENDS_ITEM.match(after)) or (
        quantity.step == 1 and after[:1] == ")"
    )
    if (
        is_item and quantity.step >= 0.1 and quantity.value < MAX_SECTION_NUMBER
    ) or _RULE_SECTION.fullmatch(number.string):
        return True
    if vocabulary.pattern(_AFTER_REFERENCE).search(before):
        return True
    is_by_month = vocabulary.pattern(_BESIDE_MONTH).search(before) or vocabulary.pattern(
        _BEFORE_MONTH
    ).match(after)
    return quantity.step == 1 and bool(is_by_month)


def _may_be_name(number: PrintedNumber) -> bool:
    """A whole number in a row's name, on a line of its own, or among capitalised words."""
    is_alone = number.string == number.text.string
    return bool(
        number.table
        or is_alone
        or _AFTER_NAME.search(number.before)
        or _BEFORE_NAME.match(number.after)
    )


def _is_recited_limit(number: PrintedNumber, quantity: Quantity, vocabulary: Vocabulary) -> bool:
    base = to_base(quantity.value, quantity.unit)
    if base == 1 or is_flat_limit(quantity.value, quantity.unit):
        return True
    if base not in KDB_THRESHOLDS | SUM_LIMITS and (base, quantity.unit) != (CHARGER_SHARE, "%"):
        return False
    words = vocabulary.concepts(number.before + number.after)
    return is_in_comparison(number) or not _LIMIT_WORDS.isdisjoint(words)
