"""A SAR report's results, against the values that the grant or the manual lists."""

from __future__ import annotations

from collections.abc import Iterator

from rfaudit_checks.across.check import Clash, Compared, NotCompared, Result, check
from rfaudit_checks.across.evaluated import Evaluated
from rfaudit_checks.across.submission import Claim, Submission
from rfaudit_checks.working import printed
from rfaudit_checks.working.spelling import quote
from rfaudit_warehouse.declared import DocumentKind, Quantity
from rfaudit_warehouse.filing_records import MismatchKind
from rfaudit_warehouse.records import Figure, Role
from rfaudit_warehouse.units import Dimension, dimension_of

_RESULT_ROLES = (Role.RESULT, Role.QUOTED_RESULT, Role.SCALED_SAR)


@check("FL08", "sar-differs", MismatchKind.SAR, "47 CFR 2.1093(d)")
def sar_differs(filing: Submission) -> Iterator[Result]:
    """The grant or the manual lists a SAR that the report does not give, or leaves out its highest.

    It is an error where a grant's value is above every result and sum, or where all of the grant's
    values are below the highest result for a device with one radio. Otherwise it is a question,
    since a grant has one sheet for each equipment class.
    """
    results = [
        (row, row.row.result) for row in filing.rows if row.is_measured_sar and row.row.result
    ]
    claims = filing.claims(Quantity.SAR)
    if not results or not claims:
        if results or claims:
            lacking = "no grant or manual lists one" if results else "no measured result was read"
            yield NotCompared(f"SAR: {lacking}")
        return
    known = [figure for row, _ in results for figure in row.row.evaluation.all(*_RESULT_ROLES)]
    totals = (total.total for each in filing.exposures for total in each.exhibit.sums)
    known += (total for total in totals if dimension_of(total.unit) is Dimension.SAR)
    over_one_gram = [each for each in results if not each[0].row.evaluation.is_extremity]
    row, highest = max(over_one_gram or results, key=lambda each: each[1].value)
    for document in dict.fromkeys(claim.document for claim in claims):
        yield Compared(f"SAR with the {document.noun}")
        listed = [claim for claim in claims if claim.document is document]
        top = max(listed, key=_value)
        is_too_low = _value(top) < highest.value and not _gives(top, highest)
        if is_too_low:
            doubt = (
                "Is that result on another sheet of the grant?" if filing.all_radios[1:] else None
            )
            message = f"reports up to {quote(highest)}, but the {document.noun} lists at most"
            yield _clash(filing, top, row, highest, message, doubt)
        for claim in listed:
            if (is_too_low and claim is top) or any(_gives(claim, figure) for figure in known):
                continue
            is_above = all(_value(claim) > figure.value for figure in known)
            # Without its sums, the value may be the report's simultaneous SAR.
            is_sure = is_above and not filing.all_radios[1:]
            doubt = None if is_sure else "Is it a sum, or from another report?"
            near = min(results, key=lambda each: abs(each[1].value - _value(claim)))
            message = f"has {quote(near[1])} as its nearest result, but the {document.noun} lists"
            yield _clash(filing, claim, *near, message, doubt)


def _value(claim: Claim) -> float:
    return claim.declared.figure.value


def _gives(claim: Claim, figure: Figure) -> bool:
    """A grant gives "<0.10" for anything lower."""
    listed = claim.declared.figure
    is_bound = claim.declared.is_ceiling and figure.value <= listed.value
    return is_bound or printed.may_be_equal(listed, figure)


def _clash(
    filing: Submission, claim: Claim, row: Evaluated, result: Figure, words: str, doubt: str | None
) -> Clash:
    figure = claim.declared.figure
    if claim.document.kind is not DocumentKind.GRANT:
        doubt = "Is the manual's value for another region or model?"
    return Clash(
        f"The SAR report {words} {quote(figure)}.",
        filing.side(row.document, result),
        filing.side(claim.document, figure),
        filing.doubt_on_reading(claim, row, result) or doubt,
        row.with_sar(figure.value) if figure.value > result.value else None,
    )
