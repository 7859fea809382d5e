"""Finds the sentences that recite a rule, or a line of its grid, and say nothing of the device."""

from __future__ import annotations

import math
import re
from itertools import pairwise

from rfaudit_checks.engine import kdb_exclusion
from rfaudit_checks.engine.rule_numbers import GRID_ROWS_MHZ
from rfaudit_ingest.candidates.model import Candidate
from rfaudit_ingest.text.concepts import Cue
from rfaudit_warehouse.records import Role

# Up to here, a whole number of MHz may be the rule's as well as the device's.
MAX_RECITED_MHZ = 2000

_GRID_LINE = re.compile(r"(?:\t\d{1,4}){5}(?![\d.,])|(?:\t\d{1,3} ?mm){3}")


def mark_recital(candidates: list[Candidate], sentence: str) -> None:
    if (
        _GRID_LINE.search(sentence)
        or _quotes_grid_cells(candidates)
        or _works_at_rule_edge(candidates)
    ):
        quoted = candidates
    elif _recites_rule(candidates):
        quoted = [candidate for candidate in candidates if _may_be_recited(candidate)]
    else:
        return
    for candidate in quoted:
        candidate.tags |= {Cue.RECITED}


def _works_at_rule_edge(candidates: list[Candidate]) -> bool:
    """Below 100 MHz, the KDB starts from its own threshold at 100 MHz."""
    operands = [c.base for c in candidates if c.role is Role.FREQUENCY and c.has(Cue.OPERAND)]
    return bool(operands) and all(math.isclose(mhz, kdb_exclusion.LOW_MHZ) for mhz in operands)


def _quotes_grid_cells(candidates: list[Candidate]) -> bool:
    """As in "3 mW at 2450 MHz and 2 mW at 3500 MHz", before an interpolation."""
    cells = [
        frequency
        for power, frequency in pairwise(candidates)
        if power.unit == "mW" and frequency.role is Role.FREQUENCY and Cue.OPERAND not in power.tags
    ]
    return len(cells) > 1 and all(cell.base in GRID_ROWS_MHZ for cell in cells)


def _recites_rule(candidates: list[Candidate]) -> bool:
    frequencies = [candidate for candidate in candidates if candidate.role is Role.FREQUENCY]
    if not any(Cue.RECITED in frequency.tags for frequency in frequencies):
        return False
    is_worked = any(candidate.tags & {Cue.WORKED, Cue.OPERAND} for candidate in candidates)
    return not is_worked and not any(map(_is_own_channel, frequencies))


def _is_own_channel(frequency: Candidate) -> bool:
    if frequency.tags & {Cue.RECITED, Cue.NOMINAL}:
        return False
    is_fractional = frequency.quantity.high is None and not frequency.base.is_integer()
    return is_fractional or frequency.base > MAX_RECITED_MHZ


def _may_be_recited(candidate: Candidate) -> bool:
    """A gain or a listed input is the device's, even beside a rule's band."""
    return candidate.unit != "dBi" and (
        Cue.LISTED not in candidate.tags or candidate.role is Role.LIMIT
    )
