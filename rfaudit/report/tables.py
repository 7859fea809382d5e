"""The tables of an exhibit's page: results, sums and the inputs relied on."""

from __future__ import annotations

from typing import NamedTuple

from rfaudit.output.sar import separation_words
from rfaudit.report import words
from rfaudit.report.dossier import Dossier, Item, Row, margin_db
from rfaudit_checks.working.exhibit import work
from rfaudit_warehouse.records import Figure, Method, Origin, Role, Sum
from rfaudit_warehouse.units import from_base

# The margin bar runs on a dB scale, since most rows lie at under a hundredth of their limit.
BAR_BELOW_LIMIT_DB = 40
BAR_ABOVE_LIMIT_DB = 10
# A longer table is folded, under the rows that have a finding or lie nearest to their limits.
MAX_UNFOLDED_ROWS = 40
NEAREST_ROWS = 10
POWER_ROLES = (
    *(Role.CHAIN_POWER, Role.MEASURED_POWER, Role.TARGET_POWER, Role.TOLERANCE),
    *(Role.POWER, Role.AVERAGE_POWER),
)
_RADIATED_ROLES = (Role.EIRP, Role.AVERAGE_EIRP, Role.ERP, Role.FIELD_STRENGTH)
_SOLVED_AT_LIMIT = (Method.FCC_MIN_DISTANCE, Method.ISED_MIN_DISTANCE, Method.FCC_MAX_GAIN)
_SAR_INPUT_ROLES = {
    "Measured SAR": Role.MEASURED_SAR,
    "Measured power": Role.MEASURED_POWER,
    "Tune-up power": Role.POWER,
    "Duty cycle": Role.DUTY_CYCLE,
    "Drift": Role.DRIFT,
    "Distance": Role.DISTANCE,
}


class Cell(NamedTuple):
    text: str
    tags: tuple[str, ...] = ()  # where its figure is not simply text on the page


class Inputs(NamedTuple):
    label: str
    is_ocr: bool
    figures: tuple[Cell, ...]
    tier: Cell


class RecomputedSum(NamedTuple):
    stated: Sum
    recomputed: str
    ratio: float | None  # its share of the limit


def by_method(rows: list[Row]) -> dict[tuple[Method, int], list[Row]]:
    """By method and page, since a table with FCC and ISED columns gives them in turns."""
    groups: dict[tuple[Method, int], list[Row]] = {}
    for row in rows:
        groups.setdefault((row.evaluation.method, row.evaluation.page), []).append(row)
    return groups


def rows_to_look_at(rows: list[Row]) -> list[Row]:
    """Of a long table, in its order."""
    by_share = sorted(rows, key=lambda row: row.computed.ratio or 0, reverse=True)
    nearest = {row.number for row in by_share[:NEAREST_ROWS]}
    return [
        row
        for row in rows
        if row.number in nearest or row.items or row.questions or row.open_places
    ]


def result_cells(row: Row) -> tuple[Cell, ...]:
    """Frequency, stated, recomputed, stated limit and the rule's limit."""
    computed = row.computed
    return (
        _cell(row, words.frequency(computed), Role.FREQUENCY),
        _stated(row, Role.RESULT, computed.stated, computed.stated_unit),
        Cell(words.quantity(computed.recomputed, computed.stated_unit)),
        _stated(row, Role.LIMIT, computed.stated_limit, computed.limit_unit),
        Cell(words.quantity(computed.limit, computed.limit_unit)),
    )


def why_no_margin(row: Row) -> str:
    if row.computed.recomputed is None:
        return "Not recomputed"
    return "Solved at the limit" if row.evaluation.method in _SOLVED_AT_LIMIT else words.NO_VALUE


def bar_percent(ratio: float) -> float:
    """How much of the margin bar is filled."""
    margin = margin_db(ratio)
    if margin is None:
        return 0 if ratio <= 0 else 100
    share = (BAR_BELOW_LIMIT_DB - margin) / (BAR_BELOW_LIMIT_DB + BAR_ABOVE_LIMIT_DB)
    return round(100 * min(max(share, 0), 1), 1)


