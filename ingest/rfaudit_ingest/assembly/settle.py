"""Takes a bare draft to a whole one: its method, its missing inputs and its compared power."""

from __future__ import annotations

from dataclasses import replace

from rfaudit_ingest.assembly import fit
from rfaudit_ingest.assembly.draft import Draft
from rfaudit_ingest.assembly.facts import Slot
from rfaudit_ingest.assembly.methods import candidate_methods, compared_power
from rfaudit_ingest.assembly.scope import Choice, Scope
from rfaudit_warehouse.records import Method, Role
from rfaudit_warehouse.units import Dimension


def settle(draft: Draft, scope: Scope, local: dict[Slot, Choice] | None = None, method: Method | None = None) -> Draft | None:
    """None where no rule that we know has a result of this kind."""
    methods = [method] if method else candidate_methods(draft, scope.setting)
    best = None
    for candidate in methods:
        trial = scope.complete(replace(draft, method=candidate), local)
        best = best or trial
        if trial.limit is None and trial.result is not None:
            break
        is_one_milliwatt = candidate is Method.FCC_EXEMPT_1MW and trial.limit is not None and trial.limit.base == 1
        if is_one_milliwatt or fit.fitting_case(trial, scope.setting):
            best = trial
            break
    if best is not None and best.result is None and best.limit is not None and best.limit.dimension is Dimension.POWER:
        power = compared_power(best)
        best.result = power.as_role(Role.RESULT) if power else None
    return best
