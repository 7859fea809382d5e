"""The facts of a document, as seen from one evaluation: which could be its own, and how likely."""

from __future__ import annotations

from dataclasses import dataclass

from rfaudit_checks.engine.fcc_limits import MOBILE_DISTANCE_CM
from rfaudit_ingest.binding.draft import Draft
from rfaudit_ingest.binding.facts import Fact, Facts, Slot
from rfaudit_ingest.binding.kinds import KDB_REACH_CM, METHODS_WITHOUT_DISTANCE
from rfaudit_ingest.binding.setting import Setting
from rfaudit_ingest.text.concepts import Concept, Cue
from rfaudit_ingest.text.subjects import bands_meet
from rfaudit_warehouse.records import Method

NEAR_RECORDS = 6
NEAR_STANDING = 2
STATED_STANDING = 1
TEST_RANGES_CM = (300, 1000)
_AT_ANY_DISTANCE = (*METHODS_WITHOUT_DISTANCE, Method.FCC_EXEMPT_SAR, Method.FIELD)


@dataclass(frozen=True, slots=True)
class Scope:
    facts: Facts
    setting: Setting

    def compatible(self, draft: Draft, slot: Slot) -> list[Fact]:
        """Best first: by what the labels share, then by nearness, earlier before later."""
        statement = draft.statement
        vague_tags = (
            (Cue.RECITED,) if slot is Slot.DISTANCE else (Cue.RECITED, Cue.NOMINAL, Cue.UNNAMED)
        )

        def rank(fact: Fact) -> tuple[bool, float, int, bool, int]:
            return (
                fact.is_tagged(*vague_tags),
                -fact.likeness_to(draft.subject, statement),
                -standing(draft, fact),
                fact.statement.order > statement.order,
                abs(fact.statement.order - statement.order),
            )

        found = [
            fact
            for fact in self.facts[slot]
            if not fact.subject.conflicts_with(draft.subject)
            and (fact.statement.table is None or fact.statement.table is not statement.table)
        ]
        return sorted(found, key=rank)


def standing(draft: Draft, fact: Fact) -> int:
    """Higher for a distance that is printed nearby, and for one stated and not just mentioned."""
    if fact.slot is not Slot.DISTANCE:
        return 0
    ours, theirs = draft.statement, fact.statement
    reach = NEAR_RECORDS + len(ours.table or ())
    is_near = theirs.source.page is ours.source.page and abs(theirs.order - ours.order) <= reach
    is_stated = fact.is_row or (fact.is_tagged(Cue.LISTED) and not fact.is_tagged(Cue.UNNAMED))
    return NEAR_STANDING * is_near + STATED_STANDING * is_stated


def is_plausible(draft: Draft, fact: Fact) -> bool:
    if fact.slot is Slot.DISTANCE:
        return not _is_test_range(fact) and _suits_method(fact, draft.method)
    band = draft.subject.band_mhz
    if fact.slot is Slot.FREQUENCY and band and not bands_meet(fact.main.band, band):
        return False
    if fact.is_row:
        return not fact.is_tagged(Cue.RECITED)
    return not fact.is_tagged(Cue.RECITED, Cue.GUESSED, Cue.ASIDE)


def _is_test_range(distance: Fact) -> bool:
    is_usual_range = distance.main.unit == "m" and distance.main.base in TEST_RANGES_CM
    return is_usual_range and not distance.is_tagged(Concept.DISTANCE)


def _suits_method(distance: Fact, method: Method) -> bool:
    distance_cm = distance.main.base
    if method in _AT_ANY_DISTANCE:
        return True
    if method is Method.ISED_SAR_EXEMPT:
        return distance_cm < MOBILE_DISTANCE_CM
    is_stated = distance.is_row or distance.is_tagged(Cue.LISTED, Cue.OPERAND, Concept.DENSITY)
    if is_stated and not distance.is_tagged(Cue.RECITED):
        return True
    if method is Method.KDB_SAR_EXCLUSION:
        # A mention of 50 mm recites the rule's own range.
        return distance_cm < MOBILE_DISTANCE_CM and distance_cm != KDB_REACH_CM
    return distance_cm > KDB_REACH_CM
