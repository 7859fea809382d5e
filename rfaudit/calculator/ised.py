"""One transmitter against one issue of RSS-102."""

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
from rfaudit_checks.engine import ised_exemptions, ised_limits
from rfaudit_checks.engine.ised_issues import SAR_DISTANCE_CM, Issue


def compare(source: Source, issue: Issue) -> Iterator[Comparison]:
    yield _density(source, issue)
    yield against_threshold(
        ised_exemptions.eirp_exemption_w(source.frequency_mhz, source.distance_cm, issue),
        "EIRP",
        source.eirp_mw,
    )
    yield _sar_exemption(source, issue)
    yield _density_exemption(source, issue)


def _density(source: Source, issue: Issue) -> Comparison:
    limit = ised_limits.density_limit_w_m2(source.frequency_mhz, source.tier, issue)
    if limit.value is not None and source.distance_cm < SAR_DISTANCE_CM:
        if source.frequency_mhz <= ised_exemptions.SAR_HIGH_MHZ:
            return out_of_range(limit.rule, "under 20 cm and up to 6 GHz, SAR governs")
        if ised_limits.has_local_density_limit(source.frequency_mhz, source.distance_cm, issue):
            limit = ised_limits.local_density_limit_w_m2(source.frequency_mhz, source.tier)
    return against_density_limit(limit, source)


def _sar_exemption(source: Source, issue: Issue) -> Comparison:
    smaller_column, interpolated = (
        ised_exemptions.sar_exemption_mw(
            source.frequency_mhz,
            source.distance_mm,
            issue,
            source.tier,
            is_extremity=source.is_extremity,
            interpolate_distance=interpolate,
        )
        for interpolate in (False, True)
    )
    note = None
    if interpolated.value != smaller_column.value:
        note = f"read at the smaller distance; interpolation gives {interpolated.value:.4g} mW"
    return against_threshold(
        smaller_column, *greater_of_power_and("EIRP", source.eirp_mw, source), note
    )


def _density_exemption(source: Source, issue: Issue) -> Comparison:
    threshold = ised_exemptions.density_exemption_mw(source.frequency_mhz, issue)
    if threshold.value is not None and source.distance_cm > SAR_DISTANCE_CM:
        return out_of_range(threshold.rule, "beyond 20 cm the EIRP exemption applies instead")
    return against_threshold(threshold, *greater_of_power_and("EIRP", source.eirp_mw, source))
