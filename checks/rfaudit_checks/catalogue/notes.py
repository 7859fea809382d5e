"""Notes: worth a reviewer's glance, and never an error."""

from __future__ import annotations

import datetime
from collections.abc import Iterator

from rfaudit_checks.catalogue.check import Fault, check, of_row
from rfaudit_checks.engine import eu_limits, fcc_exemptions, fcc_legacy, fcc_limits
from rfaudit_checks.engine.answer import is_within
from rfaudit_checks.engine.ised_issues import SUPERSEDED_FROM
from rfaudit_checks.engine.power import db_to_ratio, ratio_to_db
from rfaudit_checks.working import printed
from rfaudit_checks.working.channels import worse_channels
from rfaudit_checks.working.exhibit import Worked
from rfaudit_checks.working.limit_fit import Fit
from rfaudit_checks.working.row import Row
from rfaudit_checks.working.spelling import list_radios, quote, spell, spell_share
from rfaudit_checks.working.stages import POWER_KINDS
from rfaudit_warehouse.records import (
    EUROPEAN_CITATIONS,
    Citation,
    Figure,
    Identity,
    Method,
    Overwrite,
    Role,
    Tier,
)

THIN_MARGIN_DB = 1.0
# Below this share of its limit, another channel changes nothing that a reviewer would ask about.
MIN_NOTED_SHARE = 0.1
CONSUMER_TECHNOLOGIES = frozenset({"wifi", "bluetooth", "zigbee", "nfc", "charger", "dect"})
SIXTY_OVER_F_ENDED = datetime.date(2013, 1, 1)
_SUPERSEDED_FCC_RULES = {
    Method.KDB_60_OVER_F: ("The 60/f threshold", SIXTY_OVER_F_ENDED),
    Method.KDB_SAR_EXCLUSION: (
        "The exclusion of KDB 447498 D01, though still accepted,",
        fcc_exemptions.D04_ISSUED,
    ),
}
_FLAT_METHODS = (Method.FCC_EXEMPT_1MW, Method.EU_LOW_POWER, Method.SAR_MEASURED)
_RULE_CHANGES = "FCC 19-126; KDB 447498; RSS-102"


@check("NT01", "not-worst-channel", "KDB 447498 D01 v06 4.1")
def not_worst_channel(worked: Worked) -> Iterator[Fault]:
    """One channel is evaluated, and the rule is stricter at the edge of the band.

    It is noted only where that edge is at a tenth of the limit or more.
    """
    for row, frequency_mhz, ratio in worse_channels(worked):
        if ratio >= MIN_NOTED_SHARE and is_within(ratio, 1):
            yield Fault(
                f"The result{of_row(row)} is at {spell_share(row.ratio or 0)} of its limit; "
                f"at {frequency_mhz:g} MHz, the worst channel, it is at {spell_share(ratio)}.",
                row.evaluation.first(Role.FREQUENCY),
                row,
            )


@check("NT02", "no-tune-up", "KDB 447498 D01 v06 4.1")
def no_tune_up(worked: Worked) -> Iterator[Fault]:
    """No power in the exhibit shows a tune-up allowance."""
    rows = [row for row in worked.rows if not row.method.is_european]
    figures = [figure for row in rows for figure in row.evaluation.figures]
    powers = [figure for figure in figures if figure.role in POWER_KINDS]
    if not powers or any(figure.role is Role.TOLERANCE for figure in figures):
        return
    if not any(printed.is_called_declared(f) or printed.is_round_in_decibels(f) for f in powers):
        yield Fault(f"The power {quote(powers[0])} shows no tune-up allowance.", powers[0])


