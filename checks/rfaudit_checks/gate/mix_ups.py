"""The signs that the reader took one of a row's numbers for another."""

from __future__ import annotations

import math
from collections import defaultdict

from rfaudit_checks.catalogue.check import Fault
from rfaudit_checks.engine.rule_numbers import IN_FORMULAS
from rfaudit_checks.gate.entries import TABLE_PLACES, is_level_with, name_and_page
from rfaudit_checks.working import printed
from rfaudit_checks.working.amounts import Link, Step, quotient
from rfaudit_checks.working.causes import gives_with
from rfaudit_checks.working.declared_powers import MAX_TUNE_UP_FACTOR
from rfaudit_checks.working.exhibit import Worked
from rfaudit_checks.working.limit_fit import gives
from rfaudit_checks.working.row import Row
from rfaudit_checks.working.spelling import quote
from rfaudit_checks.working.stages import POWER_KINDS, PowerKind
from rfaudit_warehouse.records import Binding, Figure, LedgerEntry, Origin, Role
from rfaudit_warehouse.units import to_base

# How a result grows with each input, as if the power had changed.
_POWER_EXPONENTS = {**dict.fromkeys((*POWER_KINDS, Role.GAIN), 1), Role.DISTANCE: -2}


class MixUps:
    def __init__(self, worked: Worked) -> None:
        self.worked = worked
        self.numbers: dict[str, list[LedgerEntry]] = defaultdict(list)  # by their unit
        for entry in worked.exhibit.ledger:
            if entry.value is not None and entry.unit:
                self.numbers[entry.unit].append(entry)

    def about(self, fault: Fault) -> str | None:
        figure, row, link = fault.figure, fault.row, fault.link
        if figure is None or row is None or fault.expected is None:
            return None
        if figure.role is Role.LIMIT:
            return _tune_up_as_limit(figure, row) or self._other_limit(figure, fault.expected.shown)
        if link is None:
            return _radiated_as_conducted(row) if row.shortfalls else None
        is_of_power = figure.role in POWER_KINDS and figure.binding is not Binding.LABEL
        return (
            _radiated_as_conducted(row) if is_of_power else _limit_as_result(figure, row)
        ) or self._other_input(link, row)

    def _other_input(self, link: Link, row: Row) -> str | None:
        """An input that is no cell of the row was our choice. Another number may be meant."""
        taken = {(figure.page, figure.box) for figure in row.evaluation.figures}
        for own in link.route.figures if printed.has_telling_digits(link.figure) else ():
            is_exclusion = own.role is Role.DISTANCE and link.step is Step.EXCLUSION_VALUE
            exponent = -1 if is_exclusion else _POWER_EXPONENTS.get(own.role, 0)
            for entry in self.numbers[own.unit] if exponent else ():
                is_cell = entry.place in TABLE_PLACES and own.origin is Origin.ROW
                if is_cell or (entry.page, entry.box) in taken or entry.value in IN_FORMULAS:
                    continue
                change = quotient(to_base(entry.value or 0, own.unit), printed.base_of(own))
                if change > 0 and gives_with(link, math.pow(change, exponent)):
                    return f"Is {name_and_page(entry)} meant? That would give it."
        return None

    def _other_limit(self, limit: Figure, right: float) -> str | None:
        """The right limit is printed too, and was taken for something else."""
        for entry in self.numbers[limit.unit]:
            value = entry.value or 0
            if not math.isclose(to_base(value, entry.unit), right, rel_tol=printed.SLACK):
                continue
            limits = (each for row in self.worked.rows for each in row.evaluation.all(Role.LIMIT))
            is_spare = limit.binding is not Binding.LABEL and all(f.value != value for f in limits)
            if is_spare or is_level_with(entry, limit):
                return f"Is {name_and_page(entry)} the limit?"
        return None


def _tune_up_as_limit(limit: Figure, row: Row) -> str | None:
    is_just_above = 1 <= quotient(printed.base_of(limit), row.recomputed or 0) <= MAX_TUNE_UP_FACTOR
    return (
        f"Is {quote(limit)} the tune-up power?" if limit.unit == "dBm" and is_just_above else None
    )


def _limit_as_result(figure: Figure, row: Row) -> str | None:
    limit = row.limit_check
    has_own_limit = limit.figure is not None and limit.figure.origin is Origin.ROW
    is_limit = figure is row.result and not has_own_limit and gives(figure, limit.value)
    return f"Is {quote(figure)} the limit?" if is_limit else None


def _radiated_as_conducted(row: Row) -> str | None:
    """A power that was taken for a conducted one is an earlier one with the antenna gain."""
    powers = row.powers
    conducted = [stage for stage in powers.stages if stage.kind is PowerKind.CONDUCTED]
    for index, later in enumerate(conducted):
        for earlier in conducted[index + 1 :] if printed.has_telling_digits(later.source) else ():
            kinds = [
                kind
                for kind in PowerKind
                if any(
                    way.amount.explains(later.source)
                    for way in powers.carried_to(kind, earlier, ())
                )
            ]
            if (
                kinds
                and PowerKind.CONDUCTED not in kinds
                and not printed.is_round_in_decibels(later.source)
            ):
                return (
                    f"Is {quote(later.source)} the {kinds[0]}? With the gain, it follows as that."
                )
    return None
