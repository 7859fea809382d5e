"""A row worked again with another power, gain or distance. Nothing is recorded."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

from rfaudit.errors import RfauditError
from rfaudit.report import words
from rfaudit.review.entries import supplied_entry
from rfaudit_checks.engine.power import DIPOLE_GAIN
from rfaudit_checks.working.recomputation import recomputation_of
from rfaudit_checks.working.row import Row as WorkedRow
from rfaudit_checks.working.stages import PowerKind
from rfaudit_warehouse.records import Evaluation, Figure, Identity, Recomputation, Role
from rfaudit_warehouse.units import from_base, to_base

# The starting values are shown rounded, and some rules round on their own.
SAME_RESULT_TOLERANCE = 0.03
# The checks take the route that gives the printed result. None gives this, so they take the rule's.
NO_RESULT = 1e-20


class Trial(NamedTuple):
    row: Evaluation
    computed: Recomputation
    identity: Identity
    start: dict[Role, str]  # the inputs as they would be typed

    def outcome(self, typed: Mapping[Role, str]) -> Recomputation:
        """A number without a unit keeps that of its starting value."""
        values = {}
        for role, start in self.start.items():
            text = typed.get(role, "").strip() or start
            entry = supplied_entry(
                f"{text} {start.split()[1]}" if text[-1].isdigit() else text, role
            )
            values[role] = to_base(entry.value, entry.unit)
        eirp_mw = values[Role.POWER] * values.get(Role.GAIN, 1)
        values |= {Role.EIRP: eirp_mw, Role.ERP: eirp_mw / DIPOLE_GAIN}
        units = {Role.GAIN: "", Role.DISTANCE: "cm"}
        figures = [
            *self.row.all(Role.FREQUENCY, Role.BAND),
            *(
                Figure(role, value, units.get(role, "mW"), "", 0, 0, None)
                for role, value in values.items()
            ),
            *(_without_value(result) for result in self.row.all(Role.RESULT)[:1]),
        ]
        tried = replace(self.row, figures=tuple(figures), tier=self.computed.tier)
        return recomputation_of(WorkedRow(0, tried, self.identity))


def trial_of(row: Evaluation, computed: Recomputation, identity: Identity) -> Trial | None:
    """None unless its inputs, unchanged, give the row's own result and margin again."""
    if computed.recomputed is None:
        return None
    for start in _starts(computed, WorkedRow(0, row, identity)):
        trial = Trial(row, computed, identity, start)
        try:
            again = trial.outcome({})
        except RfauditError:  # such as a distance of 0
            continue
        if _is_same(again, computed):
            return trial
    return None


def _starts(computed: Recomputation, worked: WorkedRow) -> Iterator[dict[Role, str]]:
    """From the true power behind the result, which the checks may have had to mend."""
    if worked.used is None:
        return
    used_mw, gain_dbi = worked.used.amount.exact * worked.understatement, computed.gain_dbi
    gain = {} if gain_dbi is None else {Role.GAIN: f"{words.number(gain_dbi)} dBi"}
    distance = {Role.DISTANCE: f"{computed.distance_cm:g} cm"} if computed.distance_cm else {}
    eirp_mw = used_mw * (DIPOLE_GAIN if worked.used.kind is PowerKind.ERP else 1)
    from_eirp_mw = eirp_mw / to_base(gain_dbi or 0, "dBi")
    conducted_mw = used_mw if worked.used.kind is PowerKind.CONDUCTED else from_eirp_mw
    # The last is for an exhibit that holds its EIRP to a threshold for conducted power.
    for power_mw, others in ((conducted_mw, gain), (computed.power_mw, gain), (used_mw, {})):
        if power_mw and power_mw > 0:
            yield {Role.POWER: f"{from_base(power_mw, 'dBm'):z.2f} dBm", **others, **distance}


def _without_value(result: Figure) -> Figure:
    return replace(result, value=from_base(NO_RESULT, result.unit), step=0, box=None, high=None)


def _is_same(first: Recomputation, second: Recomputation) -> bool:
    """A row that is solved at the limit has no ratio."""
    pair = (
        (first.recomputed, second.recomputed)
        if second.ratio is None
        else (first.ratio, second.ratio)
    )
    ours, theirs = pair
    if ours is None or theirs is None:
        return False
    return math.isclose(ours, theirs, rel_tol=SAME_RESULT_TOLERANCE)
