"""From a transmitter's power to what it radiates. These hold at any frequency."""

from __future__ import annotations

import math
from collections.abc import Iterable

DIPOLE_GAIN_DBI = 2.15
DIPOLE_GAIN = 10 ** (DIPOLE_GAIN_DBI / 10)  # the rules print it as 1.64


def db_to_ratio(level_db: float) -> float:
    """Also dBm to mW, and dBi to numeric gain."""
    return math.pow(10, level_db / 10)


def ratio_to_db(ratio: float) -> float:
    return 10 * math.log10(ratio)


def average_power_mw(power_mw: float, duty_fraction: float = 1.0, loss_db: float = 0.0) -> float:
    """Source-based time average at the antenna (47 CFR 2.1091(d), 2.1093(d)), after cable loss."""
    return power_mw * duty_fraction * db_to_ratio(-loss_db)


def eirp_mw(power_mw: float, gain_dbi: float) -> float:
    """OET Bulletin 65, equation 4."""
    return power_mw * db_to_ratio(gain_dbi)


def erp_from_eirp_mw(eirp_mw: float, dipole_gain_dbi: float = DIPOLE_GAIN_DBI) -> float:
    """OET Bulletin 65, section 2. Labs also take the dipole as 2.14 or 2.17 dBi."""
    return eirp_mw / db_to_ratio(dipole_gain_dbi)


def eirp_from_erp_mw(erp_mw: float, dipole_gain_dbi: float = DIPOLE_GAIN_DBI) -> float:
    return erp_mw * db_to_ratio(dipole_gain_dbi)


def total_power_dbm(chain_powers_dbm: Iterable[float]) -> float:
    """KDB 662911 D01: the powers of the antenna ports add in mW."""
    return ratio_to_db(sum(map(db_to_ratio, chain_powers_dbm)))
