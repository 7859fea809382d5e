"""Drafts an evaluation around one result, or one threshold, in running text."""

from __future__ import annotations

from rfaudit_ingest.binding.compared_power import take_compared_power
from rfaudit_ingest.binding.draft import Draft
from rfaudit_ingest.binding.facts import Facts, Slot
from rfaudit_ingest.binding.inputs.choices import Choices
from rfaudit_ingest.binding.kinds import BY_PRODUCT_ROLES
from rfaudit_ingest.binding.prose.inheritance import inherit_inputs
from rfaudit_ingest.binding.prose.local_inputs import local_choices, sole_factors
from rfaudit_ingest.binding.prose.local_limits import offer_limits
from rfaudit_ingest.binding.prose.passages import Prose
from rfaudit_ingest.binding.prose.power_stages import add_antenna_ports, add_other_powers
from rfaudit_ingest.binding.settle import settle
from rfaudit_ingest.binding.tags import REGULATORS, SIDES
from rfaudit_ingest.candidates.model import Candidate, Statement
from rfaudit_ingest.text.concepts import Cue
from rfaudit_ingest.text.subjects import NOBODY, Subject
from rfaudit_warehouse.records import Method
from rfaudit_warehouse.units import Dimension

_LIKELY_METHODS = {
    Dimension.RATIO: Method.KDB_SAR_EXCLUSION,
    Dimension.POWER: Method.FCC_EXEMPT_SAR,
}


def draft_around(
    prose: Prose,
    statement: Statement,
    result: Candidate | None,
    limit: Candidate | None = None,
    method: Method | None = None,
) -> Draft | None:
    """The draft is not yet one of the document's; `accept` makes it so."""
    anchor = result or limit
    assert anchor is not None
    subject = _subject(prose, statement, anchor)
    passage = prose.passage_before(statement, subject)
    tags = _tags(statement, anchor, limit)
    likely = method or _LIKELY_METHODS.get(anchor.dimension, Method.FCC_MPE)
    bare = Draft(likely, statement, result, limit, sole_factors(passage), subject, tags)
    draft = settle(bare, prose.scope, _choices(prose, bare, passage), method)
    if draft is None:
        return None
    add_other_powers(draft, passage)
    add_antenna_ports(draft, passage)
    if result is None:
        # The stages that were just added may hold a later power than the one settled on.
        take_compared_power(draft)
    if draft.limit is not None:
        draft.tags |= draft.limit.tags & SIDES
    draft.extras += _by_products(prose, statement, anchor)
    return draft


def _subject(prose: Prose, statement: Statement, anchor: Candidate) -> Subject:
    """A result that names no radio is about the one whose power was given last."""
    if anchor.subject.is_named:
        return anchor.subject
    radios = [power.subject for power in prose.powers_before(statement)]
    if not radios or any(radio.conflicts_with(radios[-1]) for radio in radios):
        return NOBODY
    return radios[-1]


def _tags(statement: Statement, anchor: Candidate, limit: Candidate | None) -> frozenset[str]:
    """A figure that names no regulator, tier or body part takes those of its sentence."""
    tags = anchor.tags | limit.tags if limit else anchor.tags
    if anchor.tags & SIDES or statement.tags >= REGULATORS:
        return tags
    return tags | (statement.tags & SIDES)


def _choices(prose: Prose, bare: Draft, passage: Facts) -> Choices:
    local = local_choices(bare, passage)
    inherit_inputs(prose, bare, local)
    if bare.anchor.dimension is Dimension.LENGTH:
        local.pop(Slot.DISTANCE, None)
    if bare.limit is None:
        offer_limits(prose, bare, passage, local)
    return local


def _by_products(prose: Prose, statement: Statement, anchor: Candidate) -> list[Candidate]:
    if anchor.dimension is Dimension.LENGTH:
        return []
    own = [c for c in statement.all(*BY_PRODUCT_ROLES) if c.quantity.start > anchor.quantity.start]
    later = [c for line in prose.trailing(statement) for c in line.all(*BY_PRODUCT_ROLES)]
    return own + [c for c in later if c.tags & {Cue.LISTED, Cue.WORKED}]
