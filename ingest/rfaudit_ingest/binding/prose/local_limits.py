"""The limits printed with a result: in its sentence, its list or the lines after it."""

from __future__ import annotations

from rfaudit_ingest.binding.agreement import is_printed_among
from rfaudit_ingest.binding.draft import Draft
from rfaudit_ingest.binding.facts import Fact, Facts, Slot
from rfaudit_ingest.binding.inputs.choices import Choice, Choices
from rfaudit_ingest.binding.kinds import GAIN_UNITS
from rfaudit_ingest.binding.prose.passages import Prose
from rfaudit_ingest.binding.tags import SIDES, differ, is_ised_alone
from rfaudit_ingest.candidates.model import Candidate
from rfaudit_ingest.text.concepts import Concept, Cue
from rfaudit_warehouse.records import Role
from rfaudit_warehouse.units import Dimension


def offer_limits(prose: Prose, draft: Draft, passage: Facts, local: Choices) -> None:
    """Put them in `local`. A sole one also tells the draft its regulator and its tier."""
    limits = _limits(prose, draft, passage)
    if not limits:
        return
    options = [[fact.main] for fact in limits]
    may_be_for_fcc = Concept.FCC in prose.scope.setting.regulators and _is_only_for_ised(
        limits[0], draft
    )
    if may_be_for_fcc and draft.has_result_in(Dimension.LENGTH):
        options.append([])
    elif len(limits) == 1:
        draft.tags |= limits[0].main.tags & SIDES
    local[Slot.LIMIT] = Choice(options, is_certain=True)
    operands = [
        [c] for fact in limits for c in fact.statement.all(Role.FREQUENCY) if Cue.OPERAND in c.tags
    ]
    if operands and Slot.FREQUENCY not in local:
        local[Slot.FREQUENCY] = Choice(operands, is_certain=False)


def _limits(prose: Prose, draft: Draft, passage: Facts) -> list[Fact]:
    statement, result = draft.statement, draft.anchor
    wanted = Dimension.DENSITY if _is_solved_for(result) else result.dimension
    after = prose.trailing(statement)
    printed = passage[Slot.LIMIT] + prose.facts_between(
        Slot.LIMIT, statement.order, statement.order + len(after)
    )
    suited = [fact for fact in printed if fact.main.dimension is wanted and _suits(fact, draft)]
    if own := [fact for fact in suited if fact.statement is statement]:
        return [_meant_in_sentence(own, result)]
    if wanted is Dimension.RATIO:
        suited = [fact for fact in suited if fact.is_tagged(Cue.LISTED)]
    taken = [other.limit for other in prose.drafts if other.limit is not None]
    suited = [fact for fact in suited if not is_printed_among(fact.main, taken)] or suited
    near = [fact for fact in suited if fact.statement in after or _belongs_to_working(fact, draft)]
    near.sort(
        key=lambda f: (
            not f.is_tagged(Cue.LISTED, Cue.WORKED),
            abs(f.statement.order - statement.order),
        )
    )
    return [fact for fact in near if not _is_only_for_ised(fact, draft)] or near


def _is_solved_for(result: Candidate) -> bool:
    return result.dimension is Dimension.LENGTH or result.unit in GAIN_UNITS


def _suits(limit: Fact, draft: Draft) -> bool:
    if limit.is_tagged(Cue.RECITED, Concept.FOREIGN) or differ(limit.main.tags, draft.tags):
        return False
    return not limit.subject.conflicts_with(draft.subject)


def _meant_in_sentence(limits: list[Fact], result: Candidate) -> Fact:
    """The first that is an operand or follows the result, or else the last."""
    for limit in limits:
        if limit.is_tagged(Cue.OPERAND) or limit.main.quantity.start > result.quantity.start:
            return limit
    return limits[-1]


def _belongs_to_working(limit: Fact, draft: Draft) -> bool:
    if limit.is_tagged(Cue.LISTED, Cue.WORKED, Cue.OPERAND):
        return True
    return _is_solved_for(draft.anchor) and limit.statement.order == draft.statement.order - 1


def _is_only_for_ised(limit: Fact, draft: Draft) -> bool:
    return is_ised_alone(limit.main.tags, draft.tags)
