"""The issues of RSS-102 that the engine knows."""

from __future__ import annotations

import datetime
from enum import IntEnum


class Issue(IntEnum):
    FOUR = 4
    FIVE = 5
    SIX = 6


# The first day on which only a later issue is accepted. Issue 4 had 180 days from 2015-03-19.
SUPERSEDED_FROM = {Issue.FOUR: datetime.date(2015, 9, 15), Issue.FIVE: datetime.date(2024, 12, 15)}
# Amendment 1 to Issue 5 brought in the localised limits above 6 GHz.
LOCAL_LIMITS_FROM = datetime.date(2021, 2, 2)
# SAR governs up to here and field levels beyond. Labs use either at exactly this distance.
SAR_DISTANCE_CM = 20.0
