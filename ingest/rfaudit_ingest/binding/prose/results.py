"""Decides, for each result-like figure in running text, whether it is new or only quoted."""

from __future__ import annotations

from dataclasses import replace

from rfaudit_ingest.binding import fit
from rfaudit_ingest.binding.agreement import agree, is_printed_among
from rfaudit_ingest.binding.draft import Draft, readings_of
from rfaudit_ingest.binding.elsewhere.quotes import attach_quote, quoted_draft
from rfaudit_ingest.binding.prose.acceptance import accept
from rfaudit_ingest.binding.prose.drafting import draft_around
from rfaudit_ingest.binding.prose.passages import Prose
from rfaudit_ingest.binding.tags import tags_with_heading
from rfaudit_ingest.candidates.columns import KDB_THRESHOLDS
from rfaudit_ingest.candidates.model import POWER_ROLES, Candidate, Statement
from rfaudit_ingest.text.concepts import Concept, Cue
from rfaudit_warehouse.records import Origin, Role
from rfaudit_warehouse.units import Dimension

MIN_TEST_RANGE_CM = 100
# A power may be printed in two units before it is compared.
COMPARED_PRINTS = 2


def take_result(prose: Prose, statement: Statement, anchor: Candidate) -> None:
    if is_printed_among(anchor, readings_of(prose.drafts)):
        return
    if not anchor.unit and _is_short_for_a_result(anchor, statement, prose.drafts):
        _quote_bare_number(anchor, statement, prose.drafts)
        return
    if anchor.role is Role.LIMIT:
        result, limit = _compared_with(anchor, statement).as_role(Role.RESULT), anchor
        if _picks_power_of_row(result, limit, statement, prose.drafts):
            return
    else:
        result, limit = anchor, None
    draft = draft_around(prose, statement, result, limit)
    if draft is None:
        return
    if restated := _listed_just_before(anchor, draft, prose.drafts):
        restated.extras.append(anchor)
    else:
        _accept_or_quote(prose, draft, anchor)


def _picks_power_of_row(
    power: Candidate, limit: Candidate, statement: Statement, drafts: list[Draft]
) -> bool:
    """A table prints several powers, and this sentence says which of them it compares."""
    if Concept.GREATER not in power.tags:
        return False
    for draft in drafts:
        is_open = (
            draft.is_row and not draft.statement.all(Role.RESULT) and agree(draft.limit, limit)
        )
        meant = next((own for own in draft.all(*POWER_ROLES) if agree(own, power)), None)
        if is_open and meant:
            draft.result = meant.as_role(Role.RESULT)
            attach_quote(draft, statement, power, limit)
            return True
    return False


def _accept_or_quote(prose: Prose, draft: Draft, anchor: Candidate) -> None:
    is_comparison = anchor.role is Role.LIMIT
    has_own_power = any(
        not fact.is_tagged(Cue.RECITED) for fact in prose.powers_before(draft.statement)
    )
    is_worked_out = is_comparison or Cue.WORKED in anchor.tags
    if same := quoted_draft(draft, prose.drafts, has_own_power and not is_comparison):
        _quote(same, draft)
    elif is_worked_out or (has_own_power and _stands_alone(draft, prose.drafts)):
        accept(prose, draft)
    elif _is_measured_density(draft):
        anchor.tags |= {Cue.ASIDE}
    elif fit.result_fits(draft):
        accept(prose, draft)
    else:
        _take_stray(prose, draft)


def _quote(original: Draft, quotation: Draft) -> None:
    attach_quote(original, quotation.statement, quotation.anchor, quotation.limit)


def _compared_with(limit: Candidate, statement: Statement) -> Candidate:
    earlier = statement.candidates[: statement.candidates.index(limit)]
    powers = [c for c in earlier if c.role in POWER_ROLES or c.role is Role.RESULT]
    same_unit = [c for c in powers[-COMPARED_PRINTS:] if c.unit == limit.unit]
    return (same_unit or powers or earlier)[-1]


