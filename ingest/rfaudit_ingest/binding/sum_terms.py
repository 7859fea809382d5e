"""Finds the figures that a total adds up."""

from __future__ import annotations

from typing import NamedTuple

from rfaudit_ingest.binding.figures import is_printed_among
from rfaudit_ingest.candidates.model import POWER_ROLES, SUMMED_DIMENSIONS, Candidate, Statement
from rfaudit_ingest.text.concepts import Concept
from rfaudit_warehouse.records import Binding, Role

TERM_ROLES = (Role.RATIO, Role.ESTIMATED_SAR, Role.RESULT)
NOT_TERM_TAGS = frozenset({Concept.OTHER, Concept.CHANNEL})
MIN_ROWS_WITH_TOTAL = 3
_TOTAL_TAGS = frozenset({Concept.SUM, Concept.TOTAL})


class Term(NamedTuple):
    value: Candidate
    divisor: Candidate | None = None


def is_total_row(statement: Statement) -> bool:
    if statement.table is None or len(statement.table) < MIN_ROWS_WITH_TOTAL:
        return False
    if not statement.tags & _TOTAL_TAGS or statement.has(POWER_ROLES):
        return False
    return not all(row.tags & _TOTAL_TAGS for row in statement.table)


def terms_of(statement: Statement, total: Candidate) -> list[Term]:
    written = _written_terms(statement, total)
    if written or statement.table is None:
        return written
    return _terms_across(statement, total) or _terms_down(statement.table, total)


def terms_above(total_row: Statement, total: Candidate) -> list[Term]:
    """The cells of the total's column, back to the total row before."""
    table = total_row.table or []
    above: list[Statement] = []
    for row in table[: table.index(total_row)]:
        above = [] if is_total_row(row) else [*above, row]
    cells = [c for row in above for c in row.all(*TERM_ROLES) if c.column == total.column]
    if len(cells) <= 1:
        return []
    holds_only_ratios = all(c.role is Role.RATIO for row in above for c in row.candidates)
    if _has_each_radio_once(above) or _adds_up(cells, total) or holds_only_ratios:
        return [Term(cell) for cell in cells]
    return []


def _has_each_radio_once(rows: list[Statement]) -> bool:
    return all(
        row.subject.conflicts_with(earlier.subject)
        for index, row in enumerate(rows)
        for earlier in rows[:index]
    )


def _adds_up(cells: list[Candidate], total: Candidate) -> bool:
    return abs(sum(cell.value for cell in cells) - total.value) <= len(cells) * total.quantity.step


def _written_terms(statement: Statement, total: Candidate) -> list[Term]:
    terms: list[Term] = []
    for candidate in statement.candidates[: statement.candidates.index(total)]:
        if candidate.role is Role.SUM_TERM:
            terms.append(Term(candidate))
        elif candidate.role is Role.SUM_DIVISOR and terms:
            terms[-1] = Term(terms[-1].value, candidate)
        elif candidate.role is Role.SUM_TOTAL:
            terms = []
    return terms


def _terms_across(row: Statement, total: Candidate) -> list[Term]:
    if row.has(POWER_ROLES) and not any(Concept.CHAIN in c.tags for c in row.all(*TERM_ROLES)):
        return []
    cells = _cells_since_last_total(row, total)
    values = _like_values(cells)
    if not values:
        return []
    if any(
        0 < c.value < total.value
        and c.step == total.step
        and c.role not in (Role.LIMIT, *TERM_ROLES)
        for c in cells
        if c not in values
    ):
        total.binding = Binding.SCOPE  # another cell is printed like a term, under some other name
    limits = [c for c in cells if c.role is Role.LIMIT]
    if values[0].role is Role.RESULT and len(limits) == len(values):
        return [Term(value, limit) for value, limit in zip(values, limits, strict=True)]
    return [Term(value) for value in values]


def _cells_since_last_total(row: Statement, total: Candidate) -> list[Candidate]:
    left = [c for c in row.candidates if c.column < total.column and not c.tags & NOT_TERM_TAGS]
    totals = [c.column for c in left if c.role is Role.SUM_TOTAL and c.dimension is total.dimension]
    return [c for c in left if c.column > max(totals, default=-1)]


def _like_values(cells: list[Candidate]) -> list[Candidate]:
    """Those of the first role that has several. One without a role must have decimals."""
    summable = [c for c in cells if c.dimension in SUMMED_DIMENSIONS and (c.role or c.has_decimals)]
    for role in (*TERM_ROLES, None):
        values = [c for c in summable if c.role is role]
        if len(values) > 1:
            return values
    return []


def _terms_down(table: list[Statement], total: Candidate) -> list[Term]:
    """A total in a cell that is merged over the rows that it adds up."""
    rows = [row for row in table if is_printed_among(total, row.candidates)]
    terms = [term for row in rows if (term := _term_in(row, total))]
    radios = [row.subject.technology for row in rows if row.subject.technology]
    # It may be merged over all of a radio's modes, and add only the worst.
    has_modes = len(set(radios)) < len(radios)
    is_divided = any(term.divisor for term in terms)
    if has_modes and not is_divided and not _adds_up([term.value for term in terms], total):
        if not _has_each_radio_once(rows) or any(row.has(POWER_ROLES) for row in rows):
            return []
        total.binding = Binding.SCOPE  # two bands of one radio may or may not transmit together
    return terms if len(terms) > 1 else []


def _term_in(row: Statement, total: Candidate) -> Term | None:
    for role in TERM_ROLES:
        values = [
            c for c in row.all(role) if c.dimension in SUMMED_DIMENSIONS and c.column < total.column
        ]
        if same_kind := [c for c in values if c.dimension is total.dimension]:
            return Term(same_kind[-1])
        if values:
            limits = (c for c in row.all(Role.LIMIT) if c.dimension is values[-1].dimension)
            return Term(values[-1], next(limits, None))
    return None
