"""Groups a check's faults by their root cause, and says how the rows of a column miss."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Hashable, Iterator
from dataclasses import dataclass, replace
from itertools import chain

from rfaudit_checks.catalogue.check import Check, Fault
from rfaudit_checks.engine.interval import Interval
from rfaudit_checks.working import printed
from rfaudit_checks.working.causes import known_slips

# These checks find one choice that the lab made, however many rows it touches.
_ONE_CHOICE = ("LM02", "LM03", "LM04", "LM05", "PB04", "PB05", "PB06", "PB07", "AP01", "AP02")


@dataclass(frozen=True, slots=True)
class RootCause:
    faults: list[Fault]
    slip: str | None = None  # the one known slip by which they all miss
    common_factor: float | None = None  # by which they all miss, where no known slip does that
    peers: tuple[Fault, ...] = ()  # the other faults of the same check, in other figures


def root_causes(check: Check, faults: list[Fault]) -> Iterator[RootCause]:
    """One wrong value that is printed in several rows is one cause, and so is one slip."""
    by_value: dict[Hashable, list[Fault]] = defaultdict(list)
    for fault in faults:
        figure = fault.figure
        key = (figure.value, figure.unit) if figure else fault.message
        by_value[fault.row.method if fault.row and check.code in _ONE_CHOICE else key].append(fault)
    groups = list(by_value.values())
    for index, group in enumerate(groups):
        if not group:
            continue
        cause = RootCause(group)
        if group[0].link is not None:
            cause = _shared_miss(group, groups[index + 1 :])
        yield replace(cause, peers=tuple(fault for fault in faults if fault not in cause.faults))


def _shared_miss(first: list[Fault], later: list[list[Fault]]) -> RootCause:
    """Takes in, and empties, the later groups that miss as the first one does."""
    later, span = [group for group in later if group], _miss_span(first[0])
    in_step = [group for group in later if _miss_span(group[0]).overlaps(span)]
    for slip in _slips(first[0]):
        alike = [group for group in later if slip in _slips(group[0])]
        # A slip that fits only some of the rows that miss by this factor fits them by chance.
        if alike and len(alike) >= len(in_step):
            return RootCause(_take(first, alike), slip=slip)
    if in_step:
        return RootCause(_take(first, in_step), common_factor=miss_factor(first[0]))
    return RootCause(first)


def _take(first: list[Fault], others: list[list[Fault]]) -> list[Fault]:
    taken = [*first, *chain.from_iterable(others)]
    for group in others:
        group.clear()
    return taken


def _slips(fault: Fault) -> list[str]:
    return list(known_slips(fault.link, fault.row)) if fault.link and fault.row else []


def _miss_span(fault: Fault) -> Interval:
    assert fault.link is not None
    return printed.result_span(fault.link.figure) / fault.link.route.span.widen(printed.SLACK)


def miss_factor(fault: Fault) -> float | None:
    """The printed figure over the expected one, on a linear scale."""
    if fault.figure is None or fault.expected is None or fault.expected.shown <= 0:
        return None
    factor = printed.base_of(fault.figure) / fault.expected.shown
    return factor if 0 < factor < math.inf else None
