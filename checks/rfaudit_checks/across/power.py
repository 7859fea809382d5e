"""The power evaluated, against the powers that are measured, granted or listed."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from rfaudit_checks.across import radios
from rfaudit_checks.across.check import (
    Clash,
    NotCompared,
    Result,
    check,
    compared_with,
    worst,
)
from rfaudit_checks.across.evaluated import Evaluated, Level
from rfaudit_checks.across.submission import Claim, Submission
from rfaudit_checks.engine import far_field
from rfaudit_checks.engine.power import DIPOLE_GAIN, db_to_ratio, ratio_to_db
from rfaudit_checks.working import printed
from rfaudit_checks.working.amounts import quotient
from rfaudit_checks.working.spelling import quote, spell
from rfaudit_checks.working.stages import POWER_KINDS, Stage
from rfaudit_warehouse.declared import Basis, Detector, DocumentKind, Quantity
from rfaudit_warehouse.filing_records import MismatchKind, Tie
from rfaudit_warehouse.records import Role
from rfaudit_warehouse.units import from_base, is_logarithmic

SAME_POWER = db_to_ratio(0.1)
# A radiated and a conducted reading of one transmitter never agree so closely.
SAME_POWER_ACROSS_BASES = db_to_ratio(0.5)
USUAL_TEST_DISTANCE_M = 3
FAR_FIELD_FROM_MHZ = 30  # below it, a field strength says little of the power
GSM_SLOTS = 8
MOST_CHAINS = 4
# The most by which a peak can lie above its average: for these technologies, and for the others.
VARYING_CREST, STEADY_CREST = db_to_ratio(13), db_to_ratio(4)
_VARYING_ENVELOPES = (None, "wifi", "cellular", "uwb", "radar", "dect")
_GSM = re.compile(r"gsm|gprs|edge|\b(?:pcs|dcs) ?1[89]00", re.IGNORECASE)
_BASIS_NAMES = {Basis.CONDUCTED: "conducted", Basis.EIRP: "EIRP", Basis.ERP: "ERP"}


class Held(NamedTuple):
    """A row's power on the basis of another document's."""

    row: Evaluated
    level: Level
    is_converted: bool = False
    doubt: str | None = None

    def covers(self, least_mw: float) -> bool:
        slack = SAME_POWER_ACROSS_BASES if self.is_converted else SAME_POWER
        return self.level.high * slack >= least_mw


@check("FL01", "power-below-declared", MismatchKind.POWER, "KDB 447498 D01 v06 4.1 and 4.3.1")
def power_below_declared(filing: Submission) -> Iterator[Result]:
    """The power evaluated is below one that a test report, a grant or a manual gives.

    The highest row for the radio and band counts, before its duty cycle and loss. ERP, EIRP and
    conducted power are converted with the row's gain, and GSM's frame average with its 8 slots.

    It is a question where a peak against an average could explain it, where the documents do not
    say whether a power is conducted or radiated, and for a field strength, a rated power, a
    manual's and a module's. So is a test report's power where the grant agrees with the exhibit.
    """
    modules = [each for each in filing.documents if each.tie is Tie.MODULE]
    claims = filing.claims(Quantity.POWER, [*filing.own, *modules])
    compared: set[Evaluated] = set()
    measured: set[Evaluated] = set()
    for claim in claims:
        result = _compare(filing, claim)
        if isinstance(result, NotCompared):
            yield result
        elif result is not False:
            rows = filing.match(claim.radio).rows
            compared.update(() if filing.is_for_any(claim) else rows)
            measured.update(_measured_by(claim, rows))
            yield from compared_with(claim, rows, filing)
            if isinstance(result, Clash):
                yield result
    for radio in filing.radios_without(compared):
        yield NotCompared(
            f"Power of {radios.name_of(radio)}: no other document gave one to compare"
        )
    if any(each.kind is DocumentKind.TEST_REPORT for each in filing.own):
        unmeasured = compared - measured
        for radio in radios.distinct(row.radio for row in filing.rows if row in unmeasured):
            yield NotCompared(
                f"Measured power of {radios.name_of(radio)}: none was read for that radio and band"
            )


def _measured_by(claim: Claim, rows: list[Evaluated]) -> list[Evaluated]:
    """A power that could be of either of two radios or bands shows neither to be measured."""
    if claim.document.kind is not DocumentKind.TEST_REPORT or claim.declared.is_rated:
        return []
    narrow = radios.NARROW_BANDS_MHZ
    own = [row for row in rows if radios.shares_band(claim.radio, row.radio, narrow)]
    technologies = {radios.technology_of(row.radio) for row in own} - {None}
    has_one_band = claim.radio.band_mhz or all(
        radios.shares_band(own[0].radio, row.radio, narrow) for row in own
    )
    return own if has_one_band and len(technologies) < 2 else []


def power_mw(claim: Claim) -> float | None:
    """Conducted, or else as EIRP."""
    declared, band = claim.declared, claim.radio.band_mhz
    value = printed.base_of(declared.figure) * db_to_ratio(declared.tolerance_db or 0)
    if declared.figure.role is not Role.FIELD_STRENGTH:
        return value * (DIPOLE_GAIN if declared.basis is Basis.ERP else 1)
    if band and band[0] < FAR_FIELD_FROM_MHZ:
        return None
    distance_m = declared.test_distance_m or USUAL_TEST_DISTANCE_M
    return db_to_ratio(far_field.eirp_from_field_dbm(from_base(value, "dBuV/m"), distance_m))


def _compare(filing: Submission, claim: Claim) -> Clash | NotCompared | bool:
    """True if they agree; False if the radio has no row, which is another check's matter."""
    match, other_mw = filing.match(claim.radio), power_mw(claim)
    if not match.rows:
        return False
    subject = f"The {claim.document.noun}'s {power_words(claim)}"
    held = [each for row in match.rows if (each := _on_basis(filing, row, claim))]
    if other_mw is None or not held:
        return NotCompared(f"{subject}: the exhibit has no power that it can be set against")
    figure = claim.declared.figure
    least_mw = other_mw * quotient(printed.input_span(figure).low, printed.base_of(figure))
    best = max(held, key=lambda each: each.level.high)
    if any(each.covers(least_mw) or _is_frame_of(each, claim, least_mw) for each in held):
        return True
    if _is_peak_of_covered_average(filing, claim, best):
        return NotCompared(f"{subject}: the exhibit rests on the average power")
    factor = quotient(other_mw, best.level.value)
    wider = (_on_basis(filing, row, claim) for row in match.wider)
    doubt = (
        filing.doubt_on_reading(claim, best.row, best.level.figure)
        or match.doubt
        or best.doubt
        or _doubt_on_source(claim, best)
        or _doubt_on_detector(claim, best.row, factor)
        or _doubt_on_chains(held, least_mw)
        or _doubt_on_witness(filing, claim)
    )
    if not doubt and any(each and each.covers(least_mw) for each in wider):
        doubt = "Does the row for another band or radio stand for it as the worst case?"
    radiated = " EIRP" if claim.declared.basis not in (None, Basis.CONDUCTED) else ""
    is_plain = is_logarithmic(claim.declared.figure.unit) and claim.declared.basis not in (
        Basis.ERP,
        Basis.FIELD,
    )
    converted = "" if is_plain else f", which is {spell(other_mw, 'dBm')}{radiated}"
    return Clash(
        f"The exhibit evaluates {radios.name_of(claim.radio_of(best.row))} at "
        f"{best.level.words('dBm')}{radiated}, but the "
        f"{claim.document.noun} gives {power_words(claim)}{converted}: "
        f"{ratio_to_db(factor):.1f} dB more.",
        filing.side(best.row.document, best.level.figure),
        filing.side(claim.document, claim.declared.figure),
        doubt,
        worst(each.row.redone(factor) for each in held if each.covers(best.level.value)),
    )


