"""One exhibit in full, for the terminal: each row stated beside recomputed."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from rfaudit.output import accounting, sar, sentences
from rfaudit.output.rows import console
from rfaudit.output.safe_text import rich_text, visible
from rfaudit.output.summary import (
    Line,
    finding_line,
    gap_line,
    percent,
    print_heading,
    print_lines,
    worst_first,
)
from rfaudit_warehouse.records import Evaluation, Finding, Origin, Recomputation, Role, Sum

if TYPE_CHECKING:
    from rich.table import Table

    from rfaudit.batch.results import FileResult

SIGNIFICANT_DIGITS = 4
MARKS = {"*": "assumed, not printed", "+": "from a reviewer"}
_ORIGIN_MARKS = {Origin.ASSUMED: "*", Origin.REVIEWER: "+"}
_POWER_ROLES = (Role.POWER, Role.MEASURED_POWER, Role.TARGET_POWER, Role.AVERAGE_POWER)
_INPUT_COLUMNS = ("MHz", "Power mW", "Gain dBi", "EIRP mW", "Distance cm")
_RESULT_COLUMNS = ("Measured", "Stated", "Recomputed", "Stated limit", "Limit", "Of limit")


def print_detail(result: FileResult) -> None:
    out = console()
    print_heading(out, result)
    for part in result.parts:
        out.print()
        print_detail(part)
    if result.parts:
        return
    remarks = [
        accounting.sentence(result.exhibit.ledger),
        *sentences.skipped(result.exhibit.skipped),
    ]
    print_lines(out, [*_identity(result), *(Line(text, "dim") for text in remarks)])
    for title, rows in _groups(result).items():
        out.print()
        out.print(rich_text(title, "bold"))
        out.print(_table(rows))
    origins = {figure.origin for row in result.exhibit.evaluations for figure in row.figures}
    legend = [
        f"{mark} {MARKS[mark]}" for origin, mark in _ORIGIN_MARKS.items() if origin in origins
    ]
    print_lines(out, [Line("; ".join(legend), "dim")], indent="")
    if result.exhibit.sums:
        out.print()
        print_lines(out, map(_sum_line, result.exhibit.sums), indent="")
    for entry in worst_first(result.findings):
        out.print()
        print_lines(out, [finding_line(entry)], indent="")
        print_lines(
            out, [*_evidence(entry.finding), Line(f"Finding id: {entry.finding_id}", "dim")]
        )
    for place in sorted(result.gaps, key=lambda each: not each.gap.suspected):
        suspected = place.gap.suspected
        name = Line(f"{'Question' if suspected else 'Place'} id: {place.gap_id}", "dim")
        out.print()
        print_lines(out, [gap_line(place)], indent="")
        print_lines(out, [*_suspicion(suspected), name] if suspected else [name])
    if decisions := sentences.decisions(result):
        out.print()
        print_lines(out, map(Line, decisions), indent="")


def _identity(result: FileResult) -> list[Line]:
    identity = result.exhibit.identity
    facts = {
        "Applicant": identity.applicant,
        "Product": identity.product,
        "Model": identity.model,
        "IC": identity.ic_number,
        "Modules": ", ".join(identity.module_fcc_ids),
        "Lab": identity.lab,
        "Report": identity.report_number,
        "Date": identity.report_date,
        "Class": identity.device_class,
        "Cites": ", ".join(identity.rules_cited),
    }
    text = "; ".join(f"{name}: {value}" for name, value in facts.items() if value)
    return [Line(text, "dim")]


def _groups(result: FileResult) -> dict[str, list[dict[str, str]]]:
    """Rows that share a page, a rule and units, which then need no columns."""
    groups: dict[str, list[dict[str, str]]] = {}
    for index, (row, computed) in enumerate(result.rows):
        title = f"Page {row.page}, {row.method}, {computed.tier} exposure"
        if row.is_extremity:
            title += ", extremity"
        if computed.stated_unit:
            title += f", result in {computed.stated_unit}"
        if computed.limit_unit and computed.limit_unit != computed.stated_unit:
            title += f", limit in {computed.limit_unit}"
        codes = [each.code for each in result.standing_findings if each.touches(index, row)]
        asked = (gap.suspected for gap in result.assessment.gaps if gap.suspected)
        codes += ["?" for suspected in asked if suspected.touches(index, row)]
        cells = {**_cells(row, computed), "Flag": " ".join(dict.fromkeys(codes))}
        groups.setdefault(title, []).append(cells)
    return groups


def _cells(row: Evaluation, computed: Recomputation) -> dict[str, str]:
    band = computed.band_mhz
    frequency = f"{band[0]:g}-{band[1]:g}" if band else _printed(computed.frequency_mhz)
    needs_eirp = computed.power_mw is None or computed.gain_dbi is None
    inputs = (
        frequency + _mark(row, Role.FREQUENCY),
        _rounded(computed.power_mw) + _mark(row, *_POWER_ROLES, Role.DUTY_CYCLE),
        _rounded(computed.gain_dbi) + _mark(row, Role.GAIN),
        _rounded(computed.eirp_mw) + _mark(row, Role.EIRP) if needs_eirp else "",
        _rounded(computed.distance_cm) + _mark(row, Role.DISTANCE),
    )
    results = (
        _printed(sar.measured_w_kg(row)) + _mark(row, Role.MEASURED_SAR),
        _printed(computed.stated) + _mark(row, Role.RESULT),
        _rounded(computed.recomputed),
        _printed(computed.stated_limit) + _mark(row, Role.LIMIT),
        _rounded(computed.limit),
        "" if computed.ratio is None else percent(computed.ratio),
    )
    names = ("Row", *_INPUT_COLUMNS, *_RESULT_COLUMNS)
    return dict(zip(names, (visible(row.label), *inputs, *results), strict=True))


def _table(rows: list[dict[str, str]]) -> Table:
    from rich import box
    from rich.table import Table

    names = [name for name in rows[0] if any(row[name] for row in rows)]
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, padding=0)
    for name in names:
        is_text = name in ("Row", "Flag")
        width = max(map(len, [*name.split(), *(row[name] for row in rows)]))
        table.add_column(
            name.replace(" ", "\n"),
            justify="left" if is_text else "right",
            overflow="fold",
            width=None if is_text else width,
        )
    for row in rows:
        table.add_row(*(row[name] for name in names))
    return table


def _mark(row: Evaluation, *roles: Role) -> str:
    origins = {figure.origin for figure in row.all(*roles)}
    return "".join(mark for origin, mark in _ORIGIN_MARKS.items() if origin in origins)


def _printed(value: float | None) -> str:
    return "" if value is None else f"{value:.10g}"


def _rounded(value: float | None) -> str:
    return "" if value is None else f"{float(f'{value:.{SIGNIFICANT_DIGITS}g}'):g}"


def _sum_line(total: Sum) -> Line:
    terms = " + ".join(
        term.value.text + (f"/{term.divisor.text}" if term.divisor else "") for term in total.terms
    )
    label = f" ({total.label})" if total.label else ""
    limit = f", limit {total.limit.text}" if total.limit else ""
    separation = f"; {sar.separation_words(total)}" if total.separation else ""
    equation = total.total.text
    if terms not in ("", equation):
        equation = f"{terms} = {equation}"
    return Line(f"Sum on page {total.page}{label}, as stated: {equation}{limit}{separation}")


def _suspicion(finding: Finding) -> Iterator[Line]:
    yield Line(f"If confirmed: {finding.severity} {finding.code}: {finding.message}", "dim")
    yield from _evidence(finding)


def _evidence(finding: Finding) -> Iterator[Line]:
    facts = {
        "Working": finding.working,
        "Likely cause": finding.likely_cause,
        "Effect": finding.direction and f"{finding.direction} exposure",
        "Carried into": ", ".join(f"{f.text} (page {f.page})" for f in finding.inherited),
        "Rule": finding.citation,
    }
    return (Line(f"{name}: {value}", "dim") for name, value in facts.items() if value)
