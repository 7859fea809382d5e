"""Which exhibits a report covers."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from rfaudit.errors import RfauditError
from rfaudit_warehouse.records import Severity, Status
from rfaudit_warehouse.store import Warehouse

LAST_RUN = "last"


class Filters(NamedTuple):
    """An exhibit must pass each filter that is given, by any one of its values."""

    fcc_ids: Sequence[str] = ()
    statuses: Sequence[Status] = ()
    severities: Sequence[Severity] = ()
    run: str | None = None

    def select(self, warehouse: Warehouse) -> list[str]:
        return warehouse.matching(
            fcc_ids=self.fcc_ids,
            statuses=self.statuses,
            severities=self.severities,
            run_id=self.run_id(warehouse),
        )

    def describe(self) -> str:
        parts = {
            "FCC ID": self.fcc_ids,
            "status": self.statuses,
            "severity": self.severities,
            "run": [self.run] if self.run else [],
        }
        return "; ".join(f"{name} {' or '.join(each)}" for name, each in parts.items() if each)

    def run_id(self, warehouse: Warehouse) -> int | None:
        if self.run is None:
            return None
        runs = {str(run.run_id): run.run_id for run in warehouse.runs() if run.command == "audit"}
        last = max(runs.values(), default=None)
        run_id = last if self.run.lower() == LAST_RUN else runs.get(self.run)
        if run_id is None:
            hint = f"; the last is {last}" if last else ""
            raise RfauditError(f"The warehouse has no audit run {self.run}{hint}.")
        return run_id


NO_FILTERS = Filters()
