"""A power at one point of the chain, and the ways to carry it to another."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from enum import StrEnum

from rfaudit_checks.engine import far_field
from rfaudit_checks.engine.interval import Interval
from rfaudit_checks.engine.power import DIPOLE_GAIN, db_to_ratio
from rfaudit_checks.working.amounts import Amount, quotient
from rfaudit_checks.working.factors import Factors
from rfaudit_warehouse.records import AVERAGED_ROLES, Figure, Role

# Labs take the dipole as 2.14 to 2.17 dBi, and the field constant as 104.7 to 104.8 dB.
DIPOLE = Amount.constant(DIPOLE_GAIN, "1.64", Interval(db_to_ratio(2.14), db_to_ratio(2.17)))
_FIELD_SPREAD = Interval.spanning(
    *(db_to_ratio(far_field.FIELD_TO_EIRP_DB - printed_db) for printed_db in (104.7, 104.8))
)
# The 1/30 of (E·d)²/30, for a distance in cm and a power in mW.
_FIELD_FACTOR = 0.1 / 30
_MW_PER_FIELD = Amount.constant(_FIELD_FACTOR, "1/30", _FIELD_SPREAD * _FIELD_FACTOR)
USUAL_TEST_DISTANCE = Amount.constant(300.0, "3 m")
GROUND_PLANE = Amount.constant(db_to_ratio(-4.7), "-4.7 dB")
_RAISING_ROLES = (Role.TOLERANCE, Role.ANTENNA_COUNT)


class PowerKind(StrEnum):
    CONDUCTED = "conducted power"
    EIRP = "EIRP"
    ERP = "ERP"


POWER_KINDS = {
    **dict.fromkeys(
        (Role.CHAIN_POWER, Role.MEASURED_POWER, Role.TARGET_POWER), PowerKind.CONDUCTED
    ),
    **dict.fromkeys((Role.POWER, Role.AVERAGE_POWER), PowerKind.CONDUCTED),
    **dict.fromkeys((Role.FIELD_STRENGTH, Role.EIRP, Role.AVERAGE_EIRP), PowerKind.EIRP),
    Role.ERP: PowerKind.ERP,
}


@dataclass(frozen=True, slots=True)
class Stage:
    amount: Amount
    kind: PowerKind
    source: Figure  # the last printed power that it comes from
    declared: Figure  # the printed power that sets it: the tune-up maximum, or else the first
    peak_mw: Interval | None = None  # conducted, before duty cycle and loss
    gain: Amount | None = None  # the antenna gain that has gone into it
    applied: frozenset[Role] = frozenset()
    duty_fraction: float | None = None
    loss_fraction: float = 1.0  # the share of the power that the cable lets through

    @classmethod
    def given(cls, figure: Figure) -> Stage:
        amount, kind = Amount.given(figure), POWER_KINDS.get(figure.role, PowerKind.CONDUCTED)
        if figure.role in AVERAGED_ROLES:
            return cls(amount, kind, figure, figure, applied=frozenset({Role.DUTY_CYCLE}))
        return cls(
            amount, kind, figure, figure, amount.span if kind is PowerKind.CONDUCTED else None
        )

    @property
    def eirp_mw(self) -> float | None:
        if self.kind is PowerKind.CONDUCTED:
            return None
        return self.amount.exact * (DIPOLE_GAIN if self.kind is PowerKind.ERP else 1)

    @property
    def conducted_mw(self) -> float | None:
        if self.eirp_mw is None:
            return self.amount.exact
        return quotient(self.eirp_mw, self.gain.exact) if self.gain else None

    def printed_as(self, figure: Figure, *, sets_power: bool) -> Stage:
        declared = figure if sets_power else self.declared
        amount = self.amount.printed_as(figure)
        is_averaged = figure.role in AVERAGED_ROLES
        applied = self.applied | {Role.DUTY_CYCLE} if is_averaged else self.applied
        return replace(
            self,
            amount=amount,
            kind=POWER_KINDS[figure.role],
            source=figure,
            declared=declared,
            applied=applied,
        )

    def with_factors(self, factors: Factors, usual: Collection[Role]) -> Iterator[Stage]:
        if not factors.options:
            yield self
            return
        if self.source.role is Role.TARGET_POWER:
            usual = {*usual, Role.TOLERANCE}
        done = self.applied if Role.REFLECTION in usual else self.applied | {Role.REFLECTION}
        for choice in factors.choices(usual, done):
            stage = self
            for role, factor in choice:
                stage = stage._times(role, factor)
            yield stage

    def _times(self, role: Role, factor: Amount) -> Stage:
        is_raised = self.peak_mw is not None and role in _RAISING_ROLES
        return replace(
            self,
            amount=self.amount.times(factor),
            applied=self.applied | {role},
            peak_mw=self.peak_mw * factor.span if self.peak_mw and is_raised else self.peak_mw,
            duty_fraction=factor.exact if role is Role.DUTY_CYCLE else self.duty_fraction,
            loss_fraction=factor.exact if role is Role.LOSS else self.loss_fraction,
        )

    def as_kind(self, kind: PowerKind, gains: list[Amount]) -> Iterator[Stage]:
        """Nothing, where that takes a gain and none is printed."""
        if kind is self.kind:
            yield self
        elif self.kind is PowerKind.ERP:
            eirp = replace(self, amount=self.amount.times(DIPOLE), kind=PowerKind.EIRP)
            yield from eirp.as_kind(kind, gains)
        elif kind is PowerKind.ERP:
            for eirp in self.as_kind(PowerKind.EIRP, gains):
                yield replace(eirp, amount=eirp.amount.over(DIPOLE), kind=kind)
        elif kind is PowerKind.EIRP:
            for gain in gains:
                yield replace(self, amount=self.amount.times(gain), kind=kind, gain=gain)
            # Leaving out a gain below 0 dBi is on the safe side.
            if any(gain.shown < 1 for gain in gains):
                yield replace(self, kind=kind, gain=Amount.constant(1.0, "0 dBi"))
        else:
            for gain in gains:
                yield replace(self, amount=self.amount.over(gain), kind=kind, gain=None)


def stage_of_field(field: Amount, test_distance: Amount) -> Stage:
    """EIRP = (E·d)²/30."""
    figure = field.figures[0]
    return Stage(
        field.times(test_distance).squared().times(_MW_PER_FIELD), PowerKind.EIRP, figure, figure
    )
