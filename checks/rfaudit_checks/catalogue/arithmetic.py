"""Arithmetic: a printed figure does not follow from the printed figures before it."""

from __future__ import annotations

from collections.abc import Iterator

from rfaudit_checks.catalogue.check import Fault, check, direction_of, of_row
from rfaudit_checks.working.amounts import Step
from rfaudit_checks.working.causes import likely_cause
from rfaudit_checks.working.exhibit import Worked
from rfaudit_checks.working.printed import base_of
from rfaudit_checks.working.spelling import operand, quote, spell
from rfaudit_warehouse.records import Role

_OET = "OET Bulletin 65, section 2"
_MIMO = "KDB 662911 D01"
_AVERAGING = "47 CFR 2.1091(d), 2.1093(d)"
# More of these means less exposure.
_HEADROOM_STEPS = (Step.MARGIN, Step.MAX_GAIN)


def broken(worked: Worked, step: Step, noun: str) -> Iterator[Fault]:
    for row in worked.rows:
        for link in row.links:
            if link.holds or link.step is not step:
                continue
            figure, route = link.figure, link.route
            right = spell(route.shown, figure.unit)
            sign = -1 if step in _HEADROOM_STEPS else 1
            is_conversion = len(route.figures) == 1 and route.text == operand(route.figures[0])
            name = "conducted power" if step is Step.EIRP and figure.role is Role.POWER else noun
            yield Fault(
                f"The {name}{of_row(row)} is printed as {quote(figure)}, "
                f"but its inputs give {right}.",
                figure,
                row,
                expected=route,
                working=f"{quote(route.figures[0]) if is_conversion else route.text} = {right}",
                inputs=route.figures,
                cause=likely_cause(link, row, worked.rows),
                direction=direction_of(sign * base_of(figure), sign * route.shown),
                is_unconfirmed=step is Step.ESTIMATED_SAR,
                lacking=link.lacking,
                link=link,
            )


@check("AR01", "power-conversion", _OET)
def power_conversion(worked: Worked) -> Iterator[Fault]:
    """A power in mW or W is not the one printed in dBm: mW = 10^(dBm/10).

    The two may differ by a stated duty cycle, loss, tolerance or number of antennas.
    """
    return broken(worked, Step.POWER_CONVERSION, "power")


@check("AR02", "gain-conversion", _OET)
def gain_conversion(worked: Worked) -> Iterator[Fault]:
    """A numeric gain is not the one printed in decibels: G = 10^(dBi/10), dBi = dBd + 2.15."""
    return broken(worked, Step.GAIN_CONVERSION, "antenna gain")


@check("AR03", "tune-up-sum", "KDB 447498 D01 v06 4.1")
def tune_up_sum(worked: Worked) -> Iterator[Fault]:
    """The tune-up maximum is not the target power plus its tolerance."""
    return broken(worked, Step.TUNE_UP, "tune-up power")


@check("AR04", "duty-cycle", _AVERAGING)
def duty_cycle(worked: Worked) -> Iterator[Fault]:
    """A time-averaged power is not the power times the duty cycle, which in dB is 10·log D."""
    return broken(worked, Step.DUTY_CYCLE, "time-averaged figure")


@check("AR05", "cable-loss", _OET)
def cable_loss(worked: Worked) -> Iterator[Fault]:
    """The power at the antenna is not the transmitter's power less the stated loss."""
    return broken(worked, Step.LOSS, "power after loss")


@check("AR06", "chain-sum", _MIMO)
def chain_sum(worked: Worked) -> Iterator[Fault]:
    """The total power is not the sum, in mW, of the antenna ports."""
    return broken(worked, Step.CHAIN_SUM, "total power")


@check("AR07", "directional-gain", _MIMO)
def directional_gain(worked: Worked) -> Iterator[Fault]:
    """The directional gain follows from the antennas by none of the KDB's formulas.

    Correlated, uncorrelated, spatial-stream and highest-antenna gains are all accepted.
    """
    return broken(worked, Step.DIRECTIONAL_GAIN, "directional gain")


