"""The shape of a worked equation, and what that says its operands are.

Exhibits lose brackets, roots and exponents on the way to text, so an expression is not evaluated.
Its shape gives each operand a role, and the checks then redo the calculation.
"""

from __future__ import annotations

import re
from enum import Enum, auto

from rfaudit_checks.engine import rule_numbers
from rfaudit_checks.engine.far_field import FREE_SPACE_OHM, GROUND_REFLECTION, W_M2_PER_MW_CM2
from rfaudit_checks.engine.fcc_exemptions import ERP_20_CM_CEILING_MW
from rfaudit_checks.engine.rule_numbers import KDB_THRESHOLDS
from rfaudit_ingest.candidates import formula_constants as constants
from rfaudit_ingest.candidates.expressions import DIVISION, Expression
from rfaudit_ingest.candidates.model import SUMMED_DIMENSIONS
from rfaudit_ingest.candidates.roles import UNKNOWN, Meaning, bare_frequency_meaning
from rfaudit_ingest.text.quantities import Quantity
from rfaudit_warehouse.records import Role
from rfaudit_warehouse.units import MW_PER_W, UNITS, Dimension, dimension_of

# Where no unit is printed, an operand below one of these is taken to be in that unit.
DISTANCE_IN_METRES_BELOW = 3.0
ROOTED_GHZ_BELOW = 100

# The unit of S in E = √(S·377).
_DENSITY_UNIT_BY_IMPEDANCE = {FREE_SPACE_OHM: "W/m2", FREE_SPACE_OHM * W_M2_PER_MW_CM2: "mW/cm2"}
_DISTANCE_MM = Meaning(Role.DISTANCE, "mm")
_POWER_MW = Meaning(Role.POWER, "mW")
_PI = re.compile(r"[πʌ]|pi|3[.,]14|377|12[.,]5[67]|\b502[4-7]", re.IGNORECASE)
_ANTILOG = re.compile(r"10 ?\^|log|10\(", re.IGNORECASE)


class Shape(Enum):
    EXCLUSION_VALUE = auto()  # (P/d)·√f
    EXCLUSION_THRESHOLD = auto()  # 3.0·d/√f
    DENSITY = auto()  # P·G/(4πR²)
    DISTANCE = auto()  # √(P·G/(4πS))
    FAR_FIELD = auto()  # √(30·P·G)/d
    SUM = auto()  # a/b + c/d
    LIMIT = auto()  # f/1500
    ERP_THRESHOLD = auto()  # 0.0128·R²·f
    SAR_THRESHOLD = auto()  # 3060·(d/20)^x
    FIELD = auto()  # E - 95.2
    QUOTIENT = auto()
    OTHER = auto()


FAR_FIELD_SHAPES = (Shape.DENSITY, Shape.DISTANCE, Shape.FAR_FIELD)


def shape_of(expression: Expression, outcome_unit: str) -> Shape:
    operands = expression.operands
    outcome = dimension_of(outcome_unit) if outcome_unit in UNITS else None
    # At 2.48 GHz the KDB's threshold at 50 mm is 95.2 mW, and opens a sum.
    is_step_b = outcome_unit == "mW" and expression.adds() and _converts_field(operands[0])
    if outcome is Dimension.POWER and any(map(_converts_field, operands)) and not is_step_b:
        return Shape.FIELD
    divides = expression.first_divisor() is not None
    if divides and _is_far_field(expression):
        return _far_field_shape(expression, outcome)
    if _adds_linear_terms(expression):
        is_sum = outcome in SUMMED_DIMENSIONS and not outcome_unit.startswith("dB")
        return Shape.SUM if is_sum else Shape.OTHER
    if outcome is Dimension.POWER and operands[0].value == ERP_20_CM_CEILING_MW:
        return Shape.SAR_THRESHOLD
    is_plain_division = divides and not _ANTILOG.search(expression.text)
    if is_plain_division and len(operands) == 3:
        is_power = outcome is Dimension.POWER or _divides_by_root(expression)
        if is_power and operands[0].value in KDB_THRESHOLDS:
            return Shape.EXCLUSION_THRESHOLD
        if not outcome_unit or (outcome_unit == operands[0].unit == "mW" and expression.has_root()):
            return Shape.EXCLUSION_VALUE
    if outcome is Dimension.POWER and operands[0].value in rule_numbers.ERP_THRESHOLD_COEFFICIENTS:
        return Shape.ERP_THRESHOLD
    if _is_limit_formula(operands, divides, outcome_unit):
        return Shape.LIMIT
    if is_plain_division and len(operands) == 2 and outcome is Dimension.RATIO:
        return Shape.QUOTIENT
    return Shape.OTHER


def _divides_by_root(expression: Expression) -> bool:
    return expression.first_divisor() == 2 and "√" in expression.before(2)


def _converts_field(operand: Quantity) -> bool:
    return operand.unit in ("", "dB") and constants.is_field_constant(operand.high or operand.value)


def _is_far_field(expression: Expression) -> bool:
    if _PI.search(expression.text):
        return True
    return expression.operands[0].value == constants.FIELD_FACTOR and expression.has_root()


def _far_field_shape(expression: Expression, outcome: Dimension | None) -> Shape:
    if (
        outcome is Dimension.ELECTRIC_FIELD
        and expression.operands[0].value == constants.FIELD_FACTOR
    ):
        return Shape.FAR_FIELD
    if outcome is Dimension.LENGTH or (outcome is not Dimension.DENSITY and expression.has_root()):
        return Shape.DISTANCE
    return Shape.DENSITY


