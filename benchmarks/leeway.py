"""How far a figure can move and still be right, by rounding or by an accepted practice."""

from __future__ import annotations

import math
from dataclasses import dataclass

from rfaudit_warehouse.records import Evaluation, Figure, Method, Role, Sum
from rfaudit_warehouse.units import Dimension, dimension_of, is_logarithmic, to_base

LAST_DIGITS = 2
SHARE = 0.06
DECIBELS = 0.3
# The general limit where the occupational one applies; the body's where the limb's does.
STRICTER_LIMITS = (1 / 5, 1 / 2.5)
CHARGER_LIMITS = (1 / 2, 2)  # KDB 680106 asks for half the limit, and either may be printed
ROUNDED_DOWN_GAINS = (0.89, 0.8)  # to a half or a whole decibel

DIPOLE_GAIN = 1.64

LIMITS = (Role.LIMIT, Role.QUOTED_LIMIT)
POWERS = (Role.POWER, Role.AVERAGE_POWER, Role.EIRP, Role.AVERAGE_EIRP, Role.ERP)
OUTCOMES = (Role.RESULT, Role.RATIO, Role.MARGIN, Role.ESTIMATED_SAR)
CONDUCTED_METHODS = (Method.KDB_SAR_EXCLUSION, Method.KDB_60_OVER_F, Method.FCC_EXEMPT_1MW)


@dataclass(frozen=True, slots=True)
class Leeway:
    share: float = 0.0  # beyond `SHARE`, for coarsely printed inputs
    factors: tuple[float, ...] = ()  # by which another accepted practice changes the figure
    may_grow: bool = False
    may_shrink: bool = False

    def allows(self, old: float, new: float, step: float, unit: str) -> bool:
        if abs(new - old) <= LAST_DIGITS * step * (1 + 1e-9) or (self.may_grow and new > old):
            return True
        if self.may_shrink and new < old:
            return True
        before, after = to_base(old, unit), to_base(new, unit)
        if before <= 0 or after <= 0:
            return False
        reach = DECIBELS if is_logarithmic(unit) else -_decibels(1 - SHARE)
        reach += _decibels(1 + self.share)
        return any(abs(_decibels(after / (before * f))) <= reach for f in (1, *self.factors))


def _decibels(factor: float) -> float:
    return 10 * math.log10(factor)


def _base(figure: Figure) -> float:
    return to_base(figure.value, figure.unit)


def leeway_in_row(figure: Figure, row: Evaluation) -> Leeway:
    if figure.role is Role.QUOTED_DISTANCE:
        return Leeway(may_grow=True)  # keeping people farther away contradicts nothing
    if figure.role is Role.ALLOWED_GAIN:
        return Leeway(may_shrink=True)  # allowing less gain than the limit would is safe
    if figure.role is Role.RESULT and row.method is Method.FCC_MAX_GAIN:
        return Leeway(factors=(*ROUNDED_DOWN_GAINS, *_other_practices(figure, row)))
    if figure.role in LIMITS and row.method is Method.FIELD:
        return Leeway(factors=CHARGER_LIMITS)
    if figure.role in LIMITS:
        # A limit may be taken anywhere in the band.
        widths = [f.high / f.value - 1 for f in row.all(Role.FREQUENCY) if f.high and f.value]
        return Leeway(max(widths, default=0.0), STRICTER_LIMITS)
    if figure.role not in (*POWERS, *OUTCOMES):
        return Leeway()
    inputs = row.all(*POWERS, Role.GAIN, Role.RESULT) if figure.role in OUTCOMES else []
    hidden_digits = [
        f.step / 2 / f.value
        for f in inputs
        if f.box != figure.box and not is_logarithmic(f.unit) and f.step <= 1 and f.value > 0
    ]
    return Leeway(max(hidden_digits, default=0.0), tuple(_other_practices(figure, row)))


def _other_practices(figure: Figure, row: Evaluation) -> list[float]:
    powers = [_base(power) for power in row.all(*POWERS) if _base(power) > 0]
    factors = []
    if row.method is Method.KDB_SAR_EXCLUSION:  # the power rounded to a whole mW, or not rounded
        rounding = [round(power) / power for power in powers if round(power)]
        factors += rounding + [1 / factor for factor in rounding]
    if figure.role is Role.POWER and not is_logarithmic(figure.unit):  # averaged on conversion
        factors += [_base(duty) for duty in row.all(Role.DUTY_CYCLE) if _base(duty) > 0]
    erp = row.all(Role.ERP)
    if len(erp) == 1 and erp[0].box == figure.box:  # the EIRP in its place is on the safe side
        factors.append(DIPOLE_GAIN)
    if figure.role is Role.RESULT:
        unclaimed = 1 if row.method is Method.FCC_MAX_GAIN else -1
        factors += [_base(d) ** unclaimed for d in row.all(Role.DUTY_CYCLE) if _base(d) > 0]
        if row.method in CONDUCTED_METHODS:  # EIRP in place of a lower conducted power
            factors += [_base(gain) for gain in row.all(Role.GAIN) if _base(gain) > 1]
        if dimension_of(figure.unit) is Dimension.POWER and _base(figure) > 0:
            factors += [power / _base(figure) for power in powers if power > _base(figure)]
    return factors


def leeway_of_total(stated: Sum) -> Leeway:
    """A total may add the terms' hidden digits."""
    terms = [term.value for term in stated.terms]
    total = sum(term.value for term in terms)
    return Leeway(sum(term.step for term in terms) / 2 / total if total > 0 else 0.0)
