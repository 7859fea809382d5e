"""A rough recomputation, used only to choose where the labels leave a choice.

It decides which printed figure belongs to an evaluation. It never decides that one is right.
"""

from __future__ import annotations

import math
from collections.abc import Iterator

from rfaudit_checks.engine import by_method, fcc_limits, kdb_exclusion
from rfaudit_checks.engine.by_method import Case
from rfaudit_checks.engine.power import DIPOLE_GAIN
from rfaudit_ingest.assembly.draft import Draft, Setting
from rfaudit_ingest.readings.model import CONDUCTED_ROLES, POWER_ROLES, Reading
from rfaudit_warehouse.records import Method, Role, Tier
from rfaudit_warehouse.units import Dimension, is_logarithmic, to_base

SLACK = 0.015
NOMINAL_BAND_SLACK = 0.05
DEFAULT_TEST_DISTANCE_CM = 300.0
FACTOR_ROLES = (Role.TOLERANCE, Role.DUTY_CYCLE, Role.LOSS, Role.ANTENNA_COUNT, Role.REFLECTION)
MAX_FACTORS = 5

Range = tuple[float, float]


def range_of(reading: Reading, digits: float = 0.5) -> Range:
    """In the base unit. Whole decibels are taken as exact."""
    step = reading.quantity.step * digits
    if is_logarithmic(reading.unit) and reading.quantity.step >= 1:
        step = 0
    return to_base(reading.value - step, reading.unit), to_base(reading.value + step, reading.unit)


def meets(first: Range, second: Range, slack: float = SLACK) -> bool:
    return first[0] <= second[1] * (1 + slack) and second[0] <= first[1] * (1 + slack)


def agree(first: Reading, second: Reading) -> bool:
    """Whether two readings can be one figure, rounded differently."""
    if first.dimension is not second.dimension:
        return False
    if first.unit == second.unit and first.quantity.step == second.quantity.step:
        return first.value == second.value
    if first.dimension in (Dimension.LENGTH, Dimension.FREQUENCY) and first.role is not Role.RESULT:
        return math.isclose(first.base, second.base, rel_tol=1e-3)
    return meets(range_of(first), range_of(second), 0.003)


def is_same_channel(first: Draft, second: Draft) -> bool:
    ours, theirs = first.first(Role.FREQUENCY), second.first(Role.FREQUENCY)
    return ours is not None and theirs is not None and agree(ours, theirs)


def factor_of(reading: Reading) -> float:
    value = reading.base
    if reading.role is Role.TOLERANCE and reading.unit == "%":
        return 1 + value
    if reading.role is Role.LOSS or (reading.role is Role.DUTY_CYCLE and value > 1):
        return min(value, 1 / value) if value > 0 else 1.0
    return value


def _factor_products(draft: Draft) -> list[float]:
    products = [1.0]
    for reading in draft.all(*FACTOR_ROLES)[:MAX_FACTORS]:
        products += [product * factor_of(reading) for product in products]
    return products


def power_levels(draft: Draft, power: Reading, with_gain: bool) -> Iterator[Range]:
    """What `power` could amount to in the formula."""
    low, high = range_of(power)
    if power.role is Role.FIELD_STRENGTH:
        test_distance = draft.first(Role.TEST_DISTANCE)
        metres = (test_distance.base if test_distance else DEFAULT_TEST_DISTANCE_CM) / 100
        low, high = (1000 * (field * metres) ** 2 / 30 for field in (low, high))
    gains = [gain.base for gain in draft.all(Role.GAIN, Role.CHAIN_GAIN)]
    if power.role in CONDUCTED_ROLES:
        multipliers = gains if with_gain and gains else [1.0, *gains]
    else:
        multipliers = [1.0, DIPOLE_GAIN] if power.role is Role.ERP else [1.0]
        multipliers += [] if with_gain else [1 / gain for gain in gains if gain > 0]
    if draft.method in (Method.FCC_EXEMPT_SAR, Method.FCC_EXEMPT_MPE):
        multipliers = multipliers + [multiplier / DIPOLE_GAIN for multiplier in multipliers]
    for product in _factor_products(draft):
        for multiplier in multipliers:
            yield low * product * multiplier, high * product * multiplier


def frequencies_mhz(draft: Draft) -> tuple[float, ...]:
    frequency = draft.first(Role.FREQUENCY)
    return tuple({end for end in frequency.band if end > 0}) if frequency else ()


