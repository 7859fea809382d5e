"""The frequencies that an evaluation may have been worked at."""

from __future__ import annotations

from rfaudit_checks.working.printed import ONE_DECIMAL_STEP, band_of
from rfaudit_warehouse.records import Evaluation, Figure, Origin, Role

Band = tuple[float, float]

# Where bands and their outer channels begin and end. A lab may work at one for the whole band.
BAND_EDGES_MHZ = (
    *(300, 400, 406, 433, 450, 470, 617, 663, 698, 699, 704, 716, 728, 746, 777, 787, 788, 806),
    *(814, 824, 849, 869, 894, 902, 928, 1710, 1755, 1780, 1850, 1910, 1920, 1930),
    *(2400, 2402, 2405, 2412, 2462, 2472, 2480, 2483.5, 2500),
    *(5150, 5180, 5240, 5250, 5320, 5350, 5470, 5500, 5700, 5725, 5745, 5825, 5850),
)
SAME_BAND_SHARE = 0.05
_NAMED_BANDS_MHZ = frozenset({600, 700, 800, 850, 900, 1700, 1800, 1900, 2100, 2400, 2600, 5000})
_FIVE_GHZ_BAND: Band = (5000.0, 5895.0)


def is_band_name(frequency: Figure) -> bool:
    """Such as "2.4 GHz" or "900 MHz"."""
    if frequency.high is not None:
        return False
    if frequency.unit == "GHz":
        return frequency.step >= ONE_DECIMAL_STEP
    return frequency.unit == "MHz" and frequency.value in _NAMED_BANDS_MHZ


def stated_band(evaluation: Evaluation) -> Band | None:
    frequency = evaluation.first(Role.FREQUENCY) or evaluation.first(Role.BAND)
    return band_of(frequency) if frequency and frequency.value > 0 else None


def possible_band(evaluation: Evaluation) -> Band | None:
    """Wider than the stated one where that is a band's name, or was printed somewhere else."""
    band, frequency = stated_band(evaluation), evaluation.first(Role.FREQUENCY)
    if band is None or frequency is None:
        return band
    if is_band_name(frequency):
        return _FIVE_GHZ_BAND if band[0] == _FIVE_GHZ_BAND[0] else _widened(band)
    if frequency.origin is Origin.SCOPE and (whole := evaluation.first(Role.BAND)):
        return min(band[0], band_of(whole)[0]), max(band[1], band_of(whole)[1])
    return band


def _widened(band: Band) -> Band:
    return band[0] * (1 - SAME_BAND_SHARE), band[1] * (1 + SAME_BAND_SHARE)


def edges_near(evaluation: Evaluation, band: Band) -> list[float]:
    low, high = _widened(band)
    printed = [end for figure in evaluation.all(Role.BAND) for end in band_of(figure)]
    return printed + [edge for edge in BAND_EDGES_MHZ if low <= edge <= high]
