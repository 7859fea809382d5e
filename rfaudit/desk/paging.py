"""One screenful of a long table, in the order that the reviewer chose."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from flask import request

from rfaudit_warehouse.sql import Row
from rfaudit_warehouse.store import Warehouse

ROWS_PER_PAGE = 100
MAX_START = 10**9


class Paging(NamedTuple):
    sort: str  # a column; empty for the query's own order
    is_descending: bool
    start: int
    size: int = ROWS_PER_PAGE

    @classmethod
    def asked(cls, columns: Sequence[str], default: str = "") -> Paging:
        """`default` is sorted downwards. A name that is no column never reaches the SQL."""
        start = min(max(request.args.get("start", 0, type=int), 0), MAX_START)
        if (sort := request.args.get("sort", "")) in columns:
            return cls(sort, "down" in request.args, start)
        return cls(default, True, start)

    def fetch(
        self, warehouse: Warehouse, sql: str, parameters: Sequence[Any] = ()
    ) -> tuple[list[Row], int]:
        """The rows, and their number in all. Ties keep one order, so no row is on two pages."""
        way = "DESC" if self.is_descending else "ASC"
        order = f'ORDER BY "{self.sort}" {way} NULLS LAST, COLUMNS(*)' if self.sort else ""
        warehouse.fetch(f"CREATE TEMP TABLE listed AS {sql}", parameters)
        [(total,)] = warehouse.fetch("SELECT count(*) FROM listed")
        return warehouse.fetch(f"FROM listed {order} LIMIT {self.size} OFFSET {self.start}"), total
