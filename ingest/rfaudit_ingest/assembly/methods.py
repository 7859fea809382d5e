"""Which rule an evaluation applies: from its units, the words around it and its limit."""

from __future__ import annotations

from rfaudit_checks.engine.fcc_limits import MOBILE_DISTANCE_CM
from rfaudit_ingest.assembly.draft import Draft, Setting
from rfaudit_ingest.readings.model import CONDUCTED_ROLES, POWER_ROLES, Reading
from rfaudit_warehouse.records import Citation, Method, Role
from rfaudit_warehouse.units import Dimension, is_logarithmic

_BY_DIMENSION = {
    Dimension.DENSITY: (Method.FCC_MPE, Method.ISED_MPE),
    Dimension.LENGTH: (Method.FCC_MIN_DISTANCE, Method.ISED_MIN_DISTANCE),
    Dimension.ELECTRIC_FIELD: (Method.FIELD,),
    Dimension.MAGNETIC_FIELD: (Method.FIELD,),
    Dimension.RATIO: (Method.KDB_SAR_EXCLUSION,),
    Dimension.POWER: (
        Method.FCC_EXEMPT_SAR,
        Method.KDB_SAR_EXCLUSION,
        Method.FCC_EXEMPT_MPE,
        Method.FCC_EXEMPT_1MW,
        Method.KDB_60_OVER_F,
        Method.ISED_SAR_EXEMPT,
        Method.ISED_EIRP_EXEMPT,
    ),
}
_WORDS = {
    Method.FCC_EXEMPT_1MW: {"one_milliwatt"},
    Method.FCC_EXEMPT_SAR: {"sar_based", "pth"},
    Method.FCC_EXEMPT_MPE: {"mpe_based", "near_field"},
    Method.KDB_SAR_EXCLUSION: {"exclusion"},
    Method.KDB_60_OVER_F: {"sixty_over_f"},
    Method.ISED_SAR_EXEMPT: {"sar"},
}
_CITATIONS = {
    Method.KDB_SAR_EXCLUSION: {Citation.KDB_D01},
    **{
        method: {Citation.FCC_EXEMPTIONS, Citation.KDB_D04}
        for method in (Method.FCC_EXEMPT_1MW, Method.FCC_EXEMPT_SAR, Method.FCC_EXEMPT_MPE)
    },
}
_BOTH = frozenset({"fcc", "ised"})


def candidate_methods(draft: Draft, setting: Setting) -> list[Method]:
    """The likeliest first. The caller takes the first under which the limit is right."""
    judged = draft.result or draft.limit
    assert judged is not None
    if judged.unit in ("dBi", "dBd"):
        return [Method.FCC_MAX_GAIN]
    methods = _BY_DIMENSION.get(judged.dimension, ())
    if len(methods) < 2:
        return list(methods)
    regulators = _regulators(draft, setting)
    allowed = [m for m in methods if ("ised" if m.is_ised else "fcc") in regulators]
    return sorted(allowed, key=lambda method: -_weight(method, draft, setting))


def is_named(method: Method, setting: Setting) -> bool:
    """Whether the exhibit names or cites the method anywhere."""
    is_cited = method is Method.KDB_SAR_EXCLUSION and Citation.KDB_D01 in setting.cited
    return is_cited or not setting.words.isdisjoint(_WORDS.get(method, ()))


def _regulators(draft: Draft, setting: Setting) -> frozenset[str]:
    for tags in (draft.tags, draft.record.tags):
        if len(named := tags & _BOTH) == 1:
            return named
    named = draft.record.context.tags & _BOTH
    if (
        draft.result is not None
        and draft.result.unit == "mW/cm2"
        and "ised" not in named
        and draft.record.context.regulator != "ised"
    ):
        return setting.regulators | {"fcc"}
    return (
        named
        if len(named) == 1 and draft.record.table is not None and named <= setting.regulators
        else setting.regulators
    )


