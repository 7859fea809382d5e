"""What an exhibit claims in words: its tier, its verdict, and which radios transmit together."""

from __future__ import annotations

import re

from rfaudit_ingest.assembly import fit
from rfaudit_ingest.assembly.draft import Draft
from rfaudit_ingest.assembly.setting import MIN_WORDS_IN_CLAIM, Setting, sole_tier
from rfaudit_ingest.assembly.tags import BODY_PARTS, tags_with_heading
from rfaudit_ingest.layout.blocks import Text
from rfaudit_ingest.readings.document import Readings
from rfaudit_ingest.readings.model import Tags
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
    record = draft.record
    for tags in (draft.tags, record.tags, record.context.tags):
        if named := sole_tier(tags):
            return named
    case = fit.fitting_case(draft, setting)
    if case is None or case.tier is not Tier.OCCUPATIONAL:
        return setting.tier
    if "occupational" not in setting.words:
        # The general limit governs unless an exhibit claims the other.
        return setting.tier or Tier.GENERAL
    is_offered = "occupational" in record.context.nearby and not draft.is_row
    return Tier.OCCUPATIONAL if is_offered else setting.tier


def is_extremity(draft: Draft, setting: Setting) -> bool:
    case = fit.fitting_case(draft, setting)
    if case is None:
        if draft.limit is None and setting.words >= {"extremity", "only_ten_gram_threshold"}:
            return True
        tags = draft.tags | tags_with_heading(draft.record)
        return "extremity" in tags and "body" not in tags
    if not case.is_extremity:
        return False
    if draft.tags & BODY_PARTS:
        return "extremity" in draft.tags
    is_plain_number = draft.limit is not None and not draft.limit.unit
    return is_plain_number or "extremity" in setting.words


def admits_failure(readings: Readings, after_record: int) -> bool:
    """Whether the text after the first result says that a test is needed."""
    later = [statement for statement in readings.statements if statement[0] >= after_record]
    return any(
        _NEEDS_TEST.search(sentence) and not _CONDITIONAL.search(sentence)
        for string in _statements_with(_NEED_WORDS, later)
        for sentence in re.split(r"[.;] ", string)
    )


def says_it_fails(readings: Readings, record_order: int) -> bool:
    """Whether a short line just after a result, such as "Result: Fail", is its verdict."""
    return any(
        "fail" in tags and "pass" not in tags and len(text.words) < MIN_WORDS_IN_CLAIM
        for position, text, tags in readings.statements
        if record_order < position <= record_order + VERDICT_REACH_RECORDS
    )


def name_sole_radio(drafts: list[Draft], readings: Readings) -> None:
    """Rows that name no radio belong to the only one that the exhibit mentions."""
    mentioned = {word for _, _, tags in readings.statements for word in tags & TECHNOLOGIES}
    mentioned.update(*(record.subject.technologies for record in readings.records))
    if len(mentioned) != 1:
        return
    for draft in drafts:
        frequency = draft.first(Role.FREQUENCY)
        subject = draft.subject.at(frequency.band) if frequency else draft.subject
        may_be_wifi = subject.band_mhz is None or subject.band_mhz[0] >= BAND_2G4[0]
        if may_be_wifi or "wifi" not in mentioned:
            draft.subject = subject.within(Subject(frozenset(mentioned)))


def rules_out_simultaneous(readings: Readings) -> bool:
    return any(map(_NEVER_TOGETHER.search, _statements_with(_TOGETHER_WORDS, readings.statements)))


def _statements_with(words: tuple[str, ...], statements: list[tuple[int, Text, Tags]]) -> list[str]:
    """Looking for a plain word first is many times quicker than the pattern that needs it."""
    strings = [text.string for _, text, _ in statements]
    whole = "\n".join(strings).casefold()
    present = [word for word in words if word in whole]
    return [s for s in strings if any(map(s.casefold().__contains__, present))] if present else []
