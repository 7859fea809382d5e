"""Reads the operands of an expression: by their unit, by an earlier figure, or by their place."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass, replace

from rfaudit_checks.engine.fcc_limits import MOBILE_DISTANCE_CM
from rfaudit_ingest.candidates.equations import FAR_FIELD_SHAPES, Shape, operand_meanings, shape_of
from rfaudit_ingest.candidates.expressions import EQUALS_SIGN_REACH, Expression
from rfaudit_ingest.candidates.formula_constants import is_constant
from rfaudit_ingest.candidates.labels import parse_label
from rfaudit_ingest.candidates.memory import Memory
from rfaudit_ingest.candidates.model import Candidate
from rfaudit_ingest.candidates.roles import Meaning, meaning_of
from rfaudit_ingest.layout.blocks import Text
from rfaudit_ingest.text.concepts import NO_TAGS, Concept, Cue, Tags
from rfaudit_ingest.text.quantities import Quantity
from rfaudit_ingest.text.vocabulary import Vocabulary
from rfaudit_warehouse.records import Role
from rfaudit_warehouse.units import MW_PER_W, UNITS

# In characters after an operand.
BRACKETED_NAME_REACH = 16
DUTY_WORD_REACH = 24
EXPONENT_REACH = 3

ROUND_DISTANCE_STEP_CM = 5
BAND_NAMES_GHZ = (2.4, 5.8)
MIN_INTEGER_IN_NAME = 5

_OPERAND = frozenset({Cue.OPERAND})
_NEED_AN_OUTCOME = (Shape.EXCLUSION_VALUE, Shape.QUOTIENT, Shape.SUM)
_WORD = re.compile(r"\b(?!sqrt)[a-z]{4}")


@dataclass(slots=True)
class OperandReader:
    expression: Expression
    outcome: Quantity | None  # the next number that is in no expression
    text: Text
    label: str  # the words before the expression
    memory: Memory
    vocabulary: Vocabulary

    def read(self) -> tuple[Shape, list[Candidate]]:
        expression, outcome = self.expression, self.outcome
        outcome_unit = outcome.unit if outcome else ""
        shape = shape_of(expression, outcome_unit)
        if shape is Shape.SAR_THRESHOLD or (shape is Shape.SUM and _names_radios(expression)):
            return shape, []
        if outcome is None and shape in _NEED_AN_OUTCOME:
            return Shape.OTHER, self._duty_fraction()
        if outcome is None and (_is_size(expression) or _WORD.search(expression.text)):
            return shape, []
        if _is_decibel_sum(expression):
            return shape, self._decibel_sum()
        candidates = [
            self._read_operand(index, placed, shape)
            for index, placed in enumerate(operand_meanings(expression, shape, outcome_unit))
            if not (shape is Shape.OTHER and expression.operands[index].value == MW_PER_W)
        ]
        return shape, [candidate for candidate in candidates if candidate.role is not None]

    def _read_operand(self, index: int, placed: Meaning, shape: Shape) -> Candidate:
        operand = self.expression.operands[index]
        candidate = Candidate(
            placed.role, placed.unit, operand, self.text, "in the working", _OPERAND
        )
        if shape is Shape.SUM:
            candidate.unit = operand.unit if operand.unit in UNITS else ""
        elif operand.unit and (placed.role, operand.unit) != (
            Role.FREQUENCY,
            "mW",
        ):  # the whole's unit
            self._name_by_unit(candidate, self.expression.before(index))
        elif placed.role is not None:
            self._name_by_place(candidate, placed.role, shape)
        elif self._is_duty_factor(index):
            candidate.role = Role.DUTY_CYCLE
        elif self._has_equals_sign() and not is_constant(abs(operand.value)):
            candidate.role, candidate.quantity = Role.REPEATED, replace(operand, high=None)
        return candidate

    def _has_equals_sign(self) -> bool:
        last = self.expression.operands[-1]
        return (
            self.outcome is not None
            and "=" in self.text.string[last.end : self.outcome.start][:EQUALS_SIGN_REACH]
        )

    def _decibel_sum(self) -> list[Candidate]:
        """In "3.8 + 0 dBm" the one unit is that of the whole: a power, and its allowance."""
        power, allowance = self.expression.operands
        return [
            Candidate(role, unit, operand, self.text, self.label, _OPERAND)
            for role, unit, operand in (
                (Role.POWER, "dBm", power),
                (Role.TOLERANCE, "dB", allowance),
            )
        ]

    def _is_duty_factor(self, index: int) -> bool:
        """A round fraction that multiplies a power, as in "25 W × 0.5"."""
        operands = self.expression.operands
        is_of_power = operands[0].unit in ("mW", "W") and self.expression.first_divisor() is None
        is_round = 0 < operands[index].value < 1 and operands[index].step >= 0.01
        is_gain = self.memory.same_number(operands[index], Role.GAIN) is not None
        return is_of_power and is_round and not is_gain and not self.expression.adds()

    def _name_by_unit(self, candidate: Candidate, sign: str) -> None:
        operand, placed_role = candidate.quantity, candidate.role
        role, candidate.unit = meaning_of(operand.unit, self._tags_after(operand), operand.value)
        outcome_tags = parse_label(self.label, self.vocabulary)[0]
        subtracts = sign.strip(" (")[-1:] in ("-", "−", "–")
        if role is Role.POWER:
            if earlier := self.memory.same_number(operand, role):
                role = earlier.role
            elif placed_role is Role.EIRP or outcome_tags >= {Concept.CONDUCTED, Concept.EIRP}:
                role = Role.EIRP
        elif role is Role.GAIN and subtracts:
            if outcome_tags & {Concept.EIRP, Concept.ERP} and Concept.CONDUCTED not in outcome_tags:
                candidate.quantity = replace(operand, value=-operand.value)
        elif role is None and operand.unit == "dB":
            if not subtracts and not outcome_tags & {Concept.EIRP, Concept.ERP, Concept.GAIN}:
                role = Role.TOLERANCE
        elif role is None and operand.unit == "%":
            role = Role.DUTY_CYCLE
        candidate.role = role

    def _tags_after(self, operand: Quantity) -> Tags:
        """Of a name in brackets: "1.5 dB (loss)"."""
        after = self.text.string[operand.end : operand.end + BRACKETED_NAME_REACH].partition(")")[0]
        return parse_label(after, self.vocabulary)[0] if "(" in after else NO_TAGS

    def _name_by_place(self, candidate: Candidate, placed_role: Role, shape: Shape) -> None:
        value = candidate.value
        if placed_role is Role.DISTANCE and shape is Shape.DENSITY:
            value = _distance_before_squaring(candidate.quantity, self.expression)
        candidate.quantity = replace(candidate.quantity, value=value, high=None)
        if earlier := self.memory.same_number(candidate.quantity, placed_role):
            candidate.role, candidate.unit = earlier.role, earlier.unit
        elif shape in FAR_FIELD_SHAPES:
            candidate.tags |= {Cue.GUESSED}
        is_under_root = placed_role is Role.FREQUENCY and shape is Shape.EXCLUSION_VALUE
        if is_under_root and not self.expression.has_root():
            candidate.tags |= {Cue.MAY_BE_ROOT}

    def _duty_fraction(self) -> list[Candidate]:
        """A duty cycle may be written as "1/8"."""
        if len(self.expression.operands) != 2:
            return []
        on, period = self.expression.operands
        words = f"{self.label} {self.text.string[period.end : period.end + DUTY_WORD_REACH]}"
        if not 0 < on.value < period.value or not self._speaks_of_duty(words):
            return []
        fraction = Quantity(on.value / period.value, 0, "", on.start, period.end)
        return [Candidate(Role.DUTY_CYCLE, "", fraction, self.text, self.label)]

    def _speaks_of_duty(self, words: str) -> bool:
        if "page" in words.lower():
            return False
        last = self.memory.last
        follows_duty = last is not None and last.role is Role.DUTY_CYCLE
        return follows_duty or "slot" in words or Concept.DUTY in self.vocabulary.concepts(words)


def intermediates(expression: Expression, text: Text) -> list[Candidate]:
    """The numbers of a later step of an equation, which have to follow from the first."""
    return [
        Candidate(Role.REPEATED, "", operand, text, "in the working", _OPERAND)
        for operand in expression.operands
        if not is_constant(abs(operand.value))
    ]


def _is_decibel_sum(expression: Expression) -> bool:
    return [operand.unit for operand in expression.operands] == ["", "dBm"] and expression.adds()


def _is_size(expression: Expression) -> bool:
    return all(operand.unit in ("mm", "cm") for operand in expression.operands)


def _names_radios(expression: Expression) -> bool:
    """In "SRD 915 + WLAN 2.4" the numbers are parts of names."""
    return any(
        _may_name_band(operand) and expression.before(index).rstrip()[-1:].isalpha()
        for index, operand in enumerate(expression.operands)
    )


def _may_name_band(operand: Quantity) -> bool:
    is_large_integer = operand.step >= 1 and operand.value >= MIN_INTEGER_IN_NAME
    return not operand.unit and (is_large_integer or operand.value in BAND_NAMES_GHZ)


def _distance_before_squaring(operand: Quantity, expression: Expression) -> float:
    """20 for "20^2", for "20·20", for a flattened "202" and for "400"."""
    value = operand.value
    has_exponent = "^" in expression.text[operand.end - expression.offset :][:EXPONENT_REACH]
    is_repeated = sum(other.value == value for other in expression.operands) > 1
    if has_exponent or is_repeated:
        return value
    if operand.step != 1:
        return value
    distance, last_digit = divmod(value, 10)
    if last_digit == 2 and distance > 0 and distance % ROUND_DISTANCE_STEP_CM == 0:
        return distance
    root = math.sqrt(max(value, 0))
    return root if root % ROUND_DISTANCE_STEP_CM == 0 and root >= MOBILE_DISTANCE_CM else value
