"""Settles what a plain power in running text is, from the figures and sentences around it."""

from __future__ import annotations

import re

from rfaudit_ingest.candidates.memory import Memory
from rfaudit_ingest.candidates.model import POWER_ROLES, Candidate
from rfaudit_ingest.candidates.wording import Phrase
from rfaudit_ingest.text.concepts import Concept, Cue
from rfaudit_ingest.text.vocabulary import Vocabulary
from rfaudit_warehouse.records import Role

MAX_OPERANDS = 12
MAX_ANTECEDENT_LENGTH = 300
MAX_JOINT_LENGTH = len(", i.e. ")

ISED_EXPONENT = "6834"  # of the frequency, in RSS-102's threshold
_OF_A_THRESHOLD = frozenset({Concept.LIMIT, Concept.MPE_BASED, Concept.BELOW})
_REFERS_BACK = re.compile(
    r"\b(?:this|that|it|which) "
    r"(?:comes to|works out (?:at|to)|gives|yields|makes|becomes|equals|is) ?$",
    re.IGNORECASE,
)


def settle_power(candidate: Candidate, in_sentence: list[Candidate], memory: Memory) -> None:
    """It may be a time average, or repeat an earlier power whose kind is known."""
    tags = candidate.tags
    if candidate.role not in POWER_ROLES or Cue.RESTATES in tags:
        return
    names_both = Concept.CONDUCTED in tags and (Concept.EIRP in tags or Concept.ERP in tags)
    if candidate.role is not Role.POWER and not names_both:
        return
    is_open = names_both or not (
        tags & {Concept.TUNE_UP, Concept.MEASURED} or "cond" in candidate.label.lower()
    )
    if _is_time_average(candidate, in_sentence, memory):
        candidate.role = Role.AVERAGE_POWER
    elif is_open and (earlier := memory.same_number(candidate.quantity, Role.POWER)):
        candidate.role = earlier.role


def _is_time_average(candidate: Candidate, in_sentence: list[Candidate], memory: Memory) -> bool:
    tags = candidate.tags
    if Concept.AVERAGE in tags and Concept.TUNE_UP not in tags and memory.has_recent_duty_cycle():
        return True
    return Cue.WORKED in tags and any(
        other.role in (Role.LOSS, Role.DUTY_CYCLE) and Cue.OPERAND in other.tags
        for other in in_sentence[-MAX_OPERANDS:]
    )


def share_name(candidate: Candidate, phrase: Phrase) -> None:
    """In "5.62 dBm (3.65 mW) EIRP" the name after the second figure is that of both."""
    first = phrase.previous
    if first is None or first.role is not Role.POWER or candidate.role not in (Role.EIRP, Role.ERP):
        return
    if len(phrase.label) <= MAX_JOINT_LENGTH and first.unit != candidate.unit:
        first.role = candidate.role
        candidate.tags |= {Cue.RESTATES}


def resolve_pronoun(candidate: Candidate, sentence_start: int, vocabulary: Vocabulary) -> None:
    """After a sentence about a threshold, "this comes to 10 mW" is that threshold."""
    is_unnamed_power = candidate.role is Role.POWER and Cue.UNNAMED in candidate.tags
    if not is_unnamed_power or not _REFERS_BACK.search(candidate.label):
        return
    before = candidate.source.string[
        max(0, sentence_start - MAX_ANTECEDENT_LENGTH) : sentence_start
    ]
    concepts = vocabulary.concepts(before.rstrip(". ").rpartition(". ")[2])
    is_ised_formula = (
        ISED_EXPONENT in before + candidate.source.string[sentence_start : candidate.quantity.start]
    )
    if is_ised_formula or not _OF_A_THRESHOLD.isdisjoint(concepts):
        candidate.role = Role.LIMIT
        candidate.tags = (candidate.tags - {Cue.UNNAMED}) | {Concept.LIMIT}
