"""Worked equations: which numbers form an expression, and what its shape says they are.

Exhibits lose brackets, roots and exponents on the way to text, so an expression is not evaluated.
Its shape gives each operand a role, and the checks then redo the calculation.
"""

from __future__ import annotations

import math
import re
from dataclasses import dataclass
from enum import Enum, auto

from rfaudit_checks.engine.far_field import GROUND_REFLECTION
from rfaudit_ingest.readings.boilerplate import GRID_ROWS_MHZ
from rfaudit_ingest.readings.columns import KDB_THRESHOLDS
from rfaudit_ingest.readings.roles import UNKNOWN, Meaning
from rfaudit_ingest.text.quantities import FREQUENCY_UNITS, Quantity
from rfaudit_warehouse.records import Role
from rfaudit_warehouse.units import UNITS, Dimension, dimension_of

MAX_LINK_LENGTH = 40
FIELD_CONSTANTS_DB = ((95.1, 95.3), (104.6, 104.9))
FORMULA_CONSTANTS = frozenset(
    {
        0.000199,
        0.0128,
        0.0131,
        0.02619,
        0.0795,
        0.0796,
        0.282,
        0.6455,
        0.6834,
        1.31,
        1.64,
        2.14,
        2.15,
        2.17,
    }
    | {
        3.83,
        4.49,
        4.77,
        8.944,
        9.54,
        9.542,
        18.75,
        19.2,
        27.46,
        37.7,
        97.38,
        106,
        107,
        202,
        237,
        474,
        2040,
        3060,
        3770,
    }
)
ERP_THRESHOLD_COEFFICIENTS = frozenset({0.0128, 3.83, 19.2, 1920, 3450})
MAX_DISTANCE_IN_METRES = 3.0
SPHERE_AT_20_CM2 = (5020.0, 5030.0)

_ASIDE = re.compile(r"\([A-Za-z][^()]{2,30}\)")
_MATH_WORD = re.compile(
    r"sqrt|\^? ?\(?1/2|pi\(\)|pi|log(?:10)?|\^ ?[\d.]+|[xX]|f ?\(?[MG]Hz\)?|\bf\b", re.IGNORECASE
)
_MATH_ONLY = re.compile(r"[\s()\[\]{}*×·∙⋅ꞏ•./\\÷+\-−–√πʌ^]*")
_OPERATOR = re.compile(r"[*×·∙⋅ꞏ•/\\÷+\-−–√πʌ^xX]|pi|log|^ \. $|\) ?\(|\) ?\. ?[(\[]")
_NAMED_TERM = re.compile(r"[ )\]]*\+ ?[A-Za-z][\w .-]{1,18}[ :(]$")
_ROOT = re.compile(r"√|sqrt|\^ ?\(? ?(?:0[.,]5|1/2|1⁄2)|[)\]] ?1/2", re.IGNORECASE)
_PI = re.compile(r"[πʌ]|pi|3[.,]14|377|12[.,]5[67]|\b502[4-7]", re.IGNORECASE)
_ANTILOG = re.compile(r"10 ?\^|log|10\(", re.IGNORECASE)
_DIVISION = re.compile(r"[/\\÷](?![a-z])")


class Shape(Enum):
    EXCLUSION_VALUE = auto()  # (P/d)·√f
    EXCLUSION_THRESHOLD = auto()  # 3.0·d/√f
    DENSITY = auto()  # P·G/(4πR²)
    DISTANCE = auto()  # √(P·G/(4πS))
    SUM = auto()  # a/b + c/d
    LIMIT = auto()  # f/1500
    ERP_THRESHOLD = auto()  # 0.0128·R²·f
    FIELD = auto()  # E - 95.2
    QUOTIENT = auto()
    OTHER = auto()


@dataclass(slots=True)
class Expression:
    operands: list[Quantity]
    text: str  # with the signs before the first operand and after the last
    offset: int  # of `text` in its sentence

    def before(self, index: int) -> str:
        start = self.operands[index - 1].end - self.offset if index else 0
        return self.text[start : self.operands[index].start - self.offset]


def group_operands(quantities: list[Quantity], string: str) -> list[Quantity | Expression]:
    runs: list[list[Quantity]] = []
    for quantity in quantities:
        if runs and _are_linked(runs[-1], quantity, string):
            runs[-1].append(quantity)
        else:
            runs.append([quantity])
    return [
        run[0] if len(run) == 1 and not _subtracts(run[0]) else _expression(run, string)
        for run in runs
    ]


def _subtracts(quantity: Quantity) -> bool:
    """ "86.93-95.2" looks like a range."""
    return quantity.high is not None and not quantity.unit and _is_field_constant(quantity.high)


def _is_field_constant(value: float) -> bool:
    return any(low <= abs(value) <= high for low, high in FIELD_CONSTANTS_DB)


