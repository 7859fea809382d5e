"""The engine's limit for an evaluation, and whether the printed one is a right way to give it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum, auto

from rfaudit_checks.engine import by_method, fcc_legacy, fcc_limits, kdb_exclusion
from rfaudit_checks.engine.answer import Limit
from rfaudit_checks.engine.by_method import Case, accepted_limits, in_base_unit, limit_of
from rfaudit_checks.engine.interval import Interval
from rfaudit_checks.engine.ised_issues import SAR_DISTANCE_CM, SUPERSEDED_FROM, Issue
from rfaudit_checks.working import frequencies
from rfaudit_checks.working.printed import SLACK, base_of
from rfaudit_warehouse.records import Citation, Evaluation, Figure, Identity, Method, Role, Tier
from rfaudit_warehouse.units import Dimension, dimension_of, is_logarithmic, to_base

# Stand-ins for each range in which a rule is flat, where an exhibit gives no frequency.
FLAT_RANGE_MHZ = (2450.0, 100.0, 0.125)
MIN_ROUNDED_WHOLE_LIMIT = 2
_OTHER_REGULATOR = {
    Method.FCC_MPE: (Method.ISED_MPE,),
    Method.FCC_MIN_DISTANCE: (Method.ISED_MPE,),
    Method.ISED_MPE: (Method.FCC_MPE,),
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


@dataclass(frozen=True, slots=True)
class Ruling:
    figure: Figure | None
    fit: Fit
    case: Case | None  # None without a frequency
    limit: Limit | None

    @property
    def value(self) -> float | None:
        """The engine's limit, in the base unit."""
        return in_base_unit(self.limit) if self.limit else None


def rule_on(evaluation: Evaluation, identity: Identity, figure: Figure | None) -> Ruling:
    """`figure` is a limit as printed, or None where the exhibit prints none."""
    band = frequencies.stated_band(evaluation)
    cases = list(_claimed_cases(evaluation, identity, figure))
    if band is None:
        return _rule_without_frequency(figure, cases)
    strictest = [_strictest(case, band) for case in cases]
    if figure is None:
        return Ruling(None, Fit.RIGHT, strictest[0], limit_of(strictest[0]))
    if (legacy := _legacy_limit(strictest[0])) and _gives(figure, in_base_unit(legacy)):
        return Ruling(figure, Fit.RIGHT, strictest[0], legacy)
    for case in strictest:
        if _is_accepted(figure, case, evaluation):
            # A stricter limit than the one claimed is no fault, and the claimed one governs.
            governing = strictest[0]._replace(issue=case.issue)
            return Ruling(figure, Fit.RIGHT, governing, limit_of(governing))
    fit, case = _diagnose(figure, strictest, evaluation)
    return Ruling(figure, fit, case, limit_of(case))


def _claimed_cases(
    evaluation: Evaluation, identity: Identity, figure: Figure | None
) -> Iterator[Case]:
    """What the exhibit claims first, then the stricter choices. The frequency is left at 0."""
    method = evaluation.method
    judged = figure or evaluation.first(Role.RESULT)
    dimension = dimension_of(judged.unit) if judged else Dimension.POWER
    if method in by_method.DENSITY_LIMITED_METHODS:
        dimension = Dimension.DENSITY
    distance = evaluation.first(Role.DISTANCE)
    usual_cm = 0.5 if method in by_method.SAR_METHODS else fcc_limits.MOBILE_DISTANCE_CM
    distance_cm = base_of(distance) if distance else usual_cm
    if method is Method.ISED_SAR_EXEMPT:
        distance_cm = min(distance_cm, SAR_DISTANCE_CM)
    for tier in dict.fromkeys((evaluation.tier or Tier.GENERAL, Tier.GENERAL)):
        for is_extremity in dict.fromkeys((evaluation.is_extremity, False)):
            for issue in (
                _issues(identity) if method.is_ised or method is Method.FIELD else (Issue.SIX,)
            ):
                yield Case(
                    method,
                    dimension,
                    0.0,
                    distance_cm,
                    tier,
                    is_extremity,
                    issue,
                    Citation.RSS_102 not in identity.rules_cited,
                )


def _issues(identity: Identity) -> tuple[Issue, ...]:
    issues, date = by_method.issues_cited(identity.rules_cited), identity.report_date
    if len(issues) < len(Issue) or date is None:
        return issues
    # Where no issue is named, the one of the report's day comes first and Issue 4 needs its date.
    current = [
        issue for issue in issues if issue is not Issue.FOUR or date < SUPERSEDED_FROM[issue]
    ]
    return tuple(sorted(current, key=lambda issue: date >= SUPERSEDED_FROM.get(issue, date.max)))


def _strictest(case: Case, band: frequencies.Band) -> Case:
    ends = [case._replace(frequency_mhz=end) for end in dict.fromkeys(band)]
    return min(ends, key=lambda end: in_base_unit(limit_of(end)) or float("inf"))


