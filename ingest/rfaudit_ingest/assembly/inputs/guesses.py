"""An input that was one of several is no guess if it gives the results of the rows around."""

from __future__ import annotations

from rfaudit_ingest.assembly import fit
from rfaudit_ingest.assembly.agreement import agrees_with_all
from rfaudit_ingest.assembly.draft import Draft
from rfaudit_ingest.assembly.inputs.choices import is_printed
from rfaudit_ingest.readings.model import Reading
from rfaudit_warehouse.records import Origin, Role


def confirm_guesses(drafts: list[Draft]) -> None:
    sound = [draft for draft in drafts if fit.has_fitting_result(draft)]
    for draft in drafts:
        for index, reading in enumerate(draft.inputs):
            is_guess = reading.origin is Origin.ASSUMED and is_printed(reading)
            if is_guess and _is_used_by_peers(reading, draft, sound):
                draft.inputs[index] = reading.as_role(reading.role, Origin.SCOPE)


def _is_used_by_peers(guess: Reading, draft: Draft, sound: list[Draft]) -> bool:
    if guess.role is None:
        return False
    peers = [peer for peer in sound if peer.method is draft.method and peer is not draft]
    if guess.role is not Role.DISTANCE:
        peers = [peer for peer in peers if not peer.subject.conflicts_with(draft.subject)]
    theirs = [r for peer in peers for r in peer.all(guess.role) if r.unit == guess.unit]
    return bool(theirs) and agrees_with_all(guess, theirs)
