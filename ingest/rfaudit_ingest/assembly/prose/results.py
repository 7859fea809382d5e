"""Decides, for each result-like figure in running text, whether it is new or only quoted."""

from __future__ import annotations

from dataclasses import replace

from rfaudit_ingest.assembly import fit
from rfaudit_ingest.assembly.agreement import agree, is_printed_among
from rfaudit_ingest.assembly.draft import Draft, readings_of
from rfaudit_ingest.assembly.elsewhere.quotes import attach_quote, quoted_draft
from rfaudit_ingest.assembly.prose.acceptance import accept
from rfaudit_ingest.assembly.prose.drafting import draft_around
from rfaudit_ingest.assembly.prose.passages import Prose
from rfaudit_ingest.assembly.tags import tags_with_heading
from rfaudit_ingest.readings.columns import KDB_THRESHOLDS
from rfaudit_ingest.readings.model import POWER_ROLES, Reading, Record
from rfaudit_warehouse.records import Origin, Role
from rfaudit_warehouse.units import Dimension

MIN_TEST_RANGE_CM = 100
# A power may be printed in two units before it is compared.
COMPARED_PRINTS = 2


def take_result(prose: Prose, record: Record, anchor: Reading) -> None:
    if is_printed_among(anchor, readings_of(prose.drafts)):
        return
    if not anchor.unit and _is_short_for_a_result(anchor, record, prose.drafts):
        _quote_bare_number(anchor, record, prose.drafts)
        return
    if anchor.role is Role.LIMIT:
        result, limit = _compared_with(anchor, record).as_role(Role.RESULT), anchor
        if _picks_power_of_row(result, limit, record, prose.drafts):
            return
    else:
        result, limit = anchor, None
    draft = draft_around(prose, record, result, limit)
    if draft is None:
        return
    if restated := _listed_just_before(anchor, draft, prose.drafts):
        restated.extras.append(anchor)
    else:
        _accept_or_quote(prose, draft, anchor)


def _picks_power_of_row(
    power: Reading, limit: Reading, record: Record, drafts: list[Draft]
) -> bool:
    """A table prints several powers, and this sentence says which of them it compares."""
    if "greater" not in power.tags:
        return False
    for draft in drafts:
        is_open = draft.is_row and not draft.record.all(Role.RESULT) and agree(draft.limit, limit)
        meant = next((own for own in draft.all(*POWER_ROLES) if agree(own, power)), None)
        if is_open and meant:
            draft.result = meant.as_role(Role.RESULT)
            attach_quote(draft, record, power, limit)
            return True
    return False


def _accept_or_quote(prose: Prose, draft: Draft, anchor: Reading) -> None:
    is_comparison = anchor.role is Role.LIMIT
    has_own_power = any(not fact.is_tagged("rule") for fact in prose.powers_before(draft.record))
    is_worked_out = is_comparison or "worked" in anchor.tags
    if same := quoted_draft(draft, prose.drafts, has_own_power and not is_comparison):
        _quote(same, draft)
    elif is_worked_out or (has_own_power and _stands_alone(draft, prose.drafts)):
        accept(prose, draft)
    elif _is_measured_density(draft):
        anchor.tags |= {"aside"}
    elif fit.result_fits(draft):
        accept(prose, draft)
    else:
        _take_stray(prose, draft)


def _quote(original: Draft, quotation: Draft) -> None:
    attach_quote(original, quotation.record, quotation.anchor, quotation.limit)


def _compared_with(limit: Reading, record: Record) -> Reading:
    earlier = record.readings[: record.readings.index(limit)]
    powers = [r for r in earlier if r.role in POWER_ROLES or r.role is Role.RESULT]
    same_unit = [r for r in powers[-COMPARED_PRINTS:] if r.unit == limit.unit]
    return (same_unit or powers or earlier)[-1]


def _listed_just_before(anchor: Reading, draft: Draft, drafts: list[Draft]) -> Draft | None:
    """The evaluation whose result this line of a list gives again, in another unit."""
    order = draft.record.order
    last = next((d for d in drafts if d.record.order == order - 1 and not d.is_row), None)
    if last is None or last.result is None or last.method is not draft.method:
        return None
    is_restated = "listed" in anchor.tags & last.result.tags and anchor.unit != last.result.unit
    return last if is_restated and not draft.record.has(POWER_ROLES) else None


def _plain_limits(record: Record) -> list[float]:
    return [limit.value for limit in record.all(Role.LIMIT) if not limit.unit]


def _is_short_for_a_result(number: Reading, record: Record, drafts: list[Draft]) -> bool:
    """In an exhibit with no exclusion value, a result without a unit quotes one that has it."""
    if "worked" in number.tags or any(value in KDB_THRESHOLDS for value in _plain_limits(record)):
        return False
    dimensions = {draft.result.dimension for draft in drafts if draft.result is not None}
    return bool(dimensions) and Dimension.RATIO not in dimensions


def _quote_bare_number(number: Reading, record: Record, drafts: list[Draft]) -> None:
    def in_unit_of(draft: Draft) -> Reading:
        return replace(number, unit=draft.anchor.unit)

    with_result = [draft for draft in drafts if draft.result is not None]
    meant = next((d for d in with_result if agree(in_unit_of(d), d.result)), None)
    if meant is None and _claims_highest_result(record, drafts):
        meant = max(with_result, key=lambda draft: draft.anchor.base)
    if meant is not None:
        attach_quote(meant, record, in_unit_of(meant), None)


def _claims_highest_result(record: Record, drafts: list[Draft]) -> bool:
    """A "maximum" that is held to a row's own limit, and can be neither a ratio nor a sum."""
    if "maximum" not in record.tags or "sum" in tags_with_heading(record):
        return False
    if any(r.role is Role.RATIO for draft in drafts for r in draft.extras):
        return False
    limits = _plain_limits(record)
    return any(draft.limit and draft.limit.value in limits for draft in drafts)


def _stands_alone(draft: Draft, drafts: list[Draft]) -> bool:
    """Beside tables, a result in a sentence is a quotation unless it is one line of a list."""
    is_list_line = "listed" in draft.anchor.tags and "pass" not in draft.record.tags
    return is_list_line or not any(other.is_row for other in drafts)


def _is_measured_density(draft: Draft) -> bool:
    """A density read on the test range, from which the EIRP is then worked out."""
    powers = draft.all(*POWER_ROLES)
    if not powers or any(p.origin is Origin.ROW or p.role is not Role.EIRP for p in powers):
        return False
    return any(distance.base >= MIN_TEST_RANGE_CM for distance in draft.record.all(Role.DISTANCE))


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
    elif any(map(_is_conclusion, _rest_of_passage(prose, draft.record))):
        _quote(_concluded_from(alike, draft.record), draft)


def _rest_of_passage(prose: Prose, record: Record) -> list[Record]:
    return [record, *(later for later in prose.trailing(record) if later.source is record.source)]


def _is_conclusion(record: Record) -> bool:
    has_verdict = bool(record.tags & {"pass", "maximum", "below"}) or "pass" in record.context.tags
    return has_verdict or bool(record.all(Role.LIMIT))


def _concluded_from(drafts: list[Draft], conclusion: Record) -> Draft:
    """A conclusion quotes the worst row of a table, or else the nearest working."""
    if any(draft.is_row for draft in drafts):
        return max(drafts, key=lambda draft: draft.anchor.base)
    return min(drafts, key=lambda draft: abs(draft.record.order - conclusion.order))
