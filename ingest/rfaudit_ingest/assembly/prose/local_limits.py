"""The limits printed with a result: in its sentence, its list or the lines after it."""

from __future__ import annotations

from rfaudit_ingest.assembly.agreement import is_printed_among
from rfaudit_ingest.assembly.draft import Draft
from rfaudit_ingest.assembly.facts import Fact, Facts, Slot
from rfaudit_ingest.assembly.inputs.choices import Choice, Choices
from rfaudit_ingest.assembly.kinds import GAIN_UNITS
from rfaudit_ingest.assembly.prose.passages import Prose
from rfaudit_ingest.assembly.tags import SIDES, differ, is_ised_alone
from rfaudit_ingest.readings.model import Reading
from rfaudit_warehouse.records import Role
from rfaudit_warehouse.units import Dimension


def offer_limits(prose: Prose, draft: Draft, passage: Facts, local: Choices) -> None:
    """Put them in `local`. A sole one also tells the draft its regulator and its tier."""
    limits = _limits(prose, draft, passage)
    if not limits:
        return
    options = [[fact.main] for fact in limits]
    may_be_for_fcc = "fcc" in prose.scope.setting.regulators and _is_only_for_ised(limits[0], draft)
    if may_be_for_fcc and draft.has_result_in(Dimension.LENGTH):
        options.append([])
    elif len(limits) == 1:
        draft.tags |= limits[0].main.tags & SIDES
    local[Slot.LIMIT] = Choice(options, is_certain=True)
    operands = [
        [r] for fact in limits for r in fact.record.all(Role.FREQUENCY) if "operand" in r.tags
    ]
    if operands and Slot.FREQUENCY not in local:
        local[Slot.FREQUENCY] = Choice(operands, is_certain=False)


def _limits(prose: Prose, draft: Draft, passage: Facts) -> list[Fact]:
    record, result = draft.record, draft.anchor
    wanted = Dimension.DENSITY if _is_solved_for(result) else result.dimension
    after = prose.trailing(record)
    printed = passage[Slot.LIMIT] + prose.facts_between(
        Slot.LIMIT, record.order, record.order + len(after)
    )
    suited = [fact for fact in printed if fact.main.dimension is wanted and _suits(fact, draft)]
    if own := [fact for fact in suited if fact.record is record]:
        return [_meant_in_sentence(own, result)]
    if wanted is Dimension.RATIO:
        suited = [fact for fact in suited if fact.is_tagged("listed")]
    taken = [other.limit for other in prose.drafts if other.limit is not None]
    suited = [fact for fact in suited if not is_printed_among(fact.main, taken)] or suited
    near = [fact for fact in suited if fact.record in after or _belongs_to_working(fact, draft)]
    near.sort(
        key=lambda f: (not f.is_tagged("listed", "worked"), abs(f.record.order - record.order))
    )
    return [fact for fact in near if not _is_only_for_ised(fact, draft)] or near


def _is_solved_for(result: Reading) -> bool:
    return result.dimension is Dimension.LENGTH or result.unit in GAIN_UNITS


def _suits(limit: Fact, draft: Draft) -> bool:
    if limit.is_tagged("rule", "foreign") or differ(limit.main.tags, draft.tags):
        return False
    return not limit.subject.conflicts_with(draft.subject)


def _meant_in_sentence(limits: list[Fact], result: Reading) -> Fact:
    """The first that is an operand or follows the result, or else the last."""
    for limit in limits:
        if limit.is_tagged("operand") or limit.main.quantity.start > result.quantity.start:
            return limit
    return limits[-1]


def _belongs_to_working(limit: Fact, draft: Draft) -> bool:
    if limit.is_tagged("listed", "worked", "operand"):
        return True
    return _is_solved_for(draft.anchor) and limit.record.order == draft.record.order - 1


def _is_only_for_ised(limit: Fact, draft: Draft) -> bool:
    return is_ised_alone(limit.main.tags, draft.tags)