def power_words(claim: Claim) -> str:
    declared = claim.declared
    tolerance = f"+ {declared.tolerance_db:g} dB" if declared.tolerance_db else None
    detector = declared.detector and declared.detector.replace("_", " ")
    basis = declared.basis and _BASIS_NAMES.get(declared.basis)
    return " ".join(filter(None, (quote(declared.figure), tolerance, detector, basis)))


def _rounding(claim: Claim, digits: float) -> float:
    """The least share of the figure that was measured, if it is off by so much of a last digit."""
    figure = claim.declared.figure
    return quotient(printed.around(figure, digits * figure.step).low, printed.base_of(figure))


def _on_basis(filing: Submission, row: Evaluated, claim: Claim) -> Held | None:
    basis, conducted, eirp = claim.declared.basis, row.conducted, row.eirp
    if basis is Basis.CONDUCTED and conducted:
        return Held(row, conducted)
    listed = filing.claims_on(row.radio, Quantity.GAIN)
    gains = [printed.base_of(each.declared.figure) for each in listed] or [1.0]
    gain = row.gain.value if row.gain else None
    unknown_gain = "The exhibit's power is on another basis. Does the antenna's gain explain it?"
    if basis is Basis.CONDUCTED:
        return eirp and Held(row, eirp.times(1 / (gain or min(gains))), True, unknown_gain)
    if eirp:
        radiated = Held(row, eirp, is_converted=conducted is not None)
    elif conducted:
        radiated = Held(row, conducted.times(gain or max(gains)), True, unknown_gain)
    else:
        return None
    if basis is not None:
        return radiated
    doubt = (
        f"The {claim.document.noun} does not say whether it is conducted or radiated. Which is it?"
    )
    if conducted and conducted.high * SAME_POWER >= (power_mw(claim) or 0):
        return Held(row, conducted)
    if claim.document.kind is DocumentKind.MANUAL and radiated.covers(power_mw(claim) or 0):
        return radiated
    return Held(row, conducted, doubt=doubt) if conducted else radiated._replace(doubt=doubt)


