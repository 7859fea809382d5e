"""Which rule an evaluation applies: from its units, the words around it and its limit."""

from __future__ import annotations

from rfaudit_checks.engine.fcc_exemptions import ONE_MW
from rfaudit_checks.engine.fcc_limits import MOBILE_DISTANCE_CM
from rfaudit_ingest.binding.calculation import Calculation
from rfaudit_ingest.binding.claims import Claims
from rfaudit_ingest.candidates.model import GAIN_UNITS
from rfaudit_ingest.text.concepts import REGULATORS, Concept, Tags
from rfaudit_warehouse.records import Citation, Method, Role
from rfaudit_warehouse.units import Dimension

_BY_DIMENSION = {
    Dimension.DENSITY: (Method.FCC_MPE, Method.ISED_MPE, Method.EU_DENSITY),
    Dimension.LENGTH: (Method.FCC_MIN_DISTANCE, Method.ISED_MIN_DISTANCE),
    Dimension.ELECTRIC_FIELD: (Method.FIELD, Method.EU_FIELD),
    Dimension.MAGNETIC_FIELD: (Method.FIELD, Method.EU_FIELD),
    Dimension.RATIO: (Method.KDB_SAR_EXCLUSION,),
    Dimension.POWER: (
        Method.FCC_EXEMPT_SAR,
        Method.KDB_SAR_EXCLUSION,
        Method.FCC_EXEMPT_MPE,
        Method.FCC_EXEMPT_1MW,
        Method.KDB_60_OVER_F,
        Method.ISED_SAR_EXEMPT,
        Method.ISED_EIRP_EXEMPT,
        Method.EU_LOW_POWER,
    ),
    Dimension.SAR: (Method.SAR_MEASURED,),
}
_WORDS = {
    Method.FCC_EXEMPT_1MW: {Concept.ONE_MILLIWATT},
    Method.FCC_EXEMPT_SAR: {Concept.SAR_BASED, Concept.PTH},
    Method.FCC_EXEMPT_MPE: {Concept.MPE_BASED, Concept.NEAR_FIELD},
    Method.KDB_SAR_EXCLUSION: {Concept.EXCLUSION},
    Method.KDB_60_OVER_F: {Concept.SIXTY_OVER_F},
    Method.ISED_SAR_EXEMPT: {Concept.SAR},
}
_CITATIONS = {
    Method.KDB_SAR_EXCLUSION: {Citation.KDB_D01},
    **{
        method: {Citation.FCC_EXEMPTIONS, Citation.KDB_D04}
        for method in (Method.FCC_EXEMPT_1MW, Method.FCC_EXEMPT_SAR, Method.FCC_EXEMPT_MPE)
    },
}


# What each clue weighs in a method's favour.
WORD_IN_ROW = 4.0
WORD_IN_HEADING = 2.0
WORD_NEARBY = 0.5
COMMON_WORD_SHARE = 0.25
RULE_CITED = 2.0
REGULATOR_IN_HEADING = 3.0
REGULATOR_NAMED_LAST = 2.5
REGULATORS_OWN_UNIT = 3.0
THRESHOLD_IN_WATTS = 0.5
LIMIT_OF_ONE_MW = 9.0
LARGE_THRESHOLD = 1.0
SUITED_DISTANCE = 1.5

MIN_LARGE_THRESHOLD_MW = 500


def candidate_methods(calculation: Calculation, claims: Claims) -> list[Method]:
    """The likeliest first. The caller takes the first under which the limit is right."""
    if calculation.anchor.unit in GAIN_UNITS:
        return list(filter(claims.may_apply, [Method.FCC_MAX_GAIN]))
    methods = methods_for(calculation.anchor.dimension, claims)
    if len(methods) <= 1:
        return methods
    regulators = _possible_regulators(calculation, claims)
    allowed = [method for method in methods if _regulator_of(method) in regulators]
    return sorted(allowed, key=lambda method: -_weight(method, calculation, claims))


def methods_for(dimension: Dimension, claims: Claims) -> list[Method]:
    """The methods whose result is of this dimension."""
    return list(filter(claims.may_apply, _BY_DIMENSION.get(dimension, ())))


def is_named_anywhere(method: Method, claims: Claims) -> bool:
    """Whether the exhibit names or cites the method."""
    is_kdb = method is Method.KDB_SAR_EXCLUSION and is_cited(method, claims)
    return is_kdb or not claims.words.isdisjoint(_WORDS.get(method, ()))


