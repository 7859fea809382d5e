"""Tolerance, duty cycle, loss, antenna count and reflection. A lab may apply each or leave it."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from itertools import product

from rfaudit_checks.working.amounts import Amount, Link, Step, link_of, quotient
from rfaudit_warehouse.records import Evaluation, Figure, Role

ROLES = (Role.TOLERANCE, Role.ANTENNA_COUNT, Role.DUTY_CYCLE, Role.LOSS, Role.REFLECTION)
AVERAGING = frozenset({Role.DUTY_CYCLE, Role.LOSS})
MAX_OPTIONS = 3

Applied = list[tuple[Role, Amount]]


@dataclass(slots=True)
class Factors:
    options: dict[Role, list[Amount]] = field(default_factory=dict)  # as multipliers of power
    links: list[Link] = field(default_factory=list)

    def choices(self, usual: Collection[Role], done: Collection[Role]) -> Iterator[Applied]:
        """Every way to apply those not yet `done`, starting with just the `usual` ones."""
        roles = [role for role in self.options if role not in done]
        ways = [
            [*self.options[role], None] if role in usual else [None, *self.options[role]]
            for role in roles
        ]
        for way in product(*ways):
            yield [(role, factor) for role, factor in zip(roles, way, strict=True) if factor]


def work_factors(evaluation: Evaluation) -> Factors:
    factors = Factors()
    for role in ROLES:
        if figures := evaluation.all(role)[:MAX_OPTIONS]:
            factors.options[role] = [way for figure in figures for way in _multipliers(figure)]
    if len(losses := factors.options.get(Role.LOSS, [])) > 1:
        losses.insert(0, losses[0].times(losses[1]))
    if link := _duty_cycle_link(evaluation):
        factors.links.append(link)
    return factors


def _duty_cycle_link(evaluation: Evaluation) -> Link | None:
    """For a duty cycle that is printed as a share and then in decibels."""
    duties = evaluation.all(Role.DUTY_CYCLE)
    if [duty.unit == "dB" for duty in duties] != [False, True]:
        return None
    share, in_decibels = Amount.given(duties[0]), duties[1]
    routes = [share, _inverse(share)]
    if evaluation.first(Role.FIELD_STRENGTH):
        routes.append(share.squared())
    routes.sort(key=lambda route: (route.shown > 1) != (in_decibels.value > 0))
    return link_of(Step.DUTY_CYCLE, in_decibels, routes)


def _multipliers(figure: Figure) -> list[Amount]:
    amount = Amount.given(figure)
    if figure.role is Role.TOLERANCE and figure.unit == "%":
        return [amount.through(lambda share: 1 + share, "(1 + {})")]
    if figure.role is Role.LOSS and amount.shown > 1:
        return [_inverse(amount)]
    if figure.role is Role.DUTY_CYCLE and amount.shown > 1:
        # A positive correction may also raise a measured average to its burst power.
        return [_inverse(amount), amount]
    return [amount]


def _inverse(amount: Amount) -> Amount:
    return amount.through(lambda value: quotient(1, max(value, 0)), "1/({})")
