"""Running text, parted into passages that each lead up to one result."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from operator import attrgetter

from rfaudit_ingest.binding.draft import Draft
from rfaudit_ingest.binding.facts import Fact, Facts, Slot
from rfaudit_ingest.binding.inputs.scope import Scope
from rfaudit_ingest.candidates.model import POWER_ROLES, Statement
from rfaudit_ingest.text.subjects import NOBODY, Subject
from rfaudit_warehouse.records import Role

MAX_TRAILING_RECORDS = 5
_OPENING_ROLES = POWER_ROLES | {Role.GAIN, Role.SUM_TOTAL}
_ORDER = attrgetter("statement.order")


class Prose:
    """A document's statements, and the evaluations that have been found in them so far."""

    def __init__(self, statements: list[Statement], scope: Scope, drafts: list[Draft]) -> None:
        self.statements = statements
        self.scope = scope
        self.drafts = drafts  # the caller's own list, which grows
        self._passage_ends = sorted({draft.statement.order for draft in drafts})

    def end_passages_at(self, statements: Iterable[Statement]) -> None:
        self._passage_ends = sorted(
            {*self._passage_ends, *(statement.order for statement in statements)}
        )

    def passage_before(self, statement: Statement, subject: Subject = NOBODY) -> Facts:
        """What the text states between the result before this one and here."""
        return {slot: self.facts_before(statement, slot, subject) for slot in Slot}

    def powers_before(self, statement: Statement) -> list[Fact]:
        return self.facts_before(statement, Slot.POWER)

    def facts_before(
        self, statement: Statement, slot: Slot, subject: Subject = NOBODY
    ) -> list[Fact]:
        """Back to the result before, or to the page before. A table of one row counts as text."""
        earlier = bisect_left(self._passage_ends, statement.order)
        start = self._passage_ends[earlier - 1] if earlier else -1
        return [
            fact
            for fact in self.facts_between(slot, start, statement.order)
            if fact.statement.source.page.number >= statement.source.page.number - 1
            and not fact.subject.conflicts_with(subject)
            and (fact.statement.table is None or len(fact.statement.table) == 1)
        ]

    def facts_between(self, slot: Slot, after: int, last: int) -> list[Fact]:
        facts = self.scope.facts[slot]
        return facts[bisect_right(facts, after, key=_ORDER) : bisect_right(facts, last, key=_ORDER)]

    def trailing(self, statement: Statement) -> list[Statement]:
        """The sentences after a result that still speak of it."""
        found = []
        for later in self.statements[
            statement.order + 1 : statement.order + 1 + MAX_TRAILING_RECORDS
        ]:
            if later.order in self._passage_ends or _moves_on(later, statement):
                break
            found.append(later)
        return found


def _moves_on(later: Statement, statement: Statement) -> bool:
    if later.table is not None or later.has(_OPENING_ROLES):
        return True
    if later.all(Role.FREQUENCY) and not later.all(Role.LIMIT):
        return True
    is_new_section = later.context.heading != statement.context.heading
    return is_new_section and later.subject.conflicts_with(statement.subject)
