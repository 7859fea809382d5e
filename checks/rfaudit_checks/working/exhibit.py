"""A whole exhibit, redone."""

from __future__ import annotations

from dataclasses import dataclass, replace

from rfaudit_checks.engine.by_method import DENSITY_LIMITED_METHODS
from rfaudit_checks.working.amounts import Step
from rfaudit_checks.working.limits import Fit
from rfaudit_checks.working.row import Row
from rfaudit_checks.working.sums import WorkedSum
from rfaudit_warehouse.records import Exhibit, Identity, Sum, Tier
from rfaudit_warehouse.units import is_logarithmic


@dataclass(frozen=True, slots=True)
class Worked:
    exhibit: Exhibit
    rows: list[Row]
    sums: list[WorkedSum]


def work(exhibit: Exhibit) -> Worked:
    identity = exhibit.identity
    rows = [
        _with_best_blame(Row(index, row, identity), identity)
        for index, row in enumerate(exhibit.evaluations)
    ]
    rows = [_in_tier_of_others(row, rows, identity) for row in rows]
    _confirm_test_distance(rows)
    return Worked(exhibit, rows, [_worked_sum(stated, rows) for stated in exhibit.sums])


def _worked_sum(stated: Sum, rows: list[Row]) -> WorkedSum:
    """A bare total may be the other regulator's: which one it is for is often only inferred."""
    total = WorkedSum(stated, rows)
    if stated.terms or (total.link and total.link.holds):
        return total
    other = WorkedSum(replace(stated, is_ised=not stated.is_ised), rows)
    return other if other.link and other.link.holds else total


def _with_best_blame(row: Row, identity: Identity) -> Row:
    """Of two forms that disagree, the linear one is wrong if the result follows from the other."""
    for link in row.links:
        is_conversion = link.step in (Step.POWER_CONVERSION, Step.GAIN_CONVERSION)
        if link.holds or not is_conversion or not is_logarithmic(link.figure.unit):
            continue
        if row.worked is None or link.figure not in row.worked.history:
            continue
        linear = link.route.figures[0]
        figures = [figure for figure in row.evaluation.figures if figure is not link.figure]
        figures.insert(figures.index(linear), link.figure)
        turned = Row(row.index, replace(row.evaluation, figures=tuple(figures)), identity)
        if _broken_count(turned) <= _broken_count(row):
            return turned
    return row


def _broken_count(row: Row) -> int:
    return sum(not link.holds for link in row.links)


def _in_tier_of_others(row: Row, rows: list[Row], identity: Identity) -> Row:
    """The occupational limit is right beside the general one for the same transmitter.

    It is wrong where only other transmitters are held to the general one.
    """
    if row.ruling.fit not in (Fit.UNCLAIMED_TIER, Fit.WRONG_TIER):
        return row
    general = [
        other for other in rows if other.method is row.method and other.ruling.fit is Fit.RIGHT
    ]
    transmitter = (row.band, row.evaluation.label)
    has_both = any((other.band, other.evaluation.label) == transmitter for other in general)
    if has_both and row.ruling.fit is Fit.WRONG_TIER and row.method in DENSITY_LIMITED_METHODS:
        return Row(row.index, replace(row.evaluation, tier=Tier.OCCUPATIONAL), identity)
    if has_both or not general or row.ruling.fit is Fit.WRONG_TIER:
        return row
    return Row(row.index, replace(row.evaluation, tier=Tier.GENERAL), identity)


def _confirm_test_distance(rows: list[Row]) -> None:
    """An unprinted 3 m is no guess where it gives the powers of the other rows."""
    held = [
        link
        for row in rows
        for link in row.links
        if link.holds and link.step is Step.FIELD_TO_EIRP and link.lacking
    ]
    for row in rows if len(held) > 1 else ():
        row.links[:] = [
            replace(link, lacking=None) if link.step is Step.FIELD_TO_EIRP else link
            for link in row.links
        ]
