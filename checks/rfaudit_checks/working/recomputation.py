"""A worked row in the units of the output."""

from __future__ import annotations

import math

from rfaudit_checks.engine import by_method
from rfaudit_checks.engine.power import DIPOLE_GAIN
from rfaudit_checks.working.levels import KINDS, Kind
from rfaudit_checks.working.printed import base_of
from rfaudit_checks.working.row import Row
from rfaudit_warehouse.records import Method, Recomputation, Role, Tier
from rfaudit_warehouse.units import from_base, is_logarithmic

KEPT_DIGITS = 6


def recomputation_of(row: Row) -> Recomputation:
    result, ruling, band = row.result, row.ruling, row.band
    limit_unit = (
        ruling.figure.unit if ruling.figure else ruling.limit.unit if ruling.limit else None
    )
    is_solved_for_distance = row.method in by_method.DISTANCE_METHODS
    worst_mhz = (
        ruling.case.frequency_mhz
        if ruling.case and not row.is_exclusion_value
        else band and band[1]
    )
    return Recomputation(
        frequency_mhz=_tidy(worst_mhz or None),
        band_mhz=(round(band[0], 9), round(band[1], 9)) if band and band[0] < band[1] else None,
        power_mw=_tidy(_power_mw(row)),
        gain_dbi=_in_unit(_gain(row), "dBi"),
        eirp_mw=_tidy(_eirp_mw(row)),
        distance_cm=None if is_solved_for_distance else _tidy(row.distance_cm),
        duty_fraction=_tidy(row.used.duty_fraction) if row.used else None,
        tier=ruling.case.tier if ruling.case else row.evaluation.tier or Tier.GENERAL,
        stated=result.value if result else None,
        stated_unit=(result.unit or None) if result else None,
        stated_limit=ruling.figure.value if ruling.figure else None,
        recomputed=_in_unit(row.recomputed, result.unit) if result else None,
        limit=_in_unit(ruling.value, limit_unit or ""),
        limit_unit=limit_unit or None,
        ratio=_tidy(row.ratio),
    )


def _tidy(value: float | None) -> float | None:
    return float(f"{value:.{KEPT_DIGITS}g}") if value is not None and math.isfinite(value) else None


def _in_unit(base_value: float | None, unit: str) -> float | None:
    if base_value is None:
        return None
    value = from_base(base_value, unit)
    return _tidy(round(value, 9) if is_logarithmic(unit) else value)


def _power_mw(row: Row) -> float | None:
    """Conducted, as the exhibit prints it and lets it into the formula."""
    used = row.used
    if used is not None and used.kind is Kind.CONDUCTED:
        return used.amount.shown
    conducted = next((level for level in row.powers.levels if level.kind is Kind.CONDUCTED), None)
    if used is None or used.conducted_mw is None:
        return conducted.amount.shown if conducted else None
    last = next(
        (f for f in reversed(used.amount.history) if KINDS.get(f.role) is Kind.CONDUCTED), None
    )
    source = next((level for level in row.powers.levels if level.source is last), None)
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
