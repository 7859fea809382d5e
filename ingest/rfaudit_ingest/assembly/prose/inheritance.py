"""With no power of its own, a result is most likely another one for the last radio."""

from __future__ import annotations

from rfaudit_ingest.assembly.agreement import agrees_with_any
from rfaudit_ingest.assembly.draft import Draft
from rfaudit_ingest.assembly.facts import Slot
from rfaudit_ingest.assembly.inputs.choices import Choice, Choices, choice_for
from rfaudit_ingest.assembly.inputs.scope import Scope
from rfaudit_ingest.assembly.kinds import FACTOR_ROLES
from rfaudit_ingest.assembly.prose.passages import Prose
from rfaudit_ingest.readings.model import CONDUCTED_ROLES, POWER_ROLES, RADIATED_ROLES, Reading
from rfaudit_warehouse.records import Role


def inherit_inputs(prose: Prose, draft: Draft, local: Choices) -> None:
    """Offer the inputs of the evaluation before in `local`, and give the draft its factors."""
    last = _last_for_same_radio(prose, draft)
    if last is None:
        return
    powers = _continued_powers(last, local)
    if powers is None:
        return
    for slot, readings in (
        (Slot.POWER, powers),
        (Slot.GAIN, last.all(Role.GAIN)),
        (Slot.FREQUENCY, last.all(Role.FREQUENCY)),
        (Slot.DISTANCE, last.all(Role.DISTANCE)),
    ):
        if readings:
            _offer(readings, slot, local, draft, prose.scope)
    known = {reading.role for reading in draft.inputs}
    draft.inputs += [r for r in last.all(*FACTOR_ROLES, Role.TEST_DISTANCE) if r.role not in known]


def _last_for_same_radio(prose: Prose, draft: Draft) -> Draft | None:
    earlier = [d for d in prose.drafts if not d.is_row and d.record.order <= draft.record.order]
    last = max(earlier, key=lambda d: d.record.order, default=None)
    if last is None or last.record.context.heading != draft.record.context.heading:
        return None
    return None if last.subject.conflicts_with(draft.subject) else last


def _continued_powers(last: Draft, local: Choices) -> list[Reading] | None:
    """None where the passage starts from a power of its own."""
    powers = last.all(*POWER_ROLES)
    if Slot.POWER not in local:
        return powers
    own = local[Slot.POWER].options[0]
    if any(agrees_with_any(reading, powers) for reading in own):
        return powers
    has_own_start = Slot.GAIN in local or any(r.role in CONDUCTED_ROLES for r in own)
    if has_own_start or last.all(*RADIATED_ROLES):
        return None
    # Only the radiated power is new, and it is worked from the same conducted one.
    return powers + own


def _offer(readings: list[Reading], slot: Slot, local: Choices, draft: Draft, scope: Scope) -> None:
    own = local.get(slot)
    if own is None or (slot is Slot.POWER and len(readings) > len(own.options[0])):
        others = choice_for(draft, slot, scope, nominal=[]).options
        local[slot] = Choice([readings, *others], is_certain=True)
    elif all("guessed" in reading.tags for option in own.options for reading in option):
        own.options.append(readings)
