"""The reference engine: a module of pure functions for each family of rules.

>>> rfaudit.engine.fcc_exemptions.pth_mw(frequency_mhz=2450, distance_cm=20).value
3060.0
"""

from rfaudit_checks.engine import (
    aperture,
    chargers,
    directional_gain,
    eu_limits,
    far_field,
    fcc_exemptions,
    fcc_legacy,
    fcc_limits,
    ised_exemptions,
    ised_issues,
    ised_limits,
    kdb_exclusion,
    power,
    sar,
    simultaneous,
)
from rfaudit_warehouse.records import Tier

__all__ = [
    "Tier",
    "aperture",
    "chargers",
    "directional_gain",
    "eu_limits",
    "far_field",
    "fcc_exemptions",
    "fcc_legacy",
    "fcc_limits",
    "ised_exemptions",
    "ised_issues",
    "ised_limits",
    "kdb_exclusion",
    "power",
    "sar",
    "simultaneous",
]
