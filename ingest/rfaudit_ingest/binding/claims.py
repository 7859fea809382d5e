"""What an exhibit claims in words: its tier, its verdict, and which radios transmit together."""

from __future__ import annotations

import re

from rfaudit_ingest.binding import fit
from rfaudit_ingest.binding.draft import Draft
from rfaudit_ingest.binding.setting import MIN_WORDS_IN_CLAIM, Setting, sole_tier
from rfaudit_ingest.binding.tags import BODY_PARTS, tags_with_heading
from rfaudit_ingest.candidates.document import Content
from rfaudit_ingest.layout.blocks import Text
from rfaudit_ingest.text.concepts import Concept, Cue, Tags
from rfaudit_ingest.text.subjects import BAND_2G4, TECHNOLOGIES, Subject
from rfaudit_warehouse.records import Role, Tier

VERDICT_REACH_RECORDS = 3
# Whatever `_NEEDS_TEST` matches holds one of these.
_NEED_WORDS = ("require", "need", "necessary")
_NEEDS_TEST = re.compile(
    r"\b(?:SAR|evaluation|test(?:ing|s)?|measurements?)(?: \w+){0,3} (?:is|are|was|will be) "
    r"(?:therefore |thus )?(?:required|needed|necessary)"
    r"|\b(?:requires?|needs?) (?:a |an )?(?:routine |standalone )?SAR",
    re.IGNORECASE,
)
_CONDITIONAL = re.compile(
    r"\b(?:no|not|nor|neither|none|unless|if|when|where|whether|except|otherwise|shall)\b",
    re.IGNORECASE,
)
# And whatever `_NEVER_TOGETHER` matches, one of these.
_TOGETHER_WORDS = ("simultan", "together", "time", "moment", "colocat", "co-locat", "concurrent")
_NEVER_TOGETHER = re.compile(
    r"\b(?:not|never|cannot|can't|no|none)\b.{0,50}"
    r"(?:simultan|together|same time|co-?locat|concurrent)"
    r"|simultaneous.{0,30}\b(?:no|not|none|n/a)\b"
    r"|one (?:\w+ ){0,6}at (?:a|any) (?:time|moment)"
    r"|time[- ]multiplex",
    re.IGNORECASE,
)


def tier_of(draft: Draft, setting: Setting) -> Tier | None:
    statement = draft.statement
    for tags in (draft.tags, statement.tags, statement.context.tags):
        if named := sole_tier(tags):
            return named
    case = fit.fitting_case(draft, setting)
    if case is None or case.tier is not Tier.OCCUPATIONAL:
        return setting.tier
    if Concept.OCCUPATIONAL not in setting.words:
        # The general limit governs unless an exhibit claims the other.
        return setting.tier or Tier.GENERAL
    is_offered = Concept.OCCUPATIONAL in statement.context.nearby and not draft.is_row
    return Tier.OCCUPATIONAL if is_offered else setting.tier


def is_extremity(draft: Draft, setting: Setting) -> bool:
    case = fit.fitting_case(draft, setting)
    if case is None:
        if draft.limit is None and setting.words >= {
            Concept.EXTREMITY,
            Cue.ONLY_TEN_GRAM_THRESHOLD,
        }:
            return True
        tags = draft.tags | tags_with_heading(draft.statement)
        return Concept.EXTREMITY in tags and Concept.BODY not in tags
    if not case.is_extremity:
        return False
    if draft.tags & BODY_PARTS:
        return Concept.EXTREMITY in draft.tags
    is_plain_number = draft.limit is not None and not draft.limit.unit
    return is_plain_number or Concept.EXTREMITY in setting.words


def admits_failure(candidates: Content, after_record: int) -> bool:
    """Whether the text after the first result says that a test is needed."""
    later = [statement for statement in candidates.passages if statement[0] >= after_record]
    return any(
        _NEEDS_TEST.search(sentence) and not _CONDITIONAL.search(sentence)
        for string in _statements_with(_NEED_WORDS, later)
        for sentence in re.split(r"[.;] ", string)
    )


def says_it_fails(candidates: Content, record_order: int) -> bool:
    """Whether a short line just after a result, such as "Result: Fail", is its verdict."""
    return any(
        Concept.FAIL in tags and Concept.PASS not in tags and len(text.words) < MIN_WORDS_IN_CLAIM
        for position, text, tags in candidates.passages
        if record_order < position <= record_order + VERDICT_REACH_RECORDS
    )


def name_sole_radio(drafts: list[Draft], candidates: Content) -> None:
    """Rows that name no radio belong to the only one that the exhibit mentions."""
    mentioned = {word for _, _, tags in candidates.passages for word in tags & TECHNOLOGIES}
    mentioned.update(*(statement.subject.technologies for statement in candidates.statements))
    if len(mentioned) != 1:
        return
    for draft in drafts:
        frequency = draft.first(Role.FREQUENCY)
        subject = draft.subject.at(frequency.band) if frequency else draft.subject
        may_be_wifi = subject.band_mhz is None or subject.band_mhz[0] >= BAND_2G4[0]
        if may_be_wifi or Concept.WIFI not in mentioned:
            draft.subject = subject.within(Subject(frozenset(mentioned)))


def rules_out_simultaneous(candidates: Content) -> bool:
    return any(map(_NEVER_TOGETHER.search, _statements_with(_TOGETHER_WORDS, candidates.passages)))


def _statements_with(words: tuple[str, ...], passages: list[tuple[int, Text, Tags]]) -> list[str]:
    """Looking for a plain word first is many times quicker than the pattern that needs it."""
    strings = [text.string for _, text, _ in passages]
    whole = "\n".join(strings).casefold()
    present = [word for word in words if word in whole]
    return [s for s in strings if any(map(s.casefold().__contains__, present))] if present else []
