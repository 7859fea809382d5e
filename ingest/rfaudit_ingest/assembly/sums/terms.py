"""Finds the figures that a total adds up."""

from __future__ import annotations

from typing import NamedTuple

from rfaudit_ingest.assembly.agreement import has_decimals, is_printed_among
from rfaudit_ingest.readings.model import POWER_ROLES, SUMMED_DIMENSIONS, Reading, Record
from rfaudit_warehouse.records import Role

TERM_ROLES = (Role.RATIO, Role.ESTIMATED_SAR, Role.RESULT)
NOT_TERM_TAGS = frozenset({"other", "channel"})
MIN_ROWS_WITH_TOTAL = 3
_TOTAL_TAGS = frozenset({"sum", "total"})


class Term(NamedTuple):
    value: Reading
    divisor: Reading | None = None


def is_total_row(record: Record) -> bool:
    if record.table is None or len(record.table) < MIN_ROWS_WITH_TOTAL:
        return False
    if not record.tags & _TOTAL_TAGS or record.has(POWER_ROLES):
        return False
    return not all(row.tags & _TOTAL_TAGS for row in record.table)


def terms_of(record: Record, total: Reading) -> list[Term]:
    written = _written_terms(record, total)
    if written or record.table is None:
        return written
    return _terms_across(record, total) or _terms_down(record.table, total)


def terms_above(total_row: Record, total: Reading) -> list[Term]:
    """The cells of the total's column, back to the total row before."""
    table = total_row.table or []
    above: list[Record] = []
    for row in table[: table.index(total_row)]:
        above = [] if is_total_row(row) else [*above, row]
    cells = [r for row in above for r in row.all(*TERM_ROLES) if r.column == total.column]
    if len(cells) <= 1:
        return []
    holds_only_ratios = all(r.role is Role.RATIO for row in above for r in row.readings)
    if _has_each_radio_once(above) or _adds_up(cells, total) or holds_only_ratios:
        return [Term(cell) for cell in cells]
    return []


def _has_each_radio_once(rows: list[Record]) -> bool:
    return all(
        row.subject.conflicts_with(earlier.subject)
        for index, row in enumerate(rows)
        for earlier in rows[:index]
    )


def _adds_up(cells: list[Reading], total: Reading) -> bool:
    return abs(sum(cell.value for cell in cells) - total.value) <= len(cells) * total.quantity.step


def _written_terms(record: Record, total: Reading) -> list[Term]:
    terms: list[Term] = []
    for reading in record.readings[: record.readings.index(total)]:
        if reading.role is Role.SUM_TERM:
            terms.append(Term(reading))
        elif reading.role is Role.SUM_DIVISOR and terms:
            terms[-1] = Term(terms[-1].value, reading)
        elif reading.role is Role.SUM_TOTAL:
            terms = []
    return terms


def _terms_across(row: Record, total: Reading) -> list[Term]:
    if row.has(POWER_ROLES) and not any("chain" in r.tags for r in row.all(*TERM_ROLES)):
        return []
    cells = _cells_since_last_total(row, total)
    values = _like_values(cells)
    if not values:
        return []
    if _has_unread_term(cells, values, total):
        total.tags |= {"doubtful"}
    limits = [r for r in cells if r.role is Role.LIMIT]
    if values[0].role is Role.RESULT and len(limits) == len(values):
        return [Term(value, limit) for value, limit in zip(values, limits, strict=True)]
    return [Term(value) for value in values]


def _cells_since_last_total(row: Record, total: Reading) -> list[Reading]:
    left = [r for r in row.readings if r.column < total.column and not r.tags & NOT_TERM_TAGS]
    totals = [r.column for r in left if r.role is Role.SUM_TOTAL and r.dimension is total.dimension]
    return [r for r in left if r.column > max(totals, default=-1)]


def _like_values(cells: list[Reading]) -> list[Reading]:
    """Those of the first role that has several. One without a role must have decimals."""
    summable = [
        r for r in cells if r.dimension in SUMMED_DIMENSIONS and (r.role or has_decimals(r))
    ]
    for role in (*TERM_ROLES, None):
        values = [r for r in summable if r.role is role]
        if len(values) > 1:
            return values
    return []


def _has_unread_term(cells: list[Reading], terms: list[Reading], total: Reading) -> bool:
    """A cell that is printed like the terms, under a header that was taken for something else."""
    return any(
        cell.quantity.step == total.quantity.step and 0 < cell.value < total.value
        for cell in cells
        if cell not in terms and cell.role not in (Role.LIMIT, *TERM_ROLES)
    )


def _terms_down(table: list[Record], total: Reading) -> list[Term]:
    """A total in a cell that is merged over the rows that it adds up."""
    rows = [row for row in table if is_printed_among(total, row.readings)]
    terms = [term for row in rows if (term := _term_in(row, total))]
    radios = [row.subject.technology for row in rows if row.subject.technology]
    # It may be merged over all of a radio's modes, and add only the worst.
    has_modes = len(set(radios)) < len(radios)
    is_divided = any(term.divisor for term in terms)
    if has_modes and not is_divided and not _adds_up([term.value for term in terms], total):
        if not _has_each_radio_once(rows) or any(row.has(POWER_ROLES) for row in rows):
            return []
        total.tags |= {"doubtful"}  # two bands of one radio may or may not transmit together
    return terms if len(terms) > 1 else []


def _term_in(row: Record, total: Reading) -> Term | None:
    for role in TERM_ROLES:
        values = [
            r for r in row.all(role) if r.dimension in SUMMED_DIMENSIONS and r.column < total.column
        ]
        if same_kind := [r for r in values if r.dimension is total.dimension]:
            return Term(same_kind[-1])
        if values:
            limits = (r for r in row.all(Role.LIMIT) if r.dimension is values[-1].dimension)
            return Term(values[-1], next(limits, None))
    return None
