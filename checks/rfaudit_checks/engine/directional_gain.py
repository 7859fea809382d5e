"""The gain of several antennas fed together: KDB 662911 D01. Valid for one antenna or more."""

from __future__ import annotations

import math
from collections.abc import Sequence

from rfaudit_checks.engine.power import db_to_ratio, ratio_to_db

CITATION = "KDB 662911 D01"
CYCLIC_DELAY_MAX_ANTENNAS = 4
CYCLIC_DELAY_WIDE_CHANNEL_MHZ = 40.0


def correlated_gain_dbi(gains_dbi: Sequence[float]) -> float:
    """The fields add, so N equal antennas give G + 10·log N."""
    field_sum = sum(math.pow(10, gain_dbi / 20) for gain_dbi in gains_dbi)
    return ratio_to_db(field_sum**2 / len(gains_dbi))


def uncorrelated_gain_dbi(gains_dbi: Sequence[float]) -> float:
    return ratio_to_db(sum(map(db_to_ratio, gains_dbi)) / len(gains_dbi))


def spatial_stream_gain_dbi(gain_dbi: float, antenna_count: int, stream_count: int = 1) -> float:
    """For antennas of equal gain."""
    return gain_dbi + ratio_to_db(antenna_count / stream_count)


def cyclic_delay_gain_dbi(gain_dbi: float, antenna_count: int, channel_mhz: float) -> float | None:
    """For power, with equal antennas. None for over four antennas in a channel under 40 MHz."""
    if antenna_count <= CYCLIC_DELAY_MAX_ANTENNAS or channel_mhz >= CYCLIC_DELAY_WIDE_CHANNEL_MHZ:
        return gain_dbi
    return None
