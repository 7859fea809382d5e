"""Drafts from the rows of tables. Where labels leave a choice, most rows agreeing settles it."""

from __future__ import annotations

from collections import Counter
from dataclasses import replace

from rfaudit_ingest.assembly import fit
from rfaudit_ingest.assembly.draft import Draft, Setting
from rfaudit_ingest.assembly.pairing import drafts_of_row
from rfaudit_ingest.assembly.scope import Scope
from rfaudit_ingest.assembly.settle import settle
from rfaudit_ingest.readings.columns import Column
from rfaudit_ingest.readings.document import ReadTable
from rfaudit_ingest.readings.model import POWER_ROLES, Reading, Record
from rfaudit_ingest.readings.roles import Meaning
from rfaudit_ingest.readings.rows import read_rows
from rfaudit_ingest.text.language import Language
from rfaudit_warehouse.records import Method, Origin, Role
from rfaudit_warehouse.units import Dimension, from_base

# What rule parts allow a transmitter to put out, in dBm. These are no exposure limits.
OUTPUT_LIMITS_DBM = frozenset(
    {20.97, 21, 23, 23.98, 24, 30, 33, 33.01, 34.77, 36, 36.02, 38.45, 38.5, 40.6}
)
_UNNAMED_COLUMN_ROLES = (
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
MAX_ROUNDS = 3


def reread(read: ReadTable, language: Language) -> None:
    """Read the rows again, in place, after a column has changed its meaning."""
    for record, fresh in zip(
        read.records, read_rows(read.table, read.columns, read.context, language), strict=True
    ):
        record.readings, record.subject, record.label = fresh.readings, fresh.subject, fresh.label


def is_total_row(record: Record) -> bool:
    return (
        bool(record.tags & {"sum", "total"})
        and not record.has(POWER_ROLES)
        and record.table is not None
        and len(record.table) > 2
        and not all(r.tags & {"sum", "total"} for r in record.table)
    )


def drafts_of_table(read: ReadTable, scope: Scope, language: Language) -> list[Draft]:
    if not any(column.role in (Role.RESULT, Role.LIMIT) for column in read.columns):
        return []
    drafts = _drafts(read, scope)
    for _ in range(MAX_ROUNDS):
        better = (
            None if _is_settled(drafts, read) else _try_alternatives(read, scope, language, drafts)
        )
        if better is None:
            break
        drafts = better
    drafts = _with_one_method(drafts, scope)
    _share_distance(drafts)
    _doubt_if_unexplained(drafts, read)
    return [draft for draft in drafts if not _is_output_limit(draft, scope.setting)]


def _drafts(read: ReadTable, scope: Scope) -> list[Draft]:
    bare = [
        draft
        for record in read.records
        if not is_total_row(record)
        for draft in drafts_of_row(record)
    ]
    return [whole for draft in bare if (whole := settle(draft, scope))]


def _is_settled(drafts: list[Draft], read: ReadTable) -> bool:
    has_open_unit = any(column.alternatives for column in read.columns)
    return (
        bool(drafts)
        and not has_open_unit
        and all(d.result is not None and fit.result_fits(d) for d in drafts)
    )


def _merit(drafts: list[Draft], setting: Setting) -> int:
    return sum(
        fit.score(draft, setting) - 2 * (not fit.result_fits(draft)) - fit.unexplained_steps(draft)
        for draft in drafts
        if draft.result is not None
    )


def _options(column: Column) -> list[Meaning]:
    if column.role is not None or not column.cells or column.tags & {"other", "channel", "band"}:
        return column.alternatives
    unit = column.meaning.unit
    if unit == "dB":
        return [*column.alternatives, Meaning(Role.ANTENNA_COUNT, unit), Meaning(Role.LOSS, unit)]
    return column.alternatives + [m for m in _UNNAMED_COLUMN_ROLES if not unit or m.unit == unit]


def _try_alternatives(
    read: ReadTable, scope: Scope, language: Language, drafts: list[Draft]
) -> list[Draft] | None:
    """Change the one column that helps most; None if no change helps."""
    best_merit = _merit(drafts, scope.setting)
    all_fit = bool(drafts) and all(d.result is not None and fit.result_fits(d) for d in drafts)
    best: tuple[Column, Meaning] | None = None
    results = [column for column in read.columns if column.role is Role.RESULT]
    for column in read.columns:
        held = column.meaning
        for meaning in column.alternatives if all_fit else _options(column):
            if (
                meaning.role is Role.RESULT
                and results
                and column not in results
                and not column.alternatives
            ):
                continue
            column.meaning = meaning
            reread(read, language)
            trial = _drafts(read, scope)
            # A column without a name must explain most of the table, not one row by chance.
            is_convincing = held.role is not None or 2 * sum(map(fit.result_fits, trial)) > len(
                trial
            )
            if is_convincing and (merit := _merit(trial, scope.setting)) > best_merit:
                best, best_merit = (column, meaning), merit
        column.meaning = held
    if best is not None:
        best[0].meaning = best[1]
    reread(read, language)
    return _drafts(read, scope) if best else None


def _with_one_method(drafts: list[Draft], scope: Scope) -> list[Draft]:
    """A row whose limit fits no rule follows the rule of the other rows in its column."""
    fitting = {draft: fit.fitting_case(draft, scope.setting) is not None for draft in drafts}
    votes: dict[int, Counter[Method]] = {}
    for draft in drafts:
        if draft.limit is not None and fitting[draft]:
            votes.setdefault(draft.limit.column, Counter())[draft.method] += 1
    settled = []
    for draft in drafts:
        counts = votes.get(draft.limit.column) if draft.limit else None
        is_own_choice = bool(
            draft.record.tags & {"one_milliwatt", "sar_based", "mpe_based", "fcc", "ised"}
        )
        if (
            counts
            and not is_own_choice
            and draft.method is not (usual := counts.most_common(1)[0][0])
        ):
            is_outvoted = (
                usual.is_ised != draft.method.is_ised and counts[usual] > 1 == counts[draft.method]
            )
            is_comparable = (
                draft.result is None
                or draft.limit is None
                or draft.result.dimension is draft.limit.dimension
            )
            if is_comparable and (not fitting[draft] or is_outvoted):
                draft = replace(draft, method=usual)
        settled.append(draft)
    return settled


def _share_distance(drafts: list[Draft]) -> None:
    """A wrong result may happen to fit another distance than the one that its radio's rows use."""
    groups: dict[object, list[tuple[Draft, Reading]]] = {}
    for draft in drafts:
        distance = draft.first(Role.DISTANCE)
        if distance and distance.origin is Origin.SCOPE and distance.column < 0:
            judged = draft.result or draft.limit
            key = (draft.method, draft.subject.technologies, judged and judged.column)
            groups.setdefault(key, []).append((draft, distance))
    for group in groups.values():
        [(usual_cm, count)] = Counter(d.base for _, d in group).most_common(1)
        if count < 2 or count + 1 != len(group) or group[0][0].method is Method.FIELD:
            continue
        usual = next(distance for _, distance in group if distance.base == usual_cm)
        for draft, distance in group:
            if not draft.record.tags & {"body", "extremity"}:
                draft.inputs[draft.inputs.index(distance)] = usual


def _doubt_if_unexplained(drafts: list[Draft], read: ReadTable) -> None:
    """If no row follows and a column was not understood, the fault may well be ours."""
    unknown = [
        c
        for c in read.columns
        if c.cells
        and c.role is None
        and not c.tags & {"other", "channel", "band", "gain"}
        and any(cell.step < 1 for cell in c.cells)
    ]
    if unknown and not any(map(fit.result_fits, drafts)):
        for draft in drafts:
            if draft.result is not None:
                draft.result.tags |= {"doubtful"}


def _is_output_limit(draft: Draft, setting: Setting) -> bool:
    limit = draft.limit
    if limit is None or limit.dimension is not Dimension.POWER or fit.fitting_case(draft, setting):
        return False
    is_usual = round(from_base(limit.base, "dBm"), 2) in OUTPUT_LIMITS_DBM
    is_named = bool(draft.tags & {"pth", "sar_based", "mpe_based", "exclusion", "pass"})
    page = limit.source.page.number
    return (is_usual and not is_named) or setting.exposure_pages.isdisjoint((page - 1, page))
