"""Thresholds on power that are worked out or listed, and compared with the power in words."""

from __future__ import annotations

from rfaudit_checks.engine.fcc_exemptions import ONE_MW
from rfaudit_ingest.binding import fit
from rfaudit_ingest.binding.agreement import agree, agrees_with_any, is_same_channel
from rfaudit_ingest.binding.draft import Draft
from rfaudit_ingest.binding.facts import Fact
from rfaudit_ingest.binding.kinds import KDB_REACH_CM
from rfaudit_ingest.binding.prose.acceptance import accept
from rfaudit_ingest.binding.prose.drafting import draft_around
from rfaudit_ingest.binding.prose.passages import Prose
from rfaudit_ingest.binding.reading_order import next_record
from rfaudit_ingest.candidates.model import POWER_ROLES, Candidate, Statement
from rfaudit_ingest.text.concepts import Concept, Cue
from rfaudit_warehouse.records import Method, Role
from rfaudit_warehouse.units import Dimension

LIST_TAIL_RECORDS = 5
INTERIM_REACH_SENTENCES = 5

Threshold = tuple[Statement, Candidate]


def mark_interim_thresholds(sentences: list[Statement]) -> None:
    """A threshold that a later line works on from, as at 50 mm in step b, is only a step."""
    for index, later in enumerate(sentences):
        if not any(Cue.WORKED in limit.tags for limit in later.all(Role.LIMIT)):
            continue
        operands = {c.value for c in later.candidates if Cue.OPERAND in c.tags}
        working = sentences[max(0, index - INTERIM_REACH_SENTENCES) : index + 1]
        limits = [limit for line in working for limit in line.all(Role.LIMIT)]
        if interim := [c for c in limits if _is_threshold(c) and c.value in operands]:
            _mark_as_rule(interim, working)


def _mark_as_rule(interim: list[Candidate], working: list[Statement]) -> None:
    steps = [c for line in working for c in line.all(Role.REPEATED)]
    reaches = [c for line in working for c in line.all(Role.DISTANCE) if c.base == KDB_REACH_CM]
    for candidate in interim + steps + reaches:
        candidate.tags |= {Cue.RECITED}


def find_thresholds(sentences: list[Statement], statements: list[Statement]) -> list[Threshold]:
    return [
        (sentence, limit)
        for sentence in sentences
        for limit in sentence.all(Role.LIMIT)
        if _is_threshold(limit) or _is_recited_then_applied(statements, sentence, limit)
    ]


def list_ends(thresholds: list[Threshold], statements: list[Statement]) -> list[Statement]:
    """A threshold listed after a result adds a second rule for the same radio, and ends there."""
    return [
        _comparison(statements, statement, limit)[0]
        for statement, limit in thresholds
        if Cue.LISTED in limit.tags and _follows_result(statements, statement)
    ]


def _follows_result(statements: list[Statement], statement: Statement) -> bool:
    before = statements[max(0, statement.order - LIST_TAIL_RECORDS) : statement.order]
    return any(earlier.all(Role.RESULT) for earlier in before)


def _is_threshold(limit: Candidate) -> bool:
    if limit.tags & {Cue.COMPARED, Cue.RECITED, Cue.RESTATES, Cue.OPERAND}:
        return False
    return limit.dimension is Dimension.POWER and bool(
        limit.tags & {Cue.LISTED, Cue.WORKED, Concept.LIMIT}
    )


def _is_recited_then_applied(
    statements: list[Statement], statement: Statement, limit: Candidate
) -> bool:
    """The rule's one threshold for a whole range, which the next sentence holds a power to."""
    if limit.dimension is not Dimension.POWER or statement.all(Role.LIMIT) != [limit]:
        return False
    later, power = _comparison(statements, statement, limit)
    is_compared = later.tags >= {Concept.BELOW, Concept.LIMIT} and not later.all(Role.LIMIT)
    return power is not None and is_compared and later.source is statement.source


def _comparison(
    statements: list[Statement], statement: Statement, limit: Candidate
) -> tuple[Statement, Candidate | None]:
    """The next line and the power that it holds against a threshold; else its own line and None."""
    later = next_record(statements, statement)
    if (
        later is None
        or later.table is not None
        or later.context.heading != statement.context.heading
    ):
        return statement, None
    powers = [c for c in later.all(*POWER_ROLES) if not c.tags & {Cue.RESTATES, Cue.OPERAND}]
    if len(powers) != 1:
        return statement, None
    [power] = powers
    is_next_in_list = Cue.LISTED in power.tags & limit.tags and power.unit == limit.unit
    if Concept.BELOW not in later.tags and not is_next_in_list:
        return statement, None
    in_its_unit = [c for c in later.all(power.role) if c.unit == limit.unit]
    return later, (in_its_unit or powers)[-1]


