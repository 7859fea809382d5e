"""The distance evaluated, against the distance that the manual or the grant allows."""

from __future__ import annotations

import re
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
_HEAD = re.compile(r"cheek|tilt|\b(?:head|ear)\b|(?:left|right) touch|limb|extremit", re.IGNORECASE)
_FACE = re.compile(r"(?<!bottom )(?<!rear )(?<!back )\b(?:face|mouth|lips)\b", re.IGNORECASE)
_BODY = re.compile(r"body|back|rear|belt|hotspot", re.IGNORECASE)
_CITATION = "47 CFR 2.1091(b); KDB 447498 D01 v06 4.3.1; KDB 996369 D03 2.6"


@check("FL03", "nearer-than-evaluated", MismatchKind.DISTANCE, _CITATION)
def nearer_than_evaluated(filing: Submission) -> Iterator[Result]:
    """The manual or the grant allows a nearer distance than was evaluated.

    Each radio's nearest row counts. It is a question where the document also gives a distance that
    is far enough, or where some radios were evaluated as near as that and others not.

    In a SAR report, a distance from the face is held against the tests at the face, and any other
    against those on the body. It is a question where another position was tested near enough, or
    where the gap is only in the report's summary or headings.
    """
    claims = filing.claims(Quantity.DISTANCE)
    for claim in claims:
        nearest = _nearest_rows(filing.match(claim.radio).rows, claim)
        if not nearest:
            yield NotCompared(f"The {claim.document.noun}'s distance: none was read in the exhibit")
            continue
        yield Compared(f"Distance with the {claim.document.noun}")
        too_far = [(row, level) for row, level in nearest if not _allows(claim, row, level)]
        if too_far:
            yield _clash(filing, claim, too_far, is_for_all=len(too_far) == len(nearest))
    stating = {claim.document.kind for claim in claims}
    if DocumentKind.MANUAL in {each.kind for each in filing.own} - stating:
        yield NotCompared("Distance: none was found in the manual")


def _nearest_rows(rows: list[Evaluated], claim: Claim) -> list[tuple[Evaluated, Level]]:
    """The 1 mW exemption holds at any distance."""
    found = []
    for radio in radios.distinct(row.radio for row in rows):
        own = [row for row in rows if radios.is_same_radio(radio, row.radio)]
        if any(row.row.method is Method.FCC_EXEMPT_1MW and not row.row.fails for row in own):
            continue
        # A limb is tested touching, which says nothing of the body.
        own = [row for row in own if not row.row.evaluation.is_extremity] or own
        levels = [(row, level) for row in own for level in _distances(row)]
        printed_gaps = [(row, level) for row, level in levels if row.distance]
        levels = [each for each in levels if _is_in_position(claim, *each)] or printed_gaps
        least_cm = min((level.value for _, level in levels), default=0)
        found += [(row, level) for row, level in levels if level.value <= least_cm * SAME_DISTANCE]
    return found


def _distances(row: Evaluated) -> list[Level]:
    """A line of measured SAR that prints no gap may have any of those that its report names."""
    if level := row.distance:
        return [level]
    named = row.document.declarations.figures if row.is_measured_sar else ()
    gaps = [each.figure for each in named if each.quantity is Quantity.DISTANCE]
    return [Level(printed.base_of(gap), printed.base_of(gap), gap) for gap in gaps]


def _is_in_position(claim: Claim, row: Evaluated, level: Level) -> bool:
    """A phone touches the cheek, which says nothing of how near the body it may be worn."""
    if not row.is_measured_sar:
        return True
    told = claim.declared.figure.label
    tested = row.row.evaluation.label if row.distance else level.figure.label
    if _FACE.search(told) and not _BODY.search(told):
        return bool(_FACE.search(tested))
    if _HEAD.search(tested) or _FACE.search(tested):
        return False
    return bool(row.distance or level.value or _BODY.search(tested))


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
    if not doubt and row.is_measured_sar:
        gaps = [(each, each.distance) for each in filing.match(row.radio).rows]
        if not all(gap for _, gap in gaps):
            doubt = "Was it also tested nearer, in a line for which the report gives no gap?"
        elif any(gap and _allows(claim, each, gap) for each, gap in gaps):
            doubt = "It was tested as near only in another position. Does that cover this use?"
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
