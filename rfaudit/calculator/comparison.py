"""A transmitter, and how it stands against one rule."""

from __future__ import annotations

from dataclasses import dataclass
from enum import StrEnum

from rfaudit_checks.engine import far_field, power
from rfaudit_checks.engine.answer import Limit, Rule, is_below, is_within
from rfaudit_warehouse.records import Tier
from rfaudit_warehouse.units import from_base, to_base


@dataclass(frozen=True, slots=True)
class Source:
    frequency_mhz: float
    distance_cm: float
    power_mw: float  # time-averaged, at the antenna
    gain_dbi: float
    tier: Tier
    is_extremity: bool

    @property
    def distance_mm(self) -> float:
        return self.distance_cm * 10

    @property
    def eirp_mw(self) -> float:
        return power.eirp_mw(self.power_mw, self.gain_dbi)

    @property
    def erp_mw(self) -> float:
        return power.erp_from_eirp_mw(self.eirp_mw)


class Verdict(StrEnum):
    """How a transmitter stands against one rule."""

    WITHIN_LIMIT = "within_limit"
    OVER_LIMIT = "over_limit"
    EXEMPT = "exempt"
    NOT_EXEMPT = "not_exempt"  # an evaluation is needed; no limit is thereby exceeded
    OUT_OF_RANGE = "out_of_range"


@dataclass(frozen=True, slots=True)
class Comparison:
    rule: str
    citation: str
    validity: str
    verdict: Verdict
    quantity: str | None = None  # what is compared, such as "ERP"
    value: float | None = None  # in `unit`, like the limit
    limit: float | None = None
    unit: str | None = None
    ratio: float | None = None
    margin_db: float | None = None  # how far the power could rise; negative where it must fall
    min_distance_cm: float | None = None  # for a density limit, like the gain below
    max_gain_dbi: float | None = None
    is_unconfirmed: bool = False
    note: str | None = None  # why it is out of range, or a convention that was applied


def out_of_range(rule: Rule, reason: str | None, is_unconfirmed: bool = False) -> Comparison:
    return Comparison(*rule, Verdict.OUT_OF_RANGE, is_unconfirmed=is_unconfirmed, note=reason)


def against_threshold(
    threshold: Limit,
    quantity: str,
    base_value: float,
    note: str | None = None,
    *,
    is_strict: bool = False,
) -> Comparison:
    """`base_value` is in mW, or has no unit. A strict threshold is not met by equality."""
    if threshold.value is None:
        return out_of_range(threshold.rule, threshold.out_of_range, threshold.is_unconfirmed)
    value = from_base(base_value, threshold.unit)
    is_exempt = (is_below if is_strict else is_within)(value, threshold.value)
    return Comparison(
        *threshold.rule,
        Verdict.EXEMPT if is_exempt else Verdict.NOT_EXEMPT,
        quantity,
        value,
        threshold.value,
        threshold.unit,
        ratio=value / threshold.value,
        margin_db=power.ratio_to_db(threshold.value / value) if value else None,
        is_unconfirmed=threshold.is_unconfirmed,
        note=_joined(threshold.note, note),
    )


def against_density_limit(limit: Limit, source: Source) -> Comparison:
    if limit.value is None:
        return out_of_range(limit.rule, limit.out_of_range, limit.is_unconfirmed)
    if source.distance_cm == 0:
        return out_of_range(limit.rule, "no density can be predicted at a distance of zero")
    limit_mw_cm2 = to_base(limit.value, limit.unit)
    density_mw_cm2 = far_field.power_density_mw_cm2(source.eirp_mw, source.distance_cm)
    is_near = source.distance_cm < far_field.near_field_edge_cm(source.frequency_mhz)
    return Comparison(
        *limit.rule,
        Verdict.WITHIN_LIMIT if is_within(density_mw_cm2, limit_mw_cm2) else Verdict.OVER_LIMIT,
        "density",
        from_base(density_mw_cm2, limit.unit),
        limit.value,
        limit.unit,
        ratio=density_mw_cm2 / limit_mw_cm2,
        margin_db=power.ratio_to_db(limit_mw_cm2 / density_mw_cm2),
        min_distance_cm=far_field.min_distance_cm(source.eirp_mw, limit_mw_cm2),
        max_gain_dbi=far_field.max_gain_dbi(source.power_mw, source.distance_cm, limit_mw_cm2),
        is_unconfirmed=limit.is_unconfirmed,
        note="a far-field prediction, made inside λ/2π" if is_near else None,
    )


def greater_of_power_and(name: str, radiated_mw: float, source: Source) -> tuple[str, float]:
    return (name, radiated_mw) if radiated_mw > source.power_mw else ("power", source.power_mw)


def _joined(*notes: str | None) -> str | None:
    return "; ".join(filter(None, notes)) or None
