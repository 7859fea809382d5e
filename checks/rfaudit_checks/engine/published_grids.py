"""The example thresholds that the KDBs print, which labs often read in place of the formula.

Each cell is its formula rounded to whole mW. The formula governs.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from rfaudit_checks.engine import fcc_exemptions, kdb_exclusion
from rfaudit_checks.engine.answer import Limit


class PublishedGrid(NamedTuple):
    citation: str
    frequencies_mhz: tuple[float, ...]
    distances_mm: tuple[float, ...]
    formula: Callable[[float, float], Limit]  # of MHz and mm, for 1 g

    def cell_mw(self, frequency_mhz: float, distance_mm: float) -> float | None:
        """None where the grid has no such row or column."""
        if frequency_mhz not in self.frequencies_mhz or distance_mm not in self.distances_mm:
            return None
        exact_mw = self.formula(frequency_mhz, distance_mm).value
        return None if exact_mw is None else kdb_exclusion.round_half_up(exact_mw)

    def cells_around_mw(self, frequency_mhz: float, distance_mm: float) -> list[float]:
        """The one to four cells that a lab could read for this frequency and distance."""
        cells_mw = (
            self.cell_mw(row_mhz, column_mm)
            for row_mhz in neighbours(self.frequencies_mhz, frequency_mhz)
            for column_mm in neighbours(self.distances_mm, distance_mm)
        )
        return [cell_mw for cell_mw in cells_mw if cell_mw is not None]


def neighbours(axis: Sequence[float], position: float) -> list[float]:
    """The entries of a rising axis on either side; just one on an entry or past an end."""
    below = [entry for entry in axis if entry <= position][-1:]
    above = [entry for entry in axis if entry >= position][:1]
    return sorted({*below, *above})


def _kdb_mw(frequency_mhz: float, distance_mm: float) -> Limit:
    return kdb_exclusion.threshold_mw(frequency_mhz, distance_mm, round_ta=True)


def _pth_mw(frequency_mhz: float, distance_mm: float) -> Limit:
    return fcc_exemptions.pth_mw(frequency_mhz, distance_mm / 10)


_KDB_ROWS_MHZ = (150, 300, 450, 835, 900, 1500, 1900, 2450, 3600, 5200, 5400, 5800)
_NEAR_COLUMNS_MM = tuple(range(5, 51, 5))

KDB_APPENDIX_A = PublishedGrid(
    "KDB 447498 D01 v06 Appendix A", _KDB_ROWS_MHZ, _NEAR_COLUMNS_MM, _kdb_mw
)
KDB_APPENDIX_B = PublishedGrid(
    "KDB 447498 D01 v06 Appendix B", (100, *_KDB_ROWS_MHZ), tuple(range(50, 191, 10)), _kdb_mw
)
D04_TABLE_B2 = PublishedGrid(
    "KDB 447498 D04 Table B.2", (300, 450, 835, 1900, 2450, 3600, 5800), _NEAR_COLUMNS_MM, _pth_mw
)
