"""Turns a bound calculation into the evaluation that is stored and checked."""

from __future__ import annotations

import re

from rfaudit_checks.engine.by_method import Case
from rfaudit_checks.engine.kdb_exclusion import TEN_GRAM_THRESHOLD
from rfaudit_checks.working.spelling import RADIO_NAMES
from rfaudit_ingest.binding.calculation import Calculation, Evaluator
from rfaudit_ingest.binding.claims import Claims
from rfaudit_ingest.binding.figures import figure_of
from rfaudit_ingest.candidates.document import Content
from rfaudit_ingest.text.concepts import BODY_PARTS, Concept
from rfaudit_ingest.text.subjects import TECHNOLOGIES, Subject
from rfaudit_ingest.text.vocabulary import Vocabulary
from rfaudit_warehouse.records import Evaluation, Qualifier, Role, Tier

MAX_NAME_WORDS = 8
_SMALL_WORD = r"\b(?:<joins>|<introduces>|<belongs_to>)\b(?![/.])"
_SECTION_NUMBER = re.compile(r"^\d{1,2}(?:[.-]\d{1,2})*[.)]? (?![GM]Hz)")
_CLEAN_NAME = re.compile(r"[\w(][\w .,/()+&°#~–-]*[\w)+°]|\w")


def evaluation_of(
    calculation: Calculation, evaluator: Evaluator, *, admits_failure: bool, has_other_formula: bool
) -> Evaluation:
    claims, statement = evaluator.claims, calculation.statement
    claims_pass = statement.claims_pass
    if claims_pass is None and (admits_failure or claims.says_it_fails(statement.order)):
        claims_pass = False
    qualifiers = [Qualifier.DOWNLINK] * (Concept.DOWNLINK in statement.tags) + [
        Qualifier.OTHER_FORMULA
    ] * has_other_formula
    case = evaluator.limit_case(calculation)
    return Evaluation(
        method=calculation.method,
        page=calculation.anchor.source.page.number,
        label=_name(calculation, claims.vocabulary),
        figures=tuple(
            figure_of(each, *qualifiers)
            if qualifiers and each is calculation.result
            else evaluator.figure(each)
            for each in calculation.candidates()
        ),
        technology=calculation.subject.technology,
        tier=_tier(calculation, case, claims),
        is_extremity=_is_extremity(calculation, case, claims),
        claims_pass=claims_pass,
    )


def name_sole_radio(calculations: list[Calculation], content: Content) -> None:
    """Rows that name no radio belong to the only one that the exhibit mentions, if it can be."""
    mentioned = {
        word for word in TECHNOLOGIES if any(word in each.tags for each in content.passages)
    }
    mentioned.update(*(statement.subject.technologies for statement in content.statements))
    for each in calculations if len(mentioned) == 1 else ():
        frequency = each.first(Role.FREQUENCY)
        subject = each.subject.at(frequency.band) if frequency else each.subject
        if subject.may_be(*mentioned):
            each.subject = subject.within(Subject(frozenset(mentioned)))


def _name(calculation: Calculation, vocabulary: Vocabulary) -> str:
    """A row's own name or the heading that names its radio, if that is clean; else the radio."""
    statement = calculation.statement
    name = " ".join(statement.label.rstrip(" :").split()).removeprefix("For ")
    is_clean = len(name.split()) <= MAX_NAME_WORDS and _CLEAN_NAME.fullmatch(name) is not None
    if not calculation.is_row:
        is_fragment = "," in name or vocabulary.pattern(_SMALL_WORD).search(name)
        is_clean = is_clean and statement.context.subject.is_named and not is_fragment
        name = _SECTION_NUMBER.sub("", name)
    return name if is_clean else RADIO_NAMES.get(calculation.subject.technology or "", "")


def _tier(calculation: Calculation, case: Case | None, claims: Claims) -> Tier | None:
    if named := claims.named_tier(calculation.tags, calculation.statement):
        return named
    if case is None or case.tier is not Tier.OCCUPATIONAL:
        return claims.tier
    if Concept.OCCUPATIONAL not in claims.words:
        # The general limit governs unless an exhibit claims the other.
        return claims.tier or Tier.GENERAL
    is_offered = (
        Concept.OCCUPATIONAL in calculation.statement.context.nearby and not calculation.is_row
    )
    return Tier.OCCUPATIONAL if is_offered else claims.tier


def _is_extremity(calculation: Calculation, case: Case | None, claims: Claims) -> bool:
    if Concept.EXTREMITY not in claims.words:
        return (
            case is not None
            and case.is_extremity
            and not calculation.tags & BODY_PARTS
            and not calculation.anchor.unit
        )
    if case is None:
        thresholds = {limit.value for limit in claims.limits if not limit.unit}
        tags = calculation.tags | calculation.statement.tags_with_heading
        is_named = Concept.EXTREMITY in tags and Concept.BODY not in tags
        return is_named or (calculation.limit is None and thresholds == {TEN_GRAM_THRESHOLD})
    return case.is_extremity and (
        Concept.EXTREMITY in calculation.tags or Concept.BODY not in calculation.tags
    )
