"""Applicability: a rule is used where it does not apply."""

from __future__ import annotations

from collections.abc import Iterator

from rfaudit_checks.catalogue.check import Fault, check, of_row
from rfaudit_checks.engine import by_method, fcc_exemptions, fcc_limits
from rfaudit_checks.engine.answer import is_within
from rfaudit_checks.working.constants import EXPOSURE_METHODS
from rfaudit_checks.working.exhibit import Worked
from rfaudit_checks.working.printed import SLACK
from rfaudit_checks.working.row import Row
from rfaudit_checks.working.spelling import quote, spell
from rfaudit_checks.working.terms import Term
from rfaudit_checks.working.unlisted_sums import UNKNOWN_TERMS
from rfaudit_warehouse.records import DeviceClass, Method, Role


def _is_in_near_field(row: Row) -> bool:
    case = row.limit_check.case
    if case is None or case.method is not Method.FCC_EXEMPT_MPE:
        return False
    return fcc_exemptions.erp_formula_w(case.frequency_mhz, case.distance_cm).value is not None


def _out_of_range(worked: Worked, *, near_field: bool) -> Iterator[Fault]:
    for row in worked.rows:
        limit = row.limit_check.limit
        if limit is None or limit.value is not None or row.evaluation.claims_pass is False:
            continue
        if row.method in EXPOSURE_METHODS or _is_in_near_field(row) != near_field:
            continue
        proper = "" if row.ratio is None else f"By the step that applies, it is at {row.ratio:.1%}."
        is_tiny = row.used is not None and is_within(row.used.amount.exact, fcc_exemptions.ONE_MW)
        yield Fault(
            f"The {limit.rule.name}{of_row(row)} does not apply: {limit.out_of_range}.",
            row.result if row.is_exclusion_value else row.limit_check.figure or row.result,
            row,
            working=proper,
            inputs=tuple(row.evaluation.all(Role.FREQUENCY, Role.DISTANCE)),
            fails=row.fails or not (is_tiny or any(worked.passing_rows_like(row))),
            is_unconfirmed=limit.is_unconfirmed,
            citation=limit.rule.citation,
        )


@check("AP01", "outside-range", "KDB 447498 D01 v06 4.3.1; 47 CFR 1.1307(b)(3)(i); RSS-102")
def outside_range(worked: Worked) -> Iterator[Fault]:
    """An exemption or exclusion is used outside its range of frequency or distance."""
    return _out_of_range(worked, near_field=False)


@check("AP02", "inside-near-field", "47 CFR 1.1307(b)(3)(i)(C)")
def inside_near_field(worked: Worked) -> Iterator[Fault]:
    """The MPE-based exemption (test C) is used at less than λ/2π from the antenna."""
    return _out_of_range(worked, near_field=True)


@check("AP03", "density-for-portable", "47 CFR 1.1310(d)(2), 2.1093")
def density_for_portable(worked: Worked) -> Iterator[Fault]:
    """Power density stands in for SAR, within 20 cm of the body and at 6 GHz or below.

    Nothing is flagged where the exhibit also holds a SAR exclusion or exemption.
    """
    if any(row.method in by_method.SAR_METHODS | {Method.FCC_EXEMPT_1MW} for row in worked.rows):
        return
    is_portable = worked.exhibit.identity.device_class is DeviceClass.PORTABLE
    for row in worked.rows:
        distance = row.evaluation.first(Role.DISTANCE)
        if row.method is not Method.FCC_MPE or not (row.band and distance and row.result):
            continue
        is_near = fcc_limits.is_judged_by_sar(row.band[0], (row.distance_cm or 0) * (1 + SLACK))
        if not (is_near or (is_portable and fcc_limits.is_judged_by_sar(row.band[0], 0))):
            continue
        reason = f"it is evaluated at {quote(distance)}" if is_near else "it is called portable"
        yield Fault(
            f"A power density of {quote(row.result)} is used{of_row(row)}, but {reason}, "
            "and within 20 cm SAR governs.",
            row.result,
            row,
            inputs=(distance,),
            lacking=None if is_near else "how near to the body it is used",
        )
        return


@check("AP04", "one-milliwatt-in-sum", "47 CFR 1.1307(b)(3)(ii)")
def one_milliwatt_in_sum(worked: Worked) -> Iterator[Fault]:
    """The 1 mW test gives a term of a sum of ratios. It combines only with other 1 mW sources."""
    for total in worked.sums:
        tiny = list(filter(_is_share_of_one_milliwatt, total.terms))
        if not tiny or len(tiny) == len(total.terms):
            continue
        term, row = tiny[0].printed, tiny[0].rows[0]
        is_guessed = term is None and total.link is not None and not total.link.holds
        yield Fault(
            f"The sum {quote(total.total)} takes {spell(row.recomputed or 0, 'mW')} over 1 mW"
            f"{of_row(row)} as a term, which the rule does not allow.",
            term.value if term else total.total,
            inputs=(total.total,),
            lacking=UNKNOWN_TERMS if is_guessed else None,
        )


def _is_share_of_one_milliwatt(term: Term) -> bool:
    divisor = term.printed.divisor if term.printed else None
    if divisor and divisor.value != fcc_exemptions.ONE_MW:
        return False
    return {row.method for row in term.rows} == {Method.FCC_EXEMPT_1MW}
