"""The limits that a simultaneous-transmission sum may be held to."""

from __future__ import annotations

from rfaudit_checks.engine import fcc_limits, kdb_exclusion
from rfaudit_checks.engine.simultaneous import RATIO_SUM_LIMIT
from rfaudit_checks.working import printed
from rfaudit_checks.working.constants import (
    ESTIMATED_SAR_DIVISORS,
    ONE_GRAM_SAR_LIMIT_W_KG,
    PERCENT,
    TEN_GRAM_SAR_LIMIT_W_KG,
)
from rfaudit_checks.working.row import Row
from rfaudit_checks.working.sums import WorkedSum
from rfaudit_checks.working.terms import Term
from rfaudit_warehouse.records import Method, Role
from rfaudit_warehouse.units import Dimension, dimension_of

SAR_SUM_LIMITS_W_KG = tuple(
    by_mass[mass]
    for by_mass in fcc_limits.SAR_LIMITS_W_KG.values()
    for mass in (fcc_limits.SarMass.ONE_GRAM, fcc_limits.SarMass.TEN_GRAM)
)
GENERAL_SAR_LIMITS_W_KG = (ONE_GRAM_SAR_LIMIT_W_KG, TEN_GRAM_SAR_LIMIT_W_KG)
_NEAR_BODY_DIVISORS = (
    *GENERAL_SAR_LIMITS_W_KG,
    kdb_exclusion.ONE_GRAM_THRESHOLD,
    *ESTIMATED_SAR_DIVISORS,
)


def is_sar_divisor(value: float, total: WorkedSum) -> bool:
    """A SAR limit, threshold or divisor, in a sum whose terms may be SAR values."""
    return value in _NEAR_BODY_DIVISORS and _may_be_near_body(total)


def _may_be_near_body(total: WorkedSum) -> bool:
    if not all(term.rows for term in total.terms):
        return True
    return any(
        row.method is Method.KDB_SAR_EXCLUSION or row.evaluation.first(Role.ESTIMATED_SAR)
        for row in total.rows
    )


def corrected_limit(total: WorkedSum) -> float | None:
    """None unless the printed limit is wrong."""
    limit = total.stated.limit
    if limit is None:
        return None
    value, dimension = printed.base_of(limit), dimension_of(limit.unit)
    if dimension is Dimension.SAR:
        return None if value in SAR_SUM_LIMITS_W_KG else ONE_GRAM_SAR_LIMIT_W_KG
    if dimension is not Dimension.RATIO or is_sar_divisor(value, total):
        return None
    return None if value in (RATIO_SUM_LIMIT, PERCENT, *_limits_of_rows(total)) else RATIO_SUM_LIMIT


def _limits_of_rows(total: WorkedSum) -> list[float]:
    """A sum of results as they are printed may be held to the limit of their rows."""
    rows = [row for term in total.terms for row in term.rows if _may_be_result(term, row)]
    return [limit.value for row in rows for limit in row.evaluation.all(Role.LIMIT)]


def _may_be_result(term: Term, row: Row) -> bool:
    if term.printed is None:
        return True
    if row.result is None or term.printed.divisor:
        return False
    return row.result.value == term.printed.value.value
