"""Knows a density in running text for a limit by its value, where no word calls it one."""

from __future__ import annotations

from rfaudit_checks.engine import fcc_limits, ised_limits
from rfaudit_checks.engine.by_method import in_base_unit
from rfaudit_ingest.binding.agreement import WHOLE_DIGIT, meets, range_of
from rfaudit_ingest.binding.reading_order import sentences_among
from rfaudit_ingest.binding.tags import TIERS
from rfaudit_ingest.candidates.model import Candidate, Statement
from rfaudit_ingest.text.concepts import Concept, Cue
from rfaudit_warehouse.records import Role, Tier
from rfaudit_warehouse.units import Dimension

MAX_FREQUENCIES = 20
MIN_LIMIT_MW_CM2 = 0.3
MIN_TELLING_STEPS = 20  # a coarser figure meets some limit by chance


def mark_unnamed_limits(statements: list[Statement]) -> None:
    densities = [c for s in sentences_among(statements) for c in s.all(Role.RESULT) if _is_open(c)]
    if not densities:
        return
    frequencies = [
        c for s in statements for c in s.all(Role.FREQUENCY) if Cue.RECITED not in c.tags
    ]
    limits = _limits_mw_cm2({c.base for c in frequencies[:MAX_FREQUENCIES]})
    for density in densities:
        printed = range_of(density, WHOLE_DIGIT)
        if any(meets(printed, (limit, limit), slack=0) for limit in limits):
            density.role, density.tags = Role.LIMIT, density.tags | {Concept.LIMIT}


def _is_open(result: Candidate) -> bool:
    if result.dimension is not Dimension.DENSITY or result.tags & {
        Cue.WORKED,
        Concept.DENSITY,
        Cue.RESTATES,
    }:
        return False
    is_telling = result.value >= MIN_TELLING_STEPS * result.quantity.step
    is_substituted = (
        result.tags >= {Concept.DENSITY_SYMBOL, Cue.LISTED} and result.value >= MIN_LIMIT_MW_CM2
    )
    return (
        is_substituted
        or bool(result.tags & TIERS)
        or (is_telling and Concept.RESULT not in result.tags)
    )


def _limits_mw_cm2(frequencies_mhz: set[float]) -> list[float]:
    limits = (
        in_base_unit(rule(frequency_mhz, tier))
        for frequency_mhz in frequencies_mhz
        for tier in Tier
        for rule in (fcc_limits.density_limit_mw_cm2, ised_limits.density_limit_w_m2)
    )
    return [limit for limit in limits if limit]
