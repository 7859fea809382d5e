"""Every result-like figure ends up in an evaluation, in a sum, or in the list of unread places."""

from __future__ import annotations

import re

from rfaudit_ingest.binding.agreement import agree, has_decimals
from rfaudit_ingest.binding.draft import Draft, readings_of
from rfaudit_ingest.binding.setting import Setting
from rfaudit_ingest.binding.tags import REGULATORS, tags_with_heading
from rfaudit_ingest.candidates.bare_numbers import CITED_SECTIONS
from rfaudit_ingest.candidates.columns import KDB_THRESHOLDS, Column
from rfaudit_ingest.candidates.document import Content, ReadTable
from rfaudit_ingest.candidates.formula_constants import ERP_20_CM_CEILING_MW
from rfaudit_ingest.candidates.model import POWER_ROLES, Candidate, Statement, gap_at
from rfaudit_ingest.layout.blocks import CELL_BREAK, Text, distinct
from rfaudit_ingest.text.concepts import Concept, Cue
from rfaudit_ingest.text.unit_names import OTHER
from rfaudit_warehouse.records import Gap, Method, Role
from rfaudit_warehouse.units import Dimension

UNREAD_TABLE = "a table that may hold results was not understood"
RESULT_DIMENSIONS = (Dimension.DENSITY, Dimension.RATIO, Dimension.LENGTH, Dimension.POWER)
MIN_RESULT_TABLE_COLUMNS = 3
# A figure this small and this finely printed is likely a result, whatever its header.
SMALL_RESULT_CEILING = 3
MAX_RESULT_STEP = 0.001
_POWER_WITH_UNIT = re.compile(r"\d\s(?:dBm|mW)\b")
_KDB_CUE = re.compile(r"√|sqrt|\broot\b|(?<![\d.,])(?:3[.,]0|7[.,]5)\b", re.IGNORECASE)
# Neither part of a clause's number nor of a name.
_BARE_DECIMAL = re.compile(r"(?<![\w.,])\d+[.,]\d+(?!\w|[.,]\d)")
_VERDICT = re.compile(r"\b(?:pass|complies|comply|exempt|fail)", re.IGNORECASE)


def unread_places(
    candidates: Content, drafts: list[Draft], in_sums: set[int], setting: Setting
) -> list[Gap]:
    attached = readings_of(drafts)
    used = in_sums | {id(candidate.quantity) for candidate in attached}
    gaps = [
        gap_at(statement.source, reason)
        for statement in candidates.statements
        if (reason := _why_unread(statement, attached, used, setting))
    ]
    gaps += _idle_threshold(candidates.statements, drafts, setting)
    gaps += _unread_exclusion_value(candidates, drafts, setting)
    gaps += _idle_regulator(candidates.statements, drafts, used, setting)
    gaps += [
        gap_at(_first_row(read), UNREAD_TABLE)
        for read in candidates.tables
        if _is_unread_table(read, used, setting)
    ]
    if not drafts and not gaps:
        return _unread_section(candidates.statements, setting)
    return gaps


def doubt_prose_near(gaps: list[Gap], drafts: list[Draft]) -> None:
    """Sentences are joined by their order, so one that was not read may have misled its page."""
    pages = {gap.page for gap in gaps}
    for draft in drafts:
        if not draft.is_row and draft.statement.source.page.number in pages:
            for candidate in draft.candidates():
                candidate.tags |= {Cue.DOUBTFUL}


def _why_unread(
    statement: Statement, attached: list[Candidate], used: set[int], setting: Setting
) -> str | None:
    if Cue.GARBLED in statement.tags:
        return "a result in this row is not a number"
    if _is_foreign(statement) or Concept.EXAMPLE in statement.tags:
        return None
    loose = [c for c in statement.candidates if id(c.quantity) not in used]
    if any(_is_result_like(c, setting) and not _repeats_any(c, attached) for c in loose):
        return "a result here belongs to no evaluation"
    if _is_idle_verdict(statement, used, setting):
        return "a verdict here belongs to no evaluation"
    return None


def _is_foreign(statement: Statement) -> bool:
    return Concept.FOREIGN in tags_with_heading(statement)


def _is_result_like(candidate: Candidate, setting: Setting) -> bool:
    if candidate.role not in (Role.RESULT, Role.SUM_TERM) and not _is_applied_threshold(candidate):
        return False
    if candidate.tags & {Cue.RECITED, Cue.RESTATES, Concept.FOREIGN, Cue.ASIDE}:
        return False
    if candidate.dimension is Dimension.DENSITY:
        return True
    if candidate.dimension is Dimension.RATIO and not has_decimals(candidate):
        return False
    is_in_section = candidate.source.page.number in setting.exposure_pages
    return is_in_section and candidate.dimension in RESULT_DIMENSIONS


def _is_applied_threshold(candidate: Candidate) -> bool:
    is_threshold = candidate.role is Role.LIMIT and candidate.dimension is Dimension.POWER
    if candidate.base == ERP_20_CM_CEILING_MW:
        return False  # a constant of the formula for Pth
    return is_threshold and bool(candidate.tags & {Cue.WORKED, Cue.COMPARED_IN_WORDS})


def _repeats_any(candidate: Candidate, attached: list[Candidate]) -> bool:
    return any(agree(candidate, other) or candidate.value == other.value for other in attached)


