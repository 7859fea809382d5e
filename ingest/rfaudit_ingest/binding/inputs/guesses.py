"""An input that was one of several is no guess if it gives the results of the rows around."""

from __future__ import annotations

from rfaudit_ingest.binding import fit
from rfaudit_ingest.binding.agreement import agrees_with_all
from rfaudit_ingest.binding.draft import Draft
from rfaudit_ingest.binding.inputs.choices import is_printed
from rfaudit_ingest.candidates.model import Candidate
from rfaudit_warehouse.records import Origin, Role


def confirm_guesses(drafts: list[Draft]) -> None:
    sound = [draft for draft in drafts if fit.has_fitting_result(draft)]
    for draft in drafts:
        for index, candidate in enumerate(draft.inputs):
            is_guess = candidate.origin is Origin.ASSUMED and is_printed(candidate)
            if is_guess and _is_used_by_peers(candidate, draft, sound):
                draft.inputs[index] = candidate.as_role(candidate.role, Origin.SCOPE)


def _is_used_by_peers(guess: Candidate, draft: Draft, sound: list[Draft]) -> bool:
    if guess.role is None:
        return False
    peers = [peer for peer in sound if peer.method is draft.method and peer is not draft]
    if guess.role is not Role.DISTANCE:
        peers = [peer for peer in peers if not peer.subject.conflicts_with(draft.subject)]
    theirs = [c for peer in peers for c in peer.all(guess.role) if c.unit == guess.unit]
    return bool(theirs) and agrees_with_all(guess, theirs)
