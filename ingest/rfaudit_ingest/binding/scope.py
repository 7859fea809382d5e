"""A document's inputs as seen from one result: its own working first, and then the rest."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from itertools import takewhile
from operator import attrgetter

from rfaudit_checks.engine import kdb_exclusion
from rfaudit_checks.engine.fcc_limits import MOBILE_DISTANCE_CM
from rfaudit_ingest.binding.calculation import Calculation
from rfaudit_ingest.binding.inputs import Input, Slot, inputs_by_slot
from rfaudit_ingest.candidates.model import POWER_ROLES, TEST_RANGES_CM, Statement
from rfaudit_ingest.text.concepts import Concept, Cue
from rfaudit_ingest.text.subjects import NOBODY, Subject, bands_meet
from rfaudit_warehouse.records import Method, Role
from rfaudit_warehouse.units import MM_PER_CM

NEAR_STATEMENTS = 6
NEAR_STANDING = 2
STATED_STANDING = 1
MAX_TRAILING_STATEMENTS = 5
CLOSEST_CM = kdb_exclusion.MIN_DISTANCE_MM / MM_PER_CM
KDB_REACH_CM = kdb_exclusion.STEP_A_MAX_DISTANCE_MM / MM_PER_CM
METHODS_WITHOUT_DISTANCE = (Method.FCC_EXEMPT_1MW, Method.KDB_60_OVER_F, Method.EU_LOW_POWER)

_AT_ANY_DISTANCE = (*METHODS_WITHOUT_DISTANCE, Method.FCC_EXEMPT_SAR, Method.FIELD)
_OPENING_ROLES = POWER_ROLES | {Role.GAIN, Role.SUM_TOTAL}
_ORDER = attrgetter("statement.order")


class Scope:
    def __init__(self, statements: list[Statement]) -> None:
        self.statements = statements
        self.inputs = inputs_by_slot(statements)
        self._working_ends: list[int] = []
        self._outside: dict[tuple[Slot, int], list[Input]] = {}

    def end_workings_at(self, statements: Iterable[Statement]) -> None:
        self._working_ends = sorted({*self._working_ends, *(each.order for each in statements)})

    def working(self, statement: Statement, slot: Slot, subject: Subject = NOBODY) -> list[Input]:
        """What the text states since the result before. A table of one row counts as text."""
        earlier = bisect_left(self._working_ends, statement.order)
        start = self._working_ends[earlier - 1] if earlier else -1
        return [
            given
            for given in self.between(slot, start, statement.order)
            if given.statement.page >= statement.page - 1
            and not given.subject.conflicts_with(subject)
            and len(given.statement.table or ()) <= 1
        ]

    def between(self, slot: Slot, after: int, last: int) -> list[Input]:
        inputs = self.inputs[slot]
        return inputs[
            bisect_right(inputs, after, key=_ORDER) : bisect_right(inputs, last, key=_ORDER)
        ]

    def trailing(self, statement: Statement) -> list[Statement]:
        """The sentences after a result that still speak of it."""
        following = self.statements[
            statement.order + 1 : statement.order + 1 + MAX_TRAILING_STATEMENTS
        ]
        return list(
            takewhile(
                lambda later: (
                    later.order not in self._working_ends and not _moves_on(later, statement)
                ),
                following,
            )
        )

    def outside(self, slot: Slot, table: list[Statement] | None) -> list[Input]:
        """Every input but those in the rows of `table`."""
        key = slot, id(table)
        if key not in self._outside:
            inputs = self.inputs[slot]
            self._outside[key] = [i for i in inputs if not table or i.statement.table is not table]
        return self._outside[key]

    def ranked(self, calculation: Calculation, slot: Slot) -> list[Input]:
        """Those that can be its radio's, best first: by what the labels share, then by nearness."""
        statement, subject = calculation.statement, calculation.subject
        vague = (Cue.RECITED,) if slot is Slot.DISTANCE else (Cue.RECITED, Cue.NOMINAL, Cue.UNNAMED)

        def rank(given: Input) -> tuple[bool, float, int, bool, int]:
            return (
                given.has(*vague),
                -given.likeness_to(subject, statement),
                -standing(calculation, given),
                given.statement.order > statement.order,
                abs(given.statement.order - statement.order),
            )

        inputs = self.outside(slot, statement.table)
        return sorted((i for i in inputs if not i.subject.conflicts_with(subject)), key=rank)


def _moves_on(later: Statement, statement: Statement) -> bool:
    if later.table is not None or later.has(_OPENING_ROLES):
        return True
    if later.all(Role.FREQUENCY) and not later.all(Role.LIMIT):
        return True
    is_new_section = later.context.heading != statement.context.heading
    return is_new_section and later.subject.conflicts_with(statement.subject)


def standing(calculation: Calculation, given: Input) -> int:
    """Higher for a distance that is printed nearby, and for one stated and not just mentioned."""
    if given.slot is not Slot.DISTANCE:
        return 0
    ours, theirs = calculation.statement, given.statement
    reach = NEAR_STATEMENTS + len(ours.table or ())
    is_near = theirs.source.page is ours.source.page and abs(theirs.order - ours.order) <= reach
    is_stated = given.is_row or (given.has(Cue.LISTED) and not given.has(Cue.UNNAMED))
    return NEAR_STANDING * is_near + STATED_STANDING * is_stated


def is_plausible(calculation: Calculation, given: Input) -> bool:
    if given.slot is Slot.DISTANCE:
        return not _is_test_range(given) and _suits_method(given, calculation.method)
    band = calculation.subject.band_mhz
    if given.slot is Slot.FREQUENCY and band and not bands_meet(given.main.band, band):
        return False
    if given.is_row:
        return not given.has(Cue.RECITED)
    return not given.has(Cue.RECITED, Cue.GUESSED, Cue.ASIDE)


def _is_test_range(distance: Input) -> bool:
    is_usual_range = distance.main.unit == "m" and distance.main.base in TEST_RANGES_CM
    return is_usual_range and not distance.has(Concept.DISTANCE)


def _suits_method(distance: Input, method: Method) -> bool:
    distance_cm = distance.main.base
    if method in _AT_ANY_DISTANCE:
        return True
    if method is Method.ISED_SAR_EXEMPT:
        return distance_cm < MOBILE_DISTANCE_CM
    is_stated = distance.is_row or distance.has(Cue.LISTED, Cue.OPERAND, Concept.DENSITY)
    if is_stated and not distance.has(Cue.RECITED):
        return True
    if method is Method.KDB_SAR_EXCLUSION:
        # A mention of 50 mm recites the rule's own range.
        return distance_cm < MOBILE_DISTANCE_CM and distance_cm != KDB_REACH_CM
    return distance_cm > KDB_REACH_CM
