"""Gives one number in running text its role, from the words before and after it."""

from __future__ import annotations

import re
from dataclasses import replace

from rfaudit_checks.engine.fcc_exemptions import ONE_MW
from rfaudit_checks.engine.rule_numbers import SUM_LIMITS
from rfaudit_ingest.candidates.bare_numbers import bare_number_meaning
from rfaudit_ingest.candidates.boilerplate import is_rule_band
from rfaudit_ingest.candidates.comparisons import compared_limit, is_bound
from rfaudit_ingest.candidates.formula_constants import is_flat_limit, is_pi, is_telling_constant
from rfaudit_ingest.candidates.model import CONDUCTED_ROLES, POWER_ROLES, TEST_RANGES_CM, Candidate
from rfaudit_ingest.candidates.naming import phrase_subject, tags_and_unit
from rfaudit_ingest.candidates.restatements import restated_meaning
from rfaudit_ingest.candidates.roles import (
    TOLERANCE_UNITS,
    UNKNOWN,
    Meaning,
    meaning_of,
    tolerance_meaning,
)
from rfaudit_ingest.candidates.wording import LABEL_REACH, Phrase
from rfaudit_ingest.text.concepts import NAMES, NAMING_CONCEPTS, Concept, Cue, Tags
from rfaudit_ingest.text.quantities import Quantity, is_nominal
from rfaudit_ingest.text.subjects import TECHNOLOGIES
from rfaudit_ingest.text.vocabulary import Vocabulary
from rfaudit_warehouse.records import Role
from rfaudit_warehouse.units import UNITS, Dimension, dimension_of, to_base

# A figure printed more finely than this was calculated, even if it equals a limit.
MIN_LIMIT_STEP = 0.1
MIN_DENSITY_LIMIT_STEP = 0.01
# In characters before a number.
FORMULA_REACH = 8
SIGN_REACH = 3

_READ_AT_TOP_OF_RANGE = POWER_ROLES | {Role.GAIN}
_OF_A_CARRIER = TECHNOLOGIES | {Concept.FREQUENCY}
_NOT_OF_LISTED_POWER = frozenset({Concept.EXCLUSION, Concept.GREATER})
_NOT_OF_POWER_IN_SENTENCE = _NOT_OF_LISTED_POWER | {
    Concept.MARGIN,
    Concept.MPE_BASED,
    Concept.SAR_BASED,
}

_NAMES_EXEMPTION = r"[ -]<exemption>"
_IN_FORMULA = re.compile(
    r"(?:(?<![A-Za-z])[A-Za-z]\^?\d? ?[/*]"  # after a symbol and an operator
    r"|\) ?[/*]|\blog ?\(?|(?:π|pi) ?=|[)\d]\()\s*$"
)
_BEFORE_SYMBOL = re.compile(
    r" ?[*×/·] ?\(?(?:[A-Za-z]\b|π|√|sqrt|dist)"  # before an operator and a symbol
    r"| ?x ?\(?[PG]"
    r"| ?[πʌ]| ?log|\)\(| ?[Rrd]?\^"
)
_FORMULA_BEFORE = re.compile(r"=.*[-–+*/×^].*= ?$")
_CONDITION = r"\b<condition>\b"


def read_phrase(phrase: Phrase, vocabulary: Vocabulary) -> list[Candidate]:
    """The number, then its tolerance if it is a power that has one; nothing if it is no figure."""
    if _is_part_of_formula(phrase):
        return []
    tags, unit = tags_and_unit(phrase, vocabulary)
    (role, unit), remarks = _meaning_and_remarks(phrase, tags, unit)
    if role is None:
        return []
    quantity = phrase.quantity
    if quantity.high is not None and role in _READ_AT_TOP_OF_RANGE:
        quantity = replace(quantity, value=quantity.high, high=None)
    if quantity.tolerance and role in CONDUCTED_ROLES:
        role = Role.TARGET_POWER
    tags, subject = _with_remarks(phrase, tags, remarks), phrase_subject(phrase, vocabulary)
    candidate = Candidate(role, unit, quantity, phrase.text, phrase.label, tags, subject)
    if role is Role.FREQUENCY:
        _mark_frequency(candidate)
    if quantity.tolerance and role in POWER_ROLES:
        return [candidate, _tolerance_of(candidate, quantity.tolerance)]
    return [candidate]