def _are_linked(run: list[Quantity], right: Quantity, string: str) -> bool:
    left = run[-1]
    link = string[(left.tolerance or left).end : right.start]
    if len(link) > MAX_LINK_LENGTH or "=" in link:
        return False
    if len(run) == 1 and "+" not in link and _restates(left, right) and "√" not in link:
        return False
    if not left.unit and not right.unit and _NAMED_TERM.match(link):
        return True
    bare = _ASIDE.sub("", link)
    is_square = bare.strip() in (")", "]") and right.value == 2 and len(run) > 1
    return bool(_OPERATOR.search(bare) or is_square) and bool(
        _MATH_ONLY.fullmatch(_MATH_WORD.sub("", bare))
    )


def _restates(left: Quantity, right: Quantity) -> bool:
    """ "11.58 dBm / 14.39 mW" and "2402/2440/2480 MHz" are no divisions."""
    if right.unit in FREQUENCY_UNITS:
        return left.unit in FREQUENCY_UNITS or not left.unit
    if left.unit not in UNITS or right.unit not in UNITS or not left.unit or not right.unit:
        return False
    is_same_kind = dimension_of(left.unit) is dimension_of(right.unit)
    return (
        is_same_kind and left.unit != right.unit and dimension_of(left.unit) is not Dimension.RATIO
    )


def _expression(run: list[Quantity], string: str) -> Expression:
    start = max(string.rfind("=", 0, run[0].start) + 1, run[0].start - 10)
    end = string.find("=", run[-1].end, run[-1].end + 14)
    return Expression(run, string[start : end if end >= 0 else run[-1].end + 8], start)


def has_root(expression: Expression) -> bool:
    return _ROOT.search(expression.text) is not None


def shape_of(expression: Expression, outcome_unit: str) -> Shape:
    operands, text = expression.operands, expression.text
    outcome = dimension_of(outcome_unit) if outcome_unit in UNITS else None
    is_rooted, divides = (
        has_root(expression),
        any(_DIVISION.search(expression.before(index)) for index in range(1, len(operands))),
    )
    if (
        any(_is_field_constant(o.high or o.value) for o in operands if o.unit in ("", "dB"))
        and outcome is Dimension.POWER
    ):
        return Shape.FIELD
    if divides and (_PI.search(text) or (is_rooted and operands[0].value == 30)):
        return (
            Shape.DISTANCE
            if outcome is Dimension.LENGTH or (is_rooted and outcome is not Dimension.DENSITY)
            else Shape.DENSITY
        )
    adds = any("+" in expression.before(index) for index in range(1, len(operands)))
    if adds and "log" not in text and not any(o.unit.startswith("dB") for o in operands):
        return (
            Shape.SUM
            if outcome in (Dimension.RATIO, Dimension.DENSITY, Dimension.SAR)
            and not outcome_unit.startswith("dB")
            else Shape.OTHER
        )
    if divides and len(operands) == 3 and not _ANTILOG.search(text):
        if outcome is Dimension.POWER and operands[0].value in KDB_THRESHOLDS:
            return Shape.EXCLUSION_THRESHOLD
        if not outcome_unit:
            return Shape.EXCLUSION_VALUE
    if outcome is Dimension.POWER and operands[0].value in ERP_THRESHOLD_COEFFICIENTS:
        return Shape.ERP_THRESHOLD
    if (
        operands[-1].value in (1500, 300, 150)
        and divides
        or operands[0].value in (0.02619, 0.0131, 2040)
        or (operands[0].value == 60 and divides and len(operands) == 2 and outcome_unit == "mW")
    ):
        return Shape.LIMIT
    return (
        Shape.QUOTIENT
        if divides
        and len(operands) == 2
        and outcome is Dimension.RATIO
        and not _ANTILOG.search(text)
        else Shape.OTHER
    )


def operand_meanings(expression: Expression, shape: Shape, outcome_unit: str) -> list[Meaning]:
    """By place alone. A printed unit, or the same number earlier on, overrules this."""
    operands = expression.operands
    meanings = [UNKNOWN] * len(operands)
    if shape is Shape.EXCLUSION_VALUE:
        power, frequency = Meaning(Role.POWER, "mW"), _root_meaning(operands)
        distance = Meaning(Role.DISTANCE, "mm")
        divides_first = _DIVISION.search(expression.before(1))
        return [power, distance, frequency[2]] if divides_first else [power, frequency[1], distance]
    if shape is Shape.EXCLUSION_THRESHOLD:
        return [UNKNOWN, Meaning(Role.DISTANCE, "mm"), _root_meaning(operands)[2]]
    if shape is Shape.SUM:
        return [
            Meaning(
                Role.SUM_DIVISOR
                if index and _DIVISION.search(expression.before(index))
                else Role.SUM_TERM,
                "",
            )
            for index in range(len(operands))
        ]
    if len(operands) == 2 and operands[1].value in (377, 3770) and has_root(expression):
        meanings[0] = Meaning(Role.LIMIT, "W/m2" if operands[1].value == 377 else "mW/cm2")
    elif shape is Shape.FIELD:
        is_first = not _ANTILOG.search(expression.before(0)) and operands[0].value != 20
        meanings[0] = (
            UNKNOWN
            if not is_first or _is_field_constant(operands[0].value)
            else Meaning(Role.FIELD_STRENGTH, "dBuV/m")
        )
    elif shape is Shape.LIMIT:
        is_dividend = _DIVISION.search(expression.text) and operands[0].value != 60
        index = 0 if is_dividend else len(operands) - 1
        meanings[index] = Meaning(Role.FREQUENCY, "GHz" if operands[index].value < 7 else "MHz")
    elif shape in (Shape.DENSITY, Shape.DISTANCE) and not _ANTILOG.search(expression.text):
        return _far_field_meanings(expression, shape, outcome_unit)
    return meanings


