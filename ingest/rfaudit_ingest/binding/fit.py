"""A rough recomputation, used only to choose where the labels leave a choice.

It decides which printed figure belongs to an evaluation. It never decides that one is right.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import product

from rfaudit_checks.engine import by_method, kdb_exclusion
from rfaudit_checks.engine.by_method import Case
from rfaudit_checks.engine.fcc_limits import MOBILE_DISTANCE_CM
from rfaudit_checks.engine.power import DIPOLE_GAIN
from rfaudit_ingest.binding.agreement import (
    SLACK,
    WHOLE_DIGIT,
    Range,
    has_decimals,
    meets,
    range_of,
)
from rfaudit_ingest.binding.draft import Draft
from rfaudit_ingest.binding.kinds import CLOSEST_CM, FACTOR_ROLES, GAIN_ROLES
from rfaudit_ingest.binding.setting import Setting
from rfaudit_ingest.candidates.model import CONDUCTED_ROLES, POWER_ROLES, Candidate
from rfaudit_ingest.text.concepts import Concept, Cue
from rfaudit_warehouse.records import Method, Role, Tier
from rfaudit_warehouse.units import MM_PER_CM, MW_PER_W, Dimension

LIMIT_SLACK = SLACK / 3
NOMINAL_BAND_SLACK = 0.05
DEFAULT_TEST_DISTANCE_CM = 300.0
FALLBACK_LIMIT_MW_CM2 = 1.0
MAX_FACTORS = 5
CM_PER_M = 100
ISOTROPIC_FIELD_OHM = 30  # EIRP = (E d)² / 30

RESULT_POINTS = 2
LIMIT_POINTS = 1

METHODS_WITH_GAIN = by_method.DENSITY_METHODS | by_method.DISTANCE_METHODS
_METHODS_WITH_ERP = (Method.FCC_EXEMPT_SAR, Method.FCC_EXEMPT_MPE)


def score(draft: Draft, setting: Setting) -> int:
    """A result that follows counts for more than a limit that is right."""
    return RESULT_POINTS * result_fits(draft) + LIMIT_POINTS * limit_fits(draft, setting)


def result_fits(draft: Draft) -> bool:
    """Whether one of the draft's powers gives its result, or there is nothing to recompute."""
    if draft.result is None or draft.method is Method.FIELD:
        return True
    powers = draft.all(*POWER_ROLES)
    if not powers:
        return draft.result.dimension is Dimension.POWER
    needed_mw = _needed_power_mw(draft, draft.result)
    if needed_mw is None:
        return False
    return any(_amounts_to(draft, power, needed_mw) for power in reversed(powers))


def has_fitting_result(draft: Draft) -> bool:
    return draft.result is not None and result_fits(draft)


def follows_from(draft: Draft, power: Candidate, earlier: Candidate) -> bool:
    low, high = range_of(power, WHOLE_DIGIT)
    is_radiated = power.role not in CONDUCTED_ROLES
    scale = DIPOLE_GAIN if power.role is Role.ERP and earlier.role is not Role.ERP else 1.0
    wanted = (low * scale, high * scale)
    return any(meets(level, wanted) for level in _levels_mw(draft, earlier, is_radiated))


def unexplained_steps(draft: Draft) -> int:
    """How many of the draft's powers follow from none before them."""
    powers = draft.all(*POWER_ROLES)
    return sum(
        not any(follows_from(draft, power, earlier) for earlier in powers[:index])
        for index, power in enumerate(powers)
        if index
    )


def factor_of(candidate: Candidate) -> float:
    """What a tolerance, duty cycle or loss multiplies the power by."""
    value = candidate.base
    if candidate.role is Role.TOLERANCE and candidate.unit == "%":
        return 1 + value
    if candidate.role is Role.LOSS or (candidate.role is Role.DUTY_CYCLE and value > 1):
        return min(value, 1 / value) if value > 0 else 1.0
    return value


def limit_fits(draft: Draft, setting: Setting) -> bool:
    return fitting_case(draft, setting) is not None


def fitting_case(draft: Draft, setting: Setting) -> Case | None:
    """The tier, body part and issue under which the engine gives the printed limit."""
    if draft.limit is None:
        return None
    printed = _limit_range(draft.limit)
    frequency = draft.first(Role.FREQUENCY)
    slack = NOMINAL_BAND_SLACK if frequency and Cue.NOMINAL in frequency.tags else LIMIT_SLACK
    for case in cases_of(draft, setting, draft.limit.dimension):
        values = by_method.accepted_limits(case) + by_method.table_cells_mw(case)
        if any(meets(printed, (value, value), slack) for value in values):
            return case
    return None


def cases_of(draft: Draft, setting: Setting, dimension: Dimension) -> Iterator[Case]:
    """Every case of the draft's method that the exhibit may mean, the most usual first."""
    method = draft.method
    distance = draft.first(Role.DISTANCE)
    distance_cm = distance.base if distance else usual_distance_cm(method)
    extremities = (False, True) if method in by_method.SAR_METHODS else (False,)
    issues = setting.issues if method.is_ised else setting.issues[:1]
    for frequency_mhz, tier, is_limb, issue in product(
        _frequencies_mhz(draft), Tier, extremities, issues
    ):
        yield Case(method, dimension, frequency_mhz, distance_cm, tier, is_limb, issue)


