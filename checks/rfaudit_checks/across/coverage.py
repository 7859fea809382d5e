"""Whether every radio of the device is evaluated, alone and together with the others."""

from __future__ import annotations

from collections.abc import Iterator

from rfaudit_checks.across import radios
from rfaudit_checks.across.check import Clash, Compared, NotCompared, Result, check
from rfaudit_checks.across.documents import EXPOSURE_KINDS, Document
from rfaudit_checks.across.evaluated import Evaluated, Redone
from rfaudit_checks.across.power import FAR_FIELD_FROM_MHZ, power_mw
from rfaudit_checks.across.submission import Submission, Tested
from rfaudit_checks.engine import by_method, fcc_exemptions
from rfaudit_checks.engine.power import DIPOLE_GAIN
from rfaudit_checks.working import printed
from rfaudit_checks.working.amounts import quotient
from rfaudit_checks.working.spelling import spell_share
from rfaudit_checks.working.stages import PowerKind
from rfaudit_warehouse.declared import Basis, DocumentKind, Quantity, Radio, Topic
from rfaudit_warehouse.filing_records import MismatchKind, Side, Tie
from rfaudit_warehouse.grouping import id_key
from rfaudit_warehouse.records import Method, Origin, Role

BLANKET_EXEMPTION_MW = 1
WORST_CASE_FACTOR = 2  # a row with half the power may be the worst by its gain or its limit


@check("FL04", "radio-not-evaluated", MismatchKind.RADIO, "47 CFR 1.1307(b)(1); 2.1091; 2.1093")
def radio_not_evaluated(filing: Submission) -> Iterator[Result]:
    """A radio is tested or granted, and the exposure exhibit has no row for it.

    It is a question where a row may stand for it as the worst case, where the exhibit names it,
    for a radio of 1 mW or less or below 30 MHz, and for a filing from before 2021-05-03, when most
    Part 15 radios needed no evaluation.
    """
    if not filing.tested:
        yield NotCompared("Radios: no test report or grant was found to name them")
    for tested in filing.tested:
        name, noun = filing.name_of(tested.radio), tested.document.noun
        rows = filing.match(tested.radio).rows
        yield Compared(f"Whether {name} is evaluated")
        if rows:
            yield from _shared_rows(filing, tested, rows)
            continue
        verb = "lists" if tested.document.kind is DocumentKind.GRANT else "covers"
        evaluated = radios.distinct(row.radio for row in filing.rows)
        yield Clash(
            f"The {noun} {verb} {name}, but the exhibit evaluates only {_listed(evaluated)}.",
            _first_row(filing, _listed(evaluated)),
            filing.side_of_words(tested.document, tested.remark, name),
            _doubt(filing, tested),
            _as_if_evaluated(filing, tested.radio),
        )


@check("FL05", "radios-not-summed", MismatchKind.COLOCATION, "47 CFR 1.1307(b)(3)(ii)")
def radios_not_summed(filing: Submission) -> Iterator[Result]:
    """The device has several radios, and there is neither a sum nor a word that they take turns.

    It is an error where a document says that they transmit together, even if the exhibit says that
    they do not. Otherwise it is a question. So is a grant that bans co-location outright, where a
    transmitter with another FCC ID works at the same time.
    """
    yield from _against_bans(filing)
    # The bands of one technology are one radio, unless a document says otherwise.
    by_technology = {
        radios.technology_of(radio) or radio.band_mhz: radio for radio in filing.all_radios
    }
    if len(by_technology) < 2 or not filing.tested:
        return
    yield Compared("Simultaneous transmission")
    together = [
        Tested(document, remark)
        for document in filing.own
        for remark in document.declarations.remarks
        if remark.topic is Topic.SIMULTANEOUS
    ]
    is_ruled_out = any(each.exhibit.rules_out_simultaneous for each in filing.exposures)
    take_turns = any(each.remark_on(Topic.NOT_SIMULTANEOUS) for each in filing.own)
    has_sum = any(each.exhibit.sums for each in filing.exposures)
    if has_sum or (not together and (is_ruled_out or take_turns)):
        return
    shown, names = next(iter(together), filing.tested[-1]), _listed(list(by_technology.values()))
    doubt = filing.doubt_on_documents(shown.document, filing.rows[0].document)
    if not together or take_turns or (is_ruled_out and len(by_technology) > 2):
        doubt = "Can they transmit at the same time?"
    elif (
        any(row.row.ratio is None or row.is_measured_sar for row in filing.rows)
        or filing.exposures[1:]
    ):
        doubt = doubt or "Does the exhibit allow for that in another way?"
    exhibit = (
        "says that they take turns"
        if is_ruled_out
        else "has no sum, and no word that they take turns"
    )
    said = f" The {shown.document.noun} says that they transmit together." * bool(together)
    yield Clash(
        f"The device has {names}, and the exhibit {exhibit}.{said}",
        _first_row(filing, "no sum"),
        filing.side_of_words(shown.document, shown.remark, names),
        doubt,
        _sum_of_worst(filing),
    )


