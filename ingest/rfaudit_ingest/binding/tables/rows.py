"""Parts a table row into drafts: each result with its limit, its ratio and its inputs."""

from __future__ import annotations

from dataclasses import replace

from rfaudit_ingest.binding.agreement import is_printed_among
from rfaudit_ingest.binding.draft import Draft
from rfaudit_ingest.binding.kinds import BY_PRODUCT_ROLES, FIELD_DIMENSIONS, GAIN_ROLES
from rfaudit_ingest.binding.tables.pairing import limit_dimension, pair_off, steps_between
from rfaudit_ingest.binding.tables.row_inputs import bare_draft
from rfaudit_ingest.binding.tags import differ
from rfaudit_ingest.candidates.model import POWER_ROLES, RADIATED_ROLES, Candidate, Statement
from rfaudit_ingest.text.concepts import Concept
from rfaudit_warehouse.records import Role
from rfaudit_warehouse.units import Dimension


def drafts_of_row(row: Statement) -> list[Draft]:
    limits = [c for c in row.all(Role.LIMIT) if Concept.FOREIGN not in c.tags]
    pairs, restated = pair_off(_results(row, limits), limits, row)
    drafts = [bare_draft(result, limit, row) for result, limit in pairs]
    for result in restated:
        _attach_restated(result, drafts)
    for limit in limits:
        _attach_second_field_limit(limit, drafts)
    if for_gain := _draft_for_allowed_gain(row, drafts):
        drafts.append(for_gain)
    for candidate in row.all(*BY_PRODUCT_ROLES):
        _attach_by_product(candidate, drafts)
    return drafts


def _results(row: Statement, limits: list[Candidate]) -> list[Candidate]:
    results = [c for c in row.all(Role.RESULT) if Concept.FOREIGN not in c.tags]
    if row.has(POWER_ROLES) or any(c.dimension is Dimension.DENSITY for c in results):
        # A field worked out from a power is only a step towards the density.
        results = [c for c in results if c.dimension not in FIELD_DIMENSIONS] or results
    if all(limit.unit != "uT" for limit in limits):
        results.sort(key=lambda result: result.unit == "uT")
    return results


def _last_column(draft: Draft) -> int:
    return max(candidate.column for candidate in (draft.result, draft.limit) if candidate)


def _attach_restated(result: Candidate, drafts: list[Draft]) -> None:
    alike = [d for d in drafts if d.result is None or d.has_result_in(result.dimension)]
    if owners := [d for d in alike if not differ(result.tags, d.tags)]:
        min(owners, key=lambda d: abs(_last_column(d) - result.column)).extras.append(result)


def _attach_second_field_limit(limit: Candidate, drafts: list[Draft]) -> None:
    """A charger's table prints the limit and half of it."""
    if limit.dimension not in FIELD_DIMENSIONS or any(d.limit is limit for d in drafts):
        return
    if owner := next((d for d in drafts if d.has_limit_in(limit.dimension)), None):
        owner.extras.append(limit)


def _draft_for_allowed_gain(row: Statement, drafts: list[Draft]) -> Draft | None:
    """The gain that the FCC's density limit allows is a result of its own."""
    gains = row.all(Role.ALLOWED_GAIN)
    gains = [gain for gain in gains if Concept.DENSITY in gain.tags] or gains
    if len(gains) != 1:
        return None
    [gain] = gains
    if gain.unit != "dBi" or gain.tags & {Concept.ISED, Concept.EIRP, Concept.ERP}:
        return None
    for draft in drafts:
        if draft.has_result_in(Dimension.DENSITY) and Concept.ISED not in draft.tags:
            inputs = [c for c in draft.inputs if c.role not in RADIATED_ROLES | GAIN_ROLES]
            return replace(draft, result=gain.as_role(Role.RESULT), inputs=inputs, extras=[])
    return None


def _attach_by_product(candidate: Candidate, drafts: list[Draft]) -> None:
    if is_printed_among(candidate, (draft.result for draft in drafts if draft.result)):
        return
    owners = [draft for draft in drafts if not differ(candidate.tags, draft.tags)]
    preferred = [draft for draft in owners if _is_compared_directly(draft)]
    if candidate.role is Role.ALLOWED_GAIN:
        preferred = [d for d in owners if d.result and d.result.unit == "dBi"] or preferred
    if owners := preferred or owners:
        nearest = min(owners, key=lambda d: steps_between(_last_column(d), candidate.column))
        nearest.extras.append(candidate)


def _is_compared_directly(draft: Draft) -> bool:
    """Unlike a distance or a gain that is solved for."""
    return draft.result is None or limit_dimension(draft.result) is draft.result.dimension
