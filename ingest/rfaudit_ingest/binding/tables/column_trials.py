"""Where a column's header leaves a choice, takes the meaning under which most rows agree."""

from __future__ import annotations

from rfaudit_ingest.binding import fit
from rfaudit_ingest.binding.draft import Draft
from rfaudit_ingest.binding.inputs.scope import Scope
from rfaudit_ingest.binding.setting import Setting
from rfaudit_ingest.binding.settle import settle
from rfaudit_ingest.binding.sums.terms import is_total_row
from rfaudit_ingest.binding.tables.rows import drafts_of_row
from rfaudit_ingest.candidates.columns import Column
from rfaudit_ingest.candidates.document import ReadTable
from rfaudit_ingest.candidates.model import POWER_ROLES, Statement
from rfaudit_ingest.candidates.roles import Meaning
from rfaudit_ingest.candidates.rows import read_rows
from rfaudit_ingest.text.concepts import Concept
from rfaudit_ingest.text.language import Language
from rfaudit_warehouse.records import Role
from rfaudit_warehouse.units import Dimension

MAX_ROUNDS = 3
MISFIT_PENALTY = 2
NOT_FIGURE_TAGS = frozenset({Concept.OTHER, Concept.CHANNEL, Concept.BAND})
_UNNAMED_COLUMN_MEANINGS = (
    Meaning(Role.RESULT, ""),
    Meaning(Role.RESULT, "mW/cm2"),
    Meaning(Role.GAIN, ""),
    Meaning(Role.GAIN, "dBi"),
    Meaning(Role.ANTENNA_COUNT, ""),
    Meaning(Role.DUTY_CYCLE, ""),
    Meaning(Role.DUTY_CYCLE, "%"),
    Meaning(Role.LOSS, "dB"),
    Meaning(Role.TOLERANCE, "dB"),
)


def drafts_under_best_meanings(read: ReadTable, scope: Scope, language: Language) -> list[Draft]:
    """Changes the meanings of the columns in place, one column a round."""
    drafts = _drafts(read, scope)
    for _ in range(MAX_ROUNDS):
        has_open_column = any(column.alternatives for column in read.columns)
        if not has_open_column and _all_fit(drafts):
            break
        if not _change_best_column(read, scope, language, drafts):
            break
        drafts = _drafts(read, scope)
    return drafts


def reread(read: ReadTable, language: Language) -> None:
    """Read the rows again, in place, after a column has changed its meaning."""
    fresh_rows = read_rows(read.table, read.columns, read.context, language)
    for statement, fresh in zip(read.statements, fresh_rows, strict=True):
        statement.candidates, statement.subject, statement.label = (
            fresh.candidates,
            fresh.subject,
            fresh.label,
        )


def _drafts(read: ReadTable, scope: Scope) -> list[Draft]:
    rows = [row for row in read.statements if not is_total_row(row) and not _is_limit_row(row)]
    bare = [draft for row in rows for draft in drafts_of_row(row)]
    return [whole for draft in bare if (whole := settle(draft, scope))]


def _is_limit_row(row: Statement) -> bool:
    """Under the results, a row named "limit" holds what they are compared with."""
    return row.tags == {Concept.LIMIT} and not row.has(POWER_ROLES)


def _all_fit(drafts: list[Draft]) -> bool:
    return bool(drafts) and all(map(fit.has_fitting_result, drafts))


def _most_fit(drafts: list[Draft]) -> bool:
    return sum(map(fit.result_fits, drafts)) > len(drafts) / 2


def _merit(drafts: list[Draft], setting: Setting) -> int:
    return sum(_row_merit(draft, setting) for draft in drafts if draft.result is not None)


def _row_merit(draft: Draft, setting: Setting) -> int:
    limit_fits = fit.limit_fits(draft, setting)
    merit = fit.RESULT_POINTS if fit.result_fits(draft) else -MISFIT_PENALTY
    merit += fit.LIMIT_POINTS * limit_fits - fit.unexplained_steps(draft)
    if draft.limit is None or draft.limit.dimension is not Dimension.POWER:
        return merit
    # A power that is merely compared always fits, so only its limit speaks for that candidate.
    return merit if limit_fits and draft.anchor.base <= draft.limit.base else merit - 1


def _change_best_column(
    read: ReadTable, scope: Scope, language: Language, drafts: list[Draft]
) -> bool:
    """Change the one column that helps most; False if no change helps."""
    best: tuple[Column, Meaning] | None = None
    best_merit = _merit(drafts, scope.setting)
    all_fit = _all_fit(drafts)
    if all_fit and _cannot_improve(read, drafts, best_merit):
        return False
    results = [column for column in read.columns if column.role is Role.RESULT]
    for column in read.columns:
        held = column.meaning
        for meaning in column.alternatives if all_fit else _possible_meanings(column, results):
            column.meaning = meaning
            reread(read, language)
            trial = _drafts(read, scope)
            # A column without a name must explain most of the table, not one row by chance.
            is_convincing = held.role is not None or _most_fit(trial)
            if is_convincing and (merit := _merit(trial, scope.setting)) > best_merit:
                best, best_merit = (column, meaning), merit
        column.meaning = held
    if best is not None:
        column, meaning = best
        column.meaning = meaning
    reread(read, language)
    return best is not None


def _cannot_improve(read: ReadTable, drafts: list[Draft], merit: int) -> bool:
    """Every row has full marks, and only the unit of a power is open, which adds no row."""
    return merit == (fit.RESULT_POINTS + fit.LIMIT_POINTS) * len(drafts) and all(
        meaning.role is column.role and column.role in POWER_ROLES
        for column in read.columns
        for meaning in column.alternatives
    )


def _possible_meanings(column: Column, results: list[Column]) -> list[Meaning]:
    if column.role is not None or not column.cells or column.tags & NOT_FIGURE_TAGS:
        return column.alternatives
    unit = column.meaning.unit
    if unit == "dB":
        return [*column.alternatives, Meaning(Role.ANTENNA_COUNT, unit), Meaning(Role.LOSS, unit)]
    guesses = [meaning for meaning in _UNNAMED_COLUMN_MEANINGS if not unit or meaning.unit == unit]
    if results and not column.alternatives:
        return [meaning for meaning in guesses if meaning.role is not Role.RESULT]
    return column.alternatives + guesses
