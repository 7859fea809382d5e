"""Gives a number its role: the unit decides first, then the words of its label."""

from __future__ import annotations

from typing import NamedTuple

from rfaudit_ingest.text.concepts import Concept, Cue, Tags
from rfaudit_warehouse.records import Role
from rfaudit_warehouse.units import UNITS, Dimension, dimension_of

MAX_TOLERANCE_DB = 4.0
TOLERANCE_UNITS = frozenset({"", "dB", "dBm", "%"})
# Where no unit is printed, a number below one of these is taken to be in that unit.
BARE_GHZ_BELOW = 7
BARE_METRES_BELOW = 1
BARE_MILLIMETRES_BELOW = 20

_FIELDS = (Dimension.ELECTRIC_FIELD, Dimension.MAGNETIC_FIELD)
_OVERRIDES_OTHER = frozenset(
    {
        Concept.NEAR_FIELD,
        Concept.EIRP,
        Concept.ERP,
        Concept.CONDUCTED,
        Concept.TUNE_UP,
        Concept.SAFE_DISTANCE,
    }
)
_POWER_WORDS = frozenset(
    {Concept.POWER, Concept.EIRP, Concept.ERP, Concept.TUNE_UP, Concept.TARGET}
)
_RESULT_WORDS = frozenset(
    {Concept.DENSITY, Concept.DENSITY_SYMBOL, Concept.RESULT, Concept.EXCLUSION, Concept.SAR}
)
_EXEMPTION_WORDS = frozenset(
    {Concept.PASS, Concept.EXCLUSION, Concept.SAR, Concept.PTH, Concept.SIXTY_OVER_F}
)
_RATIOS_BY_CONCEPT = (
    (Concept.MARGIN, Role.MARGIN),
    (Concept.COUNT, Role.ANTENNA_COUNT),
    (Concept.REFLECTION, Role.REFLECTION),
)


class Meaning(NamedTuple):
    role: Role | None
    unit: str


UNKNOWN = Meaning(None, "")


def meaning_of(unit: str, tags: Tags, value: float) -> Meaning:
    """Without a unit, the likeliest one is taken."""
    if unit and unit not in UNITS:
        return UNKNOWN
    dimension = dimension_of(unit)
    if Concept.OTHER in tags and dimension not in _FIELDS and not tags & _OVERRIDES_OTHER:
        return Meaning(None, unit)
    if Concept.APERTURE in tags and dimension is Dimension.DENSITY:
        return Meaning(None, unit)  # in front of a dish, where the far-field formula does not hold
    if dimension is Dimension.RATIO:
        return _ratio_meaning(unit, tags, value)
    return Meaning(_role_by_dimension(dimension, unit, tags), unit)


def tolerance_meaning(printed_unit: str) -> Meaning:
    return Meaning(Role.TOLERANCE, "%" if printed_unit == "%" else "dB")


def bare_frequency_meaning(value: float) -> Meaning:
    return Meaning(Role.FREQUENCY, "GHz" if value < BARE_GHZ_BELOW else "MHz")


def _role_by_dimension(dimension: Dimension, unit: str, tags: Tags) -> Role | None:
    if dimension is Dimension.FREQUENCY:
        return Role.FREQUENCY
    if dimension is Dimension.LENGTH:
        return _length_role(tags)
    if Concept.MARGIN in tags:
        return Role.MARGIN
    if unit == "dBuV/m":
        return None if Concept.LIMIT in tags else Role.FIELD_STRENGTH
    if dimension is Dimension.POWER:
        return _power_role(tags)
    if Concept.LIMIT in tags or (dimension in _FIELDS and Concept.RATIO in tags):
        return Role.SUM_LIMIT if dimension is Dimension.SAR else Role.LIMIT
    if dimension is Dimension.SAR:
        return (
            Role.SUM_TOTAL if Concept.SUM in tags or Concept.TOTAL in tags else Role.ESTIMATED_SAR
        )
    return Role.SUM_TOTAL if Concept.SUM in tags and dimension is Dimension.DENSITY else Role.RESULT


def _length_role(tags: Tags) -> Role | None:
    if Concept.NEAR_FIELD in tags:
        return Role.NEAR_FIELD_EDGE
    if Concept.TEST_RANGE in tags:
        return Role.TEST_DISTANCE
    if Concept.MARGIN in tags:
        return None
    return Role.RESULT if Concept.SAFE_DISTANCE in tags else Role.DISTANCE


def _power_role(tags: Tags) -> Role | None:
    if Concept.MINIMUM in tags and not tags & {
        Concept.MAXIMUM,
        Concept.CHANNEL,
        Concept.LIMIT,
        Concept.DISTANCE,
        Concept.MEASURED,
    }:
        return None
    if (Concept.LIMIT in tags or Concept.SIXTY_OVER_F in tags) and not _is_tune_up_limit(tags):
        return Role.LIMIT
    if Concept.GREATER in tags:
        return Role.RESULT
    if Concept.MPE_BASED in tags and Concept.ERP not in tags and Concept.POWER not in tags:
        return Role.LIMIT
    return _radiated_role(tags) or _conducted_role(tags)


def _is_tune_up_limit(tags: Tags) -> bool:
    """A "tune-up limit" is the device's own highest power, not a rule's."""
    is_declared = Concept.TUNE_UP in tags or Concept.TARGET in tags
    return is_declared and (Concept.POWER in tags or not tags & _EXEMPTION_WORDS)


