"""The engine's limit for an evaluation, and how the printed one stands to it."""

from __future__ import annotations

from dataclasses import dataclass, replace

from rfaudit_checks.engine import by_method, fcc_legacy, ised_limits
from rfaudit_checks.engine.answer import Limit
from rfaudit_checks.engine.by_method import Case, accepted_limits, in_base_unit, limit_of
from rfaudit_checks.engine.ised_issues import LOCAL_LIMITS_FROM
from rfaudit_checks.working import frequencies
from rfaudit_checks.working.cases import at_strictest_end, claimed_cases
from rfaudit_checks.working.limit_fit import Fit, diagnose, gives, is_accepted, is_table_cell
from rfaudit_warehouse.records import Evaluation, Figure, Identity, Method, Role, Tier

# Stand-ins for each range in which a rule is flat, where an exhibit gives no frequency.
FLAT_RANGE_MHZ = (2450.0, 100.0, 0.125)
FLATNESS_PROBE_FACTOR = 1.1


@dataclass(frozen=True, slots=True)
class LimitCheck:
    figure: Figure | None
    fit: Fit
    case: Case | None  # None without a frequency
    limit: Limit | None

    @property
    def value(self) -> float | None:
        """The engine's limit, in the base unit."""
        return in_base_unit(self.limit) if self.limit else None


def check_limit(evaluation: Evaluation, identity: Identity, figure: Figure | None) -> LimitCheck:
    """`figure` is a limit as printed, or None where the exhibit prints none."""
    band = frequencies.stated_band(evaluation)
    cases = claimed_cases(evaluation, identity, figure)
    if band is None:
        return _check_without_frequency(figure, cases)
    strictest = [at_strictest_end(case, band) for case in cases]
    if figure is None:
        return LimitCheck(None, Fit.RIGHT, strictest[0], limit_of(strictest[0]))
    if (legacy := _legacy_limit(strictest[0])) and gives(figure, in_base_unit(legacy)):
        return LimitCheck(figure, Fit.RIGHT, strictest[0], legacy)
    for case in strictest:
        if local := _local_limit(figure, case, band, identity):
            return LimitCheck(figure, Fit.RIGHT, case, local)
        if is_accepted(figure, case, evaluation):
            # A stricter limit than the one claimed is no fault, and the claimed one governs.
            governing = strictest[0]._replace(issue=case.issue)
            return LimitCheck(figure, Fit.RIGHT, governing, limit_of(governing))
    fit, case = diagnose(figure, strictest, evaluation)
    return LimitCheck(figure, fit, case, limit_of(case))


def case_of_limit(evaluation: Evaluation, identity: Identity) -> Case | None:
    """The tier, body part and issue, claimed or not, under which the printed limit is right."""
    figure, band = evaluation.first(Role.LIMIT), frequencies.stated_band(evaluation)
    if figure is None or band is None:
        return None
    is_near_body = evaluation.method in by_method.LIMB_METHODS
    laxest = replace(evaluation, tier=Tier.OCCUPATIONAL, is_extremity=is_near_body)
    cases = claimed_cases(laxest, identity, figure)
    for case in sorted(cases, key=lambda case: (case.tier is Tier.OCCUPATIONAL, case.is_extremity)):
        case = at_strictest_end(case, band)
        if is_accepted(figure, case, evaluation) or is_table_cell(figure, case):
            return case
    return None


def _legacy_limit(case: Case) -> Limit | None:
    if case.method not in (Method.FCC_EXEMPT_MPE, Method.FCC_EXEMPT_SAR):
        return None
    return fcc_legacy.mobile_erp_threshold_w(case.frequency_mhz, case.distance_cm)


def _local_limit(
    figure: Figure, case: Case, band: frequencies.Band, identity: Identity
) -> Limit | None:
    """ISED's localised limit at the strictest end of the band, if the figure is that limit."""
    is_in_force = identity.report_date is None or identity.report_date >= LOCAL_LIMITS_FROM
    applies = ised_limits.has_local_density_limit(band[0], case.distance_cm, case.issue)
    if case.method is not Method.ISED_MPE or not (is_in_force and applies):
        return None
    ends = [ised_limits.local_density_limit_w_m2(end_mhz, case.tier) for end_mhz in band]
    return ends[1] if any(gives(figure, in_base_unit(end)) for end in ends) else None


def _check_without_frequency(figure: Figure | None, cases: list[Case]) -> LimitCheck:
    """A limit that the rule sets for a whole range is taken on trust."""
    tiers = [*cases, cases[0]._replace(tier=Tier.OCCUPATIONAL)]
    stand_ins = (case._replace(frequency_mhz=mhz) for mhz in FLAT_RANGE_MHZ for case in tiers)
    for case in filter(_has_flat_limit, stand_ins):
        if figure is None and case.method in (
            Method.FCC_EXEMPT_1MW,
            Method.FIELD,
            Method.SAR_MEASURED,
        ):
            return LimitCheck(None, Fit.RIGHT, None, limit_of(case))
        if figure and any(gives(figure, value) for value in accepted_limits(case)):
            return LimitCheck(figure, Fit.RIGHT, None, limit_of(case))
    return LimitCheck(figure, Fit.UNKNOWN, None, None)


def _has_flat_limit(case: Case) -> bool:
    higher = case._replace(frequency_mhz=FLATNESS_PROBE_FACTOR * case.frequency_mhz)
    value = limit_of(case).value
    return value is not None and value == limit_of(higher).value