def needed_power_mw(draft: Draft) -> Range | None:
    """The power, or the EIRP, that would give the printed result."""
    if draft.result is None:
        return None
    low, high = range_of(draft.result, 1)
    low = max(low, 0.0)
    distance = draft.first(Role.DISTANCE)
    dimension = draft.result.dimension
    if dimension is Dimension.POWER:
        return low, high
    if dimension is Dimension.LENGTH:
        limits = _density_limits(draft)
        return 4 * math.pi * low**2 * min(limits), 4 * math.pi * high**2 * max(limits)
    if distance is None:
        return None
    sphere_cm2 = 4 * math.pi * distance.base**2
    if dimension is Dimension.DENSITY:
        return low * sphere_cm2, high * sphere_cm2
    if draft.method is Method.FCC_MAX_GAIN and low > 0:
        limits = _density_limits(draft)
        return sphere_cm2 * min(limits) / high, sphere_cm2 * max(limits) / low
    if draft.method is Method.KDB_SAR_EXCLUSION and (frequencies := frequencies_mhz(draft)):
        per_mw = [kdb_exclusion.exclusion_value(1, 10 * distance.base, f) for f in frequencies]
        return low / max(per_mw), high / min(per_mw)
    return None


def _density_limits(draft: Draft) -> list[float]:
    if draft.limit is not None:
        return [draft.limit.base]
    tier = Tier.OCCUPATIONAL if "occupational" in draft.tags else Tier.GENERAL
    limits = [
        by_method.in_base_unit(
            by_method.limit_of(Case(draft.method, Dimension.DENSITY, f, 20, tier))
        )
        for f in frequencies_mhz(draft)
    ]
    return [limit for limit in limits if limit] or [1.0]


def used_power(draft: Draft) -> Reading | None:
    """The printed power that reproduces the result, the last in the chain first."""
    needed = needed_power_mw(draft)
    if needed is None:
        return None
    with_gain = draft.method in by_method.DENSITY_METHODS | by_method.DISTANCE_METHODS
    is_rounded = draft.method is Method.KDB_SAR_EXCLUSION
    for power in reversed(draft.inputs):
        if power.role in POWER_ROLES:
            for level in power_levels(draft, power, with_gain):
                whole = kdb_exclusion.round_half_up(level[1]) if is_rounded else 0
                if meets(level, needed) or (whole and meets((whole, whole), needed)):
                    return power
    return None


def result_fits(draft: Draft) -> bool:
    if draft.result is None or draft.method is Method.FIELD:
        return True
    is_only_power = draft.result.dimension is Dimension.POWER and not draft.all(*POWER_ROLES)
    return is_only_power or used_power(draft) is not None


def follows_from(draft: Draft, power: Reading, earlier: Reading) -> bool:
    printed = range_of(power, 1)
    is_radiated = power.role not in CONDUCTED_ROLES
    scale = DIPOLE_GAIN if power.role is Role.ERP and earlier.role is not Role.ERP else 1.0
    wanted = (printed[0] * scale, printed[1] * scale)
    return any(meets(level, wanted) for level in power_levels(draft, earlier, is_radiated))


def unexplained_steps(draft: Draft) -> int:
    """How many of the draft's powers follow from none before them."""
    powers = draft.all(*POWER_ROLES)
    return sum(
        not any(follows_from(draft, power, earlier) for earlier in powers[:index])
        for index, power in enumerate(powers)
        if index
    )


def cases_of(draft: Draft, setting: Setting, dimension: Dimension) -> Iterator[Case]:
    distance = draft.first(Role.DISTANCE)
    is_near = draft.method in by_method.SAR_METHODS
    distance_cm = distance.base if distance else 0.5 if is_near else fcc_limits.MOBILE_DISTANCE_CM
    issues = setting.issues if draft.method.is_ised else setting.issues[:1]
    for frequency_mhz in frequencies_mhz(draft):
        for tier in Tier:
            for is_extremity in (False, True) if is_near else (False,):
                for issue in issues:
                    yield Case(
                        draft.method,
                        dimension,
                        frequency_mhz,
                        distance_cm,
                        tier,
                        is_extremity,
                        issue,
                    )


def fitting_case(draft: Draft, setting: Setting) -> Case | None:
    """The tier, body part and issue under which the engine gives the printed limit."""
    limit = draft.limit
    if limit is None:
        return None
    printed = range_of(limit, 1 if limit.quantity.step < 1 else 0.5)
    if limit.quantity.step >= 1 and limit.dimension is not Dimension.POWER or limit.value == 1:
        printed = (limit.base, limit.base)
    frequency = draft.first(Role.FREQUENCY)
    slack = NOMINAL_BAND_SLACK if frequency and "nominal" in frequency.tags else SLACK / 3
    for case in cases_of(draft, setting, limit.dimension):
        values = by_method.accepted_limits(case) + by_method.table_cells_mw(case)
        if any(meets(printed, (value, value), slack) for value in values):
            return case
    return None


def score(draft: Draft, setting: Setting) -> int:
    """Out of `FULL_SCORE`."""
    return 2 * result_fits(draft) + (fitting_case(draft, setting) is not None)


FULL_SCORE = 3
