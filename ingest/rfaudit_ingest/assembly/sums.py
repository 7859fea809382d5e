"""Simultaneous-transmission sums: as a formula, across a row, down a column or as a total row."""

from __future__ import annotations

from rfaudit_ingest.assembly.draft import Draft
from rfaudit_ingest.assembly.from_tables import is_total_row
from rfaudit_ingest.readings.model import POWER_ROLES, Reading, Record
from rfaudit_ingest.readings.phrases import SUM_LIMITS
from rfaudit_warehouse.records import Role, Sum, SumTerm
from rfaudit_warehouse.units import Dimension

Term = tuple[Reading, Reading | None]

_SUMMED = (Dimension.RATIO, Dimension.DENSITY, Dimension.SAR)
_TERM_ROLES = (Role.RATIO, Role.ESTIMATED_SAR, Role.RESULT)


def mark_sum_tables(tables: list[list[Record]]) -> None:
    """Under a heading about sums, the last figure of a row of figures is their total."""
    for record in (record for table in tables for record in table):
        if (
            record.has(POWER_ROLES | {Role.SUM_TOTAL})
            or "sum" not in record.context.tags | record.context.nearby | record.tags
        ):
            continue
        figures = [
            r
            for r in record.readings
            if r.role in (None, Role.SUM_TERM, *_TERM_ROLES)
            and r.dimension in _SUMMED
            and r.quantity.step < 1
            and not r.tags & {"other", "channel"}
        ]
        kinds = {(r.dimension, r.role) for r in figures[:-1]}
        is_one_evaluation = len(figures) < 3 and not record.all(Role.SUM_TERM)
        if not is_one_evaluation and (len(kinds) == 1 or len(figures) > 4):
            figures[-1].role = Role.SUM_TOTAL


def find_sums(records: list[Record], drafts: list[Draft]) -> tuple[list[Sum], set[int]]:
    """The sums, and the identities of the quantities that they account for."""
    sums, used = [], set()
    for record in records:
        for total, terms in _totals(record):
            if id(total.quantity) in used:
                continue
            limit = _limit(record, total) or _limit_below(records, record, total)
            parts = [total, limit, *(part for term in terms for part in term)]
            used |= {id(part.quantity) for part in parts if part is not None}
            sums.append(_sum(record, total, terms, limit, _is_ised(record, total, drafts)))
    return sums, used


def _is_ised(record: Record, total: Reading, drafts: list[Draft]) -> bool:
    """By the words around it, or else by the evaluations that it follows."""
    if all(draft.method.is_ised for draft in drafts):
        return True
    for tags in (total.tags, record.tags, record.context.tags):
        if tags & {"fcc", "ised"}:
            return "fcc" not in tags
    earlier = [draft for draft in drafts if draft.record.order <= record.order]
    table = earlier[-1].record.table if earlier else None
    return table is not None and all(d.method.is_ised for d in earlier if d.record.table is table)


def _totals(record: Record) -> list[tuple[Reading, list[Term]]]:
    totals = [r for r in record.all(Role.SUM_TOTAL) if not r.tags & {"restates", "rule"}]
    if record.table is None:
        return [(total, _written_terms(record, total)) for total in totals]
    if not totals and is_total_row(record):
        figures = [
            r
            for r in record.all(None, *_TERM_ROLES)
            if r.dimension in _SUMMED and r.quantity.step < 1 and r.base not in SUM_LIMITS
        ]
        return [(total, _column_above(record, total)) for total in figures]
    return [
        (total, _written_terms(record, total) or _across(record, total) or _down(record, total))
        for total in totals
    ]


def _written_terms(record: Record, total: Reading) -> list[Term]:
    terms: list[Term] = []
    for reading in record.readings[: record.readings.index(total)]:
        if reading.role is Role.SUM_TERM:
            terms.append((reading, None))
        elif reading.role is Role.SUM_DIVISOR and terms:
            terms[-1] = (terms[-1][0], reading)
        elif reading.role is Role.SUM_TOTAL:
            terms = []
    return terms


def _across(record: Record, total: Reading) -> list[Term]:
    if record.has(POWER_ROLES) and not any("chain" in r.tags for r in record.all(*_TERM_ROLES)):
        return []
    left = [
        r for r in record.readings if r.column < total.column and not r.tags & {"other", "channel"}
    ]
    earlier = [
        r.column for r in left if r.role is Role.SUM_TOTAL and r.dimension is total.dimension
    ]
    left = [r for r in left if r.column > max(earlier, default=-1)]
    for role in (*_TERM_ROLES, None):
        values = [
            r
            for r in left
            if r.role is role and r.dimension in _SUMMED and (role or r.quantity.step < 1)
        ]
        if len(values) > 1:
            limits = [r for r in left if r.role is Role.LIMIT]
            if _has_unread_term(left, values, total):
                total.tags |= {"doubtful"}
            is_divided = role is Role.RESULT and len(limits) == len(values)
            return list(zip(values, limits if is_divided else [None] * len(values), strict=True))
    return []