def _adds_linear_terms(expression: Expression) -> bool:
    if not expression.adds() or "log" in expression.text:
        return False
    return not any(operand.unit.startswith("dB") for operand in expression.operands)


def _is_limit_formula(operands: list[Quantity], divides: bool, outcome_unit: str) -> bool:
    first, last = operands[0].value, operands[-1].value
    if first in rule_numbers.LIMIT_COEFFICIENTS:
        return True
    is_sixty_over_f = (
        first == rule_numbers.SIXTY_OVER_F and len(operands) == 2 and outcome_unit == "mW"
    )
    return divides and (is_sixty_over_f or last in rule_numbers.LIMIT_DIVISORS)


def operand_meanings(expression: Expression, shape: Shape, outcome_unit: str) -> list[Meaning]:
    """By place alone. A printed unit, or the same number earlier on, overrules this."""
    operands = expression.operands
    if shape is Shape.EXCLUSION_VALUE:
        if expression.is_divisor(1):
            return [_POWER_MW, _DISTANCE_MM, _rooted_frequency(operands[2])]
        return [_POWER_MW, _rooted_frequency(operands[1]), _DISTANCE_MM]
    if shape is Shape.EXCLUSION_THRESHOLD:
        return [UNKNOWN, _DISTANCE_MM, _rooted_frequency(operands[2])]
    if shape is Shape.SUM:
        return [
            Meaning(Role.SUM_DIVISOR if expression.is_divisor(index) else Role.SUM_TERM, "")
            for index in range(len(operands))
        ]
    meanings = [UNKNOWN] * len(operands)
    if _is_field_from_density(expression):
        meanings[0] = Meaning(Role.LIMIT, _DENSITY_UNIT_BY_IMPEDANCE[operands[1].value])
    elif shape is Shape.FIELD and _opens_with_field_strength(expression):
        meanings[0] = Meaning(Role.FIELD_STRENGTH, "dBuV/m")
    elif shape is Shape.LIMIT:
        index = 0 if _divides_frequency(expression) else -1
        meanings[index] = bare_frequency_meaning(operands[index].value)
    elif shape in FAR_FIELD_SHAPES and not _ANTILOG.search(expression.text):
        return _far_field_meanings(expression, shape, outcome_unit)
    return meanings


def _rooted_frequency(operand: Quantity) -> Meaning:
    return Meaning(Role.FREQUENCY, "GHz" if operand.value < ROOTED_GHZ_BELOW else "MHz")


def _is_field_from_density(expression: Expression) -> bool:
    operands = expression.operands
    has_impedance = len(operands) == 2 and operands[1].value in _DENSITY_UNIT_BY_IMPEDANCE
    return has_impedance and expression.has_root()


def _opens_with_field_strength(expression: Expression) -> bool:
    first = expression.operands[0].value
    if first == constants.FIELD_DB_PER_DECADE or constants.is_field_constant(first):
        return False
    return not _ANTILOG.search(expression.before(0))


def _divides_frequency(expression: Expression) -> bool:
    """True of f/1500, but not of 60/f or 2040·f."""
    is_sixty_over_f = expression.operands[0].value == rule_numbers.SIXTY_OVER_F
    return not is_sixty_over_f and DIVISION.search(expression.text) is not None


def _far_field_meanings(expression: Expression, shape: Shape, outcome_unit: str) -> list[Meaning]:
    values = [operand.value for operand in expression.operands]
    meanings = [UNKNOWN] * len(values)
    split = expression.first_divisor()
    if split is None:
        return meanings
    has_impedance = any(value in constants.IMPEDANCE_DIVISORS for value in values)
    is_field_form = has_impedance or not _PI.search(expression.text)  # 30·P·G/(377·d²)
    first = 1 if is_field_form and values[0] == constants.FIELD_FACTOR else 0
    divisor = next(
        (i for i in range(split, len(values)) if not constants.is_sphere_constant(values[i])), None
    )
    if shape is Shape.DENSITY:
        looks_si = divisor is not None and values[divisor] < DISTANCE_IN_METRES_BELOW
    else:
        looks_si = is_field_form
    has_milliwatts = any(operand.unit == "mW" for operand in expression.operands)
    is_si = (looks_si or outcome_unit in ("W/m2", "m")) and not has_milliwatts
    meanings[first:split] = _numerator_meanings(values[first:split], "W" if is_si else "mW")
    if divisor is None:
        return meanings
    if shape is not Shape.DISTANCE:
        meanings[divisor] = Meaning(Role.DISTANCE, "m" if is_si else "cm")
    elif not is_field_form and expression.before(divisor).strip() not in (")", "]"):
        meanings[divisor] = Meaning(Role.LIMIT, "W/m2" if is_si else "mW/cm2")
    return meanings


def _numerator_meanings(values: list[float], power_unit: str) -> list[Meaning]:
    """The power comes first. Of the other factors the largest is the gain, the rest duty cycles."""
    if not values:
        return []
    meanings = [UNKNOWN] * len(values)
    factors = []
    for index, value in enumerate(values[1:], 1):
        if value == GROUND_REFLECTION:
            meanings[index] = Meaning(Role.REFLECTION, "")
        elif value != MW_PER_W:
            factors.append(index)
    meanings[0] = Meaning(Role.POWER if factors else Role.EIRP, power_unit)
    gain = max(factors, key=lambda index: values[index], default=None)
    for index in factors:
        meanings[index] = Meaning(Role.GAIN if index == gain else Role.DUTY_CYCLE, "")
    return meanings
