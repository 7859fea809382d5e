"""Finds the total of each sum, with its limit and its regulator."""

from __future__ import annotations

from rfaudit_ingest.assembly.agreement import has_decimals, is_printed_among
from rfaudit_ingest.assembly.draft import Draft
from rfaudit_ingest.assembly.reading_order import next_record
from rfaudit_ingest.assembly.sums.terms import (
    NOT_TERM_TAGS,
    TERM_ROLES,
    Term,
    is_total_row,
    terms_above,
    terms_of,
)
from rfaudit_ingest.assembly.tags import REGULATORS, tags_with_heading
from rfaudit_ingest.readings.model import POWER_ROLES, SUMMED_DIMENSIONS, Reading, Record
from rfaudit_ingest.readings.phrases import SUM_LIMITS
from rfaudit_warehouse.records import Role, Sum, SumTerm

MIN_FIGURES_IN_SUM = 3
# So many figures in a row are a sum even where their headers differ.
MIN_FIGURES_IN_MIXED_SUM = 5
MAX_SUM_LABEL_LENGTH = 120


def mark_sum_tables(tables: list[list[Record]]) -> None:
    """Under a heading about sums, the last figure of a row of figures is their total."""
    for table in tables:
        for row in table:
            is_about_sums = "sum" in tags_with_heading(row) or "sum" in row.context.nearby
            if is_about_sums and not row.all(Role.SUM_TOTAL, *POWER_ROLES):
                _mark_total(row)


def _mark_total(row: Record) -> None:
    figures = [r for r in _summable(row, Role.SUM_TERM) if not r.tags & NOT_TERM_TAGS]
    if _is_merged_total(row, figures):
        figures[-1].role = Role.SUM_TOTAL
        return
    if len(figures) < MIN_FIGURES_IN_SUM and not row.all(Role.SUM_TERM):
        return
    kinds = {(r.dimension, r.role) for r in figures[:-1]}
    if len(kinds) == 1 or len(figures) >= MIN_FIGURES_IN_MIXED_SUM:
        figures[-1].role = Role.SUM_TOTAL


def _is_merged_total(row: Record, figures: list[Reading]) -> bool:
    """A bare "result" beside each row's ratio, in one cell for several rows."""
    if [figure.role for figure in figures] != [Role.RATIO, Role.RESULT] or figures[-1].unit:
        return False
    return sum(is_printed_among(figures[-1], other.readings) for other in row.table or ()) > 1


def _summable(row: Record, *more_roles: Role) -> list[Reading]:
    figures = row.all(None, *TERM_ROLES, *more_roles)
    return [r for r in figures if r.dimension in SUMMED_DIMENSIONS and has_decimals(r)]


def find_sums(records: list[Record], drafts: list[Draft]) -> tuple[list[Sum], set[int]]:
    """The sums, and the identities of the quantities that they account for."""
    sums, used = [], set()
    for record in records:
        for total, terms in _totals(record):
            if id(total.quantity) in used:
                continue
            limit = _limit_beside(record, total) or _limit_below(records, record, total)
            parts = [total, limit, *(part for term in terms for part in term)]
            used |= {id(part.quantity) for part in parts if part is not None}
            sums.append(_sum(record, total, terms, limit, _is_ised(record, total, drafts)))
    return sums, used


def _totals(record: Record) -> list[tuple[Reading, list[Term]]]:
    totals = [r for r in record.all(Role.SUM_TOTAL) if not r.tags & {"restates", "rule"}]
    if not totals and is_total_row(record):
        totals = [r for r in _summable(record) if r.base not in SUM_LIMITS]
        return [(total, terms_above(record, total)) for total in totals]
    return [(total, terms_of(record, total)) for total in totals]


def _limit_beside(record: Record, total: Reading) -> Reading | None:
    after = record.readings[record.readings.index(total) + 1 :]
    if record.table is None:
        after = [reading for reading in after if not _is_second_share(reading)]
    return next((r for r in after if r.dimension is total.dimension and _is_sum_limit(r)), None)


def _is_second_share(reading: Reading) -> bool:
    """As in "7 % of the FCC limit and 10 % of the ISED limit"."""
    is_share = reading.role is Role.RATIO and reading.unit == "%" and reading.base < 1
    return is_share and "below" not in reading.tags


def _is_sum_limit(reading: Reading) -> bool:
    if reading.role in (None, Role.RATIO):
        return reading.base == 1 or bool(reading.tags & {"limit", "below"})
    return reading.role in (Role.SUM_LIMIT, Role.LIMIT)


def _limit_below(records: list[Record], record: Record, total: Reading) -> Reading | None:
    later = next_record(records, record)
    if later is None or later.table is not None or later.all(Role.SUM_TOTAL):
        return None
    return next((r for r in later.all(Role.SUM_LIMIT) if r.dimension is total.dimension), None)


def _is_ised(record: Record, total: Reading, drafts: list[Draft]) -> bool:
    """By the words around it, or else by the evaluations that it follows."""
    if all(draft.method.is_ised for draft in drafts):
        return True
    for tags in (total.tags, record.tags, record.context.tags):
        if tags & REGULATORS:
            return "fcc" not in tags
    earlier = [draft for draft in drafts if draft.record.order <= record.order]
    table = earlier[-1].record.table if earlier else None
    return table is not None and all(d.method.is_ised for d in earlier if d.record.table is table)


def _sum(
    record: Record, total: Reading, terms: list[Term], limit: Reading | None, is_ised: bool
) -> Sum:
    return Sum(
        page=total.source.page.number,
        label=_label(record),
        terms=tuple(_sum_term(term, total) for term in terms),
        total=total.as_role(Role.SUM_TOTAL).figure(),
        limit=limit.as_role(Role.SUM_LIMIT).figure() if limit else None,
        is_ised=is_ised,
        claims_pass=record.claims_pass,
    )


def _label(record: Record) -> str:
    if record.table is not None:
        return record.label
    return " ".join(record.source.string.split())[:MAX_SUM_LABEL_LENGTH]


def _sum_term(term: Term, total: Reading) -> SumTerm:
    value = term.value.as_role(Role.SUM_TERM)
    if term.divisor is not None:
        return SumTerm(value.figure(), term.divisor.as_role(Role.SUM_DIVISOR).figure())
    if total.unit == "%" and not value.unit and value.value > 1:
        value.unit = "%"
    return SumTerm(value.figure())
