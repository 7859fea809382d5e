"""Limits in running text that no evaluation has taken, and that may contradict one."""

from __future__ import annotations

from itertools import pairwise

from rfaudit_ingest.binding import fit
from rfaudit_ingest.binding.draft import Draft, readings_of
from rfaudit_ingest.binding.elsewhere.repeats import is_among
from rfaudit_ingest.binding.kinds import is_flat_limit
from rfaudit_ingest.binding.setting import Setting
from rfaudit_ingest.binding.tags import tags_with_heading
from rfaudit_ingest.candidates.model import Candidate, Statement
from rfaudit_ingest.text.concepts import Concept, Cue
from rfaudit_warehouse.records import Method, Origin, Role
from rfaudit_warehouse.units import Dimension

CLOSING_REACH_RECORDS = 3


def add_stray_limits(statements: list[Statement], drafts: list[Draft], setting: Setting) -> None:
    """A density limit stated in a sentence, which is right for no evaluation."""
    limited = [draft for draft in drafts if draft.method in fit.METHODS_WITH_GAIN]
    if not limited:
        return
    known = [c for c in readings_of(limited) if c.dimension is Dimension.DENSITY]
    for statement in statements:
        if statement.table is not None or tags_with_heading(statement) & {
            Concept.EXAMPLE,
            Concept.FOREIGN,
            Concept.SUM,
        }:
            continue
        for limit in statement.all(Role.LIMIT):
            if _is_stated_density_limit(limit, statement) and not is_among(limit, known):
                _attach_if_wrong(limit, statement, limited, setting)


def _is_stated_density_limit(limit: Candidate, statement: Statement) -> bool:
    if limit.dimension is not Dimension.DENSITY or limit.tags & {
        Cue.RECITED,
        Cue.RESTATES,
        Cue.OPERAND,
    }:
        return False
    return Concept.LIMIT in limit.tags | statement.context.tags or Cue.WORKED in limit.tags


def _attach_if_wrong(
    limit: Candidate, statement: Statement, drafts: list[Draft], setting: Setting
) -> None:
    meant = [
        d for d in drafts if not d.subject.conflicts_with(limit.subject) and d.first(Role.FREQUENCY)
    ]
    if not meant or any(_is_a_limit_for(limit, draft, setting) for draft in meant):
        return
    nearest = min(
        meant, key=lambda d: (d.limit is not None, abs(d.statement.order - statement.order))
    )
    if Concept.ISED in limit.tags | statement.context.tags and not nearest.method.is_ised:
        return
    if nearest.limit is None:
        nearest.limit = limit.as_role(Role.LIMIT, Origin.SCOPE)
    elif not is_flat_limit(limit.base):
        nearest.refer_to(limit, Role.QUOTED_LIMIT)


def _is_a_limit_for(limit: Candidate, draft: Draft, setting: Setting) -> bool:
    trials = (
        Draft(method, draft.statement, None, limit, draft.inputs, draft.subject)
        for method in (Method.FCC_MPE, Method.ISED_MPE)
    )
    return any(fit.limit_fits(trial, setting) for trial in trials)


def add_stray_thresholds(statements: list[Statement], drafts: list[Draft]) -> None:
    """A closing sentence holds the last result to a threshold that no evaluation has."""
    known = readings_of(drafts)
    orders = [*(draft.statement.order for draft in drafts), len(statements)]
    for draft, (start, next_start) in zip(drafts, pairwise(orders), strict=True):
        if draft.result is None or draft.result.dimension not in (Dimension.RATIO, Dimension.POWER):
            continue
        closing = statements[start : min(start + CLOSING_REACH_RECORDS + 1, next_start)]
        for limit in _limits_in(closing, draft.result.dimension):
            if is_among(limit, known) or not _is_bound_of(draft, limit):
                continue
            if draft.has_own_limit():
                draft.refer_to(limit, Role.QUOTED_LIMIT)
            else:
                draft.limit = limit


def _limits_in(statements: list[Statement], dimension: Dimension) -> list[Candidate]:
    limits = [
        c for statement in statements if statement.table is None for c in statement.all(Role.LIMIT)
    ]
    return [limit for limit in limits if limit.dimension is dimension]


def _is_bound_of(draft: Draft, limit: Candidate) -> bool:
    """A number that is only called a threshold counts where a working has no other."""
    if Cue.BOUND in limit.tags:
        return True
    is_threshold = not limit.unit and Concept.LIMIT in limit.tags and Cue.RECITED not in limit.tags
    return is_threshold and limit.value != 1 and not draft.is_row and draft.limit is None


def add_worked_thresholds(statements: list[Statement], drafts: list[Draft]) -> None:
    """A threshold is worked out, and the comparison then prints another."""
    owners = {id(c.quantity): draft for draft in drafts for c in draft.candidates()}
    for statement in statements:
        draft = next(filter(None, (owners.get(id(c.quantity)) for c in statement.candidates)), None)
        if draft is None or not draft.has_limit_in(Dimension.POWER):
            continue
        for limit in statement.all(Role.LIMIT):
            is_loose = id(limit.quantity) not in owners and Cue.RECITED not in limit.tags
            if is_loose and limit.dimension is Dimension.POWER and Cue.WORKED in limit.tags:
                draft.refer_to(limit, Role.QUOTED_LIMIT)
