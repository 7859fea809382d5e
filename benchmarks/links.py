"""Which printed figures of a clean exhibit follow from other figures or from a rule.

Roles and labels decide this. The checks have no say, so a link that none of them verifies is
planted like any other.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from benchmarks.labels import Record
from benchmarks.leeway import Leeway, leeway_in_row, leeway_of_total
from benchmarks.numerals import DIGITS, Numeral
from rfaudit_warehouse.records import Box, Evaluation, Exhibit, Figure, Method, Origin, Role
from rfaudit_warehouse.units import UNITS, Dimension, dimension_of, is_logarithmic

MIN_DIGITS_OF_A_REPEAT = 3  # shorter numbers recur by chance
TERM_TOLERANCE = 0.06

CONDUCTED = (Role.MEASURED_POWER, Role.TARGET_POWER, Role.POWER, Role.AVERAGE_POWER)
RADIATED = (Role.FIELD_STRENGTH, Role.EIRP, Role.AVERAGE_EIRP, Role.ERP)
GAINS = (Role.GAIN, Role.CHAIN_GAIN)
ALWAYS_DERIVED = frozenset(
    {Role.RATIO, Role.MARGIN, Role.ESTIMATED_SAR, Role.ALLOWED_GAIN, Role.NEAR_FIELD_EDGE}
    | {Role.QUOTED_DISTANCE, Role.QUOTED_RESULT, Role.QUOTED_LIMIT}
)
FREQUENCY_FREE_LIMITS = frozenset({Method.FCC_EXEMPT_1MW, Method.KDB_SAR_EXCLUSION})
# A limit recurs in reprinted rules, which are not the exhibit's own work.
NOT_REPEATED = frozenset({"limit", "quoted limit", "sum divisor", "sum limit", "quoted distance"})


@dataclass(frozen=True, slots=True)
class Link:
    kind: str
    numeral: Numeral
    value: float  # with the sign and exponent that the numeral lacks
    unit: str
    leeway: Leeway


def links_of(exhibit: Exhibit, label: Record, numerals: Sequence[Numeral]) -> list[Link]:
    """One for each printed number, however many rows share it."""
    links: dict[Numeral, Link] = {}
    for kind, figure, leeway in (*_in_rows(exhibit, label, numerals), *_in_sums(exhibit, label)):
        if numeral := _numeral_of(figure, numerals):
            links.setdefault(numeral, Link(kind, numeral, figure.value, figure.unit, leeway))
    figures = _figures(exhibit)
    unread = [n for n in numerals if not any(n.is_in(figure) for figure in figures)]
    for link in (*_repeats(list(links.values()), unread), *_only_labelled(label, figures, unread)):
        links.setdefault(link.numeral, link)
    return list(links.values())


def _figures(exhibit: Exhibit) -> set[Figure]:
    figures = {figure for row in exhibit.evaluations for figure in row.figures}
    for stated in exhibit.sums:
        parts = [part for term in stated.terms for part in (term.value, term.divisor)]
        figures.update(filter(None, [*parts, stated.total, stated.limit]))
    return figures


def _numeral_of(figure: Figure, numerals: Sequence[Numeral]) -> Numeral | None:
    digits = DIGITS.search(figure.text)
    if digits is None or figure.origin is Origin.ASSUMED or figure.high is not None:
        return None
    return next((n for n in numerals if n.text == digits[0] and n.is_in(figure)), None)


def _in_rows(
    exhibit: Exhibit, label: Record, numerals: Sequence[Numeral]
) -> Iterator[tuple[str, Figure, Leeway]]:
    has_frequency = any(row["frequency_mhz"] is not None for row in label["rows"])
    for row in exhibit.evaluations:
        is_open_limit = not has_frequency and row.method not in FREQUENCY_FREE_LIMITS
        turned = {figure: _upright(figure, numerals) for figure in row.figures}
        upright_row = replace(row, figures=tuple(turned.values()))
        # The result first: a power that is compared with a threshold counts as a result.
        for figure in sorted(row.figures, key=lambda figure: figure.role is not Role.RESULT):
            kind = _kind(turned[figure], upright_row)
            if kind and not (figure.role is Role.LIMIT and is_open_limit):
                yield kind, figure, leeway_in_row(figure, row)


def _upright(figure: Figure, numerals: Sequence[Numeral]) -> Figure:
    """Print order tells a source from what follows it, and a sideways table reverses it."""
    numeral = next((n for n in numerals if n.is_in(figure)), None)
    if numeral is None:
        return figure
    word = numeral.word
    return replace(figure, box=Box(word.x0 + numeral.start, word.top, word.x1, word.bottom))


def _kind(figure: Figure, row: Evaluation) -> str | None:
    """None for an input."""
    role = figure.role
    if role is Role.ALLOWED_GAIN and row.method is Method.FCC_MAX_GAIN:
        # A lower one comes from the rule part's limit on radiated power, which is no exposure rule.
        return (
            "allowed gain" if any(f.value == figure.value for f in row.all(Role.RESULT)) else None
        )
    if role in ALWAYS_DERIVED or role is Role.LIMIT:
        return role.replace("_", " ")
    if role is Role.RESULT:
        return "result" if _is_derived_result(figure, row) else None
    if role is Role.GAIN:
        if _is_converted(figure, row):
            return "converted gain"
        return "directional gain" if row.all(Role.CHAIN_GAIN) else None
    if role is Role.FIELD_STRENGTH or role not in (*CONDUCTED, *RADIATED, Role.CHAIN_POWER):
        return None
    if role is not Role.CHAIN_POWER and _is_converted(figure, row):
        return "converted power"
    return _radiated_kind(figure, row) if role in RADIATED else _conducted_kind(figure, row)


def _is_derived_result(figure: Figure, row: Evaluation) -> bool:
    if row.method is Method.FIELD:  # a measurement
        return _is_converted(figure, row)
    if dimension_of(figure.unit) is not Dimension.POWER:
        return True
    powers = row.all(*CONDUCTED, *RADIATED)
    itself = [power for power in powers if _place(power) == _place(figure)]
    return any(_kind(power, row) for power in itself) if itself else bool(powers)


def _is_converted(figure: Figure, row: Evaluation) -> bool:
    """Of two forms of one quantity, that in decibels is the source, or else the earlier one."""

    def rank(form: Figure) -> tuple[bool, tuple[int, float, float]]:
        return not is_logarithmic(form.unit), _place(form)

    return any(f.unit != figure.unit and rank(f) < rank(figure) for f in row.all(figure.role))


def _conducted_kind(figure: Figure, row: Evaluation) -> str | None:
    role = figure.role
    if role in (Role.CHAIN_POWER, Role.TARGET_POWER):
        return None
    if role is Role.AVERAGE_POWER:
        return "averaged power" if _follows(figure, row, *CONDUCTED) else None
    if row.all(Role.CHAIN_POWER) and (role is Role.MEASURED_POWER or not row.all(*CONDUCTED[:2])):
        return "chain total"
    # Beside a measured power alone, a tune-up power is declared and follows from nothing.
    bases = [f for f in row.all(*CONDUCTED[:3]) if _place(f) < _place(figure)]
    if (
        role is Role.POWER
        and row.all(Role.TOLERANCE)
        and any(f.value != figure.value for f in bases)
    ):
        return "tune-up sum"
    return "power from radiated" if not bases and _follows(figure, row, *RADIATED) else None


def _radiated_kind(figure: Figure, row: Evaluation) -> str | None:
    from_conducted = row.all(*GAINS) and _follows(figure, row, *CONDUCTED, Role.CHAIN_POWER)
    others = [role for role in RADIATED if role is not figure.role]
    if not (from_conducted or _follows(figure, row, *others)):
        return None
    return {Role.EIRP: "EIRP", Role.AVERAGE_EIRP: "averaged EIRP", Role.ERP: "ERP"}[figure.role]


def _follows(figure: Figure, row: Evaluation, *roles: Role) -> bool:
    return any(f.role is not figure.role and _place(f) < _place(figure) for f in row.all(*roles))


def _place(figure: Figure) -> tuple[int, float, float]:
    return (figure.page, round(figure.box.top), figure.box.x0) if figure.box else (0, 0, 0)


def _in_sums(exhibit: Exhibit, label: Record) -> Iterator[tuple[str, Figure, Leeway]]:
    shares = [row["stated"] for row in label["rows"] if row["stated"]]
    shares += [
        scale * row["stated"] / row["stated_limit"]
        for row in label["rows"]
        if row["stated"] and row["stated_limit"]
        for scale in (1, 100)
    ]
    for stated in exhibit.sums:
        for term in stated.terms:
            # A term that is no row's comes from another report, and is an input here.
            value, step = term.value.value, term.value.step
            if any(math.isclose(value, s, rel_tol=TERM_TOLERANCE, abs_tol=step) for s in shares):
                yield "sum term", term.value, Leeway()
                if term.divisor:
                    yield "sum divisor", term.divisor, Leeway()
        yield "sum total", stated.total, leeway_of_total(stated)
        if stated.limit:
            yield "sum limit", stated.limit, Leeway()


def _repeats(links: Sequence[Link], unread: Sequence[Numeral]) -> Iterator[Link]:
    """A derived figure printed again further on, where the reader gave it no role."""
    for link in links:
        first = link.numeral
        digits = first.text.replace(".", "").replace(",", "").strip("0")
        if link.kind in NOT_REPEATED or len(digits) < MIN_DIGITS_OF_A_REPEAT:
            continue
        for numeral in unread:
            is_later = (numeral.page, numeral.word.top) > (first.page, first.word.top)
            # Pages away, in an appendix of measurements, an equal number is a coincidence.
            if numeral.text == first.text and is_later and numeral.page - first.page < 2:
                yield replace(link, kind="repeated figure", numeral=numeral)


def _only_labelled(
    label: Record, figures: set[Figure], unread: Sequence[Numeral]
) -> Iterator[Link]:
    """Results that the reader missed, where the label's number is printed in one place only."""
    read = {figure.value for figure in figures}
    for row in label["rows"]:
        value, unit = row["stated"], row["stated_unit"] or ""
        if value is None or value in read or row["method"] == Method.FIELD or unit not in UNITS:
            continue
        places = [numeral for numeral in unread if numeral.magnitude == abs(value)]
        if len(places) == 1:
            yield Link("unread result", places[0], value, unit, Leeway())
