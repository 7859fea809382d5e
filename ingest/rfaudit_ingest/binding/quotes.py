"""Results that a summary or a conclusion prints again."""

from __future__ import annotations

from dataclasses import replace

from rfaudit_checks.engine.rule_numbers import KDB_THRESHOLDS
from rfaudit_ingest.binding.calculation import Calculation
from rfaudit_ingest.binding.figures import agree, is_printed_among, sole_figure
from rfaudit_ingest.binding.scope import Scope
from rfaudit_ingest.candidates.model import POWER_ROLES, Candidate, Statement
from rfaudit_ingest.text.concepts import Concept, Cue
from rfaudit_warehouse.records import Binding, Method, Role
from rfaudit_warehouse.units import Dimension


def quoted_calculation(
    calculation: Calculation, calculations: list[Calculation], has_own_power: bool
) -> Calculation | None:
    """The evaluation that `calculation` only repeats, if there is one."""

    def closeness(other: Calculation) -> tuple[bool, bool, float, int]:
        return (
            other.method is calculation.method,
            agree(other.limit, calculation.limit),
            calculation.subject.likeness(other.subject),
            -abs(other.statement.order - calculation.statement.order),
        )

    same = [other for other in calculations if _may_quote(calculation, other, has_own_power)]
    return max(same, key=closeness, default=None)


def _may_quote(calculation: Calculation, other: Calculation, has_own_power: bool) -> bool:
    is_same = agree(calculation.result, other.result) or _named_power(calculation, other)
    if not is_same or _applies_other_rule(calculation, other):
        return False
    if other.subject.conflicts_with(calculation.subject):
        return not has_own_power and not calculation.has_result_in(Dimension.POWER)
    return not (has_own_power and _is_second_working(calculation, other))


def _named_power(quotation: Calculation, row: Calculation) -> Candidate | None:
    """Of a row that prints several powers and a threshold, the one that a sentence compares."""
    if (
        not row.is_row
        or quotation.is_row
        or row.statement.all(Role.RESULT)
        or not agree(quotation.limit, row.limit)
    ):
        return None
    return next((power for power in row.all(*POWER_ROLES) if agree(power, quotation.result)), None)


def _applies_other_rule(calculation: Calculation, other: Calculation) -> bool:
    if (
        other.method is calculation.method
        or not calculation.has_own_limit()
        or agree(other.limit, calculation.limit)
    ):
        return False
    if not other.method.has_regulator_of(calculation.method):
        return True
    return calculation.has_result_in(Dimension.POWER) and not other.is_row


def _is_second_working(calculation: Calculation, other: Calculation) -> bool:
    """Another list or equation, which happens to come to the same result."""
    if calculation.is_row or other.is_row or other.statement is calculation.statement:
        return False
    return (
        bool(calculation.anchor.tags & {Cue.LISTED, Cue.WORKED})
        and Concept.PASS not in calculation.statement.tags
    )


def attach_quote(original: Calculation, quotation: Calculation) -> None:
    statement, result, limit = quotation.statement, quotation.anchor, quotation.limit
    if not agree(result, original.result) and (named := _named_power(quotation, original)):
        original.result = named.as_role(Role.RESULT)
    original.refer_to(result, Role.QUOTED_RESULT)
    if limit is not None and is_printed_among(limit, statement.candidates):
        original.refer_to(limit, Role.QUOTED_LIMIT)
    distances = [
        c for c in statement.all(Role.DISTANCE) if not c.has(Cue.RESTATES, Cue.RECITED, Cue.GUESSED)
    ]
    if result.dimension is not Dimension.LENGTH and (distance := sole_figure(distances)):
        original.refer_to(distance, Role.QUOTED_DISTANCE)
    if not any(each.role is Role.RATIO for each in original.references):
        original.references += [each for each in quotation.references if each.role is Role.RATIO]


def quote_bare_number(
    number: Candidate, sentence: Statement, calculations: list[Calculation]
) -> bool:
    """In an exhibit with no exclusion value, a result without a unit can only be a quotation."""
    if number.unit or number.has(Cue.WORKED):
        return False
    limits = [limit.value for limit in sentence.all(Role.LIMIT) if not limit.unit]
    solved = [each for each in calculations if each.result is not None]
    if (
        not solved
        or not KDB_THRESHOLDS.isdisjoint(limits)
        or any(not each.anchor.unit for each in solved)
    ):
        return False
    quotes = {each: replace(number, unit=each.anchor.unit) for each in solved}
    meant = next((each for each in solved if agree(quotes[each], each.result)), None)
    if meant is not None:
        meant.refer_to(quotes[meant], Role.QUOTED_RESULT)
    return True


def quote_conclusion(stray: Calculation, calculations: list[Calculation], scope: Scope) -> bool:
    """A result that follows from nothing misquotes another. False if there is none like it."""
    sentence = stray.statement
    alike = [
        each
        for each in calculations
        if each.has_result_in(stray.anchor.dimension)
        and not each.subject.conflicts_with(stray.subject)
    ]
    passage = [
        sentence,
        *(later for later in scope.trailing(sentence) if later.source is sentence.source),
    ]
    if alike and any(map(_is_conclusion, passage)):
        # A conclusion quotes the worst row of a table, or else the nearest working.
        if any(each.is_row for each in alike):
            attach_quote(max(alike, key=lambda each: each.anchor.base), stray)
        else:
            attach_quote(min(alike, key=lambda each: abs(each.order - stray.order)), stray)
    return bool(alike)


def _is_conclusion(statement: Statement) -> bool:
    has_verdict = (
        bool(statement.tags & {Concept.PASS, Concept.MAXIMUM, Concept.BELOW})
        or Concept.PASS in statement.context.tags
    )
    return has_verdict or bool(statement.all(Role.LIMIT))


def doubt_highest(
    original: Calculation, quotation: Calculation, calculations: list[Calculation]
) -> None:
    """A field that is quoted as the highest has to be so. The words may mean only some of them."""
    quoted = quotation.anchor
    if original.method is Method.FIELD and quoted.has(Concept.MAXIMUM):
        alike = [each for each in calculations if each.has_result_in(quoted.dimension)]
        highest = max(alike, key=lambda each: each.anchor.base)
        if not agree(highest.result, quoted):
            highest.refer_to(quoted.bound_by(Binding.SCOPE), Role.QUOTED_RESULT)