def is_cited(method: Method, claims: Claims) -> bool:
    if method.is_ised or method.is_european:
        return _regulator_of(method) in claims.regulators
    return not claims.cited.isdisjoint(_CITATIONS.get(method, ()))


def is_named_in_row(calculation: Calculation) -> bool:
    """Whether the calculation's own row or sentence names its method."""
    return not (calculation.tags | calculation.statement.tags).isdisjoint(
        _WORDS.get(calculation.method, ())
    )


def _regulator_of(method: Method) -> Concept:
    if method.is_european:
        return Concept.EU
    return Concept.ISED if method.is_ised else Concept.FCC


def _possible_regulators(calculation: Calculation, claims: Claims) -> Tags:
    for tags in (calculation.tags, calculation.statement.tags):
        if len(named := tags & REGULATORS) == 1:
            return named
    context = calculation.statement.context
    in_heading = context.tags & REGULATORS
    is_in_fcc_unit = calculation.result is not None and calculation.result.unit == "mW/cm2"
    if (
        is_in_fcc_unit
        and in_heading <= {Concept.FCC}
        and context.regulator not in (Concept.ISED, Concept.EU)
    ):
        return claims.regulators | {Concept.FCC}
    if calculation.is_row and len(in_heading) == 1 and in_heading <= claims.regulators:
        return in_heading
    return claims.regulators


def _weight(method: Method, calculation: Calculation, claims: Claims) -> float:
    context, regulator = calculation.statement.context, _regulator_of(method)
    return (
        _word_weight(method, calculation)
        + RULE_CITED * bool(_CITATIONS.get(method, set()) & claims.cited)
        + REGULATOR_NAMED_LAST * (regulator == context.regulator)
        + REGULATOR_IN_HEADING * (regulator in context.tags)
        + _unit_weight(method, calculation)
        + _one_milliwatt_weight(method, calculation)
        + _distance_weight(method, calculation)
    )


def _word_weight(method: Method, calculation: Calculation) -> float:
    statement = calculation.statement
    words = _WORDS.get(method, set())
    row_tags = calculation.tags.union(
        statement.tags, *(candidate.tags for candidate in statement.candidates)
    )
    weight = (
        WORD_IN_ROW * bool(words & row_tags)
        + WORD_IN_HEADING * bool(words & statement.context.tags)
        + WORD_NEARBY * bool(words & statement.context.nearby)
    )
    # Labs use "SAR" and "exclusion" for every rule.
    is_common = method in (Method.KDB_SAR_EXCLUSION, Method.ISED_SAR_EXEMPT)
    return weight * COMMON_WORD_SHARE if is_common else weight


def _unit_weight(method: Method, calculation: Calculation) -> float:
    """ISED's rules are written in watts, and most of the FCC's in milliwatts."""
    if calculation.limit is not None and calculation.limit.unit in ("W/m2", "W"):
        if method in (Method.ISED_MPE, Method.ISED_MIN_DISTANCE, Method.EU_DENSITY):
            return REGULATORS_OWN_UNIT
        return THRESHOLD_IN_WATTS if method is Method.FCC_EXEMPT_MPE else 0.0
    is_in_ised_unit = calculation.result is not None and calculation.result.unit == "W/m2"
    if method in (Method.FCC_MPE, Method.FCC_MIN_DISTANCE) and not is_in_ised_unit:
        return REGULATORS_OWN_UNIT
    return 0.0


def _one_milliwatt_weight(method: Method, calculation: Calculation) -> float:
    if method is not Method.FCC_EXEMPT_1MW:
        return 0.0
    is_one_mw = calculation.limit is not None and calculation.limit.base == ONE_MW
    return LIMIT_OF_ONE_MW if is_one_mw else -LIMIT_OF_ONE_MW


def _distance_weight(method: Method, calculation: Calculation) -> float:
    distance = calculation.first(Role.DISTANCE)
    if distance is None:
        is_large = (
            calculation.limit is not None and calculation.limit.base >= MIN_LARGE_THRESHOLD_MW
        )
        is_for_far = method in (Method.ISED_EIRP_EXEMPT, Method.FCC_EXEMPT_MPE)
        return LARGE_THRESHOLD if is_large and is_for_far else 0.0
    is_far = distance.base >= MOBILE_DISTANCE_CM
    if method is Method.ISED_EIRP_EXEMPT:
        return SUITED_DISTANCE if is_far else -SUITED_DISTANCE
    return -SUITED_DISTANCE if is_far and method is Method.KDB_SAR_EXCLUSION else 0.0
