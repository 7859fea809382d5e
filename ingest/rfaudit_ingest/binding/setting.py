"""What a whole document says about all of its evaluations: rules, regulators and tier."""

from __future__ import annotations

from dataclasses import dataclass

from rfaudit_checks.engine.by_method import issues_cited
from rfaudit_checks.engine.fcc_exemptions import ONE_MW
from rfaudit_checks.engine.ised_issues import Issue
from rfaudit_checks.engine.kdb_exclusion import TEN_GRAM_THRESHOLD
from rfaudit_ingest.binding.tags import REGULATORS, TIERS
from rfaudit_ingest.candidates.document import Content
from rfaudit_ingest.candidates.model import Statement
from rfaudit_ingest.layout.blocks import Text
from rfaudit_ingest.text.concepts import NO_TAGS, Concept, Cue, Tags
from rfaudit_warehouse.records import Citation, Identity, Role, Tier

MIN_WORDS_IN_CLAIM = 9
MAX_WORDS_IN_HEADING = 5
MIN_WORDS_IN_RECITAL = 13
# A heading may be numbered, as in "4.2 ISED"; a later digit is part of a registration number.
SECTION_NUMBER_LENGTH = 6


@dataclass(frozen=True, slots=True)
class Setting:
    cited: frozenset[str]
    issues: tuple[Issue, ...]
    regulators: frozenset[str]  # "fcc", "ised" or both
    tier: Tier | None
    words: frozenset[str]  # the concepts that it mentions anywhere
    exposure_pages: frozenset[int]

    def is_in_exposure_section(self, statement: Statement) -> bool:
        return statement.source.page.number in self.exposure_pages


def setting_of(identity: Identity, candidates: Content, exposure_pages: frozenset[int]) -> Setting:
    cited = frozenset(identity.rules_cited)
    return Setting(
        cited=cited,
        issues=issues_cited(cited),
        regulators=_regulators(cited, candidates),
        tier=identity.tier or _claimed_tier(candidates),
        words=_words(candidates),
        exposure_pages=exposure_pages,
    )


def sole_tier(tags: Tags) -> Tier | None:
    named = tags & TIERS
    return Tier(min(named)) if len(named) == 1 else None


def _regulators(cited: frozenset[str], candidates: Content) -> frozenset[str]:
    applies_ised = Citation.RSS_102 in cited or any(
        _invokes_ised(text, tags, bool(cited)) for _, text, tags in candidates.passages
    )
    if not applies_ised:
        return frozenset({Concept.FCC})
    applies_fcc = any(not rule.startswith(Citation.RSS_102) for rule in cited) or any(
        _invokes_fcc(text, tags, bool(cited)) for _, text, tags in candidates.passages
    )
    return REGULATORS if applies_fcc else frozenset({Concept.ISED})


def _invokes_ised(text: Text, tags: Tags, cites_rules: bool) -> bool:
    """Where rules are cited, a mention is not enough: it takes a heading or a recited limit."""
    if Concept.ISED not in tags:
        return False
    is_ic_number = "IC" in text.string.split(":")[0].split()
    if is_ic_number:
        return False
    return not cites_rules or _is_ised_heading(text) or _recites_canadian_limit(text, tags)


def _is_ised_heading(text: Text) -> bool:
    has_number = any(map(str.isdigit, text.string[SECTION_NUMBER_LENGTH:]))
    return len(text.words) <= MAX_WORDS_IN_HEADING and "ISED" in text.string and not has_number


def _recites_canadian_limit(text: Text, tags: Tags) -> bool:
    return (
        len(text.words) >= MIN_WORDS_IN_RECITAL and "Canad" in text.string and Concept.LIMIT in tags
    )


def _invokes_fcc(text: Text, tags: Tags, cites_rules: bool) -> bool:
    if Concept.FCC not in tags or "ID" in text.string:
        return False
    return not cites_rules or (Concept.LIMIT in tags and "FCC" in text.string)


def _claimed_tier(candidates: Content) -> Tier | None:
    sentences = [tags for _, text, tags in candidates.passages if _may_be_claim(text)]
    return sole_tier(frozenset().union(*sentences))


def _may_be_claim(text: Text) -> bool:
    """The rule's own table, "(A) Limits for ...", names both tiers and claims neither."""
    is_rule_caption = text.string.lstrip("(AB) ").lower().startswith("limits for")
    return len(text.words) >= MIN_WORDS_IN_CLAIM and not is_rule_caption


def _words(candidates: Content) -> frozenset[str]:
    limits = [limit for statement in candidates.statements for limit in statement.all(Role.LIMIT)]
    words = NO_TAGS.union(
        *(tags for _, _, tags in candidates.passages),
        *(limit.tags for limit in limits),
        *(statement.tags for statement in candidates.statements),
        *(column.tags for read in candidates.tables for column in read.columns),
    )
    if any(limit.unit == "mW" and limit.value == ONE_MW for limit in limits):
        words |= {Concept.ONE_MILLIWATT}
    if {limit.value for limit in limits if not limit.unit} == {TEN_GRAM_THRESHOLD}:
        words |= {Cue.ONLY_TEN_GRAM_THRESHOLD}
    return words