def _is_frame_of(held: Held, claim: Claim, least_mw: float) -> bool:
    """GSM sends in as few as one slot of eight."""
    is_gsm = _GSM.search(held.row.radio.name) is not None
    is_averaged = held.row.detector is Detector.FRAME_AVERAGE
    is_burst = claim.declared.detector is not Detector.FRAME_AVERAGE
    return is_gsm and is_averaged and is_burst and held.covers(least_mw / GSM_SLOTS)


def _is_peak_of_covered_average(filing: Submission, claim: Claim, best: Held) -> bool:
    """The filing gives both readings of the radio, and the average is compared on its own."""
    if claim.declared.detector in (Detector.AVERAGE, Detector.FRAME_AVERAGE):
        return False
    if best.row.detector is Detector.PEAK:
        return False
    others = filing.claims_on(claim.radio, Quantity.POWER)
    peaks = [power_mw(each) or 0 for each in others if each.declared.detector is Detector.PEAK]
    least_mw = (power_mw(claim) or 0) * _rounding(claim, 1) / SAME_POWER
    has_average = any(each.declared.detector is Detector.AVERAGE for each in others)
    figures = (each for each in best.row.row.evaluation.figures if each.role in POWER_KINDS)
    prints_it = best.row.detector is not None and any(
        Stage.given(each).amount.span.high >= least_mw for each in figures
    )
    return prints_it or (has_average and any(peak >= least_mw for peak in peaks))


def _doubt_on_source(claim: Claim, best: Held) -> str | None:
    declared, figure = claim.declared, best.level.figure
    if claim.document.kind is DocumentKind.MANUAL:
        return "A manual may give a typical figure, or another region's. Can this device reach it?"
    if declared.is_rated or declared.is_ceiling:
        return "That is a rated power, and no measurement. Can the device reach it?"
    if declared.figure.role is Role.FIELD_STRENGTH:
        return (
            "That is worked from a field strength. Does the test site or the detector explain it?"
        )
    if best.row.is_measured_sar:
        return "Was that mode left out of the SAR test for a reason?"
    conducted = best.row.conducted
    if (
        best.is_converted
        and conducted
        and conducted.high * SAME_POWER >= printed.base_of(declared.figure)
    ):
        return "As a conducted power it would agree. Which is it?"
    other_mw = power_mw(claim) or 0
    digits = 1 if claim.document.kind is DocumentKind.GRANT else 0.5  # a grant is also rounded up
    is_rounded_up = best.covers(other_mw * _rounding(claim, digits))
    own_share = quotient(printed.around(figure, figure.step / 2).high, printed.base_of(figure))
    is_rounded_down = (
        not printed.is_called_declared(figure) and best.level.value * own_share >= other_mw
    )
    return "Is one of them only rounded?" if is_rounded_up or is_rounded_down else None


def _doubt_on_detector(claim: Claim, row: Evaluated, factor: float) -> str | None:
    other, own = claim.declared.detector, row.detector
    if other is Detector.FRAME_AVERAGE or own is Detector.PEAK:
        return None
    if own is Detector.FRAME_AVERAGE or (own is None and _GSM.search(row.radio.name)):
        return "Is the exhibit's power averaged over time, and by what duty cycle?"
    if other is Detector.AVERAGE:
        return None
    technology = radios.technology_of(claim.radio_of(row))
    crest = VARYING_CREST if technology in _VARYING_ENVELOPES else STEADY_CREST
    if own is None and factor > crest:
        return None
    return f"Is the exhibit's power an average, and the {claim.document.noun}'s a peak?"


def _doubt_on_witness(filing: Submission, claim: Claim) -> str | None:
    """A grant lists a report's highest power. If it sides with the exhibit, this may be none."""
    granted = [
        each for each in filing.claims_like(claim) if each.document.kind is DocumentKind.GRANT
    ]
    if granted and claim not in granted and all(_compare(filing, each) is True for each in granted):
        return "The grant agrees with the exhibit. Is this figure the transmitter's output?"
    return None


def _doubt_on_chains(held: list[Held], least_mw: float) -> str | None:
    """A report gives the total of several antennas, where an exhibit may add a row for each."""
    highest = sorted((each.level.high for each in held), reverse=True)[:MOST_CHAINS]
    row = max(held, key=lambda each: each.level.high).row
    if row.row.evaluation.all(Role.CHAIN_GAIN, Role.CHAIN_POWER, Role.ANTENNA_COUNT):
        highest = highest[:1] * MOST_CHAINS
    elif not row.worked.sums or row.radio.technology not in _VARYING_ENVELOPES:
        return None
    is_total = sum(highest) * SAME_POWER >= least_mw
    return "Is it the total of antennas that the exhibit takes one by one?" if is_total else None
