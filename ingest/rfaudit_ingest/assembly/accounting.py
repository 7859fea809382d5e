"""Every result-like figure ends up in an evaluation, in a sum, or in the list of unread places."""

from __future__ import annotations

import re

from rfaudit_ingest.assembly import fit
from rfaudit_ingest.assembly.draft import Draft, Setting
from rfaudit_ingest.layout.blocks import CELL_BREAK, Text, distinct
from rfaudit_ingest.readings.columns import KDB_THRESHOLDS
from rfaudit_ingest.readings.document import Readings, ReadTable
from rfaudit_ingest.readings.model import POWER_ROLES, Reading, Record, gap_at
from rfaudit_ingest.text.unit_names import OTHER
from rfaudit_warehouse.records import Gap, Method, Role
from rfaudit_warehouse.units import Dimension

RESULT_DIMENSIONS = (Dimension.DENSITY, Dimension.RATIO, Dimension.LENGTH, Dimension.POWER)
MAX_RESULT_STEP = 0.001
UNREAD_TABLE = "a table that may hold results was not understood"
_POWER_OR_DENSITY = re.compile(r"\d\s(?:dBm|mW)\b")
_VERDICT = re.compile(r"\b(?:pass|complies|comply|exempt|fail)", re.IGNORECASE)


def unread_places(
    readings: Readings, drafts: list[Draft], in_sums: set[int], setting: Setting
) -> list[Gap]:
    attached = [reading for draft in drafts for reading in draft.readings()]
    used = in_sums | {id(reading.quantity) for reading in attached}
    gaps = []
    for record in readings.records:
        if "garbled" in record.tags:
            gaps.append(gap_at(record.source, "a result in this row is not a number"))
        elif _is_foreign(record) or "example" in record.tags:
            continue
        elif any(
            _is_unread(r, record, attached, setting)
            for r in record.readings
            if id(r.quantity) not in used
        ):
            gaps.append(gap_at(record.source, "a result here belongs to no evaluation"))
        elif _is_idle_verdict(record, used, setting):
            gaps.append(gap_at(record.source, "a verdict here belongs to no evaluation"))
    gaps += _idle_threshold(readings.records, drafts, setting)
    for read in readings.tables:
        is_used = any(id(r.quantity) in used for record in read.records for r in record.readings)
        if (
            not is_used
            and read.table.page.number in setting.exposure_pages
            and _looks_like_results(read)
        ):
            gaps.append(gap_at(_first_row(read), UNREAD_TABLE))
    if not drafts and not gaps:
        gaps += _unread_section(readings.records, setting)
    return gaps


def doubt_prose_near(gaps: list[Gap], drafts: list[Draft]) -> None:
    """Sentences are joined by their order, so one that was not read may have misled its page."""
    pages = {gap.page for gap in gaps}
    for draft in drafts:
        if draft.record.table is None and draft.record.source.page.number in pages:
            for reading in draft.readings():
                reading.tags |= {"doubtful"}


def _is_idle_verdict(record: Record, used: set[int], setting: Setting) -> bool:
    """A table row passes a power, against nothing that was read."""
    powers = record.all(*POWER_ROLES)
    if record.table is None or record.claims_pass is None or not powers:
        return False
    is_judged = any(id(r.quantity) in used for r in powers) or record.all(Role.LIMIT, Role.RESULT)
    return not is_judged and record.source.page.number in setting.exposure_pages


def _idle_threshold(records: list[Record], drafts: list[Draft], setting: Setting) -> list[Gap]:
    """A list that gives the KDB's threshold also gives the value that is held to it."""
    if any(draft.method is Method.KDB_SAR_EXCLUSION for draft in drafts):
        return []
    return [
        gap_at(record.source, "the value that is held to this threshold was not read")
        for record in records
        if record.source.page.number in setting.exposure_pages and not _is_foreign(record)
        for limit in record.all(Role.LIMIT)
        if not limit.unit
        and limit.value in KDB_THRESHOLDS
        and {"listed", "limit"} <= limit.tags
        and "rule" not in limit.tags
    ][:1]


def _is_foreign(record: Record) -> bool:
    return "foreign" in record.tags | record.context.tags


def _is_unread(reading: Reading, record: Record, attached: list[Reading], setting: Setting) -> bool:
    is_worked_threshold = (
        reading.role is Role.LIMIT
        and reading.dimension is Dimension.POWER
        and not reading.tags.isdisjoint({"worked", "compared_in_words"})
    )
    is_result = reading.role in (Role.RESULT, Role.SUM_TERM) or is_worked_threshold
    if not is_result or reading.tags & {"rule", "restates", "foreign", "aside"}:
        return False
    is_in_section = reading.source.page.number in setting.exposure_pages
    if reading.dimension not in RESULT_DIMENSIONS or not (
        is_in_section or reading.dimension is Dimension.DENSITY
    ):
        return False
    if reading.dimension is Dimension.RATIO and reading.quantity.step >= 1:
        return False
    return not any(fit.agree(reading, other) or reading.value == other.value for other in attached)


def _first_row(read: ReadTable) -> Text:
    return Text.join([field.text for field in distinct(read.table.rows[0].fields)], CELL_BREAK)


def _looks_like_results(read: ReadTable) -> bool:
    """Figures beside a verdict or the KDB's threshold, or small ones under no known header."""
    unknown = [
        column
        for column in read.columns
        if column.cells and column.role is None and "other" not in column.tags
    ]
    if (
        sum(1 for column in read.columns if column.cells) < 3
        or not unknown
        or _is_foreign(read.records[0])
    ):
        return False
    if any(column.meaning.unit == "dBuV/m" or OTHER in column.units for column in read.columns):
        return False
    has_small = any(
        0 < cell.value < 3 and cell.step <= MAX_RESULT_STEP
        for column in unknown
        for cell in column.cells
    )
    has_threshold = any(
        column.holds_only(KDB_THRESHOLDS) and column.cells[0].step < 1 for column in unknown
    )
    return has_small or has_threshold or _VERDICT.search(_first_row(read).string) is not None


def _unread_section(records: list[Record], setting: Setting) -> list[Gap]:
    reason = "this exposure section gives a power, but no evaluation was read"
    return [
        gap_at(record.source, reason)
        for record in records
        if record.source.page.number in setting.exposure_pages and _gives_power(record)
    ][:1]


def _gives_power(record: Record) -> bool:
    """In a table that was misread, a figure may have no role and its unit be in the next cell."""
    if record.table is not None and _POWER_OR_DENSITY.search(record.source.string):
        return True
    return any(r.role in POWER_ROLES and "rule" not in r.tags for r in record.readings)
