"""The antenna gain evaluated, against the gains that the other documents list."""

from __future__ import annotations

from collections.abc import Iterator

from rfaudit_checks.across import radios
from rfaudit_checks.across.check import (
    Clash,
    NotCompared,
    Result,
    check,
    compared_with,
    worst,
)
from rfaudit_checks.across.evaluated import Evaluated, Level, Redone
from rfaudit_checks.across.submission import Claim, Match, Submission
from rfaudit_checks.engine import by_method
from rfaudit_checks.engine.power import db_to_ratio, ratio_to_db
from rfaudit_checks.working import printed
from rfaudit_checks.working.amounts import quotient
from rfaudit_checks.working.frequencies import SAME_BAND_SHARE
from rfaudit_checks.working.spelling import quote, spell
from rfaudit_warehouse.declared import DocumentKind, Quantity
from rfaudit_warehouse.filing_records import MismatchKind
from rfaudit_warehouse.records import Method, Role

SAME_GAIN = db_to_ratio(0.05)


@check("FL02", "gain-below-declared", MismatchKind.GAIN, "47 CFR 15.204(c); KDB 447498 D01 v06 4.1")
def gain_below_declared(filing: Submission) -> Iterator[Result]:
    """The gain evaluated is below one that a test report, grant, manual or antenna document lists.

    The highest row for the radio and band counts. A rule that takes conducted power alone is not
    affected by the gain; it is a question only where the EIRP would miss that rule's threshold.
    It is also a question where the document gives the exhibit's gain too, and no other document
    gives a higher one.
    """
    compared: set[Evaluated] = set()
    for claim in filing.claims(Quantity.GAIN):
        match = filing.match(claim.radio)
        levels = [(row, level) for row in match.rows if (level := _gain_of(row))]
        if levels:
            compared.update(() if filing.is_for_any(claim) else match.rows)
            yield from compared_with(claim, match.rows, filing)
            yield from _below(filing, claim, match, levels)
        else:
            yield from _left_out(filing, claim, match)
    for radio in filing.radios_without(compared):
        has_gain = any(_gain_of(row) for row in filing.match(radio).rows)
        why = "no other document gave one to compare" if has_gain else "the exhibit uses none"
        yield NotCompared(f"Gain of {filing.name_of(radio)}: {why}")


def _gain_of(row: Evaluated) -> Level | None:
    """The gain that the row allows."""
    result = row.row.result
    if row.row.method is Method.FCC_MAX_GAIN and result:
        return Level(printed.base_of(result), printed.result_span(result).high, result)
    return (
        None if row.row.method in by_method.CONDUCTED_METHODS or row.is_measured_sar else row.gain
    )


def _below(
    filing: Submission, claim: Claim, match: Match, levels: list[tuple[Evaluated, Level]]
) -> Iterator[Clash]:
    figure = claim.declared.figure
    gain, least = printed.base_of(figure), printed.input_span(figure).low / SAME_GAIN
    row, best = max(levels, key=lambda each: each[1].high)
    allowed = [
        printed.base_of(f) for each, _ in levels for f in each.row.evaluation.all(Role.ALLOWED_GAIN)
    ]
    if max(best.high, *allowed, 0) >= least:
        return
    doubt = (
        filing.doubt_on_reading(claim, row, best.figure)
        or match.doubt
        or _doubt(claim, row, best)
        or _doubt_on_witness(filing, claim, best)
    )
    if not doubt and any((each := _gain_of(other)) and each.high >= least for other in match.wider):
        doubt = "Does the row for another band or radio stand for it as the worst case?"
    own = best.words("dBi")
    yield Clash(
        f"The exhibit evaluates {radios.name_of(claim.radio_of(row))} with a gain of {own}, "
        f"but the {claim.document.noun} {'allows' if claim.declared.is_ceiling else 'gives'} "
        f"{quote(figure)}: {ratio_to_db(quotient(gain, best.value)):.1f} dB more.",
        filing.side(row.document, best.figure),
        filing.side(claim.document, figure),
        doubt,
        worst(
            _with_gain(each, level, gain)
            for each, level in levels
            if level.high * SAME_GAIN >= best.value
        ),
    )


def _with_gain(row: Evaluated, own: Level, gain: float) -> Redone | None:
    if row.row.method is not Method.FCC_MAX_GAIN:
        return row.redone(row.rise_with_gain(gain) or 1)
    most = row.row.recomputed or own.value
    ratio = quotient(gain, most)
    words = f"more than the {spell(most, 'dBi')} that meets the limit"
    return Redone(words, ratio, True) if ratio > printed.MAX_PASSING_RATIO else None


def _doubt(claim: Claim, row: Evaluated, own: Level) -> str | None:
    gain, band = printed.base_of(claim.declared.figure), claim.radio.band_mhz
    if printed.around(own.figure, own.figure.step / 2).high >= gain and own.figure.unit:
        return "Is the exhibit's gain only rounded?"
    if claim.document.kind is DocumentKind.ANTENNA and band and row.radio.band_mhz:
        low, high = radios.whole_band(row.radio.band_mhz)
        if band[0] < low * (1 - SAME_BAND_SHARE) or band[1] > high * (1 + SAME_BAND_SHARE):
            return "That is the peak over a wider range. Does it lie in the radio's band?"
    if row.row.evaluation.all(Role.CHAIN_GAIN, Role.CHAIN_POWER, Role.ANTENNA_COUNT):
        return "Is one of them a single antenna's gain, and the other that of several together?"
    if row.rise_with_gain(gain) == 1:
        return (
            "The conducted power is still the greater, so the result stands. Which gain is right?"
        )
    return None


def _doubt_on_witness(filing: Submission, claim: Claim, own: Level) -> str | None:
    """A document that also gives the exhibit's gain accuses only if a second one bears it out."""
    agreeing, higher = set(), set()
    for each in filing.claims_like(claim):
        span = printed.input_span(each.declared.figure)
        if span.low > own.high * SAME_GAIN:
            higher.add(each.document)
        elif span.high * SAME_GAIN >= own.value:
            agreeing.add(each.document)
    if claim.document in agreeing and len(higher) < 2:
        return f"The {claim.document.noun} also gives the exhibit's gain. Which one applies?"
    return None


def _left_out(filing: Submission, claim: Claim, match: Match) -> Iterator[Clash]:
    """Rows of conducted power alone, where the EIRP would not pass."""
    figure = claim.declared.figure
    gain = printed.base_of(figure)
    for row in match.rows:
        if row.is_measured_sar or not row.conducted or row.eirp or row.row.fails:
            continue
        if (redone := row.redone(gain)) and redone.fails:
            yield Clash(
                f"The {claim.document.noun} gives a gain of {quote(figure)}, and the exhibit "
                f"evaluates {filing.name_of(row.radio)} by its conducted power alone.",
                filing.side(row.document, row.conducted.figure)._replace(value=None, unit=None),
                filing.side(claim.document, figure),
                "Is the conducted power the right basis with such an antenna?",
                redone,
            )
            return
