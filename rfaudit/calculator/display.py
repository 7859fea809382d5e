"""Prints a calculation."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import asdict

from rfaudit.calculator import Calculation
from rfaudit.calculator.comparison import Comparison, Source, Verdict
from rfaudit.output.rows import Format, console, print_rows

_COLUMNS = ("Rule", "Compared", "Limit", "Margin", "Verdict")
_UNCONFIRMED = "* Unconfirmed: rests on an entry that was not checked against the rule's text."


def print_calculation(calculation: Calculation, form: Format) -> None:
    if form is Format.TABLE:
        _print_for_reading(calculation)
        return
    source = calculation.source
    inputs = asdict(source) | {"eirp_mw": source.eirp_mw, "erp_mw": source.erp_mw}
    records = [asdict(comparison) | inputs for comparison in calculation.comparisons]
    print_rows(list(records[0]), (list(record.values()) for record in records), form)


def _print_for_reading(calculation: Calculation) -> None:
    applied = [c for c in calculation.comparisons if c.verdict is not Verdict.OUT_OF_RANGE]
    others = [c for c in calculation.comparisons if c.verdict is Verdict.OUT_OF_RANGE]
    console().print(_describe(calculation.source), end="\n\n")
    if applied:
        print_rows(_COLUMNS, map(_row, applied), Format.TABLE)
    else:
        console().print("No rule applies.")
    _print_list("Citations and notes", [f"{c.rule}: {'; '.join(_notes(c))}" for c in applied])
    _print_list("Out of range", [f"{c.rule}{_mark(c)}: {c.note}" for c in others])
    if any(comparison.is_unconfirmed for comparison in calculation.comparisons):
        console().print(f"\n{_UNCONFIRMED}")


def _describe(source: Source) -> str:
    exposure = f"{source.tier} exposure{' of an extremity' if source.is_extremity else ''}"
    return (
        f"{source.frequency_mhz:g} MHz at {source.distance_cm:g} cm, {exposure}\n"
        f"Average power at the antenna {_amount(source.power_mw, 'mW')}, "
        f"EIRP {_amount(source.eirp_mw, 'mW')}, ERP {_amount(source.erp_mw, 'mW')}"
    )


def _row(comparison: Comparison) -> tuple[str, ...]:
    value = _amount(comparison.value, comparison.unit)
    return (
        comparison.rule,
        value if comparison.quantity == "density" else f"{comparison.quantity} {value}",
        _amount(comparison.limit, comparison.unit) + _mark(comparison),
        "" if comparison.margin_db is None else f"{comparison.margin_db:+z.2f} dB",
        comparison.verdict.replace("_", " "),
    )


def _notes(comparison: Comparison) -> list[str]:
    notes = [comparison.citation]
    if comparison.note:
        notes.append(comparison.note)
    if comparison.min_distance_cm is not None:
        distance = _amount(comparison.min_distance_cm, "cm")
        notes.append(f"reached at {distance}, or with a gain of {comparison.max_gain_dbi:.2f} dBi")
    return notes


def _amount(value: float | None, unit: str | None) -> str:
    """Four significant digits, with no exponent for everyday sizes such as 50120 mW."""
    return f"{float(f'{value:.4g}'):.10g} {unit}".rstrip()


def _mark(comparison: Comparison) -> str:
    return " *" if comparison.is_unconfirmed else ""


def _print_list(title: str, lines: Sequence[str]) -> None:
    if lines:
        console().print("\n  ".join((f"\n{title}", *lines)))
