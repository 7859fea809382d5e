"""Gives a number its role: the unit decides first, then the words of its label."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import NamedTuple

from rfaudit_ingest.text.unit_names import split_units
from rfaudit_ingest.text.vocabulary import CACHED_LABELS, Vocabulary
from rfaudit_warehouse.records import Role
from rfaudit_warehouse.units import UNITS, Dimension, dimension_of

Tags = frozenset[str]

MAX_TOLERANCE_DB = 4.0

_SYMBOLS = {
    "f": "frequency",
    "p": "power",
    "g": "gain",
    "s": "density",
    "r": "distance",
    "d": "distance",
}
_SYMBOL = re.compile(
    r"(?:^|[\s,;(])([fpgsrd])(?:[\s\d_*'()\[\],:=]|numeric|linear)*$", re.IGNORECASE
)
_PLURAL = re.compile(r"(?<=[a-z])\(s\)")
_EXCLUSION_FORMULA = re.compile(r"/[^/√]{1,40}?(?:√|sqrt)[ (\[]*f", re.IGNORECASE)
_LETTERED = re.compile(
    r"\b(?:position|pos|side|point|face|location|option|mode|ant\w*)\.? [A-H]\b", re.IGNORECASE
)
_CHAIN = re.compile(
    r"\b(?:ant(?:enna)?|chain|port|core|tx)[ .#_-]?(\d|[a-d])\b(?![.,]\d| ?slot)", re.IGNORECASE
)
_GREATER_OF = re.compile(
    r"max\w*\.? ?[({].*,|(?:power|conducted) *(?:or|and|&) *e\.?i?\.?r|rp *(?:or|and|&) *(?:power|cond)",
    re.IGNORECASE,
)
_DENSITY_OVER_LIMIT = re.compile(
    r"/ ?(?:mpe |erp )?(?:limit|threshold|pth|slim|lpd|erpth)", re.IGNORECASE
)


class Meaning(NamedTuple):
    role: Role | None
    unit: str


UNKNOWN = Meaning(None, "")


@lru_cache(CACHED_LABELS)
def parse_label(
    label: str, vocabulary: Vocabulary, is_header: bool = False
) -> tuple[Tags, tuple[str, ...]]:
    """The concepts and the units in a label."""
    words, units = split_units(_PLURAL.sub("s", label))
    tags = set(vocabulary.concepts(words, is_header))
    if (symbol := _SYMBOL.search(words[-24:])) and not _LETTERED.search(words):
        tags.add(f"symbol:{_SYMBOLS[symbol[1].lower()]}")
    if chain := _CHAIN.search(words):
        tags |= {"chain", f"chain:{chain[1].lower()}"}
    if _GREATER_OF.search(label):
        tags.add("greater")
    if _DENSITY_OVER_LIMIT.search(words) and tags & {
        "density",
        "result",
        "power",
        "erp",
        "symbol:density",
    }:
        tags.add("ratio")
    if is_header and _EXCLUSION_FORMULA.search(label) and "limit" not in tags:
        return frozenset({"result", "exclusion"}), ()
    if "pth" in label.lower():
        tags.add("pth")
    return frozenset(tags), units


def meaning_of(unit: str, tags: Tags, value: float) -> Meaning:
    """Without a unit, the likeliest one is taken."""
    if unit and unit not in UNITS:
        return UNKNOWN
    dimension = dimension_of(unit)
    if "other" in tags and not _overrides_other(dimension, tags):
        return Meaning(None, unit)
    if dimension is Dimension.RATIO:
        return _ratio_meaning(unit, tags, value)
    return Meaning(_role_by_dimension(dimension, unit, tags), unit)


def _overrides_other(dimension: Dimension, tags: Tags) -> bool:
    is_field = dimension in (Dimension.ELECTRIC_FIELD, Dimension.MAGNETIC_FIELD)
    return is_field or bool(
        tags & {"near_field", "eirp", "erp", "conducted", "tune_up", "safe_distance"}
    )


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
    is_sum = "sum" in tags or "total" in tags
    is_field = dimension in (Dimension.ELECTRIC_FIELD, Dimension.MAGNETIC_FIELD)
    if "limit" in tags or (is_field and "ratio" in tags):
        return Role.SUM_LIMIT if dimension is Dimension.SAR else Role.LIMIT
    if dimension is Dimension.SAR:
        return Role.SUM_TOTAL if is_sum else Role.ESTIMATED_SAR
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
    is_declared = "tune_up" in tags or "target" in tags
    if ("limit" in tags or "sixty_over_f" in tags) and not (
        is_declared
        and ("power" in tags or not tags & {"pass", "exclusion", "sar", "pth", "sixty_over_f"})
    ):
        return Role.LIMIT
    if "greater" in tags:
        return Role.RESULT
    if "mpe_based" in tags and "erp" not in tags and "power" not in tags:
        return Role.LIMIT
    if "eirp" in tags or ("radiated" in tags and "erp" not in tags):
        if "erp" in tags and "radiated" not in tags:
            return Role.ERP if "linear" in tags else Role.EIRP
        return Role.AVERAGE_EIRP if tags & {"averaged", "duty"} else Role.EIRP
    if "erp" in tags:
        return Role.ERP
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
    is_gain = "gain" in tags or "symbol:gain" in tags or "directional" in tags
    if unit in ("dBi", "dBd"):
        return Meaning(Role.MARGIN, "dB") if "margin" in tags else Meaning(_gain_role(tags), unit)
    for concept, role in (
        ("margin", Role.MARGIN),
        ("count", Role.ANTENNA_COUNT),
        ("reflection", Role.REFLECTION),
    ):
        if concept in tags:
            return Meaning(role, unit)
    if "duty" in tags and not (unit == "dB" and tags & {"power", "eirp"}):
        return Meaning(Role.DUTY_CYCLE, unit or ("%" if value > 1 else "" if value > 0 else "dB"))
    if unit == "dB":
        return _decibel_meaning(tags, value, is_gain)
    if is_gain and unit != "%":
        return Meaning(_gain_role(tags), "" if "linear" in tags and value > 0 else "dBi")
    if "tolerance" in tags and "power" not in tags:
        return Meaning(Role.TOLERANCE, unit or "dB")
    if "loss" in tags:
        return Meaning(Role.LOSS, unit or ("" if "linear" in tags else "dB"))
    return _plain_meaning(unit, tags, value)


def _gain_role(tags: Tags) -> Role:
    return Role.ALLOWED_GAIN if "limit" in tags else Role.GAIN


def _decibel_meaning(tags: Tags, value: float, is_gain: bool) -> Meaning:
    if is_gain:
        return Meaning(_gain_role(tags), "dBi")
    if "loss" in tags:
        return Meaning(Role.LOSS, "dB")
    is_allowance = "tolerance" in tags or ("tune_up" in tags and "power" not in tags)
    if is_allowance and 0 <= value <= MAX_TOLERANCE_DB and "target" not in tags:
        return Meaning(Role.TOLERANCE, "dB")
    if tags & {"power", "eirp", "erp", "tune_up", "target"}:
        return Meaning(_power_role(tags), "dBm")
    return Meaning(None, "dB")


def _plain_meaning(unit: str, tags: Tags, value: float) -> Meaning:
    is_share = bool(tags & {"ratio", "density", "result"})
    if "sum" in tags or ("total" in tags and (is_share or not tags & {"power", "eirp", "erp"})):
        is_limit = "limit" in tags and "ratio" not in tags
        return Meaning(Role.SUM_LIMIT if is_limit else Role.SUM_TOTAL, unit)
    if "ratio" in tags:
        is_limit = "limit" in tags and value in (1, 100) and not tags & {"density", "result"}
        return Meaning(Role.SUM_LIMIT if is_limit else Role.RATIO, unit)
    if unit == "%":
        return Meaning(Role.RATIO if tags & {"limit", "density", "result"} else None, unit)
    if tags & {"limit", "sixty_over_f"}:
        return Meaning(Role.LIMIT, "")
    if "estimated_sar" in tags and "sar" in tags:
        return Meaning(Role.ESTIMATED_SAR, "W/kg")
    if tags & {"density", "symbol:density", "result", "exclusion", "sar"} and not tags & {
        "frequency",
        "distance",
    }:
        return Meaning(Role.RESULT, "")
    if tags & {"frequency", "symbol:frequency"}:
        return Meaning(Role.FREQUENCY, "GHz" if value < 7 else "MHz")
    if tags & {"distance", "symbol:distance"}:
        return Meaning(Role.DISTANCE, "m" if value < 1 else "mm" if value < 20 else "cm")
    if tags & {"power", "eirp", "erp", "tune_up", "target", "symbol:power"}:
        return Meaning(_power_role(tags), "mW" if "linear" in tags else "dBm")
    return UNKNOWN
