"""The inputs in a table row that belong to one of its results."""

from __future__ import annotations

from typing import NamedTuple

from rfaudit_ingest.assembly import fit
from rfaudit_ingest.assembly.agreement import agrees_with_all
from rfaudit_ingest.assembly.draft import Draft
from rfaudit_ingest.assembly.kinds import BY_PRODUCT_ROLES
from rfaudit_ingest.assembly.tables.pairing import is_for_same_position
from rfaudit_ingest.assembly.tags import differ, port_tags
from rfaudit_ingest.readings.model import CONDUCTED_ROLES, Reading, Record
from rfaudit_warehouse.records import Method, Role

_SUM_ROLES = (Role.SUM_TERM, Role.SUM_DIVISOR, Role.SUM_TOTAL, Role.SUM_LIMIT)
_NOT_INPUTS = frozenset({None, Role.RESULT, Role.LIMIT, *_SUM_ROLES, *BY_PRODUCT_ROLES})
_UNCHAINED: dict[Role | None, Role] = {Role.CHAIN_POWER: Role.POWER, Role.CHAIN_GAIN: Role.GAIN}


class _Claim(NamedTuple):
    """What speaks for one of several distances or frequencies, the strongest first."""

    is_in_own_header: bool
    gives_result: bool
    is_metric: bool
    column: int


def bare_draft(result: Reading | None, limit: Reading | None, row: Record) -> Draft:
    """Its method is a placeholder until it is settled."""
    judged = [reading for reading in (result, limit) if reading]
    tags = frozenset[str]().union(*(reading.tags for reading in judged))
    draft = Draft(Method.FCC_MPE, row, result, limit, _inputs(row, tags), row.subject, tags)
    for role in (Role.DISTANCE, Role.FREQUENCY):
        _keep_one(draft, role, judged)
    _tell_erp_from_eirp(draft)
    return draft


def _inputs(row: Record, tags: frozenset[str]) -> list[Reading]:
    inputs = [
        r
        for r in row.readings
        if r.role not in _NOT_INPUTS and "aside" not in r.tags and not differ(r.tags, tags)
    ]
    if not port_tags(tags):
        return inputs
    # To the result for one port, that port's power and gain are the whole.
    return [r.as_role(_UNCHAINED[r.role]) if r.role in _UNCHAINED else r for r in inputs]


def _keep_one(draft: Draft, role: Role, judged: list[Reading]) -> None:
    """Of several in a row, the one in the result's own header, or the one that it follows from."""
    several = draft.all(role)
    if len(several) <= 1:
        return
    draft.inputs = [reading for reading in draft.inputs if reading.role is not role]
    claim_of = {
        reading: _Claim(
            is_in_own_header=any(_goes_with(reading, other) for other in judged),
            gives_result=fit.result_fits(draft.having([reading])),
            is_metric=reading.unit not in ("in", "ft"),
            column=reading.column,
        )
        for reading in several
    }
    best = max(several, key=lambda reading: claim_of[reading])
    is_evident = claim_of[best].is_in_own_header or claim_of[best].gives_result
    if not is_evident and not agrees_with_all(best, several):
        best.tags |= {"doubtful"}
    draft.inputs.append(best)


def _goes_with(given: Reading, judged: Reading) -> bool:
    return given.column == judged.column or is_for_same_position(given, judged)


def _tell_erp_from_eirp(draft: Draft) -> None:
    """A column headed "EIRP (ERP)" holds the one or the other, band by band."""
    conducted = draft.all(*CONDUCTED_ROLES)
    for index, reading in enumerate(draft.inputs):
        if reading.role is Role.EIRP and reading.tags >= {"eirp", "erp"}:
            erp = reading.as_role(Role.ERP)
            if any(fit.follows_from(draft, erp, power) for power in conducted):
                draft.inputs[index] = erp
