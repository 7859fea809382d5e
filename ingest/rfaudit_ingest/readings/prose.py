"""Reads sentences, list lines and worked equations."""

from __future__ import annotations

import math
import re
from bisect import bisect_left
from dataclasses import replace
from itertools import pairwise

from rfaudit_ingest.layout.blocks import Text
from rfaudit_ingest.readings.boilerplate import GRID_ROWS_MHZ, is_rule_band
from rfaudit_ingest.readings.equations import (
    Expression,
    Shape,
    distance_before_squaring,
    group_operands,
    has_root,
    is_telling,
    names_radios,
    operand_meanings,
    shape_of,
)
from rfaudit_ingest.readings.labels import parse_label
from rfaudit_ingest.readings.model import POWER_ROLES, Context, Reading, Record
from rfaudit_ingest.readings.phrases import Phrase, read_phrase
from rfaudit_ingest.readings.roles import Tags, meaning_of
from rfaudit_ingest.text.language import Language
from rfaudit_ingest.text.quantities import Quantity, scan
from rfaudit_ingest.text.subjects import subject_of
from rfaudit_warehouse.records import Role
from rfaudit_warehouse.units import UNITS, Dimension, dimension_of

REMEMBERED_READINGS = 40
SAME_NUMBER_TOLERANCE = 0.002
MAX_LEAD_LENGTH = 70
LEAD_REACH = 6
MAX_OPERANDS = 12
DUTY_REACH = 3
MAX_ANTECEDENT_LENGTH = 300

_SENTENCE_END = re.compile(
    r"(?<![A-Za-z])(?:max|min|no|freq|ant|incl|approx|calc|avg|dist|ch|vs|e\.g|i\.e|r\.p)\.|(\.|;) +(?=[A-Z(])",
    re.IGNORECASE,
)
_SYMBOLIC = re.compile(r"\b(?!sqrt)[a-z]{4}")
_GRID_LINE = re.compile(r"(?:\t\d{1,4}){5}(?![\d.,])|(?:\t\d{1,3} ?mm){3}")
_REFERS_BACK = re.compile(
    r"\b(?:this|that|it) (?:comes to|works out (?:at|to)|gives|yields|becomes|equals|is) ?$",
    re.IGNORECASE,
)
_DIGIT = re.compile(r"\d")
_OUTCOME_ROLES = {
    Shape.EXCLUSION_VALUE: Role.RESULT,
    Shape.EXCLUSION_THRESHOLD: Role.LIMIT,
    Shape.DENSITY: Role.RESULT,
    Shape.DISTANCE: Role.RESULT,
    Shape.SUM: Role.SUM_TOTAL,
    Shape.LIMIT: Role.LIMIT,
    Shape.ERP_THRESHOLD: Role.LIMIT,
}
_OUTCOME_UNITS: dict[Shape | None, str] = {Shape.DENSITY: "mW/cm2", Shape.DISTANCE: "cm"}
_OPERAND = frozenset({"operand"})


