"""One transmitter against the FCC's rules."""

from __future__ import annotations

from collections.abc import Iterator

from rfaudit.calculator.comparison import (
    Comparison,
    Source,
    against_density_limit,
    against_threshold,
    greater_of_power_and,
    out_of_range,
)
from rfaudit_checks.engine import fcc_exemptions, fcc_legacy, fcc_limits, kdb_exclusion
from rfaudit_checks.engine.answer import Limit
from rfaudit_checks.engine.power import db_to_ratio

_SAR_GOVERNS = "under 20 cm and up to 6 GHz, SAR governs (47 CFR 1.1310(d)(2))"
_NOT_PORTABLE = "at 20 cm or farther the device is not portable, so no SAR test arises"


def compare(source: Source, loss_db: float = 0.0) -> Iterator[Comparison]:
    """`loss_db` is the cable loss that has been taken off the source's power."""
    frequency_mhz, distance_cm = source.frequency_mhz, source.distance_cm
    yield _density(source)
    yield against_threshold(
        fcc_exemptions.one_mw_threshold_mw(frequency_mhz, any_frequency=True),
        "power",
        source.power_mw * db_to_ratio(loss_db),
        "before cable loss" if loss_db else None,
    )
    yield against_threshold(
        fcc_exemptions.pth_mw(frequency_mhz, distance_cm, is_extremity=source.is_extremity),
        *greater_of_power_and("ERP", source.erp_mw, source),
    )
    yield against_threshold(
        fcc_exemptions.erp_threshold_w(frequency_mhz, distance_cm), "ERP", source.erp_mw
    )
    yield from _kdb_exclusion(source)
    yield _sixty_over_f(source)
    yield against_threshold(
        fcc_legacy.mobile_erp_threshold_w(frequency_mhz, distance_cm),
        "ERP",
        source.erp_mw,
        "superseded; the threshold of the licensed services",
        is_strict=True,
    )


def _density(source: Source) -> Comparison:
    limit = fcc_limits.density_limit_mw_cm2(source.frequency_mhz, source.tier)
    if fcc_limits.is_judged_by_sar(source.frequency_mhz, source.distance_cm):
        return out_of_range(limit.rule, _SAR_GOVERNS)
    return against_density_limit(limit, source)


def _kdb_exclusion(source: Source) -> Iterator[Comparison]:
    place = (source.frequency_mhz, source.distance_mm)
    numeric = kdb_exclusion.numeric_threshold(*place, is_extremity=source.is_extremity)
    threshold = kdb_exclusion.threshold_mw(*place, is_extremity=source.is_extremity)
    if source.distance_cm >= fcc_limits.MOBILE_DISTANCE_CM:
        yield out_of_range(threshold.rule, _NOT_PORTABLE)
    elif numeric.value is None:
        yield against_threshold(threshold, "power", source.power_mw)
    else:
        yield from _kdb_step_a(source, numeric, threshold.note)


def _kdb_step_a(source: Source, threshold: Limit, note: str | None) -> Iterator[Comparison]:
    """The unrounded value, and the one rounded as the KDB asks where its verdict differs."""
    inputs = (source.power_mw, source.distance_mm, source.frequency_mhz)
    exact = against_threshold(threshold, "value", kdb_exclusion.exclusion_value(*inputs), note)
    rounded = against_threshold(
        threshold,
        "rounded",
        kdb_exclusion.exclusion_value(*inputs, round_inputs=True, round_result=True),
        "the KDB's own rounding changes the verdict",
    )
    yield exact
    if rounded.verdict is not exact.verdict:
        yield rounded


def _sixty_over_f(source: Source) -> Comparison:
    if source.distance_cm >= fcc_limits.MOBILE_DISTANCE_CM:
        return out_of_range(fcc_legacy.SIXTY_OVER_F, _NOT_PORTABLE)
    quantity, power_mw = greater_of_power_and("EIRP", source.eirp_mw, source)
    threshold = fcc_legacy.sixty_over_f_mw(source.frequency_mhz)
    # That the EIRP counts where it is the greater is unconfirmed.
    threshold = threshold._replace(is_unconfirmed=quantity == "EIRP")
    return against_threshold(threshold, quantity, power_mw, "superseded")