def _root_meaning(operands: list[Quantity]) -> list[Meaning]:
    return [
        Meaning(Role.FREQUENCY, "GHz" if operand.value < 100 else "MHz") for operand in operands
    ]


def _far_field_meanings(expression: Expression, shape: Shape, outcome_unit: str) -> list[Meaning]:
    operands = expression.operands
    split = next(
        (i for i in range(1, len(operands)) if _DIVISION.search(expression.before(i))),
        len(operands),
    )
    if split == len(operands):
        return [UNKNOWN] * split
    has_impedance = any(operand.value == 377 for operand in operands) or not _PI.search(
        expression.text
    )
    above = [i for i in range(split) if not (i == 0 and has_impedance and operands[i].value == 30)]
    below = [i for i in range(split, len(operands)) if not _is_sphere_constant(operands[i].value)]
    is_metric = (
        outcome_unit in ("W/m2", "m")
        or (
            shape is Shape.DENSITY
            and bool(below)
            and operands[below[0]].value < MAX_DISTANCE_IN_METRES
        )
        or (shape is Shape.DISTANCE and has_impedance)
    )
    is_metric = is_metric and not any(operand.unit == "mW" for operand in operands)
    meanings = [UNKNOWN] * len(operands)
    factors = [
        i for i in above if operands[i].value not in (GROUND_REFLECTION, 1000) or i == above[0]
    ]
    for index in set(above) - set(factors):
        meanings[index] = (
            Meaning(Role.REFLECTION, "") if operands[index].value == GROUND_REFLECTION else UNKNOWN
        )
    if factors:
        meanings[factors[0]] = Meaning(
            Role.POWER if len(factors) > 1 else Role.EIRP, "W" if is_metric else "mW"
        )
    gain = max(factors[1:], key=lambda index: operands[index].value, default=None)
    for index in factors[1:]:
        meanings[index] = Meaning(Role.GAIN if index == gain else Role.DUTY_CYCLE, "")
    if below and shape is Shape.DENSITY:
        meanings[below[0]] = Meaning(Role.DISTANCE, "m" if is_metric else "cm")
    elif below and not has_impedance and expression.before(below[0]).strip() not in (")", "]"):
        meanings[below[0]] = Meaning(Role.LIMIT, "W/m2" if is_metric else "mW/cm2")
    return meanings


def names_radios(expression: Expression) -> bool:
    """In "SRD 915 + WLAN 2.4" the numbers are parts of names."""
    return any(
        (operand.value in (2.4, 5.8) or (operand.step >= 1 and operand.value >= 5))
        and not operand.unit
        and expression.before(index).rstrip()[-1:].isalpha()
        for index, operand in enumerate(expression.operands)
    )


def is_telling(operand: Quantity) -> bool:
    """Whether a bare operand has digits enough to be one of the exhibit's figures, and no constant."""
    size = abs(operand.value)
    is_constant = (
        _is_sphere_constant(size) or _is_field_constant(size) or _is_formula_constant(size)
    )
    return (
        not operand.unit
        and len(f"{size:.10g}".replace(".", "").strip("0")) >= 3
        and not is_constant
    )


def _is_formula_constant(value: float) -> bool:
    is_near = any(math.isclose(value, constant, rel_tol=0.001) for constant in FORMULA_CONSTANTS)
    return is_near or value in GRID_ROWS_MHZ


def _is_sphere_constant(value: float) -> bool:
    is_pi = any(math.isclose(value, multiple * math.pi, rel_tol=0.001) for multiple in (1, 4))
    return is_pi or value in (4, 377) or SPHERE_AT_20_CM2[0] < value < SPHERE_AT_20_CM2[1]


def distance_before_squaring(operand: Quantity, expression: Expression) -> float:
    """20 for "20^2", for a flattened "202" and for "400"."""
    rest = expression.text[operand.end - expression.offset :]
    if (
        operand.unit
        or "^" in rest[:3]
        or operand.step != 1
        or sum(o.value == operand.value for o in expression.operands) > 1
    ):
        return operand.value
    if operand.value % 50 == 2 and operand.value > 50:
        return operand.value // 10
    root = math.sqrt(max(operand.value, 0))
    return root if root % 5 == 0 and root >= 20 else operand.value
