"""Settles what a plain power in running text is, from the figures and sentences around it."""

from __future__ import annotations

import re

from rfaudit_ingest.readings.memory import Memory
from rfaudit_ingest.readings.model import POWER_ROLES, Reading
from rfaudit_ingest.readings.wording import Phrase
from rfaudit_ingest.text.vocabulary import Vocabulary
from rfaudit_warehouse.records import Role

MAX_OPERANDS = 12
MAX_ANTECEDENT_LENGTH = 300
MAX_JOINT_LENGTH = len(", i.e. ")

ISED_EXPONENT = "6834"  # of the frequency, in RSS-102's threshold
_OF_A_THRESHOLD = frozenset({"limit", "mpe_based", "below"})
_REFERS_BACK = re.compile(
    r"\b(?:this|that|it|which) "
    r"(?:comes to|works out (?:at|to)|gives|yields|makes|becomes|equals|is) ?$",
    re.IGNORECASE,
)


def settle_power(reading: Reading, in_sentence: list[Reading], memory: Memory) -> None:
    """It may be a time average, or repeat an earlier power whose kind is known."""
    tags = reading.tags
    if reading.role not in POWER_ROLES or "restates" in tags:
        return
    names_both = "conducted" in tags and ("eirp" in tags or "erp" in tags)
    if reading.role is not Role.POWER and not names_both:
        return
    is_open = names_both or not (tags & {"tune_up", "measured"} or "cond" in reading.label.lower())
    if _is_time_average(reading, in_sentence, memory):
        reading.role = Role.AVERAGE_POWER
    elif is_open and (earlier := memory.same_number(reading.quantity, Role.POWER)):
        reading.role = earlier.role


def _is_time_average(reading: Reading, in_sentence: list[Reading], memory: Memory) -> bool:
    tags = reading.tags
    if "average" in tags and "tune_up" not in tags and memory.has_recent_duty_cycle():
        return True
    return "worked" in tags and any(
        other.role in (Role.LOSS, Role.DUTY_CYCLE) and "operand" in other.tags
        for other in in_sentence[-MAX_OPERANDS:]
    )


def share_name(reading: Reading, phrase: Phrase) -> None:
    """In "5.62 dBm (3.65 mW) EIRP" the name after the second figure is that of both."""
    first = phrase.previous
    if first is None or first.role is not Role.POWER or reading.role not in (Role.EIRP, Role.ERP):
        return
    if len(phrase.label) <= MAX_JOINT_LENGTH and first.unit != reading.unit:
        first.role = reading.role
        reading.tags |= {"restates"}


def resolve_pronoun(reading: Reading, sentence_start: int, vocabulary: Vocabulary) -> None:
    """After a sentence about a threshold, "this comes to 10 mW" is that threshold."""
    is_unnamed_power = reading.role is Role.POWER and "unnamed" in reading.tags
    if not is_unnamed_power or not _REFERS_BACK.search(reading.label):
        return
    before = reading.source.string[max(0, sentence_start - MAX_ANTECEDENT_LENGTH) : sentence_start]
    concepts = vocabulary.concepts(before.rstrip(". ").rpartition(". ")[2])
    is_ised_formula = (
        ISED_EXPONENT in before + reading.source.string[sentence_start : reading.quantity.start]
    )
    if is_ised_formula or not _OF_A_THRESHOLD.isdisjoint(concepts):
        reading.role = Role.LIMIT
        reading.tags = (reading.tags - {"unnamed"}) | {"limit"}
