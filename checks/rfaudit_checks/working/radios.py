"""Which rows are modes of one radio."""

from __future__ import annotations

import math
from collections.abc import Hashable

from rfaudit_checks.working.row import Row
from rfaudit_warehouse.records import Qualifier, Sum

WIFI_BAND_BREAKS_MHZ = (1_000, 3_000, 5_925)
SAME_BAND_STEP = 1.035


def radio_of(row: Row) -> Hashable:
    """Rows with the same answer are modes of one radio, of which one transmits at a time."""
    technology, frequency_mhz = row.evaluation.technology, row.band[0] if row.band else 0
    if technology == "wifi":
        return technology, sum(frequency_mhz > edge for edge in WIFI_BAND_BREAKS_MHZ)
    if technology is not None:
        # A booster sends both ways at once.
        return technology, row.result is not None and Qualifier.DOWNLINK in row.result.qualifiers
    return row.evaluation.label, round(math.log(frequency_mhz or 1, SAME_BAND_STEP))


def is_same_radio(row: Row, other: Row, stated: Sum) -> bool:
    """A sum that speaks of Wi-Fi without naming a band claims to cover them all."""
    if radio_of(row) == radio_of(other):
        return True
    is_wifi = row.evaluation.technology == other.evaluation.technology == "wifi"
    return is_wifi and Qualifier.ALL_WIFI_BANDS in stated.total.qualifiers