def _has_unread_term(cells: list[Reading], terms: list[Reading], total: Reading) -> bool:
    """A cell that is printed like the terms, under a header that was taken for something else."""
    return any(
        cell not in terms
        and cell.role not in (Role.LIMIT, *_TERM_ROLES)
        and cell.quantity.step == total.quantity.step
        and 0 < cell.value < total.value
        for cell in cells
    )


def _down(record: Record, total: Reading) -> list[Term]:
    """A total in a cell that is merged over the rows that it adds up."""
    rows = [row for row in record.table or () if any(r.is_same_print(total) for r in row.readings)]
    terms = [term for row in rows if (term := _term_of(row, total))]
    radios = [row.subject.technology for row in rows if row.subject.technology]
    # It may be merged over all of a radio's modes, and add only the worst.
    has_modes = len(set(radios)) < len(radios)
    is_divided = any(divisor for _, divisor in terms)
    if has_modes and not is_divided and not _adds_up([value for value, _ in terms], total):
        return []
    return terms if len(terms) > 1 else []


def _adds_up(cells: list[Reading], total: Reading) -> bool:
    return abs(sum(cell.value for cell in cells) - total.value) <= len(cells) * total.quantity.step


def _term_of(row: Record, total: Reading) -> Term | None:
    for role in _TERM_ROLES:
        values = [r for r in row.all(role) if r.dimension in _SUMMED and r.column < total.column]
        same_kind = [r for r in values if r.dimension is total.dimension]
        if same_kind:
            return same_kind[-1], None
        if values:
            return values[-1], next(
                (r for r in row.all(Role.LIMIT) if r.dimension is values[-1].dimension), None
            )
    return None


def _column_above(record: Record, total: Reading) -> list[Term]:
    table = record.table or []
    above: list[Record] = []
    for row in table[: table.index(record)]:
        above = [] if is_total_row(row) else [*above, row]
    cells = [
        r
        for row in above
        for r in row.readings
        if r.column == total.column and r.role in _TERM_ROLES
    ]
    radios = [row.subject for row in above]
    is_each_once = all(
        a.conflicts_with(b) for index, a in enumerate(radios) for b in radios[:index]
    )
    holds_only_terms = all(r.role is Role.RATIO for row in above for r in row.readings)
    are_terms = len(cells) > 1 and (is_each_once or _adds_up(cells, total) or holds_only_terms)
    return [(cell, None) for cell in cells] if are_terms else []


def _limit(record: Record, total: Reading) -> Reading | None:
    after = record.readings[record.readings.index(total) + 1 :]
    for reading in after:
        is_unnamed_one = reading.role in (None, Role.RATIO) and (
            reading.base == 1 or bool(reading.tags & {"limit", "below"})
        )
        if (
            reading.role in (Role.SUM_LIMIT, Role.LIMIT) or is_unnamed_one
        ) and reading.dimension is total.dimension:
            return reading
    return None


def _limit_below(records: list[Record], record: Record, total: Reading) -> Reading | None:
    for later in records[record.order + 1 : record.order + 2]:
        if later.table is None and not later.all(Role.SUM_TOTAL):
            return next(
                (r for r in later.all(Role.SUM_LIMIT) if r.dimension is total.dimension), None
            )
    return None


def _sum(
    record: Record, total: Reading, terms: list[Term], limit: Reading | None, is_ised: bool
) -> Sum:
    is_percent = total.unit == "%"

    def term_figure(reading: Reading, has_divisor: bool) -> Reading:
        term = reading.as_role(Role.SUM_TERM)
        term.unit = (
            "%"
            if is_percent and not term.unit and not has_divisor and term.value > 1
            else term.unit
        )
        return term

    return Sum(
        page=total.source.page.number,
        label=record.label
        if record.table is not None
        else " ".join(record.source.string.split())[:120],
        terms=tuple(
            SumTerm(
                term_figure(value, divisor is not None).figure(),
                divisor.as_role(Role.SUM_DIVISOR).figure() if divisor else None,
            )
            for value, divisor in terms
        ),
        total=total.as_role(Role.SUM_TOTAL).figure(),
        limit=limit.as_role(Role.SUM_LIMIT).figure() if limit else None,
        is_ised=is_ised,
        claims_pass=record.claims_pass,
    )
