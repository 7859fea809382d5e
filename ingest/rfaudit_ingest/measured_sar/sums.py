"""The sums of a SAR report: which cells each total adds, and the SPLSR that excuses a high one."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import combinations, islice
from typing import TypeVar

from rfaudit_ingest.binding.figures import agree, figure_of
from rfaudit_ingest.candidates.model import Candidate, Statement
from rfaudit_ingest.measured_sar.tables import SarTable
from rfaudit_ingest.text.concepts import Concept, Cue
from rfaudit_warehouse.records import Binding, Origin, Role, Sum, SumTerm

Item = TypeVar("Item")

MAX_SETS_OF_TERMS = 1000
MAX_VOTING_ROWS = 12


@dataclass(slots=True, eq=False)
class SarSum:
    total: Candidate
    rows: list[Statement] = field(default_factory=list)  # several, where its cell is merged
    terms: list[Candidate] = field(default_factory=list)

    def cells(self, *roles: Role) -> list[Candidate]:
        prints = {id(cell.quantity): cell for row in self.rows for cell in row.all(*roles)}
        return list(prints.values())

    @property
    def separation(self) -> list[Candidate]:
        found = self.cells(Role.PEAK_SPACING, Role.SEPARATION_RATIO)
        return found if len({cell.role for cell in found}) == len(found) == 2 else []

    @property
    def adds_up(self) -> bool:
        return _adds_up(self.terms, self.total)


def sums_of(table: SarTable) -> list[SarSum]:
    """A column of totals adds the same columns in every row, and an empty cell counts as 0."""
    by_print: dict[int, SarSum] = {}
    for row in table.read.statements:
        for total in row.all(Role.SUM_TOTAL):
            found = by_print.setdefault(id(total.quantity), SarSum(total))
            found.total = total if total.origin is Origin.ROW else found.total
            found.rows.append(row)
    by_column: dict[int, list[SarSum]] = defaultdict(list)
    for each in by_print.values():
        by_column[each.total.column].append(each)
        _name_mass(each, table)
    for sums in by_column.values():
        columns, is_borne_out = _usual_columns(sums)
        for each in sums:
            _find_terms(each, columns, is_borne_out=is_borne_out)
    return list(by_print.values())


def _name_mass(found: SarSum, table: SarTable) -> None:
    for tags in (found.total.tags, found.rows[0].tags, table.read.context.tags):
        if Concept.EXTREMITY in tags or Concept.BODY in tags:
            found.total.tags |= {Cue.TEN_GRAM} if Concept.BODY not in tags else set()
            return


def _usual_columns(sums: list[SarSum]) -> tuple[tuple[int, ...], bool]:
    """Those that give the most totals, and whether no others can be meant."""
    voters = {each.total: each.cells(Role.SUM_TERM) for each in sums[:MAX_VOTING_ROWS]}
    columns = sorted({cell.column for each in sums for cell in each.cells(Role.SUM_TERM)})
    votes = {
        chosen: sum(
            _adds_up([cell for cell in cells if cell.column in chosen], total)
            for total, cells in voters.items()
        )
        for chosen in _subsets(columns)
    }
    usual = max(votes, key=votes.__getitem__, default=())
    is_named = sums[0].total.label.count("+") + 1 == len(columns) == len(usual)
    return usual, votes.get(usual, 0) > 1 or is_named or len(usual) == len(columns) <= 2


def _find_terms(found: SarSum, columns: tuple[int, ...], *, is_borne_out: bool) -> None:
    cells = found.cells(Role.SUM_TERM)
    found.terms = [cell for cell in cells if cell.column in columns]
    if found.adds_up:
        return
    # A merged total may add only some of its rows, and a row may print a term that it leaves out.
    others = (list(terms) for terms in _subsets(cells) if len(terms) > 1)
    if other := next((terms for terms in others if _adds_up(terms, found.total)), None):
        found.terms = other
    elif not is_borne_out or len(found.terms) > len(columns) + 1:
        found.total = found.total.bound_by(Binding.SCOPE)


def _subsets(items: list[Item]) -> Iterator[tuple[Item, ...]]:
    """The largest first."""
    sizes = range(len(items), 0, -1)
    return islice((each for size in sizes for each in combinations(items, size)), MAX_SETS_OF_TERMS)


def _adds_up(terms: list[Candidate], total: Candidate) -> bool:
    rounding = total.step + sum(term.step for term in terms) / 2
    return abs(sum(term.value for term in terms) - total.value) < rounding


def record_of(found: SarSum, everyone: list[SarSum]) -> Sum:
    """A sum whose SPLSR is worked in another table does not claim to pass by itself."""
    row, separation = found.rows[0], found.separation
    is_referred = not separation and (
        bool(found.cells(Role.SEPARATION_RATIO))
        or any(other.separation and agree(other.total, found.total) for other in everyone)
    )
    limits = found.cells(Role.SUM_LIMIT)
    return Sum(
        page=found.total.source.page.number,
        label=row.label,
        terms=tuple(SumTerm(figure_of(term)) for term in found.terms),
        total=figure_of(found.total),
        limit=figure_of(limits[0]) if len(limits) == 1 else None,
        claims_pass=False if is_referred else row.claims_pass,
        named_radio_count=len(found.terms),
        separation=tuple(map(figure_of, separation)),
    )
