"""A simultaneous-transmission sum, redone, with the rows that its terms come from."""

from __future__ import annotations

import math
from dataclasses import replace

from rfaudit_checks.engine.answer import is_within
from rfaudit_checks.engine.kdb_exclusion import ONE_GRAM_THRESHOLD, TEN_GRAM_THRESHOLD
from rfaudit_checks.engine.simultaneous import RATIO_SUM_LIMIT
from rfaudit_checks.working import printed
from rfaudit_checks.working.amounts import Link, Step, link_of, quotient
from rfaudit_checks.working.constants import ONE_GRAM_SAR_LIMIT_W_KG, TEN_GRAM_SAR_LIMIT_W_KG
from rfaudit_checks.working.listed_sums import Miscopy, find_miscopy, routes_to_total
from rfaudit_checks.working.row import Row
from rfaudit_checks.working.terms import Term, results_of, rows_for
from rfaudit_checks.working.unlisted_sums import link_unlisted
from rfaudit_warehouse.records import Figure, Method, Qualifier, Sum
from rfaudit_warehouse.units import Dimension, dimension_of


class WorkedSum:
    def __init__(self, stated: Sum, rows: list[Row]) -> None:
        self.stated = stated
        self.total = stated.total
        usable = [row for row in rows if results_of(row)]
        if rows and rows[0].method is Method.SAR_MEASURED:
            usable = []  # it is worked for each position, and the ledger finds its terms
        self.rows = [row for row in usable if row.method.is_ised == stated.is_ised] or usable
        self.terms = [
            Term(term, rows_for(term, self.rows) or rows_for(term, usable)) for term in stated.terms
        ]
        self.miscopied: Miscopy | None = None
        self.link = self._link_listed() if self.terms else self._link_unlisted()

    @property
    def holds(self) -> bool:
        return self.link is not None and self.link.holds

    @property
    def limit(self) -> float:
        """In the total's base unit."""
        if self.stated.limit is not None:
            return printed.base_of(self.stated.limit)
        is_extremity = bool(self.rows) and all(row.evaluation.is_extremity for row in self.rows)
        is_extremity = is_extremity or Qualifier.TEN_GRAM in self.total.qualifiers
        if dimension_of(self.total.unit) is Dimension.SAR:
            return TEN_GRAM_SAR_LIMIT_W_KG if is_extremity else ONE_GRAM_SAR_LIMIT_W_KG
        if self.terms and all(map(_is_exclusion_value, self.terms)):
            return TEN_GRAM_THRESHOLD if is_extremity else ONE_GRAM_THRESHOLD
        return RATIO_SUM_LIMIT

    @property
    def ratio(self) -> float | None:
        """The total over its limit, with the true share of each row that was found."""
        if self.link is None:
            return None
        shares = [term.rows[0].ratio if term.rows else None for term in self.terms]
        if shares and None not in shares and not self.is_sar(self.total):
            return math.fsum(share for share in shares if share is not None)
        return quotient(self.link.route.exact, self.limit)

    def is_sar(self, figure: Figure) -> bool:
        """Whether the total, or a term, is a SAR by its own unit or by the sum's limit."""
        return dimension_of(figure.unit) is Dimension.SAR or self.limit == ONE_GRAM_SAR_LIMIT_W_KG

    def fails_at(self, ratio: float | None) -> bool:
        """Whether that share of its limit is too much, and the exhibit does not say so."""
        is_over = ratio is not None and not is_within(ratio, printed.MAX_PASSING_RATIO)
        return is_over and self.stated.claims_pass is not False and not self.stated.separation

    def _link_listed(self) -> Link | None:
        link = link_of(Step.RATIO, self.total, routes_to_total(self.stated, self.terms, self.rows))
        if link is None or link.holds:
            return link
        self.miscopied = find_miscopy(self.stated, self.terms, self.rows)
        if self.miscopied is None:
            return link
        self.terms[self.miscopied.position] = Term(self.miscopied.term, (self.miscopied.row,))
        return replace(link, holds=True)

    def _link_unlisted(self) -> Link | None:
        link, added = link_unlisted(self.stated, self.rows)
        self.terms = [Term(None, (row,)) for row in added]
        return link


def _is_exclusion_value(term: Term) -> bool:
    if term.printed is None or term.printed.divisor:
        return False
    results = [row.result for row in term.rows if row.is_exclusion_value and row.result]
    return any(printed.may_be_equal(result, term.printed.value) for result in results)
