"""A simultaneous-transmission sum, redone, with the rows that its terms come from."""

from __future__ import annotations

import math
import re
from collections.abc import Hashable, Iterator
from dataclasses import dataclass, replace
from itertools import combinations, islice

from rfaudit_checks.engine import by_method
from rfaudit_checks.engine.interval import Interval
from rfaudit_checks.working import printed
from rfaudit_checks.working.amounts import Amount, Link, Step, link_of, quotient
from rfaudit_checks.working.row import Row
from rfaudit_checks.working.spelling import spell
from rfaudit_warehouse.records import Figure, Method, Role, Sum, SumTerm
from rfaudit_warehouse.units import Dimension, dimension_of, from_base, to_base

MAX_COMBINATIONS = 20_000
MAX_UNLISTED_TERMS = 6
WIFI_BAND_BREAKS_MHZ = (1_000, 3_000, 5_925)
SAME_BAND_STEP = 1.035
_WIFI = re.compile(r"wi-?fi|wlan|worst", re.IGNORECASE)
_WIFI_BAND = re.compile(
    r"(?<![\d.])(?:2[.,]4|[56](?:[.,]\d)?) ?G|\d{4} ?MHz|NII|DTS|802\.11", re.IGNORECASE
)
_DOWNLINK = re.compile(r"down-?link|\bDL\b", re.IGNORECASE)
_ALL = re.compile(r"\ball\b", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class Term:
    printed: SumTerm | None  # None where only the total is printed
    rows: tuple[Row, ...]  # those that it can stand for


def radio_of(row: Row) -> Hashable:
    """Rows with the same answer are modes of one radio, of which one transmits at a time."""
    technology, frequency_mhz = row.evaluation.technology, row.band[0] if row.band else 0
    if technology == "wifi":
        return technology, sum(frequency_mhz > edge for edge in WIFI_BAND_BREAKS_MHZ)
    if technology is not None:
        # A booster sends both ways at once.
        return technology, _DOWNLINK.search(row.evaluation.label) is not None
    return row.evaluation.label, round(math.log(frequency_mhz or 1, SAME_BAND_STEP))


def shares_of(row: Row) -> list[Amount]:
    """The row's share of its limit: as printed, and as its printed figures give it."""
    shares = [_loosely(figure) for figure in row.evaluation.all(Role.RATIO)]
    limits = [printed.base_of(figure) for figure in row.evaluation.all(Role.LIMIT)]
    limits += filter(None, [row.ruling.value])
    for result in _results(row):
        for limit in limits:
            share = result.over(Amount.constant(limit, "its limit"))
            shares.append(replace(share, text=spell(share.shown, "")))
    if row.method is Method.FIELD:
        shares += [share.squared() for share in shares]
    return shares


def _loosely(figure: Figure) -> Amount:
    return replace(Amount.given(figure), span=printed.around(figure, figure.step / 2))


def _results(row: Row) -> list[Amount]:
    if row.result is None or row.method in by_method.DISTANCE_METHODS | {Method.FCC_MAX_GAIN}:
        return []
    exact = (
        [replace(row.worked, shown=row.worked.exact, span=Interval.point(row.worked.exact))]
        if row.worked
        else []
    )
    return [_loosely(row.result), *([row.worked] if row.worked else []), *exact]


def values_of(row: Row, dimension: Dimension, *, is_divided: bool = False) -> list[Amount]:
    """What a term of this dimension may print for the row, the likeliest first."""
    if dimension is Dimension.SAR:
        estimates = [_loosely(figure) for figure in row.evaluation.all(Role.ESTIMATED_SAR)]
        divisors = [
            Amount.constant(value, f"{value}") for value in (7.5, 18.75) if row.is_exclusion_value
        ]
        return estimates + [
            result.over(divisor) for divisor in divisors for result in _results(row)
        ]
    powers = [level.amount for level in row.powers.levels]
    own = dimension_of(row.result.unit) if row.result else None
    if dimension is not Dimension.RATIO:
        return powers if dimension is Dimension.POWER else _results(row) if dimension is own else []
    # A term without a unit may be in any unit that the row prints.
    bare = [
        result.through(lambda value, unit=figure.unit: value / to_base(1, unit))  # type: ignore[misc]
        for figure in row.evaluation.all(Role.RESULT)
        for result in _results(row)
    ]
    as_printed = [
        _loosely(replace(f, unit=""))
        for f in row.evaluation.figures
        if dimension_of(f.unit) in (Dimension.POWER, Dimension.SAR) or f.role is Role.RATIO
    ]
    if is_divided:
        return bare + as_printed + powers + values_of(row, Dimension.SAR)
    return shares_of(row) + bare + values_of(row, Dimension.SAR)


class WorkedSum:
    def __init__(self, stated: Sum, rows: list[Row]) -> None:
        self.stated = stated
        self.total = stated.total
        usable = [row for row in rows if _results(row)]
        self.rows = [row for row in usable if row.method.is_ised == stated.is_ised] or usable
        self.terms = [
            Term(term, self._rows_of(term, self.rows) or self._rows_of(term, usable))
            for term in stated.terms
        ]
        self.miscopied: tuple[Figure, Amount, Row] | None = None  # a term, its right value and row
        self.link = self._link_listed() if self.terms else self._link_unlisted()

    @property
    def limit(self) -> float:
        """In the total's base unit."""
        if self.stated.limit is not None:
            return printed.base_of(self.stated.limit)
        if dimension_of(self.total.unit) is Dimension.SAR:
            return 1.6
        return 3.0 if self.adds_exclusion_values else 1.0

    @property
    def adds_exclusion_values(self) -> bool:
        return bool(self.terms) and all(
            term.printed
            and not term.printed.divisor
            and any(
                row.is_exclusion_value
                and row.result
                and printed.may_be_equal(row.result, term.printed.value)
                for row in term.rows
            )
            for term in self.terms
        )

    @property
    def ratio(self) -> float | None:
        """The total over its limit, with the true share of each row that was found."""
        if self.link is None:
            return None
        shares = [term.rows[0].ratio if term.rows else None for term in self.terms]
        is_of_shares = dimension_of(self.total.unit) is not Dimension.SAR and self.limit != 1.6
        if shares and None not in shares and is_of_shares:
            return math.fsum(share for share in shares if share is not None)
        return quotient(self.link.route.exact, self.limit)

    def is_same_radio(self, row: Row, other: Row) -> bool:
        """A sum that speaks of Wi-Fi without naming a band claims to cover them all."""
        if radio_of(row) == radio_of(other):
            return True
        words = " ".join([self.stated.label, *(term.value.label for term in self.stated.terms)])
        is_wifi = row.evaluation.technology == other.evaluation.technology == "wifi"
        return is_wifi and _WIFI.search(words) is not None and not _WIFI_BAND.search(words)

    def _rows_of(self, term: SumTerm, rows: list[Row]) -> tuple[Row, ...]:
        """The closest first."""
        figure, wanted = term.value, printed.base_of(term.value)
        dimension, is_divided = dimension_of(figure.unit), term.divisor is not None
        misses = {}
        for row in rows:
            if any(printed.is_same_print(figure, own) for own in row.evaluation.figures):
                return (row,)
            near = [
                v for v in values_of(row, dimension, is_divided=is_divided) if v.explains(figure)
            ]
            if near:
                misses[row] = min(abs(value.shown - wanted) for value in near)
        return tuple(sorted(misses, key=lambda row: (round(misses[row], 12), -(row.ratio or 0))))

    def _link_listed(self) -> Link | None:
        link = link_of(Step.RATIO, self.total, self._totals())
        if link is None or link.holds:
            return link
        # A term may be miscopied while the total is right.
        for index, term in enumerate(self.terms):
            if term.printed and (right := self._term_that_adds_up(index, term.printed)):
                self.miscopied = (term.printed.value, *right)
                self.terms[index] = Term(term.printed, (right[1],))
                return replace(link, holds=True)
        return link

    def _term_that_adds_up(self, index: int, term: SumTerm) -> tuple[Amount, Row] | None:
        others = [t for i, t in enumerate(self.terms) if i != index]
        if not all(t.rows for t in others):
            return None
        taken = {t.rows[0] for t in others if len(t.rows) == 1}
        rest = [_quotient_of(t.printed) for t in others if t.printed]
        for row in (row for row in self.rows if row not in taken):
            for value in values_of(
                row, dimension_of(term.value.unit), is_divided=term.divisor is not None
            )[:1]:
                mended = replace(
                    term, value=replace(term.value, value=from_base(value.shown, term.value.unit))
                )
                if not value.explains(term.value) and Amount.total(
                    [*rest, _quotient_of(mended)]
                ).explains(self.total):
                    return value, row
        return None

    def _totals(self) -> Iterator[Amount]:
        terms = [term.printed for term in self.terms if term.printed]
        added = [_quotient_of(term) for term in terms]
        total = Amount.total(added)
        # Each quotient may have been rounded to the digits of the total first.
        rounding = printed.base_of(replace(self.total, value=self.total.step)) * len(terms) / 2
        is_divided = any(term.divisor for term in terms)
        if is_divided and not self.total.unit.startswith("dB"):
            total = replace(total, span=total.span + Interval(-rounding, rounding))
        of_rows = [shares_of(term.rows[0]) for term in self.terms if term.rows]
        by_rows = (
            [Amount.total([shares[0] for shares in of_rows])]
            if len(of_rows) == len(terms) and all(of_rows)
            else []
        )
        is_share = dimension_of(self.total.unit) is Dimension.RATIO
        has_units = any(
            dimension_of(term.value.unit) is not Dimension.RATIO and not term.divisor
            for term in terms
        )
        yield from by_rows if is_share and has_units else ()
        if not is_share and not any(term.value.unit for term in terms):
            yield total.through(lambda value: value * to_base(1, self.total.unit))
        yield total
        yield from by_rows if is_share and not is_divided else ()
        if self.total.unit == "%" or self.total.value > 1:
            yield total.through(lambda value: value * (0.01 if self.total.unit == "%" else 100))
        for divisor in (
            (7.5, 3.0, 1.6, 18.75)
            if not is_divided and any(row.method is Method.KDB_SAR_EXCLUSION for row in self.rows)
            else ()
        ):
            yield total.through(float, "({})").over(Amount.constant(divisor, f"{divisor}"))

    def _link_unlisted(self) -> Link | None:
        """Only the total is printed: look for the rows that give it."""
        dimension = dimension_of(self.total.unit)
        values = {row: found for row in self.rows if (found := values_of(row, dimension))}
        ranked = sorted(values, key=lambda row: -values[row][0].shown)
        worst = list({radio_of(row): row for row in reversed(ranked)}.values())
        adds_all = _ALL.search(self.stated.label) is not None
        least_terms = min(len(worst), self.stated.label.count(" + ") + 1)
        for chosen in islice(_groups(worst, ranked), MAX_COMBINATIONS):
            if (
                len(chosen) < max(least_terms, 1)
                or adds_all
                and len({row.evaluation.technology for row in chosen})
                < len({row.evaluation.technology for row in worst})
            ):
                continue
            if abs(
                sum(values[row][0].shown for row in chosen) - printed.base_of(self.total)
            ) > self._reach(chosen, values):
                continue
            total = Amount.total([values[row][0] for row in chosen])
            if total.explains(self.total):
                self.terms = [Term(None, (row,)) for row in chosen]
                return Link(Step.RATIO, self.total, total, holds=True)
        if len(worst) < 2:
            return None
        self.terms = [Term(None, (row,)) for row in worst]
        is_evident = adds_all or len(worst) in (2, least_terms) or len(worst) == len(ranked) <= 3
        total = Amount.total([values[row][0] for row in worst])
        return Link(
            Step.RATIO, self.total, total, False, None if is_evident else "which rows are added"
        )

    def _reach(self, chosen: tuple[Row, ...], values: dict[Row, list[Amount]]) -> float:
        spans = [printed.result_span(self.total), *(values[row][0].span for row in chosen)]
        return sum(span.high - span.low + printed.SLACK * abs(span.high) for span in spans)


def _groups(worst: list[Row], ranked: list[Row]) -> Iterator[tuple[Row, ...]]:
    """Sets of rows that may transmit together, the likeliest first."""
    for size in range(min(len(worst), MAX_UNLISTED_TERMS), 1, -1):
        yield from combinations(worst, size)
    for size in range(2, min(len(ranked), MAX_UNLISTED_TERMS) + 1):
        for rows in combinations(ranked, size):
            cellular = [row for row in rows if row.evaluation.technology == "cellular"]
            yield rows if len({radio_of(row) for row in cellular}) == len(cellular) else ()
    yield from ((row,) for row in worst[:1] if len(worst) == 1)


def _quotient_of(term: SumTerm) -> Amount:
    value = _loosely(term.value)
    if term.divisor is None:
        return value
    divisor = term.divisor
    if bool(divisor.unit) != bool(term.value.unit):
        value, divisor = _loosely(replace(term.value, unit="")), replace(divisor, unit="")
    is_whole = divisor.value.is_integer() and divisor.value <= 10
    return value.over(
        replace(_loosely(divisor), span=printed.around(divisor, 0))
        if is_whole
        else _loosely(divisor)
    )