@check("NT03", "no-simultaneous-sum", "47 CFR 1.1307(b)(3)(ii); KDB 447498 D01 v06 7.2")
def no_simultaneous_sum(worked: Worked) -> Iterator[Fault]:
    """There are several radios, no sum, and no word that they never transmit together."""
    if worked.sums or worked.exhibit.rules_out_simultaneous:
        return
    worst: dict[str, float] = {}
    for row in worked.rows:
        if (technology := row.evaluation.technology) and row.ratio is not None:
            worst[technology] = max(row.ratio, worst.get(technology, 0))
    if len(worst) > 1:
        yield Fault(
            f"No sum is given for {list_radios(worst)}; "
            f"their worst ratios add up to {spell(sum(worst.values()), '')}.",
            None,
            worked.rows[0],
            citation=eu_limits.SUM.citation if worked.exhibit.identity.is_european else None,
        )


@check("NT04", "regulator-not-evaluated", "47 CFR 1.1310; RSS-102")
def regulator_not_evaluated(worked: Worked) -> Iterator[Fault]:
    """A regulator's rule is cited, but no row is evaluated under it."""
    rows = [row for row in worked.rows if row.method not in (Method.FIELD, Method.SAR_MEASURED)]
    rules = set(worked.exhibit.identity.rules_cited) - EUROPEAN_CITATIONS
    cited = {rule.startswith(Citation.RSS_102) for rule in rules}
    evaluated = {row.method.is_ised for row in rows if not row.method.is_european}
    for is_ised in sorted(cited - evaluated) if rows else ():
        rule = "RSS-102" if is_ised else "An FCC rule"
        yield Fault(f"{rule} is cited, but nothing is evaluated under it.", None, rows[0])


@check("NT05", "occupational-limit", "47 CFR 1.1310(e)")
def occupational_limit(worked: Worked) -> Iterator[Fault]:
    """Occupational limits are used for what looks like a consumer device, or with no reason
    given.
    """
    tiers = {
        row: row.limit_check.case.tier
        for row in worked.rows
        if row.limit_check.case and not row.method.is_european
    }
    is_all_occupational = Tier.GENERAL not in tiers.values()
    for row in tiers:
        is_for_consumers = row.evaluation.technology in CONSUMER_TECHNOLOGIES
        if row.limit_check.fit is Fit.UNCLAIMED_TIER or (is_all_occupational and is_for_consumers):
            yield Fault(
                f"The occupational limit is used{of_row(row)}; "
                "it holds only for people who know of their exposure and can control it.",
                row.limit_check.figure,
                row,
            )
            return


@check("NT06", "thin-margin", "47 CFR 1.1310")
def thin_margin(worked: Worked) -> Iterator[Fault]:
    """The worst row passes by less than 1 dB."""
    ratios = {row: row.ratio for row in worked.rows if row.ratio and is_within(row.ratio, 1)}
    row = max(ratios, key=ratios.__getitem__, default=None)
    if row is not None and ratios[row] * db_to_ratio(THIN_MARGIN_DB) > 1:
        yield Fault(
            f"The margin{of_row(row)} is only {abs(ratio_to_db(ratios[row])):.2f} dB: "
            f"it is at {ratios[row]:.1%} of its limit.",
            row.result,
            row,
        )


@check("NT07", "verdict-turns-on-rounding", "KDB 447498 D01 v06 4.3.1 a)")
def verdict_turns_on_rounding(worked: Worked) -> Iterator[Fault]:
    """The exclusion is met with the KDB's rounding and missed without it, or the reverse."""
    for row in worked.rows:
        rounded = row.rounded_exclusion_value_at(row.band[1]) if row.band else None
        raw, limit = row.recomputed, row.limit_check.value
        if rounded is None or raw is None or limit is None:
            continue
        if is_within(rounded, limit) != is_within(raw, limit):
            yield Fault(
                f"The exclusion value{of_row(row)} is {spell(raw, '')} unrounded and {rounded:.1f} "
                f"by the KDB's rounding, against a threshold of {limit:.1f}.",
                row.result,
                row,
            )


