"""The cases of the engine's rules that an evaluation may be held to."""

from __future__ import annotations

from rfaudit_checks.engine import by_method, fcc_limits
from rfaudit_checks.engine.by_method import Case, in_base_unit, limit_of
from rfaudit_checks.engine.ised_issues import SAR_DISTANCE_CM, SUPERSEDED_FROM, Issue
from rfaudit_checks.working import frequencies
from rfaudit_checks.working.constants import MIN_SAR_DISTANCE_CM
from rfaudit_checks.working.printed import base_of
from rfaudit_warehouse.records import Citation, Evaluation, Figure, Identity, Method, Role, Tier
from rfaudit_warehouse.units import Dimension, dimension_of


def claimed_cases(evaluation: Evaluation, identity: Identity, limit: Figure | None) -> list[Case]:
    """What the exhibit claims first, then the stricter choices. The frequency is left at 0."""
    method = evaluation.method
    dimension, distance_cm = _dimension(evaluation, limit), _distance_cm(evaluation)
    issues = _issues(identity) if method.is_ised or method is Method.FIELD else (Issue.SIX,)
    is_fcc_only = Citation.RSS_102 not in identity.rules_cited
    return [
        Case(
            method,
            dimension,
            0.0,
            distance_cm,
            tier,
            is_extremity,
            issue,
            is_fcc_only,
            identity.is_european,
        )
        for tier in dict.fromkeys((evaluation.tier or Tier.GENERAL, Tier.GENERAL))
        for is_extremity in dict.fromkeys((evaluation.is_extremity, False))
        for issue in issues
    ]


def at_strictest_end(case: Case, band: frequencies.Band) -> Case:
    ends = [case._replace(frequency_mhz=end) for end in dict.fromkeys(band)]
    return min(ends, key=lambda end: in_base_unit(limit_of(end)) or float("inf"))


def _dimension(evaluation: Evaluation, limit: Figure | None) -> Dimension:
    if evaluation.method in by_method.DENSITY_LIMITED_METHODS:
        return Dimension.DENSITY
    judged = limit or evaluation.first(Role.RESULT)
    return dimension_of(judged.unit) if judged else Dimension.POWER


def _distance_cm(evaluation: Evaluation) -> float:
    distance = evaluation.first(Role.DISTANCE)
    if distance is None:
        is_near_body = evaluation.method in by_method.SAR_METHODS
        return MIN_SAR_DISTANCE_CM if is_near_body else fcc_limits.MOBILE_DISTANCE_CM
    if evaluation.method is Method.ISED_SAR_EXEMPT:
        return min(base_of(distance), SAR_DISTANCE_CM)
    return base_of(distance)


def _issues(identity: Identity) -> tuple[Issue, ...]:
    issues, date = by_method.issues_cited(identity.rules_cited), identity.report_date
    if len(issues) < len(Issue) or date is None:
        return issues
    # Where no issue is named, the one of the report's day comes first and Issue 4 needs its date.
    current = [
        issue for issue in issues if issue is not Issue.FOUR or date < SUPERSEDED_FROM[issue]
    ]
    return tuple(sorted(current, key=lambda issue: date >= SUPERSEDED_FROM.get(issue, date.max)))
