"""A column is worked one way for all its rows: a factor is applied to all or to none."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable

from rfaudit_checks.working.amounts import Amount, Link, quotient
from rfaudit_checks.working.causes import gives_with
from rfaudit_checks.working.results import step_of
from rfaudit_checks.working.row import Row
from rfaudit_checks.working.shortfalls import Basis, Shortfall
from rfaudit_warehouse.records import AVERAGED_ROLES, Method, Origin, Role


def hold_columns_to_one_working(rows: list[Row]) -> None:
    """A row that leaves out a factor which the rest of its column applies gets a shortfall."""
    columns: dict[Hashable, list[tuple[Row, Amount]]] = defaultdict(list)
    for row in rows:
        for role, options in row.powers.factors.options.items() if _has_factors(row) else ():
            cell = options[0].figures[0]
            if row.result and cell.origin is Origin.ROW and cell.label:
                columns[row.method, row.result.label, role, cell.label].append((row, options[0]))
    for column in columns.values():
        has_own_cells = len({factor.figures[0] for _, factor in column}) > 1
        applies = {row: _applies(row, factor) for row, factor in column} if has_own_cells else {}
        for row, factor in column if True in applies.values() else ():
            if applies[row] is False and row.result:
                row.fall_short(Shortfall(Basis.FACTOR_LEFT_OUT, row.result, factor, factor.exact))


def _has_factors(row: Row) -> bool:
    """Only some radios of a SAR table are scaled by their duty cycle."""
    return row.result_holds and row.method is not Method.SAR_MEASURED


def _applies(row: Row, factor: Amount) -> bool | None:
    """None where the factor is too near to 1 for the row's figures to tell."""
    if row.worked is None or row.result is None:
        return None
    is_in_route = factor.figures[0] in row.worked.history
    change = quotient(1, factor.shown) if is_in_route else factor.shown
    link = Link(step_of(row.method, row.result), row.result, row.worked, holds=True)
    if gives_with(link, change):
        return None
    # It may be in a power that the row prints, and that need not follow from any.
    is_hidden = any(
        stage.source in row.worked.history and stage.source.role in AVERAGED_ROLES
        for stage in row.powers.stages
    )
    is_declared = factor.figures[0].role is Role.TOLERANCE and len(row.powers.stages) > 1
    return is_in_route or (None if is_hidden or is_declared else False)
