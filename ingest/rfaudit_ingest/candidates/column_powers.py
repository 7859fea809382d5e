"""Tells a table's powers apart: measured, declared, averaged, radiated, compared or per port."""

from __future__ import annotations

import math
from itertools import pairwise

from rfaudit_ingest.candidates.columns import USUAL_TOLERANCES_DB, Column, has_role
from rfaudit_ingest.candidates.model import CONDUCTED_ROLES, POWER_ROLES
from rfaudit_ingest.text.concepts import Concept, Cue, ports_in
from rfaudit_warehouse.records import Role
from rfaudit_warehouse.units import Dimension, to_base

CONVERSION_SLACK = 0.02

_CHAIN_ROLES = ((CONDUCTED_ROLES, Role.CHAIN_POWER), (frozenset({Role.GAIN}), Role.CHAIN_GAIN))


def settle_powers(columns: list[Column]) -> None:
    has_duty = has_role(columns, Role.DUTY_CYCLE)
    for index, column in enumerate(columns):
        if _is_tolerance_in_dbm(column):
            column.alternatives = [column.meaning]
            column.become(Role.TOLERANCE, "dB")
        elif column.role is Role.POWER and any(i.role is Role.DISTANCE for i in column.inputs):
            column.tags |= {Cue.ASIDE}
        elif Concept.AVERAGE in column.tags:
            _settle_average(column, columns[:index], has_duty)
    _settle_compared_power(columns)
    conducted = [column for column in columns if column.role in CONDUCTED_ROLES]
    _settle_measured(conducted)
    _settle_powers_from_field(conducted, columns)
    _settle_power_after_peak(conducted)
    _settle_around_average(columns)
    if not has_duty:
        _set_peaks_aside(conducted)


def _is_tolerance_in_dbm(column: Column) -> bool:
    if column.unit != "dBm" or Concept.TOLERANCE not in column.tags:
        return False
    if column.tags & {Concept.POWER, Concept.MAXIMUM, Concept.TARGET} or column.has_tolerances:
        return False
    return column.holds_only(USUAL_TOLERANCES_DB)


def _settle_average(column: Column, before: list[Column], has_duty: bool) -> None:
    """Alone, "average" names a detector. It is a time average where something leads to it."""
    earlier = [c for c in before if c.role in POWER_ROLES and Concept.AVERAGE not in c.tags]
    if column.role is Role.EIRP and (has_duty or has_role(earlier, Role.EIRP)):
        column.become(Role.AVERAGE_EIRP)
    elif column.role is Role.POWER and has_duty and earlier and Concept.TUNE_UP not in column.tags:
        column.become(Role.AVERAGE_POWER)


def _settle_around_average(columns: list[Column]) -> None:
    """Negative decibels before a time average are its duty; milliwatts after it may restate it."""
    for index, average in enumerate(columns):
        if average.role is not Role.AVERAGE_POWER or average.unit != "dBm" or not index:
            continue
        before = columns[index - 1]
        if before.meaning == (None, "dB") and all(cell.value <= 0 for cell in before.cells):
            before.become(Role.DUTY_CYCLE)
        for later in columns[index + 1 :]:
            if later.meaning == (Role.POWER, "mW") and _mostly_converts(average, later):
                later.become(Role.AVERAGE_POWER)


def _mostly_converts(decibels: Column, linear: Column) -> bool:
    matches = sum(
        math.isclose(to_base(first.value, decibels.unit), second.value, rel_tol=CONVERSION_SLACK)
        for first, second in zip(decibels.cells, linear.cells, strict=False)
    )
    return 2 * matches > len(linear.cells)


def _settle_compared_power(columns: list[Column]) -> None:
    """A plain "power" after both the conducted and the radiated one is the one that is compared."""
    if not any(c.role is Role.LIMIT and c.dimension is Dimension.POWER for c in columns):
        return
    if any(c.role is Role.RESULT and c.dimension is Dimension.DENSITY for c in columns):
        return
    for index, column in enumerate(columns):
        if column.role is not Role.POWER or column.tags & {
            Concept.CONDUCTED,
            Concept.TUNE_UP,
            Concept.CHAIN,
        }:
            continue
        earlier = {c.role for c in columns[:index]}
        follows_both = earlier & CONDUCTED_ROLES and earlier & {Role.EIRP, Role.ERP}
        if follows_both and (
            Concept.RESULT in column.tags or not _has_twin_in_dbm(column, columns)
        ):
            column.become(Role.RESULT)


def _has_twin_in_dbm(column: Column, columns: list[Column]) -> bool:
    return any(
        other.role is Role.POWER and other.unit == "dBm" and other.tags == column.tags
        for other in columns
        if other is not column
    )


def _settle_measured(conducted: list[Column]) -> None:
    """A plain power before the declared one is the measured one."""
    first_declared = next((i for i, column in enumerate(conducted) if _is_declared(column)), 0)
    for column in conducted[:first_declared]:
        if column.role is Role.POWER:
            column.become(Role.MEASURED_POWER)


def _is_declared(column: Column) -> bool:
    return bool(column.tags & {Concept.TUNE_UP, Concept.TARGET} or column.cells[0].tolerance)


def _settle_powers_from_field(conducted: list[Column], columns: list[Column]) -> None:
    """A plain power beside a field strength, with no gain, was worked out from that field."""
    roles = {column.role for column in columns}
    if Role.FIELD_STRENGTH not in roles or roles & {Role.GAIN, Role.EIRP, Role.ERP}:
        return
    for column in conducted:
        if not column.tags & {Concept.CONDUCTED, Concept.TUNE_UP} and not column.has_tolerances:
            column.become(Role.EIRP)


def _settle_power_after_peak(conducted: list[Column]) -> None:
    """A lower, plain power after the peak one is its time average."""
    for peak, later in pairwise(conducted):
        if Concept.PEAK not in peak.tags or later.tags & {
            Concept.PEAK,
            Concept.TUNE_UP,
            Concept.AVERAGE,
            Concept.MAXIMUM,
        }:
            continue
        if peak.meaning == later.meaning and peak.cells[0].value > later.cells[0].value:
            later.become(Role.AVERAGE_POWER)


def _set_peaks_aside(conducted: list[Column]) -> None:
    if not any(Concept.AVERAGE in column.tags for column in conducted):
        return
    for column in conducted:
        if Concept.PEAK in column.tags:
            column.tags |= {Cue.ASIDE}


def settle_chains(columns: list[Column]) -> None:
    """Powers or gains are those of single ports only where two or more ports are named."""
    for roles, chain_role in _CHAIN_ROLES:
        alike = [column for column in columns if column.role in roles]
        chains = [c for c in alike if Concept.CHAIN in c.tags and Concept.TOTAL not in c.tags]
        ports = {port for column in chains for port in ports_in(column.tags)}
        if len(ports) < 2:
            continue
        _set_earlier_kinds_aside(chains, alike)
        for column in chains:
            column.become(chain_role)


def _set_earlier_kinds_aside(chains: list[Column], alike: list[Column]) -> None:
    """Where each port has a measured and a declared power, the declared ones are added up."""
    last_role = chains[-1].role
    if all(column.role is last_role for column in chains):
        return
    for column in alike:
        if column.role is not last_role and (column in chains or Concept.TOTAL in column.tags):
            column.tags |= {Cue.ASIDE}