def inputs(dossier: Dossier, rows: list[Row]) -> dict[tuple[str, ...], dict[Inputs, list[int]]]:
    """By their table's headings, each with the numbers of the rows that share them."""
    tables: dict[tuple[str, ...], dict[Inputs, list[int]]] = {}
    for row in rows:
        evaluation = row.evaluation
        cells = _sar_inputs(row) if evaluation.method is Method.SAR_MEASURED else _inputs(row)
        tier = Cell(
            words.TIER_NAMES[row.computed.tier] + ", extremity" * evaluation.is_extremity,
            () if evaluation.tier or dossier.exhibit.identity.tier else ("not stated",),
        )
        line = Inputs(evaluation.label, is_ocr(row), tuple(cells.values()), tier)
        tables.setdefault(tuple(cells), {}).setdefault(line, []).append(row.number)
    return tables


def _inputs(row: Row) -> dict[str, Cell]:
    computed = row.computed
    return {
        "Power": _cell(row, words.power(computed.power_mw), *POWER_ROLES),
        "Gain": _cell(row, words.quantity(computed.gain_dbi, "dBi"), Role.GAIN, Role.CHAIN_GAIN),
        "EIRP": _cell(row, words.power(computed.eirp_mw), *_RADIATED_ROLES),
        "Distance": _cell(row, _distance(row), Role.DISTANCE),
        "Duty cycle": _cell(row, words.share(computed.duty_fraction), Role.DUTY_CYCLE),
    }


def _sar_inputs(row: Row) -> dict[str, Cell]:
    def as_printed(role: Role) -> Cell:
        figure = row.evaluation.first(role)
        return _cell(row, words.as_printed(figure) if figure else words.NO_VALUE, role)

    return {heading: as_printed(role) for heading, role in _SAR_INPUT_ROLES.items()}


def is_ocr(row: Row) -> bool:
    return any(figure.is_ocr for figure in row.evaluation.figures)


def recomputed_sums(dossier: Dossier) -> list[RecomputedSum]:
    """By the checks' own working, which the warehouse does not store for sums."""
    sums = []
    for stated, worked in zip(dossier.exhibit.sums, work(dossier.exhibit).sums, strict=True):
        exact, unit = worked.link.route.exact if worked.link else None, stated.total.unit
        value = from_base(exact, unit) if exact else exact
        sums.append(RecomputedSum(stated, words.quantity(value, unit), worked.ratio))
    return sums


def sum_name(total: Sum) -> str:
    """A sum in prose is labelled by its whole sentence; only the words before it name it."""
    if total.total.text not in total.label:
        return total.label
    name = total.label.replace(":", "=").partition("=")[0].strip()
    return "" if any(part.text in name for part in total.figures) else name


def sum_terms(total: Sum) -> Cell:
    terms = (
        " ÷ ".join(words.as_printed(part) for part in (term.value, term.divisor) if part)
        for term in total.terms
    )
    parts = total.figures
    tags = (*_tags(list(parts)), *["OCR"] * any(part.is_ocr for part in parts))
    return Cell(" + ".join(terms) or "Not printed", tags)


def sum_remark(total: Sum) -> str:
    """Why a sum above its limit may have no finding."""
    if total.separation:
        return f"Judged by its separation: {separation_words(total)}"
    return "Not claimed to pass on this sum" if total.claims_pass is False else ""


def sum_items(dossier: Dossier, total: Sum) -> list[Item]:
    parts = total.figures
    return [
        item
        for item in dossier.items
        if any(figure in parts for figure in (item.finding.figure, *item.finding.inherited))
    ]


def _stated(row: Row, role: Role, value: float | None, unit: str | None) -> Cell:
    """With the exhibit's own digits, trailing zeros included."""
    figure = next((each for each in row.evaluation.all(role) if each.value == value), None)
    text = words.as_printed(figure) if figure else words.quantity(value, unit, words.ALL_DIGITS)
    return _cell(row, text, role)


def _distance(row: Row) -> str:
    distance_cm, figure = row.computed.distance_cm, row.evaluation.first(Role.DISTANCE)
    unit = figure.unit if figure and figure.unit in ("mm", "m") else "cm"
    return words.quantity(distance_cm and from_base(distance_cm, unit), unit)


def _cell(row: Row, text: str, *roles: Role) -> Cell:
    return Cell(text, _tags(row.evaluation.all(*roles)))


def _tags(figures: list[Figure]) -> tuple[str, ...]:
    named = {
        "assumed": any(figure.origin is Origin.ASSUMED for figure in figures),
        "reviewer": any(figure.origin is Origin.REVIEWER for figure in figures),
        "unsure": any(figure.is_doubtful for figure in figures),
    }
    return tuple(name for name, applies in named.items() if applies)
