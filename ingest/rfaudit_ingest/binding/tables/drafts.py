"""The drafts of all tables, with each row of a summary attached to the row that it repeats."""

from __future__ import annotations

from rfaudit_ingest.binding.agreement import agree, is_same_channel
from rfaudit_ingest.binding.draft import Draft
from rfaudit_ingest.binding.elsewhere.quotes import attach_quote, quoted_draft
from rfaudit_ingest.binding.inputs.scope import Scope
from rfaudit_ingest.binding.tables.column_trials import drafts_under_best_meanings
from rfaudit_ingest.binding.tables.consensus import (
    doubt_if_unexplained,
    share_distance,
    with_one_method,
)
from rfaudit_ingest.binding.tables.limit_rows import is_output_limit
from rfaudit_ingest.binding.tags import REGULATORS
from rfaudit_ingest.candidates.document import ReadTable
from rfaudit_ingest.candidates.model import POWER_ROLES, Statement
from rfaudit_ingest.text.concepts import Concept
from rfaudit_ingest.text.language import Language
from rfaudit_warehouse.records import Origin, Role
from rfaudit_warehouse.units import Dimension

# An abridged row prints at least this many inputs fewer than the full one.
MIN_INPUTS_LEFT_OUT = 2


def table_drafts(
    tables: list[ReadTable], scope: Scope, language: Language
) -> tuple[list[Draft], list[Draft]]:
    """Rows with a result, and rows that print only a limit."""
    found = [
        draft
        for read in tables
        if _may_hold_evaluations(read)
        for draft in _drafts_of_table(read, scope, language)
        if Concept.FOREIGN not in draft.statement.tags
    ]
    # Rows with their own power first, so that a summary table is seen to repeat them.
    found.sort(key=lambda draft: (not draft.statement.has(POWER_ROLES), -_own_input_count(draft)))
    drafts: list[Draft] = []
    bare_limits = []
    for draft in found:
        if draft.result is None or not draft.statement.all(Role.RESULT, *POWER_ROLES):
            bare_limits.append(draft)
        elif repeated := _repeated_row(draft, drafts):
            attach_quote(repeated, draft.statement, draft.result, draft.limit)
        elif draft.result.dimension is not Dimension.RATIO or draft.all(*POWER_ROLES):
            drafts.append(draft)
    return drafts, bare_limits


def _may_hold_evaluations(read: ReadTable) -> bool:
    is_foreign = Concept.FOREIGN in read.context.tags and not read.context.tags & REGULATORS
    if is_foreign or all(map(_is_only_sum, read.statements)):
        return False
    return any(column.role in (Role.RESULT, Role.LIMIT) for column in read.columns)


def _is_only_sum(row: Statement) -> bool:
    is_evaluation = row.has(POWER_ROLES) or len(row.all(Role.RESULT)) == 1
    return bool(row.all(Role.SUM_TOTAL)) and not is_evaluation


def _drafts_of_table(read: ReadTable, scope: Scope, language: Language) -> list[Draft]:
    drafts = with_one_method(drafts_under_best_meanings(read, scope, language), scope.setting)
    share_distance(drafts)
    doubt_if_unexplained(drafts, read)
    return [draft for draft in drafts if not is_output_limit(draft, scope.setting)]


def _repeated_row(draft: Draft, drafts: list[Draft]) -> Draft | None:
    """The row of another table that has the same result, or else the only one of the same name."""
    others = [other for other in drafts if other.statement.table is not draft.statement.table]
    fuller = [other for other in others if _is_abridged(draft, other)]
    candidates = others if _is_summary(draft.statement) else fuller
    if same_result := quoted_draft(draft, candidates, has_own_power=False):
        return same_result
    modes = draft.subject.modes
    same_name = [other for other in fuller if modes and other.subject.modes == modes]
    return same_name[0] if len(same_name) == 1 else None


def _is_summary(row: Statement) -> bool:
    return (
        not row.has(POWER_ROLES) or Concept.SUM in row.context.tags or bool(row.all(Role.SUM_TOTAL))
    )


def _is_abridged(draft: Draft, full: Draft) -> bool:
    """A row with the same limit and fewer inputs, on the same channel if it names one."""
    if draft.method is not full.method or not agree(draft.limit, full.limit):
        return False
    if _own_input_count(full) - _own_input_count(draft) < MIN_INPUTS_LEFT_OUT:
        return False
    if draft.statement.all(Role.FREQUENCY) and not is_same_channel(draft, full):
        return False
    return draft.subject.modes <= full.subject.modes


def _own_input_count(draft: Draft) -> int:
    return sum(candidate.origin is Origin.ROW for candidate in draft.inputs)
