"""Measured SAR: the scaling of each line, the separation ratio, and the test procedure."""

from __future__ import annotations

import math
from collections.abc import Iterator

from rfaudit_checks.catalogue.arithmetic import broken
from rfaudit_checks.catalogue.check import Fault, check, direction_of, of_row
from rfaudit_checks.engine import sar, simultaneous
from rfaudit_checks.working import printed
from rfaudit_checks.working.amounts import Amount, Step
from rfaudit_checks.working.constants import ONE_GRAM_SAR_LIMIT_W_KG
from rfaudit_checks.working.exhibit import Worked
from rfaudit_checks.working.row import Row
from rfaudit_checks.working.spelling import quote, spell
from rfaudit_warehouse.records import Figure, Method, Qualifier, Role, Sum
from rfaudit_warehouse.units import MM_PER_CM, from_base

_SCALING = sar.REPORTED.citation


@check("SR01", "scaling-factor", _SCALING)
def scaling_factor(worked: Worked) -> Iterator[Fault]:
    """A scaling factor is not the tune-up maximum over the measured power.

    It is never below 1. A duty factor may be anything from 1 up to 100% over the duty cycle.
    """
    return broken(worked, Step.SAR_SCALING, "scaling factor")


@check("SR02", "reported-sar", _SCALING)
def reported_sar(worked: Worked) -> Iterator[Fault]:
    """A reported SAR is not the measured one, scaled by tune-up and duty cycle.

    A lab may also make up for drift, and may halve the SAR of a push-to-talk radio.
    """
    return broken(worked, Step.REPORTED_SAR, "reported SAR")


@check("SR03", "separation-ratio", simultaneous.SEPARATION_RATIO.citation)
def separation_ratio(worked: Worked) -> Iterator[Fault]:
    """An SPLSR is not (SAR1 + SAR2)^1.5 / Ri, or is above 0.04 (0.10 over 10 g) and is passed."""
    for total in worked.exhibit.sums:
        figures = {figure.role: figure for figure in total.separation}
        if figures:
            yield from _separation(
                total, figures[Role.PEAK_SPACING], figures[Role.SEPARATION_RATIO]
            )


def _separation(total: Sum, spacing: Figure, ratio: Figure) -> Iterator[Fault]:
    summed = Amount.given(total.total).through(
        lambda value: math.pow(max(value, 0), 1.5), "({})^1.5"
    )
    right = summed.over(Amount.given(spacing).through(lambda cm: MM_PER_CM * cm))
    is_extremity = Qualifier.TEN_GRAM in total.total.qualifiers
    limit = simultaneous.separation_ratio_limit(is_extremity=is_extremity).value or 0
    fails = round(right.span.low, 2) > limit and total.claims_pass is not False
    if right.explains(ratio) and not fails:
        return
    opening = f"The SPLSR of the sum {quote(total.total)} is printed as {quote(ratio)}"
    wrong = (
        f"above the limit of {limit:.2f}"
        if right.explains(ratio)
        else f"but its inputs give {spell(right.shown, '', 2)}"
    )
    yield Fault(
        f"{opening}, {wrong}.",
        ratio,
        expected=None if right.explains(ratio) else right,
        working=f"{right.text} = {spell(right.shown, '', 2)}",
        inputs=right.figures,
        direction=None if right.explains(ratio) else direction_of(ratio.value, right.shown),
        fails=fails,
        is_unconfirmed=True,
    )


def _lines(worked: Worked) -> list[Row]:
    return [row for row in worked.rows if row.method is Method.SAR_MEASURED]


@check("NT13", "sar-drift", "IEEE 1528")
def sar_drift(worked: Worked) -> Iterator[Fault]:
    """The power drifted by more than 5% (0.21 dB) during a SAR scan, which calls for a retest."""
    drifts = {
        row: (
            abs(
                drift.value
                if drift.unit == "dB"
                else from_base(1 + abs(printed.base_of(drift)), "dB")
            ),
            drift,
        )
        for row in _lines(worked)
        for drift in row.evaluation.all(Role.DRIFT)
    }
    high = [
        row for row in drifts if sar.drift_needs_retest(drifts[row][0] - drifts[row][1].step / 2)
    ]
    if high:
        row = max(high, key=lambda each: drifts[each][0])
        others = f", and {len(high) - 1} more lines drifted by over 5%" if len(high) > 2 else ""
        yield Fault(
            f"The power{of_row(row)} drifted by {quote(drifts[row][1])}{others}.",
            drifts[row][1],
            row,
        )


@check("NT14", "sar-not-repeated", sar.REPEATS.citation)
def sar_not_repeated(worked: Worked) -> Iterator[Fault]:
    """The highest measured SAR calls for a repeat, or a second one, and the report shows none.

    One is due from 0.8 W/kg, and another from 1.45 W/kg or if the first differs by over 20%.
    Those are for the limit of 1.6 W/kg, and grow with a laxer one.
    """
    shares = {
        row: (figure.value * ONE_GRAM_SAR_LIMIT_W_KG / (row.limit_check.value or math.inf), figure)
        for row in _lines(worked)
        for figure in row.evaluation.all(Role.MEASURED_SAR)
        if (Qualifier.TEN_GRAM in figure.qualifiers) == row.evaluation.is_extremity
    }
    if not shares or worked.exhibit.identity.is_european:
        return
    row = max(shares, key=lambda each: shares[each][0])
    share_w_kg, figure = shares[row]
    repeats = [each.value for each in row.evaluation.all(Role.REMEASURED_SAR)]
    alike = [
        other
        for other in shares
        if (other.band, other.evaluation.label) == (row.band, row.evaluation.label)
    ]
    done = len(repeats) + len(alike) - 1
    first_w_kg = repeats[0] * share_w_kg / figure.value if repeats and figure.value else None
    if done < sar.repeats_needed(share_w_kg, first_w_kg):
        shown = "only one repeat" if done else "no repeat"
        yield Fault(
            f"The measured SAR{of_row(row)} is {quote(figure)}, and {shown} was found.", figure, row
        )