class ProseReader:
    """Passages are read in order, because a number may be explained by an earlier one."""

    def __init__(self, language: Language) -> None:
        self.language = language
        self.seen: list[Reading] = []
        self.lead: Tags = frozenset()  # of a line such as "Antenna gain:" over a list
        self.lead_reach = 0
        self.pending: Shape | None = None  # an expression whose outcome is on a later line

    def read(self, text: Text, context: Context) -> list[Record]:
        string = text.string
        records = []
        self.lead_reach -= 1
        if _DIGIT.search(string):
            quantities = scan(string, self.language.decimal_commas)
            places = [quantity.start for quantity in quantities]
            for start, end in _sentences(string):
                inside = quantities[bisect_left(places, start) : bisect_left(places, end)]
                if inside and (record := self._read_sentence(text, start, end, inside, context)):
                    records.append(record)
        if string.endswith(":"):
            self.lead = parse_label(
                string[-MAX_LEAD_LENGTH:].rpartition(". ")[2], self.language.vocabulary
            )[0]
            self.lead_reach = LEAD_REACH
        return records

    def end_list(self) -> None:
        self.lead_reach = 0

    def _read_sentence(
        self, text: Text, start: int, end: int, quantities: list[Quantity], context: Context
    ) -> Record | None:
        string = text.string
        items = group_operands(quantities, string)
        readings: list[Reading] = []
        position, shape = start, None
        for index, item in enumerate(items):
            following = items[index + 1] if index + 1 < len(items) else None
            stop = end if following is None else _first(following).start
            if isinstance(item, Expression):
                if shape is None:
                    shape, operands = self._read_expression(
                        item, items[index + 1 :], text, string[position : item.operands[0].start]
                    )
                    readings += operands
                    opening = string[position : item.operands[0].start]
                position = item.operands[-1].end
                continue
            before = string[position : item.start]
            is_outcome = shape is not None and before.rstrip(" \t(").endswith(("=", "≈"))
            phrase = Phrase(
                text=text,
                quantity=item,
                label=opening if is_outcome else before,
                sentence=string[start:end],
                sentence_start=string[start : item.start],
                after=string[(item.tolerance or item).end : stop],
                previous=next((r for r in reversed(readings) if "operand" not in r.tags), None),
                earlier=self.seen[-1] if self.seen and not readings else None,
                lead=self.lead if self.lead_reach > 0 else frozenset(),
                worked_role=self._worked_role(shape if is_outcome else None, item, before),
                worked_unit=_OUTCOME_UNITS.get(shape, "") if is_outcome else "",
                is_worked=is_outcome,
            )
            found = read_phrase(phrase, self.language)
            for reading in found:
                self._settle_power(reading, readings[-MAX_OPERANDS:])
                _share_name(reading, phrase)
                self._resolve_pronoun(
                    reading, string[max(0, start - MAX_ANTECEDENT_LENGTH) : start]
                )
            readings += found
            self.seen += found
            position, shape = (item.tolerance or item).end, None
        if shape in _OUTCOME_ROLES:
            self.pending = shape
        if not readings:
            return None
        return self._record(readings, text, string[start:end], context)

    def _settle_power(self, reading: Reading, in_sentence: list[Reading]) -> None:
        names_both = reading.tags >= {"conducted", "eirp"} or reading.tags >= {"conducted", "erp"}
        if "restates" in reading.tags or not (
            reading.role is Role.POWER or (names_both and reading.role in POWER_ROLES)
        ):
            return
        is_open = names_both or not (
            reading.tags & {"tune_up", "measured"} or "cond" in reading.label.lower()
        )
        is_reduced = any(
            r.role in (Role.LOSS, Role.DUTY_CYCLE) and "operand" in r.tags for r in in_sentence
        )
        follows_duty = any(r.role is Role.DUTY_CYCLE for r in self.seen[-DUTY_REACH:])
        is_averaged = follows_duty and "average" in reading.tags and "tune_up" not in reading.tags
        if is_averaged or (is_reduced and "worked" in reading.tags):
            reading.role = Role.AVERAGE_POWER
        elif is_open and (earlier := self._same_number(reading.quantity, Role.POWER)):
            reading.role = earlier.role

    def _resolve_pronoun(self, reading: Reading, text_before: str) -> None:
        """After a sentence about a threshold, "this comes to 10 mW" is that threshold."""
        if reading.role is not Role.POWER or "unnamed" not in reading.tags:
            return
        if _REFERS_BACK.search(reading.label):
            last_sentence = text_before.rstrip(". ").rpartition(". ")[2]
            if {"limit", "mpe_based"} & set(self.language.vocabulary.concepts(last_sentence)):
                reading.role, reading.tags = Role.LIMIT, reading.tags - {"unnamed"} | {"limit"}

    def _worked_role(self, shape: Shape | None, quantity: Quantity, before: str) -> Role | None:
        if shape is None and self.pending is not None and "=" in before and len(before) < 12:
            wanted = {Shape.DENSITY: Dimension.DENSITY, Shape.DISTANCE: Dimension.LENGTH}.get(
                self.pending, Dimension.RATIO
            )
            if quantity.unit in UNITS and dimension_of(quantity.unit) is wanted:
                shape, self.pending = self.pending, None
        if shape is Shape.QUOTIENT:
            return Role.RATIO
        return _OUTCOME_ROLES.get(shape) if shape else None

    def _record(
        self, readings: list[Reading], text: Text, sentence: str, context: Context
    ) -> Record:
        vocabulary = self.language.vocabulary
        subject = subject_of(sentence, vocabulary, False)
        bands = [r.band for r in readings if r.role is Role.FREQUENCY and r.quantity.high]
        if len(bands) == 1 and not subject.band_mhz and not is_rule_band(bands[0]):
            subject = subject.at(bands[0])
        subject = subject.within(context.subject)
        is_one_radio = len(subject.technologies) <= 1 and not any(
            r.subject.conflicts_with(o.subject) for r in readings for o in readings[:1]
        )
        for reading in readings:
            reading.subject = reading.subject.within(subject if is_one_radio else context.subject)
        _mark_recital(readings, sentence)
        operands = [r for r in readings if "operand" in r.tags]
        self.seen[-1:-1] = operands
        self.seen = self.seen[-REMEMBERED_READINGS:]
        tags = frozenset(vocabulary.concepts(sentence))
        claims_pass = (
            False if "fail" in tags or any("exceeded" in r.tags for r in readings) else None
        )
        return Record(readings, context.heading, subject, tags, context, text, claims_pass)

    def _read_expression(
        self, expression: Expression, rest: list[Quantity | Expression], text: Text, label: str
    ) -> tuple[Shape, list[Reading]]:
        outcome = next((item for item in rest if isinstance(item, Quantity)), None)
        outcome_unit = outcome.unit if outcome else ""
        shape = shape_of(expression, outcome_unit)
        tags = parse_label(label, self.language.vocabulary)[0]
        if shape is Shape.SUM and names_radios(expression):
            return shape, []
        if outcome is None and shape in (Shape.EXCLUSION_VALUE, Shape.QUOTIENT, Shape.SUM):
            return Shape.OTHER, self._fraction(expression, text, label)
        is_size = all(operand.unit in ("mm", "cm") for operand in expression.operands)
        if outcome is None and (is_size or _SYMBOLIC.search(expression.text)):
            return shape, []
        readings = []
        meanings = operand_meanings(expression, shape, outcome_unit)
        for index, (operand, (role, unit)) in enumerate(
            zip(expression.operands, meanings, strict=True)
        ):
            remarks = _OPERAND
            if role in (Role.SUM_TERM, Role.SUM_DIVISOR):
                unit = operand.unit if operand.unit in UNITS else ""
            elif operand.value == 1000 and shape is Shape.OTHER:
                continue
            elif operand.unit:
                following = text.string[operand.end : operand.end + 16].partition(")")[0]
                role, unit, operand = self._typed_operand(
                    operand, expression.before(index), following, tags, role
                )
            elif role is not None:
                if role is Role.DISTANCE and shape is Shape.DENSITY:
                    operand = replace(operand, value=distance_before_squaring(operand, expression))
                operand = replace(operand, high=None)
                earlier = self._same_number(operand, role)
                role, unit = (earlier.role, earlier.unit) if earlier else (role, unit)
                if not earlier and role is Role.POWER and self._last_power_is_averaged():
                    role = Role.AVERAGE_POWER
                remarks = (
                    remarks
                    if earlier or shape not in (Shape.DENSITY, Shape.DISTANCE)
                    else remarks | {"guessed"}
                )
            if (
                role is Role.FREQUENCY
                and shape is Shape.EXCLUSION_VALUE
                and not has_root(expression)
                and not operand.unit
            ):
                remarks |= {"may_be_root"}
            if role is None and outcome is not None and is_telling(operand):
                role, unit, operand = Role.REPEATED, "", replace(operand, high=None)
            if role is not None:
                readings.append(Reading(role, unit, operand, text, "in the working", remarks))
        return shape, readings

    def _last_power_is_averaged(self) -> bool:
        roles = [reading.role for reading in self.seen if reading.role in POWER_ROLES]
        return roles[-1:] == [Role.AVERAGE_POWER]

    def _fraction(self, expression: Expression, text: Text, label: str) -> list[Reading]:
        """A duty cycle may be written as "1/8"."""
        first, last = expression.operands[0], expression.operands[-1]
        words = f"{label} {text.string[last.end : last.end + 24]}"
        is_duty = (
            "duty" in self.language.vocabulary.concepts(words)
            or (bool(self.seen) and self.seen[-1].role is Role.DUTY_CYCLE)
            or "slot" in words
        )
        if (
            len(expression.operands) != 2
            or not is_duty
            or not 0 < first.value < last.value
            or "page" in words.lower()
        ):
            return []
        return [
            Reading(
                Role.DUTY_CYCLE,
                "",
                Quantity(first.value / last.value, 0, "", first.start, last.end),
                text,
                label,
            )
        ]

    def _typed_operand(
        self, operand: Quantity, sign: str, following: str, outcome_tags: Tags, placed: Role | None
    ) -> tuple[Role | None, str, Quantity]:
        tags = (
            parse_label(following, self.language.vocabulary)[0] if "(" in following else frozenset()
        )
        role, unit = meaning_of(operand.unit, tags, operand.value)
        subtracts = sign.strip(" (")[-1:] in ("-", "−", "–")
        if role is Role.POWER:
            earlier = self._same_number(operand, role)
            is_radiated = "conducted" in outcome_tags and "eirp" in outcome_tags
            role = (
                earlier.role
                if earlier
                else Role.EIRP
                if is_radiated or placed is Role.EIRP
                else role
            )
        elif (
            role is Role.GAIN
            and subtracts
            and outcome_tags & {"eirp", "erp"}
            and "conducted" not in outcome_tags
        ):
            operand = replace(operand, value=-operand.value)
        elif (
            role is None
            and operand.unit == "dB"
            and not subtracts
            and not outcome_tags & {"eirp", "erp", "gain"}
        ):
            role = Role.TOLERANCE
        elif role is None and operand.unit == "%":
            role = Role.DUTY_CYCLE
        return role, unit, operand

    def _same_number(self, operand: Quantity, role: Role) -> Reading | None:
        """An earlier reading that this operand repeats, and that can stand in its place."""
        allowed = (
            POWER_ROLES
            if role in POWER_ROLES
            else {Role.GAIN, Role.DUTY_CYCLE}
            if role in (Role.GAIN, Role.DUTY_CYCLE)
            else {role}
        )
        for reading in reversed(self.seen):
            is_linear = (
                operand.unit == reading.unit
                or not (operand.unit or reading.unit.startswith("dB"))
                or role is Role.FIELD_STRENGTH
            )
            if (
                reading.role in allowed
                and reading.quantity is not operand
                and is_linear
                and "guessed" not in reading.tags
                and math.isclose(reading.value, operand.value, rel_tol=SAME_NUMBER_TOLERANCE)
            ):
                return reading
        return None


