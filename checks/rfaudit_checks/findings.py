"""Turns the checks' faults into findings: one for each root error, with its severity."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import replace

from rfaudit_checks.catalogue.check import Check, Fault
from rfaudit_checks.catalogue.outcome import claims_to_pass
from rfaudit_checks.engine.answer import is_within
from rfaudit_checks.working import printed
from rfaudit_checks.working.exhibit import Worked
from rfaudit_checks.working.row import Row
from rfaudit_checks.working.spelling import quote
from rfaudit_warehouse.records import Direction, Figure, Finding, Gap, Role, Severity
from rfaudit_warehouse.units import from_base

KEPT_DIGITS = 6
_QUOTES = {Role.RESULT: Role.QUOTED_RESULT, Role.LIMIT: Role.QUOTED_LIMIT}


def doubt_about(fault: Fault) -> Gap | None:
    """A mismatch that rests on an assumption or an unsure reading accuses nobody."""
    history = fault.expected.history if fault.expected else ()
    figures = [figure for figure in (fault.figure, *fault.inputs, *history) if figure]
    unsure = next(filter(printed.is_uncertain, figures), None)
    if unsure is not None:
        how = "was not read with certainty" if unsure.is_doubtful else "is only assumed"
        reason = f"{quote(unsure)} {how}"
    elif fault.lacking is not None:
        reason = f"the exhibit does not say {fault.lacking}".replace("say the", "give the")
    else:
        return None
    place = fault.figure or figures[0]
    return Gap(place.page, f"{fault.message} This is unsettled: {reason}.", place.text, place.box)


def finding_of(check: Check, fault: Fault, worked: Worked) -> Finding:
    figure, row = fault.figure, fault.row
    is_critical = not check.is_note and (fault.fails or _tips_outcome(fault, worked))
    finding = Finding(
        code=check.code,
        name=check.name,
        severity=Severity.NOTE
        if check.is_note
        else Severity.CRITICAL
        if is_critical
        else Severity.ERROR,
        page=figure.page if figure else row.evaluation.page if row else 1,
        message=fault.message,
        citation=fault.citation or check.citation,
        figure=figure,
        working=fault.working,
        likely_cause=fault.cause,
        direction=fault.direction,
        changes_outcome=is_critical,
        rests_on_unconfirmed_rule=fault.is_unconfirmed,
        evaluation_index=row.index if row else None,
        inputs=tuple(dict.fromkeys(fault.inputs)),
        inherited=() if check.is_note or figure is None else _inherited(figure, row, worked),
    )
    if figure is None or fault.expected is None:
        return finding
    span = fault.expected.span.hull(fault.expected.shown).widen(printed.SLACK)
    return replace(
        finding,
        expected=_in_unit(fault.expected.shown, figure),
        expected_low=_in_unit(span.low, figure),
        expected_high=_in_unit(span.high, figure),
    )


def _in_unit(base_value: float, figure: Figure) -> float | None:
    value = from_base(base_value, figure.unit)
    return float(f"{value:.{KEPT_DIGITS}g}") if math.isfinite(value) else None


def _tips_outcome(fault: Fault, worked: Worked) -> bool:
    """Whether the row, or a sum that it is in, is over its limit once this is corrected."""
    row = fault.row
    if row is None or fault.direction is not Direction.UNDERSTATES:
        return False
    return (row.fails and claims_to_pass(row, worked)) or any(
        total.stated.claims_pass is not False
        and not is_within(total.ratio or 0, 1 + printed.SLACK)
        and any(term.rows[:1] == (row,) for term in total.terms)
        for total in worked.sums
    )


def _inherited(figure: Figure, row: Row | None, worked: Worked) -> tuple[Figure, ...]:
    """The figures that follow rightly from the wrong one, or that repeat it."""
    found = (
        [link.figure for link in row.links if link.holds and figure in link.route.history]
        if row
        else []
    )
    wrong = [figure, *found]
    for source in wrong:
        quotes = row.evaluation.all(_QUOTES[source.role]) if row and source.role in _QUOTES else []
        found += [quoted for quoted in quotes if printed.may_be_equal(quoted, source)]
    for total in worked.sums:
        terms = [
            t.printed.value
            for t in total.terms
            if t.printed
            and (
                t.printed.value is figure
                or (row in t.rows[:1] and any(t.printed.value.value == w.value for w in wrong))
            )
        ]
        found += [*terms, total.total] if terms and total.link and total.link.holds else []
    return tuple(f for f in dict.fromkeys(found) if not printed.is_same_print(f, figure))


def merged(findings: Iterable[Finding]) -> tuple[Finding, ...]:
    """Worst first. One wrong value that is printed in several rows is one finding."""
    severities = list(Severity)
    kept: dict[object, Finding] = {}
    for finding in sorted(findings, key=lambda f: (severities.index(f.severity), f.page)):
        figure = finding.figure
        key = (
            (finding.code, figure.value, figure.unit) if figure else (finding.code, finding.message)
        )
        first = kept.setdefault(key, finding)
        if (
            first is not finding
            and figure
            and first.figure
            and finding.severity is not Severity.NOTE
        ):
            repeats = [
                f
                for f in (figure, *finding.inherited)
                if not printed.is_same_print(f, first.figure)
            ]
            kept[key] = replace(first, inherited=tuple(dict.fromkeys((*first.inherited, *repeats))))
    return tuple(kept.values())
