"""The reasons not to accuse. Each is worded as what a reviewer should look at."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from functools import cached_property

from rfaudit_checks.catalogue.check import Fault
from rfaudit_checks.engine import far_field
from rfaudit_checks.engine.by_method import EIRP_METHODS
from rfaudit_checks.gate.entries import is_level_with, name_and_page, name_entry
from rfaudit_checks.gate.mix_ups import MixUps
from rfaudit_checks.gate.root_causes import RootCause
from rfaudit_checks.working import printed
from rfaudit_checks.working.amounts import Link, Step
from rfaudit_checks.working.causes import gives_with
from rfaudit_checks.working.exhibit import Worked
from rfaudit_checks.working.repeats import is_explained, meant_by
from rfaudit_checks.working.spelling import quote
from rfaudit_checks.working.stages import POWER_KINDS
from rfaudit_warehouse.records import (
    Account,
    Binding,
    Figure,
    LedgerEntry,
    Origin,
    Qualifier,
    Role,
)
from rfaudit_warehouse.units import Dimension, dimension_of, to_base

# What labs apply without printing it: time slots, or two antennas.
UNPRINTED_FACTORS = {
    1 / 8: "a duty cycle of 1/8",
    1 / 4: "a duty cycle of 1/4",
    3 / 8: "a duty cycle of 3/8",
    1 / 2: "a duty cycle of 50%",
    2: "a second antenna",
}
# These, only in the far field.
UNPRINTED_REFLECTIONS = {
    far_field.GROUND_REFLECTION: "ground reflection",
    far_field.TOTAL_REFLECTION: "total reflection",
}
NOTES_REACH_PT = 500
MAX_POSSIBLE_FIGURE = 1e12  # in any base unit; 120 dBm

_DIMENSIONS: dict[Role, Collection[Dimension]] = {
    **dict.fromkeys(POWER_KINDS, (Dimension.POWER,)),
    Role.FIELD_STRENGTH: (Dimension.ELECTRIC_FIELD,),
    Role.GAIN: (Dimension.RATIO,),
    Role.DISTANCE: (Dimension.LENGTH,),
    Role.FREQUENCY: (Dimension.FREQUENCY,),
    **dict.fromkeys((Role.RESULT, Role.LIMIT), tuple(Dimension)),
}
_WEAK_BINDINGS = (Binding.SCOPE, Binding.ASSUMPTION)
# Nothing but the figure before it enters these steps, so no factor of a row can be missed.
_CONVERSIONS = (Step.POWER_CONVERSION, Step.GAIN_CONVERSION, Step.FIELD_TO_EIRP, Step.RESTATEMENT)


# No factor on the power enters these.
_EXACT_STEPS = (
    Step.GAIN_CONVERSION,
    Step.RATIO,
    Step.SAR_SCALING,
    Step.MARGIN,
    Step.TUNE_UP,
    Step.CHAIN_SUM,
    Step.DUTY_CYCLE,
    Step.NEAR_FIELD_EDGE,
    Step.RESTATEMENT,
)


class Doubts:
    def __init__(self, worked: Worked, faults: Iterable[Fault]) -> None:
        self.worked = worked
        self.ledger = worked.exhibit.ledger
        # Where one number of a row may have been taken for another, none of its faults stands.
        mix_ups = MixUps(worked)
        self._misread = {fault.row: doubt for fault in faults if (doubt := mix_ups.about(fault))}

    def about(self, cause: RootCause) -> str | None:
        """None if one of its faults can be held against the exhibit."""
        doubts = (self._about_fault(fault, cause) for fault in cause.faults)
        first = next(doubts)
        return first if first and all(doubts) else None

    def _about_fault(self, fault: Fault, cause: RootCause) -> str | None:
        return (
            self._impossible(fault)
            or self._unsure(fault)
            or self._other_factor(fault)
            or self._misread.get(fault.row)
            or self._unexplained(fault)
            or self._not_borne_out(fault, cause)
        )

    def _impossible(self, fault: Fault) -> str | None:
        for figure in fault.row.evaluation.figures if fault.row else ():
            if figure.role in _DIMENSIONS and not _is_possible(figure):
                return f"{quote(figure)} is no possible {_noun(figure)}. Is it something else?"
        return None

    def _unsure(self, fault: Fault) -> str | None:
        history = fault.expected.history if fault.expected else ()
        for figure in filter(None, (fault.figure, *fault.inputs, *history)):
            if figure.is_doubtful:
                return f"{quote(figure)} was not read with certainty. What does the page show?"
            if figure.origin is Origin.ASSUMED:
                return f"{quote(figure)} is only assumed. Which {_noun(figure)} applies?"
            if (
                figure.binding in _WEAK_BINDINGS
                and figure.origin is not Origin.REVIEWER
                and not self._is_confirmed(figure)
            ):
                return f"Is {quote(figure)} (page {figure.page}) the {_noun(figure)} that is meant?"
        return fault.lacking and f"The exhibit does not say {fault.lacking}.".replace(
            "say the", "give the"
        )

    def _is_confirmed(self, figure: Figure) -> bool:
        """Whether another row holds with the same figure."""
        return any(
            row.holds
            and not row.limit_check.fit.is_wrong
            and any(printed.is_same_print(figure, own) for own in row.evaluation.all(figure.role))
            for row in self.worked.rows
            if figure.role in (Role.DISTANCE, Role.FREQUENCY, Role.GAIN)
        )

    def _other_factor(self, fault: Fault) -> str | None:
        """A number that no result uses, or that this one does not, and that would give it."""
        link, row = fault.link, fault.row
        if link is None or row is None:
            return None
        for entry in self._factors:
            is_open = entry.account is Account.UNEXPLAINED
            is_stray = not entry.unit and entry.text.isdigit()
            is_in_reach = (is_open and not is_stray) or is_level_with(
                entry, link.figure, NOTES_REACH_PT
            )
            is_page_number = is_stray and not is_open and entry.value == entry.page
            if (
                is_in_reach
                and not is_page_number
                and _would_give(link, entry.value or 0, entry.unit, is_open or not is_stray)
            ):
                return f"Does {name_and_page(entry)} apply? That would give it."
        used = [figure for figure in link.route.history if figure.role is Role.GAIN]
        for gain in row.evaluation.all(Role.GAIN) if used else ():
            is_spare = not any(printed.may_be_equal(gain, figure) for figure in used)
            if is_spare and _would_give(link, gain.value, gain.unit, is_open=False):
                return f"Does {quote(gain)} apply as well? That would give it."
        return None

    @cached_property
    def _factors(self) -> list[LedgerEntry]:
        numbers = (
            entry for entry in self.ledger if entry.value is not None and entry.unit != "dBi"
        )
        return [entry for entry in numbers if dimension_of(entry.unit) is Dimension.RATIO]

    def _unexplained(self, fault: Fault) -> str | None:
        row, figure = fault.row, fault.figure
        for entry in self._unexplained_entries:
            is_of_row = row is not None and row.index in entry.evaluation_indexes
            if is_of_row or (
                row is None and figure is not None and is_level_with(entry, figure, 0)
            ):
                return f"{name_entry(entry)} was not understood. Does it apply?"
        if row is None or row.result is None:
            return None
        is_of_limit = figure is not None and figure.role is Role.LIMIT
        if Qualifier.OTHER_FORMULA in row.result.qualifiers and not is_of_limit:
            return "The exhibit's formula has a factor that is not in ours. Does it apply?"
        for operand in row.evaluation.all(Role.REPEATED) if fault.link else ():
            if not is_explained(operand, row) and meant_by(operand, row) is None:
                return f"The {quote(operand)} in its working was not understood. Does it apply?"
        return None

    @cached_property
    def _unexplained_entries(self) -> list[LedgerEntry]:
        """A factor of 1 changes nothing."""
        unexplained = (entry for entry in self.ledger if entry.account is Account.UNEXPLAINED)
        return [entry for entry in unexplained if (entry.value, entry.unit) != (1, "")]

    def _not_borne_out(self, fault: Fault, cause: RootCause) -> str | None:
        link = fault.link
        if link is None or cause.slip:
            return None
        is_exact = link.step in _EXACT_STEPS or Qualifier.RESTATED in link.figure.qualifiers
        if fault.row and fault.cause is None and not is_exact:
            is_far = link.figure is fault.row.result and fault.row.method in EIRP_METHODS
            for factor, name in (
                UNPRINTED_FACTORS | (UNPRINTED_REFLECTIONS if is_far else {})
            ).items():
                if printed.has_telling_digits(link.figure) and gives_with(link, factor):
                    return f"Does {name} apply, though it is not printed? That would give it."
        if cause.common_factor:
            return "Does a factor apply that the exhibit does not print beside them?"
        others_hold = any(
            other.holds and other.step is link.step
            for row in self.worked.rows
            for other in row.links
        )
        if others_hold or not cause.peers or link.step in _CONVERSIONS:
            return None
        return "No row follows from its inputs. Is another formula or input meant?"


def _is_possible(figure: Figure) -> bool:
    suits_role = dimension_of(figure.unit) in _DIMENSIONS[figure.role] and figure.unit != "%"
    return suits_role and 0 <= printed.base_of(figure) < MAX_POSSIBLE_FIGURE


def _noun(figure: Figure) -> str:
    return "figure" if figure.role is Role.REPEATED else figure.role.replace("_", " ")


def _would_give(link: Link, value: float, unit: str, is_open: bool) -> bool:
    """As a multiplier or a divisor, in its own unit. An open number without one may be in any."""
    shares = [
        to_base(value, each) for each in (["", "%", "dB"] if is_open and not unit else [unit])
    ]
    shares += [1 + sign * to_base(value, "%") for sign in (1, -1) if unit == "%"]
    return any(
        gives_with(link, factor) for share in shares if share > 0 for factor in (share, 1 / share)
    )