def _is_part_of_formula(phrase: Phrase) -> bool:
    """A constant among symbols, as in "f/1500 mW/cm²" or "30·P·G", or a clause's number."""
    quantity = phrase.quantity
    before = phrase.text.string[max(0, quantity.start - FORMULA_REACH) : quantity.start]
    is_bracketed_figure = before.endswith("(") and (quantity.unit or phrase.has_decimals)
    if not is_bracketed_figure and _IN_FORMULA.search(before):
        return not (quantity.unit.startswith("dB") and ")" in before)
    if quantity.unit or phrase.is_worked:
        return False
    return (phrase.has_decimals and is_pi(quantity.value)) or _BEFORE_SYMBOL.match(
        phrase.after
    ) is not None


def _with_remarks(phrase: Phrase, tags: Tags, remarks: set[Cue]) -> Tags:
    if Cue.RESTATES in remarks and phrase.previous:
        tags = phrase.previous.tags
    if phrase.is_listed:
        remarks.add(Cue.LISTED)
    if not tags & NAMES:
        remarks.add(Cue.UNNAMED)
    return tags | remarks


def _mark_frequency(frequency: Candidate) -> None:
    if is_rule_band(frequency.band):
        frequency.tags |= {Cue.RECITED}
    elif is_nominal(frequency.quantity, frequency.unit):
        frequency.tags |= {Cue.NOMINAL}


def _tolerance_of(power: Candidate, tolerance: Quantity) -> Candidate:
    role, unit = tolerance_meaning(tolerance.unit)
    tags = frozenset({Cue.RESTATES})
    return Candidate(role, unit, tolerance, power.source, power.label, tags, power.subject)


def _meaning_and_remarks(phrase: Phrase, tags: Tags, unit: str) -> tuple[Meaning, set[Cue]]:
    """Its place in an equation or a comparison decides before its name does."""
    is_dipole = (
        unit == "dB" and is_telling_constant(abs(phrase.quantity.value)) and not phrase.is_listed
    )
    if unit not in UNITS or (is_dipole and Concept.GAIN in tags):  # "ERP = P + gain - 2.15 dB"
        return UNKNOWN, set()
    if phrase.quantity.is_tolerance or (unit == "dB" and phrase.label.endswith("(+")):
        is_of_power = unit in TOLERANCE_UNITS and Concept.OTHER not in tags
        return (tolerance_meaning(unit) if is_of_power else UNKNOWN), set()
    is_named_quotient = phrase.worked_role is Role.RATIO and tags & {Concept.DUTY, Concept.GAIN}
    if phrase.worked_role is not None and not is_named_quotient:
        return Meaning(phrase.worked_role, _outcome_unit(phrase, unit)), {Cue.WORKED}
    if restated := restated_meaning(phrase, tags, unit):
        return restated, {Cue.RESTATES}
    if limit := compared_limit(phrase, tags, unit):
        is_exceeded = ">" in phrase.label[-SIGN_REACH:]
        return limit, ({Cue.COMPARED, Cue.EXCEEDED} if is_exceeded else {Cue.COMPARED})
    if is_bound(phrase, tags, unit):
        return Meaning(Role.LIMIT, unit), {Cue.BOUND}
    meaning, is_of_rule = _named_meaning(phrase, tags, unit)
    remarks = {Cue.RECITED} if is_of_rule else set()
    if _follows_formula(phrase):
        remarks.add(Cue.WORKED)
    return meaning, remarks


def _outcome_unit(phrase: Phrase, printed_unit: str) -> str:
    """(P/d)·√f has no unit, though labs carry the mW of its power over to it."""
    is_unitless = phrase.worked_role is Role.RESULT and not phrase.worked_unit
    return "" if is_unitless and printed_unit == "mW" else printed_unit or phrase.worked_unit


def _follows_formula(phrase: Phrase) -> bool:
    if phrase.is_worked or phrase.label.count("=") > 1:
        return True
    return _FORMULA_BEFORE.search(phrase.sentence_start[-LABEL_REACH:]) is not None