@check("AR08", "field-to-eirp", "KDB 412172 D01")
def field_to_eirp(worked: Worked) -> Iterator[Fault]:
    """A power does not follow from the measured field strength: EIRP = (E·d)²/30.

    The constant may be anything from 104.7 to 104.8 dB, or 95.2 dB at 3 m.
    """
    return broken(worked, Step.FIELD_TO_EIRP, "radiated power")


@check("AR09", "eirp", _OET)
def eirp(worked: Worked) -> Iterator[Fault]:
    """The EIRP is not the conducted power times the antenna gain."""
    return broken(worked, Step.EIRP, "EIRP")


@check("AR10", "erp", _OET)
def erp(worked: Worked) -> Iterator[Fault]:
    """The ERP is not 2.15 dB below the EIRP. A dipole of 2.14 to 2.17 dBi is accepted."""
    return broken(worked, Step.ERP, "radiated power")


@check("AR11", "power-density", f"{_OET}, equation 3")
def power_density(worked: Worked) -> Iterator[Fault]:
    """The power density is not P·G/(4πR²)."""
    return broken(worked, Step.DENSITY, "power density")


@check("AR12", "exclusion-value", "KDB 447498 D01 v06 4.3.1 a)")
def exclusion_value(worked: Worked) -> Iterator[Fault]:
    """The SAR test exclusion value is not (P/d)·√F, with or without the KDB's rounding."""
    return broken(worked, Step.EXCLUSION_VALUE, "exclusion value")


@check("AR13", "compared-power", "47 CFR 1.1307(b)(3)(i); RSS-102")
def compared_power(worked: Worked) -> Iterator[Fault]:
    """The power that is held against a threshold follows from none of the row's powers."""
    return broken(worked, Step.COMPARED_POWER, "compared power")


@check("AR14", "minimum-distance", _OET)
def minimum_distance(worked: Worked) -> Iterator[Fault]:
    """The distance at which the limit is reached is not √(P·G/(4πS))."""
    return broken(worked, Step.DISTANCE, "minimum distance")


@check("AR15", "maximum-gain", _OET)
def maximum_gain(worked: Worked) -> Iterator[Fault]:
    """The greatest allowed gain is not 4πR²·S/P. It may be rounded down to a whole decibel."""
    return broken(worked, Step.MAX_GAIN, "allowed gain")


@check("AR16", "ratio", "KDB 447498 D01 v06 7.2")
def ratio(worked: Worked) -> Iterator[Fault]:
    """A ratio is not the result divided by its limit."""
    return broken(worked, Step.RATIO, "ratio")


@check("AR17", "margin", "47 CFR 1.1310")
def margin(worked: Worked) -> Iterator[Fault]:
    """A margin is not what lies between result and limit, in dB, as a difference or as a share."""
    return broken(worked, Step.MARGIN, "margin")


@check("AR18", "estimated-sar", "KDB 447498 D01 v06 4.3.2")
def estimated_sar(worked: Worked) -> Iterator[Fault]:
    """An estimated SAR is not the exclusion value over 7.5 (1 g) or 18.75 (10 g).

    An estimate in proportion to the share of the threshold is accepted too.
    """
    return broken(worked, Step.ESTIMATED_SAR, "estimated SAR")


@check("AR19", "near-field-edge", "47 CFR 1.1307(b)(3)(i)(C)")
def near_field_edge(worked: Worked) -> Iterator[Fault]:
    """The printed λ/2π is not that of the frequency."""
    return broken(worked, Step.NEAR_FIELD_EDGE, "distance λ/2π")


@check("AR20", "unit-conversion", _OET)
def unit_conversion(worked: Worked) -> Iterator[Fault]:
    """A result or a field strength is printed in two units, and the two differ."""
    return broken(worked, Step.RESTATEMENT, "converted figure")


@check("AR21", "field-strength", "EN 62311, far-field calculation")
def field_strength(worked: Worked) -> Iterator[Fault]:
    """A calculated field strength is not √(30·P·G)/d, or that over 377 Ω for a magnetic field."""
    return broken(worked, Step.FIELD, "field strength")
