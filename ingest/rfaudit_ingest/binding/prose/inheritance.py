"""With no power of its own, a result is most likely another one for the last radio."""

from __future__ import annotations

from rfaudit_ingest.binding.agreement import agrees_with_any
from rfaudit_ingest.binding.draft import Draft
from rfaudit_ingest.binding.facts import Slot
from rfaudit_ingest.binding.inputs.choices import Choice, Choices, choice_for
from rfaudit_ingest.binding.inputs.scope import Scope
from rfaudit_ingest.binding.kinds import FACTOR_ROLES
from rfaudit_ingest.binding.prose.passages import Prose
from rfaudit_ingest.candidates.model import CONDUCTED_ROLES, POWER_ROLES, RADIATED_ROLES, Candidate
from rfaudit_ingest.text.concepts import Cue
from rfaudit_warehouse.records import Role


def inherit_inputs(prose: Prose, draft: Draft, local: Choices) -> None:
    """Offer the inputs of the evaluation before in `local`, and give the draft its factors."""
    last = _last_for_same_radio(prose, draft)
    if last is None:
        return
    powers = _continued_powers(last, local)
    if powers is None:
        return
    for slot, candidates in (
        (Slot.POWER, powers),
        (Slot.GAIN, last.all(Role.GAIN)),
        (Slot.FREQUENCY, last.all(Role.FREQUENCY)),
        (Slot.DISTANCE, last.all(Role.DISTANCE)),
    ):
        if candidates:
            _offer(candidates, slot, local, draft, prose.scope)
    known = {candidate.role for candidate in draft.inputs}
    draft.inputs += [c for c in last.all(*FACTOR_ROLES, Role.TEST_DISTANCE) if c.role not in known]


def _last_for_same_radio(prose: Prose, draft: Draft) -> Draft | None:
    earlier = [
        d for d in prose.drafts if not d.is_row and d.statement.order <= draft.statement.order
    ]
    last = max(earlier, key=lambda d: d.statement.order, default=None)
    if last is None or last.statement.context.heading != draft.statement.context.heading:
        return None
    return None if last.subject.conflicts_with(draft.subject) else last


def _continued_powers(last: Draft, local: Choices) -> list[Candidate] | None:
    """None where the passage starts from a power of its own."""
    powers = last.all(*POWER_ROLES)
    if Slot.POWER not in local:
        return powers
    own = local[Slot.POWER].options[0]
    if any(agrees_with_any(candidate, powers) for candidate in own):
        return powers
    has_own_start = Slot.GAIN in local or any(c.role in CONDUCTED_ROLES for c in own)
    if has_own_start or last.all(*RADIATED_ROLES):
        return None
    # Only the radiated power is new, and it is worked from the same conducted one.
    return powers + own


def _offer(
    candidates: list[Candidate], slot: Slot, local: Choices, draft: Draft, scope: Scope
) -> None:
    own = local.get(slot)
    if own is None or (slot is Slot.POWER and len(candidates) > len(own.options[0])):
        others = choice_for(draft, slot, scope, nominal=[]).options
        local[slot] = Choice([candidates, *others], is_certain=True)
    elif all(Cue.GUESSED in candidate.tags for option in own.options for candidate in option):
        own.options.append(candidates)
