"""The power that is held against a threshold, where the exhibit does not say which."""

from __future__ import annotations

from operator import attrgetter

from rfaudit_checks.engine import by_method
from rfaudit_checks.working.amounts import Amount
from rfaudit_checks.working.results import COMPARED_KINDS
from rfaudit_checks.working.stages import POWER_KINDS, PowerKind
from rfaudit_ingest.binding.calculation import Calculation
from rfaudit_ingest.binding.figures import figure_of
from rfaudit_ingest.candidates.model import POWER_ROLES, Candidate
from rfaudit_warehouse.records import AVERAGED_ROLES, Method, Origin, Role
from rfaudit_warehouse.units import is_logarithmic


def compared_power(calculation: Calculation) -> Candidate | None:
    """The one that gives the printed ratio; else the greatest of the kinds that the rule takes."""
    limit = calculation.limit
    assert limit is not None
    powers = [c for c in calculation.all(*POWER_ROLES) if c.role is not Role.FIELD_STRENGTH]
    powers = [c for c in powers if c.role is not Role.CHAIN_POWER] or powers
    powers = [c for c in powers if c.origin is Origin.ROW] or powers
    powers = [c for c in powers if is_logarithmic(c.unit) == is_logarithmic(limit.unit)] or powers
    in_chain_order = sorted(powers, key=lambda c: (_lateness(c), c.unit == limit.unit))
    last = {POWER_KINDS[power.role]: power for power in in_chain_order if power.role}
    if not last:
        return None
    ratios = [each for each in calculation.references if each.role is Role.RATIO]
    fitting = [power for power in last.values() if ratios and _gives(power, limit, ratios[0])]
    if len(fitting) != 1:
        fitting = _taken_by_rule(calculation.method, last) or [max(last.values(), key=powers.index)]
    if any(power.role is Role.AVERAGE_EIRP for power in fitting):
        # A time average stands against no power from before the averaging.
        fitting = [power for power in fitting if power.role in AVERAGED_ROLES]
    return max(fitting, key=attrgetter("base")).as_role(Role.RESULT)


def _lateness(power: Candidate) -> int:
    return (power.role in AVERAGED_ROLES) - (power.role in (Role.MEASURED_POWER, Role.TARGET_POWER))


def _gives(power: Candidate, limit: Candidate, ratio: Candidate) -> bool:
    share = Amount.given(figure_of(power)).over(Amount.given(figure_of(limit)))
    return share.explains(figure_of(ratio))


def _taken_by_rule(method: Method, last: dict[PowerKind, Candidate]) -> list[Candidate]:
    """One radiated power stands in for the other. A rule for conducted power decides nothing."""
    if method in (Method.KDB_60_OVER_F, Method.EU_LOW_POWER):
        return list(last.values())
    if method in by_method.CONDUCTED_METHODS:
        return []
    radiated = last.get(PowerKind.EIRP) or last.get(PowerKind.ERP)
    found = [
        last.get(kind, None if kind is PowerKind.CONDUCTED else radiated)
        for kind in COMPARED_KINDS[method]
    ]
    return [power for power in found if power]
