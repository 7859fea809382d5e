"""The edge of a band at which a row would come out worse than on its own channel."""

from __future__ import annotations

from collections.abc import Iterator

from rfaudit_checks.engine import by_method
from rfaudit_checks.working.exhibit import Worked
from rfaudit_checks.working.printed import band_of
from rfaudit_checks.working.row import Row
from rfaudit_checks.working.sums import radio_of
from rfaudit_warehouse.records import Role
from rfaudit_warehouse.units import Dimension

# Less than this is the step from an outer channel to the edge of its band.
MIN_WORSENING = 1.005


def worse_channels(worked: Worked) -> Iterator[tuple[Row, float, float]]:
    """The worst row of each radio whose worst channel no row covers, that channel and its ratio."""
    radios: dict[object, list[Row]] = {}
    for row in worked.rows:
        if row.ratio is not None and row.band and row.evaluation.first(Role.BAND):
            band = row.evaluation.first(Role.BAND)
            radios.setdefault((radio_of(row), row.method, band and band_of(band)), []).append(row)
    for rows in radios.values():
        row = max(rows, key=lambda row: row.ratio or 0)
        band, case = row.evaluation.first(Role.BAND), row.ruling.case
        if band is None or case is None or len({other.band for other in rows}) > 1:
            continue
        if row.is_exclusion_value:
            case = case._replace(dimension=Dimension.POWER)
        own = by_method.limit_of(case).value
        limits = {
            edge: by_method.limit_of(case._replace(frequency_mhz=edge)).value
            for edge in band_of(band)
        }
        known = {edge: limit for edge, limit in limits.items() if limit}
        edge = min(known, key=known.__getitem__, default=None)
        if own and edge is not None and own / known[edge] > MIN_WORSENING:
            yield row, edge, (row.ratio or 0) * own / known[edge]