def take_threshold(prose: Prose, statement: Statement, limit: Candidate) -> None:
    powers = prose.powers_before(statement)
    if _is_taken(limit, statement, prose.drafts, has_new_power=bool(powers)):
        return
    line, compared = _comparison(prose.statements, statement, limit)
    compared = compared or _listed_as_greater(powers)
    if compared is None and not powers:
        line = _end_of_working_after(prose.statements, statement)
    draft = draft_around(prose, line, compared.as_role(Role.RESULT) if compared else None, limit)
    if draft is None or draft.result is None:
        return
    is_covered = any(_covers(other, draft, statement) for other in prose.drafts)
    if compared is None:
        if not is_covered and _is_applied_silently(prose, draft, limit, bool(powers)):
            accept(prose, draft)
    elif is_covered:
        limit.tags |= {Cue.COMPARED_IN_WORDS}
    else:
        accept(prose, draft)


def _end_of_working_after(statements: list[Statement], statement: Statement) -> Statement:
    """Where the threshold comes first, the power is worked out in the lines that follow."""
    last = statement
    for later in statements[statement.order + 1 : statement.order + 1 + LIST_TAIL_RECORDS]:
        is_elsewhere = later.table is not None or later.context.heading != statement.context.heading
        if is_elsewhere or later.all(Role.LIMIT, Role.RESULT):
            return statement
        if later.has(POWER_ROLES):
            last = later
    return last


def _is_taken(
    limit: Candidate, statement: Statement, drafts: list[Draft], has_new_power: bool
) -> bool:
    """An earlier working's threshold is applied anew only to a new power."""
    same = [draft for draft in drafts if agree(draft.limit, limit)]
    if not has_new_power:
        return bool(same)
    return any(draft.is_row or draft.statement.order >= statement.order for draft in same)


def _listed_as_greater(powers: list[Fact]) -> Candidate | None:
    """The line of a list that picks the greater of the conducted and the radiated power."""
    return next(
        (f.main for f in reversed(powers) if {Concept.GREATER, Cue.LISTED} <= f.main.tags), None
    )


def _covers(other: Draft, draft: Draft, statement: Statement) -> bool:
    """Whether `other` already evaluates this radio by this rule."""
    if other.method is not draft.method:
        return False
    if other.is_row and not other.subject.conflicts_with(draft.subject):
        return True
    if any(agree(power, draft.result) for power in other.all(*POWER_ROLES)):
        return True
    return other.statement.order > statement.order and is_same_channel(other, draft)


def _is_applied_silently(prose: Prose, draft: Draft, limit: Candidate, has_own_power: bool) -> bool:
    """No words compare a power with it, so it must be right, or be stated for this radio."""
    if Cue.UNNAMED in draft.anchor.tags:
        return False
    is_stated = bool(limit.tags & {Cue.LISTED, Cue.WORKED})
    if is_stated and (has_own_power or not prose.drafts):
        return True
    return fit.limit_fits(draft, prose.scope.setting)


def take_one_milliwatt(prose: Prose, earlier: Statement, statement: Statement) -> None:
    """One sentence gives a power, and the next says that it is below 1 mW."""
    limit, power = statement.candidates[0], earlier.candidates[-1]
    if not _is_below_one_milliwatt(limit) or Concept.PASS not in statement.tags:
        return
    if power.role not in POWER_ROLES or power.tags & {Cue.RECITED, Cue.UNNAMED, Cue.OPERAND}:
        return
    taken = (c for draft in prose.drafts for c in draft.all(*POWER_ROLES))
    if earlier.source is not statement.source or agrees_with_any(power, taken):
        return
    result = power.as_role(Role.RESULT)
    if draft := draft_around(prose, earlier, result, limit, Method.FCC_EXEMPT_1MW):
        accept(prose, draft)


def _is_below_one_milliwatt(limit: Candidate) -> bool:
    is_bound = limit.role is Role.LIMIT and Concept.BELOW in limit.tags
    return is_bound and limit.unit == "mW" and limit.base == ONE_MW
