"""Gives a number its role: the unit decides first, then the words of its label."""

from __future__ import annotations

from typing import NamedTuple

from rfaudit_ingest.readings.model import Tags
from rfaudit_warehouse.records import Role
from rfaudit_warehouse.units import UNITS, Dimension, dimension_of

MAX_TOLERANCE_DB = 4.0
TOLERANCE_UNITS = frozenset({"", "dB", "dBm", "%"})
# Where no unit is printed, a number below one of these is taken to be in that unit.
BARE_GHZ_BELOW = 7
BARE_METRES_BELOW = 1
BARE_MILLIMETRES_BELOW = 20

_FIELDS = (Dimension.ELECTRIC_FIELD, Dimension.MAGNETIC_FIELD)
_OVERRIDES_OTHER = frozenset({"near_field", "eirp", "erp", "conducted", "tune_up", "safe_distance"})
_POWER_WORDS = frozenset({"power", "eirp", "erp", "tune_up", "target"})
_RESULT_WORDS = frozenset({"density", "symbol:density", "result", "exclusion", "sar"})
_EXEMPTION_WORDS = frozenset({"pass", "exclusion", "sar", "pth", "sixty_over_f"})
_RATIOS_BY_CONCEPT = (
    ("margin", Role.MARGIN),
    ("count", Role.ANTENNA_COUNT),
    ("reflection", Role.REFLECTION),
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
    if "other" in tags and dimension not in _FIELDS and not tags & _OVERRIDES_OTHER:
        return Meaning(None, unit)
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
    if "margin" in tags:
        return Role.MARGIN
    if unit == "dBuV/m":
        return None if "limit" in tags else Role.FIELD_STRENGTH
    if dimension is Dimension.POWER:
        return _power_role(tags)
    if "limit" in tags or (dimension in _FIELDS and "ratio" in tags):
        return Role.SUM_LIMIT if dimension is Dimension.SAR else Role.LIMIT
    if dimension is Dimension.SAR:
        return Role.SUM_TOTAL if "sum" in tags or "total" in tags else Role.ESTIMATED_SAR
    return Role.SUM_TOTAL if "sum" in tags and dimension is Dimension.DENSITY else Role.RESULT


def _length_role(tags: Tags) -> Role | None:
    if "near_field" in tags:
        return Role.NEAR_FIELD_EDGE
    if "test_range" in tags:
        return Role.TEST_DISTANCE
    if "margin" in tags:
        return None
    return Role.RESULT if "safe_distance" in tags else Role.DISTANCE


def _power_role(tags: Tags) -> Role | None:
    if "minimum" in tags and not tags & {"maximum", "channel", "limit", "distance", "measured"}:
        return None
    if ("limit" in tags or "sixty_over_f" in tags) and not _is_tune_up_limit(tags):
        return Role.LIMIT
    if "greater" in tags:
        return Role.RESULT
    if "mpe_based" in tags and "erp" not in tags and "power" not in tags:
        return Role.LIMIT
    return _radiated_role(tags) or _conducted_role(tags)


def _is_tune_up_limit(tags: Tags) -> bool:
    """A "tune-up limit" is the device's own highest power, not a rule's."""
    is_declared = "tune_up" in tags or "target" in tags
    return is_declared and ("power" in tags or not tags & _EXEMPTION_WORDS)


def _radiated_role(tags: Tags) -> Role | None:
    if "erp" in tags and "eirp" not in tags:
        return Role.ERP
    if "erp" in tags and "radiated" not in tags:
        return Role.ERP if "linear" in tags else Role.EIRP
    if "eirp" in tags or "radiated" in tags:
        return Role.AVERAGE_EIRP if tags & {"averaged", "duty"} else Role.EIRP
    return None


def _conducted_role(tags: Tags) -> Role:
    if tags & {"averaged", "duty"}:
        return Role.AVERAGE_POWER
    if "target" in tags and "maximum" not in tags:
        return Role.TARGET_POWER
    if "measured" in tags and "tune_up" not in tags:
        return Role.MEASURED_POWER
    if tags & {"exclusion", "sar_based"} and not tags & {"power", "tune_up", "conducted"}:
        return Role.LIMIT
    return Role.POWER


def _ratio_meaning(unit: str, tags: Tags, value: float) -> Meaning:
    if unit in ("dBi", "dBd"):
        return Meaning(Role.MARGIN, "dB") if "margin" in tags else Meaning(_gain_role(tags), unit)
    for concept, role in _RATIOS_BY_CONCEPT:
        if concept in tags:
            return Meaning(role, unit)
    if "duty" in tags and not (unit == "dB" and tags & {"power", "eirp"}):
        return Meaning(Role.DUTY_CYCLE, unit or _bare_duty_unit(value))
    if unit == "dB":
        return _decibel_meaning(tags, value)
    if unit != "%" and _names_gain(tags):
        return Meaning(_gain_role(tags), "" if "linear" in tags and value > 0 else "dBi")
    if "tolerance" in tags and "power" not in tags:
        return Meaning(Role.TOLERANCE, unit or "dB")
    if "loss" in tags:
        return Meaning(Role.LOSS, unit if unit or "linear" in tags else "dB")
    if role_of_share := _share_role(unit, tags, value):
        return Meaning(role_of_share, unit)
    return Meaning(None, unit) if unit == "%" else _bare_meaning(tags, value)


def _bare_duty_unit(value: float) -> str:
    if value > 1:
        return "%"
    return "" if value > 0 else "dB"


def _names_gain(tags: Tags) -> bool:
    return "gain" in tags or "symbol:gain" in tags or "directional" in tags


def _gain_role(tags: Tags) -> Role:
    return Role.ALLOWED_GAIN if "limit" in tags else Role.GAIN


def _decibel_meaning(tags: Tags, value_db: float) -> Meaning:
    if _names_gain(tags):
        return Meaning(_gain_role(tags), "dBi")
    if "loss" in tags:
        return Meaning(Role.LOSS, "dB")
    is_allowance = "tolerance" in tags or ("tune_up" in tags and "power" not in tags)
    if is_allowance and 0 <= value_db <= MAX_TOLERANCE_DB and "target" not in tags:
        return Meaning(Role.TOLERANCE, "dB")
    if tags & _POWER_WORDS:
        return Meaning(_power_role(tags), "dBm")
    return Meaning(None, "dB")


def _share_role(unit: str, tags: Tags, value: float) -> Role | None:
    """A share of a limit, a sum of such shares, or what they are held to."""
    if _names_sum(tags):
        return Role.SUM_LIMIT if "limit" in tags and "ratio" not in tags else Role.SUM_TOTAL
    if "ratio" in tags:
        is_limit = "limit" in tags and value in (1, 100) and not tags & {"density", "result"}
        return Role.SUM_LIMIT if is_limit else Role.RATIO
    return Role.RATIO if unit == "%" and tags & {"limit", "density", "result"} else None


def _names_sum(tags: Tags) -> bool:
    if "sum" in tags:
        return True
    if "total" not in tags:
        return False
    return bool(tags & {"ratio", "density", "result"}) or not tags & {"power", "eirp", "erp"}


def _bare_meaning(tags: Tags, value: float) -> Meaning:
    if tags & {"limit", "sixty_over_f"}:
        return Meaning(Role.LIMIT, "")
    if "estimated_sar" in tags and "sar" in tags:
        return Meaning(Role.ESTIMATED_SAR, "W/kg")
    if tags & _RESULT_WORDS and not tags & {"frequency", "distance"}:
        return Meaning(Role.RESULT, "")
    if tags & {"frequency", "symbol:frequency"}:
        return bare_frequency_meaning(value)
    if tags & {"distance", "symbol:distance"}:
        return Meaning(Role.DISTANCE, _bare_distance_unit(value))
    if tags & _POWER_WORDS or "symbol:power" in tags:
        return Meaning(_power_role(tags), "mW" if "linear" in tags else "dBm")
    return UNKNOWN


def _bare_distance_unit(value: float) -> str:
    if value < BARE_METRES_BELOW:
        return "m"
    return "mm" if value < BARE_MILLIMETRES_BELOW else "cm"
