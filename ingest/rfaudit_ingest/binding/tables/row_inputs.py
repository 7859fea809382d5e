"""The inputs in a table row that belong to one of its results."""

from __future__ import annotations

from typing import NamedTuple

from rfaudit_ingest.binding import fit
from rfaudit_ingest.binding.agreement import agrees_with_all
from rfaudit_ingest.binding.draft import Draft
from rfaudit_ingest.binding.kinds import BY_PRODUCT_ROLES
from rfaudit_ingest.binding.tables.pairing import is_for_same_position
from rfaudit_ingest.binding.tags import differ, port_tags
from rfaudit_ingest.candidates.model import CONDUCTED_ROLES, Candidate, Statement
from rfaudit_ingest.text.concepts import NO_TAGS, Concept, Cue, Tags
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


def bare_draft(result: Candidate | None, limit: Candidate | None, row: Statement) -> Draft:
    """Its method is a placeholder until it is settled."""
    judged = [candidate for candidate in (result, limit) if candidate]
    tags = NO_TAGS.union(*(candidate.tags for candidate in judged))
    draft = Draft(Method.FCC_MPE, row, result, limit, _inputs(row, tags), row.subject, tags)
    for role in (Role.DISTANCE, Role.FREQUENCY):
        _keep_one(draft, role, judged)
    _tell_erp_from_eirp(draft)
    return draft


def _inputs(row: Statement, tags: Tags) -> list[Candidate]:
    inputs = [
        c
        for c in row.candidates
        if c.role not in _NOT_INPUTS and Cue.ASIDE not in c.tags and not differ(c.tags, tags)
    ]
    if not port_tags(tags):
        return inputs
    # To the result for one port, that port's power and gain are the whole.
    return [c.as_role(_UNCHAINED[c.role]) if c.role in _UNCHAINED else c for c in inputs]


def _keep_one(draft: Draft, role: Role, judged: list[Candidate]) -> None:
    """Of several in a row, the one in the result's own header, or the one that it follows from."""
    several = draft.all(role)
    if len(several) <= 1:
        return
    draft.inputs = [candidate for candidate in draft.inputs if candidate.role is not role]
    claim_of = {
        candidate: _Claim(
            is_in_own_header=any(_goes_with(candidate, other) for other in judged),
            gives_result=fit.result_fits(draft.having([candidate])),
            is_metric=candidate.unit not in ("in", "ft"),
            column=candidate.column,
        )
        for candidate in several
    }
    best = max(several, key=lambda candidate: claim_of[candidate])
    is_evident = claim_of[best].is_in_own_header or claim_of[best].gives_result
    if not is_evident and not agrees_with_all(best, several):
        best.tags |= {Cue.DOUBTFUL}
    draft.inputs.append(best)


def _goes_with(given: Candidate, judged: Candidate) -> bool:
    return given.column == judged.column or is_for_same_position(given, judged)


def _tell_erp_from_eirp(draft: Draft) -> None:
    """A column headed "EIRP (ERP)" holds the one or the other, band by band."""
    conducted = draft.all(*CONDUCTED_ROLES)
    for index, candidate in enumerate(draft.inputs):
        if candidate.role is Role.EIRP and candidate.tags >= {Concept.EIRP, Concept.ERP}:
            erp = candidate.as_role(Role.ERP)
            if any(fit.follows_from(draft, erp, power) for power in conducted):
                draft.inputs[index] = erp
