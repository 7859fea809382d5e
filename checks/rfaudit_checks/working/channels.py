"""The edge of a band at which a row would come out worse than on its own channel."""

from __future__ import annotations

from collections.abc import Hashable, Iterator

from rfaudit_checks.engine import by_method
from rfaudit_checks.working.exhibit import Worked
from rfaudit_checks.working.frequencies import Band
from rfaudit_checks.working.printed import band_of
from rfaudit_checks.working.radios import radio_of
from rfaudit_checks.working.row import Row
from rfaudit_warehouse.records import Method, Role
from rfaudit_warehouse.units import Dimension

# Less than this is the step from an outer channel to the edge of its band.
MIN_WORSENING = 1.005


def worse_channels(worked: Worked) -> Iterator[tuple[Row, float, float]]:
    """The worst row of each radio whose worst channel no row covers, that channel and its ratio."""
    for band, rows in _rows_by_radio(worked):
        if len({row.band for row in rows}) > 1:
            continue
        row = max(rows, key=lambda row: row.ratio or 0)
        if worse := _worse_edge(row, band):
            yield row, *worse


def _rows_by_radio(worked: Worked) -> Iterator[tuple[Band, list[Row]]]:
    """The rows that share a radio, a method and a printed band, with that band."""
    radios: dict[tuple[Hashable, Method, Band], list[Row]] = {}
    for row in worked.rows:
        band = row.evaluation.first(Role.BAND)
        if band and row.band and row.ratio is not None:
            radios.setdefault((radio_of(row), row.method, band_of(band)), []).append(row)
    return ((band, rows) for (_, _, band), rows in radios.items())


def _worse_edge(row: Row, band: Band) -> tuple[float, float] | None:
    """The edge in MHz that has a stricter limit than the row, and the row's ratio there."""
    case = row.limit_check.case
    if case is None:
        return None
    if row.is_exclusion_value:
        case = case._replace(dimension=Dimension.POWER)
    own = by_method.limit_of(case).value
    limits = {edge: by_method.limit_of(case._replace(frequency_mhz=edge)).value for edge in band}
    known = {edge: limit for edge, limit in limits.items() if limit}
    edge = min(known, key=known.__getitem__, default=None)
    if own and edge is not None and own / known[edge] > MIN_WORSENING:
        return edge, (row.ratio or 0) * own / known[edge]
    return None
