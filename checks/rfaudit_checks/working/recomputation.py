"""A worked row in the units of the output."""

from __future__ import annotations

from rfaudit_checks.engine import by_method
from rfaudit_checks.engine.power import DIPOLE_GAIN
from rfaudit_checks.working.frequencies import Band
from rfaudit_checks.working.limits import LimitCheck
from rfaudit_checks.working.printed import base_of
from rfaudit_checks.working.row import Row
from rfaudit_checks.working.shortfalls import Basis
from rfaudit_checks.working.spelling import tidy
from rfaudit_checks.working.stages import POWER_KINDS, PowerKind
from rfaudit_warehouse.records import Figure, Method, Recomputation, Role, Tier
from rfaudit_warehouse.units import from_base, is_logarithmic

# Digits beyond these come from binary rounding in a change of unit.
_NOISE_DECIMALS = 9
_IMPERIAL_UNITS = ("in", "ft")  # the output has neither


def recomputation_of(row: Row) -> Recomputation:
    result, limit_check = row.result, row.limit_check
    unit = "cm" if result and result.unit in _IMPERIAL_UNITS else result.unit if result else ""
    limit_unit = _limit_unit(limit_check)
    is_solved_for_distance = row.method in by_method.DISTANCE_METHODS
    return Recomputation(
        frequency_mhz=tidy(_worst_frequency_mhz(row) or None),
        band_mhz=_range_mhz(row.band),
        power_mw=tidy(_power_mw(row)),
        gain_dbi=_in_unit(_gain(row), "dBi"),
        eirp_mw=tidy(_eirp_mw(row)),
        distance_cm=None if is_solved_for_distance else tidy(row.distance_cm),
        duty_fraction=tidy(row.used.duty_fraction) if row.used else None,
        tier=limit_check.case.tier if limit_check.case else row.evaluation.tier or Tier.GENERAL,
        stated=_stated(result, unit) if result else None,
        stated_unit=unit or None,
        stated_limit=limit_check.figure.value if limit_check.figure else None,
        recomputed=_in_unit(row.recomputed, unit) if result else None,
        limit=_in_unit(limit_check.value, limit_unit),
        limit_unit=limit_unit or None,
        ratio=tidy(row.ratio),
    )


def _stated(result: Figure, unit: str) -> float | None:
    return result.value if unit == result.unit else _in_unit(base_of(result), unit)


def _limit_unit(limit_check: LimitCheck) -> str:
    if limit_check.figure:
        return limit_check.figure.unit
    return limit_check.limit.unit if limit_check.limit else ""


def _worst_frequency_mhz(row: Row) -> float | None:
    """Where the limit is strictest; an exclusion value is highest at the top of its band."""
    if row.limit_check.case and not row.is_exclusion_value:
        return row.limit_check.case.frequency_mhz
    return row.band[1] if row.band else None


def _range_mhz(band: Band | None) -> Band | None:
    """None for a single channel."""
    if band and band[0] < band[1]:
        return round(band[0], _NOISE_DECIMALS), round(band[1], _NOISE_DECIMALS)
    return None


def _in_unit(base_value: float | None, unit: str) -> float | None:
    if base_value is None:
        return None
    value = from_base(base_value, unit)
    return tidy(round(value, _NOISE_DECIMALS) if is_logarithmic(unit) else value)


def _power_mw(row: Row) -> float | None:
    """Conducted, as the exhibit prints it and lets it into the formula."""
    used = row.used
    for shortfall in row.shortfalls:
        if shortfall.basis is Basis.BELOW_DECLARED and shortfall.figure is row.result:
            return shortfall.needed.shown  # the row's own power, which its result passes over
    if used is not None and used.kind is PowerKind.CONDUCTED:
        return used.amount.shown
    conducted = next(
        (stage for stage in row.powers.stages if stage.kind is PowerKind.CONDUCTED), None
    )
    if used is None or used.conducted_mw is None:
        return conducted.amount.shown if conducted else None
    last = next(
        (
            f
            for f in reversed(used.amount.history)
            if POWER_KINDS.get(f.role) is PowerKind.CONDUCTED
        ),
        None,
    )
    source = next((stage for stage in row.powers.stages if stage.source is last), None)
    if source is None or source.amount.exact <= 0:
        return used.conducted_mw
    return used.conducted_mw * source.amount.shown / source.amount.exact


def _gain(row: Row) -> float | None:
    if row.used is not None and row.used.gain is not None:
        return row.used.gain.exact
    options = row.powers.gains.options
    is_unused = row.method in by_method.CONDUCTED_METHODS | {Method.FCC_MAX_GAIN}
    return options[0].exact if options and not is_unused else None


def _eirp_mw(row: Row) -> float | None:
    """The last one printed, or else the one that the formula works with."""
    figures = row.evaluation.all(Role.EIRP, Role.AVERAGE_EIRP)
    if row.used is not None and row.used.source in figures:
        return base_of(row.used.source)
    if figures:
        return base_of(figures[-1])
    if erp := row.evaluation.all(Role.ERP):
        return base_of(erp[-1]) * DIPOLE_GAIN
    return row.used.eirp_mw if row.used else None
