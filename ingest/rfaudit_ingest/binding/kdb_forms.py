"""The KDB test printed both as a value and as a power is one evaluation."""

from __future__ import annotations

from rfaudit_ingest.binding.agreement import agree, agrees_with_any, is_same_channel
from rfaudit_ingest.binding.draft import Draft
from rfaudit_ingest.candidates.model import POWER_ROLES
from rfaudit_warehouse.records import Method, Role
from rfaudit_warehouse.units import Dimension


def merge_kdb_forms(drafts: list[Draft]) -> list[Draft]:
    """The value form stays, and takes the threshold of the power form as an extra."""
    kdb = [draft for draft in drafts if draft.method is Method.KDB_SAR_EXCLUSION]
    value_forms = [draft for draft in kdb if draft.has_result_in(Dimension.RATIO)]
    merged = set()
    for draft in kdb:
        if draft in value_forms or draft.result is None or draft.limit is None:
            continue
        for value_form in value_forms:
            powers = value_form.all(*POWER_ROLES)
            if _is_same_place(draft, value_form) and agrees_with_any(draft.result, powers):
                value_form.extras.append(draft.limit)
                merged.add(draft)
                break
    return [draft for draft in drafts if draft not in merged]


def _is_same_place(first: Draft, second: Draft) -> bool:
    is_same_distance = agree(first.first(Role.DISTANCE), second.first(Role.DISTANCE))
    return is_same_distance and is_same_channel(first, second)