@check("FL07", "no-exposure-document", MismatchKind.EXPOSURE, "47 CFR 1.1307(b)(1); 2.1033")
def no_exposure_document(filing: Submission) -> Iterator[Result]:
    """A radio is tested or granted, and the filing has no FCC exposure evaluation or SAR report.

    An assessment for Canada or Europe does not stand for one.
    """
    if filing.exposures or not filing.tested:
        return
    tested = filing.tested[0]
    name = radios.name_of(tested.radio)
    is_unread = any(each.is_unreadable for each in filing.own)
    yield Clash(
        f"The {tested.document.noun} shows {name}, but no FCC exposure evaluation was found."
        + " It may be in a file that could not be read." * is_unread,
        None,
        filing.side_of_words(tested.document, tested.remark, name),
    )


def _against_bans(filing: Submission) -> Iterator[Result]:
    """Nearly every grant has the ban, and it does not speak of the radios under its own FCC ID."""
    modules = [each for each in filing.documents if each.tie is Tie.MODULE]
    has_module = modules or any(each.exhibit.identity.module_fcc_ids for each in filing.exposures)
    is_together = any(each.exhibit.sums for each in filing.exposures) or any(
        each.remark_on(Topic.SIMULTANEOUS) for each in filing.own
    )
    if not (has_module and is_together):
        return
    by_device: dict[str, list[Document]] = {}
    for grant in (each for each in (*filing.own, *modules) if each.kind is DocumentKind.GRANT):
        by_device.setdefault(id_key(grant.exhibit.identity.fcc_id or ""), []).append(grant)
    for grants in by_device.values():
        said = [Tested(each, remark) for each in grants for remark in each.declarations.remarks]
        ban = next((each for each in said if each.remark.topic is Topic.NO_COLOCATION), None)
        granted = [each.radio for each in said if each.remark.topic is Topic.RADIO]
        others = radios.distinct(
            row.radio
            for row in filing.rows
            if not any(radios.is_same_radio(row.radio, each) for each in granted)
        )
        if ban and granted and others:
            yield Clash(
                f"The {ban.document.noun} bans use together with any other transmitter, "
                f"and the device also has {_listed(others)}.",
                _first_row(filing, _listed(others)),
                filing.side_of_words(ban.document, ban.remark, "no co-location"),
                "Has a permissive change or the host's own grant lifted that ban?",
            )


def _shared_rows(filing: Submission, tested: Tested, rows: list[Evaluated]) -> Iterator[Clash]:
    """Rows that name no radio cannot show that each of two in their band was evaluated."""
    rivals = [each for each in filing.tested if radios.shares_band(each.radio, tested.radio)]
    strongest = max(rivals, key=lambda each: _highest_mw(filing, each.radio) or 0)
    if tested is strongest or any(radios.technology_of(row.radio) for row in rows):
        return
    name = filing.name_of(tested.radio)
    yield Clash(
        f"The {tested.document.noun} shows {name} beside {filing.name_of(strongest.radio)}, "
        "and the exhibit does not say which radio it evaluates in that band.",
        _first_row(filing, "no radio named"),
        filing.side_of_words(tested.document, tested.remark, name),
        "Does it stand for both?",
    )


def _listed(found: list[Radio]) -> str:
    *others, last = map(radios.name_of, found)
    return f"{', '.join(others)} and {last}" if others else last


def _first_row(filing: Submission, text: str) -> Side:
    row = filing.rows[0]
    figure = row.row.result or row.row.evaluation.figures[0]
    return filing.side(row.document, figure)._replace(text=text, value=None, unit=None)


