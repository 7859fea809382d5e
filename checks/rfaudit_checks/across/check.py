"""What a check across documents is, and what it reports."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from rfaudit_checks.across import radios
from rfaudit_checks.across.evaluated import Evaluated, Redone
from rfaudit_checks.across.submission import Claim, Submission
from rfaudit_checks.catalogue.check import Entry
from rfaudit_warehouse.filing_records import MismatchKind, Side


class Clash(NamedTuple):
    """A mismatch, before it has its code and severity."""

    message: str
    stated: Side | None
    other: Side
    doubt: str | None = None  # makes it a question
    redone: Redone | None = None


class Compared(NamedTuple):
    what: str


class NotCompared(NamedTuple):
    why: str


Result = Clash | Compared | NotCompared
Finder = Callable[[Submission], Iterable[Result]]


@dataclass(frozen=True, slots=True)
class FilingCheck(Entry):
    kind: MismatchKind
    find: Finder

    @property
    def is_note(self) -> bool:
        return self.kind is MismatchKind.EXPOSURE


def check(
    code: str, name: str, kind: MismatchKind, citation: str
) -> Callable[[Finder], FilingCheck]:
    """The function's docstring is the check's page in the manual."""
    return lambda find: FilingCheck(code, name, citation, inspect.getdoc(find) or "", kind, find)


def compared_with(claim: Claim, rows: list[Evaluated], filing: Submission) -> Iterator[Compared]:
    quantity = claim.declared.quantity.capitalize()
    if filing.is_for_any(claim):
        yield Compared(
            f"Highest {quantity.lower()} with the {claim.document.noun}, which names no radio"
        )
        return
    for radio in radios.distinct(map(claim.radio_of, rows)):
        yield Compared(f"{quantity} of {filing.name_of(radio)} with the {claim.document.noun}")


def worst(results: Iterable[Redone | None]) -> Redone | None:
    known = (each for each in results if each)
    return max(known, key=lambda each: (each.fails, each.ratio or 0), default=None)
