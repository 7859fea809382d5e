"""Tells the stages of a power apart: per port, measured, declared, averaged or radiated.

A label names the stage, or else the powers and factors printed around it do. The columns of a
table and the figures of a working in running text are named alike.
"""

from __future__ import annotations

from collections.abc import Sequence

from rfaudit_ingest.candidates.columns import Column
from rfaudit_ingest.candidates.model import CONDUCTED_ROLES, POWER_ROLES, Candidate
from rfaudit_ingest.text.concepts import Concept, Cue, ports_in
from rfaudit_warehouse.records import Role

Printed = Column | Candidate

_PORT_ROLES = ((CONDUCTED_ROLES, Role.CHAIN_POWER), (frozenset({Role.GAIN}), Role.CHAIN_GAIN))


def name_stages(figures: Sequence[Printed]) -> None:
    """`figures` are in the order of print. Their roles are changed in place."""
    powers = [figure for figure in figures if figure.role in POWER_ROLES]
    has_duty = any(figure.role is Role.DUTY_CYCLE for figure in figures)
    _name_averages(powers, has_duty)
    _name_measured(powers)
    _name_powers_from_field(powers, figures)
    if not has_duty:
        _set_peaks_aside(powers)
    for roles, port_role in _PORT_ROLES:
        _name_ports([figure for figure in figures if figure.role in roles], port_role)


def _name_averages(powers: list[Printed], has_duty: bool) -> None:
    """Alone, "average" names a detector. It is a time average where something leads to it."""
    for index, power in enumerate(powers[1:], 1):
        before = next((p for p in reversed(powers[:index]) if p.role in CONDUCTED_ROLES), powers[0])
        earlier = {other.role for other in powers[:index] if not other.has(Concept.AVERAGE)}
        if power.role is Role.EIRP:
            if power.has(Concept.AVERAGE) and (has_duty or Role.EIRP in earlier):
                power.become(Role.AVERAGE_EIRP)
        elif power.role is Role.POWER and not power.has(Concept.TUNE_UP, Concept.PEAK):
            is_called_so = power.has(Concept.AVERAGE) and has_duty and bool(earlier)
            if is_called_so or _restates_average(before, power) or _is_below_peak(before, power):
                power.become(Role.AVERAGE_POWER)


def _restates_average(before: Printed, power: Printed) -> bool:
    return (before.role, before.unit, power.unit) == (Role.AVERAGE_POWER, "dBm", "mW")


def _is_below_peak(peak: Printed, power: Printed) -> bool:
    if not peak.has(Concept.PEAK) or power.has(Concept.AVERAGE, Concept.MAXIMUM, Cue.OPERAND):
        return False
    return (peak.role, peak.unit) == (power.role, power.unit) and peak.value > power.value


def _name_measured(powers: list[Printed]) -> None:
    """A plain power before the declared one is the measured one."""
    conducted = [power for power in powers if power.role in CONDUCTED_ROLES]
    first_declared = next((i for i, power in enumerate(conducted) if _is_declared(power)), 0)
    for power in conducted[:first_declared]:
        if power.role is Role.POWER:
            power.become(Role.MEASURED_POWER)


def _is_declared(power: Printed) -> bool:
    return power.has(Concept.TUNE_UP, Concept.TARGET) or power.has_tolerance


def _name_powers_from_field(powers: list[Printed], figures: Sequence[Printed]) -> None:
    """A plain power beside a field strength, with no gain, was worked out from that field."""
    roles = {figure.role for figure in figures}
    if Role.FIELD_STRENGTH not in roles or roles & {Role.GAIN, Role.EIRP, Role.ERP}:
        return
    for power in powers:
        is_plain = not power.has(Concept.CONDUCTED, Concept.TUNE_UP) and not power.has_tolerance
        if power.role in CONDUCTED_ROLES and is_plain:
            power.become(Role.EIRP)


def _set_peaks_aside(powers: list[Printed]) -> None:
    conducted = [power for power in powers if power.role in CONDUCTED_ROLES]
    if any(power.has(Concept.AVERAGE) for power in conducted):
        for power in conducted:
            if power.has(Concept.PEAK) and not power.has(Concept.AVERAGE):
                power.tags |= {Cue.ASIDE}


def _name_ports(alike: list[Printed], port_role: Role) -> None:
    """Powers or gains are those of single ports only where two or more ports are named."""
    of_ports = [each for each in alike if each.has(Concept.CHAIN) and not each.has(Concept.TOTAL)]
    if len({port for each in of_ports for port in ports_in(each.tags)}) < 2:
        return
    last_role = of_ports[-1].role
    if any(each.role is not last_role for each in of_ports):
        # Where each port has a measured and a declared power, the declared ones are added up.
        for each in alike:
            if each.role is not last_role and (each in of_ports or each.has(Concept.TOTAL)):
                each.tags |= {Cue.ASIDE}
    for each in of_ports:
        each.become(port_role)
