"""Finds the total of each sum, with its limit and its regulator."""

from __future__ import annotations

import re
from collections.abc import Iterator

from rfaudit_checks.engine.rule_numbers import SUM_LIMITS
from rfaudit_ingest.binding.calculation import Calculation
from rfaudit_ingest.binding.figures import figure_of, is_printed_among
from rfaudit_ingest.binding.sum_terms import (
    NOT_TERM_TAGS,
    TERM_ROLES,
    Term,
    is_total_row,
    terms_above,
    terms_of,
)
from rfaudit_ingest.candidates.model import POWER_ROLES, SUMMED_DIMENSIONS, Candidate, Statement
from rfaudit_ingest.text.concepts import REGULATORS, Concept, Cue
from rfaudit_ingest.text.subjects import subject_of
from rfaudit_ingest.text.vocabulary import Vocabulary
from rfaudit_warehouse.records import Qualifier, Role, Sum, SumTerm

MIN_FIGURES_IN_SUM = 3
# So many figures in a row are a sum even where their headers differ.
MIN_FIGURES_IN_MIXED_SUM = 5
MAX_SUM_LABEL_LENGTH = 120

_NAMES_BAND = re.compile(r"\d ?[GM]|NII|DTS|802\.11", re.IGNORECASE)


def mark_sum_tables(tables: list[list[Statement]]) -> None:
    """Under a heading about sums, the last figure of a row of figures is their total."""
    for table in tables:
        for row in table:
            is_about_sums = (
                Concept.SUM in row.tags_with_heading or Concept.SUM in row.context.nearby
            )
            if is_about_sums and not row.all(Role.SUM_TOTAL, *POWER_ROLES):
                _mark_total(row)


def _mark_total(row: Statement) -> None:
    figures = [c for c in _summable(row, Role.SUM_TERM) if not c.tags & NOT_TERM_TAGS]
    if _is_merged_total(row, figures):
        figures[-1].role = Role.SUM_TOTAL
        return
    if len(figures) < MIN_FIGURES_IN_SUM and not row.all(Role.SUM_TERM):
        return
    kinds = {(c.dimension, c.role) for c in figures[:-1]}
    if len(kinds) == 1 or len(figures) >= MIN_FIGURES_IN_MIXED_SUM:
        figures[-1].role = Role.SUM_TOTAL


def _is_merged_total(row: Statement, figures: list[Candidate]) -> bool:
    """A bare "result" beside each row's ratio, in one cell for several rows."""
    if [figure.role for figure in figures] != [Role.RATIO, Role.RESULT] or figures[-1].unit:
        return False
    return sum(is_printed_among(figures[-1], other.candidates) for other in row.table or ()) > 1


def _summable(row: Statement, *more_roles: Role) -> list[Candidate]:
    figures = row.all(None, *TERM_ROLES, *more_roles)
    return [c for c in figures if c.dimension in SUMMED_DIMENSIONS and c.has_decimals]


def find_sums(
    statements: list[Statement], calculations: list[Calculation], vocabulary: Vocabulary
) -> tuple[list[Sum], list[Candidate]]:
    """The sums, and the candidates that they use."""
    sums = []
    used: dict[int, Candidate] = {}
    for statement in statements:
        for total, terms in _totals(statement):
            if id(total.quantity) in used:
                continue
            limit = _limit_beside(statement, total) or _limit_below(statements, statement, total)
            parts = filter(None, (total, limit, *(part for term in terms for part in term)))
            used |= {id(part.quantity): part for part in parts}
            label = _label(statement)
            sums.append(
                Sum(
                    page=total.source.page.number,
                    label=label,
                    terms=tuple(_sum_term(term, total) for term in terms),
                    total=figure_of(
                        total.as_role(Role.SUM_TOTAL), *_coverage(label, terms, vocabulary)
                    ),
                    limit=figure_of(limit.as_role(Role.SUM_LIMIT)) if limit else None,
                    is_ised=_is_ised(statement, total, calculations),
                    claims_pass=statement.claims_pass,
                    named_radio_count=label.count(" + ") + 1,
                )
            )
    return sums, list(used.values())