def _doubt(filing: Submission, tested: Tested) -> str | None:
    radio, exhibit = tested.radio, filing.rows[0].document
    if doubt := filing.doubt_on_documents(tested.document, exhibit):
        return doubt
    with_rows = {row.document for row in filing.rows}
    if any(each.is_unreadable for each in filing.own) or any(
        each.kind in EXPOSURE_KINDS and each not in with_rows for each in filing.exposures
    ):
        return "Is it evaluated in a document from which no row was read?"
    named = (
        remark
        for each in filing.exposures
        if each.kind in EXPOSURE_KINDS
        for remark in each.declarations.remarks
    )
    if any(each.topic is Topic.RADIO and radios.is_same_radio(radio, each.radio) for each in named):
        return "The exhibit names it. Does it give a reason for leaving it out?"
    if any(row.is_measured_sar for row in filing.rows):
        return "Does the SAR report exclude it from testing?"
    highest_mw = _highest_mw(filing, radio)
    technology = radios.technology_of(radio)
    for row in filing.rows:
        level, frequency = row.conducted or row.eirp, row.row.evaluation.first(Role.FREQUENCY)
        may_be_worst = (
            highest_mw is None or level is None or highest_mw <= WORST_CASE_FACTOR * level.high
        )
        is_vague = (
            technology == "cellular" or frequency is None or frequency.origin is Origin.ASSUMED
        )
        is_alike = row.radio.technology in (None, technology) and (may_be_worst or is_vague)
        if is_alike or radios.shares_band(radio, row.radio):
            return f"Does the row for {radios.name_of(row.radio)} stand for it as the worst case?"
    if radio.band_mhz is None or highest_mw is None or radio.band_mhz[0] < FAR_FIELD_FROM_MHZ:
        return "Is it exempt, or evaluated elsewhere?"
    if highest_mw <= BLANKET_EXEMPTION_MW:
        return "At 1 mW or less it is exempt alone. Does the exhibit claim that?"
    date = exhibit.exhibit.identity.report_date or tested.document.exhibit.identity.report_date
    is_near_body = any(row.row.method in by_method.SAR_METHODS for row in filing.rows)
    if not is_near_body and (date is None or date < fcc_exemptions.IN_FORCE_FROM):
        return "Was it filed before 2021-05-03, when most Part 15 radios needed no evaluation?"
    return None


def _highest_mw(filing: Submission, radio: Radio, gain: float = 1) -> float | None:
    """The average, where there is one. `gain` is applied to a conducted power."""
    claims = [
        claim
        for claim in filing.claims_on(radio, Quantity.POWER)
        if claim.document.kind is not DocumentKind.MANUAL
        and (claim.radio.technology or claim.radio.band_mhz)
    ]
    averages = [claim for claim in claims if claim.declared.detector not in (None, "peak")]
    powers = [
        value * (gain if claim.declared.basis in (None, Basis.CONDUCTED) else 1)
        for claim in averages or claims
        if (value := power_mw(claim))
    ]
    return max(powers, default=None)


def _as_if_evaluated(filing: Submission, radio: Radio) -> Redone | None:
    """By the rule and at the distance of the exhibit's first row."""
    row = next(
        (
            each
            for each in filing.rows
            if each.row.used and each.row.ratio and not each.is_measured_sar
        ),
        None,
    )
    if row is None or row.row.used is None or radio.band_mhz is None:
        return None
    used = row.row.used
    gains = [printed.base_of(c.declared.figure) for c in filing.claims_on(radio, Quantity.GAIN)]
    is_radiated = used.kind is not PowerKind.CONDUCTED
    power = _highest_mw(filing, radio, max(gains, default=1) if is_radiated else 1)
    if power is None:
        return None
    power /= DIPOLE_GAIN if used.kind is PowerKind.ERP else 1
    factor = quotient(power, used.amount.exact * row.row.understatement)
    if not (redone := row.redone(factor, band_mhz=radio.band_mhz)):
        return None
    # Above 1 mW there are other exemptions, and a duty cycle may bring a licensed radio down.
    is_open = row.row.method is Method.FCC_EXEMPT_1MW or radio.technology == "cellular"
    return Redone(f"{redone.words}, for that radio", redone.ratio, redone.fails and not is_open)


def _sum_of_worst(filing: Submission) -> Redone | None:
    shares: dict[object, float] = {}
    for row in filing.rows:
        key = radios.technology_of(row.radio) or radios.whole_band(row.radio.band_mhz or (0, 0))
        shares[key] = max(shares.get(key, 0), row.row.ratio or 0)
    for tested in filing.tested:
        if not filing.match(tested.radio).rows and (
            redone := _as_if_evaluated(filing, tested.radio)
        ):
            shares.setdefault(radios.technology_of(tested.radio) or tested.radio, redone.ratio or 0)
    total = sum(shares.values())
    # SAR adds up by position, which is not known here.
    if len(shares) < 2 or not total or any(row.is_measured_sar for row in filing.rows):
        return None
    # Shares of an exemption's threshold do not add up to an exposure.
    is_exposure = all(row.row.method in by_method.DENSITY_METHODS for row in filing.rows)
    words = f"a sum of the worst rows at {spell_share(total)} of the limit"
    return Redone(words, total, is_exposure and total > printed.MAX_PASSING_RATIO)
