"""One transmitter against the European limits."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from rfaudit.calculator.comparison import (
    Comparison,
    Source,
    against_density_limit,
    against_threshold,
    out_of_range,
)
from rfaudit_checks.engine import eu_limits, far_field
from rfaudit_checks.engine.answer import Limit
from rfaudit_warehouse.records import Tier

USUAL_DISTANCE_CM = 20.0
_FOR_PUBLIC = "the level for the public; those for workers are not covered"
_NEAR_BODY = "nearer than the usual 20 cm, where SAR may govern instead"


def compare(source: Source) -> Iterator[Comparison]:
    frequency_mhz = source.frequency_mhz
    density = against_density_limit(eu_limits.density_limit_w_m2(frequency_mhz), source)
    yield _with_caveats(density, source)
    yield _with_caveats(_field(eu_limits.electric_limit_v_m(frequency_mhz), source), source)
    yield against_threshold(
        eu_limits.low_power_threshold_mw(
            frequency_mhz, source.tier, is_extremity=source.is_extremity
        ),
        "power",
        source.power_mw,
    )


def _field(limit: Limit, source: Source) -> Comparison:
    """Judged as the plane wave that has this field, so the ratio is that of the squares."""
    if limit.value is None:
        return out_of_range(limit.rule, limit.out_of_range)
    limit_mw_cm2 = far_field.density_from_electric_field_mw_cm2(limit.value)
    as_density = against_density_limit(limit.rule.gives(limit_mw_cm2, "mW/cm2"), source)
    if as_density.value is None:
        return as_density
    field_v_m = far_field.electric_field_v_m(source.eirp_mw, source.distance_cm)
    return replace(as_density, quantity="field", value=field_v_m, limit=limit.value, unit="V/m")


def _with_caveats(comparison: Comparison, source: Source) -> Comparison:
    if comparison.value is None:
        return comparison
    notes = [comparison.note] if comparison.note else []
    if source.tier is not Tier.GENERAL:
        notes.append(_FOR_PUBLIC)
    if source.distance_cm < USUAL_DISTANCE_CM and source.frequency_mhz <= eu_limits.SAR_HIGH_MHZ:
        notes.append(_NEAR_BODY)
    return replace(comparison, note="; ".join(notes) or None)
