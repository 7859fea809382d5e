"""What a check is, and what it reports."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from rfaudit_checks.working.amounts import Amount, Link
from rfaudit_checks.working.exhibit import Worked
from rfaudit_checks.working.row import Row
from rfaudit_warehouse.records import Direction, Figure

MAX_LABEL_LENGTH = 60


@dataclass(frozen=True, slots=True, eq=False)
class Fault:
    """A finding, before it has its code and severity."""

    message: str
    figure: Figure | None
    row: Row | None = None
    expected: Amount | None = None  # what `figure` should be
    working: str = ""
    inputs: tuple[Figure, ...] = ()
    cause: str | None = None
    direction: Direction | None = None
    fails: bool = False  # corrected, it is over a limit that it claims to meet
    is_unconfirmed: bool = False
    citation: str | None = None  # where it is more exact than the check's
    lacking: str | None = None  # what had to be assumed; such a fault accuses nobody
    page: int = 1  # where it has neither a figure nor a row
    link: Link | None = None  # the broken one, where a figure does not follow from others


Finder = Callable[[Worked], Iterable[Fault]]


@dataclass(frozen=True, slots=True)
class Entry:
    """A check, as the manual lists it."""

    code: str
    name: str
    citation: str
    description: str

    @property
    def summary(self) -> str:
        return " ".join(self.description.partition("\n\n")[0].split())

    @property
    def is_note(self) -> bool:
        return self.code.startswith("NT")


@dataclass(frozen=True, slots=True)
class Check(Entry):
    find: Finder


def check(code: str, name: str, citation: str) -> Callable[[Finder], Check]:
    """The function's docstring is the check's page in the manual. A code is never reused."""
    return lambda find: Check(code, name, citation, inspect.getdoc(find) or "", find)


def direction_of(printed_exposure: float, true_exposure: float) -> Direction:
    return Direction.UNDERSTATES if printed_exposure < true_exposure else Direction.OVERSTATES


def of_row(row: Row) -> str:
    """Names a row inside a sentence, or gives nothing."""
    label, band = row.evaluation.label[:MAX_LABEL_LENGTH], row.band
    is_one_channel = band is not None and band[0] == band[1] and "Hz" not in label
    channel = f"{band[0]:g} MHz" if band and is_one_channel else ""
    name = " at ".join(filter(None, (label, channel)))
    return f" for {name}" if name else ""
