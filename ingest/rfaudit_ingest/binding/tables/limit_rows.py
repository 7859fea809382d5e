"""Rows whose limit has no result beside it, or is no exposure limit at all."""

from __future__ import annotations

from dataclasses import replace

from rfaudit_ingest.binding import fit
from rfaudit_ingest.binding.agreement import agree
from rfaudit_ingest.binding.draft import Draft
from rfaudit_ingest.binding.setting import Setting
from rfaudit_ingest.candidates.boilerplate import is_rule_band
from rfaudit_ingest.text.concepts import Concept
from rfaudit_warehouse.records import Origin, Role
from rfaudit_warehouse.units import Dimension, from_base

# What rule parts allow a transmitter to put out. These are no exposure limits.
OUTPUT_LIMITS_DBM = frozenset(
    {20.97, 21, 23, 23.98, 24, 30, 33, 33.01, 34.77, 36, 36.02, 38.45, 38.5, 40.6}
)


def is_output_limit(draft: Draft, setting: Setting) -> bool:
    limit = draft.limit
    if limit is None or limit.dimension is not Dimension.POWER or fit.limit_fits(draft, setting):
        return False
    is_usual = round(from_base(limit.base, "dBm"), 2) in OUTPUT_LIMITS_DBM
    is_named = bool(
        draft.tags
        & {Concept.PTH, Concept.SAR_BASED, Concept.MPE_BASED, Concept.EXCLUSION, Concept.PASS}
    )
    page = limit.source.page.number
    return (is_usual and not is_named) or setting.exposure_pages.isdisjoint((page - 1, page))


def thresholds_with_powers(bare: list[Draft], drafts: list[Draft], setting: Setting) -> list[Draft]:
    """One table works out the threshold, another gives the power, and words compare them."""

    def is_applied(draft: Draft) -> bool:
        if draft.result is None or not setting.is_in_exposure_section(draft.statement):
            return False
        if any(other.method.is_ised == draft.method.is_ised for other in drafts):
            return False
        frequency = draft.first(Role.FREQUENCY)
        return frequency is not None and not is_rule_band(frequency.band)

    return [draft for draft in bare if is_applied(draft)]


def unused_limits(bare: list[Draft], drafts: list[Draft], setting: Setting) -> list[Draft]:
    """A limit worked out for a frequency is checked even where no result goes with it."""

    def needs_check(draft: Draft) -> bool:
        if not draft.has_limit_in(Dimension.DENSITY) or not _has_own_channel(draft):
            return False
        if any(agree(draft.limit, other.limit) for other in drafts):
            return False
        return not drafts or not fit.limit_fits(draft, setting)

    return [
        replace(draft, result=None, inputs=draft.all(Role.FREQUENCY, Role.DISTANCE))
        for draft in bare
        if needs_check(draft)
    ]


def _has_own_channel(draft: Draft) -> bool:
    frequency = draft.first(Role.FREQUENCY)
    if frequency is None:
        return False
    return frequency.origin is Origin.ROW and frequency.quantity.high is None