def _radiated_role(tags: Tags) -> Role | None:
    if tags >= {Cue.FROM_RADIATED, Concept.GAIN} and tags & {Concept.POWER, Concept.CONDUCTED}:
        return None
    if Concept.ERP in tags and Concept.EIRP not in tags:
        return Role.ERP
    if Concept.ERP in tags and Concept.RADIATED not in tags:
        return Role.ERP if Concept.LINEAR in tags else Role.EIRP
    if Concept.EIRP in tags or Concept.RADIATED in tags:
        return Role.AVERAGE_EIRP if tags & {Concept.AVERAGED, Concept.DUTY} else Role.EIRP
    return None


def _conducted_role(tags: Tags) -> Role:
    if tags & {Concept.AVERAGED, Concept.DUTY}:
        return Role.AVERAGE_POWER
    if Concept.TARGET in tags and Concept.MAXIMUM not in tags:
        return Role.TARGET_POWER
    if Concept.MEASURED in tags and Concept.TUNE_UP not in tags:
        return Role.MEASURED_POWER
    if tags & {Concept.EXCLUSION, Concept.SAR_BASED} and not tags & {
        Concept.POWER,
        Concept.TUNE_UP,
        Concept.CONDUCTED,
    }:
        return Role.LIMIT
    return Role.POWER


def _ratio_meaning(unit: str, tags: Tags, value: float) -> Meaning:
    if unit in ("dBi", "dBd"):
        return (
            Meaning(Role.MARGIN, "dB")
            if Concept.MARGIN in tags
            else Meaning(_gain_role(tags), unit)
        )
    for concept, role in _RATIOS_BY_CONCEPT:
        if concept in tags:
            return Meaning(role, unit)
    if Concept.DUTY in tags and not (unit == "dB" and tags & {Concept.POWER, Concept.EIRP}):
        return Meaning(Role.DUTY_CYCLE, unit or _bare_duty_unit(value))
    if unit == "dB":
        return _decibel_meaning(tags, value)
    if unit != "%" and _names_gain(tags):
        return Meaning(_gain_role(tags), "" if Concept.LINEAR in tags and value > 0 else "dBi")
    if Concept.TOLERANCE in tags and Concept.POWER not in tags:
        return Meaning(Role.TOLERANCE, unit or "dB")
    if Concept.LOSS in tags:
        return Meaning(Role.LOSS, unit if unit or Concept.LINEAR in tags else "dB")
    if role_of_share := _share_role(unit, tags, value):
        return Meaning(role_of_share, unit)
    return Meaning(None, unit) if unit == "%" else _bare_meaning(tags, value)


def _bare_duty_unit(value: float) -> str:
    if value > 1:
        return "%"
    return "" if value > 0 else "dB"


def _names_gain(tags: Tags) -> bool:
    return Concept.GAIN in tags or Concept.GAIN_SYMBOL in tags or Concept.DIRECTIONAL in tags


def _gain_role(tags: Tags) -> Role:
    return Role.ALLOWED_GAIN if Concept.LIMIT in tags else Role.GAIN


def _decibel_meaning(tags: Tags, value_db: float) -> Meaning:
    if _names_gain(tags):
        return Meaning(_gain_role(tags), "dBi")
    if Concept.LOSS in tags:
        return Meaning(Role.LOSS, "dB")
    is_allowance = Concept.TOLERANCE in tags or (
        Concept.TUNE_UP in tags and Concept.POWER not in tags
    )
    if is_allowance and 0 <= value_db <= MAX_TOLERANCE_DB and Concept.TARGET not in tags:
        return Meaning(Role.TOLERANCE, "dB")
    if tags & _POWER_WORDS:
        return Meaning(_power_role(tags), "dBm")
    return Meaning(None, "dB")


def _share_role(unit: str, tags: Tags, value: float) -> Role | None:
    """A share of a limit, a sum of such shares, or what they are held to."""
    if _names_sum(tags):
        return (
            Role.SUM_LIMIT
            if Concept.LIMIT in tags and Concept.RATIO not in tags
            else Role.SUM_TOTAL
        )
    if Concept.RATIO in tags:
        is_limit = (
            Concept.LIMIT in tags
            and value in (1, 100)
            and not tags & {Concept.DENSITY, Concept.RESULT}
        )
        return Role.SUM_LIMIT if is_limit else Role.RATIO
    return (
        Role.RATIO
        if unit == "%" and tags & {Concept.LIMIT, Concept.DENSITY, Concept.RESULT}
        else None
    )


def _names_sum(tags: Tags) -> bool:
    if Concept.SUM in tags:
        return True
    if Concept.TOTAL not in tags:
        return False
    return bool(tags & {Concept.RATIO, Concept.DENSITY, Concept.RESULT}) or not tags & {
        Concept.POWER,
        Concept.EIRP,
        Concept.ERP,
    }


def _bare_meaning(tags: Tags, value: float) -> Meaning:
    if tags & {Concept.LIMIT, Concept.SIXTY_OVER_F}:
        return Meaning(Role.LIMIT, "")
    if Concept.ESTIMATED_SAR in tags and Concept.SAR in tags:
        return Meaning(Role.ESTIMATED_SAR, "W/kg")
    if tags & _RESULT_WORDS and not tags & {Concept.FREQUENCY, Concept.DISTANCE}:
        return Meaning(Role.RESULT, "")
    if tags & {Concept.FREQUENCY, Concept.FREQUENCY_SYMBOL}:
        return bare_frequency_meaning(value)
    if tags & {Concept.DISTANCE, Concept.DISTANCE_SYMBOL}:
        return Meaning(Role.DISTANCE, _bare_distance_unit(value))
    if tags & _POWER_WORDS or Concept.POWER_SYMBOL in tags:
        return Meaning(_power_role(tags), "mW" if Concept.LINEAR in tags else "dBm")
    return UNKNOWN


def _bare_distance_unit(value: float) -> str:
    if value < BARE_METRES_BELOW:
        return "m"
    return "mm" if value < BARE_MILLIMETRES_BELOW else "cm"