def _coverage(label: str, terms: list[Term], vocabulary: Vocabulary) -> Iterator[Qualifier]:
    """A sum that speaks of Wi-Fi without naming a band claims to cover them all."""
    if Concept.ALL in vocabulary.concepts(label):
        yield Qualifier.ALL_RADIOS
    words = " ".join([label, *(term.value.label for term in terms)])
    is_wifi = {Concept.WIFI, Concept.MAXIMUM} & set(vocabulary.concepts(words))
    if is_wifi and subject_of(words, vocabulary).band_mhz is None and not _NAMES_BAND.search(words):
        yield Qualifier.ALL_WIFI_BANDS


def _totals(statement: Statement) -> list[tuple[Candidate, list[Term]]]:
    totals = [c for c in statement.all(Role.SUM_TOTAL) if not c.tags & {Cue.RESTATES, Cue.RECITED}]
    if not totals and is_total_row(statement):
        totals = [c for c in _summable(statement) if c.base not in SUM_LIMITS]
        return [(total, terms_above(statement, total)) for total in totals]
    return [(total, terms_of(statement, total)) for total in totals]


def _limit_beside(statement: Statement, total: Candidate) -> Candidate | None:
    after = statement.candidates[statement.candidates.index(total) + 1 :]
    if statement.table is None:
        after = [candidate for candidate in after if not _is_second_share(candidate)]
    return next((c for c in after if c.dimension is total.dimension and _is_sum_limit(c)), None)


def _is_second_share(candidate: Candidate) -> bool:
    """As in "7 % of the FCC limit and 10 % of the ISED limit"."""
    is_share = candidate.role is Role.RATIO and candidate.unit == "%" and candidate.base < 1
    return is_share and Concept.BELOW not in candidate.tags


def _is_sum_limit(candidate: Candidate) -> bool:
    if candidate.role in (None, Role.RATIO):
        return candidate.base == 1 or bool(candidate.tags & {Concept.LIMIT, Concept.BELOW})
    return candidate.role in (Role.SUM_LIMIT, Role.LIMIT)


def _limit_below(
    statements: list[Statement], statement: Statement, total: Candidate
) -> Candidate | None:
    later = next(iter(statements[statement.order + 1 :][:1]), None)
    if later is None or later.table is not None or later.all(Role.SUM_TOTAL):
        return None
    return next((c for c in later.all(Role.SUM_LIMIT) if c.dimension is total.dimension), None)


def _is_ised(statement: Statement, total: Candidate, calculations: list[Calculation]) -> bool:
    """By the words around it, or else by the evaluations that it follows."""
    if all(calculation.method.is_ised for calculation in calculations):
        return True
    for tags in (total.tags, statement.tags, statement.context.tags):
        if tags & REGULATORS:
            return tags & REGULATORS == {Concept.ISED}
    earlier = [
        calculation
        for calculation in calculations
        if calculation.statement.order <= statement.order
    ]
    table = earlier[-1].statement.table if earlier else None
    return table is not None and all(
        each.method.is_ised for each in earlier if each.statement.table is table
    )


def _label(statement: Statement) -> str:
    if statement.table is not None:
        return statement.label
    return " ".join(statement.source.string.split())[:MAX_SUM_LABEL_LENGTH]


def _sum_term(term: Term, total: Candidate) -> SumTerm:
    value = term.value.as_role(Role.SUM_TERM)
    if term.divisor is not None:
        return SumTerm(figure_of(value), figure_of(term.divisor.as_role(Role.SUM_DIVISOR)))
    if total.unit == "%" and not value.unit and value.value > 1:
        value.unit = "%"
    return SumTerm(figure_of(value))
