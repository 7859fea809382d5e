"""What an exhibit claims in words: its regulators, its tier, and its verdict."""

from __future__ import annotations

import re
from typing import NamedTuple

from rfaudit_checks.engine.fcc_exemptions import ONE_MW
from rfaudit_ingest.candidates.document import Content, ReadPassage
from rfaudit_ingest.candidates.model import Statement
from rfaudit_ingest.layout.blocks import Text
from rfaudit_ingest.text.concepts import NO_TAGS, Concept, Tags, tag_set
from rfaudit_ingest.text.vocabulary import Vocabulary
from rfaudit_warehouse.records import EUROPEAN_CITATIONS, Citation, Identity, Method, Role, Tier

MIN_WORDS_IN_CLAIM = 9
MAX_WORDS_IN_HEADING = 5
MIN_WORDS_IN_RECITAL = 13
# A heading may be numbered, as in "4.2 ISED"; a later digit is part of a registration number.
SECTION_NUMBER_LENGTH = 6
VERDICT_REACH_STATEMENTS = 3

_NEEDS_TEST = (
    r"\b<test>(?: \w+){0,3} (?:is|are|was|will be) (?:\w+ )?<needed>"
    r"|\b<needed> (?:an? )?(?:\w+ )?<sar>"
)
_HEDGE = r"\b(?:<negation>|<condition>|<supposing>)\b"
_NEVER_TOGETHER = (
    r"\b<negation>\b.{0,50}<at_once>|<at_once>.{0,30}\b<negation>\b"
    r"|one (?:\w+ ){0,6}<in_turn>|time[- ]multiplex"
)


class ExposurePages(NamedTuple):
    whole: frozenset[int]  # on which every number is accounted for
    sections: frozenset[int]  # those of them that are headed as exposure


class Claims:
    def __init__(
        self,
        identity: Identity,
        content: Content,
        pages: ExposurePages,
        vocabulary: Vocabulary,
    ) -> None:
        self.identity = identity
        self.exposure_pages, self.section_pages = pages
        self.vocabulary = vocabulary
        self.passages = content.passages
        self.cited = frozenset(identity.rules_cited)
        self.regulators = _regulators(identity, content.passages)
        sentences = [each.tags for each in content.passages if _may_be_claim(each.text)]
        self.tier = identity.tier or _sole_tier(NO_TAGS.union(*sentences))
        self.limits = [limit for each in content.statements for limit in each.all(Role.LIMIT)]
        # The concepts that it mentions anywhere.
        self.words = NO_TAGS.union(
            *(passage.tags for passage in content.passages),
            *(limit.tags for limit in self.limits),
            *(statement.tags for statement in content.statements),
            *(column.tags for table in content.tables for column in table.columns),
        )
        if any(limit.unit == "mW" and limit.value == ONE_MW for limit in self.limits):
            self.words |= {Concept.ONE_MILLIWATT}

    @property
    def is_foreign(self) -> bool:
        """Whether it names another regulator's standard, and no exposure rule of ours."""
        is_cited = bool(self.cited) or Concept.SAR in self.words
        return Concept.FOREIGN in self.words and not is_cited and not self.identity.fcc_id

    def may_apply(self, method: Method) -> bool:
        """A European assessment is never judged by a North American rule, nor the reverse."""
        if method.is_european:
            return Concept.EU in self.regulators
        return method is Method.SAR_MEASURED or self.regulators != {Concept.EU}

    def named_tier(self, tags: Tags, statement: Statement) -> Tier | None:
        for each in (tags, statement.tags, statement.context.tags):
            if named := _sole_tier(each):
                return named
        return None

    def admits_failure(self, after_statement: int) -> bool:
        """Whether the text after the first result says that a test is needed."""
        pattern = self.vocabulary.pattern
        return any(
            pattern(_NEEDS_TEST).search(sentence) and not pattern(_HEDGE).search(sentence)
            for passage in self.passages
            if passage.position >= after_statement
            and pattern("<needed>").search(passage.text.string)
            for sentence in re.split(r"[.;] ", passage.text.string)
        )

    def says_it_fails(self, order: int) -> bool:
        """Whether a short line just after a result, such as "Result: Fail", is its verdict."""
        return Concept.FAIL in self.words and any(
            Concept.FAIL in tags
            and Concept.PASS not in tags
            and len(text.words) < MIN_WORDS_IN_CLAIM
            for position, text, tags, _ in self.passages
            if order < position <= order + VERDICT_REACH_STATEMENTS
        )

    def rules_out_simultaneous(self) -> bool:
        text = "\n".join(passage.text.string for passage in self.passages)
        return self.vocabulary.pattern(_NEVER_TOGETHER).search(text) is not None


def _sole_tier(tags: Tags) -> Tier | None:
    is_general, is_occupational = Concept.GENERAL in tags, Concept.OCCUPATIONAL in tags
    if is_general == is_occupational:
        return None
    return Tier.GENERAL if is_general else Tier.OCCUPATIONAL


def _regulators(identity: Identity, passages: list[ReadPassage]) -> Tags:
    cited = set(identity.rules_cited)
    applies_fcc = any(_invokes_fcc(each.text, each.tags) for each in passages)
    if identity.is_european:
        return tag_set(Concept.EU, *[Concept.FCC] * (applies_fcc or identity.fcc_id is not None))
    own = cited - EUROPEAN_CITATIONS
    found = {
        # A mere mention of Canada, as in an address, does not rule the FCC out.
        Concept.FCC: applies_fcc
        or Citation.RSS_102 not in own
        or any(not rule.startswith(Citation.RSS_102) for rule in own),
        Concept.ISED: Citation.RSS_102 in own
        or any(_invokes_ised(each.text, each.tags, bool(own)) for each in passages),
        Concept.EU: own != cited,
    }
    return tag_set(*filter(found.__getitem__, found))


def _invokes_ised(text: Text, tags: Tags, cites_rules: bool) -> bool:
    """Where rules are cited, a mention is not enough: it takes a heading or a recited limit."""
    if Concept.ISED not in tags:
        return False
    is_ic_number = "IC" in text.string.split(":")[0].split()
    if is_ic_number or text.string.endswith(", Canada"):  # an address
        return False
    return not cites_rules or _is_ised_heading(text) or _recites_canadian_limit(text, tags)


def _is_ised_heading(text: Text) -> bool:
    has_number = any(map(str.isdigit, text.string[SECTION_NUMBER_LENGTH:]))
    return len(text.words) <= MAX_WORDS_IN_HEADING and "ISED" in text.string and not has_number


def _recites_canadian_limit(text: Text, tags: Tags) -> bool:
    return (
        len(text.words) >= MIN_WORDS_IN_RECITAL and "Canad" in text.string and Concept.LIMIT in tags
    )


def _invokes_fcc(text: Text, tags: Tags) -> bool:
    return Concept.LIMIT in tags and "FCC" in text.string and "ID" not in text.string


def _may_be_claim(text: Text) -> bool:
    """The rule's own table, "(A) Limits for ...", names both tiers and claims neither."""
    is_rule_caption = text.string.lstrip("(AB) ").lower().startswith("limits for")
    return len(text.words) >= MIN_WORDS_IN_CLAIM and not is_rule_caption