def usual_distance_cm(method: Method) -> float:
    return CLOSEST_CM if method in by_method.SAR_METHODS else MOBILE_DISTANCE_CM


def _limit_range(limit: Candidate) -> Range:
    """A whole number is the rule's own and exact, except for a threshold on power."""
    if limit.value == 1:
        return limit.base, limit.base
    if has_decimals(limit):
        return range_of(limit, WHOLE_DIGIT)
    return range_of(limit) if limit.dimension is Dimension.POWER else (limit.base, limit.base)


def _amounts_to(draft: Draft, power: Candidate, needed_mw: Range) -> bool:
    is_rounded = draft.method is Method.KDB_SAR_EXCLUSION
    for level in _levels_mw(draft, power, with_gain=draft.method in METHODS_WITH_GAIN):
        if meets(level, needed_mw):
            return True
        whole_mw = kdb_exclusion.round_half_up(level[1]) if is_rounded else 0
        if whole_mw and meets((whole_mw, whole_mw), needed_mw):
            return True
    return False


def _levels_mw(draft: Draft, power: Candidate, with_gain: bool) -> Iterator[Range]:
    """What `power` could amount to in the formula."""
    low, high = range_of(power)
    if power.role is Role.FIELD_STRENGTH:
        low, high = _eirp_mw(draft, low), _eirp_mw(draft, high)
    multipliers = _antenna_multipliers(draft, power, with_gain)
    for factor in _factor_products(draft):
        for multiplier in multipliers:
            yield low * factor * multiplier, high * factor * multiplier


def _eirp_mw(draft: Draft, field_v_m: float) -> float:
    test_distance = draft.first(Role.TEST_DISTANCE)
    distance_m = (test_distance.base if test_distance else DEFAULT_TEST_DISTANCE_CM) / CM_PER_M
    return MW_PER_W * (field_v_m * distance_m) ** 2 / ISOTROPIC_FIELD_OHM


def _antenna_multipliers(draft: Draft, power: Candidate, with_gain: bool) -> list[float]:
    """The ways between conducted power, EIRP and ERP that the formula may have taken."""
    gains = [gain.base for gain in draft.all(*GAIN_ROLES)]
    if power.role in CONDUCTED_ROLES:
        multipliers = gains if with_gain and gains else [1.0, *gains]
    else:
        multipliers = [1.0, DIPOLE_GAIN] if power.role is Role.ERP else [1.0]
        if not with_gain:
            multipliers += [1 / gain for gain in gains if gain > 0]
    if draft.method in _METHODS_WITH_ERP:
        return multipliers + [multiplier / DIPOLE_GAIN for multiplier in multipliers]
    return multipliers


def _factor_products(draft: Draft) -> list[float]:
    """Each factor may or may not have been applied."""
    products = [1.0]
    for candidate in draft.all(*FACTOR_ROLES)[:MAX_FACTORS]:
        products += [so_far * factor_of(candidate) for so_far in products]
    return products


def _frequencies_mhz(draft: Draft) -> tuple[float, ...]:
    frequency = draft.first(Role.FREQUENCY)
    return tuple({end for end in frequency.band if end > 0}) if frequency else ()


def _needed_power_mw(draft: Draft, result: Candidate) -> Range | None:
    """The power, or the EIRP, that would give the printed result."""
    low, high = range_of(result, WHOLE_DIGIT)
    low = max(low, 0.0)
    dimension = result.dimension
    if dimension is Dimension.POWER:
        return low, high
    if dimension is Dimension.LENGTH:
        limits = _density_limits_mw_cm2(draft)
        return _sphere_cm2(low) * min(limits), _sphere_cm2(high) * max(limits)
    distance = draft.first(Role.DISTANCE)
    if distance is None:
        return None
    sphere_cm2 = _sphere_cm2(distance.base)
    if dimension is Dimension.DENSITY:
        return low * sphere_cm2, high * sphere_cm2
    if draft.method is Method.FCC_MAX_GAIN and low > 0:
        limits = _density_limits_mw_cm2(draft)
        return sphere_cm2 * min(limits) / high, sphere_cm2 * max(limits) / low
    if draft.method is Method.KDB_SAR_EXCLUSION and (frequencies := _frequencies_mhz(draft)):
        distance_mm = MM_PER_CM * distance.base
        per_mw = [kdb_exclusion.exclusion_value(1, distance_mm, f) for f in frequencies]
        return low / max(per_mw), high / min(per_mw)
    return None


def _sphere_cm2(radius_cm: float) -> float:
    return 4 * math.pi * radius_cm**2


def _density_limits_mw_cm2(draft: Draft) -> list[float]:
    if draft.limit is not None:
        return [draft.limit.base]
    tier = Tier.OCCUPATIONAL if Concept.OCCUPATIONAL in draft.tags else Tier.GENERAL
    cases = [
        Case(draft.method, Dimension.DENSITY, frequency_mhz, MOBILE_DISTANCE_CM, tier)
        for frequency_mhz in _frequencies_mhz(draft)
    ]
    limits = [by_method.in_base_unit(by_method.limit_of(case)) for case in cases]
    return [limit for limit in limits if limit] or [FALLBACK_LIMIT_MW_CM2]
