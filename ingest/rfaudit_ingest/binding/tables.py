"""Binds the rows of each table, and holds them to one reading of its columns."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Hashable
from itertools import chain
from typing import NamedTuple

from rfaudit_ingest.binding.binder import Binder
from rfaudit_ingest.binding.calculation import LIMIT_POINTS, RESULT_POINTS, Calculation
from rfaudit_ingest.binding.figures import agree
from rfaudit_ingest.binding.quotes import attach_quote, quoted_calculation
from rfaudit_ingest.binding.rows import results_of_row
from rfaudit_ingest.binding.sum_terms import is_total_row
from rfaudit_ingest.candidates.columns import Column, columns_of, has_role
from rfaudit_ingest.candidates.document import ReadTable, reread
from rfaudit_ingest.candidates.model import POWER_ROLES, Candidate, Statement
from rfaudit_ingest.candidates.roles import Meaning
from rfaudit_ingest.text.concepts import BODY_PARTS, EXEMPTION_TESTS, REGULATORS, Concept
from rfaudit_ingest.text.language import Language
from rfaudit_warehouse.records import Binding, Method, Origin, Role
from rfaudit_warehouse.units import Dimension

MAX_ROUNDS = 3
# A column's meaning is weighed on this many rows.
TRIAL_ROWS = 12
MIN_AGREEING_ROWS = 2
# An abridged row prints at least this many inputs fewer than the full one.
MIN_INPUTS_LEFT_OUT = 2

# A column under unknown words may turn out to be the result, but never a factor that lowers it.
_UNNAMED_RESULTS = (Meaning(Role.RESULT, ""), Meaning(Role.RESULT, "mW/cm2"))


def bind_tables(tables: list[ReadTable], binder: Binder, language: Language) -> list[Calculation]:
    """Adds the rows with a result to the binder's own. Gives those that print only a limit."""
    found = [each for table in tables for each in _bind_table(table, binder, language)]
    # Rows with their own power first, so that a summary table is seen to repeat them.
    found.sort(key=lambda each: (not each.statement.has(POWER_ROLES), -_own_input_count(each)))
    by_input_count: dict[int, list[Calculation]] = defaultdict(list)
    bare_limits = []
    for each in found:
        if each.result is None or not each.statement.all(Role.RESULT, *POWER_ROLES):
            bare_limits.append(each)
        elif repeated := _repeated_row(each, by_input_count):
            attach_quote(repeated, each)
        elif each.result.dimension is not Dimension.RATIO or each.all(*POWER_ROLES):
            by_input_count[_own_input_count(each)].append(each)
            binder.calculations.append(each)
    return bare_limits


def _bind_table(table: ReadTable, binder: Binder, language: Language) -> list[Calculation]:
    tags = table.context.tags
    is_foreign = Concept.FOREIGN in tags and not tags & REGULATORS
    has_outcome = any(column.role in (Role.RESULT, Role.LIMIT) for column in table.columns)
    if is_foreign or not has_outcome or all(map(_is_only_sum, table.statements)):
        return []
    _choose_meanings(table, binder, language)
    rows = _with_one_method(_bind_rows(table.statements, binder), binder)
    _share_distance(rows)
    return rows


def _bind_rows(rows: list[Statement], binder: Binder) -> list[Calculation]:
    rows = [row for row in rows if not is_total_row(row) and not _is_limit_row(row)]
    return [
        bound
        for row in rows
        for bare in results_of_row(row, binder.claims)
        if (bound := binder.bind(bare))
    ]


def _is_limit_row(row: Statement) -> bool:
    """Under the results, a row named "limit" holds what they are compared with."""
    return row.tags == {Concept.LIMIT} and not row.has(POWER_ROLES)


def _is_only_sum(row: Statement) -> bool:
    is_evaluation = row.has(POWER_ROLES) or len(row.all(Role.RESULT)) == 1
    return bool(row.all(Role.SUM_TOTAL)) and not is_evaluation


def _choose_meanings(table: ReadTable, binder: Binder, language: Language) -> None:
    """Where a header leaves a choice, takes the meaning under which most rows hold."""
    trials = [(column, meaning) for column in table.columns for meaning in _meanings(column, table)]
    for _ in range(MAX_ROUNDS if trials else 0):
        first = best_merit = _merit(table, binder)
        best = None
        for column, meaning in trials:
            held = column.meaning
            if meaning == held or (first.all_hold and held.role is None):
                continue
            column.meaning = meaning
            reread(table, language, TRIAL_ROWS)
            merit = _merit(table, binder)
            # A new role must explain most rows: not one by chance, nor by losing its results.
            if merit[:2] > best_merit[:2] and (held.role is meaning.role or merit.most_follow):
                best, best_merit = (column, meaning), merit
            column.meaning = held
        if best is not None:
            best[0].meaning, best[0].binding = best[1], Binding.ARITHMETIC
        reread(table, language)
        if best is None:
            break


