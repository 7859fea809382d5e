"""Finds the total of each sum, with its limit and its regulator."""

from __future__ import annotations

from rfaudit_ingest.binding.agreement import has_decimals, is_printed_among
from rfaudit_ingest.binding.draft import Draft
from rfaudit_ingest.binding.reading_order import next_record
from rfaudit_ingest.binding.sums.terms import (
    NOT_TERM_TAGS,
    TERM_ROLES,
    Term,
    is_total_row,
    terms_above,
    terms_of,
)
from rfaudit_ingest.binding.tags import REGULATORS, tags_with_heading
from rfaudit_ingest.candidates.model import POWER_ROLES, SUMMED_DIMENSIONS, Candidate, Statement
from rfaudit_ingest.candidates.phrases import SUM_LIMITS
from rfaudit_ingest.text.concepts import Concept, Cue
from rfaudit_warehouse.records import Role, Sum, SumTerm

MIN_FIGURES_IN_SUM = 3
# So many figures in a row are a sum even where their headers differ.
MIN_FIGURES_IN_MIXED_SUM = 5
MAX_SUM_LABEL_LENGTH = 120


def mark_sum_tables(tables: list[list[Statement]]) -> None:
    """Under a heading about sums, the last figure of a row of figures is their total."""
    for table in tables:
        for row in table:
            is_about_sums = (
                Concept.SUM in tags_with_heading(row) or Concept.SUM in row.context.nearby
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
    return [c for c in figures if c.dimension in SUMMED_DIMENSIONS and has_decimals(c)]


def find_sums(statements: list[Statement], drafts: list[Draft]) -> tuple[list[Sum], set[int]]:
    """The sums, and the identities of the quantities that they account for."""
    sums, used = [], set()
    for statement in statements:
        for total, terms in _totals(statement):
            if id(total.quantity) in used:
                continue
            limit = _limit_beside(statement, total) or _limit_below(statements, statement, total)
            parts = [total, limit, *(part for term in terms for part in term)]
            used |= {id(part.quantity) for part in parts if part is not None}
            sums.append(_sum(statement, total, terms, limit, _is_ised(statement, total, drafts)))
    return sums, used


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
    later = next_record(statements, statement)
    if later is None or later.table is not None or later.all(Role.SUM_TOTAL):
        return None
    return next((c for c in later.all(Role.SUM_LIMIT) if c.dimension is total.dimension), None)


def _is_ised(statement: Statement, total: Candidate, drafts: list[Draft]) -> bool:
    """By the words around it, or else by the evaluations that it follows."""
    if all(draft.method.is_ised for draft in drafts):
        return True
    for tags in (total.tags, statement.tags, statement.context.tags):
        if tags & REGULATORS:
            return Concept.FCC not in tags
    earlier = [draft for draft in drafts if draft.statement.order <= statement.order]
    table = earlier[-1].statement.table if earlier else None
    return table is not None and all(
        d.method.is_ised for d in earlier if d.statement.table is table
    )


def _sum(
    statement: Statement,
    total: Candidate,
    terms: list[Term],
    limit: Candidate | None,
    is_ised: bool,
) -> Sum:
    return Sum(
        page=total.source.page.number,
        label=_label(statement),
        terms=tuple(_sum_term(term, total) for term in terms),
        total=total.as_role(Role.SUM_TOTAL).figure(),
        limit=limit.as_role(Role.SUM_LIMIT).figure() if limit else None,
        is_ised=is_ised,
        claims_pass=statement.claims_pass,
    )


def _label(statement: Statement) -> str:
    if statement.table is not None:
        return statement.label
    return " ".join(statement.source.string.split())[:MAX_SUM_LABEL_LENGTH]


def _sum_term(term: Term, total: Candidate) -> SumTerm:
    value = term.value.as_role(Role.SUM_TERM)
    if term.divisor is not None:
        return SumTerm(value.figure(), term.divisor.as_role(Role.SUM_DIVISOR).figure())
    if total.unit == "%" and not value.unit and value.value > 1:
        value.unit = "%"
    return SumTerm(value.figure())
