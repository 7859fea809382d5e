"""Powers that running text holds to a threshold in words, or leaves for the reader to compare."""

from __future__ import annotations

from dataclasses import replace
from itertools import groupby, takewhile
from operator import attrgetter

from rfaudit_checks.engine import by_method
from rfaudit_checks.engine.fcc_exemptions import ONE_MW
from rfaudit_ingest.binding.binder import Binder
from rfaudit_ingest.binding.calculation import Calculation, candidates_of
from rfaudit_ingest.binding.figures import agree, agrees_with_any
from rfaudit_ingest.binding.inputs import Input, Slot
from rfaudit_ingest.binding.scope import KDB_REACH_CM
from rfaudit_ingest.binding.sentences import SentenceBinder
from rfaudit_ingest.candidates.boilerplate import is_rule_band
from rfaudit_ingest.candidates.model import POWER_ROLES, Candidate, Statement
from rfaudit_ingest.text.concepts import Concept, Cue
from rfaudit_warehouse.records import Binding, Citation, Method, Origin, Role
from rfaudit_warehouse.units import Dimension

LIST_TAIL_STATEMENTS = 5


def mark_interim_thresholds(sentences: list[Statement]) -> None:
    """A threshold that a later line works on from, as at 50 mm in step b, only recites the rule."""
    for index, later in enumerate(sentences):
        operands = {each.value for each in later.candidates if each.has(Cue.OPERAND)}
        is_worked = any(limit.has(Cue.WORKED) for limit in later.all(Role.LIMIT))
        if not is_worked and (
            Concept.LIMIT not in later.tags or any(c.has(Cue.WORKED) for c in later.candidates)
        ):
            continue
        working = [
            c
            for line in sentences[max(0, index - LIST_TAIL_STATEMENTS) : index + 1]
            for c in line.candidates
        ]
        if interim := [each for each in working if _is_threshold(each) and each.value in operands]:
            steps = [
                c
                for c in working
                if c.role is Role.REPEATED or (c.role is Role.DISTANCE and c.base == KDB_REACH_CM)
            ]
            for each in interim + steps:
                each.tags |= {Cue.RECITED}


def _is_threshold(limit: Candidate) -> bool:
    if limit.role is not Role.LIMIT or limit.has(
        Cue.COMPARED, Cue.RECITED, Cue.RESTATES, Cue.OPERAND
    ):
        return False
    return limit.dimension is Dimension.POWER and limit.has(
        Cue.LISTED, Cue.WORKED, Concept.LIMIT, Cue.BOUND
    )


def bind_thresholds(text: SentenceBinder) -> None:
    for sentence in text.sentences:
        for limit in filter(_is_threshold, sentence.candidates):
            _take_threshold(text, sentence, limit)


def _take_threshold(text: SentenceBinder, sentence: Statement, limit: Candidate) -> None:
    powers = text.powers_before(sentence)
    same = [each for each in text.calculations if agree(each.limit, limit)]
    # An earlier working's threshold is applied anew only to a new power.
    if any(not powers or each.is_row or each.order >= sentence.order for each in same):
        return
    line, compared = _comparison(text.scope.statements, sentence, limit)
    compared = compared or next(
        (i.main for i in reversed(powers) if i.main.tags >= {Concept.GREATER, Cue.LISTED}), None
    )
    if compared is None and not powers:
        line = _end_of_working_after(text.scope.statements, sentence)
    found = text.bind(line, compared and compared.as_role(Role.RESULT), limit)
    if (
        found is None
        or found.result is None
        or any(_covers(each, found) for each in text.calculations)
    ):
        return
    # Where no words compare a power with it, it must be right, or be stated for this radio.
    is_stated = limit.has(Cue.LISTED, Cue.WORKED, Cue.BOUND) and (powers or not text.calculations)
    is_applied = not found.result.has(Cue.UNNAMED) and (
        is_stated or text.binder.evaluator.limit_case(found)
    )
    if compared or is_applied:
        text.accept(found)


def _comparison(
    statements: list[Statement], sentence: Statement, limit: Candidate
) -> tuple[Statement, Candidate | None]:
    """The next line and the power that it holds against a threshold; else its own line and None."""
    for later in _lines_after(statements, sentence)[:1]:
        powers = [c for c in later.all(*POWER_ROLES) if not c.has(Cue.RESTATES, Cue.OPERAND)]
        if len(powers) == 1:
            is_next_in_list = (
                Cue.LISTED in powers[0].tags & limit.tags and powers[0].unit == limit.unit
            )
            if is_next_in_list or Concept.BELOW in later.tags:
                in_its_unit = [c for c in later.all(powers[0].role) if c.unit == limit.unit]
                return later, (in_its_unit or powers)[-1]
    return sentence, None


