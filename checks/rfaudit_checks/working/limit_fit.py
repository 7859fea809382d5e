"""Whether a printed limit is a right way to give the rule, and if not, what went wrong."""

from __future__ import annotations

from enum import Enum, auto

from rfaudit_checks.engine import by_method, far_field, kdb_exclusion
from rfaudit_checks.engine.by_method import Case, accepted_limits, limit_of
from rfaudit_checks.engine.interval import Interval
from rfaudit_checks.engine.ised_issues import Issue
from rfaudit_checks.working import frequencies
from rfaudit_checks.working.printed import (
    LINEAR_RESULT_DIGITS,
    ONE_DECIMAL_STEP,
    SLACK,
    Number,
    base_of,
)
from rfaudit_warehouse.records import Evaluation, Figure, Method, Tier
from rfaudit_warehouse.units import MW_PER_W, Dimension, is_logarithmic, to_base

MIN_ROUNDED_WHOLE_LIMIT = 2
_DENSITY_UNIT_SLIPS = (far_field.W_M2_PER_MW_CM2, 1 / far_field.W_M2_PER_MW_CM2)
_POWER_UNIT_SLIPS = (MW_PER_W, 1 / MW_PER_W)
_OTHER_REGULATOR = {
    Method.FCC_MPE: (Method.ISED_MPE,),
    Method.FCC_MIN_DISTANCE: (Method.ISED_MPE,),
    Method.ISED_MPE: (Method.FCC_MPE,),
    Method.EU_DENSITY: (Method.FCC_MPE,),
    Method.ISED_MIN_DISTANCE: (Method.FCC_MPE,),
    Method.ISED_SAR_EXEMPT: (Method.FCC_EXEMPT_SAR, Method.KDB_SAR_EXCLUSION),
    Method.ISED_EIRP_EXEMPT: (Method.FCC_EXEMPT_SAR, Method.FCC_EXEMPT_MPE),
    Method.FCC_EXEMPT_SAR: (Method.ISED_SAR_EXEMPT, Method.ISED_EIRP_EXEMPT),
}


class Fit(Enum):
    """How a printed limit stands to the rule."""

    RIGHT = auto()
    TABLE_CELL = auto()
    UNCLAIMED_TIER = auto()  # the occupational limit, in an exhibit that names no tier
    UNKNOWN = auto()  # the engine has no limit to hold it to
    WRONG = auto()
    WRONG_TIER = auto()
    WRONG_UNIT = auto()
    WRONG_REGULATOR = auto()
    WRONG_ISSUE = auto()

    @property
    def is_wrong(self) -> bool:
        return self.name.startswith("WRONG")


def gives(figure: Number, *values: float | None) -> bool:
    known = [value for value in values if value is not None]
    return bool(known) and Interval.spanning(*known).widen(SLACK).overlaps(_span_of(figure))


def _span_of(figure: Number) -> Interval:
    """The true values that a lab may print so: cut short by a digit, or rounded up by half."""
    step = figure.step
    if _is_exact_whole(figure):
        step = min(step, ONE_DECIMAL_STEP) / 2
    low, high = figure.value - step / 2, figure.value + LINEAR_RESULT_DIGITS * step
    return Interval(to_base(low, figure.unit), to_base(high, figure.unit))


def _is_exact_whole(figure: Number) -> bool:
    """A limit of 1 mW/cm² or 3.0 is meant as it stands; one of 5 W/m² or 3 mW may be rounded."""
    is_whole = figure.step >= 1 or (figure.value.is_integer() and figure.step >= ONE_DECIMAL_STEP)
    if not is_whole or is_logarithmic(figure.unit) or figure.unit == "mW":
        return False
    is_rounded = figure.value >= MIN_ROUNDED_WHOLE_LIMIT and figure.unit not in ("", "mW/cm2")
    return not is_rounded


def is_accepted(figure: Figure, case: Case, evaluation: Evaluation) -> bool:
    band = frequencies.possible_band(evaluation) or (case.frequency_mhz, case.frequency_mhz)
    if _is_limit_in_band(figure, case, band):
        return True
    if case.dimension is Dimension.RATIO:
        # Whether the formula applies is another check's matter.
        if case.is_extremity:
            return figure.value == kdb_exclusion.TEN_GRAM_THRESHOLD
        return figure.value == kdb_exclusion.ONE_GRAM_THRESHOLD
    return _is_stricter_limit_at(figure, case, frequencies.edges_near(evaluation, band))


def _is_limit_in_band(figure: Figure, case: Case, band: frequencies.Band) -> bool:
    low, high = (accepted_limits(case._replace(frequency_mhz=end)) for end in band)
    if any(gives(figure, value) for value in (*accepted_limits(case), *low, *high)):
        return True
    return len(low) == len(high) and any(
        gives(figure, *ends) for ends in zip(low, high, strict=True)
    )


def _is_stricter_limit_at(figure: Figure, case: Case, edges_mhz: list[float]) -> bool:
    own = accepted_limits(case)
    return bool(own) and any(
        value < own[0] and gives(figure, value)
        for edge_mhz in edges_mhz
        for value in accepted_limits(case._replace(frequency_mhz=edge_mhz))
    )


def diagnose(figure: Figure, cases: list[Case], evaluation: Evaluation) -> tuple[Fit, Case]:
    """For a limit that none of `cases` accepts: how it fits, and the case that governs."""
    claimed = cases[0]
    if limit_of(claimed).value is None:
        return Fit.UNKNOWN, claimed
    for case in cases:
        if is_table_cell(figure, case):
            return Fit.TABLE_CELL, claimed._replace(issue=case.issue)
    occupational = claimed._replace(tier=Tier.OCCUPATIONAL)
    if not is_accepted(figure, occupational, evaluation):
        return _kind_of_error(figure, claimed, evaluation), claimed
    if evaluation.tier is None:
        return Fit.UNCLAIMED_TIER, occupational
    return Fit.WRONG_TIER, claimed


def is_table_cell(figure: Figure, case: Case) -> bool:
    cells_mw = by_method.table_cells_mw(case)
    return any(abs(cell - base_of(figure)) < SLACK * cell for cell in cells_mw)


def _kind_of_error(figure: Figure, claimed: Case, evaluation: Evaluation) -> Fit:
    if is_accepted(figure, claimed._replace(is_extremity=True), evaluation):
        return Fit.WRONG_TIER
    if figure.unit and _is_in_other_unit(figure, claimed):
        return Fit.WRONG_UNIT
    for method in _OTHER_REGULATOR.get(claimed.method, ()):
        if is_accepted(figure, claimed._replace(method=method, issue=Issue.FIVE), evaluation):
            return Fit.WRONG_REGULATOR
    if claimed.method.is_ised and _is_of_any_issue(figure, claimed, evaluation):
        return Fit.WRONG_ISSUE
    return Fit.WRONG


def _is_in_other_unit(figure: Figure, case: Case) -> bool:
    scales = _DENSITY_UNIT_SLIPS if case.dimension is Dimension.DENSITY else _POWER_UNIT_SLIPS
    return any(gives(figure, value * scale) for value in accepted_limits(case) for scale in scales)


def _is_of_any_issue(figure: Figure, claimed: Case, evaluation: Evaluation) -> bool:
    cases = (claimed._replace(issue=issue) for issue in Issue)
    return any(
        is_accepted(figure, case, evaluation) or base_of(figure) in by_method.table_cells_mw(case)
        for case in cases
    )