def _named_meaning(phrase: Phrase, tags: Tags, unit: str) -> tuple[Meaning, bool]:
    """What its name and its value make of it, and whether it is quoted from a rule."""
    quantity = phrase.quantity
    if unit:
        meaning = meaning_of(unit, _tags_that_suit(phrase, tags, unit), quantity.value)
    else:
        meaning = bare_number_meaning(phrase, tags)
    if _is_sum_limit(quantity, meaning):
        return Meaning(Role.SUM_LIMIT, meaning.unit), False
    if not unit:
        return meaning, False
    if meaning.role is Role.RESULT and _is_flat_limit(quantity, unit):
        return Meaning(Role.LIMIT, unit), False
    if meaning.role is Role.ALLOWED_GAIN and not (phrase.is_listed or phrase.is_worked):
        return Meaning(Role.GAIN, meaning.unit), False
    if unit == "mW" and _is_one_milliwatt_rule(phrase, tags):
        return Meaning(Role.LIMIT, unit), True
    if meaning.role is not Role.DISTANCE:
        return meaning, False
    field = phrase.previous
    if (
        field
        and field.unit == "V/m"
        and field.role is Role.RESULT
        and to_base(quantity.value, unit) in TEST_RANGES_CM
    ):
        field.role = Role.FIELD_STRENGTH  # it was measured on a test range, and is no exposure
    if unit == "m" and field and field.role is Role.FIELD_STRENGTH:
        return Meaning(Role.TEST_DISTANCE, unit), False
    return meaning, _is_distance_of_rule(phrase, tags)


def _tags_that_suit(phrase: Phrase, tags: Tags, unit: str) -> Tags:
    """A long clause names many things; only those that suit the unit and stand near count."""
    dimension = dimension_of(unit)
    if dimension is Dimension.LENGTH and not phrase.is_listed and Concept.INSTRUCTION in tags:
        return tags - {Concept.SAFE_DISTANCE}
    if dimension is Dimension.FREQUENCY and not phrase.is_listed and tags & _OF_A_CARRIER:
        return tags - {Concept.OTHER}
    if dimension is Dimension.POWER:
        return tags - (_NOT_OF_LISTED_POWER if phrase.is_listed else _NOT_OF_POWER_IN_SENTENCE)
    if (
        Concept.SUM in tags
        and not tags & {Concept.TOTAL, Concept.RATIO}
        and "sum" not in phrase.label.lower()
    ):
        return tags - {Concept.SUM}
    return tags


def _is_sum_limit(quantity: Quantity, meaning: Meaning) -> bool:
    if meaning.role not in (Role.SUM_TOTAL, Role.RATIO) or quantity.step < MIN_LIMIT_STEP:
        return False
    return to_base(quantity.value, meaning.unit) in SUM_LIMITS


def _is_flat_limit(quantity: Quantity, unit: str) -> bool:
    is_plain = quantity.step >= MIN_DENSITY_LIMIT_STEP or unit == "A/m"
    return is_plain and is_flat_limit(quantity.value, unit)


def _is_one_milliwatt_rule(phrase: Phrase, tags: Tags) -> bool:
    if phrase.quantity.value != ONE_MW or phrase.quantity.step < MIN_LIMIT_STEP:
        return False
    if phrase.vocabulary.pattern(_NAMES_EXEMPTION).match(phrase.after):
        return True
    if phrase.is_listed:
        return False
    is_judging = phrase.is_compared or bool(
        tags & {Concept.BELOW, Concept.PASS, Concept.ONE_MILLIWATT}
    )
    return is_judging or not tags & NAMING_CONCEPTS


def _is_distance_of_rule(phrase: Phrase, tags: Tags) -> bool:
    """A distance that says where a rule applies: "≤ 50 mm", "if within 20 cm"."""
    if phrase.is_compared and phrase.label.rstrip(" =(").endswith(("<", "≤")):
        return True
    if phrase.is_listed:
        return False
    is_bounded = Concept.BELOW in tags and phrase.follows_bounding_words
    return is_bounded or phrase.vocabulary.pattern(_CONDITION).search(phrase.sentence) is not None