def _share_name(reading: Reading, phrase: Phrase) -> None:
    """In "5.62 dBm (3.65 mW) EIRP" the name after the second figure is that of both."""
    first = phrase.previous
    if (
        first
        and first.role is Role.POWER
        and reading.role in (Role.EIRP, Role.ERP)
        and len(phrase.label) <= len(", i.e. ")
        and first.unit != reading.unit
    ):
        first.role, reading.tags = reading.role, reading.tags | {"restates"}


def _mark_recital(readings: list[Reading], sentence: str) -> None:
    """A sentence that recites a rule, or a line of its grid, says nothing of the device."""
    frequencies = [r for r in readings if r.role is Role.FREQUENCY]
    is_own_channel = any(
        not r.tags & {"rule", "nominal"}
        and r.quantity.high is None
        and not r.base.is_integer()
        or r.base > 2000
        and not r.tags & {"rule", "nominal"}
        for r in frequencies
    )
    is_worked = any(r.tags & {"worked", "operand"} for r in readings)
    is_recital = any("rule" in r.tags for r in frequencies) and not (is_worked or is_own_channel)
    is_grid_line = _GRID_LINE.search(sentence) is not None or _quotes_grid_cells(readings)
    for reading in readings:
        if is_grid_line or (
            is_recital
            and reading.unit != "dBi"
            and ("listed" not in reading.tags or reading.role is Role.LIMIT)
        ):
            reading.tags |= {"rule"}


def _quotes_grid_cells(readings: list[Reading]) -> bool:
    """As in "3 mW at 2450 MHz and 2 mW at 3500 MHz", before an interpolation."""
    cells = [
        frequency
        for power, frequency in pairwise(readings)
        if power.unit == "mW" and frequency.role is Role.FREQUENCY and "operand" not in power.tags
    ]
    return len(cells) > 1 and all(cell.base in GRID_ROWS_MHZ for cell in cells)


def _first(item: Quantity | Expression) -> Quantity:
    return item.operands[0] if isinstance(item, Expression) else item


def _sentences(string: str) -> list[tuple[int, int]]:
    starts = [0] + [
        match.end()
        for match in _SENTENCE_END.finditer(string)
        if match[1] and (match[1] == "." and not string[match.end()].islower())
    ]
    return list(zip(starts, [*starts[1:], len(string)], strict=True))
