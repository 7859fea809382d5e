"""The exemptions of RSS-102. The power is the higher of conducted power and EIRP, time-averaged."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence

from rfaudit_checks.engine import ised_sar_tables as tables
from rfaudit_checks.engine.answer import Limit, Rule
from rfaudit_checks.engine.ised_issues import SAR_DISTANCE_CM, Issue
from rfaudit_checks.engine.published_grids import neighbours
from rfaudit_warehouse.records import Tier

SAR_EXEMPTION = {
    issue: Rule(
        "ISED SAR exemption",
        f"RSS-102 Issue {issue}, section {place}",
        "3 kHz to 6 GHz, up to 20 cm",
    )
    for issue, place in (
        (Issue.FOUR, "2.5.1"),
        (Issue.FIVE, "2.5.1, Table 1"),
        (Issue.SIX, "6.3, Table 11"),
    )
}
EIRP_EXEMPTION = {
    issue: Rule(
        "ISED EIRP exemption",
        f"RSS-102 Issue {issue}, section {place}",
        "3 kHz to 300 GHz, 20 cm or farther",
    )
    for issue, place in ((Issue.FOUR, "2.5.2"), (Issue.FIVE, "2.5.2"), (Issue.SIX, "6.6"))
}
DENSITY_EXEMPTION = Rule(
    "ISED power density exemption",
    "ISED Notice 2021-DRS0005; RSS-102 Issue 6, section 6.5",
    "6 to 30 GHz",
)

LOW_MHZ = 0.003
SAR_HIGH_MHZ = 6000.0
HIGH_MHZ = 300_000.0
LIMB_FACTOR = 2.5
CONTROLLED_FACTOR = 5.0
IMPLANT_MW = 1.0
_ISSUE_4_MW_UP_TO_MHZ = ((200.0, 1000), (100.0, 2200), (20.0, 3000), (10.0, 6000))


def sar_exemption_mw(
    frequency_mhz: float,
    distance_mm: float,
    issue: Issue = Issue.SIX,
    tier: Tier = Tier.GENERAL,
    *,
    is_extremity: bool = False,
    interpolate_distance: bool = False,
    is_implant: bool = False,
) -> Limit:
    """Interpolated between rows. Between columns the smaller distance is read, unless asked."""
    rule = SAR_EXEMPTION[issue]
    if is_implant and issue is not Issue.FOUR:
        return rule.gives(IMPLANT_MW, "mW", is_unconfirmed=True)
    if not LOW_MHZ <= frequency_mhz <= SAR_HIGH_MHZ:
        return rule.excludes(f"{frequency_mhz:g} MHz", "mW")
    if not 0 <= distance_mm <= SAR_DISTANCE_CM * 10:
        return rule.excludes(f"{distance_mm:g} mm", "mW")
    factor = CONTROLLED_FACTOR if tier is Tier.OCCUPATIONAL else 1.0
    if issue is Issue.FOUR:
        power_mw = next(mw for mw, top_mhz in _ISSUE_4_MW_UP_TO_MHZ if frequency_mhz <= top_mhz)
        return rule.gives(power_mw * factor, "mW", is_unconfirmed=True)
    factor *= LIMB_FACTOR if is_extremity else 1.0
    column_mm = (
        distance_mm if interpolate_distance else neighbours(tables.DISTANCES_MM, distance_mm)[0]
    )
    is_confirmed = factor == 1 and (frequency_mhz, distance_mm) in tables.CONFIRMED_CELLS[issue]
    is_above_table = frequency_mhz > tables.FREQUENCIES_MHZ[-1]
    return rule.gives(
        factor * _table_mw(issue, frequency_mhz, column_mm),
        "mW",
        is_unconfirmed=not is_confirmed,
        note="the table ends at 5800 MHz, so that row is used" if is_above_table else None,
    )


def sar_cells_around_mw(frequency_mhz: float, distance_mm: float, issue: Issue) -> list[float]:
    """The one to four cells that a lab could read without interpolating. Issue 4 has none."""
    if issue not in tables.ROWS_MW:
        return []
    return [
        tables.cell_mw(issue, row_mhz, column_mm)
        for row_mhz in neighbours(tables.FREQUENCIES_MHZ, frequency_mhz)
        for column_mm in neighbours(tables.DISTANCES_MM, distance_mm)
    ]


def estimated_sar_w_kg(power_mw: float, exemption_mw: float, sar_limit_w_kg: float = 1.6) -> float:
    """RSS-102 Issue 6, section 7.1.8, for an exempt source. Unconfirmed."""
    return power_mw / exemption_mw * 0.25 * sar_limit_w_kg


def eirp_exemption_w(
    frequency_mhz: float,
    distance_cm: float = SAR_DISTANCE_CM,
    issue: Issue = Issue.SIX,
    *,
    early_printing: bool = False,
) -> Limit:
    """`early_printing` takes the 22.48/√f that first copies of Issue 5 had in place of 4.49/√f."""
    rule = EIRP_EXEMPTION[issue]
    if not LOW_MHZ <= frequency_mhz <= HIGH_MHZ:
        return rule.excludes(f"{frequency_mhz:g} MHz", "W")
    if distance_cm < SAR_DISTANCE_CM:
        return rule.excludes(f"{distance_cm:g} cm", "W")
    if issue is Issue.FOUR:
        return rule.gives(2.5 if frequency_mhz < 1500 else 5.0, "W", is_unconfirmed=True)
    if early_printing and 20 <= frequency_mhz < 48:
        return rule.gives(22.48 / math.sqrt(frequency_mhz), "W", is_unconfirmed=True)
    return rule.gives(_eirp_exemption_w(frequency_mhz), "W")


def density_exemption_mw(frequency_mhz: float, issue: Issue = Issue.SIX) -> Limit:
    """Close to the body above 6 GHz. The whole 99 % bandwidth has to lie in the range."""
    if issue is Issue.FOUR:
        return Limit(None, "mW", DENSITY_EXEMPTION, "Issue 4 has no such exemption")
    if not 6000 <= frequency_mhz <= 30_000:
        return DENSITY_EXEMPTION.excludes(f"{frequency_mhz:g} MHz", "mW")
    return DENSITY_EXEMPTION.gives(1.0, "mW", is_unconfirmed=issue is Issue.SIX)


def density_exempt_ratio(power_mw: float) -> float:
    """What such a source adds to a total exposure ratio: ISED Notice 2021-DRS0005."""
    return 0.1 * power_mw


def _eirp_exemption_w(frequency_mhz: float) -> float:
    if frequency_mhz < 20:
        return 1.0
    if frequency_mhz < 48:
        return 4.49 / math.sqrt(frequency_mhz)
    if frequency_mhz < 300:
        return 0.6
    if frequency_mhz < 6000:
        return 0.0131 * math.pow(frequency_mhz, 0.6834)
    return 5.0


def _table_mw(issue: Issue, frequency_mhz: float, distance_mm: float) -> float:
    def along_row(row_mhz: float) -> float:
        return _interpolate(
            tables.DISTANCES_MM, distance_mm, lambda mm: tables.cell_mw(issue, row_mhz, mm)
        )

    return _interpolate(tables.FREQUENCIES_MHZ, frequency_mhz, along_row)


def _interpolate(
    axis: Sequence[float], position: float, value_at: Callable[[float], float]
) -> float:
    """Linear between two entries, and level past either end."""
    around = neighbours(axis, position)
    if len(around) == 1:
        return value_at(around[0])
    low, high = around
    return value_at(low) + (value_at(high) - value_at(low)) * (position - low) / (high - low)