def _meanings(column: Column, table: ReadTable) -> list[Meaning]:
    if (
        column.role is not None
        or not column.cells
        or column.has(Concept.OTHER, Concept.CHANNEL, Concept.BAND)
    ):
        return column.alternatives
    has_outcome = has_role(table.columns, Role.RESULT) or columns_of(
        table.columns, Role.LIMIT, Dimension.POWER
    )
    lacks_result = not has_outcome and any(cell.step < 1 for cell in column.cells)
    return [*column.alternatives, *(_UNNAMED_RESULTS if lacks_result and not column.unit else ())]


class _Merit(NamedTuple):
    points: int
    links_held: int
    all_hold: bool
    most_follow: bool


def _merit(table: ReadTable, binder: Binder) -> _Merit:
    rows = [row for row in _bind_rows(table.statements[:TRIAL_ROWS], binder) if row.result]
    merits = [binder.evaluator.merit(row, with_derived=True) for row in rows]
    points = 0
    for row, merit in zip(rows, merits, strict=True):
        points += RESULT_POINTS // 2 + LIMIT_POINTS * (row.limit is not None) + merit - (merit < 0)
        if row.limit is not None and row.limit.dimension is Dimension.POWER:
            # A power that is merely compared always follows, so only its limit speaks for it.
            points -= merit < 0 or row.anchor.base > row.limit.base
    held = sum(
        link.holds for row in rows for link in binder.evaluator.row(row, with_derived=True).links
    )
    following = sum(merit > -RESULT_POINTS for merit in merits)
    return _Merit(points, held, bool(rows) and not any(merits), 2 * following > len(rows))


def _with_one_method(rows: list[Calculation], binder: Binder) -> list[Calculation]:
    """A row whose limit fits no rule follows the rule of the other rows in its column."""
    if len({row.method for row in rows}) <= 1:
        return rows
    fitting = {row for row in rows if binder.evaluator.limit_case(row)}
    votes: dict[int, Counter[Method]] = defaultdict(Counter)
    for row in rows:
        if row.limit is not None and row in fitting:
            votes[row.limit.column][row.method] += 1
    for row in rows:
        column = votes.get(row.limit.column) if row.limit else None
        names_own_rule = row.statement.tags & (EXEMPTION_TESTS | REGULATORS)
        if column and not names_own_rule and row.has_limit_in(row.anchor.dimension):
            [(usual, count)] = column.most_common(1)
            # One row alone may fit the other regulator's rule by chance.
            is_alone = column[row.method] == 1 and count >= MIN_AGREEING_ROWS
            if row not in fitting or (is_alone and not usual.has_regulator_of(row.method)):
                row.method = usual
    return rows


def _share_distance(rows: list[Calculation]) -> None:
    """A wrong result may happen to fit another distance than the one that its radio's rows use."""
    groups: dict[Hashable, list[tuple[Calculation, Candidate]]] = defaultdict(list)
    for row in rows:
        distance = row.first(Role.DISTANCE)
        is_from_text = distance and distance.origin is Origin.SCOPE and distance.column < 0
        if (
            distance
            and is_from_text
            and row.method is not Method.FIELD
            and not row.statement.tags & BODY_PARTS
        ):
            groups[row.method, row.subject.technologies, row.anchor.column].append((row, distance))
    for group in groups.values():
        [(usual_cm, count)] = Counter(distance.base for _, distance in group).most_common(1)
        if count >= MIN_AGREEING_ROWS and count == len(group) - 1:
            usual = next(distance for _, distance in group if distance.base == usual_cm)
            for row, distance in group:
                row.inputs[row.inputs.index(distance)] = usual


def _repeated_row(
    row: Calculation, by_input_count: dict[int, list[Calculation]]
) -> Calculation | None:
    """The row of another table that has the same result, or else the only one of the same name."""
    statement, modes = row.statement, row.subject.modes

    def in_other_tables(least_inputs: int) -> list[Calculation]:
        rows = (rows for count, rows in by_input_count.items() if count >= least_inputs)
        return [
            each
            for each in chain.from_iterable(rows)
            if each.statement.table is not statement.table
        ]

    longer = in_other_tables(_own_input_count(row) + MIN_INPUTS_LEFT_OUT)
    fuller = [other for other in longer if _is_abridged(row, other)]
    is_summary = (
        not statement.has(POWER_ROLES)
        or Concept.SUM in statement.context.tags
        or statement.has([Role.SUM_TOTAL])
    )
    same_name = [other for other in fuller if modes and other.subject.modes == modes]
    by_name = same_name[0] if len(same_name) == 1 else None
    return (
        quoted_calculation(row, in_other_tables(0) if is_summary else fuller, has_own_power=False)
        or by_name
    )


def _is_abridged(row: Calculation, full: Calculation) -> bool:
    """A row with the same limit, on the same channel if it names one."""
    if row.method is not full.method or not row.subject.modes <= full.subject.modes:
        return False
    is_same_channel = agree(row.first(Role.FREQUENCY), full.first(Role.FREQUENCY))
    return agree(row.limit, full.limit) and (
        is_same_channel or not row.statement.all(Role.FREQUENCY)
    )


def _own_input_count(row: Calculation) -> int:
    return sum(candidate.origin is Origin.ROW for candidate in row.inputs)