def _legacy_limit(case: Case) -> Limit | None:
    if case.method not in (Method.FCC_EXEMPT_MPE, Method.FCC_EXEMPT_SAR):
        return None
    return fcc_legacy.mobile_erp_threshold_w(case.frequency_mhz, case.distance_cm)


def _span_of(figure: Figure) -> Interval:
    """The true values that a lab may print so: cut short by a digit, or rounded up by half."""
    value, step = figure.value, figure.step
    is_whole = step >= 1 or (figure.value.is_integer() and step >= 0.1)
    is_power = dimension_of(figure.unit) is Dimension.POWER
    if is_whole and not is_logarithmic(figure.unit) and not (is_power and figure.unit == "mW"):
        is_rounded = value >= MIN_ROUNDED_WHOLE_LIMIT and figure.unit not in ("", "mW/cm2")
        step = step if is_rounded else min(step, 0.1) / 2
    return Interval(
        to_base(value - step / 2, figure.unit), to_base(value + 0.999 * step, figure.unit)
    )


def _gives(figure: Figure, *values: float | None) -> bool:
    known = [value for value in values if value is not None]
    return bool(known) and Interval.spanning(*known).widen(SLACK).overlaps(_span_of(figure))


def _is_accepted(figure: Figure, case: Case, evaluation: Evaluation) -> bool:
    band = frequencies.possible_band(evaluation) or (case.frequency_mhz, case.frequency_mhz)
    low, high = (accepted_limits(case._replace(frequency_mhz=end)) for end in band)
    own = accepted_limits(case)
    if any(_gives(figure, value) for value in (*own, *low, *high)):
        return True
    if len(low) == len(high) and any(_gives(figure, *ends) for ends in zip(low, high, strict=True)):
        return True
    if case.dimension is Dimension.RATIO:
        # Whether the formula applies is another check's matter.
        gram = (
            kdb_exclusion.TEN_GRAM_THRESHOLD
            if case.is_extremity
            else kdb_exclusion.ONE_GRAM_THRESHOLD
        )
        return figure.value == gram
    at_edges = (
        value
        for edge in frequencies.edges_near(evaluation, band)
        for value in accepted_limits(case._replace(frequency_mhz=edge))
    )
    return any(own and value < own[0] and _gives(figure, value) for value in at_edges)


def _diagnose(figure: Figure, cases: list[Case], evaluation: Evaluation) -> tuple[Fit, Case]:
    claimed = cases[0]
    if limit_of(claimed).value is None:
        return Fit.UNKNOWN, claimed
    for case in cases:
        if any(
            abs(cell - base_of(figure)) < SLACK * cell for cell in by_method.table_cells_mw(case)
        ):
            return Fit.TABLE_CELL, claimed._replace(issue=case.issue)
    occupational = claimed._replace(tier=Tier.OCCUPATIONAL)
    if _is_accepted(figure, occupational, evaluation):
        return (
            (Fit.UNCLAIMED_TIER, occupational)
            if evaluation.tier is None
            else (Fit.WRONG_TIER, claimed)
        )
    if _is_accepted(figure, claimed._replace(is_extremity=True), evaluation):
        return Fit.WRONG_TIER, claimed
    scales = (10, 0.1) if claimed.dimension is Dimension.DENSITY else (1000, 0.001)
    if figure.unit and any(
        _gives(figure, value * scale) for value in accepted_limits(claimed) for scale in scales
    ):
        return Fit.WRONG_UNIT, claimed
    for method in _OTHER_REGULATOR.get(claimed.method, ()):
        if _is_accepted(figure, claimed._replace(method=method, issue=Issue.FIVE), evaluation):
            return Fit.WRONG_REGULATOR, claimed
    for issue in Issue if claimed.method.is_ised else ():
        other = claimed._replace(issue=issue)
        if _is_accepted(figure, other, evaluation) or base_of(figure) in by_method.table_cells_mw(
            other
        ):
            return Fit.WRONG_ISSUE, claimed
    return Fit.WRONG, claimed


def _rule_without_frequency(figure: Figure | None, cases: list[Case]) -> Ruling:
    """A limit that the rule sets for a whole range is taken on trust."""
    tiers = [*cases, cases[0]._replace(tier=Tier.OCCUPATIONAL)]
    for case in (case._replace(frequency_mhz=f) for f in FLAT_RANGE_MHZ for case in tiers):
        limit = limit_of(case)
        is_flat = (
            limit.value == limit_of(case._replace(frequency_mhz=1.1 * case.frequency_mhz)).value
        )
        if not is_flat or limit.value is None:
            continue
        if figure is None and case.method in (Method.FCC_EXEMPT_1MW, Method.FIELD):
            return Ruling(None, Fit.RIGHT, None, limit)
        if figure and any(_gives(figure, value) for value in accepted_limits(case)):
            return Ruling(figure, Fit.RIGHT, None, limit)
    return Ruling(figure, Fit.UNKNOWN, None, None)