def _listed_just_before(anchor: Candidate, draft: Draft, drafts: list[Draft]) -> Draft | None:
    """The evaluation whose result this line of a list gives again, in another unit."""
    order = draft.statement.order
    last = next((d for d in drafts if d.statement.order == order - 1 and not d.is_row), None)
    if last is None or last.result is None or last.method is not draft.method:
        return None
    is_restated = Cue.LISTED in anchor.tags & last.result.tags and anchor.unit != last.result.unit
    return last if is_restated and not draft.statement.has(POWER_ROLES) else None


def _plain_limits(statement: Statement) -> list[float]:
    return [limit.value for limit in statement.all(Role.LIMIT) if not limit.unit]


def _is_short_for_a_result(number: Candidate, statement: Statement, drafts: list[Draft]) -> bool:
    """In an exhibit with no exclusion value, a result without a unit quotes one that has it."""
    if Cue.WORKED in number.tags or any(
        value in KDB_THRESHOLDS for value in _plain_limits(statement)
    ):
        return False
    dimensions = {draft.result.dimension for draft in drafts if draft.result is not None}
    return bool(dimensions) and Dimension.RATIO not in dimensions


def _quote_bare_number(number: Candidate, statement: Statement, drafts: list[Draft]) -> None:
    def in_unit_of(draft: Draft) -> Candidate:
        return replace(number, unit=draft.anchor.unit)

    with_result = [draft for draft in drafts if draft.result is not None]
    meant = next((d for d in with_result if agree(in_unit_of(d), d.result)), None)
    if meant is None and _claims_highest_result(statement, drafts):
        meant = max(with_result, key=lambda draft: draft.anchor.base)
    if meant is not None:
        attach_quote(meant, statement, in_unit_of(meant), None)


def _claims_highest_result(statement: Statement, drafts: list[Draft]) -> bool:
    """A "maximum" that is held to a row's own limit, and can be neither a ratio nor a sum."""
    if Concept.MAXIMUM not in statement.tags or Concept.SUM in tags_with_heading(statement):
        return False
    if any(c.role is Role.RATIO for draft in drafts for c in draft.extras):
        return False
    limits = _plain_limits(statement)
    return any(draft.limit and draft.limit.value in limits for draft in drafts)


def _stands_alone(draft: Draft, drafts: list[Draft]) -> bool:
    """Beside tables, a result in a sentence is a quotation unless it is one line of a list."""
    is_list_line = Cue.LISTED in draft.anchor.tags and Concept.PASS not in draft.statement.tags
    return is_list_line or not any(other.is_row for other in drafts)


def _is_measured_density(draft: Draft) -> bool:
    """A density read on the test range, from which the EIRP is then worked out."""
    powers = draft.all(*POWER_ROLES)
    if not powers or any(p.origin is Origin.ROW or p.role is not Role.EIRP for p in powers):
        return False
    return any(
        distance.base >= MIN_TEST_RANGE_CM for distance in draft.statement.all(Role.DISTANCE)
    )


def _take_stray(prose: Prose, draft: Draft) -> None:
    """A result that follows from nothing and repeats nothing."""
    dimension = draft.anchor.dimension
    alike = [
        other
        for other in prose.drafts
        if other.has_result_in(dimension) and not other.subject.conflicts_with(draft.subject)
    ]
    if not alike:
        if dimension is not Dimension.RATIO or draft.has_own_limit():
            accept(prose, draft)
    elif any(map(_is_conclusion, _rest_of_passage(prose, draft.statement))):
        _quote(_concluded_from(alike, draft.statement), draft)


def _rest_of_passage(prose: Prose, statement: Statement) -> list[Statement]:
    return [
        statement,
        *(later for later in prose.trailing(statement) if later.source is statement.source),
    ]


def _is_conclusion(statement: Statement) -> bool:
    has_verdict = (
        bool(statement.tags & {Concept.PASS, Concept.MAXIMUM, Concept.BELOW})
        or Concept.PASS in statement.context.tags
    )
    return has_verdict or bool(statement.all(Role.LIMIT))


def _concluded_from(drafts: list[Draft], conclusion: Statement) -> Draft:
    """A conclusion quotes the worst row of a table, or else the nearest working."""
    if any(draft.is_row for draft in drafts):
        return max(drafts, key=lambda draft: draft.anchor.base)
    return min(drafts, key=lambda draft: abs(draft.statement.order - conclusion.order))
