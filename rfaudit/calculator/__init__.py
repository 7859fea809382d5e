"""Runs the reference engine on one transmitter, given as typed values."""

from __future__ import annotations

from dataclasses import dataclass

from rfaudit.calculator import eu, fcc, ised, typed_values
from rfaudit.calculator.comparison import Comparison, Source
from rfaudit.errors import RfauditError
from rfaudit_checks.engine.ised_issues import Issue
from rfaudit_checks.engine.power import average_power_mw
from rfaudit_warehouse.records import Tier

__all__ = ["Calculation", "Comparison", "Source", "calculate"]


@dataclass(frozen=True, slots=True)
class Calculation:
    source: Source
    comparisons: tuple[Comparison, ...]  # one for each rule, those out of range included


def calculate(
    *,
    power: str,
    frequency: str,
    distance: str,
    gain: str = "0 dBi",
    duty: str = "100%",
    loss: str = "0 dB",
    tier: Tier | str = Tier.GENERAL,
    extremity: bool = False,
    rss_issue: int = Issue.SIX,
    europe: bool = False,
) -> Calculation:
    """Compare a transmitter with every FCC and ISED rule. A bad value raises `RfauditError`.

    Values carry their units: `calculate(power="20 dBm", frequency="2437 MHz", distance="20 cm")`.
    The power is conducted, with tune-up tolerance, before duty cycle and loss.
    With `europe`, the European limits follow the others.
    """
    source = Source(
        frequency_mhz=typed_values.frequency_mhz(frequency),
        distance_cm=typed_values.distance_cm(distance),
        power_mw=average_power_mw(
            typed_values.power_mw(power),
            typed_values.duty_fraction(duty),
            typed_values.loss_db(loss),
        ),
        gain_dbi=typed_values.gain_dbi(gain),
        tier=_tier(tier),
        is_extremity=extremity,
    )
    comparisons = (
        *fcc.compare(source, typed_values.loss_db(loss)),
        *ised.compare(source, _issue(rss_issue)),
        *(eu.compare(source) if europe else ()),
    )
    return Calculation(source, comparisons)


def _tier(name: str) -> Tier:
    try:
        return Tier(name.lower())
    except ValueError:
        raise RfauditError(f"tier {name!r} is neither general nor occupational") from None


def _issue(number: int) -> Issue:
    try:
        return Issue(number)
    except ValueError:
        raise RfauditError(f"RSS-102 Issue {number} is not covered; use 4, 5 or 6") from None