def _weight(method: Method, draft: Draft, setting: Setting) -> float:
    record, context = draft.record, draft.record.context
    words = _WORDS.get(method, set())
    row_tags = record.tags.union(*(reading.tags for reading in record.readings))
    weight = 4.0 * bool(words & (draft.tags | row_tags)) + 2.0 * bool(words & context.tags)
    weight += 0.5 * bool(words & context.nearby)
    if method in (Method.KDB_SAR_EXCLUSION, Method.ISED_SAR_EXEMPT):
        # Labs use "SAR" and "exclusion" for every rule.
        weight /= 4
    weight += 2.0 * bool(_CITATIONS.get(method, set()) & setting.cited)
    regulator = "ised" if method.is_ised else "fcc"
    weight += 2.5 * (regulator == context.regulator) + 3.0 * (regulator in context.tags)
    limit = draft.limit
    if limit is not None and limit.unit in ("W/m2", "W"):
        weight += 3.0 * (method in (Method.ISED_MPE, Method.ISED_MIN_DISTANCE)) + 0.5 * (
            method is Method.FCC_EXEMPT_MPE
        )
    elif method in (Method.FCC_MPE, Method.FCC_MIN_DISTANCE):
        is_metric = draft.result is not None and draft.result.unit == "W/m2"
        weight += 0.0 if is_metric else 3.0
    if method is Method.FCC_EXEMPT_1MW:
        weight += 9.0 if limit is not None and limit.base == 1 else -9.0
    return weight + _distance_weight(method, draft)


def _distance_weight(method: Method, draft: Draft) -> float:
    distance = draft.first(Role.DISTANCE)
    if distance is None:
        is_watts = draft.limit is not None and draft.limit.base >= 500
        return float(is_watts and method in (Method.ISED_EIRP_EXEMPT, Method.FCC_EXEMPT_MPE))
    is_far = distance.base >= MOBILE_DISTANCE_CM
    if method is Method.ISED_EIRP_EXEMPT:
        return 1.5 if is_far else -1.5
    return -1.5 if is_far and method is Method.KDB_SAR_EXCLUSION else 0.0


def compared_power(draft: Draft) -> Reading | None:
    """The power that is held against the threshold, where the exhibit does not say which."""
    powers = [r for r in draft.all(*POWER_ROLES) if r.role is not Role.FIELD_STRENGTH]
    powers = [r for r in powers if r.role is not Role.CHAIN_POWER] or powers
    powers = [r for r in powers if r.origin == "row"] or powers
    is_log = draft.limit is not None and is_logarithmic(draft.limit.unit)
    pool = [r for r in powers if is_logarithmic(r.unit) == is_log] or powers
    if not pool:
        return None
    conducted = _final([r for r in pool if r.role in CONDUCTED_ROLES], draft)
    eirp = _final([r for r in pool if r.role in (Role.EIRP, Role.AVERAGE_EIRP)], draft)
    erp = _final([r for r in pool if r.role is Role.ERP], draft)
    finals = [power for power in (conducted, eirp, erp) if power is not None]
    if by_ratio := _matching_ratio(finals, draft):
        return by_ratio
    if draft.method is Method.FCC_EXEMPT_MPE:
        return erp or eirp or conducted
    if draft.method is Method.ISED_EIRP_EXEMPT:
        return eirp or erp or conducted
    if draft.method in (Method.FCC_EXEMPT_SAR, Method.ISED_SAR_EXEMPT):
        radiated = (erp or eirp) if draft.method is Method.FCC_EXEMPT_SAR else (eirp or erp)
        return max(filter(None, (conducted, radiated)), key=lambda power: power.base)
    return max(finals, key=pool.index)


def _final(powers: list[Reading], draft: Draft) -> Reading | None:
    """The last of a chain: averaged before declared before measured."""

    def stage(power: Reading) -> tuple[int, bool, int]:
        is_averaged = power.role in (Role.AVERAGE_POWER, Role.AVERAGE_EIRP)
        is_early = power.role in (Role.MEASURED_POWER, Role.TARGET_POWER)
        return (
            is_averaged - is_early,
            draft.limit is not None and power.unit == draft.limit.unit,
            powers.index(power),
        )

    return max(powers, key=stage, default=None)


def _matching_ratio(powers: list[Reading], draft: Draft) -> Reading | None:
    ratio = next((reading for reading in draft.extras if reading.role is Role.RATIO), None)
    if ratio is None or draft.limit is None or draft.limit.base <= 0:
        return None
    step = ratio.base * 0.01 + abs(ratio.quantity.step) * (0.01 if ratio.unit == "%" else 1)
    matching = [p for p in powers if abs(p.base / draft.limit.base - ratio.base) <= step]
    return matching[0] if len(matching) == 1 else None
