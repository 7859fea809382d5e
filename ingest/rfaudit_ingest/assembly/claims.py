"""What an exhibit claims in words: its tier, its verdict, and which radios transmit together."""

from __future__ import annotations

import re

from rfaudit_checks.engine.by_method import issues_cited
from rfaudit_ingest.assembly import fit
from rfaudit_ingest.assembly.draft import Draft, Setting
from rfaudit_ingest.readings.document import Readings
from rfaudit_ingest.text.subjects import BAND_2G4, TECHNOLOGIES, Subject
from rfaudit_warehouse.records import Citation, Identity, Role, Tier

MIN_WORDS_IN_CLAIM = 9
VERDICT_REACH = 3
_TIERS = {"general": Tier.GENERAL, "occupational": Tier.OCCUPATIONAL}
_NEEDS_TEST = re.compile(
    r"\b(?:SAR|evaluation|test(?:ing|s)?|measurements?)(?: \w+){0,3} (?:is|are|was|will be) (?:therefore |thus )?(?:required|needed|necessary)"
    r"|\b(?:requires?|needs?) (?:a |an )?(?:routine |standalone )?SAR",
    re.IGNORECASE,
)
_CONDITIONAL = re.compile(
    r"\b(?:no|not|nor|neither|none|unless|if|when|where|whether|except|otherwise|shall)\b",
    re.IGNORECASE,
)
_NEVER_TOGETHER = re.compile(
    r"\b(?:not|never|cannot|can't|no|none)\b.{0,50}(?:simultan|together|same time|co-?locat|concurrent)"
    r"|simultaneous.{0,30}\b(?:no|not|none|n/a)\b|one (?:\w+ ){0,6}at (?:a|any) (?:time|moment)|time[- ]multiplex",
    re.IGNORECASE,
)


def setting_of(identity: Identity, readings: Readings, exposure_pages: frozenset[int]) -> Setting:
    cited = frozenset(identity.rules_cited)
    regulators = set()
    if Citation.RSS_102 in cited or any(
        "ised" in tags and "IC" not in text.string.split(":")[0].split()
        for _, text, tags in readings.statements
        if not cited
        or len(text.words) < 6
        and "ISED" in text.string
        and not any(map(str.isdigit, text.string[6:]))
        or len(text.words) > 12
        and "Canad" in text.string
        and "limit" in tags
    ):
        regulators.add("ised")
    if (
        not regulators
        or any(not rule.startswith(Citation.RSS_102) for rule in cited)
        or any(
            "fcc" in tags and "ID" not in text.string
            for _, text, tags in readings.statements
            if not cited or ("limit" in tags and "FCC" in text.string)
        )
    ):
        regulators.add("fcc")
    sentences = [
        tags
        for _, text, tags in readings.statements
        if len(text.words) >= MIN_WORDS_IN_CLAIM
        and not text.string.lstrip("(AB) ").lower().startswith("limits for")
    ]
    tiers = {tier for word, tier in _TIERS.items() if any(word in tags for tags in sentences)}
    return Setting(
        cited=cited,
        issues=issues_cited(cited),
        regulators=frozenset(regulators),
        tier=identity.tier or (tiers.pop() if len(tiers) == 1 else None),
        words=_words(readings),
        exposure_pages=exposure_pages,
    )


def _words(readings: Readings) -> frozenset[str]:
    limits = [limit for record in readings.records for limit in record.all(Role.LIMIT)]
    named = (
        {"one_milliwatt"}
        if any(limit.unit == "mW" and limit.value == 1 for limit in limits)
        else set()
    )
    return frozenset(
        named.union(
            *(tags for _, _, tags in readings.statements),
            *(limit.tags for limit in limits),
            *(record.tags for record in readings.records),
            *(column.tags for read in readings.tables for column in read.columns),
        )
    )


def tier_of(draft: Draft, setting: Setting) -> Tier | None:
    for tags in (draft.tags, draft.record.tags, draft.record.context.tags):
        named = [tier for word, tier in _TIERS.items() if word in tags]
        if len(named) == 1:
            return named[0]
    case = fit.fitting_case(draft, setting)
    if case is not None and case.tier is Tier.OCCUPATIONAL and "occupational" not in setting.words:
        # The general limit governs unless an exhibit claims the other.
        return setting.tier or Tier.GENERAL
    is_offered = "occupational" in draft.record.context.nearby and draft.record.table is None
    return (
        case.tier
        if case is not None and case.tier is Tier.OCCUPATIONAL and is_offered
        else setting.tier
    )


def is_extremity(draft: Draft, setting: Setting) -> bool:
    case = fit.fitting_case(draft, setting)
    if case is None:
        tags = draft.tags | draft.record.tags | draft.record.context.tags
        return "extremity" in tags and "body" not in tags
    says_body = "body" in draft.tags and "extremity" not in draft.tags
    is_number = draft.limit is not None and not draft.limit.unit
    return (
        case.is_extremity
        and not says_body
        and (is_number or "extremity" in setting.words or "extremity" in draft.tags)
    )


def admits_failure(readings: Readings, after_record: int) -> bool:
    """Whether the text after the first result says that a test is needed."""
    return any(
        _NEEDS_TEST.search(sentence) and not _CONDITIONAL.search(sentence)
        for position, text, _ in readings.statements
        if position >= after_record
        for sentence in re.split(r"[.;] ", text.string)
    )


def says_it_fails(readings: Readings, record_order: int) -> bool:
    """Whether a short line just after a result, such as "Result: Fail", is its verdict."""
    return any(
        "fail" in tags and "pass" not in tags and len(text.words) < MIN_WORDS_IN_CLAIM
        for position, text, tags in readings.statements
        if record_order < position <= record_order + VERDICT_REACH
    )


def name_sole_radio(drafts: list[Draft], readings: Readings) -> None:
    """Rows that name no radio belong to the only one that the exhibit mentions."""
    mentioned = {word for _, _, tags in readings.statements for word in tags & TECHNOLOGIES}
    mentioned.update(*(record.subject.technologies for record in readings.records))
    for draft in drafts if len(mentioned) == 1 else ():
        frequency = draft.first(Role.FREQUENCY)
        subject = draft.subject.at(frequency.band) if frequency else draft.subject
        is_unlicensed_band = subject.band_mhz is None or subject.band_mhz[0] >= BAND_2G4[0]
        if is_unlicensed_band or "wifi" not in mentioned:
            draft.subject = subject.within(Subject(frozenset(mentioned)))


def rules_out_simultaneous(readings: Readings) -> bool:
    return any(_NEVER_TOGETHER.search(text.string) for _, text, _ in readings.statements)
