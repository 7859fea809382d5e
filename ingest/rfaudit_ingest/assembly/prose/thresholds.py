"""Thresholds on power that are worked out or listed, and compared with the power in words."""

from __future__ import annotations

from rfaudit_checks.engine.fcc_exemptions import ONE_MW
from rfaudit_ingest.assembly import fit
from rfaudit_ingest.assembly.agreement import agree, agrees_with_any, is_same_channel
from rfaudit_ingest.assembly.draft import Draft
from rfaudit_ingest.assembly.facts import Fact
from rfaudit_ingest.assembly.kinds import KDB_REACH_CM
from rfaudit_ingest.assembly.prose.acceptance import accept
from rfaudit_ingest.assembly.prose.drafting import draft_around
from rfaudit_ingest.assembly.prose.passages import Prose
from rfaudit_ingest.assembly.reading_order import next_record
from rfaudit_ingest.readings.model import POWER_ROLES, Reading, Record
from rfaudit_warehouse.records import Method, Role
from rfaudit_warehouse.units import Dimension

LIST_TAIL_RECORDS = 5
INTERIM_REACH_SENTENCES = 5

Threshold = tuple[Record, Reading]


def mark_interim_thresholds(sentences: list[Record]) -> None:
    """A threshold that a later line works on from, as at 50 mm in step b, is only a step."""
    for index, later in enumerate(sentences):
        if not any("worked" in limit.tags for limit in later.all(Role.LIMIT)):
            continue
        operands = {r.value for r in later.readings if "operand" in r.tags}
        working = sentences[max(0, index - INTERIM_REACH_SENTENCES) : index + 1]
        limits = [limit for line in working for limit in line.all(Role.LIMIT)]
        if interim := [r for r in limits if _is_threshold(r) and r.value in operands]:
            _mark_as_rule(interim, working)


def _mark_as_rule(interim: list[Reading], working: list[Record]) -> None:
    steps = [r for line in working for r in line.all(Role.REPEATED)]
    reaches = [r for line in working for r in line.all(Role.DISTANCE) if r.base == KDB_REACH_CM]
    for reading in interim + steps + reaches:
        reading.tags |= {"rule"}


def find_thresholds(sentences: list[Record], records: list[Record]) -> list[Threshold]:
    return [
        (sentence, limit)
        for sentence in sentences
        for limit in sentence.all(Role.LIMIT)
        if _is_threshold(limit) or _is_recited_then_applied(records, sentence, limit)
    ]


def list_ends(thresholds: list[Threshold], records: list[Record]) -> list[Record]:
    """A threshold listed after a result adds a second rule for the same radio, and ends there."""
    return [
        _comparison(records, record, limit)[0]
        for record, limit in thresholds
        if "listed" in limit.tags and _follows_result(records, record)
    ]


def _follows_result(records: list[Record], record: Record) -> bool:
    before = records[max(0, record.order - LIST_TAIL_RECORDS) : record.order]
    return any(earlier.all(Role.RESULT) for earlier in before)


def _is_threshold(limit: Reading) -> bool:
    if limit.tags & {"compared", "rule", "restates", "operand"}:
        return False
    return limit.dimension is Dimension.POWER and bool(limit.tags & {"listed", "worked", "limit"})


def _is_recited_then_applied(records: list[Record], record: Record, limit: Reading) -> bool:
    """The rule's one threshold for a whole range, which the next sentence holds a power to."""
    if limit.dimension is not Dimension.POWER or record.all(Role.LIMIT) != [limit]:
        return False
    later, power = _comparison(records, record, limit)
    is_compared = later.tags >= {"below", "limit"} and not later.all(Role.LIMIT)
    return power is not None and is_compared and later.source is record.source


def _comparison(
    records: list[Record], record: Record, limit: Reading
) -> tuple[Record, Reading | None]:
    """The next line and the power that it holds against a threshold; else its own line and None."""
    later = next_record(records, record)
    if later is None or later.table is not None or later.context.heading != record.context.heading:
        return record, None
    powers = [r for r in later.all(*POWER_ROLES) if not r.tags & {"restates", "operand"}]
    if len(powers) != 1:
        return record, None
    [power] = powers
    is_next_in_list = "listed" in power.tags & limit.tags and power.unit == limit.unit
    if "below" not in later.tags and not is_next_in_list:
        return record, None
    in_its_unit = [r for r in later.all(power.role) if r.unit == limit.unit]
    return later, (in_its_unit or powers)[-1]