def _lines_after(statements: list[Statement], sentence: Statement) -> list[Statement]:
    following = statements[sentence.order + 1 : sentence.order + 1 + LIST_TAIL_STATEMENTS]
    heading = sentence.context.heading
    return list(
        takewhile(lambda line: line.table is None and line.context.heading == heading, following)
    )


def _end_of_working_after(statements: list[Statement], sentence: Statement) -> Statement:
    """Where the threshold comes first, the power is worked out in the lines that follow."""
    lines = takewhile(
        lambda line: not line.all(Role.LIMIT, Role.RESULT), _lines_after(statements, sentence)
    )
    return [sentence, *(line for line in lines if line.has(POWER_ROLES))][-1]


def _covers(other: Calculation, found: Calculation) -> bool:
    """Whether `other` already evaluates this radio by this rule."""
    if other.method is not found.method:
        return False
    if other.is_row and not other.subject.conflicts_with(found.subject):
        return True
    is_same_channel = agree(other.first(Role.FREQUENCY), found.first(Role.FREQUENCY))
    return agrees_with_any(found.anchor, other.all(*POWER_ROLES)) or (
        other.order > found.order and is_same_channel
    )


def bind_implied_comparisons(text: SentenceBinder) -> None:
    """A page names the 1 mW test or the KDB's exclusion, and then gives only a power."""
    for page, on_page in groupby(text.sentences, attrgetter("page")):
        sentences = list(on_page)
        stated = text.scope.between(Slot.POWER, sentences[0].order - 1, sentences[-1].order)
        powers = [given for given in stated if _is_own_power(given)]
        if page not in text.claims.exposure_pages or not powers:
            continue
        taken = [c for c in candidates_of(text.calculations) if c.dimension is Dimension.POWER]
        powers = [i for i in powers if not any(agrees_with_any(c, taken) for c in i.powers())]
        found = _implied_comparison(text, powers[-1], sentences) if powers else None
        if found is not None and found.result is not None:
            if len(powers) > 1 or not found.result.tags >= {Cue.LISTED, Concept.POWER}:
                found.result = found.result.bound_by(Binding.SCOPE)
            text.accept(found)


def _implied_comparison(
    text: SentenceBinder, power: Input, sentences: list[Statement]
) -> Calculation | None:
    claims, calculations, last = text.claims, text.calculations, sentences[-1]
    limits = [
        c for each in sentences for c in each.all(Role.LIMIT) if (c.value, c.unit) == (ONE_MW, "mW")
    ]
    if limits and min(each.base for each in power.powers()) <= ONE_MW:
        return text.bind(power.statement, None, limits[-1], Method.FCC_EXEMPT_1MW)
    is_named = any(
        Concept.EXCLUSION in each.tags
        for each in claims.passages
        if each.text.page.number == last.page
    )
    is_covered = any(
        each.order > power.statement.order or each.method in by_method.SAR_METHODS
        for each in calculations
    )
    if is_covered or not is_named or Citation.KDB_D01 not in claims.cited:
        return None
    return text.bind(last, power.powers()[-1].as_role(Role.RESULT), None, Method.KDB_SAR_EXCLUSION)


def _is_own_power(given: Input) -> bool:
    return not given.has(Cue.RECITED, Cue.UNNAMED) and given.main.role is not Role.FIELD_STRENGTH


def apply_bare_limits(bare: list[Calculation], binder: Binder) -> None:
    """A table may work out only the limit, while another place gives the power or none does."""
    calculations, applied = binder.calculations, []
    for row in bare:
        frequency = row.first(Role.FREQUENCY)
        if (
            frequency is None
            or is_rule_band(frequency.band)
            or row.statement.page not in binder.claims.exposure_pages
        ):
            continue
        if row.result and not any(
            row.method.has_regulator_of(other.method) for other in calculations
        ):
            applied.append(row)
        elif row.has_limit_in(Dimension.DENSITY) and frequency.origin is Origin.ROW:
            is_known = any(agree(row.limit, other.limit) for other in calculations)
            if not is_known and not (calculations and binder.evaluator.limit_case(row)):
                applied.append(replace(row, inputs=row.all(Role.FREQUENCY, Role.DISTANCE)))
    calculations += applied


def merge_kdb_forms(calculations: list[Calculation]) -> None:
    """The KDB's test printed both as a value and as a power is one evaluation: the value."""
    kdb = [each for each in calculations if each.method is Method.KDB_SAR_EXCLUSION]
    values = [each for each in kdb if each.has_result_in(Dimension.RATIO)]
    for each in (each for each in kdb if each.has_limit_in(Dimension.POWER) and each.result):
        for value in values:
            is_same_place = all(
                agree(each.first(role), value.first(role))
                for role in (Role.DISTANCE, Role.FREQUENCY)
            )
            if (
                each.limit
                and is_same_place
                and agrees_with_any(each.anchor, value.all(*POWER_ROLES))
            ):
                value.references.append(each.limit)
                calculations.remove(each)
                break
