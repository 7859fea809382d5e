"""The power that is held against a threshold, where the exhibit does not say which."""

from __future__ import annotations

from rfaudit_ingest.binding.draft import Draft
from rfaudit_ingest.candidates.model import CONDUCTED_ROLES, POWER_ROLES, Candidate
from rfaudit_warehouse.records import AVERAGED_ROLES, Method, Origin, Role
from rfaudit_warehouse.units import is_logarithmic

RATIO_SLACK = 0.01
PERCENT = 0.01


def take_compared_power(draft: Draft) -> None:
    """Make that power the result of a draft that was started from a threshold alone."""
    if power := _compared_power(draft):
        draft.result = power.as_role(Role.RESULT)


def _compared_power(draft: Draft) -> Candidate | None:
    pool = _comparable_powers(draft)
    if not pool:
        return None
    conducted = _final([c for c in pool if c.role in CONDUCTED_ROLES], draft)
    eirp = _final([c for c in pool if c.role in (Role.EIRP, Role.AVERAGE_EIRP)], draft)
    erp = _final([c for c in pool if c.role is Role.ERP], draft)
    finals = [power for power in (conducted, eirp, erp) if power is not None]
    if by_ratio := _matching_ratio(finals, draft):
        return by_ratio
    if draft.method is Method.FCC_EXEMPT_MPE:
        return erp or eirp or conducted
    if draft.method is Method.ISED_EIRP_EXEMPT:
        return eirp or erp or conducted
    if draft.method is Method.FCC_EXEMPT_SAR:
        return _greater(conducted, erp or eirp)
    if draft.method in (Method.ISED_SAR_EXEMPT, Method.KDB_60_OVER_F):
        return _greater(conducted, eirp or erp)
    return max(finals, key=pool.index)


def _comparable_powers(draft: Draft) -> list[Candidate]:
    """Where there is a choice: of all ports, from the row itself, and on the limit's scale."""
    powers = [c for c in draft.all(*POWER_ROLES) if c.role is not Role.FIELD_STRENGTH]
    powers = [c for c in powers if c.role is not Role.CHAIN_POWER] or powers
    powers = [c for c in powers if c.origin is Origin.ROW] or powers
    is_in_decibels = draft.limit is not None and is_logarithmic(draft.limit.unit)
    return [c for c in powers if is_logarithmic(c.unit) == is_in_decibels] or powers


def _greater(conducted: Candidate | None, radiated: Candidate | None) -> Candidate:
    """A time average stands against no power from before the averaging."""
    powers = list(filter(None, (conducted, radiated)))
    if powers[-1].role is Role.AVERAGE_EIRP:
        powers = [power for power in powers if power.role in AVERAGED_ROLES]
    return max(powers, key=lambda power: power.base)


def _final(powers: list[Candidate], draft: Draft) -> Candidate | None:
    """The last of a chain: averaged before declared before measured."""

    def stage(power: Candidate) -> tuple[int, bool, int]:
        is_averaged = power.role in AVERAGED_ROLES
        is_early = power.role in (Role.MEASURED_POWER, Role.TARGET_POWER)
        is_in_limits_unit = draft.limit is not None and power.unit == draft.limit.unit
        return is_averaged - is_early, is_in_limits_unit, powers.index(power)

    return max(powers, key=stage, default=None)


def _matching_ratio(powers: list[Candidate], draft: Draft) -> Candidate | None:
    """The only power that gives the printed share of the limit."""
    ratio = next((candidate for candidate in draft.extras if candidate.role is Role.RATIO), None)
    if ratio is None or draft.limit is None or draft.limit.base <= 0:
        return None
    last_digit = abs(ratio.quantity.step) * (PERCENT if ratio.unit == "%" else 1)
    slack = ratio.base * RATIO_SLACK + last_digit
    matching = [p for p in powers if abs(p.base / draft.limit.base - ratio.base) <= slack]
    return matching[0] if len(matching) == 1 else None