def take_threshold(prose: Prose, record: Record, limit: Reading) -> None:
    powers = prose.powers_before(record)
    if _is_taken(limit, record, prose.drafts, has_new_power=bool(powers)):
        return
    line, compared = _comparison(prose.records, record, limit)
    compared = compared or _listed_as_greater(powers)
    if compared is None and not powers:
        line = _end_of_working_after(prose.records, record)
    draft = draft_around(prose, line, compared.as_role(Role.RESULT) if compared else None, limit)
    if draft is None or draft.result is None:
        return
    is_covered = any(_covers(other, draft, record) for other in prose.drafts)
    if compared is None:
        if not is_covered and _is_applied_silently(prose, draft, limit, bool(powers)):
            accept(prose, draft)
    elif is_covered:
        limit.tags |= {"compared_in_words"}
    else:
        accept(prose, draft)


def _end_of_working_after(records: list[Record], record: Record) -> Record:
    """Where the threshold comes first, the power is worked out in the lines that follow."""
    last = record
    for later in records[record.order + 1 : record.order + 1 + LIST_TAIL_RECORDS]:
        is_elsewhere = later.table is not None or later.context.heading != record.context.heading
        if is_elsewhere or later.all(Role.LIMIT, Role.RESULT):
            return record
        if later.has(POWER_ROLES):
            last = later
    return last


def _is_taken(limit: Reading, record: Record, drafts: list[Draft], has_new_power: bool) -> bool:
    """An earlier working's threshold is applied anew only to a new power."""
    same = [draft for draft in drafts if agree(draft.limit, limit)]
    if not has_new_power:
        return bool(same)
    return any(draft.is_row or draft.record.order >= record.order for draft in same)


def _listed_as_greater(powers: list[Fact]) -> Reading | None:
    """The line of a list that picks the greater of the conducted and the radiated power."""
    return next((f.main for f in reversed(powers) if {"greater", "listed"} <= f.main.tags), None)


def _covers(other: Draft, draft: Draft, record: Record) -> bool:
    """Whether `other` already evaluates this radio by this rule."""
    if other.method is not draft.method:
        return False
    if other.is_row and not other.subject.conflicts_with(draft.subject):
        return True
    if any(agree(power, draft.result) for power in other.all(*POWER_ROLES)):
        return True
    return other.record.order > record.order and is_same_channel(other, draft)


def _is_applied_silently(prose: Prose, draft: Draft, limit: Reading, has_own_power: bool) -> bool:
    """No words compare a power with it, so it must be right, or be stated for this radio."""
    if "unnamed" in draft.anchor.tags:
        return False
    is_stated = bool(limit.tags & {"listed", "worked"})
    if is_stated and (has_own_power or not prose.drafts):
        return True
    return fit.limit_fits(draft, prose.scope.setting)


def take_one_milliwatt(prose: Prose, earlier: Record, record: Record) -> None:
    """One sentence gives a power, and the next says that it is below 1 mW."""
    limit, power = record.readings[0], earlier.readings[-1]
    if not _is_below_one_milliwatt(limit) or "pass" not in record.tags:
        return
    if power.role not in POWER_ROLES or power.tags & {"rule", "unnamed", "operand"}:
        return
    taken = (r for draft in prose.drafts for r in draft.all(*POWER_ROLES))
    if earlier.source is not record.source or agrees_with_any(power, taken):
        return
    result = power.as_role(Role.RESULT)
    if draft := draft_around(prose, earlier, result, limit, Method.FCC_EXEMPT_1MW):
        accept(prose, draft)


def _is_below_one_milliwatt(limit: Reading) -> bool:
    is_bound = limit.role is Role.LIMIT and "below" in limit.tags
    return is_bound and limit.unit == "mW" and limit.base == ONE_MW
