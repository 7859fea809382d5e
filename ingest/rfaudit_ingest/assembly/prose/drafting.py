"""Drafts an evaluation around one result, or one threshold, in running text."""

from __future__ import annotations

from rfaudit_ingest.assembly.compared_power import take_compared_power
from rfaudit_ingest.assembly.draft import Draft
from rfaudit_ingest.assembly.facts import Facts, Slot
from rfaudit_ingest.assembly.inputs.choices import Choices
from rfaudit_ingest.assembly.kinds import BY_PRODUCT_ROLES
from rfaudit_ingest.assembly.prose.inheritance import inherit_inputs
from rfaudit_ingest.assembly.prose.local_inputs import local_choices, sole_factors
from rfaudit_ingest.assembly.prose.local_limits import offer_limits
from rfaudit_ingest.assembly.prose.passages import Prose
from rfaudit_ingest.assembly.prose.power_stages import add_antenna_ports, add_other_powers
from rfaudit_ingest.assembly.settle import settle
from rfaudit_ingest.assembly.tags import REGULATORS, SIDES
from rfaudit_ingest.readings.model import Reading, Record
from rfaudit_ingest.text.subjects import NOBODY, Subject
from rfaudit_warehouse.records import Method
from rfaudit_warehouse.units import Dimension

_LIKELY_METHODS = {
    Dimension.RATIO: Method.KDB_SAR_EXCLUSION,
    Dimension.POWER: Method.FCC_EXEMPT_SAR,
}


def draft_around(
    prose: Prose,
    record: Record,
    result: Reading | None,
    limit: Reading | None = None,
    method: Method | None = None,
) -> Draft | None:
    """The draft is not yet one of the document's; `accept` makes it so."""
    anchor = result or limit
    assert anchor is not None
    subject = _subject(prose, record, anchor)
    passage = prose.passage_before(record, subject)
    tags = _tags(record, anchor, limit)
    likely = method or _LIKELY_METHODS.get(anchor.dimension, Method.FCC_MPE)
    bare = Draft(likely, record, result, limit, sole_factors(passage), subject, tags)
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
    draft.extras += _by_products(prose, record, anchor)
    return draft


def _subject(prose: Prose, record: Record, anchor: Reading) -> Subject:
    """A result that names no radio is about the one whose power was given last."""
    if anchor.subject.is_named:
        return anchor.subject
    radios = [power.subject for power in prose.powers_before(record)]
    if not radios or any(radio.conflicts_with(radios[-1]) for radio in radios):
        return NOBODY
    return radios[-1]


def _tags(record: Record, anchor: Reading, limit: Reading | None) -> frozenset[str]:
    """A figure that names no regulator, tier or body part takes those of its sentence."""
    tags = anchor.tags | limit.tags if limit else anchor.tags
    if anchor.tags & SIDES or record.tags >= REGULATORS:
        return tags
    return tags | (record.tags & SIDES)


def _choices(prose: Prose, bare: Draft, passage: Facts) -> Choices:
    local = local_choices(bare, passage)
    inherit_inputs(prose, bare, local)
    if bare.anchor.dimension is Dimension.LENGTH:
        local.pop(Slot.DISTANCE, None)
    if bare.limit is None:
        offer_limits(prose, bare, passage, local)
    return local


def _by_products(prose: Prose, record: Record, anchor: Reading) -> list[Reading]:
    if anchor.dimension is Dimension.LENGTH:
        return []
    own = [r for r in record.all(*BY_PRODUCT_ROLES) if r.quantity.start > anchor.quantity.start]
    later = [r for line in prose.trailing(record) for r in line.all(*BY_PRODUCT_ROLES)]
    return own + [r for r in later if r.tags & {"listed", "worked"}]