@check("NT08", "superseded-rule", _RULE_CHANGES)
def superseded_rule(worked: Worked) -> Iterator[Fault]:
    """A later rule had replaced the one used by the date of the report."""
    identity = worked.exhibit.identity
    date = identity.report_date
    if date is None:
        return
    seen = set()
    for row in worked.rows:
        rule, ended = _rule_and_its_end(row, identity)
        if ended is not None and date >= ended and rule not in seen:
            seen.add(rule)
            message = f"{rule} had a successor from {ended}; the report is dated {date}."
            yield Fault(message, None, row, is_unconfirmed=not row.method.is_ised)


def _rule_and_its_end(row: Row, identity: Identity) -> tuple[str, datetime.date | None]:
    """No date for a rule that is current, or for an issue that the exhibit does not name."""
    case = row.limit_check.case
    if case is None or row.limit_check.limit is None:
        return "", None
    if row.method.is_ised:
        rule = f"{Citation.RSS_102} Issue {case.issue}"
        return rule, SUPERSEDED_FROM.get(case.issue) if rule in identity.rules_cited else None
    return _SUPERSEDED_FCC_RULES.get(row.method, ("", None))


@check("NT09", "fcc-id-differs", "47 CFR 2.926")
def fcc_id_differs(worked: Worked) -> Iterator[Fault]:
    """The exhibit's own FCC ID differs from page to page."""
    identity = worked.exhibit.identity
    if identity.other_fcc_ids and worked.rows:
        others = ", ".join(identity.other_fcc_ids)
        yield Fault(f"The FCC ID is printed as {identity.fcc_id} and also as {others}.", None)


@check("NT10", "no-frequency", "47 CFR 1.1310")
def no_frequency(worked: Worked) -> Iterator[Fault]:
    """No frequency is given, so a limit that holds for a whole range is taken on trust."""
    for row in worked.rows:
        limit = row.limit_check.figure
        is_trusted = row.band is None and row.method not in _FLAT_METHODS
        if is_trusted and limit and row.limit_check.value:
            message = f"No frequency is given, so the limit of {quote(limit)} is taken on trust."
            yield Fault(message, limit, row)
            return


@check("NT11", "nearer-than-five-centimetres", "47 CFR 2.1093(d), until 2021-05-02")
def nearer_than_five_centimetres(worked: Worked) -> Iterator[Fault]:
    """Above 6 GHz, a density is evaluated nearer than the 5 cm that the rule of the day set."""
    date = worked.exhibit.identity.report_date
    if date is None or date >= fcc_exemptions.IN_FORCE_FROM:
        return
    for row in worked.rows:
        distance = row.evaluation.first(Role.DISTANCE)
        if row.method is not Method.FCC_MPE or not (row.band and distance):
            continue
        is_near = not is_within(fcc_legacy.LEAST_DENSITY_DISTANCE_CM, printed.base_of(distance))
        if is_near and row.band[0] > fcc_limits.SAR_HIGH_MHZ:
            yield Fault(
                f"The power density{of_row(row)} is evaluated at {quote(distance)}. On {date}, "
                "the date of the report, the rule above 6 GHz asked for 5 cm or more.",
                distance,
                row,
            )
            return


@check("NT12", "overwritten-figure", "47 CFR 2.911(d)")
def overwritten_figure(worked: Worked) -> Iterator[Fault]:
    """A figure is covered or struck out, and the file still holds it. What shows is audited."""
    figures = [figure for row in worked.rows for figure in row.evaluation.figures]
    for place in worked.exhibit.overwritten:
        now = f'now shows "{place.shown_text}"' if place.shown_text else "shows nothing there"
        message = f'Page {place.page} has "{place.hidden_text}" hidden or struck out, and {now}.'
        yield Fault(
            message, next((f for f in figures if _lies_on(f, place)), None), page=place.page
        )


def _lies_on(figure: Figure, place: Overwrite) -> bool:
    ours, theirs = figure.box, place.box
    if figure.page != place.page or ours is None or theirs is None:
        return False
    return (
        ours.x0 < theirs.x1
        and theirs.x0 < ours.x1
        and ours.top < theirs.bottom
        and theirs.top < ours.bottom
    )
