"""A whole exhibit, redone."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

from rfaudit_checks.engine.by_method import DENSITY_LIMITED_METHODS
from rfaudit_checks.working.amounts import Step
from rfaudit_checks.working.columns import hold_columns_to_one_working
from rfaudit_checks.working.limit_fit import Fit
from rfaudit_checks.working.row import Row
from rfaudit_checks.working.sums import WorkedSum
from rfaudit_warehouse.records import Account, Exhibit, Identity, Place, Sum, Tier

# An exhibit cannot pass with an unexplained number in one of these.
DECISIVE_PLACES = (Place.RESULT_TABLE, Place.EQUATION, Place.COMPARISON, Place.RESULT)


@dataclass(frozen=True, slots=True)
class Worked:
    exhibit: Exhibit
    rows: list[Row]
    sums: list[WorkedSum]

    @property
    def has_unread_results(self) -> bool:
        unexplained = (e for e in self.exhibit.ledger if e.account is Account.UNEXPLAINED)
        return bool(self.exhibit.gaps) or any(e.place in DECISIVE_PLACES for e in unexplained)

    def passing_rows_like(self, row: Row) -> Iterator[Row]:
        """The rows in which the same band passes a rule of the same regulator."""
        for other in self.rows:
            is_alike = other.band == row.band and other.method.has_regulator_of(row.method)
            if is_alike and other.ratio is not None and not other.fails:
                yield other


def work(exhibit: Exhibit) -> Worked:
    identity = exhibit.identity
    rows = [Row(index, row, identity) for index, row in enumerate(exhibit.evaluations)]
    rows = [_in_tier_of_others(row, rows, identity) for row in rows]
    _confirm_test_distance(rows)
    hold_columns_to_one_working(rows)
    return Worked(exhibit, rows, [_worked_sum(stated, rows) for stated in exhibit.sums])


def _worked_sum(stated: Sum, rows: list[Row]) -> WorkedSum:
    """A bare total may be the other regulator's: which one it is for is often only inferred."""
    total = WorkedSum(stated, rows)
    if stated.terms or total.holds:
        return total
    other = WorkedSum(replace(stated, is_ised=not stated.is_ised), rows)
    return other if other.holds else total


def _in_tier_of_others(row: Row, rows: list[Row], identity: Identity) -> Row:
    """The occupational limit is right beside the general one for the same transmitter.

    It is wrong where only other transmitters are held to the general one.
    """
    if row.limit_check.fit not in (Fit.UNCLAIMED_TIER, Fit.WRONG_TIER):
        return row
    general = [
        other for other in rows if other.method is row.method and other.limit_check.fit is Fit.RIGHT
    ]
    transmitter = (row.band, row.evaluation.label)
    has_both = any((other.band, other.evaluation.label) == transmitter for other in general)
    if row.limit_check.fit is Fit.WRONG_TIER:
        is_second_tier = has_both and row.method in DENSITY_LIMITED_METHODS
        return _in_tier(row, Tier.OCCUPATIONAL, identity) if is_second_tier else row
    return _in_tier(row, Tier.GENERAL, identity) if general and not has_both else row


def _in_tier(row: Row, tier: Tier, identity: Identity) -> Row:
    return Row(row.index, replace(row.evaluation, tier=tier), identity)


def _confirm_test_distance(rows: list[Row]) -> None:
    """An unprinted 3 m is no guess where it gives the powers of the other rows."""
    held = [
        link
        for row in rows
        for link in row.links
        if link.holds and link.step is Step.FIELD_TO_EIRP and link.lacking
    ]
    if len(held) < 2:
        return
    for row in rows:
        row.links[:] = [
            replace(link, lacking=None) if link.step is Step.FIELD_TO_EIRP else link
            for link in row.links
        ]
