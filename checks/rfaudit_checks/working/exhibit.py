"""A whole exhibit, redone."""

from __future__ import annotations

from dataclasses import dataclass

from rfaudit_checks.working.row import Row
from rfaudit_checks.working.sums import WorkedSum
from rfaudit_warehouse.records import Exhibit


@dataclass(frozen=True, slots=True)
class Worked:
    exhibit: Exhibit
    rows: list[Row]
    sums: list[WorkedSum]


def work(exhibit: Exhibit) -> Worked:
    rows = [Row(index, row, exhibit.identity) for index, row in enumerate(exhibit.evaluations)]
    return Worked(exhibit, rows, [WorkedSum(stated, rows) for stated in exhibit.sums])
