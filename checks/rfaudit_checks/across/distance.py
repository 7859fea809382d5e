"""The distance evaluated, against the distance that the manual or the grant allows."""

from __future__ import annotations

from collections.abc import Iterator

from rfaudit_checks.across import radios
from rfaudit_checks.across.check import Clash, Compared, NotCompared, Result, check, worst
from rfaudit_checks.across.evaluated import Evaluated, Level
from rfaudit_checks.across.submission import Claim, Submission
from rfaudit_checks.engine import by_method
from rfaudit_checks.engine.fcc_limits import MOBILE_DISTANCE_CM
from rfaudit_checks.working import printed
from rfaudit_checks.working.constants import MIN_SAR_DISTANCE_CM
from rfaudit_checks.working.spelling import quote
from rfaudit_warehouse.declared import DocumentKind, Quantity
from rfaudit_warehouse.filing_records import MismatchKind
from rfaudit_warehouse.records import Method

# 7.8 inches is how some manuals put 20 cm.
SAME_DISTANCE = 1.02
_CITATION = "47 CFR 2.1091(b); KDB 447498 D01 v06 4.3.1; KDB 996369 D03 2.6"


@check("FL03", "nearer-than-evaluated", MismatchKind.DISTANCE, _CITATION)
def nearer_than_evaluated(filing: Submission) -> Iterator[Result]:
    """The manual or the grant allows a nearer distance than was evaluated.

    Each radio's nearest row counts. It is a question where the document also gives a distance that
    is far enough, or where some radios were evaluated as near as that and others not.
    """
    claims = filing.claims(Quantity.DISTANCE)
    for claim in claims:
        nearest = _nearest_rows(filing.match(claim.radio).rows)
        if not nearest:
            yield NotCompared(f"The {claim.document.noun}'s distance: the exhibit rests on none")
            continue
        yield Compared(f"Distance with the {claim.document.noun}")
        too_far = [(row, level) for row, level in nearest if not _allows(claim, row, level)]
        if too_far:
            yield _clash(filing, claim, too_far, is_for_all=len(too_far) == len(nearest))
    stating = {claim.document.kind for claim in claims}
    if DocumentKind.MANUAL in {each.kind for each in filing.own} - stating:
        yield NotCompared("Distance: none was found in the manual")


def _nearest_rows(rows: list[Evaluated]) -> list[tuple[Evaluated, Level]]:
    """The 1 mW exemption holds at any distance."""
    found = []
    for radio in radios.distinct(row.radio for row in rows):
        own = [row for row in rows if radios.is_same_radio(radio, row.radio)]
        if any(row.row.method is Method.FCC_EXEMPT_1MW and not row.row.fails for row in own):
            continue
        # A limb is tested touching, which says nothing of the body.
        own = [row for row in own if not row.row.evaluation.is_extremity] or own
        levels = [(row, level) for row in own if (level := row.distance)]
        least_cm = min((level.value for _, level in levels), default=0)
        found += [(row, level) for row, level in levels if level.value <= least_cm * SAME_DISTANCE]
    return found


def _allows(claim: Claim, row: Evaluated, evaluated: Level) -> bool:
    figure = claim.declared.figure
    allowed_cm = printed.input_span(figure).high
    if row.row.method in by_method.SAR_METHODS:
        allowed_cm = max(allowed_cm, MIN_SAR_DISTANCE_CM)
    return allowed_cm * SAME_DISTANCE >= evaluated.value


def _clash(
    filing: Submission, claim: Claim, too_far: list[tuple[Evaluated, Level]], is_for_all: bool
) -> Clash:
    figure, noun = claim.declared.figure, claim.document.noun
    distance_cm = printed.base_of(figure)
    row, level = max(too_far, key=lambda each: (each[1].value, each[0].row.ratio or 0))
    doubt = filing.doubt_on_reading(claim, row, level.figure)
    beside = filing.claims(Quantity.DISTANCE, [claim.document])
    if not doubt and any(_allows(each, row, level) for each in beside):
        doubt = f"The {noun} also gives a distance that is far enough. Which one applies?"
    if not doubt and not is_for_all:
        doubt = f"Is that distance meant for {filing.name_of(row.radio)} too?"
    if not doubt and row.is_measured_sar and not all(each.distance for each in filing.rows):
        doubt = "Was it also tested nearer, in a position for which the report gives no distance?"
    is_portable = distance_cm * SAME_DISTANCE < MOBILE_DISTANCE_CM <= level.value
    return Clash(
        f"The exhibit evaluates {filing.name_of(row.radio)} at {quote(level.figure)}, "
        f"but the {noun} allows {quote(figure)}."
        + " Nearer than 20 cm, the device is portable."
        * is_portable,
        filing.side(row.document, level.figure),
        filing.side(claim.document, figure),
        doubt,
        worst(
            each.redone(distance_cm=max(distance_cm, MIN_SAR_DISTANCE_CM)) for each, _ in too_far
        ),
    )