def _is_idle_verdict(statement: Statement, used: set[int], setting: Setting) -> bool:
    """A table row passes a power, against nothing that was read."""
    powers = statement.all(*POWER_ROLES)
    if statement.table is None or statement.claims_pass is None or not powers:
        return False
    is_judged = any(id(c.quantity) in used for c in powers) or statement.all(
        Role.LIMIT, Role.RESULT
    )
    return not is_judged and setting.is_in_exposure_section(statement)


def _idle_threshold(
    statements: list[Statement], drafts: list[Draft], setting: Setting
) -> list[Gap]:
    """A list that gives the KDB's threshold also gives the value that is held to it."""
    if any(draft.method is Method.KDB_SAR_EXCLUSION for draft in drafts):
        return []
    for statement in statements:
        is_relevant = setting.is_in_exposure_section(statement) and not _is_foreign(statement)
        if is_relevant and any(map(_is_listed_kdb_threshold, statement.all(Role.LIMIT))):
            return [
                gap_at(statement.source, "the value that is held to this threshold was not read")
            ]
    return []


def _unread_exclusion_value(
    candidates: Content, drafts: list[Draft], setting: Setting
) -> list[Gap]:
    """A power stands in for the KDB's value only where the text has no number that may be it."""
    if not any(map(_is_implied_exclusion, drafts)):
        return []
    known = {c.value for statement in candidates.statements for c in statement.candidates}
    known |= KDB_THRESHOLDS | CITED_SECTIONS
    for _, text, _ in candidates.passages:
        if text.page.number not in setting.exposure_pages or not _KDB_CUE.search(text.string):
            continue
        numbers = {float(found.replace(",", ".")) for found in _BARE_DECIMAL.findall(text.string)}
        if numbers - known:
            return [gap_at(text, "a number here may be the exclusion value, and was not read")]
    return []


def _is_implied_exclusion(draft: Draft) -> bool:
    is_bare_power = draft.limit is None and draft.has_result_in(Dimension.POWER)
    return draft.method is Method.KDB_SAR_EXCLUSION and is_bare_power


def _idle_regulator(
    statements: list[Statement], drafts: list[Draft], used: set[int], setting: Setting
) -> list[Gap]:
    """A section under ISED's name gives a power, and nothing was evaluated under its rules."""
    if not drafts or any(d.method.is_ised or d.method is Method.FIELD for d in drafts):
        return []
    for statement in statements:
        is_for_ised = statement.context.tags & REGULATORS == {Concept.ISED}
        loose = [c for c in statement.all(*POWER_ROLES) if id(c.quantity) not in used]
        is_own = any(
            (Cue.LISTED in c.tags or c.unit == "W") and Cue.RECITED not in c.tags for c in loose
        )
        if is_for_ised and is_own and setting.is_in_exposure_section(statement):
            return [gap_at(statement.source, "no evaluation was read in this section for ISED")]
    return []


def _is_listed_kdb_threshold(limit: Candidate) -> bool:
    is_listed = {Cue.LISTED, Concept.LIMIT} <= limit.tags and Cue.RECITED not in limit.tags
    return is_listed and not limit.unit and limit.value in KDB_THRESHOLDS


def _is_unread_table(read: ReadTable, used: set[int], setting: Setting) -> bool:
    if any(id(c.quantity) in used for statement in read.statements for c in statement.candidates):
        return False
    return read.table.page.number in setting.exposure_pages and _looks_like_results(read)


def _looks_like_results(read: ReadTable) -> bool:
    """Figures beside a verdict or the KDB's threshold, or small ones under no known header."""
    filled = [column for column in read.columns if column.cells]
    unknown = [
        column for column in filled if column.role is None and Concept.OTHER not in column.tags
    ]
    if len(filled) < MIN_RESULT_TABLE_COLUMNS or not unknown or _is_foreign(read.statements[0]):
        return False
    if any(column.meaning.unit == "dBuV/m" or OTHER in column.units for column in read.columns):
        return False
    if any(_has_small_figure(column) or _holds_kdb_threshold(column) for column in unknown):
        return True
    return _VERDICT.search(_first_row(read).string) is not None


def _has_small_figure(column: Column) -> bool:
    return any(
        0 < cell.value < SMALL_RESULT_CEILING and cell.step <= MAX_RESULT_STEP
        for cell in column.cells
    )


def _holds_kdb_threshold(column: Column) -> bool:
    return column.holds_only(KDB_THRESHOLDS) and column.cells[0].step < 1


def _first_row(read: ReadTable) -> Text:
    return Text.join([field.text for field in distinct(read.table.rows[0].fields)], CELL_BREAK)


def _unread_section(statements: list[Statement], setting: Setting) -> list[Gap]:
    reason = "this exposure section gives a power, but no evaluation was read"
    for statement in statements:
        if setting.is_in_exposure_section(statement) and _gives_power(statement):
            return [gap_at(statement.source, reason)]
    return []


def _gives_power(statement: Statement) -> bool:
    """In a table that was misread, a figure may have no role and its unit be in the next cell."""
    if statement.table is not None and _POWER_WITH_UNIT.search(statement.source.string):
        return True
    return any(c.role in POWER_ROLES and Cue.RECITED not in c.tags for c in statement.candidates)
